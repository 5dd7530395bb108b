import type { Mmu } from "../mmu.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import { Stop } from "../stop.ts";
import { CodeCache } from "./code-cache.ts";
import { BAILED, Dispatcher } from "./dispatcher.ts";
import { type Guest, NO_VARIANT } from "./front-end.ts";
import { type Exit, ExitReason } from "./graph.ts";
import type { Profile } from "./profile.ts";
import { Region } from "./region.ts";
import { noteLeak, planRevision } from "./revision.ts";
import { compileRegion } from "./translation.ts";
import { ModuleBudget } from "./wasm/module-budget.ts";
import { Windows } from "./windows.ts";

/** When compiling is thought to pay. Tests lower these, to reach the compiler with short programs. */
interface Thresholds {
  /** Instructions that are interpreted before anything is compiled, so that a short run pays nothing. */
  readonly warmUp: number;
  /** Arrivals at an address before it is compiled. */
  readonly heat: number;
  /** Passes through the dispatcher for each sample of where they come from. A prime, not to fall in step with loops. */
  readonly samplePeriod: number;
  /** Passes through the dispatcher that cost as much as compiling one instruction. */
  readonly passesPerInstruction: number;
  /** How many compiled instructions fill the cache. */
  readonly cachedInstructions: number;
}

export interface CompilerOptions {
  readonly thresholds?: Thresholds;
  /** Shared with whatever else in the machine makes WebAssembly. Without it, the compiler has one of its own. */
  readonly moduleBudget?: ModuleBudget;
}

const THRESHOLDS: Thresholds = {
  warmUp: 200_000,
  heat: 600,
  samplePeriod: 1009,
  passesPerInstruction: 2000,
  cachedInstructions: 200_000,
};

/** Compiled code may overrun its budget by the length of a region, so a very small one is interpreted. */
const SMALLEST_BUDGET = 8;
const LARGEST_BATCH = 64;
/** Code whose data has been remapped under it this often is compiled to use the TLB alone. */
const MOST_LOST_WINDOWS = 2;
/** Leaving for the interpreter costs as much as this many passes through the dispatcher. */
const BAIL_COST = 50;
/** In microseconds: roughly what compiling takes, for a region and for each of its instructions. */
const REGION_TIME = 200;
const INSTRUCTION_TIME = 10;

interface Root {
  readonly variant: number;
  readonly address: number;
}

/** Runs a core: it interprets code until that is hot, then compiles it, and again if its guesses prove wrong. */
export class Compiler {
  /** How many regions have been compiled. */
  compilations = 0;
  private readonly thresholds: Thresholds;
  private readonly dispatcher: Dispatcher;
  private readonly windows: Windows;
  private readonly cache: CodeCache;
  /** The addresses that are half way to being hot. */
  private readonly warm: Root[] = [];
  private generation = -1;
  private warmUp: number;

  constructor(
    private readonly ram: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly guest: Guest,
    private readonly profile: Profile,
    { thresholds = THRESHOLDS, moduleBudget = new ModuleBudget() }: CompilerOptions,
  ) {
    this.thresholds = thresholds;
    this.dispatcher = new Dispatcher(ram, moduleBudget, thresholds.samplePeriod);
    this.windows = new Windows(ram, mmu, profile);
    this.cache = new CodeCache(ram, mmu, this.windows, this.dispatcher, profile);
    this.warmUp = thresholds.warmUp;
  }

  /** Forgets all compiled code, after a change to something that front ends take for granted. */
  clear(): void {
    this.cache.clear();
  }

  /** Runs until the guest's allowance is spent, or something needs the host. */
  run(): Stop {
    const { guest } = this;
    const { allowance } = guest;
    let stop = Stop.Budget;
    while (stop === Stop.Budget && allowance.remaining > 0) {
      guest.takeInterrupt();
      const { remaining } = allowance;
      const { pc } = guest;
      const variant = remaining < SMALLEST_BUDGET ? NO_VARIANT : guest.variant();
      if (variant !== NO_VARIANT && this.isReady(variant, pc)) {
        stop = this.runCompiled(variant, pc);
      } else {
        const { used } = allowance;
        stop = guest.runStretch(remaining);
        if (this.warmUp > 0) this.warmUp -= allowance.used - used;
      }
    }
    return stop;
  }

  /** Whether the dispatcher can run an address, once it has been compiled if it is hot. */
  private isReady(variant: number, address: number): boolean {
    const { profile, dispatcher } = this;
    const { heat } = this.thresholds;
    // Every entry is kept hot, so a cold address need not be looked for.
    const arrivals = profile.warm(address);
    if (arrivals < heat) {
      if (arrivals === heat >> 1 && this.warm.length < LARGEST_BATCH) this.warm.push({ variant, address });
      return false;
    }
    if (this.generation !== this.mmu.generation) {
      this.generation = this.mmu.generation;
      dispatcher.unlinkAll();
    }
    if (!dispatcher.has(variant, address) && !(this.warmUp <= 0 && this.prepare(variant, address))) return false;
    profile.setHeat(address, heat);
    return true;
  }

  /** Links the region that is entered at a hot address, compiling one if need be. Returns whether there now is one. */
  private prepare(variant: number, address: number): boolean {
    const { cache, profile, thresholds } = this;
    const known = cache.find(variant, address);
    if (known) {
      this.dispatcher.functions.load();
      this.dispatcher.link(variant, address, known.slot, known.entries.get(address) ?? 0);
      return true;
    }
    // The heat of an address whose regions are set aside was earned under other page tables.
    if (cache.setAside(variant, address).length > 0 && profile.heat(address) < 2 * thresholds.heat) return false;
    // What will soon be hot is compiled too. A shared module costs less, and keeps the host's caches warmer.
    const warm = this.warm.splice(0).filter((root) => 2 * profile.heat(root.address) >= thresholds.heat);
    this.compile(this.firstRegions([{ variant, address }, ...warm]));
    return this.dispatcher.has(variant, address);
  }

  /** Each is compiled before the next is asked for, so a root that an earlier one has taken in can be passed over. */
  private *firstRegions(roots: readonly Root[]): Iterable<Region> {
    const { cache, mmu } = this;
    const made: Region[] = [];
    for (const { variant, address } of roots) {
      const { user } = this.guest.frontEnd(variant);
      const physical = mmu.translate(address, false, user);
      if (cache.find(variant, address)) continue;
      this.profile.setHeat(address, 0);
      if (made.some(({ words }) => words.has(physical))) continue;
      const region = new Region(address, variant, user, new Set(), 0);
      // A rival whose code is still mapped here was set aside because its data moved.
      const lostWindows = cache.setAside(variant, address).filter((rival) => cache.isCodeMapped(rival));
      region.usesWindows = lostWindows.length < MOST_LOST_WINDOWS;
      made.push(region);
      yield region;
    }
  }

  private compile(regions: Iterable<Region>): void {
    const { ram, mmu, profile, cache, dispatcher } = this;
    for (const region of regions) {
      if (region.root & 3 || mmu.translate(region.root, false, region.user) < 0) continue;
      cache.makeRoom(this.thresholds.cachedInstructions);
      const frontEnd = this.guest.frontEnd(region.variant);
      const body = compileRegion({ ram, mmu, profile, cache }, this.windows, frontEnd, region);
      dispatcher.functions.add(region.slot, body);
      for (const address of region.entries.keys()) profile.setHeat(address, this.thresholds.heat);
      this.compilations++;
      this.guest.allowance.noteSlowWork(REGION_TIME + region.size * INSTRUCTION_TIME);
    }
    dispatcher.functions.load();
  }

  private runCompiled(variant: number, address: number): Stop {
    const { guest, dispatcher } = this;
    const { allowance } = guest;
    const next = dispatcher.run(variant, address, allowance);
    const region = this.cache.inSlot(dispatcher.lastSlot);
    const exit = region.exits[dispatcher.lastExit];
    if (next !== BAILED) {
      guest.pc = next;
      if (dispatcher.sampled) this.sample(region, exit, next);
      return Stop.Budget;
    }
    allowance.remaining -= exit.uncounted;
    guest.pc = exit.address;
    if (exit.word !== undefined) return guest.runWord(exit.word);
    if (exit.reason === ExitReason.Interpreted) return guest.runStretch(1);
    if (exit.reason === ExitReason.OutsideWindow) {
      this.profile.noteFailure(exit.address);
      region.windowWaste += BAIL_COST;
      region.waste += BAIL_COST;
      this.review(region);
    }
    return guest.runStretch(Math.max(allowance.remaining, 1));
  }

  /** Charges a jump out of a region for all the passes through the dispatcher that its sample stands for. */
  private sample(region: Region, exit: Exit, target: number): void {
    if (exit.reason === ExitReason.Final || region.barriers.has(target)) return;
    if (exit.reason === ExitReason.ComputedJump) this.profile.noteTarget(exit.address, target);
    noteLeak(region, exit, target, this.thresholds.samplePeriod);
    this.review(region);
  }

  /** Compiles a region again, if it has lost about as much time as that would take. */
  private review(region: Region): void {
    const links = planRevision(region, this.cache, this.thresholds.passesPerInstruction);
    if (!links) return;
    this.cache.drop(region);
    const successor = new Region(region.root, region.variant, region.user, links, region.revision + 1);
    successor.usesWindows = region.usesWindows;
    this.compile([successor]);
  }
}
