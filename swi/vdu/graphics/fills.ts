import { around, type Box, intersection, isEmpty, moved, type Point, widthOf } from "../../geometry.ts";
import { PIXEL_WORK } from "../../work-meter.ts";
import { Bitmap, lineLengthFor } from "../bitmap.ts";
import { Ground } from "../colour-choice.ts";
import { Depth } from "../depth.ts";
import type { Graphics } from "./graphics.ts";
import { Action, type Ink, makeInk } from "./ink.ts";

/** Which pixels a fill spreads over: those that are, or are not, in one of the two graphics colours. */
export interface FillRule {
  readonly ground: Ground;
  readonly matching: boolean;
}

/** Pixels in a row, with both ends included. */
interface Run {
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

/** A flood whose edge breaks into more runs than this is abandoned, as RISC OS abandons one that overflows its queue. */
const MAX_FLOOD_RUNS = 1 << 18;

function fillable(graphics: Graphics, { ground, matching }: FillRule): (x: number, y: number) => boolean {
  const ink = graphics.ink(ground);
  return (x, y) => graphics.contains(x, y) && (graphics.read(x, y) === graphics.colourAt(ink, x, y)) === matching;
}

/**
 * Fills along the cursor's row, and leaves the ends of the run as the last two points visited. If there is nothing
 * to fill, they cross over (for a fill to the right) or lie in different rows (for a fill both ways).
 */
export function fillLine(graphics: Graphics, rule: FillRule, bothWays: boolean, ink: Ink | undefined): void {
  const open = fillable(graphics, rule);
  const { x, y } = graphics.cursor;
  if (bothWays && !open(x, y)) {
    graphics.old = { x, y: y - 1 };
    return;
  }
  let left = x;
  let right = x - 1;
  while (open(right + 1, y)) right++;
  while (bothWays && open(left - 1, y)) left--;
  graphics.old = { x: left, y };
  graphics.place({ x: right, y });
  graphics.meter.add(PIXEL_WORK * (right - left + 1));
  if (ink) graphics.span(left, right, y, ink);
}

/** Spreads from the cursor, by one row up and down from each run at a time. */
export function flood(graphics: Graphics, rule: FillRule, ink: Ink): void {
  const matches = fillable(graphics, rule);
  const { x: startX, y: startY } = graphics.cursor;
  if (!matches(startX, startY)) return;
  // The ink may leave a pixel as fillable as it found it, so a record is kept of which have been done.
  const { width, height } = graphics.mode;
  const depth = Depth.Colours2;
  const done = Bitmap.blank({ width, height, lineLength: lineLengthFor(width), log2Bpp: depth, log2Bpc: depth });
  const open = (x: number, y: number): boolean => matches(x, y) && done.get(x, y) === 0;

  function fillRunAt(x: number, y: number): Run {
    let left = x;
    let right = x;
    while (matches(left - 1, y)) left--;
    while (matches(right + 1, y)) right++;
    done.paintRun(left, right, y, -1, 0);
    graphics.span(left, right, y, ink);
    return { left, right, y };
  }

  let edge = [fillRunAt(startX, startY)];
  while (edge.length > 0) {
    const next: Run[] = [];
    for (const { left, right, y } of edge) {
      for (const row of [y - 1, y + 1]) {
        for (let x = left; x <= right; x++) {
          if (!open(x, row)) continue;
          const run = fillRunAt(x, row);
          if (next.push(run) > MAX_FLOOD_RUNS) return;
          x = run.right;
        }
      }
      graphics.meter.spend(3 * PIXEL_WORK * (right - left + 1));
    }
    edge = next;
  }
}

/**
 * Copies a rectangle so that its bottom left is at `to`. What lies outside the window is read as background,
 * and a move leaves background behind.
 */
export function copyBlock(graphics: Graphics, source: Box, to: Point, move: boolean): void {
  const shift = { x: to.x - source.x0, y: to.y - source.y0 };
  const target = moved(source, shift);
  const readable = intersection(target, moved(graphics.window, shift));
  copyPixels(graphics, intersection(readable, graphics.window), shift);
  const background = makeInk(graphics.ink(Ground.Back).colour, Action.Store);
  const cleared = [...around(target, readable), ...(move ? around(source, target) : [])];
  for (const part of cleared) graphics.fill(part, background);
}

function copyPixels({ bitmap, meter }: Graphics, target: Box, shift: Point): void {
  if (isEmpty(target)) return;
  const { x0, y0, y1 } = target;
  const width = widthOf(target);
  for (let step = 0; step < y1 - y0; step++) {
    // The two may overlap, so each row is read before it is written over.
    const row = bitmap.height - 1 - (shift.y > 0 ? y1 - 1 - step : y0 + step);
    bitmap.copyRun(x0 - shift.x, row + shift.y, x0, row, width);
    meter.spend(PIXEL_WORK + ((width << bitmap.log2Bpc) >>> 4));
  }
}
