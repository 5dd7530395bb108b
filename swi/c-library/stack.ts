// The stack: a chain of chunks, which grows when a function finds that SP has passed SL.

import { linkValue } from "../../kernel/modes.ts";
import { writeWords } from "../../kernel/words.ts";
import { free, malloc } from "./allocation.ts";
import { type Client, Register, type Routines } from "./client.ts";
import { noMemory, stackOverflow } from "./errors.ts";
import { Chunk, STACK_LIMIT_OFFSET, State } from "./layout.ts";

/** Offsets from FP in a function's frame. */
export const enum FrameField {
  SavedPc = 0,
  Link = -4,
  Stack = -8,
  CallerFrame = -12,
}

const CHUNK_MARK = 0xf60690ff;
const SMALLEST_CHUNK = 0x1000;
/** Crossing between chunks is slow, so a program with memory to spare gets more stack than it asks for. */
const GENEROUS_CHUNK = 0x10000;
const GENEROUS_SHARE = 32;
/** What a function may use without saying so. */
const SMALL_FRAME = 256;
const HANDLER_ROOM = 1024;
const MOST_CHUNKS = 0x2000;

const generous = (memorySize: number): number =>
  Math.max(Math.min(memorySize / GENEROUS_SHARE, GENEROUS_CHUNK), SMALLEST_CHUNK) & ~7;

function layChunk(client: Client, chunk: number, length: number, previous: number, clientOffset: number): void {
  writeWords(client.memory, chunk, [CHUNK_MARK, 0, previous, length, 0, client.state, clientOffset]);
}

/** Makes the first chunk, at the start of a program's workspace. Returns its top. */
export function layRootChunk(client: Client, start: number, limit: number, wanted: number, offset: number): number {
  const top = (start + Math.max(wanted, generous(limit - start)) + 7) & ~7;
  if (top <= start || top + SMALLEST_CHUNK > limit) throw noMemory();
  layChunk(client, start, top - start, 0, offset);
  return top;
}

/** Moves to the root chunk, and lays the reserve chunk above it. Returns the first address that is left. */
export function startStack(client: Client, root: number, top: number): number {
  const { r } = client.cpu;
  layChunk(client, top, SMALLEST_CHUNK, 0, client.memory.readWord(root + Chunk.ClientOffset));
  client.set(State.RootChunk, root);
  client.set(State.ReserveChunk, top);
  r.set([root + STACK_LIMIT_OFFSET, 0, 0, top], Register.Sl);
  return top + SMALLEST_CHUNK;
}

/** Sets SL and SP for calling a handler, whatever the program had done with them. */
export function findStack(client: Client): void {
  const { memory } = client;
  const { r } = client.cpu;
  const reserve = client.get(State.ReserveChunk);
  const chunk = [...chunksFrom(client, client.get(State.RootChunk)), ...chunksFrom(client, reserve)].find(
    (start) =>
      r[Register.Sp] >= start + STACK_LIMIT_OFFSET + HANDLER_ROOM &&
      r[Register.Sp] <= start + memory.readWord(start + Chunk.Length),
  );
  r[Register.Sl] = (chunk ?? reserve) + STACK_LIMIT_OFFSET;
  if (chunk === undefined) r[Register.Sp] = reserve + SMALLEST_CHUNK;
}

function chunksFrom({ memory }: Client, first: number): number[] {
  const chunks: number[] = [];
  for (let chunk = first; chunks.length < MOST_CHUNKS; chunk = memory.readWord(chunk + Chunk.Next)) {
    if (!memory.isAccessible(chunk, Chunk.Size) || memory.readWord(chunk + Chunk.Mark) !== CHUNK_MARK) break;
    chunks.push(chunk);
  }
  return chunks;
}

/** Frees the chunks beyond the present one, such as those that longjmp left. Returns whether there were any. */
export function dropIdleChunks(client: Client): boolean {
  const { memory, chunk } = client;
  const idle = chunksFrom(client, chunk).slice(1);
  if (idle.length > 0) memory.writeWord(chunk + Chunk.Next, 0);
  for (const spare of idle) {
    const deallocator = memory.readWord(spare + Chunk.Deallocate);
    memory.writeWord(spare + Chunk.Mark, 0);
    if (deallocator === 0) free(client, spare);
    else client.callBriefly(deallocator, spare);
  }
  return idle.length > 0;
}

function nextChunk(client: Client, needed: number): number {
  const { memory, chunk } = client;
  const kept = memory.readWord(chunk + Chunk.Next);
  if (kept !== 0 && memory.readWord(kept + Chunk.Length) >= needed) return kept;
  dropIdleChunks(client);
  const allocator = client.get(State.Allocator);
  for (const usual of [generous(client.get(State.HeapEnd) - client.get(State.HeapStart)), SMALLEST_CHUNK]) {
    const length = Math.max(Math.ceil(needed / 8) * 8, usual);
    const next = allocator === 0 ? malloc(client, length) : client.callBriefly(allocator, length);
    if (next === 0) continue;
    layChunk(client, next, length, chunk, memory.readWord(chunk + Chunk.ClientOffset));
    memory.writeWord(next + Chunk.Deallocate, client.get(State.Deallocator));
    memory.writeWord(chunk + Chunk.Next, next);
    return next;
  }
  throw stackOverflow();
}

/** Moves the calling function to another chunk. Its frame stays behind, changed so that it returns to `leaveChunk`. */
function extend(client: Client, frameSize: number): void {
  const { memory, cpu } = client;
  const { r } = cpu;
  if (!client.inUserMode || memory.readWord(client.chunk + Chunk.Mark) !== CHUNK_MARK) throw stackOverflow();
  const chunk = nextChunk(client, STACK_LIMIT_OFFSET + frameSize + HANDLER_ROOM);
  const top = chunk + memory.readWord(chunk + Chunk.Length);
  const frame = r[Register.Fp];
  memory.writeWord(chunk + Chunk.CallerStack, memory.readWord(frame + FrameField.Stack));
  memory.writeWord(chunk + Chunk.CallerLink, memory.readWord(frame + FrameField.Link));
  // A function that ends by jumping to another must leave it a stack in the chunk that SL points to.
  memory.writeWord(frame + FrameField.Stack, top);
  memory.writeWord(frame + FrameField.Link, linkValue(client.library.addressOf(leaveChunk), cpu.cpsr));
  r[Register.Sl] = chunk + STACK_LIMIT_OFFSET;
  r[Register.Sp] = top;
}

/** The chunk that is left is kept for next time, and any beyond it are freed. */
export function leaveChunk(client: Client): void {
  const { memory, chunk } = client;
  const { r } = client.cpu;
  if (memory.readWord(chunk + Chunk.Next) !== 0) dropIdleChunks(client);
  r[Register.Sl] = memory.readWord(chunk + Chunk.Previous) + STACK_LIMIT_OFFSET;
  r[Register.Sp] = memory.readWord(chunk + Chunk.CallerStack);
  r[Register.Lr] = memory.readWord(chunk + Chunk.CallerLink);
}

const extendForSmallFrame = (client: Client): void => extend(client, SMALL_FRAME);

/** IP holds what SP is about to become. */
function extendForLargeFrame(client: Client): void {
  const { r } = client.cpu;
  extend(client, Math.max(r[Register.Sp] - r[Register.Ip], 0) + SMALL_FRAME);
}

export const STACK_ROUTINES: Routines = {
  x$stack_overflow: extendForSmallFrame,
  x$stack_overflow_1: extendForLargeFrame,
  _kernel_stkovf_split_0frame: extendForSmallFrame,
  _kernel_stkovf_split: extendForLargeFrame,
  extendStack: extendForSmallFrame,
  _kernel_current_stack_chunk: (client) => client.chunk,
};
