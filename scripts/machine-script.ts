import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { machineBundlePath } from "../host/machine-bundle.ts";

/** Turns the machine's CommonJS bundle into a script that needs no decoding or copying, which would slow every start. */
export function writeMachineScript(bundle: string): void {
  // esbuild escapes the other characters in strings, but not in regular expressions.
  const ascii = readFileSync(bundle, "utf8").replace(
    /[^\0-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(machineBundlePath(), `(function (module, require, __filename) {${ascii}\n})`);
  rmSync(bundle);
}
