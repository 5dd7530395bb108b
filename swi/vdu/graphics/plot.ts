import { boxThrough } from "../../geometry.ts";
import { Ground } from "../colour-choice.ts";
import { Arc } from "./arc.ts";
import { circle, ellipse, fillDisc, outlineDisc } from "./curves.ts";
import { copyBlock, type FillRule, fillLine, flood } from "./fills.ts";
import type { Graphics } from "./graphics.ts";
import type { Ink } from "./ink.ts";
import { drawLine, fillPolygon } from "./lines.ts";

/** The lowest two bits of a PLOT code. */
export const enum PlotEffect {
  Move,
  Foreground,
  Inverse,
  Background,
}

/** A PLOT code without its lowest three bits. */
export const enum PlotGroup {
  /** The groups up to this one are the styles of line. */
  LastLine = 56,
  Point = 64,
  RowOverBackground = 72,
  Triangle = 80,
  RightToBackground = 88,
  Rectangle = 96,
  RowToForeground = 104,
  Parallelogram = 112,
  RightOverForeground = 120,
  FloodOverBackground = 128,
  FloodToForeground = 136,
  Circle = 144,
  FilledCircle = 152,
  Arc = 160,
  Segment = 168,
  Sector = 176,
  Block = 184,
  Ellipse = 192,
  FilledEllipse = 200,
  FontString = 208,
  Sprite = 232,
}

const ABSOLUTE = 4;

export const effectOf = (code: number): PlotEffect => code & 3;
export const groupOf = (code: number): PlotGroup => code & ~7;

/** Draws the shape that the last points visited describe. The new point is already the cursor. */
type Shape = (graphics: Graphics, ink: Ink, code: number) => void;

const OVER_BACKGROUND: FillRule = { ground: Ground.Back, matching: true };
const TO_BACKGROUND: FillRule = { ground: Ground.Back, matching: false };
const OVER_FOREGROUND: FillRule = { ground: Ground.Fore, matching: true };
const TO_FOREGROUND: FillRule = { ground: Ground.Fore, matching: false };

/** Line fills move the cursor to the end of the run even when they draw nothing. */
const LINE_FILLS: Readonly<Partial<Record<PlotGroup, readonly [rule: FillRule, bothWays: boolean]>>> = {
  [PlotGroup.RowOverBackground]: [OVER_BACKGROUND, true],
  [PlotGroup.RightToBackground]: [TO_BACKGROUND, false],
  [PlotGroup.RowToForeground]: [TO_FOREGROUND, true],
  [PlotGroup.RightOverForeground]: [OVER_FOREGROUND, false],
};

function arcShape(draw: typeof fillDisc, part: "sector" | "segment"): Shape {
  return (graphics, ink) => {
    const arc = new Arc(graphics.mode, graphics.older, graphics.old, graphics.cursor);
    draw(graphics, arc.disc, ink, arc[part]());
  };
}

const SHAPES: Readonly<Partial<Record<PlotGroup, Shape>>> = {
  [PlotGroup.Point]: (graphics, ink) => graphics.point(graphics.cursor.x, graphics.cursor.y, ink),
  [PlotGroup.Triangle]: (graphics, ink) => fillPolygon(graphics, [graphics.older, graphics.old, graphics.cursor], ink),
  [PlotGroup.Rectangle]: (graphics, ink) => graphics.fill(boxThrough(graphics.old, graphics.cursor), ink),
  [PlotGroup.Parallelogram]: (graphics, ink) => {
    const { older, old, cursor } = graphics;
    fillPolygon(graphics, [older, old, cursor, { x: older.x - old.x + cursor.x, y: older.y - old.y + cursor.y }], ink);
  },
  [PlotGroup.FloodOverBackground]: (graphics, ink) => flood(graphics, OVER_BACKGROUND, ink),
  [PlotGroup.FloodToForeground]: (graphics, ink) => flood(graphics, TO_FOREGROUND, ink),
  [PlotGroup.Circle]: (graphics, ink) =>
    outlineDisc(graphics, circle(graphics.mode, graphics.old, graphics.cursor), ink),
  [PlotGroup.FilledCircle]: (graphics, ink) =>
    fillDisc(graphics, circle(graphics.mode, graphics.old, graphics.cursor), ink),
  [PlotGroup.Arc]: arcShape(outlineDisc, "sector"),
  [PlotGroup.Segment]: arcShape(fillDisc, "segment"),
  [PlotGroup.Sector]: arcShape(fillDisc, "sector"),
  [PlotGroup.Block]: (graphics, _ink, code) => {
    const move = effectOf(code) === PlotEffect.Foreground;
    copyBlock(graphics, boxThrough(graphics.older, graphics.old), graphics.cursor, move);
  },
  [PlotGroup.Ellipse]: (graphics, ink) =>
    outlineDisc(graphics, ellipse(graphics.older, graphics.old, graphics.cursor), ink),
  [PlotGroup.FilledEllipse]: (graphics, ink) =>
    fillDisc(graphics, ellipse(graphics.older, graphics.old, graphics.cursor), ink),
};

function inkFor(graphics: Graphics, code: number): Ink | undefined {
  const effect = effectOf(code);
  if (effect === PlotEffect.Move) return undefined;
  if (effect === PlotEffect.Inverse) return graphics.inverse;
  return graphics.ink(effect === PlotEffect.Foreground ? Ground.Fore : Ground.Back);
}

/** Moves the cursor and draws. Returns false, having only moved, if the code is not one of the driver's own. */
export function plot(graphics: Graphics, code: number, x: number, y: number): boolean {
  const { position } = graphics;
  if (code & ABSOLUTE) graphics.visit(x, y);
  else graphics.visit((position.x + x) | 0, (position.y + y) | 0);
  const group = groupOf(code);
  const ink = inkFor(graphics, code);
  if (group <= PlotGroup.LastLine) {
    drawLine(graphics, graphics.old, graphics.cursor, ink, code);
    return true;
  }
  const shape = SHAPES[group];
  const lineFill = LINE_FILLS[group];
  if (shape && ink) shape(graphics, ink, code);
  if (lineFill) fillLine(graphics, ...lineFill, ink);
  return shape !== undefined || lineFill !== undefined;
}
