import {
  badRename,
  directoryOverFile,
  discError,
  fileNotFound,
  fileOverDirectory,
  fileTooBig,
  isADirectory,
  notOpenForUpdate,
  renameOverObject,
  tooManyLevels,
} from "../../fs/errors.ts";
import { type Addresses, Attribute, ObjectType, stampedAddresses } from "../../fs/file-info.ts";
import type { FileSystems } from "../../fs/file-systems.ts";
import {
  canonicalName,
  contentsOf,
  type FilingSystem,
  type Found,
  type Location,
  lookUp,
  missingParent,
} from "../../fs/filing-system.ts";
import { NameResolver } from "../../fs/names.ts";
import type { Streams } from "../../fs/streams.ts";
import { type Contents, DEEPEST_PATH, LONGEST_FILE, parentOf, startsWith } from "../../fs/volume.ts";
import type { OsError } from "../../kernel/errors.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import type { Os } from "../../kernel/os.ts";
import { readClock } from "../conversions/five-byte-time.ts";
import { expandName, pathVariable, textAt } from "./arguments.ts";
import { OpenFiles } from "./open-files.ts";
import type { Launcher } from "./run.ts";
import { Change, UpCalls } from "./up-calls.ts";

/** What FileSwitch needs of the machine, beyond what any module has. */
export interface Surroundings {
  readonly systems: FileSystems;
  /** For long jobs to call between steps: it lets interrupts happen, and throws the error for Escape. */
  readonly allowEscape: () => void;
  readonly launch: Launcher;
}

/** How much of a whole file is held at a time, on its way between a disc and memory or another disc. */
export const CHUNK_SIZE = 0x10000;

/** The last dot of a name, unless it is next to a symbol such as `$` or `^`. */
const DOT_BEFORE_SUFFIX = /(?<=[^.:$&@%^\\])\.(?=[^.$&@%^\\]+$)/;

/** The rules for whole objects on every filing system: what locks and open files forbid, and who is told of a change. */
export class FileSwitch implements Surroundings {
  readonly systems: FileSystems;
  readonly allowEscape: () => void;
  readonly launch: Launcher;
  readonly names: NameResolver;
  readonly streams: Streams;
  readonly openFiles: OpenFiles;
  private readonly upCalls: UpCalls;
  private readonly controlBlocks = new WeakMap<FilingSystem, number>();

  constructor(
    readonly os: Os,
    { systems, allowEscape, launch }: Surroundings,
  ) {
    this.systems = systems;
    this.allowEscape = allowEscape;
    this.launch = launch;
    this.names = new NameResolver(systems, (name) => pathVariable(os, name));
    this.streams = systems.streams;
    this.upCalls = new UpCalls(os);
    this.openFiles = new OpenFiles(this.streams, this.upCalls, () => this.now());
  }

  /** The file name at an address, with system variables expanded. */
  nameAt(address: number): string {
    return expandName(this.os, textAt(this.os, address));
  }

  /** The machine's time as a date stamp. */
  now(): number {
    return readClock(this.os);
  }

  /** An address that stands for a filing system. Programs only test it against zero; it holds the name. */
  controlBlock(system: FilingSystem): number {
    const address = this.controlBlocks.get(system) ?? this.os.allocate(system.name.length + 1);
    this.controlBlocks.set(system, address);
    this.os.memory.writeString(address, system.name);
    return address;
  }

  /** The object that a name stands for, with the size of anything still being written to it. */
  find(name: string, searchPath?: string): Found | undefined {
    const found = this.names.find(name, searchPath);
    return found && this.openFiles.upToDate(found);
  }

  existing(name: string, searchPath?: string): Found {
    const found = this.find(name, searchPath);
    if (!found) throw this.notFound(name);
    return found;
  }

  /** "File not found" or its like, with a hint for someone who has typed a host's `prog.bas` for `prog/bas`. */
  notFound(name: string, makeError = fileNotFound): OsError {
    const exchanged = name.replace(DOT_BEFORE_SUFFIX, "/");
    const hint = `RISC OS writes "/" for the "." in a host's file name: try '${exchanged}'`;
    return makeError(name, exchanged !== name && this.names.find(exchanged) ? hint : undefined);
  }

  /** Checks that an object is a file that may be read, and returns its contents, which are read as they are used. */
  contents(file: Found, name = canonicalName(file)): Contents {
    if (file.type !== ObjectType.File) throw isADirectory(name);
    this.openFiles.checkReadable(file);
    return { load: file.load, exec: file.exec, length: file.length, chunks: chunksOf(file) };
  }

  save(target: Location, contents: Contents, name: string, change = Change.Save): void {
    const { system } = target;
    if (system.device) {
      if (!system.device.write) throw notOpenForUpdate();
      for (const chunk of contents.chunks) system.device.write(chunk);
      return;
    }
    const volume = system.writable();
    if (contents.length > LONGEST_FILE) throw fileTooBig();
    this.upCalls.aboutName(change, target, contents.load, contents.exec, 0, contents.length);
    const old = lookUp(target);
    if (old?.type === ObjectType.Directory) throw fileOverDirectory(name);
    if (old) this.checkRemovable(old);
    else checkPlace(target);
    volume.save(target.path, contents);
  }

  createDirectory(target: Location, name: string): void {
    const volume = target.system.writable();
    const { load, exec } = stampedAddresses(FileType.Data, this.now());
    this.upCalls.aboutName(Change.CreateDirectory, target, load, exec);
    const old = lookUp(target);
    if (old?.type === ObjectType.File) throw directoryOverFile(name);
    if (old) return;
    checkPlace(target);
    volume.createDirectory(target.path);
    volume.setAddresses(target.path, { load, exec });
  }

  remove(object: Found): void {
    const volume = object.system.writable();
    this.upCalls.aboutName(Change.Delete, object);
    this.checkRemovable(object);
    volume.remove(object.path);
  }

  rename(object: Found, target: Location, name: string): void {
    const { system } = object;
    const volume = system.writable();
    if (target.system !== system) throw badRename();
    this.upCalls.aboutRename(object, target);
    this.checkRemovable(object);
    if (startsWith(parentOf(target.path), object.path)) throw discError(system, "badRename");
    const changesOnlyCase = startsWith(target.path, object.path);
    if (!changesOnlyCase && lookUp(target)) throw renameOverObject(name);
    checkPlace(target);
    if (target.path.length > object.path.length) checkDepthInside(object, DEEPEST_PATH - target.path.length);
    volume.rename(object.path, target.path);
    system.followRename(object.path, target.path);
  }

  setAddresses(object: Found, addresses: Addresses, change = Change.WriteInfo): void {
    const volume = object.system.writable();
    this.upCalls.aboutName(change, object, addresses.load, addresses.exec, 0, object.attributes);
    volume.setAddresses(object.path, addresses);
  }

  setAttributes(object: Found, attributes: number): void {
    const volume = object.system.writable();
    this.upCalls.aboutName(Change.WriteAttributes, object, 0, 0, 0, attributes);
    volume.setAttributes(object.path, attributes);
  }

  private checkRemovable(object: Found): void {
    if (object.attributes & Attribute.Locked || object.path.length === 0) throw discError(object.system, "locked");
    this.openFiles.checkClosed(object);
  }
}

/** Checks that a new object can be put here. */
function checkPlace(target: Location): void {
  if (target.path.length > DEEPEST_PATH) throw tooManyLevels();
  const detail = missingParent(target);
  if (detail) throw discError(target.system, "notFound", undefined, { detail });
}

/** Checks that nothing lies more than so many levels below an object. */
function checkDepthInside(object: Found, levels: number): void {
  if (levels < 0) throw tooManyLevels();
  if (object.type === ObjectType.File || object.isLink) return;
  for (const inner of contentsOf(object)) checkDepthInside(inner, levels - 1);
}

function* chunksOf({ system, path, length }: Found): Generator<Uint8Array> {
  const channel = system.volume.open(path, false);
  try {
    for (let position = 0; position < length; position += CHUNK_SIZE) {
      const chunk = new Uint8Array(Math.min(CHUNK_SIZE, length - position));
      channel.read(chunk, position);
      yield chunk;
    }
  } finally {
    channel.close();
  }
}
