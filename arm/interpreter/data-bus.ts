import { Exception } from "../exceptions.ts";
import { Layout, SubPage, tlbTable } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import { Control, Fault } from "../page-tables.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import { PC_MASK_26 } from "../psr.ts";

/** Told of each data access that the MMU allows, just before it is made. Addresses are aligned to `size`. */
export type AccessObserver = (address: number, size: number, write: boolean, physical: number) => void;

export const ABORTED = -1;

/** The interpreter's path to data: `locate` gives a host address or ABORTED, which the other methods then use. */
export class DataBus {
  /** Why the last access failed. */
  exception: Exception = Exception.DataAbort;
  /** Where the last transfer began, for the compiler's profile. */
  lastAddress = 0;
  observer: AccessObserver | undefined = undefined;
  readonly words: Int32Array;
  readonly bytes: Uint8Array;

  constructor(
    private readonly ram: PhysicalMemory,
    readonly mmu: Mmu,
  ) {
    this.words = ram.hostWords;
    this.bytes = ram.hostBytes;
  }

  /** The low address bits below `size` are ignored, unless they cause an alignment fault. */
  locate(address: number, size: number, write: boolean, user: boolean): number {
    this.lastAddress = address;
    return this.translate(address, size, write, user);
  }

  private translate(address: number, size: number, write: boolean, user: boolean): number {
    const entry = this.words[(tlbTable(write, user) >>> 2) + (address >>> SubPage.Shift)];
    const plain = (this.mmu.control & (Control.BigEndian | Control.AlignmentFaults)) === 0;
    if (entry !== 0 && plain && this.observer === undefined) return (address + entry) & -size;
    return this.locateSlowly(address, size, write, user);
  }

  /** As `locate`, for the later words of a block, which wrap round a 26-bit address space instead of trapping. */
  locateNext(address: number, write: boolean, user: boolean): number {
    return this.translate(this.mmu.isIllegal(address) ? address & PC_MASK_26 : address & ~3, 4, write, user);
  }

  storeWord(host: number, value: number): void {
    // Storing an instruction over itself need not cost its compiled code.
    if (this.words[host >> 2] === value) return;
    this.words[host >> 2] = value;
    this.noteStore(host);
  }

  storeByte(host: number, value: number): void {
    this.bytes[host] = value;
    this.noteStore(host);
  }

  private noteStore(host: number): void {
    if (this.bytes[Layout.CodeMap + (host >> 2)] !== 0) this.ram.noteWrite(host - Layout.Ram, 1);
  }

  private locateSlowly(address: number, size: number, write: boolean, user: boolean): number {
    const { mmu } = this;
    if (mmu.isIllegal(address)) {
      this.exception = Exception.Address;
      return ABORTED;
    }
    if (address & (size - 1) && mmu.control & Control.AlignmentFaults) return this.abort(address, Fault.Alignment);
    const translated = mmu.translate(address, write, user);
    if (translated < 0) return this.abort(address, -translated);
    // Words are the same either way round. A big-endian core numbers the bytes within them from the other end.
    const physical = (translated & -size) ^ (mmu.control & Control.BigEndian ? 4 - size : 0);
    this.observer?.((address & -size) >>> 0, size, write, physical);
    return Layout.Ram + physical;
  }

  private abort(address: number, status: number): number {
    this.mmu.faultStatus = status;
    this.mmu.faultAddress = address >>> 0;
    this.exception = Exception.DataAbort;
    return ABORTED;
  }
}
