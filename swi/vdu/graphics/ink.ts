import { replicate } from "../bitmap.ts";

export const PATTERN_ROWS = 8;
/** The bits of GCOL's first parameter that are an `Action`. */
export const ACTION_MASK = 0x0f;
const OPERATION_MASK = 7;

export const enum Action {
  Store,
  Or,
  And,
  Eor,
  Invert,
  None,
  AndNot,
  OrNot,
  /** Added to an action: leave out the background colour, or what a sprite's mask hides. */
  Transparent = 8,
}

/** A word of pixels for each row of a colour pattern, from the top. */
export type Pattern = Int32Array;

/** The row of an ink that serves a row of pixels. */
export const patternRow = (y: number): number => y & (PATTERN_ROWS - 1);

/**
 * A pattern and an action, ready to use: a pixel is ORed with `or`, then exclusive-ORed with `eor`. Its rows are in
 * the order of `patternRow`.
 */
export interface Ink {
  readonly colour: Pattern;
  readonly or: Pattern;
  readonly eor: Pattern;
}

const ALL = -1;

/** The word to OR with, and then the word to exclusive-OR with, that together apply a colour with an action. */
export function actionWords(action: number, colour: number): [or: number, eor: number] {
  switch (action & OPERATION_MASK) {
    case Action.Store:
      return [ALL, ~colour];
    case Action.Or:
      return [colour, 0];
    case Action.And:
      return [~colour, ~colour];
    case Action.Eor:
      return [0, colour];
    case Action.Invert:
      return [0, ALL];
    case Action.AndNot:
      return [colour, colour];
    case Action.OrNot:
      return [~colour, 0];
    default:
      return [0, 0];
  }
}

export function solidPattern(pixel: number, log2Bpp: number): Pattern {
  return new Int32Array(PATTERN_ROWS).fill(replicate(pixel, log2Bpp));
}

/** All the bits of each pixel in which two words differ. */
function differingPixels(a: number, b: number, log2Bpp: number): number {
  let result = 0;
  const bits = 1 << log2Bpp;
  for (let shift = 0; shift < 32; shift += bits) {
    const pixel = (-1 >>> (32 - bits)) << shift;
    if ((a ^ b) & pixel) result |= pixel;
  }
  return result;
}

/** `unpainted` is the pattern whose pixels a transparent action leaves out. */
export function makeInk(colour: Pattern, action: number, unpainted?: { pattern: Pattern; log2Bpp: number }): Ink {
  const or = new Int32Array(PATTERN_ROWS);
  const eor = new Int32Array(PATTERN_ROWS);
  for (let row = 0; row < PATTERN_ROWS; row++) {
    const mask = unpainted ? differingPixels(colour[row], unpainted.pattern[row], unpainted.log2Bpp) : ALL;
    const [orWord, eorWord] = actionWords(action, colour[row]);
    or[row] = orWord & mask;
    eor[row] = eorWord & mask;
  }
  return { colour, or, eor };
}
