import type { Budget } from "./budget.ts";
import { FatalFault, Fault } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import { constant, type Numeric } from "./values.ts";

export interface AreaAttributes {
  code?: boolean;
  readOnly?: boolean;
  /** Holds nothing but zeros. */
  uninitialised?: boolean;
  /** Its labels are offsets from this register. */
  register?: number;
}

/** A stretch of code or data that is placed in memory as a whole. */
export class Area {
  base = 0;
  placed = false;
  size = 0;
  alignment = 4;
  /** May be shorter than `size`: the rest is zeros. */
  private bytes = new Uint8Array(0);

  constructor(
    readonly name: string,
    readonly attributes: AreaAttributes,
    private readonly noteGrowth: (bytes: number) => void,
  ) {}

  here(): Numeric {
    const { register } = this.attributes;
    return register === undefined ? { amount: BigInt(this.size), area: this } : { amount: BigInt(this.size), register };
  }

  /** Adds zeros, and gives their offset. */
  reserve(size: number): number {
    this.noteGrowth(size);
    this.size += size;
    return this.size - size;
  }

  /** How many bytes would bring the size to `offset` past a multiple of `boundary`. */
  paddingTo(boundary: number, offset = 0): number {
    return (((offset - this.size) % boundary) + boundary) % boundary;
  }

  align(boundary: number): void {
    this.reserve(this.paddingTo(boundary));
  }

  private room(offset: number, size: number): Uint8Array {
    if (offset + size > this.bytes.length) {
      const larger = new Uint8Array(2 * (offset + size));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }

  /** Writes a little-endian number into space already reserved. */
  write(offset: number, size: number, value: bigint | number): void {
    if (size > 4) {
      this.write(offset, 4, BigInt(value) & 0xffffffffn);
      this.write(offset + 4, size - 4, BigInt(value) >> 32n);
      return;
    }
    const bytes = this.room(offset, size);
    const word = Number(value);
    for (let index = 0; index < size; index++) bytes[offset + index] = word >>> (8 * index);
  }

  append(content: Uint8Array | string): void {
    const offset = this.reserve(content.length);
    const codes = typeof content === "string" ? Uint8Array.from(content, (each) => each.charCodeAt(0)) : content;
    this.room(offset, content.length).set(codes, offset);
  }

  /** Adds `count` copies of a number of `size` bytes. */
  repeat(count: number, size: number, value: bigint): void {
    const offset = this.reserve(count * size);
    if (count === 0 || value === 0n) return;
    const bytes = this.room(offset, count * size);
    this.write(offset, size, value);
    for (let index = offset + size; index < this.size; index++) bytes[index] = bytes[index - size];
  }

  contents(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }
}

const TOO_LARGE = `The program is larger than ${LIMITS.imageSize >> 20} MB`;
const ADDRESS_SPACE = 2 ** 32;
/** For what comes before any AREA directive, and for GNU's usual section of code. */
const FIRST_AREA = ".text";

type Extent = Readonly<Record<"Base" | "Limit", number>>;

/** Acorn's linker puts read-only before writable, code before based data before other data, and zeros last. */
function rank({ placed, attributes: { code, readOnly, uninitialised, register } }: Area): number {
  if (placed) return -1;
  if (uninitialised) return 6;
  return (readOnly ? 0 : 3) + (code ? 0 : register === undefined ? 2 : 1);
}

export function roundUp(address: number, boundary: number): number {
  return Math.ceil(address / boundary) * boundary;
}

const limitOf = ({ base, size }: Area): number => roundUp(base + size, 4);

/** A program's areas, and the linking of them into one image. */
export class Areas {
  private readonly byName = new Map<string, Area>();
  private selected: Area | undefined;
  private total = 0;
  /** What the linker's Image$$ symbols say, once the areas are placed. */
  private imageExtents: ReadonlyMap<string, Extent> | undefined;
  /** For GNU's `.previous` and `.popsection`. */
  previous: Area | undefined;
  readonly pushed: Area[] = [];
  /** The source has said where it goes. */
  isAbsolute = false;
  /** In the order of the image, once they are placed. */
  readonly all: Area[] = [];

  constructor(
    public origin: number,
    private readonly budget: Budget,
  ) {}

  /** What comes before any AREA directive starts the image, so its addresses are known at once. */
  get current(): Area {
    if (this.selected) return this.selected;
    const area = this.named(FIRST_AREA, { code: true, readOnly: true });
    this.select(area);
    this.fix(area);
    return area;
  }

  get started(): Area | undefined {
    return this.selected;
  }

  /** Made now, with these attributes, if there is none. */
  named(name: string, attributes: AreaAttributes): Area {
    let area = this.byName.get(name);
    if (!area) {
      this.budget.keep();
      area = new Area(name, attributes, (bytes) => this.grow(bytes));
      this.byName.set(name, area);
      this.all.push(area);
    }
    return area;
  }

  select(area: Area): void {
    this.previous = this.selected;
    this.selected = area;
  }

  private grow(bytes: number): void {
    this.total += bytes;
    if (this.total > LIMITS.imageSize) throw new FatalFault(TOO_LARGE);
  }

  private fix(area: Area): void {
    area.base = this.origin;
    area.placed = true;
  }

  /** ORG: before any code it moves the image; after some, it leaves a gap. */
  moveTo(address: number): void {
    const area = this.selected;
    if (this.total === 0 && (!area || area.placed || !this.all.some(({ placed }) => placed))) {
      this.origin = address;
      this.isAbsolute = true;
      if (area) this.fix(area);
    } else if (!area?.placed) {
      throw new Fault("ORG can set the address of the first area only");
    } else if (address < area.base + area.size) {
      throw new Fault("ORG cannot go back to an address that has been passed");
    } else {
      area.reserve(address - area.base - area.size);
    }
  }

  /** Gives every area its address. Areas of one kind go in the order of their names, or else of the source. */
  place(sortByName: boolean): void {
    const nameOrder = (one: Area, other: Area): number => (sortByName ? (one.name < other.name ? -1 : 1) : 0);
    this.all.sort((one, other) => rank(one) - rank(other) || nameOrder(one, other));
    let address = this.origin;
    for (const area of this.all) {
      if (!area.placed) area.base = roundUp(address, area.alignment);
      area.placed = true;
      address = area.base + area.size;
    }
    if (address - this.origin > LIMITS.imageSize) throw new FatalFault(TOO_LARGE);
    if (address > ADDRESS_SPACE) throw new FatalFault("The program runs past the end of the address space");
    this.imageExtents = this.extents();
  }

  /** The addresses that Acorn's linker defines, such as Image$$RO$$Limit, `area$$Base` and `area`. */
  linkerSymbol(name: string): Numeric | undefined {
    if (!this.imageExtents) return undefined;
    const area = this.byName.get(name);
    if (area) return { amount: 0n, area };
    const [, ownerName, edge] = /^(.*)\$\$(Base|Limit)$/s.exec(name) ?? [];
    const owner = this.byName.get(ownerName);
    const extent = owner ? { Base: owner.base, Limit: limitOf(owner) } : this.imageExtents.get(ownerName);
    return extent && constant(edge === "Base" ? extent.Base : extent.Limit);
  }

  private extents(): ReadonlyMap<string, Extent> {
    const endOfLast = (test: (attributes: AreaAttributes) => boolean | undefined): number => {
      const area = this.all.findLast(({ attributes }) => test(attributes));
      return area ? limitOf(area) : this.origin;
    };
    const writable = endOfLast(({ readOnly }) => readOnly);
    const zeros = endOfLast(({ uninitialised }) => !uninitialised);
    const end = endOfLast(() => true);
    return new Map([
      ["Image$$RO", { Base: this.origin, Limit: writable }],
      ["Image$$RW", { Base: writable, Limit: end }],
      ["Image$$ZI", { Base: zeros, Limit: end }],
    ]);
  }

  /** The linker makes every area a whole number of words; a source with no AREA gives just its own bytes. */
  image(wholeWords: boolean): Uint8Array {
    const last = this.all.at(-1);
    const image = new Uint8Array(last ? roundUp(last.base + last.size - this.origin, wholeWords ? 4 : 1) : 0);
    for (const area of this.all) image.set(area.contents(), area.base - this.origin);
    return image;
  }
}
