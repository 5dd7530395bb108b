/** Compiles floating point. A vector is taken an element at a time, since each result has to be checked. */
import { and, apply, type Expression, select } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import type { Instruction } from "../encoding/form.ts";
import { Kind, type Operand } from "../encoding/operand.ts";
import { laneShape, withSigns } from "../lane-shapes.ts";
import { Floats } from "./floats.ts";
import { integersOf } from "./integers.ts";
import { Lanes, lowBits, zeroVector } from "./simd.ts";
import type { State, Translator } from "./state.ts";
import { writeVector } from "./vector-registers.ts";

interface Conversion {
  readonly sourceBits: number;
  readonly bits: number;
  readonly signed: boolean;
  readonly fractionBits: number;
  readonly to: Floats;
}

/** `floats` has the precision of the first source, and `d` is the third or else the result's old value. */
type Compute = (floats: Floats, n: Expression, m: Expression, d: Expression, conversion: Conversion) => Expression;

const negative = (floats: Floats, value: Expression): Expression => floats.hold(Op.F64Neg, value);
const product = (floats: Floats, n: Expression, m: Expression): Expression =>
  floats.normal(floats.hold(Op.F64Mul, n, m), [n, m]);

/** By the letter that a mnemonic has for it. */
const ROUNDINGS: Readonly<Record<string, (floats: Floats, value: Expression) => Expression>> = {
  n: (floats, value) => floats.hold(Op.F64Nearest, value),
  p: (floats, value) => floats.hold(Op.F64Ceil, value),
  m: (floats, value) => floats.hold(Op.F64Floor, value),
  z: (floats, value) => floats.hold(Op.F64Trunc, value),
  a(floats, value) {
    // The number just below a half takes a tie away from zero, and takes nothing less that far.
    const nearlyHalf = 0.5 - (floats.bits === 64 ? 2 ** -54 : 2 ** -25);
    return floats.hold(Op.F64Trunc, floats.apply(Op.F64Add, value, floats.apply(Op.F64Copysign, nearlyHalf, value)));
  },
};

/** WebAssembly's conversions to a type come in fours: from 32 bits and then from 64, each signed and then unsigned. */
const conversion = (first: Op, sourceBits: number, signed: boolean): Op =>
  first + (sourceBits === 64 ? 2 : 0) + (signed ? 0 : 1);

function toInteger(letter: string): Compute {
  return (floats, n, _, __, { bits, signed, fractionBits }) => {
    const whole = ROUNDINGS[letter](floats, fractionBits ? floats.hold(Op.F64Mul, n, 2 ** fractionBits) : n);
    const limit = 2 ** (signed ? bits - 1 : bits);
    floats.require(and(floats.apply(Op.F64Ge, whole, signed ? -limit : 0), floats.apply(Op.F64Lt, whole, limit)));
    return apply(conversion(bits === 64 ? Op.I64TruncF32S : Op.I32TruncF32S, floats.bits, signed), whole);
  };
}

const fromInteger: Compute = (_, n, __, ___, { sourceBits, signed, fractionBits, to }) => {
  const op = conversion(to.bits === 64 ? Op.F64ConvertI32S : Op.F32ConvertI32S, sourceBits, signed);
  return fractionBits ? to.apply(Op.F64Mul, apply(op, n), 2 ** -fractionBits) : apply(op, n);
};

function comparison(op: Op, absolute = false): Compute {
  return (floats, n, m) => {
    const [left, right] = [n, m].map((value) =>
      absolute ? floats.apply(Op.F64Abs, floats.number(value)) : floats.number(value),
    );
    const integers = integersOf(floats.bits);
    return integers.apply(Op.I32Sub, 0, integers.widen(floats.apply(op, left, right)));
  };
}

const OPERATIONS = withSigns<Compute>(false, {
  fadd: (floats, n, m) => floats.finite(floats.hold(Op.F64Add, n, m), [n, m]),
  fsub: (floats, n, m) => floats.finite(floats.hold(Op.F64Sub, n, m), [n, m]),
  fabd: (floats, n, m) => floats.apply(Op.F64Abs, floats.finite(floats.hold(Op.F64Sub, n, m), [n, m])),
  "fmul fmulx": product,
  fnmul: (floats, n, m) => negative(floats, product(floats, n, m)),
  fdiv: (floats, n, m) => floats.normal(floats.hold(Op.F64Div, n, m), [n]),
  fsqrt: (floats, n) => floats.number(floats.hold(Op.F64Sqrt, n)),
  "fmax fmaxnm": (floats, n, m) => floats.number(floats.hold(Op.F64Max, n, m)),
  "fmin fminnm": (floats, n, m) => floats.number(floats.hold(Op.F64Min, n, m)),
  "fmadd fmla": (floats, n, m, d) => floats.fused(d, n, m),
  "fmsub fmls": (floats, n, m, d) => floats.fused(d, negative(floats, n), m),
  fnmadd: (floats, n, m, d) => floats.fused(negative(floats, d), negative(floats, n), m),
  fnmsub: (floats, n, m, d) => floats.fused(negative(floats, d), n, m),
  fcmeq: comparison(Op.F64Eq),
  fcmge: comparison(Op.F64Ge),
  fcmgt: comparison(Op.F64Gt),
  fcmle: comparison(Op.F64Le),
  fcmlt: comparison(Op.F64Lt),
  facge: comparison(Op.F64Ge, true),
  facgt: comparison(Op.F64Gt, true),
  "fcvt fcvtn fcvtl": (floats, n, _, __, { to }) =>
    to.bits === 64 ? floats.toDouble(floats.number(n)) : to.fromDouble(n),
  "?cvtf": fromInteger,
  "frinti frintx": (floats, n) => ROUNDINGS.n(floats, floats.number(n)),
  ...Object.fromEntries(
    Object.keys(ROUNDINGS).flatMap((letter): [string, Compute][] => [
      [`frint${letter}`, (floats, n) => ROUNDINGS[letter](floats, floats.number(n))],
      [`fcvt${letter}?`, toInteger(letter)],
    ]),
  ),
});

const GIVES_INTEGER = /^(fcm|fac|fcvt.[su])/;

function readElement(state: State, operand: Operand, lane: number, floats: Floats, isFloat = true): Expression {
  if (operand.kind === Kind.General) return state.read(operand.number, operand.bits);
  if (operand.kind === Kind.Float || operand.kind === Kind.Immediate) return floats.of(operand.number);
  const element = new Lanes(operand.bits).extract(state.vector(operand.number), lane, isFloat);
  return isFloat ? state.block.hold(element, operand.bits === 64 ? Type.F64 : Type.F32) : element;
}

/** Works out one element. */
type ElementWorker = (state: State, n: Expression, m: Expression, d: Expression) => Expression;

/** Gives nothing if the instruction is not compiled. */
function elementwise({ form: { operation }, operands }: Instruction): ElementWorker | undefined {
  const found = OPERATIONS[operation];
  const [{ bits }, { bits: sourceBits }] = operands;
  if (!found || bits < 32 || sourceBits < 32) return undefined;
  const fractionBits = Number(operands[2]?.value ?? 0);
  return (state, n, m, d) => {
    const particulars = { sourceBits, bits, signed: found.signed, fractionBits, to: new Floats(state.block, bits) };
    return found.compute(new Floats(state.block, sourceBits), n, m, d, particulars);
  };
}

function writeElements(state: State, result: Operand, first: number, values: Expression[], isFloat: boolean): void {
  const lanes = new Lanes(result.bits);
  const vector = values.reduce((sofar, value, lane) => lanes.replace(sofar, lane, value, isFloat), zeroVector());
  if (result.kind === Kind.General) state.write(result.number, result.bits, values[0]);
  else if (first === 0) state.block.assign(state.vector(result.number), vector);
  else writeVector(state, result, first, values.length, vector);
}

export const floatLaneTranslator: Translator = (instruction) => {
  const compute = elementwise(instruction);
  if (!compute) return undefined;
  const { operation } = instruction.form;
  const { result, sources, count, firstOf } = laneShape(instruction);
  const takesFloats = !operation.endsWith("cvtf");
  const operands = /^fml[as]$/.test(operation) ? [...sources, result] : sources;
  return (state) => {
    state.requireHostFloat();
    const floats = new Floats(state.block, sources[0].bits);
    const values = Array.from({ length: count }, (_, lane) => {
      const laneOf = (operand: Operand): number => firstOf(operand) + (operand.lanes > 1 ? lane : 0);
      const [n, m, d] = operands.map((operand) => readElement(state, operand, laneOf(operand), floats, takesFloats));
      return compute(state, n, m, d);
    });
    writeElements(state, result, firstOf(result), values, !GIVES_INTEGER.test(operation));
  };
};

/** For pairs, and for across a vector, which is pairs until one is left. */
export const floatPairTranslator: Translator = (instruction) => {
  const compute = elementwise(instruction);
  if (!compute) return undefined;
  const [result, ...sources] = instruction.operands;
  return (state) => {
    state.requireHostFloat();
    const floats = new Floats(state.block, result.bits);
    let values = sources.flatMap((source) =>
      Array.from({ length: source.lanes }, (_, lane) => readElement(state, source, lane, floats)),
    );
    while (values.length > result.lanes) {
      values = values.flatMap((n, lane, all) => (lane & 1 ? [] : compute(state, n, all[lane + 1], n)));
    }
    writeElements(state, result, 0, values, true);
  };
};

export const floatFlagsTranslator: Translator =
  ({ form, operands }) =>
  (state) => {
    const { block, flags } = state;
    const [{ bits }] = operands;
    const holds = operands.length > 2 ? block.hold(flags.test(operands[3].number)) : undefined;
    if (holds && form.operation === "fcsel") {
      const [d, n, m] = operands.slice(0, 3).map(({ number }) => state.vector(number));
      block.assign(d, lowBits(select(holds, n, m), bits));
      return;
    }
    state.requireHostFloat();
    const floats = new Floats(block, bits);
    const [n, m] = operands
      .slice(0, 2)
      .map((operand) => floats.toDouble(floats.number(readElement(state, operand, 0, floats))));
    flags.compareDoubles(n, m);
    if (holds) flags.otherwise(holds, Number(operands[2].value));
  };
