import { FULL_PALETTE } from "../../kernel/numbers/sprite-op.ts";
import type { Bitmap } from "../vdu/bitmap.ts";
import { colourMask, TINT_MASK } from "../vdu/colour-choice.ts";
import { isDirect, valueCount } from "../vdu/depth.ts";
import { colourToPixel, pixelToColour } from "../vdu/palette.ts";
import { appended, carryOut, type Edit, flippedAboutX, flippedAboutY, replanned, spliced } from "./edit.ts";
import { cannotAppend, invalidRowOrColumn, noPaletteAtThisDepth, noRoomToInsert } from "./errors.ts";
import { NO_PALETTE, paletteLength, steadyPalette } from "./palettes.ts";
import type { SpriteReason, SpriteReasons, SpriteRequest } from "./request.ts";
import { Header, PALETTE_ENTRY_SIZE, type Sprite } from "./sprite.ts";

const READ_PALETTE = 0xffffffff;

/** The column and the row from the top of the pixel at (R3, R4). */
function pixelIn({ width, height }: Pick<Bitmap, "width" | "height">, r: Uint32Array): [x: number, row: number] {
  if (r[3] >= width || r[4] >= height) throw invalidRowOrColumn();
  return [r[3], height - 1 - r[4]];
}

function editing(summary: string, edit: (sprite: Sprite) => Edit): SpriteReason {
  return { summary, run: (request) => request.edit(edit(request.sprite)) };
}

/** At the row or column in R3. With no count, it is in R4. */
function splice(summary: string, side: "width" | "height", count?: number): SpriteReason {
  return {
    summary,
    run(request) {
      const { sprite, r } = request;
      request.edit(spliced(sprite, side, r[3] | 0, count ?? r[4] | 0), noRoomToInsert);
    },
  };
}

function changePalette(request: SpriteRequest): void {
  const { sprite, address, r } = request;
  const { mode } = sprite;
  const count = sprite.palette.length / PALETTE_ENTRY_SIZE;
  if (r[3] === READ_PALETTE) r.set([count, count ? address + Header.Palette : 0, sprite.modeWord], 3);
  else if (r[3] === 0) request.edit(replanned(sprite, { palette: NO_PALETTE }));
  else if (isDirect(mode.log2Bpp)) throw noPaletteAtThisDepth();
  else {
    const length = r[3] & FULL_PALETTE ? valueCount(mode.log2Bpp) : paletteLength(mode);
    if (count < length) request.edit(replanned(sprite, { palette: steadyPalette(mode.log2Bpp, length) }));
  }
}

function append(request: SpriteRequest): void {
  const { area, address, r, sprites } = request;
  const other = request.addressIn(3);
  if (other === address || !area.addresses().includes(other)) throw cannotAppend();
  sprites.output.protect(area, other);
  const checkRoom = area.roomCheck(address, cannotAppend);
  const edit = appended(area.spriteAt(address), area.spriteAt(other), r[4] !== 0);
  const removed = area.sizeAt(other);
  const bytes = carryOut(edit, (size) => checkRoom(size - removed), sprites.vdu.meter);
  area.remove(other);
  area.replace(other < address ? address - removed : address, bytes);
  sprites.output.follow(area);
}

/** The reasons that read and change what is in a sprite. */
export const EDIT_REASONS: SpriteReasons = {
  29: {
    summary: "Gives a sprite a solid mask",
    run(request) {
      request.edit(replanned(request.sprite, { hasMask: true }));
      request.sprite.mask(true)?.fillRows(0, request.sprite.height, -1);
    },
  },
  30: editing("Removes a sprite's mask", (sprite) => replanned(sprite, { hasMask: false })),
  31: splice("Inserts a row", "height", 1),
  32: splice("Deletes a row", "height", -1),
  33: editing("Turns a sprite upside down", flippedAboutX),
  35: { summary: "Joins a second sprite to the right of a sprite, or below it", run: append },
  37: { summary: "Reads the size of (-1), removes (0) or creates a sprite's palette", run: changePalette },
  40: {
    summary: "Reads a sprite's width, height, whether it has a mask, and its mode",
    run: ({ sprite, r }) => r.set([sprite.width, sprite.height, Number(sprite.hasMask), sprite.modeWord], 3),
  },
  41: {
    summary: "Reads a pixel's colour and tint",
    run({ sprite, r }) {
      const { colour, tint } = pixelToColour(sprite.image().get(...pixelIn(sprite, r)), sprite.mode.log2Bpp);
      r.set([colour, tint], 5);
    },
  },
  42: {
    summary: "Writes a pixel's colour and tint",
    run({ sprite, r }) {
      const { mode } = sprite;
      const pixel = isDirect(mode.log2Bpp)
        ? r[5]
        : colourToPixel(r[5] & colourMask(mode), r[6] & TINT_MASK, mode.log2Bpp);
      sprite.image(true).set(...pixelIn(sprite, r), pixel);
    },
  },
  43: {
    summary: "Reads whether a pixel is solid",
    run({ sprite, r }) {
      r[5] = Number(sprite.mask()?.get(...pixelIn(sprite, r)) !== 0);
    },
  },
  44: {
    summary: "Makes a pixel solid or transparent",
    run({ sprite, r }) {
      sprite.mask(true)?.set(...pixelIn(sprite, r), r[5] ? -1 : 0);
    },
  },
  45: splice("Inserts a column", "width", 1),
  46: splice("Deletes a column", "width", -1),
  47: editing("Turns a sprite from left to right", flippedAboutY),
  54: editing("Removes the unused bits at the left of a sprite", (sprite) => replanned(sprite, { firstBit: 0 })),
  57: splice("Inserts rows, or deletes them if R4 is negative", "height"),
  58: splice("Inserts columns, or deletes them if R4 is negative", "width"),
};
