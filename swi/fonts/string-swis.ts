import type { RegisterList, SwiCall } from "../../kernel/module.ts";
import { writeWords } from "../../kernel/words.ts";
import { compose, scaling, transformedBox, wordsOfMatrix } from "../matrix.ts";
import { paintCaret } from "./caret.ts";
import type { Bounds } from "./contours.ts";
import { badCharacterCode } from "./errors.ts";
import { CODE_COUNT } from "./faces.ts";
import type { FontSwis } from "./font-swis.ts";
import { type Font, MILLIPOINTS_PER_INCH } from "./font-table.ts";
import { type FontManager, StringFlag } from "./manager.ts";
import { type Limit, measure, NO_SPLIT, type Stop, UNLIMITED, wholeEdges } from "./measure.ts";
import { paint } from "./paint.ts";
import type { Scanner } from "./scanner.ts";

type Call = SwiCall<FontManager>;

/** Offsets in Font_ScanString's coordinate block. */
const enum Block {
  Split = 16,
  Bounds = 20,
}

const FOR_CARET = { split: NO_SPLIT, nearest: true };

const STRING_CALL: RegisterList = {
  font: "uint",
  text: "string",
  flags: "hex",
  x: "int",
  y: "int",
  block: "address",
  matrix: "address",
  length: "uint",
};
const BOX: RegisterList = { left: [1, "int"], bottom: "int", right: "int", top: "int" };
const STOP: RegisterList = { end: [1, "address"], x: "int", y: "int", count: "uint", index: "uint" };

/** The edges, in millipoints, of a box in thousandths of an em. */
function inMillipoints({ matrix }: Font, bounds: Bounds): number[] {
  return wholeEdges(bounds && transformedBox(bounds, matrix));
}

/** The same in OS units, widened to the font's whole pixels. */
function inOsUnits({ scale }: FontManager, font: Font, bounds: Bounds): number[] {
  const pixel = { x: MILLIPOINTS_PER_INCH / font.xResolution, y: MILLIPOINTS_PER_INCH / font.yResolution };
  const toPixels = compose(font.matrix, scaling(1 / pixel.x, 1 / pixel.y));
  const [x0, y0, x1, y1] = wholeEdges(bounds && transformedBox(bounds, toPixels));
  const [across, up] = [pixel.x / scale.x, pixel.y / scale.y];
  return [x0 * across, y0 * up, x1 * across, y1 * up].map(Math.round);
}

function stopAt(state: FontManager, scanner: Scanner, limit: Limit): Stop {
  const stop = measure(scanner, limit);
  state.future = stop.style;
  return stop;
}

/** For the older calls, whose string is at R1 and whose limit is in R2 and R3. */
function reportStop({ r, state }: Call, scanner: Scanner, rest: Omit<Limit, "reach">): void {
  const { index, pen, count } = stopAt(state, scanner, { reach: { x: r[2] | 0, y: r[3] | 0 }, ...rest });
  r.set([r[1] + index, pen.x, pen.y, count, index], 1);
}

function scanString({ r, os, state }: Call): void {
  const flags = r[2];
  const options = state.optionsIn(r);
  const scanner = state.scan(r[1], options, flags & StringFlag.Handle ? r[0] : 0);
  const split = flags & StringFlag.Block ? os.memory.readWord(r[5] + Block.Split) | 0 : NO_SPLIT;
  const { index, pen, count, bounds } = stopAt(state, scanner, {
    reach: { x: r[3] | 0, y: r[4] | 0 },
    split,
    nearest: (flags & StringFlag.Caret) !== 0,
    rightToLeft: options.rightToLeft,
  });
  if (flags & StringFlag.ReturnBounds && flags & StringFlag.Block) {
    writeWords(os.memory, r[5] + Block.Bounds, wholeEdges(bounds));
  }
  if (flags & StringFlag.ReturnMatrix && flags & StringFlag.Matrix && r[6] !== 0) {
    writeWords(os.memory, r[6], wordsOfMatrix(scanner.matrix));
  }
  if (flags & StringFlag.ReturnCount) r[7] = count;
  r[1] += index;
  r.set([pen.x, pen.y], 3);
}

/** Each of R1 to R5 may be a buffer for one kind of metric, and gets its size in return. */
function readMetrics({ r, os, state }: Call): void {
  const font = state.font(r[0]);
  const { face, matrix } = font;
  const glyphs = face.allGlyphs();
  const height = (character: string, edge: "y0" | "y1"): number =>
    (face.glyph(character.charCodeAt(0)).bounds?.[edge] ?? 0) * matrix[3];
  const heights = [height("H", "y1"), height("x", "y1"), height("p", "y0"), height("h", "y1")];
  const blocks = [
    glyphs.flatMap(({ bounds }) => inMillipoints(font, bounds)),
    glyphs.map(({ advance }) => advance * matrix[0]),
    glyphs.map(({ advance }) => advance * matrix[1]),
    // The default widths, the italic correction and the underline are not known.
    [...inMillipoints(font, face.bounds), 0, 0, 0, 0, ...heights, 0],
    // Nor are the kerning pairs.
    [],
  ];
  blocks.forEach((words, index) => {
    if (r[index + 1] !== 0) writeWords(os.memory, r[index + 1], words);
    r[index + 1] = 4 * words.length;
  });
  r[0] = 0;
}

/** The calls that paint and measure. */
export const STRING_SWIS: FontSwis = {
  ReadInfo: {
    number: 4,
    summary: "Reads the box that holds any character of a font, in OS units",
    in: { font: "uint" },
    out: BOX,
    run({ r, state }) {
      const font = state.font(r[0]);
      r.set(inOsUnits(state, font, font.face.bounds), 1);
    },
  },
  StringWidth: {
    summary: "Measures a string in millipoints, or as much as fits when it is cut at a split character (-1 for any)",
    in: { text: [1, "string"], maxX: "int", maxY: "int", split: "int", maxIndex: "uint" },
    out: STOP,
    run: (call) => reportStop(call, call.state.scan(call.r[1]), { split: call.r[4] | 0, maxIndex: call.r[5] }),
  },
  Paint: {
    summary: "Paints a string",
    in: STRING_CALL,
    run: ({ r, state }) => paint(state, r),
  },
  Caret: {
    summary: "Draws or removes a caret",
    in: { colour: "uint", height: "int", flags: "hex", x: "int", y: "int" },
    run: ({ r, state }) => paintCaret(state, r),
  },
  FindCaret: {
    number: 13,
    summary: "Finds the gap between characters that is nearest to a point",
    in: { text: [1, "string"], x: "int", y: "int" },
    out: STOP,
    run: (call) => reportStop(call, call.state.scan(call.r[1]), FOR_CARET),
  },
  CharBBox: {
    summary: "Reads a character's box, in millipoints or (flag 16) OS units",
    in: { font: "uint", character: "char", flags: "hex" },
    out: BOX,
    run({ r, state }) {
      const font = state.font(r[0]);
      if (r[1] >= CODE_COUNT) throw badCharacterCode();
      const { bounds } = font.face.glyph(r[1]);
      r.set(r[2] & StringFlag.OsUnits ? inOsUnits(state, font, bounds) : inMillipoints(font, bounds), 1);
    },
  },
  FindCaretJ: {
    number: 22,
    summary: "Does what Font_FindCaret does, for a string with wider spaces",
    in: { text: [1, "string"], x: "int", y: "int", spaceX: "int", spaceY: "int" },
    out: STOP,
    run(call) {
      const { r, state } = call;
      reportStop(call, state.scan(r[1], { spaceGap: { x: r[4] | 0, y: r[5] | 0 } }), FOR_CARET);
    },
  },
  StringBBox: {
    summary: "Reads a string's box, in millipoints",
    in: { text: [1, "string"] },
    out: BOX,
    run: ({ r, state }) => r.set(wholeEdges(stopAt(state, state.scan(r[1]), UNLIMITED).bounds), 1),
  },
  ReadFontMetrics: {
    number: 31,
    summary: "Reads every character's box and width, and the font's heights, in millipoints",
    in: { font: "uint", boxes: "address", widths: "address", rises: "address", heights: "address" },
    unsupported: "Kerning pairs",
    run: readMetrics,
  },
  ScanString: {
    number: 33,
    summary: "Measures a string, or finds where to split it or put a caret",
    in: STRING_CALL,
    out: { end: [1, "address"], x: [3, "int"], y: "int", count: [7, "uint"] },
    run: scanString,
  },
};
