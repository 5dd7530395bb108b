import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { AssembledProgram } from "../arm/assembler/assemble.ts";
import { LIMITS } from "../arm/assembler/limits.ts";
import { causeOf } from "../host/system-errors.ts";
import { addCodeOptions, type CodeOptions, fail, readInput, repeatable, withSwiNames } from "./code-tools.ts";
import { existing, usageError } from "./machine-options.ts";
import { print } from "./standard-output.ts";

interface AsmOptions extends CodeOptions {
  readonly output?: string;
  readonly include?: readonly string[];
  readonly list?: string;
  readonly predefine?: readonly string[];
  readonly bits?: "26" | "32" | "64";
}

const WIDTHS = { 26: 26, 32: 32, 64: 64 } as const;
const STANDARD_OUTPUT = "-";

export function addAsmCommand(program: Command): void {
  const command = program
    .command("asm")
    .description("assemble a source into a flat binary")
    .argument("<file>")
    .option("-o, --output <file>", "where the binary goes; - is standard output")
    .option("-I, --include <folder>", "look here too for the files that GET names; repeatable", repeatable)
    .option("-l, --list <file>", "write a listing; - is standard output")
    .option("--predefine <assignment>", 'declare and set a variable, as in "Debug SETL {TRUE}"; repeatable', repeatable)
    .addOption(
      new Option("--bits <width>", "the width to assemble for, unless the source says").choices(["26", "32", "64"]),
    );
  addCodeOptions(command).action((file: string, options: AsmOptions) => assembleFile(command, file, options));
}

function isSameFile(one: string, other: string): boolean {
  try {
    const [first, second] = [one, other].map((path) => statSync(path, { bigint: true }));
    return first.isFile() && first.dev === second.dev && first.ino === second.ino;
  } catch {
    // Whatever is wrong with a path is reported when it is read or written.
    return false;
  }
}

function write(command: Command, path: string, content: Uint8Array | string): void {
  try {
    if (path === STANDARD_OUTPUT) print(content);
    else writeFileSync(path, content);
  } catch (error) {
    fail(command, `error: cannot write '${path}': ${causeOf(error)}`);
  }
}

async function assembleFile(command: Command, file: string, options: AsmOptions): Promise<void> {
  const { output, list } = options;
  if (!output && !list) {
    usageError(command, "say where the binary goes with -o FILE, or ask for a listing with --list FILE");
  }
  if (output && list && resolve(output) === resolve(list)) usageError(command, "-o and --list name the same file");
  for (const folder of options.include ?? []) existing(command, folder, "folder");

  const program = await assembled(command, file, options);
  for (const message of program.messages) console.error(message);
  const distance = program.entry - program.origin;
  if (output && distance !== 0) {
    console.error(`warning: the entry point is ${distance} bytes in, but a flat binary is entered at its first byte`);
  }
  if (output) write(command, output, program.bytes);
  if (list) write(command, list, program.listing());
}

async function assembled(command: Command, fileName: string, options: AsmOptions): Promise<AssembledProgram> {
  const { AssemblyError, assemble } = await import("../arm/assembler/assemble.ts");
  const { decodeSource, MOST_SOURCE_BYTES, SourceTextError } = await import("../arm/text/source-text.ts");
  const { findInclude } = await import("./host-includes.ts");

  function readSource(path: string, mostBytes: number): Uint8Array {
    const clash = [options.output, options.list].find((target) => target && isSameFile(target, path));
    if (clash) usageError(command, `'${clash}' is part of the source, and would be overwritten`);
    return readInput(command, path, mostBytes);
  }

  const bytes = readSource(fileName, MOST_SOURCE_BYTES);
  try {
    return await withSwiNames(command, (modules) =>
      assemble(decodeSource(bytes, fileName, "assembly"), {
        fileName,
        origin: options.origin,
        bits: options.cpu === "a64" ? 64 : options.bits && WIDTHS[options.bits],
        predefine: options.predefine,
        include(name, from) {
          const path = findInclude(name, from, options.include ?? []);
          return path === undefined ? undefined : { fileName: path, bytes: readSource(path, LIMITS.characters) };
        },
        swiNumber: (name) => modules.swiNumber(name),
        swiNames: () => modules.swiNames(),
      }),
    );
  } catch (error) {
    if (error instanceof AssemblyError || error instanceof SourceTextError) fail(command, error.message);
    throw error;
  }
}
