import { writeFully } from "./atomic-save.ts";
import { type Identity, onHost } from "./errors.ts";
import type { Mount } from "./mount.ts";
import type { Quota, Writer } from "./quota.ts";
import { type Channel, wholeBlocks } from "./volume.ts";

/** An open file on a disc: a file descriptor, and the space that it has been given. */
export class DiscChannel implements Channel, Writer {
  private reserved: number;

  /** There is a quota only if the file is open for writing on a disc that has a capacity. */
  constructor(
    private readonly identity: Identity,
    private readonly mount: Mount,
    private readonly descriptor: number,
    private readonly quota?: Quota,
  ) {
    this.reserved = quota ? wholeBlocks(this.length()) : 0;
    quota?.writers.add(this);
  }

  get unfilled(): number {
    return Math.max(this.reserved - wholeBlocks(this.length()), 0);
  }

  read(into: Uint8Array, position: number): number {
    return onHost(this.identity, () => {
      let done = 0;
      while (done < into.length) {
        const count = this.mount.fs.readSync(this.descriptor, into, done, into.length - done, position + done);
        if (count === 0) break;
        done += count;
      }
      return done;
    });
  }

  write(bytes: Uint8Array, position: number): void {
    onHost(this.identity, () => writeFully(this.mount, this.descriptor, bytes, position));
  }

  reserve(size: number): void {
    const more = wholeBlocks(size) - this.reserved;
    if (more <= 0) return;
    onHost(this.identity, () => this.quota?.take(more));
    this.reserved += more;
  }

  setLength(length: number): void {
    onHost(this.identity, () => this.mount.fs.ftruncateSync(this.descriptor, length));
  }

  close(): void {
    onHost(this.identity, () => {
      try {
        if (this.quota) this.returnSpace(this.quota);
      } finally {
        this.mount.fs.closeSync(this.descriptor);
      }
    });
  }

  private returnSpace(quota: Quota): void {
    quota.writers.delete(this);
    const { unfilled } = this;
    quota.giveBack(unfilled);
    if (unfilled === 0 || this.mount.shared) return;
    // memfs keeps the memory of a shortened file unless it is emptied, which would let a guest exceed the quota.
    const kept = new Uint8Array(this.length());
    this.read(kept, 0);
    this.setLength(0);
    this.write(kept, 0);
  }

  private length(): number {
    return this.mount.fs.fstatSync(this.descriptor).size;
  }
}
