/**
 * Compiles the FPA's common cases: results that are rounded to nearest and are neither huge nor tiny. Anything that
 * would change the FPSR, trap or involve a NaN is left to the interpreter.
 */
import { beyond, loadFrom, type Place } from "../compiler/memory-guards.ts";
import type { Variable } from "../compiler/variables.ts";
import {
  add,
  and,
  apply,
  type Expression,
  eq,
  f64,
  geU,
  gtU,
  i32,
  i64,
  ne,
  not,
  or,
  select,
  shl,
  shrU,
} from "../compiler/wasm/expression.ts";
import { Op, Type } from "../compiler/wasm/opcodes.ts";
import { coprocessorOffset, hasWriteBit, isLoad, isPreIndexed, isUp, PC, rd, rn } from "../decoder.ts";
import {
  classifyFloat,
  comparesNegated,
  Dyadic,
  dyadicOperation,
  FLOAT_CONSTANTS,
  FloatKind,
  fd,
  floatRegisterCount,
  fm,
  fn,
  hasFloatConstant,
  Monadic,
  memoryFormat,
  monadicOperation,
  Precision,
  precision,
  Rounding,
  rounding,
} from "../fpa/decoder.ts";
import { DOUBLE_BIAS, EXTENDED_BIAS, WORDS_PER_SAVED_REGISTER } from "../fpa/formats.ts";
import { FloatException, TRAP_SHIFT } from "../fpa/status.ts";
import { Layout, StateWord } from "../layout.ts";
import type { State } from "./state.ts";
import { locateAligned } from "./transfers.ts";

/** An operation's result in double precision, with conditions that are enough to show that it is right. */
interface Computed {
  readonly result: Expression;
  readonly operands: readonly Expression[];
  /** Given that the result is zero, that it is truly so. */
  readonly trulyZero: Expression;
  /** Given that the result is in range, that it was not rounded. */
  readonly exact: Expression;
}

type Operation = (state: State, first: Expression, second: Expression) => Computed;

const TRUE = i32(1);
const ZERO = f64(0);
const SAVED_REGISTER_SIZE = 4 * WORDS_PER_SAVED_REGISTER;
/** The bits of a double's fraction that a single lacks. */
const BELOW_SINGLE = (1 << 29) - 1;

/** The biased exponents of a double that are far enough from a format's limits for rounding not to take it past them. */
const SAFE_SINGLE_EXPONENTS = { lowest: DOUBLE_BIAS - 125, count: 252 };
const SAFE_DOUBLE_EXPONENTS = { lowest: 2, count: 2 * DOUBLE_BIAS - 1 };

const equal = (first: Expression, second: Expression): Expression => apply(Op.F64Eq, first, second);
const bitsOf = (value: Expression): Expression => apply(Op.I64ReinterpretF64, value);
const lowWord = (value: Expression): Expression => apply(Op.I32WrapI64, bitsOf(value));
const highWord = (value: Expression): Expression => apply(Op.I32WrapI64, apply(Op.I64ShrU, bitsOf(value), i64(32n)));
const biasedExponent = (value: Expression): Expression => shrU(shl(highWord(value), 1), 21);
/** Whether a biased exponent is outside those of normal doubles. */
const isAbnormal = (exponent: Expression): Expression => gtU(add(exponent, -1), 2 * DOUBLE_BIAS - 1);
const swapWords = (bits: Expression): Expression => apply(Op.I64Rotl, bits, i64(32n));
/** Numbers of 26 significant bits or fewer multiply exactly. */
const areShort = (first: Expression, second: Expression): Expression =>
  not(shl(or(lowWord(first), lowWord(second)), 5));
const holdDouble = (state: State, value: Expression): Expression => state.block.share(value, Type.F64);

const sum: Operation = (state, first, second) => {
  const result = holdDouble(state, apply(Op.F64Add, first, second));
  const exact = and(equal(apply(Op.F64Sub, result, first), second), equal(apply(Op.F64Sub, result, second), first));
  return { result, operands: [first, second], trulyZero: TRUE, exact };
};

const product: Operation = (state, first, second) => ({
  result: holdDouble(state, apply(Op.F64Mul, first, second)),
  operands: [first, second],
  trulyZero: or(equal(first, ZERO), equal(second, ZERO)),
  exact: areShort(first, second),
});

/** A quotient or a square root, which is exact if multiplying it back is. */
function inverse(result: Expression, operands: readonly Expression[], divisor: Expression): Computed {
  const exact = and(areShort(result, divisor), equal(apply(Op.F64Mul, result, divisor), operands[0]));
  // A tiny dividend could be matched by a product that was rounded.
  const normal = or(equal(result, ZERO), apply(Op.F64Ge, apply(Op.F64Abs, operands[0]), f64(2 ** -1000)));
  return { result, operands, trulyZero: equal(operands[0], ZERO), exact: and(exact, normal) };
}

const quotient: Operation = (state, first, second) =>
  inverse(holdDouble(state, apply(Op.F64Div, first, second)), [first, second], second);
const difference: Operation = (state, first, second) => sum(state, first, apply(Op.F64Neg, second));
const reversed =
  (operation: Operation): Operation =>
  (state, first, second) =>
    operation(state, second, first);
const unrounded = (result: Expression): Computed => ({ result, operands: [], trulyZero: TRUE, exact: TRUE });

const DYADICS: Readonly<Partial<Record<Dyadic, Operation>>> = {
  [Dyadic.Adf]: sum,
  [Dyadic.Muf]: product,
  [Dyadic.Suf]: difference,
  [Dyadic.Rsf]: reversed(difference),
  [Dyadic.Dvf]: quotient,
  [Dyadic.Rdf]: reversed(quotient),
  [Dyadic.Fml]: product,
  [Dyadic.Fdv]: quotient,
  [Dyadic.Frd]: reversed(quotient),
};

const MONADICS: Readonly<Partial<Record<Monadic, Operation>>> = {
  [Monadic.Mvf]: (_state, _, operand) => unrounded(operand),
  [Monadic.Nrm]: (_state, _, operand) => unrounded(operand),
  [Monadic.Mnf]: (state, _, operand) => unrounded(holdDouble(state, apply(Op.F64Neg, operand))),
  [Monadic.Abs]: (state, _, operand) => unrounded(holdDouble(state, apply(Op.F64Abs, operand))),
  [Monadic.Sqt]: (state, _, operand) => {
    const root = holdDouble(state, apply(Op.F64Sqrt, operand));
    return inverse(root, [operand], root);
  },
};

/** By rounding mode. */
const TO_INTEGER: readonly Op[] = [Op.F64Nearest, Op.F64Ceil, Op.F64Floor, Op.F64Trunc];

function roundsToInteger(word: number): boolean {
  const operation = monadicOperation(word);
  return (operation === Monadic.Rnd || operation === Monadic.Urd) && precision(word) !== Precision.Single;
}

export function canCompileFloat(word: number): boolean {
  const nearest = rounding(word) === Rounding.Nearest;
  switch (classifyFloat(word)) {
    case FloatKind.Transfer:
      return memoryFormat(word) !== Precision.Packed && !(hasWriteBit(word) && rn(word) === PC);
    case FloatKind.TransferMultiple:
      return rn(word) !== PC;
    case FloatKind.Dyadic:
      return nearest && dyadicOperation(word) in DYADICS;
    case FloatKind.Monadic:
      return roundsToInteger(word) || (nearest && monadicOperation(word) in MONADICS);
    case FloatKind.Compare:
      return true;
    case FloatKind.Float:
      return rd(word) !== PC && (nearest || precision(word) !== Precision.Single);
    case FloatKind.Fix:
    case FloatKind.ReadStatus:
      return rd(word) !== PC;
    default:
      return false;
  }
}

const TRANSLATORS: Readonly<Partial<Record<FloatKind, (state: State, word: number, kind: FloatKind) => void>>> = {
  [FloatKind.Transfer]: transfer,
  [FloatKind.TransferMultiple]: transfer,
  [FloatKind.Dyadic]: operate,
  [FloatKind.Monadic]: operate,
  [FloatKind.Compare]: compare,
  [FloatKind.Float]: float,
  [FloatKind.Fix]: fix,
  [FloatKind.ReadStatus]: (state, word) => state.write(rd(word), state.register(StateWord.FloatStatus)),
};

/** For a word that `canCompileFloat` accepts. */
export function floatingPoint(state: State, word: number): void {
  const kind = classifyFloat(word);
  TRANSLATORS[kind]?.(state, word, kind);
}

const register = (state: State, index: number): Variable =>
  state.block.state(Layout.FloatRegisters + 8 * (index & 7), Type.F64);

const operand = (state: State, word: number): Expression =>
  hasFloatConstant(word) ? f64(FLOAT_CONSTANTS[fm(word)]) : register(state, fm(word));

function operate(state: State, word: number, kind: FloatKind): void {
  const dyadic = kind === FloatKind.Dyadic;
  const second = operand(state, word);
  const operation = dyadic ? DYADICS[dyadicOperation(word)] : MONADICS[monadicOperation(word)];
  let computed = operation?.(state, dyadic ? register(state, fn(word)) : second, second);
  if (!computed) {
    // It is RND or URD.
    const result = holdDouble(state, apply(TO_INTEGER[rounding(word)], second));
    computed = { ...unrounded(result), exact: equal(result, second) };
  }
  state.block.assign(register(state, fd(word)), checked(state, computed, precision(word) === Precision.Single));
}

/** Rounds a result to its precision, leaving for the interpreter unless that is all there is to do. */
function checked(state: State, { result, operands, trulyZero, exact }: Computed, single: boolean): Expression {
  const { block } = state;
  const { lowest, count } = single ? SAFE_SINGLE_EXPONENTS : SAFE_DOUBLE_EXPONENTS;
  const exponent = add(biasedExponent(result), -lowest);
  const unchanged = single ? and(not(and(lowWord(result), BELOW_SINGLE)), exact) : exact;
  // One test serves the usual case, by making every exponent look out of range while inexact results matter.
  const limit = unchanged === TRUE ? i32(count) : select(inexactMatters(state), i32(0), i32(count));
  block.seldom(geU(exponent, limit), () => {
    const awkward = and(geU(exponent, count), not(and(equal(result, ZERO), trulyZero)));
    block.bailIf(unchanged === TRUE ? awkward : or(awkward, and(inexactMatters(state), not(unchanged))));
  });
  if (!single) return result;
  if (operands.length > 0) {
    // Rounding twice can go wrong only from exactly half way, and even then not if the operands were singles.
    const wide = and(operands.map(lowWord).reduce(or), BELOW_SINGLE);
    block.seldom(wide, () => block.bailIf(eq(and(lowWord(result), BELOW_SINGLE), (BELOW_SINGLE + 1) / 2)));
  }
  return apply(Op.F64PromoteF32, apply(Op.F32DemoteF64, result));
}

/** An inexact result changes nothing once its flag is set, if it does not trap. That is soon so in most programs. */
function inexactMatters(state: State): Expression {
  const bits = FloatException.Inexact | (FloatException.Inexact << TRAP_SHIFT);
  return ne(and(state.register(StateWord.FloatStatus), bits), FloatException.Inexact);
}

function compare(state: State, word: number): void {
  const first = register(state, fn(word));
  const second = comparesNegated(word) ? apply(Op.F64Neg, operand(state, word)) : operand(state, word);
  const less = state.block.hold(apply(Op.F64Lt, first, second));
  const notLess = state.block.hold(apply(Op.F64Ge, first, second));
  state.block.bailIf(not(or(less, notLess)));
  state.flags.set(shl(less, 31), apply(Op.F64Ne, first, second), notLess, i32(0));
}

function float(state: State, word: number): void {
  const value = holdDouble(state, apply(Op.F64ConvertI32S, state.register(rd(word))));
  const single = precision(word) === Precision.Single;
  state.block.assign(register(state, fn(word)), single ? checked(state, unrounded(value), true) : value);
}

function fix(state: State, word: number): void {
  const value = operand(state, word);
  const whole = holdDouble(state, apply(TO_INTEGER[rounding(word)], value));
  state.block.bailIf(not(apply(Op.F64Lt, apply(Op.F64Abs, whole), f64(2 ** 31))));
  state.block.bailIf(and(inexactMatters(state), not(equal(whole, value))));
  state.write(rd(word), apply(Op.I32TruncF64S, whole));
}

function transfer(state: State, word: number, kind: FloatKind): void {
  const base = state.read(rn(word));
  const indexed = add(base, isUp(word) ? coprocessorOffset(word) : -coprocessorOffset(word));
  const multiple = kind === FloatKind.TransferMultiple;
  const size = multiple ? SAVED_REGISTER_SIZE * floatRegisterCount(word) : 4 * (memoryFormat(word) + 1);
  const place = locateAligned(state, isPreIndexed(word) ? indexed : base, size, !isLoad(word));
  if (multiple) {
    for (let index = 0; index < floatRegisterCount(word); index++) {
      const saved = beyond(place, SAVED_REGISTER_SIZE * index);
      if (!isLoad(word)) state.block.store(Op.I32Store, saved, i32(0));
      (isLoad(word) ? load : store)(state, register(state, fd(word) + index), beyond(saved, 4), Precision.Double);
    }
  } else {
    (isLoad(word) ? load : store)(state, register(state, fd(word)), place, memoryFormat(word));
  }
  if (hasWriteBit(word)) state.write(rn(word), indexed);
}

/** The FPA keeps the more significant word of a number first. */
function load(state: State, target: Variable, place: Place, format: Precision): void {
  if (format === Precision.Single) {
    const value = holdDouble(state, apply(Op.F64PromoteF32, loadFrom(Op.F32Load, place)));
    state.block.bailIf(apply(Op.F64Ne, value, value));
    state.block.assign(target, value);
  } else {
    const bits = format === Precision.Double ? swapWords(loadFrom(Op.I64Load, place)) : loadExtended(state, place);
    state.block.assign(target, apply(Op.F64ReinterpretI64, bits));
  }
}

/** The bits of a double, if that holds the number exactly. The first word has the sign and exponent. */
function loadExtended({ block }: State, place: Place): Expression {
  const first = block.hold(loadFrom(Op.I32Load, place));
  const mantissa = block.hold(swapWords(loadFrom(Op.I64Load, beyond(place, 4))), Type.I64);
  const isZero = block.hold(and(apply(Op.I64Eqz, mantissa), not(shl(first, 1))));
  const exponent = block.hold(add(and(first, 0x7fff), DOUBLE_BIAS - EXTENDED_BIAS));
  const lacksLeadingOne = apply(Op.I64GeS, mantissa, i64(0n));
  const needsRounding = ne(shl(apply(Op.I32WrapI64, mantissa), 21), 0);
  block.bailIf(and(not(isZero), or(or(isAbnormal(exponent), lacksLeadingOne), needsRounding)));
  const top = or(shl(shrU(first, 31), 11), select(isZero, i32(0), exponent));
  const fraction = apply(Op.I64ShrU, apply(Op.I64Shl, mantissa, i64(1n)), i64(12n));
  return apply(Op.I64Or, apply(Op.I64Shl, apply(Op.I64ExtendI32U, top), i64(52n)), fraction);
}

function store(state: State, source: Variable, place: Place, format: Precision): void {
  if (format === Precision.Single) {
    checked(state, unrounded(source), true);
    state.block.store(Op.F32Store, place, apply(Op.F32DemoteF64, source));
  } else if (format === Precision.Double) {
    state.block.store(Op.I64Store, place, swapWords(bitsOf(source)));
  } else {
    storeExtended(state, source, place);
  }
}

function storeExtended({ block }: State, source: Variable, place: Place): void {
  const isZero = block.hold(equal(source, ZERO));
  const exponent = block.hold(biasedExponent(source));
  block.bailIf(and(not(isZero), isAbnormal(exponent)));
  const sign = and(highWord(source), 1 << 31);
  block.store(Op.I32Store, place, or(sign, select(isZero, i32(0), add(exponent, EXTENDED_BIAS - DOUBLE_BIAS))));
  const mantissa = apply(Op.I64Or, apply(Op.I64Shl, bitsOf(source), i64(11n)), i64(1n << 63n));
  block.store(Op.I64Store, beyond(place, 4), select(isZero, i64(0n), swapWords(mantissa)));
}
