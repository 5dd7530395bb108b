import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll } from "vitest";
import { TIME_LIMIT } from "../../hostile/rounds.ts";
import { suiteFolderWith } from "../../support/folders.ts";

/** What to give `describeWith` for Unicorn. It is a library, so its package's name stands for it if gcc cannot find it. */
export function unicornNeeds() {
  const { status } = spawnSync("gcc", ["-fsyntax-only", "-xc", "-"], { input: "#include <unicorn/unicorn.h>\n" });
  return status === 0 ? ["gcc"] : ["gcc", "libunicorn-dev"];
}

/** Builds a C program with Unicorn for this suite. The function that it returns gives it words, and gets words back. */
export function unicornRunner(source: URL) {
  const runner = join(suiteFolderWith(), "runner");
  beforeAll(() => {
    execFileSync("gcc", [fileURLToPath(source), "-lunicorn", "-o", runner]);
  });
  return (words: Uint32Array, ...options: string[]) => {
    const input = new Uint8Array(words.buffer);
    const output = execFileSync(runner, options, { input, maxBuffer: 1 << 30, timeout: TIME_LIMIT });
    return new Uint32Array(new Uint8Array(output).buffer);
  };
}
