import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "./package-paths.ts";

const MACHINE_BUNDLE = "dist/machine.cjs";
/** V8's bytecode for the bundle, saved by the build. Another version of Node ignores it, and starts a little later. */
export const MACHINE_CODE_CACHE = "dist/machine.cache";

export function loadMachineBundle(): typeof import("./machine-main.ts") & { script: Script } {
  const filename = packagePath(MACHINE_BUNDLE);
  const cache = packagePath(MACHINE_CODE_CACHE);
  const source = `(function (module, require, __filename) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  const module = { exports: {} as typeof import("./machine-main.ts") };
  script.runInThisContext()(module, createRequire(filename), filename);
  return { runMachine: module.exports.runMachine, script };
}
