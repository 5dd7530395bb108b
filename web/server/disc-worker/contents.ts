// Reading a visitor's disc for the page. It goes through the same Disc as the machine's HostFS, and so has the same
// names, types and fence.

import { hexDigits } from "../../../arm/text/hex.ts";
import { toAcorn, toUnicode } from "../../../arm/text/latin1.ts";
import { sourceLanguageOf } from "../../../arm/text/source-text.ts";
import type { Disc } from "../../../fs/disc.ts";
import { Attribute, dateFromStamp, FILE_TYPE_NAMES, fileTypeOf, ObjectType, stampOf } from "../../../fs/file-info.ts";
import { hostStem, joinHostLeaf, typingOf } from "../../../fs/host-names.ts";
import { type Entry, leafOf, type Path } from "../../../fs/volume.ts";
import type { DiscEntry } from "../../api.ts";
import { LIMITS } from "../../limits.ts";
import { Refusal, Status } from "../refusal.ts";
import { givingWay } from "./giving-way.ts";
import { checkZipLimits, type FileToZip } from "./zip.ts";

const CHUNK_BYTES = 64 * 1024;
const RUNNABLE_KINDS = ["BASIC", "BASICTxt", "Absolute", "Utility", "Module", "Obey", "Command", "ELF"];
const EDITABLE_KINDS = ["BASIC", "BASICTxt", "Text", "Obey", "Command", "TaskObey", "TaskExec", "Makefile"];

export function parsePath(path: string): Path {
  return path === "" ? [] : toAcorn(path).split(".");
}

export function formatPath(path: Path): string {
  return toUnicode(path.join("."));
}

export function isFolder(entry: Entry): boolean {
  return entry.type === ObjectType.Directory;
}

export function find(disc: Disc, path: Path): Entry {
  const entry = disc.entry(path);
  if (!entry) throw new Refusal(Status.NotFound, `${formatPath(path)} is not on the disc.`);
  return entry;
}

export function findFolder(disc: Disc, path: Path): Entry {
  const entry = find(disc, path);
  if (!isFolder(entry)) throw new Refusal(Status.Conflict, `${formatPath(path)} is not a directory.`);
  return entry;
}

export function checkUnlocked(entry: Entry): void {
  if (entry.attributes & Attribute.Locked) throw new Refusal(Status.Conflict, `${formatPath(entry.path)} is locked.`);
}

export function checkReplaceable(entry: Entry): void {
  if (isFolder(entry)) throw new Refusal(Status.Conflict, `${formatPath(entry.path)} is a directory.`);
  checkUnlocked(entry);
}

/** An entry's name as a host would spell it, with its type as a suffix where one is needed. */
export function hostName(entry: Entry): string {
  const stem = hostStem(leafOf(entry.path));
  return isFolder(entry) ? stem : joinHostLeaf(stem, typingOf(entry));
}

function kindOf(entry: Entry): string {
  if (isFolder(entry)) return leafOf(entry.path).startsWith("!") ? "Application" : "Directory";
  const type = fileTypeOf(entry.load);
  if (type === undefined) return "Untyped";
  return FILE_TYPE_NAMES.get(type) ?? `&${hexDigits(type, 3)}`;
}

export function describe(entry: Entry): DiscEntry {
  const kind = kindOf(entry);
  const isAssembly = kind === "Text" && sourceLanguageOf(hostName(entry)) === "assembly";
  return {
    name: toUnicode(leafOf(entry.path)),
    path: formatPath(entry.path),
    isFolder: isFolder(entry),
    kind: isAssembly ? "Assembly" : kind,
    size: entry.length,
    runnable: isAssembly || kind === "Application" || RUNNABLE_KINDS.includes(kind),
    editable: EDITABLE_KINDS.includes(kind) && entry.length <= LIMITS.sourceBytes,
  };
}

export async function* entriesIn(disc: Disc, folder: Path): AsyncGenerator<Entry> {
  for await (const name of givingWay([...disc.names(folder)])) {
    const entry = disc.entry([...folder, name]);
    if (entry) yield entry;
  }
}

/** Everything below a folder, each folder before what it holds. A link to a folder may be a loop, and is not entered. */
export async function* entriesBelow(disc: Disc, folder: Entry): AsyncGenerator<Entry> {
  for await (const entry of entriesIn(disc, folder.path)) {
    yield entry;
    if (isFolder(entry) && !entry.isLink) yield* entriesBelow(disc, entry);
  }
}

/** A whole file, in one step, so that no other request can change it before the caller has acted on it. */
export function bytesIn(disc: Disc, { path, length }: Entry): Uint8Array {
  const channel = disc.open(path, false);
  try {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, channel.read(bytes, 0));
  } finally {
    channel.close();
  }
}

export function* chunksOf(disc: Disc, { path, length }: Entry): Generator<Uint8Array> {
  const channel = disc.open(path, false);
  try {
    for (let position = 0; position < length; position += CHUNK_BYTES) {
      const chunk = new Uint8Array(Math.min(CHUNK_BYTES, length - position));
      yield chunk.subarray(0, channel.read(chunk, position));
    }
  } finally {
    channel.close();
  }
}

/** What a folder's zip will hold. The folder itself is in it, unless it is the root. */
export async function filesToZip(disc: Disc, folder: Entry): Promise<FileToZip[]> {
  const entries = folder.path.length > 0 ? [folder] : [];
  let bytes = 0;
  for await (const entry of entriesBelow(disc, folder)) {
    entries.push(entry);
    bytes += isFolder(entry) ? 0 : entry.length;
    checkZipLimits(entries.length, bytes);
  }
  const foldersAbove = Math.max(folder.path.length - 1, 0);
  return entries.map((entry) => ({
    path: [...entry.path.slice(foldersAbove, -1).map(hostStem), hostName(entry)],
    modified: fileTypeOf(entry.load) === undefined ? new Date() : dateFromStamp(stampOf(entry)),
    file: isFolder(entry) ? undefined : { addresses: entry, chunks: () => chunksOf(disc, entry) },
  }));
}
