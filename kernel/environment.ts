import type { Cpu } from "../arm/cpu.ts";
import { isWide, Mode, Psr, r15ToPsr } from "../arm/psr.ts";
import { hex8 } from "../arm/text/hex.ts";
import { Frame } from "../vectors/frame.ts";
import { Vector } from "../vectors/numbers.ts";
import type { Bits } from "../vectors/routine.ts";
import type { Vectors } from "../vectors/vectors.ts";
import type { AddressSpace } from "./address-space.ts";
import { MachineStop } from "./control-transfer.ts";
import { isCopyOf, lineTooLong, OsError, unknownSwi } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { CALLBACK_REQUEST, Handler, Handlers } from "./handlers.ts";
import { Address } from "./memory-map.ts";
import { addressIn, linkValue } from "./modes.ts";
import type { Processor } from "./processor.ts";
import { dumpRegisters, dumpRegisters64, REGISTER_DUMP_SIZE } from "./register-dump.ts";
import type { Rom } from "./rom.ts";
import { readWords } from "./words.ts";
import type { Workspace } from "./workspace.ts";

export interface EnvironmentParts {
  readonly cpu: Cpu;
  readonly memory: GuestMemory;
  readonly workspace: Workspace;
  readonly addressSpace: AddressSpace;
  readonly rom: Rom;
  readonly processor: Processor;
  readonly vectors: Vectors;
}

export const ERROR_BUFFER_SIZE = 4 + 256;
const COMMAND_LINE_SIZE = 0x2000;

const stoppedAtBreakPoint = (address: number): OsError => new OsError(0, `Stopped at break point at &${hex8(address)}`);

/** The running program's relations with the system: its handlers, and how it is started, told of errors and ended. */
export class Environment {
  readonly handlers = new Handlers();
  /** Where OS_GetEnv finds the command line, and the five bytes of the time at which the program started. */
  readonly commandLine: number;
  readonly startTime: number;
  /** Set by OS_SetCallBack: the CallBack handler is to be entered on the next return to user mode. */
  callBackWanted = false;
  /** What runs when no program does. It is entered with the error that nothing trapped, if there was one. */
  shell: (error?: OsError) => never = () => {
    throw new MachineStop(0);
  };
  /** An address that, jumped to, ends the program: what a program finds in R14. */
  readonly exitAddress: number;
  private readonly exitListeners: ((error?: OsError) => void)[] = [];
  private readonly endingListeners: (() => void)[] = [];
  private readonly errorListeners: ((block: number) => void)[] = [];
  private raising = false;
  private lastRaised?: OsError;

  constructor(private readonly parts: EnvironmentParts) {
    const { workspace, rom } = parts;
    this.commandLine = workspace.reserveShared(COMMAND_LINE_SIZE);
    this.startTime = workspace.reserveShared(8);
    this.exitAddress = rom.add("return from the program", () => this.exit());
    this.installDefaultHandlers();
    this.installVectorOwners();
    this.resetHandlers();
  }

  /** Called whenever a program exits, before its exit handler, or ends with an error that nothing traps. */
  onExit(listener: (error?: OsError) => void): void {
    this.exitListeners.push(listener);
  }

  /** Called when a program exits or has an error, while the processor's registers are still as it left them. */
  onEnding(listener: () => void): void {
    this.endingListeners.push(listener);
  }

  /** Called with the block of each error that is raised, just before it goes down ErrorV. */
  onError(listener: (block: number) => void): void {
    this.errorListeners.push(listener);
  }

  /** Puts back the system's own handlers, with all of the present application space available. */
  resetHandlers(): void {
    const end = Address.Application + this.parts.addressSpace.application.size;
    this.handlers.setDefault(Handler.MemoryLimit, { address: end });
    this.handlers.setDefault(Handler.ApplicationSpace, { address: end });
    this.handlers.restore();
    this.callBackWanted = false;
  }

  setCommandLine(line: string): void {
    if (line.length >= COMMAND_LINE_SIZE) {
      throw lineTooLong(`A program's command line may have ${COMMAND_LINE_SIZE - 1} characters.`);
    }
    this.parts.memory.writeText(this.commandLine, `${line}\0`);
  }

  /** Abandons every call under way and enters a program, in user mode, with a stack at the top of its memory. */
  start(address: number, bits: Bits, registers: readonly number[] = []): never {
    const { cpu, processor } = this.parts;
    cpu.cpsr = Mode.Usr26;
    cpu.r.fill(0);
    cpu.r.set(registers);
    cpu.r[13] = this.handlers.get(Handler.MemoryLimit).address;
    return processor.enterUserMode(address, bits, this.exitAddress);
  }

  /** Ends the program, by entering the exit handler. */
  exit(): never {
    for (const listener of this.endingListeners) listener();
    for (const listener of this.exitListeners) listener();
    const { address, r12, bits } = this.handlers.get(Handler.Exit);
    this.parts.cpu.r[12] = r12;
    return this.parts.processor.enterUserMode(address, bits);
  }

  /** Ends the program without asking it, as if it had no handlers. */
  abandon(): never {
    this.resetHandlers();
    return this.exit();
  }

  /** What the system's own exit and error handlers do. */
  enterShell(error?: OsError): never {
    this.resetHandlers();
    if (error) for (const listener of this.exitListeners) listener(error);
    return this.shell(error);
  }

  /** Sends an error down ErrorV, and so to the error handler. It returns only if a claimant intercepts. */
  offerError(error: OsError): void {
    // A claimant that itself goes wrong must not be offered its own error.
    if (this.raising) this.enterErrorHandler(error);
    this.raising = true;
    this.lastRaised = error;
    try {
      const block = this.parts.workspace.errorBlock(error);
      for (const listener of this.errorListeners) listener(block);
      this.parts.vectors.call(Vector.ErrorV, Frame.of(block));
    } finally {
      this.raising = false;
    }
  }

  /** For an error with no caller to go back to. */
  raise(error: OsError): never {
    try {
      this.offerError(error);
    } catch (thrown) {
      if (!(thrown instanceof OsError)) throw thrown;
    }
    return this.enterErrorHandler(error);
  }

  /** For an error handler written in TypeScript: the error in its buffer, with its location and detail if it had any. */
  errorInBuffer(buffer: number): OsError {
    const found = this.parts.memory.readError(buffer + 4);
    const last = this.lastRaised;
    const message = last && isCopyOf(last, found) ? last.message : found.message;
    return new OsError(found.number, message, last?.number === found.number ? { ...last, address: undefined } : {});
  }

  /** Calls a handler that returns, and that may ask for a callback by setting R12 to 1. */
  callHandler(handler: Handler.Escape | Handler.Event, frame: Frame): void {
    if (this.handlers.isDefault(handler)) return;
    this.parts.processor.call(this.handlers.get(handler), frame, { maskInterrupts: true });
    if (frame.r[12] === CALLBACK_REQUEST) this.callBackWanted = true;
  }

  /**
   * Saves the registers in a handler's buffer, and goes to it in supervisor mode. A handler can resume only code of
   * its own architecture: for any other a callback waits, and a break point is an error.
   */
  divertTo(handler: Handler.CallBack | Handler.BreakPoint): void {
    const { cpu, memory, processor } = this.parts;
    const { address, r12, buffer, bits } = this.handlers.get(handler);
    if ((bits === 64) !== (processor.bits === 64)) {
      if (handler === Handler.BreakPoint) throw stoppedAtBreakPoint(cpu.r[15] - 4);
      this.callBackWanted = !this.handlers.isDefault(handler);
      return;
    }
    if (bits === 64) {
      dumpRegisters64(processor.a64, cpu.r[15], memory, buffer);
      processor.a64.enterHandler(address);
    } else {
      // A break point stands in for an instruction, which its handler is expected to put back and go on from.
      const isBreakPoint = handler === Handler.BreakPoint;
      if (isBreakPoint) cpu.r[15] -= 4;
      dumpRegisters(cpu, memory, buffer);
      cpu.cpsr = Mode.Svc26 | (cpu.cpsr & Psr.Mode32) | (isBreakPoint ? cpu.cpsr & Psr.I : Psr.I);
      cpu.r[15] = addressIn(address, cpu.cpsr);
    }
    cpu.r[12] = r12;
  }

  private enterErrorHandler(error: OsError): never {
    const { cpu, memory, processor } = this.parts;
    if (!memory.isAccessible(this.handlers.get(Handler.Error).buffer, ERROR_BUFFER_SIZE, true)) this.resetHandlers();
    const { address, r12, buffer, bits } = this.handlers.get(Handler.Error);
    this.lastRaised = error;
    for (const listener of this.endingListeners) listener();
    memory.writeWord(buffer, linkValue(cpu.r[15], cpu.cpsr));
    memory.writeError(buffer + 4, error);
    cpu.r[0] = r12;
    return processor.enterUserMode(address, bits);
  }

  private installDefaultHandlers(): void {
    const { workspace, rom, processor } = this.parts;
    const { handlers } = this;
    const errorBuffer = workspace.reserveShared(ERROR_BUFFER_SIZE);
    const dump = workspace.reserveShared(REGISTER_DUMP_SIZE);
    const ignore = rom.add("default handler", () => processor.returnToCaller());
    handlers.setDefault(Handler.Error, {
      address: rom.add("default error handler", () =>
        this.enterShell(this.errorInBuffer(handlers.get(Handler.Error).buffer)),
      ),
      buffer: errorBuffer,
    });
    handlers.setDefault(Handler.Exit, { address: rom.add("default exit handler", () => this.enterShell()) });
    handlers.setDefault(Handler.CallBack, {
      address: rom.add("default CallBack handler", () => this.resumeFrom(handlers.get(Handler.CallBack).buffer)),
      buffer: workspace.reserveShared(REGISTER_DUMP_SIZE),
    });
    handlers.setDefault(Handler.BreakPoint, {
      address: rom.add("default BreakPoint handler", () => {
        this.resumeFrom(handlers.get(Handler.BreakPoint).buffer);
        throw stoppedAtBreakPoint(this.parts.cpu.r[15]);
      }),
      buffer: dump,
    });
    handlers.setDefault(Handler.ExceptionRegisters, { address: dump });
    handlers.setDefault(Handler.ActiveObject, { address: Address.Rom });
    for (const handler of [Handler.Escape, Handler.Event, Handler.UnusedSwi, Handler.UpCall]) {
      handlers.setDefault(handler, { address: ignore });
    }
  }

  private installVectorOwners(): void {
    const { vectors, workspace, processor } = this.parts;
    const { handlers } = this;
    vectors.setDefault(Vector.ErrorV, ({ r }) => {
      const found = workspace.errorAt(r[0]);
      const last = this.lastRaised;
      this.enterErrorHandler(last && isCopyOf(last, found) ? last : found);
    });
    vectors.setDefault(Vector.EventV, (frame) => this.callHandler(Handler.Event, frame));
    vectors.setDefault(Vector.UpCallV, (frame) => {
      if (!handlers.isDefault(Handler.UpCall)) processor.call(handlers.get(Handler.UpCall), frame);
    });
    vectors.setDefault(Vector.UKSWIV, (frame) => {
      if (handlers.isDefault(Handler.UnusedSwi)) throw unknownSwi(frame.r[11]);
      processor.call(handlers.get(Handler.UnusedSwi), frame);
    });
  }

  private resumeFrom(buffer: number): void {
    const { cpu, memory } = this.parts;
    const saved = readWords(memory, buffer, REGISTER_DUMP_SIZE / 4);
    cpu.cpsr = isWide(cpu.cpsr) ? saved[16] : r15ToPsr(saved[15]);
    cpu.r.set(saved.subarray(0, 15));
    cpu.r[15] = addressIn(saved[15], cpu.cpsr);
  }
}
