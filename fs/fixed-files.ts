import { FileType } from "../kernel/numbers/file-types.ts";
import { type Addresses, Attribute, ObjectType, stampedAddresses } from "./file-info.ts";
import { NameTable } from "./name-table.ts";
import {
  type Channel,
  DIRECTORY_LENGTH,
  type Entry,
  leafOf,
  type Path,
  parentOf,
  type ReadableVolume,
  type Space,
} from "./volume.ts";

export interface FixedFile extends Addresses {
  readonly bytes: Uint8Array;
  /** The host file of which this is a copy, if there is one. */
  readonly hostPath?: string;
  /** Where in guest memory it was copied from, if it was. */
  readonly address?: number;
}

type Directory = NameTable<FixedFile | Directory>;

const DIRECTORY = {
  type: ObjectType.Directory,
  ...stampedAddresses(FileType.Data, 0),
  length: DIRECTORY_LENGTH,
  attributes: 0,
} as const;

/** A read-only volume of files that are held in memory. */
export class FixedFiles implements ReadableVolume {
  private readonly root: Directory = new NameTable();

  /** Adds a file and the directories that lead to it, unless something is already in its way. */
  add(path: Path, file: FixedFile): void {
    let directory = this.root;
    for (const name of parentOf(path)) {
      if (!directory.get(name)) directory.set(name, new NameTable());
      const inner = directory.get(name)?.item;
      if (!(inner instanceof NameTable)) return;
      directory = inner;
    }
    if (!directory.get(leafOf(path))) directory.set(leafOf(path), file);
  }

  /** Adds a file to the root, with a number after its name if that is taken. */
  addBeside(wantedName: string, file: FixedFile): Path {
    const path = [this.root.unusedName(wantedName)];
    this.add(path, file);
    return path;
  }

  entry(path: Path): Entry | undefined {
    const found = this.locate(path);
    if (!found) return undefined;
    if (found.object instanceof NameTable) return { path: found.path, ...DIRECTORY };
    const { load, exec, bytes } = found.object;
    const attributes = Attribute.Read | Attribute.PublicRead;
    return { path: found.path, type: ObjectType.File, load, exec, length: bytes.length, attributes };
  }

  names(directory: Path): readonly string[] {
    const object = this.locate(directory)?.object;
    return object instanceof NameTable ? object.names() : [];
  }

  open(path: Path): Channel {
    const bytes = this.file(path)?.bytes ?? new Uint8Array();
    const refuse = (): never => {
      throw new Error("A file on a read-only volume was written to");
    };
    return {
      read(into: Uint8Array, position: number): number {
        const part = bytes.subarray(position, position + into.length);
        into.set(part);
        return part.length;
      },
      write: refuse,
      reserve: refuse,
      setLength: refuse,
      close(): void {},
    };
  }

  hostPath(path: Path): string | undefined {
    return this.file(path)?.hostPath;
  }

  addressOf(path: Path): number | undefined {
    return this.file(path)?.address;
  }

  space(): Space {
    return { free: 0, size: 0 };
  }

  private file(path: Path): FixedFile | undefined {
    const object = this.locate(path)?.object;
    return object instanceof NameTable ? undefined : object;
  }

  /** The object, and its path in the case in which it is stored. */
  private locate(path: Path): { path: Path; object: FixedFile | Directory } | undefined {
    const stored: string[] = [];
    let object: FixedFile | Directory = this.root;
    for (const name of path) {
      const found: ReturnType<Directory["get"]> = object instanceof NameTable ? object.get(name) : undefined;
      if (!found) return undefined;
      stored.push(found.name);
      object = found.item;
    }
    return { path: stored, object };
  }
}
