import { codeMapAddress, SubPage } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import type { Dispatcher } from "./dispatcher.ts";
import { VARIANT_COUNT } from "./front-end.ts";
import { MOST_REGIONS } from "./function-table.ts";
import type { Profile } from "./profile.ts";
import type { Region } from "./region.ts";
import { contains, type Window, type Windows } from "./windows.ts";

/** A byte of the code map counts the regions made from its word, and sticks if it reaches this. */
const STUCK = 0xff;
/** An instruction that has been patched this often is no longer compiled. */
const REWRITES_ALLOWED = 2;
const MOST_REWRITTEN = 0x1000;
/** How many regions are kept for one address, when several programs take turns to be mapped there. */
const MOST_RIVALS = 8;

const entryKey = (variant: number, address: number): number => (address >> 2) * VARIANT_COUNT + variant;

/** Holds the compiled regions, and drops or sets aside those whose assumptions no longer hold. */
export class CodeCache {
  /** By slot. */
  private readonly regions: (Region | undefined)[] = [];
  private readonly byAge = new Set<Region>();
  private readonly freeSlots: number[] = [];
  private readonly byEntry = new Map<number, Region[]>();
  /** By physical address. */
  private readonly bySubPage = new Map<number, Set<Region>>();
  /** How often each word has been patched while it was compiled, by physical address. */
  private readonly rewrites = new Map<number, number>();
  /** The regions that store to each physical range, which is keyed by its two ends. */
  private readonly byStoreRange = new Map<string, { start: number; end: number; regions: Set<Region> }>();
  private instructionCount = 0;

  constructor(
    private readonly ram: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly windows: Windows,
    private readonly dispatcher: Dispatcher,
    private readonly profile: Profile,
  ) {
    ram.watchCode({
      written: (physical, length) => this.dropWritten(physical, length),
      compiled: (words) => this.dropStoringTo(words),
    });
  }

  /** The region in a slot that is in use. */
  inSlot(slot: number): Region {
    const region = this.regions[slot];
    if (!region) throw new Error(`Compiled code ran in slot ${slot}, which is empty`);
    return region;
  }

  /** The region that is entered at an address, under the present page tables. */
  find(variant: number, address: number): Region | undefined {
    return this.byEntry.get(entryKey(variant, address))?.find((region) => this.isValid(region));
  }

  /** The regions for an address that have been set aside, if `find` has just found none. */
  setAside(variant: number, address: number): readonly Region[] {
    return this.byEntry.get(entryKey(variant, address)) ?? [];
  }

  isCodeMapped({ subPages, user }: Region): boolean {
    return [...subPages].every(([address, physical]) => this.mmu.translate(address, false, user) === physical);
  }

  isOftenRewritten(physical: number): boolean {
    return (this.rewrites.get(physical) ?? 0) >= REWRITES_ALLOWED;
  }

  /** If the cache is full, drops its older half. What is still hot will be compiled again. */
  makeRoom(mostInstructions: number): void {
    if (this.instructionCount < mostInstructions && this.byAge.size < MOST_REGIONS) return;
    for (const region of this.byAge) {
      if (2 * this.instructionCount < mostInstructions && 2 * this.byAge.size < MOST_REGIONS) break;
      this.drop(region);
    }
  }

  clear(): void {
    for (const region of this.byAge) this.drop(region);
  }

  /** Marks a region's words as code. It comes before translation, so that its own store windows avoid them. */
  claim(region: Region): void {
    this.ram.noteCompiled(region.words);
    region.slot = this.freeSlots.pop() ?? this.regions.length;
    this.regions[region.slot] = region;
    this.byAge.add(region);
    this.instructionCount += region.size;
    this.count(region, 1);
    for (const subPage of region.subPages.values()) {
      this.bySubPage.set(subPage, (this.bySubPage.get(subPage) ?? new Set()).add(region));
    }
  }

  /** Gives a claimed region its entries, taking them over from any other. It still needs its function. */
  install(region: Region): void {
    region.checkedAt = this.mmu.generation;
    for (const window of region.storeWindows) {
      const [start, end] = physicalRange(window);
      const range = this.byStoreRange.get(rangeKey(window)) ?? { start, end, regions: new Set<Region>() };
      range.regions.add(region);
      this.byStoreRange.set(rangeKey(window), range);
    }
    for (const [address, label] of region.entries) {
      const key = entryKey(region.variant, address);
      const displaced = this.find(region.variant, address) ?? this.byEntry.get(key)?.[MOST_RIVALS - 1];
      if (displaced) this.removeEntry(displaced, address);
      if (displaced?.entries.size === 0) this.drop(displaced);
      this.byEntry.set(key, [region, ...(this.byEntry.get(key) ?? [])]);
      this.dispatcher.link(region.variant, address, region.slot, label);
    }
  }

  drop(region: Region): void {
    for (const address of region.entries.keys()) {
      this.removeEntry(region, address);
      this.profile.setHeat(address, 0);
    }
    for (const subPage of region.subPages.values()) {
      const sharers = this.bySubPage.get(subPage);
      if (sharers?.delete(region) && sharers.size === 0) this.bySubPage.delete(subPage);
    }
    for (const window of region.storeWindows) {
      const sharers = this.byStoreRange.get(rangeKey(window))?.regions;
      if (sharers?.delete(region) && sharers.size === 0) this.byStoreRange.delete(rangeKey(window));
    }
    this.count(region, -1);
    this.byAge.delete(region);
    this.instructionCount -= region.size;
    this.regions[region.slot] = undefined;
    this.freeSlots.push(region.slot);
    this.dispatcher.functions.remove(region.slot);
  }

  private removeEntry(region: Region, address: number): void {
    const key = entryKey(region.variant, address);
    const rivals = this.byEntry.get(key)?.filter((rival) => rival !== region) ?? [];
    if (rivals.length > 0) this.byEntry.set(key, rivals);
    else this.byEntry.delete(key);
    region.entries.delete(address);
    this.dispatcher.unlink(region.variant, address);
  }

  private count(region: Region, change: 1 | -1): void {
    const { hostBytes } = this.ram;
    for (const physical of region.words) {
      if (hostBytes[codeMapAddress(physical)] === STUCK) continue;
      hostBytes[codeMapAddress(physical)] += change;
      // A word that has stuck keeps its page counted, so that the page count never says less than the map.
      this.ram.countCode(physical, change);
    }
  }

  private isValid(region: Region): boolean {
    if (region.checkedAt !== this.mmu.generation) {
      region.checkedAt = this.mmu.generation;
      region.valid =
        this.isCodeMapped(region) &&
        region.loadWindows.every((window) => this.stillMaps(window, false, region.user)) &&
        region.storeWindows.every((window) => this.stillMaps(window, true, region.user));
    }
    return region.valid;
  }

  private stillMaps(window: Window, write: boolean, user: boolean): boolean {
    const present = this.windows.around(window.start, write, user);
    return present?.displacement === window.displacement && contains(present, window.start, window.end);
  }

  private dropWritten(physical: number, length: number): void {
    const { hostBytes } = this.ram;
    const end = Math.min(physical + length, this.ram.size);
    for (let word = physical & ~3; word < end; word += 4) {
      if (hostBytes[codeMapAddress(word)] === 0) continue;
      const stale = [...(this.bySubPage.get(word & ~SubPage.Mask) ?? [])].filter((region) => region.words.has(word));
      for (const region of stale) this.drop(region);
      // A longer write is a new program being loaded, rather than a patch.
      if (stale.length === 0 || length > 4) continue;
      if (this.rewrites.size === MOST_REWRITTEN) this.rewrites.clear();
      this.rewrites.set(word, (this.rewrites.get(word) ?? 0) + 1);
    }
  }

  /** Drops the regions that could overwrite these words without looking in the code map. */
  private dropStoringTo(words: ReadonlySet<number>): void {
    const lowest = Math.min(...words);
    const highest = Math.max(...words);
    for (const { start, end, regions } of this.byStoreRange.values()) {
      if (end <= lowest || start > highest || ![...words].some((word) => word >= start && word < end)) continue;
      for (const region of regions) this.drop(region);
    }
  }
}

const physicalRange = ({ start, end, displacement }: Window): number[] => [start + displacement, end + displacement];
const rangeKey = (window: Window): string => physicalRange(window).join();
