import { bytesOf, textOf } from "../../../kernel/guest-memory.ts";
import { matchKeyword, spellingOf } from "./keywords.ts";
import { type Line, programSize, splitLines } from "./lines.ts";
import { decodeLineNumber, eachToken, Token, tokenSize } from "./tokens.ts";

/** The bits of LISTO. */
export const enum ListOption {
  SpaceAfterNumber = 1,
  Indent = 2,
  SplitStatements = 4,
  NoNumbers = 8,
  LowerCase = 16,
  All = 31,
}

export const NUMBER_WIDTH = 5;
const INDENT = "  ";
const NESTING: Readonly<Record<number, number>> = {
  [Token.FOR]: 1,
  [Token.REPEAT]: 1,
  [Token.WHILE]: 1,
  [Token.CASE]: 1,
  [Token.NEXT]: -1,
  [Token.UNTIL]: -1,
  [Token.ENDWHILE]: -1,
  [Token.ENDCASE]: -1,
  [Token.ENDIF]: -1,
};
/** A statement and its colon. As Acorn's LISTO sees them, only a string or a remark hides a colon. */
const STATEMENT = /(?:"[^"]*"?|\xf4.*|[^:])*:?/gs;

/** A keyword or a line number, with the plain text that comes before it. */
interface Piece {
  readonly before: string;
  readonly token: number;
  readonly spelling: string;
}

function piecesOf(body: Uint8Array): { pieces: Piece[]; tail: string } {
  const pieces: Piece[] = [];
  let done = 0;
  eachToken(body, (token, offset) => {
    const spelling = token === Token.LINE_NUMBER ? `${decodeLineNumber(body, offset)}` : spellingOf(token);
    if (spelling === undefined) return;
    pieces.push({ before: textOf(body.subarray(done, offset)), token, spelling });
    done = offset + tokenSize(token);
  });
  return { pieces, tail: textOf(body.subarray(done)) };
}

/** Whether the tokeniser would take this keyword for part of the name or hexadecimal number before it. */
function joinsOn({ before, spelling }: Piece, afterProcedure: boolean): boolean {
  if (!/^\w/.test(spelling)) return false;
  if (afterProcedure && /^[\w`]*$/.test(before)) return true;
  const [, hex, rest] = /(&[0-9A-Fa-f]*)?([\w`]*)$/.exec(before) ?? [];
  return /[^\d]/.test(rest) || (hex !== undefined && rest === "" && /^[A-F]/.test(spelling));
}

/**
 * A line's text. A crunched program may lack the spaces that keep a keyword apart from its neighbours;
 * they are put back, so that the text tokenises to the same program.
 */
export function detokenise(body: Uint8Array, { lowerCase = false } = {}): string {
  const { pieces, tail } = piecesOf(body);
  let text = tail;
  for (let index = pieces.length - 1; index >= 0; index--) {
    const piece = pieces[index];
    const { before, spelling } = piece;
    const isKeyword = /^[A-Z]/.test(spelling);
    if (isKeyword && matchKeyword(spelling + text, 0)?.end !== spelling.length) text = ` ${text}`;
    const previous = pieces[index - 1]?.token;
    const gap = joinsOn(piece, previous === Token.PROC || previous === Token.FN) ? " " : "";
    text = before + gap + (lowerCase ? spelling.toLowerCase() : spelling) + text;
  }
  return text;
}

function statementsOf(body: Uint8Array): Uint8Array[] {
  const statements = textOf(body).match(STATEMENT) ?? [];
  // The pattern ends by matching nothing, which counts as a statement only after a colon.
  if (!statements.at(-2)?.endsWith(":")) statements.pop();
  return statements.map(bytesOf);
}

function nestingChange(body: Uint8Array): number {
  let change = body.at(-1) === Token.THEN ? 1 : 0;
  eachToken(body, (token) => {
    change += NESTING[token] ?? 0;
  });
  return change;
}

/** Lays out the lines of a listing, in order, as LISTO asks. A split line has "\n" in it. */
export function lineFormatter(options: number): (line: Line) => string {
  const lowerCase = (options & ListOption.LowerCase) !== 0;
  let depth = 0;
  return ({ number, body }) => {
    const change = options & ListOption.Indent ? nestingChange(body) : 0;
    if (change < 0) depth = Math.max(depth + change, 0);
    const label = options & ListOption.NoNumbers ? "" : `${number}`.padStart(NUMBER_WIDTH);
    const margin = label + (options & ListOption.SpaceAfterNumber ? " " : "") + INDENT.repeat(depth);
    if (change > 0) depth += change;
    const parts = options & ListOption.SplitStatements ? statementsOf(body) : [body];
    const text = parts.map((part) => detokenise(part, { lowerCase })).join(`\n${" ".repeat(margin.length)}`);
    const joinsNumber = label !== "" && margin === label && /^\d/.test(text);
    return margin + (joinsNumber ? " " : "") + text;
  };
}

/** A tokenised program as text with line numbers, in Acorn's Latin-1. Undefined if the program is damaged. */
export function listProgram(program: Uint8Array): string | undefined {
  if (programSize(program) === undefined) return undefined;
  const format = lineFormatter(0);
  return splitLines(program)
    .map((line) => `${format(line)}\n`)
    .join("");
}
