// Shares out a process's memory mappings. Linux limits their number, and V8 ends the process when it is refused one.
import { readFileSync } from "node:fs";

/** A machine's thread takes about 120, and one more for each 256 KB of its JavaScript heap. */
const LEAST_FOR_A_MACHINE = 400;
/** The part of a machine's share that its compiled code may take. */
const CODE_FRACTION = 1 / 3;
const MAPPINGS_PER_MODULE = 2;

/** How many mappings this process may have. */
export function mappingLimit(): number {
  try {
    return Number(readFileSync("/proc/sys/vm/max_map_count", "latin1"));
  } catch {
    return Number.POSITIVE_INFINITY; // not Linux
  }
}

/** How many machines one process can hold. */
export const mostMachines = (mappings: number): number => Math.floor(mappings / LEAST_FOR_A_MACHINE);

/** How many WebAssembly modules each of so many machines may have. */
export const modulesForEach = (machines: number, mappings: number): number =>
  Math.floor(((mappings / machines) * CODE_FRACTION) / MAPPINGS_PER_MODULE);
