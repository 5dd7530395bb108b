/** The four memory formats, to and from the 64 bits of a register. Working in bits keeps a NaN as it is. */
import { Precision, Rounding } from "./decoder.ts";
import { exactly, round } from "./rounding.ts";
import { FloatException } from "./status.ts";

export interface Loaded {
  readonly bits: bigint;
  readonly exceptions: number;
}

interface Stored {
  readonly words: readonly number[];
  readonly exceptions: number;
}

export const SIGN_BIT = 1n << 63n;
export const QUIET_BIT = 1n << 51n;
export const INFINITY_BITS = 0x7ffn << 52n;
export const DOUBLE_BIAS = 1023;
export const EXTENDED_BIAS = 16383;
/** For LFM and SFM. */
export const WORDS_PER_SAVED_REGISTER = 3;
const FRACTION_MASK = (1n << 52n) - 1n;
const EXTENDED_SPECIAL = 0x7fff;

export const isNan = (bits: bigint): boolean => (bits & ~SIGN_BIT) > INFINITY_BITS;
export const isSignalling = (bits: bigint): boolean => isNan(bits) && (bits & QUIET_BIT) === 0n;
const toBits = (value: number): bigint => new BigUint64Array(Float64Array.of(value).buffer)[0];
const fromBits = (bits: bigint): number => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const join = (high: number, low: number): bigint => (BigInt(high) << 32n) | BigInt(low);
const split = (bits: bigint): number[] => [Number(bits >> 32n), Number(bits & 0xffffffffn)];
const signOf = (word: number): bigint => (word >>> 31 ? SIGN_BIT : 0n);

/** An infinity if `fraction` is zero, and otherwise a NaN, even when its top 52 of `width` bits are all zero. */
function special(sign: bigint, fraction: bigint, width: bigint): Loaded {
  const kept = (fraction << 52n) >> width;
  return { bits: sign | INFINITY_BITS | (kept || (fraction ? 1n : 0n)), exceptions: FloatException.None };
}

export function wordCount(format: Precision, expandedPacked: boolean): number {
  return format === Precision.Packed && !expandedPacked ? 3 : format + 1;
}

export function decode(format: Precision, words: readonly number[]): Loaded {
  const [first] = words;
  switch (format) {
    case Precision.Single:
      if (((first >>> 23) & 0xff) === 0xff) return special(signOf(first), BigInt(first & 0x7fffff), 23n);
      return { bits: toBits(new Float32Array(Uint32Array.of(first).buffer)[0]), exceptions: FloatException.None };
    case Precision.Double:
      return { bits: join(first, words[1]), exceptions: FloatException.None };
    case Precision.Extended:
      return decodeExtended(first, join(words[1], words[2]));
    default:
      return decodePacked(words);
  }
}

export function encode(format: Precision, bits: bigint, expandedPacked: boolean): Stored {
  switch (format) {
    case Precision.Single:
      return encodeSingle(bits);
    case Precision.Double:
      return { words: split(bits), exceptions: FloatException.None };
    case Precision.Extended:
      return { words: encodeExtended(bits), exceptions: FloatException.None };
    default:
      return encodePacked(bits, wordCount(format, expandedPacked));
  }
}

function encodeSingle(bits: bigint): Stored {
  if (isNan(bits)) {
    const fraction = Number((bits & FRACTION_MASK) >> 29n) || 1;
    return { words: [((Number(bits >> 63n) << 31) | 0x7f800000 | fraction) >>> 0], exceptions: FloatException.None };
  }
  const { value, exceptions } = round(exactly(fromBits(bits)), Precision.Single, Rounding.Nearest);
  return { words: [new Uint32Array(Float32Array.of(value).buffer)[0]], exceptions };
}

/** LDFE raises no exceptions, though here it must round to a double. */
function decodeExtended(first: number, mantissa: bigint): Loaded {
  const exponent = first & EXTENDED_SPECIAL;
  if (exponent === EXTENDED_SPECIAL) return special(signOf(first), mantissa & ~SIGN_BIT, 63n);
  const nearest = Number(mantissa);
  const unrounded = { nearest, error: Number(mantissa - BigInt(nearest)), scale: exponent - EXTENDED_BIAS - 63 };
  const { value } = round(unrounded, Precision.Double, Rounding.Nearest);
  return { bits: signOf(first) | toBits(value), exceptions: FloatException.None };
}

function encodeExtended(bits: bigint): number[] {
  const sign = Number(bits >> 63n) * 2 ** 31;
  const exponent = Number(bits >> 52n) & 0x7ff;
  const fraction = (bits & FRACTION_MASK) << 11n;
  if (exponent === 0x7ff) return [sign + EXTENDED_SPECIAL, ...split(fraction)];
  if (exponent !== 0) return [sign + exponent - DOUBLE_BIAS + EXTENDED_BIAS, ...split(SIGN_BIT | fraction)];
  if (fraction === 0n) return [sign, 0, 0];
  // A denormal double is normal in this format, once its leading zeros are shifted out.
  const zeros = 64 - fraction.toString(2).length;
  return [sign + 1 - DOUBLE_BIAS - zeros + EXTENDED_BIAS, ...split(fraction << BigInt(zeros))];
}

/** A packed number is a nibble of two signs, the exponent's digits, then the mantissa's, with the point after one. */
const exponentDigits = (length: number): number => (length === 4 ? 7 : 4);

function decodePacked(words: readonly number[]): Loaded {
  const text = words.map((word) => word.toString(16).padStart(8, "0")).join("");
  const exponent = text.slice(1, 1 + exponentDigits(words.length));
  const digits = text.slice(1 + exponent.length);
  const sign = signOf(words[0]);
  if (/^f+$/.test(exponent)) return special(sign, BigInt(`0x${digits}`), BigInt(4 * digits.length));
  const magnitude = Number(`${digits[0]}.${digits.slice(1)}e${words[0] & 0x40000000 ? "-" : "+"}${exponent}`);
  // The FPA leaves the digits A to F undefined.
  if (Number.isNaN(magnitude)) return { bits: INFINITY_BITS | QUIET_BIT, exceptions: FloatException.Invalid };
  let exceptions: number = FloatException.Inexact;
  if (!Number.isFinite(magnitude)) exceptions |= FloatException.Overflow;
  else if (isWrittenExactly(magnitude, digits)) exceptions = FloatException.None;
  else if (magnitude < 2 ** -1022) exceptions |= FloatException.Underflow;
  return { bits: sign | toBits(magnitude), exceptions };
}

function encodePacked(bits: bigint, length: number): Stored {
  const value = fromBits(bits);
  const exponentLength = exponentDigits(length);
  const digitCount = 8 * length - 1 - exponentLength;
  let signs = bits & SIGN_BIT ? 8 : 0;
  let exponent = "f".repeat(exponentLength);
  let digits = (bits & FRACTION_MASK).toString(16).padStart(13, "0").padEnd(digitCount, "0");
  let exceptions = FloatException.None;
  if (Number.isFinite(value)) {
    const [mantissa, power] = Math.abs(value)
      .toExponential(digitCount - 1)
      .split("e");
    if (power[0] === "-") signs |= 4;
    exponent = power.slice(1).padStart(exponentLength, "0");
    digits = mantissa.replace(".", "");
    if (!isWrittenExactly(Math.abs(value), digits)) exceptions = FloatException.Inexact;
  }
  const text = signs.toString(16) + exponent + digits;
  const words = Array.from({ length }, (_, index) => Number.parseInt(text.slice(8 * index, 8 * index + 8), 16));
  return { words, exceptions };
}

/** Whether `digits`, which are known to be near it, are all the significant digits of a magnitude. */
function isWrittenExactly(magnitude: number, digits: string): boolean {
  const significant = (text: string): string => text.replace(/^0+|\.|0*(e.*)?$/g, "");
  return significant(magnitude.toExponential(100)) === significant(digits);
}
