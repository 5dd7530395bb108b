import { bytesOf } from "../../kernel/guest-memory.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { LoadedModule } from "../../kernel/module-list.ts";
import { HeaderField, SIZE_WORD } from "./header.ts";

/** A header and its strings, after a word that gives the size of it all. */
function imageOf({ title, helpString, swiBase = 0 }: LoadedModule): Uint8Array {
  const strings = bytesOf(`${title}\0${helpString}\0`);
  const image = new Uint8Array(SIZE_WORD + HeaderField.Size + strings.length);
  const view = new DataView(image.buffer);
  view.setUint32(0, image.length, true);
  view.setUint32(SIZE_WORD + HeaderField.Title, HeaderField.Size, true);
  view.setUint32(SIZE_WORD + HeaderField.Help, HeaderField.Size + title.length + 1, true);
  view.setUint32(SIZE_WORD + HeaderField.SwiBase, swiBase, true);
  image.set(strings, SIZE_WORD + HeaderField.Size);
  return image;
}

/** Programs read titles and versions from modules' headers, so a module in TypeScript gets one in the ROM when asked. */
export class RomHeaders {
  private readonly byHelpString = new Map<string, number>();

  constructor(private readonly rom: Kernel["rom"]) {}

  addressOf(module: LoadedModule): number {
    const known = this.byHelpString.get(module.helpString);
    if (known !== undefined) return known;
    const image = imageOf(module);
    const address = this.rom.place(image.length, () => image) + SIZE_WORD;
    this.byHelpString.set(module.helpString, address);
    return address;
  }
}
