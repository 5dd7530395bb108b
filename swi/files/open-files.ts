import { DeviceStream } from "../../fs/device-stream.ts";
import { cannotOpen, discError, fileTooBig, isADirectory } from "../../fs/errors.ts";
import { Attribute, fileTypeOf, isWritable, ObjectType, stampedAddresses } from "../../fs/file-info.ts";
import { FileStream } from "../../fs/file-stream.ts";
import { type FilingSystem, type Found, type Location, lookUp, missingParent } from "../../fs/filing-system.ts";
import type { Streams } from "../../fs/streams.ts";
import { LONGEST_FILE } from "../../fs/volume.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { Change, type UpCalls } from "./up-calls.ts";

/** The rules for opening and closing files. A file may be open for one writer, or for any number of readers. */
export class OpenFiles {
  constructor(
    private readonly streams: Streams,
    private readonly upCalls: UpCalls,
    private readonly now: () => number,
  ) {}

  /** Opens an existing object. A file that may not be changed is opened for reading only, as in RISC OS. */
  open(object: Found, forUpdate: boolean): number {
    if (object.type === ObjectType.Directory) return this.streams.add(() => new DeviceStream(object, "directory"));
    if (!forUpdate) return this.openFile(object, false);
    object.system.writable();
    this.upCalls.aboutName(Change.OpenUpdate, object, this.streams.nextHandle());
    // Whoever heard the UpCall may have changed the file.
    const file = lookUp(object) ?? object;
    return this.openFile(file, isWritable(file.attributes));
  }

  /** Opens a file and empties it, or makes one of type Data. */
  create(target: Location, name: string): number {
    const { system } = target;
    const volume = system.writable();
    this.upCalls.aboutName(Change.OpenNew, target, this.streams.nextHandle());
    if (!lookUp(target)) {
      const detail = missingParent(target);
      if (detail) throw cannotOpen(name, detail);
      volume.save(target.path, { ...stampedAddresses(FileType.Data, this.now()), length: 0, chunks: [] });
    }
    const file = lookUp(target);
    if (!file) throw cannotOpen(name);
    if (file.type === ObjectType.Directory) throw isADirectory(name);
    if (!isWritable(file.attributes)) throw discError(system, file.attributes & Attribute.Locked ? "locked" : "access");
    const handle = this.openFile(file, true);
    this.streams.get(handle).setExtent(0);
    return handle;
  }

  openDevice(location: Location): number {
    return this.streams.add(() => new DeviceStream(location, "device", location.system.device));
  }

  close(handle: number): void {
    const { location, kind, modified } = this.streams.get(handle);
    const changed = kind === "file" && modified;
    try {
      if (changed) this.upCalls.aboutHandle(Change.Close, location.system, handle);
    } finally {
      if (this.streams.peek(handle)) this.streams.close(handle);
    }
    if (changed) this.restamp(location);
  }

  /** Closes the files of one filing system, or of all. */
  closeAll(system?: FilingSystem): void {
    this.streams.visit((handle) => this.close(handle), system);
  }

  reserve(handle: number, size: number): void {
    const stream = this.streams.contents(handle);
    if (stream.writable && size > stream.allocated) {
      this.upCalls.aboutHandle(Change.EnsureSize, stream.location.system, handle, size);
    }
    // Whoever heard the UpCall may have closed the file.
    this.streams.contents(handle).reserve(size);
  }

  /** An object, with the size of anything that is still being written to it. */
  upToDate(found: Found): Found {
    const [stream] = found.type === ObjectType.File ? this.streams.within(found) : [];
    return stream ? { ...found, length: stream.extent } : found;
  }

  checkReadable(file: Found): void {
    if (!(file.attributes & Attribute.Read)) throw discError(file.system, "access");
    if (this.streams.within(file).some((stream) => stream.writable)) throw discError(file.system, "open");
  }

  checkClosed(object: Found): void {
    if (this.streams.within(object).length > 0) throw discError(object.system, "open");
  }

  private openFile(file: Found, writable: boolean): number {
    if (writable) this.checkClosed(file);
    else this.checkReadable(file);
    if (file.length > LONGEST_FILE) throw fileTooBig();
    const access = { length: file.length, readable: Boolean(file.attributes & Attribute.Read), writable };
    return this.streams.add(() => new FileStream(file, file.system.volume.open(file.path, writable), access));
  }

  /** A file that had load and execution addresses loses them, and becomes Data. */
  private restamp(location: Location): void {
    const file = lookUp(location);
    if (!file) return;
    const addresses = stampedAddresses(fileTypeOf(file.load) ?? FileType.Data, this.now());
    file.system.writable().setAddresses(file.path, addresses);
  }
}
