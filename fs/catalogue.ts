import { guestName, hostStem, splitHostLeaf } from "./host-names.ts";
import { NameTable } from "./name-table.ts";

export interface HostObject {
  readonly leaf: string;
  readonly isDirectory: boolean;
}

/** Gives each object in a host's folder a RISC OS name of its own. */
export class Catalogue extends NameTable<HostObject> {
  /** Objects keep the names that they had in an earlier catalogue, whatever has come or gone around them. */
  constructor(objects: readonly HostObject[], earlier?: Catalogue) {
    super();
    const unnamed = new Map(objects.map((object) => [object.leaf, object]));
    for (const [key, known] of earlier?.byName ?? []) {
      if (unnamed.get(known.item.leaf)?.isDirectory !== known.item.isDirectory) continue;
      this.byName.set(key, known);
      unnamed.delete(known.item.leaf);
    }
    if (unnamed.size === 0 && this.size === earlier?.size) this.sorted = earlier.sorted;
    this.nameAll([...unnamed.values()]);
  }

  nameOf(leaf: string): string | undefined {
    for (const { name, item } of this.byName.values()) if (item.leaf === leaf) return name;
    return undefined;
  }

  /** Those whose names convert exactly have first claim on them. */
  private nameAll(objects: HostObject[]): void {
    const others: HostObject[] = [];
    for (const object of objects.sort((a, b) => (a.leaf < b.leaf ? -1 : 1))) {
      const name = guestName(stemOf(object));
      if (hostStem(name) === stemOf(object) && !this.get(name)) this.set(name, object);
      else others.push(object);
    }
    for (const object of others) this.set(this.unusedName(guestName(stemOf(object))), object);
  }
}

/** A host object's name without any type suffix. */
export function stemOf({ leaf, isDirectory }: HostObject): string {
  return isDirectory ? leaf : splitHostLeaf(leaf).stem;
}
