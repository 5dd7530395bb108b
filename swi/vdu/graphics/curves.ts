import type { Point } from "../../geometry.ts";
import { PIXEL_WORK } from "../../work-meter.ts";
import type { ScreenMode } from "../modes.ts";
import type { Graphics } from "./graphics.ts";
import type { Ink } from "./ink.ts";

/** Both ends are included. */
type Run = readonly [left: number, right: number];

/** A circle or an ellipse, as the run of pixels that it has in each row from `bottom` to `top`. */
export interface Disc {
  readonly bottom: number;
  readonly top: number;
  run(y: number): Run;
}

type SpanPainter = (left: number, right: number, y: number) => void;
export type PixelTest = (x: number, y: number) => boolean;

/** A circle is round on the screen: distances are measured in the shorter side of a pixel. */
export function circle({ xEig, yEig }: ScreenMode, centre: Point, edge: Point): Disc {
  const xScale = 2 ** Math.max(xEig - yEig, 0);
  const yScale = 2 ** Math.max(yEig - xEig, 0);
  const square = ((edge.x - centre.x) * xScale) ** 2 + ((edge.y - centre.y) * yScale) ** 2;
  // A pixel is inside if its centre is within half a unit of the radius.
  const limit = square + Math.floor(Math.sqrt(square));
  const radius = Math.floor(Math.sqrt(limit));
  const reach = Math.floor(radius / yScale);
  return {
    bottom: centre.y - reach,
    top: centre.y + reach,
    run(y) {
      const units = Math.floor(Math.sqrt(Math.max(limit - ((y - centre.y) * yScale) ** 2, 0)));
      // Wide pixels are counted in from the widest row, as on RISC OS.
      const half = Math.floor(radius / xScale) - Math.floor((radius - units) / xScale);
      return [centre.x - half, centre.x + half];
    },
  };
}

/** Drops all but so many bits of a fraction. */
const truncated = (value: number, bits: number): number => Math.trunc(value * (1 << bits)) / (1 << bits);

/** `side` gives the width at the centre's height; `peak` is the highest or lowest point, and so gives the shear. */
export function ellipse(centre: Point, side: Point, peak: Point): Disc {
  const width = Math.abs(side.x - centre.x);
  const height = Math.abs(peak.y - centre.y);
  if (height === 0) return { bottom: centre.y, top: centre.y, run: () => [centre.x - width, centre.x + width] };
  // These are as coarse as they must be for the edge to fall on the same pixels as on RISC OS.
  const aspect = truncated(width / height, 8);
  const shear = truncated((peak.x - centre.x) / (peak.y - centre.y), 16);

  /** Where the curve crosses a row in its upper half, from the centre. */
  function crossings(rise: number): Run {
    const half = aspect * truncated(Math.sqrt(height ** 2 - rise ** 2), 8);
    return [Math.round(shear * rise - half), Math.round(shear * rise + half)];
  }

  /** A row is widened until it touches the one above, so that a thin, steeply sheared ellipse has no gaps. */
  function upperRun(rise: number): Run {
    const [left, right] = crossings(rise);
    const [leftAbove, rightAbove] = crossings(Math.min(rise + 1, height));
    return [Math.min(left, rightAbove), Math.max(right, leftAbove)];
  }

  return {
    bottom: centre.y - height,
    top: centre.y + height,
    run(y) {
      // The lower half is the upper one, turned about the centre. The middle row is part of both.
      const [left, right] = upperRun(Math.abs(y - centre.y));
      if (y > centre.y) return [centre.x + left, centre.x + right];
      if (y < centre.y) return [centre.x - right, centre.x - left];
      const reach = Math.max(right, -left);
      return [centre.x - reach, centre.x + reach];
    },
  };
}

function eachRow(graphics: Graphics, disc: Disc, visit: (run: Run, y: number) => void): void {
  const top = Math.min(disc.top, graphics.window.y1 - 1);
  for (let y = Math.max(disc.bottom, graphics.window.y0); y <= top; y++) visit(disc.run(y), y);
}

/** Paints the pixels of a span that pass a test, or all of them. */
function painter(graphics: Graphics, ink: Ink, test?: PixelTest): SpanPainter {
  if (!test) return (left, right, y) => graphics.span(left, right, y, ink);
  return (left, right, y) => {
    const first = Math.max(left, graphics.window.x0);
    const last = Math.min(right, graphics.window.x1 - 1);
    for (let x = first; x <= last; x++) if (test(x, y)) graphics.point(x, y, ink);
    graphics.meter.spend(2 * PIXEL_WORK * Math.max(last - first + 1, 0));
  };
}

export function fillDisc(graphics: Graphics, disc: Disc, ink: Ink, test?: PixelTest): void {
  const paint = painter(graphics, ink, test);
  eachRow(graphics, disc, ([left, right], y) => paint(left, right, y));
}

/** Paints, once each, the pixels that have a neighbour outside the shape. */
export function outlineDisc(graphics: Graphics, disc: Disc, ink: Ink, test?: PixelTest): void {
  const paint = painter(graphics, ink, test);
  eachRow(graphics, disc, ([left, right], y) => {
    if (y === disc.bottom || y === disc.top) return paint(left, right, y);
    const above = disc.run(y + 1);
    const below = disc.run(y - 1);
    const innerLeft = Math.max(left + 1, above[0], below[0]);
    const innerRight = Math.min(right - 1, above[1], below[1]);
    if (innerLeft > innerRight) return paint(left, right, y);
    paint(left, innerLeft - 1, y);
    paint(innerRight + 1, right, y);
  });
}
