import type { Disc } from "../../../fs/disc.ts";
import { hostDisc } from "../../../fs/host-disc.ts";
import { ProtectedFiles } from "../../../fs/protected-files.ts";
import type { Entry } from "../../../fs/volume.ts";
import type { DiscListing, DiscPlace, Source, UploadResult } from "../../api.ts";
import { Refusal, Status } from "../refusal.ts";
import {
  checkUnlocked,
  chunksOf,
  describe,
  entriesBelow,
  entriesIn,
  filesToZip,
  find,
  findFolder,
  hostName,
  isFolder,
  parsePath,
} from "./contents.ts";
import { givingWay } from "./giving-way.ts";
import type { DiscAction, DiscRequest } from "./messages.ts";
import { readSource, saveSource } from "./sources.ts";
import { unpack } from "./unpack.ts";
import { writeZip } from "./zip.ts";

/** A file for the browser to save. Nothing is read until the first chunk is asked for. */
export class Download {
  constructor(
    readonly name: string,
    readonly chunks: Generator<Uint8Array> | AsyncGenerator<Uint8Array>,
  ) {}
}

type Done = Record<string, never>;

/** What a page can ask of its disc. Any result but a Download is sent to it as JSON. */
export class DiscActions implements Record<DiscAction, (request: DiscRequest) => object | Promise<object>> {
  private lastUnpacking: Promise<unknown> = Promise.resolve();

  async list(request: DiscRequest): Promise<DiscListing> {
    const disc = open(request);
    const entries = [];
    for await (const entry of entriesIn(disc, findFolder(disc, parsePath(request.path)).path)) {
      entries.push(describe(entry));
    }
    return { entries, readOnly: request.mount.readOnly };
  }

  async checkDownload(request: DiscRequest): Promise<Done> {
    await this.download(request);
    return {};
  }

  async download(request: DiscRequest): Promise<Download> {
    const { disc, entry } = locate(request);
    if (!isFolder(entry)) return new Download(hostName(entry), chunksOf(disc, entry));
    const name = entry.path.length > 0 ? hostName(entry) : "disc";
    return new Download(`${name}.zip`, writeZip(await filesToZip(disc, entry)));
  }

  readSource(request: DiscRequest): Source {
    const { disc, entry } = locate(request);
    return readSource(disc, entry);
  }

  saveSource(request: DiscRequest): DiscPlace {
    const { path, name, version, replace } = request;
    const text = bodyOf(request).toString();
    return saveSource(open(request), { folder: parsePath(path), name, text, version, replace });
  }

  /** Small zips can hold large files, so they are unpacked one at a time. */
  unpack(request: DiscRequest): Promise<UploadResult> {
    const { path, replace } = request;
    const result = this.lastUnpacking.then(() => unpack(open(request), parsePath(path), bodyOf(request), replace));
    this.lastUnpacking = Promise.allSettled([result]);
    return result;
  }

  /** Removes a folder with all that it holds, or nothing if any of that is locked. */
  async remove(request: DiscRequest): Promise<Done> {
    const { disc, entry: top } = locate(request);
    if (top.path.length === 0) throw new Refusal(Status.Forbidden, "The root directory cannot be deleted.");
    const entries = [top];
    if (isFolder(top) && !top.isLink) for await (const entry of entriesBelow(disc, top)) entries.push(entry);
    entries.forEach(checkUnlocked);
    for await (const entry of givingWay(entries.reverse())) disc.remove(entry.path);
    return {};
  }
}

/** A Disc remembers what it has seen, so each request opens its own. */
function open({ mount, trustedFiles }: DiscRequest): Disc {
  const protectedFiles = new ProtectedFiles();
  for (const file of trustedFiles) protectedFiles.add(file);
  return hostDisc(mount.directory, { capacity: mount.hostCapacity, protectedFiles });
}

function locate(request: DiscRequest): { disc: Disc; entry: Entry } {
  const disc = open(request);
  return { disc, entry: find(disc, parsePath(request.path)) };
}

function bodyOf({ body }: DiscRequest): Buffer {
  return Buffer.from(body.buffer, body.byteOffset, body.length);
}
