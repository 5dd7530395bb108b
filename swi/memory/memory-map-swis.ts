import { badAddress, badParameters, badReason } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address, PAGE_SIZE } from "../../kernel/memory-map.ts";
import type { ReasonTable, SwiDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { byReason } from "../../kernel/reasons.ts";
import { accessAt, INACCESSIBLE, levelOf } from "./protection.ts";

/** The words of each entry in a list of pages. */
const enum Entry {
  Page = 0,
  Logical = 4,
  /** OS_Memory has the physical address where the older calls have the protection level. */
  Level = 8,
  Physical = Level,
  Size = 12,
}

const NONE = 0xffffffff;

/** The flags of OS_Memory 0. */
const enum Conversion {
  PageGiven = 1 << 8,
  LogicalGiven = 1 << 9,
  PhysicalGiven = 1 << 10,
  PageWanted = 1 << 11,
  LogicalWanted = 1 << 12,
  PhysicalWanted = 1 << 13,
}

const enum MemoryKind {
  Dram = 1,
  Rom = 3,
  Last = 5,
}

/** The SWIs that read and change which page is where. */
export function memoryMapSwis(
  parts: Pick<Kernel, "memory" | "ram" | "mmu" | "addressSpace" | "modules">,
): Record<string, SwiDefinition<undefined>> {
  const { memory, ram, mmu, addressSpace, modules } = parts;
  const { tables } = addressSpace;
  const pageCount = ram.size / PAGE_SIZE;
  let memcControl = 0;

  /** The address of each entry, up to the page number of -1 that ends the list. */
  function entriesAt(list: number): number[] {
    const entries: number[] = [];
    for (let entry = list; memory.readWord(entry + Entry.Page) !== NONE; entry += Entry.Size) {
      if (entries.push(entry) > pageCount) throw badParameters();
    }
    return entries;
  }

  const levelAt = (address: number): number => levelOf(tables.pageAt(address)?.access);

  /** The kernel's own pages cannot be moved or displaced: nothing would work afterwards. */
  function isMovable(address: number | undefined): boolean {
    if (address === undefined || address === NONE || address >= Address.HighAreas) return true;
    const belowKernel = address >= Address.Application && address < Address.SvcStackBase;
    return belowKernel || (address >= Address.ScratchEnd && address < Address.Level2Tables);
  }

  function setEntries(list: number): void {
    const addresses = tables.addressesOfPages();
    const moves = entriesAt(list).map((entry) => ({
      physical: memory.readWord(entry + Entry.Page) * PAGE_SIZE,
      address: memory.readWord(entry + Entry.Logical),
      access: accessAt(memory.readWord(entry + Entry.Level)),
    }));
    for (const { physical, address } of moves) {
      if (physical >= ram.size || !isMovable(address) || !isMovable(addresses.get(physical))) throw badAddress();
    }
    for (const { physical, address, access } of moves) {
      const old = addresses.get(physical);
      if (old !== undefined && tables.pageAt(old)?.physical === physical) tables.unmap(old, PAGE_SIZE);
      if (address === NONE) continue;
      const page = address - (address % PAGE_SIZE);
      tables.map(page, physical, PAGE_SIZE, access);
      addresses.set(physical, page);
    }
  }

  function convert(flags: number, list: number, count: number): void {
    memory.check(list, count * Entry.Size, true);
    const addresses = tables.addressesOfPages();
    for (let entry = list; entry < list + count * Entry.Size; entry += Entry.Size) {
      const physical = physicalAddressIn(entry, flags);
      if (physical === undefined || physical >= ram.size) throw badAddress();
      const offset = physical % PAGE_SIZE;
      const logical = addresses.get(physical - offset);
      if (flags & Conversion.PageWanted) memory.writeWord(entry + Entry.Page, Math.floor(physical / PAGE_SIZE));
      if (flags & Conversion.LogicalWanted)
        memory.writeWord(entry + Entry.Logical, logical === undefined ? NONE : logical + offset);
      if (flags & Conversion.PhysicalWanted) memory.writeWord(entry + Entry.Physical, physical);
    }
  }

  function physicalAddressIn(entry: number, flags: number): number | undefined {
    if (flags & Conversion.PageGiven) return memory.readWord(entry + Entry.Page) * PAGE_SIZE;
    if (flags & Conversion.PhysicalGiven) return memory.readWord(entry + Entry.Physical);
    if (!(flags & Conversion.LogicalGiven)) throw badParameters();
    const physical = mmu.translate(memory.readWord(entry + Entry.Logical), false, false);
    return physical < 0 ? undefined : physical;
  }

  const memoryReasons: ReasonTable = {
    0: { summary: "Convert between page numbers and addresses", run: ({ r }) => convert(r[0], r[1], r[2]) },
    8: {
      summary: "Read the amount of one kind of memory",
      run({ r }) {
        const kind = r[0] >>> 8;
        if (kind < MemoryKind.Dram || kind > MemoryKind.Last) throw badParameters();
        const sizes: Record<number, number> = {
          [MemoryKind.Dram]: ram.size,
          [MemoryKind.Rom]: Address.RomEnd - Address.Rom,
        };
        r.set([(sizes[kind] ?? 0) / PAGE_SIZE, PAGE_SIZE], 1);
      },
    },
  };

  return {
    UpdateMEMC: {
      number: 0x1a,
      summary: "Reads and changes the soft copy of the MEMC's control register",
      in: { bits: "hex", mask: "hex" },
      out: { old: "hex" },
      unsupported: "A MEMC: the bits are kept, but govern nothing",
      run({ r }) {
        const old = memcControl;
        memcControl = (old & ~r[1]) | (r[0] & r[1]);
        r[0] = old;
      },
    },
    ValidateAddress: {
      number: 0x3a,
      summary: "Clears C if every address from R0 to below R1 is in RAM",
      in: { start: "address", end: "address" },
      run({ r, flags }) {
        const [start, end] = r;
        const inRom = start < Address.RomEnd && end > Address.Rom;
        const valid = start <= end && !inRom && memory.isAccessible(start, Math.max(end - start, 1));
        flags.c = !(valid || modules.announce(0, Service.ValidateAddress, start, end));
      },
    },
    ReadMemMapInfo: {
      number: 0x51,
      summary: "Reads the size and number of pages",
      out: { pageSize: "uint", pages: "uint" },
      run: () => ({ pageSize: PAGE_SIZE, pages: pageCount }),
    },
    ReadMemMapEntries: {
      number: 0x52,
      summary: "Fills in the logical address and protection level of each page in a list",
      in: { list: "address" },
      run({ r }) {
        const addresses = tables.addressesOfPages();
        for (const entry of entriesAt(r[0])) {
          const address = addresses.get(memory.readWord(entry + Entry.Page) * PAGE_SIZE);
          memory.writeWord(entry + Entry.Logical, address ?? NONE);
          memory.writeWord(entry + Entry.Level, address === undefined ? INACCESSIBLE : levelAt(address));
        }
      },
    },
    SetMemMapEntries: {
      number: 0x53,
      summary: "Moves each page in a list to a logical address, or with -1 out of the map",
      in: { list: "address" },
      run: ({ r }) => setEntries(r[0]),
    },
    FindMemMapEntries: {
      number: 0x60,
      summary: "Fills in the page number and protection level of each address in a list",
      in: { list: "address" },
      run({ r }) {
        for (const entry of entriesAt(r[0])) {
          const address = memory.readWord(entry + Entry.Logical);
          const page = tables.pageAt(address);
          memory.writeWord(entry + Entry.Page, page ? page.physical / PAGE_SIZE : NONE);
          memory.writeWord(entry + Entry.Level, levelAt(address));
        }
      },
    },
    Memory: {
      number: 0x68,
      summary: "Converts addresses, and reads amounts of memory",
      in: { reasonAndFlags: "hex" },
      unsupported: "The physical memory table (6, 7) and controller addresses (9)",
      ...byReason(memoryReasons, badReason, 0xff),
    },
    MMUControl: {
      number: 0x6b,
      summary: "Changes the MMU's control register (0), or flushes its TLB (1)",
      in: { reason: "hex", toggle: "hex", keep: "hex" },
      out: { old: [1, "hex"], new: "hex" },
      ...byReason(
        {
          0: {
            summary: "Modify the control register",
            run({ r }) {
              const old = mmu.control;
              mmu.control = ((old & r[2]) ^ r[1]) >>> 0;
              r.set([old, mmu.control], 1);
            },
          },
          1: { summary: "Flush the caches and the TLB", run: () => mmu.flush() },
        },
        badParameters,
        0xff,
      ),
    },
    SynchroniseCodeAreas: {
      number: 0x6e,
      summary: "Announces new code. There is nothing to do: code that is written takes effect at once",
      in: { flags: "hex", start: "address", end: "address" },
      run() {},
    },
  };
}
