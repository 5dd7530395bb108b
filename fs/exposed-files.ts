import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { FixedFiles } from "./fixed-files.ts";
import { addressesOf, guestName, splitHostLeaf } from "./host-names.ts";
import type { Path } from "./volume.ts";

/** The contents of `HostFile:`: copies of chosen host files. Being copies, they may as well have come from a pipe. */
export class ExposedFiles {
  readonly volume = new FixedFiles();
  private readonly byHostPath = new Map<string, Path>();

  /** Reads a file, the first time that it is named. */
  expose(hostPath: string): Path {
    const path = this.byHostPath.get(hostPath) ?? this.copy(hostPath);
    this.byHostPath.set(hostPath, path);
    return path;
  }

  private copy(hostPath: string): Path {
    const { stem, typing } = splitHostLeaf(basename(hostPath));
    const addresses = addressesOf(typing, statSync(hostPath).mtimeMs);
    return this.volume.addBeside(guestName(stem), { ...addresses, hostPath, bytes: readFileSync(hostPath) });
  }
}
