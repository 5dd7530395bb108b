import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { type Box, heightOf } from "../../geometry.ts";
import type { Direction } from "./directions.ts";

// A cell is a word: a glyph's number in the low half, then a byte each for its foreground and background colours.

export const makeCell = (glyph: number, fore: number, back: number): number => glyph | (fore << 16) | (back << 24);
export const cellGlyph = (cell: number): number => cell & 0xffff;
export const cellFore = (cell: number): number => (cell >>> 16) & 0xff;
export const cellBack = (cell: number): number => cell >>> 24;
/** Another glyph in the same colours. */
export const withGlyph = (cell: number, glyph: number): number => (cell & ~0xffff) | glyph;

/** The characters that have been printed on the screen, which its pixels alone do not tell. */
export class TextGrid {
  readonly lines: Int32Array[];
  /** For each row, whether printing ran on from its end to the next. */
  readonly wrapped: boolean[];
  /** Rises with every change. */
  version = 0;
  /** The rows that have changed since `takeChanges`. */
  private changedTop = 0;
  private changedBottom: number;

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.lines = Array.from({ length: rows }, () => new Int32Array(columns).fill(Ascii.Space));
    this.wrapped = new Array<boolean>(rows).fill(false);
    this.changedBottom = rows - 1;
  }

  put(column: number, row: number, cell: number): void {
    this.lines[row][column] = cell;
    this.touch(row, row);
  }

  fill({ x0, y0, x1, y1 }: Box, cell: number): void {
    const wholeRows = x0 === 0 && x1 === this.columns;
    for (let row = y0; row < y1; row++) {
      this.lines[row].fill(cell, x0, x1);
      if (wholeRows) this.wrapped[row] = false;
    }
    this.touch(y0, y1 - 1);
  }

  /** Moves what is in a box by one cell. The edge that it leaves keeps what it had. */
  shift(box: Box, { x, y }: Direction): void {
    const { x0, y0, x1, y1 } = box;
    for (let step = 0; step < heightOf(box) - Math.abs(y); step++) {
      const row = y > 0 ? y1 - 1 - step : y0 + step;
      const moving = this.lines[row - y].subarray(x0 + Math.max(-x, 0), x1 - Math.max(x, 0));
      this.wrapped[row] = false;
      this.lines[row].set(moving, x0 + Math.max(x, 0));
    }
    this.touch(y0, y1 - 1);
  }

  /** Moves every row up, and the top one to the bottom, without counting that as a change to them. */
  rotate(): void {
    const { lines, wrapped } = this;
    const [first] = lines;
    for (let row = 1; row < lines.length; row++) {
      lines[row - 1] = lines[row];
      wrapped[row - 1] = wrapped[row];
    }
    lines[lines.length - 1] = first;
    if (this.changedBottom >= 0) this.changedTop = Math.max(this.changedTop - 1, 0);
  }

  /** Counts some rows, with both ends included, as changed. */
  touch(top: number, bottom: number): void {
    if (top < this.changedTop) this.changedTop = top;
    if (bottom > this.changedBottom) this.changedBottom = bottom;
    this.version = (this.version + 1) | 0;
  }

  takeChanges(): { top: number; bottom: number } {
    const changes = { top: this.changedTop, bottom: this.changedBottom };
    this.changedTop = this.rows;
    this.changedBottom = -1;
    return changes;
  }
}
