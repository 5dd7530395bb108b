import { bytesOfWords } from "../../kernel/words.ts";
import { Depth, isDirect, tableType } from "../vdu/depth.ts";
import { directToEntry } from "../vdu/palette.ts";
import { COLOURS_AT_16_BITS, type ColourMatcher } from "./matcher.ts";
import { type Colours, CURRENT_PALETTE, DEFAULT_PALETTE, type Palettes } from "./palettes.ts";

/** The flags of ColourTrans_SelectTable and its kin. */
export const enum TableFlag {
  SpriteByAddress = 1,
  UseCurrentPalette = 2,
  Transfer = 4,
  GcolFormat = 1 << 24,
}

/** "32K.", which brackets the address of the table for a source of 16 or 32 bits. */
const DEEP_TABLE_GUARD = 0x2e4b3233;
const WORKSPACE_REGISTER = 12;

/**
 * The tables that translate one mode's pixels to another's. R0 and R1 give the source, as a mode and a palette or an
 * area and a sprite; R2 and R3 give the destination.
 */
export class Tables {
  /** The address of the table for deep sources, once there is one. */
  private deepTable = 0;

  constructor(private readonly palettes: Palettes) {}

  /** The older calls heed R5 only when they are given a sprite. */
  flagsOfOlderCall(r: Uint32Array): number {
    return this.palettes.isSpriteArea(r[0]) ? r[5] : 0;
  }

  /** At R4. With no buffer, R4 is given the size. */
  generate(r: Uint32Array, flags: number): void {
    const { palettes } = this;
    const { mode, entries } = this.source(r, flags);
    const matcher = palettes.matcher(r[2], r[3]);
    const table = isDirect(mode.log2Bpp)
      ? this.deepTableFor(matcher, r[4] !== 0)
      : this.tableFor(matcher, entries, r, flags);
    if (r[4] === 0) r[4] = table.length;
    else palettes.os.memory.writeBytes(r[4], table);
  }

  private source(r: Uint32Array, flags: number): Colours {
    const { palettes } = this;
    if (!palettes.isSpriteArea(r[0])) return palettes.colours(r[0], r[1]);
    const sprite = palettes.spriteAt(palettes.spriteAddress(r[0], r[1], (flags & TableFlag.SpriteByAddress) !== 0));
    const otherwise = flags & TableFlag.UseCurrentPalette ? CURRENT_PALETTE : DEFAULT_PALETTE;
    return { mode: sprite.mode, entries: sprite.colours() ?? palettes.colours(sprite.modeWord, otherwise).entries };
  }

  private tableFor(matcher: ColourMatcher, entries: readonly number[], r: Uint32Array, flags: number): Uint8Array {
    const values = entries.map((entry) => {
      const pixel = matcher.nearest(flags & TableFlag.Transfer ? this.transfer(entry, r) : entry);
      return flags & TableFlag.GcolFormat ? matcher.gcolOf(pixel) : pixel;
    });
    return new Uint8Array(new (tableType(matcher.log2Bpp))(values).buffer);
  }

  /** Between two deep modes there is nothing to look up. */
  private deepTableFor(matcher: ColourMatcher, fill: boolean): Uint8Array {
    if (matcher.isDirect) return new Uint8Array(0);
    const { os, vdu } = this.palettes;
    this.deepTable ||= os.allocate(COLOURS_AT_16_BITS);
    if (fill) {
      const table = new Uint8Array(COLOURS_AT_16_BITS);
      for (let pixel = 0; pixel < table.length; pixel++) {
        table[pixel] = matcher.nearest(directToEntry(pixel, Depth.Bits16));
        vdu.meter.spend(matcher.palette.length);
      }
      os.memory.writeBytes(this.deepTable, table);
    }
    return bytesOfWords([DEEP_TABLE_GUARD, this.deepTable, DEEP_TABLE_GUARD]);
  }

  /** The caller's function at R7, which is entered with R6 in R12. */
  private transfer(entry: number, r: Uint32Array): number {
    const registers = new Array<number>(WORKSPACE_REGISTER + 1).fill(0);
    registers[0] = entry;
    registers[WORKSPACE_REGISTER] = r[6];
    return this.palettes.os.call(r[7], ...registers)[0];
  }
}
