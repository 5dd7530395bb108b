import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "./package-paths.ts";

/**
 * Where the build saves V8's bytecode for the bundle. Another build of Node finds none, and starts a little later. V8's
 * own check is not enough: Node 20.15 accepts what Node 20.20 saved, and crashes.
 */
export function codeCachePath(): string {
  return packagePath(`dist/machine-${process.version}-${process.arch}-${statSync(process.execPath).size}.cache`);
}

export function loadMachineBundle(): typeof import("./machine-main.ts") & { script: Script } {
  const filename = packagePath("dist/machine.cjs");
  const cache = codeCachePath();
  const source = `(function (module, require, __filename) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  const module = { exports: {} as typeof import("./machine-main.ts") };
  script.runInThisContext()(module, createRequire(filename), filename);
  return { runMachine: module.exports.runMachine, script };
}
