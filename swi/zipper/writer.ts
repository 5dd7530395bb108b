import { createRequire } from "node:module";
import type { DeflateOptions, Zip, ZipDeflate, ZipInputFile, ZipPassThrough } from "fflate";
import { hostStem } from "../../fs/host-names.ts";
import {
  type AcornInformation,
  acornExtra,
  ENCRYPTED,
  LONGEST_MEMBER_NAME,
  withZipComment,
  type ZipMember,
  zipTime,
} from "../../fs/zip-archive.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import type { Os } from "../../kernel/os.ts";
import { badArchive, noOpenFile } from "./errors.ts";
import { LARGEST, MOST_MEMBERS } from "./limits.ts";

export interface NewMember {
  readonly name: string;
  readonly isFolder: boolean;
  /** From 0, for storing it as it is, to 9. */
  readonly level: number;
  readonly modified: Date;
  readonly acorn?: AcornInformation;
}

/** An archive that is being made. It is saved whole when it is closed, so a failure leaves the old one. */
export class ArchiveWriter {
  private readonly fflate: typeof import("fflate") = createRequire(import.meta.url)("fflate");
  private readonly zip: Zip;
  private readonly chunks: Uint8Array[] = [];
  private length = 0;
  private members = 0;
  private file?: { readonly stream: ZipDeflate | ZipPassThrough; size: number; packedSize: number };

  constructor(
    private readonly os: Os,
    private readonly name: string,
  ) {
    this.zip = new this.fflate.Zip((error, chunk) => {
      if (error) throw badArchive(`cannot be made: ${error.message}`);
      this.chunks.push(chunk);
      this.length += chunk.length;
    });
  }

  /** Carries over a member of another archive, without unpacking it. */
  keep(member: ZipMember): void {
    const { path, isFolder, flags, method, size, crc, packed } = member;
    if (flags & ENCRYPTED) throw badArchive("is encrypted");
    const file: ZipInputFile = { filename: memberName(path, isFolder), compression: method, size, crc };
    this.add(file, member);
    file.ondata?.(null, new Uint8Array(packed), true);
  }

  openFile({ name, isFolder, level, modified, acorn }: NewMember): void {
    if (this.file) this.closeFile();
    const path = memberName(name.split(".").map(hostStem), isFolder);
    const { ZipDeflate, ZipPassThrough } = this.fflate;
    const stream = level === 0 ? new ZipPassThrough(path) : new ZipDeflate(path, { level } as DeflateOptions);
    this.add(stream, { modified, acorn });
    // fflate has just put its own listener here, and tells nobody else how much it has packed.
    const file = { stream, size: 0, packedSize: 0 };
    const passOn = stream.ondata;
    stream.ondata = (error, chunk, final) => {
      file.packedSize += chunk.length;
      passOn(error, chunk, final);
    };
    this.file = file;
  }

  write(bytes: Uint8Array): void {
    if (!this.file) throw noOpenFile();
    if (this.length > LARGEST || this.file.size + bytes.length > LARGEST) throw badArchive("is too large");
    this.file.size += bytes.length;
    this.file.stream.push(bytes, false);
  }

  closeFile(): { size: number; packedSize: number } {
    const { file } = this;
    if (!file) throw noOpenFile();
    this.file = undefined;
    file.stream.push(new Uint8Array(), true);
    return { size: file.size, packedSize: file.packedSize };
  }

  close(comment: Uint8Array): void {
    if (this.file) this.closeFile();
    this.zip.end();
    this.os.files.write(this.name, withZipComment(Buffer.concat(this.chunks), comment), FileType.Zip);
  }

  private add(file: ZipInputFile, { modified, acorn }: Pick<NewMember, "modified" | "acorn">): void {
    if (this.members === MOST_MEMBERS || this.length > LARGEST) throw badArchive("is too large");
    if (Buffer.byteLength(file.filename) > LONGEST_MEMBER_NAME) throw badArchive("cannot hold so long a name");
    file.mtime = zipTime(modified);
    if (acorn) file.extra = acornExtra(acorn, acorn.attributes);
    this.zip.add(file);
    this.members++;
  }
}

function memberName(path: readonly string[], isFolder: boolean): string {
  return path.join("/") + (isFolder ? "/" : "");
}
