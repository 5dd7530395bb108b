import type * as NodeFs from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { Disc } from "./disc.ts";
import type { Identity } from "./errors.ts";

/** A new, empty disc on memfs. Loading memfs takes longer than booting, so nothing calls this until it must. */
export function memoryDisc(identity: Identity, capacity: number): Disc {
  const { Volume } = createRequire(import.meta.url)("memfs") as typeof import("memfs");
  const fs = new Volume() as unknown as typeof NodeFs;
  return new Disc(identity, { fs, paths: posix, platform: "linux", root: "/", shared: false }, { capacity });
}
