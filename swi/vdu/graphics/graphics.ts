import { type Box, box, boxThrough, intersection, type Point } from "../../geometry.ts";
import { PIXEL_WORK, type WorkMeter } from "../../work-meter.ts";
import type { Bitmap } from "../bitmap.ts";
import { type ColourChoice, colourMask, defaultColours, Ground, otherGround, TINT_MASK } from "../colour-choice.ts";
import { CHARACTER_SIZE, glyphHeight, type ScreenMode } from "../modes.ts";
import { colourToPixel } from "../palette.ts";
import { DotPattern } from "./dot-pattern.ts";
import { Ecfs, GIANT_PATTERN } from "./ecfs.ts";
import { Action, type Ink, makeInk, PATTERN_ROWS, type Pattern, patternRow, solidPattern } from "./ink.ts";

interface GraphicsColour extends ColourChoice {
  /** GCOL's first parameter: the action, and above it the number of a pattern. */
  action: number;
  /** The pattern that OS_SetColour gave, which stands until the next GCOL. */
  given?: Pattern;
}

const ORIGIN: Point = { x: 0, y: 0 };
/** Where the number of a pattern, counted from 1, is in GCOL's first parameter. */
const PATTERN_SHIFT = 4;
/** Marks, in GPLFMD and GPLBMD, a colour that came from OS_SetColour. */
const GIVEN_PATTERN = 0x60;

/**
 * The graphics state of one destination, and clipped drawing on it. Unless a comment says otherwise, places are pixels
 * from the bottom left.
 */
export class Graphics {
  window: Box;
  /** In OS units. */
  origin = ORIGIN;
  /** The graphics cursor in OS units from the origin. */
  position = ORIGIN;
  /** The cursor in pixels, and the two places where it was before. */
  cursor = ORIGIN;
  old = ORIGIN;
  older = ORIGIN;
  /** The size and spacing of VDU 5 characters. */
  characterSize: Point;
  characterSpacing: Point;
  colours: [GraphicsColour, GraphicsColour];
  readonly ecfs: Ecfs;
  readonly dots = new DotPattern();
  readonly inverse = makeInk(new Int32Array(PATTERN_ROWS), Action.Invert);
  private ecfOrigin = ORIGIN;
  /** For each ground, worked out when it is first wanted. */
  private inks: (Ink | undefined)[] = [];

  constructor(
    readonly mode: ScreenMode,
    readonly bitmap: Bitmap,
    readonly meter: WorkMeter,
  ) {
    this.window = this.whole;
    this.ecfs = new Ecfs(mode);
    this.colours = this.startingColours();
    this.characterSize = this.characterSpacing = { x: CHARACTER_SIZE, y: glyphHeight(mode) };
  }

  get whole(): Box {
    return box(0, 0, this.mode.width, this.mode.height);
  }

  /** The pixel at a place in OS units from the origin. */
  toPixels(x: number, y: number): Point {
    return { x: (x + this.origin.x) >> this.mode.xEig, y: (y + this.origin.y) >> this.mode.yEig };
  }

  /** The bottom left of a pixel, in OS units from the origin. */
  toOsUnits({ x, y }: Point): Point {
    return { x: ((x << this.mode.xEig) - this.origin.x) | 0, y: ((y << this.mode.yEig) - this.origin.y) | 0 };
  }

  /** Moves the cursor to a pixel, without remembering where it was. */
  place(cursor: Point): void {
    this.cursor = cursor;
    this.position = this.toOsUnits(cursor);
  }

  /** Moves the cursor to a place in OS units, remembering where it was. */
  visit(x: number, y: number): void {
    this.older = this.old;
    this.old = this.cursor;
    this.cursor = this.toPixels(x, y);
    this.position = { x, y };
  }

  setOrigin(x: number, y: number): void {
    this.origin = { x, y };
    this.place(this.cursor);
  }

  /** VDU 24, in OS units with every edge included. One that is inside out, or not wholly on the screen, is ignored. */
  setWindow(left: number, bottom: number, right: number, top: number): void {
    const low = this.toPixels(left, bottom);
    const high = this.toPixels(right, top);
    const fits = low.x >= 0 && low.y >= 0 && high.x < this.mode.width && high.y < this.mode.height;
    if (fits && low.x <= high.x && low.y <= high.y) this.window = boxThrough(low, high);
  }

  resetWindow(): void {
    this.window = this.whole;
    this.origin = this.position = this.cursor = this.old = this.older = ORIGIN;
  }

  resetColours(): void {
    this.colours = this.startingColours();
    this.coloursChanged();
  }

  setColour(ground: Ground, action: number, colour: number): void {
    this.colours[ground] = { action, colour: colour & colourMask(this.mode), tint: this.colours[ground].tint };
    this.coloursChanged();
  }

  setTint(ground: Ground, tint: number): void {
    this.colours[ground].tint = tint & TINT_MASK;
    this.coloursChanged();
  }

  setPattern(ground: Ground, action: number, given: Pattern): void {
    this.colours[ground] = { ...this.colours[ground], action: GIVEN_PATTERN | action, given };
    this.coloursChanged();
  }

  /** In OS units. */
  setEcfOrigin(x: number, y: number): void {
    this.ecfOrigin = this.toPixels(x, y);
    this.coloursChanged();
  }

  coloursChanged(): void {
    this.inks = [];
  }

  /** The pattern as it was defined, before it is aligned to the ECF origin. */
  pattern(ground: Ground): Pattern {
    const { action, colour, tint, given } = this.colours[ground];
    if (given) return given;
    const ecf = action >> PATTERN_SHIFT;
    if (ecf !== 0) return this.ecfs.pattern(Math.min(ecf - 1, GIANT_PATTERN));
    const { log2Bpp } = this.mode;
    return solidPattern(colourToPixel(colour, tint, log2Bpp), log2Bpp);
  }

  ink(ground: Ground): Ink {
    this.inks[ground] ??= this.mixInk(ground);
    return this.inks[ground];
  }

  contains(x: number, y: number): boolean {
    const { window } = this;
    return x >= window.x0 && x < window.x1 && y >= window.y0 && y < window.y1;
  }

  /** The pixel at a point that the caller knows to be on the bitmap. */
  read(x: number, y: number): number {
    return this.bitmap.get(x, this.mode.height - 1 - y);
  }

  /** Stores a pixel at a point that the caller knows to be on the bitmap. */
  write(x: number, y: number, pixel: number): void {
    this.bitmap.set(x, this.mode.height - 1 - y, pixel);
  }

  /** The pixel that an ink's pattern has at a point. */
  colourAt(ink: Ink, x: number, y: number): number {
    // A shift heeds only the low five bits of its count, so the row's word repeats across the screen.
    return ((ink.colour[patternRow(y)] >>> (x << this.mode.log2Bpc)) & this.bitmap.valueMask) >>> 0;
  }

  point(x: number, y: number, ink: Ink): void {
    if (!this.contains(x, y)) return;
    const row = patternRow(y);
    this.bitmap.paintPixel(x, this.mode.height - 1 - y, ink.or[row], ink.eor[row]);
  }

  /** Paints the pixels of a row from `left` to `right`, both included. */
  span(left: number, right: number, y: number, ink: Ink): void {
    const { window, mode } = this;
    const from = Math.max(left, window.x0);
    const to = Math.min(right, window.x1 - 1);
    if (from > to || y < window.y0 || y >= window.y1) return;
    const row = patternRow(y);
    this.bitmap.paintRun(from, to, mode.height - 1 - y, ink.or[row], ink.eor[row]);
    const words = ((to - from) << mode.log2Bpc) >>> 5;
    this.meter.spend(PIXEL_WORK + words);
  }

  fill(area: Box, ink: Ink): void {
    const { x0, y0, x1, y1 } = intersection(area, this.window);
    for (let y = y0; y < y1; y++) this.span(x0, x1 - 1, y, ink);
  }

  /** CLG. */
  clear(): void {
    this.fill(this.window, this.ink(Ground.Back));
  }

  private startingColours(): [GraphicsColour, GraphicsColour] {
    const [fore, back] = defaultColours(this.mode);
    return [
      { ...fore, action: Action.Store },
      { ...back, action: Action.Store },
    ];
  }

  private mixInk(ground: Ground): Ink {
    const { action } = this.colours[ground];
    if (!(action & Action.Transparent)) return makeInk(this.aligned(ground), action);
    const unpainted = { pattern: this.aligned(otherGround(ground)), log2Bpp: this.mode.log2Bpp };
    return makeInk(this.aligned(ground), action, unpainted);
  }

  /** Puts the bottom left of the pattern at the ECF origin, and its rows in the order that an ink has them. */
  private aligned(ground: Ground): Pattern {
    const pattern = this.pattern(ground);
    const shift = (this.ecfOrigin.x << this.mode.log2Bpc) & 31;
    const rows = new Int32Array(PATTERN_ROWS);
    for (let y = 0; y < PATTERN_ROWS; y++) {
      const word = pattern[PATTERN_ROWS - 1 - patternRow(y - this.ecfOrigin.y)];
      rows[y] = (word << shift) | (word >>> (32 - shift));
    }
    return rows;
  }
}
