// Where a disc keeps its objects' attributes and date stamps.
import type * as NodeFs from "node:fs";
import { Attribute, dateFromStamp, isWritable, stampFromTime, USUAL_ATTRIBUTES } from "./file-info.ts";
import { hostErrorCode, type StoredObject } from "./mount.ts";

type Inode = StoredObject["inode"];

export interface Metadata {
  attributesOf(object: StoredObject): number;
  stampOf(object: StoredObject): number;
  setAttributes(object: StoredObject, attributes: number): void;
  setStamp(object: StoredObject, stamp: number): void;
  /** For an object that has gone: another may be given its inode. */
  forget(object: StoredObject): void;
}

export const OWNER_WRITE = 0o200;
export const PERMISSIONS = 0o777;
const ANY_WRITE = 0o222;
/** Only a file's owner may set its time, and some hosts take no date before 1970. */
const TIME_REFUSALS = ["EPERM", "EINVAL"];

/** For a disc that only this machine sees. The host's clock plays no part, so a run on the virtual clock repeats. */
export class MemoryMetadata implements Metadata {
  private readonly attributes = new Map<Inode, number>();
  private readonly stamps = new Map<Inode, number>();

  attributesOf({ inode, stats }: StoredObject): number {
    return this.attributes.get(inode) ?? (stats.isDirectory() ? 0 : USUAL_ATTRIBUTES);
  }

  stampOf({ inode }: StoredObject): number {
    return this.stamps.get(inode) ?? 0;
  }

  setAttributes({ inode }: StoredObject, attributes: number): void {
    this.attributes.set(inode, attributes);
  }

  setStamp({ inode }: StoredObject, stamp: number): void {
    this.stamps.set(inode, stamp);
  }

  forget({ inode }: StoredObject): void {
    this.attributes.delete(inode);
    this.stamps.delete(inode);
  }
}

/**
 * As a host's permissions and modification times. A host has only "read-only" for attributes, and may round or
 * refuse a date, so exact values are remembered until someone else changes the file.
 */
export class HostMetadata implements Metadata {
  private readonly attributes = new Map<Inode, { attributes: number; mode: number }>();
  private readonly stamps = new Map<Inode, { stamp: number; modified: number }>();

  constructor(private readonly fs: typeof NodeFs) {}

  attributesOf({ inode, stats }: StoredObject): number {
    const exact = this.attributes.get(inode);
    if (exact?.mode === stats.mode) return exact.attributes;
    if (stats.isDirectory()) return 0;
    return stats.mode & OWNER_WRITE ? USUAL_ATTRIBUTES : Attribute.Read | Attribute.Locked;
  }

  stampOf({ inode, stats }: StoredObject): number {
    const exact = this.stamps.get(inode);
    // A host changes a folder's time along with its contents, and RISC OS does not.
    const holds = exact && (stats.isDirectory() || exact.modified === stats.mtimeMs);
    return holds ? exact.stamp : stampFromTime(stats.mtimeMs);
  }

  setAttributes({ realPath, inode, stats }: StoredObject, attributes: number): void {
    const writable = isWritable(attributes);
    if (stats.isFile() && writable !== Boolean(stats.mode & OWNER_WRITE)) {
      this.fs.chmodSync(realPath, (writable ? stats.mode | OWNER_WRITE : stats.mode & ~ANY_WRITE) & PERMISSIONS);
    }
    this.attributes.set(inode, { attributes, mode: this.fs.statSync(realPath).mode });
  }

  setStamp({ realPath, inode, stats }: StoredObject, stamp: number): void {
    const date = dateFromStamp(stamp);
    try {
      this.fs.utimesSync(realPath, date, date);
    } catch (error) {
      if (!TIME_REFUSALS.includes(hostErrorCode(error) ?? "")) throw error;
    }
    const modified = this.fs.statSync(realPath).mtimeMs;
    if (stats.isFile() && stampFromTime(modified) === stamp) this.stamps.delete(inode);
    else this.stamps.set(inode, { stamp, modified });
  }

  forget({ inode }: StoredObject): void {
    this.attributes.delete(inode);
    this.stamps.delete(inode);
  }
}
