import type { Expression } from "../../compiler/wasm/expression.ts";
import { Type } from "../../compiler/wasm/opcodes.ts";
import { ones } from "../encoding/operand.ts";
import { type Lanes, lowBits, Simd, simd } from "./simd.ts";
import type { State } from "./state.ts";

interface Elements {
  readonly signed: boolean;
  readonly resultBits: number;
  /** How many take part. */
  readonly count: number;
  /** The second source, if it is an immediate. */
  readonly amount?: number;
}

/** What an integer operation works with. Narrow operands have been widened, and a narrow result is cut down afterwards. */
export class LaneWork {
  readonly signed: boolean;
  readonly resultBits: number;
  readonly count: number;
  readonly amount: number;

  constructor(
    readonly state: State,
    readonly lanes: Lanes,
    elements: Elements,
  ) {
    this.signed = elements.signed;
    this.resultBits = elements.resultBits;
    this.count = elements.count;
    this.amount = elements.amount ?? 0;
  }

  hold(value: Expression): Expression {
    return this.state.block.hold(value, Type.V128);
  }

  add(left: Expression, right: Expression): Expression {
    return this.lanes.apply(Simd.Add, left, right);
  }

  subtract(left: Expression, right: Expression): Expression {
    return this.lanes.apply(Simd.Sub, left, right);
  }

  right(value: Expression, amount = this.amount): Expression {
    return this.lanes.shift(this.signed ? Simd.ShrS : Simd.ShrU, value, amount);
  }

  roundedRight(value: Expression): Expression {
    return this.add(this.right(value), simd(Simd.And, this.right(value, this.amount - 1), this.lanes.constant(1n)));
  }

  distance(n: Expression, m: Expression): Expression {
    return this.subtract(this.lanes.maximum(n, m, this.signed), this.lanes.minimum(n, m, this.signed));
  }

  /** Gives the saturated value, and notes in the FPSR if it differs from the plain one. */
  saturated(value: Expression, plain: Expression): Expression {
    const held = this.hold(value);
    this.state.noteSaturation(simd(Simd.AnyTrue, lowBits(simd(Simd.Xor, held, plain), this.count * this.lanes.bits)));
    return held;
  }

  /** To the range of a narrow result. */
  clamp(wide: Expression, toSigned = this.signed): Expression {
    const { lanes, signed } = this;
    const value = this.hold(wide);
    const highest = ones(this.resultBits - (toSigned ? 1 : 0));
    const capped = lanes.minimum(value, lanes.constant(highest), signed);
    return this.saturated(
      signed ? lanes.maximum(this.hold(capped), lanes.constant(toSigned ? ~highest : 0n), true) : capped,
      value,
    );
  }
}
