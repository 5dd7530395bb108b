import { OsByte, OsWord } from "../../kernel/numbers/os-byte.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { MAX_POINTER_SIZE, POINTER_COLOURS, POINTER_PIXELS_PER_BYTE } from "../mouse/pointer.ts";
import { PaletteType } from "../vdu/palette.ts";
import type { Scale } from "./paint.ts";
import type { SpriteRequest } from "./request.ts";
import type { Sprite } from "./sprite.ts";

/** In R3, above the pointer's number. */
const enum PointerFlag {
  NumberMask = 0x0f,
  KeepShape = 0x10,
  KeepPalette = 0x20,
  KeepSelection = 0x40,
}

/** The first byte of OS_Word 21's block. */
const DEFINE_SHAPE = 0;

/** Without a scale, the pointer is as many OS units across and up as the sprite. */
function naturalScale({ sprites }: SpriteRequest, { mode }: Sprite): Scale {
  const screen = sprites.vdu.screen.mode;
  return { xTimes: 1 << mode.xEig, yTimes: 1 << mode.yEig, xOver: 1 << screen.xEig, yOver: 1 << screen.yEig };
}

/** The pointer has two bits for each of its pixels, which are the size of the screen's. R7 may translate them. */
function defineShape(request: SpriteRequest, sprite: Sprite): void {
  const { r, os } = request;
  const { xTimes, yTimes, xOver, yOver } = request.scale ?? naturalScale(request, sprite);
  const [xScale, yScale] = [xTimes / xOver, yTimes / yOver];
  const width = Math.min(Math.floor(sprite.width * xScale), MAX_POINTER_SIZE);
  const height = Math.min(Math.floor(sprite.height * yScale), MAX_POINTER_SIZE);
  const image = sprite.image();
  const rowBytes = Math.ceil(width / POINTER_PIXELS_PER_BYTE);
  const shape = new Uint8Array(rowBytes * height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const pixel = image.get(Math.floor(column / xScale), Math.floor(row / yScale));
      const colour = r[7] === 0 ? pixel : os.memory.readByte(r[7] + pixel);
      shape[row * rowBytes + (column >> 2)] |= (colour & 3) << (2 * (column & 3));
    }
  }
  os.withBuffer(shape.length, (data) => {
    os.memory.writeBytes(data, shape);
    const header = [DEFINE_SHAPE, r[3] & PointerFlag.NumberMask, rowBytes, height, r[4] * xScale, r[5] * yScale];
    os.swi("OS_Word", OsWord.Pointer, Uint8Array.of(...header, ...bytesOfWords([data])));
  });
}

/** OS_SpriteOp 36. */
export function setPointerShape(request: SpriteRequest): void {
  const { sprite, r, os, sprites } = request;
  if (!(r[3] & PointerFlag.KeepShape)) defineShape(request, sprite);
  const entries = r[3] & PointerFlag.KeepPalette ? [] : (sprite.colours() ?? []);
  for (const colour of POINTER_COLOURS) {
    if (colour < entries.length) sprites.vdu.palette.write(colour, PaletteType.Pointer, entries[colour]);
  }
  if (!(r[3] & PointerFlag.KeepSelection)) os.swi("OS_Byte", OsByte.SelectPointer, r[3] & PointerFlag.NumberMask);
}
