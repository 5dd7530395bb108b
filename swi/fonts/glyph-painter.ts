import { box, heightOf, intersection, isEmpty, moved, type Point, widthOf } from "../geometry.ts";
import { compose, type Matrix, roundedOut, scaling, transformedBox, translation } from "../matrix.ts";
import type { Graphics } from "../vdu/graphics/graphics.ts";
import { PIXEL_WORK } from "../work-meter.ts";
import { transformed } from "./contours.ts";
import { type FontTable, MILLIPOINTS_PER_INCH } from "./font-table.ts";
import { type Coverage, rasterise } from "./rasterise.ts";
import type { Placed } from "./scanner.ts";

/** For each level of cover, the pixel to paint, if any. */
type LevelPixels = readonly (number | undefined)[];

/** Characters are placed to a quarter of a pixel across, and to a whole one up. */
const PHASES = 4;
/** Larger characters are not kept, and only what shows of them is worked out, a row at a time. */
const MAX_CACHED_PIXELS = 64 * 64;
const ORIGIN: Point = { x: 0, y: 0 };

/** Paints characters' pixels on a destination. */
export class GlyphPainter {
  constructor(
    private readonly table: FontTable,
    private readonly graphics: Graphics,
  ) {}

  /** `at` is the character's origin, in pixels with their fractions. */
  paint(placed: Placed, at: Point, pixels: LevelPixels): void {
    const { font, glyph, matrix, code } = placed;
    if (!glyph.bounds) return;
    const corner = { x: Math.floor(at.x), y: Math.floor(at.y) };
    const phase = Math.floor((at.x - corner.x) * PHASES);
    const key = code * PHASES + phase;
    // A character that the string has transformed does not look like the one in the cache.
    const isPlain = matrix === font.matrix;
    let coverage = isPlain ? font.glyphCache.get(key) : undefined;
    if (!coverage) {
      const toPixels = scaling(font.xResolution / MILLIPOINTS_PER_INCH, font.yResolution / MILLIPOINTS_PER_INCH);
      const toGrid = compose(matrix, toPixels, translation(phase / PHASES, 0));
      const whole = roundedOut(transformedBox(glyph.bounds, toGrid));
      if (isEmpty(whole)) return;
      if (!isPlain || widthOf(whole) * heightOf(whole) > MAX_CACHED_PIXELS) {
        this.paintByRows(placed, compose(toGrid, translation(corner.x, corner.y)), pixels);
        return;
      }
      coverage = rasterise(transformed(glyph.contours, toGrid), whole);
      this.table.cache(font, key, coverage);
    }
    this.paintCoverage(coverage, corner, pixels);
  }

  /** `toPixels` takes the outline to its place on the destination. */
  private paintByRows({ glyph }: Placed, toPixels: Matrix, pixels: LevelPixels): void {
    if (!glyph.bounds) return;
    const contours = transformed(glyph.contours, toPixels);
    const { x0, y0, x1, y1 } = intersection(roundedOut(transformedBox(glyph.bounds, toPixels)), this.graphics.window);
    for (let y = y0; y < y1 && x0 < x1; y++)
      this.paintCoverage(rasterise(contours, box(x0, y, x1, y + 1)), ORIGIN, pixels);
  }

  private paintCoverage({ box: covered, levels }: Coverage, offset: Point, pixels: LevelPixels): void {
    const { graphics } = this;
    const whole = moved(covered, offset);
    const width = widthOf(covered);
    const { x0, y0, x1, y1 } = intersection(whole, graphics.window);
    for (let y = y0; y < y1; y++) {
      for (let x = x0; x < x1; x++) {
        const pixel = pixels[levels[(y - whole.y0) * width + x - whole.x0]];
        if (pixel !== undefined) graphics.write(x, y, pixel);
      }
    }
    graphics.meter.spend(PIXEL_WORK * levels.length);
  }
}
