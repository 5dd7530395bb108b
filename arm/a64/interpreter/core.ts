import { Condition, SP as R13 } from "../../decoder.ts";
import { Exception } from "../../exceptions.ts";
import { conditionHolds } from "../../interpreter/conditions.ts";
import { Layout, StateWord } from "../../layout.ts";
import type { Mmu } from "../../mmu.ts";
import type { PhysicalMemory } from "../../physical-memory.ts";
import { isUser, type Mode, Psr } from "../../psr.ts";
import type { Instruction } from "../encoding/form.ts";
import { Kind, type Operand, SP } from "../encoding/operand.ts";
import { FloatUnit } from "../float/unit.ts";
import { resultWord, slotAddress, sourceWord, vectorAddress } from "../state.ts";
import { Accumulator } from "./accumulator.ts";
import { Bus } from "./bus.ts";
import { Trap } from "./trap.ts";

/** What AArch64 shares with the 32-bit core, of which it is another execution state. */
export interface SharedState {
  readonly r: Uint32Array;
  cpsr: number;
  readonly mode: Mode;
  banked(mode: Mode, register: number): number;
  setBanked(mode: Mode, register: number, value: number): void;
}

/** Runs one instruction, which lies at `address`. */
export type Step = (address: number) => void;
/** Does once whatever does not depend on the registers. */
export type Preparer = (core: Core, instruction: Instruction) => Step;

/** Left in `next` by SVC. No instruction can be there. */
export const SUPERVISOR_CALL = 1;
const STACK_POINTER = sourceWord(SP);

/** What an instruction works on. */
export class Core {
  /** The whole WebAssembly.Memory. Indexes come from state.ts. */
  readonly words: Int32Array;
  readonly view: DataView;
  /** The 32-bit core's R0-R15, and then the flags. */
  readonly r: Int32Array;
  readonly accumulator: Accumulator;
  readonly bus: Bus;
  readonly float: FloatUnit;
  /** The address of the next instruction. */
  next = 0;
  user = true;
  /** Set once a program has used the FPSR, which shows that it may care about the inexact exception. */
  watchesFpsr = false;

  constructor(
    ram: PhysicalMemory,
    mmu: Mmu,
    readonly shared: SharedState,
    /** The system counter, in microseconds. */
    readonly counter: () => number,
  ) {
    this.words = ram.hostWords;
    this.view = new DataView(ram.memory.buffer);
    this.r = new Int32Array(ram.memory.buffer, Layout.Registers, StateWord.Count);
    this.accumulator = new Accumulator(this.words);
    this.bus = new Bus(ram, mmu);
    this.float = new FloatUnit(this.words);
  }

  /** In A64, NV also means always. */
  holds(condition: number): boolean {
    return condition >= Condition.Al || conditionHolds(this.r, condition);
  }

  /** From the top four bits. */
  setFlags(psr: number): void {
    this.shared.cpsr = (this.shared.cpsr & ~Psr.Flags) | (psr & Psr.Flags);
  }

  /** Changes the mode or the interrupt masks. Each mode has its own stack pointer. */
  setStatus(psr: number): void {
    const { shared, words } = this;
    shared.r[R13] = words[STACK_POINTER];
    shared.cpsr = psr;
    words[STACK_POINTER] = shared.r[R13];
    this.user = isUser(shared.mode);
  }

  /** Only the first 4 GB are ever mapped. */
  jump(low: number, high: number): void {
    if (high !== 0 || low & 3) throw new Trap(Exception.PrefetchAbort, low, high);
    this.next = low;
  }

  get(slot: number): bigint {
    return this.view.getBigUint64(slotAddress(slot), true);
  }

  set(slot: number, value: bigint, bits = 64): void {
    this.view.setBigUint64(resultWord(slot) << 2, BigInt.asUintN(bits, value), true);
  }
}

/** The host address of a register of any kind. */
export function addressOf({ kind, number }: Operand, written: boolean): number {
  return kind === Kind.General ? (written ? resultWord : sourceWord)(number) << 2 : vectorAddress(number);
}
