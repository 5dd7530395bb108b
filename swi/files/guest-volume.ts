// A filing system that a module written in ARM code provides, reached through the entries in its information block.
import { badRename, discError, type Identity } from "../../fs/errors.ts";
import { type Addresses, ObjectType } from "../../fs/file-info.ts";
import { rootedName } from "../../fs/filing-system.ts";
import { isLegalLeaf } from "../../fs/names.ts";
import {
  type Channel,
  type Contents,
  DIRECTORY_LENGTH,
  type Entry,
  type Path,
  type Space,
  type WritableVolume,
} from "../../fs/volume.ts";
import { NO_MORE_ENTRIES } from "../../kernel/numbers/filing.ts";
import type { Argument, Os, Registers } from "../../kernel/os.ts";
import { type EntryCaller, FsEntry } from "./fs-entries.ts";
import { GuestChannel } from "./guest-channel.ts";

const enum FileReason {
  WriteInfo = 1,
  WriteAttributes = 4,
  ReadInfo = 5,
  Delete = 6,
  Create = 7,
  CreateDirectory = 8,
}

const enum FuncReason {
  Rename = 8,
  ReadNames = 14,
  FreeSpace = 30,
}

const NAME_BUFFER_SIZE = 1024;
/** A module whose directory never ends must not hold the machine for ever. */
const MOST_DIRECTORY_STEPS = 20_000;

export class GuestVolume implements WritableVolume {
  constructor(
    private readonly os: Os,
    private readonly identity: Identity,
    private readonly call: EntryCaller,
  ) {}

  entry(path: Path): Entry | undefined {
    if (path.length === 0) {
      return { path, type: ObjectType.Directory, load: 0, exec: 0, length: DIRECTORY_LENGTH, attributes: 0 };
    }
    const [type, , load, exec, length, attributes] = this.file(FileReason.ReadInfo, path);
    if (type === ObjectType.None) return undefined;
    return { path, type: type === ObjectType.Directory ? type : ObjectType.File, load, exec, length, attributes };
  }

  names(directory: Path): readonly string[] {
    const { os } = this;
    const names: string[] = [];
    os.withBuffer(NAME_BUFFER_SIZE, (buffer) => {
      for (let next = 0, steps = 0; next !== NO_MORE_ENTRIES; steps++) {
        if (steps === MOST_DIRECTORY_STEPS) throw discError(this.identity, "broken", "a directory has no end");
        const read = this.func(FuncReason.ReadNames, rootedName(directory), buffer, 1, next, NAME_BUFFER_SIZE);
        if (read[3] > 0) names.push(os.memory.readString(buffer).slice(0, NAME_BUFFER_SIZE));
        next = read[4];
      }
    });
    return names.filter(isLegalLeaf);
  }

  open(path: Path, forWriting: boolean): Channel {
    return new GuestChannel(this.os, this.identity, this.call, rootedName(path), forWriting);
  }

  hostPath(): undefined {
    return undefined;
  }

  space(): Space {
    const [free, , size] = this.func(FuncReason.FreeSpace, "$");
    return { free, size };
  }

  save(path: Path, { load, exec, length, chunks }: Contents): void {
    this.file(FileReason.Create, path, load, exec, 0, length);
    if (length === 0) return;
    const channel = this.open(path, true);
    try {
      let position = 0;
      for (const chunk of chunks) {
        channel.write(chunk, position);
        position += chunk.length;
      }
    } finally {
      channel.close();
    }
  }

  createDirectory(path: Path): void {
    this.file(FileReason.CreateDirectory, path);
  }

  remove(path: Path): void {
    this.file(FileReason.Delete, path);
  }

  rename(from: Path, to: Path): void {
    if (this.func(FuncReason.Rename, rootedName(from), rootedName(to))[1] !== 0) throw badRename();
  }

  setAddresses(path: Path, { load, exec }: Addresses): void {
    this.file(FileReason.WriteInfo, path, load, exec, 0, this.entry(path)?.attributes ?? 0);
  }

  setAttributes(path: Path, attributes: number): void {
    this.file(FileReason.WriteAttributes, path, 0, 0, 0, attributes);
  }

  private file(reason: FileReason, path: Path, ...rest: number[]): Registers {
    return this.call(FsEntry.File, reason, rootedName(path), ...rest);
  }

  private func(reason: FuncReason, ...rest: Argument[]): Registers {
    return this.call(FsEntry.Func, reason, ...rest);
  }
}
