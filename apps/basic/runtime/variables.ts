import { wordAligned } from "../../../kernel/words.ts";
import { fail } from "../errors.ts";
import { REAL_SIZE } from "../numbers/real.ts";
import { Place, type Workspace } from "./workspace.ts";

/** What can be assigned to. The low nine bits are the type that CALL gives machine code. */
export const enum Kind {
  Byte = 0,
  Integer = 4,
  Real = 5,
  String = 128,
  /** `$address` */
  Text = 129,
  /** Added to Integer, Real or String for a whole array. */
  Array = 256,
  /** `!address` and `|address` */
  Word = 512 + Integer,
  Float = 512 + Real,
}

export type ElementKind = Kind.Integer | Kind.Real | Kind.String;

export const CALL_TYPE_MASK = 511;

/** An array variable that holds less than this has no block. */
export const FIRST_BLOCK_ADDRESS = 16;
/** What LOCAL leaves in an array variable, so that DIM will put its block on the stack. */
export const LOCAL_ARRAY = 1;

const MAX_NAMES = 1 << 19;
/** There is a list for each code from that of @ up. */
const FIRST_LIST = 64;
const LIST_COUNT = 128;

/** A name is written with its `%` or `$`, and an array's ends in `(`. */
export function kindOfName(name: string): ElementKind {
  const suffix = name.at(name.endsWith("(") ? -2 : -1);
  return suffix === "%" ? Kind.Integer : suffix === "$" ? Kind.String : Kind.Real;
}

/** Of a variable's value, or of an array's element. A string's descriptor is as long as a real. */
export function sizeOf(kind: Kind): number {
  return kind === Kind.Integer ? 4 : REAL_SIZE;
}

/** Named variables. They lie on the heap in Acorn's linked lists; compiled code finds them by a slot for each name. */
export class Variables {
  /** For each slot, the address of the variable's value, or 0 while it does not exist. */
  readonly addresses = new Int32Array(MAX_NAMES);
  /** Rises whenever the variables are forgotten. */
  generation = 0;
  private readonly slots = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly listEnds = new Int32Array(LIST_COUNT);

  constructor(private readonly space: Workspace) {}

  slotOf(name: string): number {
    let slot = this.slots.get(name);
    if (slot === undefined) {
      if (this.names.length === MAX_NAMES) fail("noRoom");
      slot = this.names.push(name) - 1;
      this.slots.set(name, slot);
    }
    return slot;
  }

  create(slot: number): number {
    const { space, listEnds } = this;
    const name = this.names[slot];
    // An entry is a link, the name without its first character, a NUL, and the value: aligned if it is a word.
    const valueSize = name.endsWith("(") ? 4 : sizeOf(kindOfName(name));
    const valueOffset = valueSize === 4 ? wordAligned(4 + name.length) : 4 + name.length;
    const size = valueOffset + valueSize;
    const entry = space.allocate(size);
    space.bytes.fill(0, entry, entry + size);
    space.writeText(entry + 4, name.slice(1));
    const initial = name.charCodeAt(0);
    space.words[(listEnds[initial] || Place.VariableLists + 4 * initial) >> 2] = entry;
    listEnds[initial] = entry;
    this.addresses[slot] = entry + valueOffset;
    return entry + valueOffset;
  }

  clear(): void {
    this.generation++;
    this.addresses.fill(0, 0, this.names.length);
    this.listEnds.fill(0);
    this.space.bytes.fill(0, Place.VariableLists + 4 * FIRST_LIST, Place.Count);
  }

  /** In the order of the lists: by first character, then by age. */
  existing(): { name: string; address: number }[] {
    return this.names
      .map((name, slot) => ({ name, address: this.addresses[slot] }))
      .filter(({ address }) => address !== 0)
      .sort((one, other) => one.name.charCodeAt(0) - other.name.charCodeAt(0) || one.address - other.address);
  }
}
