// The SWIs with which a program's stubs join it to the library.

import { Address } from "../../kernel/memory-map.ts";
import type { Memory } from "../../kernel/os.ts";
import { readWords, wordAligned, writeWords } from "../../kernel/words.ts";
import { writeDouble } from "./arguments.ts";
import { ChunkId, entriesOf } from "./chunks.ts";
import { Client } from "./client.ts";
import { corruptStub, noMemory, unknownChunk, wrongStaticSize } from "./errors.ts";
import { Ansi, Chunk, STATE_MARK, State, Trait } from "./layout.ts";
import { branch, type Library } from "./library.ts";
import { writeCtypeTable } from "./locale.ts";
import { seedRandom } from "./numbers.ts";
import { resetSignals } from "./signals.ts";
import { layRootChunk } from "./stack.ts";
import { openStandardStreams } from "./streams/opening.ts";

/** What the stubs are told. They refuse a library that is older than they are. */
const LIBRARY_VERSION = 6;
const DESCRIPTOR_WORDS = 5;
const END_OF_LIST = 0xffffffff;
const MOST_CHUNKS = 16;
const MOST_ENTRIES = 1024;
const BRANCH_RANGE = 2 ** 25;
const KILOBYTE = 1024;

interface Stub {
  readonly id: number;
  readonly vector: number;
  readonly vectorEnd: number;
  readonly data: number;
  readonly dataEnd: number;
}

/** R0 is the list of stubs, R1 and R2 the workspace, R3 to R5 the static data, and R6 the size of the stack. */
export function linkProgram(library: Library, r: Uint32Array): void {
  const limit = r[2];
  const { stubs, offset, free } = link(library, r);
  const inStubs = roomForState(stubs, offset);
  const stack = inStubs ? free : free + State.Size;
  if (stack > limit) throw noMemory();
  const client = createState(library, inStubs ?? free, stubs, offset, 0);
  r.set([limit, stack, layRootChunk(client, stack, limit, (r[6] >>> 16) * KILOBYTE, offset)]);
  r[6] = LIBRARY_VERSION;
}

export function linkModule(library: Library, r: Uint32Array): void {
  const { memory, rma } = library.kernel;
  const { stubs, offset, free } = link(library, r);
  const inStubs = roomForState(stubs, offset);
  const traits = Trait.Module | (inStubs ? 0 : Trait.SeparateState);
  const { state } = createState(library, inStubs ?? rma.allocate(State.Size), stubs, offset, traits);
  // A module's veneers keep these two words at the very bottom of the supervisor stack.
  const chunk = Address.SvcStackBase - Chunk.LibraryState;
  memory.writeWord(chunk + Chunk.LibraryState, state);
  memory.writeWord(chunk + Chunk.ClientOffset, offset);
  r.set([r[2], chunk, free]);
  r[6] = LIBRARY_VERSION;
}

/** Fills in the entry vectors, and copies the client's static data to its workspace if it asks. */
function link(library: Library, r: Uint32Array): { stubs: Stub[]; offset: number; free: number } {
  const { memory } = library.kernel;
  const [list, workspace, limit, zeroed, data, dataEnd] = r;
  const stubs = readStubs(memory, list);
  const size = Math.max((dataEnd | 0) - (data | 0), 0);
  if (workspace + size > limit) throw noMemory();
  for (const stub of stubs) fillVector(library, stub);
  const initialised = zeroed >= data ? Math.min(zeroed - data, size) : size;
  memory.writeBytes(workspace, memory.readBytes(data, initialised));
  memory.fill(workspace + initialised, size - initialised, 0);
  return { stubs, offset: size > 0 ? workspace - data : 0, free: wordAligned(workspace + size) };
}

function readStubs(memory: Memory, list: number): Stub[] {
  const stubs: Stub[] = [];
  for (let address = list; memory.readWord(address) !== END_OF_LIST; address += 4 * DESCRIPTOR_WORDS) {
    if (stubs.length === MOST_CHUNKS) throw corruptStub("The list of chunks does not end with -1.");
    const [id, vector, vectorEnd, data, dataEnd] = readWords(memory, address, DESCRIPTOR_WORDS);
    if (id === ChunkId.Ansi && dataEnd - data < Ansi.Size) throw wrongStaticSize();
    stubs.push({ id, vector, vectorEnd, data, dataEnd });
  }
  return stubs;
}

function fillVector(library: Library, { id, vector, vectorEnd }: Stub): void {
  const names = entriesOf(id);
  if (!names) throw unknownChunk(id);
  const count = (vectorEnd - vector) / 4;
  if (!Number.isInteger(count) || count < 0 || count > MOST_ENTRIES) throw corruptStub(`Chunk ${id} has a bad size.`);
  const branches = Uint32Array.from({ length: count }, (_, index) => {
    const address = vector + 4 * index;
    const target = library.entry(names[index] ?? `entry ${index} of chunk ${id}`);
    if (Math.abs(target - address) >= BRANCH_RANGE) throw corruptStub("It is not in application space or the RMA.");
    return branch(address, target);
  });
  writeWords(library.kernel.memory, vector, branches);
}

/** Most of the ANSI chunk's static data is private to the library. */
function roomForState(stubs: readonly Stub[], offset: number): number | undefined {
  const ansi = stubs.find(({ id }) => id === ChunkId.Ansi);
  return ansi && ansi.dataEnd - ansi.data >= Ansi.Size + State.Size ? ansi.data + offset + Ansi.Size : undefined;
}

function createState(library: Library, address: number, stubs: Stub[], offset: number, traits: number): Client {
  const client = new Client(library, address);
  const { memory } = client;
  memory.fill(address, State.Size, 0);
  client.set(State.Mark, STATE_MARK);
  client.set(State.Traits, traits | (stubs.some(({ id }) => id === ChunkId.C99) ? Trait.C99 : 0));
  client.set(State.StartTime, library.kernel.scheduler.time);
  resetSignals(client);
  seedRandom(client, 1);

  const ansiStub = stubs.find(({ id }) => id === ChunkId.Ansi);
  if (!ansiStub) return client;
  const ansi = ansiStub.data + offset;
  memory.fill(ansi, Ansi.Size, 0);
  client.set(State.Ansi, ansi);
  client.set(State.Ctype, ansi + Ansi.Ctype);
  writeDouble(client, ansi + Ansi.HugeVal, Number.MAX_VALUE);
  writeCtypeTable(client);
  openStandardStreams(client);
  return client;
}
