import type { PhysicalMemory } from "../../arm/physical-memory.ts";
import type { GuestMemory } from "../../kernel/guest-memory.ts";
import { PAGE_SIZE } from "../../kernel/memory-map.ts";
import { Bitmap, type BitmapLayout, pagedMemory } from "../vdu/bitmap.ts";
import { badSpriteFile, badSpritePointer } from "./errors.ts";

/** The bytes of one sprite, in the guest's memory or the host's. */
export interface SpriteStore {
  read(offset: number, length: number): Uint8Array;
  bitmap(offset: number, layout: BitmapLayout, write: boolean): Bitmap;
}

export interface SpriteMemory {
  readonly memory: GuestMemory;
  readonly ram: PhysicalMemory;
}

export function guestStore({ memory, ram }: SpriteMemory, address: number): SpriteStore {
  if (address & 3) throw badSpritePointer();
  return {
    read: (offset, length) => memory.readBytes(address + offset, length),
    // Its pages are looked up once, so that drawing need not go through the MMU for each pixel.
    bitmap(offset, layout, write) {
      const start = (address + offset) % PAGE_SIZE;
      const length = layout.lineLength * layout.height;
      memory.check(address + offset, length, write);
      const pages = new Int32Array(Math.ceil((start + length) / PAGE_SIZE));
      for (let page = 0; page < pages.length; page++) {
        const from = Math.max(page * PAGE_SIZE, start);
        const physical = memory.translate(address + offset - start + from, write);
        pages[page] = physical - (from % PAGE_SIZE);
        if (write) ram.noteWrite(physical, Math.min((page + 1) * PAGE_SIZE, start + length) - from);
      }
      return new Bitmap(pagedMemory(ram.bytes, pages), start, layout);
    },
  };
}

export function hostStore(bytes: Uint8Array): SpriteStore {
  const within = (offset: number, length: number): number => {
    if (offset + length > bytes.length) throw badSpriteFile();
    return offset;
  };
  return {
    read: (offset, length) => bytes.slice(within(offset, length), offset + length),
    bitmap: (offset, layout) => Bitmap.within(bytes, within(offset, layout.lineLength * layout.height), layout),
  };
}
