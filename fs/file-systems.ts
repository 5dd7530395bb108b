import paths from "node:path";
import { notEnoughMemory, OsError } from "../kernel/errors.ts";
import type { Disc } from "./disc.ts";
import { badOperation, noSelectedFilingSystem } from "./errors.ts";
import { ExposedFiles } from "./exposed-files.ts";
import { canonicalName, type Device, FilingSystem } from "./filing-system.ts";
import { HOST_FS, hostDisc } from "./host-disc.ts";
import { memoryDisc } from "./memory-disc.ts";
import { NameResolver } from "./names.ts";
import { ProtectedFiles, realPathOf, resolveFolder } from "./protected-files.ts";
import { Resources } from "./resources.ts";
import { Streams } from "./streams.ts";
import { foldCase } from "./wildcards.ts";

interface FileSystemsOptions {
  /** The folder that is `HostFS:$`. Without one there is no HostFS, and `RAM:$` is current. */
  readonly hostDirectory?: string;
  /** Makes HostFS read-only. The RAM disc stays writable. */
  readonly readOnly?: boolean;
  /** The most that the host folder may hold, in bytes. By default, only the host limits it. */
  readonly hostCapacity?: number;
  readonly ramDiscSize?: number;
  /** The contents of `Resources:$`, by host-style relative path. It is called on first use. */
  readonly resources?: () => Record<string, Uint8Array>;
}

const HOST_FILE = { name: "HostFile", number: 0x9a };
const RAM_FS = { name: "RAM", number: 23 };
const RESOURCE_FS = { name: "Resources", number: 46 };

const MOST_FILING_SYSTEMS = 256;
const DEFAULT_RAM_DISC_SIZE = 64 * 1024 * 1024;

/** One machine's filing systems and open files. */
export class FileSystems {
  readonly streams = new Streams();
  readonly resources: Resources;
  /** The filing system that names are on unless they say otherwise, and the one that stands in for one command. */
  current: FilingSystem | undefined;
  temporary: FilingSystem | undefined;

  /** Newest first: one that a module adds hides an older one of the same name. */
  private systems: FilingSystem[] = [];
  private readonly protectedFiles = new ProtectedFiles();
  private readonly host: { readonly system: FilingSystem; readonly disc: Disc } | undefined;
  private readonly exposed = new ExposedFiles();
  private readonly exposedSystem: FilingSystem;
  private ramDisc: Disc | undefined;

  constructor(options: FileSystemsOptions = {}) {
    const { hostDirectory, readOnly = false, hostCapacity, ramDiscSize = DEFAULT_RAM_DISC_SIZE } = options;
    if (hostDirectory !== undefined) {
      const disc = hostDisc(hostDirectory, {
        capacity: hostCapacity,
        protectedFiles: this.protectedFiles,
        protectsSettings: true,
      });
      this.host = { disc, system: this.add(new FilingSystem({ ...HOST_FS, readOnly, mount: () => disc })) };
    }
    const mount = (): Disc => {
      this.ramDisc ??= memoryDisc(RAM_FS, ramDiscSize);
      return this.ramDisc;
    };
    const ram = this.add(new FilingSystem({ ...RAM_FS, discName: "RamDisc0", readOnly: false, mount }));
    this.resources = new Resources(options.resources);
    this.add(new FilingSystem({ ...RESOURCE_FS, readOnly: true, mount: () => this.resources.volume }));
    this.exposedSystem = this.add(new FilingSystem({ ...HOST_FILE, readOnly: true, mount: () => this.exposed.volume }));
    this.select(this.host?.system ?? ram);
  }

  /** The filing system for a name that gives none. */
  get selected(): FilingSystem {
    if (!this.temporary) throw noSelectedFilingSystem();
    return this.temporary;
  }

  named(name: string): FilingSystem | undefined {
    return this.systems.find((system) => foldCase(system.name) === foldCase(name));
  }

  numbered(number: number): FilingSystem | undefined {
    return this.systems.find((system) => system.number === number);
  }

  select(system: FilingSystem | undefined): void {
    this.current = system;
    this.temporary = system;
  }

  add(system: FilingSystem): FilingSystem {
    if (this.systems.length === MOST_FILING_SYSTEMS) throw notEnoughMemory();
    this.systems = [system, ...this.systems];
    return system;
  }

  remove(system: FilingSystem): void {
    this.systems = this.systems.filter((other) => other !== system);
    if (this.current === system) this.current = undefined;
    if (this.temporary === system) this.temporary = this.current;
  }

  addDevice(name: string, number: number, device: Device): void {
    const mount = (): never => {
      throw badOperation({ name, number });
    };
    this.add(new FilingSystem({ name, number, device, readOnly: true, mount }));
  }

  /**
   * The guest's name for a file that the user named on the host. One that HostFS cannot reach is read now and
   * shown on `HostFile:`, without the rest of its folder. Throws Node's error if it cannot be read.
   */
  exposeHostFile(hostPath: string): string {
    const absolute = paths.resolve(hostPath);
    if (this.host) {
      const { disc, system } = this.host;
      const path = unlessRefused(() => disc.pathOf(resolveFolder(absolute)) ?? disc.pathOf(realPathOf(absolute)));
      if (path) return canonicalName({ system, path });
    }
    return canonicalName({ system: this.exposedSystem, path: this.exposed.expose(absolute) });
  }

  /** The host file behind a guest's name, if there is one. System variables in the name are not expanded. */
  hostPathOf(name: string): string | undefined {
    return unlessRefused(() => {
      const found = new NameResolver(this, () => undefined).find(name);
      return found?.system.volume.hostPath(found.path);
    });
  }

  /** From now on the guest cannot change these host files, or anything in these folders, nor rename what holds them. */
  protect(hostPaths: Iterable<string>): void {
    for (const hostPath of hostPaths) this.protectedFiles.add(hostPath);
  }

  /** Hands the host what has been written to open files. What it refuses stays buffered, to be reported later. */
  flush(): void {
    const { host } = this;
    if (host) unlessRefused(() => this.streams.visit((_, stream) => stream.flush(), host.system));
  }

  closeAll(): void {
    this.streams.visit((handle) => this.streams.close(handle));
  }
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OsError) return undefined;
    throw error;
  }
}
