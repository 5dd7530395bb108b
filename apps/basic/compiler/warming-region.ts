import type { ModuleBudget, ModuleHolder } from "../../../arm/compiler/wasm/module-budget.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { translateRegion } from "../wasm/translate.ts";
import { LABEL_BITS, type Region, type RegionFunction } from "./emitter.ts";

/** Enough jumps to repay the translation, but too few for V8 to have begun optimising the JavaScript. */
const HOT = 2500;
/** A larger region would take too long to translate, and might pass V8's limits on one function. */
const MOST_TRANSLATED_LABELS = 1 << LABEL_BITS;

/** A region as WebAssembly. The budget keeps it long after it is finished with, so it must then hold on to nothing. */
class Translation implements ModuleHolder {
  run?: RegionFunction;

  /** It has the addresses of that generation of the variables built in. */
  constructor(readonly generation: number) {}

  get functionsInUse(): number {
    return this.run ? 1 : 0;
  }

  evict(): void {
    this.run = undefined;
  }
}

/** A region that starts as JavaScript, and becomes WebAssembly once it has run enough. */
export class WarmingRegion {
  private translation?: Translation;
  private heat = 0;
  private threshold: number;

  constructor(
    private readonly region: Region,
    private readonly runtime: Runtime,
    private readonly budget?: ModuleBudget,
  ) {
    this.threshold = region.labelCount > MOST_TRANSLATED_LABELS ? Infinity : HOT;
  }

  has(label: number): boolean {
    const { firstLabel, labelCount } = this.region;
    return label >= firstLabel && label < firstLabel + labelCount;
  }

  /** `fuel` is what has been used since any region was last entered. Returns the label to go on from. */
  run(label: number, fuel: number): number {
    const { translation } = this;
    if (translation?.run && translation.generation === this.runtime.variables.generation) return translation.run(label);
    this.cool();
    this.heat += fuel;
    if (this.budget && this.heat >= this.threshold) return this.translate(this.budget)(label);
    return this.region.run(label);
  }

  /** Goes back to JavaScript. */
  cool(): void {
    this.translation?.evict();
    this.translation = undefined;
  }

  private translate(budget: ModuleBudget): RegionFunction {
    const translation = new Translation(this.runtime.variables.generation);
    budget.admit(translation);
    translation.run = translateRegion(this.region.source, this.runtime, () => translation.evict());
    this.translation = translation;
    this.heat = 0;
    // Each translation must earn more than the last, in case they keep being thrown away.
    this.threshold *= 2;
    return translation.run;
  }
}
