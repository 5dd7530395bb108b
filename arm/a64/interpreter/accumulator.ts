import { Shift } from "../../decoder.ts";
import { extensionOf, Kind, type Operand, SHIFTS, shiftedValue } from "../encoding/operand.ts";
import { sourceWord } from "../state.ts";

/** A 64-bit value as two 32-bit halves, since BigInts would cost an allocation for every operation. */
export class Accumulator {
  low = 0;
  high = 0;

  constructor(private readonly words: Int32Array) {}

  set(low: number, high: number): void {
    this.low = low;
    this.high = high;
  }

  /** `at` is the index of a register's low word. A W register is extended with zeros. */
  load(at: number, wide: boolean): void {
    this.set(this.words[at], wide ? this.words[at + 1] : 0);
  }

  store(at: number, wide: boolean): void {
    this.words[at] = this.low;
    this.words[at + 1] = wide ? this.high : 0;
  }

  add(low: number, high: number, carry = 0): void {
    const sum = (this.low >>> 0) + (low >>> 0) + carry;
    const carried = sum > 0xffffffff ? 1 : 0;
    this.set(sum | 0, (this.high + high + carried) | 0);
  }

  invert(): void {
    this.set(~this.low, ~this.high);
  }

  extend(bits: number, signed: boolean): void {
    if (bits === 64) return;
    const top = this.low << (32 - bits);
    if (signed) this.set(top >> (32 - bits), top >> 31);
    else this.set((top >>> (32 - bits)) | 0, 0);
  }

  shiftLeft(amount: number): void {
    const { low, high } = this;
    if (amount >= 32) this.set(0, low << amount);
    else if (amount > 0) this.set(low << amount, (high << amount) | (low >>> -amount));
  }

  /** Shifts right, bringing in the 64 bits that are given. */
  funnel(amount: number, aboveLow: number, aboveHigh: number): void {
    const far = amount >= 32;
    const first = far ? this.high : this.low;
    const second = far ? aboveLow : this.high;
    const third = far ? aboveHigh : aboveLow;
    if (amount & 31) this.set((first >>> amount) | (second << -amount), (second >>> amount) | (third << -amount));
    else this.set(first, second);
  }

  shift(type: Shift, amount: number, wide: boolean): void {
    if (type === Shift.Lsl) {
      this.shiftLeft(amount);
      return;
    }
    const rotates = type === Shift.Ror;
    const fill = type === Shift.Asr ? (wide ? this.high : this.low) >> 31 : 0;
    if (!wide) this.high = rotates ? this.low : fill;
    this.funnel(amount, rotates ? this.low : fill, rotates ? this.high : fill);
  }

  /** Makes a function that loads an immediate, or a register that may be shifted or extended. */
  loader(operand: Operand): () => void {
    const { modifier, amount = 0 } = operand;
    if (operand.kind !== Kind.General) {
      const [low, high] = halves(shiftedValue(operand));
      return () => this.set(low, high);
    }
    const at = sourceWord(operand.number);
    const wide = operand.bits === 64;
    if (!modifier) return () => this.load(at, wide);
    const { bits, signed } = extensionOf(modifier) ?? { bits: 64, signed: false };
    const type = SHIFTS.includes(modifier) ? SHIFTS.indexOf(modifier) : Shift.Lsl;
    return () => {
      this.load(at, wide);
      this.extend(bits, signed);
      this.shift(type, amount, wide);
    };
  }
}

export function halves(value: bigint): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}
