import { compose, IDENTITY, type Matrix, matrixOfWords, scaling } from "../matrix.ts";
import {
  badMatrix,
  encodingNotFound,
  fontNotFound,
  handleOutOfRange,
  noMoreHandles,
  undefinedHandle,
} from "./errors.ts";
import { allFaces, type Face } from "./faces.ts";
import { EM } from "./glyphs.ts";
import type { Coverage } from "./rasterise.ts";

export const MILLIPOINTS_PER_INCH = 72000;
const MAX_HANDLE = 255;
/** Sizes are in sixteenths of a point. */
export const SIZE_UNITS_PER_POINT = 16;
const MILLIPOINTS_PER_POINT = 1000;
export const CACHE_SIZE = 0x400000;
/** What an entry takes besides its pixels. */
const CACHE_OVERHEAD = 256;

export interface FontRequest {
  readonly identifier: string;
  /** In sixteenths of a point. */
  readonly xSize: number;
  readonly ySize: number;
  /** In dots per inch. */
  readonly xResolution: number;
  readonly yResolution: number;
}

/** A typeface at a size and a resolution. */
export interface Font extends FontRequest {
  readonly handle: number;
  readonly face: Face;
  /** From thousandths of an em to millipoints. */
  readonly matrix: Matrix;
  readonly glyphCache: Map<number, Coverage>;
  usage: number;
}

/** The text of a field, such as "F" in "\FTrinity.Medium\ELatin1". A name with no qualifier is the F field. */
function field(identifier: string, qualifier: string): string | undefined {
  const fields = (identifier.startsWith("\\") ? identifier : `\\F${identifier}`).split("\\");
  return fields
    .find((text) => text.startsWith(qualifier))
    ?.slice(1)
    .trim();
}

/** A name ends at a space, as may a field's. */
const fontName = (identifier: string): string => field(identifier, "F")?.split(" ")[0] ?? "";

function matrixField(identifier: string): Matrix {
  const numbers = field(identifier, "M")?.split(/ +/).map(Number);
  if (!numbers) return IDENTITY;
  if (numbers.length !== 6 || !numbers.every((number) => Math.abs(number) < 2 ** 31)) throw badMatrix();
  return matrixOfWords(numbers);
}

function looksAlike(a: Font, b: Pick<Font, "face" | "matrix" | "xResolution" | "yResolution">): boolean {
  const sameResolution = a.xResolution === b.xResolution && a.yResolution === b.yResolution;
  return a.face === b.face && sameResolution && a.matrix.every((value, index) => value === b.matrix[index]);
}

/** The fonts that have handles. One that nobody is using keeps its handle until that is needed for another. */
export class FontTable {
  readonly faces = allFaces();
  readonly fonts = new Map<number, Font>();
  cacheUsed = 0;

  /** Keeps a character's pixels. A full cache starts again from empty. */
  cache(font: Font, key: number, coverage: Coverage): void {
    const size = coverage.levels.length + CACHE_OVERHEAD;
    if (this.cacheUsed + size > CACHE_SIZE) {
      for (const { glyphCache } of this.fonts.values()) glyphCache.clear();
      this.cacheUsed = 0;
    }
    this.cacheUsed += size;
    font.glyphCache.set(key, coverage);
  }

  get(handle: number): Font {
    if (handle > MAX_HANDLE) throw handleOutOfRange();
    const font = this.fonts.get(handle);
    if (!font) throw undefinedHandle();
    return font;
  }

  /** Programs lose their fonts as they fail, whether or not they had found them, so a bad handle is no error. */
  lose(handle: number): void {
    const font = this.fonts.get(handle);
    if (font && font.usage > 0) font.usage--;
  }

  faceFor(identifier: string): Face | undefined {
    const name = fontName(identifier).toLowerCase();
    return this.faces.find((face) => face.name.toLowerCase() === name);
  }

  /** `handle` is given by VDU 23,26, which chooses its own. */
  find(request: FontRequest, handle?: number): Font {
    const { identifier, xSize, ySize } = request;
    const face = this.faceFor(identifier);
    if (!face) throw fontNotFound(fontName(identifier));
    const encoding = field(identifier, "E");
    if (encoding && encoding.toLowerCase() !== "latin1") throw encodingNotFound(encoding);
    const unit = MILLIPOINTS_PER_POINT / SIZE_UNITS_PER_POINT / EM;
    const matrix = compose(matrixField(identifier), scaling(xSize * unit, ySize * unit));

    const wanted = { ...request, face, matrix };
    const same = handle === undefined ? [...this.fonts.values()].find((font) => looksAlike(font, wanted)) : undefined;
    const font = same ?? { ...wanted, handle: handle ?? this.freeHandle(), glyphCache: new Map(), usage: 0 };
    font.usage++;
    this.fonts.set(font.handle, font);
    return font;
  }

  private freeHandle(): number {
    for (let handle = 1; handle <= MAX_HANDLE; handle++) if (!this.fonts.has(handle)) return handle;
    const unused = [...this.fonts.values()].find(({ usage }) => usage === 0);
    if (!unused) throw noMoreHandles();
    return unused.handle;
  }
}
