// The palettes that sprites are given.
import { bytesOfWords } from "../../kernel/words.ts";
import { type Depth, isDirect, valueCount } from "../vdu/depth.ts";
import type { ScreenMode } from "../vdu/modes.ts";
import { defaultPalette, hasSixteenRegisters, PaletteType } from "../vdu/palette.ts";
import type { VduSystem } from "../vdu/system.ts";

export const NO_PALETTE = new Uint8Array(0);
/** A sprite of 256 colours usually has an entry for each number that GCOL can give. */
const GCOL_COUNT = 64;

/** How many colours a sprite's palette has, unless it is given a full one. */
export function paletteLength(mode: ScreenMode): number {
  if (isDirect(mode.log2Bpp)) return 0;
  return hasSixteenRegisters(mode) ? GCOL_COUNT : valueCount(mode.log2Bpp);
}

/** The default colours for a depth, none of them flashing. */
export function steadyPalette(depth: Depth, length: number): Uint8Array {
  const entries = defaultPalette(depth).slice(0, length);
  return bytesOfWords(entries.flatMap((entry) => [entry | PaletteType.Both, entry | PaletteType.Both]));
}

/** The screen's palette if it has the same depth as a mode, or else the mode's default one. */
export function screenPalette({ screen, palette }: VduSystem, mode: ScreenMode): Uint8Array {
  const length = paletteLength(mode);
  if (screen.mode.log2Bpp !== mode.log2Bpp) return steadyPalette(mode.log2Bpp, length);
  return bytesOfWords(Array.from({ length }, (_, colour) => palette.read(colour, PaletteType.Both)).flat());
}
