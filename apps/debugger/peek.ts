// Looks at the machine that never abort, as a debugger is often pointed at nonsense.
import { PC } from "../../arm/decoder.ts";
import { type GuestMemory, textOf } from "../../kernel/guest-memory.ts";
import { Handler } from "../../kernel/handlers.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address, PAGE_SIZE } from "../../kernel/memory-map.ts";

export function peekWord(memory: GuestMemory, address: number): number | undefined {
  return address >= 0 && memory.isAccessible(address, 4) ? memory.readWord(address) : undefined;
}

/** As many of the bytes as can be read. */
export function peekBytes(memory: GuestMemory, address: number, length: number): Uint8Array {
  let readable = 0;
  while (readable < length && memory.isAccessible(address + readable, 1)) {
    readable += PAGE_SIZE - ((address + readable) % PAGE_SIZE);
  }
  return memory.readBytes(address, Math.min(readable, length));
}

export const peekText = (memory: GuestMemory, address: number, length: number): string =>
  textOf(peekBytes(memory, address, length));

/** The exception vectors and the ROM: code that is the system's, which steps and traces pass over. */
export const isSystemCode = (address: number): boolean =>
  address < Address.SharedWorkspace || (address >= Address.Rom && address < Address.RomEnd);

/** Whether no program is running. The shell runs as the default exit and error handlers. */
export function isInShell({ cpu, environment: { handlers } }: Pick<Kernel, "cpu" | "environment">): boolean {
  const pc = cpu.r[PC];
  return pc === handlers.getDefault(Handler.Exit).address || pc === handlers.getDefault(Handler.Error).address;
}
