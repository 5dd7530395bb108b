/**
 * IEEE rounding in every mode, from JavaScript's arithmetic, which only rounds to nearest. Each operation finds the
 * nearest double and the side of it on which the true result lies, and that is enough to round once, correctly.
 */
import { Precision, Rounding } from "./decoder.ts";
import { FloatException } from "./status.ts";

/** The true result is a little above (`error` > 0) or below `nearest`, or exactly it, times 2 ** `scale`. */
export interface Unrounded {
  readonly nearest: number;
  readonly error: number;
  readonly scale: number;
}

export interface Rounded {
  readonly value: number;
  /** Underflow here means only that the result is tiny. */
  readonly exceptions: number;
}

interface Format {
  readonly digits: number;
  readonly lowestExponent: number;
  readonly largest: number;
}

const SINGLE: Format = { digits: 24, lowestExponent: -126, largest: (2 - 2 ** -23) * 2 ** 127 };
const DOUBLE: Format = { digits: 53, lowestExponent: -1022, largest: Number.MAX_VALUE };

/** Numbers within this factor of 1 are far from overflow and underflow in either format. */
const MODERATE = 2 ** 120;

export const exactly = (value: number): Unrounded => ({ nearest: value, error: 0, scale: 0 });
const isOrdinary = (value: number): boolean => value !== 0 && Number.isFinite(value);

/** The power of two of a non-zero finite number's leading bit. */
function exponentOf(value: number): number {
  const magnitude = Math.abs(value);
  const guess = Math.floor(Math.log2(magnitude));
  if (2 ** guess > magnitude) return guess - 1;
  return 2 ** (guess + 1) <= magnitude ? guess + 1 : guess;
}

/** Multiplies by a power of two that may itself be out of range. */
const scaled = (value: number, exponent: number): number =>
  value * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));

export function sum(first: number, second: number, rounding: Rounding): Unrounded {
  const nearest = first + second;
  if (!Number.isFinite(first) || !Number.isFinite(second)) return exactly(nearest);
  if (!Number.isFinite(nearest)) return { ...sum(first / 2, second / 2, rounding), scale: 1 };
  // Numbers that cancel give -0 when rounding down, and +0 otherwise.
  if (nearest === 0) return exactly(rounding === Rounding.Minus ? -(-first - second) : nearest);
  const error = Math.abs(first) > Math.abs(second) ? second - (nearest - first) : first - (nearest - second);
  return { nearest, error, scale: 0 };
}

export function product(first: number, second: number): Unrounded {
  if (!isOrdinary(first) || !isOrdinary(second)) return exactly(first * second);
  const [left, leftScale] = moderate(first);
  const [right, rightScale] = moderate(second);
  return { nearest: left * right, error: productError(left, right), scale: leftScale + rightScale };
}

export function quotient(first: number, second: number): Unrounded {
  if (!isOrdinary(first) || !isOrdinary(second)) return exactly(first / second);
  const [dividend, dividendScale] = moderate(first);
  const [divisor, divisorScale] = moderate(second);
  const nearest = dividend / divisor;
  const remainder = dividend - nearest * divisor - productError(nearest, divisor);
  return { nearest, error: remainder * divisor, scale: dividendScale - divisorScale };
}

export function squareRoot(value: number): Unrounded {
  if (!isOrdinary(value) || value < 0) return exactly(Math.sqrt(value));
  const scale = exponentOf(value) >> 1;
  const square = scaled(value, -2 * scale);
  const nearest = Math.sqrt(square);
  return { nearest, error: square - nearest * nearest - productError(nearest, nearest), scale };
}

function normalise(value: number): [fraction: number, exponent: number] {
  const exponent = exponentOf(value);
  return [scaled(value, -exponent), exponent];
}

/** As `normalise`, but a number that is in no danger is left as it is. */
function moderate(value: number): [fraction: number, exponent: number] {
  return Math.abs(value) > 1 / MODERATE && Math.abs(value) < MODERATE ? [value, 0] : normalise(value);
}

/** Exactly what rounding takes from `first * second`, by Dekker's splitting of each into halves. */
function productError(first: number, second: number): number {
  const firstHigh = upperHalf(first);
  const secondHigh = upperHalf(second);
  const firstLow = first - firstHigh;
  const secondLow = second - secondHigh;
  return firstHigh * secondHigh - first * second + firstHigh * secondLow + firstLow * secondHigh + firstLow * secondLow;
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** Whether a directed rounding takes an inexact number of this sign away from zero. */
const roundsOutwards = (rounding: Rounding, negative: boolean): boolean =>
  rounding === (negative ? Rounding.Minus : Rounding.Plus);

/** Rounds a magnitude to a whole number. `excess` is the sign of what it lacks of the true magnitude. */
function roundUnits(units: number, excess: number, rounding: Rounding, negative: boolean): number {
  const floor = Math.floor(units);
  const fraction = units - floor;
  if (rounding === Rounding.Nearest) {
    const side = fraction - 0.5 || excess;
    return side > 0 || (side === 0 && floor % 2 === 1) ? floor + 1 : floor;
  }
  if (roundsOutwards(rounding, negative)) return fraction > 0 || excess > 0 ? floor + 1 : floor;
  return fraction === 0 && excess < 0 ? floor - 1 : floor;
}

export function roundToInteger(value: number, rounding: Rounding): number {
  if (!isOrdinary(value)) return value;
  return Math.sign(value) * roundUnits(Math.abs(value), 0, rounding, value < 0);
}

/** Extended precision is held as double. */
export function round({ nearest, error, scale }: Unrounded, precision: Precision, rounding: Rounding): Rounded {
  if (!isOrdinary(nearest)) return { value: nearest, exceptions: FloatException.None };
  const size = Math.abs(nearest);
  // JavaScript has done the usual case already. For a single it has unless two roundings could differ from one.
  if (rounding === Rounding.Nearest && scale === 0 && size > 1 / MODERATE && size < MODERATE) {
    if (precision !== Precision.Single) return { value: nearest, exceptions: error ? FloatException.Inexact : 0 };
    const value = Math.fround(nearest);
    if (error === 0) return { value, exceptions: value === nearest ? 0 : FloatException.Inexact };
  }
  const format = precision === Precision.Single ? SINGLE : DOUBLE;
  const sign = Math.sign(nearest);
  const excess = sign * Math.sign(error);
  const [fraction, leading] = normalise(sign * nearest);
  // Just below a power of two, the numbers lie twice as close together.
  const exponent = leading + scale - (fraction === 1 && excess < 0 ? 1 : 0);
  const unit = Math.max(exponent, format.lowestExponent) - format.digits + 1;
  // Any quarter of a unit or less rounds alike, so the shift need not go far enough to lose the number.
  const units = scaled(fraction, Math.max(leading + scale - unit, -3));
  const whole = roundUnits(units, excess, rounding, sign < 0);
  const magnitude = scaled(whole, unit);
  if (magnitude > format.largest) {
    const infinite = rounding === Rounding.Nearest || roundsOutwards(rounding, sign < 0);
    const value = sign * (infinite ? Number.POSITIVE_INFINITY : format.largest);
    return { value, exceptions: FloatException.Overflow | FloatException.Inexact };
  }
  const inexact = whole !== units || excess !== 0 ? FloatException.Inexact : 0;
  const tiny = exponent < format.lowestExponent ? FloatException.Underflow : 0;
  return { value: sign * magnitude, exceptions: inexact | tiny };
}
