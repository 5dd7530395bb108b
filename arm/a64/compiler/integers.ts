import { add, apply, type Expression, i32, i64, isConstant, sub } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";

/** Makes integer expressions of one width. Operations are named by their 32-bit opcodes. */
export class Integers {
  readonly type: Type;

  constructor(readonly bits: number) {
    this.type = bits === 64 ? Type.I64 : Type.I32;
  }

  of(value: bigint | number): Expression {
    return this.bits === 64 ? i64(BigInt(value)) : i32(Number(BigInt.asIntN(32, BigInt(value))));
  }

  apply(op: Op, ...operands: (Expression | bigint | number)[]): Expression {
    const [left, right] = operands.map((operand) => (typeof operand === "object" ? operand : this.of(operand)));
    // These two gather constants, which lets accesses through one pointer share a guard.
    if (this.bits === 32 && (op === Op.I32Add || op === Op.I32Sub)) return (op === Op.I32Add ? add : sub)(left, right);
    // The 64-bit opcodes run parallel to the 32-bit ones: comparisons in one place, and arithmetic in another.
    const wide = op + (op <= Op.I32GeU ? Op.I64Eq - Op.I32Eq : Op.I64Add - Op.I32Add);
    return apply(this.bits === 64 ? wide : op, ...(right ? [left, right] : [left]));
  }

  shift(op: Op, value: Expression, amount = 0): Expression {
    return amount === 0 ? value : this.apply(op, value, amount);
  }

  /** From a 32-bit value. */
  widen(value: Expression, signed = false): Expression {
    if (this.bits === 32) return value;
    if (isConstant(value)) return i64(BigInt(signed ? value.value : value.value >>> 0));
    return apply(signed ? Op.I64ExtendI32S : Op.I64ExtendI32U, value);
  }

  /** A 32-bit value with the same sign. */
  top(value: Expression): Expression {
    return this.bits === 32 ? value : lowHalf(this.shift(Op.I32ShrU, value, 32));
  }
}

const WORDS = new Integers(32);
export const LONGS = new Integers(64);

export const integersOf = (bits: number): Integers => (bits === 64 ? LONGS : WORDS);

/** The value of a constant of either width, unsigned. */
export function constantIn(expression: Expression): bigint | undefined {
  if (isConstant(expression)) return BigInt(expression.value >>> 0);
  return expression.op === Op.I64Const ? BigInt.asUintN(64, expression.extra as bigint) : undefined;
}

export function lowHalf(long: Expression): Expression {
  const value = constantIn(long);
  return value === undefined ? apply(Op.I32WrapI64, long) : WORDS.of(value);
}
