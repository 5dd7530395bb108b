import { containsWildcards, directoryNotFound, fileNotFound, isADirectory, isAFile } from "../../fs/errors.ts";
import { type Addresses, fileTypeOf, ObjectType, stampedAddresses, stampOf } from "../../fs/file-info.ts";
import { canonicalName, type Found } from "../../fs/filing-system.ts";
import { BLOCK_SIZE } from "../../fs/volume.ts";
import { DATA_ABORT_NUMBER, OsError } from "../../kernel/errors.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import type { Memory } from "../../kernel/os.ts";
import { byReason } from "../../kernel/reasons.ts";
import { Search, searchPath } from "./arguments.ts";
import { CHUNK_SIZE, type FileSwitch } from "./file-switch.ts";
import { NO_TYPE, typeDigits, typeNumberOf } from "./file-types.ts";
import { Change } from "./up-calls.ts";

/** In R2 of MakeError: nothing was found, where a directory was wanted. */
const DIRECTORY_WANTED = 0x100;

const SEARCH_SUMMARIES: Readonly<Record<Search, string>> = {
  [Search.FilePath]: "along File$Path",
  [Search.PathString]: "along the path at R4",
  [Search.PathVariable]: "along the path variable named at R4",
  [Search.NoPath]: "with no path",
};

const notReadable = (detail?: string): OsError => new OsError(0x410, "No readable memory at this address", { detail });
const notWritable = (detail?: string): OsError => new OsError(0x411, "No writable memory at this address", { detail });

/** Loading and saving have errors of their own for a bad address, where other calls abort. */
function unlessAborted<Result>(access: () => Result, makeError: (detail?: string) => OsError): Result {
  try {
    return access();
  } catch (error) {
    throw error instanceof OsError && error.number === DATA_ABORT_NUMBER ? makeError(error.detail) : error;
  }
}

function report(r: Uint32Array, found: Found | undefined): void {
  r[0] = found?.type ?? ObjectType.None;
  if (found) r.set([found.load, found.exec, found.length, found.attributes], 2);
}

function readInfo(search: Search, { withType = false } = {}): ReasonDefinition<FileSwitch> {
  return {
    summary: `Read catalogue information${withType ? " and file type" : ""}, ${SEARCH_SUMMARIES[search]}`,
    run({ r, state: files }) {
      const found = files.find(files.nameAt(r[1]), searchPath(files.os, search, r[4]));
      report(r, found);
      if (withType) r[6] = found ? typeNumberOf(found) : NO_TYPE;
    },
  };
}

function load(search: Search): ReasonDefinition<FileSwitch> {
  return {
    summary: `Load a file, ${SEARCH_SUMMARIES[search]}`,
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      const file = files.existing(name, searchPath(files.os, search, r[4]));
      const { chunks } = files.contents(file, name);
      const atOwnAddress = (r[3] & 0xff) !== 0;
      const fileType = fileTypeOf(file.load);
      if (atOwnAddress && fileType !== undefined) {
        loadByType(files, file, fileType);
      } else {
        let address = atOwnAddress ? file.load : r[2];
        for (const chunk of chunks) {
          unlessAborted(() => files.os.memory.writeBytes(address, chunk), notWritable);
          address += chunk.length;
        }
      }
      report(r, file);
    },
  };
}

function loadByType({ os }: FileSwitch, file: Found, fileType: number): void {
  const alias = `@LoadType_${typeDigits(fileType)}`;
  if (os.variables.get(`Alias$${alias}`) === undefined) {
    throw new OsError(0x409, "No load action specified for this file type");
  }
  os.command(`${alias} ${canonicalName(file)}`);
}

function* memoryChunks(memory: Memory, start: number, end: number): Generator<Uint8Array> {
  for (let address = start; address < end; address += CHUNK_SIZE) {
    yield unlessAborted(() => memory.readBytes(address, Math.min(CHUNK_SIZE, end - address)), notReadable);
  }
}

function save(
  summary: string,
  change: Change.Save | Change.Create,
  { stamped = false } = {},
): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      const addresses = stamped ? stampedAddresses(r[2], files.now()) : { load: r[2], exec: r[3] };
      if (change === Change.Save && r[5] < r[4]) throw notReadable("The end address is before the start.");
      const chunks = change === Change.Save ? memoryChunks(files.os.memory, r[4], r[5]) : [];
      files.save(files.names.target(name), { ...addresses, length: (r[5] - r[4]) >>> 0, chunks }, name, change);
    },
  };
}

function readdress(
  summary: string,
  change: Change,
  addresses: (old: Found, r: Uint32Array, files: FileSwitch) => Addresses,
): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, state: files }) {
      const object = files.existing(files.nameAt(r[1]));
      files.setAddresses(object, addresses(object, r, files), change);
    },
  };
}

const REASONS: ReasonTable<FileSwitch> = {
  [OsFile.Save]: save("Save memory as a file, with load and execution addresses", Change.Save),
  [OsFile.WriteInfo]: {
    summary: "Write catalogue information",
    run({ r, state: files }) {
      const object = files.existing(files.nameAt(r[1]));
      // One UpCall tells of both changes, and so carries the new attributes.
      files.setAddresses({ ...object, attributes: r[5] }, { load: r[2], exec: r[3] });
      object.system.writable().setAttributes(object.path, r[5]);
    },
  },
  [OsFile.WriteLoad]: readdress("Write the load address", Change.WriteLoad, ({ exec }, r) => ({ load: r[2], exec })),
  [OsFile.WriteExec]: readdress("Write the execution address", Change.WriteExec, ({ load }, r) => ({
    load,
    exec: r[3],
  })),
  [OsFile.WriteAttributes]: {
    summary: "Write the attributes",
    run: ({ r, state: files }) => files.setAttributes(files.existing(files.nameAt(r[1])), r[5]),
  },
  [OsFile.ReadInfo]: readInfo(Search.FilePath),
  [OsFile.Delete]: {
    summary: "Delete an object, and read what it was",
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      if (files.names.hasWildLeaf(name)) throw containsWildcards(name);
      const object = files.names.find(name);
      if (object) files.remove(object);
      report(r, object);
    },
  },
  [OsFile.Create]: save("Create an empty file, with load and execution addresses", Change.Create),
  [OsFile.CreateDirectory]: {
    summary: "Create a directory",
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      files.createDirectory(files.names.target(name), name);
    },
  },
  [OsFile.Stamp]: readdress("Write the date stamp", Change.WriteInfo, ({ load }, _, files) =>
    stampedAddresses(fileTypeOf(load) ?? FileType.Data, files.now()),
  ),
  [OsFile.SaveStamped]: save("Save memory as a file, with a type", Change.Save, { stamped: true }),
  [OsFile.CreateStamped]: save("Create an empty file, with a type", Change.Create, { stamped: true }),
  [OsFile.LoadAlongPath]: load(Search.PathString),
  [OsFile.ReadInfoAlongPath]: readInfo(Search.PathString),
  [OsFile.LoadAlongVariable]: load(Search.PathVariable),
  [OsFile.ReadInfoAlongVariable]: readInfo(Search.PathVariable),
  [OsFile.LoadNoPath]: load(Search.NoPath),
  [OsFile.ReadInfoNoPath]: readInfo(Search.NoPath),
  [OsFile.SetType]: readdress("Write the file type", Change.WriteInfo, (old, r, files) =>
    stampedAddresses(r[2], fileTypeOf(old.load) === undefined ? files.now() : stampOf(old)),
  ),
  [OsFile.MakeError]: {
    summary: "Make the error for an object of the wrong type",
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      if (r[2] === ObjectType.None) throw fileNotFound(name);
      if (r[2] === DIRECTORY_WANTED) throw directoryNotFound(name);
      throw r[2] === ObjectType.File ? isAFile(name) : isADirectory(name);
    },
  },
  [OsFile.ReadType]: readInfo(Search.FilePath, { withType: true }),
  [OsFile.ReadTypeAlongPath]: readInfo(Search.PathString, { withType: true }),
  [OsFile.ReadTypeAlongVariable]: readInfo(Search.PathVariable, { withType: true }),
  [OsFile.ReadTypeNoPath]: readInfo(Search.NoPath, { withType: true }),
  [OsFile.ReadBlockSize]: {
    summary: "Read a file's natural block size",
    run({ r, state: files }) {
      const name = files.nameAt(r[1]);
      if (files.existing(name).type === ObjectType.Directory) throw isADirectory(name);
      r[2] = BLOCK_SIZE;
    },
  },
  [OsFile.Load]: load(Search.FilePath),
};

export const osFile = byReason(REASONS, () => new OsError(0x402, "Bad OSFile call"), 0xff);
