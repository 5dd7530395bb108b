import { type FixedFile, FixedFiles } from "./fixed-files.ts";
import { addressesOf, guestName, splitHostLeaf } from "./host-names.ts";
import type { Path, ReadableVolume } from "./volume.ts";

export interface ResourceFile extends FixedFile {
  readonly path: Path;
}

/** The date stamp of the built-in files. It is fixed, so that catalogues repeat. */
const BUILT_IN_TIME = Date.UTC(2000, 0, 1);

/** The contents of `Resources:`: the built-in files, overlaid by the sets of files that modules register. */
export class Resources {
  private readonly registered = new Map<number, readonly ResourceFile[]>();
  private builtIn: readonly ResourceFile[] | undefined;
  private merged: FixedFiles | undefined;

  constructor(private readonly readBuiltIn: () => Record<string, Uint8Array> = () => ({})) {}

  get volume(): ReadableVolume {
    this.merged ??= this.merge();
    return this.merged;
  }

  register(key: number, files: readonly ResourceFile[]): void {
    this.registered.set(key, files);
    this.merged = undefined;
  }

  deregister(key: number): void {
    this.registered.delete(key);
    this.merged = undefined;
  }

  /** The latest are added first, and so hide any others of the same name. */
  private merge(): FixedFiles {
    this.builtIn ??= Object.entries(this.readBuiltIn()).map(([hostPath, bytes]) => builtInFile(hostPath, bytes));
    const volume = new FixedFiles();
    for (const file of [this.builtIn, ...this.registered.values()].flat().reverse()) volume.add(file.path, file);
    return volume;
  }
}

function builtInFile(hostPath: string, bytes: Uint8Array): ResourceFile {
  const folders = hostPath.split("/");
  const { stem, typing } = splitHostLeaf(folders.pop() ?? "");
  return { path: [...folders, stem].map(guestName), bytes, ...addressesOf(typing, BUILT_IN_TIME) };
}
