// Finds the host object behind a RISC OS path. This is the fence around a mounted folder: a guest's names are only
// ever looked up in folder listings, never joined into a host path, and a link is followed only if it stays inside.
import { UNFINISHED_PREFIX } from "./atomic-save.ts";
import { Catalogue, type HostObject } from "./catalogue.ts";
import { type Mount, type StoredObject, storedObject } from "./mount.ts";
import { leafOf, type Path } from "./volume.ts";

export interface Located extends HostObject, StoredObject {
  readonly path: Path;
  /** Where the object's name is: for a link, the link itself. */
  readonly hostPath: string;
}

interface Listing {
  readonly catalogue: Catalogue;
  /** The host paths of the unfinished saves that were in the folder. */
  readonly unfinished: string[];
  /** The folder's change time, when the catalogue was last known to be right. */
  changed: number;
  /** How many more times the catalogue may be used. */
  uses: number;
}

/** Hosts keep times coarsely, FAT to two seconds: within that, a folder can change and keep its change time. */
const TIME_GRAIN = 2000;
/** A listing that may have missed such a change is read again, but seldom enough to keep big folders linear. */
const NAMES_REREAD_PER_USE = 4;
const MOST_LISTINGS = 1024;

export class FolderTree {
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly mount: Mount) {}

  locate(path: Path): Located | undefined {
    const { root } = this.mount;
    let found: Located | undefined = {
      path: [],
      leaf: "",
      isDirectory: true,
      hostPath: root,
      ...storedObject(this.mount, root),
    };
    for (const name of path) found = found?.isDirectory ? this.child(found, name) : undefined;
    return found;
  }

  /** The RISC OS path of a host path, if that lies in the tree and is something that the guest can see. */
  pathOf(hostPath: string): Path | undefined {
    const { paths, root } = this.mount;
    if (!this.isWithin(root, hostPath)) return undefined;
    let found = this.locate([]);
    for (const leaf of paths.relative(root, hostPath).split(paths.sep).filter(Boolean)) {
      if (!found?.isDirectory) return undefined;
      const name = this.catalogue(found).nameOf(leaf);
      found = name === undefined ? undefined : this.child(found, name);
    }
    return found?.path;
  }

  catalogue(folder: Located): Catalogue {
    return this.listing(folder).catalogue;
  }

  /** The unfinished saves that have been seen in a folder since this was last asked. */
  takeUnfinished(folder: Located): string[] {
    return this.listing(folder).unfinished.splice(0);
  }

  /** Records an object that this machine has just put in a folder, to save listing that again. */
  enter(hostPath: string, name: string, isDirectory: boolean): void {
    const leaf = this.mount.paths.basename(hostPath);
    this.update(hostPath, (catalogue) => catalogue.set(name, { leaf, isDirectory }));
  }

  /** The same, for one that it has taken out. */
  withdraw({ hostPath, path, isDirectory }: Located): void {
    if (isDirectory) this.forget(hostPath);
    this.update(hostPath, (catalogue) => catalogue.delete(leafOf(path)));
  }

  private listing({ realPath, stats }: Located): Listing {
    const known = this.listings.get(realPath);
    if (known && (!this.mount.shared || (known.changed === stats.ctimeMs && known.uses-- > 0))) return known;
    if (!known && this.listings.size >= MOST_LISTINGS) this.makeRoom(realPath);
    const { objects, unfinished } = this.read(realPath);
    const catalogue = new Catalogue(objects, known?.catalogue);
    const settled = Math.abs(Date.now() - stats.ctimeMs) > TIME_GRAIN;
    const listing = { catalogue, unfinished, changed: stats.ctimeMs, uses: settled ? Infinity : usesOf(catalogue) };
    this.listings.set(realPath, listing);
    return listing;
  }

  /** Keeps only the listings of the folders above this one, which a walk through the tree is still using. */
  private makeRoom(folder: string): void {
    for (const listed of this.listings.keys()) if (!this.isWithin(listed, folder)) this.listings.delete(listed);
  }

  /** Drops the listings of a folder that has gone, and of those that were in it. */
  private forget(folder: string): void {
    for (const listed of this.listings.keys()) if (this.isWithin(folder, listed)) this.listings.delete(listed);
  }

  private update(hostPath: string, change: (catalogue: Catalogue) => void): void {
    const { fs, paths } = this.mount;
    const folder = paths.dirname(hostPath);
    const listing = this.listings.get(folder);
    if (!listing) return;
    change(listing.catalogue);
    listing.changed = fs.statSync(folder).ctimeMs;
    listing.uses = Math.min(listing.uses, usesOf(listing.catalogue));
  }

  private child(parent: Located, name: string): Located | undefined {
    const listed = this.catalogue(parent).get(name);
    if (!listed) return undefined;
    const { leaf } = listed.item;
    const hostPath = this.mount.paths.join(parent.realPath, leaf);
    const target = this.follow(hostPath);
    if (!target) return undefined;
    return { path: [...parent.path, listed.name], leaf, isDirectory: target.stats.isDirectory(), hostPath, ...target };
  }

  private read(folder: string): { objects: HostObject[]; unfinished: string[] } {
    const { fs, paths } = this.mount;
    const objects: HostObject[] = [];
    const unfinished: string[] = [];
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const leaf = entry.name;
      if (leaf.startsWith(UNFINISHED_PREFIX)) {
        unfinished.push(paths.join(folder, leaf));
        continue;
      }
      // Node cannot open a name that was not valid UTF-8, in which it has put U+FFFD.
      const isPlain = (entry.isFile() || entry.isDirectory()) && !leaf.includes("\ufffd");
      const kind = isPlain ? entry : this.follow(paths.join(folder, leaf))?.stats;
      if (kind) objects.push({ leaf, isDirectory: kind.isDirectory() });
    }
    return { objects, unfinished };
  }

  /** Gives nothing for a link that leads outside or nowhere, nor for a pipe or device, which could block for ever. */
  private follow(hostPath: string): StoredObject | undefined {
    const { fs, root } = this.mount;
    let realPath = hostPath;
    let stats = fs.lstatSync(hostPath, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) {
      try {
        realPath = fs.realpathSync.native(hostPath);
      } catch {
        return undefined;
      }
      stats = this.isWithin(root, realPath) ? fs.lstatSync(realPath) : undefined;
    }
    return stats?.isFile() || stats?.isDirectory() ? storedObject(this.mount, realPath, stats) : undefined;
  }

  /** Whether a path is that of a folder, or of something inside it. */
  private isWithin(folder: string, hostPath: string): boolean {
    const { sep } = this.mount.paths;
    // Only the root of a drive ends with a separator.
    return hostPath.startsWith(folder) && (folder.endsWith(sep) || (hostPath[folder.length] ?? sep) === sep);
  }
}

function usesOf(catalogue: Catalogue): number {
  return Math.floor(catalogue.size / NAMES_REREAD_PER_USE);
}
