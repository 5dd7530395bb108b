import type { Area } from "../../kernel/address-space.ts";
import { notEnoughMemory } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { MEGABYTE } from "../../kernel/memory-map.ts";
import { Access } from "../../kernel/page-tables.ts";
import { writeWords } from "../../kernel/words.ts";
import type { DynamicArea } from "../memory/dynamic-areas.ts";
import { Control } from "./area.ts";

const STARTING_SIZE = MEGABYTE;

/** The dynamic area that holds the system sprites. It is made when it is first wanted. */
export class SystemArea implements DynamicArea {
  readonly name = "System sprites";
  readonly maxSize = 2 * MEGABYTE;
  private made: Area | undefined;

  constructor(private readonly parts: Pick<Kernel, "addressSpace" | "memory">) {}

  get base(): number {
    return this.area.base;
  }

  get size(): number {
    return this.area.size;
  }

  /** It never shrinks below what is in use. */
  resize(size: number): void {
    const inUse = this.parts.memory.readWord(this.base + Control.Free);
    if (size < Math.max(inUse, Control.End)) throw notEnoughMemory();
    this.parts.addressSpace.resizeArea(this.area, size);
    this.parts.memory.writeWord(this.base + Control.Size, this.size);
  }

  private get area(): Area {
    if (this.made) return this.made;
    const { addressSpace, memory } = this.parts;
    this.made = addressSpace.createArea({ name: this.name, maxSize: this.maxSize, access: Access.UserWrite });
    addressSpace.resizeArea(this.made, STARTING_SIZE);
    writeWords(memory, this.made.base, [STARTING_SIZE, 0, Control.End, Control.End]);
    return this.made;
  }
}
