import * as fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FileSystems } from "../../fs/file-systems.ts";
import { folderWith } from "../support/folders.ts";

const TEXT = { load: 0xffffff49, exec: 0, length: 0, chunks: [] };

/** A HostFS on which `linked/main.ts`, really `ext/main.ts`, is protected. */
function protectedDisc() {
  const root = folderWith({ "ext/main.ts": "code", "ext/notes": "", "node_modules/p/index.js": "", other: "" });
  fs.symlinkSync("ext", join(root, "linked"));
  fs.symlinkSync("ext/main.ts", join(root, "soft"));
  fs.linkSync(join(root, "ext/main.ts"), join(root, "hard"));
  const systems = new FileSystems({ hostDirectory: root });
  systems.protect([join(root, "linked/main.ts")]);
  return { root, disc: systems.selected.writable() };
}

const main = ["ext", "main/ts"];

it.each([
  ["opened to write", (disc) => disc.open(main, true)],
  ["saved over", (disc) => disc.save(["EXT", "MAIN/TS"], TEXT)],
  ["deleted", (disc) => disc.remove(main)],
  ["renamed", (disc) => disc.rename(main, ["x"])],
  ["given a type", (disc) => disc.setAddresses(main, { load: 0xfffffd00, exec: 0 })],
  ["given attributes", (disc) => disc.setAttributes(main, 1)],
  ["written through a symbolic link", (disc) => disc.save(["soft"], TEXT)],
  ["written through a hard link", (disc) => disc.open(["hard"], true)],
  ["moved with its folder", (disc) => disc.rename(["ext"], ["x"])],
  ["cut off from the link that it was loaded by", (disc) => disc.remove(["linked"])],
  ["shadowed by another extension", (disc) => disc.save(["ext", "main/js"], TEXT)],
  ["shadowed by a bare name", (disc) => disc.rename(["other"], ["ext", "main"])],
  ["given a package.json", (disc) => disc.save(["ext", "package/json"], TEXT)],
  ["given a node_modules", (disc) => disc.createDirectory(["ext", "node_modules"])],
  ["given a changed package", (disc) => disc.save(["node_modules", "p", "index/js"], TEXT)],
])("a protected file cannot be %s", (_, attempt) => {
  const { root, disc } = protectedDisc();
  expect(() => attempt(disc)).toThrow("Access violation (part of swibox or of a loaded extension)");
  expect(fs.readFileSync(join(root, "linked/main.ts"), "utf8")).toBe("code");
});

it("a protected file can be read, and its neighbours changed", () => {
  const { root, disc } = protectedDisc();
  const channel = disc.open(main, false);
  expect(channel.read(new Uint8Array(9), 0)).toBe(4);
  channel.close();
  disc.remove(["ext", "notes"]);
  disc.save(["ext", "main/bas"], { ...TEXT, load: 0xffffd149 });
  expect(fs.readdirSync(join(root, "ext")).sort()).toEqual(["main.bas", "main.ts"]);
});
