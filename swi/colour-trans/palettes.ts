import { OsError } from "../../kernel/errors.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Os } from "../../kernel/os.ts";
import { readWords } from "../../kernel/words.ts";
import { Sprite } from "../sprites/sprite.ts";
import { guestStore } from "../sprites/store.ts";
import { isDirect, valueCount } from "../vdu/depth.ts";
import { CURRENT_MODE, specifiedMode } from "../vdu/mode-specifiers.ts";
import type { ScreenMode } from "../vdu/modes.ts";
import { defaultPalette, extendRegisters, hasSixteenRegisters, REGISTER_COUNT } from "../vdu/palette.ts";
import type { VduSystem } from "../vdu/system.ts";
import { ColourMatcher } from "./matcher.ts";

/** In place of the address of a palette. */
export const CURRENT_PALETTE = 0xffffffff;
export const DEFAULT_PALETTE = 0;

const badMode = (): OsError => new OsError(0x19, "Bad MODE");

export interface Colours {
  readonly mode: ScreenMode;
  readonly entries: readonly number[];
}

/** Reads the modes, palettes and sprites that ColourTrans's callers describe in their registers. */
export class Palettes {
  constructor(
    readonly vdu: VduSystem,
    readonly os: Os,
  ) {}

  colours(modeSpecifier = CURRENT_MODE, palette = CURRENT_PALETTE): Colours {
    const { destination } = this.vdu.driver;
    const mode = modeSpecifier === CURRENT_MODE ? destination.mode : specifiedMode(this.os.memory, modeSpecifier);
    if (!mode) throw badMode();
    return { mode, entries: this.entries(mode, palette) };
  }

  matcher(modeSpecifier?: number, palette?: number): ColourMatcher {
    const { mode, entries } = this.colours(modeSpecifier, palette);
    return new ColourMatcher(mode.log2Bpp, entries);
  }

  /**
   * Whether it is a sprite area rather than a mode. An area's first word is even, and a selector's odd. A caller that
   * gives a sprite's address may give 256 for its area.
   */
  isSpriteArea(value: number): boolean {
    if (value < SpriteOp.ByName || value & 1) return false;
    return value === SpriteOp.ByName || (this.os.memory.readWord(value) & 1) === 0;
  }

  spriteAddress(area: number, nameOrAddress: number, isAddress: boolean): number {
    if (isAddress) return nameOrAddress;
    return this.os.swi("OS_SpriteOp", SpriteOp.ByName | SpriteOp.Select, area, nameOrAddress)[2];
  }

  spriteAt(address: number): Sprite {
    return new Sprite(guestStore(this.vdu.parts, address));
  }

  /** The current palette is no use to a mode of another depth, which gets its default one. */
  private entries(mode: ScreenMode, palette: number): readonly number[] {
    const { destination } = this.vdu.driver;
    const { log2Bpp } = mode;
    if (palette === CURRENT_PALETTE && log2Bpp === destination.mode.log2Bpp) return destination.home.palette();
    if (palette === CURRENT_PALETTE || palette === DEFAULT_PALETTE || isDirect(log2Bpp)) return defaultPalette(log2Bpp);
    if (hasSixteenRegisters(mode)) return extendRegisters(readWords(this.os.memory, palette, REGISTER_COUNT));
    return [...readWords(this.os.memory, palette, valueCount(log2Bpp))];
  }
}
