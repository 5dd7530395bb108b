import { toUnicode } from "../../arm/text/latin1.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { Depth, isDirect } from "./depth.ts";
import type { ScreenColours, ScreenGeometry } from "./messages.ts";
import type { ScreenMode } from "./modes.ts";
import { bbcColour, directToEntry, entryToRgb, MAX_PALETTE_LENGTH } from "./palette.ts";
import type { Screen } from "./screen.ts";
import { cellGlyph } from "./text/grid.ts";
import { decodeTeletext, Glyph, paintTeletext, teletextColour } from "./text/teletext.ts";

// Ways of looking at what the screen shows. None of them changes it.

export function geometryOf(mode: ScreenMode): ScreenGeometry {
  const { width, height, xEig, yEig } = mode;
  return { width, height, xEig, yEig, bytesPerPixel: isDirect(mode.log2Bpp) ? 3 : 1 };
}

/** The colour of each pixel value that `pixelsOf` gives. */
export function coloursOf({ palette, isTeletext }: Screen): Pick<ScreenColours, "first" | "second" | "border"> {
  const teletext = (second: boolean): number[] =>
    Array.from({ length: MAX_PALETTE_LENGTH }, (_, pixel) => bbcColour(teletextColour(pixel, second)));
  const shown = (entry: number): number => (palette.blanked ? 0 : entryToRgb(entry));
  return {
    first: (isTeletext ? teletext(false) : palette.first).map(shown),
    second: (isTeletext ? teletext(true) : palette.second).map(shown),
    border: shown(palette.border),
  };
}

/** The rows of cells as they are seen: in teletext, with the control codes obeyed. */
export function visibleLines(screen: Screen): readonly Int32Array[] {
  return screen.isTeletext ? decodeTeletext(screen.grid.lines) : screen.grid.lines;
}

const FIRST_SEXTANT = 0x1fb00;
/** Unicode's run of sextants leaves out these mosaics, which it had already. */
const OLDER_BLOCKS: Readonly<Partial<Record<number, string>>> = { 21: "▌", 42: "▐", 63: "█" };
const OLDER_BLOCK_INTERVAL = 21;

function mosaicToUnicode(blocks: number): string {
  const leftOut = Math.floor(blocks / OLDER_BLOCK_INTERVAL);
  return OLDER_BLOCKS[blocks] ?? String.fromCodePoint(FIRST_SEXTANT + blocks - 1 - leftOut);
}

/** The character that is most like a glyph. It is never a control character. */
export function glyphToUnicode(glyph: number): string {
  const code = glyph & Glyph.CodeMask;
  if (glyph & Glyph.Mosaic) return mosaicToUnicode(code);
  return code === Ascii.Delete ? "█" : toUnicode(String.fromCharCode(Math.max(code, Ascii.Space)));
}

/** The characters that have been printed on each row, without trailing spaces. */
export function textOfScreen(screen: Screen): string[] {
  return visibleLines(screen).map((line) =>
    Array.from(line, (cell) => glyphToUnicode(cellGlyph(cell)))
      .join("")
      .replace(/ +$/, ""),
  );
}

/** A copy of the bank on show, in `into` if that is the right size. */
export function shownBytes({ memory, mode }: Screen, into?: Uint8Array): Uint8Array {
  const size = mode.lineLength * mode.height;
  const bytes = into?.length === size ? into : new Uint8Array(size);
  memory.shown.readBytes(0, bytes);
  return bytes;
}

/** Unpacks one row of screen memory into the pixels that a picture has. */
export function unpackRow(mode: ScreenMode, bytes: Uint8Array, row: number, pixels: Uint8Array): void {
  const { width, log2Bpp, log2Bpc } = mode;
  const from = row * mode.lineLength;
  if (log2Bpc === Depth.Colours256 && log2Bpp === log2Bpc) {
    pixels.set(bytes.subarray(from, from + width), row * width);
  } else if (isDirect(mode.log2Bpp)) {
    for (let x = 0, to = row * width * 3; x < width; x++) {
      const at = from + (x << (log2Bpp - Depth.Colours256));
      const entry = directToEntry(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16), log2Bpp);
      for (let shift = 8; shift < 32; shift += 8) pixels[to++] = entry >>> shift;
    }
  } else {
    const mask = (1 << (1 << log2Bpp)) - 1;
    for (let x = 0, bit = 0; x < width; x++, bit += 1 << log2Bpc) {
      pixels[row * width + x] = (bytes[from + (bit >> 3)] >> (bit & 7)) & mask;
    }
  }
}

export function pixelsOf(screen: Screen): Uint8Array {
  if (screen.isTeletext) return paintTeletext(visibleLines(screen), screen.systemFont);
  const { mode } = screen;
  const bytes = shownBytes(screen);
  const pixels = new Uint8Array(mode.width * mode.height * geometryOf(mode).bytesPerPixel);
  for (let row = 0; row < mode.height; row++) unpackRow(mode, bytes, row, pixels);
  return pixels;
}
