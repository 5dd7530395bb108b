import { type Cpu, Exception } from "../arm/cpu.ts";
import type { PhysicalMemory } from "../arm/physical-memory.ts";
import { isSupervisor, isUser, Psr } from "../arm/psr.ts";
import { Frame } from "../vectors/frame.ts";
import { Vector } from "../vectors/numbers.ts";
import type { Vectors } from "../vectors/vectors.ts";
import { Unwind } from "./control-transfer.ts";
import { nestedTooDeeply, OsError } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { PageZero } from "./memory-map.ts";
import { linkValue, returnFromException } from "./modes.ts";
import { type ModuleList, X_BIT } from "./module-list.ts";
import { RESULT_REGISTERS, SWI_NUMBER_MASK, Swi } from "./numbers/swis.ts";
import type { Processor } from "./processor.ts";
import { namedRegisters } from "./register-list.ts";
import type { Rom } from "./rom.ts";
import { writeWords } from "./words.ts";
import type { Workspace } from "./workspace.ts";

const SWI_INSTRUCTION = 0xef000000;
const MOV_R11_R14 = 0xe1a0b00e;
const MOV_PC_R11 = 0xe1a0f00b;
const MAX_NESTING = 400;
export const RECENT_SWIS = 8;

/** Sees every SWI, whoever calls it. */
export interface SwiObserver {
  /** The number has the X bit if a program gave it. */
  enter(number: number, frame: Frame): void;
  /** `thrown` is an OsError, or a ControlTransfer if the SWI does not return. */
  leave(number: number, frame: Frame, thrown?: unknown): void;
}

export interface DispatchParts {
  readonly cpu: Cpu;
  readonly ram: PhysicalMemory;
  readonly memory: GuestMemory;
  readonly workspace: Workspace;
  readonly rom: Rom;
  readonly processor: Processor;
  readonly vectors: Vectors;
  readonly modules: ModuleList;
  /** An error from a SWI without the X bit. It returns only if a claimant of ErrorV intercepts. */
  raise(error: OsError): void;
  returnedToUserMode(): void;
  keepPace(): void;
}

/** Takes a SWI from its instruction, or from TypeScript, to its handler, and the results back. */
export class SwiDispatch {
  observer?: SwiObserver;
  /** For a debugger: while set, a patched SWI vector is passed over. */
  direct = false;
  /** The caller's V flag, which the frame does not show, since a SWI begins with V clear. */
  overflowOnEntry = false;
  /** How many SWIs programs have called, and for each of the last few its number and the address after it. */
  made = 0;
  readonly recent = new Uint32Array(2 * RECENT_SWIS);
  // SWIs are called millions of times a second, so their frames are reused.
  private readonly frames: Frame[] = [];
  private nesting = 0;

  constructor(private readonly parts: DispatchParts) {
    parts.rom.bind("SwiEntry", () => this.arriveByVector());
  }

  /** The processor has stopped at a SWI instruction. */
  instruction(comment: number): void {
    if (this.goesByVector()) this.parts.cpu.enterException(Exception.Swi);
    else this.execute(comment);
  }

  /**
   * For an application written in TypeScript: acts as a SWI instruction would, on the processor's registers.
   * The PC must be at a host routine that carries on afterwards, since the call may come back there rather than here.
   */
  fromApplication(comment: number): void {
    const { cpu, ram, processor } = this.parts;
    this.parts.keepPace();
    if (!this.goesByVector()) {
      this.execute(comment);
      return;
    }
    ram.words[PageZero.SwiStub / 4] = SWI_INSTRUCTION | (comment & SWI_NUMBER_MASK);
    ram.words[PageZero.SwiStub / 4 + 2] = cpu.r[15];
    ram.noteWrite(PageZero.SwiStub, 12);
    cpu.r[15] = PageZero.SwiStub;
    throw new Unwind(processor.depth);
  }

  /** Calls a SWI from TypeScript, on a frame. An error is thrown, whatever the X bit. */
  call(number: number, frame: Frame): void {
    const { workspace, memory, processor } = this.parts;
    if (!this.goesByVector()) {
      this.dispatch(number & ~X_BIT, frame);
      return;
    }
    // R14 is kept in R11, as a SWI in supervisor mode overwrites it.
    const code = [MOV_R11_R14, SWI_INSTRUCTION | X_BIT | (number & SWI_NUMBER_MASK), MOV_PC_R11];
    workspace.withBuffer(4 * code.length, (address) => {
      writeWords(memory, address, code);
      processor.call(processor.routine(address, frame.r[12]), frame);
    });
    if (frame.flags.v) throw workspace.errorAt(frame.r[0]);
  }

  /** The SWI vector is 32-bit code, which could make nothing of a 64-bit caller. */
  private goesByVector(): boolean {
    return this.parts.rom.isPatched(Exception.Swi) && this.parts.processor.bits !== 64 && !this.direct;
  }

  private arriveByVector(): void {
    const { cpu, memory } = this.parts;
    returnFromException(cpu, 0);
    this.execute(memory.readWord(cpu.r[15] - 4) & SWI_NUMBER_MASK);
  }

  private execute(instructionComment: number): void {
    const { cpu, processor } = this.parts;
    const registers = cpu.r;
    const comment = this.indirect(instructionComment);
    const callerPsr = cpu.cpsr;
    // The exception would have put the return address in R14 of supervisor mode.
    if (isSupervisor(callerPsr)) registers[14] = linkValue(registers[15], callerPsr);

    const slot = 2 * (this.made++ & (RECENT_SWIS - 1));
    this.recent[slot] = comment;
    this.recent[slot + 1] = registers[15];

    this.frames[this.nesting] ??= new Frame();
    const frame = this.frames[this.nesting];
    const { r } = frame;
    for (let index = 0; index < 16; index++) r[index] = registers[index];
    frame.psr = callerPsr;

    let error: OsError | undefined;
    try {
      this.dispatch(comment, frame);
    } catch (thrown) {
      if (!(thrown instanceof OsError)) throw thrown;
      error = thrown;
      r[0] = this.parts.workspace.errorBlock(error);
      frame.flags.v = true;
    }

    for (let index = 0; index < RESULT_REGISTERS; index++) registers[index] = r[index];
    if (processor.bits === 64 && processor.a64.hasUpperHalves(RESULT_REGISTERS)) this.extendResults(comment, error);
    const present = cpu.cpsr | 0;
    const psr = (present & ~Psr.Flags) | frame.psr;
    if (psr !== present) cpu.cpsr = psr;
    if (error && !(comment & X_BIT)) this.raise(error);
    // The callback that OS_SetCallBack asks for waits for the return after its own.
    if (isUser(psr) && !(psr & Psr.I) && (comment & ~X_BIT) !== Swi.OS_SetCallBack) this.parts.returnedToUserMode();
  }

  /** If a claimant of ErrorV intercepts, the error has been dealt with, and the caller does not see it. */
  private raise(error: OsError): void {
    this.parts.raise(error);
    this.parts.cpu.cpsr &= ~Psr.V;
  }

  private indirect(comment: number): number {
    const number = comment & ~X_BIT;
    if (number !== Swi.OS_CallASWI && number !== Swi.OS_CallASWIR12) return comment;
    return (this.parts.cpu.r[number === Swi.OS_CallASWI ? 10 : 12] & SWI_NUMBER_MASK) | (comment & X_BIT);
  }

  /**
   * The AArch64 core clears the top half of each X register whose low half a SWI changed. A result that happens to equal
   * the old low half would keep a stale top half, so the registers that the SWI declares as results are cleared here.
   */
  private extendResults(comment: number, error: OsError | undefined): void {
    const { cpu, processor, modules } = this.parts;
    const results = error ? [0] : namedRegisters(modules.swi(comment & ~X_BIT)?.out).map(({ register }) => register);
    for (const register of results) {
      if (register < RESULT_REGISTERS) processor.a64.set(register, BigInt(cpu.r[register]));
    }
  }

  private dispatch(comment: number, frame: Frame): void {
    const number = comment & ~X_BIT;
    if (this.nesting === MAX_NESTING) throw nestedTooDeeply();
    const { observer } = this;
    const { flags } = frame;
    this.overflowOnEntry = flags.v;
    flags.v = false;
    this.nesting++;
    try {
      observer?.enter(comment, frame);
      const swi = this.parts.modules.swi(number);
      if (swi) swi.run(frame, number);
      else this.offerUnknown(number, frame);
      if (flags.v) throw this.parts.workspace.errorAt(frame.r[0]);
    } catch (thrown) {
      observer?.leave(number, frame, thrown);
      throw thrown;
    } finally {
      this.nesting--;
    }
    observer?.leave(number, frame);
  }

  private offerUnknown(number: number, frame: Frame): void {
    frame.r[11] = number;
    this.parts.vectors.call(Vector.UKSWIV, frame);
  }
}
