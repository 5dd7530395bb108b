// Exact conversion between doubles and text.
import { wordsOfDouble } from "./arguments.ts";

export const SMALLEST_NORMAL = 2.2250738585072014e-308;

const FRACTION_BITS = 52;
const EXPONENT_BIAS = 1023;
const LEAST_EXPONENT = -1074;
/** No double has a digit other than zero beyond this many decimal places. */
const MOST_DIGITS = 1100;
const MOST_NATIVE_DIGITS = 100;
const HEX_DIGITS = FRACTION_BITS / 4;

/** A finite magnitude as `mantissa` times two to the `exponent`. */
function split(value: number): { mantissa: bigint; exponent: number } {
  const [high, low] = wordsOfDouble(value);
  const biased = (high >>> 20) & 0x7ff;
  const fraction = (BigInt(high & 0xfffff) << 32n) | BigInt(low);
  if (biased === 0) return { mantissa: fraction, exponent: LEAST_EXPONENT };
  return { mantissa: fraction | (1n << BigInt(FRACTION_BITS)), exponent: biased - 1 + LEAST_EXPONENT };
}

/** To the nearest whole number, and from half way to an even one. */
function divideRounding(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor;
  const excess = 2n * (dividend % divisor) - divisor;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** A whole number times powers of two and ten, as a fraction. */
function fraction(whole: bigint, twos: number, tens: number): [bigint, bigint] {
  const scale = (sign: number): bigint => (10n ** BigInt(Math.max(sign * tens, 0))) << BigInt(Math.max(sign * twos, 0));
  return [whole * scale(1), scale(-1)];
}

/** The digits of a magnitude times ten to the `places`. */
function scaledDigits(value: number, places: number): string {
  const { mantissa, exponent } = split(value);
  const exact = Math.min(places, MOST_DIGITS);
  const digits = divideRounding(...fraction(mantissa, exponent, exact));
  return digits === 0n ? "0" : digits + "0".repeat(places - exact);
}

/** JavaScript's conversions are exact too, but they round up from half way. That needs a 5 as the very last digit. */
const mayBeTie = (value: number, places: number): boolean => !((value * 2 ** (Math.max(places, 0) + 1)) % 1 > 0);

/** As %f gives a magnitude. The point is there even if nothing follows it. */
export function fixedText(value: number, places: number): string {
  if (value < 1e21 && places <= MOST_NATIVE_DIGITS && !mayBeTie(value, places)) {
    return places === 0 ? `${value.toFixed(0)}.` : value.toFixed(places);
  }
  const digits = scaledDigits(value, places).padStart(places + 1, "0");
  return `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
}

/** So many significant digits of a magnitude, and the power of ten of the first. */
export function significantDigits(value: number, count: number): { digits: string; power: number } {
  if (value === 0) return { digits: "0".repeat(count), power: 0 };
  if (count <= MOST_NATIVE_DIGITS) {
    const [figures, exponent] = value.toExponential(count - 1).split("e");
    const power = Number(exponent);
    if (!mayBeTie(value, count - power)) return { digits: figures.replace(".", ""), power };
  }
  // Rounding to 30 digits cannot carry a double up to the next power of ten.
  const power = Number(value.toExponential(30).split("e")[1]);
  const digits = scaledDigits(value, count - 1 - power);
  return { digits: digits.slice(0, count), power: power + digits.length - count };
}

/** As %a gives a magnitude, without the 0x. With no `places`, there are as many as it needs. */
export function hexText(value: number, places: number | undefined): { digits: string; power: number } {
  const { mantissa, exponent } = split(value);
  const kept = Math.min(places ?? HEX_DIGITS, HEX_DIGITS);
  const digits = divideRounding(mantissa, 16n ** BigInt(HEX_DIGITS - kept))
    .toString(16)
    .padStart(kept + 1, "0");
  return {
    digits: places === undefined ? digits.replace(/(?<=.)0+$/, "") : digits.padEnd(places + 1, "0"),
    power: value === 0 ? 0 : exponent + FRACTION_BITS,
  };
}

/** The nearest number with so many bits of precision to a fraction, given the exponent of the least such number. */
function nearest([dividend, divisor]: [bigint, bigint], bits: number, least: number): number {
  if (dividend === 0n) return 0;
  const estimate = dividend.toString(2).length - divisor.toString(2).length;
  const [top, bottom] = fraction(dividend, -estimate, 0);
  const exponent = Math.max(estimate - (top < divisor * bottom ? 1 : 0) - (bits - 1), least);
  const [scaled, scale] = fraction(dividend, -exponent, 0);
  return timesPowerOfTwo(Number(divideRounding(scaled, scale * divisor)), exponent);
}

/** Rounds only once, even when the result is subnormal. */
export function timesPowerOfTwo(value: number, power: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const { mantissa, exponent } = split(value);
  const total = Math.max(Math.min(exponent + power, 2 * EXPONENT_BIAS), 2 * LEAST_EXPONENT);
  const whole = total < LEAST_EXPONENT ? divideRounding(mantissa, 1n << BigInt(LEAST_EXPONENT - total)) : mantissa;
  return Math.sign(value) * Number(whole) * powerOfTwo(Math.max(total, LEAST_EXPONENT));
}

function powerOfTwo(exponent: number): number {
  if (exponent > EXPONENT_BIAS) return Infinity;
  const subnormal = exponent < 1 - EXPONENT_BIAS;
  const bits = subnormal ? 1n << BigInt(exponent - LEAST_EXPONENT) : BigInt(exponent + EXPONENT_BIAS) << 52n;
  return new Float64Array(BigUint64Array.of(bits).buffer)[0];
}

/** A number as a fraction from a half to one, and a power of two. */
export function fractionAndPower(value: number): [number, number] {
  if (value === 0 || !Number.isFinite(value)) return [value, 0];
  const { mantissa, exponent } = split(value);
  const power = exponent + mantissa.toString(2).length;
  return [timesPowerOfTwo(value, -power), power];
}

const DECIMAL_NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const C99_NUMBER = /^[-+]?(?:0x(?:[\da-f]+\.?[\da-f]*|\.[\da-f]+)(?:p[-+]?\d+)?|inf(?:inity)?|nan(?:\(\w*\))?)/i;
const SINGLE = { bits: 24, least: -149 };
const DOUBLE = { bits: FRACTION_BITS + 1, least: LEAST_EXPONENT };

/** The longest start of some text that is a number. Hexadecimal, infinity and NaN came with C99. */
export function numberAtStart(text: string, c99: boolean): string | undefined {
  return ((c99 && C99_NUMBER.exec(text)) || DECIMAL_NUMBER.exec(text))?.[0];
}

/**
 * Figures with a point as a whole number, and the places by which to shift that left. Digits too far down to matter
 * are replaced by a 1 unless they are all zero, which is all that rounding needs to know of them.
 */
function significantPart(figures: string): { digits: string; shift: number } {
  const [whole, places = ""] = figures.split(".");
  const all = (whole + places).replace(/^0+/, "");
  const digits = all.slice(0, MOST_DIGITS) + (/[^0]/.test(all.slice(MOST_DIGITS)) ? "1" : "");
  return { digits, shift: all.length - digits.length - places.length };
}

/** The value of what `numberAtStart` found, rounded once to a double or a float. */
export function valueOfNumber(text: string, single: boolean): number {
  const sign = text[0] === "-" ? -1 : 1;
  if (/^[-+]?[in]/i.test(text)) return sign * (/nan/i.test(text) ? Number.NaN : Infinity);
  const hex = /x/i.test(text);
  const double = Number(text);
  if (!hex && (!single || double === 0 || !Number.isFinite(double))) return double;
  const [figures, exponent = "0"] = text.replace(/^[-+]?(?:0x)?/i, "").split(hex ? /p/i : /e/i);
  const { digits, shift } = significantPart(figures);
  // Beyond this, any number of so few digits is zero or infinite.
  const reach = 8 * MOST_DIGITS;
  const power = Math.max(Math.min(Number(exponent) + (hex ? 4 * shift : shift), reach), -reach);
  const exact = hex ? fraction(BigInt(`0x0${digits}`), power, 0) : fraction(BigInt(`0${digits}`), 0, power);
  const { bits, least } = single ? SINGLE : DOUBLE;
  const value = sign * nearest(exact, bits, least);
  return single ? Math.fround(value) : value;
}
