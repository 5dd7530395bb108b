// Acorn's reals have a 32-bit mantissa. Here they are doubles, rounded after every operation as Acorn's BASIC rounds.
// The routines are WebAssembly: it can take a double apart in a register, and V8 calls it without boxing numbers.
import { apply, type Expression, f64, i32, i64, not, select } from "../../../arm/compiler/wasm/expression.ts";
import type { WasmFunction } from "../../../arm/compiler/wasm/module.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import {
  type Body,
  compileRoutines,
  formula,
  type Routine,
  type RoutineFunction,
  type Shortcut,
} from "../wasm/routines.ts";
import { below, bitsOf, both, fromBits, isZero, minus, over, plus, rootOf, size, times, ZERO } from "./doubles.ts";

const TOO_BIG = 2 ** 127;
const TOO_SMALL = 2 ** -129;
/** The bits of a double's mantissa that a real lacks. */
const SPARE_BITS = 21n;
const SPARE_MASK = (1n << SPARE_BITS) - 1n;
const HALF = 1n << (SPARE_BITS - 1n);
const EXPONENT_SHIFT = 52n;
const EXPONENT_MASK = 0x7ffn << EXPONENT_SHIFT;
/** What a double's exponent field has more than a real's exponent byte. */
const BIAS_EXCESS = 1022n - 128n;
const SIGN = 0x80000000;
/** Multiplying by this and subtracting leaves the top 26 bits of a double (Veltkamp's splitting). */
const SPLITTER = 2 ** 27 + 1;

const withConstant =
  (op: Op) =>
  (value: Expression, constant: bigint): Expression =>
    apply(op, value, i64(constant));

const [masked, raised, equals] = [Op.I64And, Op.I64Add, Op.I64Eq].map(withConstant);
const [shiftedUp, shiftedDown] = [Op.I64Shl, Op.I64ShrU].map(withConstant);

const exponentField = (bits: Expression): Expression => shiftedDown(shiftedUp(bits, 1n), EXPONENT_SHIFT + 1n);
const exponentOf = (value: Expression): Expression => exponentField(bitsOf(value));
const cutShort = (bits: Expression): Expression => masked(bits, ~SPARE_MASK);

/** What to add before cutting short, so as to round to the nearest with a tie going to the odd mantissa. */
const halfFor = (bits: Expression): Expression =>
  apply(Op.I64Sub, i64(HALF), masked(shiftedDown(bits, SPARE_BITS), 1n));
const nearest = (bits: Expression): Expression => cutShort(apply(Op.I64Add, bits, halfFor(bits)));

/** Whether the exponent is well within a real's range. */
function isOrdinary(bits: Expression): Expression {
  return apply(Op.I64LtU, raised(exponentField(bits), -BIAS_EXCESS - 1n), i64(255n));
}

function inRange(body: Body, result: Expression): Expression {
  const bits = body.keep(Type.I64, result);
  const value = fromBits(bits);
  body.returnIf(isOrdinary(bits), () => value);
  body.failUnless(below(size(value), f64(TOO_BIG)), "tooBig");
  return select(below(f64(TOO_SMALL), size(value)), value, ZERO);
}

/** Whether the double might, by its own rounding, have landed just on a boundary of the real's rounding. */
function isOnBoundary(value: Expression): Expression {
  return equals(masked(bitsOf(value), HALF - 1n), 0n);
}

/** The bits of a double on such a boundary, moved a little towards the true result, from which it is `error` short. */
function nudged(body: Body, value: Expression, error: Expression): Expression {
  const outwards = body.keep(Type.F64, times(error, value));
  const step = apply(Op.I64ExtendI32S, apply(Op.I32Sub, below(ZERO, outwards), below(outwards, ZERO)));
  return body.keep(Type.I64, apply(Op.I64Add, bitsOf(value), select(isOnBoundary(value), step, i64(0n))));
}

/** Rounds a double. `error` is rarely needed, so it is worked out only then. */
function rounded(body: Body, result: Expression, error: (value: Expression) => Expression): Expression {
  const value = body.keep(Type.F64, result);
  body.returnIf(apply(Op.I32Eqz, isOnBoundary(value)), () => inRange(body, cutShort(raised(bitsOf(value), HALF))));
  return inRange(body, nearest(nudged(body, value, error(value))));
}

/** What the double `a * b` leaves out of the true product (Dekker's method). */
function productError(body: Body, a: Expression, b: Expression): Expression {
  const [[aHigh, aLow], [bHigh, bLow]] = [a, b].map((factor) => {
    const scaled = times(factor, f64(SPLITTER));
    const high = body.keep(Type.F64, minus(scaled, minus(scaled, factor)));
    return [high, minus(factor, high)];
  });
  const parts = [times(aHigh, bLow), times(aLow, bHigh), times(aLow, bLow)];
  return parts.reduce((sum, part) => plus(sum, part), minus(times(aHigh, bHigh), times(a, b)));
}

/** What is left of `whole` after taking away `a * b`, which is very close to it. */
function remainder(body: Body, whole: Expression, a: Expression, b: Expression): Expression {
  return minus(minus(whole, times(a, b)), productError(body, a, b));
}

/** Rounds the bits of `a + b`, except that Acorn cuts short a difference which needs no shift. */
function settledSum(body: Body, a: Expression, b: Expression, sum: Expression): Expression {
  const bits = body.keep(Type.I64, sum);
  const differ = apply(Op.I64LtS, apply(Op.I64Xor, bitsOf(a), bitsOf(b)), i64(0n));
  // A difference has the sign of the larger operand, so only that one can match it in sign and exponent.
  const [likeA, likeB] = [a, b].map((operand) =>
    apply(Op.I64LtU, apply(Op.I64Xor, bitsOf(operand), bitsOf(plus(a, b))), i64(1n << EXPONENT_SHIFT)),
  );
  const isCut = both(differ, apply(Op.I32Or, likeA, likeB));
  const half = apply(Op.I64And, halfFor(bits), raised(apply(Op.I64ExtendI32U, isCut), -1n));
  return body.keep(Type.I64, cutShort(apply(Op.I64Add, bits, half)));
}

/** Acorn ignores an operand that is more than 32 bits below the other. */
function sumOf(body: Body, a: Expression, b: Expression): Expression {
  body.returnIf(apply(Op.I64GtU, exponentOf(a), raised(exponentOf(b), 32n)), () => a);
  body.returnIf(apply(Op.I64GtU, exponentOf(b), raised(exponentOf(a), 32n)), () => b);
  const sum = body.keep(Type.F64, plus(a, b));
  const partOfB = body.keep(Type.F64, minus(sum, a));
  const error = plus(minus(a, minus(sum, partOfB)), minus(b, partOfB));
  return inRange(body, settledSum(body, a, b, nudged(body, sum, error)));
}

/** While the operands' exponents are close, the double is exact. */
const closeSum: Shortcut = (body, a, b) => {
  const bits = settledSum(body, a, b, bitsOf(plus(a, b)));
  const gap = raised(apply(Op.I64Sub, exponentOf(a), exponentOf(b)), SPARE_BITS - 1n);
  return { value: fromBits(bits), applies: [apply(Op.I64LtU, gap, i64(2n * SPARE_BITS - 1n)), isOrdinary(bits)] };
};

/** Only a double that lies just halfway needs more thought. */
function plainly(operation: (...operands: Expression[]) => Expression): Shortcut {
  return (body, ...operands) => {
    const bits = body.keep(Type.I64, raised(bitsOf(operation(...operands)), HALF));
    const isHalfway = equals(masked(bits, SPARE_MASK), 0n);
    return { value: fromBits(cutShort(bits)), applies: [not(isHalfway), isOrdinary(bits)] };
  };
}

function integerLimits(value: Expression): [Expression, Expression] {
  return [below(-SIGN - 1, value), below(value, SIGN)];
}

const unary = (build: Routine["build"], gives = Type.F64): Routine => ({ takes: [Type.F64], gives, build });
const binary = (build: Routine["build"]): Routine => ({ takes: [Type.F64, Type.F64], gives: Type.F64, build });

/** In memory, the top bit of the mantissa, which is always set, gives way to the sign. Zero is all zeros. */
const ENCODING = {
  realOf: formula([Type.I32, Type.I32], Type.F64, (mantissa, exponent) => {
    // Widening the mantissa copies its sign up to the double's.
    const spread = shiftedUp(apply(Op.I64ExtendI32S, mantissa), SPARE_BITS);
    const field = apply(Op.I64ExtendI32U, apply(Op.I32Add, exponent, i32(Number(BIAS_EXCESS))));
    const bits = apply(Op.I64Or, masked(spread, ~EXPONENT_MASK), shiftedUp(field, EXPONENT_SHIFT));
    return fromBits(select(apply(Op.I32Or, mantissa, exponent), bits, i64(0n)));
  }),
  mantissaOf: formula([Type.F64], Type.I32, (value) => {
    const fraction = apply(Op.I32WrapI64, masked(shiftedDown(bitsOf(value), SPARE_BITS), BigInt(SIGN - 1)));
    return apply(Op.I32Or, fraction, apply(Op.I32Shl, below(value, ZERO), i32(31)));
  }),
  exponentByteOf: formula([Type.F64], Type.I32, (value) =>
    select(isZero(value), i32(0), apply(Op.I32WrapI64, raised(exponentOf(value), -BIAS_EXCESS))),
  ),
};

const ROUTINES = {
  add: { ...binary(sumOf), shortcut: closeSum },
  multiply: {
    ...binary((body, a, b) => rounded(body, times(a, b), () => productError(body, a, b))),
    shortcut: plainly(times),
  },
  divide: {
    ...binary((body, a, b) => {
      body.failIf(isZero(b), "divisionByZero");
      return rounded(body, over(a, b), (quotient) => times(remainder(body, a, quotient, b), b));
    }),
    shortcut: plainly(over),
  },
  squareRoot: {
    ...unary((body, value) => {
      body.failIf(below(value, ZERO), "negativeRoot");
      return rounded(body, rootOf(value), (root) => remainder(body, value, root, root));
    }),
    shortcut: plainly(rootOf),
  },
  round: unary((body, value) => inRange(body, nearest(bitsOf(value)))),
  shorten: unary((body, value) => inRange(body, cutShort(bitsOf(value)))),
  truncate: {
    ...unary((body, value) => {
      body.failUnless(both(...integerLimits(value)), "tooBig");
      return apply(Op.I32TruncF64S, value);
    }, Type.I32),
    shortcut: (_, value) => ({ value: apply(Op.I32TruncF64S, value), applies: integerLimits(value) }),
  },
  ...ENCODING,
} satisfies Record<string, Routine>;

type Name = keyof typeof ROUTINES;

let byName: Record<string, WasmFunction> | undefined;

/** Nearly every program needs some of them, so they share one module. */
function compiled(): Record<Name, WasmFunction> {
  if (byName) return byName;
  const functions = compileRoutines(Object.values(ROUTINES));
  byName = Object.fromEntries(Object.keys(ROUTINES).map((name, index) => [name, functions[index]]));
  return byName;
}

/** Each has a `run` of its own, so that V8 sees one callee there and can call it directly. */
function linked(name: Name, run: WasmFunction): RoutineFunction {
  return Object.assign(run, { routine: { ...ROUTINES[name], exported: () => compiled()[name] } });
}

export const add = linked("add", (a, b) => compiled().add(a, b));
export const multiply = linked("multiply", (a, b) => compiled().multiply(a, b));
export const divide = linked("divide", (a, b) => compiled().divide(a, b));
export const squareRoot = linked("squareRoot", (value) => compiled().squareRoot(value));
export const round = linked("round", (value) => compiled().round(value));
/** Cuts a double to a real, without rounding. */
export const shorten = linked("shorten", (value) => compiled().shorten(value));
/** Drops the fraction, as any use of a real for an integer does. */
export const truncate = linked("truncate", (value) => compiled().truncate(value));
export const realOf = linked("realOf", (mantissa, exponent) => compiled().realOf(mantissa, exponent));
export const mantissaOf = linked("mantissaOf", (value) => compiled().mantissaOf(value));
export const exponentByteOf = linked("exponentByteOf", (value) => compiled().exponentByteOf(value));
