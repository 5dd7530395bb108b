import { Compiler } from "../compiler/compiler.ts";
import { Profile } from "../compiler/profile.ts";
import type { CpuOptions } from "../cpu.ts";
import { SP as R13 } from "../decoder.ts";
import type { Exception } from "../exceptions.ts";
import type { AccessObserver } from "../interpreter/data-bus.ts";
import type { InstructionHook } from "../interpreter/stepper.ts";
import { Layout } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import { isUser, Mode, Psr } from "../psr.ts";
import { Stop } from "../stop.ts";
import { A64Guest } from "./compiler/guest.ts";
import { SP } from "./encoding/operand.ts";
import { Core, type SharedState } from "./interpreter/core.ts";
import { Interpreter } from "./interpreter/interpreter.ts";
import { fromPstate, toPstate } from "./interpreter/system.ts";
import { Slot, STATE_SIZE, sourceWord, VECTOR_SIZE, vectorAddress } from "./state.ts";

export { LINK, SP } from "./encoding/operand.ts";
export { Slot } from "./state.ts";

interface A64Options extends Omit<CpuOptions, "model"> {
  /** The system counter, in microseconds. By default it counts instructions. */
  readonly counter?: () => number;
}

const FIRST_WORD = sourceWord(0);
const STACK_WORD = sourceWord(SP);

/**
 * The AArch64 execution state of a 32-bit core, whose PC, flags, mode and interrupt masks it uses. Between runs, R0-R13
 * show the low halves of X0-X12 and SP, and a change to one is a write to the W register.
 */
export class A64Cpu {
  /** While there is a hook or an observer, each run is interpreted. */
  instructionHook: InstructionHook | undefined = undefined;
  /** How many instructions the finished runs have met. */
  instructions = 0;
  private readonly core: Core;
  private readonly interpreter: Interpreter;
  private readonly compiler: Compiler | undefined;
  private readonly state: Uint8Array;

  constructor(
    private readonly ram: PhysicalMemory,
    mmu: Mmu,
    shared: SharedState,
    options: A64Options = {},
  ) {
    const profile = new Profile();
    this.core = new Core(ram, mmu, shared, options.counter ?? (() => this.instructions));
    this.interpreter = new Interpreter(this.core, mmu, profile);
    const guest = new A64Guest(this.core, this.interpreter);
    this.compiler = options.jit === false ? undefined : new Compiler(ram, mmu, guest, profile, options);
    this.state = ram.hostBytes.subarray(Layout.A64State, Layout.A64State + STATE_SIZE).fill(0);
  }

  /** How many regions of code have been compiled. */
  get compilations(): number {
    return this.compiler?.compilations ?? 0;
  }

  set accessObserver(observer: AccessObserver | undefined) {
    this.core.bus.observer = observer;
  }

  /** After Stop.Trap: which exception the instruction at the PC took, or undefined if it is TRAP_INSTRUCTION. */
  get exception(): Exception | undefined {
    return this.interpreter.exception;
  }

  /** The flags, interrupt masks and exception level, as an SPSR has them. */
  get pstate(): number {
    return toPstate(this.core.shared.cpsr);
  }

  set pstate(value: number) {
    this.core.shared.cpsr = fromPstate(value);
  }

  /** X0-X30 by number, SP, or a Slot. */
  get(register: number): bigint {
    this.takeChanges();
    return this.core.get(register);
  }

  set(register: number, value: bigint): void {
    this.takeChanges();
    this.core.set(register, value);
    this.showRegisters();
  }

  /** The sixteen bytes of V0-V31, which may be changed. */
  vector(register: number): Uint8Array {
    return this.ram.hostBytes.subarray(vectorAddress(register), vectorAddress(register) + VECTOR_SIZE);
  }

  /** All that is not shared with the 32-bit core. */
  save(into: Uint8Array = new Uint8Array(STATE_SIZE)): Uint8Array {
    into.set(this.state);
    return into;
  }

  restore(saved: Uint8Array): void {
    this.state.set(saved);
  }

  /** For a new program. */
  clear(): void {
    this.state.fill(0);
  }

  /** For code that is entered afresh: X0-X12 and SP become R0-R13, extended with zeros. */
  extendRegisters(): void {
    const { words } = this.core;
    for (let register = 0; register < R13; register++) words[FIRST_WORD + 2 * register + 1] = 0;
    words[STACK_WORD + 1] = 0;
  }

  /** Whether any of the first `count` X registers holds more than 32 bits. */
  hasUpperHalves(count: number): boolean {
    const { words } = this.core;
    let bits = 0;
    for (let register = 0; register < count; register++) bits |= words[FIRST_WORD + 2 * register + 1];
    return bits !== 0;
  }

  /** Goes to a handler at EL1, with interrupts masked. It may come back with ERET. */
  enterHandler(address: number): void {
    const { core, interpreter } = this;
    core.set(Slot.ExceptionLink, BigInt(interpreter.pc >>> 0));
    core.set(Slot.SavedStatus, BigInt(this.pstate));
    core.shared.cpsr = (core.shared.cpsr & ~Psr.ModeMask) | Mode.Svc32 | Psr.I;
    interpreter.pc = address;
  }

  /** As ERET does. */
  leaveHandler(): void {
    const { words } = this.core;
    this.pstate = words[sourceWord(Slot.SavedStatus)];
    this.interpreter.pc = words[sourceWord(Slot.ExceptionLink)];
  }

  /** Runs as the 32-bit core does, except that it takes no exception itself: it stops with Stop.Trap. */
  run(budget: number): Stop {
    const { core, interpreter, compiler } = this;
    interpreter.allowance.grant(budget);
    core.user = isUser(core.shared.mode);
    this.takeChanges();
    const stop = compiler && !this.instructionHook && !core.bus.observer ? compiler.run() : this.interpret();
    this.showRegisters();
    this.instructions += interpreter.allowance.used;
    return stop;
  }

  private interpret(): Stop {
    const { interpreter } = this;
    const { allowance } = interpreter;
    let stop = Stop.Budget;
    while (stop === Stop.Budget && allowance.remaining > 0) {
      stop = this.instructionHook ? this.step(this.instructionHook) : interpreter.runStretch(allowance.remaining);
    }
    return stop;
  }

  private step(hook: InstructionHook): Stop {
    const { interpreter } = this;
    const index = interpreter.locate();
    this.showRegisters();
    if (index >= 0 && hook(interpreter.pc >>> 0, this.core.words[index] >>> 0)) return Stop.Breakpoint;
    return interpreter.runStretch(1);
  }

  private takeChanges(): void {
    const { words, r } = this.core;
    for (let register = 0; register <= R13; register++) {
      const at = register === R13 ? STACK_WORD : FIRST_WORD + 2 * register;
      if (words[at] === r[register]) continue;
      words[at] = r[register];
      words[at + 1] = 0;
    }
  }

  private showRegisters(): void {
    const { words, r } = this.core;
    for (let register = 0; register < R13; register++) r[register] = words[FIRST_WORD + 2 * register];
    r[R13] = words[STACK_WORD];
  }
}
