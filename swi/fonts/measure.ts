import { edgesOf, moved, type Point } from "../geometry.ts";
import { roundedOut, transformedBox } from "../matrix.ts";
import { type Bounds, unite } from "./contours.ts";
import type { Scanner, Style } from "./scanner.ts";

export const NO_SPLIT = -1;

/** A place between the characters of a string, and what lies before it. */
export interface Stop {
  readonly index: number;
  readonly pen: Point;
  /** The split characters before it, or all the characters if there is no split character. */
  readonly count: number;
  readonly bounds: Bounds;
  readonly style: Style;
}

export interface Limit {
  /** In millipoints. */
  readonly reach: Point;
  /** The string may be cut only at this character. */
  readonly split: number;
  /** The string must be cut if it has a character at this index or beyond. */
  readonly maxIndex?: number;
  /** Stop at whichever side of any character is nearer to `reach`, as for a caret, rather than short of it. */
  readonly nearest?: boolean;
  readonly rightToLeft?: boolean;
}

export const UNLIMITED: Limit = { reach: { x: Infinity, y: Infinity }, split: NO_SPLIT };

/** Finds the end of a string, or the last place where it can be cut within a limit. */
export function measure(scanner: Scanner, { reach, split, maxIndex = Infinity, nearest, rightToLeft }: Limit): Stop {
  const isPast = (x: number): boolean => (rightToLeft ? x < reach.x : x > reach.x);
  let cut: Stop = { index: 0, pen: scanner.pen, count: 0, bounds: undefined, style: scanner.style };
  let count = 0;
  let bounds: Bounds;
  for (let placed = scanner.next(); placed; placed = scanner.next()) {
    const { index, start, origin, code, glyph, matrix } = placed;
    const { pen, style } = scanner;
    const splits = split === NO_SPLIT || code === split;
    if (splits || nearest) cut = { index, pen: start, count, bounds, style };
    const overruns = nearest ? isPast((start.x + pen.x) / 2) : isPast(pen.x) || pen.y > reach.y;
    if (overruns || index >= maxIndex) return cut;
    if (splits) count++;
    bounds = unite(bounds, glyph.bounds && moved(transformedBox(glyph.bounds, matrix), origin));
  }
  return { index: scanner.index, pen: scanner.pen, count, bounds, style: scanner.style };
}

/** Left, bottom, right and top, rounded outwards. They are all 0 if there is no ink. */
export function wholeEdges(bounds: Bounds): number[] {
  return bounds ? edgesOf(roundedOut(bounds)) : [0, 0, 0, 0];
}
