import { dataAbort, OsError } from "../../kernel/errors.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { HAS_RETURN_CODE, Swi } from "../../kernel/numbers/swis.ts";
import { CallEnvironment } from "./call-environment.ts";
import { CompiledCode } from "./compiler/compiled-code.ts";
import { statementCompiler } from "./compiler/statements/index.ts";
import { BasicError } from "./errors.ts";
import { type HandlerAddresses, InstalledHandlers } from "./handlers.ts";
import { promptCommands } from "./prompt/commands.ts";
import { Prompt } from "./prompt/prompt.ts";
import type { BasicHost } from "./runtime/assembly.ts";
import { Label } from "./runtime/execution.ts";
import { type KernelParts, Runtime } from "./runtime/runtime.ts";
import type { ReturnAddresses } from "./runtime/transfers.ts";

/** What every BASIC on a machine shares. */
export interface Installation {
  readonly kernel: KernelParts;
  readonly addresses: ReturnAddresses & HandlerAddresses;
  readonly host: BasicHost;
}

/** An error costs as much as this many jumps. */
const ERROR_FUEL = 200;

function adviceOnComments(line: Uint8Array): string | undefined {
  if (!/[;\\].*: *[^ \]]/s.test(textOf(line).replace(/"[^"]*"/g, ""))) return undefined;
  return "A colon ends a comment in the assembler, so what follows it on this line is read as code.";
}

/** One running BASIC. It is entered from a host routine, and returns when the processor has something to do. */
export class Interpreter {
  readonly runtime: Runtime;
  readonly code: CompiledCode;
  readonly handlers: InstalledHandlers;
  readonly callEnvironment: CallEnvironment;
  private readonly prompt: Prompt;

  constructor(
    private readonly installation: Installation,
    memoryLimit: number,
    quits: boolean,
    private readonly onLeaving: () => void,
  ) {
    const { kernel, addresses, host } = installation;
    this.runtime = new Runtime(kernel, addresses, host, memoryLimit, quits);
    this.prompt = new Prompt(this.runtime);
    this.code = new CompiledCode(
      this.runtime,
      statementCompiler(promptCommands(this.runtime, this.prompt)),
      kernel.options.jit,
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
        // The program can overwrite the pointers in its own variables and stack.
        const isWild = thrown instanceof RangeError && /bounds|range/.test(thrown.message);
        if (isWild || thrown instanceof WebAssembly.RuntimeError) {
          throw dataAbort(cpu.r[15], "BASIC's variables or stack have been overwritten.");
        }
        if (!(thrown instanceof BasicError)) throw thrown;
        next = () => this.trap(thrown);
      }
    }
  }

  /** Gives an error to ON ERROR, or reports it. Returns the label to go on from. */
  trap(error: OsError): number {
    const { traps, sources, execution, stack, assembly, tracer, system } = this.runtime;
    system.flush();
    const source = sources.at(execution.position);
    const line = source.lineAt(execution.position - source.base);
    const inProgram = source !== sources.immediate && line >= 0 && line < source.lineCount;
    const library = inProgram && source !== sources.main ? ` in "${source.title}"` : "";
    traps.record(error.number, (error.message + library).slice(0, 255));
    traps.line = inProgram ? source.numberOf(line) : 0;
    execution.fuel -= ERROR_FUEL;
    const detail = error.detail ?? (inProgram && assembly.active ? adviceOnComments(source.bodyOf(line)) : undefined);
    assembly.end();
    this.prompt.automatic = undefined;
    // A local handler whose call has ended has no stack to go back to.
    if (error.number !== 0 && traps.hasHandler && traps.handlerDepth <= stack.depth) {
      stack.depth = traps.handlerDepth;
      return traps.handler;
    }
    tracer.stop();
    const origin = inProgram ? source.origin : undefined;
    const location = error.location ?? (origin && { file: origin.file, line: source.fileLineOf(line) });
    const showsLine = traps.line !== 0 && (!this.runtime.quits || origin?.numbered !== false);
    const message = showsLine ? `${traps.report} at line ${traps.line}` : traps.report;
    return this.report(new OsError(error.number, message, { location, detail }), !!error.location);
  }

  /** BASIC is ending, or something else is about to use its memory. */
  leave(): void {
    this.handlers.remove();
    this.onLeaving();
  }

  private report({ number, message, location, detail }: OsError, showLocation: boolean): number {
    const { printer, quits, traps } = this.runtime;
    const shown = location && { ...location, file: this.installation.host.displayName(location.file) };
    if (quits) this.passOn(new OsError(number, message, { location: shown, detail }));
    if (traps.line === 0 || printer.count > 0) printer.newLine();
    printer.lines(showLocation && shown ? `${shown.file}:${shown.line}: ${message}` : message);
    if (detail) printer.lines(detail);
    return Label.Finish;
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
