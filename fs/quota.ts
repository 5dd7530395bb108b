import { discError, type Identity } from "./errors.ts";
import type { Mount } from "./mount.ts";
import { BLOCK_SIZE, wholeBlocks } from "./volume.ts";

/** The space that an object takes. Each costs a block more than its contents, which bounds their number too. */
export function footprint(length: number): number {
  return wholeBlocks(length) + BLOCK_SIZE;
}

/** A file that is open for writing. */
export interface Writer {
  /** The space that it has been given and has not yet filled, which measuring the folder would miss. */
  readonly unfilled: number;
}

/** A shared folder's measurement serves for this many milliseconds... */
const SHORTEST_VALIDITY = 1000;
/** ...or for this many times what it took, so that measuring a large one does not take over. */
const VALIDITY_PER_COST = 20;

/** Keeps the contents of a disc within its capacity. */
export class Quota {
  readonly writers = new Set<Writer>();
  private used = 0;
  /** The time after which `used` must be measured again. */
  private validUntil = -Infinity;

  constructor(
    private readonly identity: Identity,
    private readonly mount: Mount,
    readonly capacity: number,
  ) {}

  get free(): number {
    if (performance.now() > this.validUntil) this.measure();
    return Math.max(this.capacity - this.used, 0);
  }

  /** Takes space for what is about to be written. */
  take(bytes: number): void {
    // Someone else may have made room in a shared folder.
    if (bytes > this.free && this.mount.shared) this.measure();
    if (bytes > this.free) throw discError(this.identity, "full");
    this.used += bytes;
  }

  /** What is given back may have been stored by someone else since the folder was measured, and so never counted. */
  giveBack(bytes: number): void {
    this.used = Math.max(this.used - bytes, 0);
  }

  private measure(): void {
    const start = performance.now();
    this.used = [...this.writers].reduce((total, { unfilled }) => total + unfilled, this.sizeOf(this.mount.root));
    const end = performance.now();
    const validity = Math.max(SHORTEST_VALIDITY, VALIDITY_PER_COST * (end - start));
    this.validUntil = this.mount.shared ? end + validity : Infinity;
  }

  private sizeOf(folder: string): number {
    const { fs, paths } = this.mount;
    let total = 0;
    for (const leaf of fs.readdirSync(folder)) {
      const inside = paths.join(folder, leaf);
      const stats = fs.lstatSync(inside, { throwIfNoEntry: false });
      if (stats) total += stats.isDirectory() ? footprint(0) + this.sizeOf(inside) : footprint(stats.size);
    }
    return total;
  }
}
