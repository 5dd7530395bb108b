import { Frame } from "../vectors/frame.ts";
import { OsError } from "./errors.ts";
import type { RegisterList } from "./module.ts";

export const X_BIT = 0x20000;
export const SWI_CHUNK_SIZE = 64;
export const KERNEL_SWI_LIMIT = 0x200;

export interface LoadedSwi {
  readonly number: number;
  /** How many numbers in a row it answers. */
  readonly count: number;
  /** In full, such as "OS_WriteC". A module in ARM code need not name its SWIs. */
  readonly name?: string;
  readonly summary?: string;
  readonly in?: RegisterList;
  readonly out?: RegisterList;
  readonly reasons?: Readonly<Record<number, { readonly summary: string }>>;
  readonly unsupported?: string;
  run(frame: Frame, number: number): void;
}

export interface LoadedCommand {
  readonly name: string;
  /** From ARM code, these may hold the tokens that OS_PrettyPrint expands. */
  readonly help?: string;
  readonly syntax?: string;
  /** Present in place of `help` when a module works its help out. It may print, and may return text to be printed. */
  helpCode?(): string | undefined;
  readonly minArgs: number;
  readonly maxArgs: number;
  readonly gsTrans: number;
  /** A keyword of *Configure and *Status, or a command of one filing system, rather than a general command. */
  readonly kind: "command" | "configure" | "filing-system";
  /** Absent for a keyword that only has help. */
  run?(args: string, argumentCount: number): void;
}

export interface LoadedReason {
  readonly summary: string;
  run(frame: Frame): void;
}

/** A module that is running, whether it was written in TypeScript or in ARM code. */
export interface LoadedModule {
  readonly title: string;
  readonly version: string;
  /** The title, tabs and the version, as in a module's header. */
  readonly helpString: string;
  readonly description?: string;
  /** "kernel" modules cannot be killed. */
  readonly origin: "kernel" | "built-in" | "extension" | "guest";
  readonly swiBase?: number;
  readonly swiPrefix?: string;
  readonly swis: readonly LoadedSwi[];
  readonly commands: readonly LoadedCommand[];
  readonly bytes: ReadonlyMap<number, LoadedReason>;
  readonly words: ReadonlyMap<number, LoadedReason>;
  /** Claims the call by setting R1 to 0. */
  service(frame: Frame): void;
  /** It may refuse, by throwing an OsError. */
  finalise(): void;
}

export const moduleActive = (): OsError => new OsError(0x103, "Module is currently active");

export const moduleNotFound = (title: string): OsError => new OsError(0x102, `Module ${title} not found`);

/** The modules, in the order in which they were loaded, and the SWIs and reason codes that they provide. */
export class ModuleList {
  /** Kernel SWIs that modules have taken over with OS_ClaimOSSWI. */
  readonly claimedSwis: (LoadedSwi | undefined)[] = new Array(KERNEL_SWI_LIMIT).fill(undefined);
  private modules: readonly LoadedModule[] = [];
  private readonly kernelSwis: (LoadedSwi | undefined)[] = new Array(KERNEL_SWI_LIMIT).fill(undefined);
  private readonly moduleSwis = new Map<number, LoadedSwi>();
  private readonly numbersByName = new Map<string, number>();
  private readonly byteReasons = new Map<number, LoadedReason>();
  private readonly wordReasons = new Map<number, LoadedReason>();

  get all(): readonly LoadedModule[] {
    return this.modules;
  }

  /** A module with the title of one of the kernel's, which cannot be killed, hides it. */
  find(title: string): LoadedModule | undefined {
    const wanted = title.toLowerCase();
    return this.modules.findLast((module) => module.title.toLowerCase() === wanted);
  }

  /** A later module's SWIs and reason codes hide an earlier one's with the same numbers. */
  add(module: LoadedModule): void {
    this.modules = [...this.modules, module];
    this.index(module);
  }

  remove(module: LoadedModule): void {
    this.modules = this.modules.filter((other) => other !== module);
    this.kernelSwis.fill(undefined);
    for (const index of [this.moduleSwis, this.numbersByName, this.byteReasons, this.wordReasons]) index.clear();
    for (const other of this.modules) this.index(other);
  }

  kill(module: LoadedModule): void {
    if (module.origin === "kernel") throw moduleActive();
    module.finalise();
    this.remove(module);
  }

  /** By number, without the X bit. */
  swi(number: number): LoadedSwi | undefined {
    return number < KERNEL_SWI_LIMIT
      ? (this.claimedSwis[number] ?? this.kernelSwis[number])
      : this.moduleSwis.get(number);
  }

  /** With an X if the number has the X bit. A SWI with no name is its prefix and offset, such as "Prefix_12". */
  swiName(number: number): string | undefined {
    const plain = number & ~X_BIT;
    const base = plain - (plain % SWI_CHUNK_SIZE);
    const prefix = (): string | undefined => {
      const found = this.modules.findLast(({ swiBase }) => swiBase === base && base >= KERNEL_SWI_LIMIT);
      return found?.swiPrefix && `${found.swiPrefix}_${plain - base}`;
    };
    const name = this.swi(plain)?.name ?? prefix();
    return name && number & X_BIT ? `X${name}` : name;
  }

  /** Names match exactly, case included. */
  swiNumber(name: string): number | undefined {
    const plain = this.plainSwiNumber(name);
    if (plain !== undefined || !name.startsWith("X")) return plain;
    const withoutX = this.plainSwiNumber(name.slice(1));
    return withoutX === undefined ? undefined : withoutX | X_BIT;
  }

  swiNames(): Iterable<string> {
    return this.numbersByName.keys();
  }

  byteReason(reason: number): LoadedReason | undefined {
    return this.byteReasons.get(reason);
  }

  wordReason(reason: number): LoadedReason | undefined {
    return this.wordReasons.get(reason);
  }

  /** Offers the service call in R1 to each module until one claims it. Returns whether one did. */
  service(frame: Frame): boolean {
    for (const module of this.modules) {
      if (this.modules.includes(module)) module.service(frame);
      if (frame.r[1] === 0) return true;
    }
    return false;
  }

  /** A service call with these values from R0 upwards, of which the second is its number. */
  announce(...registers: number[]): boolean {
    return this.service(Frame.of(...registers));
  }

  private plainSwiNumber(name: string): number | undefined {
    const named = this.numbersByName.get(name);
    if (named !== undefined) return named;
    const [, prefix, hex, decimal] = /^(.+)_(?:&([\da-fA-F]+)|(\d+))$/.exec(name) ?? [];
    const offset = hex ? Number.parseInt(hex, 16) : Number(decimal);
    const base = this.modules.findLast(({ swiPrefix }) => swiPrefix === prefix)?.swiBase;
    return base && offset < SWI_CHUNK_SIZE ? base + offset : undefined;
  }

  private index({ swis, bytes, words }: LoadedModule): void {
    for (const [number, reason] of bytes) this.byteReasons.set(number, reason);
    for (const [number, reason] of words) this.wordReasons.set(number, reason);
    for (const swi of swis) {
      if (swi.name) this.numbersByName.set(swi.name, swi.number);
      if (swi.number < KERNEL_SWI_LIMIT) this.kernelSwis.fill(swi, swi.number, swi.number + swi.count);
      else for (let offset = 0; offset < swi.count; offset++) this.moduleSwis.set(swi.number + offset, swi);
    }
  }
}
