import { badHandle, isADirectory, tooManyOpenFiles } from "./errors.ts";
import { canonicalName, type FilingSystem, type Location } from "./filing-system.ts";
import { startsWith } from "./volume.ts";

export const END_OF_FILE = -1;

/** What a file handle stands for. */
export interface Stream {
  readonly location: Location;
  readonly kind: "file" | "directory" | "device";
  readonly readable: boolean;
  readonly writable: boolean;
  readonly modified: boolean;
  readonly pointer: number;
  readonly extent: number;
  readonly allocated: number;
  readonly atEnd: boolean;
  /** A read has already met the end of the file, so that the next is an error. */
  readonly endReported: boolean;
  /** A byte, or END_OF_FILE. */
  getByte(): number;
  putByte(byte: number): void;
  /** Up to `count` bytes, and at least one unless the file has ended. They are valid until the next call. */
  readSome(count: number): Uint8Array;
  write(bytes: Uint8Array): void;
  setPointer(pointer: number): void;
  setExtent(extent: number): void;
  reserve(size: number): void;
  flush(): void;
  close(): void;
}

const HIGHEST_HANDLE = 255;

/** The open files, by handle. */
export class Streams {
  /** An array, since every OS_BGet looks here. `open` holds the same streams, for going through them. */
  private readonly byHandle: (Stream | undefined)[] = new Array(HIGHEST_HANDLE + 1).fill(undefined);
  private readonly open = new Map<number, Stream>();

  /** The handle that `add` would give. Like RISC OS, it counts down from 255. */
  nextHandle(): number {
    const handle = this.byHandle.lastIndexOf(undefined);
    if (handle === 0) throw tooManyOpenFiles();
    return handle;
  }

  add(makeStream: () => Stream): number {
    const handle = this.nextHandle();
    const stream = makeStream();
    this.byHandle[handle] = stream;
    this.open.set(handle, stream);
    return handle;
  }

  peek(handle: number): Stream | undefined {
    return this.byHandle[handle];
  }

  get(handle: number): Stream {
    const stream = this.byHandle[handle];
    if (!stream) throw badHandle();
    return stream;
  }

  /** For a call about a stream's bytes, of which an open directory has none. */
  contents(handle: number): Stream {
    const stream = this.get(handle);
    if (stream.kind === "directory") throw isADirectory(canonicalName(stream.location));
    return stream;
  }

  /** The handle is freed even if the last of the data cannot be written. */
  close(handle: number): void {
    const stream = this.get(handle);
    this.byHandle[handle] = undefined;
    this.open.delete(handle);
    stream.close();
  }

  /** Does something for every handle, or those of one filing system. An error waits until all have had their turn. */
  visit(act: (handle: number, stream: Stream) => void, system?: FilingSystem): void {
    const errors: unknown[] = [];
    for (const [handle, stream] of [...this.open]) {
      try {
        if (this.peek(handle) === stream && (!system || stream.location.system === system)) act(handle, stream);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }

  /** The open files that are this object or lie inside it. */
  within({ system, path }: Location): Stream[] {
    return [...this.open.values()].filter(
      ({ kind, location }) => kind === "file" && location.system === system && startsWith(location.path, path),
    );
  }
}
