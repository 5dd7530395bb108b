/** The integer SIMD operations that WebAssembly has, or that a few of its operations make. */
import { and, apply, type Expression, i32, ltU, select, sub } from "../../compiler/wasm/expression.ts";
import { Op } from "../../compiler/wasm/opcodes.ts";
import { ones } from "../encoding/operand.ts";
import { withSigns } from "../lane-shapes.ts";
import { integersOf } from "./integers.ts";
import type { LaneWork } from "./lane-work.ts";
import { Lanes, Simd, simd, zeroVector } from "./simd.ts";
import { extendWord } from "./state.ts";

/** Works out every element at once, from the sources `n` and `m` and the old result `d`. */
export type Compute = (work: LaneWork, n: Expression, m: Expression, d: Expression) => Expression;

const not = (value: Expression): Expression => simd(Simd.Not, value);

/** By a register, an element at a time, since WebAssembly shifts all by the same amount. */
function shiftEach({ lanes, signed, count, state }: LaneWork, n: Expression, m: Expression): Expression {
  const integers = integersOf(lanes.bits);
  let result = zeroVector();
  for (let lane = 0; lane < count; lane++) {
    const element = lanes.extract(n, lane);
    const value = state.block.hold(lanes.bits < 32 ? extendWord(element, lanes.bits, signed) : element, integers.type);
    const left = state.block.hold(apply(Op.I32Extend8S, new Lanes(8).extract(m, (lane * lanes.bits) / 8)));
    const by = (op: Op, amount: Expression, otherwise: Expression): Expression =>
      select(ltU(amount, integers.bits), integers.apply(op, value, integers.widen(amount)), otherwise);
    const filled = signed ? integers.shift(Op.I32ShrS, value, integers.bits - 1) : integers.of(0);
    const rightwards = by(signed ? Op.I32ShrS : Op.I32ShrU, sub(i32(0), left), filled);
    result = lanes.replace(result, lane, select(and(left, 0x80), rightwards, by(Op.I32Shl, left, integers.of(0))));
  }
  return result;
}

export const INTEGER_LANE_OPERATIONS = {
  ...withSigns<Compute>(false, {
    "move xtn": (_, n) => n,
    "add ?addl ?addw": (work, n, m) => work.add(n, m),
    "sub ?subl ?subw": (work, n, m) => work.subtract(n, m),
    "?adal": (work, n, m, d) => work.add(d, work.add(n, m)),
    "?hadd": (work, n, m) => work.add(simd(Simd.And, n, m), work.right(simd(Simd.Xor, n, m), 1)),
    "?rhadd": (work, n, m) => work.subtract(simd(Simd.Or, n, m), work.right(simd(Simd.Xor, n, m), 1)),
    addhn: (work, n, m) => work.right(work.add(n, m), work.resultBits),
    subhn: (work, n, m) => work.right(work.subtract(n, m), work.resultBits),
    "?abd ?abdl": (work, n, m) => work.distance(n, m),
    "?aba ?abal": (work, n, m, d) => work.add(d, work.distance(n, m)),
    "?max": ({ lanes, signed }, n, m) => lanes.maximum(n, m, signed),
    "?min": ({ lanes, signed }, n, m) => lanes.minimum(n, m, signed),
    "mul ?mull": ({ lanes }, n, m) => lanes.multiply(n, m),
    "mla ?mlal": (work, n, m, d) => work.add(d, work.lanes.multiply(n, m)),
    "mls ?mlsl": (work, n, m, d) => work.subtract(d, work.lanes.multiply(n, m)),
    abs: ({ lanes }, n) => lanes.apply(Simd.Abs, n),
    neg: ({ lanes }, n) => lanes.apply(Simd.Neg, n),
    fabs: ({ lanes }, n) => simd(Simd.And, n, lanes.constant(ones(lanes.bits - 1))),
    fneg: ({ lanes }, n) => simd(Simd.Xor, n, lanes.constant(~ones(lanes.bits - 1))),
    cnt: (_, n) => simd(Simd.CountOnes, n),

    cmeq: ({ lanes }, n, m) => lanes.equal(n, m),
    cmtst: ({ lanes }, n, m) => not(lanes.equal(simd(Simd.And, n, m), zeroVector())),
    cmgt: ({ lanes }, n, m) => lanes.greater(n, m, true),
    cmlt: ({ lanes }, n, m) => lanes.greater(m, n, true),
    cmge: ({ lanes }, n, m) => not(lanes.greater(m, n, true)),
    cmle: ({ lanes }, n, m) => not(lanes.greater(n, m, true)),
    cmhi: ({ lanes }, n, m) => lanes.greater(n, m, false),
    cmhs: ({ lanes }, n, m) => not(lanes.greater(m, n, false)),

    and: (_, n, m) => simd(Simd.And, n, m),
    bic: (_, n, m) => simd(Simd.AndNot, n, m),
    orr: (_, n, m) => simd(Simd.Or, n, m),
    orn: (_, n, m) => simd(Simd.Or, n, not(m)),
    eor: (_, n, m) => simd(Simd.Xor, n, m),
    "not mvni": (_, n) => not(n),
    bsl: (_, n, m, d) => simd(Simd.Select, n, m, d),
    bit: (_, n, m, d) => simd(Simd.Select, n, d, m),
    bif: (_, n, m, d) => simd(Simd.Select, d, n, m),

    "shl shll ?shll": ({ lanes, amount }, n) => lanes.shift(Simd.Shl, n, amount),
    "?shl": shiftEach,
    "?shr shrn": (work, n) => work.right(n),
    "?rshr rshrn": (work, n) => work.roundedRight(n),
    "?sra": (work, n, _, d) => work.add(d, work.right(n)),
    "?rsra": (work, n, _, d) => work.add(d, work.roundedRight(n)),
    sli: ({ lanes, amount }, n, _, d) =>
      simd(Simd.Select, d, lanes.shift(Simd.Shl, n, amount), lanes.constant(ones(amount))),
    sri: (work, n, _, d) =>
      simd(Simd.Select, work.right(n), d, work.lanes.constant(ones(work.lanes.bits - work.amount))),

    "?qadd": (work, n, m) =>
      work.saturated(work.lanes.apply(work.signed ? Simd.AddSatS : Simd.AddSatU, n, m), work.add(n, m)),
    "?qsub": (work, n, m) =>
      work.saturated(work.lanes.apply(work.signed ? Simd.SubSatS : Simd.SubSatU, n, m), work.subtract(n, m)),
    "?qxtn": (work, n) => work.clamp(n),
    "?qshrn": (work, n) => work.clamp(work.right(n)),
    "?qrshrn": (work, n) => work.clamp(work.roundedRight(n)),
  }),
  ...withSigns<Compute>(true, {
    sqxtun: (work, n) => work.clamp(n, false),
    sqshrun: (work, n) => work.clamp(work.right(n), false),
    sqrshrun: (work, n) => work.clamp(work.roundedRight(n), false),
  }),
};
