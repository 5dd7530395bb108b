import { promisify } from "node:util";
import { constants, crc32, deflateRawSync, inflateRaw } from "node:zlib";
import { Zip, type ZipInputFile } from "fflate";
import type { Addresses } from "../../../fs/file-info.ts";
import {
  acornExtra,
  BadZip,
  DEFLATED,
  ENCRYPTED,
  STORED,
  type ZipMember,
  zipMembers,
  zipTime,
} from "../../../fs/zip-archive.ts";
import { formatSize, LIMITS } from "../../limits.ts";
import { Refusal, Status } from "../refusal.ts";
import { givingWay } from "./giving-way.ts";

export interface ZipEntry {
  /** Folder names, then the entry's own. They are as the archive has them, and not yet safe to use. */
  path: string[];
  isFolder: boolean;
  size: number;
  addresses?: Addresses;
  read(): Promise<Uint8Array>;
}

export interface FileToZip {
  path: string[];
  modified: Date;
  /** Absent for a folder. */
  file?: { addresses: Addresses; chunks(): Iterable<Uint8Array> };
}

/** Each piece of a download costs a round trip between threads, so small ones are gathered. */
const LEAST_OUTPUT_BYTES = 64 * 1024;

/** An empty block, marked as the last. Each chunk is packed by itself into whole blocks, and this ends them. */
const LAST_DEFLATE_BLOCK = [0x03, 0x00];

const unusable = (reason: string): Refusal => new Refusal(Status.Unprocessable, `The zip ${reason}.`);

export function checkZipLimits(entries: number, bytes: number): void {
  if (entries > LIMITS.zipEntries) {
    throw new Refusal(Status.TooLarge, `A zip may hold ${LIMITS.zipEntries} files and folders, and this has more.`);
  }
  if (bytes > LIMITS.unpackedBytes) {
    throw new Refusal(Status.TooLarge, `A zip may unpack to ${formatSize(LIMITS.unpackedBytes)}, and this is larger.`);
  }
}

export function readZip(bytes: Buffer): ZipEntry[] {
  const entries: ZipEntry[] = [];
  let unpacked = 0;
  try {
    for (const member of zipMembers(bytes)) {
      entries.push(entryOf(member));
      unpacked += member.size;
      checkZipLimits(entries.length, unpacked);
    }
  } catch (error) {
    throw error instanceof BadZip ? unusable(error.message) : error;
  }
  return entries;
}

function entryOf({ path, isFolder, isLink, flags, method, size, crc, packed, acorn }: ZipMember): ZipEntry {
  const name = path.join("/");
  if (flags & ENCRYPTED) throw unusable("is encrypted");
  if (method !== STORED && method !== DEFLATED) throw unusable(`packs "${name}" by method ${method}, not by deflate`);
  if (isLink) throw unusable(`holds a link, "${name}"`);
  return {
    path,
    isFolder,
    size,
    addresses: acorn && { load: acorn.load, exec: acorn.exec },
    async read() {
      const data = method === STORED ? packed : await inflate(packed, size);
      if (data?.length === size && crc32(data) === crc) return data;
      throw unusable(`is damaged at "${name}"`);
    },
  };
}

/** Stops at the size that the directory declared, so that a lying entry cannot fill memory. */
function inflate(packed: Buffer, size: number): Promise<Buffer | undefined> {
  return promisify(inflateRaw)(packed, { maxOutputLength: size + 1 }).catch(() => undefined);
}

/**
 * Packs a little at a time, so that a large disc neither fills memory nor holds up other visitors. zlib does the packing,
 * because fflate's packer is several times slower on many small files.
 */
export async function* writeZip(files: Iterable<FileToZip>): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  let outputBytes = 0;
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    output.push(piece);
    outputBytes += piece.length;
  });
  const takeOutput = (): Uint8Array => {
    outputBytes = 0;
    return Buffer.concat(output.splice(0));
  };

  for await (const { path, modified, file } of givingWay(files)) {
    const member = { filename: path.join("/"), mtime: zipTime(modified), size: 0, crc: 0 };
    const entry: ZipInputFile = file
      ? { ...member, compression: DEFLATED, extra: acornExtra(file.addresses) }
      : { ...member, compression: STORED, filename: `${member.filename}/` };
    // This gives the entry its `ondata`, which takes packed bytes.
    zip.add(entry);
    for await (const chunk of givingWay(file?.chunks() ?? [])) {
      entry.size += chunk.length;
      entry.crc = crc32(chunk, entry.crc);
      entry.ondata?.(null, deflateRawSync(chunk, { finishFlush: constants.Z_SYNC_FLUSH }), false);
      if (outputBytes >= LEAST_OUTPUT_BYTES) yield takeOutput();
    }
    entry.ondata?.(null, Uint8Array.from(file ? LAST_DEFLATE_BLOCK : []), true);
  }
  zip.end();
  yield takeOutput();
}
