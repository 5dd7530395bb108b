import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Font as OutlineFile } from "opentype.js";
import { toUnicode } from "../../arm/text/latin1.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { type Bounds, unite } from "./contours.ts";
import { CONSTRUCTED, EM, type Glyph, glyphOfOutline, NO_GLYPH } from "./glyphs.ts";

export const CODE_COUNT = 256;

/** Each RISC OS family, the openly licensed one that stands in for it, and its word for a slanted style. */
const FAMILIES = [
  ["Corpus", "cousine", "Oblique"],
  ["Homerton", "arimo", "Oblique"],
  ["Trinity", "tinos", "Italic"],
];
const WEIGHTS = { Bold: 700, Medium: 400 };

const characterOf = (code: number): string => toUnicode(String.fromCharCode(code));

/** One typeface. Its files, and the library that reads them, are loaded when a character is first wanted. */
export class Face {
  private readonly files = new Map<string, OutlineFile>();
  private readonly glyphs: Glyph[] = [];
  private allBounds: Bounds;

  constructor(
    readonly name: string,
    /** Each package has a file for each subset of Unicode. */
    private readonly path: (subset: string) => string,
  ) {}

  /** The box that holds every character. */
  get bounds(): Bounds {
    this.allBounds ??= this.allGlyphs().reduce<Bounds>((all, { bounds }) => unite(all, bounds), undefined);
    return this.allBounds;
  }

  allGlyphs(): Glyph[] {
    return Array.from({ length: CODE_COUNT }, (_, code) => (code < Ascii.Space ? NO_GLYPH : this.glyph(code)));
  }

  glyph(code: number): Glyph {
    this.glyphs[code] ??= this.load(characterOf(code));
    return this.glyphs[code];
  }

  kerning(first: number, second: number): number {
    const file = this.file("latin");
    const [a, b] = [first, second].map((code) => file.charToGlyph(characterOf(code)));
    return Math.round((file.getKerningValue(a, b) * EM) / file.unitsPerEm);
  }

  private file(subset: string): OutlineFile {
    let file = this.files.get(subset);
    if (!file) {
      const require = createRequire(import.meta.url);
      const { parse }: typeof import("opentype.js") = require("opentype.js");
      file = parse(new Uint8Array(readFileSync(require.resolve(this.path(subset)))).buffer);
      this.files.set(subset, file);
    }
    return file;
  }

  private load(character: string): Glyph {
    const construct = CONSTRUCTED[character];
    if (construct) return construct((part) => this.load(part));
    for (const subset of ["latin", "latin-ext"]) {
      const file = this.file(subset);
      const index = file.charToGlyphIndex(character);
      if (!index) continue;
      const { path, advanceWidth = 0 } = file.glyphs.get(index);
      return glyphOfOutline(path.commands, advanceWidth, EM / file.unitsPerEm);
    }
    return NO_GLYPH;
  }
}

/** In alphabetical order. */
export function allFaces(): Face[] {
  return FAMILIES.flatMap(([family, standIn, slant]) =>
    Object.entries(WEIGHTS).flatMap(([weightName, weight]) =>
      ["normal", "italic"].map(
        (style) =>
          new Face(
            `${family}.${weightName}${style === "italic" ? `.${slant}` : ""}`,
            (subset) => `@fontsource/${standIn}/files/${standIn}-${subset}-${weight}-${style}.woff`,
          ),
      ),
    ),
  );
}
