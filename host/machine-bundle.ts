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

/** The bundle's text is a function, in ASCII, so that V8 can use it as it is read: see scripts/machine-script.ts. */
export const machineBundlePath = (): string => packagePath("dist/machine.script.js");

export function loadMachineBundle(): typeof import("./machine-main.ts") & { script: Script } {
  const filename = machineBundlePath();
  const cache = codeCachePath();
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const module = { exports: {} as typeof import("./machine-main.ts") };
  script.runInThisContext()(module, createRequire(filename), filename);
  return { runMachine: module.exports.runMachine, script };
}
