import { type A64Cpu, SP } from "../arm/a64/cpu.ts";
import type { Cpu } from "../arm/cpu.ts";
import { isWide } from "../arm/psr.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { linkValue } from "./modes.ts";
import { writeWords } from "./words.ts";

/** R0-R15, and for a 32-bit mode the CPSR. */
export const REGISTER_DUMP_SIZE = 17 * 4;

/** Writes the processor's state as environment handlers expect it. In a 26-bit mode, R15 holds the PSR. */
export function dumpRegisters(cpu: Cpu, memory: GuestMemory, buffer: number): void {
  const words = [...cpu.r.subarray(0, 15), linkValue(cpu.r[15], cpu.cpsr), ...(isWide(cpu.cpsr) ? [cpu.cpsr] : [])];
  writeWords(memory, buffer, words);
}

/** For a 64-bit handler: X0-X30, SP, the PC and PSTATE, as doublewords. */
export function dumpRegisters64(a64: A64Cpu, pc: number, memory: GuestMemory, buffer: number): void {
  const values = [...Array(31).keys(), SP].map((register) => a64.get(register));
  memory.writeBytes(buffer, new Uint8Array(BigUint64Array.of(...values, BigInt(pc), BigInt(a64.pstate)).buffer));
}
