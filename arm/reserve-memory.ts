import { WASM_PAGE_SIZE } from "./compiler/wasm/module.ts";
import { Layout, MAXIMUM_RAM, Page } from "./layout.ts";

/**
 * The WebAssembly.Memory for a PhysicalMemory with this much RAM. V8 does a full garbage collection for each large
 * memory unless it is `shared`, but copies within a shared one more slowly.
 */
export function reserveMemory(ramSize: number, { shared = false } = {}): WebAssembly.Memory {
  if (!(ramSize > 0 && ramSize <= MAXIMUM_RAM && ramSize % Page.Size === 0)) {
    throw new RangeError(`RAM must be a whole number of 4 KB pages, up to 256 MB, not ${ramSize} bytes`);
  }
  const pages = Math.ceil((Layout.Ram + ramSize) / WASM_PAGE_SIZE);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (cause) {
    // V8 surrounds each memory with guard regions, so that compiled code need not check its addresses.
    const problem = "The host has no room for another machine, which needs about 11 GB of address space";
    throw new RangeError(`${problem}. Stop other machines, or raise the limit that ulimit -v shows.`, { cause });
  }
}
