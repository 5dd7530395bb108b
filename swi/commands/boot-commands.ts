import { OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { GsFlag } from "./gs-trans.ts";
import type { Obey } from "./obey.ts";
import { repeatCommand } from "./repeat.ts";
import type { SystemVariables } from "./system-variables.ts";

const ERROR_VARIABLE = "X$Error";

/** The helpers that Obey files have come to rely on. */
export function createBootCommands(variables: SystemVariables, obey: Obey): ModuleDefinition<undefined> {
  return defineModule({
    title: "BootCommands",
    version: "1.16",
    help: "Commands for Obey files.",
    // *Repeat must carry on after a program even if the Obey module has been replaced.
    services: { [Service.NewApplication]: () => obey.programStarting() },
    commands: {
      Do: {
        help: "*Do expands a command as *Echo would, and runs it.",
        syntax: "*Do <command>",
        minArgs: 1,
        run: ({ args, os }) => os.command(variables.translate(args, GsFlag.KeepQuotes)),
      },
      Repeat: repeatCommand(obey),
      X: {
        help: "*X runs a command, and carries on if it fails. The first such error is kept in X$Error.",
        syntax: "*X <command>",
        minArgs: 1,
        run({ args, os }) {
          try {
            os.command(args);
          } catch (error) {
            if (!(error instanceof OsError)) throw error;
            if (!variables.find(ERROR_VARIABLE)) variables.set(ERROR_VARIABLE, error.message);
          }
        },
      },
    },
  });
}
