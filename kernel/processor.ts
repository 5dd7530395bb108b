import { type A64Cpu, Slot } from "../arm/a64/cpu.ts";
import { type Cpu, type Exception, Stop } from "../arm/cpu.ts";
import type { FpaState } from "../arm/fpa/fpa.ts";
import type { AccessObserver } from "../arm/interpreter/data-bus.ts";
import type { InstructionHook } from "../arm/interpreter/stepper.ts";
import { isUser, isWide, Mode, Psr } from "../arm/psr.ts";
import type { Frame } from "../vectors/frame.ts";
import type { Bits, GuestRoutine } from "../vectors/routine.ts";
import { Unwind } from "./control-transfer.ts";
import { nestedTooDeeply, OsError } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { type Linkage, linkage32, linkage64 } from "./linkage.ts";
import { Address } from "./memory-map.ts";
import { addressIn, flattenStacks } from "./modes.ts";
import { SWI_NUMBER_MASK } from "./numbers/swis.ts";
import type { Rom } from "./rom.ts";

/** What the run loop asks of the rest of the kernel. */
export interface StopHandlers {
  /** How many instructions may run before `poll`. */
  budget(): number;
  poll(): void;
  swi(comment: number): void;
  /** A trap instruction that is not a return to TypeScript. */
  trap(address: number): void;
  breakpoint(): void;
  /** The hardware vectors are 32-bit code, so what befalls 64-bit code comes here instead. */
  interrupt64(): void;
  exception64(exception: Exception): void;
  /** Something was thrown that nothing caught. It must enter an error handler, or throw on. */
  failed(thrown: unknown): void;
}

export interface CallOptions {
  /** Run in user mode, with R13 as it stands unless `stack` is given. By default the mode is privileged. */
  readonly user?: boolean;
  readonly stack?: number;
  readonly maskInterrupts?: boolean;
}

/** All that a task switch must preserve of the processor. */
export interface ProcessorContext {
  /** R0-R15, which may be changed before it is restored. For 64-bit code: W0-W12, SP in R13, and the PC. */
  readonly r: Uint32Array;
  cpsr: number;
  readonly fpa: FpaState;
  /** The rest of the registers, if the code is 64-bit. */
  readonly a64: Uint8Array | undefined;
}

const MAX_DEPTH = 200;
/** Each level has two return addresses: the one in R14, and the one that a vector's claimant finds on the stack. */
const LEVEL_TRAPS_SIZE = 8;
const STACKED_RETURN = 4;
/** Taken from the stack by every call, so that a stack which has been reset can be told from one in use. */
const CALL_FOOTPRINT = 16;
const PASSED_REGISTERS = 12;
/** 64-bit code has a SWI's number in X10. */
const SWI_NUMBER = 10;

const alignDown = (address: number, alignment: number): number => (address & -alignment) >>> 0;

/** One call from TypeScript into guest code, and the state to go back to. */
class Level {
  readonly registers = new Uint32Array(16);
  cpsr = 0;
  interruptContext = false;
  /** The mode that the call runs in, and what that mode's banked registers held. */
  mode: number = Mode.Svc26;
  r13 = 0;
  r14 = 0;
  spsr = 0;
  in64 = false;
  /** The AArch64 registers are kept only if the caller or the routine is 64-bit. */
  keptA64 = false;
  a64: Uint8Array | undefined = undefined;
}

/**
 * Runs the processor, and lets TypeScript call guest code as if it were a function. In either of its execution states,
 * `cpu` has the PC, the flags, the mode, R0-R12 and the stack pointer, so that the rest of the system need not ask which.
 */
export class Processor {
  /** While set, privileged calls are made in IRQ mode rather than supervisor mode. */
  interruptContext = false;
  private readonly levels: Level[] = [];
  private readonly returnTraps: number;
  private nesting = 0;
  private in64 = false;
  private aarch64: A64Cpu | undefined = undefined;
  private readonly linkage32: Linkage;
  private linkage64: Linkage | undefined = undefined;
  private hooks: readonly [InstructionHook?, AccessObserver?] = [];

  constructor(
    private readonly cpu: Cpu,
    private readonly createA64: () => A64Cpu,
    private readonly memory: GuestMemory,
    rom: Rom,
    readonly has32BitModes: boolean,
    private readonly handlers: StopHandlers,
  ) {
    this.returnTraps = rom.reserveTraps(((MAX_DEPTH + 1) * LEVEL_TRAPS_SIZE) / 4);
    this.linkage32 = linkage32(cpu, memory);
    cpu.stopOnSwi = true;
    flattenStacks(cpu, has32BitModes);
  }

  /** How many calls into guest code are under way. */
  get depth(): number {
    return this.nesting;
  }

  /** The width of the code that is running, or that made the present SWI call. */
  get bits(): Bits {
    return this.in64 ? 64 : isWide(this.cpu.mode) ? 32 : 26;
  }

  /** The AArch64 registers. They are made when first wanted, so that other programs pay nothing for them. */
  get a64(): A64Cpu {
    if (!this.aarch64) {
      this.aarch64 = this.createA64();
      this.watch(...this.hooks);
    }
    return this.aarch64;
  }

  /** How many instructions have run, of any width. */
  get instructions(): number {
    return this.cpu.instructions + (this.aarch64?.instructions ?? 0);
  }

  /** Sets or clears the debugging hooks, for code of any width. */
  watch(hook?: InstructionHook, observer?: AccessObserver): void {
    this.hooks = [hook, observer];
    for (const core of this.aarch64 ? [this.cpu, this.aarch64] : [this.cpu]) {
      core.instructionHook = hook;
      core.accessObserver = observer;
    }
  }

  /** Guest code that the present SWI's caller is handing over. */
  routine(address: number, r12: number): GuestRoutine {
    return { address, r12, bits: this.bits };
  }

  /** The registers, flags and floating point state of the code that is running, or that made the present SWI call. */
  saveContext(): ProcessorContext {
    const { cpu } = this;
    return { r: cpu.r.slice(), cpsr: cpu.cpsr, fpa: cpu.fpa.save(), a64: this.in64 ? this.a64.save() : undefined };
  }

  /** Inside a SWI, follow this with `throw new Unwind(depth)`, or the SWI's own results will overwrite R0-R9. */
  restoreContext({ r, cpsr, fpa, a64 }: ProcessorContext): void {
    const { cpu } = this;
    cpu.cpsr = cpsr;
    cpu.r.set(r);
    cpu.fpa.restore(fpa);
    this.in64 = a64 !== undefined;
    if (a64) this.a64.restore(a64);
  }

  /** Runs until MachineStop is thrown. `start` acts as a host routine does, and leaves the registers to go on from. */
  run(start: () => void): never {
    this.runLevel(0, start);
    throw new Error("The outermost level has no return address");
  }

  /**
   * Abandons every call under way, and goes to `address` in user mode, with interrupts on. A new program is given a
   * `link` to return to.
   */
  enterUserMode(address: number, bits: Bits, link?: number): never {
    this.cpu.cpsr = this.widen(Mode.Usr26, bits);
    this.changeWidth(bits);
    if (link !== undefined) {
      if (this.in64) this.a64.clear();
      this.linkage.link = link;
    }
    this.cpu.r[15] = addressIn(address, this.cpu.cpsr);
    flattenStacks(this.cpu, this.has32BitModes);
    throw new Unwind();
  }

  /** Calls a routine with R0-R11 and the flags from the frame, and leaves R0-R12 and the flags there afterwards. */
  call(routine: GuestRoutine, frame: Frame, options: CallOptions = {}): void {
    const depth = this.enter(routine, frame, options);
    this.runLevel(depth);
    this.collect(frame);
    this.leave(depth);
  }

  /** Calls a vector's claimant. Returns true if it intercepted the call, by pulling its return address from the stack. */
  callClaimant(routine: GuestRoutine, frame: Frame, passOn: () => void, maskInterrupts: boolean): boolean {
    const { cpu, memory } = this;
    const linkage = this.linkageFor(routine.bits === 64);
    const { recordSize, stackAlignment } = linkage;
    const stack = alignDown(cpu.banked(this.privilegedMode, 13) - CALL_FOOTPRINT - recordSize, stackAlignment);
    memory.check(stack, recordSize, true);
    const depth = this.enter(routine, frame, { stack, maskInterrupts });
    linkage.writeRecord(stack, this.returnAddress(depth) + STACKED_RETURN);
    let intercepted = this.runLevel(depth);
    // One that stacks a return address of its own before passing on is called back when the rest have run.
    while (!intercepted && cpu.r[13] < stack && memory.isAccessible(cpu.r[13], recordSize)) {
      this.collect(frame);
      passOn();
      this.load(frame);
      cpu.r[15] = linkage.readRecord(cpu.r[13]);
      cpu.r[13] += recordSize;
      intercepted = this.runLevel(depth);
    }
    this.collect(frame);
    this.leave(depth);
    return intercepted;
  }

  /**
   * Lets 32-bit code interrupt TypeScript. `divert` finds the PC at a return address and may enter a handler;
   * the processor then runs until it gets back there.
   */
  excursion(divert: () => void): void {
    const depth = this.push(this.cpu.mode, false);
    this.in64 = false;
    this.levels[depth].mode = Mode.Usr26;
    this.cpu.r[15] = this.returnAddress(depth);
    divert();
    this.runLevel(depth);
    this.pop(depth);
  }

  /** For a host routine that was called with BL: goes back to its caller. */
  returnToCaller(): void {
    this.cpu.r[15] = this.linkage.link;
  }

  get linkage(): Linkage {
    return this.linkageFor(this.in64);
  }

  private linkageFor(is64: boolean): Linkage {
    if (!is64) return this.linkage32;
    this.linkage64 ??= linkage64(this.a64, this.memory);
    return this.linkage64;
  }

  private changeWidth(bits: Bits): void {
    this.in64 = bits === 64;
    if (this.in64) this.a64.extendRegisters();
  }

  private get privilegedMode(): Mode {
    return this.interruptContext ? Mode.Irq26 : Mode.Svc26;
  }

  private widen(mode: Mode, bits: Bits): number {
    if (bits === 64 && !this.has32BitModes) throw new OsError(0, "This processor cannot run 64-bit code");
    return bits === 26 || !this.has32BitModes ? mode : mode | Psr.Mode32;
  }

  private returnAddress(depth: number): number {
    return this.returnTraps + depth * LEVEL_TRAPS_SIZE;
  }

  private push(mode: number, enters64: boolean): number {
    if (this.nesting === MAX_DEPTH) throw nestedTooDeeply();
    const depth = ++this.nesting;
    this.levels[depth] ??= new Level();
    const level = this.levels[depth];
    level.registers.set(this.cpu.r);
    level.cpsr = this.cpu.cpsr;
    level.mode = mode;
    level.interruptContext = this.interruptContext;
    level.in64 = this.in64;
    level.keptA64 = this.in64 || enters64;
    if (level.keptA64) level.a64 = this.a64.save(level.a64);
    return depth;
  }

  private pop(depth: number): void {
    const level = this.levels[depth];
    this.cpu.cpsr = level.cpsr;
    this.cpu.r.set(level.registers);
    this.interruptContext = level.interruptContext;
    this.in64 = level.in64;
    if (level.keptA64 && level.a64) this.a64.restore(level.a64);
    this.nesting = depth - 1;
  }

  private enter(routine: GuestRoutine, frame: Frame, { user, stack, maskInterrupts }: CallOptions): number {
    const { cpu } = this;
    const { r } = cpu;
    const depth = this.push(this.widen(user ? Mode.Usr26 : this.privilegedMode, routine.bits), routine.bits === 64);
    const level = this.levels[depth];
    cpu.cpsr = level.mode | (cpu.cpsr & (Psr.I | Psr.F)) | (maskInterrupts ? Psr.I : 0);
    level.r13 = r[13];
    level.r14 = r[14];
    if (!user) level.spsr = cpu.spsr;
    this.load(frame);
    r[12] = routine.r12;
    this.changeWidth(routine.bits);
    const { linkage } = this;
    r[13] = alignDown(stack ?? (user ? r[13] : r[13] - CALL_FOOTPRINT), linkage.stackAlignment);
    linkage.link = this.returnAddress(depth);
    r[15] = addressIn(routine.address, cpu.cpsr);
    return depth;
  }

  private leave(depth: number): void {
    const { cpu } = this;
    const level = this.levels[depth];
    cpu.cpsr = level.mode;
    cpu.r[13] = level.r13;
    cpu.r[14] = level.r14;
    if (!isUser(level.mode)) cpu.spsr = level.spsr;
    this.pop(depth);
  }

  private load(frame: Frame): void {
    const { cpu } = this;
    for (let index = 0; index < PASSED_REGISTERS; index++) cpu.r[index] = frame.r[index];
    cpu.cpsr = (cpu.cpsr & ~Psr.Flags) | frame.psr;
  }

  private collect(frame: Frame): void {
    for (let index = 0; index <= PASSED_REGISTERS; index++) frame.r[index] = this.cpu.r[index];
    frame.psr = this.cpu.cpsr;
  }

  /** Runs until the code returns to this level. The result is true if it used the stacked return address. */
  private runLevel(depth: number, start?: () => void): boolean {
    let failure: { thrown: unknown } | undefined;
    for (let first = start; ; first = undefined) {
      this.nesting = depth;
      this.interruptContext = false;
      try {
        if (failure) this.handlers.failed(failure.thrown);
        failure = undefined;
        first?.();
        return this.runUntilReturn(depth);
      } catch (thrown) {
        if (thrown instanceof Unwind && thrown.depth >= depth) failure = undefined;
        else if (failure || thrown instanceof Unwind) throw thrown;
        else failure = { thrown };
      }
    }
  }

  private runUntilReturn(depth: number): boolean {
    const { cpu, handlers } = this;
    for (;;) {
      const stop = this.in64 ? this.run64() : cpu.run(handlers.budget());
      if (depth > 0 && this.isAbandoned(this.levels[depth])) this.abandon(depth, stop);
      if (stop === Stop.Swi) handlers.swi(this.in64 ? cpu.r[SWI_NUMBER] & SWI_NUMBER_MASK : cpu.swiComment);
      else if (stop === Stop.Budget) handlers.poll();
      else if (stop === Stop.Breakpoint) handlers.breakpoint();
      else {
        const offset = cpu.r[15] - this.returnTraps;
        const returningTo = Math.floor(offset / LEVEL_TRAPS_SIZE);
        if (returningTo < 1 || returningTo > depth) handlers.trap(cpu.r[15]);
        else if (returningTo < depth) throw new Unwind(returningTo);
        else return offset % LEVEL_TRAPS_SIZE === STACKED_RETURN;
      }
    }
  }

  private run64(): Stop {
    const { cpu, a64, handlers } = this;
    if (cpu.irqLine && !(cpu.cpsr & Psr.I)) {
      a64.set(Slot.Monitor, 0n);
      handlers.interrupt64();
      return Stop.Budget;
    }
    const stop = a64.run(handlers.budget());
    if (stop !== Stop.Trap || a64.exception === undefined) return stop;
    handlers.exception64(a64.exception);
    return Stop.Budget;
  }

  /** Privileged code that has emptied the stack and gone back to user mode is not going to return. */
  private isAbandoned({ mode, r13 }: Level): boolean {
    if (isUser(mode) || !isUser(this.cpu.cpsr)) return false;
    const stack = this.cpu.banked(mode, 13);
    return stack >= r13 && stack <= Address.IrqStackTop && this.cpu.r[15] < Address.Rom;
  }

  private abandon(depth: number, stop: Stop): never {
    // The SWI is executed again at the outer level.
    if (stop === Stop.Swi) this.cpu.r[15] -= 4;
    throw new Unwind(depth - 1);
  }
}
