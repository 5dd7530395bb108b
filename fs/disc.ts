import { constants } from "node:fs";
import { FileType } from "../kernel/numbers/file-types.ts";
import { removeIfAbandoned, saveAtomically, UNFINISHED_PREFIX } from "./atomic-save.ts";
import { stemOf } from "./catalogue.ts";
import { DiscChannel } from "./disc-channel.ts";
import { discError, type Identity, onHost } from "./errors.ts";
import { type Addresses, fileTypeOf, ObjectType, stampedAddresses, stampOf, USUAL_ATTRIBUTES } from "./file-info.ts";
import { FolderTree, type Located } from "./folder-tree.ts";
import { guestName, hostStem, isLegalHostLeaf, joinHostLeaf, splitHostLeaf, typingOf } from "./host-names.ts";
import { HostMetadata, MemoryMetadata, type Metadata } from "./metadata.ts";
import { type Mount, type StoredObject, storedObject } from "./mount.ts";
import { footprint, Quota } from "./quota.ts";
import {
  type Channel,
  type Contents,
  DIRECTORY_LENGTH,
  type Entry,
  leafOf,
  type Path,
  parentOf,
  type Space,
  type WritableVolume,
} from "./volume.ts";
import { type Protections, WriteGuard } from "./write-guard.ts";

export interface DiscOptions extends Protections {
  /** The most that the folder may hold, in bytes. */
  readonly capacity?: number;
}

const LONGEST_LENGTH = 0xffffffff;
/** As on FileCore: a byte of attributes, of which a directory has no use for the owner's read and write. */
const FILE_ATTRIBUTES = 0xff;
const DIRECTORY_ATTRIBUTES = FILE_ATTRIBUTES & ~USUAL_ATTRIBUTES;
/** Should someone swap a link or a pipe for the file after it was found, neither follow it nor wait on it. */
const GUARDED_OPEN = (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

/** A RISC OS disc kept in a folder of a Node-style file system: the host's for HostFS, memfs for the RAM disc. */
export class Disc implements WritableVolume {
  private readonly tree: FolderTree;
  private readonly metadata: Metadata;
  private readonly guard: WriteGuard;
  private readonly quota: Quota | undefined;
  private isChanging = false;

  constructor(
    private readonly identity: Identity,
    private readonly mount: Mount,
    options: DiscOptions,
  ) {
    this.tree = new FolderTree(mount);
    this.metadata = mount.shared ? new HostMetadata(mount.fs) : new MemoryMetadata();
    this.guard = new WriteGuard(identity, mount, options);
    this.quota = options.capacity === undefined ? undefined : new Quota(identity, mount, options.capacity);
  }

  entry(path: Path): Entry | undefined {
    return this.reading(() => {
      const found = this.tree.locate(path);
      return found && this.describe(found);
    });
  }

  names(directory: Path): readonly string[] {
    return this.reading(() => this.tree.catalogue(this.folder(directory)).names());
  }

  hostPath(path: Path): string | undefined {
    return this.mount.shared ? this.reading(() => this.tree.locate(path)?.hostPath) : undefined;
  }

  pathOf(hostPath: string): Path | undefined {
    return this.reading(() => this.tree.pathOf(hostPath));
  }

  space(): Space {
    return this.reading(() => {
      if (this.quota) return { free: this.quota.free, size: this.quota.capacity };
      const { bavail, blocks, bsize } = this.mount.fs.statfsSync(this.mount.root);
      return { free: bavail * bsize, size: blocks * bsize };
    });
  }

  open(path: Path, forWriting: boolean): Channel {
    const openFile = (): Channel => {
      const file = this.existing(path);
      if (forWriting) this.guard.checkWriting(file);
      const access = forWriting ? constants.O_RDWR : constants.O_RDONLY;
      const descriptor = this.mount.fs.openSync(file.realPath, access | GUARDED_OPEN);
      return new DiscChannel(this.identity, this.mount, descriptor, forWriting ? this.quota : undefined);
    };
    return forWriting ? this.changing(openFile) : this.reading(openFile);
  }

  save(path: Path, contents: Contents): void {
    this.changing(() => {
      const folder = this.folder(parentOf(path));
      const old = this.tree.locate(path);
      this.sweep(folder);
      if (old) this.saveOver(old, contents);
      else this.saveNew(folder, leafOf(path), contents);
    });
  }

  createDirectory(path: Path): void {
    this.changing(() => {
      const folder = this.folder(parentOf(path)).realPath;
      const leaf = hostStem(leafOf(path));
      const hostPath = this.vacantPath(folder, leaf);
      this.withSpace(footprint(0), () => this.mount.fs.mkdirSync(hostPath));
      this.tree.enter(hostPath, leafOf(path), true);
    });
  }

  remove(path: Path): void {
    this.changing(() => {
      const { fs } = this.mount;
      const object = this.existing(path);
      this.guard.checkMoving(object.hostPath);
      if (object.isDirectory && !isLink(object)) {
        this.sweep(object);
        fs.rmdirSync(object.hostPath);
      } else {
        fs.unlinkSync(object.hostPath);
      }
      if (!isLink(object)) {
        this.metadata.forget(object);
        this.quota?.giveBack(footprint(object.isDirectory ? 0 : object.stats.size));
      }
      this.tree.withdraw(object);
    });
  }

  rename(from: Path, to: Path): void {
    this.changing(() => {
      const object = this.existing(from);
      // What only moves keeps its host spelling, which may have characters that RISC OS lacks.
      const stem = leafOf(to) === guestName(stemOf(object)) ? stemOf(object) : hostStem(leafOf(to));
      const leaf = object.isDirectory ? stem : joinHostLeaf(stem, splitHostLeaf(object.leaf).typing);
      this.move(object, this.folder(parentOf(to)).realPath, leafOf(to), leaf);
    });
  }

  setAddresses(path: Path, addresses: Addresses): void {
    this.changing(() => {
      const object = this.existing(path);
      this.guard.checkWriting(object);
      this.stamp(object, addresses);
      if (object.isDirectory) return;
      this.move(object, this.mount.paths.dirname(object.hostPath), leafOf(object.path), retyped(object, addresses));
    });
  }

  setAttributes(path: Path, attributes: number): void {
    this.changing(() => {
      const object = this.existing(path);
      this.guard.checkWriting(object);
      this.metadata.setAttributes(object, attributes & (object.isDirectory ? DIRECTORY_ATTRIBUTES : FILE_ATTRIBUTES));
    });
  }

  private describe(found: Located): Entry {
    const { isDirectory } = found;
    const typing = isDirectory ? { fileType: FileType.Data } : splitHostLeaf(found.leaf).typing;
    const { load, exec } =
      typing.fileType === undefined ? typing : stampedAddresses(typing.fileType, this.metadata.stampOf(found));
    return {
      path: found.path,
      type: isDirectory ? ObjectType.Directory : ObjectType.File,
      load,
      exec,
      length: isDirectory ? DIRECTORY_LENGTH : Math.min(found.stats.size, LONGEST_LENGTH),
      attributes: this.metadata.attributesOf(found),
      isLink: isLink(found),
      identity: found.realPath,
    };
  }

  private saveNew(folder: Located, name: string, contents: Contents): void {
    const target = this.vacantPath(folder.realPath, joinHostLeaf(hostStem(name), typingOf(contents)));
    this.write(target, contents);
    this.tree.enter(target, name, false);
  }

  /** A new type means a new host name. The old name goes last, so a crash may leave both files but never neither. */
  private saveOver(old: Located, contents: Contents): void {
    const { fs, paths } = this.mount;
    this.guard.checkWriting(old);
    const leaf = retyped(old, contents);
    const isRetyped = leaf !== old.leaf;
    if (isRetyped) this.guard.checkMoving(old.hostPath);
    const hostPath = isRetyped ? this.vacantPath(paths.dirname(old.hostPath), leaf) : old.hostPath;
    this.write(isLink(old) ? old.realPath : hostPath, contents, old);
    if (isRetyped && isLink(old)) fs.renameSync(old.hostPath, hostPath);
    else if (isRetyped) fs.unlinkSync(old.hostPath);
    this.metadata.forget(old);
    this.tree.enter(hostPath, leafOf(old.path), false);
  }

  private write(target: string, contents: Contents, old?: StoredObject): void {
    const growth = footprint(contents.length) - (old ? footprint(old.stats.size) : 0);
    this.withSpace(growth, () =>
      saveAtomically(this.mount, { target, old }, contents, (file) => this.stamp(file, contents)),
    );
  }

  private stamp(object: StoredObject, addresses: Addresses): void {
    if (fileTypeOf(addresses.load) !== undefined) this.metadata.setStamp(object, stampOf(addresses));
  }

  /** Clears a folder of what killed saves have left, which the guest can neither see nor delete. */
  private sweep(folder: Located): void {
    for (const unfinished of this.tree.takeUnfinished(folder)) removeIfAbandoned(this.mount, unfinished);
  }

  private move(object: Located, folder: string, name: string, leaf: string): void {
    if (this.mount.paths.join(folder, leaf) === object.hostPath) return;
    this.guard.checkMoving(object.hostPath);
    const hostPath = this.vacantPath(folder, leaf, object.hostPath);
    this.mount.fs.renameSync(object.hostPath, hostPath);
    this.tree.withdraw(object);
    this.tree.enter(hostPath, name, object.isDirectory);
  }

  /**
   * The host path for a new name. The host is asked whether it is free, since it may hold an object that the guest
   * cannot see, or take the name for another spelling of one: by case, by Unicode form or as a Windows short name.
   * Only the object that is being moved may be in the way.
   */
  private vacantPath(folder: string, leaf: string, moving?: string): string {
    const { fs, paths, platform } = this.mount;
    if (!isLegalHostLeaf(leaf, platform) || leaf.startsWith(UNFINISHED_PREFIX))
      throw discError(this.identity, "badName");
    const hostPath = paths.join(folder, leaf);
    this.guard.checkCreating(hostPath);
    if (!fs.lstatSync(hostPath, { throwIfNoEntry: false })) return hostPath;
    const inodeAt = (path: string): number | bigint => storedObject(this.mount, path).inode;
    if (moving !== undefined && inodeAt(hostPath) === inodeAt(moving)) return hostPath;
    throw discError(this.identity, "exists");
  }

  /** Does some work that adds this many bytes to the disc, or if they are negative frees them. */
  private withSpace(growth: number, work: () => void): void {
    const needed = Math.max(growth, 0);
    this.quota?.take(needed);
    try {
      work();
    } catch (error) {
      this.quota?.giveBack(needed);
      throw error;
    }
    this.quota?.giveBack(needed - growth);
  }

  private existing(path: Path): Located {
    const found = this.tree.locate(path);
    if (!found) throw discError(this.identity, "notFound");
    return found;
  }

  private folder(path: Path): Located {
    const found = this.existing(path);
    if (!found.isDirectory) throw discError(this.identity, "notFound");
    return found;
  }

  private reading<Result>(work: () => Result): Result {
    return onHost(this.identity, work);
  }

  /** Guest code can run while a save fetches its data. It must not then undo what the save has checked. */
  private changing<Result>(work: () => Result): Result {
    if (this.isChanging) throw discError(this.identity, "inUse");
    this.isChanging = true;
    try {
      return onHost(this.identity, work);
    } finally {
      this.isChanging = false;
    }
  }
}

function isLink({ hostPath, realPath }: Located): boolean {
  return hostPath !== realPath;
}

/** A file's host leaf once it has these addresses. Its present spelling stays if that already says the same. */
function retyped(file: Located, addresses: Addresses): string {
  const stem = stemOf(file);
  const leaf = joinHostLeaf(stem, typingOf(addresses));
  return leaf === joinHostLeaf(stem, splitHostLeaf(file.leaf).typing) ? file.leaf : leaf;
}
