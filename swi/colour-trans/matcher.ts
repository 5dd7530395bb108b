import { Depth, isDirect } from "../vdu/depth.ts";
import { blue, entryToDirect, green, paletteEntry, pixelToGcol, red } from "../vdu/palette.ts";

/** How much the eye minds an error in each primary. */
const enum Weight {
  Red = 2,
  Green = 4,
  Blue = 1,
}

/** One bit of the sixteen is unused. */
export const COLOURS_AT_16_BITS = 1 << 15;
const NOT_YET = -1;

/** It is squared. */
export function colourDistance(a: number, b: number): number {
  return (
    Weight.Red * (red(a) - red(b)) ** 2 +
    Weight.Green * (green(a) - green(b)) ** 2 +
    Weight.Blue * (blue(a) - blue(b)) ** 2
  );
}

/** The colour that is some fraction of the way from one palette entry to another. */
export function blend(from: number, to: number, fraction: number): number {
  const [r, g, b] = [red, green, blue].map((part) => Math.round(part(from) + (part(to) - part(from)) * fraction));
  return paletteEntry(r, g, b);
}

/** Finds the pixel values that are most and least like a palette entry. */
export class ColourMatcher {
  private cache: Int16Array | undefined;

  constructor(
    readonly log2Bpp: number,
    readonly palette: readonly number[],
  ) {}

  get isDirect(): boolean {
    return isDirect(this.log2Bpp);
  }

  nearest(entry: number): number {
    return this.isDirect ? entryToDirect(entry, this.log2Bpp) : this.best(entry, 1);
  }

  furthest(entry: number): number {
    if (!this.isDirect) return this.best(entry, -1);
    const furtherEnd = (level: number): number => (level < 0x80 ? 0xff : 0);
    return this.nearest(paletteEntry(furtherEnd(red(entry)), furtherEnd(green(entry)), furtherEnd(blue(entry))));
  }

  /** A pixel value differs from its GCOL only when there are 256. */
  gcolOf(pixel: number): number {
    return this.log2Bpp === Depth.Colours256 ? pixelToGcol(pixel) : pixel;
  }

  /** For whole images: to five bits of each primary, and remembered. */
  nearestCached(entry: number): number {
    if (this.isDirect) return this.nearest(entry);
    this.cache ??= new Int16Array(COLOURS_AT_16_BITS).fill(NOT_YET);
    const key = entryToDirect(entry, Depth.Bits16);
    if (this.cache[key] === NOT_YET) this.cache[key] = this.nearest(entry);
    return this.cache[key];
  }

  /** A `sign` of -1 makes the best the furthest. Of equals, the nearest is the lowest and the furthest the highest. */
  private best(entry: number, sign: 1 | -1): number {
    let best = 0;
    let least = Infinity;
    for (let pixel = 0; pixel < this.palette.length; pixel++) {
      const error = sign * colourDistance(entry, this.palette[pixel]);
      if (error > least || (error === least && sign === 1)) continue;
      least = error;
      best = pixel;
    }
    return best;
  }
}
