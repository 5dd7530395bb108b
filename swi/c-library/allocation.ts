// malloc and its kin. An application has a heap; a module, unless it is running as one, uses the RMA.
import { Handler } from "../../kernel/handlers.ts";
import { Address, MAX_APPLICATION_SIZE, RMA_SIZE } from "../../kernel/memory-map.ts";
import { OsModule } from "../../kernel/numbers/os-module.ts";
import { type Client, Register, type Routines } from "./client.ts";
import { HEAP_OVERHEAD, Heap } from "./heap.ts";
import { State } from "./layout.ts";
import { dropIdleChunks } from "./stack.ts";

const SLOT_STEP = 0x8000;
const UNCHANGED = -1;
const SENSIBLE_WORDS = 2048;

const inRma = (address: number): boolean => address >= Address.Rma && address < Address.Rma + RMA_SIZE;

/** The word before a block of the RMA is its size, with that word included. */
const capacityInRma = ({ memory }: Client, address: number): number => memory.readWord(address - 4) - 4;

export function allocateInRma(client: Client, size: number): number {
  return client.attempt("OS_Module", OsModule.Claim, 0, 0, Math.max(size, 1))?.[2] ?? 0;
}

/** Zero if there is no room. */
export function malloc(client: Client, size: number): number {
  if (client.get(State.HeapEnd) === 0 || !client.inUserMode) return allocateInRma(client, size);
  const heap = new Heap(client);
  let address = heap.allocate(size);
  if (address === 0 && dropIdleChunks(client)) address = heap.allocate(size);
  if (address === 0 && grow(client, heap, size + HEAP_OVERHEAD)) address = heap.allocate(size);
  return address;
}

export function free(client: Client, address: number): void {
  if (inRma(address)) client.attempt("OS_Module", OsModule.Free, 0, address);
  else if (address !== 0) new Heap(client).free(address);
}

/** A copy of a string in the heap, or zero. */
export function duplicate(client: Client, text: string): number {
  const address = malloc(client, text.length + 1);
  return address && client.putString(address, text);
}

/** Asks the Wimp for more, or whoever has taken the memory above the heap. */
function grow(client: Client, heap: Heap, needed: number): boolean {
  const { memory, kernel } = client;
  if (needed > MAX_APPLICATION_SIZE) return false;
  const size = Math.ceil(needed / SLOT_STEP) * SLOT_STEP;
  const end = client.get(State.HeapEnd);
  const extender = client.get(State.SlotExtender);
  if (end === kernel.environment.handlers.get(Handler.ApplicationSpace).address) {
    const swi = kernel.modules.swiNumber("Wimp_SlotSize");
    const grown = (swi && client.attempt(swi, end - Address.Application + size, UNCHANGED)?.[0]) ?? 0;
    if (Address.Application + grown > end) heap.add(end, Address.Application + grown);
  } else if (extender !== 0) {
    client.push([0]);
    const given = client.callBriefly(extender, size, client.cpu.r[Register.Sp]);
    const [start] = client.pop(1);
    if (given > 0 && memory.isAccessible(start, given, true)) heap.add(start, start + given);
  }
  return client.get(State.HeapEnd) !== end;
}

function realloc(client: Client, address: number, size: number): number {
  const { memory } = client;
  if (address === 0) return malloc(client, size);
  if (size === 0) {
    free(client, address);
    return 0;
  }
  const heap = inRma(address) ? undefined : new Heap(client);
  if (heap?.resize(address, size)) return address;
  const capacity = heap ? heap.capacity(address) : capacityInRma(client, address);
  if (size <= capacity && size > capacity / 2) return address;
  const moved = malloc(client, size);
  if (moved === 0) return 0;
  memory.writeBytes(moved, memory.readBytes(address, Math.min(capacity, size)));
  free(client, address);
  return moved;
}

export const HEAP_ROUTINES: Routines = {
  malloc,
  free,
  realloc,
  calloc(client, count, size) {
    const address = count * size < 2 ** 31 ? malloc(client, count * size) : 0;
    if (address !== 0) client.memory.fill(address, count * size, 0);
    return address;
  },
  /** Gives at least 2K words if it can, and less than was asked for if it must. */
  _kernel_alloc(client, minimum, result) {
    let words = Math.min(Math.max(minimum, SENSIBLE_WORDS), MAX_APPLICATION_SIZE);
    let address = malloc(client, 4 * words);
    while (address === 0 && words > 0) {
      words = words > minimum ? minimum : words >>> 1;
      address = words && malloc(client, 4 * words);
    }
    client.memory.writeWord(result, address);
    return words;
  },
  _kernel_register_allocs(client, allocator, deallocator) {
    client.set(State.Allocator, allocator);
    client.set(State.Deallocator, deallocator);
  },
  _kernel_register_slotextend(client, extender) {
    const old = client.get(State.SlotExtender);
    client.set(State.SlotExtender, extender);
    return old;
  },
};
