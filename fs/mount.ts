import type * as NodeFs from "node:fs";
import type { PlatformPath } from "node:path";

/** A folder, and the Node-style interface through which it is reached. */
export interface Mount {
  readonly fs: typeof NodeFs;
  readonly paths: PlatformPath;
  /** Whose rules for names and renaming apply. */
  readonly platform: NodeJS.Platform;
  /** A real path: no part of it is a link. */
  readonly root: string;
  /** True on the host, where other programs may change the folder and a crash must not damage it. */
  readonly shared: boolean;
}

/** A file or folder in a mount. */
export interface StoredObject {
  /** Where its contents are, once any link has been followed. */
  readonly realPath: string;
  readonly stats: NodeFs.Stats;
  /** The number that tells it from all others, whatever it is called. */
  readonly inode: number | bigint;
}

export function storedObject({ fs }: Mount, realPath: string, stats = fs.lstatSync(realPath)): StoredObject {
  // The numbers that Windows gives are too wide for the double in `stats`.
  const inode = Number.isSafeInteger(stats.ino) ? stats.ino : fs.lstatSync(realPath, { bigint: true }).ino;
  return { realPath, stats, inode };
}

export function hostErrorCode(error: unknown): string | undefined {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}
