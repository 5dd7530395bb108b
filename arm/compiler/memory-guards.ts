/** The checks in front of compiled loads and stores. Whatever fails one is left to the interpreter. */
import { Layout, SubPage, tlbTable } from "../layout.ts";
import type { BlockBuilder } from "./block-builder.ts";
import { ExitReason, type Statement } from "./graph.ts";
import { Hint, type Profile } from "./profile.ts";
import type { Region } from "./region.ts";
import { keepCertain, type ValueNumbers } from "./value-numbers.ts";
import {
  add,
  and,
  type Expression,
  gtU,
  i32,
  isConstant,
  load,
  ne,
  not,
  or,
  rotr,
  shl,
  shrU,
  splitOffset,
} from "./wasm/expression.ts";
import { Op } from "./wasm/opcodes.ts";
import { contains, type Window, type Windows } from "./windows.ts";

export interface Access {
  /** In bytes, up to 64. */
  readonly size: number;
  /** 1, 2, 4, 8 or 16. An address that is not a multiple of it is left to the interpreter. */
  readonly alignment: number;
  /** Permission to write implies permission to read. */
  readonly write: boolean;
}

/** A host address. */
export interface Place {
  readonly base: Expression;
  readonly offset: number;
}

export const beyond = ({ base, offset }: Place, distance: number): Place => ({ base, offset: offset + distance });
export const loadFrom = (op: Op, { base, offset }: Place): Expression => load(op, base, offset);

/** One check serves later accesses through the same pointer, if together they span no more than this. */
const WIDEST_GUARD = 4096;

/** A smaller window lies among code, where a pointer may well be used to read what is beside the window. */
const SMALLEST_SHARED_WINDOW = 4096;

/** Picks the windows of one region, and records them as its assumptions. */
export class WindowChooser {
  constructor(
    private readonly windows: Windows,
    readonly profile: Profile,
    readonly region: Region,
  ) {}

  choose(address: number, write: boolean): Window | undefined {
    if (!this.region.usesWindows) return undefined;
    const chosen = write ? this.region.storeWindows : this.region.loadWindows;
    let window = chosen.find((candidate) => contains(candidate, address, address + 1));
    if (window) return window;
    window = this.windows.around(address, write, this.region.user);
    if (window && write) window = this.windows.withoutCode(window, address);
    if (window) chosen.push(window);
    return window;
  }
}

/** A check that the bytes from `base + low` up to `base + high` are in a window. Later accesses may widen it. */
interface Guard {
  readonly statement: Statement;
  readonly base: Expression;
  /** How far `base` is from the origin of its value: see value-numbers.ts. */
  readonly baseOffset: number;
  window: Window;
  write: boolean;
  low: number;
  high: number;
  /** `base + anchor` is a multiple of `alignment`. */
  anchor: number;
  alignment: number;
}

/** The guards of one block. */
export class MemoryGuards {
  /** By the origin of the value that each has checked. */
  private readonly guards = new Map<number, Guard>();

  constructor(
    private readonly block: BlockBuilder,
    private readonly values: ValueNumbers,
    private readonly chooser: WindowChooser,
  ) {}

  get seenLowBits(): number {
    return this.chooser.profile.hints(this.block.address) & Hint.LowBits;
  }

  conditionally(build: () => void): void {
    keepCertain(this.guards, build);
  }

  locate(address: Expression, access: Access): Place {
    const { profile } = this.chooser;
    if (isConstant(address)) return this.locateConstant(address, access);
    const expected = profile.dataAddress(this.block.address) >>> 0;
    const scattered = (profile.hints(this.block.address) & Hint.Scattered) !== 0;
    const window = expected === 0 || scattered ? undefined : this.chooser.choose(expected, access.write);
    if (!window || window.end - window.start < access.size + access.alignment) return this.throughTlb(address, access);

    const [sum, offset] = splitOffset(address);
    const base = this.block.share(sum);
    const { origin, offset: baseOffset } = this.values.of(base);
    const earlier = this.guards.get(origin);
    if (!earlier || !widen(earlier, window, (baseOffset - earlier.baseOffset + offset) | 0, access)) {
      const { size, alignment, write } = access;
      const statement = this.block.bailIf(base, ExitReason.OutsideWindow);
      const guard = {
        statement,
        base,
        baseOffset,
        window,
        write,
        low: offset,
        high: offset + size,
        anchor: offset,
        alignment,
      };
      statement.value = failure(guard);
      this.guards.set(origin, guard);
    }
    const displacement = Layout.Ram + window.displacement + offset;
    // WebAssembly adds an offset without wrapping round, so it can take the displacement only if the guest's sum does not.
    const folds = displacement >= 0 && offset <= window.start && window.end - offset <= 2 ** 32;
    return folds ? { base, offset: displacement } : { base: add(base, displacement), offset: 0 };
  }

  private locateConstant(address: Expression, access: Access): Place {
    const start = address.value >>> 0;
    const window = start % access.alignment === 0 ? this.chooser.choose(start, access.write) : undefined;
    if (!window || !contains(window, start, start + access.size)) return this.throughTlb(address, access);
    return { base: i32(Layout.Ram + window.displacement + start), offset: 0 };
  }

  private throughTlb(virtual: Expression, { size, alignment, write }: Access): Place {
    const { block } = this;
    const table = tlbTable(write, this.chooser.region.user);
    const entryFor = (byte: Expression): Expression => load(Op.I32Load, shl(shrU(byte, SubPage.Shift), 2), table);
    const address = block.share(virtual);
    const entry = block.hold(entryFor(address));
    let unusual = not(entry);
    if (alignment > 1) unusual = or(unusual, and(address, alignment - 1));
    // An access that may cross into the next sub-page needs that to lie next in RAM too.
    if (size > alignment) unusual = or(unusual, ne(entryFor(add(address, size - 1)), entry));
    block.bailIf(unusual);
    const host = block.hold(add(address, entry));
    if (write) block.bailIf(touchesCode(host, size, alignment));
    return { base: host, offset: 0 };
  }
}

/** Not zero if the code map marks any word of an access. It reads up to four words' marks at a time. */
function touchesCode(host: Expression, size: number, alignment: number): Expression {
  const first = shrU(host, 2);
  const words = Math.ceil(size / 4);
  const [op, step] = words >= 4 ? [Op.I32Load, 4] : words >= 2 ? [Op.I32Load16U, 2] : [Op.I32Load8U, 1];
  let marks = load(op, first, Layout.CodeMap + words - step);
  for (let word = 0; word < words - step; word += step) marks = or(marks, load(op, first, Layout.CodeMap + word));
  const mayStraddle = alignment < Math.min(size, 4);
  return mayStraddle ? or(marks, load(Op.I32Load8U, shrU(add(host, size - 1), 2), Layout.CodeMap)) : marks;
}

/** Makes a guard cover another access, at `offset` from its base, if it can. */
function widen(guard: Guard, window: Window, offset: number, { size, alignment, write }: Access): boolean {
  // The guard must test the stricter of the two windows, which is that for stores if only one of them is.
  const [inner, outer] = write && !guard.write ? [window, guard.window] : [guard.window, window];
  if (inner.displacement !== outer.displacement || !contains(outer, inner.start, inner.end)) return false;
  if ((offset - guard.anchor) % Math.min(alignment, guard.alignment) !== 0) return false;
  const low = Math.min(guard.low, offset);
  const high = Math.max(guard.high, offset + size);
  if (high - low > WIDEST_GUARD || inner.end - inner.start < Math.max(SMALLEST_SHARED_WINDOW, 4 * (high - low)))
    return false;
  if (alignment > guard.alignment) {
    guard.anchor = offset;
    guard.alignment = alignment;
  }
  guard.window = inner;
  guard.write ||= write;
  guard.low = low;
  guard.high = high;
  guard.statement.value = failure(guard);
  return true;
}

/** Rotating the distance into the window moves any misaligned bits to the top, so one comparison tests everything. */
function failure({ base, window, low, high, anchor, alignment }: Guard): Expression {
  const lowest = Math.ceil((window.start + anchor - low) / alignment) * alignment;
  const highest = window.end - (high - anchor);
  return gtU(rotr(add(base, anchor - lowest), Math.log2(alignment)), Math.floor((highest - lowest) / alignment));
}
