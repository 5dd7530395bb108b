// Where memfs differs from a host's file system, or is relied on not to.
import { posix } from "node:path";
import { Volume } from "memfs";
import { expect, it } from "vitest";
import { Disc } from "../../fs/disc.ts";
import { contents, textIn } from "./discs.ts";

function ramDisc() {
  const fs = new Volume();
  const mount = { fs, paths: posix, platform: "linux", root: "/", shared: false };
  return { fs, disc: new Disc({ name: "RAM", number: 23 }, mount, { capacity: 0x10000 }) };
}

it("unlinks a file that is saved over, as memfs otherwise keeps its memory", () => {
  const { fs, disc } = ramDisc();
  disc.save(["f"], contents("old"));
  const old = fs.openSync("/f", "r");
  disc.save(["f"], contents("new"));
  expect([fs.fstatSync(old).nlink, textIn(disc, "f")]).toEqual([0, "new"]);
});

it("gives a new file nothing of a deleted one, although memfs reuses its inode", () => {
  const { disc } = ramDisc();
  disc.save(["a"], contents("old"));
  disc.setAttributes(["a"], 0x11);
  disc.remove(["a"]);
  disc.save(["b"], { load: 0, exec: 0, length: 3, chunks: [] });
  expect([disc.entry(["b"])?.attributes, textIn(disc, "b")]).toEqual([3, "\0\0\0"]);
});

it("takes the names that JavaScript and Windows reserve", () => {
  const { disc } = ramDisc();
  const names = ["aux", "constructor", "__proto__"];
  for (const name of names) disc.save([name], contents(name));
  expect([disc.names([]), names.map((name) => textIn(disc, name))]).toEqual([names, names]);
});
