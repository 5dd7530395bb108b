import { type Box, box, heightOf, widthOf } from "../../geometry.ts";
import { type Bitmap, replicate } from "../bitmap.ts";
import { CHARACTER_SIZE, ModeFlag, type ScreenMode } from "../modes.ts";
import type { Direction } from "./directions.ts";
import { cellBack, cellFore, cellGlyph } from "./grid.ts";

const BBC_GAP_COLOUR = 2;

/** Draws, clears and moves the character cells of a bitmap. Colours are words full of pixels, and boxes are in cells. */
export class CellPainter {
  /** For each value of a glyph's row, the words that have all the bits of its set pixels. */
  private readonly masks: Int32Array;
  private readonly cellBits: number;
  private readonly wordsPerRow: number;
  /** A cell is one word in each of eight rows. */
  private readonly isSimple: boolean;
  /** 1 if each row of a glyph is drawn twice. */
  private readonly rowShift: number;
  /** The colour between the rows of text, where that is not the background. */
  private readonly gapWord: number | undefined;

  constructor(
    private readonly mode: ScreenMode,
    private readonly bitmap: Bitmap,
  ) {
    this.cellBits = CHARACTER_SIZE << mode.log2Bpc;
    this.wordsPerRow = Math.ceil(this.cellBits / 32);
    this.isSimple = this.cellBits === 32 && mode.rowHeight === CHARACTER_SIZE;
    this.rowShift = mode.flags & ModeFlag.DoubleVertical ? 1 : 0;
    this.gapWord = mode.flags & ModeFlag.BbcGap ? replicate(BBC_GAP_COLOUR, mode.log2Bpp) : undefined;
    this.masks = new Int32Array(256 * this.wordsPerRow);
    const pixel = -1 >>> (32 - (1 << mode.log2Bpc));
    for (let bits = 0; bits < 256; bits++) {
      for (let x = 0; x < CHARACTER_SIZE; x++) {
        const at = x << mode.log2Bpc;
        if (bits & (0x80 >> x)) this.masks[bits * this.wordsPerRow + (at >> 5)] |= pixel << (at & 31);
      }
    }
  }

  /** Every printed character comes here, so the usual case, a word for each of eight rows, has a path of its own. */
  draw(column: number, row: number, font: Uint8Array, code: number, fore: number, back: number): void {
    const { bitmap, masks } = this;
    const { lineLength } = bitmap;
    const offset = row * CHARACTER_SIZE * lineLength + column * 4;
    const start = this.isSimple ? bitmap.locateRun(offset, (CHARACTER_SIZE - 1) * lineLength) : -1;
    if (start < 0) this.drawAnyCell(column, row, font, code, fore, back);
    else {
      const { words } = bitmap.memory;
      const difference = fore ^ back;
      for (let line = 0, at = start >> 2; line < CHARACTER_SIZE; line++, at += lineLength >> 2) {
        words[at] = back ^ (difference & masks[font[code * CHARACTER_SIZE + line]]);
      }
    }
    if (bitmap.onChange) this.report(box(column, row, column + 1, row + 1));
  }

  /** Draws a row of a text grid. */
  drawLine(row: number, font: Uint8Array, line: Int32Array): void {
    const { log2Bpp } = this.mode;
    line.forEach((cell, column) => {
      const fore = replicate(cellFore(cell), log2Bpp);
      this.draw(column, row, font, cellGlyph(cell), fore, replicate(cellBack(cell), log2Bpp));
    });
  }

  /** The glyph that a cell shows, taking as set every pixel that is not in the background colour. */
  read(column: number, row: number, background: number): Uint8Array {
    return Uint8Array.from({ length: CHARACTER_SIZE }, (_, line) => {
      const y = row * this.mode.rowHeight + (line << this.rowShift);
      let bits = 0;
      for (let x = 0; x < CHARACTER_SIZE; x++) {
        if (this.bitmap.get(column * CHARACTER_SIZE + x, y) !== background) bits |= 0x80 >> x;
      }
      return bits;
    });
  }

  clear(area: Box, back: number): void {
    const { rowHeight } = this.mode;
    if (this.gapWord === undefined && this.spansBitmap(area)) {
      this.bitmap.fillRows(area.y0 * rowHeight, heightOf(area) * rowHeight, back);
    } else this.clearPixels(area, area.x0 * CHARACTER_SIZE, widthOf(area) * CHARACTER_SIZE, back);
  }

  /** Clears what lies to the right of the last column, and below the last row. */
  clearMargins(back: number): void {
    const { width, height, columns, rows, rowHeight } = this.mode;
    for (let y = 0; y < height; y++) {
      const left = y < rows * rowHeight ? columns * CHARACTER_SIZE : 0;
      if (left < width) this.bitmap.paintRun(left, width - 1, y, -1, ~back);
    }
  }

  /** Moves what is in a box by one cell. The edge that it leaves keeps what it had. */
  shift(area: Box, { x, y }: Direction): void {
    if (x) this.shiftSideways(area, x * this.bytesIn(1));
    else this.shiftVertically(area, y);
    this.report(area);
  }

  /** Moves what is in a box sideways by a byte's worth of pixels, and at least one. */
  nudge(area: Box, x: number, back: number): void {
    const pixels = Math.max(8 >> this.mode.log2Bpp, 1);
    this.shiftSideways(area, (x * (pixels << this.mode.log2Bpc)) / 8);
    this.clearPixels(area, x > 0 ? area.x0 * CHARACTER_SIZE : area.x1 * CHARACTER_SIZE - pixels, pixels, back);
    this.report(area);
  }

  private drawAnyCell(column: number, row: number, font: Uint8Array, code: number, fore: number, back: number): void {
    const { bitmap, masks, wordsPerRow, cellBits, rowShift } = this;
    const { words } = bitmap.memory;
    const { rowHeight, lineLength } = this.mode;
    const firstBit = column * cellBits;
    const shift = firstBit & 31;
    const kept = cellBits < 32 ? ~(((1 << cellBits) - 1) << shift) : 0;
    const difference = fore ^ back;
    let offset = row * rowHeight * lineLength + ((firstBit >> 5) << 2);
    for (let line = 0; line < rowHeight; line++, offset += lineLength) {
      const inGlyph = line >> rowShift < CHARACTER_SIZE;
      const bits = inGlyph ? font[code * CHARACTER_SIZE + (line >> rowShift)] : 0;
      const ground = inGlyph ? back : (this.gapWord ?? back);
      for (let word = 0; word < wordsPerRow; word++) {
        const index = bitmap.locate(offset + 4 * word) >>> 2;
        const pixels = ground ^ (difference & (masks[bits * wordsPerRow + word] << shift));
        words[index] = (words[index] & kept) | (pixels & ~kept);
      }
    }
  }

  /** In one row of pixels, across so many cells. */
  private bytesIn(cells: number): number {
    return (cells * this.cellBits) / 8;
  }

  private spansBitmap({ x0, x1 }: Box): boolean {
    return x0 === 0 && x1 * CHARACTER_SIZE === this.mode.width;
  }

  /** Clears some columns of pixels, in the rows of a box. */
  private clearPixels({ y0, y1 }: Box, left: number, count: number, back: number): void {
    const { rowHeight } = this.mode;
    for (let y = y0 * rowHeight; y < y1 * rowHeight; y++) {
      const word = y % rowHeight < CHARACTER_SIZE ? back : (this.gapWord ?? back);
      this.bitmap.paintRun(left, left + count - 1, y, -1, ~word);
    }
  }

  private shiftSideways(area: Box, bytes: number): void {
    const { rowHeight, lineLength } = this.mode;
    const length = this.bytesIn(widthOf(area)) - Math.abs(bytes);
    for (let y = area.y0 * rowHeight; y < area.y1 * rowHeight; y++) {
      const start = y * lineLength + this.bytesIn(area.x0);
      this.bitmap.moveBytes(start + Math.max(-bytes, 0), start + Math.max(bytes, 0), length);
    }
  }

  private shiftVertically(area: Box, y: number): void {
    const { rowHeight, lineLength } = this.mode;
    const lines = (heightOf(area) - 1) * rowHeight;
    const from = (y > 0 ? area.y0 : area.y0 + 1) * rowHeight * lineLength + this.bytesIn(area.x0);
    const to = from + y * rowHeight * lineLength;
    if (this.spansBitmap(area)) {
      this.bitmap.moveBytes(from, to, lines * lineLength);
      return;
    }
    for (let step = 0; step < lines; step++) {
      const offset = (y > 0 ? lines - 1 - step : step) * lineLength;
      this.bitmap.moveBytes(from + offset, to + offset, this.bytesIn(widthOf(area)));
    }
  }

  private report({ x0, y0, x1, y1 }: Box): void {
    const { rowHeight } = this.mode;
    this.bitmap.onChange?.(x0 * CHARACTER_SIZE, y0 * rowHeight, x1 * CHARACTER_SIZE - 1, y1 * rowHeight - 1);
  }
}
