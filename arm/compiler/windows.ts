/**
 * A window is a range of virtual addresses that maps straight on to physical ones, with one permission. Compiled code
 * tests that an address is in the window where the profile found it, which is much cheaper than a TLB lookup.
 */
import { codeMapAddress, Page, Section, SubPage } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import { Fault } from "../page-tables.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import type { Profile } from "./profile.ts";

/** Addresses are unsigned, and `end` is exclusive. */
export interface Window {
  readonly start: number;
  readonly end: number;
  /** From a virtual address to a physical one. */
  readonly displacement: number;
}

const ADDRESS_SPACE = 2 ** 32;
/** How much of the space above code a window for stores may give up: in bytes, and as a part of the way to the data. */
const LARGEST_MARGIN = 0x80000;
const MARGIN_FRACTION = 0.9;
const MOST_REMEMBERED = 64;
/** How far a window is followed each way. It is enough for all of RAM, unless the page tables map that in crumbs. */
const MOST_PIECES = 512;

export const contains = (window: Window, start: number, end: number): boolean =>
  start >= window.start && end <= window.end;

/** Whether a level two descriptor's four pairs of AP bits are alike, as they are in the multiples of 0b01010101. */
const hasOnePermission = (levelTwo: number): boolean => ((levelTwo >>> 4) & 0xff) % 0x55 === 0;

/** Finds windows in the page tables, and remembers them until a translation changes. */
export class Windows {
  private generation = -1;
  /** For each kind of access. */
  private known: Window[][] = [];

  constructor(
    private readonly ram: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly profile: Profile,
  ) {}

  /** The largest window around an address, if it can be accessed at all. */
  around(address: number, write: boolean, user: boolean): Window | undefined {
    if (this.generation !== this.mmu.generation) {
      this.generation = this.mmu.generation;
      this.known = [[], [], [], []];
    }
    const known = this.known[(write ? 1 : 0) + (user ? 2 : 0)];
    let window = known.find((candidate) => contains(candidate, address, address + 1));
    if (!window) {
      window = this.search(address, write, user);
      if (window && known.unshift(window) > MOST_REMEMBERED) known.pop();
    }
    return window;
  }

  /** The part of a window around an address that holds no instruction that has run, and so is safe to store to. */
  withoutCode(window: Window, address: number): Window | undefined {
    const { displacement } = window;
    let start = address - (address % 4);
    let end = start;
    if (this.isCode(start, displacement)) return undefined;
    while (start > window.start) {
      const step = this.clearance(start - 4, start, displacement);
      if (step === 0) break;
      start -= step;
    }
    // What lies just above code and has not been written to is likely to be more code, which would end the window's use.
    const margin = Math.min(LARGEST_MARGIN, (address - start) * MARGIN_FRACTION - Page.Size);
    const furthest = start > window.start ? start + margin : start;
    while (start < furthest && !this.profile.pageWasWritten(start)) start += Page.Size - (start % Page.Size);
    while (end < window.end) {
      const step = this.clearance(end, end, displacement);
      if (step === 0) break;
      end += step;
    }
    return { start: Math.max(start, window.start), end: Math.min(end, window.end), displacement };
  }

  /** How far a search that has reached `edge` can go on, through `address`, and meet no code. */
  private clearance(address: number, edge: number, displacement: number): number {
    if ((edge & (Section.Size - 1)) === 0 && !this.profile.sectionHasRun(address)) {
      const first = address - (address % Section.Size) + displacement;
      if (!this.ram.mayHoldCode(first, Section.Size)) return Section.Size;
    }
    if ((edge & (Page.Size - 1)) === 0 && !this.profile.pageHasRun(address)) {
      if (!this.ram.mayHoldCode(address + displacement, 1)) return Page.Size;
    }
    return this.isCode(address, displacement) ? 0 : 4;
  }

  private isCode(address: number, displacement: number): boolean {
    const physical = address + displacement;
    if (this.ram.hostBytes[codeMapAddress(physical)] !== 0) return true;
    return this.profile.hasRun(address, this.ram.words[physical >> 2]);
  }

  private search(address: number, write: boolean, user: boolean): Window | undefined {
    const first = this.piece(address, write, user);
    if (!first) return undefined;
    const { displacement } = first;
    let { start, end } = first;
    for (let count = 0; count < MOST_PIECES && start > 0; count++) {
      const below = this.piece(start - 1, write, user);
      if (below?.displacement !== displacement) break;
      start = below.start;
    }
    for (let count = 0; count < MOST_PIECES && end < ADDRESS_SPACE; count++) {
      const above = this.piece(end, write, user);
      if (above?.displacement !== displacement) break;
      end = above.end;
    }
    return { start, end: Math.min(end, this.ram.size - displacement), displacement };
  }

  /** As much of a window as one walk, and a scan of the level two table that it ends in, can show. */
  private piece(address: number, write: boolean, user: boolean): Window | undefined {
    const { fault, mapping, physical = 0, levelTwo = 0, levelTwoAddress = 0 } = this.mmu.explain(address, write, user);
    if (fault !== Fault.None || this.mmu.isIllegal(address)) return undefined;
    const displacement = physical - address;
    const uniform = hasOnePermission(levelTwo);
    const size = mapping === "section" || mapping === "flat" ? Section.Size : uniform ? Page.Size : SubPage.Size;
    let start = address - (address % size);
    let end = start + size;
    if (mapping === "small page" && uniform) {
      const { words } = this.ram;
      const index = levelTwoAddress >>> 2;
      const continues = (step: number): boolean => words[index + step] === levelTwo + step * Page.Size;
      for (let step = -1; start % Section.Size !== 0 && continues(step); step--) start -= Page.Size;
      for (let step = 1; end % Section.Size !== 0 && continues(step); step++) end += Page.Size;
    }
    return { start, end, displacement };
  }
}
