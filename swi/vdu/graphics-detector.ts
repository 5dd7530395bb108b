import { Bitmap } from "./bitmap.ts";
import { isDirect } from "./depth.ts";
import { CHARACTER_SIZE } from "./modes.ts";
import type { Screen } from "./screen.ts";
import { visibleLines } from "./snapshot.ts";
import { CellPainter } from "./text/cell-painter.ts";
import { Glyph } from "./text/teletext.ts";

/** Tells whether the screen holds anything but its grid's text in the system font, by drawing that and comparing. */
export class GraphicsDetector {
  /** One row of text, as it ought to look. */
  private readonly strip: Bitmap;
  private readonly painter: CellPainter;

  constructor(private readonly screen: Screen) {
    this.strip = Bitmap.blank({ ...screen.mode, height: screen.mode.rowHeight });
    this.painter = new CellPainter(screen.mode, this.strip);
  }

  /** `bytes` are those of the bank on show. */
  isGraphical(bytes: Uint8Array): boolean {
    const { mode, grid, systemFont, isTeletext } = this.screen;
    if (isTeletext) return visibleLines(this.screen).some((line) => line.some((cell) => cell & Glyph.Pictorial));
    if (isDirect(mode.log2Bpp)) return true;
    const { lineLength, rowHeight, rows } = mode;
    const textBytes = ((mode.columns * CHARACTER_SIZE) << mode.log2Bpc) / 8;
    const expected = this.strip.memory.bytes;
    // What lies outside the grid counts as text while it is all of one colour.
    const margin = bytes[bytes.length - 1];
    for (let y = 0; y < mode.height; y++) {
      const actual = bytes.subarray(y * lineLength, (y + 1) * lineLength);
      const length = y < rows * rowHeight ? textBytes : 0;
      if (length && y % rowHeight === 0) this.painter.drawLine(0, systemFont, grid.lines[y / rowHeight]);
      const start = (y % rowHeight) * lineLength;
      if (Buffer.compare(actual.subarray(0, length), expected.subarray(start, start + length)) !== 0) return true;
      for (let at = length; at < lineLength; at++) if (actual[at] !== margin) return true;
    }
    return false;
  }
}
