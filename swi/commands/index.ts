import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import { createBootCommands } from "./boot-commands.ts";
import { controlCommands } from "./control-commands.ts";
import { createDdeUtils } from "./dde-utils.ts";
import { gsSwis } from "./gs-swis.ts";
import { readLine, terminatorOf } from "./guest-line.ts";
import { helpCommand } from "./help.ts";
import { Interpreter } from "./interpreter.ts";
import { createObey, Obey } from "./obey.ts";
import { Redirections } from "./redirection.ts";
import { ReturnPoints } from "./return-point.ts";
import type { DisplayName } from "./script-text.ts";
import { setStandardVariables } from "./standard-variables.ts";
import { SystemVariables } from "./system-variables.ts";
import { textSwis } from "./text-swis.ts";
import { variableCommands } from "./variable-commands.ts";
import { variableSwis } from "./variable-swis.ts";

export interface Commands {
  /** Part of the kernel. They go first, since other modules set variables. */
  readonly modules: ModuleDefinition[];
  /** Modules that may be killed or replaced. */
  readonly replaceableModules: ModuleDefinition[];
  readonly variables: SystemVariables;
  readonly returnPoints: ReturnPoints;
}

export function createCommands(kernel: Kernel, displayName: DisplayName): Commands {
  const { os, memory, vectors, environment, scheduler } = kernel;
  const variables = new SystemVariables((work) => scheduler.poll(work));
  const redirections = new Redirections(os, environment);
  const returnPoints = new ReturnPoints(kernel);
  const interpreter = new Interpreter(kernel, variables, redirections);
  const obey = new Obey({ os, environment, scheduler, escape: kernel.escape, redirections, returnPoints, displayName });
  setStandardVariables(variables, os);
  vectors.setDefault(Vector.CLIV, ({ r }) => {
    const line = readLine(memory, r[0]);
    interpreter.execute(line, terminatorOf(memory, r[0], line));
  });

  const commandLine = defineModule({
    title: "CommandLine",
    help: "Runs star commands, keeps the system variables, and translates strings.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      CLI: {
        number: 0x05,
        summary: "Runs a star command, through CLIV",
        in: { command: "string" },
        run: ({ r }) => void vectors.call(Vector.CLIV, Frame.of(r[0])),
      },
      ...variableSwis(kernel, variables),
      ...gsSwis(variables),
      ...textSwis(variables),
    },
    commands: { Help: helpCommand(kernel), ...variableCommands(variables), ...controlCommands(variables) },
  });

  return {
    modules: [commandLine],
    replaceableModules: [createObey(obey), createBootCommands(variables, obey), createDdeUtils()],
    variables,
    returnPoints,
  };
}
