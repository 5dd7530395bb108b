import { Layout, Section, SubPage, tlbTable } from "./layout.ts";
import { Control, Fault, type Walk, walkTables } from "./page-tables.ts";
import type { PhysicalMemory } from "./physical-memory.ts";

/** The TLB is emptied when it has this many entries, which bounds the time that a flush takes. */
const TLB_CAPACITY = 0x40000;
const ADDRESS_26_SHIFT = 26;

/** The ARM610's memory management unit: its registers, and a TLB in front of the page tables. */
export class Mmu {
  faultStatus = 0;
  faultAddress = 0;
  /** Rises whenever a translation may have changed. */
  generation = 0;
  /** Set by a CPU that has only 26 address lines. */
  private narrowBus = false;
  private controlBits: number = Control.Data32;
  private base = 0;
  private domains = 0;
  private readonly tlb: Int32Array;
  /** The word indexes of the TLB entries in use, for each megabyte of the address space. */
  private readonly filled = new Map<number, number[]>();
  private filledCount = 0;

  constructor(private readonly ram: PhysicalMemory) {
    this.tlb = ram.hostWords;
  }

  get control(): number {
    return this.controlBits;
  }

  set control(value: number) {
    this.controlBits = value >>> 0;
    this.flush();
  }

  get translationBase(): number {
    return this.base;
  }

  set translationBase(value: number) {
    this.base = (value & ~0x3fff) >>> 0;
    this.flush();
  }

  get domainAccess(): number {
    return this.domains;
  }

  set domainAccess(value: number) {
    this.domains = value >>> 0;
    this.flush();
  }

  /** The physical address, or the fault status negated. The fault registers are left alone. */
  translate(address: number, write: boolean, user: boolean): number {
    const index = (tlbTable(write, user) >>> 2) + (address >>> SubPage.Shift);
    const entry = this.tlb[index];
    return entry === 0 ? this.fill(index, address, write, user) : ((address + entry) | 0) - Layout.Ram;
  }

  /** Walks the page tables as an access would, and reports each step. It neither reads nor fills the TLB. */
  explain(address: number, write: boolean, user: boolean): Walk {
    return walkTables(this.ram, this, address, write, user);
  }

  flush(): void {
    for (const section of this.filled.keys()) this.dropSection(section);
    this.generation++;
  }

  /** Forgets the megabyte around `address`, which covers whatever kind of descriptor mapped it. */
  purge(address: number): void {
    this.dropSection(address >>> Section.Shift);
    this.generation++;
  }

  useNarrowBus(): void {
    this.narrowBus = true;
    this.flush();
  }

  /** Whether a data access here takes the address exception instead of being translated. */
  isIllegal(address: number): boolean {
    return address >>> ADDRESS_26_SHIFT !== 0 && (this.narrowBus || (this.controlBits & Control.Data32) === 0);
  }

  private fill(index: number, address: number, write: boolean, user: boolean): number {
    const { fault, domain, physical = 0 } = this.explain(address, write, user);
    if (fault !== Fault.None) return -(fault | (domain << 4));
    // A hit skips the test for an address exception, so an illegal address must always miss.
    if (this.isIllegal(address)) return physical;
    if (this.filledCount === TLB_CAPACITY) this.flush();
    const indexes = this.filled.get(address >>> Section.Shift);
    if (indexes) indexes.push(index);
    else this.filled.set(address >>> Section.Shift, [index]);
    this.filledCount++;
    this.tlb[index] = Layout.Ram + physical - address;
    return physical;
  }

  private dropSection(section: number): void {
    const indexes = this.filled.get(section);
    if (!indexes) return;
    for (const index of indexes) this.tlb[index] = 0;
    this.filledCount -= indexes.length;
    this.filled.delete(section);
  }
}
