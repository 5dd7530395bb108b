// ColourTrans_ReadPalette and ColourTrans_WritePalette. R0 and R1 are a mode and a palette, or an area and a sprite.
import { OsError } from "../../kernel/errors.ts";
import { FULL_PALETTE, SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import { writeWords } from "../../kernel/words.ts";
import { Header, PALETTE_ENTRY_SIZE } from "../sprites/sprite.ts";
import { CURRENT_MODE } from "../vdu/mode-specifiers.ts";
import { defaultPalette, PaletteType } from "../vdu/palette.ts";
import { DEFAULT_PALETTE, type Palettes } from "./palettes.ts";

/** In R4. */
const enum PaletteFlag {
  SpriteByAddress = 1,
  Flashing = 2,
}

const COLOUR_BITS = 0xffffff00;

const bufferTooSmall = (): OsError => new OsError(0xa06, "Buffer too small to read palette into");
const outputIsSwitched = (): OsError => new OsError(0xa03, "Not whilst output switched to sprite");

function spriteAddress(palettes: Palettes, r: Uint32Array): number {
  return palettes.spriteAddress(r[0], r[1], (r[4] & PaletteFlag.SpriteByAddress) !== 0);
}

function flashState(palettes: Palettes, r: Uint32Array, second: boolean): readonly number[] {
  if (palettes.isSpriteArea(r[0])) {
    const sprite = palettes.spriteAt(spriteAddress(palettes, r));
    return sprite.colours(second) ?? defaultPalette(sprite.mode.log2Bpp, second);
  }
  const { entries, mode } = palettes.colours(r[0], r[1]);
  if (!second) return entries;
  if (r[1] === DEFAULT_PALETTE) return defaultPalette(mode.log2Bpp, true);
  const screenPalette = palettes.vdu.screen.palette;
  return entries === screenPalette.first ? screenPalette.second : entries;
}

/** Into the R3 bytes at R2, which are moved on. With no buffer, R3 is given the size. */
export function readPalette(palettes: Palettes, r: Uint32Array): void {
  const [first, second] = [false, true].map((state) => flashState(palettes, r, state));
  const entries = r[4] & PaletteFlag.Flashing ? first.flatMap((entry, colour) => [entry, second[colour]]) : first;
  const size = 4 * entries.length;
  if (r[2] === 0) {
    r[3] = size;
    return;
  }
  if (r[3] < size) throw bufferTooSmall();
  const words = entries.map((entry) => entry & COLOUR_BITS);
  writeWords(palettes.os.memory, r[2], words);
  r[2] += size;
  r[3] -= size;
}

/** From the words at R2. */
export function writePalette(palettes: Palettes, r: Uint32Array): void {
  const { os, vdu } = palettes;
  const size = r[4] & PaletteFlag.Flashing ? 8 : 4;
  const flashStates = (colour: number): number[] =>
    [0, size - 4].map((offset) => os.memory.readWord(r[2] + size * colour + offset));
  if (r[0] === CURRENT_MODE) {
    if (!vdu.driver.onScreen) throw outputIsSwitched();
    for (const colour of vdu.screen.palette.first.keys()) {
      const [first, second] = flashStates(colour);
      vdu.palette.write(colour, PaletteType.First, first);
      vdu.palette.write(colour, PaletteType.Second, second);
    }
    return;
  }
  const address = spriteAddress(palettes, r);
  os.swi("OS_SpriteOp", SpriteOp.ByAddress | SpriteOp.Palette, r[0], address, FULL_PALETTE);
  const length = palettes.spriteAt(address).palette.length / PALETTE_ENTRY_SIZE;
  writeWords(os.memory, address + Header.Palette, Array.from({ length }, (_, colour) => flashStates(colour)).flat());
}
