import { Ascii } from "../../kernel/numbers/ascii.ts";
import { readSignedWords } from "../../kernel/words.ts";
import { type Box, box, boxThrough, type Point } from "../geometry.ts";
import type { Graphics } from "../vdu/graphics/graphics.ts";
import { Action, type Ink, makeInk, solidPattern } from "../vdu/graphics/ink.ts";
import { GlyphPainter } from "./glyph-painter.ts";
import { EM } from "./glyphs.ts";
import { type FontManager, StringFlag } from "./manager.ts";
import { measure, UNLIMITED } from "./measure.ts";
import { MAX_LEVEL } from "./rasterise.ts";
import type { Scanner, ScanOptions } from "./scanner.ts";

/** Where the rub-out box is in Font_Paint's coordinate block. */
const RUB_OUT_OFFSET = 16;
const UNDERLINE_UNIT = EM / 256;
/** Roughly the instructions that painting a character would take. */
const CHARACTER_WORK = 1000;

export const solidInk = ({ mode, bitmap }: Graphics, pixel: number, action = Action.Store): Ink =>
  makeInk(solidPattern(pixel & bitmap.valueMask, mode.log2Bpp), action);

/** From millipoints to pixels, with their fractions. */
function toPixels({ scale }: FontManager, { origin, mode }: Graphics, { x, y }: Point): Point {
  return { x: (x / scale.x + origin.x) / 2 ** mode.xEig, y: (y / scale.y + origin.y) / 2 ** mode.yEig };
}

/** The nearest corner between pixels. A box between two such corners has the pixels whose centres were in it. */
const nearest = ({ x, y }: Point): Point => ({ x: Math.round(x), y: Math.round(y) });

/** To pixels, with their fractions, from the units that a call's flags choose. */
export function placeFor(manager: FontManager, graphics: Graphics, flags: number, x: number, y: number): Point {
  const unit = manager.unitFor(flags);
  return toPixels(manager, graphics, { x: x * unit.x, y: y * unit.y });
}

/** Paints a string from a point in millipoints, and leaves its last font and colours in force. */
export function paintString(manager: FontManager, scanner: Scanner, start: Point): void {
  const { graphics, hasGraphics } = manager.vdu.driver.destination;
  const place = ({ x, y }: Point, rise = 0): Point =>
    toPixels(manager, graphics, { x: start.x + x, y: start.y + y + rise });
  const painter = new GlyphPainter(manager.table, graphics);
  let { style } = scanner;
  let pixels = manager.shades.byLevel(style);
  for (let placed = scanner.next(); placed && hasGraphics; placed = scanner.next()) {
    if (scanner.style !== style) {
      style = scanner.style;
      pixels = manager.shades.byLevel(style);
    }
    painter.paint(placed, place(placed.origin), pixels);
    const { position, thickness } = scanner.underline;
    if (thickness > 0) {
      const unit = UNDERLINE_UNIT * placed.matrix[3];
      const low = nearest(place(placed.start, (position - thickness) * unit));
      const high = nearest(place(scanner.pen, position * unit));
      // However thin it is, it shows.
      const line = box(Math.min(low.x, high.x), Math.min(low.y, high.y - 1), Math.max(low.x, high.x), high.y);
      graphics.fill(line, solidInk(graphics, pixels[MAX_LEVEL] ?? style.foreground));
    }
    manager.vdu.driver.finishOperation(CHARACTER_WORK);
  }
  manager.style = scanner.style;
}

/** Widens the spaces until the string ends at the graphics cursor. */
function justified(
  manager: FontManager,
  scan: (options: ScanOptions) => Scanner,
  options: ScanOptions,
  startX: number,
): ScanOptions {
  const { pen, count } = measure(scan(options), { ...UNLIMITED, split: Ascii.Space });
  const endX = manager.vdu.driver.destination.graphics.position.x * manager.scale.x;
  return count === 0 ? options : { ...options, spaceGap: { x: (endX - startX - pen.x) / count, y: 0 } };
}

/** The box is in the coordinate block, or else was marked by moving the graphics cursor to its corners. */
function rubOutBox(manager: FontManager, graphics: Graphics, r: Uint32Array): Box {
  if (!(r[2] & StringFlag.Block)) {
    const { older, old, cursor } = graphics;
    return r[2] & StringFlag.Justify ? boxThrough(older, old) : boxThrough(old, cursor);
  }
  const [x0, y0, x1, y1] = readSignedWords(manager.os.memory, r[5] + RUB_OUT_OFFSET, 4);
  const [low, high] = [placeFor(manager, graphics, r[2], x0, y0), placeFor(manager, graphics, r[2], x1, y1)].map(
    nearest,
  );
  return box(low.x, low.y, high.x, high.y);
}

/** Font_Paint. */
export function paint(manager: FontManager, r: Uint32Array): void {
  const { graphics, hasGraphics } = manager.vdu.driver.destination;
  const flags = r[2];
  const unit = manager.unitFor(flags);
  const start = { x: (r[3] | 0) * unit.x, y: (r[4] | 0) * unit.y };
  const scan = (options: ScanOptions): Scanner => manager.scan(r[1], options, flags & StringFlag.Handle ? r[0] : 0);
  const given = manager.optionsIn(r, unit);
  const justify = flags & StringFlag.Justify && !(flags & StringFlag.Block);
  const scanner = scan(justify ? justified(manager, scan, given, start.x) : given);
  if (flags & StringFlag.RubOut && hasGraphics) {
    // Colours that are chosen before the first character are the box's too.
    const first = scan(given);
    first.next();
    graphics.fill(rubOutBox(manager, graphics, r), solidInk(graphics, manager.shades.pixels(first.style)[0]));
  }
  paintString(manager, scanner, start);
}
