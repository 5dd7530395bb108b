import type { Coprocessor, CoprocessorInstruction } from "../coprocessor.ts";
import { Layout, StateWord } from "../layout.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import { Psr } from "../psr.ts";
import {
  classifyFloat,
  comparesNegated,
  comparesWithException,
  dyadicOperation,
  FLOAT_CONSTANTS,
  FloatKind,
  fd,
  floatRegisterCount,
  fm,
  fn,
  hasFloatConstant,
  Monadic,
  memoryFormat,
  monadicOperation,
  Precision,
  precision,
  rounding,
} from "./decoder.ts";
import {
  decode,
  encode,
  INFINITY_BITS,
  isNan,
  isSignalling,
  QUIET_BIT,
  SIGN_BIT,
  WORDS_PER_SAVED_REGISTER,
  wordCount,
} from "./formats.ts";
import { DYADIC_OPERATIONS, evaluate, MONADIC_OPERATIONS } from "./operations.ts";
import { exactly, type Rounded, round, roundToInteger } from "./rounding.ts";
import { FloatException, Fpsr, TRAP_SHIFT } from "./status.ts";

/** Everything that a task switch must preserve. */
export interface FpaState {
  readonly registers: BigUint64Array;
  readonly status: number;
}

const REGISTER_COUNT = 8;

/**
 * The floating point accelerator: coprocessors 1 and 2. An exception whose trap is enabled leaves every register as it
 * was and refuses the instruction, so that the ARM takes the undefined instruction trap.
 */
export class Fpa implements Coprocessor {
  /** F0-F7. Extended precision is held as double. */
  readonly f: Float64Array;
  private readonly bits: BigUint64Array;
  private readonly state: Int32Array;
  private control = 0;
  private trap = FloatException.None;
  private trappedWord = 0;

  constructor(ram: PhysicalMemory) {
    this.f = new Float64Array(ram.memory.buffer, Layout.FloatRegisters, REGISTER_COUNT).fill(0);
    this.bits = new BigUint64Array(ram.memory.buffer, Layout.FloatRegisters, REGISTER_COUNT);
    this.state = new Int32Array(ram.memory.buffer, Layout.Registers, StateWord.Count);
    this.status = 0;
  }

  /** The FPSR. */
  get status(): number {
    return this.state[StateWord.FloatStatus] >>> 0;
  }

  set status(value: number) {
    this.state[StateWord.FloatStatus] = Fpsr.SystemId | (value & Fpsr.Writable);
  }

  /** The floating point exception for which the instruction `word` has just trapped, or None if it is undefined. */
  trappedException(word: number): FloatException {
    return word >>> 0 === this.trappedWord ? this.trap : FloatException.None;
  }

  save(): FpaState {
    return { registers: this.bits.slice(), status: this.status };
  }

  restore({ registers, status }: FpaState): void {
    this.bits.set(registers);
    this.status = status;
  }

  operate({ word }: CoprocessorInstruction): boolean {
    const kind = classifyFloat(word);
    if (kind === FloatKind.None) return false;
    const dyadic = kind === FloatKind.Dyadic;
    const second = this.operand(word);
    const first = dyadic ? this.f[fn(word)] : 0;
    if (Number.isNaN(first) || Number.isNaN(second)) return this.propagateNan(word, dyadic);
    const operation = dyadic ? DYADIC_OPERATIONS[dyadicOperation(word)] : MONADIC_OPERATIONS[monadicOperation(word)];
    return this.deliver(word, fd(word), evaluate(operation, second, first, precision(word), rounding(word)));
  }

  read({ word, privileged }: CoprocessorInstruction): number | undefined {
    switch (classifyFloat(word)) {
      case FloatKind.Compare:
        return this.compare(word);
      case FloatKind.Fix:
        return this.fix(word);
      case FloatKind.ReadStatus:
        return this.status;
      case FloatKind.ReadControl:
        return privileged ? this.control : undefined;
      default:
        return undefined;
    }
  }

  write({ word, privileged }: CoprocessorInstruction, value: number): boolean {
    switch (classifyFloat(word)) {
      case FloatKind.Float:
        return this.deliver(word, fn(word), round(exactly(value | 0), precision(word), rounding(word)));
      case FloatKind.WriteStatus:
        this.status = value;
        return true;
      case FloatKind.WriteControl:
        if (privileged) this.control = value;
        return privileged;
      default:
        return false;
    }
  }

  loadLength({ word }: CoprocessorInstruction): number {
    if (classifyFloat(word) === FloatKind.TransferMultiple) return WORDS_PER_SAVED_REGISTER * floatRegisterCount(word);
    return wordCount(memoryFormat(word), (this.status & Fpsr.ExpandedPacked) !== 0);
  }

  load({ word }: CoprocessorInstruction, words: readonly number[]): boolean {
    if (classifyFloat(word) === FloatKind.TransferMultiple) {
      for (let index = 0; index < floatRegisterCount(word); index++) {
        const saved = words.slice(WORDS_PER_SAVED_REGISTER * index + 1);
        this.bits[(fd(word) + index) % REGISTER_COUNT] = decode(Precision.Double, saved).bits;
      }
      return true;
    }
    const { bits, exceptions } = decode(memoryFormat(word), words);
    if (!this.signal(word, exceptions)) return false;
    this.bits[fd(word)] = bits;
    return true;
  }

  /** SFM's format is the implementation's own: here, a zero word and then the register as a double. */
  store({ word }: CoprocessorInstruction): readonly number[] | undefined {
    if (classifyFloat(word) === FloatKind.TransferMultiple) {
      return Array.from({ length: floatRegisterCount(word) }, (_, index) => {
        return [0, ...encode(Precision.Double, this.bits[(fd(word) + index) % REGISTER_COUNT], false).words];
      }).flat();
    }
    const stored = encode(memoryFormat(word), this.bits[fd(word)], (this.status & Fpsr.ExpandedPacked) !== 0);
    return this.signal(word, stored.exceptions) ? stored.words : undefined;
  }

  private operand(word: number): number {
    return hasFloatConstant(word) ? FLOAT_CONSTANTS[fm(word)] : this.f[fm(word)];
  }

  /** The NaNs among an instruction's operands, Fn first. */
  private nans(word: number, dyadic: boolean): bigint[] {
    return [dyadic ? this.bits[fn(word)] : 0n, hasFloatConstant(word) ? 0n : this.bits[fm(word)]].filter(isNan);
  }

  private propagateNan(word: number, dyadic: boolean): boolean {
    const nans = this.nans(word, dyadic);
    const [nan] = nans;
    // MVF, MNF and ABS change at most the sign, and let even a signalling NaN through.
    if (!dyadic && monadicOperation(word) <= Monadic.Abs) {
      this.bits[fd(word)] = [nan, nan ^ SIGN_BIT, nan & ~SIGN_BIT][monadicOperation(word)];
      return true;
    }
    if (nans.some(isSignalling) && !this.signal(word, FloatException.Invalid)) return false;
    this.bits[fd(word)] = (nans.find(isSignalling) ?? nan) | QUIET_BIT;
    return true;
  }

  private compare(word: number): number | undefined {
    const first = this.f[fn(word)];
    const second = comparesNegated(word) ? -this.operand(word) : this.operand(word);
    if (first < second) return Psr.N;
    if (first >= second) return first === second ? Psr.Z | Psr.C : Psr.C;
    const invalid = comparesWithException(word) || this.nans(word, true).some(isSignalling);
    if (invalid && !this.signal(word, FloatException.Invalid)) return undefined;
    return this.status & Fpsr.AlternativeCarry ? Psr.C | Psr.V : Psr.V;
  }

  private fix(word: number): number | undefined {
    const value = this.operand(word);
    const whole = roundToInteger(value, rounding(word));
    if ((whole | 0) === whole)
      return this.signal(word, whole === value ? 0 : FloatException.Inexact) ? whole | 0 : undefined;
    if (!this.signal(word, FloatException.Invalid)) return undefined;
    return value < 0 ? 0x80000000 : 0x7fffffff;
  }

  private deliver(word: number, register: number, { value, exceptions }: Rounded): boolean {
    const flushed = (exceptions & FloatException.Underflow) !== 0 && (this.status & Fpsr.NoDenormals) !== 0;
    if (!this.signal(word, flushed ? exceptions | FloatException.Inexact : exceptions)) return false;
    if (Number.isNaN(value)) this.bits[register] = INFINITY_BITS | QUIET_BIT;
    else this.f[register] = flushed ? value * 0 : value;
    return true;
  }

  /** Records exceptions in the FPSR, or returns false if one of them must trap. */
  private signal(word: number, exceptions: number): boolean {
    const trapped = exceptions & (this.status >>> TRAP_SHIFT);
    if (trapped !== 0) {
      // The lowest bit is the most serious exception.
      this.trap = trapped & -trapped;
      this.trappedWord = word;
      return false;
    }
    // Untrapped, a tiny result is an underflow only if it is also inexact.
    this.state[StateWord.FloatStatus] |= exceptions === FloatException.Underflow ? 0 : exceptions;
    return true;
  }
}
