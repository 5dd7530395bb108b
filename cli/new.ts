import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Command } from "commander";
import { packagePath } from "../host/package-paths.ts";
import { causeOf } from "../host/system-errors.ts";
import { usageError } from "./machine-options.ts";
import { print } from "./standard-output.ts";

export function addNewCommand(program: Command): void {
  program
    .command("new")
    .description("start an extension project, in a new folder")
    .argument("<name>")
    .action(async (folder: string, _, command: Command) => {
      const name = basename(resolve(folder));
      if (!/^[a-z][a-z\d]*(?:[-_][a-z\d]+)*$/i.test(name)) {
        usageError(command, `'${name}' cannot name a module: use letters, digits and hyphens, beginning with a letter`);
      }
      if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
        usageError(command, `'${folder}' already exists: choose another name`);
      }
      const { projectFiles, nextSteps } = await import("./project-template.ts");
      try {
        mkdirSync(folder, { recursive: true });
        for (const [file, text] of Object.entries(projectFiles(name, packagePath("")))) {
          writeFileSync(join(folder, file), text);
        }
      } catch (error) {
        command.error(`error: cannot write to '${folder}': ${causeOf(error)}`);
      }
      print(`${nextSteps(folder, name)}\n`);
    });
}
