import type { GuestMemory } from "../../kernel/guest-memory.ts";
import type { Client } from "./client.ts";
import { heapOverwritten } from "./errors.ts";
import { BLOCK_IN_USE, QUICK_LIST_COUNT, State } from "./layout.ts";

/** A free block also ends with its size, so that the block after it can find its start. */
const enum Block {
  /** BLOCK_IN_USE, or the next block in a list. */
  Link = 0,
  Size = 4,
  Data = 8,
  /** In a free block: the address of the word that points to it. */
  Back = Data,
}

/** In the low bits of a block's size. */
const enum Flag {
  Free = 1,
  PreviousFree = 2,
  All = 7,
}

const GRANULE = 8;
const SMALLEST_BLOCK = 16;
/** A quick list is refilled with this many bytes of blocks at a time. */
const BATCH_SIZE = 1024;
/** How many blocks that may be too small are tried, before a larger one is split. */
const NEAR_FITS = 16;
/** More blocks than there is memory for: a list this long is a loop. */
const MOST_BLOCKS = 2 ** 21;

export const QUICK_LIMIT = QUICK_LIST_COUNT * GRANULE;
/** What a stretch of memory needs besides the data: a header, an end marker, and alignment. */
export const HEAP_OVERHEAD = 4 * GRANULE;

const blockSize = (bytes: number): number =>
  Math.max(Math.ceil(bytes / GRANULE) * GRANULE + Block.Data, SMALLEST_BLOCK);
const quickList = (size: number): number => State.QuickLists + (4 * (size - SMALLEST_BLOCK)) / GRANULE;
const binOf = (size: number): number => 31 - Math.clz32(size);

/**
 * An application's heap. Free blocks merge with their neighbours, and wait in a bin for each power of two. Small
 * blocks go instead to a quick list for each size, which the ARM code in heap.s serves; they merge when memory is short.
 */
export class Heap {
  private readonly memory: GuestMemory;

  constructor(private readonly client: Client) {
    this.memory = client.memory;
  }

  /** The part at the heap's end that holds nothing. */
  get unusedEnd(): { start: number; end: number } {
    const marker = this.client.get(State.HeapEnd) - Block.Data;
    const unused = this.header(marker) & Flag.PreviousFree ? this.memory.readWord(marker - 4) - SMALLEST_BLOCK : 0;
    return { start: marker - 4 - Math.max(unused, 0), end: marker - 4 };
  }

  /** Forgets every block, by zeroing the fields of the state from HeapStart to Bins. */
  clear(): void {
    this.memory.fill(this.client.state + State.HeapStart, State.Allocator - State.HeapStart, 0);
  }

  /** Gives the heap more memory. It joins what is there if it follows straight on. */
  add(from: number, to: number): void {
    const { client } = this;
    const joins = from === client.get(State.HeapEnd);
    const start = joins ? from - Block.Data : Math.ceil(from / GRANULE) * GRANULE;
    const marker = to - (to % GRANULE) - Block.Data;
    if (marker - start < SMALLEST_BLOCK) return;
    this.claim(marker, 0);
    this.claim(start, (marker - start) | (joins ? this.header(start) & Flag.PreviousFree : 0));
    this.release(start);
    if (client.get(State.HeapStart) === 0) client.set(State.HeapStart, start);
    client.set(State.HeapEnd, marker + Block.Data);
  }

  /** Zero if there is no room. */
  allocate(bytes: number): number {
    const { client } = this;
    const size = blockSize(bytes);
    const quick = size - Block.Data <= client.get(State.QuickLimit);
    const waiting = quick ? client.get(quickList(size)) : 0;
    if (waiting !== 0) {
      client.set(quickList(size), this.memory.readWord(waiting + Block.Link));
      this.memory.writeWord(waiting + Block.Link, BLOCK_IN_USE);
      return waiting + Block.Data;
    }
    const block = this.find(size, NEAR_FITS) || this.findAfterMerging(size);
    if (block === 0) return 0;
    const room = this.sizeOf(block);
    const count = quick ? Math.max(Math.floor(Math.min(room - SMALLEST_BLOCK, BATCH_SIZE) / size), 1) : 1;
    this.unlink(block);
    this.occupy(block, room, count * size);
    if (count > 1) this.divide(block, size, count);
    return block + Block.Data;
  }

  free(address: number): void {
    this.release(this.blockAt(address));
  }

  capacity(address: number): number {
    return this.sizeOf(this.blockAt(address)) - Block.Data;
  }

  /** Changes a block's size without moving it. Returns whether it could. */
  resize(address: number, bytes: number): boolean {
    const block = this.blockAt(address);
    const size = blockSize(bytes);
    const present = this.sizeOf(block);
    const next = block + present;
    const following = this.header(next) & Flag.Free ? this.sizeOf(next) : 0;
    if (present + following < size) return false;
    if (following > 0) this.unlink(next);
    this.occupy(block, present + following, size);
    return true;
  }

  private header(block: number): number {
    return this.memory.readWord(block + Block.Size);
  }

  private sizeOf(block: number): number {
    const size = this.header(block) & ~Flag.All;
    if (size < SMALLEST_BLOCK) throw heapOverwritten(block + Block.Data);
    return size;
  }

  private blockAt(address: number): number {
    const block = address - Block.Data;
    if (this.memory.readWord(block + Block.Link) !== BLOCK_IN_USE) throw heapOverwritten(address);
    return block;
  }

  private claim(block: number, header: number): void {
    this.memory.writeWord(block + Block.Link, BLOCK_IN_USE);
    this.memory.writeWord(block + Block.Size, header);
  }

  /** Uses `size` bytes of the `room` at a block, and frees the rest. What follows the room is in use. */
  private occupy(block: number, room: number, size: number): void {
    const splits = room - size >= SMALLEST_BLOCK;
    this.claim(block, (splits ? size : room) | (this.header(block) & Flag.PreviousFree));
    if (splits) this.link(block + size, room - size);
    else this.memory.writeWord(block + room + Block.Size, this.header(block + room) & ~Flag.PreviousFree);
  }

  /** Cuts a block into equal ones, and puts all but the first in their quick list, which is empty. */
  private divide(block: number, size: number, count: number): void {
    const { client, memory } = this;
    let next = 0;
    for (let piece = block + (count - 1) * size; piece > block; piece -= size) {
      memory.writeWord(piece + Block.Link, next);
      memory.writeWord(piece + Block.Size, size);
      next = piece;
    }
    client.set(quickList(size), next);
    this.claim(block, size);
  }

  private release(block: number): void {
    let start = block;
    let end = block + this.sizeOf(block);
    this.memory.writeWord(block + Block.Link, 0);
    if (this.header(end) & Flag.Free) {
      this.unlink(end);
      end += this.sizeOf(end);
    }
    if (this.header(block) & Flag.PreviousFree) {
      start -= this.memory.readWord(block - 4);
      this.unlink(start);
    }
    this.link(start, end - start);
  }

  private link(block: number, size: number): void {
    const { client, memory } = this;
    const bin = client.state + State.Bins + 4 * binOf(size);
    const first = memory.readWord(bin);
    memory.writeWord(block + Block.Link, first);
    memory.writeWord(block + Block.Size, size | Flag.Free);
    memory.writeWord(block + Block.Back, bin);
    memory.writeWord(block + size - 4, size);
    memory.writeWord(block + size + Block.Size, this.header(block + size) | Flag.PreviousFree);
    memory.writeWord(bin, block);
    if (first !== 0) memory.writeWord(first + Block.Back, block);
    else client.set(State.FilledBins, client.get(State.FilledBins) | (1 << binOf(size)));
  }

  private unlink(block: number): void {
    const { client, memory } = this;
    const back = memory.readWord(block + Block.Back);
    if (!memory.isAccessible(back, 4) || memory.readWord(back) !== block) throw heapOverwritten(block + Block.Data);
    const next = memory.readWord(block + Block.Link);
    const bin = binOf(this.sizeOf(block));
    memory.writeWord(back, next);
    if (next !== 0) memory.writeWord(next + Block.Back, back);
    else if (client.get(State.Bins + 4 * bin) === 0) {
      client.set(State.FilledBins, client.get(State.FilledBins) & ~(1 << bin));
    }
  }

  private find(size: number, tries: number): number {
    const { client, memory } = this;
    if (size >= 2 ** 30) return 0;
    const bin = binOf(size);
    let block = client.get(State.Bins + 4 * bin);
    for (let tried = 0; block !== 0 && tried < tries; tried++) {
      if (this.sizeOf(block) >= size) return block;
      block = memory.readWord(block + Block.Link);
    }
    // Any block in a higher bin is large enough, and the lowest such bin wastes least.
    const larger = client.get(State.FilledBins) & (-2 << bin);
    return larger === 0 ? 0 : client.get(State.Bins + 4 * binOf(larger & -larger));
  }

  /** Gives the blocks in the quick lists back to the bins, and searches those to the end. */
  private findAfterMerging(size: number): number {
    const { client, memory } = this;
    let merged = 0;
    for (let list = State.QuickLists; list < State.QuickLists + 4 * QUICK_LIST_COUNT; list += 4) {
      for (let block = client.get(list); block !== 0; block = client.get(list)) {
        if (this.header(block) & Flag.Free || ++merged > MOST_BLOCKS) throw heapOverwritten(block + Block.Data);
        client.set(list, memory.readWord(block + Block.Link));
        this.release(block);
      }
    }
    return this.find(size, MOST_BLOCKS);
  }
}
