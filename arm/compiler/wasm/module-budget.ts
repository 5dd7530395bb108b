import { createRequire } from "node:module";

/** Whoever keeps the functions of one WebAssembly module. */
export interface ModuleHolder {
  /** How many of the module's functions are still wanted. */
  readonly functionsInUse: number;
  /** Must let go of every one of them, and find another way to run their code. */
  evict(): void;
}

/** More would only hold dead code. */
const MOST_MODULES = 2048;

/**
 * Bounds the WebAssembly modules of one machine. Each takes a memory mapping or two until V8 collects it, and V8 ends
 * the whole process, with every machine in it, when the host refuses a mapping.
 */
export class ModuleBudget {
  private readonly limit: number;
  /** Oldest first. A module counts until it has been evicted and collected, even if nothing uses it any more. */
  private holders: ModuleHolder[] = [];
  private collectGarbage: (() => void) | undefined = undefined;

  constructor(limit = MOST_MODULES) {
    this.limit = Math.min(limit, MOST_MODULES);
  }

  /** To be called just before a module is made. If the budget is spent, the less useful half of the others go. */
  admit(holder: ModuleHolder): void {
    if (this.holders.length >= this.limit) this.makeRoom();
    this.holders.push(holder);
  }

  private makeRoom(): void {
    const byUse = this.holders.toSorted((first, second) => first.functionsInUse - second.functionsInUse);
    const evicted = new Set(byUse.slice(0, Math.ceil(byUse.length / 2)));
    this.holders = this.holders.filter((holder) => !evicted.has(holder));
    for (const holder of evicted) holder.evict();
    // Left to itself, V8 lets thousands of dead modules pile up, because they take little of its heap.
    this.collectGarbage ??= findCollector();
    this.collectGarbage();
  }
}

/** V8 gives its `gc` function only to a context that is made while a flag is set. */
function findCollector(): () => void {
  const require = createRequire(import.meta.url);
  const { setFlagsFromString }: typeof import("node:v8") = require("node:v8");
  const { runInNewContext }: typeof import("node:vm") = require("node:vm");
  let collector: (() => void) | undefined = globalThis.gc;
  // The flag belongs to the whole process, so another machine may clear it just after this one has set it.
  while (!collector) {
    setFlagsFromString("--expose-gc");
    collector = runInNewContext("globalThis.gc");
    // While a flag differs, V8 refuses the saved bytecode with which machines start.
    setFlagsFromString("--no-expose-gc");
  }
  return collector;
}
