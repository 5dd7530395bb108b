import { blend, ColourMatcher } from "../colour-trans/matcher.ts";
import { Depth } from "../vdu/depth.ts";
import { BbcColour, bbcColour, PaletteType } from "../vdu/palette.ts";
import type { VduSystem } from "../vdu/system.ts";
import { MAX_FONT_OFFSET, TABLE_COUNT } from "./colour-tables.ts";
import { badThresholds } from "./errors.ts";
import { MAX_LEVEL } from "./rasterise.ts";

/** Text is painted in colours `foreground` to `foreground + offset`, from the faintest to the fullest. */
export interface FontColours {
  readonly background: number;
  readonly foreground: number;
  readonly offset: number;
}

type ColourPair = readonly [background: number, foreground: number];

const WHITE_ON_BLACK: ColourPair = [bbcColour(BbcColour.Black), bbcColour(BbcColour.White)];
const LEVEL_COUNT = MAX_LEVEL + 1;
/** With only one shade, RISC OS paints a pixel that is a third covered, so that thin strokes are not lost. */
const LONE_THRESHOLD = 5;

/** Only the offset can be wrong: a colour that the mode lacks wraps round, as it does for GCOL. */
export function checkedColours({ background, foreground, offset }: FontColours): FontColours {
  if (Math.abs(offset) > MAX_FONT_OFFSET) throw badThresholds();
  return { background, foreground: foreground % TABLE_COUNT, offset };
}

/** The colour numbers from the faintest shade to the fullest. */
function shadeNumbers({ foreground, offset }: FontColours): number[] {
  return Array.from({ length: Math.abs(offset) + 1 }, (_, shade) => foreground + Math.sign(offset) * shade);
}

/**
 * Turns the 16 levels of anti-aliasing into pixels. With up to 16 colours that is done through the palette. With
 * more, the foreground is the number of a table, which holds a pair of colours to shade between.
 */
export class Shades {
  private readonly tables: ColourPair[] = [];
  /** The thresholds that have been set for each number of shades. */
  private readonly custom = new Map<number, readonly number[]>();
  /** The last shades that were matched, and what they depended on. */
  private matched: { key: string; palette: readonly number[]; pixels: number[] } | undefined;

  constructor(private readonly vdu: VduSystem) {}

  private get usesTables(): boolean {
    return this.vdu.driver.destination.mode.log2Bpp >= Depth.Colours256;
  }

  /** As many shades as the mode has room for. */
  get usual(): FontColours {
    const { maxColour } = this.vdu.driver.destination.mode;
    return { background: 0, foreground: 1, offset: this.usesTables ? MAX_FONT_OFFSET : maxColour - 1 };
  }

  /** Whether the mode has all of these colours. */
  fit({ background, foreground, offset }: FontColours): boolean {
    if (this.usesTables) return this.tables[foreground] !== undefined;
    const { maxColour } = this.vdu.driver.destination.mode;
    return [background, foreground, foreground + offset].every((colour) => colour >= 0 && colour <= maxColour);
  }

  /** The levels at which each shade begins. */
  thresholds(offset: number): readonly number[] {
    const count = Math.abs(offset) + 1;
    const evenlySpaced = (_: unknown, shade: number): number => Math.round((LEVEL_COUNT * (shade + 1)) / (count + 1));
    return this.custom.get(count) ?? (count === 1 ? [LONE_THRESHOLD] : Array.from({ length: count }, evenlySpaced));
  }

  setThresholds(levels: readonly number[]): void {
    if (levels.some((level, index) => level > LEVEL_COUNT || level < (levels[index - 1] ?? 0))) throw badThresholds();
    this.custom.set(levels.length, levels);
  }

  /** Makes a range of colours shade from one palette entry to another. */
  define(colours: FontColours, pair: ColourPair): void {
    if (this.usesTables) {
      this.tables[colours.foreground] = pair;
      return;
    }
    const { driver, palette } = this.vdu;
    if (!driver.onScreen) return;
    palette.write(colours.background, PaletteType.Both, pair[0]);
    const numbers = shadeNumbers(colours);
    for (const [shade, colour] of numbers.entries()) {
      palette.write(colour, PaletteType.Both, blend(...pair, (shade + 1) / numbers.length));
    }
  }

  /** The palette entries of the background and the fullest foreground. */
  pair({ background, foreground, offset }: FontColours): ColourPair {
    if (this.usesTables) return this.tables[foreground] ?? WHITE_ON_BLACK;
    const palette = this.vdu.driver.destination.home.palette();
    const entry = (colour: number): number => palette[colour & (palette.length - 1)];
    return [entry(background), entry(foreground + offset)];
  }

  /** The pixel for the background, and then for each shade. */
  pixels(colours: FontColours): number[] {
    if (!this.usesTables) return [colours.background, ...shadeNumbers(colours)];
    const count = Math.abs(colours.offset) + 1;
    const { mode, home } = this.vdu.driver.destination;
    const pair = this.pair(colours);
    const palette = home.palette();
    const key = [...pair, count, mode.log2Bpp, this.vdu.screen.palette.version].join();
    if (key !== this.matched?.key || palette !== this.matched.palette) {
      const matcher = new ColourMatcher(mode.log2Bpp, palette);
      const pixels = Array.from({ length: count + 1 }, (_, shade) => matcher.nearest(blend(...pair, shade / count)));
      this.matched = { key, palette, pixels };
    }
    return this.matched.pixels;
  }

  /** The pixel for each level, or undefined where it is too faint to paint. */
  byLevel(colours: FontColours): (number | undefined)[] {
    const pixels = this.pixels(colours);
    const thresholds = this.thresholds(colours.offset);
    return Array.from({ length: LEVEL_COUNT }, (_, level) => {
      const shade = thresholds.filter((threshold) => level >= threshold).length;
      return level === 0 || shade === 0 ? undefined : pixels[shade];
    });
  }
}
