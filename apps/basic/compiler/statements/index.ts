import { ASSIGNMENT_OFFSET } from "../../program/keywords.ts";
import { CR, SPACE, Token } from "../../program/tokens.ts";
import { assemblerStatement, enterAssembler } from "../assembler/statement.ts";
import { type Compilation, Reading, type StatementCompiler, type StatementTable } from "../compilation.ts";
import type { Cursor } from "../cursor.ts";
import { DECLARATIONS } from "./arrays.ts";
import { ASSIGNMENTS, assignment } from "./assignment.ts";
import { BRANCHES, chosenLine, chosenProcedure } from "./branches.ts";
import { DATA_STATEMENTS } from "./data.ts";
import { ERROR_HANDLING } from "./errors.ts";
import { FILE_STATEMENTS } from "./files.ts";
import { GRAPHICS } from "./graphics.ts";
import { LOOPS } from "./loops.ts";
import { MOUSE } from "./mouse.ts";
import { PRINTING } from "./printing.ts";
import { PROCEDURES } from "./procedures.ts";
import { PROGRAM_STATEMENTS } from "./program.ts";
import { SOUND } from "./sound.ts";
import { SYSTEM_STATEMENTS } from "./system.ts";

const STATEMENTS: StatementTable = {
  ...ASSIGNMENTS,
  ...BRANCHES,
  ...DATA_STATEMENTS,
  ...DECLARATIONS,
  ...ERROR_HANDLING,
  ...FILE_STATEMENTS,
  ...GRAPHICS,
  ...LOOPS,
  ...MOUSE,
  ...PRINTING,
  ...PROCEDURES,
  ...PROGRAM_STATEMENTS,
  ...SOUND,
  ...SYSTEM_STATEMENTS,
  ["[".charCodeAt(0)]: enterAssembler,
};

function followsThenOrElse({ source, offset }: Cursor): boolean {
  const previous = source.bytes.subarray(0, offset).findLast((byte) => byte !== SPACE);
  return previous === Token.THEN || previous === Token.ELSE;
}

function statement(c: Compilation, commands: StatementTable): void {
  const { cursor } = c;
  const { source } = cursor;
  while (cursor.accept(":"));
  const next = cursor.peek();
  const isCommand = source === c.runtime.sources.immediate && cursor.offset === source.firstOn(0);
  // After IF without THEN, the tokeniser has not known that TIME and its kin start a statement.
  const token = next >= Token.PTR && next <= Token.HIMEM ? next + ASSIGNMENT_OFFSET : next;
  const compile = STATEMENTS[token] ?? (isCommand ? commands[token] : undefined);
  if (token === CR) c.nextLine();
  else if (token === Token.LINE_NUMBER && followsThenOrElse(cursor)) chosenLine(c);
  else if (compile) {
    cursor.next();
    compile(c);
  } else assignment(c, "mistake");
  if (c.fallsThrough && c.needsEnd) cursor.expectEnd();
}

/** Compiles one statement. `commands` are those that may only start a line typed at the prompt. */
export function statementCompiler(commands: StatementTable): StatementCompiler {
  const readers: Record<Reading, StatementCompiler> = {
    [Reading.Statement]: (c) => statement(c, commands),
    [Reading.Assembler]: assemblerStatement,
    [Reading.ChosenProcedure]: chosenProcedure,
    [Reading.ChosenLine]: chosenLine,
  };
  return (c) => readers[c.reading](c);
}
