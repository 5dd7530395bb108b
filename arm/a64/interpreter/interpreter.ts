import { Allowance, SLOW_INSTRUCTION } from "../../allowance.ts";
import { type Profile, RECORD_SIZE, recordOf } from "../../compiler/profile.ts";
import { PC, TRAP_INSTRUCTION } from "../../decoder.ts";
import { Exception } from "../../exceptions.ts";
import { Layout, SubPage } from "../../layout.ts";
import type { Mmu } from "../../mmu.ts";
import { Stop } from "../../stop.ts";
import { Family } from "../encoding/form.ts";
import { decode } from "../instructions.ts";
import { Slot, sourceWord } from "../state.ts";
import { BRANCH_OPERATIONS } from "./branches.ts";
import { type Core, type Preparer, type Step, SUPERVISOR_CALL } from "./core.ts";
import { INTEGER_OPERATIONS } from "./integer.ts";
import { SYSTEM_OPERATIONS } from "./system.ts";
import { structureTransfer, TRANSFER_OPERATIONS } from "./transfers.ts";
import { Trap, undefinedInstruction } from "./trap.ts";
import { VectorUnit } from "./vectors.ts";

/** A word, decoded once. */
interface Prepared {
  readonly word: number;
  readonly step: Step;
  readonly transfers: boolean;
  readonly computesTarget: boolean;
  readonly isSlow: boolean;
}

const RECENT_COUNT = 1 << 15;
const MOST_PREPARED = 1 << 17;
/** Floating point and SIMD are interpreted slowly, so each such instruction counts as this many arrivals at its code. */
const SLOW_HEAT = 2;
/** The integer instructions that are as slow, being worked out a bit at a time. */
const BITWISE_LOOPS = /^(crc32|rbit)/;

const byOperation =
  (table: Readonly<Record<string, Preparer>>): Preparer =>
  (core, instruction) =>
    table[instruction.form.operation](core, instruction);

/** Fetches instructions and runs them one at a time. It defines the behaviour that compiled code must match. */
export class Interpreter {
  readonly allowance = new Allowance();
  /** After Stop.Trap: which exception it is, or undefined at TRAP_INSTRUCTION. */
  exception: Exception | undefined = undefined;
  /** By address, in front of those by word. */
  private readonly recent = new Array<Prepared | undefined>(RECENT_COUNT).fill(undefined);
  private readonly prepared = new Map<number, Prepared>();
  private vectorUnit: VectorUnit | undefined = undefined;
  private readonly preparers: Readonly<Record<Family, Preparer>> = {
    [Family.Integer]: byOperation(INTEGER_OPERATIONS),
    [Family.Branch]: byOperation(BRANCH_OPERATIONS),
    [Family.System]: byOperation(SYSTEM_OPERATIONS),
    [Family.Transfer]: byOperation(TRANSFER_OPERATIONS),
    [Family.Structure]: structureTransfer,
    [Family.Lanes]: (_, instruction) => this.vectors.lanes(instruction),
    [Family.Pairs]: (_, instruction) => this.vectors.pairs(instruction),
    [Family.Across]: (_, instruction) => this.vectors.across(instruction),
    [Family.Permute]: (_, instruction) => this.vectors.permute(instruction),
    [Family.FloatFlags]: (_, instruction) => this.vectors.floatFlags(instruction),
  };

  constructor(
    private readonly core: Core,
    private readonly mmu: Mmu,
    private readonly profile: Profile,
  ) {}

  get pc(): number {
    return this.core.r[PC];
  }

  set pc(address: number) {
    this.core.r[PC] = address;
  }

  /** The index of the word at the PC in the whole memory, or negative if it cannot be fetched. */
  locate(): number {
    const physical = this.pc & 3 ? -1 : this.mmu.translate(this.pc, false, this.core.user);
    return physical < 0 ? physical : (Layout.Ram + physical) >> 2;
  }

  /** Runs at least one instruction, and on to the first jump, exception or end of a sub-page, but no more than `limit`. */
  runStretch(limit: number): Stop {
    const { core, profile, recent } = this;
    const { words } = core;
    const start = this.pc;
    let pc = start;
    let index = this.locate();
    if (index < 0) return this.raise(new Trap(Exception.PrefetchAbort, pc), pc, 0);
    const end = index + Math.min(limit, (SubPage.Size - (pc & SubPage.Mask)) >> 2);
    let word = 0;
    try {
      for (let record = recordOf(pc); ; record += RECORD_SIZE) {
        word = words[index];
        profile.noteInstruction(record, pc, word);
        let prepared = recent[index & (RECENT_COUNT - 1)];
        if (prepared?.word !== word) prepared = recent[index & (RECENT_COUNT - 1)] = this.prepare(word);
        const following = (pc + 4) | 0;
        core.next = following;
        prepared.step(pc);
        this.allowance.remaining--;
        if (prepared.transfers) profile.noteAccess(record, core.bus.lastAddress, core.bus.lastWrote);
        if (prepared.isSlow) this.noteSlowInstruction(start);
        if (prepared.computesTarget) profile.noteTarget(pc, core.next);
        if (core.next !== following || ++index === end) {
          this.pc = core.next === SUPERVISOR_CALL ? following : core.next;
          return core.next === SUPERVISOR_CALL ? Stop.Swi : Stop.Budget;
        }
        pc = following;
      }
    } catch (thrown) {
      if (!(thrown instanceof Trap)) throw thrown;
      return this.raise(thrown, pc, word);
    }
  }

  private noteSlowInstruction(stretch: number): void {
    this.profile.setHeat(stretch, this.profile.heat(stretch) + SLOW_HEAT);
    this.allowance.noteSlowWork(SLOW_INSTRUCTION);
  }

  private raise({ exception, low, high }: Trap, pc: number, word: number): Stop {
    const { accumulator } = this.core;
    this.pc = exception === Exception.PrefetchAbort ? low : pc;
    // The trap stands for the host's own code, and is not counted as an instruction.
    this.exception = word === (TRAP_INSTRUCTION | 0) ? undefined : exception;
    if (this.exception !== undefined) this.allowance.remaining--;
    accumulator.set(low, high);
    if (exception !== Exception.Undefined) accumulator.store(sourceWord(Slot.FaultAddress), true);
    return Stop.Trap;
  }

  private prepare(word: number): Prepared {
    let prepared = this.prepared.get(word);
    if (prepared) return prepared;
    const instruction = decode(word);
    const form = instruction?.form;
    prepared = {
      word,
      step: instruction ? this.preparers[instruction.form.family](this.core, instruction) : undefinedInstruction,
      transfers: form?.family === Family.Transfer || form?.family === Family.Structure,
      computesTarget: form?.operation === "br" || form?.operation === "blr",
      isSlow: form !== undefined && (form.family >= Family.Structure || BITWISE_LOOPS.test(form.operation)),
    };
    if (this.prepared.size === MOST_PREPARED) this.prepared.clear();
    this.prepared.set(word, prepared);
    return prepared;
  }

  private get vectors(): VectorUnit {
    this.vectorUnit ??= new VectorUnit(this.core);
    return this.vectorUnit;
  }
}
