import type { BlockBuilder } from "../../compiler/block-builder.ts";
import { and, apply, applyWith, type Expression, eq, f64, or } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import { lowHalf } from "./integers.ts";

/** Multiplying by this splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** The rounding error of a product above this cannot underflow. */
const SMALLEST_SAFE_PRODUCT = 2 ** -900;
/** The bits of a double that a single has no room for, when it lies halfway between two singles. */
const [DROPPED_BITS, HALFWAY] = [0x1fffffff, 0x10000000];

const anyOf = (conditions: readonly Expression[]): Expression => conditions.reduce((a, b) => or(a, b));

/**
 * The host's arithmetic in one precision, with operations named by their opcodes for doubles. Whatever might raise an
 * exception other than inexact is left to the interpreter, and so is every NaN, whose bits WebAssembly does not fix.
 */
export class Floats {
  readonly type: Type;
  private readonly smallest: number;

  constructor(
    private readonly block: BlockBuilder,
    readonly bits: number,
  ) {
    this.type = bits === 64 ? Type.F64 : Type.F32;
    this.smallest = bits === 64 ? 2 ** -1022 : 2 ** -126;
  }

  of(value: number): Expression {
    return this.bits === 64 ? f64(value) : applyWith(Op.F32Const, new Uint8Array(Float32Array.of(value).buffer));
  }

  apply(op: Op, ...operands: (Expression | number)[]): Expression {
    // The opcodes for singles run parallel to those for doubles: comparisons in one place, and arithmetic in another.
    const single = op - (op <= Op.F64Ge ? Op.F64Eq - Op.F32Eq : Op.F64Add - Op.F32Add);
    return apply(
      this.bits === 64 ? op : single,
      ...operands.map((value) => (typeof value === "number" ? this.of(value) : value)),
    );
  }

  hold(op: Op, ...operands: (Expression | number)[]): Expression {
    return this.block.hold(this.apply(op, ...operands), this.type);
  }

  /** Leaves for the interpreter unless the condition holds. */
  require(condition: Expression): void {
    this.block.bailIf(apply(Op.I32Eqz, condition));
  }

  /** Leaves for the interpreter if the value is a NaN. Like `finite` and `normal`, it gives the value back. */
  number(value: Expression): Expression {
    this.block.bailIf(this.apply(Op.F64Ne, value, value));
    return value;
  }

  /** An infinite result is all right if one of `terms` is infinite, since then nothing has overflowed. */
  finite(value: Expression, terms: readonly Expression[] = []): Expression {
    const toInfinity = (op: Op, operand: Expression): Expression =>
      this.apply(op, this.apply(Op.F64Abs, operand), Number.POSITIVE_INFINITY);
    const inRange = toInfinity(Op.F64Lt, value);
    if (terms.length === 0) this.require(inRange);
    else
      this.block.when(apply(Op.I32Eqz, inRange), () =>
        this.require(and(toInfinity(Op.F64Eq, value), anyOf(terms.map((term) => toInfinity(Op.F64Eq, term))))),
      );
    return value;
  }

  /** A tiny result is all right if it is zero because one of `factors` is. They are of this precision unless `of` says. */
  normal(value: Expression, factors: readonly Expression[], of: Floats = this, smallest = this.smallest): Expression {
    const large = this.apply(Op.F64Gt, this.apply(Op.F64Abs, value), smallest);
    this.block.when(apply(Op.I32Eqz, large), () =>
      this.require(anyOf(factors.map((factor) => of.apply(Op.F64Eq, factor, 0)))),
    );
    return this.finite(value, of === this ? factors : []);
  }

  toDouble(value: Expression): Expression {
    return this.bits === 64 ? value : apply(Op.F64PromoteF32, value);
  }

  fromDouble(double: Expression): Expression {
    return this.normal(
      this.block.hold(apply(Op.F32DemoteF64, double), this.type),
      [double],
      new Floats(this.block, 64),
    );
  }

  /** `c + a * b`, rounded once. WebAssembly has no such operation. Rounding twice differs only if the second is a tie. */
  fused(c: Expression, a: Expression, b: Expression): Expression {
    if (this.bits === 64) return this.fusedDoubles(c, a, b);
    const doubles = new Floats(this.block, 64);
    const [product, addend] = [
      doubles.hold(Op.F64Mul, this.toDouble(a), this.toDouble(b)),
      this.block.hold(this.toDouble(c), Type.F64),
    ];
    return this.fromDouble(doubles.sumOffTies(product, addend, DROPPED_BITS, HALFWAY));
  }

  /** Dekker's exact product and Knuth's exact sum leave one large part and two small ones. */
  private fusedDoubles(c: Expression, a: Expression, b: Expression): Expression {
    const plus = (left: Expression, right: Expression): Expression => this.apply(Op.F64Add, left, right);
    const minus = (left: Expression | number, right: Expression): Expression => this.apply(Op.F64Sub, left, right);
    const times = (left: Expression, right: Expression): Expression => this.apply(Op.F64Mul, left, right);
    const split = (value: Expression): Expression[] => {
      const scaled = this.hold(Op.F64Mul, value, SPLITTER);
      const high = this.hold(Op.F64Sub, scaled, minus(scaled, value));
      return [high, this.hold(Op.F64Sub, value, high)];
    };
    const product = this.normal(this.hold(Op.F64Mul, a, b), [a, b], this, SMALLEST_SAFE_PRODUCT);
    const [[aHigh, aLow], [bHigh, bLow]] = [split(a), split(b)];
    const crossed = plus(plus(minus(times(aHigh, bHigh), product), times(aHigh, bLow)), times(aLow, bHigh));
    const productError = this.hold(Op.F64Add, crossed, times(aLow, bLow));
    const sum = this.hold(Op.F64Add, c, product);
    const taken = this.hold(Op.F64Sub, sum, c);
    const sumError = this.hold(Op.F64Add, minus(c, minus(sum, taken)), minus(product, taken));
    // Only a correction with very few bits can make a tie. Subtracting its negative keeps the sign of a zero sum.
    return this.finite(this.hold(Op.F64Sub, sum, minus(0, this.sumOffTies(productError, sumError, -1, 0))));
  }

  /** A sum of doubles, which must be exact if the `mask` bits of its low word are `tie`. */
  private sumOffTies(left: Expression, right: Expression, mask: number, tie: number): Expression {
    const sum = this.hold(Op.F64Add, left, right);
    const gives = (one: Expression, other: Expression): Expression =>
      this.apply(Op.F64Eq, this.apply(Op.F64Sub, sum, one), other);
    const mayTie = eq(and(lowHalf(apply(Op.I64ReinterpretF64, sum)), mask), tie);
    this.block.when(mayTie, () => this.require(and(gives(left, right), gives(right, left))));
    return sum;
  }
}
