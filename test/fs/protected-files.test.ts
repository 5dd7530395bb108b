import * as fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FileSystems } from "../../fs/file-systems.ts";
import { folderWith } from "../support/folders.ts";
import { contents } from "./discs.ts";

const EMPTY = contents("");

/** A HostFS on which `linked/main.ts`, really `ext/main.ts`, is protected, and `ext/café.json`, and the folder `dist`. */
function protectedDisc() {
  const names = [
    "ext/notes",
    "ext/later.ts",
    "ext/lib/index.ts",
    "ext/caf\xe9.json",
    "node_modules/p/index.js",
    "other",
    "dist/cache",
  ];
  const root = folderWith({ "ext/main.ts": "code", ...Object.fromEntries(names.map((name) => [name, ""])) });
  fs.symlinkSync("ext", join(root, "linked"));
  fs.symlinkSync("ext/main.ts", join(root, "soft"));
  fs.linkSync(join(root, "ext/main.ts"), join(root, "hard"));
  const systems = new FileSystems({ hostDirectory: root });
  systems.protect(["linked/main.ts", "ext/cafe\u0301.json", "dist"].map((name) => join(root, name)));
  return { root, disc: systems.selected.writable() };
}

const main = ["ext", "main/ts"];

it.each([
  ["opened to write", (disc) => disc.open(main, true)],
  ["saved over", (disc) => disc.save(["EXT", "MAIN/TS"], EMPTY)],
  ["deleted", (disc) => disc.remove(main)],
  ["renamed", (disc) => disc.rename(main, ["x"])],
  ["given a type", (disc) => disc.setAddresses(main, { load: 0xfffffd00, exec: 0 })],
  ["given attributes", (disc) => disc.setAttributes(main, 1)],
  ["written through a symbolic link", (disc) => disc.save(["soft"], EMPTY)],
  ["written through a hard link", (disc) => disc.open(["hard"], true)],
  ["moved with its folder", (disc) => disc.rename(["ext"], ["x"])],
  ["cut off from the link that it was loaded by", (disc) => disc.remove(["linked"])],
  ["shadowed by another extension", (disc) => disc.save(["ext", "main/js"], EMPTY)],
  ["shadowed by a bare name", (disc) => disc.rename(["other"], ["ext", "main"])],
  [
    "shadowed by a file that is given the type Text",
    (disc) => {
      disc.save(["ext", "main"], { ...EMPTY, load: 0xfffffd00 });
      disc.setAddresses(["ext", "main"], EMPTY);
    },
  ],
  ["reached by another Unicode form of its name", (disc) => disc.save(["ext", "caf\xe9/json"], EMPTY)],
  ["made to import a changed script later", (disc) => disc.open(["ext", "later/ts"], true)],
  ["made to import a new script later", (disc) => disc.save(["new/MJS"], EMPTY)],
  ["made to import a bare name later", (disc) => disc.save(["ext", "later"], EMPTY)],
  ["made to import a file in place of a folder later", (disc) => disc.rename(["ext", "lib"], ["x"])],
  ["changed inside a protected folder", (disc) => disc.remove(["dist", "cache"])],
  ["joined by a new file in a protected folder", (disc) => disc.save(["dist", "new"], EMPTY)],
  ["given a package.json", (disc) => disc.save(["ext", "package/json"], EMPTY)],
  ["given a node_modules", (disc) => disc.createDirectory(["ext", "node_modules"])],
  ["given a changed package", (disc) => disc.save(["node_modules", "p", "index/js"], EMPTY)],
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
  disc.save(["ext", "main/bas"], { ...EMPTY, load: 0xffffd149 });
  disc.save(["ext", "main/json"], EMPTY);
  expect(fs.readdirSync(join(root, "ext")).sort()).toEqual([
    "caf\xe9.json",
    "later.ts",
    "lib",
    "main.bas",
    "main.json",
    "main.ts",
  ]);
});

it("scripts are ordinary files while none is protected", () => {
  const root = folderWith({ "dist/main.js": "" });
  const systems = new FileSystems({ hostDirectory: root });
  systems.protect([join(root, "dist")]);
  systems.selected.writable().save(["new/js"], EMPTY);
  expect(fs.readdirSync(root).sort()).toEqual(["dist", "new.js"]);
});
