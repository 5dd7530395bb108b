import { existsSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";

const SCRIPT_EXTENSIONS = [".js", ".jsx", ".cjs", ".mjs", ".ts", ".tsx", ".cts", ".mts", ".ctsx", ".mtsx", ".node"];
const IMPORT_EXTENSIONS = [...SCRIPT_EXTENSIONS, ".json"];
const PACKAGE_PARTS = ["node_modules", "package.json"];

/** Host files and folders that run as trusted code, which the guest must not change or put others in place of. */
export class ProtectedFiles {
  /** What has been added since the last question. Finding real paths can wait, so that booting does not pay for it. */
  private unresolved: string[] = [];
  private readonly realPaths = new Set<string>();
  /** The keys of the protected files and folders. */
  private readonly objects = new Set<string>();
  /** Those, and the keys of every folder and link on the way to one. */
  private readonly routes = new Set<string>();
  private hasScripts = false;

  /** A folder is protected with all that it holds. */
  add(hostPath: string): void {
    this.unresolved.push(resolve(hostPath));
  }

  /** Whether the file at this real path is protected, under this name or as a hard link. */
  forbidsWriting(realPath: string, stats: Stats): boolean {
    if (this.covers(keyOf(realPath))) return true;
    if (stats.nlink < 2 || stats.isDirectory()) return false;
    return [...this.realPaths].some((file) => {
      const other = statSync(file, { throwIfNoEntry: false });
      return other?.ino === stats.ino && other.dev === stats.dev;
    });
  }

  /** An import of `helper` that means `helper/index.ts` would find a file that was put in the folder's place. */
  forbidsMoving(hostPath: string): boolean {
    const key = keyOf(hostPath);
    return this.covers(key) || this.routes.has(key) || this.isImportable(join(hostPath, "index"));
  }

  /** A new `helper` would be imported in place of `helper.ts`. */
  forbidsCreating(hostPath: string): boolean {
    return this.forbidsMoving(hostPath) || this.isImportable(hostPath);
  }

  /** Whether a script that imported this path would get a file, by adding an extension to it. */
  private isImportable(hostPath: string): boolean {
    return this.hasScripts && IMPORT_EXTENSIONS.some((extension) => existsSync(hostPath + extension));
  }

  private covers(key: string): boolean {
    this.resolveAll();
    // A script may import another at any time, not only as it loads, so there is no list of what it will want.
    if (this.hasScripts && isScript(key)) return true;
    return ancestry(key).some((step) => this.objects.has(step) || this.steersImports(step));
  }

  /** Whether this is a `package.json` or `node_modules` that a protected file's imports would consult. */
  private steersImports(key: string): boolean {
    return PACKAGE_PARTS.includes(basename(key)) && this.routes.has(dirname(key));
  }

  private resolveAll(): void {
    for (const given of this.unresolved) {
      const realPath = realPathOf(given);
      this.realPaths.add(realPath);
      for (const key of [realPath, resolveFolder(given)].map(keyOf)) {
        this.objects.add(key);
        this.hasScripts ||= isScript(key);
      }
      for (const step of [given, realPath].flatMap(ancestry)) {
        this.routes.add(keyOf(resolveFolder(step))).add(keyOf(realPathOf(step)));
      }
    }
    this.unresolved = [];
  }
}

/** A path with the differences taken out that macOS and Windows ignore: of case, and of Unicode form. */
export function keyOf(hostPath: string): string {
  return hostPath.normalize("NFKC").toUpperCase().toLowerCase();
}

function isScript(key: string): boolean {
  return SCRIPT_EXTENSIONS.includes(extname(key));
}

/** A path, and each of the folders above it but the root. */
function ancestry(hostPath: string): string[] {
  return hostPath === dirname(hostPath) ? [] : [hostPath, ...ancestry(dirname(hostPath))];
}

/** A host path with its links resolved, and its case as stored. One that does not exist is left as it is. */
export function realPathOf(hostPath: string): string {
  try {
    return realpathSync.native(hostPath);
  } catch {
    return hostPath;
  }
}

/** Resolves the links in a path's folder, but not in its leaf. */
export function resolveFolder(hostPath: string): string {
  return join(realPathOf(dirname(hostPath)), basename(hostPath));
}
