// An ELF file with no code in it: only a program's labels, and its lines in DWARF 2, which is how GDB wants them.
import { littleEndian } from "../../../kernel/words.ts";
import type { Label } from "../symbols/elf-symbols.ts";
import type { SourceLine } from "../symbols/program-map.ts";

const enum SectionType {
  Null = 0,
  Bytes = 1,
  Symbols = 2,
  Strings = 3,
  NoBytes = 8,
}

interface Section {
  readonly name: string;
  readonly type: SectionType;
  readonly content: readonly number[];
  /** For the one that stands for the program in memory. */
  readonly extent?: Extent;
}

interface Extent {
  readonly start: number;
  readonly end: number;
}

/** What differs between the 32-bit and the 64-bit format. */
const CLASSES = {
  32: { class: 1, machine: 40, flags: 0x05000000, addressSize: 4, header: 52, section: 40, symbol: 16 },
  64: { class: 2, machine: 183, flags: 0, addressSize: 8, header: 64, section: 64, symbol: 24 },
} as const;

type ElfClass = (typeof CLASSES)[keyof typeof CLASSES];

const [LITTLE_ENDIAN, ELF_VERSION, EXECUTABLE] = [1, 1, 2];
const LOADED_CODE_FLAGS = 7;
const GLOBAL_SYMBOL = 0x10;
/** Indexes in the table of sections. */
const [CODE_SECTION, NAMES_SECTION] = [1, 2];

const DWARF_VERSION = 2;
const ASSEMBLY_LANGUAGE = 0x8001;
/** Entry 1 is a compilation unit with no children. It has a name, a language, a line table and two addresses. */
const ABBREVIATIONS = [1, 0x11, 0, 0x03, 0x08, 0x13, 0x05, 0x10, 0x06, 0x11, 0x01, 0x12, 0x01, 0, 0, 0];
/** Addresses count in bytes, every row is a statement, and the opcodes below 10 take these numbers of operands. */
const LINE_PARAMETERS = [1, 1, 0, 1, 10, 0, 1, 1, 1, 1, 0, 0, 0, 1];

const enum LineOpcode {
  Extended = 0,
  AddRow = 1,
  AdvanceAddress = 2,
  AdvanceLine = 3,
  SetFile = 4,
}

const enum ExtendedOpcode {
  EndSequence = 1,
  SetAddress = 2,
}

const little = (value: number, size: number): number[] => [...littleEndian(value, size)];
const half = (value: number): number[] => little(value, 2);
const word = (value: number): number[] => little(value, 4);
const string = (text: string): number[] => [...Buffer.from(text), 0];
const afterLength = (content: readonly number[]): number[] => word(content.length).concat(content);

/** DWARF's signed LEB128, which serves for an unsigned number too. */
function variable(value: number): number[] {
  const [low, rest] = [value & 0x7f, Math.floor(value / 0x80)];
  return value >= -0x40 && value < 0x40 ? [low] : [low | 0x80, ...variable(rest)];
}

/** Each line is a sequence of its own, so there may be gaps between them. */
function lineTable(lines: readonly SourceLine[], files: readonly string[], { addressSize }: ElfClass): number[] {
  const fileNumbers = new Map(files.map((file, index) => [file, index + 1]));
  // No folders are listed, and a file has no folder, date or size.
  const header = [...LINE_PARAMETERS, 0, ...files.flatMap((file) => [...string(file), 0, 0, 0]), 0];
  const rows = lines.flatMap(({ address, size, file, line }) => [
    ...[LineOpcode.Extended, 1 + addressSize, ExtendedOpcode.SetAddress, ...little(address, addressSize)],
    ...[LineOpcode.SetFile, ...variable(fileNumbers.get(file) ?? 1)],
    ...[LineOpcode.AdvanceLine, ...variable(line - 1), LineOpcode.AddRow],
    ...[LineOpcode.AdvanceAddress, ...variable(size), LineOpcode.Extended, 1, ExtendedOpcode.EndSequence],
  ]);
  return afterLength(half(DWARF_VERSION).concat(afterLength(header), rows));
}

function lineSections(lines: readonly SourceLine[], { start, end }: Extent, elf: ElfClass): Section[] {
  if (lines.length === 0) return [];
  const files = [...new Set(lines.map(({ file }) => file))];
  const unit = afterLength([
    ...[...half(DWARF_VERSION), ...word(0), elf.addressSize],
    ...[1, ...string(files[0]), ...half(ASSEMBLY_LANGUAGE), ...word(0)],
    ...[...little(start, elf.addressSize), ...little(end, elf.addressSize)],
  ]);
  return [
    { name: ".debug_abbrev", type: SectionType.Bytes, content: ABBREVIATIONS },
    { name: ".debug_info", type: SectionType.Bytes, content: unit },
    { name: ".debug_line", type: SectionType.Bytes, content: lineTable(lines, files, elf) },
  ];
}

/** The names of sections and of symbols, which are found by their offsets. */
class Names {
  readonly content = [0];

  add(name: string): number[] {
    const offset = this.content.length;
    for (const byte of string(name)) this.content.push(byte);
    return word(offset);
  }
}

function symbolTable(labels: readonly Label[], names: Names, elf: ElfClass): number[] {
  const entries = labels.flatMap(({ name, address }) => {
    const place = [...little(address, elf.addressSize), ...little(0, elf.addressSize)];
    const kind = [GLOBAL_SYMBOL, 0, ...half(CODE_SECTION)];
    return names.add(name).concat(...(elf === CLASSES[64] ? [kind, place] : [place, kind]));
  });
  return little(0, elf.symbol).concat(entries);
}

function sectionHeader({ type, content, extent }: Section, name: number[], offset: number, elf: ElfClass): number[] {
  const wide = (value: number): number[] => little(value, elf.addressSize);
  const isSymbols = type === SectionType.Symbols;
  return [
    ...[...name, ...word(type), ...wide(extent ? LOADED_CODE_FLAGS : 0), ...wide(extent?.start ?? 0)],
    ...[...wide(offset), ...wide(extent ? extent.end - extent.start : content.length)],
    // A symbol table gives the section that has its names, its first global symbol, and the size of a symbol.
    ...[
      ...word(isSymbols ? NAMES_SECTION : 0),
      ...word(Number(isSymbols)),
      ...wide(1),
      ...wide(isSymbols ? elf.symbol : 0),
    ],
  ];
}

function fileHeader(sectionCount: number, elf: ElfClass): number[] {
  const wide = (value: number): number[] => little(value, elf.addressSize);
  return [
    ...[...Buffer.from("\x7fELF"), elf.class, LITTLE_ENDIAN, ELF_VERSION, ...little(0, 9)],
    ...[...half(EXECUTABLE), ...half(elf.machine), ...word(ELF_VERSION)],
    // There is no entry point and no program header. The sections' headers follow this one.
    ...[...wide(0), ...wide(0), ...wide(elf.header), ...word(elf.flags)],
    ...[elf.header, 0, 0, elf.section, sectionCount, NAMES_SECTION].flatMap(half),
  ];
}

/** The labels and the lines are each in order of address, and there is at least one line. */
export function symbolFile(labels: readonly Label[], lines: readonly SourceLine[], bits: 32 | 64): Uint8Array {
  const elf = CLASSES[bits];
  const last = lines[lines.length - 1];
  const extent = { start: lines[0].address, end: last.address + last.size };
  const names = new Names();
  const sections: Section[] = [
    { name: "", type: SectionType.Null, content: [] },
    { name: ".text", type: SectionType.NoBytes, content: [], extent },
    { name: ".strtab", type: SectionType.Strings, content: names.content },
    { name: ".symtab", type: SectionType.Symbols, content: symbolTable(labels, names, elf) },
    ...lineSections(
      lines.filter(({ file }) => file !== ""),
      extent,
      elf,
    ),
  ];
  // The table of names must be whole before anything is placed.
  const sectionNames = sections.map(({ name }) => names.add(name));
  let offset = elf.header + sections.length * elf.section;
  const headers = sections.map((section, index) => {
    const header = index === 0 ? little(0, elf.section) : sectionHeader(section, sectionNames[index], offset, elf);
    offset += section.content.length;
    return header;
  });
  const parts = [fileHeader(sections.length, elf), ...headers, ...sections.map(({ content }) => content)];
  return Buffer.concat(parts.map((part) => Uint8Array.from(part)));
}
