// What a RISC OS catalogue records of an object: its kind, its attributes, and a pair of addresses that may
// instead hold a file type and a date stamp.
import { CENTISECONDS_FROM_1900_TO_1970 } from "../kernel/numbers/epoch.ts";

export const enum ObjectType {
  None,
  File,
  Directory,
}

export const enum Attribute {
  Read = 0x01,
  Write = 0x02,
  Locked = 0x08,
  PublicRead = 0x10,
  PublicWrite = 0x20,
}

/** What a new file has: `WR/`. */
export const USUAL_ATTRIBUTES = Attribute.Read | Attribute.Write;

export function isWritable(attributes: number): boolean {
  return (attributes & (Attribute.Write | Attribute.Locked)) === Attribute.Write;
}

export interface Addresses {
  readonly load: number;
  readonly exec: number;
}

/** The names that the File$Type_XXX variables start with. */
export const FILE_TYPE_NAMES: ReadonlyMap<number, string> = new Map([
  [0xaff, "DrawFile"],
  [0xb60, "PNG"],
  [0xbbc, "BBC ROM"],
  [0xddc, "Archive"],
  [0xe1f, "ELF"],
  [0xfae, "Resource"],
  [0xfd1, "BASICTxt"],
  [0xfd6, "TaskExec"],
  [0xfd7, "TaskObey"],
  [0xfe1, "Makefile"],
  [0xfea, "Desktop"],
  [0xfeb, "Obey"],
  [0xfec, "Template"],
  [0xfed, "Palette"],
  [0xff2, "Config"],
  [0xff4, "Printout"],
  [0xff5, "PoScript"],
  [0xff6, "Font"],
  [0xff7, "BBC font"],
  [0xff8, "Absolute"],
  [0xff9, "Sprite"],
  [0xffa, "Module"],
  [0xffb, "BASIC"],
  [0xffc, "Utility"],
  [0xffd, "Data"],
  [0xffe, "Command"],
  [0xfff, "Text"],
]);

const STAMPED = 0xfff00000;
const WORD = 2 ** 32;
const LAST_STAMP = 2 ** 40 - 1;

/** The file type in a load address, or undefined if it really is an address. */
export function fileTypeOf(load: number): number | undefined {
  return load >>> 0 >= STAMPED ? (load >>> 8) & 0xfff : undefined;
}

/** The date stamp of a typed file, in centiseconds since 1900. */
export function stampOf({ load, exec }: Addresses): number {
  return (load & 0xff) * WORD + (exec >>> 0);
}

/** A typed file's date stamp, as the five bytes that the time conversions take. */
export function fiveBytesOf({ load, exec }: Addresses): Uint8Array {
  return Uint8Array.of(exec, exec >>> 8, exec >>> 16, exec >>> 24, load);
}

export function stampedAddresses(fileType: number, stamp: number): Addresses {
  return { load: (STAMPED | ((fileType & 0xfff) << 8) | Math.floor(stamp / WORD)) >>> 0, exec: stamp % WORD };
}

/** The date stamp for a JavaScript time, in milliseconds since 1970. */
export function stampFromTime(milliseconds: number): number {
  // Hosts give times in floating point, a hair to either side of the millisecond that was stored.
  const stamp = Math.floor(Math.round(milliseconds) / 10) + CENTISECONDS_FROM_1900_TO_1970;
  return Math.min(Math.max(stamp, 0), LAST_STAMP);
}

export function dateFromStamp(stamp: number): Date {
  return new Date((stamp - CENTISECONDS_FROM_1900_TO_1970) * 10);
}
