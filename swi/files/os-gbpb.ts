import { notOpenForReading, notOpenForUpdate } from "../../fs/errors.ts";
import { fileTypeOf, stampOf } from "../../fs/file-info.ts";
import { Directory, type Found, lookUp } from "../../fs/filing-system.ts";
import { leafOf } from "../../fs/volume.ts";
import { wildcardMatcher } from "../../fs/wildcards.ts";
import { bufferOverflow, OsError } from "../../kernel/errors.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { NO_MORE_ENTRIES, OsGbpb } from "../../kernel/numbers/filing.ts";
import { byReason } from "../../kernel/reasons.ts";
import { bytesOfWords, littleEndian, wordAligned } from "../../kernel/words.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import { textAt } from "./arguments.ts";
import { CHUNK_SIZE, type FileSwitch } from "./file-switch.ts";
import { typeNumberOf } from "./file-types.ts";

function write(summary: string, { atGivenPointer = false } = {}): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, flags, state: { os, streams } }) {
      const stream = streams.contents(r[1]);
      if (!stream.writable) throw notOpenForUpdate();
      if (atGivenPointer) stream.setPointer(r[4]);
      stream.reserve(stream.pointer + r[3]);
      while (r[3] > 0) {
        const count = Math.min(r[3], CHUNK_SIZE);
        stream.write(os.memory.readBytes(r[2], count));
        r[2] += count;
        r[3] -= count;
      }
      r[4] = stream.pointer;
      flags.c = false;
    },
  };
}

function read(summary: string, { atGivenPointer = false } = {}): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, flags, state: { os, streams } }) {
      const stream = streams.contents(r[1]);
      if (!stream.readable) throw notOpenForReading();
      const isPastEnd = atGivenPointer && stream.kind === "file" && r[4] > stream.extent;
      if (!isPastEnd) {
        if (atGivenPointer) stream.setPointer(r[4]);
        for (let bytes = stream.readSome(r[3]); bytes.length > 0; bytes = stream.readSome(r[3])) {
          os.memory.writeBytes(r[2], bytes);
          r[2] += bytes.length;
          r[3] -= bytes.length;
        }
        r[4] = stream.pointer;
      }
      flags.c = r[3] !== 0;
    },
  };
}

/** A name as the BBC Micro's calls give it: its length, then its characters. */
function counted(name: string): number[] {
  return [name.length, ...bytesOf(name)];
}

function readDirectoryName(summary: string, directory: Directory): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, state: { os, systems } }) {
      const path = systems.selected.directories[directory];
      const [drive, ownerPrivilege] = [0, 0];
      os.memory.writeBytes(r[2], [drive, ...counted(path ? leafOf(path) : '"Unset"'), ownerPrivilege]);
    },
  };
}

/** `fields` gives the bytes that come between the usual five words and the name. Without it there are only names. */
function readEntries(summary: string, fields?: (object: Found) => number[]): ReasonDefinition<FileSwitch> {
  const recordOf = (object: Found): number[] => {
    const name = [...bytesOf(leafOf(object.path)), 0];
    if (!fields) return name;
    const words = [object.load, object.exec, object.length, object.attributes, object.type];
    const record = [...bytesOfWords(words), ...fields(object), ...name];
    return [...record, ...new Uint8Array(wordAligned(record.length) - record.length)];
  };
  return {
    summary,
    run({ r, flags, state: files }) {
      const { os } = files;
      const { system, path } = files.names.directory(files.nameAt(r[1]));
      const [pattern] = splitFirstParameter(r[6] === 0 ? "" : textAt(os, r[6]));
      const matches = wildcardMatcher(pattern || "*");
      const names = system.volume.names(path);
      let next = r[4];
      let count = 0;
      let used = 0;
      for (; count < r[3] && next < names.length; next++) {
        const object = matches(names[next]) && lookUp({ system, path: [...path, names[next]] });
        if (!object) continue;
        const record = recordOf(files.openFiles.upToDate(object));
        if (used + record.length > r[5]) {
          if (count === 0) throw bufferOverflow();
          break;
        }
        os.memory.writeBytes(r[2] + used, record);
        used += record.length;
        count++;
      }
      // As on FileCore, the end is reported only by a call that it cut short: programs that ask for one name
      // at a time often ignore a name that comes with -1.
      r[4] = count < r[3] && next >= names.length ? NO_MORE_ENTRIES : next;
      r[3] = count;
      flags.c = count !== 0;
    },
  };
}

const REASONS: ReasonTable<FileSwitch> = {
  [OsGbpb.WriteAt]: write("Write bytes at a given pointer", { atGivenPointer: true }),
  [OsGbpb.Write]: write("Write bytes"),
  [OsGbpb.ReadAt]: read("Read bytes from a given pointer", { atGivenPointer: true }),
  [OsGbpb.Read]: read("Read bytes"),
  [OsGbpb.ReadDiscName]: {
    summary: "Read the disc's name and boot option",
    run({ r, os, state: { systems } }) {
      const { discName, bootOption } = systems.selected;
      os.memory.writeBytes(r[2], [...counted(discName), bootOption]);
    },
  },
  [OsGbpb.ReadDirectoryName]: readDirectoryName("Read the current directory's name", Directory.Current),
  [OsGbpb.ReadLibraryName]: readDirectoryName("Read the library's name", Directory.Library),
  [OsGbpb.ReadCurrentNames]: {
    summary: "Read names from the current directory",
    run({ r, flags, state: files }) {
      const { system, path } = files.names.directory("@");
      const names = system.volume.names(path).slice(r[4], r[4] + r[3]);
      files.os.memory.writeBytes(r[2], names.flatMap(counted));
      r[3] -= names.length;
      r[4] = r[3] === 0 ? r[4] + names.length : NO_MORE_ENTRIES;
      flags.c = r[3] !== 0;
    },
  },
  [OsGbpb.ReadNames]: readEntries("Read names from a directory"),
  [OsGbpb.ReadEntries]: readEntries("Read names and catalogue information", () => []),
  [OsGbpb.ReadStampedEntries]: readEntries("Read names, catalogue information and date stamps", (object) => {
    const discAddress = 0;
    const stamp = fileTypeOf(object.load) === undefined ? 0 : stampOf(object);
    return [...littleEndian(discAddress), ...littleEndian(stamp, 5)];
  }),
  [OsGbpb.ReadTypedEntries]: readEntries("Read names, catalogue information and file types", (object) => [
    ...littleEndian(typeNumberOf(object)),
  ]),
};

export const osGbpb = byReason(REASONS, () => new OsError(0x404, "Bad OSGBPB call"), 0xff);
