import { realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Worker } from "node:worker_threads";
import type { Command } from "commander";
import { findDemo, listDemos } from "../apps/demos/catalogue.ts";
import { isWithin } from "../host/host-paths.ts";
import { demosFolder, exampleExtension } from "../host/package-paths.ts";
import type { Job } from "../host/thread-protocol.ts";
import { addMachineOptions, existing, machineOptionsOf, timeoutOf, usageError } from "./machine-options.ts";
import { runSession } from "./session.ts";
import { print } from "./standard-output.ts";

/** The commands that run one machine on this process's standard streams. */
export function addRunCommands(program: Command, worker: Worker | undefined): void {
  function start(command: Command, job: Job, extraModules: readonly string[] = []): Promise<void> {
    const options = machineOptionsOf(command);
    const modules = [...extraModules, ...(options.modules ?? [])];
    return runSession(job, { ...options, modules }, timeoutOf(command), worker);
  }

  function runDemo(name: string, command: Command): Promise<void> {
    const path =
      findDemo(demosFolder(), name) ?? usageError(command, `there is no demo '${name}': "swibox demo" lists them`);
    return start(command, { kind: "program", path, args: [] }, name === "extension" ? [exampleExtension()] : []);
  }

  addMachineOptions(program.command("run"))
    .description(
      "run a program: BASIC, assembly, Absolute or AIF, Utility, Obey, static ELF or an application's folder",
    )
    .argument("<file>")
    .argument("[arg...]", "passed to the program")
    .passThroughOptions()
    .action((file: string, args: string[], _, command: Command) =>
      start(command, { kind: "program", path: programPath(command, file), args }),
    );

  addMachineOptions(program.command("exec"))
    .description("run star commands in order, stopping at the first error")
    .argument("<command...>")
    .action((commands: string[], _, command: Command) => start(command, { kind: "commands", commands }));

  addMachineOptions(program.command("shell"))
    .description("the * prompt, in this terminal")
    .action((_, command: Command) => start(command, { kind: "prompt" }));

  addMachineOptions(program.command("demo"))
    .description("list the bundled demos, or run one")
    .argument("[name]")
    .action((name: string | undefined, _, command: Command) => (name ? runDemo(name, command) : printDemos()));
}

/** A file, or an application: a folder whose name begins with "!", which RISC OS runs by its !Run file. */
function programPath(command: Command, given: string): string {
  const isApplication =
    basename(resolve(given)).startsWith("!") && statSync(given, { throwIfNoEntry: false })?.isDirectory();
  if (!isApplication) return existing(command, given, "file");
  const path = realpathSync(given);
  if (isWithin(realpathSync(machineOptionsOf(command).directory), path)) return path;
  return usageError(command, `an application must be inside the mounted folder: add --dir '${dirname(path)}'`);
}

function printDemos(): void {
  const demos = listDemos(demosFolder());
  const width = Math.max(...demos.map(({ name }) => name.length));
  print(demos.map(({ name, summary }) => `${name.padEnd(width)}  ${summary}\n`).join(""));
}
