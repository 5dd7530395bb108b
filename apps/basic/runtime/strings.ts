import { fail } from "../errors.ts";
import { copyRange, MAX_STRING_LENGTH } from "./string-functions.ts";
import { Place, type Workspace } from "./workspace.ts";

/** A string variable is the address of its characters, then a byte with their number. */
export const DESCRIPTOR_SIZE = 5;
export const LENGTH_OFFSET = 4;

export function wordsFor(length: number): number {
  return (length + 3) >> 2;
}

function countWithin(wanted: number, available: number): number {
  return wanted >>> 0 < available ? wanted : available;
}

/** String variables. Each has just the words that its length needs; blocks given up are kept in a list for each size. */
export class Strings {
  private readonly freeLists = new Int32Array(wordsFor(MAX_STRING_LENGTH) + 1);

  constructor(private readonly space: Workspace) {}

  clear(): void {
    this.freeLists.fill(0);
  }

  read(descriptor: number): string {
    const { space } = this;
    return space.readText(space.view.getInt32(descriptor, true), space.bytes[descriptor + LENGTH_OFFSET]);
  }

  assign(descriptor: number, text: string): void {
    this.space.writeText(this.resize(descriptor, text.length, 0), text);
  }

  /** Assigns characters that lie in BASIC's own memory, perhaps in this very string. */
  assignRange(descriptor: number, source: number, length: number): void {
    const { bytes } = this.space;
    const safe = this.outside(descriptor, source, length);
    copyRange(bytes, this.resize(descriptor, length, 0), safe, length);
  }

  append(descriptor: number, text: string): void {
    const length = this.space.bytes[descriptor + LENGTH_OFFSET];
    this.space.writeText(this.resize(descriptor, length + text.length, length) + length, text);
  }

  appendRange(descriptor: number, source: number, count: number): void {
    const { bytes } = this.space;
    const length = bytes[descriptor + LENGTH_OFFSET];
    const safe = this.outside(descriptor, source, count);
    copyRange(bytes, this.resize(descriptor, length + count, length) + length, safe, count);
  }

  /** An assignment to LEFT$ or MID$. It changes at least one character, and never the length. */
  overwrite(descriptor: number, start: number, count: number, text: string): void {
    const room = Math.max(this.space.bytes[descriptor + LENGTH_OFFSET] - start, 0);
    this.replace(descriptor, start, text.slice(0, countWithin(count || 1, room)));
  }

  /** An assignment to RIGHT$, which does nothing if the new characters do not fit. */
  overwriteEnd(descriptor: number, count: number, text: string): void {
    const part = text.slice(0, countWithin(count, text.length));
    const start = this.space.bytes[descriptor + LENGTH_OFFSET] - part.length;
    if (start >= 0) this.replace(descriptor, start, part);
  }

  /** Exchanges the characters and not the descriptors, which leaves the heap as Acorn's SWAP does. */
  swap(one: number, other: number): void {
    const { bytes, words, view } = this.space;
    const oneLength = bytes[one + LENGTH_OFFSET];
    const otherLength = bytes[other + LENGTH_OFFSET];
    if (wordsFor(oneLength) !== wordsFor(otherLength)) {
      const [oneText, otherText] = [this.read(one), this.read(other)];
      this.assign(other, oneText);
      this.assign(one, otherText);
      return;
    }
    // Sorting strings of one size is common, and needs no copies.
    const oneStart = view.getInt32(one, true) >> 2;
    const otherStart = view.getInt32(other, true) >> 2;
    for (let index = 0; index < wordsFor(oneLength); index++) {
      const word = words[oneStart + index];
      words[oneStart + index] = words[otherStart + index];
      words[otherStart + index] = word;
    }
    bytes[one + LENGTH_OFFSET] = otherLength;
    bytes[other + LENGTH_OFFSET] = oneLength;
  }

  private replace(descriptor: number, start: number, text: string): void {
    const { space } = this;
    space.writeText(space.view.getInt32(descriptor, true) + start, text);
  }

  /** The address of the characters, or of a copy if they are this string's own, which may be about to move. */
  private outside(descriptor: number, source: number, length: number): number {
    const { bytes, view } = this.space;
    const own = view.getInt32(descriptor, true);
    if (source < own || source >= own + bytes[descriptor + LENGTH_OFFSET]) return source;
    copyRange(bytes, Place.Accumulator, source, length);
    return Place.Accumulator;
  }

  /** Gives the string a new length, keeping so many of its characters. Returns their address. */
  private resize(descriptor: number, length: number, kept: number): number {
    if (length > MAX_STRING_LENGTH) fail("stringTooLong");
    const { bytes, view } = this.space;
    const oldWords = wordsFor(bytes[descriptor + LENGTH_OFFSET]);
    const newWords = wordsFor(length);
    let address = view.getInt32(descriptor, true);
    if (newWords !== oldWords) {
      address = this.move(address, oldWords, newWords, kept);
      view.setInt32(descriptor, address, true);
    }
    bytes[descriptor + LENGTH_OFFSET] = length;
    return address;
  }

  /** Finds a block of another size. The last block on the heap is given back to it, or changes size where it is. */
  private move(old: number, oldWords: number, newWords: number, kept: number): number {
    const { space, freeLists } = this;
    const { words } = space;
    const isLastOnHeap = oldWords > 0 && old + 4 * oldWords === space.heapTop;
    let address = freeLists[newWords];
    if (address !== 0) freeLists[newWords] = words[address >> 2];
    else if (isLastOnHeap) {
      space.allocate(4 * (newWords - oldWords));
      return old;
    } else address = space.allocate(4 * newWords);
    for (let index = 0; 4 * index < kept; index++) words[(address >> 2) + index] = words[(old >> 2) + index];
    if (isLastOnHeap) space.heapTop = old;
    else if (oldWords > 0) {
      words[old >> 2] = freeLists[oldWords];
      freeLists[oldWords] = old;
    }
    return address;
  }
}
