import type { Kernel } from "../../../kernel/kernel.ts";
import type { Files } from "../../../kernel/os.ts";
import type { BasicHost } from "../host.ts";
import { DEFAULT_FORMAT } from "../numbers/format.ts";
import { Random } from "../numbers/random.ts";
import { Arrays } from "./arrays.ts";
import { Assembly } from "./assembly.ts";
import { Channels } from "./channels.ts";
import { DataReader } from "./data.ts";
import { Definitions } from "./definitions.ts";
import { Execution } from "./execution.ts";
import { Input } from "./input.ts";
import { Printer } from "./printer.ts";
import { ProgramStore } from "./program-store.ts";
import { Sources } from "./sources.ts";
import { Stack } from "./stack.ts";
import { Storage } from "./storage.ts";
import { Strings } from "./strings.ts";
import { System } from "./system.ts";
import { Tracer } from "./tracer.ts";
import { type ReturnAddresses, Transfers } from "./transfers.ts";
import { Traps } from "./traps.ts";
import { Variables } from "./variables.ts";
import { Place, Workspace } from "./workspace.ts";

export type KernelParts = Pick<
  Kernel,
  | "addressSpace"
  | "cpu"
  | "environment"
  | "escape"
  | "memory"
  | "mmu"
  | "modules"
  | "options"
  | "os"
  | "processor"
  | "ram"
  | "rom"
  | "scheduler"
  | "swis"
  | "wasmBudget"
  | "workspace"
>;

/** On the clock, a whole-array operation does this many elements in the time of one jump. */
const ELEMENTS_PER_JUMP = 10;

/** The state of one BASIC, in the present application space, and the parts that compiled code calls on. */
export class Runtime {
  readonly execution: Execution;
  readonly traps = new Traps();
  readonly random = new Random();
  readonly files: Files;
  readonly space: Workspace;
  readonly variables: Variables;
  readonly strings: Strings;
  readonly storage: Storage;
  readonly system: System;
  readonly printer: Printer;
  readonly input: Input;
  readonly channels: Channels;
  readonly tracer: Tracer;
  readonly program: ProgramStore;
  readonly sources: Sources;
  readonly definitions: Definitions;
  readonly data: DataReader;
  readonly stack: Stack;
  readonly arrays: Arrays;
  readonly assembly: Assembly;
  readonly transfers: Transfers;

  constructor(
    kernel: KernelParts,
    returns: ReturnAddresses,
    host: BasicHost,
    memoryLimit: number,
    /** Whether BASIC ends when the program does. */
    readonly quits: boolean,
  ) {
    const space = new Workspace(kernel.ram, kernel.addressSpace.application, memoryLimit);
    const execution = new Execution(space);
    const system = new System(kernel, space, execution);
    this.files = kernel.os.files;
    this.space = space;
    this.execution = execution;
    this.system = system;
    this.variables = new Variables(space);
    this.strings = new Strings(space);
    this.storage = new Storage(kernel, space, this.strings);
    this.printer = new Printer(space, system);
    this.input = new Input(system, this.printer);
    this.channels = new Channels(system);
    this.tracer = new Tracer(execution, system, this.printer, this.channels);
    this.program = new ProgramStore(space, this.storage, () => this.clearVariables());
    this.sources = new Sources(space, this.files);
    this.definitions = new Definitions(space, this.sources);
    this.data = new DataReader(this.sources);
    this.stack = new Stack(space, this.storage, this.strings, this.traps, this.data);
    this.arrays = new Arrays(space, this.strings, this.stack, (count) => system.poll(count / ELEMENTS_PER_JUMP));
    this.assembly = new Assembly(space, this.storage, this.printer, host);
    const { stack, storage } = this;
    this.transfers = new Transfers({ kernel, returns, space, stack, storage, system, execution });

    space.words[Place.StaticIntegers >> 2] = DEFAULT_FORMAT;
    this.printer.width = 0;
    this.program.erase();
  }

  /** CLEAR */
  clearVariables(): void {
    this.variables.clear();
    this.strings.clear();
    this.sources.clear();
    this.definitions.clear();
    this.space.heapTop = this.space.lomem;
    this.data.position = 0;
  }
}
