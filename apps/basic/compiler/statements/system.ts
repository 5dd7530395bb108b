// SYS, CALL, star commands and the clock.

import { bytesOf } from "../../../../kernel/guest-memory.ts";
import { OsWord } from "../../../../kernel/numbers/os-byte.ts";
import { littleEndian } from "../../../../kernel/words.ts";
import { fail } from "../../errors.ts";
import { Token } from "../../program/tokens.ts";
import { SYS_REGISTERS } from "../../runtime/transfers.ts";
import { callMachineCode } from "../calls.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { type Code, Temporary } from "../emitter.ts";
import { expression, integerExpression, stringExpression } from "../expression.ts";
import { created, destination, fullKind, reference, store, takesString } from "../references.ts";
import { asIntegerOrString, integer, string } from "../values.ts";

const CLOCK_SIZE = 5;

function sysResults(c: Compilation): void {
  const { cursor, out } = c;
  const { transfers, storage } = c.runtime;
  const places = Array.from(
    { length: SYS_REGISTERS + 1 },
    (_, index) => `${out.constant(transfers.results)}[${index}]`,
  );
  // A function in a subscript could make a call of its own.
  const results = c.cursor.mayCall ? places.map((place) => out.temporary(Temporary.Integer, place)) : places;
  let register = 0;
  do {
    if (register === SYS_REGISTERS) fail("tooManyOutputs");
    const value = results[register++];
    if (cursor.sees(",") || cursor.sees(";")) continue;
    const target = destination(c);
    const text = `${out.constant(storage)}.readResult(${value})`;
    store(c, target, takesString(target) ? string(c, text) : integer(c, value));
  } while (cursor.accept(","));
  if (cursor.accept(";")) store(c, destination(c), integer(c, results[SYS_REGISTERS]));
}

/** An expression that is a SWI's name or its number. */
export function swiNumber(c: Compilation): Code {
  const { out } = c;
  const { system } = c.runtime;
  const numberOf = (swi: number | string): number => (typeof swi === "string" ? system.swiNumber(swi) : swi);
  return out.temporary(Temporary.Integer, out.call(numberOf, asIntegerOrString(c, expression(c))));
}

function sys(c: Compilation): void {
  const { cursor, out } = c;
  const { transfers } = c.runtime;
  const number = swiNumber(c);
  const registers: Code[] = [];
  while (cursor.accept(",")) {
    if (registers.length === SYS_REGISTERS) fail("tooManyInputs");
    registers.push(cursor.sees(",") ? "0" : asIntegerOrString(c, expression(c)));
  }
  const hasResults = cursor.accept(Token.TO);
  if (!hasResults) cursor.expectEnd();
  c.handOver((resume) => `${out.constant(transfers)}.sys(${resume},${number},[${registers.join(",")}])`);
  if (hasResults) sysResults(c);
}

function command(c: Compilation, line: Code): void {
  c.cursor.expectEnd();
  c.handOver((resume) => `${c.out.constant(c.runtime.transfers)}.command(${resume},${line})`);
}

/** TIME= and TIME$= */
function setTime(c: Compilation): void {
  const { system } = c.runtime;
  const isCalendar = c.cursor.acceptAdjacent("$");
  c.cursor.expect("=", "missingEquals");
  const setCalendar = (text: string): unknown => system.word(OsWord.WriteRealTime, text.length, ...bytesOf(text));
  const setClock = (time: number): unknown => system.word(OsWord.WriteClock, ...littleEndian(time >>> 0, CLOCK_SIZE));
  if (isCalendar) c.finish(setCalendar, stringExpression(c));
  else c.finish(setClock, integerExpression(c));
}

export const SYSTEM_STATEMENTS: StatementTable = {
  [Token.SYS]: sys,
  [Token.OSCLI]: (c) => command(c, stringExpression(c)),
  ["*".charCodeAt(0)](c) {
    const line = c.out.constant(c.cursor.rest);
    c.cursor.skipLine();
    command(c, line);
  },
  [Token.CALL](c) {
    const address = integerExpression(c);
    const parameters: Code[] = [];
    while (c.cursor.accept(",")) {
      const parameter = created(c, reference(c) ?? fail("syntax"));
      parameters.push(parameter.address, `${fullKind(parameter)}`);
    }
    c.cursor.expectEnd();
    callMachineCode(c, address, parameters);
  },
  [Token.SET_TIME]: setTime,
};
