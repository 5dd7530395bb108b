import { Depth, valueCount } from "./depth.ts";
import { ModeFlag, type ScreenMode } from "./modes.ts";

// A palette entry is a word, &BBGGRRSS, of which only bit 7 (supremacy) counts in the lowest byte.

/** The second parameter of VDU 19, when it is not a BBC colour. */
export const enum PaletteType {
  Both = 16,
  First = 17,
  Second = 18,
  Border = 24,
  Pointer = 25,
}

/** The BBC Micro's physical colours. Each of the three lowest bits is a primary. */
export const enum BbcColour {
  Black = 0,
  Red = 1,
  Green = 2,
  Yellow = 3,
  Blue = 4,
  Cyan = 6,
  White = 7,
  /** Added to a colour, it alternates with its opposite. */
  Flashing = 8,
}

export const SUPREMACY = 0x80;
/** The size of the largest palette. */
export const MAX_PALETTE_LENGTH = 256;
/** How many palette registers VIDC has. */
export const REGISTER_COUNT = 16;
const ENTRY_MASK = 0xffffff80;
const FULL = 255;
const POINTER_COLOUR_MASK = 3;
const BBC_COLOURS_BY_DEPTH = [
  [BbcColour.Black, BbcColour.White],
  [BbcColour.Black, BbcColour.Red, BbcColour.Yellow, BbcColour.White],
];

export const red = (entry: number): number => (entry >>> 8) & 0xff;
export const green = (entry: number): number => (entry >>> 16) & 0xff;
export const blue = (entry: number): number => entry >>> 24;

export function paletteEntry(r: number, g: number, b: number): number {
  return ((b << 24) | (g << 16) | (r << 8)) >>> 0;
}

/** 0xRRGGBB, as the world outside writes colours. */
export function entryToRgb(entry: number): number {
  return (red(entry) << 16) | (green(entry) << 8) | blue(entry);
}

/** The entry for a physical colour, in its first or second flash state. */
export function bbcColour(physical: number, second = false): number {
  const bits = second && physical & BbcColour.Flashing ? ~physical : physical;
  const level = (primary: BbcColour): number => (bits & primary ? FULL : 0);
  return paletteEntry(level(BbcColour.Red), level(BbcColour.Green), level(BbcColour.Blue));
}

/** Whether a mode has 256 colours but, as on VIDC, only 16 palette registers. */
export function hasSixteenRegisters({ log2Bpp, flags }: ScreenMode): boolean {
  return log2Bpp === Depth.Colours256 && !(flags & ModeFlag.FullPalette);
}

/**
 * With 256 colours VIDC has still only 16 palette registers. The low half of a pixel picks one, and the high half
 * replaces the top bit of its red, the top two of its green and the top bit of its blue.
 */
function extendRegister(entry: number, pixel: number): number {
  const r = ((red(entry) >> 4) & 0b0111) | ((pixel >> 1) & 0b1000);
  const g = ((green(entry) >> 4) & 0b0011) | ((pixel >> 3) & 0b1100);
  const b = ((blue(entry) >> 4) & 0b0111) | ((pixel >> 4) & 0b1000);
  return paletteEntry(r * 0x11, g * 0x11, b * 0x11);
}

/** The 256 colours that 16 registers give. */
export function extendRegisters(registers: ArrayLike<number>): number[] {
  return Array.from({ length: MAX_PALETTE_LENGTH }, (_, pixel) =>
    extendRegister(registers[pixel % REGISTER_COUNT], pixel),
  );
}

/** By default a register's number holds bit 2 of blue, bit 2 of red, and a tint that is the low bits of all three. */
function default256(pixel: number): number {
  const tint = pixel & 0b11;
  const [r, b] = [(pixel & 0b100) | tint, ((pixel >> 1) & 0b100) | tint];
  return extendRegister(paletteEntry(r << 4, tint << 4, b << 4), pixel);
}

export function defaultPalette(log2Bpp: number, second = false): number[] {
  if (log2Bpp >= Depth.Colours256) return Array.from({ length: MAX_PALETTE_LENGTH }, (_, pixel) => default256(pixel));
  const physical = BBC_COLOURS_BY_DEPTH[log2Bpp] ?? Array.from({ length: valueCount(log2Bpp) }, (_, colour) => colour);
  return physical.map((colour) => bbcColour(colour, second));
}

/** The pixel for a GCOL number in a 256-colour mode: blue, green, red and tint, two bits each from the top. */
export function gcolToPixel(gcol: number): number {
  return (gcol & 0x87) | ((gcol & 0x40) >> 3) | ((gcol & 0x38) << 1);
}

export function pixelToGcol(pixel: number): number {
  return (pixel & 0x87) | ((pixel & 0x08) << 3) | ((pixel & 0x70) >> 1);
}

/** The pixel that shows a colour at 16 or 32 bits. */
export function entryToDirect(entry: number, log2Bpp: number): number {
  if (log2Bpp === Depth.Bits32) return entry >>> 8;
  return (red(entry) >> 3) | ((green(entry) >> 3) << 5) | ((blue(entry) >> 3) << 10);
}

export function directToEntry(pixel: number, log2Bpp: number): number {
  if (log2Bpp === Depth.Bits32) return (pixel << 8) >>> 0;
  // The top bits of five are repeated below them, so that the brightest is 255.
  const level = (bits: number): number => ((bits & 31) << 3) | ((bits & 31) >> 2);
  return paletteEntry(level(pixel), level(pixel >> 5), level(pixel >> 10));
}

/** The pixel for the colour and tint that COLOUR, GCOL and TINT select. */
export function colourToPixel(colour: number, tint: number, log2Bpp: number): number {
  if (log2Bpp < Depth.Colours256) return colour;
  const pixel = gcolToPixel((colour << 2) | (tint >> 6));
  return log2Bpp === Depth.Colours256 ? pixel : entryToDirect(default256(pixel), log2Bpp);
}

/** The reverse, as OS_ReadPoint gives it. Deeper pixels are given as they are. */
export function pixelToColour(pixel: number, log2Bpp: number): { colour: number; tint: number } {
  if (log2Bpp !== Depth.Colours256) return { colour: pixel, tint: 0 };
  const gcol = pixelToGcol(pixel);
  return { colour: gcol >> 2, tint: (gcol & 3) << 6 };
}

/** The colours that the screen shows. */
export class Palette {
  first: number[] = [];
  second: number[] = [];
  border = 0;
  readonly pointer = [0, bbcColour(BbcColour.Cyan), paletteEntry(0, 0, 0x99), bbcColour(BbcColour.Red)];
  blanked = false;
  /** Rises with every change. */
  version = 0;
  private sixteenRegisters = false;
  private colourMask = 0;

  reset(mode: ScreenMode): void {
    // The gaps between the rows of MODE 3 and 6 have a colour that programs cannot change.
    const gaps = mode.flags & ModeFlag.BbcGap;
    const table = (second: boolean): number[] =>
      gaps ? [...defaultPalette(Depth.Colours2), 0, 0] : defaultPalette(mode.log2Bpp, second);
    this.first = table(false);
    this.second = table(true);
    this.border = 0;
    this.sixteenRegisters = hasSixteenRegisters(mode);
    this.colourMask = gaps ? mode.maxColour : this.first.length - 1;
    this.version++;
  }

  read(colour: number, type: number): [first: number, second: number] {
    if (type === PaletteType.Border) return [this.border, this.border];
    const pointer = this.pointer[colour & POINTER_COLOUR_MASK];
    if (type === PaletteType.Pointer) return [pointer, pointer];
    return [this.first[colour & this.colourMask], this.second[colour & this.colourMask]];
  }

  write(colour: number, type: number, value: number): void {
    const entry = (value & ENTRY_MASK) >>> 0;
    if (type === PaletteType.Border) this.border = entry;
    if (type === PaletteType.Pointer) this.pointer[colour & POINTER_COLOUR_MASK] = entry;
    if (type === PaletteType.Both || type === PaletteType.First) this.store(this.first, colour, entry);
    if (type === PaletteType.Both || type === PaletteType.Second) this.store(this.second, colour, entry);
    this.version++;
  }

  private store(table: number[], colour: number, entry: number): void {
    if (!this.sixteenRegisters) {
      table[colour & this.colourMask] = entry;
      return;
    }
    for (let pixel = colour % REGISTER_COUNT; pixel < table.length; pixel += REGISTER_COUNT) {
      table[pixel] = extendRegister(entry, pixel);
    }
  }
}
