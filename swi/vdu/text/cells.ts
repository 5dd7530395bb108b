import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { type Box, box, heightOf, isEmpty, sameBox, widthOf } from "../../geometry.ts";
import type { WorkMeter } from "../../work-meter.ts";
import { type Bitmap, replicate } from "../bitmap.ts";
import { type ColourChoice, colourMask, defaultColours, Ground, TINT_MASK } from "../colour-choice.ts";
import { isDirect } from "../depth.ts";
import { ModeFlag, type ScreenMode } from "../modes.ts";
import { blue, colourToPixel, directToEntry, gcolToPixel, green, pixelToColour, red } from "../palette.ts";
import { CellPainter } from "./cell-painter.ts";
import { type Direction, UP } from "./directions.ts";
import { cellGlyph, makeCell, type TextGrid, withGlyph } from "./grid.ts";
import type { FlowedRow } from "./reflow.ts";
import { CHARACTER_COUNT, glyphIn } from "./system-font.ts";

/** What the screen has and a sprite has not. */
export interface TextScreen {
  readonly grid: TextGrid;
  /** All of the text is about to move up a row. Returns true if the hardware has moved the pixels. */
  scrolling(hardware: boolean): boolean;
  cleared(): void;
}

/** What text is drawn on, and with. */
export interface TextSurface {
  readonly mode: ScreenMode;
  readonly bitmap: Bitmap;
  readonly font: Uint8Array;
  readonly meter: WorkMeter;
}

/** How many bytes are cleared or moved in the time of one instruction. */
const BYTES_PER_INSTRUCTION = 16;

/**
 * The character cells of one destination: their colours, their pixels and, on the screen, the record of them.
 * Boxes are in columns and rows from the top left.
 */
export class TextCells {
  readonly whole: Box;
  colours: [ColourChoice, ColourChoice];
  /** A text window has been defined, even if it is the whole screen. */
  windowed = false;
  /** Absent in teletext, where a cell's pixels depend on its neighbours and are drawn when they are looked at. */
  private readonly painter: CellPainter | undefined;
  /** A sprite may be smaller than one character. */
  private readonly isEmpty: boolean;
  private readonly pixels = [0, 0];
  private foreWord = 0;
  private backWord = 0;
  /** A space in the present colours, as the grid records it. */
  private blank: number = Ascii.Space;
  private readonly mode: ScreenMode;
  private readonly font: Uint8Array;
  private readonly meter: WorkMeter;

  constructor(
    { mode, bitmap, font, meter }: TextSurface,
    private readonly screen?: TextScreen,
  ) {
    this.mode = mode;
    this.font = font;
    this.meter = meter;
    this.whole = box(0, 0, mode.columns, mode.rows);
    this.isEmpty = isEmpty(this.whole);
    this.painter = mode.flags & ModeFlag.Teletext ? undefined : new CellPainter(mode, bitmap);
    this.colours = defaultColours(mode);
    this.coloursChanged();
  }

  pixel(ground: Ground): number {
    return this.pixels[ground];
  }

  setColour(ground: Ground, colour: number, tint = this.colours[ground].tint): void {
    this.colours[ground] = { colour: colour & colourMask(this.mode), tint: tint & TINT_MASK };
    this.setPixel(ground, colourToPixel(this.colours[ground].colour, this.colours[ground].tint, this.mode.log2Bpp));
  }

  /** OS_SetColour. */
  choosePixel(ground: Ground, pixel: number): void {
    this.colours[ground] = pixelToColour(pixel, this.mode.log2Bpp);
    this.setPixel(ground, pixel);
  }

  swapColours(): void {
    const [fore, back] = this.pixels;
    this.colours.reverse();
    this.setPixel(Ground.Fore, back);
    this.setPixel(Ground.Back, fore);
  }

  resetColours(): void {
    this.colours = defaultColours(this.mode);
    this.coloursChanged();
  }

  put(column: number, row: number, code: number): void {
    if (this.isEmpty) return;
    this.painter?.draw(column, row, this.font, code, this.foreWord, this.backWord);
    this.screen?.grid.put(column, row, withGlyph(this.blank, code));
  }

  /** Printing has run on from the end of a row. */
  noteWrap(row: number): void {
    if (this.screen && !this.windowed) this.screen.grid.wrapped[row] = true;
  }

  /** Puts back a row of cells from a grid. */
  restore(row: number, { cells, wrapped }: FlowedRow): void {
    this.painter?.drawLine(row, this.font, cells);
    this.screen?.grid.lines[row].set(cells);
    if (wrapped) this.noteWrap(row);
  }

  /** The character that a cell shows, or 0 if it is none of them. */
  recognise(column: number, row: number): number {
    if (this.isEmpty) return 0;
    if (!this.painter) return cellGlyph(this.screen?.grid.lines[row][column] ?? 0);
    const glyph = this.painter.read(column, row, this.pixels[Ground.Back]);
    for (let code: number = Ascii.Space; code < CHARACTER_COUNT; code++) {
      if (code !== Ascii.Delete && Buffer.compare(glyph, glyphIn(this.font, code)) === 0) return code;
    }
    return 0;
  }

  clear(area: Box): void {
    if (this.isEmpty) return;
    this.erase(area);
    if (!sameBox(area, this.whole)) return;
    if (!this.windowed) this.painter?.clearMargins(this.backWord);
    this.screen?.cleared();
  }

  /** Moves what is in a box by one cell, and clears the edge that it leaves. */
  scroll(area: Box, direction: Direction): void {
    if (this.isEmpty) return;
    const { screen } = this;
    if (screen && direction === UP && sameBox(area, this.whole)) {
      if (!screen.scrolling(!this.windowed)) this.shiftPixels(area, direction);
      screen.grid.rotate();
    } else {
      this.shiftPixels(area, direction);
      screen?.grid.shift(area, direction);
    }
    const { x0, y0, x1, y1 } = area;
    const { x, y } = direction;
    this.erase(box(x < 0 ? x1 - 1 : x0, y < 0 ? y1 - 1 : y0, x > 0 ? x0 + 1 : x1, y > 0 ? y0 + 1 : y1));
  }

  /** Scrolls sideways by one byte of screen memory. Vertically, and in teletext, that is a whole cell. */
  nudge(area: Box, direction: Direction): void {
    if (this.painter && direction.x && !this.isEmpty) {
      this.painter.nudge(area, direction.x, this.backWord);
      this.countWork(area);
    } else this.scroll(area, direction);
  }

  private setPixel(ground: Ground, pixel: number): void {
    this.pixels[ground] = pixel;
    const [fore, back] = this.pixels;
    this.foreWord = replicate(fore, this.mode.log2Bpp);
    this.backWord = replicate(back, this.mode.log2Bpp);
    if (this.painter) this.blank = makeCell(Ascii.Space, this.gridColour(fore), this.gridColour(back));
  }

  private shiftPixels(area: Box, direction: Direction): void {
    this.painter?.shift(area, direction);
    this.countWork(area);
  }

  private erase(area: Box): void {
    this.painter?.clear(area, this.backWord);
    this.screen?.grid.fill(area, this.blank);
    this.countWork(area);
  }

  private countWork(area: Box): void {
    const bytes = (widthOf(area) << this.mode.log2Bpc) * heightOf(area) * this.mode.rowHeight;
    this.meter.add(Math.ceil(bytes / BYTES_PER_INSTRUCTION));
  }

  private coloursChanged(): void {
    for (const ground of [Ground.Fore, Ground.Back]) this.setColour(ground, this.colours[ground].colour);
  }

  /** The grid has a byte for a colour, so a deeper one is recorded as its neighbour among the default 256. */
  private gridColour(pixel: number): number {
    if (!isDirect(this.mode.log2Bpp)) return pixel;
    const entry = directToEntry(pixel, this.mode.log2Bpp);
    const tint = (green(entry) >> 4) & 3;
    return gcolToPixel((blue(entry) & 0xc0) | ((green(entry) >> 6) << 4) | ((red(entry) >> 6) << 2) | tint);
  }
}
