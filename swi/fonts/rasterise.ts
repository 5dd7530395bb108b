import { type Box, clamp, heightOf, widthOf } from "../geometry.ts";
import type { Contours } from "./contours.ts";

export const MAX_LEVEL = 15;
/** Each row of pixels is crossed by this many lines. Along a line, coverage is exact. */
const SAMPLES = 4;

/** How much of each pixel in a box is covered, from 0 to 15, row by row from the bottom. */
export interface Coverage {
  readonly box: Box;
  readonly levels: Uint8Array;
}

/** Where a horizontal line crosses the outline, and whether the outline is going up (1) or down (-1) there. */
type Crossing = readonly [x: number, turn: number];

/** In order from the left. */
function crossings(contours: Contours, y: number): Crossing[] {
  const found: Crossing[] = [];
  for (const points of contours) {
    for (let to = 0, from = points.length - 2; to < points.length; from = to, to += 2) {
      const y0 = points[from + 1];
      const y1 = points[to + 1];
      if (Math.min(y0, y1) > y || Math.max(y0, y1) <= y) continue;
      found.push([points[from] + ((points[to] - points[from]) * (y - y0)) / (y1 - y0), y1 > y0 ? 1 : -1]);
    }
  }
  return found.sort((a, b) => a[0] - b[0]);
}

/** Adds, to each pixel from `left` onwards, how much of one line through it is inside the outline. */
function addCover(covered: Float32Array, line: readonly Crossing[], left: number): void {
  let winding = 0;
  let start = 0;
  for (const [x, turn] of line) {
    const end = clamp(x - left, 0, covered.length);
    for (let pixel = Math.floor(start); winding !== 0 && pixel < end; pixel++) {
      covered[pixel] += Math.min(end, pixel + 1) - Math.max(start, pixel);
    }
    winding += turn;
    start = end;
  }
}

/** Fills an outline, given in pixels, by the non-zero winding rule. */
export function rasterise(contours: Contours, box: Box): Coverage {
  const width = Math.max(widthOf(box), 0);
  const height = Math.max(heightOf(box), 0);
  const levels = new Uint8Array(width * height);
  const covered = new Float32Array(width);
  for (let row = 0; row < height && width > 0; row++) {
    covered.fill(0);
    for (let sample = 0; sample < SAMPLES; sample++) {
      addCover(covered, crossings(contours, box.y0 + row + (sample + 0.5) / SAMPLES), box.x0);
    }
    for (let x = 0; x < width; x++) levels[row * width + x] = Math.round((covered[x] * MAX_LEVEL) / SAMPLES);
  }
  return { box, levels };
}
