import type { Area } from "../../kernel/address-space.ts";
import { notEnoughMemory, OsError } from "../../kernel/errors.ts";
import { Handler } from "../../kernel/handlers.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address, MEGABYTE, PAGE_SIZE, RMA_SIZE } from "../../kernel/memory-map.ts";
import { wholePages } from "../../kernel/page-pool.ts";
import { Access } from "../../kernel/page-tables.ts";
import { Frame } from "../../vectors/frame.ts";
import type { GuestRoutine } from "../../vectors/routine.ts";
import { accessAt } from "./protection.ts";

export const enum AreaNumber {
  Application = -1,
  SystemHeap,
  Rma,
  Screen,
  Sprites,
  FontCache,
  RamDisc,
  FreePool,
}

export interface DynamicArea {
  readonly name: string;
  readonly base: number;
  readonly size: number;
  readonly maxSize: number;
  readonly flags?: number;
  readonly handler?: GuestRoutine;
  /** Absent if the size is fixed. It is given a whole number of pages, no more than `maxSize`. */
  resize?(size: number): void;
  /** Absent if the area is the system's. */
  remove?(): void;
}

interface AreaCreation {
  readonly name: string;
  readonly size: number;
  /** Undefined lets the kernel choose. */
  readonly number?: number;
  readonly base?: number;
  readonly maxSize?: number;
  readonly flags: number;
  readonly handler?: GuestRoutine;
}

const enum HandlerReason {
  PreGrow,
  PostGrow,
  PreShrink,
  PostShrink,
}

const FIRST_ALLOCATED_NUMBER = 0x100;
const LARGEST_FONT_CACHE = 2 * MEGABYTE;
const MAX_AREAS = 256;
const LARGEST_AREA = 128 * MEGABYTE;
/** As a handler's workspace, it stands for the area's own base. */
const OWN_BASE = 0xffffffff;

const roundedDown = (size: number): number => size - (size % PAGE_SIZE);

const unknownArea = (): OsError => new OsError(0x105, "Unknown dynamic area");
const areaExists = (): OsError => new OsError(0x1c4, "Dynamic area already exists");

/** All of it is always mapped. Its size is what its blocks need, as on RISC OS, or more if a program has asked. */
function moduleArea({ heap }: Kernel["rma"]): DynamicArea {
  let wanted = 0;
  return {
    name: "Module area",
    base: Address.Rma,
    maxSize: RMA_SIZE,
    get size() {
      return Math.max(wanted, wholePages(heap.highWater));
    },
    resize(size) {
      wanted = size;
    },
  };
}

/** Programs size it before they paint, although fonts are kept on the host. It has no address until it grows. */
function fontCache(addressSpace: Kernel["addressSpace"]): DynamicArea {
  const request = { name: "Font cache", maxSize: LARGEST_FONT_CACHE, access: Access.Privileged };
  let area: Area | undefined;
  return {
    ...request,
    get base() {
      return area?.base ?? 0;
    },
    get size() {
      return area?.size ?? 0;
    },
    resize(size) {
      area ??= addressSpace.createArea(request);
      addressSpace.resizeArea(area, size);
    },
  };
}

/** The numbered areas of memory: the system's, and those that programs create. */
export class DynamicAreas {
  private readonly areas = new Map<number, DynamicArea>();

  constructor(
    private readonly parts: Pick<Kernel, "addressSpace" | "processor" | "workspace" | "environment" | "rma">,
  ) {
    const { addressSpace, environment } = parts;
    const fixed = (name: string, base: number, size: number): DynamicArea => ({ name, base, size, maxSize: size });
    this.add(
      AreaNumber.SystemHeap,
      fixed("System heap", Address.SvcStackBase, Address.ScratchEnd - Address.SvcStackBase),
    );
    this.add(AreaNumber.Rma, moduleArea(parts.rma));
    this.add(AreaNumber.FontCache, fontCache(addressSpace));
    // The RAM disc is kept on the host, and takes none of the guest's memory.
    this.add(AreaNumber.RamDisc, fixed("RAM disc", 0, 0));
    this.add(AreaNumber.FreePool, {
      ...fixed("Free pool", 0, addressSpace.freeBytes),
      get size() {
        return addressSpace.freeBytes;
      },
    });
    this.add(AreaNumber.Application, {
      name: "Application space",
      base: Address.Application,
      get size() {
        return environment.handlers.get(Handler.ApplicationSpace).address - Address.Application;
      },
      get maxSize() {
        return addressSpace.application.capacity;
      },
    });
  }

  add(number: number, area: DynamicArea): void {
    this.areas.set(number, area);
  }

  get(number: number): DynamicArea {
    const area = this.areas.get(number);
    if (!area) throw unknownArea();
    return area;
  }

  /** The lowest number above this one. */
  after(number: number): number | undefined {
    return [...this.areas.keys()].sort((a, b) => a - b).find((other) => other > number);
  }

  create(creation: AreaCreation): number {
    const { addressSpace } = this.parts;
    const { name, flags, handler, base } = creation;
    const number = creation.number ?? this.unusedNumber();
    if (this.areas.has(number)) throw areaExists();
    if (this.areas.size >= MAX_AREAS) throw notEnoughMemory();
    const maxSize = Math.min(Math.max(creation.maxSize ?? LARGEST_AREA, PAGE_SIZE), LARGEST_AREA);
    const area = addressSpace.createArea({ name, base, maxSize, access: accessAt(flags) });
    this.add(number, {
      name,
      flags,
      handler: handler && { ...handler, r12: handler.r12 === OWN_BASE ? area.base : handler.r12 },
      base: area.base,
      maxSize: area.maxSize,
      get size() {
        return area.size;
      },
      resize: (size) => addressSpace.resizeArea(area, size),
      remove: () => addressSpace.removeArea(area),
    });
    try {
      this.changeSize(number, creation.size);
    } catch (error) {
      this.remove(number);
      throw error;
    }
    return number;
  }

  /** `emptied` is called when the area has no memory, but can still be described. */
  remove(number: number, emptied?: () => void): void {
    const area = this.get(number);
    if (!area.remove) throw unknownArea();
    this.changeSize(number, -area.size);
    emptied?.();
    if (this.areas.get(number) !== area) return;
    area.remove();
    this.areas.delete(number);
  }

  renumber(number: number, newNumber: number): void {
    const area = this.get(number);
    if (!area.remove) throw unknownArea();
    if (this.areas.has(newNumber)) throw areaExists();
    this.areas.delete(number);
    this.add(newNumber, area);
  }

  /** Growth is all or nothing. An area shrinks as far as it can, and it is an error if that is not far enough. */
  changeSize(number: number, change: number): void {
    const area = this.get(number);
    if (change > 0) this.grow(area, wholePages(change));
    else this.shrink(area, roundedDown(-change));
  }

  private grow(area: DynamicArea, amount: number): void {
    if (!area.resize || area.size + amount > area.maxSize) throw notEnoughMemory();
    this.tell(area, HandlerReason.PreGrow, amount);
    this.resize(area, area.size + amount);
    this.tell(area, HandlerReason.PostGrow, amount);
  }

  private shrink(area: DynamicArea, amount: number): void {
    if (amount === 0) return;
    if (!area.resize) throw notEnoughMemory();
    const allowed = Math.min(amount, this.tell(area, HandlerReason.PreShrink, Math.min(amount, area.size)));
    const before = area.size;
    this.resize(area, before - roundedDown(Math.min(allowed, before)));
    const removed = before - area.size;
    this.tell(area, HandlerReason.PostShrink, removed);
    if (removed < amount) throw notEnoughMemory();
  }

  /** The handler that has just been called may have removed the area, or grown it. */
  private resize(area: DynamicArea, size: number): void {
    if (![...this.areas.values()].includes(area)) throw unknownArea();
    if (size > area.maxSize) throw notEnoughMemory();
    area.resize?.(size);
  }

  /** Returns the amount, as the handler may have reduced it. */
  private tell({ handler, size }: DynamicArea, reason: HandlerReason, amount: number): number {
    if (!handler) return amount;
    const frame = Frame.of(reason, 0, amount / PAGE_SIZE, amount, size, PAGE_SIZE);
    this.parts.processor.call(handler, frame);
    if (frame.flags.v) throw frame.r[0] === 0 ? notEnoughMemory() : this.parts.workspace.errorAt(frame.r[0]);
    return frame.r[3];
  }

  private unusedNumber(): number {
    let number = FIRST_ALLOCATED_NUMBER;
    while (this.areas.has(number)) number++;
    return number;
  }
}
