import { Fpsr } from "../state.ts";
import { bitLength, Class, type Format, magnitudeOf, type Real, Rounding, type Unpacked } from "./format.ts";
import type { FloatUnit } from "./unit.ts";

/** Quotients and roots are worked out to this many more bits, and then one that is set if there are others. */
const EXTRA_BITS = 128;

export const enum Order {
  Less,
  Equal,
  Greater,
  Unordered,
}

const whole = (value: bigint): Real => ({ class: Class.Finite, negative: false, mantissa: value, exponent: 0 });

/** Undefined for zero times infinity. */
function product(a: Real, b: Real): Real | undefined {
  const [least, most] = [Math.min(a.class, b.class), Math.max(a.class, b.class)];
  if (least === Class.Zero && most === Class.Infinite) return undefined;
  const type = least === Class.Zero ? least : most;
  return {
    class: type,
    negative: a.negative !== b.negative,
    mantissa: a.mantissa * b.mantissa,
    exponent: a.exponent + b.exponent,
  };
}

function aligned(a: Real, b: Real): [a: bigint, b: bigint, exponent: number] {
  const exponent = Math.min(a.exponent, b.exponent);
  return [a.mantissa << BigInt(a.exponent - exponent), b.mantissa << BigInt(b.exponent - exponent), exponent];
}

function orderOf(a: Real, b: Real): Order {
  const rank = (value: Real): bigint => (value.class !== Class.Infinite ? 0n : value.negative ? -1n : 1n);
  const [left, right] = rank(a) || rank(b) ? [rank(a), rank(b)] : aligned(a, b);
  return left < right ? Order.Less : left === right ? Order.Equal : Order.Greater;
}

function integerRoot(square: bigint): bigint {
  let root = 1n << BigInt((bitLength(square) + 1) >> 1);
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return root;
}

/** Floating point arithmetic in one format, on values as their bits. */
export class Arithmetic {
  constructor(
    readonly unit: FloatUnit,
    readonly format: Format,
  ) {}

  negate(value: bigint): bigint {
    return value ^ this.format.sign;
  }

  absolute(value: bigint): bigint {
    return value & ~this.format.sign;
  }

  add(first: bigint, second: bigint): bigint {
    return this.binary(first, second, (a, b) => this.sum(a, b));
  }

  subtract(first: bigint, second: bigint): bigint {
    return this.binary(first, second, (a, b) => this.sum(a, { ...b, negative: !b.negative, mantissa: -b.mantissa }));
  }

  /** If `extended`, zero times infinity is two. */
  multiply(first: bigint, second: bigint, extended = false): bigint {
    const { unit, format } = this;
    return this.binary(first, second, (a, b) => {
      const result = product(a, b);
      if (result) return this.pack(result);
      return extended ? format.signed(a.negative !== b.negative, format.of(2)) : unit.invalidNan(format);
    });
  }

  /** `addend + first * second`, rounded once. */
  multiplyAdd(addend: bigint, first: bigint, second: bigint): bigint {
    const { unit, format } = this;
    const [c, a, b] = [addend, first, second].map((value) => unit.unpack(value, format));
    const nan = unit.propagateNan(format, c, a, b);
    const multiplied = product(a, b);
    if (multiplied) return nan ?? this.sum(c, multiplied);
    // Zero times infinity is invalid, even if the addend is a quiet NaN.
    return nan !== undefined && c.class === Class.SignallingNan ? nan : unit.invalidNan(format);
  }

  /** A Newton-Raphson step: `(from - first * second) / 2 ** halvings`. */
  step(first: bigint, second: bigint, from: number, halvings: number): bigint {
    return this.binary(this.negate(first), second, (a, b) => {
      const multiplied = product(a, b);
      return multiplied ? this.sum(whole(BigInt(from)), multiplied, -halvings) : this.format.of(from / 2 ** halvings);
    });
  }

  divide(first: bigint, second: bigint): bigint {
    const { unit, format } = this;
    return this.binary(first, second, (a, b) => {
      const negative = a.negative !== b.negative;
      if (a.class === b.class && a.class !== Class.Finite) return unit.invalidNan(format);
      if (a.class === Class.Finite && b.class === Class.Zero) unit.raise(Fpsr.DivideByZero);
      if (a.class === Class.Infinite || b.class === Class.Zero) return format.signed(negative, format.infinity);
      if (a.class === Class.Zero || b.class === Class.Infinite) return format.signed(negative, 0n);
      const [dividend, divisor] = [magnitudeOf(a.mantissa) << BigInt(EXTRA_BITS), magnitudeOf(b.mantissa)];
      const quotient = 2n * (dividend / divisor) + (dividend % divisor === 0n ? 0n : 1n);
      return unit.round(negative ? -quotient : quotient, a.exponent - b.exponent - EXTRA_BITS - 1, format);
    });
  }

  squareRoot(value: bigint): bigint {
    const { unit, format } = this;
    return this.unary(value, (a) => {
      if (a.negative && a.class !== Class.Zero) return unit.invalidNan(format);
      if (a.class !== Class.Finite) return this.pack(a);
      const shift = EXTRA_BITS + (a.exponent & 1);
      const square = a.mantissa << BigInt(shift);
      const root = integerRoot(square);
      return unit.round(2n * root + (root * root === square ? 0n : 1n), (a.exponent - shift) / 2 - 1, format);
    });
  }

  /** The greater or the less. If `preferNumbers`, a number wins over a quiet NaN. */
  extreme(first: bigint, second: bigint, wanted: Order.Less | Order.Greater, preferNumbers: boolean): bigint {
    const { unit, format } = this;
    const values = [first, second];
    const quiet = values.map((value) => unit.unpack(value, format).class === Class.QuietNan);
    if (preferNumbers && quiet[0] !== quiet[1]) {
      values[quiet.indexOf(true)] = format.signed(wanted === Order.Greater, format.infinity);
    }
    return this.binary(values[0], values[1], (a, b) => {
      const order = orderOf(a, b);
      return this.pack(order === wanted || (order === Order.Equal && a.negative === (wanted === Order.Less)) ? a : b);
    });
  }

  /** If `signals`, even a quiet NaN is an invalid operand. */
  compare(first: bigint, second: bigint, signals: boolean): Order {
    const { unit, format } = this;
    const [a, b] = [unit.unpack(first, format), unit.unpack(second, format)];
    if (unit.propagateNan(format, a, b) === undefined) return orderOf(a, b);
    if (signals) unit.raise(Fpsr.Invalid);
    return Order.Unordered;
  }

  /** Calls `operate` unless the operand is a NaN. */
  unary(value: bigint, operate: (a: Unpacked) => bigint): bigint {
    const a = this.unit.unpack(value, this.format);
    return this.unit.propagateNan(this.format, a) ?? operate(a);
  }

  pack(value: Real, rounding?: Rounding): bigint {
    const { unit, format } = this;
    if (value.class === Class.Finite) return unit.round(value.mantissa, value.exponent, format, rounding);
    return format.signed(value.negative, value.class === Class.Zero ? 0n : format.infinity);
  }

  private binary(first: bigint, second: bigint, operate: (a: Real, b: Real) => bigint): bigint {
    const { unit, format } = this;
    const [a, b] = [unit.unpack(first, format), unit.unpack(second, format)];
    return unit.propagateNan(format, a, b) ?? operate(a, b);
  }

  private sum(a: Real, b: Real, scale = 0): bigint {
    const { unit, format } = this;
    const alike = a.negative === b.negative;
    if (a.class === Class.Infinite && b.class === Class.Infinite && !alike) return unit.invalidNan(format);
    if (a.class === Class.Infinite || b.class === Class.Infinite) return this.pack(a.class === Class.Infinite ? a : b);
    const [left, right, exponent] = aligned(a, b);
    if (left + right !== 0n) return unit.round(left + right, exponent + scale, format);
    return format.signed(alike ? a.negative : unit.rounding === Rounding.Down, 0n);
  }
}
