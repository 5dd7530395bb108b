import type { Box, Point } from "../../geometry.ts";
import { PIXEL_WORK } from "../../work-meter.ts";
import type { Graphics } from "./graphics.ts";
import type { Ink } from "./ink.ts";

/**
 * The pixels of Bresenham's line, as formulae rather than a walk, so that the part in the window can be drawn without
 * visiting the rest. They are the same pixels whichever end the line starts from.
 */
export class Line {
  /** One less than the number of pixels. */
  readonly steps: number;
  /** It has one pixel in each row, rather than one in each column. */
  private readonly steep: boolean;
  /** The lower end. */
  private readonly base: Point;
  private readonly width: number;
  private readonly height: number;
  /** 1 if it leans to the right of its base, or else -1. */
  private readonly direction: number;
  /** It is drawn towards its base. */
  private readonly reversed: boolean;
  /**
   * 1 if a tie between two pixels goes to the one on the base's side. On RISC OS a steep line favours the column of
   * its lower end, and any other the row of its left end.
   */
  private readonly bias: number;

  constructor(from: Point, to: Point) {
    this.reversed = to.y < from.y;
    this.base = this.reversed ? to : from;
    const tip = this.reversed ? from : to;
    this.width = Math.abs(tip.x - this.base.x);
    this.height = tip.y - this.base.y;
    this.direction = tip.x < this.base.x ? -1 : 1;
    this.steep = this.height > this.width;
    this.steps = Math.max(this.width, this.height);
    this.bias = this.steep || this.direction > 0 ? 1 : 0;
  }

  /** The leftmost and rightmost pixels in a row, if the line reaches it. */
  extent(y: number): [left: number, right: number] | undefined {
    const rise = y - this.base.y;
    if (rise < 0 || rise > this.height) return undefined;
    const near = this.steep ? this.across(rise, this.width) : this.firstStepAt(rise);
    const far = this.steep ? near : this.firstStepAt(rise + 1) - 1;
    const { x } = this.base;
    return this.direction > 0 ? [x + near, x + far] : [x - far, x - near];
  }

  /** Visits the pixels in the rows or columns of a box. `step` counts from the line's start. */
  walk(box: Box, visit: (x: number, y: number, step: number) => void): void {
    const { base, direction, steep, steps } = this;
    const [first, last] = this.stepsWithin(box);
    for (let along = Math.max(first, 0); along <= Math.min(last, steps); along++) {
      const x = base.x + direction * (steep ? this.across(along, this.width) : along);
      const y = base.y + (steep ? along : this.across(along, this.height));
      visit(x, y, this.reversed ? steps - along : along);
    }
  }

  /** The first and last steps from the base that are within a box, on the line's longer axis. */
  private stepsWithin({ x0, y0, x1, y1 }: Box): [first: number, last: number] {
    const { x, y } = this.base;
    if (this.steep) return [y0 - y, y1 - 1 - y];
    return this.direction > 0 ? [x0 - x, x1 - 1 - x] : [x - (x1 - 1), x - x0];
  }

  /** How far the line has gone on its shorter axis after some steps along the longer. */
  private across(along: number, distance: number): number {
    return distance === 0 ? 0 : Math.floor((2 * along * distance + this.steps - this.bias) / (2 * this.steps));
  }

  /** The first step at which a shallow line has risen so far. */
  private firstStepAt(rise: number): number {
    if (rise === 0) return 0;
    if (rise > this.height) return this.steps + 1;
    return Math.ceil(((2 * rise - 1) * this.steps + this.bias) / (2 * this.height));
  }
}

/** The bits of a line's PLOT code. */
const enum LineStyle {
  OmitLast = 8,
  Dotted = 16,
  /** A dotted line that omits its first point also carries on the last one's pattern. */
  OmitFirst = 32,
}

/** With no ink it draws nothing, but a dotted style still uses up its share of the pattern. */
export function drawLine(graphics: Graphics, from: Point, to: Point, ink: Ink | undefined, style: number): void {
  if (!ink && !(style & LineStyle.Dotted)) return;
  const line = new Line(from, to);
  const first = style & LineStyle.OmitFirst ? 1 : 0;
  const last = style & LineStyle.OmitLast ? line.steps - 1 : line.steps;
  const dots = style & LineStyle.Dotted ? graphics.dots : undefined;
  if (dots && !first) dots.phase = 0;
  if (ink) {
    line.walk(graphics.window, (x, y, step) => {
      if (step >= first && step <= last && (!dots || dots.isDot(step - first))) graphics.point(x, y, ink);
    });
  }
  graphics.meter.add(PIXEL_WORK * Math.min(line.steps, Math.max(graphics.mode.width, graphics.mode.height)));
  if (dots) dots.phase = (dots.phase + Math.max(last - first + 1, 0)) % dots.length;
}

/** Fills a convex shape, including the pixels that lines along its edges would have. */
export function fillPolygon(graphics: Graphics, corners: readonly Point[], ink: Ink): void {
  const edges = corners.map((corner, index) => new Line(corner, corners[(index + 1) % corners.length]));
  const heights = corners.map(({ y }) => y);
  const top = Math.min(Math.max(...heights), graphics.window.y1 - 1);
  for (let y = Math.max(Math.min(...heights), graphics.window.y0); y <= top; y++) {
    let left = Infinity;
    let right = -Infinity;
    for (const edge of edges) {
      const extent = edge.extent(y);
      if (!extent) continue;
      left = Math.min(left, extent[0]);
      right = Math.max(right, extent[1]);
    }
    graphics.span(left, right, y, ink);
  }
}
