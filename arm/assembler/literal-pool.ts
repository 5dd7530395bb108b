import type { Area } from "./areas.ts";
import type { Reach } from "./instruction-set.ts";
import type { Quantity } from "./quantity.ts";
import type { Dialect } from "./scanner.ts";
import type { Numeric, Placement } from "./values.ts";

interface Slot {
  readonly size: number;
  /** In the area. Set when the pool is placed. */
  offset?: number;
}

/** An instruction that wants a slot. `from` is its offset in the area. */
interface Load {
  readonly size: number;
  readonly from: number;
  readonly reach: Reach;
}

/** Slots made for values that were not known yet, and how many have since been given out. */
interface Spares {
  readonly slots: Slot[];
  used: number;
}

/** The slots between one LTORG and the next. */
interface Pool {
  readonly slots: Slot[];
  /** By size. */
  readonly spares: Map<number, Spares>;
}

/** For a value that was not known when its line was read: a slot that has it already, or else the next spare. */
function slotForLate(equals: Slot[], { from, reach }: Load, spares: Spares): Slot {
  const shared = equals.findLast(({ offset = 0 }) => from - offset <= reach.back && offset - from <= reach.forward);
  if (shared) return shared;
  const slot = spares.slots[spares.used++];
  equals.push(slot);
  return slot;
}

/** In its second pass ObjAsm loads from an earlier pool if it can, even where its first made a slot for the purpose. */
const passedSlot = (equals: readonly Slot[], { from, reach }: Load): Slot | undefined =>
  equals.findLast(({ offset = 0 }) => offset < from && from - offset <= reach.back);

/**
 * The constants that one area's `LDR Rd,=value` instructions load. Equal ones share a slot. As in ObjAsm, each
 * forward reference adds a spare slot, which stays zero if its value turns out to be in a pool already.
 */
export class LiteralPool {
  private pool: Pool = { slots: [], spares: new Map() };
  private readonly slotsByValue = new Map<Placement | undefined, Map<string, Slot[]>>();

  constructor(
    private readonly area: Area,
    private readonly dialect: Dialect,
  ) {}

  get isEmpty(): boolean {
    return this.pool.slots.length === 0;
  }

  /** The slots that hold a value, oldest first. A string is the name of a symbol that is not defined yet. */
  private slotsFor(identity: Numeric | string, size: number): Slot[] {
    const base = typeof identity === "string" ? undefined : identity.area;
    const key = `${size} ${typeof identity === "string" ? `|${identity}` : BigInt.asUintN(8 * size, identity.amount)}`;
    const byKey = this.slotsByValue.get(base) ?? new Map<string, Slot[]>();
    const slots = byKey.get(key) ?? [];
    this.slotsByValue.set(base, byKey.set(key, slots));
    return slots;
  }

  /** Makes sure of a slot. Gives a function for when all is placed, which fills the slot and gives its address. */
  add(content: Quantity | bigint, size: number, reach: Reach): () => Numeric {
    const { area } = this;
    const load = { size, from: area.size, reach };
    const identify = (): Numeric | string | undefined =>
      typeof content === "bigint" ? { amount: content } : content.identity();
    const identity = identify();
    // GNU's assembler knows a forward reference again by its name.
    const isKnown = identity !== undefined && (typeof identity !== "string" || this.dialect === "gnu");
    const chosen = isKnown ? this.slotForKnown(identity, load) : this.addSpare(size);
    let slot: Slot | undefined;
    return () => {
      const bits = typeof content === "bigint" ? content : content.fitted(8 * size);
      if (!slot) {
        const equals = this.slotsFor(identify() ?? { amount: bits }, size);
        const own = "used" in chosen ? slotForLate(equals, load, chosen) : chosen;
        slot = (this.dialect === "acorn" && passedSlot(equals, load)) || own;
        for (const { offset = 0 } of [own, slot]) area.write(offset, size, bits);
      }
      return { amount: BigInt(slot.offset ?? 0), area };
    };
  }

  /** GNU's assembler shares a slot only within a pool. ObjAsm also looks back to earlier ones. */
  private slotForKnown(identity: Numeric | string, { size, from, reach }: Load): Slot {
    const equals = this.slotsFor(identity, size);
    const last = equals.at(-1);
    if (last && (last.offset === undefined || (this.dialect === "acorn" && from - last.offset <= reach.back)))
      return last;
    const slot = { size };
    this.pool.slots.push(slot);
    equals.push(slot);
    return slot;
  }

  /** Gives all of the pool's spares of this size. */
  private addSpare(size: number): Spares {
    const slot = { size };
    const spares = this.pool.spares.get(size) ?? { slots: [], used: 0 };
    this.pool.spares.set(size, spares);
    this.pool.slots.push(slot);
    spares.slots.push(slot);
    return spares;
  }

  /** Makes room for the waiting slots at the end of the area. */
  place(): void {
    for (const slot of this.pool.slots) {
      this.area.align(this.dialect === "gnu" ? slot.size : 4);
      slot.offset = this.area.reserve(slot.size);
    }
    this.pool = { slots: [], spares: new Map() };
  }
}
