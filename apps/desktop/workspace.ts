import { bytesOf } from "../../kernel/guest-memory.ts";
import { Address, MEGABYTE } from "../../kernel/memory-map.ts";
import type { Os } from "../../kernel/os.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { type Box, edgesOf } from "../../swi/geometry.ts";
import { IconFlag } from "../../swi/wimp/windows/icon.ts";

const enum HeapReason {
  Initialise = 0,
  Claim = 2,
  Release = 3,
}

/** Enough for some fifty viewers of the largest size. */
const HEAP_SIZE = MEGABYTE;
const UNCHANGED = -1;

/** Makes the application space into the heap that workspaces come from. */
export function createHeap(os: Os): void {
  const [size] = os.swi("Wimp_SlotSize", HEAP_SIZE, UNCHANGED);
  os.swi("OS_Heap", HeapReason.Initialise, Address.Application, 0, size);
}

/** The blocks and strings that a window or a menu points at, which are all given back together. */
export class Workspace {
  private readonly blocks: number[] = [];

  constructor(private readonly os: Os) {}

  store(bytes: Uint8Array): number {
    const address = this.os.swi("OS_Heap", HeapReason.Claim, Address.Application, 0, bytes.length)[2];
    this.blocks.push(address);
    this.os.memory.writeBytes(address, bytes);
    return address;
  }

  storeWords(words: ArrayLike<number>): number {
    return this.store(bytesOfWords(words));
  }

  /** The data of an indirected text icon. */
  textData(text: string, validation = ""): number[] {
    const address = this.store(bytesOf(`${text}\0${validation}\0`));
    return [address, address + text.length + 1, text.length + 1];
  }

  icon(area: Box, flags: number, text: string, validation?: string): number[] {
    return [...edgesOf(area), flags | IconFlag.Text | IconFlag.Indirected, ...this.textData(text, validation)];
  }

  release(): void {
    for (const block of this.blocks.splice(0)) this.os.swi("OS_Heap", HeapReason.Release, Address.Application, block);
  }
}
