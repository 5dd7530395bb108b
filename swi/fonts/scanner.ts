import { Ascii } from "../../kernel/numbers/ascii.ts";
import type { Os } from "../../kernel/os.ts";
import { readSignedWords } from "../../kernel/words.ts";
import { clamp, type Point } from "../geometry.ts";
import { compose, IDENTITY, type Matrix, matrixOfWords } from "../matrix.ts";
import { signExtend } from "../sign-extend.ts";
import { BACKGROUND_BIT } from "../vdu/colour-choice.ts";
import { paletteEntry } from "../vdu/palette.ts";
import type { WorkMeter } from "../work-meter.ts";
import { MAX_FONT_OFFSET } from "./colour-tables.ts";
import { illegalControl } from "./errors.ts";
import type { Font, FontTable } from "./font-table.ts";
import type { Glyph } from "./glyphs.ts";
import type { FontColours } from "./shades.ts";

/** The font and colours in force. A font of 0 is none. */
export interface Style extends FontColours {
  readonly font: number;
}

export interface ScanOptions {
  /** The most bytes to read. */
  readonly length?: number;
  readonly matrix?: Matrix;
  readonly kern?: boolean;
  readonly rightToLeft?: boolean;
  /** Added after each space, and after every character, in millipoints. */
  readonly spaceGap?: Point;
  readonly letterGap?: Point;
}

/** A character and its place, in millipoints from the start of the string. */
export interface Placed {
  readonly code: number;
  readonly font: Font;
  readonly glyph: Glyph;
  /** From the glyph's outline to millipoints from `origin`. */
  readonly matrix: Matrix;
  readonly origin: Point;
  /** Where the pen was before it. */
  readonly start: Point;
  /** Its offset in the string. */
  readonly index: number;
}

interface ScannerParts {
  readonly os: Os;
  readonly table: FontTable;
  readonly meter: WorkMeter;
}

/** The control codes that a string may have. */
const enum Control {
  MoveAcross = 9,
  MoveUp = 11,
  Colour = 17,
  Colours = 18,
  RgbColours = 19,
  Comment = 21,
  Underline = 25,
  Font = 26,
  Matrix = 27,
  MatrixAndMove = 28,
}

const NO_GAP: Point = { x: 0, y: 0 };
/** Roughly the instructions that it takes to place a character, or to obey a control code. */
const STEP_WORK = 50;

export const isTerminator = (code: number): boolean =>
  code === Ascii.Null || code === Ascii.LineFeed || code === Ascii.Return;

/** How many bytes follow each control code that has a fixed number. */
export const CONTROL_LENGTHS: Readonly<Partial<Record<number, number>>> = {
  [Control.MoveAcross]: 3,
  [Control.MoveUp]: 3,
  [Control.Colour]: 1,
  [Control.Colours]: 3,
  [Control.RgbColours]: 7,
  [Control.Underline]: 2,
  [Control.Font]: 1,
};

export function readMatrix({ memory }: Os, address: number, words = 6): Matrix {
  return matrixOfWords(readSignedWords(memory, address, words));
}

const distanceIn = ([low, middle, high]: Uint8Array): number => signExtend(low | (middle << 8) | (high << 16), 24);

/** Walks along a string, obeying its control sequences and placing its characters. Painting and measuring share it. */
export class Scanner {
  index = 0;
  pen: Point = NO_GAP;
  /** The top of the underline and its thickness, in 256ths of the font's size. */
  underline = { position: 0, thickness: 0 };
  matrix: Matrix;
  /** The character that the next is kerned against. */
  private previous: Placed | undefined;

  constructor(
    private readonly parts: ScannerParts,
    private readonly address: number,
    public style: Style,
    private readonly options: ScanOptions = {},
  ) {
    this.matrix = options.matrix ?? IDENTITY;
  }

  /** Returns undefined at the end, with `index` at the terminator. */
  next(): Placed | undefined {
    while (this.index < (this.options.length ?? Infinity)) {
      this.parts.meter.spend(STEP_WORK);
      const code = this.parts.os.memory.readByte(this.address + this.index);
      if (isTerminator(code)) break;
      if (code >= Ascii.Space) return this.place(code, this.index++);
      this.index++;
      this.previous = undefined;
      this.obey(code, this.take(CONTROL_LENGTHS[code] ?? 0));
    }
    return undefined;
  }

  private take(count: number): Uint8Array {
    this.index += count;
    return this.parts.os.memory.readBytes(this.address + this.index - count, count);
  }

  private move(x: number, y: number): void {
    this.pen = { x: this.pen.x + Math.trunc(x), y: this.pen.y + Math.trunc(y) };
  }

  private place(code: number, index: number): Placed {
    const { kern, rightToLeft, spaceGap = NO_GAP, letterGap = NO_GAP } = this.options;
    const font = this.parts.table.get(this.style.font);
    const glyph = font.face.glyph(code);
    const matrix = this.matrix === IDENTITY ? font.matrix : compose(font.matrix, this.matrix);
    const direction = rightToLeft ? -1 : 1;
    const advance = (units: number): void => this.move(direction * units * matrix[0], direction * units * matrix[1]);
    const start = this.pen;
    if (kern && this.previous) advance(font.face.kerning(this.previous.code, code));
    const before = this.pen;
    advance(glyph.advance);
    this.previous = { code, font, glyph, matrix, origin: rightToLeft ? this.pen : before, start, index };
    this.move(letterGap.x, letterGap.y);
    if (code === Ascii.Space) this.move(spaceGap.x, spaceGap.y);
    return this.previous;
  }

  private obey(code: number, bytes: Uint8Array): void {
    const control = Scanner.CONTROLS[code];
    if (!control) throw illegalControl();
    control(this, bytes);
  }

  private restyle(changes: Partial<Style>): void {
    this.style = { ...this.style, ...changes };
  }

  /** The words of a matrix are aligned. */
  private takeMatrix(words: number): void {
    this.index += -(this.address + this.index) & 3;
    this.matrix = compose(readMatrix(this.parts.os, this.address + this.index, words), this.options.matrix ?? IDENTITY);
    this.index += 4 * words;
  }

  private static readonly CONTROLS: Readonly<Partial<Record<number, (scanner: Scanner, bytes: Uint8Array) => void>>> = {
    [Control.MoveAcross]: (scanner, bytes) => scanner.move(distanceIn(bytes), 0),
    [Control.MoveUp]: (scanner, bytes) => scanner.move(0, distanceIn(bytes)),
    [Control.Colour]: (scanner, [colour]) =>
      scanner.restyle(colour & BACKGROUND_BIT ? { background: colour & ~BACKGROUND_BIT } : { foreground: colour }),
    [Control.Colours]: (scanner, [background, foreground, offset]) =>
      scanner.restyle({
        background,
        foreground,
        offset: clamp(signExtend(offset, 8), -MAX_FONT_OFFSET, MAX_FONT_OFFSET),
      }),
    [Control.RgbColours]: (scanner, [r, g, b, red, green, blue, most]) => {
      const colours = [paletteEntry(r, g, b), paletteEntry(red, green, blue)];
      const [, background, foreground, offset] = scanner.parts.os.swi(
        "ColourTrans_ReturnFontColours",
        0,
        ...colours,
        most,
      );
      scanner.restyle({ background, foreground, offset: offset | 0 });
    },
    [Control.Comment]: (scanner) => {
      scanner.index += scanner.parts.os.memory.readString(scanner.address + scanner.index).length + 1;
    },
    [Control.Underline]: (scanner, [position, thickness]) => {
      scanner.underline = { position: signExtend(position, 8), thickness };
    },
    [Control.Font]: (scanner, [font]) => scanner.restyle({ font: scanner.parts.table.get(font).handle }),
    [Control.Matrix]: (scanner) => scanner.takeMatrix(4),
    [Control.MatrixAndMove]: (scanner) => scanner.takeMatrix(6),
  };
}
