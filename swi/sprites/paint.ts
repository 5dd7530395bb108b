import { type Box, box, intersection, isEmpty, type Point, widthOf } from "../geometry.ts";
import { type Matrix, roundedOut, transformedBox } from "../matrix.ts";
import { replicate } from "../vdu/bitmap.ts";
import { Ground } from "../vdu/colour-choice.ts";
import type { Graphics } from "../vdu/graphics/graphics.ts";
import { Action, actionWords } from "../vdu/graphics/ink.ts";
import { sourceIndex } from "../vdu/graphics/scaling.ts";
import { PIXEL_WORK } from "../work-meter.ts";
import type { Sprite } from "./sprite.ts";

/** Paints one of a sprite's pixels at a pixel in the graphics window. Both count from the bottom left. */
export type Brush = (column: number, row: number, x: number, y: number) => void;

/** What each of a sprite's pixel values is on the destination. */
export type Translation = (pixel: number) => number;

/** What a sprite's width and height are multiplied and divided by. */
export interface Scale {
  readonly xTimes: number;
  readonly yTimes: number;
  readonly xOver: number;
  readonly yOver: number;
}

export const UNSCALED: Scale = { xTimes: 1, yTimes: 1, xOver: 1, yOver: 1 };

/** The pixels that something of a size covers when it is scaled, with its bottom left at a point. */
export function scaledBox(at: Point, width: number, height: number, { xTimes, yTimes, xOver, yOver }: Scale): Box {
  return box(at.x, at.y, at.x + Math.floor((width * xTimes) / xOver), at.y + Math.floor((height * yTimes) / yOver));
}

export function imageBrush(graphics: Graphics, sprite: Sprite, action: number, translate?: Translation): Brush {
  const image = sprite.image();
  const mask = action & Action.Transparent ? sprite.mask() : undefined;
  const { bitmap } = graphics;
  const { log2Bpp, valueMask } = bitmap;
  const ones = replicate(1, log2Bpp);
  // Each bit of the two words depends only on that bit of the colour, so the action is looked up once and not per pixel.
  const [orBase, eorBase] = actionWords(action, 0);
  const [orFull, eorFull] = actionWords(action, -1);
  const [orKeep, eorKeep] = [orFull ^ orBase, eorFull ^ eorBase];
  return (column, row, x, y) => {
    const fromTop = image.height - 1 - row;
    if (mask?.get(column, fromTop) === 0) return;
    const pixel = image.get(column, fromTop);
    const word = Math.imul((translate ? translate(pixel) : pixel) & valueMask, ones);
    bitmap.paintPixel(x, bitmap.height - 1 - y, (word & orKeep) ^ orBase, (word & eorKeep) ^ eorBase);
  };
}

/** Paints the graphics background where the sprite is solid. */
export function maskBrush(graphics: Graphics, sprite: Sprite): Brush {
  const mask = sprite.mask();
  const ink = graphics.ink(Ground.Back);
  return (column, row, x, y) => {
    if (mask?.get(column, sprite.height - 1 - row) !== 0) graphics.point(x, y, ink);
  };
}

export function paintScaled(graphics: Graphics, sprite: Sprite, at: Point, scale: Scale, brush: Brush): void {
  const visible = intersection(scaledBox(at, sprite.width, sprite.height, scale), graphics.window);
  if (isEmpty(visible)) return;
  const { x0, y0, x1, y1 } = visible;
  const columns = new Int32Array(widthOf(visible));
  for (let x = x0; x < x1; x++) columns[x - x0] = sourceIndex(x - at.x, scale.xTimes, scale.xOver);
  for (let y = y0; y < y1; y++) {
    const row = sourceIndex(y - at.y, scale.yTimes, scale.yOver);
    for (let x = x0; x < x1; x++) brush(columns[x - x0], row, x, y);
    graphics.meter.spend(PIXEL_WORK * columns.length);
  }
}

/** `matrix` takes the sprite's pixels to the destination's. A pixel is painted if its centre is within `source`. */
export function paintTransformed(graphics: Graphics, source: Box, matrix: Matrix, brush: Brush): void {
  const [a, b, c, d, e, f] = matrix;
  const determinant = a * d - b * c;
  const visible = intersection(roundedOut(transformedBox(source, matrix)), graphics.window);
  if (determinant === 0 || isEmpty(visible)) return;
  for (let y = visible.y0; y < visible.y1; y++) {
    for (let x = visible.x0; x < visible.x1; x++) {
      const dx = x + 0.5 - e;
      const dy = y + 0.5 - f;
      const column = Math.floor((d * dx - c * dy) / determinant);
      const row = Math.floor((a * dy - b * dx) / determinant);
      if (column >= source.x0 && column < source.x1 && row >= source.y0 && row < source.y1) brush(column, row, x, y);
    }
    graphics.meter.spend(PIXEL_WORK * widthOf(visible));
  }
}
