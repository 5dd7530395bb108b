import { Depth } from "../depth.ts";
import type { ScreenMode } from "../modes.ts";
import { PATTERN_ROWS, type Pattern } from "./ink.ts";

const PATTERN_COUNT = 4;
/** The index of the pattern that lays the others side by side. */
export const GIANT_PATTERN = PATTERN_COUNT;

/** The four default patterns at each depth, in the BBC Master's bit order. Each repeats to fill eight rows. */
const DEFAULT_PATTERNS = [
  [
    [0xaa, 0x00],
    [0xaa, 0x55],
    [0xff, 0x55],
    [0x11, 0x22, 0x44, 0x88],
  ],
  [
    [0xa5, 0x0f],
    [0xa5, 0x5a],
    [0xf0, 0x5a],
    [0xf5, 0xfa],
  ],
  [
    [0x0b, 0x07],
    [0x23, 0x13],
    [0x0e, 0x0d],
    [0x1f, 0x2f],
  ],
  [
    [0xfc, 0xfd, 0xfe, 0xff],
    [0x03, 0x02, 0x01, 0x00],
    [0x23, 0x22, 0x21, 0x20],
    [0xdc, 0xdd, 0xde, 0xdf],
  ],
];
/** MODE 0's pixels are narrow, so its patterns take them in pairs. */
const MODE_0_PATTERNS = [
  [0xcc, 0x00],
  [0xcc, 0x33],
  [0xff, 0x33],
  [0x03, 0x0c, 0x30, 0xc0],
];

/** The extended colour fill patterns, 1 to 4, and the giant one that lays them side by side. */
export class Ecfs {
  /** Whether definitions give their pixels as screen memory does, rather than interleaved as on the BBC Master. */
  native = false;
  /** A byte for each row of each pattern, as screen memory would have it. */
  private readonly bytes = new Uint8Array(PATTERN_COUNT * PATTERN_ROWS);
  private readonly depth: number;

  constructor(private readonly mode: ScreenMode) {
    this.depth = Math.min(mode.log2Bpp, Depth.Colours256);
    this.reset();
  }

  reset(): void {
    this.native = false;
    const patterns = this.mode.number === 0 ? MODE_0_PATTERNS : DEFAULT_PATTERNS[this.depth];
    for (const [index, rows] of patterns.entries()) this.define(index, rows);
  }

  /** `rows` are from the top, and repeat if there are fewer than eight. */
  define(index: number, rows: ArrayLike<number>): void {
    for (let row = 0; row < PATTERN_ROWS; row++) {
      const byte = rows[row % rows.length];
      this.bytes[index * PATTERN_ROWS + row] = this.native ? byte : this.deinterleave(byte);
    }
  }

  /** A pattern of two by four pixels, given from the top left; with 256 colours, one by eight. */
  defineSimple(index: number, colours: Uint8Array): void {
    const bits = 1 << this.depth;
    const mask = (1 << bits) - 1;
    // MODE 0 takes its narrow pixels in pairs.
    const widened = this.mode.number === 0 ? 1 : 0;
    for (let row = 0; row < PATTERN_ROWS; row++) {
      let byte = 0;
      for (let x = 0; x * bits < 8; x++) {
        const colour = bits === 8 ? colours[row] : colours[(row % 4) * 2 + ((x >> widened) & 1)];
        byte |= (colour & mask) << (x * bits);
      }
      this.bytes[index * PATTERN_ROWS + row] = byte;
    }
  }

  /** As OS_Word 10 gives it: never interleaved. */
  definition(index: number): Uint8Array {
    return this.bytes.subarray(index * PATTERN_ROWS, (index + 1) * PATTERN_ROWS);
  }

  pattern(index: number): Pattern {
    return Int32Array.from({ length: PATTERN_ROWS }, (_, row) => {
      const byteAt = (place: number): number =>
        this.bytes[(index === GIANT_PATTERN ? place : index) * PATTERN_ROWS + row];
      const word = byteAt(0) | (byteAt(1) << 8) | (byteAt(2) << 16) | (byteAt(3) << 24);
      const doubled = this.mode.log2Bpc > this.mode.log2Bpp && index !== GIANT_PATTERN;
      return doubled ? this.doublePixels(word) : word;
    });
  }

  /** Where the BBC Master keeps a bit of a byte of screen memory. */
  private interleavedBit(bit: number): number {
    const pixels = 8 >> this.depth;
    return (bit & ((1 << this.depth) - 1)) * pixels + pixels - 1 - (bit >> this.depth);
  }

  private deinterleave(byte: number): number {
    let result = 0;
    for (let bit = 0; bit < 8; bit++) result |= ((byte >> this.interleavedBit(bit)) & 1) << bit;
    return result;
  }

  private doublePixels(word: number): number {
    const bits = 1 << this.depth;
    let result = 0;
    for (let shift = 0; shift < 16; shift += bits) {
      const pixel = (word >>> shift) & ((1 << bits) - 1);
      result |= (pixel | (pixel << bits)) << (2 * shift);
    }
    return result;
  }
}
