import { readFileSync } from "node:fs";
import type { Worker } from "node:worker_threads";
import { Command } from "commander";
import { packagePath } from "../host/package-paths.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import { addAsmCommand } from "./asm.ts";
import { addDisasmCommand } from "./disasm.ts";
import { addNewCommand } from "./new.ts";
import { addRunCommands } from "./run.ts";
import { addServeCommand } from "./serve.ts";
import { print } from "./standard-output.ts";

/** `worker` is a machine's thread that has been started already. */
export async function main(worker: Worker | undefined): Promise<void> {
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };

  const program = new Command("swibox")
    .description("A RISC OS-like system on an emulated ARM. With no command, it serves the browser terminal.")
    .version(version)
    .configureOutput({ writeOut: print })
    .enablePositionalOptions()
    .exitOverride(({ code, exitCode }) => {
      // Commander gives 1 for wrong usage; that is kept here for a program's errors.
      process.exit(exitCode === 0 || code === "commander.error" ? exitCode : ExitStatus.Usage);
    });

  addServeCommand(program);
  addRunCommands(program, worker);
  addAsmCommand(program);
  addDisasmCommand(program);
  addNewCommand(program);

  await program.parseAsync();
}
