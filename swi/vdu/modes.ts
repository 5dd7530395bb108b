import { lineLengthFor } from "./bitmap.ts";
import { Depth } from "./depth.ts";

/** The bits of the ModeFlags variable. */
export const enum ModeFlag {
  NonGraphic = 1,
  Teletext = 2,
  Gap = 4,
  BbcGap = 8,
  HiResMono = 16,
  DoubleVertical = 32,
  HardScrollDisabled = 64,
  FullPalette = 128,
}

export interface ScreenMode {
  /** Undefined for a mode that was described by a mode selector or a sprite type. */
  readonly number: number | undefined;
  readonly flags: number;
  readonly width: number;
  readonly height: number;
  readonly columns: number;
  readonly rows: number;
  /** The height of a line of text, in pixels. */
  readonly rowHeight: number;
  /** The NColour variable. */
  readonly maxColour: number;
  readonly xEig: number;
  readonly yEig: number;
  readonly log2Bpp: number;
  /** Exceeds `log2Bpp` in the double-pixel modes, which store each pixel twice. */
  readonly log2Bpc: number;
  readonly lineLength: number;
  /** The bytes in one bank. */
  readonly size: number;
}

/** The width and height of a character of the system font, and so also its size in bytes. */
export const CHARACTER_SIZE = 8;
export const BOOT_MODE = 12;
export const MAX_MODE = 49;
export const SHADOW_BIT = 0x80;
/** A mode specifier below this is a mode number. */
export const MODE_NUMBER_LIMIT = 256;

const GAP_ROW_HEIGHT = 10;
/** Modes of 250 lines take as much memory as their neighbours of 256. */
const GAP_MODE_LINES = 256;
/** The NColour variable at each depth. */
const MAX_COLOURS = [1, 3, 15, 63, 0xffff, -1];
const BOOT_COLUMNS = 80;
const BOOT_ROWS = 32;
const TEXT_ONLY = ModeFlag.NonGraphic | ModeFlag.Gap;

type Shape = readonly [width: number, height: number, log2Bpp: number, xEig: number, yEig: number];

/** Modes that differ only in depth are listed once, with their numbers for 2, 4, 16 and 256 colours. */
const FAMILIES: readonly [width: number, height: number, xEig: number, yEig: number, (number | undefined)[]][] = [
  [640, 256, 1, 2, [0, 8, 12, 15]],
  [320, 256, 2, 2, [4, 1, 9, 13]],
  [160, 256, 3, 2, [undefined, 5, 2, 10]],
  [640, 250, 1, 2, [3, 11, 14]],
  [320, 250, 2, 2, [6, undefined, 7]],
  [1056, 256, 1, 2, [undefined, undefined, 16, 24]],
  [1056, 250, 1, 2, [undefined, undefined, 17]],
  [640, 512, 1, 1, [18, 19, 20, 21]],
  [768, 288, 0, 1, [undefined, undefined, 22]],
  [1152, 896, 1, 1, [23]],
  [640, 480, 1, 1, [25, 26, 27, 28]],
  [800, 600, 1, 1, [29, 30, 31, 32]],
  [768, 288, 1, 2, [33, 34, 35, 36]],
  [896, 352, 1, 2, [37, 38, 39, 40]],
  [640, 352, 1, 2, [41, 42, 43]],
  [640, 200, 1, 2, [44, 45, 46]],
  [360, 480, 2, 1, [undefined, undefined, undefined, 47]],
  [320, 480, 2, 1, [undefined, undefined, 48, 49]],
];

const DOUBLE_PIXEL_MODES = [2, 4, 5, 10];

const FLAGS: Readonly<Record<number, number>> = {
  3: TEXT_ONLY | ModeFlag.BbcGap,
  6: TEXT_ONLY | ModeFlag.BbcGap,
  7: TEXT_ONLY | ModeFlag.Teletext,
  11: ModeFlag.Gap,
  14: ModeFlag.Gap,
  17: ModeFlag.Gap,
  23: ModeFlag.HiResMono | ModeFlag.DoubleVertical,
};

/** The height of a character in pixels, without the gap that some modes leave below it. */
export function glyphHeight({ flags }: Pick<ScreenMode, "flags">): number {
  return flags & ModeFlag.DoubleVertical ? 2 * CHARACTER_SIZE : CHARACTER_SIZE;
}

export function describeMode([width, height, depth, xEig, yEig]: Shape, number?: number): ScreenMode {
  const flags = FLAGS[number ?? -1] ?? 0;
  // The two-colour text modes need a third colour for the gaps between their rows.
  const log2Bpp = flags & ModeFlag.BbcGap ? Depth.Colours4 : depth;
  const log2Bpc = DOUBLE_PIXEL_MODES.includes(number ?? -1) ? log2Bpp + 1 : log2Bpp;
  const rowHeight = flags & ModeFlag.Gap ? GAP_ROW_HEIGHT : glyphHeight({ flags });
  const lineLength = lineLengthFor(width << log2Bpc);
  // Teletext keeps a second picture for the other phase of its flashing.
  const pictures = flags & ModeFlag.Teletext ? 2 : 1;
  return {
    number,
    flags,
    width,
    height,
    columns: Math.floor(width / CHARACTER_SIZE),
    rows: Math.floor(height / rowHeight),
    rowHeight,
    maxColour: MAX_COLOURS[depth],
    xEig,
    yEig,
    log2Bpp,
    log2Bpc,
    lineLength,
    size: lineLength * (flags & ModeFlag.Gap ? GAP_MODE_LINES : height) * pictures,
  };
}

export function numberedMode(number: number): ScreenMode | undefined {
  for (const [width, height, xEig, yEig, numbers] of FAMILIES) {
    const depth = numbers.indexOf(number);
    if (depth >= 0) return describeMode([width, height, depth, xEig, yEig], number);
  }
  return undefined;
}

/** The boot mode with a text grid of any size. Its graphics area is never smaller than the numbered mode's. */
export function bootMode(columns = BOOT_COLUMNS, rows = BOOT_ROWS): ScreenMode {
  const width = Math.max(columns, BOOT_COLUMNS) * CHARACTER_SIZE;
  const height = Math.max(rows, BOOT_ROWS) * CHARACTER_SIZE;
  return { ...describeMode([width, height, Depth.Colours16, 1, 2], BOOT_MODE), columns, rows };
}

/** Where the fields are in a sprite's mode word that is not a mode number. The lowest bit is set. */
const enum ModeWordShift {
  XResolution = 1,
  YResolution = 14,
  /** One more than the depth. */
  Type = 27,
}

const RESOLUTION_MASK = 0x1fff;
export const OS_UNITS_PER_INCH = 180;
const EIG_FOR_DPI: Readonly<Partial<Record<number, number>>> = { 180: 0, 90: 1, 45: 2, 22: 3, 23: 3 };

/** The pixel format that a sprite's mode word gives: a mode number, or a type and two resolutions. */
export function spriteMode(word: number): ScreenMode | undefined {
  if (word >>> 0 < MODE_NUMBER_LIMIT) return numberedMode(word & ~SHADOW_BIT);
  const depth = (word >>> ModeWordShift.Type) - 1;
  const xEig = EIG_FOR_DPI[(word >>> ModeWordShift.XResolution) & RESOLUTION_MASK];
  const yEig = EIG_FOR_DPI[(word >>> ModeWordShift.YResolution) & RESOLUTION_MASK];
  if (!(word & 1) || depth < 0 || depth > Depth.Bits32 || xEig === undefined || yEig === undefined) return undefined;
  return describeMode([0, 0, depth, xEig, yEig]);
}

/** What a sprite grabbed in this mode has as its mode word. */
export function spriteModeWord({ number, log2Bpp, xEig, yEig }: ScreenMode): number {
  if (number !== undefined) return number;
  const xResolution = (OS_UNITS_PER_INCH >> xEig) << ModeWordShift.XResolution;
  const yResolution = (OS_UNITS_PER_INCH >> yEig) << ModeWordShift.YResolution;
  return ((log2Bpp + 1) << ModeWordShift.Type) | yResolution | xResolution | 1;
}

/** The mode variables, in the order of their numbers. */
export function modeVariables(mode: ScreenMode): number[] {
  // YShftFactor dates from when every line was five bytes times a power of two.
  const yShift = mode.lineLength % 5 === 0 ? Math.log2(mode.lineLength / 5) : 0;
  return [
    mode.flags,
    mode.columns - 1,
    mode.rows - 1,
    mode.maxColour,
    mode.xEig,
    mode.yEig,
    mode.lineLength,
    mode.size,
    Number.isInteger(yShift) ? yShift : 0,
    mode.log2Bpp,
    mode.log2Bpc,
    mode.width - 1,
    mode.height - 1,
  ];
}
