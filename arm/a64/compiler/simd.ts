/** WebAssembly's 128-bit operations. */
import { apply, applyWith, type Expression, i32 } from "../../compiler/wasm/expression.ts";
import { ones, sizeCode } from "../encoding/operand.ts";
import { VECTOR_SIZE } from "../state.ts";

/** Those that exist for several sizes of element are given for bytes. */
// biome-ignore format: a table, in the specification's order
export const enum Simd {
  Const = 0x0c, Shuffle, Swizzle, Splat,
  Eq = 0x23, GtS = 0x27, GtU,
  Not = 0x4d, And, AndNot, Or, Xor, Select, AnyTrue,
  Abs = 0x60, Neg, CountOnes, ExtendLowS = 0x67, Shl = 0x6b, ShrS, ShrU, Add, AddSatS, AddSatU, Sub, SubSatS, SubSatU,
  Mul = 0x75, MinS, MinU, MaxS, MaxU,
  Eq64 = 0xd6, GtS64 = 0xd9,
}

const PREFIX = 0xfd0000;
/** How far apart an operation's opcodes are, from one size to the next. */
const ARITHMETIC_STRIDE = 0x20;
const COMPARISON_STRIDE = 10;
/** By size. The opcode that replaces a lane comes next. */
const EXTRACT_INTEGER = [0x16, 0x19, 0x1b, 0x1d];
const EXTRACT_FLOAT = [0, 0, 0x1f, 0x21];

export const simd = (op: number, ...operands: Expression[]): Expression => apply(PREFIX + op, ...operands);

function vectorOf(value: bigint): Expression {
  return applyWith(PREFIX + Simd.Const, new Uint8Array(BigUint64Array.of(value, value >> 64n).buffer));
}

export const zeroVector = (): Expression => vectorOf(0n);

/** Picks sixteen bytes from one vector or two. A place wraps round their length. */
function shuffle([first, second]: readonly Expression[], places: readonly number[]): Expression {
  const length = second ? 2 * VECTOR_SIZE : VECTOR_SIZE;
  const bytes = places.map((place) => place % length);
  return applyWith(PREFIX + Simd.Shuffle, bytes, first, second ?? first);
}

/** Each place is that of a byte among up to four sources, sixteen to a source. Bytes beyond the last place are zero. */
function gather(sources: readonly Expression[], places: readonly number[]): Expression {
  const padded = Array.from({ length: VECTOR_SIZE }, (_, byte) => places[byte] ?? 0);
  let result = shuffle(sources, padded);
  if (sources.length > 2) {
    // Each byte comes from the shuffle of the first two sources, or from that of the others.
    const merging = padded.map((place, byte) => (place < 2 * VECTOR_SIZE ? byte : VECTOR_SIZE + byte));
    result = shuffle([result, shuffle(sources.slice(2), padded)], merging);
  }
  return lowBits(result, 8 * places.length);
}

export const lowBits = (value: Expression, bits: number): Expression =>
  bits === 128 ? value : simd(Simd.And, value, vectorOf(ones(bits)));

/** Makes expressions on vectors of one size of element. As a scalar, an element is 64-bit or else 32-bit. */
export class Lanes {
  private readonly code: number;

  constructor(readonly bits: number) {
    this.code = sizeCode(bits);
  }

  apply(op: Simd, ...operands: Expression[]): Expression {
    return simd(op + this.code * ARITHMETIC_STRIDE, ...operands);
  }

  shift(op: Simd.Shl | Simd.ShrS | Simd.ShrU, value: Expression, amount: number): Expression {
    if (amount >= this.bits && op !== Simd.ShrS) return zeroVector();
    return amount === 0 ? value : this.apply(op, value, i32(Math.min(amount, this.bits - 1)));
  }

  /** The same value in every element. */
  constant(value: bigint): Expression {
    return vectorOf(BigInt.asUintN(this.bits, value) * (ones(128) / ones(this.bits)));
  }

  splat(value: Expression): Expression {
    return simd(Simd.Splat + this.code, value);
  }

  extract(vector: Expression, lane: number, float = false): Expression {
    return applyWith(PREFIX + (float ? EXTRACT_FLOAT : EXTRACT_INTEGER)[this.code], [lane], vector);
  }

  replace(vector: Expression, lane: number, value: Expression, float = false): Expression {
    return applyWith(PREFIX + (float ? EXTRACT_FLOAT : EXTRACT_INTEGER)[this.code] + 1, [lane], vector, value);
  }

  /** From half of a vector whose elements are half the size. */
  extend(narrow: Expression, upper: boolean, signed: boolean): Expression {
    return this.apply(Simd.ExtendLowS + (upper ? 1 : 0) + (signed ? 0 : 2), narrow);
  }

  /** As `gather`, for whole elements. */
  gather(sources: readonly Expression[], places: readonly number[]): Expression {
    const size = this.bits / 8;
    return gather(
      sources,
      places.flatMap((place) => Array.from({ length: size }, (_, byte) => place * size + byte)),
    );
  }

  equal(left: Expression, right: Expression): Expression {
    return simd(this.bits === 64 ? Simd.Eq64 : Simd.Eq + this.code * COMPARISON_STRIDE, left, right);
  }

  greater(left: Expression, right: Expression, signed: boolean): Expression {
    if (this.bits < 64) return simd((signed ? Simd.GtS : Simd.GtU) + this.code * COMPARISON_STRIDE, left, right);
    return simd(
      Simd.GtS64,
      ...[left, right].map((value) => (signed ? value : simd(Simd.Xor, value, this.constant(1n << 63n)))),
    );
  }

  /** This and the next two may use an operand twice. */
  minimum(left: Expression, right: Expression, signed: boolean): Expression {
    return this.bits < 64
      ? this.apply(signed ? Simd.MinS : Simd.MinU, left, right)
      : simd(Simd.Select, right, left, this.greater(left, right, signed));
  }

  maximum(left: Expression, right: Expression, signed: boolean): Expression {
    return this.bits < 64
      ? this.apply(signed ? Simd.MaxS : Simd.MaxU, left, right)
      : simd(Simd.Select, left, right, this.greater(left, right, signed));
  }

  multiply(left: Expression, right: Expression): Expression {
    if (this.bits > 8) return this.apply(Simd.Mul, left, right);
    // WebAssembly cannot multiply bytes, so the odd and the even ones are done apart, as halfwords.
    const halves = new Lanes(16);
    const odd = halves.multiply(halves.shift(Simd.ShrU, left, 8), simd(Simd.And, right, halves.constant(0xff00n)));
    return simd(Simd.Select, halves.multiply(left, right), odd, halves.constant(0xffn));
  }
}
