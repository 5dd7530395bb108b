// The approximations are those of Cody and Waite's "Software Manual for the Elementary Functions", for 32 bits. Worked
// in Acorn's arithmetic they give Acorn's results to the last bit, even where that is not the nearest: COS 0 is below 1.
// Each function writes its steps into a WebAssembly routine, the first time that a program uses it.
import {
  and,
  apply,
  type Expression,
  f64,
  gtS,
  i32,
  i64,
  not,
  select,
  shrS,
  sub,
} from "../../../arm/compiler/wasm/expression.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { type RoutineFunction, routineFunction } from "../wasm/routines.ts";
import { exponentByteOf, mantissaOf, realOf, round } from "./arithmetic.ts";
import { atLeast, below, both, equal, fromBits, minus, negated, plus, size, times, ZERO } from "./doubles.ts";
import { Reals } from "./real-steps.ts";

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
const DOUBLE_BIAS = 1023;
const DOUBLE_FRACTION_BITS = 52n;

type Approximation = (reals: Reals, x: Expression) => Expression;

/** The coefficients run from the highest power down. */
function polynomial(...coefficients: number[]): Approximation {
  return (reals, x) =>
    coefficients.slice(1).reduce(
      (sum, coefficient) => {
        const product = reals.multiply(sum, x);
        return coefficient === 0 ? product : reals.add(product, round(coefficient));
      },
      f64(round(coefficients[0])),
    );
}

function ratio(top: Approximation, bottom: Approximation): Approximation {
  return (reals, x) => reals.divide(top(reals, x), bottom(reals, x));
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

const isNegative = (x: Expression): Expression => below(x, ZERO);
const integerOf = (whole: Expression): Expression => apply(Op.I32TruncF64S, whole);
const isOdd = (whole: Expression): Expression => and(integerOf(whole), 1);
const negatedIf = (condition: Expression, x: Expression): Expression => select(condition, negated(x), x);
const either = (condition: Expression, ifTrue: number, ifFalse: number): Expression =>
  select(condition, f64(ifTrue), f64(ifFalse));

function twoToThe(whole: Expression): Expression {
  const field = apply(Op.I64ExtendI32U, apply(Op.I32Add, integerOf(whole), i32(DOUBLE_BIAS)));
  return fromBits(apply(Op.I64Shl, field, i64(DOUBLE_FRACTION_BITS)));
}

function nearestWhole(reals: Reals, x: Expression): Expression {
  return reals.keep(apply(Op.F64Copysign, apply(Op.F64Trunc, reals.add(size(x), 0.5)), x));
}

function timesOnePlus(reals: Reals, x: Expression, correction: Expression): Expression {
  return reals.add(x, reals.multiply(x, correction));
}

/** An angle less a multiple of pi. */
function reduced(reals: Reals, angle: Expression, multiple: Expression): Expression {
  reals.body.failUnless(below(size(angle), LARGEST_ANGLE), "accuracyLost");
  const rest = reals.shorten(minus(minus(angle, times(multiple, PI_HEAD)), times(multiple, PI - PI_HEAD)));
  // In this one case Acorn borrows from the last bit for a tail that addition would ignore.
  return reals.choose(
    both(equal(multiple, 1.5), atLeast(rest, 1)),
    () => reals.shorten(minus(rest, PI_TAIL)),
    () => reals.subtract(rest, reals.multiply(multiple, PI_TAIL)),
  );
}

/** The sine of an angle plus so many half turns. */
function shiftedSine(reals: Reals, angle: Expression, halfTurns: number): Expression {
  const shifted = halfTurns === 0 ? angle : reals.add(angle, halfTurns * PI);
  const multiple = nearestWhole(reals, reals.multiply(shifted, ONE_OVER_PI));
  const x = reduced(reals, angle, minus(multiple, halfTurns));
  return negatedIf(isOdd(multiple), timesOnePlus(reals, x, SINE(reals, reals.square(x))));
}

function ofReals(count: number, build: (reals: Reals, ...operands: Expression[]) => Expression): RoutineFunction {
  return routineFunction({
    takes: Array.from({ length: count }, () => Type.F64),
    gives: Type.F64,
    build: (body, ...operands) => build(new Reals(body), ...operands),
  });
}

export const sine = ofReals(1, (reals, angle) => negatedIf(isNegative(angle), shiftedSine(reals, size(angle), 0)));
export const cosine = ofReals(1, (reals, angle) => shiftedSine(reals, size(angle), 0.5));

export const tangent = ofReals(1, (reals, angle) => {
  const quarterTurns = nearestWhole(reals, reals.multiply(angle, 2 * ONE_OVER_PI));
  const x = reduced(reals, angle, times(quarterTurns, 0.5));
  const squared = reals.square(x);
  const top = timesOnePlus(reals, x, TANGENT_TOP(reals, squared));
  const bottom = TANGENT_BOTTOM(reals, squared);
  const isTurned = isOdd(quarterTurns);
  return reals.divide(select(isTurned, bottom, top), select(isTurned, negated(top), bottom));
});

/** The arc sine of a value's size, less a right angle if the value is large. */
function arcSineOfSize(reals: Reals, value: Expression): { angle: Expression; isLarge: Expression } {
  reals.body.failIf(below(1, size(value)), "arcRange");
  const isLarge = below(0.5, size(value));
  const squared = reals.choose(
    isLarge,
    () => times(reals.subtract(1, size(value)), 0.5),
    () => reals.square(value),
  );
  const x = reals.choose(
    isLarge,
    () => times(-2, reals.squareRoot(squared)),
    () => size(value),
  );
  return { angle: timesOnePlus(reals, x, ARC_SINE(reals, squared)), isLarge };
}

export const arcSine = ofReals(1, (reals, value) => {
  const { angle, isLarge } = arcSineOfSize(reals, value);
  return negatedIf(isNegative(value), reals.add(either(isLarge, PI / 2, 0), angle));
});

export const arcCosine = ofReals(1, (reals, value) => {
  const { angle, isLarge } = arcSineOfSize(reals, value);
  return reals.choose(
    isNegative(value),
    () => reals.add(either(isLarge, PI, PI / 2), angle),
    () => reals.subtract(either(isLarge, 0, PI / 2), angle),
  );
});

export const arcTangent = ofReals(1, (reals, value) => {
  const isSteep = below(1, size(value));
  const slope = reals.choose(
    isSteep,
    () => reals.divide(1, size(value)),
    () => size(value),
  );
  const isTurned = atLeast(slope, TAN_15_DEGREES);
  const x = reals.choose(
    isTurned,
    () => reals.divide(reals.subtract(reals.multiply(ROOT_3, slope), 1), reals.add(ROOT_3, slope)),
    () => slope,
  );
  const angle = timesOnePlus(reals, x, ARC_TANGENT(reals, reals.square(x)));
  const whole = reals.choose(
    isSteep,
    () => reals.subtract(either(isTurned, round(Math.PI / 3), round(Math.PI / 2)), angle),
    () => reals.add(either(isTurned, round(Math.PI / 6), 0), angle),
  );
  return negatedIf(isNegative(value), whole);
});

export const degrees = ofReals(1, (reals, angle) => reals.multiply(angle, DEGREES_PER_RADIAN));
export const radians = ofReals(1, (reals, angle) => reals.multiply(angle, RADIANS_PER_DEGREE));

export const naturalLog = ofReals(1, (reals, value) => {
  const { body } = reals;
  body.failUnless(below(0, value), "logarithmRange");
  const fraction = body.use(realOf, body.use(mantissaOf, value), i32(ZERO_EXPONENT));
  const isLow = below(fraction, ROOT_HALF);
  const centre = reals.keep(either(isLow, 0.5, 1));
  const twos = apply(Op.F64ConvertI32S, sub(sub(body.use(exponentByteOf, value), ZERO_EXPONENT), isLow));
  const x = reals.divide(minus(fraction, centre), reals.round(times(plus(fraction, centre), 0.5)));
  const log = timesOnePlus(reals, x, LOGARITHM(reals, reals.square(x)));
  return reals.add(reals.add(reals.multiply(twos, LN2_TAIL), log), reals.multiply(twos, LN2_HEAD));
});

export const commonLog = ofReals(1, (reals, value) => reals.multiply(reals.body.use(naturalLog, value), LOG_OF_E));

export const exponential = ofReals(1, (reals, value) => {
  reals.body.failIf(atLeast(value, LARGEST_EXPONENT), "exponentRange");
  reals.body.returnIf(atLeast(-LARGEST_EXPONENT, value), () => ZERO);
  const twos = nearestWhole(reals, reals.multiply(value, ONE_OVER_LN2));
  const x = reals.subtract(reals.subtract(value, reals.multiply(twos, LN2_HEAD)), reals.multiply(twos, LN2_TAIL));
  const squared = reals.square(x);
  const odd = reals.multiply(EXP_ODD(reals, squared), x);
  const half = reals.add(0.5, reals.divide(odd, reals.subtract(EXP_EVEN(reals, squared), odd)));
  return reals.round(times(half, twoToThe(plus(twos, 1))));
});

/** By repeated squaring. `exponent` is an integer from 1 to `largest`. */
function wholePower(reals: Reals, base: Expression, exponent: Expression, largest: number): Expression {
  if (largest === 1) return base;
  const fromSquare = (): Expression => {
    const rest = wholePower(reals, reals.square(base), shrS(exponent, 1), largest >> 1);
    return reals.choose(
      and(exponent, 1),
      () => reals.multiply(rest, base),
      () => rest,
    );
  };
  return reals.choose(gtS(exponent, 1), fromSquare, () => base);
}

const powerByLogarithm = ofReals(2, (reals, base, exponent) =>
  reals.body.use(exponential, reals.multiply(reals.body.use(naturalLog, base), exponent)),
);

/** `isInteger` is 1 if the exponent's type is integer. Acorn's then multiplies out one more negative power. */
export const power = ofReals(3, (reals, base, exponent, isInteger) => {
  const { body } = reals;
  const isSmall = both(below(minus(-LARGE_POWER, isInteger), exponent), below(exponent, LARGE_POWER));
  body.returnIf(not(isSmall), () => body.use(powerByLogarithm, base, exponent));
  const whole = nearestWhole(reals, exponent);
  const factor = reals.choose(
    isNegative(whole),
    () => reals.divide(1, base),
    () => base,
  );
  const count = body.keep(Type.I32, integerOf(size(whole)));
  const product = reals.keep(select(count, wholePower(reals, factor, count, LARGE_POWER), f64(1)));
  body.returnIf(equal(whole, exponent), () => product);
  return reals.multiply(product, body.use(powerByLogarithm, base, reals.subtract(exponent, whole)));
});
