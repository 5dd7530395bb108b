import type { BlockBuilder } from "../../compiler/block-builder.ts";
import type { Variable } from "../../compiler/variables.ts";
import { add, and, apply, type Expression, i32, i64, isConstant, not, or } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import type { Instruction } from "../encoding/form.ts";
import { extensionOf, Kind, type Operand, SHIFTS, shiftedValue, ZR } from "../encoding/operand.ts";
import { Fpsr, Slot, slotAddress, vectorAddress } from "../state.ts";
import { Flags } from "./flags.ts";
import { constantIn, type Integers, integersOf, LONGS, lowHalf } from "./integers.ts";

/** What is fixed for as long as compiled code runs. */
export interface Variant {
  readonly user: boolean;
  /** The FPCR may have been changed, or the program may look for the inexact exception. */
  readonly carefulFloat: boolean;
}

export type Translation = (state: State) => void;
/** Gives nothing for an instruction that is left to the interpreter. */
export type Translator = (instruction: Instruction, variant: Variant) => Translation | undefined;

/** In the order of SHIFTS. */
export const SHIFT_OPS = [Op.I32Shl, Op.I32ShrU, Op.I32ShrS, Op.I32Rotr];

/** Scratch variables from here, well clear of the temporaries, hold the registers' low halves. */
const FIRST_LOW_HALF = 0x400;
/** Pointers up to here are used as 32-bit numbers. What is added to one within a block cannot carry it past 4 GB. */
const HIGHEST_POINTER = 0xff000000n;
const LONGEST_STEP = 0x1000;

/** What one block has learnt of a register. */
interface Knowledge {
  readonly low: Expression;
  readonly value?: bigint;
  /** It is near enough to the first 4 GB for its low half to serve as an address. */
  readonly isPointer: boolean;
}

/** The AArch64 registers, as one block of compiled code sees them. */
export class State {
  readonly flags: Flags;
  private readonly known = new Map<number, Knowledge>();

  constructor(
    readonly block: BlockBuilder,
    readonly variant: Variant,
  ) {
    this.flags = new Flags(block);
  }

  read(register: number, bits: number): Expression {
    if (register === ZR) return integersOf(bits).of(0);
    const known = this.known.get(register);
    if (bits !== 64) return known?.low ?? lowHalf(this.variable(register));
    return known?.value === undefined ? this.variable(register) : i64(known.value);
  }

  /** An immediate, or a register with its shift or extension. */
  operand(operand: Operand, integers: Integers): Expression {
    if (operand.kind !== Kind.General) return integers.of(shiftedValue(operand));
    const { number, modifier = "lsl", amount } = operand;
    const extension = extensionOf(modifier);
    if (!extension)
      return integers.shift(SHIFT_OPS[SHIFTS.indexOf(modifier)], this.read(number, integers.bits), amount);
    const { bits, signed } = extension;
    const value =
      bits === 64
        ? this.read(number, integers.bits)
        : integers.widen(extendWord(this.read(number, 32), bits, signed), signed);
    return integers.shift(Op.I32Shl, value, amount);
  }

  write(register: number, bits: number, value: Expression): void {
    if (register === ZR) return;
    const constant = constantIn(value);
    const low = bits === 64 ? undefined : this.keepLow(register, value);
    this.block.assign(this.variable(register), low ? LONGS.widen(low) : value);
    if (constant !== undefined)
      this.known.set(register, { low: low ?? lowHalf(value), value: constant, isPointer: constant <= HIGHEST_POINTER });
    else if (low) this.known.set(register, { low, isPointer: false });
    else this.known.delete(register);
  }

  /** Writes the sum of an X register and a number. A pointer stays one, and keeps its guard. */
  advance(register: number, from: number, distance: bigint): void {
    const source = this.known.get(from);
    if (source?.value !== undefined) {
      this.write(register, 64, i64(source.value + distance));
      return;
    }
    const long = this.read(from, 64);
    this.write(register, 64, distance === 0n ? long : LONGS.apply(Op.I32Add, long, distance));
    if (!source?.isPointer || register === ZR || Math.abs(Number(distance)) > LONGEST_STEP) return;
    this.known.set(register, { low: this.keepLow(register, add(source.low, Number(distance))), isPointer: true });
  }

  /** An X register as a 32-bit address. The interpreter is left to deal with one that is too high. */
  pointer(register: number): Expression {
    const known = this.known.get(register);
    if (known?.isPointer) return known.low;
    this.block.bailIf(LONGS.apply(Op.I32GtU, this.read(register, 64), HIGHEST_POINTER));
    const low = known?.low ?? this.keepLow(register, this.read(register, 32));
    this.known.set(register, { ...known, low, isPointer: true });
    return low;
  }

  /** Any 64-bit value as a 32-bit address. */
  address(value: Expression): Expression {
    const long = this.block.hold(value, Type.I64);
    this.block.bailIf(LONGS.apply(Op.I32GtU, long, HIGHEST_POINTER));
    return lowHalf(long);
  }

  vector(register: number): Variable {
    return this.block.state(vectorAddress(register), Type.V128);
  }

  /** Before host arithmetic, which has one mode and cannot say whether it was exact. */
  requireHostFloat(): void {
    if (this.variant.carefulFloat)
      this.block.bailIf(or(this.control(Slot.Fpcr), not(and(this.control(Slot.Fpsr), Fpsr.Inexact))));
  }

  /** `happened` is 0 or 1. */
  noteSaturation(happened: Expression): void {
    const status = this.control(Slot.Fpsr);
    this.block.assign(status, or(status, apply(Op.I32Mul, happened, i32(Fpsr.Saturated))));
  }

  private control(slot: Slot): Variable {
    return this.block.state(slotAddress(slot));
  }

  private variable(register: number): Variable {
    return this.block.state(slotAddress(register), Type.I64);
  }

  private keepLow(register: number, value: Expression): Expression {
    return this.block.keep(FIRST_LOW_HALF + register, value);
  }
}

export function extendWord(value: Expression, bits: number, signed: boolean): Expression {
  if (bits === 32) return value;
  if (!signed) return and(value, 2 ** bits - 1);
  return isConstant(value)
    ? i32((value.value << (32 - bits)) >> (32 - bits))
    : apply(bits === 8 ? Op.I32Extend8S : Op.I32Extend16S, value);
}
