import { assemble } from "../arm/assembler/assemble.ts";
import { reserveMemory } from "../arm/reserve-memory.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import type { Display } from "../kernel/display.ts";
import { RAM_SIZE } from "../kernel/memory-map.ts";
import type { ModuleDefinition } from "../kernel/module.ts";
import { FileType } from "../kernel/numbers/file-types.ts";
import type { Argument, Memory, Os, Registers } from "../kernel/os.ts";
import type { ScreenView } from "../swi/vdu/view.ts";
import { Machine, type Outcome } from "./machine.ts";
import type { MachineOptions } from "./machine-options.ts";
import { TestPort } from "./test-port.ts";

export interface BootOptions
  extends Pick<MachineOptions, "cpu" | "bits" | "memory" | "directory" | "readOnly" | "jit" | "trace" | "check"> {
  /** Definitions, or the paths of extensions and relocatable modules. */
  readonly modules?: readonly (ModuleDefinition | string)[];
  /** The real seconds that any one call may take. The default is 20. */
  readonly timeout?: number;
  /** @internal Output as ANSI sequences, and keys as messages. */
  readonly terminal?: { readonly columns: number; readonly rows: number; readonly page: boolean };
}

/** Code that `load` has put in memory. */
export interface LoadedCode {
  readonly address: number;
  /** The address of each label. */
  readonly symbols: Readonly<Record<string, number>>;
}

const DEFAULT_TIMEOUT_SECONDS = 20;

/** The run ended with the machine stopping, rather than with a result or a RISC OS error. */
export class MachineStopped extends Error {
  override readonly name = "MachineStopped";

  /** `status` is what `swibox run` would exit with. */
  constructor(readonly status: number) {
    super(
      {
        [ExitStatus.InputEnded]: "The program is waiting for a key, and the test has typed no more",
        [ExitStatus.TimedOut]: "The program did not finish in time",
      }[status] ?? "The machine stopped",
    );
  }
}

/** A machine on the test's own thread, with a virtual clock. Every call runs until it has finished. */
export class TestMachine {
  /** Everything that has been printed. */
  output = "";
  /** @internal */
  readonly inner: Machine;
  /** @internal */
  readonly port: TestPort;
  /** @internal In milliseconds. */
  timeout: number;

  constructor({ modules = [], timeout = DEFAULT_TIMEOUT_SECONDS, terminal, ...options }: BootOptions) {
    const write = (text: string): void => {
      this.output += text;
    };
    const display: Display = terminal ? { kind: "terminal", ...terminal, write } : { kind: "plain", write };
    this.timeout = timeout * 1000;
    this.port = new TestPort(!terminal);
    // A test may boot hundreds of machines, so it is spared a garbage collection for each.
    const wasmMemory = reserveMemory(RAM_SIZE, { shared: true });
    this.inner = new Machine({ ...options, clock: "virtual" }, { port: this.port, display, wasmMemory });
    this.port.allow(this.timeout);
    this.check(this.inner.loadModules(modules));
    this.kernel.scheduler.flush();
  }

  /** @internal */
  get kernel(): Machine["kernel"] {
    return this.inner.kernel;
  }

  get memory(): Memory {
    return this.kernel.memory;
  }

  /** The screen's text and pixels. */
  get screen(): ScreenView {
    return this.inner.system.video.view;
  }

  /** What the host's log was sent, such as the stack of an exception in an extension. */
  get log(): string {
    return this.port.logged.join("\n");
  }

  /** The last program's return code. */
  get returnCode(): number {
    return Number(this.with((os) => os.variables.get("Sys$ReturnCode")));
  }

  /** Does anything that an extension could. A RISC OS error is thrown as an OsError. */
  with<Result>(action: (os: Os) => Result): Result {
    const { os, scheduler } = this.kernel;
    let result: Result | undefined;
    this.port.allow(this.timeout);
    const outcome = this.inner.perform(() => {
      result = action(os);
    });
    scheduler.flush();
    this.check(outcome);
    return result as Result;
  }

  /** Calls a SWI as BASIC's SYS does. */
  swi(swi: string | number, ...args: Argument[]): Registers {
    return this.with((os) => os.swi(swi, ...args));
  }

  /** Calls ARM code in supervisor mode, with the arguments from R0 upwards. */
  call(address: number, ...args: Argument[]): Registers {
    return this.with((os) => os.call(address, ...args));
  }

  /** Runs a star command, and any program that it starts. Returns what was printed. */
  command(line: string): string {
    const start = this.output.length;
    this.with((os) => os.command(line));
    return this.output.slice(start);
  }

  /** Runs a BASIC program, with or without line numbers. Returns what it printed. */
  basic(source: string): string {
    return this.runSource("program/bas", source, FileType.BasicText);
  }

  /** Assembles a program and runs it. Returns what it printed. */
  assembly(source: string): string {
    return this.runSource("program/s", source);
  }

  /** Assembles a source into the RMA without running it, so that `call` can try its routines. */
  load(source: string): LoadedCode {
    const { memory, modules } = this.kernel;
    const at = (origin: number): ReturnType<typeof assemble> =>
      assemble(source, { fileName: "source.s", origin, swiNumber: (name) => modules.swiNumber(name) });
    const address = this.allocate(at(0).bytes.length);
    const { bytes, symbols } = at(address);
    memory.writeBytes(address, bytes);
    return { address, symbols: Object.fromEntries(symbols) };
  }

  /** The address of a new block of zeroed memory. */
  allocate(size: number): number {
    const address = this.kernel.rma.allocate(size);
    this.kernel.memory.fill(address, size, 0);
    return address;
  }

  /** Gives keys to whatever reads them next. "\n" is Return. */
  type(keys: string): this {
    this.port.type(keys);
    return this;
  }

  /** Queues something to be done, such as typing or looking at the screen, when a program next waits for input. */
  whenWaiting(step: () => void): this {
    this.port.idleSteps.push(() => {
      this.kernel.scheduler.flush();
      step();
    });
    return this;
  }

  /** Lets virtual time pass, with its interrupts and callbacks. */
  wait(centiseconds: number): void {
    this.with(() => this.kernel.scheduler.wait(() => false, centiseconds));
  }

  /** Finalises the modules and closes the files. If any of that fails, the rest is still done, and the error is thrown. */
  stop(): void {
    this.port.allow(this.timeout);
    this.check(this.inner.shutDown()[0]);
  }

  private runSource(leaf: string, source: string, fileType = FileType.Text): string {
    const name = `RAM:$.${leaf}`;
    this.with((os) => os.files.write(name, new TextEncoder().encode(source), fileType));
    return this.command(`Run ${name}`);
  }

  private check(outcome: Outcome | undefined): void {
    if (this.port.stepFailure) throw this.port.stepFailure.thrown;
    if (outcome) throw outcome.error ?? new MachineStopped(outcome.status === "reset" ? 0 : outcome.status);
  }
}
