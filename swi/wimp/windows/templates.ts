import { wildcardMatcher } from "../../../fs/wildcards.ts";
import { MEGABYTE } from "../../../kernel/memory-map.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import type { Os } from "../../../kernel/os.ts";
import { writeWords } from "../../../kernel/words.ts";
import { isPointer, LONGEST_TEXT, textIn } from "../blocks.ts";
import { SpriteSource } from "../drawing/sprite-pool.ts";
import { badFonts, badOperation, badTemplate, tooBig } from "../errors.ts";
import { COLOUR_BITS, FOREGROUND_SHIFT, ICON_WORDS, IconFlag, IconWord, Indirect } from "./icon.ts";
import { MOST_ICONS, WindowWord } from "./window.ts";

const HEADER_SIZE = 16;
const INDEX_ENTRY_SIZE = 24;
const NAME_OFFSET = 12;
export const NAME_SIZE = 12;
const WINDOW_TYPE = 1;
const NO_POINTER = -1;
const FONT_ENTRY_SIZE = 48;
const FONT_NAME_OFFSET = 8;
const LARGEST_INDIRECTED_DATA = MEGABYTE;

export interface Template {
  readonly name: string;
  /** Where to go on from, to find the next with a name that matches. */
  readonly next: number;
  readonly bytes: Uint8Array;
}

/** Where a template's indirected data goes, and the counts of the fonts that it finds. */
export interface Workspace {
  readonly start: number;
  readonly end: number;
  readonly fontCounts: number;
}

function slice(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  if (offset < 0 || length < 0 || offset + length > bytes.length) throw badTemplate();
  return bytes.subarray(offset, offset + length);
}

const wordsIn = (bytes: Uint8Array, offset: number, count: number): Int32Array =>
  new Int32Array(Uint8Array.from(slice(bytes, offset, 4 * count)).buffer);

interface Unpacked {
  readonly words: Int32Array;
  readonly indirected: Uint8Array;
  /** Which of the words are the flags of the title and of each icon. */
  readonly flagPlaces: readonly number[];
}

/** A string in a template, with its terminator. */
function stringIn(template: Uint8Array, offset: number): Uint8Array {
  if (!isPointer(offset)) return Uint8Array.of(Ascii.Null);
  const rest = slice(template, offset, Math.min(template.length - offset, LONGEST_TEXT));
  const end = rest.findIndex((byte) => byte < Ascii.Space);
  return end < 0 ? Uint8Array.of(...rest, Ascii.Null) : rest.subarray(0, end + 1);
}

/** A template's window block, and its indirected data laid out for an address. */
function unpack(template: Uint8Array, address: number): Unpacked {
  const [count] = wordsIn(template, 4 * WindowWord.IconCount, 1);
  if (count < 0 || count > MOST_ICONS) throw badTemplate();
  const words = wordsIn(template, 0, WindowWord.Icons + count * ICON_WORDS);
  const pieces: Uint8Array[] = [];
  let used = 0;

  /** A buffer gets exactly the size that it asks for, as programs reckon their workspace from those sizes. */
  function relocate(place: number, bufferSize?: number): void {
    const text = stringIn(template, words[place]);
    const size = bufferSize ?? text.length;
    if (used + size > LARGEST_INDIRECTED_DATA) throw badTemplate();
    const piece = new Uint8Array(size);
    piece.set(text.length <= size ? text : text.subarray(0, Math.max(size - 1, 0)));
    words[place] = size === 0 ? NO_POINTER : address + used;
    used += size;
    pieces.push(piece);
  }

  const icons = Array.from({ length: count }, (_, index) => WindowWord.Icons + index * ICON_WORDS);
  const places = [
    { flags: WindowWord.TitleFlags, data: WindowWord.TitleData },
    ...icons.map((icon) => ({ flags: icon + IconWord.Flags, data: icon + IconWord.Data })),
  ];
  for (const { flags, data } of places) {
    if (!(words[flags] & IconFlag.Indirected)) continue;
    relocate(data + Indirect.Buffer, Math.max(words[data + Indirect.Size], 0));
    // An icon with no text has its sprite area where the validation string would be.
    if (!(words[flags] & IconFlag.Text)) words[data + Indirect.Validation] = SpriteSource.Pool;
    else if (isPointer(words[data + Indirect.Validation])) relocate(data + Indirect.Validation);
  }
  words[WindowWord.SpriteArea] = SpriteSource.Pool;
  return { words, indirected: Buffer.concat(pieces), flagPlaces: places.map(({ flags }) => flags) };
}

/** The template file that is open. */
export class Templates {
  private file?: Uint8Array;

  constructor(private readonly os: Os) {}

  open(name: string): void {
    const file = this.os.files.read(name);
    if (file.length < HEADER_SIZE + 4) throw badTemplate(`'${name}' is too short to be a template file.`);
    this.file = file;
  }

  close(): void {
    this.file = undefined;
  }

  /** The first window from a position in the index whose name matches. The pattern may have * and #. */
  find(pattern: string, position: number): Template | undefined {
    const { file } = this;
    if (!file) throw badOperation("No template file is open.");
    const isWanted = wildcardMatcher(pattern);
    for (let entry = position || HEADER_SIZE; wordsIn(file, entry, 1)[0] !== 0; entry += INDEX_ENTRY_SIZE) {
      const [offset, size, type] = wordsIn(file, entry, 3);
      const name = textIn(slice(file, entry + NAME_OFFSET, NAME_SIZE));
      if (type !== WINDOW_TYPE || !isWanted(name)) continue;
      return { name, next: entry + INDEX_ENTRY_SIZE, bytes: slice(file, offset, size) };
    }
    return undefined;
  }

  /** The room that it needs for its block and for its indirected data. */
  sizes({ bytes }: Template): [number, number] {
    return [bytes.length, unpack(bytes, 0).indirected.length];
  }

  /** Returns the end of the indirected data. */
  load({ bytes }: Template, buffer: number, { start, end, fontCounts }: Workspace): number {
    const { memory } = this.os;
    const { words, indirected, flagPlaces } = unpack(bytes, start);
    if (indirected.length > 0 && start + indirected.length > end) {
      throw tooBig(`The template needs ${indirected.length} bytes for its indirected data.`);
    }
    for (const place of flagPlaces.filter((flags) => words[flags] & IconFlag.OutlineFont)) {
      const handle = this.findFont(words[place] >>> FOREGROUND_SHIFT, fontCounts);
      words[place] = (words[place] & ~COLOUR_BITS) | (handle << FOREGROUND_SHIFT);
    }
    memory.writeBytes(start, indirected);
    // As on RISC OS, the buffer must have room for the template's strings too.
    memory.writeBytes(buffer, bytes);
    writeWords(memory, buffer, words);
    return start + indirected.length;
  }

  /** `number` counts from 1 in the file's table of fonts. */
  private findFont(number: number, counts: number): number {
    const { os, file = new Uint8Array() } = this;
    const [table] = wordsIn(file, 0, 1);
    if (!isPointer(counts) || table < 0 || number === 0) throw badFonts();
    const entry = table + (number - 1) * FONT_ENTRY_SIZE;
    const name = textIn(slice(file, entry + FONT_NAME_OFFSET, FONT_ENTRY_SIZE - FONT_NAME_OFFSET));
    const [handle] = os.swi("Font_FindFont", 0, name, ...wordsIn(file, entry, 2));
    os.memory.writeByte(counts + handle, os.memory.readByte(counts + handle) + 1);
    return handle;
  }
}
