import { fail } from "../../errors.ts";
import type { Source } from "../../program/source.ts";
import { Token } from "../../program/tokens.ts";
import { Frame } from "../../runtime/frames.ts";
import { evaluate } from "../calls.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { Temporary } from "../emitter.ts";
import { integerExpression } from "../expression.ts";
import { destination, type Reference, store, takesString } from "../references.ts";
import { string } from "../values.ts";
import { lineNumber } from "./branches.ts";

/** A number is an expression, though one whose keywords have not been tokenised. Plain ones go round the evaluation. */
function readNumber(c: Compilation, target: Reference): void {
  const { out, runtime } = c;
  const data = out.constant(runtime.data);
  const plain = out.temporary(Temporary.Number, `${data}.peekNumber()`);
  const done = out.newLabel();
  // Only NaN differs from itself.
  out.add(`if(${plain}===${plain}){`);
  store(c, target, { is: "real", code: plain });
  out.add(`${data}.skipNumber();pc=${done};continue}`);
  store(c, target, evaluate(c, "evaluateData", out.temporary(Temporary.String, `${data}.peek()`)));
  out.add(`${data}.skip(run.evaluatedLength);case ${done}:`);
}

function readItem(c: Compilation): void {
  const target = destination(c);
  if (takesString(target)) store(c, target, string(c, `${c.out.constant(c.runtime.data)}.readString()`));
  else readNumber(c, target);
}

function restore(c: Compilation): void {
  const { cursor } = c;
  const { data, stack, sources } = c.runtime;
  const moveTo = (source: Source, line: number | undefined): void =>
    line !== undefined && line >= 0 && line < source.lineCount ? data.restore(source, line) : fail("noSuchLine");
  if (cursor.accept(Token.ERROR)) c.finish(() => stack.restore(Frame.LocalError));
  else if (cursor.accept(Token.DATA)) c.finish(() => stack.restore(Frame.LocalData));
  else if (cursor.atEnd) c.effect(() => data.restore(sources.main, 0));
  else if (cursor.accept("+")) {
    c.finish((lines: number) => moveTo(cursor.source, cursor.line + Math.max(lines, 1)), integerExpression(c));
  } else c.finish((number: number) => moveTo(sources.main, sources.main.findLine(number)), lineNumber(c));
}

export const DATA_STATEMENTS: StatementTable = {
  [Token.DATA]: (c) => c.cursor.skipLine(),
  [Token.READ](c) {
    do if (!c.cursor.atEnd && !c.cursor.sees(",")) readItem(c);
    while (c.cursor.accept(","));
  },
  [Token.RESTORE]: restore,
};
