// PRINT and INPUT, to the screen and to files.

import { Vdu } from "../../../../kernel/numbers/vdu.ts";
import { parseSigned } from "../../numbers/literal.ts";
import { QUOTE, Token } from "../../program/tokens.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { channel, expression, integerExpression, integerList, stringLiteral } from "../expression.ts";
import { destination, store, takesString } from "../references.ts";
import { byType, real, string, typeOf } from "../values.ts";

function flush({ out, runtime }: Compilation): void {
  out.add(`${out.constant(runtime.printer)}.flush()`);
}

/** Compiles TAB, SPC or ', if one comes next. */
function layout(c: Compilation): boolean {
  const { cursor, out } = c;
  const { printer, system } = c.runtime;
  if (cursor.accept("'")) out.add(`${out.constant(printer)}.newLine()`);
  else if (cursor.accept(Token.SPC)) out.add(`${out.constant(printer)}.spaces(${integerExpression(c)})`);
  else if (cursor.accept(Token.TAB)) {
    const [x, y] = integerList(c, 1, 2);
    cursor.closeBracket();
    out.add(y ? `${out.constant(system)}.vdu(${Vdu.MoveCursor},${x},${y})` : `${out.constant(printer)}.tab(${x})`);
  } else return false;
  return true;
}

function print(c: Compilation): void {
  const { cursor, out } = c;
  const printer = out.constant(c.runtime.printer);
  let hex = false;
  let padded = true;
  let endsLine = true;
  // A claimant of WrchV, or the screen's memory, could show that what came before has not been written yet.
  const mayLook = c.cursor.mayCall || /[?!|]/.test(cursor.rest.replace(/"[^"]*"/g, ""));
  while (!cursor.atEnd) {
    if (mayLook) flush(c);
    endsLine = !cursor.accept(";");
    if (!endsLine) hex = padded = false;
    else if (cursor.accept(",")) {
      out.add(`${printer}.nextField()`);
      hex = false;
      padded = true;
    } else if (cursor.accept("~")) hex = true;
    else if (!layout(c)) {
      byType(
        c,
        expression(c),
        (code) => out.add(`${printer}.number(${code},${hex},${padded})`),
        (code) => out.add(`${printer}.text(${code})`),
      );
    }
  }
  if (endsLine) out.add(`${printer}.newLine()`);
  flush(c);
}

function printToFile(c: Compilation): void {
  const channels = c.out.constant(c.runtime.channels);
  const handle = channel(c);
  while (c.cursor.accept(",")) {
    const value = expression(c);
    byType(
      c,
      value,
      (code) => c.out.add(`${channels}.printNumber(${handle},${code},${typeOf(value)})`),
      (code) => c.out.add(`${channels}.printString(${handle},${code})`),
    );
  }
}

function numberIn(text: string): number {
  return parseSigned(text).value;
}

function input(c: Compilation, wholeLines: boolean): void {
  const { cursor, out } = c;
  const replies = out.constant(c.runtime.input);
  let questionMark = true;
  out.add(`${replies}.discard()`);
  while (!cursor.atEnd) {
    const isPrompt = cursor.peek() === QUOTE;
    if (isPrompt) out.add(`${out.constant(c.runtime.printer)}.text(${out.constant(stringLiteral(cursor))})`);
    if (isPrompt || layout(c)) {
      out.add(`${replies}.discard()`);
      flush(c);
      questionMark = false;
      continue;
    }
    if (!cursor.accept(",") && !cursor.accept(";")) {
      const target = destination(c);
      const reply = `${replies}.${wholeLines ? "line" : "field"}(${questionMark})`;
      store(c, target, takesString(target) ? string(c, reply) : real(c, out.call(numberIn, reply)));
    }
    questionMark = true;
  }
}

function inputFromFile(c: Compilation): void {
  const channels = c.out.constant(c.runtime.channels);
  const handle = channel(c);
  while (c.cursor.accept(",")) {
    const target = destination(c);
    const isText = takesString(target);
    const read = `${channels}.${isText ? "inputString" : "inputNumber"}(${handle})`;
    store(c, target, isText ? string(c, read) : real(c, read));
  }
}

export const PRINTING: StatementTable = {
  [Token.PRINT]: (c) => (c.cursor.sees("#") ? printToFile(c) : print(c)),
  [Token.INPUT]: (c) => (c.cursor.sees("#") ? inputFromFile(c) : input(c, c.cursor.accept(Token.LINE))),
  [Token.WIDTH](c) {
    const width = integerExpression(c);
    c.cursor.expectEnd();
    c.out.add(`${c.out.constant(c.runtime.printer)}.width=${width}`);
  },
};

/** What follows LINE INPUT. */
export function lineInput(c: Compilation): void {
  input(c, true);
}
