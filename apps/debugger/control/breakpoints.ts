import type { GuestMemory } from "../../../kernel/guest-memory.ts";
import { tableFull } from "../errors.ts";
import { peekBytes } from "../peek.ts";
import type { ProgramMap } from "../symbols/program-map.ts";
import type { Symbols } from "../symbols/symbols.ts";
import type { FrontEnd } from "./stops.ts";

/** A fixed address, or a label or line, which is looked up afresh in each program. */
export type Place = (map: ProgramMap) => number | undefined;

export interface Breakpoint {
  /** Undefined while the program in memory has no such place. */
  address: number | undefined;
  readonly place: Place;
  readonly owner: FrontEnd;
}

export type Access = "read" | "write" | "access";

export interface Watchpoint {
  readonly address: number;
  readonly size: number;
  readonly access: Access;
  readonly owner: FrontEnd;
  /** Its bytes when it was set or last hit. */
  value: Uint8Array;
}

const MOST_POINTS = 256;
export const LARGEST_WATCH = 0x1000;

/** Breakpoints and watchpoints. They are kept here, and leave the program's memory as it is. */
export class Breakpoints {
  watchpoints: readonly Watchpoint[] = [];
  private points: readonly Breakpoint[] = [];
  private byAddress = new Map<number | undefined, Breakpoint>();
  /** The labels and lines by which the addresses were found. */
  private resolvedFor: ProgramMap["index"] | undefined;
  /** No breakpoint has a place in the present program. */
  private dormant = false;

  constructor(
    private readonly symbols: Symbols,
    private readonly memory: GuestMemory,
    private readonly changed: () => void,
  ) {}

  get any(): boolean {
    return (this.points.length > 0 && !this.dormant) || this.watchpoints.length > 0;
  }

  get full(): boolean {
    return this.points.length >= MOST_POINTS;
  }

  get all(): readonly Breakpoint[] {
    this.resolve();
    return this.points;
  }

  at(address: number): Breakpoint | undefined {
    if (this.points.length === 0) return undefined;
    this.resolve();
    return this.byAddress.get(address);
  }

  /** There may be new labels and lines. */
  programChanged(): void {
    if (this.dormant) this.replace(this.points);
  }

  /** It takes the place of any other at the same address. */
  add(place: Place, owner: FrontEnd): void {
    const address = place(this.symbols.map);
    const others = this.all.filter((point) => point.address !== address);
    if (others.length >= MOST_POINTS) throw tableFull();
    this.replace([...others, { address, place, owner }]);
  }

  /** Returns whether any matched. */
  remove(matches: (point: Breakpoint) => boolean): boolean {
    const { length } = this.all;
    this.replace(this.points.filter((point) => !matches(point)));
    return this.points.length < length;
  }

  watch(point: Omit<Watchpoint, "value">): void {
    if (this.watchpoints.length >= MOST_POINTS) throw tableFull();
    this.watchpoints = [...this.watchpoints, { ...point, value: this.valueOf(point) }];
    this.changed();
  }

  unwatch(matches: (point: Watchpoint) => boolean): boolean {
    const { length } = this.watchpoints;
    this.watchpoints = this.watchpoints.filter((point) => !matches(point));
    this.changed();
    return this.watchpoints.length < length;
  }

  removeAllOf(frontEnd: FrontEnd): void {
    this.remove(({ owner }) => owner === frontEnd);
    this.unwatch(({ owner }) => owner === frontEnd);
  }

  touchedBy(address: number, size: number, write: boolean): Watchpoint | undefined {
    return this.watchpoints.find(
      (point) =>
        point.access !== (write ? "read" : "write") &&
        address < point.address + point.size &&
        point.address < address + size,
    );
  }

  /** One whose bytes have changed though no instruction wrote to them, as they do when a SWI fills a buffer. */
  altered(): Watchpoint | undefined {
    return this.watchpoints.find(
      (point) => point.access !== "read" && Buffer.compare(point.value, this.valueOf(point)) !== 0,
    );
  }

  /** Accepts every watchpoint's bytes as they are now. */
  refresh(): void {
    for (const point of this.watchpoints) point.value = this.valueOf(point);
  }

  valueOf({ address, size }: Pick<Watchpoint, "address" | "size">): Uint8Array {
    return peekBytes(this.memory, address, size);
  }

  private replace(points: readonly Breakpoint[]): void {
    this.points = points;
    this.resolvedFor = undefined;
    this.dormant = false;
    this.changed();
  }

  private resolve(): void {
    const { map } = this.symbols;
    if (map.index === this.resolvedFor) return;
    this.resolvedFor = map.index;
    for (const point of this.points) point.address = point.place(map);
    this.byAddress = new Map(this.points.map((point) => [point.address, point]));
    this.dormant = this.points.length > 0 && this.points.every(({ address }) => address === undefined);
    if (this.dormant) this.changed();
  }
}
