import type { Kernel } from "../../kernel/kernel.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import { BbcColour, bbcColour, MAX_PALETTE_LENGTH, PaletteType, paletteEntry, SUPREMACY } from "./palette.ts";
import type { Screen } from "./screen.ts";

/** PaletteV's reasons, in R4. Whoever does the work sets R4 to Done. */
const enum Reason {
  Done = 0,
  Read = 1,
  Set = 2,
  SetDefault = 5,
  Blank = 6,
  BulkRead = 7,
  BulkWrite = 8,
}

/** Every change to the palette, and every look at it, goes through PaletteV. */
export class PaletteVector {
  private readonly reasons: Readonly<Partial<Record<number, (r: Uint32Array) => void>>> = {
    [Reason.Read]: (r) => r.set(this.screen.palette.read(r[0], r[1]), 2),
    [Reason.Set]: (r) => this.screen.palette.write(r[0], r[1], r[2]),
    [Reason.SetDefault]: () => this.screen.palette.reset(this.screen.mode),
    [Reason.Blank]: (r) => this.blank(r),
    [Reason.BulkRead]: (r) => this.bulkRead(r),
    [Reason.BulkWrite]: (r) => this.bulkWrite(r),
  };

  constructor(
    private readonly parts: Pick<Kernel, "vectors" | "memory">,
    private readonly screen: Screen,
  ) {
    parts.vectors.setDefault(Vector.PaletteV, ({ r }) => {
      const reason = this.reasons[r[4]];
      reason?.(r);
      if (reason) r[4] = Reason.Done;
    });
  }

  /** Both flash states, as OS_ReadPalette gives them: the lowest byte tells how each could be set again. */
  read(colour: number, type: number): [first: number, second: number] {
    const [, , first, second] = this.call(colour, type, 0, Reason.Read);
    if (type === PaletteType.Border || type === PaletteType.Pointer) return [first | type, second | type];
    if (first === second) return [first | PaletteType.Both, second | PaletteType.Both];
    return [first | PaletteType.First, second | PaletteType.Second];
  }

  write(colour: number, type: number, entry: number): void {
    this.call(colour, type, entry, Reason.Set);
  }

  /** VDU 19 and OS_Word 12. */
  define([colour, setting, red, green, blue]: Uint8Array): void {
    const type = setting & ~SUPREMACY;
    const supremacy = setting & SUPREMACY;
    const write = (states: number, entry: number): void => this.write(colour, states, entry | supremacy);
    if (type >= PaletteType.Both) write(type, paletteEntry(red, green, blue));
    else if (!(type & BbcColour.Flashing)) write(PaletteType.Both, bbcColour(type));
    else {
      write(PaletteType.First, bbcColour(type));
      write(PaletteType.Second, bbcColour(type, true));
    }
  }

  reset(): void {
    this.call(0, 0, 0, Reason.SetDefault);
  }

  private call(colour: number, type: number, entry: number, reason: Reason): Uint32Array {
    const frame = Frame.of(colour, type, entry, 0, reason);
    this.parts.vectors.call(Vector.PaletteV, frame);
    return frame.r;
  }

  /** R0 is 0 to show the screen, 1 to blank it, or anything else only to read which it is. */
  private blank(r: Uint32Array): void {
    const { palette } = this.screen;
    const was = palette.blanked;
    if (r[0] <= 1) palette.blanked = r[0] === 1;
    palette.version++;
    r[0] = Number(was);
  }

  /** R0 points at a list of colours, or is 0 for those from 0 up. R1 has the type above a 24-bit count. */
  private eachInBulk(r: Uint32Array, visit: (colour: number, type: number, index: number) => void): void {
    const count = Math.min(r[1] & 0xffffff, MAX_PALETTE_LENGTH);
    for (let index = 0; index < count; index++) {
      visit(r[0] === 0 ? index : this.parts.memory.readWord(r[0] + 4 * index), r[1] >>> 24, index);
    }
  }

  /** Into the words at R2. Second flash states go to R3, or if that is 0 after each first. */
  private bulkRead(r: Uint32Array): void {
    const { memory } = this.parts;
    this.eachInBulk(r, (colour, type, index) => {
      const [first, second] = this.screen.palette.read(colour, type);
      const paired = type === PaletteType.Both && r[3] === 0;
      const address = r[2] + (paired ? 8 : 4) * index;
      memory.writeWord(address, type === PaletteType.Second ? second : first);
      if (type === PaletteType.Both) memory.writeWord(paired ? address + 4 : r[3] + 4 * index, second);
    });
  }

  private bulkWrite(r: Uint32Array): void {
    this.eachInBulk(r, (colour, type, index) =>
      this.screen.palette.write(colour, type, this.parts.memory.readWord(r[2] + 4 * index)),
    );
  }
}
