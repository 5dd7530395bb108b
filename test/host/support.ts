import { join } from "node:path";
import { boot } from "swibox/testing";
import { onTestFinished } from "vitest";
import { folderWith } from "../support/folders.ts";

/** An extension called Mine, with these fields. */
export const sourceOf = (body, before = "") =>
  `import { defineModule, OsError } from "swibox";\n${before}\nexport default defineModule({ title: "Mine", swiBase: 0xc0000, ${body} });\n`;

export function bootWith(source, options = {}, files = {}) {
  const folder = folderWith({ "mine.ts": source, ...files });
  const machine = boot({ modules: [join(folder, "mine.ts")], directory: folder, ...options });
  onTestFinished(() => machine.stop());
  return machine;
}
