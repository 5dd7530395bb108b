import { badHandle, tooManyArchives } from "./errors.ts";
import { MOST_ARCHIVES } from "./limits.ts";
import { ArchiveReader } from "./reader.ts";
import { ArchiveWriter } from "./writer.ts";

type Archive = ArchiveReader | ArchiveWriter;

export const enum OpenFlag {
  Append = 1,
  OutlivesProgram = 1 << 31,
}

/** The registers with which every call on an open archive starts. */
export const FLAGS_AND_HANDLE = { flags: "hex", handle: "hex" } as const;

/** The open archives, by handle. */
export class Archives {
  private readonly byHandle = new Map<number, { readonly archive: Archive; readonly outlivesProgram: boolean }>();

  add(flags: number, open: () => Archive): number {
    if (this.byHandle.size >= MOST_ARCHIVES) throw tooManyArchives();
    const archive = open();
    let handle = 1;
    while (this.byHandle.has(handle)) handle++;
    this.byHandle.set(handle, { archive, outlivesProgram: (flags & OpenFlag.OutlivesProgram) !== 0 });
    return handle;
  }

  reader(handle: number): ArchiveReader {
    const archive = this.byHandle.get(handle)?.archive;
    if (!(archive instanceof ArchiveReader)) throw badHandle();
    return archive;
  }

  writer(handle: number): ArchiveWriter {
    const archive = this.byHandle.get(handle)?.archive;
    if (!(archive instanceof ArchiveWriter)) throw badHandle();
    return archive;
  }

  remove(handle: number): void {
    this.byHandle.delete(handle);
  }

  /** Drops, without saving them, the archives that a program has left open. */
  endProgram(): void {
    for (const [handle, { outlivesProgram }] of this.byHandle) if (!outlivesProgram) this.remove(handle);
  }

  clear(): void {
    this.byHandle.clear();
  }
}
