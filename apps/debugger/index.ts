import { PC } from "../../arm/decoder.ts";
import { DATA_ABORT_NUMBER, OsError, UNKNOWN_SWI_NUMBER } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type CommandDefinition, defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { LinePrompts } from "../../swi/console/line-prompt.ts";
import type { Programs } from "../../swi/programs/index.ts";
import { Checker } from "./check/checker.ts";
import { BREAKPOINT_COMMANDS } from "./commands/breakpoint-commands.ts";
import { MEMORY_COMMANDS } from "./commands/memory-commands.ts";
import { RUNNING_COMMANDS } from "./commands/running-commands.ts";
import { SYSTEM_COMMANDS } from "./commands/system-commands.ts";
import { Debugger } from "./debugger.ts";
import { GdbStub } from "./gdb/stub.ts";
import { type DebuggingOptions, parseTrace } from "./options.ts";
import type { DebugRequest } from "./panel/messages.ts";
import { isSystemCode } from "./peek.ts";
import type { InlineStatement } from "./symbols/program-map.ts";
import { Symbols } from "./symbols/symbols.ts";
import { Tracer } from "./trace/tracer.ts";

interface DebuggerParts {
  readonly programs: Pick<Programs, "onLaunch">;
  readonly prompts: LinePrompts;
}

interface Debugging {
  readonly module: ModuleDefinition;
  /** For BASIC's assembler, so that its code has labels and lines. */
  onAssembled(statement: InlineStatement): void;
}

const DISASSEMBLY_SIZE = 256;

function startTools({ trace, check, debug, gdb }: DebuggingOptions, tools: () => Debugger): void {
  if (trace?.length) new Tracer(tools(), parseTrace(trace)).start();
  if (check) new Checker(tools()).start();
  if (debug) tools().session.stopAtNext("entry", tools().prompt);
  if (gdb !== undefined) new GdbStub(tools(), tools().session).start();
}

/** The Debugger module, the reports of aborts, and whichever tools the options ask for. */
export function createDebugger(
  kernel: Kernel,
  { programs, prompts }: DebuggerParts,
  options: DebuggingOptions,
): Debugging {
  const symbols = new Symbols(kernel);
  let made: Debugger | undefined;
  const tools = (): Debugger => {
    made ??= new Debugger(kernel, symbols, prompts);
    return made;
  };

  programs.onLaunch((program) => symbols.expect(program));
  for (const type of ["debug-view", "debug-action", "debug-breakpoint"] as const) {
    kernel.link.on<DebugRequest>(type, (request) => tools().fromPanel(request));
  }
  kernel.exceptions.explain = (exception) => tools().explain(exception);
  kernel.explainSwiError = (error) => {
    const { number, message, detail } = error;
    const next = kernel.cpu.r[PC];
    if (isSystemCode(next)) return error;
    if (number === UNKNOWN_SWI_NUMBER && !error.location) {
      return new OsError(number, message, { ...error, location: symbols.errorLocation(next - 4) });
    }
    // One in code that the SWI called has been explained already, at length.
    const isOwnAbort = number === DATA_ABORT_NUMBER && detail !== undefined && !detail.includes("\n");
    return isOwnAbort ? new OsError(number, message, tools().explainSwi(detail)) : error;
  };

  const commands = Object.entries({
    ...BREAKPOINT_COMMANDS,
    ...RUNNING_COMMANDS,
    ...MEMORY_COMMANDS,
    ...SYSTEM_COMMANDS,
  }).map(([name, command]): [string, CommandDefinition<number>] => [
    name,
    { help: command.help, syntax: command.syntax, run: ({ args }) => tools().run(command, args) },
  ]);

  let textBuffer: number | undefined;
  const module = defineModule({
    title: "Debugger",
    help: "Stops, steps and inspects machine code. An address may be hexadecimal, a register, a label or a source line.",
    swiBase: 0x40380,
    init() {
      // The module may be initialised again, but the tools outlast it.
      if (textBuffer === undefined) startTools(options, tools);
      textBuffer ??= kernel.workspace.reserve(DISASSEMBLY_SIZE);
      return textBuffer;
    },
    swis: {
      Disassemble: {
        summary: "Gives the text of a 32-bit instruction, as *MemoryI shows it",
        in: { instruction: "hex", address: "address" },
        out: { text: [1, "string"], length: "uint" },
        run({ r, state: buffer }) {
          const text = tools()
            .processors.a32.disassemble(r[0], r[1])
            .slice(0, DISASSEMBLY_SIZE - 1);
          kernel.memory.writeString(buffer, text);
          r.set([buffer, text.length], 1);
        },
      },
    },
    commands: Object.fromEntries(commands),
    services: {
      [Service.NewApplication]() {
        kernel.swis.made = 0;
        symbols.applicationStarting();
        made?.applicationStarting();
      },
    },
  });
  return {
    module,
    onAssembled(statement) {
      symbols.map.add(statement);
      made?.session.breakpoints.programChanged();
    },
  };
}
