import { printable } from "../../../arm/text/latin1.ts";
import { decodeSource } from "../../../arm/text/source-text.ts";
import type { LaunchedProgram } from "../../../swi/programs/index.ts";
import { sourceText } from "../text.ts";
import { elfLabels, type Label } from "./elf-symbols.ts";

/** A statement that BASIC's assembler has just laid. */
export interface InlineStatement {
  readonly address: number;
  readonly size: number;
  describe(): { readonly label: string; readonly text: string; readonly file?: string; readonly line: number };
}

/** The bytes that one line of source made. `file` is empty for a BASIC program that was typed in. */
export interface SourceLine {
  readonly address: number;
  readonly size: number;
  readonly file: string;
  readonly line: number;
  /** Present if the whole file is not to hand. */
  readonly text?: string;
}

interface Index {
  readonly labels: readonly Label[];
  readonly lines: readonly SourceLine[];
}

const MOST_STATEMENTS = 100_000;

/** The last entry at or below an address, in a list that is in order. */
function atOrBelow<Entry extends { address: number }>(entries: readonly Entry[], address: number): Entry | undefined {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return entries[low - 1];
}

/** RISC OS and the host use dots and slashes the other way round. */
const eitherStyle = (name: string): string => `/${name.toLowerCase().replaceAll(".", "/")}`;

const byAddress = (one: { address: number }, other: { address: number }): number => one.address - other.address;

/** The labels and source lines of one program. Nothing is worked out until it is asked for. */
export class ProgramMap {
  /** By address. Labels that stand alone are kept apart, as they share theirs. */
  private readonly statements = new Map<number | string, InlineStatement>();
  private readonly texts = new Map<string, readonly string[]>();
  private cached: Index | undefined;

  constructor(private readonly program: LaunchedProgram) {}

  /** A different object whenever the labels or lines may have changed. */
  get index(): Index {
    this.cached ??= this.build();
    return this.cached;
  }

  /** The program's file, if it is an ELF one. */
  get elf(): Uint8Array | undefined {
    return this.program.elf;
  }

  add(statement: InlineStatement): void {
    const key = statement.size > 0 ? statement.address : statement.describe().label;
    if (key === "") return;
    // A program may assemble for ever, at ever new addresses.
    if (this.statements.size === MOST_STATEMENTS) this.statements.clear();
    this.statements.set(key, statement);
    this.cached = undefined;
  }

  /** Case matters only where it tells two labels apart. */
  addressOf(name: string): number | undefined {
    const { labels } = this.index;
    const lower = name.toLowerCase();
    const label = labels.find((one) => one.name === name) ?? labels.find((one) => one.name.toLowerCase() === lower);
    return label?.address ?? this.program.source?.symbols.get(name);
  }

  /** The first code at or after a line. The file may be given by the end of its name, or left empty. */
  addressOfLine(file: string, line: number): number | undefined {
    const { lines } = this.index;
    const named = (name: string): boolean => eitherStyle(name).endsWith(eitherStyle(file));
    const wanted = file === "" ? this.mainFile : lines.find((entry) => named(entry.file))?.file;
    const later = lines.filter((entry) => entry.file === wanted && entry.line >= line);
    return later.sort((one, other) => one.line - other.line)[0]?.address;
  }

  get mainFile(): string | undefined {
    const [first] = this.program.source?.files.keys() ?? [];
    return first ?? this.index.lines[0]?.file;
  }

  labelBefore(address: number): Label | undefined {
    const label = atOrBelow(this.index.labels, address);
    return label && (address < label.limit || address === label.address) ? label : undefined;
  }

  lineAt(address: number): SourceLine | undefined {
    const line = atOrBelow(this.index.lines, address);
    return line && address < line.address + line.size ? line : undefined;
  }

  textOf({ file, line, text }: SourceLine): string {
    return text ?? this.fileText(file)?.[line - 1] ?? "";
  }

  /** Every line of a file that the assembler read. */
  fileText(file: string): readonly string[] | undefined {
    const bytes = this.program.source?.files.get(file);
    if (bytes && !this.texts.has(file)) {
      this.texts.set(file, decodeSource(bytes, file, "assembly").trimEnd().split("\n").map(sourceText));
    }
    return this.texts.get(file);
  }

  private build(): Index {
    const { source, elf } = this.program;
    const labels = elf ? elfLabels(elf) : [];
    const lines: SourceLine[] = [...(source?.lines ?? [])];
    if (source) {
      const limit = source.origin + source.bytes.length;
      for (const [name, address] of source.labels) {
        if (address >= source.origin && address <= limit) labels.push({ name: printable(name), address, limit });
      }
    }

    // From the top down: each run of statements that touch, but for padding, is a piece of code that bounds its labels.
    let limit = 0;
    let above = Infinity;
    const statements = [...this.statements.values()].sort(
      (one, other) => byAddress(other, one) || other.size - one.size,
    );
    for (const { address, size, describe } of statements) {
      const { label, text, file = "", line } = describe();
      const name = printable(label.replace(/^\./, ""));
      if (address + size + 3 < above) limit = address + size;
      above = address;
      if (name) labels.push({ name, address, limit });
      if (size > 0) lines.push({ address, size, file, line, text: sourceText(`${label} ${text}`).trim() });
    }
    return { labels: labels.sort(byAddress), lines: lines.sort(byAddress) };
  }
}
