import { Swi } from "../../../kernel/numbers/swis.ts";
import type { Os } from "../../../kernel/os.ts";
import { bytesOfWords } from "../../../kernel/words.ts";
import type { Point } from "../../geometry.ts";
import { Depth } from "../../vdu/depth.ts";
import { unlessFaulty } from "../errors.ts";
import { Colour, type Palette } from "./palette.ts";
import { CHARACTER_WIDTH, LINE_HEIGHT, type Screen } from "./screen.ts";

export interface TextColours {
  readonly foreground: number;
  readonly background: number;
}

export interface Typeface {
  width(text: string): number;
  /** `start` is the left end of the text, half way up the line. */
  paint(text: string, start: Point, colours: TextColours): void;
}

const PLOT_CHARACTER = 51;
const GLYPH_PIXELS = 8;
const MILLIPOINTS_PER_UNIT = 400;
const NO_LIMIT = 0x7fffffff;
const DEFAULT_FONT = "Homerton.Medium";
const DEFAULT_SIZE = 12 * 16;
const MOST_SHADES = 14;
const SYMBOLS = /([\x88-\x8b]+)/;

const enum PaintFlag {
  OsUnits = 1 << 4,
  HandleGiven = 1 << 8,
}

/** The Wimp's own text is plotted, not printed, so that it stays out of standard output and of *Spool files. */
function systemFont(os: Os, screen: Screen): Typeface {
  return {
    width: (text) => text.length * CHARACTER_WIDTH,
    paint(text, { x, y }, { foreground }) {
      const scale = bytesOfWords([CHARACTER_WIDTH, LINE_HEIGHT, GLYPH_PIXELS * screen.dx, GLYPH_PIXELS * screen.dy]);
      screen.setColour(foreground);
      for (let index = 0; index < text.length; index++) {
        const left = x + index * CHARACTER_WIDTH;
        if (left <= -CHARACTER_WIDTH || left >= screen.bounds.x1) continue;
        os.swi(Swi.OS_SpriteOp, PLOT_CHARACTER, text.charCodeAt(index), 0, left, y - LINE_HEIGHT / 2 - 2, 0, scale);
      }
    },
  };
}

/** Outline fonts have no arrows, such as the one that stands for Shift in a menu, so the system font lends them. */
function withSymbols(letters: Typeface, symbols: Typeface): Typeface {
  const runs = (text: string): (readonly [Typeface, string])[] =>
    text.split(SYMBOLS).flatMap((run, index) => (run === "" ? [] : [[index % 2 ? symbols : letters, run] as const]));
  return {
    width: (text) => runs(text).reduce((sum, [face, run]) => sum + face.width(run), 0),
    paint(text, { x, y }, colours) {
      const all = runs(text);
      for (const [index, [face, run]] of all.entries()) {
        face.paint(run, { x, y }, colours);
        if (index < all.length - 1) x += face.width(run);
      }
    },
  };
}

/** The fonts that icons and titles are written in. */
export class Typefaces {
  readonly system: Typeface;
  /** Those that Wimp_TextOp paints in. */
  textOpColours: TextColours = { foreground: Colour.Black, background: Colour.White };
  /** The handle of the desktop's outline font: 0 for the system font, and undefined until it is first wanted. */
  private handle: number | undefined;

  constructor(
    private readonly os: Os,
    private readonly screen: Screen,
    private readonly palette: Palette,
  ) {
    this.system = systemFont(os, screen);
  }

  get desktopHandle(): number {
    this.handle ??= this.findDesktopFont();
    return this.handle;
  }

  get desktop(): Typeface {
    return this.desktopHandle === 0 ? this.system : withSymbols(this.outline(this.desktopHandle), this.system);
  }

  /** The desktop's font is chosen afresh after this. */
  release(): void {
    if (this.handle) this.os.swi("XFont_LoseFont", this.handle);
    this.handle = undefined;
  }

  outline(handle: number): Typeface {
    const { os, screen } = this;
    return {
      width(text) {
        const [, , , width] = os.swi("Font_ScanString", handle, text, PaintFlag.HandleGiven, NO_LIMIT, NO_LIMIT);
        return Math.ceil(width / MILLIPOINTS_PER_UNIT);
      },
      paint: (text, { x, y }, colours) => {
        const capitalHeight = os.swi("Font_CharBBox", handle, "H".charCodeAt(0), 0)[4] / MILLIPOINTS_PER_UNIT;
        const start = screen.snap({ x, y: y - capitalHeight / 2 + screen.dy / 2 });
        this.setFontColours(colours, handle);
        os.swi("Font_Paint", handle, text, PaintFlag.HandleGiven | PaintFlag.OsUnits, start.x, start.y);
      },
    };
  }

  setFontColours({ foreground, background }: TextColours, handle = 0): void {
    const { entries } = this.palette;
    this.os.swi("ColourTrans_SetFontColours", handle, entries[background & 15], entries[foreground & 15], MOST_SHADES);
  }

  /** Small anti-aliased text needs square pixels and a range of greys. */
  private findDesktopFont(): number {
    const { os, screen } = this;
    const legible = screen.dx <= 2 && screen.dy <= 2 && screen.depth >= Depth.Colours16;
    const name = os.variables.get("Wimp$Font") ?? (legible ? DEFAULT_FONT : "");
    const height = Number(os.variables.get("Wimp$FontSize")) || DEFAULT_SIZE;
    const width = Number(os.variables.get("Wimp$FontWidth")) || height;
    return name === "" ? 0 : (unlessFaulty(() => os.swi("Font_FindFont", 0, name, width, height)[0]) ?? 0);
  }
}
