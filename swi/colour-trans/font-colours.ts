import { MAX_FONT_OFFSET, PROGRAM_TABLES, TABLE_COUNT, TRUE_COLOURS } from "../fonts/colour-tables.ts";
import { Depth } from "../vdu/depth.ts";
import { blend, colourDistance } from "./matcher.ts";
import type { Palettes } from "./palettes.ts";

/** How far from the way between background and foreground a shade may lie, as a share of that way's length squared. */
const SHADE_TOLERANCE = 0.02;

/** How far a colour is along the way from background to foreground; undefined if it is well off that way. */
function shadeOf(entry: number, background: number, foreground: number): number | undefined {
  const length = colourDistance(background, foreground);
  // The cosine rule, on squared distances, gives the foot of the perpendicular from the colour.
  const fraction = (colourDistance(entry, background) + length - colourDistance(entry, foreground)) / (2 * length);
  if (!(fraction > 0 && fraction < 1)) return undefined;
  const error = colourDistance(entry, blend(background, foreground, fraction));
  return error <= length * SHADE_TOLERANCE ? fraction : undefined;
}

/** Chooses the font manager's background, foreground and offset for a pair of colours. */
export class FontColours {
  /** The colour table that holds each pair, with the least recently used first. */
  private readonly tables = new Map<string, number>();

  constructor(private readonly palettes: Palettes) {}

  choose(
    background: number,
    foreground: number,
    maxOffset: number,
  ): [background: number, foreground: number, offset: number] {
    const matcher = this.palettes.matcher();
    const most = Math.min(maxOffset, MAX_FONT_OFFSET);
    if (matcher.log2Bpp >= Depth.Colours256) return [0, this.tableFor(background, foreground, most), most];

    // Anti-aliasing needs a run of colour numbers that shade towards the foreground, and end with it.
    const { palette } = matcher;
    const [back, fore] = [background, foreground].map((entry) => matcher.nearest(entry));
    const runLength = (step: number): number => {
      let length = 0;
      for (let last = 1; length < most; length++) {
        const entry = palette[fore - step * (length + 1)];
        const shade = entry === undefined ? undefined : shadeOf(entry, palette[back], palette[fore]);
        if (shade === undefined || shade >= last) break;
        last = shade;
      }
      return length;
    };
    const [up, down] = [runLength(1), runLength(-1)];
    return up >= down ? [back, fore - up, up] : [back, fore + down, -down];
  }

  private tableFor(background: number, foreground: number, offset: number): number {
    const { tables } = this;
    const key = `${background} ${foreground}`;
    const table = tables.get(key) ?? this.freeTable();
    tables.delete(key);
    tables.set(key, table);
    this.palettes.os.swi("Font_SetPalette", 0, 0, table, offset, background, foreground, TRUE_COLOURS);
    return table;
  }

  private freeTable(): number {
    const { tables } = this;
    if (PROGRAM_TABLES + tables.size < TABLE_COUNT) return PROGRAM_TABLES + tables.size;
    const [[oldestPair, table]] = tables;
    tables.delete(oldestPair);
    return table;
  }
}
