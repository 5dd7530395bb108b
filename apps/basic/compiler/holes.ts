// Texts for EVAL often differ only in their numbers. With a hole in place of each number, they can share their code.
import { parseDecimal } from "../numbers/literal.ts";
import type { Compilation } from "./compilation.ts";
import { frameDouble } from "./frames.ts";
import { integer, real, type Value } from "./values.ts";

/** No expression has these characters outside its strings. */
const INTEGER_HOLE = "\x01";
const REAL_HOLE = "\x02";

/** A string, or a number that is plainly a whole operand. Any other number is left for the compiler to read. */
const STRING_OR_NUMBER =
  /"[^"]*"?|(?<=^|[-+*/^(,<>= ])(?<![\d.]E[-+])(?:&[\dA-F]{1,8}|\d{1,12}(?:\.\d{0,12})?)(?![\w`.])/g;

export interface Outline {
  /** With holes. */
  readonly text: string;
  /** What belongs in them. */
  readonly numbers: readonly number[];
}

export function hasHoles(text: string): boolean {
  return text.includes(INTEGER_HOLE) || text.includes(REAL_HOLE);
}

/** The expression must have no holes of its own. */
export function outlineOf(expression: string): Outline {
  const numbers: number[] = [];
  let text = "";
  let done = 0;
  for (let found = STRING_OR_NUMBER.exec(expression); found; found = STRING_OR_NUMBER.exec(expression)) {
    const { 0: spelling, index } = found;
    if (spelling[0] === '"') continue;
    const { value, isInteger } =
      spelling[0] === "&"
        ? { value: Number.parseInt(spelling.slice(1), 16) | 0, isInteger: true }
        : parseDecimal(spelling, 0);
    numbers.push(value);
    text += expression.slice(done, index) + (isInteger ? INTEGER_HOLE : REAL_HOLE);
    done = index + spelling.length;
  }
  return { text: text + expression.slice(done), numbers };
}

/** Emits the code that takes the numbers, which `Stack.pushNumbers` has left, for the holes on the cursor's line. */
export function fillHoles(c: Compilation): void {
  const { cursor, out } = c;
  const holes = [...cursor.rest].flatMap((character, index) => (hasHoles(character) ? [{ character, index }] : []));
  out.add(`a=space.sp;space.sp=a+${2 * holes.length}`);
  const filled = holes.map(({ character, index }, place): [number, Value] => {
    const number = frameDouble(2 * place);
    return [cursor.offset + index, character === INTEGER_HOLE ? integer(c, `${number}|0`) : real(c, number)];
  });
  cursor.holes = new Map(filled);
}
