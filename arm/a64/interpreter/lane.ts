import { ones } from "../encoding/operand.ts";
import { Arithmetic } from "../float/arithmetic.ts";
import { FORMATS } from "../float/format.ts";
import type { FloatUnit } from "../float/unit.ts";
import { Fpsr } from "../state.ts";

/** What an operation knows of the elements that it works on. */
export class Lane {
  /** In the formats of the first source and of the result, where those are floating point. */
  readonly from: Arithmetic;
  readonly to: Arithmetic;

  constructor(
    readonly unit: FloatUnit,
    sourceBits: number,
    readonly bits: number,
    readonly signed: boolean,
  ) {
    this.from = new Arithmetic(unit, FORMATS[sourceBits]);
    this.to = new Arithmetic(unit, FORMATS[bits]);
  }

  saturate(value: bigint, signed = this.signed): bigint {
    if ((signed ? BigInt.asIntN : BigInt.asUintN)(this.bits, value) === value) return value;
    this.unit.raise(Fpsr.Saturated);
    const highest = ones(signed ? this.bits - 1 : this.bits);
    return value > 0n ? highest : signed ? ~highest : 0n;
  }
}

/**
 * Works out one element, in unlimited precision, from the sources' elements `n` and `m`. `d` is the third source's, or
 * else the destination's old one. What the result has no room for is dropped.
 */
export type Compute = (n: bigint, m: bigint, d: bigint, lane: Lane) => bigint;

/** `signed` says how elements are read. */
export type LaneOperations = Readonly<Record<string, { readonly signed: boolean; readonly compute: Compute }>>;

export const allOnesIf = (condition: boolean): bigint => (condition ? -1n : 0n);
