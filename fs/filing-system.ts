import { badOperation, type Identity, readOnlyFilingSystem } from "./errors.ts";
import { ObjectType } from "./file-info.ts";
import { type Entry, type Path, parentOf, type ReadableVolume, startsWith, type WritableVolume } from "./volume.ts";
import { wildcardMatcher } from "./wildcards.ts";

/** The directories that each filing system remembers, numbered as OS_FSControl numbers them. */
export const enum Directory {
  Current,
  Previous,
  UserRoot,
  Library,
}

/** A source or sink of bytes with no files in it, such as `null:` or `vdu:`. */
export interface Device {
  /** Undefined is the end of the input. */
  read?(): number | undefined;
  write?(bytes: Uint8Array): void;
  readonly interactive?: boolean;
}

/** The ARM module that added a filing system. */
export interface GuestModule {
  readonly base: number;
  readonly privateWord: number;
  readonly information: number;
}

type FilingSystemOptions = Identity & {
  readonly discName?: string;
  readonly device?: Device;
  readonly module?: GuestModule;
} & ({ readonly readOnly: true; mount(): ReadableVolume } | { readonly readOnly: false; mount(): WritableVolume });

const INFO_INTERACTIVE = 1 << 30;
export const INFO_READ_ONLY = 1 << 16;

export class FilingSystem implements Identity {
  readonly name: string;
  readonly number: number;
  readonly device: Device | undefined;
  readonly module: GuestModule | undefined;
  discName: string;
  bootOption = 0;
  /** By `Directory`. Undefined is "Unset". */
  readonly directories: (Path | undefined)[] = [[], undefined, undefined, undefined];

  constructor(private readonly options: FilingSystemOptions) {
    this.name = options.name;
    this.number = options.number;
    this.device = options.device;
    this.module = options.module;
    this.discName = options.discName ?? options.name;
  }

  get volume(): ReadableVolume {
    return this.options.mount();
  }

  /** The filing system information word. */
  get information(): number {
    if (this.module) return this.module.information;
    const readOnly = this.device ? !this.device.write : this.options.readOnly;
    return this.number | (readOnly ? INFO_READ_ONLY : 0) | (this.device?.interactive ? INFO_INTERACTIVE : 0);
  }

  /** The volume, for a change to it. Every change comes this way, and so a read-only filing system has none. */
  writable(): WritableVolume {
    if (this.options.readOnly) throw this.device ? badOperation(this) : readOnlyFilingSystem(this);
    return this.options.mount();
  }

  /** Keeps the remembered directories with a directory that has been renamed. */
  followRename(from: Path, to: Path): void {
    for (const [directory, path] of this.directories.entries()) {
      if (path && startsWith(path, from)) this.directories[directory] = [...to, ...path.slice(from.length)];
    }
  }
}

/** Where an object is, or would be. */
export interface Location {
  readonly system: FilingSystem;
  readonly path: Path;
}

export type Found = Location & Entry;

export function lookUp({ system, path }: Location): Found | undefined {
  const entry = system.device ? undefined : system.volume.entry(path);
  return entry && { ...entry, system };
}

export function addressOfData({ system, path }: Location): number | undefined {
  return system.device ? undefined : system.volume.addressOf?.(path);
}

/** The objects in a directory whose names match a pattern. */
export function contentsOf({ system, path }: Location, pattern = "*"): Found[] {
  return system.volume
    .names(path)
    .filter(wildcardMatcher(pattern))
    .flatMap((name) => lookUp({ system, path: [...path, name] }) ?? []);
}

/** If there is no directory to hold a new object, a sentence that says so. */
export function missingParent({ system, path }: Location): string | undefined {
  const parent = { system, path: parentOf(path) };
  if (lookUp(parent)?.type === ObjectType.Directory) return undefined;
  return `There is no directory ${canonicalName(parent)}. A "." separates directories; a host's "." is written "/".`;
}

/** The name from the root, without the filing system: `$.a.b`. */
export function rootedName(path: Path): string {
  return ["$", ...path].join(".");
}

export function canonicalName({ system, path }: Location): string {
  return `${system.name}:${system.device ? "" : rootedName(path)}`;
}
