import { A64Cpu } from "../arm/a64/cpu.ts";
import { ModuleBudget } from "../arm/compiler/wasm/module-budget.ts";
import { Cpu, Exception } from "../arm/cpu.ts";
import type { Clock } from "../arm/devices/clock.ts";
import { Mmu } from "../arm/mmu.ts";
import { CPU_MODELS, type CpuModelName } from "../arm/models.ts";
import { PhysicalMemory } from "../arm/physical-memory.ts";
import { Callbacks } from "../vectors/callbacks.ts";
import { Events } from "../vectors/events.ts";
import { Frame } from "../vectors/frame.ts";
import { Event, Vector } from "../vectors/numbers.ts";
import type { Bits, Owner } from "../vectors/routine.ts";
import { Tickers } from "../vectors/tickers.ts";
import { Vectors } from "../vectors/vectors.ts";
import { AddressSpace } from "./address-space.ts";
import { Environment } from "./environment.ts";
import { OsError } from "./errors.ts";
import { Escape } from "./escape.ts";
import { Exceptions } from "./exceptions.ts";
import { GuestMemory } from "./guest-memory.ts";
import { HostLink, type HostPort } from "./host-link.ts";
import { HostModule } from "./host-module.ts";
import { Interrupts } from "./interrupts.ts";
import { RAM_SIZE } from "./memory-map.ts";
import type { ModuleDefinition } from "./module.ts";
import { ModuleGuard } from "./module-guard.ts";
import { type LoadedModule, ModuleList } from "./module-list.ts";
import { ModuleOs } from "./module-os.ts";
import { OsByte } from "./numbers/os-byte.ts";
import { Processor } from "./processor.ts";
import { Rma } from "./rma.ts";
import { Rom } from "./rom.ts";
import { Scheduler } from "./scheduler.ts";
import { SwiDispatch } from "./swi-dispatch.ts";
import { Workspace } from "./workspace.ts";

export interface KernelOptions {
  readonly model: CpuModelName;
  readonly jit: boolean;
  readonly wasmModules?: number;
  /** The width at which every program runs, whatever it declares. */
  readonly bits?: Bits;
  readonly applicationSize: number;
  /** From `reserveMemory(RAM_SIZE)`. */
  readonly wasmMemory: WebAssembly.Memory;
  readonly clock: Clock;
  readonly port: HostPort;
}

/** The hardware and the kernel's parts, joined up. A module's factory takes the ones it needs. */
export class Kernel {
  readonly ram: PhysicalMemory;
  readonly mmu: Mmu;
  readonly cpu: Cpu;
  /** Counts the WebAssembly modules of both cores and of BASIC. */
  readonly wasmBudget: ModuleBudget;
  readonly clock: Clock;
  readonly link: HostLink;
  readonly addressSpace: AddressSpace;
  readonly memory: GuestMemory;
  readonly workspace: Workspace;
  readonly rma: Rma;
  readonly rom: Rom;
  readonly processor: Processor;
  readonly vectors = new Vectors();
  readonly events = new Events(this.vectors);
  readonly tickers = new Tickers();
  readonly callbacks = new Callbacks();
  readonly modules = new ModuleList();
  readonly swis: SwiDispatch;
  readonly environment: Environment;
  readonly exceptions: Exceptions;
  readonly escape: Escape;
  readonly interrupts: Interrupts;
  readonly scheduler: Scheduler;
  /** For system code that belongs to no module. */
  readonly os: ModuleOs;
  /** Called when a debugging hook stops the processor. */
  onBreakpoint?: () => void;
  /** Asked about each error that a SWI without the X bit raises. It may give it a fuller report. */
  explainSwiError?: (error: OsError) => OsError;
  private readonly guard = this.guardFor("Kernel");

  constructor(readonly options: KernelOptions) {
    this.ram = new PhysicalMemory(RAM_SIZE, options.wasmMemory);
    this.mmu = new Mmu(this.ram);
    const { ram, mmu, vectors, modules, callbacks } = this;
    this.wasmBudget = new ModuleBudget(options.wasmModules);
    const compiling = { jit: options.jit, moduleBudget: this.wasmBudget };
    const cpu = new Cpu(ram, mmu, { model: options.model, ...compiling });
    const { clock } = options;
    const link = new HostLink(options.port);
    const addressSpace = new AddressSpace(ram, mmu, options.applicationSize);
    const memory = new GuestMemory(ram, mmu, () => cpu.r[15] - 4);
    const workspace = new Workspace(memory);
    const rom = new Rom(ram, addressSpace.rom);
    const createA64 = (): A64Cpu => new A64Cpu(ram, mmu, cpu, { ...compiling, counter: () => 1000 * clock.now() });
    const processor = new Processor(cpu, createA64, memory, rom, CPU_MODELS[options.model].has32BitModes, {
      budget: () => this.scheduler.budget(),
      poll: () => this.scheduler.look(),
      swi: (comment) => this.swis.instruction(comment),
      trap: (address) => this.trap(address),
      breakpoint: () => this.onBreakpoint?.(),
      interrupt64: () => this.interrupts.takeBetweenInstructions(),
      exception64: (exception) => this.exceptions.exception64(exception),
      failed: (thrown) => this.failed(thrown),
    });
    const environment = new Environment({ cpu, memory, workspace, addressSpace, rom, processor, vectors });
    const returnedToUserMode = (): void => this.scheduler.returnedToUserMode();
    const interrupts = new Interrupts(cpu, rom, processor, vectors, returnedToUserMode);
    const raise = (error: OsError): void => environment.offerError(this.explainSwiError?.(error) ?? error);

    this.cpu = cpu;
    this.clock = clock;
    this.link = link;
    this.addressSpace = addressSpace;
    this.memory = memory;
    this.workspace = workspace;
    this.rom = rom;
    this.processor = processor;
    this.environment = environment;
    this.interrupts = interrupts;
    this.rma = new Rma(memory);
    this.swis = new SwiDispatch({
      cpu,
      ram,
      memory,
      workspace,
      rom,
      processor,
      vectors,
      modules,
      raise,
      returnedToUserMode,
      keepPace: () => this.scheduler.keepPace(),
    });
    this.exceptions = new Exceptions(cpu, memory, rom, processor, environment);
    this.scheduler = new Scheduler({
      cpu,
      pageZero: ram.words,
      clock,
      link,
      processor,
      interrupts,
      callbacks,
      environment,
    });
    this.os = new ModuleOs(this, this.guard);
    this.escape = new Escape(ram.bytes, environment, () => this.os.swi("OS_Byte", OsByte.AcknowledgeEscape));
    this.scheduler.onTick(() => this.tick());
    this.scheduler.keepAwakeWhile(() => this.guestWatchesTime());
  }

  /** Initialises a module that was declared with `defineModule`, and adds it to the list. */
  install<State>(definition: ModuleDefinition<State>, origin: LoadedModule["origin"]): LoadedModule {
    const guard = this.guardFor(definition.title);
    const module = new HostModule(definition, origin, new ModuleOs(this, guard), guard);
    this.modules.add(module);
    return module;
  }

  /** Takes away every claim, ticker and callback that points at guest code in this range. What it returns puts them back. */
  suspendRoutines(start: number, end: number): () => void {
    const inside = (owner: Owner): boolean =>
      typeof owner !== "string" && owner.address >= start && owner.address < end;
    const restorers = [
      this.vectors.releaseAll(inside),
      this.tickers.removeAll(inside),
      this.callbacks.removeAll(inside),
      this.interrupts.releaseAll(inside),
    ];
    return () => {
      for (const restore of restorers) restore();
    };
  }

  /** For when the host ends a program: undoes what it did to the hardware, and its claims on code in this range. */
  takeBackControl(start: number, end: number): void {
    this.addressSpace.tables.activate();
    this.rom.restoreVectors();
    this.suspendRoutines(start, end);
  }

  private guardFor(title: string): ModuleGuard {
    return new ModuleGuard(title, (text) => this.link.port.log(text));
  }

  private tick(): void {
    if (this.vectors.isClaimed(Vector.TickerV)) this.vectors.call(Vector.TickerV, new Frame());
    this.tickers.tick();
    this.escape.tick();
  }

  private guestWatchesTime(): boolean {
    const { tickers, callbacks, vectors, events, interrupts, rom } = this;
    return (
      tickers.count > 0 ||
      callbacks.count > 0 ||
      vectors.isClaimed(Vector.TickerV) ||
      events.isEnabled(Event.Vsync) ||
      events.isEnabled(Event.IntervalTimer) ||
      events.isEnabled(Event.Sound) ||
      interrupts.deviceClaimants.some((claimants) => claimants.length > 0) ||
      rom.isPatched(Exception.Irq) ||
      this.escape.pending
    );
  }

  private trap(address: number): void {
    const routine = this.rom.routineAt(address);
    if (routine) routine.run();
    else this.cpu.enterException(Exception.Undefined);
  }

  private failed(thrown: unknown): never {
    const error = this.guard.translate(thrown);
    if (error instanceof OsError) this.environment.raise(error);
    throw error;
  }
}
