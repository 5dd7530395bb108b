import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { fitted } from "./crunch.ts";
import { joinLines, type Line, MAX_BODY_SIZE, MAX_LINE_NUMBER } from "./lines.ts";
import { renumber, USUAL_STEP } from "./renumber.ts";
import { tokenise } from "./tokeniser.ts";

/** Text that cannot be made into a program. `line` counts the lines of the text, from 1. */
export class ProgramTextError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

interface TextProgram {
  readonly bytes: Uint8Array;
  /** For each line of the program, the line of the text that it came from. */
  readonly textLines: readonly number[];
  /** Whether the text's own line numbers were kept. */
  readonly numbered: boolean;
}

interface TextLine extends Line {
  readonly textLine: number;
}

const UNNUMBERED = -1;
/** Far more than can fit, even when every keyword is spelt out and every line is indented. */
const MAX_TEXT_LENGTH = 4096;
const CURLY_QUOTES = "\x94\x95";

/** Where a statement starts the assembler, and where one ends it for the rest of the line. */
const OPENS_ASSEMBLER = /(^|:|THEN|ELSE) *\[/;
const CLOSES_ASSEMBLER = /(^|:) *\][^[]*$/;

/** Outside strings, other kinds of space become plain ones. Those at the end go: after THEN they would matter. */
function withPlainSpaces(line: string): string {
  return line.replace(/"[^"]*"?|[\t\f\xa0]/g, (found) => (found[0] === '"' ? found : " ")).replace(/(?<! ) +$/, "");
}

function tooLong(textLine: number): ProgramTextError {
  return new ProgramTextError(`Line too long: a line holds ${MAX_BODY_SIZE} bytes once tokenised`, textLine);
}

function foreignCharacter(character: string, textLine: number): ProgramTextError {
  if (CURLY_QUOTES.includes(character))
    return new ProgramTextError('Curly quotes do not make a string: use "', textLine);
  const code = character.charCodeAt(0);
  const name = code < Ascii.Space || code === Ascii.Delete ? `Control code ${code}` : `The character ${character}`;
  return new ProgramTextError(`${name} can stand only in a string, a remark or DATA`, textLine);
}

function readLines(text: string): TextLine[] {
  let assembling = false;
  return (text.endsWith("\n") ? text.slice(0, -1) : text).split("\n").map((raw, index) => {
    const textLine = index + 1;
    if (raw.length > MAX_TEXT_LENGTH) throw tooLong(textLine);
    const [, digits, statements] = /^(?: *(\d+))?(.*)/s.exec(withPlainSpaces(raw)) ?? [];
    if (Number(digits) > MAX_LINE_NUMBER) {
      throw new ProgramTextError(`Line number too big: the highest is ${MAX_LINE_NUMBER}`, textLine);
    }
    const { body, foreignAt } = tokenise(statements);
    assembling ||= OPENS_ASSEMBLER.test(statements);
    const inComment = assembling && /[;\\]/.test(statements.slice(0, foreignAt));
    if (foreignAt !== undefined && !inComment) throw foreignCharacter(statements[foreignAt], textLine);
    assembling &&= !CLOSES_ASSEMBLER.test(statements);
    const fittedBody = fitted(body);
    if (!fittedBody) throw tooLong(textLine);
    return { number: digits === undefined ? UNNUMBERED : Number(digits), body: fittedBody, textLine };
  });
}

/** As if they were typed: in order of their numbers, with the last of any that share one. */
function inNumberOrder(lines: readonly TextLine[]): TextLine[] {
  const byNumber = new Map(lines.map((line) => [line.number, line]));
  byNumber.delete(UNNUMBERED);
  return [...byNumber.values()].sort((one, other) => one.number - other.number);
}

/**
 * Tokenises text in Acorn's Latin-1 with "\n" line ends. If a line that is not blank has no number, all are
 * numbered afresh: in tens, or in ones when there are too many for that.
 */
export function tokeniseProgram(text: string): TextProgram {
  const read = readLines(text);
  const numbered = read.every(({ number, body }) => number !== UNNUMBERED || body.length === 0);
  const lines = numbered ? inNumberOrder(read) : read;
  if (lines.length > MAX_LINE_NUMBER) {
    throw new ProgramTextError(`Too many lines: a program holds ${MAX_LINE_NUMBER}`, MAX_LINE_NUMBER + 1);
  }
  const step = lines.length * USUAL_STEP > MAX_LINE_NUMBER ? 1 : USUAL_STEP;
  const bytes = joinLines(numbered ? lines : renumber(lines, step, step));
  return { bytes, textLines: lines.map(({ textLine }) => textLine), numbered };
}
