// Assignments to PAGE, LOMEM, HIMEM and END.

import { Address } from "../../../kernel/memory-map.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import type { Runtime } from "./runtime.ts";
import { Place, STACK_MARGIN } from "./workspace.ts";

const LEAVE_NEXT_SLOT = -1;

function accepts({ printer }: Runtime, name: string, address: number, lowest: number, highest: number): boolean {
  const inRange = address >= lowest && address <= highest;
  if (!inRange) printer.lines(`Out of range value assigned to ${name}`);
  return inRange;
}

export function setPage(runtime: Runtime, address: number): void {
  const { space, program } = runtime;
  const page = wordAligned(address);
  if (address >>> 0 >= Math.max(Address.Rma, space.limit)) program.moveFarTo(page);
  else if (accepts(runtime, "PAGE", address, Place.DefaultPage, space.limit - 4)) program.moveTo(page);
}

export function setLomem(runtime: Runtime, address: number): void {
  const { space } = runtime;
  if (!accepts(runtime, "LOMEM", address, Place.DefaultPage, space.himem - 2 * STACK_MARGIN)) return;
  space.lomem = wordAligned(address);
  runtime.clearVariables();
}

export function setHimem(runtime: Runtime, address: number): void {
  const { space, stack } = runtime;
  if (!accepts(runtime, "HIMEM", address, space.heapTop + STACK_MARGIN, space.mappedEnd)) return;
  space.himem = address & ~3;
  stack.depth = 0;
}

/** END=: asks the Wimp for memory up to this address, and moves the stack to the top of as much as it gets. */
export function setEnd({ space, stack, system, variables }: Runtime, address: number): void {
  const { depth } = stack;
  const oldStart = 4 * space.sp;
  const oldEnd = space.himem;
  if (address >>> 0 < space.heapTop + 2 * STACK_MARGIN + 4 * depth) fail("insufficientMemory");
  const stacked = space.words.slice(space.sp, oldEnd >> 2);
  const size = system.swi(Swi.Wimp_SlotSize, address - Address.Application, LEAVE_NEXT_SLOT)[0];
  space.limit = space.himem = Math.min(Address.Application + size, space.mappedEnd);
  stack.depth = depth;
  space.words.set(stacked, space.sp);
  for (const variable of variables.existing()) {
    const block = space.words[variable.address >> 2];
    const isLocalArray = variable.name.endsWith("(") && block >= oldStart && block < oldEnd;
    if (isLocalArray) space.words[variable.address >> 2] += space.himem - oldEnd;
  }
}
