import type { PathCommand } from "opentype.js";
import { scaling, translation } from "../matrix.ts";
import { type Bounds, boundsOf, type Contours, transformed } from "./contours.ts";

/** Outlines and metrics are in thousandths of an em, as RISC OS's are. */
export const EM = 1000;

export interface Glyph {
  readonly advance: number;
  readonly contours: Contours;
  readonly bounds: Bounds;
}

export const NO_GLYPH: Glyph = { advance: 0, contours: [], bounds: undefined };

/** How many straight lines stand for each curve. */
const CURVE_STEPS = 8;
/** How far across a per cent sign its lower ring begins, at least. */
const LOWER_RING_START = 0.4;

type Loader = (character: string) => Glyph;

/** How to make the characters that the packages lack out of those that they have. */
export const CONSTRUCTED: Readonly<Partial<Record<string, (load: Loader) => Glyph>>> = {
  ﬁ: (load) => joined(load("f"), load("i")),
  ﬂ: (load) => joined(load("f"), load("l")),
  "\xad": (load) => load("-"),
  "‰": (load) => withSecondRing(load("%")),
  "‡": (load) => withHalfTurn(load("†")),
};

/** A point on a Bézier curve, along one axis. */
function curveAt(controls: number[], t: number): number {
  if (controls.length === 1) return controls[0];
  return curveAt(
    controls.slice(1).map((next, index) => controls[index] + (next - controls[index]) * t),
    t,
  );
}

function flatten(commands: readonly PathCommand[]): number[][] {
  const contours: number[][] = [];
  let points: number[] = [];
  for (const command of commands) {
    if (command.type === "Z") continue;
    if (command.type === "M") {
      points = [];
      contours.push(points);
    }
    if (command.type === "Q" || command.type === "C") {
      const [x, y] = points.slice(-2);
      const xs = [x, command.x1, ...(command.type === "C" ? [command.x2] : []), command.x];
      const ys = [y, command.y1, ...(command.type === "C" ? [command.y2] : []), command.y];
      for (let step = 1; step < CURVE_STEPS; step++) {
        points.push(curveAt(xs, step / CURVE_STEPS), curveAt(ys, step / CURVE_STEPS));
      }
    }
    points.push(command.x, command.y);
  }
  return contours;
}

/** From a font file's outline and advance, which `scale` takes to thousandths of an em. */
export function glyphOfOutline(commands: readonly PathCommand[], advance: number, scale: number): Glyph {
  return glyphOf(Math.round(advance * scale), transformed(flatten(commands), scaling(scale, scale)));
}

function glyphOf(advance: number, contours: Contours): Glyph {
  return { advance, contours, bounds: boundsOf(contours) };
}

function joined(first: Glyph, second: Glyph): Glyph {
  const moved = transformed(second.contours, translation(first.advance, 0));
  return glyphOf(first.advance + second.advance, [...first.contours, ...moved]);
}

function withSecondRing({ advance, contours }: Glyph): Glyph {
  const ring = contours.filter((points) => (boundsOf([points])?.x0 ?? 0) > advance * LOWER_RING_START);
  const width = Math.round(advance - (boundsOf(ring)?.x0 ?? advance));
  return glyphOf(advance + width, [...contours, ...transformed(ring, translation(width, 0))]);
}

function withHalfTurn(glyph: Glyph): Glyph {
  if (!glyph.bounds) return glyph;
  const { x0, y0, x1, y1 } = glyph.bounds;
  const turned = transformed(glyph.contours, [-1, 0, 0, -1, x0 + x1, y0 + y1]);
  return glyphOf(glyph.advance, [...glyph.contours, ...turned]);
}
