import type { Exception } from "../../arm/cpu.ts";
import { PC } from "../../arm/decoder.ts";
import type { OsErrorOptions } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { LinePrompts } from "../../swi/console/line-prompt.ts";
import { Arguments } from "./commands/arguments.ts";
import type { CommandTools, DebuggerCommand } from "./commands/command.ts";
import { DebugPrompt } from "./commands/debug-prompt.ts";
import { SavedRegisters } from "./commands/saved-registers.ts";
import { Session } from "./control/session.ts";
import type { DebugRequest } from "./panel/messages.ts";
import { PanelFrontEnd } from "./panel/panel-front-end.ts";
import { Processors } from "./processor/processors.ts";
import { explainFault } from "./reports/fault.ts";
import { faultCause } from "./reports/fault-cause.ts";
import type { Symbols } from "./symbols/symbols.ts";
import { SwiObservers } from "./trace/swi-observers.ts";

/** What a printed line counts as, in instructions. */
const LINE_COST = 1000;

/** The debugger's parts, joined up. A machine has none until something needs it. */
export class Debugger implements CommandTools {
  readonly processors: Processors;
  readonly swiObservers: SwiObservers;
  readonly session: Session;
  readonly registers: SavedRegisters;
  readonly prompt: DebugPrompt;
  private panel: PanelFrontEnd | undefined;

  constructor(
    readonly kernel: Kernel,
    readonly symbols: Symbols,
    prompts: LinePrompts,
  ) {
    this.processors = new Processors(kernel);
    this.swiObservers = new SwiObservers(kernel);
    this.session = new Session(kernel, this.processors, symbols);
    this.registers = new SavedRegisters(this);
    this.prompt = new DebugPrompt(this, this.session, this.registers, prompts);
  }

  readonly print = (...lines: string[]): void => {
    const { os, scheduler, escape: escapeCondition } = this.kernel;
    for (const line of lines) {
      os.print(`${line}\n`);
      scheduler.poll(LINE_COST);
      escapeCondition.check();
    }
  };

  run({ syntax, run }: DebuggerCommand, tail: string): void {
    run(this, new Arguments(tail, syntax, this.registers.names), tail);
  }

  applicationStarting(): void {
    this.prompt.abandoned = undefined;
    this.session.applicationStarting();
    this.panel?.applicationStarting();
  }

  fromPanel(request: DebugRequest): void {
    this.panel ??= new PanelFrontEnd(this);
    this.panel.receive(request);
  }

  /** For a fault that nothing handles, with the processor at its instruction. */
  explain(exception: Exception): OsErrorOptions {
    const pc = this.kernel.cpu.r[PC];
    const cause = faultCause(this, exception);
    const detail = explainFault(this, pc, cause);
    this.registers.capture();
    this.session.fault({ kind: "fault", exception, cause, explanation: detail });
    return { detail, location: this.symbols.errorLocation(pc) };
  }

  /** For a SWI instruction that was handed a bad address. */
  explainSwi(cause: string): OsErrorOptions {
    const address = this.kernel.cpu.r[PC] - 4;
    this.registers.capture();
    const detail = explainFault(this, address, [cause, "The SWI has left the error's address in R0."]);
    return { detail, location: this.symbols.errorLocation(address) };
  }
}
