// Colours as COLOUR, GCOL and TINT choose them, for text and graphics alike.
import { Depth } from "./depth.ts";
import type { ScreenMode } from "./modes.ts";
import { BbcColour } from "./palette.ts";

export const enum Ground {
  Fore,
  Back,
}

/** OS_SetColour's flags, above an action. */
export const enum SetColourFlag {
  Background = 0x10,
  Pattern = 0x20,
  Text = 0x40,
  Read = 0x80,
}

export interface ColourChoice {
  colour: number;
  tint: number;
}

/** Added to a colour's number, it chooses the background. */
export const BACKGROUND_BIT = 0x80;
export const TINT_MASK = 0xc0;
/** With 256 colours or more, a colour's number has two bits each of red, green and blue. */
const RGB_MASK = 0x3f;

export const groundOf = (colour: number): Ground => (colour & BACKGROUND_BIT ? Ground.Back : Ground.Fore);
export const otherGround = (ground: Ground): Ground => (ground === Ground.Fore ? Ground.Back : Ground.Fore);

/** The bits of a colour's number that count in a mode. */
export function colourMask({ maxColour, log2Bpp }: ScreenMode): number {
  return log2Bpp >= Depth.Colours256 ? RGB_MASK : maxColour;
}

/** White and black. */
export function defaultColours({ maxColour, log2Bpp }: ScreenMode): [ColourChoice, ColourChoice] {
  const white = log2Bpp >= Depth.Colours256 ? RGB_MASK : Math.min(maxColour, BbcColour.White);
  return [
    { colour: white, tint: TINT_MASK },
    { colour: 0, tint: 0 },
  ];
}
