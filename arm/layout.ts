/**
 * Where things lie in the one WebAssembly.Memory that the interpreters and compiled code share. An offset into it is
 * called a host address. The big tables are sparse: only the pages that are touched cost anything.
 */
export const enum Layout {
  /** R0-R15 of the current mode, then the words of `StateWord`. */
  Registers = 0,
  /** F0-F7, as doubles. */
  FloatRegisters = 0x80,
  /** What compiled code and its dispatcher tell the host. */
  CompilerState = 0x100,
  /** 2 KB for an AArch64 core. */
  A64State = 0x800,
  /** Four tables, in the order of `tlbTable`, each with a word for every sub-page of the address space. */
  Tlb = 0x100000,
  TlbTableSize = 0x1000000,
  /** From a guest address to the compiled code that starts there: 4 MB, just past the TLB. */
  EntryTable = 0x4100000,
  /** A byte for each word of RAM, which counts the regions made from it. Host address / 4 is added to this. */
  CodeMap = 0x4000000,
  /** Off a sub-page boundary, so that a TLB entry (host address less virtual address) is never zero. */
  Ram = 0xc000200,
}

export const MAXIMUM_RAM = 0x10000000;

/** What a level one descriptor maps. */
export const enum Section {
  Shift = 20,
  Size = 0x100000,
}

/** A small page. */
export const enum Page {
  Shift = 12,
  Size = 0x1000,
}

/** Permissions may differ for each kilobyte, so that is the unit of the TLB. */
export const enum SubPage {
  Shift = 10,
  Size = 0x400,
  Mask = 0x3ff,
}

/** The 32-bit core's state beyond R0-R15, as word indexes. The flags are in the forms that are cheapest to set. */
export const enum StateWord {
  /** N is its sign. */
  Negative = 16,
  /** Z is set if it is zero. */
  NonZero,
  /** 0 or 1. */
  Carry,
  /** V is its sign. */
  Overflow,
  /** I, F and the mode, placed as in a 26-bit R15. */
  Control26,
  FloatStatus,
  Count,
}

/** The host address of the code map's byte for a word of RAM. */
export const codeMapAddress = (physical: number): number => Layout.CodeMap + ((Layout.Ram + physical) >> 2);

/** The host address of the TLB for one kind of access. An entry is added to a virtual address; zero is a miss. */
export const tlbTable = (write: boolean, user: boolean): number =>
  Layout.Tlb + ((write ? 1 : 0) + (user ? 2 : 0)) * Layout.TlbTableSize;
