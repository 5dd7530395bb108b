import { Attribute, fileTypeOf, ObjectType, stampedAddresses, stampOf } from "../../fs/file-info.ts";
import { canonicalName, type Found, type Location, lookUp } from "../../fs/filing-system.ts";
import { type Contents, leafOf, parentOf, startsWith } from "../../fs/volume.ts";
import { isWild } from "../../fs/wildcards.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Call } from "../../kernel/module.ts";
import { fileSize } from "../conversions/number-formats.ts";
import { BulkJob, plural } from "./bulk-job.ts";
import { Option } from "./bulk-options.ts";
import { CHUNK_SIZE, type FileSwitch } from "./file-switch.ts";
import { despiteLock, removeDespiteLock } from "./wipe.ts";

const BAD_COPY = 0xb1;
const TYPES_DO_NOT_MATCH = 0xaf;

export function copy({ r, state: files }: Call<FileSwitch>): void {
  const job = new BulkJob(files, r);
  const copier = new Copier(files, job);
  job.run(
    () => copier.copyNamed(files.nameAt(r[1]), files.nameAt(r[2])),
    () => job.report(() => `${plural(job.files, "file")} ${copier.words.done}, total ${plural(job.bytes, "byte")}`),
  );
}

function sameNameIn({ system, path }: Location, object: Found): Location {
  return { system, path: [...path, leafOf(object.path)] };
}

class Copier {
  readonly words: { readonly verb: string; readonly done: string };

  constructor(
    private readonly files: FileSwitch,
    private readonly job: BulkJob,
  ) {
    this.words = job.has(Option.Delete) ? { verb: "Move", done: "moved" } : { verb: "Copy", done: "copied" };
  }

  /** A destination whose leaf is `*` takes every match under its own name. Any other takes only the first. */
  copyNamed(sourceName: string, destinationName: string): void {
    const { files, job } = this;
    const destination = files.names.target(destinationName, { wildLeaf: true });
    const leaf = leafOf(destination.path);
    if (leaf === "*") {
      const directory = { system: destination.system, path: parentOf(destination.path) };
      job.eachMatch(sourceName, (source) => this.copy(source, sameNameIn(directory, source)));
    } else if (isWild(leaf)) {
      throw new OsError(BAD_COPY, "Inappropriate use of wildcard characters in destination name");
    } else {
      this.copy(files.existing(sourceName), destination);
    }
  }

  /** Returns whether all of the source was copied. What lies behind a link is never deleted, only the link. */
  private copy(source: Found, wanted: Location, deleting = this.job.has(Option.Delete)): boolean {
    const old = lookUp(wanted);
    const target = old ?? wanted;
    const isAlias = old?.identity !== undefined && old.identity === source.identity;
    if (target.system === source.system && (isAlias || startsWith(target.path, source.path))) {
      throw new OsError(BAD_COPY, "Bad copy", { detail: "An object cannot be copied onto or into itself" });
    }
    const copied =
      source.type === ObjectType.File
        ? this.copyFile(source, target, old)
        : this.copyDirectory(source, target, old, deleting && !source.isLink);
    if (copied && deleting) removeDespiteLock(this.files, source);
    return copied;
  }

  private copyFile(source: Found, target: Location, old: Found | undefined): boolean {
    const { files, job, words } = this;
    const [from, to] = [canonicalName(source), canonicalName(target)];
    if (job.has(Option.Structure) || !job.inRange(source)) return false;
    if (old?.type === ObjectType.Directory) {
      const message = "File cannot be copied - a directory with that destination name already exists";
      throw new OsError(TYPES_DO_NOT_MATCH, message);
    }
    // Answering "Quiet" ends the questions only from the next file on.
    const mayAsk = job.has(Option.Confirm);
    if (!job.confirm(`${words.verb} file ${from} as ${to}`)) return false;
    if (old && job.has(Option.Newer) && !this.isNewer(source, old)) return false;
    if (old && !this.mayOverwrite(old, mayAsk)) return false;

    const save = (): void => files.save(target, this.contentsToSave(source), to);
    if (old) despiteLock(files, old, save);
    else save();
    this.copyAccess(source, target);
    job.tally(source);
    job.report(() => `File ${from} ${words.done} as ${to}, ${fileSize(source.length)}`);
    return true;
  }

  private copyDirectory(source: Found, target: Location, old: Found | undefined, deleting: boolean): boolean {
    const { files, job, words } = this;
    const [from, to] = [canonicalName(source), canonicalName(target)];
    if (old?.type === ObjectType.File) {
      const message = "Directory cannot be copied - a file with that destination name already exists";
      throw new OsError(TYPES_DO_NOT_MATCH, message);
    }
    if (!job.confirm(`${words.verb} directory ${from} as ${to}`)) return false;
    if (!old) {
      files.createDirectory(target, to);
      job.report(() => `Created directory ${to}`);
    }
    const before = job.bytes;
    const all = job.eachInside(source, (object) => this.copy(object, sameNameIn(target, object), deleting));
    if (!old) this.copyAccess(source, target);
    job.report(() => `Directory ${from} ${words.done} as ${to}, ${fileSize(job.bytes - before)}`);
    return all;
  }

  private contentsToSave(source: Found): Contents {
    const { files, job } = this;
    const contents = files.contents(source);
    const fileType = fileTypeOf(source.load);
    const addresses = job.has(Option.Stamp) && fileType !== undefined ? stampedAddresses(fileType, files.now()) : {};
    return { ...contents, ...addresses, chunks: this.escapable(contents.chunks) };
  }

  private *escapable(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const chunk of chunks) {
      yield chunk;
      if (chunk.length === CHUNK_SIZE) this.files.allowEscape();
    }
  }

  private copyAccess(source: Found, target: Location): void {
    const copy = this.job.has(Option.NoAccess) ? undefined : lookUp(target);
    if (copy && copy.attributes !== source.attributes) this.files.setAttributes(copy, source.attributes);
  }

  /** A file with no date stamp cannot be compared, and is taken to be worth copying. */
  private isNewer(source: Found, old: Found): boolean {
    if (fileTypeOf(source.load) === undefined || fileTypeOf(old.load) === undefined) return true;
    const lead = stampOf(source) - stampOf(old);
    if (lead > 0) return true;
    const relation = lead === 0 ? "the same datestamp as" : "an earlier datestamp than";
    this.job.report(() => `File ${canonicalName(source)} has ${relation} ${canonicalName(old)}`);
    return false;
  }

  private mayOverwrite(old: Found, mayAsk: boolean): boolean {
    const { job } = this;
    if (job.has(Option.Force)) return true;
    const exists = `File ${canonicalName(old)} already exists${old.attributes & Attribute.Locked ? " and is locked" : ""}.`;
    if (mayAsk) return job.askYesOrNo(`${exists} Overwrite`);
    job.report(() => exists);
    return false;
  }
}
