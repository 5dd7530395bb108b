import { A32 } from "./a32/instruction-set.ts";
import { A64 } from "./a64/instruction-set.ts";
import { roundUp } from "./areas.ts";
import { Assembly, type AssemblyOptions, type Bits } from "./assembly.ts";
import { AssemblyError } from "./diagnostics.ts";
import { foreignExits } from "./foreign-calls.ts";
import { formatListing, type LineExtent, lineExtents } from "./listing.ts";
import { entryAfterData, findRunOffs, isPlantedLabel, type Plantings } from "./run-off.ts";
import type { Dialect } from "./scanner.ts";
import { declaresA64, dialectOf, looksLikeA64 } from "./source-kind.ts";
import { SourceReader } from "./source-reader.ts";
import { unsignedWord } from "./values.ts";

export type { AssemblyOptions } from "./assembly.ts";
export { AssemblyError, type Diagnostic } from "./diagnostics.ts";

export interface AssembledProgram {
  bytes: Uint8Array;
  origin: number;
  entry: number;
  /** The width that the source declares, if it does. */
  bits: Bits | undefined;
  /** Labels and numeric constants. */
  symbols: ReadonlyMap<string, number>;
  /** Those that are places in the program. */
  labels: ReadonlyMap<string, number>;
  /** In order of address. */
  lines: readonly LineExtent[];
  /** What the source asked to have said, in Unicode. */
  messages: readonly string[];
  listing(): string;
}

/** Where a program with no ENTRY starts. In an Acorn source "main" may be any subroutine. */
const ENTRY_NAMES: Readonly<Record<Dialect, readonly string[]>> = {
  gnu: ["_start", "main", "__main"],
  acorn: ["_start", "__main"],
};

/**
 * Assembles and links a source of Acorn Latin-1 text. Throws an AssemblyError that lists all its faults, or the
 * SourceTextError of a file that it includes.
 */
export function assemble(source: string, options: AssemblyOptions): AssembledProgram {
  const declared = declaresA64(source);
  const asked = options.bits === 64;
  if (declared ?? asked) return assembleAs(source, { ...options, bits: 64 });
  try {
    return assembleAs(source, asked ? { ...options, bits: 32 } : options);
  } catch (error) {
    // To the 32-bit assembler, x0 is just a name. Only when it cannot make sense of one is the other tried.
    if (!(error instanceof AssemblyError) || declared === false || !looksLikeA64(source)) throw error;
    return assembleAs(source, { ...options, bits: 64 });
  }
}

/** A program that is to be run is assembled again, if the first time shows that it needs exits or branches. */
function assembleAs(source: string, options: AssemblyOptions): AssembledProgram {
  const outcome = programOrPlantings(source, options);
  return "bytes" in outcome ? outcome : programOf(assembleOnce(source, options, outcome));
}

/** This is a function of its own so that its assembly is garbage by the time that a second one is made. */
function programOrPlantings(source: string, options: AssemblyOptions): AssembledProgram | Plantings {
  const reader = assembleOnce(source, options, new Map());
  if (!options.runnable) return programOf(reader);
  const numbers = (...names: string[]): (number | undefined)[] => names.map((name) => options.swiNumber?.(name));
  const runOffs = findRunOffs(reader.steps, {
    exits: numbers("OS_Exit", "XOS_Exit", "OS_GenerateError", "OS_ExitAndDie"),
    inlineData: numbers("OS_WriteS", "XOS_WriteS"),
  });
  const plantings = new Map([...runOffs, ...foreignExits(reader.assembly, reader.steps)]);
  return plantings.size > 0 ? plantings : programOf(reader);
}

function assembleOnce(source: string, options: AssemblyOptions, plantings: Plantings): SourceReader {
  const isA64 = options.bits === 64;
  const assembly = new Assembly(options, dialectOf(source, isA64), isA64 ? new A64() : A32);
  const reader = new SourceReader(assembly, plantings);
  reader.read(source);
  assembly.link();
  return reader;
}

function declaredWidth({ declaredBits, options, dialect }: Assembly): Bits | undefined {
  if (options.bits === 64) return 64;
  return declaredBits ?? (dialect === "gnu" ? 32 : undefined);
}

function programOf({ assembly, listed, steps }: SourceReader): AssembledProgram {
  const { areas, dialect, entry, linked, messages } = assembly;
  const { origin } = areas;
  const bytes = areas.image(linked);
  const symbols = new Map<string, number>();
  const labels = new Map<string, number>();
  for (const [name, value] of assembly.symbols.numbers()) {
    if (isPlantedLabel(name)) continue;
    symbols.set(name, unsignedWord(value));
    // As in GNU's assembler, ".L" marks the labels that a compiler makes for its own use.
    if (value.area && !name.startsWith(".L")) labels.set(name, unsignedWord(value));
  }
  const namedEntry = ENTRY_NAMES[dialect].map((name) => symbols.get(name)).find((address) => address !== undefined);
  return {
    bytes,
    origin,
    // What marks the entry may follow data, and so come before the padding that its instruction is given.
    entry: roundUp(entry ? unsignedWord(entry) : (namedEntry ?? entryAfterData(steps) ?? origin), 4),
    bits: declaredWidth(assembly),
    symbols,
    labels,
    lines: lineExtents(listed),
    messages,
    listing: () => formatListing(listed, bytes, origin),
  };
}
