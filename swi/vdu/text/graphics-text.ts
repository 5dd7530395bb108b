import { type Box, box, contains, heightOf, intersection, type Point, widthOf } from "../../geometry.ts";
import { PIXEL_WORK } from "../../work-meter.ts";
import { Ground } from "../colour-choice.ts";
import type { Graphics } from "../graphics/graphics.ts";
import type { Ink } from "../graphics/ink.ts";
import { sourceIndex } from "../graphics/scaling.ts";
import { CHARACTER_SIZE } from "../modes.ts";
import { CursorFlag, type Direction, opposite } from "./directions.ts";
import { glyphIn } from "./system-font.ts";
import type { TextWindow } from "./text-window.ts";

/** Paints the set pixels of a glyph, stretched to fill a box. */
export function paintGlyph(graphics: Graphics, glyph: Uint8Array, cell: Box, ink: Ink): void {
  const { x0, y0, x1, y1 } = intersection(cell, graphics.window);
  const [width, height] = [widthOf(cell), heightOf(cell)];
  for (let y = y0; y < y1 && x0 < x1; y++) {
    const bits = glyph[CHARACTER_SIZE - 1 - sourceIndex(y - cell.y0, height, CHARACTER_SIZE)];
    for (let x = x0; x < x1; x++) {
      if (bits & (0x80 >> sourceIndex(x - cell.x0, width, CHARACTER_SIZE))) graphics.point(x, y, ink);
    }
    graphics.meter.spend(PIXEL_WORK * (x1 - x0));
  }
}

/** Text at the graphics cursor (VDU 5), which marks the top left of the next character. It never scrolls. */
export class GraphicsText {
  constructor(
    private readonly graphics: Graphics,
    private readonly text: Pick<TextWindow, "flags" | "along" | "across">,
    private readonly font: Uint8Array,
  ) {}

  /** WindowWidth and WindowHeight: how many times the cursor can move along a line, and on to another, in the window. */
  get room(): Point {
    const { window, characterSpacing } = this.graphics;
    const moves = (pixels: number, spacing: number): number => Math.floor((pixels - 1) / Math.max(spacing, 1));
    const [x, y] = [moves(widthOf(window), characterSpacing.x), moves(heightOf(window), characterSpacing.y)];
    return this.text.along.x ? { x, y } : { x: y, y: x };
  }

  print(code: number): void {
    paintGlyph(this.graphics, glyphIn(this.font, code), this.cell, this.graphics.ink(Ground.Fore));
    if (!(this.text.flags & CursorFlag.NoAdvance)) this.forward();
  }

  forward(): void {
    if (this.step(this.text.along)) this.down();
  }

  back(): void {
    if (this.step(opposite(this.text.along))) this.up();
  }

  down(): void {
    this.step(this.text.across);
  }

  up(): void {
    this.step(opposite(this.text.across));
  }

  carriageReturn(): void {
    this.toEdge(opposite(this.text.along));
  }

  delete(): void {
    if (!(this.text.flags & CursorFlag.NoAdvance)) this.back();
    this.graphics.fill(this.cell, this.graphics.ink(Ground.Back));
  }

  home(): void {
    this.carriageReturn();
    this.toEdge(opposite(this.text.across));
  }

  tab(x: number, y: number): void {
    this.home();
    this.move(this.text.along, x);
    this.move(this.text.across, y);
  }

  clear(): void {
    this.graphics.clear();
    this.home();
  }

  /** The pixels of the character at the cursor. */
  private get cell(): Box {
    const { cursor, characterSize } = this.graphics;
    return box(cursor.x, cursor.y + 1 - characterSize.y, cursor.x + characterSize.x, cursor.y + 1);
  }

  private move({ x, y }: Direction, count: number): void {
    const { cursor, characterSpacing } = this.graphics;
    this.graphics.place({
      x: (cursor.x + x * count * characterSpacing.x) | 0,
      y: (cursor.y - y * count * characterSpacing.y) | 0,
    });
  }

  /**
   * Returns true if that took the cursor out of the window, and so round to the other edge. Text that starts outside
   * the window never wraps.
   */
  private step(direction: Direction): boolean {
    const { graphics } = this;
    const wasInside = contains(graphics.window, graphics.cursor);
    this.move(direction, 1);
    const wraps = wasInside && !contains(graphics.window, graphics.cursor);
    if (!wraps || this.text.flags & CursorFlag.NoGraphicsWrap) return false;
    this.toEdge(opposite(direction));
    return true;
  }

  private toEdge({ x, y }: Direction): void {
    const { cursor, window, characterSize } = this.graphics;
    if (x) this.graphics.place({ x: x < 0 ? window.x0 : window.x1 - characterSize.x, y: cursor.y });
    else this.graphics.place({ x: cursor.x, y: y < 0 ? window.y1 - 1 : window.y0 + characterSize.y - 1 });
  }
}
