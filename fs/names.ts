// Turns a RISC OS path name, `fs#special::disc.$.directory.leaf`, into a place on a filing system.
import { OsError } from "../kernel/errors.ts";
import {
  ambiguousPath,
  badFileName,
  containsWildcards,
  directoryNotFound,
  discError,
  isAFile,
  nameNeeded,
  noRootAfterDisc,
  noSpecialFields,
  recursivePath,
  tooManyLevels,
  unknownFilingSystem,
} from "./errors.ts";
import { ObjectType } from "./file-info.ts";
import { contentsOf, Directory, type FilingSystem, type Found, type Location, lookUp } from "./filing-system.ts";
import { DEEPEST_PATH, leafOf, type Path, parentOf } from "./volume.ts";
import { foldCase, isWild, wildcardMatcher } from "./wildcards.ts";

interface Systems {
  readonly selected: FilingSystem;
  named(name: string): FilingSystem | undefined;
}

interface Prefix {
  /** A filing system's name, or a path variable's without `$Path`. It is empty before a lone special field. */
  readonly name: string;
  /** Where the special field starts, if there is one. */
  readonly specialAt: number | undefined;
  readonly length: number;
}

export const LONGEST_NAME = 4096;
/** Path variables that name each other could multiply without end. */
const MOST_PATH_STEPS = 1024;

/** `fs#special:`, or the older `-fs#special-`. */
const COLON_PREFIX = /^([^\0- .:#]*)(#[^\0- :]*)?:/;
const HYPHEN_PREFIX = /^-([^\0- .:#-]+)(#[^\0- -]*)?-/;
/** A name that starts with a disc or a directory symbol. */
const ABSOLUTE = /^(:|[$&@%\\](\.|$))/;
/** The symbols `&`, `@` and `%` may be part of a leaf, as they are of many hosts' names, but not the whole of it. */
const LEGAL_LEAF = /^(?![&@%]$)[^\0- \x7f"$.:\\^|]+$/;
/** The first floppy and the first hard disc. Either stands for a filing system's only disc. */
const DRIVE_NUMBER = /^[04]$/;

const SYMBOLS: ReadonlyMap<string, Directory> = new Map([
  ["@", Directory.Current],
  ["\\", Directory.Previous],
  ["&", Directory.UserRoot],
  ["%", Directory.Library],
]);

export function isLegalLeaf(name: string): boolean {
  return LEGAL_LEAF.test(name);
}

export class NameResolver {
  constructor(
    private readonly systems: Systems,
    private readonly variable: (name: string) => string | undefined,
  ) {}

  /** The `name:` or `-name-` at the start of some text. The second is a prefix only if it names a filing system. */
  prefixOf(text: string): Prefix | undefined {
    const hyphenated = HYPHEN_PREFIX.exec(text);
    const match = hyphenated && this.systems.named(hyphenated[1]) ? hyphenated : COLON_PREFIX.exec(text);
    if (!match || match[0] === ":") return undefined;
    const [{ length }, name, special] = match;
    return { name, specialAt: special ? length - special.length : undefined, length };
  }

  pathVariable(prefix: string): string | undefined {
    return this.variable(`${prefix}$Path`);
  }

  /**
   * Every place that a name could mean, in order. `searchPath` lists prefixes to try before a relative name.
   * A prefix that leads nowhere, as to a filing system that is not present, is an error only if they all do.
   */
  candidates(name: string, searchPath = ""): Location[] {
    const locations: Location[] = [];
    let fault: OsError | undefined;
    for (const text of this.expandPaths(name, searchPath)) {
      try {
        locations.push(this.parse(text, name));
      } catch (error) {
        if (!(error instanceof OsError)) throw error;
        fault = error;
      }
    }
    if (locations.length === 0) throw fault;
    return locations;
  }

  /** The first object that a name, which may be wild, stands for. */
  find(name: string, searchPath?: string): Found | undefined {
    this.checkGiven(name);
    for (const candidate of this.candidates(name, searchPath)) {
      const found = firstMatch(candidate);
      if (found) return found;
    }
    return undefined;
  }

  /** With no name, this is the current directory. */
  directory(name: string, searchPath?: string): Found {
    const candidates = this.candidates(name, searchPath);
    for (const candidate of candidates) {
      const found = firstMatch(candidate, { directoryOnly: true });
      if (found) return found;
    }
    throw candidates.some((candidate) => firstMatch(candidate)) ? isAFile(name) : directoryNotFound(name || "@");
  }

  hasWildLeaf(name: string): boolean {
    return isWild(leafOf(this.candidates(name)[0].path));
  }

  /** Every object that the leaf of a name matches, in the first directory that has any. Undefined if none exists. */
  matches(name: string): Found[] | undefined {
    if (!this.hasWildLeaf(name)) {
      const found = this.find(name);
      return found && [found];
    }
    let objects: Found[] | undefined;
    for (const { system, path } of this.candidates(name)) {
      const directory = firstMatch({ system, path: parentOf(path) }, { directoryOnly: true });
      if (directory) objects = contentsOf(directory, leafOf(path));
      if (objects?.length) break;
    }
    return objects;
  }

  /** The one place that a name means for writing. */
  target(name: string, { wildLeaf = false } = {}): Location {
    this.checkGiven(name);
    const [location, another] = this.candidates(name);
    if (another) throw ambiguousPath();
    if (!wildLeaf && isWild(leafOf(location.path))) throw containsWildcards(name);
    return settle(location);
  }

  /** Where a remembered directory is, or what stands in for it while it is unset. */
  remembered(system: FilingSystem, directory: Directory): Path {
    const path = system.directories[directory];
    if (path) return path;
    if (directory === Directory.Current || directory === Directory.UserRoot) return [];
    if (directory === Directory.Library) {
      for (const home of [this.remembered(system, Directory.UserRoot), []]) {
        const library = lookUp({ system, path: [...home, "Library"] });
        if (library?.type === ObjectType.Directory) return library.path;
      }
    }
    return this.remembered(system, Directory.Current);
  }

  /** The names that are left when each path variable has been replaced by each of its prefixes. */
  private expandPaths(name: string, searchPath: string): string[] {
    if (name.length > LONGEST_NAME) throw badFileName(name);
    let steps = 0;
    const expand = (text: string, within: readonly string[]): string[] => {
      if (++steps > MOST_PATH_STEPS) throw tooManyLevels();
      const prefix = this.prefixOf(text);
      const path = prefix?.name ? this.pathVariable(prefix.name) : undefined;
      if (!prefix || path === undefined) return [text];
      const variable = foldCase(prefix.name);
      if (within.includes(variable)) throw recursivePath(`${prefix.name}$Path`);
      return along(path, text.slice(prefix.length)).flatMap((joined) => expand(joined, [...within, variable]));
    };
    const isRelative = !this.prefixOf(name) && !ABSOLUTE.test(name);
    return along(isRelative ? searchPath : "", name).flatMap((joined) => expand(joined, []));
  }

  /** Only a device or a path variable can stand by itself for an object. */
  private checkGiven(name: string): void {
    const prefix = this.prefixOf(name);
    if (name.length > (prefix?.length ?? 0) || (prefix && this.pathVariable(prefix.name) !== undefined)) return;
    const system = this.systemOf(prefix);
    if (!system.device) throw nameNeeded(system);
  }

  private systemOf(prefix: Prefix | undefined): FilingSystem {
    const system = prefix?.name ? this.systems.named(prefix.name) : this.systems.selected;
    if (!system) throw unknownFilingSystem(prefix?.name ?? "");
    return system;
  }

  /** `given` is the name as the caller gave it, for errors. */
  private parse(text: string, given: string): Location {
    const prefix = this.prefixOf(text);
    const system = this.systemOf(prefix);
    if (system.device) return { system, path: [] };
    if (prefix?.specialAt !== undefined) throw noSpecialFields(system);
    const rest = text.slice(prefix?.length ?? 0);
    const names = rest === "" ? [] : rest.split(".");
    const path = [...this.takeStart(system, names)];
    for (const name of names) {
      // Above the root is the root again.
      if (name === "^") path.pop();
      else if (isLegalLeaf(name)) path.push(name);
      else throw badFileName(given);
    }
    if (path.length > DEEPEST_PATH) throw tooManyLevels();
    return { system, path };
  }

  /** Takes any disc name and directory symbol off the front of `names`, and returns the directory that they mean. */
  private takeStart(system: FilingSystem, names: string[]): Path {
    if (names[0]?.startsWith(":")) {
      const disc = names.splice(0, 1)[0].slice(1);
      if (!DRIVE_NUMBER.test(disc) && !wildcardMatcher(disc)(system.discName)) throw discError(system, "noDisc");
      if (SYMBOLS.has(names[0])) throw noRootAfterDisc();
      if (names[0] !== "$") return [];
    }
    const directory = SYMBOLS.get(names[0]);
    if (directory === undefined && names[0] !== "$") return this.remembered(system, Directory.Current);
    names.shift();
    return directory === undefined ? [] : this.remembered(system, directory);
  }
}

/** A name behind each prefix in a list. With no name, each prefix stands for its directory. */
function along(prefixes: string, name: string): string[] {
  return prefixes
    .replace(/^ +| +$/g, "")
    .split(/ *, *| +/)
    .map((prefix) => (name === "" ? prefix.replace(/\.$/, "") : prefix + name));
}

/** Follows a path, taking for each wild name the first object that fits. */
export function firstMatch({ system, path }: Location, { directoryOnly = false } = {}): Found | undefined {
  const fits = (found: Found | undefined): boolean => !directoryOnly || found?.type === ObjectType.Directory;
  if (!path.some(isWild)) {
    const found = lookUp({ system, path });
    return fits(found) ? found : undefined;
  }
  const parent = firstMatch({ system, path: parentOf(path) }, { directoryOnly: true });
  if (!parent) return undefined;
  for (const name of system.volume.names(parent.path).filter(wildcardMatcher(leafOf(path)))) {
    const found = lookUp({ system, path: [...parent.path, name] });
    if (found && fits(found)) return found;
  }
  return undefined;
}

/** Resolves wild directories in a path, and puts those that exist in their stored case. The leaf stays as it is. */
export function settle({ system, path }: Location): Location {
  if (path.length === 0) return { system, path };
  const wanted = { system, path: parentOf(path) };
  const parent = firstMatch(wanted, { directoryOnly: true }) ?? settle(wanted);
  return { system, path: [...parent.path, leafOf(path)] };
}
