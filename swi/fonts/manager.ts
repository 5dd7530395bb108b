import type { Os } from "../../kernel/os.ts";
import { readSignedWords } from "../../kernel/words.ts";
import type { Point } from "../geometry.ts";
import { OS_UNITS_PER_INCH } from "../vdu/modes.ts";
import type { VduSystem } from "../vdu/system.ts";
import { PROGRAM_TABLES } from "./colour-tables.ts";
import { type Font, type FontRequest, FontTable } from "./font-table.ts";
import { readMatrix, Scanner, type ScanOptions, type Style } from "./scanner.ts";
import { checkedColours, type FontColours, Shades } from "./shades.ts";

/** The flags of Font_Paint and Font_ScanString. */
export const enum StringFlag {
  Justify = 1 << 0,
  RubOut = 1 << 1,
  OsUnits = 1 << 4,
  Block = 1 << 5,
  Matrix = 1 << 6,
  Length = 1 << 7,
  Handle = 1 << 8,
  Kern = 1 << 9,
  RightToLeft = 1 << 10,
  Caret = 1 << 17,
  ReturnBounds = 1 << 18,
  ReturnMatrix = 1 << 19,
  ReturnCount = 1 << 20,
}

const MILLIPOINTS_PER_OS_UNIT = 400;
const ONE_TO_ONE: Point = { x: 1, y: 1 };

/** The font manager's state. */
export class FontManager {
  readonly table = new FontTable();
  readonly shades: Shades;
  style: Style;
  /** What the style would be if the string that was last measured were painted. */
  future: Style;
  /** Millipoints to an OS unit. */
  scale: Point = { x: MILLIPOINTS_PER_OS_UNIT, y: MILLIPOINTS_PER_OS_UNIT };
  /** The limits of Font_SetFontMax, which are kept but have no effect. */
  limits = [0x40000, 0, 0x900, 0x900, 0, 0];

  constructor(
    readonly vdu: VduSystem,
    readonly os: Os,
  ) {
    this.shades = new Shades(vdu);
    this.style = this.future = { font: 0, ...this.shades.usual };
  }

  /** A handle of 0 means the current font. */
  font(handle: number): Font {
    return this.table.get(handle || this.style.font);
  }

  restyle(changes: Partial<Style>): void {
    this.style = { ...this.style, ...changes };
  }

  /** Colours that a new mode lacks give way to its usual ones. */
  suitMode(): void {
    if (!this.shades.fit(this.style)) this.restyle(this.shades.usual);
  }

  /** The millipoints in one unit of a call that has these flags. */
  unitFor(flags: number): Point {
    return flags & StringFlag.OsUnits ? this.scale : ONE_TO_ONE;
  }

  /** Finds a font and makes it the current one. A resolution that is not above 0 is the screen's. */
  find(request: FontRequest, handle?: number): Font {
    const { xEig, yEig } = this.vdu.driver.destination.mode;
    const xResolution = request.xResolution > 0 ? request.xResolution : OS_UNITS_PER_INCH >> xEig;
    const yResolution = request.yResolution > 0 ? request.yResolution : OS_UNITS_PER_INCH >> yEig;
    const font = this.table.find({ ...request, xResolution, yResolution }, handle);
    this.restyle({ font: font.handle });
    return font;
  }

  setPalette(colours: FontColours, background: number, foreground: number): void {
    this.shades.define(checkedColours(colours), [background, foreground]);
    if (colours.foreground < PROGRAM_TABLES) this.restyle(colours);
  }

  scan(address: number, options?: ScanOptions, handle = 0): Scanner {
    const style = handle ? { ...this.style, font: this.table.get(handle).handle } : this.style;
    return new Scanner({ os: this.os, table: this.table, meter: this.vdu.meter }, address, style, options);
  }

  /** The options in the registers of Font_Paint or Font_ScanString. `unit` is the millipoints in one of the block's. */
  optionsIn(r: Uint32Array, unit = ONE_TO_ONE): ScanOptions {
    const flags = r[2];
    const [spaceX, spaceY, letterX, letterY] =
      flags & StringFlag.Block ? readSignedWords(this.os.memory, r[5], 4) : [0, 0, 0, 0];
    return {
      length: flags & StringFlag.Length ? r[7] : undefined,
      matrix: flags & StringFlag.Matrix && r[6] !== 0 ? readMatrix(this.os, r[6]) : undefined,
      kern: (flags & StringFlag.Kern) !== 0,
      rightToLeft: (flags & StringFlag.RightToLeft) !== 0,
      spaceGap: { x: spaceX * unit.x, y: spaceY * unit.y },
      letterGap: { x: letterX * unit.x, y: letterY * unit.y },
    };
  }
}
