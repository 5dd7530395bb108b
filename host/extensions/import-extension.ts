import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ModuleDefinition } from "../../kernel/module.ts";
import { isInAPackage, isWithin } from "../host-paths.ts";
import * as api from "../index.ts";
import { checkDefinition } from "./check-definition.ts";
import { ExtensionError } from "./extension-error.ts";

export interface ImportedExtension {
  readonly definition: ModuleDefinition;
  /** The file itself, and every file that it brought in. */
  readonly files: readonly string[];
}

/** Compiled sources are kept for next time, unless the guest could then change them. */
function cacheFolder(mounted: string | undefined): string | false {
  const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "swibox");
  return mounted !== undefined && isWithin(mounted, folder) ? false : folder;
}

/** Compiles and runs an extension's file afresh, with "swibox" standing for this very copy. */
export function importExtension(path: string, mounted: string | undefined): ImportedExtension {
  const require = createRequire(import.meta.url);
  const { createJiti } = require("jiti") as typeof import("jiti");
  const options = { virtualModules: { swibox: api }, interopDefault: true, fsCache: cacheFolder(mounted) };
  const jiti = createJiti(path, options);
  const before = new Set(Object.keys(require.cache));
  const brought = (): string[] => Object.keys(require.cache).filter((file) => !before.has(file));
  try {
    const definition = defaultExportOf(path, () => jiti(path));
    checkDefinition(path, definition);
    return { definition, files: [...new Set([path, ...brought()])] };
  } finally {
    // Its own files are forgotten, so that a reload sees their changes and no two machines share their variables.
    for (const file of brought()) if (file === path || !isInAPackage(file)) delete require.cache[file];
  }
}

function defaultExportOf(path: string, run: () => object): ModuleDefinition {
  let exported: object;
  try {
    exported = run();
  } catch (error) {
    throw new ExtensionError(path, explain(error));
  }
  if (Object.hasOwn(exported, "default")) return (exported as { default: ModuleDefinition }).default;
  // A CommonJS file has no default export as such.
  if (!Object.hasOwn(exported, "__esModule") && "title" in exported) return exported as ModuleDefinition;
  throw new ExtensionError(path, 'It has no default export. Give it one: "export default defineModule({ ... })".');
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return `It threw ${String(error)} while loading.`;
  const parse = /^ParseError: (.*?)\.?\s*\n\s*(.*):(\d+):(\d+)\s*$/s.exec(error.message);
  if (parse) {
    const [, problem, file, line, column] = parse;
    return `Syntax error at ${file}:${line}:${Number(column) + 1}: ${problem.trim()}. Mend that line and try again.`;
  }
  const missing = /^Cannot find (?:module|package) '([^']+)'/.exec(error.message)?.[1];
  if (missing) {
    const remedy = missing.startsWith(".")
      ? "Check the path."
      : `Install it beside the file: "npm install ${missing}".`;
    return `It imports "${missing}", which cannot be found. ${remedy}`;
  }
  if (error instanceof SyntaxError && /await/.test(error.message)) {
    return 'It uses "await" at the top level. Move that work into "async init()".';
  }
  const frames = (error.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line) && !isInAPackage(line));
  return [`It failed while loading, with ${error.name}: ${error.message}`, ...frames.slice(0, 1)].join("\n");
}
