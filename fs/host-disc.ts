import * as fs from "node:fs";
import paths from "node:path";
import { Disc, type DiscOptions } from "./disc.ts";
import { realPathOf } from "./protected-files.ts";

export const HOST_FS = { name: "HostFS", number: 0x99 };

/** A folder of the host's, which other programs may change at any time. */
export function hostDisc(directory: string, options: DiscOptions): Disc {
  const root = realPathOf(paths.resolve(directory));
  return new Disc(HOST_FS, { fs, paths, platform: process.platform, root, shared: true }, options);
}
