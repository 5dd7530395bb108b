import { isDigit, SPACE } from "../program/tokens.ts";
import { round } from "./arithmetic.ts";
import { timesPowerOfTen } from "./powers-of-ten.ts";

export interface Literal {
  readonly value: number;
  readonly isInteger: boolean;
  /** The index of the character after it. */
  readonly end: number;
}

/** Acorn gathers digits in 40 bits, and ignores those that come once it has reached this. */
const FULL_MANTISSA = 0x18_0000_0000;
const MAX_EXPONENT_DIGITS = 2;
const [ZERO, POINT, LETTER_E, PLUS, MINUS] = Array.from("0.E+-", (character) => character.charCodeAt(0));

/** Reading past the end of a string would make V8 give up its fastest code. */
const codeAt = (text: string, index: number): number => (index < text.length ? text.charCodeAt(index) : 0);

/** What follows the E. */
function parseExponent(text: string, start: number): { power: number; end: number } {
  const sign = codeAt(text, start);
  const first = sign === PLUS || sign === MINUS ? start + 1 : start;
  let power = 0;
  let end = first;
  for (; end < first + MAX_EXPONENT_DIGITS && isDigit(codeAt(text, end)); end++) {
    power = power * 10 + text.charCodeAt(end) - ZERO;
  }
  return { power: sign === MINUS ? -power : power, end };
}

/** The unsigned decimal number at an index of the text, which is 0 if there is none. */
export function parseDecimal(text: string, start: number): Literal {
  let mantissa = 0;
  let exponent = 0;
  let hasPoint = false;
  let end = start;
  for (; ; end++) {
    const code = codeAt(text, end);
    if (code === POINT && !hasPoint) hasPoint = true;
    else if (!isDigit(code)) break;
    else if (mantissa < FULL_MANTISSA) {
      mantissa = mantissa * 10 + code - ZERO;
      if (hasPoint) exponent--;
    } else if (!hasPoint) exponent++;
  }
  if (codeAt(text, end) === LETTER_E) {
    const { power, end: afterPower } = parseExponent(text, end + 1);
    return { value: realFrom(mantissa, exponent + power), isInteger: false, end: afterPower };
  }
  const isInteger = !hasPoint && mantissa <= 0x7fffffff;
  return { value: isInteger ? mantissa : realFrom(mantissa, exponent), isInteger, end };
}

function realFrom(mantissa: number, exponent: number): number {
  // Acorn's division by ten falls a little short, so that a tie goes down.
  return round(timesPowerOfTen(mantissa, exponent) * (exponent < 0 ? 1 - Number.EPSILON : 1));
}

/** As VAL and INPUT read a number: after any spaces, and with a sign. */
export function parseSigned(text: string): Literal {
  let start = 0;
  while (codeAt(text, start) === SPACE) start++;
  const sign = codeAt(text, start);
  const { value, isInteger, end } = parseDecimal(text, sign === PLUS || sign === MINUS ? start + 1 : start);
  return { value: sign === MINUS && value !== 0 ? -value : value, isInteger, end };
}
