import { existsSync, mkdirSync, readdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { onHost } from "../../fs/errors.ts";
import { HOST_FS } from "../../fs/host-disc.ts";
import { LIMITS } from "../limits.ts";
import type { DiscMount } from "./disc-worker/messages.ts";
import { Refusal, Status } from "./refusal.ts";

const VISITORS_FOLDER = "visitors";

export interface DiscsOptions {
  directory: string;
  /** Whether the server has many visitors, rather than one owner. */
  shared: boolean;
  readOnly: boolean;
  maxDiscs: number;
}

export interface ClaimedDisc {
  readonly mount: DiscMount;
  /** Call this once, when the disc is no longer in use. */
  release(): void;
}

/** Which folder is each visitor's `HostFS:$`. */
export class Discs {
  /** Host files that the server runs as code. An upload, like a guest, must not change them. */
  readonly trustedFiles = new Set<string>();
  readonly readOnly: boolean;
  /** The folder that holds a disc for each visitor. Without one, everybody has the directory itself. */
  readonly visitorsFolder: string | undefined;
  /** How many machines and requests are using each visitor's disc. */
  private readonly claims = new Map<string, number>();

  constructor(private readonly options: DiscsOptions) {
    const { directory, shared, readOnly } = options;
    const visitorsFolder = join(directory, VISITORS_FOLDER);
    if (shared && readOnly && existsSync(visitorsFolder)) {
      const reason = `--read-only would show everybody the private discs in ${visitorsFolder}`;
      throw new Refusal(Status.Forbidden, `${reason}: choose another folder with --dir`);
    }
    this.readOnly = readOnly;
    // A folder that nobody can change is the same for all.
    this.visitorsFolder = shared && !readOnly ? visitorsFolder : undefined;
  }

  trust(files: readonly string[]): void {
    for (const file of files) this.trustedFiles.add(file);
  }

  /** Makes the visitor's disc if they have none, and keeps it in being until it is released. */
  claim(visitor: string): ClaimedDisc {
    const { visitorsFolder, readOnly } = this;
    if (!visitorsFolder) return { mount: { directory: this.options.directory, readOnly }, release: () => {} };
    const directory = join(visitorsFolder, visitor);
    if (!existsSync(directory)) onHost(HOST_FS, () => this.create(visitorsFolder, directory));
    this.claims.set(directory, (this.claims.get(directory) ?? 0) + 1);
    return {
      mount: { directory, readOnly, hostCapacity: LIMITS.visitorDiscBytes },
      release: () => this.release(directory),
    };
  }

  private create(visitorsFolder: string, directory: string): void {
    const { maxDiscs } = this.options;
    mkdirSync(visitorsFolder, { recursive: true });
    if (readdirSync(visitorsFolder).length >= maxDiscs) {
      const message = `The server has no disc left for a new visitor. Whoever runs it can raise --max-discs from ${maxDiscs}.`;
      throw new Refusal(Status.DiscFull, message);
    }
    mkdirSync(directory);
  }

  /** An empty disc that nothing is using goes, so that a visitor who only looked keeps no place from another. */
  private release(directory: string): void {
    const claims = (this.claims.get(directory) ?? 1) - 1;
    if (claims > 0) {
      this.claims.set(directory, claims);
      return;
    }
    this.claims.delete(directory);
    try {
      rmdirSync(directory);
    } catch {
      // The host refuses to remove a folder that holds anything, which is what keeps a visitor's work safe.
    }
  }
}
