import { Attribute, ObjectType } from "../../fs/file-info.ts";
import { canonicalName, type Found } from "../../fs/filing-system.ts";
import type { Call } from "../../kernel/module.ts";
import { BulkJob, plural } from "./bulk-job.ts";
import { Option } from "./bulk-options.ts";
import type { FileSwitch } from "./file-switch.ts";

export function wipe({ r, state: files }: Call<FileSwitch>): void {
  const job = new BulkJob(files, r);

  const wipeObject = (object: Found): boolean => {
    const name = canonicalName(object);
    const isFile = object.type === ObjectType.File;
    if (isFile && !job.inRange(object)) return false;
    // A link goes by itself: what it leads to has a name of its own.
    if (!isFile && !object.isLink) {
      if (!job.confirm(`Delete contents of directory ${name}`) || !job.eachInside(object, wipeObject)) return false;
    }
    // The root is emptied, but stays.
    if (object.path.length === 0) return false;
    if (object.attributes & Attribute.Locked && !job.has(Option.Force)) {
      job.report(() => `${name} is locked`);
      return false;
    }
    if (!job.confirm(`Delete ${isFile ? "file" : "directory"} ${name}`)) return false;
    removeDespiteLock(files, object);
    if (isFile) job.tally(object);
    job.report(() => `${isFile ? "File" : "Directory"} ${name} deleted`);
    return true;
  };

  job.run(
    () => job.eachMatch(files.nameAt(r[1]), wipeObject),
    () => job.report(() => `${plural(job.files, "file")} deleted`),
  );
}

/** Does something that an object's lock would forbid. If that fails, the lock is put back. */
export function despiteLock(files: FileSwitch, object: Found, work: (unlocked: Found) => void): void {
  const attributes = object.attributes & ~Attribute.Locked;
  const isLocked = attributes !== object.attributes;
  if (isLocked) files.setAttributes(object, attributes);
  try {
    work({ ...object, attributes });
  } catch (error) {
    if (isLocked) files.setAttributes(object, object.attributes);
    throw error;
  }
}

export function removeDespiteLock(files: FileSwitch, object: Found): void {
  despiteLock(files, object, (unlocked) => files.remove(unlocked));
}
