import { PAGE_SIZE } from "../../kernel/memory-map.ts";

const PAGE_SHIFT = 12;
const PAGE_MASK = PAGE_SIZE - 1;

export interface BitmapLayout {
  readonly width: number;
  readonly height: number;
  readonly lineLength: number;
  readonly log2Bpp: number;
  /** The bits that a pixel takes up: twice its depth in a double-pixel mode. */
  readonly log2Bpc: number;
  /** Unused bits at the left of each row. */
  readonly firstBit?: number;
}

/** Memory seen as consecutive bytes, although its pages may lie anywhere in RAM. */
export interface PagedMemory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** Where each page starts in `bytes`. */
  readonly pages: Int32Array;
}

export function pagedMemory(bytes: Uint8Array, pages: Int32Array): PagedMemory {
  return { bytes, pages, words: new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 2) };
}

/** The bytes in a row of so many bits. Rows are whole words. */
export const lineLengthFor = (bits: number): number => Math.ceil(bits / 32) * 4;

/** A word filled with copies of one pixel value. */
export function replicate(pixel: number, log2Bpp: number): number {
  let word = pixel;
  for (let bits = 1 << log2Bpp; bits < 32; bits *= 2) word |= word << bits;
  return word;
}

/**
 * The pixels of the screen or of a sprite, where the guest can see them. Rows count from the top; the leftmost pixel
 * of a word is in its lowest bits. Callers clip. Everything that is drawn comes through here, so it is low-level.
 */
export class Bitmap {
  readonly width: number;
  readonly height: number;
  readonly lineLength: number;
  readonly log2Bpp: number;
  readonly log2Bpc: number;
  /** The bits of a pixel's value. */
  readonly valueMask: number;
  /** Told the first and last column and row of each area that is drawn on, while OS_ChangedBox is enabled. */
  onChange: ((left: number, top: number, right: number, bottom: number) => void) | undefined;
  private readonly firstBit: number;
  private readonly pixelMask: number;

  /** `start` is the offset of the top row in `memory`. */
  constructor(
    public memory: PagedMemory,
    public start: number,
    layout: BitmapLayout,
  ) {
    this.width = layout.width;
    this.height = layout.height;
    this.lineLength = layout.lineLength;
    this.log2Bpp = layout.log2Bpp;
    this.log2Bpc = layout.log2Bpc;
    this.firstBit = layout.firstBit ?? 0;
    this.valueMask = -1 >>> (32 - (1 << layout.log2Bpp));
    this.pixelMask = (-1 >>> (32 - (1 << layout.log2Bpc))) | 0;
  }

  /** A bitmap in the host's own memory. */
  static blank(layout: BitmapLayout): Bitmap {
    return Bitmap.within(new Uint8Array(layout.lineLength * layout.height), 0, layout);
  }

  /** A bitmap at an offset in word-aligned bytes of the host's. */
  static within(bytes: Uint8Array, start: number, layout: BitmapLayout): Bitmap {
    const pages = Int32Array.from({ length: Math.ceil(bytes.length / PAGE_SIZE) }, (_, page) => page * PAGE_SIZE);
    return new Bitmap(pagedMemory(bytes, pages), start, layout);
  }

  /** Where a byte, counted from the start of the top row, is in `memory.bytes`. */
  locate(offset: number): number {
    const at = this.start + offset;
    return this.memory.pages[at >>> PAGE_SHIFT] + (at & PAGE_MASK);
  }

  /** The same, if the byte that is `distance` further on is as far on in `memory.bytes`; otherwise -1. */
  locateRun(offset: number, distance: number): number {
    const first = this.locate(offset);
    return distance <= PAGE_SIZE && this.locate(offset + distance) === first + distance ? first : -1;
  }

  get(x: number, row: number): number {
    const bit = this.firstBit + (x << this.log2Bpc);
    const word = this.memory.words[this.locate(row * this.lineLength + (bit >>> 3)) >>> 2];
    return ((word >>> (bit & 31)) & this.valueMask) >>> 0;
  }

  set(x: number, row: number, pixel: number): void {
    this.paintPixel(x, row, -1, ~replicate(pixel & this.valueMask, this.log2Bpp));
  }

  /** ORs the pixel with its part of one word, then exclusive-ORs it with another: that covers every GCOL action. */
  paintPixel(x: number, row: number, or: number, eor: number): void {
    const bit = this.firstBit + (x << this.log2Bpc);
    const mask = this.pixelMask << (bit & 31);
    const { words } = this.memory;
    const index = this.locate(row * this.lineLength + (bit >>> 3)) >>> 2;
    words[index] = (words[index] | (or & mask)) ^ (eor & mask);
    this.onChange?.(x, row, x, row);
  }

  /** `paintPixel` for all of `left` to `right`, inclusive. */
  paintRun(left: number, right: number, row: number, or: number, eor: number): void {
    const { words } = this.memory;
    const firstBit = this.firstBit + (left << this.log2Bpc);
    const lastBit = this.firstBit + ((right + 1) << this.log2Bpc) - 1;
    const last = row * this.lineLength + ((lastBit >>> 5) << 2);
    let mask = -1 << (firstBit & 31);
    for (let offset = row * this.lineLength + ((firstBit >>> 5) << 2); offset <= last; offset += 4) {
      if (offset === last) mask &= -1 >>> (31 - (lastBit & 31));
      const index = this.locate(offset) >>> 2;
      words[index] = (words[index] | (or & mask)) ^ (eor & mask);
      mask = -1;
    }
    this.onChange?.(left, row, right, row);
  }

  /** Copies so many pixels of one row to another place, a word at a time. The two may overlap. */
  copyRun(fromX: number, fromRow: number, toX: number, toRow: number, count: number): void {
    const { words } = this.memory;
    const bits = count << this.log2Bpc;
    const fromBit = this.firstBit + (fromX << this.log2Bpc);
    const toBit = this.firstBit + (toX << this.log2Bpc);
    const wordIndex = (row: number, word: number): number => this.locate(row * this.lineLength + 4 * word) >>> 2;
    // There is a spare word at each end, as every word of the copy is made from two.
    const source = new Int32Array((((fromBit & 31) + bits + 31) >>> 5) + 2);
    for (let word = 1; word < source.length - 1; word++)
      source[word] = words[wordIndex(fromRow, (fromBit >>> 5) + word - 1)];
    const lastBit = toBit + bits - 1;
    let mask = -1 << (toBit & 31);
    for (let word = toBit >>> 5, at = 32 + (fromBit & 31) - (toBit & 31); word <= lastBit >>> 5; word++, at += 32) {
      if (word === lastBit >>> 5) mask &= -1 >>> (31 - (lastBit & 31));
      const shift = at & 31;
      const pixels = (source[at >>> 5] >>> shift) | (shift === 0 ? 0 : source[(at >>> 5) + 1] << (32 - shift));
      const index = wordIndex(toRow, word);
      words[index] = (words[index] & ~mask) | (pixels & mask);
      mask = -1;
    }
    this.onChange?.(toX, toRow, toX + count - 1, toRow);
  }

  /** Fills whole rows with copies of a word. */
  fillRows(top: number, count: number, word: number): void {
    const end = (top + count) * this.lineLength;
    for (let offset = top * this.lineLength; offset < end; ) {
      const length = Math.min(end - offset, this.restOfPage(offset));
      const index = this.locate(offset) >>> 2;
      this.memory.words.fill(word, index, index + (length >>> 2));
      offset += length;
    }
    this.onChange?.(0, top, this.width - 1, top + count - 1);
  }

  /** Copies bytes within the bitmap. The two ranges may overlap. */
  moveBytes(from: number, to: number, length: number): void {
    for (let left = length; left > 0; ) {
      const size =
        to < from
          ? Math.min(left, this.restOfPage(from + length - left), this.restOfPage(to + length - left))
          : Math.min(left, this.startOfPage(from + left), this.startOfPage(to + left));
      const offset = to < from ? length - left : left - size;
      const source = this.locate(from + offset);
      this.memory.bytes.copyWithin(this.locate(to + offset), source, source + size);
      left -= size;
    }
  }

  /** Fills `target` with the bytes from `offset` onwards. */
  readBytes(offset: number, target: Uint8Array): void {
    for (let done = 0; done < target.length; ) {
      const length = Math.min(target.length - done, this.restOfPage(offset + done));
      const source = this.locate(offset + done);
      target.set(this.memory.bytes.subarray(source, source + length), done);
      done += length;
    }
  }

  private restOfPage(offset: number): number {
    return PAGE_SIZE - ((this.start + offset) & PAGE_MASK);
  }

  /** How many bytes before `offset` share a page with the one just before it. */
  private startOfPage(offset: number): number {
    return ((this.start + offset - 1) & PAGE_MASK) + 1;
  }
}
