// A whole file is written beside its target and then renamed, so that the target is always the old file or the new.
import { OWNER_WRITE, PERMISSIONS } from "./metadata.ts";
import { hostErrorCode, type Mount, type StoredObject, storedObject } from "./mount.ts";
import { pause } from "./pause.ts";
import type { Contents } from "./volume.ts";

/** Files with this prefix are saves in progress, or what is left of those that were killed. */
export const UNFINISHED_PREFIX = ".swibox-saving-";
/** One that has not been touched for this many milliseconds has been abandoned. */
const ABANDONED_AFTER = 60_000;

/** Windows cannot replace a file that a virus checker or an indexer has open, which it does for a moment. */
const WINDOWS_REFUSALS = ["EACCES", "EBUSY", "EPERM"];
const RETRY_PAUSES = [10, 20, 50, 100, 200, 400];

export function writeFully({ fs }: Mount, descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** `finish` is given the new file when it is complete, just before it takes the target's name. */
export function saveAtomically(
  mount: Mount,
  { target, old }: { target: string; old?: StoredObject },
  contents: Contents,
  finish: (file: StoredObject) => void,
): void {
  const { fs, paths } = mount;
  const unfinished = paths.join(paths.dirname(target), UNFINISHED_PREFIX + Math.random().toString(36).slice(2));
  const permissions = old && (old.stats.mode & PERMISSIONS) | OWNER_WRITE;
  const descriptor = fs.openSync(unfinished, "wx", permissions);
  try {
    try {
      writeContents(mount, descriptor, contents);
      // Without this, a power cut could keep the rename and lose the data.
      if (old && old.stats.size > 0) fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    const file = storedObject(mount, unfinished);
    // The host's umask may have taken some away.
    if (permissions && permissions !== (file.stats.mode & PERMISSIONS)) fs.chmodSync(unfinished, permissions);
    finish(file);
    if (old?.realPath === target) replace(mount, old, unfinished);
    else fs.renameSync(unfinished, target);
  } catch (error) {
    fs.rmSync(unfinished, { force: true });
    throw error;
  }
}

/** Deletes an unfinished file, unless its save may still be going on. */
export function removeIfAbandoned({ fs }: Mount, unfinished: string): void {
  const stats = fs.lstatSync(unfinished, { throwIfNoEntry: false });
  if (stats?.isFile() && Date.now() - stats.ctimeMs > ABANDONED_AFTER) fs.rmSync(unfinished, { force: true });
}

function writeContents(mount: Mount, descriptor: number, { chunks, length }: Contents): void {
  let position = 0;
  for (const chunk of chunks) {
    writeFully(mount, descriptor, chunk, position);
    position += chunk.length;
  }
  if (position !== length) mount.fs.ftruncateSync(descriptor, length);
}

function replace(mount: Mount, old: StoredObject, unfinished: string): void {
  const { fs } = mount;
  // memfs never frees the contents of a file that is renamed over.
  if (!mount.shared) fs.unlinkSync(old.realPath);
  if (mount.platform === "win32") replaceOnWindows(mount, old, unfinished);
  else fs.renameSync(unfinished, old.realPath);
}

function replaceOnWindows({ fs }: Mount, { realPath, stats }: StoredObject, unfinished: string): void {
  // Windows will not rename over a read-only file.
  if (!(stats.mode & OWNER_WRITE)) fs.chmodSync(realPath, (stats.mode & PERMISSIONS) | OWNER_WRITE);
  for (const milliseconds of RETRY_PAUSES) {
    try {
      fs.renameSync(unfinished, realPath);
      return;
    } catch (error) {
      if (!WINDOWS_REFUSALS.includes(hostErrorCode(error) ?? "")) throw error;
      pause(milliseconds);
    }
  }
  fs.renameSync(unfinished, realPath);
}
