/** What the interpreter has seen at each instruction. It only guides the compiler, so collisions do no harm. */
import { Page, Section } from "../layout.ts";

const enum Field {
  Word,
  /** The lowest data address that was accessed, or 0. */
  Address,
  Hints,
  /** How often control has arrived here in the interpreter. */
  Heat,
  Count,
}

export const enum Hint {
  /** The low bits of all its data addresses, ORed together. */
  LowBits = 0xf,
  /** Its data is not all in one window. */
  Scattered = 0x10,
  /** The unit of the count of failed window checks. */
  Failure = 0x100,
  FailureMask = 0xf00,
}

/** A record holds its word XORed with this, so that an empty one stands for an unlikely word rather than for zero. */
const UNSEEN = 0xf3c5a96e | 0;
const RECORD_COUNT = 1 << 18;
/** Addresses that differ above this bit are taken to be in different areas of the memory map. */
const AREA_SHIFT = 24;
/** Above its hints, a record holds the order in which it was first run. */
const ORDER_SHIFT = 12;
const FAILURES_ALLOWED = 4;
const MOST_TARGETS = 256;
const MOST_SOURCES = 0x4000;
/** The records cover a megabyte of code. Each two megabytes of the address space start this many further round them. */
const STAGGER = 0x5400;
const STAGGER_SHIFT = 21;

/** The records of a page lie together. Those of applications, modules and the ROM seldom overlap. */
export const recordOf = (address: number): number =>
  (((address >>> 2) + (address >>> STAGGER_SHIFT) * STAGGER) & (RECORD_COUNT - 1)) * Field.Count;
export const RECORD_SIZE = Field.Count;

export class Profile {
  private readonly records = new Int32Array(RECORD_COUNT * Field.Count);
  private readonly executedPages = new Uint8Array(2 ** (32 - Page.Shift));
  private readonly writtenPages = new Uint8Array(2 ** (32 - Page.Shift));
  private readonly executedSections = new Uint8Array(2 ** (32 - Section.Shift));
  private readonly targets = new Map<number, Set<number>>();
  private instructionsMet = 0;

  /** `record` is `recordOf(address)`, which within a page rises by RECORD_SIZE for each instruction. */
  noteInstruction(record: number, address: number, word: number): void {
    if (this.records[record + Field.Word] !== (word ^ UNSEEN)) this.replace(record, address, word);
  }

  noteAccess(record: number, dataAddress: number, write: boolean): void {
    const { records } = this;
    if (write) this.writtenPages[dataAddress >>> Page.Shift] = 1;
    const lowest = records[record + Field.Address];
    const scattered = lowest !== 0 && (lowest ^ dataAddress) >>> AREA_SHIFT !== 0;
    records[record + Field.Hints] |= (dataAddress & Hint.LowBits) | (scattered ? Hint.Scattered : 0);
    if (lowest === 0 || dataAddress < lowest) records[record + Field.Address] = dataAddress;
  }

  /** Notes where a computed jump or call went. Returns need not be noted. */
  noteTarget(address: number, target: number): void {
    let targets = this.targets.get(address);
    if (!targets) {
      if (this.targets.size === MOST_SOURCES) this.targets.clear();
      targets = new Set();
      this.targets.set(address, targets);
    }
    if (targets.size < MOST_TARGETS) targets.add(target);
  }

  /** Notes that data was outside its window. An instruction for which that keeps happening is taken to roam. */
  noteFailure(address: number): void {
    const at = recordOf(address) + Field.Hints;
    if ((this.records[at] & Hint.FailureMask) < FAILURES_ALLOWED * Hint.Failure) this.records[at] += Hint.Failure;
    else this.records[at] |= Hint.Scattered;
  }

  /** Counts an arrival, and returns how many there have been. */
  warm(address: number): number {
    return ++this.records[recordOf(address) + Field.Heat];
  }

  heat(address: number): number {
    return this.records[recordOf(address) + Field.Heat];
  }

  setHeat(address: number, heat: number): void {
    this.records[recordOf(address) + Field.Heat] = heat;
  }

  hasRun(address: number, word: number): boolean {
    return this.records[recordOf(address) + Field.Word] === (word ^ UNSEEN);
  }

  pageHasRun(address: number): boolean {
    return this.executedPages[address >>> Page.Shift] !== 0;
  }

  pageWasWritten(address: number): boolean {
    return this.writtenPages[address >>> Page.Shift] !== 0;
  }

  sectionHasRun(address: number): boolean {
    return this.executedSections[address >>> Section.Shift] !== 0;
  }

  dataAddress(address: number): number {
    return this.records[recordOf(address) + Field.Address];
  }

  hints(address: number): number {
    return this.records[recordOf(address) + Field.Hints];
  }

  /** Lower for an instruction that first ran earlier. */
  order(address: number): number {
    return this.hints(address) >>> ORDER_SHIFT;
  }

  targetsOf(address: number): Iterable<number> {
    return this.targets.get(address) ?? [];
  }

  private replace(record: number, address: number, word: number): void {
    const { records } = this;
    if (records[record + Field.Word] !== 0) this.targets.delete(address);
    records[record + Field.Word] = word ^ UNSEEN;
    records[record + Field.Address] = 0;
    records[record + Field.Hints] = this.instructionsMet++ << ORDER_SHIFT;
    this.executedPages[address >>> Page.Shift] = 1;
    this.executedSections[address >>> Section.Shift] = 1;
  }
}
