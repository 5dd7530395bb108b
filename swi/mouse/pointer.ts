import { badParameters } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { OsWord } from "../../kernel/numbers/os-byte.ts";
import type { PointerMessage, PointerShape } from "../console/messages.ts";
import type { Point } from "../geometry.ts";
import { entryToRgb, PaletteType } from "../vdu/palette.ts";

/** In pixels, each way. */
export const MAX_POINTER_SIZE = 32;
export const POINTER_PIXELS_PER_BYTE = 4;
/** Colour 0 is transparent. */
export const POINTER_COLOURS = [1, 2, 3];

const SHAPE_COUNT = 4;
const ARROW_SHAPE = 1;
const SHAPE_BITS = 0x7f;
const UNLINKED = 0x80;

const ARROW_HEIGHT = 16;
const ARROW_COLOURS = [
  [0x00, 0xff, 0xff],
  [0x00, 0x00, 0x99],
];

/** A dart with its tip at the top left: colour 1 round the edge, and colour 2 within. */
function arrow(): PointerShape {
  const width = 12;
  const inside = (x: number, y: number): boolean =>
    x >= 0 && x <= y && y < Math.max(ARROW_HEIGHT - x, width) && y < ARROW_HEIGHT;
  const pixels = Array.from({ length: width * ARROW_HEIGHT }, (_, index) => {
    const [x, y] = [index % width, Math.floor(index / width)];
    if (!inside(x, y)) return 0;
    return inside(x - 1, y) && inside(x + 1, y) && inside(x, y + 1) ? 2 : 1;
  });
  return { width, height: ARROW_HEIGHT, activeX: 0, activeY: 0, pixels };
}

/** The pointer's four shapes, and which is shown. The host draws it. */
export class Pointer {
  /** Where a pointer that is not linked to the mouse has been put. */
  unlinkedPosition: Point = { x: 0, y: 0 };
  private readonly shapes: (PointerShape | undefined)[] = [];
  private selection = 0;
  /** What the host was last told, in a form that can be compared; empty for no pointer. */
  private shown = "";

  constructor(private readonly kernel: Pick<Kernel, "link" | "os" | "scheduler">) {}

  get linked(): boolean {
    return (this.selection & UNLINKED) === 0;
  }

  /** As OS_Byte 106: a shape from 1 to 4, or 0 for none, with bit 7 to unlink it. Returns the old selection. */
  select(selection: number): number {
    const old = this.selection;
    if ((selection & SHAPE_BITS) === ARROW_SHAPE && !(ARROW_SHAPE in this.shapes)) this.defineArrow();
    if ((selection & SHAPE_BITS) <= SHAPE_COUNT) this.selection = selection;
    if (this.selection !== old) this.show();
    return old;
  }

  /** From the block of OS_Word 21,0. The data has two bits for each pixel, the leftmost lowest. */
  define(block: number): void {
    const { memory } = this.kernel.os;
    const [number, bytesPerRow, height, activeX, activeY] = memory.readBytes(block + 1, 5);
    const width = bytesPerRow * POINTER_PIXELS_PER_BYTE;
    if (number < 1 || number > SHAPE_COUNT || Math.max(width, height) > MAX_POINTER_SIZE) throw badParameters();
    const data = memory.readBytes(memory.readWord(block + 6), bytesPerRow * height);
    const pixels = [...data].flatMap((byte) => [byte & 3, (byte >> 2) & 3, (byte >> 4) & 3, byte >> 6]);
    const shape = { width, height, activeX, activeY, pixels };
    this.shapes[number] = pixels.length === 0 ? undefined : shape;
    this.show();
  }

  /** Makes shape 1 the standard arrow, in its standard colours. */
  defineArrow(): void {
    this.shapes[ARROW_SHAPE] = arrow();
    for (const [index, rgb] of ARROW_COLOURS.entries()) {
      this.kernel.os.swi("OS_Word", OsWord.WritePalette, Uint8Array.of(index + 1, PaletteType.Pointer, ...rgb));
    }
    this.show();
  }

  /** Tells the host, if the shape or the colours are not what it was last told. */
  show(): void {
    const shape = this.shapes[this.selection & SHAPE_BITS] ?? null;
    if (!shape && this.shown === "") return;
    const message: PointerMessage = {
      type: "pointer",
      shape,
      colours: POINTER_COLOURS.map((colour) => this.rgb(colour)),
    };
    const description = shape ? JSON.stringify(message) : "";
    if (description === this.shown) return;
    this.shown = description;
    const { link, scheduler } = this.kernel;
    if (link.port.congested) scheduler.waitForHost(() => !link.port.congested);
    link.send(message);
  }

  private rgb(colour: number): number {
    return entryToRgb(this.kernel.os.swi("OS_ReadPalette", colour, PaletteType.Pointer)[2]);
  }
}
