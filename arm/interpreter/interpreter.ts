import { Allowance, SLOW_INSTRUCTION } from "../allowance.ts";
import { type Profile, RECORD_SIZE, recordOf } from "../compiler/profile.ts";
import {
  branchOffset,
  Condition,
  condition,
  isDataProcessing,
  isLoad,
  isReturn,
  Kind,
  LR,
  links,
  PC,
  swiComment,
  TRAP_INSTRUCTION,
  transferOffset,
} from "../decoder.ts";
import { Exception, enterException } from "../exceptions.ts";
import { Layout, SubPage } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import { classifyFor } from "../models.ts";
import { Control } from "../page-tables.ts";
import { Psr } from "../psr.ts";
import { Stop } from "../stop.ts";
import { transferBlock } from "./block-transfer.ts";
import { conditionHolds } from "./conditions.ts";
import { coprocessorInstruction } from "./coprocessor-instructions.ts";
import { type Core, jump, Outcome } from "./core.ts";
import { dataProcessing, multiply, multiplyLong, readStatus, writeStatus } from "./data-processing.ts";
import { swap, transfer, transferHalf, transferRegister } from "./single-transfer.ts";

/** A bit for each kind of instruction that accesses data. */
const TRANSFERS =
  (1 << Kind.Swap) |
  (1 << Kind.TransferImmediate) |
  (1 << Kind.TransferRegister) |
  (1 << Kind.TransferHalf) |
  (1 << Kind.TransferBlock) |
  (1 << Kind.CoprocessorTransfer);

/** Fetches instructions and runs them one at a time. It defines the behaviour that compiled code must match. */
export class Interpreter {
  readonly allowance = new Allowance();
  /** The interrupt lines that are raised, as Psr.I and Psr.F. */
  lines = 0;
  stopOnSwi = false;
  swiComment = 0;
  /** The outcome of the last instruction that raised an exception. */
  lastFailure: Outcome = Outcome.Next;
  /** This model's kind, plus one, for each value of bits 4-7 and 20-27. It is filled as they are met. */
  private readonly kinds = new Uint8Array(0x1000);

  constructor(
    private readonly core: Core,
    private readonly mmu: Mmu,
    private readonly profile: Profile,
  ) {}

  enterException(exception: Exception): void {
    const { registers, model } = this.core;
    enterException(registers, exception, model.has32BitModes && (this.mmu.control & Control.Program32) !== 0);
  }

  /** Takes the more urgent interrupt, if one is raised and unmasked. */
  takeInterrupt(): boolean {
    const pending = this.lines & ~this.core.registers.control;
    if (pending !== 0) this.enterException(pending & Psr.F ? Exception.Fiq : Exception.Irq);
    return pending !== 0;
  }

  /** Runs until the allowance is spent, or something needs the host. */
  run(): Stop {
    let stop = Stop.Budget;
    while (stop === Stop.Budget && this.allowance.remaining > 0) {
      this.takeInterrupt();
      stop = this.runStretch(this.allowance.remaining);
    }
    return stop;
  }

  /**
   * Runs at least one instruction, and on to the first jump, exception or end of a sub-page, but for no more than
   * `limit`. Stop.Budget means that nothing needs the host.
   */
  runStretch(limit: number): Stop {
    const { core, profile } = this;
    const { r, registers } = core;
    const { words } = core.bus;
    const { pcMask } = registers;
    let pc = r[PC] & pcMask;
    const physical = this.mmu.translate(pc, false, registers.user);
    if (physical < 0) {
      r[PC] = pc;
      this.allowance.remaining--;
      this.enterException(Exception.PrefetchAbort);
      return Stop.Budget;
    }
    const first = (Layout.Ram + physical) >> 2;
    const end = first + Math.min(limit, (SubPage.Size - (pc & SubPage.Mask)) >> 2);
    // The ARM1 traps on an undefined instruction even if its condition fails.
    const arm1 = core.model.architecture === 1;
    let index = first;
    let record = recordOf(pc);
    do {
      const word = words[index++];
      profile.noteInstruction(record, pc, word);
      if (condition(word) === Condition.Al || conditionHolds(r, condition(word)) || (arm1 && this.isUndefined(word))) {
        r[PC] = (pc + 8) & pcMask;
        const kind = this.kindOf(word);
        let outcome: Outcome;
        // The two commonest kinds go round the switch.
        if (isDataProcessing(kind)) {
          outcome = dataProcessing(core, word);
        } else {
          outcome =
            kind === Kind.TransferImmediate ? transfer(core, word, transferOffset(word)) : this.execute(kind, word);
          if ((1 << kind) & TRANSFERS) profile.noteAccess(record, core.bus.lastAddress, !isLoad(word));
        }
        if (outcome !== Outcome.Next) {
          this.allowance.remaining -= index - first;
          if (outcome !== Outcome.Jumped) return this.raise(outcome, word, pc);
          if (kind !== Kind.Branch && r[PC] !== pc + 4 && !isReturn(word)) profile.noteTarget(pc, r[PC]);
          return Stop.Budget;
        }
      }
      pc = (pc + 4) | 0;
      record += RECORD_SIZE;
    } while (index < end);
    r[PC] = pc & pcMask;
    this.allowance.remaining -= index - first;
    return Stop.Budget;
  }

  /** Runs the instruction at R15, whose condition is known to hold, without fetching it. */
  runWord(word: number): Stop {
    const { r, registers } = this.core;
    const pc = r[PC];
    const kind = this.kindOf(word);
    this.allowance.remaining--;
    if (kind === Kind.Swi) return this.raise(Outcome.Swi, word, pc);
    r[PC] = (pc + 8) & registers.pcMask;
    const outcome = this.execute(kind, word);
    if (outcome === Outcome.Next) r[PC] = (pc + 4) & registers.pcMask;
    return outcome === Outcome.Next || outcome === Outcome.Jumped ? Stop.Budget : this.raise(outcome, word, pc);
  }

  kindOf(word: number): Kind {
    const key = ((word >>> 16) & 0xff0) | ((word >>> 4) & 15);
    if (this.kinds[key] === 0) this.kinds[key] = classifyFor(this.core.model, word) + 1;
    return this.kinds[key] - 1;
  }

  private isUndefined(word: number): boolean {
    return this.kindOf(word) === Kind.Undefined;
  }

  private execute(kind: Kind, word: number): Outcome {
    const { core } = this;
    switch (kind) {
      case Kind.DataImmediate:
      case Kind.DataShiftImmediate:
      case Kind.DataShiftRegister:
        return dataProcessing(core, word);
      case Kind.ReadStatus:
        return readStatus(core, word);
      case Kind.WriteStatus:
        return writeStatus(core, word);
      case Kind.Multiply:
        return multiply(core, word);
      case Kind.MultiplyLong:
        return multiplyLong(core, word);
      case Kind.Swap:
        return swap(core, word);
      case Kind.TransferImmediate:
        return transfer(core, word, transferOffset(word));
      case Kind.TransferRegister:
        return transferRegister(core, word);
      case Kind.TransferHalf:
        return transferHalf(core, word);
      case Kind.TransferBlock:
        return transferBlock(core, word);
      case Kind.Branch:
        if (links(word)) core.r[LR] = core.registers.withStatus((core.r[PC] - 4) | 0);
        return jump(core, core.r[PC] - 8 + branchOffset(word));
      case Kind.CoprocessorTransfer:
      case Kind.CoprocessorOperation:
      case Kind.CoprocessorRegister:
        this.allowance.noteSlowWork(SLOW_INSTRUCTION);
        return coprocessorInstruction(core, kind, word);
      case Kind.Swi:
        return Outcome.Swi;
      default:
        return Outcome.Undefined;
    }
  }

  private raise(outcome: Outcome, word: number, pc: number): Stop {
    const { r, registers, bus } = this.core;
    this.lastFailure = outcome;
    if (outcome === Outcome.Swi) {
      r[PC] = (pc + 4) & registers.pcMask;
      this.swiComment = swiComment(word);
      if (this.stopOnSwi) return Stop.Swi;
      this.enterException(Exception.Swi);
      return Stop.Budget;
    }
    r[PC] = pc;
    if (word === (TRAP_INSTRUCTION | 0)) {
      // The trap stands for the host's own code, and is not counted as an instruction.
      this.allowance.remaining++;
      return Stop.Trap;
    }
    this.enterException(outcome === Outcome.Aborted ? bus.exception : Exception.Undefined);
    return Stop.Budget;
  }
}
