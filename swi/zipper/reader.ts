import { createRequire } from "node:module";
import { fileNotFound } from "../../fs/errors.ts";
import { USUAL_ATTRIBUTES } from "../../fs/file-info.ts";
import { addressesOf, guestName, splitHostLeaf } from "../../fs/host-names.ts";
import {
  type AcornInformation,
  BadZip,
  DEFLATED,
  ENCRYPTED,
  STORED,
  type ZipMember,
  zipComment,
  zipMembers,
} from "../../fs/zip-archive.ts";
import type { Os } from "../../kernel/os.ts";
import { badArchive, noOpenFile } from "./errors.ts";
import { LARGEST, MOST_MEMBERS } from "./limits.ts";

/** A member, as RISC OS would know it. */
export interface Entry extends AcornInformation {
  readonly name: string;
  readonly member: ZipMember;
}

/** Without Acorn's extra field, a file's type comes from its name, as it does on HostFS. */
function entryFor(member: ZipMember, index: number): Entry {
  if (index === MOST_MEMBERS) throw badArchive(`has more than ${MOST_MEMBERS} members`);
  const { stem, typing } = splitHostLeaf(member.path[member.path.length - 1]);
  const path = member.acorn || member.isFolder ? member.path : [...member.path.slice(0, -1), stem];
  const information = member.acorn ?? {
    ...addressesOf(typing, member.modified.getTime()),
    attributes: USUAL_ATTRIBUTES,
  };
  return { ...information, name: path.filter(Boolean).map(guestName).join("."), member };
}

function unpack({ name, member }: Entry): Uint8Array {
  const { crc32, inflateRawSync }: typeof import("node:zlib") = createRequire(import.meta.url)("node:zlib");
  if (member.flags & ENCRYPTED) throw badArchive(`has '${name}' encrypted`);
  if (member.method !== STORED && member.method !== DEFLATED) throw badArchive(`does not pack '${name}' by deflate`);
  if (member.size > LARGEST) throw badArchive(`has '${name}', which is too large`);
  const damaged = badArchive(`is damaged at '${name}'`);
  let data = member.packed;
  try {
    // Stopping just past the declared size keeps a member that lies about it from filling memory.
    if (member.method === DEFLATED) data = inflateRawSync(data, { maxOutputLength: member.size + 1 });
  } catch {
    throw damaged;
  }
  if (data.length !== member.size || crc32(data) !== member.crc) throw damaged;
  return data;
}

/** An archive that is open for extraction. */
export class ArchiveReader {
  readonly entries: readonly Entry[];
  readonly comment: Uint8Array;
  private readonly byName: ReadonlyMap<string, Entry>;
  /** What is still to be read of the file that is open. */
  private unread?: Uint8Array;

  constructor(os: Os, name: string) {
    const { buffer, byteOffset, length } = os.files.read(name);
    const bytes = Buffer.from(buffer, byteOffset, length);
    try {
      this.entries = Array.from(zipMembers(bytes), entryFor);
      this.comment = zipComment(bytes);
    } catch (error) {
      throw error instanceof BadZip ? badArchive(error.message) : error;
    }
    // Of two with one name, the later counts, as it is the one that was added to replace the other.
    this.byName = new Map(this.entries.map((entry) => [entry.name, entry]));
  }

  get atEnd(): boolean {
    return this.file.length === 0;
  }

  /** Case matters, as it does in a zip. */
  find(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  openFile(name: string): void {
    const entry = this.find(name);
    if (!entry) throw fileNotFound(name);
    this.unread = unpack(entry);
  }

  closeFile(): void {
    this.unread = undefined;
  }

  read(length: number): Uint8Array {
    const { file } = this;
    this.unread = file.subarray(length);
    return file.subarray(0, length);
  }

  private get file(): Uint8Array {
    if (!this.unread) throw noOpenFile();
    return this.unread;
  }
}
