import type { Mmu } from "../arm/mmu.ts";
import type { PhysicalMemory } from "../arm/physical-memory.ts";
import { notEnoughMemory, OsError } from "./errors.ts";
import {
  Address,
  DEFAULT_SCREEN_SIZE,
  MAX_APPLICATION_SIZE,
  MAX_SCREEN_SIZE,
  PAGE_SIZE,
  RMA_SIZE,
} from "./memory-map.ts";
import { PagePool, wholePages } from "./page-pool.ts";
import { Access, PAGE_TABLES_SIZE, PageTables } from "./page-tables.ts";

/** One program's memory from &8000. It is contiguous in physical RAM, up to its capacity. */
export interface ApplicationSpace {
  readonly physical: number;
  readonly capacity: number;
  size: number;
}

export interface AreaRequest {
  readonly name: string;
  readonly maxSize: number;
  readonly access: Access;
  /** Where it must lie. By default it goes below 64 MB if it fits, where a 26-bit processor can reach it. */
  readonly base?: number;
}

/** A range of logical addresses that is mapped from its base up to its present size. */
export interface Area extends AreaRequest {
  readonly base: number;
  size: number;
  /** Its physical pages, in order. */
  readonly runs: { readonly physical: number; size: number }[];
}

const HIGH_AREAS_END = 0x80000000;
const LARGEST_LOW_AREA = 0x400000;

/** Who has which pages: the fixed regions, application spaces, the screen and dynamic areas. */
export class AddressSpace {
  readonly tables: PageTables;
  /** Physical addresses of the fixed regions. Page zero is at physical 0. */
  readonly rom: number;
  readonly screen: number;
  private readonly physicalPages: PagePool;
  private readonly lowAddresses = new PagePool(Address.LowAreas, Address.Level2Tables);
  private readonly highAddresses = new PagePool(Address.HighAreas, HIGH_AREAS_END);
  private current: ApplicationSpace;
  private mappedScreen = 0;
  private mappedApplication = 0;

  constructor(
    private readonly ram: PhysicalMemory,
    mmu: Mmu,
    applicationSize: number,
  ) {
    this.physicalPages = new PagePool(Address.Application, ram.size);
    this.tables = new PageTables(ram, mmu, this.physicalPages.take(PAGE_TABLES_SIZE));
    this.tables.map(Address.PageZero, 0, Address.Application, Access.UserWrite);
    this.tables.map(Address.PageZero, 0, Address.SharedWorkspace, Access.UserRead);
    this.mapFresh(Address.Rma, RMA_SIZE, Access.UserWrite);
    this.mapFresh(Address.SvcStackBase, Address.ScratchEnd - Address.SvcStackBase, Access.UserRead);
    this.rom = this.mapFresh(Address.Rom, Address.RomEnd - Address.Rom, Access.UserRead);
    this.screen = this.physicalPages.take(MAX_SCREEN_SIZE);
    this.setScreenSize(DEFAULT_SCREEN_SIZE);
    this.current = this.createApplicationSpace(applicationSize, MAX_APPLICATION_SIZE);
    this.switchTo(this.current);
  }

  get freeBytes(): number {
    return this.physicalPages.freeBytes;
  }

  get application(): ApplicationSpace {
    return this.current;
  }

  get screenSize(): number {
    return this.mappedScreen;
  }

  /** Maps the first `size` bytes of screen memory on both sides of ScreenEnd. */
  setScreenSize(size: number): void {
    const pages = wholePages(size);
    if (pages > MAX_SCREEN_SIZE) throw notEnoughMemory();
    this.tables.unmap(Address.ScreenEnd - this.mappedScreen, 2 * this.mappedScreen);
    this.tables.map(Address.ScreenEnd - pages, this.screen, pages, Access.UserWrite);
    this.tables.map(Address.ScreenEnd, this.screen, pages, Access.UserWrite);
    this.mappedScreen = pages;
  }

  createApplicationSpace(size: number, capacity: number): ApplicationSpace {
    const reserved = wholePages(capacity);
    return {
      physical: this.physicalPages.take(reserved),
      capacity: reserved,
      size: Math.min(wholePages(size), reserved),
    };
  }

  switchTo(space: ApplicationSpace): void {
    this.tables.unmap(Address.Application, this.mappedApplication);
    this.mappedApplication = space.size;
    this.tables.map(Address.Application, space.physical, space.size, Access.UserWrite);
    this.current = space;
  }

  /** Sets the size, as near as the capacity allows. */
  resizeApplicationSpace(space: ApplicationSpace, size: number): void {
    space.size = Math.min(wholePages(size), space.capacity);
    if (space === this.current) this.switchTo(space);
  }

  /** It must not be the current one. */
  releaseApplicationSpace(space: ApplicationSpace): void {
    this.wipe(space.physical, space.size);
    this.physicalPages.give(space.physical, space.capacity);
  }

  createArea(request: AreaRequest): Area {
    const maxSize = wholePages(request.maxSize);
    return { ...request, maxSize, base: this.reserveAddresses(request.base, maxSize), size: 0, runs: [] };
  }

  resizeArea(area: Area, size: number): void {
    const wanted = wholePages(size);
    if (wanted > area.maxSize) throw notEnoughMemory();
    if (wanted > area.size) {
      const added = wanted - area.size;
      area.runs.push({ physical: this.mapFresh(area.base + area.size, added, area.access), size: added });
      area.size = wanted;
    }
    while (area.size > wanted) {
      const run = area.runs[area.runs.length - 1];
      const removed = Math.min(run.size, area.size - wanted);
      run.size -= removed;
      area.size -= removed;
      this.tables.unmap(area.base + area.size, removed);
      this.wipe(run.physical + run.size, removed);
      this.physicalPages.give(run.physical + run.size, removed);
      if (run.size === 0) area.runs.pop();
    }
  }

  removeArea(area: Area): void {
    this.resizeArea(area, 0);
    this.addressesAround(area.base).give(area.base, area.maxSize);
  }

  /** Lends memory that is too large for the scratch space, until `use` returns. */
  withArea<Result>(size: number, use: (address: number) => Result): Result {
    const area = this.createArea({ name: "Buffer", maxSize: size, access: Access.UserRead });
    try {
      this.resizeArea(area, size);
      return use(area.base);
    } finally {
      this.removeArea(area);
    }
  }

  private reserveAddresses(base: number | undefined, size: number): number {
    if (base !== undefined) {
      if (base % PAGE_SIZE !== 0) throw new OsError(0x1c5, "Base address not on page boundary");
      if (this.addressesAround(base).takeAt(base, size)) return base;
      throw new OsError(0x1c6, "Overlapping areas");
    }
    const pools = size <= LARGEST_LOW_AREA ? [this.lowAddresses, this.highAddresses] : [this.highAddresses];
    const pool = pools.find((candidate) => candidate.hasRun(size));
    if (!pool) throw new OsError(0x1c7, "Unable to allocate logical address space");
    return pool.take(size);
  }

  private addressesAround(base: number): PagePool {
    return base < Address.HighAreas ? this.lowAddresses : this.highAddresses;
  }

  private mapFresh(address: number, size: number, access: Access): number {
    const physical = this.physicalPages.take(size);
    this.tables.map(address, physical, size, access);
    return physical;
  }

  private wipe(physical: number, size: number): void {
    this.ram.bytes.fill(0, physical, physical + size);
    this.ram.noteWrite(physical, size);
  }
}
