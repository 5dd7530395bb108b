// What FileSwitch asks of a filing system. It has already parsed the name, and checked locks and open files.
import type { Addresses, ObjectType } from "./file-info.ts";
import { foldCase } from "./wildcards.ts";

/** The leaf names that lead from `$` to an object. */
export type Path = readonly string[];

export interface Entry extends Addresses {
  /** In the case in which the names are stored. */
  readonly path: Path;
  readonly type: ObjectType.File | ObjectType.Directory;
  readonly length: number;
  readonly attributes: number;
  /** A symbolic link on the host. Deleting it leaves alone what it leads to. */
  readonly isLink?: boolean;
  /** The same for every name that links give to one object of a volume. */
  readonly identity?: string;
}

/** A whole file to be saved. Zeros follow the chunks, up to the length. */
export interface Contents extends Addresses {
  readonly length: number;
  readonly chunks: Iterable<Uint8Array>;
}

/** Unbuffered access to an open file's bytes. */
export interface Channel {
  /** Returns how many bytes were read: fewer than asked only at the end of the file. */
  read(into: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): void;
  /** Fails with "Disc full" unless the file may grow to this size. */
  reserve(size: number): void;
  setLength(length: number): void;
  close(): void;
}

/** In bytes. */
export interface Space {
  readonly free: number;
  readonly size: number;
}

export interface ReadableVolume {
  entry(path: Path): Entry | undefined;
  /** The names in a directory, in catalogue order. Copy the list before changing the directory. */
  names(directory: Path): readonly string[];
  open(path: Path, forWriting: boolean): Channel;
  hostPath(path: Path): string | undefined;
  /** Where a file's data lies in guest memory, on a volume that has such files. */
  addressOf?(path: Path): number | undefined;
  space(): Space;
}

export interface WritableVolume extends ReadableVolume {
  /** Creates or replaces a file, which then has the usual attributes. If it fails, an old file is left as it was. */
  save(path: Path, contents: Contents): void;
  createDirectory(path: Path): void;
  remove(path: Path): void;
  rename(from: Path, to: Path): void;
  setAddresses(path: Path, addresses: Addresses): void;
  setAttributes(path: Path, attributes: number): void;
}

/** Directories nest no deeper than this, which also ends a walk round a loop of links. */
export const DEEPEST_PATH = 64;
/** The unit in which space is given to files. */
export const BLOCK_SIZE = 1024;
export const LONGEST_FILE = 2 ** 31 - 1;
/** The length that a catalogue shows for a directory. */
export const DIRECTORY_LENGTH = 2048;

export function wholeBlocks(length: number): number {
  return Math.ceil(length / BLOCK_SIZE) * BLOCK_SIZE;
}

export function leafOf(path: Path): string {
  return path.at(-1) ?? "$";
}

export function parentOf(path: Path): Path {
  return path.slice(0, -1);
}

/** Whether a path is that of an object, or of something inside it. */
export function startsWith(path: Path, start: Path): boolean {
  return start.length <= path.length && start.every((name, index) => foldCase(path[index]) === foldCase(name));
}
