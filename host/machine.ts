import { RealClock, VirtualClock } from "../arm/devices/clock.ts";
import { Mode } from "../arm/psr.ts";
import { ExitStatus, MachineStop } from "../kernel/control-transfer.ts";
import type { Display } from "../kernel/display.ts";
import type { OsError } from "../kernel/errors.ts";
import { Handler } from "../kernel/handlers.ts";
import type { HostPort } from "../kernel/host-link.ts";
import { Kernel } from "../kernel/kernel.ts";
import { DEFAULT_APPLICATION_SIZE } from "../kernel/memory-map.ts";
import type { ModuleDefinition } from "../kernel/module.ts";
import { ExtensionError } from "./extensions/extension-error.ts";
import { Extensions } from "./extensions/extensions.ts";
import type { MachineOptions } from "./machine-options.ts";
import { assembleSystem, type System } from "./system.ts";

export interface Outcome {
  readonly status: number | "reset";
  /** The error that nothing trapped. */
  readonly error?: OsError;
  /** Why the machine stopped, when that was no RISC OS error. */
  readonly problem?: string;
  /** The status is a program's own return code. */
  readonly returned?: boolean;
}

/** What a machine's thread, or a test, provides for it. */
export interface Surroundings<Port extends HostPort = HostPort> {
  readonly port: Port;
  readonly display: Display;
  readonly wasmMemory: WebAssembly.Memory;
}

/** A kernel with its modules, on the calling thread. */
export class Machine {
  readonly kernel: Kernel;
  readonly system: System;
  private readonly extensions: Extensions;

  constructor(
    private readonly options: MachineOptions,
    { port, display, wasmMemory }: Surroundings,
  ) {
    this.kernel = new Kernel({
      model: options.cpu === "a64" ? "strongarm" : (options.cpu ?? "strongarm"),
      bits: options.cpu === "a64" ? 64 : options.bits,
      jit: options.jit ?? true,
      wasmModules: options.wasmModules,
      applicationSize: options.memory ?? DEFAULT_APPLICATION_SIZE,
      clock: options.clock === "virtual" ? new VirtualClock() : new RealClock(),
      port,
      wasmMemory,
    });
    this.system = assembleSystem(this.kernel, options, display);
    this.extensions = new Extensions(this.kernel, this.system.files, options.directory);
  }

  /** Runs the machine until it stops. `shell` is entered first, and again whenever a program ends. */
  run(shell: (error?: OsError) => never): Outcome {
    const { cpu, environment, processor } = this.kernel;
    const enterUserMode = (): void => {
      cpu.cpsr = this.options.bits === 32 ? Mode.Usr32 : Mode.Usr26;
    };
    environment.shell = (error) => {
      enterUserMode();
      return shell(error);
    };
    enterUserMode();
    cpu.r[15] = environment.handlers.getDefault(Handler.Exit).address;
    try {
      return processor.run(() => environment.enterShell());
    } catch (thrown) {
      if (thrown instanceof MachineStop) return { status: thrown.status, problem: thrown.problem };
      throw thrown;
    }
  }

  /**
   * Does each step, and lets any program that it starts run to its end. Returns undefined if all went well, or how
   * the first error or a stop cut them short.
   */
  perform(...steps: (() => void)[]): Outcome | undefined {
    let failure: OsError | undefined;
    let finished = false;
    const outcome = this.run((error) => {
      failure = error;
      if (error) throw new MachineStop(ExitStatus.Error);
      for (let step = steps.shift(); step; step = steps.shift()) step();
      finished = true;
      throw new MachineStop(0);
    });
    return finished ? undefined : { ...outcome, error: failure };
  }

  /** Runs star commands in order, until one fails. */
  runCommands(commands: readonly string[]): Outcome {
    return this.runForStatus(commands.map((line) => () => this.kernel.os.command(line)));
  }

  /** Runs a file of the host's. */
  runProgram(hostPath: string, args: readonly string[]): Outcome {
    const { files, programs } = this.system;
    const tail = args.map((arg) => (/^$|[ \t"]/.test(arg) ? `"${arg.replace(/["\\]/g, "\\$&")}"` : arg)).join(" ");
    return this.runForStatus([() => programs.runStrictly(files.exposeHostFile(hostPath), tail)]);
  }

  /** Loads extensions and relocatable modules. An extension that cannot be loaded is thrown as an ExtensionError. */
  loadModules(modules: readonly (string | ModuleDefinition)[]): Outcome | undefined {
    let refusal: ExtensionError | undefined;
    const steps = modules.map((module) => (): void => {
      try {
        this.loadModule(module);
      } catch (thrown) {
        if (!(thrown instanceof ExtensionError)) throw thrown;
        // The kernel would take it for a fault of its own, so it is carried round the kernel.
        refusal = thrown;
        throw new MachineStop(ExitStatus.Error);
      }
    });
    const outcome = this.perform(...steps);
    if (refusal) throw refusal;
    return outcome;
  }

  /**
   * Finalises the modules that are written in TypeScript, newest first, so that files are closed and output is sent.
   * It carries on past whatever fails, and returns those failures.
   */
  shutDown(): Outcome[] {
    const { modules, scheduler } = this.kernel;
    this.kernel.takeBackControl(0, Infinity);
    const flush = (): void => scheduler.flush();
    const hosted = modules.all.filter(({ origin }) => origin !== "guest").reverse();
    const steps = [flush, ...hosted.map((module) => () => module.finalise()), () => this.extensions.close(), flush];
    return steps.flatMap((step) => this.perform(step) ?? []);
  }

  private loadModule(module: string | ModuleDefinition): void {
    if (typeof module !== "string") this.extensions.add(module);
    else if (/,ffa$/i.test(module)) this.kernel.os.command(`RMLoad ${this.system.files.exposeHostFile(module)}`);
    else this.extensions.load(module);
  }

  /** If no step fails, the status is the last return code. */
  private runForStatus(steps: readonly (() => void)[]): Outcome {
    let status = 0;
    const readReturnCode = (): void => {
      status = Number(this.kernel.os.variables.get("Sys$ReturnCode")) || 0;
    };
    return this.perform(...steps, readReturnCode) ?? { status, returned: true };
  }
}
