import { discError, type Identity } from "./errors.ts";
import type { Mount, StoredObject } from "./mount.ts";
import { keyOf, type ProtectedFiles } from "./protected-files.ts";

/** Git runs the commands that a repository's settings and hooks name, and npm and Node those of a package. */
const OBEYED_ANYWHERE = [".git", "node_modules", "package.json"];

export interface Protections {
  readonly protectedFiles?: ProtectedFiles;
  /** Keeps from change the settings that the host's own programs obey. The user may change them; a guest may not. */
  readonly protectsSettings?: boolean;
}

/** Refuses the changes to a mount by which a guest could come to run code on the host. */
export class WriteGuard {
  constructor(
    private readonly identity: Identity,
    private readonly mount: Mount,
    private readonly protections: Protections,
  ) {}

  checkWriting({ realPath, stats }: StoredObject): void {
    this.check(realPath, this.protections.protectedFiles?.forbidsWriting(realPath, stats));
  }

  /** For renaming or deleting. */
  checkMoving(hostPath: string): void {
    this.check(hostPath, this.protections.protectedFiles?.forbidsMoving(hostPath));
  }

  checkCreating(hostPath: string): void {
    this.check(hostPath, this.protections.protectedFiles?.forbidsCreating(hostPath));
  }

  private check(hostPath: string, isCode = false): void {
    if (isCode) throw discError(this.identity, "access", "part of swibox or of a loaded extension");
    if (this.protections.protectsSettings && this.isSetting(hostPath)) {
      throw discError(this.identity, "access", "the host's own programs obey this file");
    }
  }

  /** The mount is often a home or project folder, whose hidden files configure shells, editors and much else. */
  private isSetting(hostPath: string): boolean {
    const { paths, root } = this.mount;
    const names = hostPath.slice(root.length).split(paths.sep).filter(Boolean);
    return names.some((name, depth) => (depth === 0 && name.startsWith(".")) || OBEYED_ANYWHERE.includes(keyOf(name)));
  }
}
