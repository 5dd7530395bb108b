import { foldCase } from "./wildcards.ts";

export interface Named<Item> {
  /** In the case in which it was entered. */
  readonly name: string;
  readonly item: Item;
}

/** One directory's objects under their RISC OS names, which are case-blind and all different. */
export class NameTable<Item> {
  protected readonly byName = new Map<string, Named<Item>>();
  /** Made when it is first wanted, and from then on kept in step. */
  protected sorted: string[] | undefined;
  /** The next number to try for each name that several objects would share. */
  private readonly nextTwin = new Map<string, number>();

  get size(): number {
    return this.byName.size;
  }

  get(name: string): Named<Item> | undefined {
    return this.byName.get(foldCase(name));
  }

  /** In catalogue order. */
  names(): readonly string[] {
    this.sorted ??= [...this.byName].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, { name }]) => name);
    return this.sorted;
  }

  /** The name that is wanted, with `~2`, `~3`... added if that is taken. */
  unusedName(wanted: string): string {
    let name = wanted;
    while (this.get(name)) {
      const twin = this.nextTwin.get(foldCase(wanted)) ?? 2;
      this.nextTwin.set(foldCase(wanted), twin + 1);
      name = `${wanted}~${twin}`;
    }
    return name;
  }

  set(name: string, item: Item): void {
    this.sorted?.splice(placeOf(name, this.sorted), this.get(name) ? 1 : 0, name);
    this.byName.set(foldCase(name), { name, item });
  }

  delete(name: string): void {
    if (this.byName.delete(foldCase(name))) this.sorted?.splice(placeOf(name, this.sorted), 1);
  }
}

function placeOf(name: string, sorted: readonly string[]): number {
  const key = foldCase(name);
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (foldCase(sorted[middle]) < key) low = middle + 1;
    else high = middle;
  }
  return low;
}
