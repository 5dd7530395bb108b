import { round } from "./arithmetic.ts";

export interface Literal {
  readonly value: number;
  readonly isInteger: boolean;
  /** How many characters it took. */
  readonly length: number;
}

/** Acorn gathers digits in 40 bits, and ignores those that come once it has reached this. */
const FULL_MANTISSA = 0x18_0000_0000;
const DECIMAL = /^(\d*)(?:(\.)(\d*))?(?:(E)([-+]?)(\d{0,2}))?/;

/** The unsigned decimal number that the text starts with, which is 0 if there is none. */
export function parseDecimal(text: string): Literal {
  const [found, whole, point, fraction = "", letter, sign, power] = DECIMAL.exec(text) ?? [""];
  let mantissa = 0;
  let exponent = power ? Number(sign + power) : 0;
  for (const digit of whole) {
    if (mantissa < FULL_MANTISSA) mantissa = mantissa * 10 + Number(digit);
    else exponent++;
  }
  for (const digit of fraction) {
    if (mantissa >= FULL_MANTISSA) break;
    mantissa = mantissa * 10 + Number(digit);
    exponent--;
  }
  const isInteger = !point && !letter && mantissa <= 0x7fffffff;
  // Acorn's division by ten falls a little short, so that a tie goes down.
  const exact = Number(`${mantissa}e${exponent}`) * (exponent < 0 ? 1 - Number.EPSILON : 1);
  return { value: isInteger ? mantissa : round(exact), isInteger, length: found.length };
}

/** As VAL and INPUT read a number: after any spaces, and with a sign. */
export function parseSigned(text: string): Literal {
  const [prefix, sign] = /^ *([-+]?)/.exec(text) ?? [""];
  const { value, isInteger, length } = parseDecimal(text.slice(prefix.length));
  return { value: sign === "-" && value !== 0 ? -value : value, isInteger, length: prefix.length + length };
}
