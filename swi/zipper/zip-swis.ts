// The calls that make an archive.
import { dateFromStamp, fileTypeOf, stampOf } from "../../fs/file-info.ts";
import { STORED } from "../../fs/zip-archive.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import { readName } from "../../kernel/guest-text.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import type { Memory, Os } from "../../kernel/os.ts";
import { readWords } from "../../kernel/words.ts";
import { type Archives, FLAGS_AND_HANDLE, OpenFlag } from "./archives.ts";
import { badFlags } from "./errors.ts";
import { ArchiveReader } from "./reader.ts";
import { ArchiveWriter, type NewMember } from "./writer.ts";

const enum MemberFlag {
  RiscOsDetails = 1,
  Folder = 2,
}

const USUAL_LEVEL = 6;
const HIGHEST_LEVEL = 9;

function create(os: Os, name: string, flags: number): ArchiveWriter {
  const writer = new ArchiveWriter(os, name);
  if (flags & OpenFlag.Append && os.files.exists(name)) {
    for (const { member } of new ArchiveReader(os, name).entries) writer.keep(member);
  }
  return writer;
}

/** The low byte of the word is the method, and the next four bits are how hard to try, or 0 for the usual. */
function levelOf(compression: number): number {
  if ((compression & 0xff) === STORED) return 0;
  return Math.min((compression >>> 8) & 0xf || USUAL_LEVEL, HIGHEST_LEVEL);
}

/** A block holds either load and execution addresses and attributes, or the fields of a date from centiseconds up. */
function detailsAt(memory: Memory, block: number, flags: number): Pick<NewMember, "modified" | "acorn"> {
  if (block === 0) return { modified: new Date(0) };
  if (flags & MemberFlag.RiscOsDetails) {
    const [load, exec, attributes] = readWords(memory, block, 3);
    const modified = fileTypeOf(load) === undefined ? new Date(0) : dateFromStamp(stampOf({ load, exec }));
    return { modified, acorn: { load, exec, attributes } };
  }
  const [, second, minute, hour, day, month, year] = readWords(memory, block, 7);
  return { modified: new Date(year, month - 1, day, hour, minute, second) };
}

export const ZIP_SWIS: Readonly<Record<string, SwiDefinition<Archives>>> = {
  ZipOpen: {
    number: 0x10,
    summary: "Starts an archive, or with bit 0 adds to one",
    in: { flags: "hex", name: "string" },
    out: { handle: "hex" },
    run: ({ r, os, state }) => ({ handle: state.add(r[0], () => create(os, readName(os.memory, r[1]), r[0])) }),
  },
  ZipClose: {
    summary: "Saves the archive, with a comment unless R2 is 0",
    in: { ...FLAGS_AND_HANDLE, comment: "address" },
    run({ r, os, state }) {
      const writer = state.writer(r[1]);
      const comment = r[2] === 0 ? "" : os.memory.readString(r[2], "zero");
      state.remove(r[1]);
      writer.close(bytesOf(comment));
    },
  },
  ZipFileOpen: {
    summary: "Starts a member; bit 0 says that the details are RISC OS's, and bit 1 that it is a directory",
    in: { ...FLAGS_AND_HANDLE, name: "string", compression: "hex", details: "address" },
    unsupported: "A member's own comment, extra fields and password give an error.",
    run({ r, os, state }) {
      if (r[0] > (MemberFlag.RiscOsDetails | MemberFlag.Folder)) throw badFlags();
      state.writer(r[1]).openFile({
        name: readName(os.memory, r[2]),
        isFolder: (r[0] & MemberFlag.Folder) !== 0,
        level: levelOf(r[3]),
        ...detailsAt(os.memory, r[4], r[0]),
      });
    },
  },
  ZipFileClose: {
    summary: "Ends the member",
    in: FLAGS_AND_HANDLE,
    out: { size: "uint", packedSize: "uint" },
    run: ({ r, state }) => state.writer(r[1]).closeFile(),
  },
  ZipFileWrite: {
    summary: "Adds data to the member",
    in: { ...FLAGS_AND_HANDLE, data: "address", size: "uint" },
    run: ({ r, os, state }) => state.writer(r[1]).write(os.memory.readBytes(r[2], r[3])),
  },
};
