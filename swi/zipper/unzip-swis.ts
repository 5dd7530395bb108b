// The calls that read an archive.
import { ObjectType } from "../../fs/file-info.ts";
import { bufferOverflow } from "../../kernel/errors.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import { readName } from "../../kernel/guest-text.ts";
import type { Call, SwiDefinition } from "../../kernel/module.ts";
import { NO_MORE_ENTRIES } from "../../kernel/numbers/filing.ts";
import { bytesOfWords, wordAligned } from "../../kernel/words.ts";
import { type Archives, FLAGS_AND_HANDLE } from "./archives.ts";
import { badFlags } from "./errors.ts";
import { ArchiveReader, type Entry } from "./reader.ts";

const enum Information {
  MemberCount,
  Comment,
}

const objectType = ({ member }: Entry): number => (member.isFolder ? ObjectType.Directory : ObjectType.File);
const words = (...values: number[]): Uint8Array => bytesOfWords(values);

/** What each bit of an enquiry's flags adds to a member's record. */
const FIELDS: Readonly<Record<number, (entry: Entry) => Uint8Array>> = {
  1: ({ member }) => words(member.flags),
  3: ({ member }) => words(member.packed.length),
  4: ({ member }) => words(member.size),
  8: ({ load, exec }) => words(load, exec),
  9: ({ member }) => words(member.size),
  10: ({ attributes }) => words(attributes),
  11: (entry) => words(objectType(entry)),
  13: ({ name }) => bytesOf(name.padEnd(wordAligned(name.length + 1), "\0")),
};

const OTHER_FIELDS = "Only bits 1, 3, 4, 8 to 11 and 13 of the flags may be set.";

function recordOf(entry: Entry, flags: number): Uint8Array {
  const bits = Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (flags >>> bit) & 1);
  if (bits.some((bit) => !(bit in FIELDS))) throw badFlags();
  return Buffer.concat(bits.map((bit) => FIELDS[bit](entry)));
}

function enumerate({ r, os, state }: Call<Archives>): void {
  const { entries } = state.reader(r[1]);
  const wanted = entries.slice(r[4], r[4] + r[3]);
  let address = r[2];
  let count = 0;
  for (const entry of wanted) {
    const record = recordOf(entry, r[0]);
    if (record.length > r[5]) break;
    os.memory.writeBytes(address, record);
    address += record.length;
    r[5] -= record.length;
    count++;
  }
  if (count === 0 && wanted.length > 0) throw bufferOverflow();
  r.set([count, count === 0 ? NO_MORE_ENTRIES : r[4] + count], 3);
}

function describe({ r, os, state }: Call<Archives>): void {
  const entry = state.reader(r[1]).find(readName(os.memory, r[2]));
  if (!entry) {
    r[0] = ObjectType.None;
  } else if (r[0] === 0) {
    r[0] = objectType(entry);
    r.set([entry.load, entry.exec, entry.member.size, entry.attributes], 2);
  } else {
    const record = recordOf(entry, r[0]);
    if (record.length > r[4]) throw bufferOverflow();
    os.memory.writeBytes(r[3], record);
    r[3] += record.length;
    r[4] -= record.length;
  }
}

export const UNZIP_SWIS: Readonly<Record<string, SwiDefinition<Archives>>> = {
  UnZipOpen: {
    summary: "Opens an archive for extraction",
    in: { flags: "hex", name: "string" },
    out: { handle: "hex" },
    run: ({ r, os, state }) => ({ handle: state.add(r[0], () => new ArchiveReader(os, readName(os.memory, r[1]))) }),
  },
  UnZipClose: {
    summary: "Closes an archive that was open for extraction",
    in: FLAGS_AND_HANDLE,
    run({ r, state }) {
      state.reader(r[1]);
      state.remove(r[1]);
    },
  },
  UnZipInfo: {
    summary: "Reads the number of members (R0 = 0), or the archive's comment (R0 = 1)",
    in: { ...FLAGS_AND_HANDLE, buffer: "address", size: "uint" },
    out: { count: "uint" },
    run({ r, os, state }) {
      const { entries, comment } = state.reader(r[1]);
      if (r[0] === Information.MemberCount) return { count: entries.length };
      if (r[0] !== Information.Comment) throw badFlags();
      const part = comment.subarray(0, r[3]);
      os.memory.writeBytes(r[2], part);
      return { count: part.length };
    },
  },
  UnZipEnumerate: {
    summary: "Reads records of the members, with the fields that the flags choose",
    in: { ...FLAGS_AND_HANDLE, buffer: "address", count: "uint", index: "int", size: "uint" },
    out: { count: [3, "uint"], next: "int", unused: "uint" },
    unsupported: OTHER_FIELDS,
    run: enumerate,
  },
  UnZipFileInfo: {
    summary: "Reads one member's record, or with no flags its details as OS_File 17 gives them",
    in: { ...FLAGS_AND_HANDLE, name: "string", buffer: "address", size: "uint" },
    unsupported: OTHER_FIELDS,
    run: describe,
  },
  UnZipFileOpen: {
    summary: "Opens a member for reading",
    in: { ...FLAGS_AND_HANDLE, name: "string" },
    unsupported: "Encrypted members give an error.",
    run: ({ r, os, state }) => state.reader(r[1]).openFile(readName(os.memory, r[2])),
  },
  UnZipFileClose: {
    summary: "Closes the member that is being read",
    in: FLAGS_AND_HANDLE,
    run: ({ r, state }) => state.reader(r[1]).closeFile(),
  },
  UnZipFileRead: {
    summary: "Reads from the open member",
    in: { ...FLAGS_AND_HANDLE, buffer: "address", size: "uint" },
    out: { count: "uint" },
    run({ r, os, state }) {
      const bytes = state.reader(r[1]).read(r[3]);
      os.memory.writeBytes(r[2], bytes);
      r[0] = bytes.length;
    },
  },
  UnZipFileEOF: {
    summary: "Says whether all of the open member has been read",
    in: FLAGS_AND_HANDLE,
    out: { atEnd: "bool" },
    run: ({ r, state }) => ({ atEnd: state.reader(r[1]).atEnd }),
  },
};
