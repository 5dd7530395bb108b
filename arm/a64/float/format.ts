import { ones } from "../encoding/operand.ts";

/** An IEEE 754 format. Its values are held as their bits. */
export class Format {
  readonly sign: bigint;
  readonly infinity: bigint;
  readonly quiet: bigint;
  readonly bias: number;

  constructor(
    readonly bits: number,
    readonly fractionBits: number,
  ) {
    this.sign = 1n << BigInt(bits - 1);
    this.infinity = ones(bits - 1) ^ ones(fractionBits);
    this.quiet = 1n << BigInt(fractionBits - 1);
    this.bias = 2 ** (bits - fractionBits - 2) - 1;
  }

  signed(negative: boolean, magnitude: bigint): bigint {
    return negative ? this.sign | magnitude : magnitude;
  }

  /** Only for numbers that the format holds exactly. */
  of(value: number): bigint {
    if (this.bits === 64) return new BigUint64Array(Float64Array.of(value).buffer)[0];
    return BigInt(new Uint32Array(Float32Array.of(value).buffer)[0]);
  }
}

/** By width. */
export const FORMATS: Readonly<Record<number, Format>> = {
  16: new Format(16, 10),
  32: new Format(32, 23),
  64: new Format(64, 52),
};

export const enum Class {
  Zero,
  Finite,
  Infinite,
  QuietNan,
  SignallingNan,
}

/** A zero or finite value is `mantissa * 2 ** exponent`. The mantissa has the sign too. */
export interface Real {
  readonly class: Class;
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
}

export interface Unpacked extends Real {
  readonly raw: bigint;
}

/** The first four are in the order of the FPCR's field. */
export const enum Rounding {
  Nearest,
  Up,
  Down,
  Zero,
  Away,
  Odd,
}

export const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

export function bitLength(magnitude: bigint): number {
  const digits = magnitude.toString(16);
  return 4 * digits.length - Math.clz32(Number.parseInt(digits[0], 16)) + 28;
}

/** Divides a magnitude by `2 ** shift`, to a whole number. */
export function roundOff(
  magnitude: bigint,
  shift: number,
  negative: boolean,
  rounding: Rounding,
): [whole: bigint, inexact: boolean] {
  if (shift <= 0) return [magnitude << BigInt(-shift), false];
  const whole = magnitude >> BigInt(shift);
  const rest = magnitude & ones(shift);
  if (rest === 0n) return [whole, false];
  const half = 1n << BigInt(shift - 1);
  const isOdd = (whole & 1n) === 1n;
  const grows: Record<Rounding, boolean> = {
    [Rounding.Nearest]: rest > half || (rest === half && isOdd),
    [Rounding.Up]: !negative,
    [Rounding.Down]: negative,
    [Rounding.Zero]: false,
    [Rounding.Away]: rest >= half,
    [Rounding.Odd]: !isOdd,
  };
  return [grows[rounding] ? whole + 1n : whole, true];
}
