import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { CHARACTER_SIZE } from "../modes.ts";
import { BbcColour } from "../palette.ts";
import { cellBack, cellFore, cellGlyph, makeCell } from "./grid.ts";

/** What a decoded cell's glyph number holds above a character code. */
export const enum Glyph {
  CodeMask = 0xff,
  /** The code is six blocks, from the top left in bit 0. */
  Mosaic = 0x100,
  Separated = 0x200,
  TopHalf = 0x400,
  BottomHalf = 0x800,
  Flashing = 0x1000,
  /** What a terminal cannot be relied on to show. */
  Pictorial = Mosaic | TopHalf | BottomHalf,
}

/** Control codes, less their top bit. */
const enum Control {
  Text = 0x00,
  Flash = 0x08,
  Steady = 0x09,
  NormalHeight = 0x0c,
  DoubleHeight = 0x0d,
  Graphics = 0x10,
  Conceal = 0x18,
  Contiguous = 0x19,
  Separated = 0x1a,
  BlackBackground = 0x1c,
  NewBackground = 0x1d,
  Hold = 0x1e,
  Release = 0x1f,
}

/** The colour in a Text or Graphics code. */
const COLOUR_MASK = 7;
const ROW_HEIGHT = 10;
/** Teletext has seven bits. */
const CODE_MASK = 0x7f;
/** Set in the codes that are mosaics, after a Graphics code. */
const MOSAIC_BIT = 0x20;
const BLOCK = 0x7f;
const BLOCK_PIXELS = 0x7e;
/** For each of a mosaic's rows of pixels, which pair of blocks it is in. */
const BLOCK_ROWS = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2];
/** What is left of a mosaic when a separated one loses the left column of each block. */
const SEPARATED_PIXELS = 0x77;

/** The driver swaps three codes, so that "#", "_" and the pound sign print as they are typed. */
const STORED: Readonly<Record<number, number>> = { 35: 0x5f, 95: 0x60, 96: 0x23 };

/** Where teletext's character set differs from ASCII: the Acorn character that is most like each. */
const NATIONAL: Readonly<Record<number, number>> = {
  35: 0xa3,
  91: 0x88,
  92: 0xbd,
  93: 0x89,
  94: 0x8b,
  95: 0x23,
  96: 0x98,
  123: 0xbc,
  125: 0xbe,
  126: 0xf7,
};

export const isTeletextControl = (code: number): boolean => code >= 0x80 && code < 0xa0;

/** The attributes in force along one row. Some control codes act on their own cell, the rest on the next. */
class RowState {
  fore = BbcColour.White;
  back = BbcColour.Black;
  graphics = false;
  separated = false;
  flashing = false;
  double = false;
  concealed = false;
  holding = false;
  held = Ascii.Space;

  before(code: number): void {
    if (code === Control.Steady) this.flashing = false;
    if (code === Control.NormalHeight) this.setDouble(false);
    if (code === Control.Conceal) this.concealed = true;
    if (code === Control.Contiguous || code === Control.Separated) this.separated = code === Control.Separated;
    if (code === Control.BlackBackground) this.back = BbcColour.Black;
    if (code === Control.NewBackground) this.back = this.fore;
    if (code === Control.Hold) this.holding = true;
  }

  after(code: number): void {
    const kind = code & ~COLOUR_MASK;
    // There is no code for black.
    if ((kind === Control.Text || kind === Control.Graphics) && code !== kind) {
      this.fore = code & COLOUR_MASK;
      this.concealed = false;
      this.graphics = kind === Control.Graphics;
      if (!this.graphics) this.held = Ascii.Space;
    }
    if (code === Control.Flash) this.flashing = true;
    if (code === Control.DoubleHeight) this.setDouble(true);
    if (code === Control.Release) this.holding = false;
  }

  glyph(code: number): number {
    if (code < Ascii.Space) return this.holding ? this.held : Ascii.Space;
    if (!this.graphics || !(code & MOSAIC_BIT)) return NATIONAL[code] ?? code;
    const blocks = (code & 0x1f) | ((code & 0x40) >> 1);
    this.held = blocks ? Glyph.Mosaic | (this.separated ? Glyph.Separated : 0) | blocks : Ascii.Space;
    return this.held;
  }

  private setDouble(double: boolean): void {
    if (double !== this.double) this.held = Ascii.Space;
    this.double = double;
  }
}

/** Works out what each cell shows from the codes that were printed. */
export function decodeTeletext(lines: readonly Int32Array[]): Int32Array[] {
  // The row below one that has double height shows only the lower halves of its own double-height characters.
  let lower = false;
  return lines.map((line) => {
    const state = new RowState();
    let hasDouble = false;
    const decoded = line.map((cell) => {
      const code = (STORED[cellGlyph(cell)] ?? cell) & CODE_MASK;
      state.before(code);
      const glyph = state.glyph(code);
      const half = lower ? Glyph.BottomHalf : Glyph.TopHalf;
      const hidden = glyph === Ascii.Space || state.concealed || (lower && !state.double);
      const shown = hidden ? Ascii.Space : glyph | (state.double ? half : 0) | (state.flashing ? Glyph.Flashing : 0);
      const result = makeCell(shown, state.fore, state.back);
      state.after(code);
      hasDouble ||= state.double;
      return result;
    });
    lower = hasDouble && !lower;
    return decoded;
  });
}

/** The row of a glyph that shows in a row of its cell. */
function stretchedRow(glyph: number, row: number): number {
  if (glyph & Glyph.TopHalf) return row >> 1;
  return glyph & Glyph.BottomHalf ? (row + ROW_HEIGHT) >> 1 : row;
}

/** One of a glyph's ten rows, with the leftmost pixel in bit 7. */
function glyphRow(glyph: number, y: number, font: Uint8Array): number {
  const code = glyph & Glyph.CodeMask;
  if (!(glyph & Glyph.Mosaic)) {
    if (y < 1 || y > CHARACTER_SIZE) return 0;
    return code === BLOCK ? BLOCK_PIXELS : font[code * CHARACTER_SIZE + y - 1];
  }
  const pair = code >> (2 * BLOCK_ROWS[y]);
  const bits = (pair & 1 ? 0xf0 : 0) | (pair & 2 ? 0x0f : 0);
  if (!(glyph & Glyph.Separated)) return bits;
  const isBottomOfBlock = BLOCK_ROWS[y + 1] !== BLOCK_ROWS[y];
  return isBottomOfBlock ? 0 : bits & SEPARATED_PIXELS;
}

/** The colour of a pixel from `paintTeletext`, in either phase of flashing. */
export const teletextColour = (pixel: number, second: boolean): number => (pixel >> (second ? 4 : 0)) & COLOUR_MASK;

/** A byte for each pixel: its colour in the low half, and its colour while flashing text is hidden in the high. */
export function paintTeletext(decoded: readonly Int32Array[], font: Uint8Array): Uint8Array {
  const width = decoded[0].length * CHARACTER_SIZE;
  const pixels = new Uint8Array(width * decoded.length * ROW_HEIGHT);
  decoded.forEach((line, row) => {
    line.forEach((cell, column) => {
      const glyph = cellGlyph(cell);
      const paper = cellBack(cell) * 0x11;
      const ink = cellFore(cell) | ((glyph & Glyph.Flashing ? cellBack(cell) : cellFore(cell)) << 4);
      for (let y = 0; y < ROW_HEIGHT; y++) {
        const bits = glyphRow(glyph, stretchedRow(glyph, y), font);
        const start = (row * ROW_HEIGHT + y) * width + column * CHARACTER_SIZE;
        for (let x = 0; x < CHARACTER_SIZE; x++) pixels[start + x] = bits & (0x80 >> x) ? ink : paper;
      }
    });
  });
  return pixels;
}
