import { type AssembledProgram, AssemblyError, assemble } from "../../arm/assembler/assemble.ts";
import { includePaths } from "../../arm/assembler/include-paths.ts";
import { decodeSource, SourceTextError } from "../../arm/text/source-text.ts";
import { ObjectType } from "../../fs/file-info.ts";
import { guestName } from "../../fs/host-names.ts";
import { type Diagnostic, OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";

/** What the loader must ask the host about sources. */
export interface SourceNames {
  /** How a file is named in messages. */
  displayName(name: string): string;
  /** The guest's name for a file beside a source that lies outside the mounted folder, if the source may have it. */
  neighbour(source: string, steps: readonly string[]): string | undefined;
}

export interface AssembledSource extends AssembledProgram {
  /** The main file and then those that it included, by their names in `lines`. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

const ASSEMBLY_ERROR_NUMBER = 0x800001fe;
/** What the assembler's work between two polls counts as, in instructions. */
const WORK_PER_POLL = 100_000;

const parentOf = (name: string): string => name.replace(/\.[^.]*$/, "");

/** Assembles a source file so that it can be run. Its faults come back as one error, which lists them all. */
export function assembleFile(
  kernel: Pick<Kernel, "os" | "modules" | "options" | "scheduler" | "escape">,
  names: SourceNames,
  name: string,
  bytes: Uint8Array,
): AssembledSource {
  const { os, modules, options } = kernel;
  const fileName = names.displayName(name);
  const guestNames = new Map([[fileName, name]]);
  const files = new Map([[fileName, bytes]]);

  function isFile(candidate: string | undefined): boolean {
    const result = candidate === undefined ? undefined : os.swi("XOS_File", OsFile.ReadInfoNoPath, candidate);
    return result?.[0] === ObjectType.File && !result.flags.v;
  }

  /** Looks beside the file that names it, in the current directory, and then one level up, above a directory `s`. */
  function include(wanted: string, from: string): { fileName: string; bytes: Uint8Array } | undefined {
    const source = guestNames.get(from) ?? name;
    const paths = includePaths(wanted);
    const relative = paths.map((steps) => steps.map((step) => (step === ".." ? "^" : guestName(step))).join("."));
    const places = [`${parentOf(source)}.`, "", `${parentOf(parentOf(source))}.`];
    const found =
      [...places.flatMap((place) => relative.map((path) => place + path)), wanted].find(isFile) ??
      paths.map((steps) => names.neighbour(source, steps)).find(isFile);
    if (found === undefined) return undefined;
    const included = { fileName: names.displayName(found), bytes: os.files.read(found) };
    guestNames.set(included.fileName, found);
    files.set(included.fileName, included.bytes);
    return included;
  }

  /** Some modules name their SWIs with code, which only the SWI runs. */
  function swiNumber(swi: string): number | undefined {
    const known = modules.swiNumber(swi);
    if (known !== undefined || !/^\w+_\w+$/.test(swi)) return known;
    const result = os.swi("XOS_SWINumberFromString", 0, swi);
    return result.flags.v ? undefined : result[0];
  }

  try {
    const program = assemble(decodeSource(bytes, fileName, "assembly"), {
      fileName,
      runnable: true,
      bits: options.bits,
      swiNumber,
      swiNames: () => modules.swiNames(),
      include,
      poll() {
        kernel.scheduler.poll(WORK_PER_POLL);
        kernel.escape.check();
      },
    });
    return { ...program, files };
  } catch (error) {
    if (error instanceof SourceTextError) throw sourceError([{ ...error, message: error.reason }], error.message);
    if (!(error instanceof AssemblyError)) throw error;
    const diagnostics = error.diagnostics.map(({ file, line, column, message, remedy }) => ({
      file,
      line,
      column,
      message: remedy ? `${message}. ${remedy}` : message,
    }));
    throw sourceError(diagnostics, error.message);
  }
}

function sourceError(diagnostics: readonly Diagnostic[], report: string): OsError {
  const [{ file, line, column, message }] = diagnostics;
  const summary = `${file}:${line}:${column}: ${message}`;
  return new OsError(ASSEMBLY_ERROR_NUMBER, summary, { diagnostics, detail: report });
}
