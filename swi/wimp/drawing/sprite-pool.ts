import type { Kernel } from "../../../kernel/kernel.ts";
import { MEGABYTE } from "../../../kernel/memory-map.ts";
import { SpriteOp } from "../../../kernel/numbers/sprite-op.ts";
import { Access } from "../../../kernel/page-tables.ts";
import { writeWords } from "../../../kernel/words.ts";
import { Control } from "../../sprites/area.ts";
import { noSuchSprite } from "../../sprites/errors.ts";
import { LONGEST_NAME, textAt } from "../blocks.ts";
import { badOperation } from "../errors.ts";
import { standardSprites } from "./artwork.ts";
import type { Screen } from "./screen.ts";

/** Where a window or an icon says that its sprites are, if not in an area of its own. */
export const enum SpriteSource {
  SystemArea = 0,
  Pool = 1,
}

export interface SpriteAddress {
  readonly area: number;
  readonly address: number;
}

const POOL_SIZE = 2 * MEGABYTE;
const SYSTEM_SPRITE_AREA = 3;
const REASON_MASK = 0xff;
/** The reasons that work on the area of added sprites. */
const RAM_AREA_REASONS = [
  SpriteOp.ReadArea,
  SpriteOp.Merge,
  SpriteOp.Save,
  SpriteOp.ReadName,
  SpriteOp.Delete,
  SpriteOp.Rename,
];
/** The reasons that only select, read or plot a sprite, which may be a standard one. */
const READING_REASONS = [24, 28, 34, 36, 40, 41, 43, 48, 49, 50, 52, 53, 55, 56];
const REGISTERS = 8;

/** The sprites that every task shares: the standard ones, and those that *IconSprites adds, which take precedence. */
export class SpritePool {
  private made?: { readonly rom: number; readonly ram: number };
  private suffixBuffer?: number;

  constructor(private readonly kernel: Pick<Kernel, "os" | "addressSpace" | "workspace">) {}

  get areas(): { readonly rom: number; readonly ram: number } {
    this.made ??= { rom: this.makeArea(standardSprites()), ram: this.makeArea([], POOL_SIZE) };
    return this.made;
  }

  /** Looks in an area, and then in the pool. */
  find(name: string, source: number = SpriteSource.Pool): SpriteAddress | undefined {
    const { os } = this.kernel;
    const own = source === SpriteSource.Pool ? [] : [source || os.swi("OS_ReadDynamicArea", SYSTEM_SPRITE_AREA)[0]];
    for (const area of [...own, this.areas.ram, this.areas.rom]) {
      const found = os.swi("XOS_SpriteOp", SpriteOp.ByName | SpriteOp.Select, area, name);
      if (!found.flags.v) return { area, address: found[2] };
    }
    return undefined;
  }

  /** What is added to the name of a sprite file that was drawn for pixels of this shape. */
  suffix({ dy }: Pick<Screen, "dy">): string {
    return dy <= 2 ? "22" : "24";
  }

  suffixAddress(screen: Pick<Screen, "dy">): number {
    const { workspace, os } = this.kernel;
    this.suffixBuffer ??= workspace.reserve(4);
    os.memory.writeString(this.suffixBuffer, this.suffix(screen));
    return this.suffixBuffer;
  }

  merge(file: string): void {
    this.kernel.os.swi("OS_SpriteOp", SpriteOp.ByName | SpriteOp.Merge, this.areas.ram, file);
  }

  /** Wimp_SpriteOp. */
  operate(r: Uint32Array): void {
    const { os } = this.kernel;
    const reason = r[0] & REASON_MASK;
    let area = this.areas.ram;
    if (READING_REASONS.includes(reason)) {
      const found = this.find(textAt(os.memory, r[2], LONGEST_NAME));
      if (!found) throw noSuchSprite();
      area = found.area;
    } else if (!RAM_AREA_REASONS.includes(reason)) {
      throw badOperation("Wimp_SpriteOp cannot edit the pool's sprites.");
    }
    r.set(os.swi("OS_SpriteOp", SpriteOp.ByName | reason, area, ...r.subarray(2, REGISTERS)).slice(2, REGISTERS), 2);
  }

  private makeArea(sprites: readonly Uint8Array[], room = 0): number {
    const { addressSpace, os } = this.kernel;
    const contents = Buffer.concat(sprites);
    const used = Control.End + contents.length;
    const size = Math.max(used, room);
    const area = addressSpace.createArea({ name: "Wimp sprites", maxSize: size, access: Access.UserWrite });
    addressSpace.resizeArea(area, size);
    writeWords(os.memory, area.base, [size, sprites.length, Control.End, used]);
    os.memory.writeBytes(area.base + Control.End, contents);
    return area.base;
  }
}
