// A disc on a folder whose calls are made to follow the documented rules of macOS and Windows.
import fs from "node:fs";
import { basename, dirname, join, win32 } from "node:path";
import { describe, expect, it } from "vitest";
import { Disc } from "../../fs/disc.ts";
import { folderWith } from "../support/folders.ts";
import { BASIC, contents, failing, hostDisc, textIn } from "./discs.ts";

const PATH_CALLS = [
  "chmodSync",
  "lstatSync",
  "mkdirSync",
  "openSync",
  "rmSync",
  "statSync",
  "unlinkSync",
  "utimesSync",
];

/** Calls that ignore case and Unicode form, and store a new name in the form given, as HFS+ does with NFD. */
function caseBlind(root: string, form: string) {
  const spelt = (path: string) => join(stored(dirname(path)), basename(path).normalize(form));
  function stored(path: string): string {
    if (path === root) return root;
    const key = (leaf: string) => leaf.normalize("NFD").toLowerCase();
    const folder = stored(dirname(path));
    const leaf = fs.readdirSync(folder).find((other) => key(other) === key(basename(path)));
    return leaf === undefined ? spelt(path) : join(folder, leaf);
  }
  return {
    ...Object.fromEntries(PATH_CALLS.map((call) => [call, (path, ...rest) => fs[call](stored(path), ...rest)])),
    renameSync: (from, to) => fs.renameSync(stored(from), stored(to) === stored(from) ? spelt(to) : stored(to)),
  };
}

describe.each([
  ["macOS", "darwin", "NFD"],
  ["Windows", "win32", "NFC"],
])("On %s", (_, platform, form) => {
  const start = (files) => {
    const root = folderWith(files);
    return { root, disc: hostDisc(root, caseBlind(root, form), platform) };
  };

  it("a name with an accent is found again, and saved over", () => {
    const { root, disc } = start({});
    disc.save(["Caf\xe9"], contents("one"));
    disc.save(["CAF\xc9"], contents("two", BASIC));
    expect([disc.names([]), textIn(disc, "caf\xe9")]).toEqual([["Caf\xe9"], "two"]);
    expect(fs.readdirSync(root)).toEqual(["Café,ffb".normalize(form)]);
  });

  it("a file or a link can change just its case", () => {
    const { root, disc } = start({ file: "kept" });
    fs.symlinkSync("file", join(root, "link"));
    disc.rename(["link"], ["LINK"]);
    disc.rename(["file"], ["File"]);
    expect(fs.readdirSync(root).sort()).toEqual(["File", "LINK"]);
  });

  it("a new file does not replace a hidden one whose name differs in case", () => {
    const { root, disc } = start({});
    fs.symlinkSync("../outside", join(root, "LINK"));
    expect(() => disc.save(["link"], contents("new"))).toThrow("Already exists");
  });
});

describe("On Windows", () => {
  it("the names that it reserves are refused", () => {
    const root = folderWith({ f: "" });
    const disc = hostDisc(root, {}, "win32");
    for (const name of ["CON", "aux/txt", "conin<", "end/", "end\xa0", "f:stream", "C:", "\\\\server"]) {
      expect(() => disc.save([name], contents(""))).toThrow("Bad name");
      expect(() => disc.createDirectory([name])).toThrow("Bad name");
      expect(() => disc.rename(["f"], [name])).toThrow("Bad name");
    }
  });

  it("a file is not overwritten by way of its short name", () => {
    const root = folderWith({ "Program Files": "kept" });
    const lstatSync = (path, options) => fs.lstatSync(path.replace("PROGRA~1", "Program Files"), options);
    expect(() => hostDisc(root, { lstatSync }, "win32").save(["PROGRA~1"], contents("new"))).toThrow("Already exists");
  });

  it("a save waits for another program to let go of the file, and replaces one that is read-only", () => {
    const root = folderWith({ f: "old" });
    let busy = 2;
    const renameSync = (from, to) => {
      if (busy-- > 0 || !(fs.statSync(to).mode & 0o200)) failing("EPERM")();
      fs.renameSync(from, to);
    };
    const disc = hostDisc(root, { renameSync }, "win32");
    disc.setAttributes(["f"], 1);
    disc.save(["f"], contents("new"));
    expect(textIn(disc, "f")).toBe("new");
  });

  it("files are told apart though their numbers are too wide for a double", () => {
    const root = folderWith({ a: "", b: "" });
    const lstatSync = (path, options) => {
      const stats = fs.lstatSync(path, options);
      const ino = 2n ** 60n + BigInt(basename(path).charCodeAt(0));
      return stats && Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) });
    };
    const disc = hostDisc(root, { lstatSync }, "win32");
    disc.setAttributes(["a"], 0x33);
    expect([disc.entry(["a"])?.attributes, disc.entry(["b"])?.attributes]).toEqual([0x33, 3]);
  });

  it.each([
    ["C:\\", "C:\\dir\\f", "D:\\dir\\f"],
    ["C:\\disc", "C:\\disc\\dir\\f", "C:\\disc2\\dir\\f"],
    ["\\\\server\\share\\", "\\\\server\\share\\dir\\f", "\\\\server\\other\\dir\\f"],
  ])("the mount %s holds %s and not %s", (root, inside, outside) => {
    const folder = folderWith({ "dir/f": "" });
    const here = (path: string) => join(folder, ...path.slice(root.length).split("\\"));
    const calls = ["lstatSync", "readdirSync"].map((call) => [call, (path, options) => fs[call](here(path), options)]);
    const mount = { fs: Object.fromEntries(calls), paths: win32, platform: "win32", root, shared: true };
    const disc = new Disc({ name: "HostFS", number: 0x99 }, mount, {});
    expect([disc.pathOf(inside), disc.pathOf(outside)]).toEqual([["dir", "f"], undefined]);
  });
});
