// The approximations are those of Cody and Waite's "Software Manual for the Elementary Functions", for 32 bits. Worked
// in Acorn's arithmetic they give Acorn's results to the last bit, even where that is not the nearest: COS 0 is below 1.
import { fail } from "../errors.ts";
import { add, divide, exponentByteOf, mantissaOf, multiply, realOf, round, shorten, squareRoot } from "./arithmetic.ts";

/** Reals, each as a mantissa and a power of two. Not all of Acorn's are the nearest. */
export const PI = 0xc90fdaa2 * 2 ** -30;
const DEGREES_PER_RADIAN = 0xe52ee0d3 * 2 ** -26;
const RADIANS_PER_DEGREE = 0x8efa3512 * 2 ** -37;
const ONE_OVER_PI = 0xa2f9836e * 2 ** -33;
const ONE_OVER_LN2 = 0xb8aa3b29 * 2 ** -31;
const LOG_OF_E = 0xde5bd8a9 * 2 ** -33;
/** What PI lacks. */
const PI_TAIL = 34207 * 2 ** -48;
/** A short part of PI, whose multiples are exact in a double. */
const PI_HEAD = 3217 / 1024;
const LN2_HEAD = 355 / 512;
const LN2_TAIL = -0xde8082e3 * 2 ** -44;
const ROOT_3 = 0xddb3d743 * 2 ** -31;

/** Acorn compares only the top byte of a mantissa with these. */
const TAN_15_DEGREES = 0x89 / 512;
const ROOT_HALF = 0xb5 / 256;

const LARGEST_ANGLE = 2 ** 23;
const LARGEST_EXPONENT = 89.5;
/** A power below this is worked out by multiplying. */
const LARGE_POWER = 64;
const ZERO_EXPONENT = 128;

type Approximation = (x: number) => number;

/** The coefficients run from the highest power down. */
function polynomial(...coefficients: number[]): Approximation {
  let reals: number[] | undefined;
  return (x) => {
    reals ??= coefficients.map((coefficient) => round(coefficient));
    let sum = reals[0];
    for (let index = 1; index < reals.length; index++) sum = add(multiply(sum, x), reals[index]);
    return sum;
  };
}

function ratio(top: Approximation, bottom: Approximation): Approximation {
  return (x) => divide(top(x), bottom(x));
}

const SINE = polynomial(
  -0.2386834640601e-7,
  0.2752397106775e-5,
  -0.1984083282313e-3,
  0.8333330720556e-2,
  -0.1666666660883,
  0,
);
const TANGENT_TOP = polynomial(0.1075154738488e-2, -0.1113614403566, 0);
const TANGENT_BOTTOM = polynomial(0.15973392133e-1, -0.4446947720281, 1);
const ARC_SINE = ratio(
  polynomial(-0.59450144193246, 2.9058762374859, -2.7516555290596, 0),
  polynomial(1, -10.333867072113, 24.864728969164, -16.509933202424),
);
const ARC_TANGENT = ratio(polynomial(-0.720026848898, -1.44008344874, 0), polynomial(1, 4.75222584599, 4.32025038919));
const LOGARITHM = ratio(polynomial(0.1360095468621e-1, -0.4649062303464, 0), polynomial(1, -5.578873750242));
const EXP_ODD = polynomial(0.00595042549776, 0.24999999999992);
const EXP_EVEN = polynomial(0.00029729363682, 0.05356751764522, 0.5);

const square = (x: number): number => multiply(x, x);
const timesOnePlus = (x: number, correction: number): number => add(x, multiply(x, correction));

function nearestWhole(x: number): number {
  return Math.sign(x) * Math.trunc(add(Math.abs(x), 0.5));
}

/** An angle less a multiple of pi. */
function reduced(angle: number, multiple: number): number {
  if (Math.abs(angle) >= LARGEST_ANGLE) fail("accuracyLost");
  const rest = shorten(angle - multiple * PI_HEAD - multiple * (PI - PI_HEAD));
  // In this one case Acorn borrows from the last bit for a tail that addition would ignore.
  if (multiple === 1.5 && rest >= 1) return shorten(rest - PI_TAIL);
  return add(rest, -multiply(multiple, PI_TAIL));
}

/** The sine of an angle plus so many half turns. */
function shiftedSine(angle: number, halfTurns: number): number {
  const multiple = nearestWhole(multiply(add(angle, halfTurns * PI), ONE_OVER_PI));
  const x = reduced(angle, multiple - halfTurns);
  return timesOnePlus(x, SINE(square(x))) * (multiple & 1 ? -1 : 1);
}

export const sine = (angle: number): number => Math.sign(angle) * shiftedSine(Math.abs(angle), 0);
export const cosine = (angle: number): number => shiftedSine(Math.abs(angle), 0.5);

export function tangent(angle: number): number {
  const quarterTurns = nearestWhole(multiply(angle, 2 * ONE_OVER_PI));
  const x = reduced(angle, quarterTurns / 2);
  const squared = square(x);
  const top = timesOnePlus(x, TANGENT_TOP(squared));
  const bottom = TANGENT_BOTTOM(squared);
  return quarterTurns & 1 ? divide(bottom, -top) : divide(top, bottom);
}

/** The arc sine of a value's size, less so many right angles. */
function arcSineOfSize(value: number): { angle: number; rightAngles: number } {
  const size = Math.abs(value);
  if (size > 1) fail("arcRange");
  const isLarge = size > 0.5;
  const squared = isLarge ? add(1, -size) / 2 : square(size);
  const x = isLarge ? -2 * squareRoot(squared) : size;
  return {
    angle: timesOnePlus(x, ARC_SINE(squared)),
    rightAngles: Number(isLarge),
  };
}

export function arcSine(value: number): number {
  const { angle, rightAngles } = arcSineOfSize(value);
  return Math.sign(value) * add((rightAngles * PI) / 2, angle);
}

export function arcCosine(value: number): number {
  const { angle, rightAngles } = arcSineOfSize(value);
  return value < 0 ? add(((1 + rightAngles) * PI) / 2, angle) : add(((1 - rightAngles) * PI) / 2, -angle);
}

export function arcTangent(value: number): number {
  const isSteep = Math.abs(value) > 1;
  const slope = isSteep ? divide(1, Math.abs(value)) : Math.abs(value);
  const turned = slope >= TAN_15_DEGREES;
  const x = turned ? divide(add(multiply(ROOT_3, slope), -1), add(ROOT_3, slope)) : slope;
  const angle = timesOnePlus(x, ARC_TANGENT(square(x)));
  const offset = turned ? Math.PI / 6 : 0;
  return Math.sign(value) * (isSteep ? add(round(Math.PI / 2 - offset), -angle) : add(round(offset), angle));
}

export const degrees = (angle: number): number => multiply(angle, DEGREES_PER_RADIAN);
export const radians = (angle: number): number => multiply(angle, RADIANS_PER_DEGREE);

export function naturalLog(value: number): number {
  if (value <= 0) fail("logarithmRange");
  const exponent = exponentByteOf(value) - ZERO_EXPONENT;
  const fraction = realOf(mantissaOf(value), ZERO_EXPONENT);
  const centre = fraction >= ROOT_HALF ? 1 : 0.5;
  const twos = centre === 1 ? exponent : exponent - 1;
  const x = divide(fraction - centre, round((fraction + centre) / 2));
  const log = timesOnePlus(x, LOGARITHM(square(x)));
  return add(add(multiply(twos, LN2_TAIL), log), multiply(twos, LN2_HEAD));
}

export const commonLog = (value: number): number => multiply(naturalLog(value), LOG_OF_E);

export function exponential(value: number): number {
  if (Math.abs(value) >= LARGEST_EXPONENT) return value < 0 ? 0 : fail("exponentRange");
  const twos = nearestWhole(multiply(value, ONE_OVER_LN2));
  const x = add(add(value, -multiply(twos, LN2_HEAD)), -multiply(twos, LN2_TAIL));
  const squared = square(x);
  const odd = multiply(EXP_ODD(squared), x);
  return round(add(0.5, divide(odd, add(EXP_EVEN(squared), -odd))) * 2 ** (twos + 1));
}

function wholePower(base: number, exponent: number): number {
  if (exponent <= 1) return exponent === 0 ? 1 : base;
  const rest = wholePower(square(base), exponent >> 1);
  return exponent & 1 ? multiply(rest, base) : rest;
}

export function power(base: number, exponent: number): number {
  if (exponent < -LARGE_POWER || exponent >= LARGE_POWER) return exponential(multiply(naturalLog(base), exponent));
  const whole = nearestWhole(exponent);
  const product = wholePower(whole < 0 ? divide(1, base) : base, Math.abs(whole));
  if (whole === exponent) return product;
  return multiply(product, exponential(multiply(naturalLog(base), add(exponent, -whole))));
}
