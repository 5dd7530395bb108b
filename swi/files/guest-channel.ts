import { discError, type Identity } from "../../fs/errors.ts";
import type { Channel } from "../../fs/volume.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Os } from "../../kernel/os.ts";
import { type EntryCaller, FsEntry } from "./fs-entries.ts";

const enum OpenReason {
  Read = 0,
  Update = 2,
}

const enum ArgsReason {
  SetExtent = 3,
  EnsureSize = 7,
}

const BUFFER_SIZES = [64, 128, 256, 512, 1024, 2048];
const ZEROS_AT_A_TIME = 0x8000;

/** A file that is open on a module's filing system, which moves only whole, aligned buffers. */
export class GuestChannel implements Channel {
  private readonly handle: number;
  private readonly bufferSize: number;
  private extent: number;
  private allocated: number;

  constructor(
    private readonly os: Os,
    identity: Identity,
    private readonly call: EntryCaller,
    name: string,
    private readonly forWriting: boolean,
  ) {
    const opened = call(FsEntry.Open, forWriting ? OpenReason.Update : OpenReason.Read, name);
    [, this.handle, this.bufferSize, this.extent, this.allocated] = opened;
    if (this.handle === 0) throw discError(identity, "notFound");
    if (BUFFER_SIZES.includes(this.bufferSize)) return;
    call(FsEntry.Close, 0, this.handle);
    throw new OsError(0x412, "Bad buffer size", { detail: "Only buffered files are supported" });
  }

  read(into: Uint8Array, position: number): number {
    const count = Math.max(Math.min(into.length, this.extent - position), 0);
    this.withBuffers(position, count, (address) => into.set(this.os.memory.readBytes(address, count)));
    return count;
  }

  write(bytes: Uint8Array, position: number): void {
    this.reserve(position + bytes.length);
    this.withBuffers(position, bytes.length, (address, writeBack) => {
      this.os.memory.writeBytes(address, bytes);
      writeBack();
    });
    this.extent = Math.max(this.extent, position + bytes.length);
  }

  reserve(size: number): void {
    if (size <= this.allocated) return;
    this.allocated = this.call(FsEntry.Args, ArgsReason.EnsureSize, this.handle, this.roundUp(size))[2];
  }

  setLength(length: number): void {
    this.reserve(length);
    while (this.extent < length) {
      this.write(new Uint8Array(Math.min(length - this.extent, ZEROS_AT_A_TIME)), this.extent);
    }
    this.extent = length;
  }

  close(): void {
    try {
      if (this.forWriting) this.call(FsEntry.Args, ArgsReason.SetExtent, this.handle, this.extent);
    } finally {
      this.call(FsEntry.Close, 0, this.handle);
    }
  }

  /** Fetches the buffers that hold a range of the file. `use` is given the address of the range within them. */
  private withBuffers(position: number, length: number, use: (address: number, writeBack: () => void) => void): void {
    if (length === 0) return;
    const start = position - (position % this.bufferSize);
    const size = this.roundUp(position + length) - start;
    const stored = Math.min(size, this.roundUp(this.extent) - start);
    this.os.withBuffer(size, (buffer) => {
      if (stored > 0) this.call(FsEntry.GetBytes, 0, this.handle, buffer, stored, start);
      use(buffer + position - start, () => this.call(FsEntry.PutBytes, 0, this.handle, buffer, size, start));
    });
  }

  private roundUp(size: number): number {
    return Math.ceil(size / this.bufferSize) * this.bufferSize;
  }
}
