import type { BlockBuilder } from "../compiler/block-builder.ts";
import type { Variable } from "../compiler/variables.ts";
import { and, apply, type Expression, i32, i64, or, select, xor } from "../compiler/wasm/expression.ts";
import { Op, Type } from "../compiler/wasm/opcodes.ts";
import { type Condition, PC } from "../decoder.ts";
import { Layout, StateWord } from "../layout.ts";
import type { CpuModel } from "../models.ts";
import { PC_MASK_26 } from "../psr.ts";
import { Flags } from "./flags.ts";

/** What is fixed for as long as compiled code runs. */
export interface Variant {
  readonly model: CpuModel;
  readonly user: boolean;
  readonly is26Bit: boolean;
}

export const pcMask = (variant: Variant): number => (variant.is26Bit ? PC_MASK_26 : ~3);

/** The scratch variables below this belong to the flags. */
const FIRST_ALTERNATIVE = 2;
/** I, F and the mode, in a 26-bit R15. */
const CONTROL_BITS_26 = 0x0c000003;

/** The 32-bit core's registers, as one block of compiled code sees them. */
export class State {
  readonly flags: Flags;
  /** The last `choose`, with its register's value if the condition held, and if not. */
  private choice: { address: number; condition: Condition; register: number; alternatives: Expression[] } | undefined;
  /** The registers of the last `writePair`, as it left them. */
  private pair: readonly unknown[] = [];
  /** A register whose value is known, given the condition of the instruction being translated. */
  private known: { register: number; value: Expression } | undefined;

  constructor(
    readonly block: BlockBuilder,
    readonly variant: Variant,
  ) {
    this.flags = new Flags(block);
  }

  /** R0-R14, or one of the words of StateWord. */
  register(index: number): Variable {
    return this.block.state(Layout.Registers + 4 * index);
  }

  /** R15 reads as the program counter alone. */
  read(register: number): Expression {
    if (register === this.known?.register) return this.known.value;
    return register === PC ? this.pc(8) : this.register(register);
  }

  /** R15 reads as `ahead` bytes past the instruction, with the status bits in a 26-bit mode. */
  readWithStatus(register: number, ahead: number): Expression {
    if (register !== PC) return this.read(register);
    if (!this.variant.is26Bit) return this.pc(ahead);
    return or(or(this.flags.packed(), this.register(StateWord.Control26)), this.pc(ahead));
  }

  readForStore(register: number): Expression {
    return this.readWithStatus(register, this.storesLate ? 12 : 8);
  }

  /** As in the interpreter. */
  get storesLate(): boolean {
    return this.variant.model.architecture < 4 || this.variant.is26Bit;
  }

  /** Writing R15 jumps, so it must be the last thing that an instruction does. */
  write(register: number, value: Expression): void {
    if (register === PC) this.block.jump(and(value, pcMask(this.variant)));
    else this.block.assign(this.register(register), value);
  }

  /** Two registers as one 64-bit number. A run of multiply-accumulates need not take theirs apart between steps. */
  readPair(low: Variable, high: Variable): Expression {
    const { block, pair } = this;
    if (pair[0] === block.version(low) && pair[1] === block.version(high)) return block.scratch(0, Type.I64);
    return apply(Op.I64Or, apply(Op.I64Shl, apply(Op.I64ExtendI32U, high), i64(32n)), apply(Op.I64ExtendI32U, low));
  }

  /** Returns the value, which lasts until the next call. */
  writePair(low: Variable, high: Variable, value: Expression): Expression {
    const { block } = this;
    const whole = block.keep(0, value, Type.I64);
    block.assign(low, apply(Op.I32WrapI64, whole));
    const lowVersion = block.version(low);
    block.assign(high, apply(Op.I32WrapI64, apply(Op.I64ShrU, whole, i64(32n))));
    this.pair = [lowVersion, block.version(high)];
    return whole;
  }

  /** Writes a register if a condition holds. An if and its else, side by side, become one choice instead of two. */
  choose(condition: Condition, register: number, compute: () => Expression): void {
    const { block, choice } = this;
    let otherwise: Expression = this.register(register);
    // Under the same condition as the instruction before, or its opposite, it is known which way that one went.
    if (choice?.address === block.address - 4 && choice.condition >> 1 === condition >> 1) {
      const taken = choice.condition === condition ? 0 : 1;
      this.known = { register: choice.register, value: choice.alternatives[taken] };
      if (choice.register === register) otherwise = choice.alternatives[1 - taken];
    }
    const values = [block.hold(compute()), block.hold(otherwise)];
    this.known = undefined;
    const alternatives = values.map((value, index) => block.keep(FIRST_ALTERNATIVE + index, value));
    block.assign(this.register(register), select(this.flags.test(condition), alternatives[0], alternatives[1]));
    this.choice = { address: block.address, condition, register, alternatives };
  }

  /**
   * Checks, before an instruction changes anything, that setting a 26-bit R15's status bits from `r15` would change
   * only the flags. In user mode that is always so.
   */
  requireSameControl(r15: Expression): void {
    if (this.variant.user) return;
    this.block.bailIf(xor(and(r15, CONTROL_BITS_26), this.register(StateWord.Control26)));
  }

  private pc(ahead: number): Expression {
    return i32((this.block.address + ahead) & pcMask(this.variant));
  }
}
