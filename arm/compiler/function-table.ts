import { type FunctionBody, instantiate } from "./wasm/module.ts";
import type { ModuleBudget } from "./wasm/module-budget.ts";

/** How many regions a core may have at once. */
export const MOST_REGIONS = 0x800;

/** The code of some regions, by slot. */
type Bodies = Map<number, FunctionBody>;

/**
 * The regions' functions, by slot. Their code is kept, so that those whose modules are evicted need not be translated
 * again: they are loaded with the next to be added, all in one module.
 */
export class FunctionTable {
  readonly table = new WebAssembly.Table({ element: "anyfunc", initial: MOST_REGIONS });
  /** For each slot, the code of its module, or `unloaded`. */
  private readonly homes = new Map<number, Bodies>();
  private unloaded: Bodies = new Map();

  constructor(
    private readonly memory: WebAssembly.Memory,
    private readonly budget: ModuleBudget,
    /** Called when slots have been emptied. None of them may be run before the next `load`. */
    private readonly onEviction: () => void,
  ) {}

  /** The function cannot be run before the next `load`. */
  add(slot: number, body: FunctionBody): void {
    this.unloaded.set(slot, body);
    this.homes.set(slot, this.unloaded);
  }

  remove(slot: number): void {
    this.homes.get(slot)?.delete(slot);
    this.homes.delete(slot);
    this.table.set(slot, null);
  }

  /** Makes every function ready to run. */
  load(): void {
    if (this.unloaded.size === 0) return;
    const bodies = this.unloaded;
    // This may evict other modules, whose code then joins `bodies`.
    this.budget.admit({
      get functionsInUse() {
        return bodies.size;
      },
      evict: () => this.unload(bodies),
    });
    this.unloaded = new Map();
    const functions = instantiate([...bodies.values()], { memory: this.memory });
    for (const [index, slot] of [...bodies.keys()].entries()) this.table.set(slot, functions[index]);
  }

  private unload(bodies: Bodies): void {
    for (const [slot, body] of bodies) {
      this.table.set(slot, null);
      this.add(slot, body);
    }
    if (bodies.size > 0) this.onEviction();
  }
}
