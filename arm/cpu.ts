import { A32Guest } from "./a32/guest.ts";
import { Compiler, type CompilerOptions } from "./compiler/compiler.ts";
import { Profile } from "./compiler/profile.ts";
import type { Coprocessor } from "./coprocessor.ts";
import type { CycleCounts } from "./cycles.ts";
import type { Exception } from "./exceptions.ts";
import { FPA_COPROCESSOR, FPA_MULTIPLE_COPROCESSOR } from "./fpa/decoder.ts";
import { Fpa } from "./fpa/fpa.ts";
import type { Core } from "./interpreter/core.ts";
import { type AccessObserver, DataBus } from "./interpreter/data-bus.ts";
import { Interpreter } from "./interpreter/interpreter.ts";
import { type InstructionHook, Stepper } from "./interpreter/stepper.ts";
import { Layout } from "./layout.ts";
import type { Mmu } from "./mmu.ts";
import { CPU_MODELS, type CpuModel, type CpuModelName } from "./models.ts";
import type { PhysicalMemory } from "./physical-memory.ts";
import { type Mode, Psr } from "./psr.ts";
import { Registers } from "./registers.ts";
import type { Stop } from "./stop.ts";
import { createSystemControl } from "./system-control.ts";

export { TRAP_INSTRUCTION } from "./decoder.ts";
export { Exception } from "./exceptions.ts";
export { Stop } from "./stop.ts";

export interface CpuOptions extends CompilerOptions {
  readonly model?: CpuModelName;
  /** Whether hot code is compiled to WebAssembly. It is unless this is false. */
  readonly jit?: boolean;
}

const COPROCESSOR_COUNT = 16;
const SYSTEM_CONTROL = 15;

/** A 32-bit ARM. It starts as after a reset: at address 0, in SVC26 mode, with interrupts masked. */
export class Cpu {
  readonly model: CpuModel;
  /** R0-R15 of the current mode. Between runs R15 is the address of the next instruction, with no status bits. */
  readonly r: Uint32Array;
  /** Attached as coprocessors 1 and 2. The ARM1 has no coprocessor bus, and so cannot reach it. */
  readonly fpa: Fpa;
  private readonly registers: Registers;
  private readonly core: Core;
  private readonly interpreter: Interpreter;
  private readonly stepper: Stepper;
  private readonly compiler: Compiler | undefined;
  private executed = 0;

  constructor(ram: PhysicalMemory, mmu: Mmu, options: CpuOptions = {}) {
    const model = CPU_MODELS[options.model ?? "strongarm"];
    const registers = new Registers(ram, model);
    const coprocessors = new Array<Coprocessor | undefined>(COPROCESSOR_COUNT).fill(undefined);
    this.fpa = new Fpa(ram);
    coprocessors[FPA_COPROCESSOR] = this.fpa;
    coprocessors[FPA_MULTIPLE_COPROCESSOR] = this.fpa;
    coprocessors[SYSTEM_CONTROL] = createSystemControl(model, mmu);
    if (!model.has32BitModes) mmu.useNarrowBus();
    this.model = model;
    this.r = new Uint32Array(ram.memory.buffer, Layout.Registers, 16);
    this.registers = registers;
    this.core = { r: registers.r, registers, bus: new DataBus(ram, mmu), model, coprocessors };
    const profile = new Profile();
    this.interpreter = new Interpreter(this.core, mmu, profile);
    const guest = new A32Guest(this.core, this.interpreter, this.fpa);
    this.compiler = options.jit === false ? undefined : new Compiler(ram, mmu, guest, profile, options);
    this.stepper = new Stepper(this.core, this.interpreter);
  }

  /** In the CPSR's layout, even in a 26-bit mode. Setting it switches the register banks. */
  get cpsr(): number {
    return this.registers.cpsr() >>> 0;
  }

  set cpsr(value: number) {
    this.registers.setCpsr(value | 0);
  }

  get spsr(): number {
    return this.registers.spsr() >>> 0;
  }

  set spsr(value: number) {
    this.registers.setBankedSpsr(this.mode, value);
  }

  get mode(): Mode {
    return this.registers.control & Psr.ModeMask;
  }

  banked(mode: Mode, register: number): number {
    return this.registers.banked(mode, register) >>> 0;
  }

  setBanked(mode: Mode, register: number, value: number): void {
    this.registers.setBanked(mode, register, value);
  }

  bankedSpsr(mode: Mode): number {
    return this.registers.bankedSpsr(mode) >>> 0;
  }

  setBankedSpsr(mode: Mode, value: number): void {
    this.registers.setBankedSpsr(mode, value);
  }

  /** A level: the interrupt is taken whenever the line is raised and not masked. */
  get irqLine(): boolean {
    return (this.interpreter.lines & Psr.I) !== 0;
  }

  set irqLine(raised: boolean) {
    this.setLine(Psr.I, raised);
  }

  get fiqLine(): boolean {
    return (this.interpreter.lines & Psr.F) !== 0;
  }

  set fiqLine(raised: boolean) {
    this.setLine(Psr.F, raised);
  }

  /** If set, a SWI takes no exception: `run` returns Stop.Swi, with R15 after it. */
  get stopOnSwi(): boolean {
    return this.interpreter.stopOnSwi;
  }

  set stopOnSwi(value: boolean) {
    this.interpreter.stopOnSwi = value;
  }

  /** The low 24 bits of the last SWI. */
  get swiComment(): number {
    return this.interpreter.swiComment;
  }

  /** How many instructions the finished runs have met, counting those that failed their condition or trapped. */
  get instructions(): number {
    return this.executed;
  }

  /** How many regions of code have been compiled. */
  get compilations(): number {
    return this.compiler?.compilations ?? 0;
  }

  /** While there is a hook, an observer or a cycle count, each run is interpreted. */
  set instructionHook(hook: InstructionHook | undefined) {
    this.stepper.hook = hook;
  }

  set accessObserver(observer: AccessObserver | undefined) {
    this.stepper.observer = observer;
  }

  /** Starts counting cycles, and returns the counts, which go on rising. */
  countCycles(): Readonly<CycleCounts> {
    this.stepper.cycles ??= { sequential: 0, nonSequential: 0, internal: 0, coprocessor: 0 };
    return this.stepper.cycles;
  }

  /** R15 must be past a SWI, at an instruction that is undefined or aborts, or at the one an interrupt displaces. */
  enterException(exception: Exception): void {
    this.interpreter.enterException(exception);
  }

  attachCoprocessor(number: number, coprocessor: Coprocessor | undefined): void {
    if (!Number.isInteger(number) || number < 0 || number >= COPROCESSOR_COUNT) {
      throw new RangeError(`A coprocessor's number must be from 0 to 15, not ${number}`);
    }
    this.core.coprocessors[number] = coprocessor;
    if (number === FPA_COPROCESSOR || number === FPA_MULTIPLE_COPROCESSOR) this.compiler?.clear();
  }

  /**
   * Runs about `budget` instructions: fewer if they are slow ones, and exactly one if it is 1. At Stop.Trap, R15 is at
   * the trap instruction.
   */
  run(budget: number): Stop {
    const { interpreter } = this;
    interpreter.allowance.grant(budget);
    const stop = this.stepper.wanted ? this.stepper.run() : this.compiler ? this.compiler.run() : interpreter.run();
    this.executed += interpreter.allowance.used;
    return stop;
  }

  private setLine(line: number, raised: boolean): void {
    this.interpreter.lines = raised ? this.interpreter.lines | line : this.interpreter.lines & ~line;
  }
}
