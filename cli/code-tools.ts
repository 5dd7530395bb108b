// What `swibox asm` and `swibox disasm` have in common.
import { readFileSync, statSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { CPU_MODELS } from "../arm/models.ts";
import { causeOf } from "../host/system-errors.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import type { ModuleList } from "../kernel/module-list.ts";
import { existing } from "./machine-options.ts";

export interface CodeOptions {
  readonly cpu?: string;
  readonly origin?: number;
  readonly module?: readonly string[];
}

export function repeatable(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}

function parseAddress(text: string): number {
  const address = /^(&[\da-f]+|0x[\da-f]+|\d+)$/i.test(text) ? Number(text.replace("&", "0x")) : Number.NaN;
  if (address < 2 ** 32 && address % 4 === 0) return address;
  throw new InvalidArgumentError("Give a word-aligned address, such as 0x8000.");
}

export function addCodeOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--cpu <model>", "a64 for 64-bit code; the others share an instruction set").choices([
        ...Object.keys(CPU_MODELS),
        "a64",
      ]),
    )
    .option("--origin <address>", "where the first byte goes (default: 0x8000)", parseAddress)
    .option("--module <file>", "know the SWI names of this extension or module too; repeatable", repeatable);
}

export function fail(command: Command, message: string): never {
  return command.error(message, { exitCode: ExitStatus.Error });
}

export function readInput(command: Command, path: string, mostBytes: number): Uint8Array {
  existing(command, path, "file");
  if (statSync(path).size > mostBytes) fail(command, `error: '${path}' is larger than ${mostBytes >> 20} MB`);
  try {
    return readFileSync(path);
  } catch (error) {
    return fail(command, `error: cannot read '${path}': ${causeOf(error)}`);
  }
}

/** SWI names come from the modules of a machine, which is started just to be asked, and stopped after `use`. */
export async function withSwiNames<Result>(command: Command, use: (modules: ModuleList) => Result): Promise<Result> {
  const modules = (command.opts<CodeOptions>().module ?? []).map((path) => existing(command, path, "file"));
  const { TestMachine } = await import("../host/test-machine.ts");
  let machine: InstanceType<typeof TestMachine>;
  try {
    machine = new TestMachine({ modules, readOnly: true });
  } catch (error) {
    return fail(command, `error: ${(error as Error).message}`);
  }
  try {
    return use(machine.kernel.modules);
  } finally {
    machine.stop();
  }
}
