import { textOf } from "../../../kernel/guest-memory.ts";

export interface Label {
  readonly name: string;
  readonly address: number;
  /** Where the program that it is part of ends. */
  readonly limit: number;
}

const CLASS_OFFSET = 4;
const CLASS_64 = 2;
const SECTION_TYPE_OFFSET = 4;
const SYMBOL_TABLE = 2;
/** Types above this are sections and files. */
const LAST_NAMED_TYPE = 2;
const LONGEST_NAME = 200;

/**
 * For the 32-bit format and the 64-bit one: offsets in the file's header, then in a section's header; and a symbol's
 * size, with the offsets of its value, type and section. Only the low words of 64-bit fields are read.
 */
const LAYOUTS = [
  { sections: 32, entrySize: 46, count: 48, address: 12, offset: 16, size: 20, link: 24, symbol: [16, 4, 12, 14] },
  { sections: 40, entrySize: 58, count: 60, address: 16, offset: 24, size: 32, link: 40, symbol: [24, 8, 4, 6] },
] as const;

/** The names in an ELF file's symbol table. A table that is missing or damaged gives those that could be read. */
export function elfLabels(bytes: Uint8Array): Label[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const half = (offset: number): number => (offset + 2 <= bytes.length ? view.getUint16(offset, true) : 0);
  const word = (offset: number): number => half(offset) + half(offset + 2) * 0x10000;
  const layout = LAYOUTS[bytes[CLASS_OFFSET] === CLASS_64 ? 1 : 0];
  const sections = Array.from(
    { length: half(layout.count) },
    (_, index) => word(layout.sections) + index * half(layout.entrySize),
  );
  const table = sections.find((section) => word(section + SECTION_TYPE_OFFSET) === SYMBOL_TABLE);
  if (table === undefined) return [];

  const names = word((sections[word(table + layout.link)] ?? 0) + layout.offset);
  const [symbolSize, valueOffset, infoOffset, sectionOffset] = layout.symbol;
  const start = word(table + layout.offset);
  const end = Math.min(start + word(table + layout.size), bytes.length);
  const labels: Label[] = [];
  for (let symbol = start; symbol + symbolSize <= end; symbol += symbolSize) {
    const section = half(symbol + sectionOffset) === 0 ? undefined : sections[half(symbol + sectionOffset)];
    if (section === undefined || (bytes[symbol + infoOffset] & 15) > LAST_NAMED_TYPE) continue;
    const nameStart = names + word(symbol);
    // Names that begin with a dollar only mark where code gives way to data.
    const [name] = /^[\w.][\w.$]*/.exec(textOf(bytes.subarray(nameStart, nameStart + LONGEST_NAME))) ?? [];
    const limit = word(section + layout.address) + word(section + layout.size);
    if (name) labels.push({ name, address: word(symbol + valueOffset), limit });
  }
  return labels;
}
