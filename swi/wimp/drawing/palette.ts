import { OsWord } from "../../../kernel/numbers/os-byte.ts";
import type { Os } from "../../../kernel/os.ts";
import { Depth } from "../../vdu/depth.ts";

/** The Wimp's colours, as its standard palette has them. */
export const enum Colour {
  White,
  VeryLightGrey,
  LightGrey,
  MidLightGrey,
  MidDarkGrey,
  DarkGrey,
  VeryDarkGrey,
  Black,
  DarkBlue,
  Yellow,
  Green,
  Red,
  Cream,
  Olive,
  Orange,
  LightBlue,
}

/** Added to a number that is a GCOL of the screen's, and not a Wimp colour. */
export const REAL_COLOUR = 0x100;
export const WIMP_COLOURS = 16;
/** The sixteen colours, the border, and the pointer's three. */
export const PALETTE_SIZE = 20;

/** Each is &BBGGRR00. */
const STANDARD_PALETTE = [
  0xffffff00, 0xdddddd00, 0xbbbbbb00, 0x99999900, 0x77777700, 0x55555500, 0x33333300, 0x00000000, 0x99440000,
  0x00eeee00, 0x00cc0000, 0x0000dd00, 0xbbeeee00, 0x00885500, 0x00bbff00, 0xffbb0000, 0x00000000, 0xffffff00,
  0x00000000, 0x0000ff00,
];

/** The Wimp colours that the pixels of a 2, 4 and 16 colour mode or sprite stand for. */
export const COLOURS_BY_DEPTH: readonly (readonly number[])[] = [
  [Colour.White, Colour.Black],
  [Colour.White, Colour.LightGrey, Colour.MidDarkGrey, Colour.Black],
  Array.from({ length: WIMP_COLOURS }, (_, colour) => colour),
];

export const enum PaletteType {
  Colour = 16,
  Border = 24,
  Pointer = 25,
}

/** The Wimp's palette, and the pixel that shows each of its colours in the present mode. */
export class Palette {
  entries: readonly number[] = STANDARD_PALETTE;
  private depth: Depth = Depth.Colours16;
  private readonly nearestPixels = new Map<number, number>();

  constructor(private readonly os: Os) {}

  modeChanged(depth: Depth): void {
    this.depth = depth;
    this.nearestPixels.clear();
  }

  /** Programs the hardware's palette, as far as the mode has one. */
  install(): void {
    const write = (index: number, type: PaletteType, entry: number): void =>
      void this.os.swi(
        "OS_Word",
        OsWord.WritePalette,
        Uint8Array.of(index, type, entry >> 8, entry >> 16, entry >> 24),
      );
    const [border, ...pointer] = this.entries.slice(WIMP_COLOURS);
    for (const [pixel, colour] of (COLOURS_BY_DEPTH[this.depth] ?? []).entries()) {
      write(pixel, PaletteType.Colour, this.entries[colour]);
    }
    write(0, PaletteType.Border, border);
    for (const [index, entry] of pointer.entries()) write(index + 1, PaletteType.Pointer, entry);
    this.nearestPixels.clear();
  }

  pixel(colour: number): number {
    if (colour & REAL_COLOUR) {
      return this.depth === Depth.Colours256 ? this.os.swi("ColourTrans_GCOLToColourNumber", colour & 0xff)[0] : colour;
    }
    return this.depth === Depth.Colours16 ? colour & 15 : this.nearest(this.entries[colour & 15]);
  }

  /** The pixel that is most like &BBGGRR00. */
  nearest(entry: number): number {
    const pixel = this.nearestPixels.get(entry) ?? this.os.swi("ColourTrans_ReturnColourNumber", entry)[0];
    if (this.nearestPixels.size > 0xffff) this.nearestPixels.clear();
    this.nearestPixels.set(entry, pixel);
    return pixel;
  }

  /** The Wimp colour that is most like &BBGGRR00. */
  nearestColour(entry: number): number {
    const distances = this.entries
      .slice(0, WIMP_COLOURS)
      .map((own) => Math.hypot(...[8, 16, 24].map((shift) => ((own >> shift) & 0xff) - ((entry >> shift) & 0xff))));
    return distances.indexOf(Math.min(...distances));
  }

  /** As Wimp_ReadPalette gives it, with each colour's GCOL in its low byte. */
  read(): number[] {
    return this.entries.map((entry, colour) => {
      const pixel = colour < WIMP_COLOURS && this.depth <= Depth.Colours256 ? this.pixel(colour) : 0;
      const gcol = this.depth === Depth.Colours256 ? this.os.swi("ColourTrans_ColourNumberToGCOL", pixel)[0] : pixel;
      return (entry & ~0xff) | gcol;
    });
  }

  /** With two colours, the eight rows of a pattern that has as many white pixels as the colour is bright. */
  dither(colour: number): number[] | undefined {
    if (this.depth !== Depth.Colours2 || colour & REAL_COLOUR) return undefined;
    const darkness = Math.round((1 - brightness(this.entries[colour & 15]) / 255) * 16);
    return Array.from({ length: 8 }, (_, row) =>
      THRESHOLDS[row & 3].reduce(
        (word, threshold, column) => word | (darkness > threshold ? 0x11111111 << column : 0),
        0,
      ),
    );
  }
}

const THRESHOLDS = [
  [0, 8, 2, 10],
  [12, 4, 14, 6],
  [3, 11, 1, 9],
  [15, 7, 13, 5],
];

/** From 0 to 255. */
export function brightness(entry: number): number {
  return 0.3 * ((entry >> 8) & 0xff) + 0.59 * ((entry >> 16) & 0xff) + 0.11 * (entry >>> 24);
}
