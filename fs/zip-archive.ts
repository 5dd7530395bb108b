// Zips as RISC OS archivers write them: each file's load and execution addresses, which hold its type, are in an
// extra field. fflate writes extra fields but does not read them, so the central directory is read here.
import { toUnicode } from "../arm/text/latin1.ts";
import { type Addresses, USUAL_ATTRIBUTES } from "./file-info.ts";

/** The message completes "The zip ...". */
export class BadZip extends Error {}

export interface AcornInformation extends Addresses {
  readonly attributes: number;
}

export interface ZipMember {
  /** Folder names, then the member's own. They are as the archive has them, and not yet safe to use. */
  readonly path: string[];
  readonly isFolder: boolean;
  readonly isLink: boolean;
  /** The general purpose bits, which include ENCRYPTED. */
  readonly flags: number;
  readonly method: number;
  readonly size: number;
  readonly crc: number;
  readonly packed: Buffer;
  readonly modified: Date;
  readonly acorn?: AcornInformation;
}

export const ENCRYPTED = 1;
export const STORED = 0;
export const DEFLATED = 8;
/** In bytes, with its folders. */
export const LONGEST_MEMBER_NAME = 1024;

const END_SIGNATURE = "PK\x05\x06";
const ENTRY_SIGNATURE = 0x02014b50;
const LOCATOR_SIGNATURE = 0x07064b50;
const LOCAL_SIGNATURE = 0x04034b50;
// The offsets of the fields in each kind of record. `length` is that of its fixed part.
const End = { count: 10, directory: 16, commentLength: 20, length: 22 } as const;
const Entry = {
  flags: 8,
  method: 10,
  time: 12,
  date: 14,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  unixMode: 40,
  local: 42,
  length: 46,
} as const;
const Local = { nameLength: 26, extraLength: 28, length: 30 } as const;
const LONGEST_COMMENT = 0xffff;
/** Deflate adds less than this to data that it cannot shrink, beyond doubling it. */
const PACKING_OVERHEAD = 1024;
const UNIX_KIND = 0o170000;
const UNIX_LINK = 0o120000;
/** Stands for a value that is in a ZIP64 field. */
const IN_ZIP64 = 0xffffffff;
const ZIP64_FIELD = 0x0001;
const WideEnd = { count: 32, directory: 48 } as const;
/** In a ZIP64 archive this comes just before the ordinary end record, and says where the wide one is. */
const Locator = { wideEnd: 8, length: 20 } as const;
const ACORN_FIELD = 0x4341;
const Acorn = { signature: 0, load: 4, exec: 8, attributes: 12, length: 20 } as const;
const ACORN_SIGNATURE = "ARC0";
/** The dates that a zip can hold, less a day at each end for time zones. */
const EARLIEST = Date.UTC(1980, 0, 2);
const LATEST = Date.UTC(2099, 11, 30);

/** One at a time, so that the caller can stop at its own limits. */
export function* zipMembers(bytes: Buffer): Generator<ZipMember> {
  const { start, count } = directoryOf(bytes);
  let offset = start;
  for (let index = 0; index < count; index++) {
    const header = section(bytes, offset, Entry.length);
    if (header.readUInt32LE(0) !== ENTRY_SIGNATURE) throw new BadZip("is damaged");
    const name = section(bytes, offset + Entry.length, header.readUInt16LE(Entry.nameLength));
    if (name.length > LONGEST_MEMBER_NAME) throw new BadZip(`has a name of more than ${LONGEST_MEMBER_NAME} bytes`);
    const extra = section(bytes, offset + Entry.length + name.length, header.readUInt16LE(Entry.extraLength));
    offset += Entry.length + name.length + extra.length + header.readUInt16LE(Entry.commentLength);
    yield readMember(bytes, header, decodeName(name), extraFields(extra));
  }
}

export function zipComment(bytes: Buffer): Buffer {
  const end = endRecord(bytes);
  return bytes.subarray(end + End.length, end + End.length + bytes.readUInt16LE(end + End.commentLength));
}

/** Takes the last bytes of an archive that has no comment, and gives it one. */
export function withZipComment(tail: Uint8Array, comment: Uint8Array): Buffer {
  const bytes = Buffer.concat([tail, comment.subarray(0, LONGEST_COMMENT)]);
  bytes.writeUInt16LE(bytes.length - tail.length, tail.length - End.length + End.commentLength);
  return bytes;
}

/** A member's extra fields, as fflate takes them. */
export function acornExtra({ load, exec }: Addresses, attributes = USUAL_ATTRIBUTES): Record<number, Uint8Array> {
  const field = Buffer.alloc(Acorn.length);
  field.write(ACORN_SIGNATURE, Acorn.signature, "latin1");
  field.writeUInt32LE(load >>> 0, Acorn.load);
  field.writeUInt32LE(exec >>> 0, Acorn.exec);
  field.writeUInt32LE(attributes >>> 0, Acorn.attributes);
  return { [ACORN_FIELD]: field };
}

/** The nearest time that a zip can hold. */
export function zipTime(date: Date): number {
  return Math.min(Math.max(date.getTime() || 0, EARLIEST), LATEST);
}

function endRecord(bytes: Buffer): number {
  const end = bytes.length < End.length ? -1 : bytes.lastIndexOf(END_SIGNATURE, bytes.length - End.length, "latin1");
  if (end < 0) throw new BadZip("has no directory: it is cut short, or is not a zip");
  return end;
}

/** Where the central directory starts, and how many members it lists. */
function directoryOf(bytes: Buffer): { start: number; count: number } {
  const end = endRecord(bytes);
  const locator = end - Locator.length;
  if (locator < 0 || bytes.readUInt32LE(locator) !== LOCATOR_SIGNATURE) {
    return { start: bytes.readUInt32LE(end + End.directory), count: bytes.readUInt16LE(end + End.count) };
  }
  const wideEnd = wideValue(bytes, locator + Locator.wideEnd);
  return { start: wideValue(bytes, wideEnd + WideEnd.directory), count: wideValue(bytes, wideEnd + WideEnd.count) };
}

function readMember(bytes: Buffer, header: Buffer, name: string, fields: Map<number, Buffer>): ZipMember {
  // The ZIP64 field holds, in this order, only those values that did not fit.
  let wideValues = 0;
  const [size, packedSize, start] = [Entry.size, Entry.packedSize, Entry.local].map((field) => {
    const value = header.readUInt32LE(field);
    const wide = fields.get(ZIP64_FIELD);
    return value === IN_ZIP64 && wide ? wideValue(wide, 8 * wideValues++) : value;
  });
  const local = section(bytes, start, Local.length);
  if (local.readUInt32LE(0) !== LOCAL_SIGNATURE) throw new BadZip("is damaged");
  const headerLength = Local.length + local.readUInt16LE(Local.nameLength) + local.readUInt16LE(Local.extraLength);
  const packed = section(bytes, start + headerLength, packedSize);
  // Members may share their data, so this lets a check of their sizes bound the work of unpacking them.
  if (packedSize > 2 * size + PACKING_OVERHEAD) throw new BadZip(`is damaged at "${name}"`);
  return {
    path: name.replace(/[/\\]$/, "").split(/[/\\]/),
    isFolder: /[/\\]$/.test(name),
    isLink: (header.readUInt16LE(Entry.unixMode) & UNIX_KIND) === UNIX_LINK,
    flags: header.readUInt16LE(Entry.flags),
    method: header.readUInt16LE(Entry.method),
    size,
    crc: header.readUInt32LE(Entry.crc),
    packed,
    modified: dosDate(header.readUInt16LE(Entry.date), header.readUInt16LE(Entry.time)),
    acorn: readAcorn(fields.get(ACORN_FIELD)),
  };
}

/** MS-DOS packs a local date into one 16-bit word, and a time to the nearest two seconds into another. */
function dosDate(date: number, time: number): Date {
  const [year, month, day] = [1980 + (date >> 9), (date >> 5) & 15, date & 31];
  const [hour, minute, second] = [time >> 11, (time >> 5) & 63, 2 * (time & 31)];
  return new Date(year, month - 1, day, hour, minute, second);
}

function wideValue(bytes: Buffer, offset: number): number {
  return Number(section(bytes, offset, 8).readBigUInt64LE());
}

function section(bytes: Buffer, start: number, length: number): Buffer {
  if (start < 0 || start + length > bytes.length) throw new BadZip("is damaged or cut short");
  return bytes.subarray(start, start + length);
}

/** Many archivers write UTF-8 without saying so. Names that are not UTF-8 are taken to come from RISC OS. */
function decodeName(name: Buffer): string {
  const text = name.toString("utf8");
  return text.includes("\ufffd") ? toUnicode(name.toString("latin1")) : text.normalize("NFC");
}

function extraFields(extra: Buffer): Map<number, Buffer> {
  const fields = new Map<number, Buffer>();
  for (let offset = 0; offset + 4 <= extra.length; ) {
    const end = offset + 4 + extra.readUInt16LE(offset + 2);
    fields.set(extra.readUInt16LE(offset), extra.subarray(offset + 4, end));
    offset = end;
  }
  return fields;
}

function readAcorn(field: Buffer | undefined): AcornInformation | undefined {
  if (!field || field.length < Acorn.attributes) return undefined;
  if (field.toString("latin1", Acorn.signature, Acorn.load) !== ACORN_SIGNATURE) return undefined;
  const attributes = field.length > Acorn.attributes ? field[Acorn.attributes] : USUAL_ATTRIBUTES;
  return { load: field.readUInt32LE(Acorn.load), exec: field.readUInt32LE(Acorn.exec), attributes };
}
