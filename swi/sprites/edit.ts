import type { Bitmap } from "../vdu/bitmap.ts";
import { PIXEL_WORK, type WorkMeter } from "../work-meter.ts";
import { cannotAppend, invalidRowOrColumn } from "./errors.ts";
import { NewSprite, type RoomCheck, type Sprite, type SpritePlan } from "./sprite.ts";

// Each edit makes a new sprite from an old one. Rows are counted from the bottom, as the SWI counts them.

/** Where a column or row of an old sprite goes in the new; undefined if it is dropped. */
type Mapping = (index: number) => number | undefined;

/** An old sprite's place in the new. Without a mapping, its columns or rows stay where they are. */
interface Piece {
  readonly from: Sprite;
  readonly column?: Mapping;
  readonly row?: Mapping;
}

export interface Edit {
  readonly plan: SpritePlan;
  readonly pieces: readonly Piece[];
  /** What no piece covers is transparent, if there is a mask. */
  readonly transparentGaps?: boolean;
}

const SAME: Mapping = (index) => index;

function copyBitmap(from: Bitmap, to: Bitmap, { column = SAME, row = SAME }: Piece, meter: WorkMeter): void {
  for (let y = 0; y < from.height; y++) {
    const newY = row(y);
    if (newY === undefined) continue;
    for (let x = 0; x < from.width; x++) {
      const newX = column(x);
      if (newX === undefined) continue;
      const pixel = from.get(x, from.height - 1 - y);
      // Masks may differ in depth, and any pixel but 0 is solid.
      to.set(newX, to.height - 1 - newY, pixel && from.log2Bpp !== to.log2Bpp ? -1 : pixel);
    }
    meter.spend(PIXEL_WORK * from.width);
  }
}

/** The bytes of the new sprite. */
export function carryOut({ plan, pieces, transparentGaps }: Edit, checkRoom: RoomCheck, meter: WorkMeter): Uint8Array {
  const { bytes, image, mask } = new NewSprite(plan, checkRoom);
  if (transparentGaps) mask?.fillRows(0, mask.height, 0);
  for (const piece of pieces) {
    copyBitmap(piece.from.image(), image, piece, meter);
    const oldMask = piece.from.mask();
    if (oldMask && mask) copyBitmap(oldMask, mask, piece, meter);
  }
  return bytes;
}

/** The same pixels, with some other part of the plan changed. */
export function replanned(from: Sprite, changes: Partial<SpritePlan>): Edit {
  return { plan: { ...from.plan, ...changes }, pieces: [{ from }] };
}

export function flippedAboutX(from: Sprite): Edit {
  return { plan: from.plan, pieces: [{ from, row: (y) => from.height - 1 - y }] };
}

/** Whole words are reversed, so the unused bits at the right come to the left. The newer format may have none there. */
export function flippedAboutY(from: Sprite): Edit {
  const endBit = from.firstBit + (from.width << from.mode.log2Bpc);
  const firstBit = from.mode.number === undefined ? 0 : -endBit & 31;
  return { plan: { ...from.plan, firstBit }, pieces: [{ from, column: (x) => from.width - 1 - x }] };
}

/** Inserts rows or columns before `at`, or with a negative count deletes them. New pixels are 0 and transparent. */
export function spliced(from: Sprite, side: "width" | "height", at: number, count: number): Edit {
  const size = from[side];
  const deleted = Math.max(-count, 0);
  if (at < 0 || at + deleted > size || deleted === size) throw invalidRowOrColumn();
  const mapping: Mapping = (index) => {
    if (index < at) return index;
    return index < at + deleted ? undefined : index + count;
  };
  const piece = side === "width" ? { from, column: mapping } : { from, row: mapping };
  return { plan: { ...from.plan, [side]: size + count }, pieces: [piece], transparentGaps: true };
}

/** Puts a second sprite to the right of the first, or below it. */
export function appended(first: Sprite, second: Sprite, below: boolean): Edit {
  const matches = below ? first.width === second.width : first.height === second.height;
  if (!matches || first.mode.log2Bpp !== second.mode.log2Bpp) throw cannotAppend();
  const plan = { ...first.plan, hasMask: first.hasMask || second.hasMask, firstBit: 0 };
  if (below) {
    const pieces: Piece[] = [{ from: first, row: (y) => y + second.height }, { from: second }];
    return { plan: { ...plan, height: first.height + second.height }, pieces };
  }
  const pieces: Piece[] = [{ from: first }, { from: second, column: (x) => x + first.width }];
  return { plan: { ...plan, width: first.width + second.width }, pieces };
}
