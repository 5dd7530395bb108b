import { dataAbort, OsError } from "../../kernel/errors.ts";
import { HAS_RETURN_CODE, Swi } from "../../kernel/numbers/swis.ts";
import { CallEnvironment } from "./call-environment.ts";
import { CompiledCode } from "./compiler/compiled-code.ts";
import { statementCompiler } from "./compiler/statements/index.ts";
import { ErrorTrapper } from "./error-trapper.ts";
import { BasicError } from "./errors.ts";
import { type HandlerAddresses, InstalledHandlers } from "./handlers.ts";
import type { BasicHost } from "./host.ts";
import { promptCommands } from "./prompt/commands.ts";
import { Prompt } from "./prompt/prompt.ts";
import { Label } from "./runtime/execution.ts";
import { type KernelParts, Runtime } from "./runtime/runtime.ts";
import type { ReturnAddresses } from "./runtime/transfers.ts";

/** What every BASIC on a machine shares. */
export interface Installation {
  readonly kernel: KernelParts;
  readonly addresses: ReturnAddresses & HandlerAddresses;
  readonly host: BasicHost;
}

/** The program can overwrite the pointers in its own variables and stack, which then lead outside memory. */
function isWildAccess(thrown: unknown): boolean {
  return (
    thrown instanceof WebAssembly.RuntimeError || (thrown instanceof RangeError && /bounds|range/.test(thrown.message))
  );
}

/** One running BASIC. It is entered from a host routine, and returns when the processor has something to do. */
export class Interpreter {
  readonly runtime: Runtime;
  readonly code: CompiledCode;
  readonly handlers: InstalledHandlers;
  readonly callEnvironment: CallEnvironment;
  private readonly prompt: Prompt;
  private readonly trapper: ErrorTrapper;

  constructor(
    private readonly installation: Installation,
    memoryLimit: number,
    quits: boolean,
    private readonly onLeaving: () => void,
  ) {
    const { kernel, addresses, host } = installation;
    this.runtime = new Runtime(kernel, addresses, host, memoryLimit, quits);
    this.prompt = new Prompt(this.runtime);
    this.trapper = new ErrorTrapper(this.runtime, host, (error) => this.passOn(error));
    this.code = new CompiledCode(
      this.runtime,
      statementCompiler(promptCommands(this.runtime, this.prompt)),
      kernel.options.jit ? kernel.wasmBudget : undefined,
    );
    this.handlers = new InstalledHandlers(this.runtime.system, addresses);
    this.callEnvironment = new CallEnvironment(kernel, this.runtime, this.code);
  }

  /** Runs from the label that `first` gives. Errors that are not BASIC's own are left to go through the system. */
  enter(first: () => number): void {
    const { cpu } = this.installation.kernel;
    for (let next = first; ; ) {
      try {
        this.dispatch(next());
        return;
      } catch (thrown) {
        if (isWildAccess(thrown)) throw dataAbort(cpu.r[15], "BASIC's variables or stack have been overwritten.");
        if (!(thrown instanceof BasicError)) throw thrown;
        next = () => this.trap(thrown);
      }
    }
  }

  /** Gives an error to ON ERROR, or reports it. Returns the label to go on from. */
  trap(error: OsError): number {
    this.prompt.automatic = undefined;
    return this.trapper.trap(error);
  }

  /** BASIC is ending, or something else is about to use its memory. */
  leave(): void {
    this.handlers.remove();
    this.code.release();
    this.onLeaving();
  }

  private passOn(error: OsError): never {
    this.leave();
    return this.installation.kernel.environment.raise(error);
  }

  private dispatch(first: number): void {
    const { code } = this;
    for (let label = first; label !== Label.Leave; ) {
      label = label > Label.Last ? code.step(label) : this.special(label);
    }
  }

  private special(label: Label): number {
    const { traps, system, quits, execution, sources, assembly } = this.runtime;
    if (label === Label.PassErrorOn) this.passOn(new OsError(traps.number, traps.report));
    if (label === Label.BackToMachineCode) return this.callEnvironment.finish();
    if (label === Label.Quit || quits) {
      this.leave();
      system.swi(Swi.OS_Exit, 0, HAS_RETURN_CODE, execution.returnCode);
    }
    traps.removeHandler();
    assembly.end();
    execution.position = sources.main.base;
    const line = this.prompt.read();
    return line ? this.code.immediate(line) : Label.Finish;
  }
}
