import type { Mmu } from "../arm/mmu.ts";
import type { PhysicalMemory } from "../arm/physical-memory.ts";
import { Address, MEGABYTE, PAGE_SIZE } from "./memory-map.ts";

/** The ARM610's access permissions. */
export const enum Access {
  Privileged = 1,
  UserRead = 2,
  UserWrite = 3,
}

const LEVEL1_SIZE = 0x4000;
const LEVEL2_SIZE = 4 * MEGABYTE;
const LEVEL2_TABLE_SIZE = 0x400;
const COARSE_TABLE = 0x11;
const SMALL_PAGE = 0x2;
const CACHED_AND_BUFFERED = 0xc;
const EVERY_SUBPAGE = 0x550;
const MMU_ON_WITH_32_BIT_DATA = 0x21;
const DOMAIN_0_CLIENT = 1;

export const PAGE_TABLES_SIZE = LEVEL1_SIZE + LEVEL2_SIZE;

/** The ARM610 page tables, in guest RAM. Level 2 is one array for the whole address space, as in RISC OS. */
export class PageTables {
  private readonly level2: number;

  /** `level1` is the physical address of PAGE_TABLES_SIZE bytes, aligned to 16K. */
  constructor(
    private readonly ram: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly level1: number,
  ) {
    this.level2 = level1 + LEVEL1_SIZE;
    this.map(Address.Level1Table, level1, LEVEL1_SIZE, Access.Privileged);
    this.map(Address.Level2Tables, this.level2, LEVEL2_SIZE, Access.Privileged);
    this.activate();
  }

  /** Turns the MMU on, with these tables. */
  activate(): void {
    const { mmu } = this;
    mmu.translationBase = this.level1;
    mmu.domainAccess = DOMAIN_0_CLIENT;
    mmu.control = MMU_ON_WITH_32_BIT_DATA;
  }

  map(address: number, physical: number, size: number, access: Access): void {
    const { words } = this.ram;
    const attributes = (access * EVERY_SUBPAGE) | CACHED_AND_BUFFERED | SMALL_PAGE;
    const first = this.entryIndex(address);
    for (let page = 0; page < size / PAGE_SIZE; page++) {
      words[first + page] = (physical + page * PAGE_SIZE) | attributes;
    }
    for (let megabyte = address >>> 20; megabyte * MEGABYTE < address + size; megabyte++) {
      words[(this.level1 >>> 2) + megabyte] = (this.level2 + megabyte * LEVEL2_TABLE_SIZE) | COARSE_TABLE;
    }
    this.mmu.flush();
  }

  unmap(address: number, size: number): void {
    const first = this.entryIndex(address);
    this.ram.words.fill(0, first, first + size / PAGE_SIZE);
    this.mmu.flush();
  }

  /** The physical page at a logical address, if the kernel's tables map one. */
  pageAt(address: number): { physical: number; access: Access } | undefined {
    const entry = this.ram.words[this.entryIndex(address)];
    if ((entry & 3) !== SMALL_PAGE) return undefined;
    return { physical: (entry & -PAGE_SIZE) >>> 0, access: (entry >>> 4) & 3 };
  }

  /** The lowest logical address of each physical page that is mapped. */
  addressesOfPages(): Map<number, number> {
    const addresses = new Map<number, number>();
    for (let megabyte = LEVEL1_SIZE / 4 - 1; megabyte >= 0; megabyte--) {
      if (this.ram.words[(this.level1 >>> 2) + megabyte] === 0) continue;
      for (let address = (megabyte + 1) * MEGABYTE - PAGE_SIZE; address >= megabyte * MEGABYTE; address -= PAGE_SIZE) {
        const page = this.pageAt(address);
        if (page) addresses.set(page.physical, address);
      }
    }
    return addresses;
  }

  private entryIndex(address: number): number {
    return (this.level2 >>> 2) + (address >>> 12);
  }
}
