import { bytesOfWords } from "../../kernel/words.ts";
import { Control, FILE_OFFSET } from "./area.ts";
import { badSpriteFile } from "./errors.ts";
import { Header } from "./sprite.ts";

/** The bytes of each sprite in a file, checked. */
export function spritesInFile(file: Uint8Array): Uint8Array[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const word = (offset: number): number => {
    if (offset < FILE_OFFSET || offset > file.length) throw badSpriteFile();
    return view.getUint32(offset - FILE_OFFSET, true);
  };
  const end = word(Control.Free);
  const sprites: Uint8Array[] = [];
  let offset = word(Control.First);
  if (offset < Control.End || offset & 3 || offset > end || end > file.length + FILE_OFFSET) throw badSpriteFile();
  for (let left = word(Control.Count); left > 0; left--) {
    const size = word(offset);
    if (size < Header.Palette || size & 3 || offset + size > end) throw badSpriteFile();
    sprites.push(new Uint8Array(file.subarray(offset - FILE_OFFSET, offset - FILE_OFFSET + size)));
    offset += size;
  }
  return sprites;
}

export function fileOfSprite(sprite: Uint8Array): Uint8Array {
  return Buffer.concat([bytesOfWords([1, Control.End, Control.End + sprite.length]), sprite]);
}
