import fs from "node:fs";
import paths from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { folderWith } from "../support/folders.ts";
import { BASIC, contents, failing, hostDisc, TEXT, textIn } from "./discs.ts";

describe("a whole-file save", () => {
  it.each([
    ["the same type", TEXT],
    ["a new type", BASIC],
  ])("with %s would leave the old file or the new, if it were killed after any step", (_, addresses) => {
    const root = folderWith({ f: "old" });
    const seen = new Set<string>();
    const lookAfter =
      (call) =>
      (...args) => {
        const result = fs[call](...args);
        const next = hostDisc(root);
        seen.add(`${textIn(next, "f")} ${(next.entry(["f"])?.load ?? 0) >>> 8}`);
        return result;
      };
    const steps = ["openSync", "writeSync", "closeSync", "renameSync", "unlinkSync"];
    const disc = hostDisc(root, Object.fromEntries(steps.map((call) => [call, lookAfter(call)])));
    disc.save(["f"], { ...addresses, length: 3, chunks: [Buffer.from("ne"), Buffer.from("w")] });
    expect([...seen]).toEqual([`old ${TEXT.load >>> 8}`, `new ${addresses.load >>> 8}`]);
  });

  it("clears away what a killed save left, once that is a minute old", () => {
    const root = folderWith({ ".swibox-saving-x": "", "d/.swibox-saving-y": "" });
    hostDisc(root).save(["f"], contents(""));
    expect([hostDisc(root).names([]), fs.readdirSync(root).length]).toEqual([["d", "f"], 3]);
    vi.setSystemTime(Date.now() + 61_000);
    onTestFinished(() => void vi.useRealTimers());
    hostDisc(root).save(["f"], contents(""));
    hostDisc(root).remove(["d"]);
    expect(fs.readdirSync(root)).toEqual(["f"]);
  });

  it("refuses other changes while it fetches its data, which may run guest code", () => {
    const disc = hostDisc(folderWith({ f: "old" }));
    function* chunks() {
      expect(() => disc.remove(["f"])).toThrow(
        expect.objectContaining({ number: 0x199a0, message: "FileCore in use" }),
      );
      yield Buffer.from(textIn(disc, "f").toUpperCase());
    }
    disc.save(["f"], { ...TEXT, length: 3, chunks: chunks() });
    expect(textIn(disc, "f")).toBe("OLD");
  });

  it.each([
    ["writeSync", "ENOSPC", 0x199c6, "Disc full"],
    ["fsyncSync", "EIO", 0x199c7, "Disc error (EIO)"],
    ["renameSync", "EACCES", 0x199bd, "Access violation"],
  ])("keeps the old file and leaves no litter when %s gives %s", (call, code, number, message) => {
    const root = folderWith({ "f,ffb": "old" });
    const save = () => hostDisc(root, { [call]: failing(code) }).save(["f"], contents("new"));
    expect(save).toThrow(expect.objectContaining({ number, message }));
    expect(fs.readdirSync(root)).toEqual(["f,ffb"]);
    expect(fs.readFileSync(paths.join(root, "f,ffb"), "utf8")).toBe("old");
  });

  it("keeps the host's spelling of the name, and its permissions", () => {
    const leaf = "Cafe\u0301 X,FFB";
    const root = folderWith({ [leaf]: "old" });
    fs.chmodSync(paths.join(root, leaf), 0o750);
    hostDisc(root).save(["CAF\xc9\xa0x"], contents("new", BASIC));
    expect(fs.readdirSync(root)).toEqual([leaf]);
    expect(fs.statSync(paths.join(root, leaf)).mode & 0o777).toBe(0o750);
  });
});

describe("a host folder", () => {
  it("shows at once what the host has added, renamed and deleted", () => {
    const root = folderWith({ a: "", b: "" });
    const disc = hostDisc(root);
    expect(disc.names([])).toEqual(["a", "b"]);
    fs.renameSync(paths.join(root, "a"), paths.join(root, "a,ffb"));
    fs.unlinkSync(paths.join(root, "b"));
    fs.writeFileSync(paths.join(root, "c"), "");
    expect(disc.names([])).toEqual(["a", "c"]);
    expect((disc.entry(["a"])?.load ?? 0) >>> 8).toBe(0xfffffb);
  });

  it("is listed in proportion to the work done in it, not to its square", () => {
    const namesRead = (count: number) => {
      let total = 0;
      const readdirSync = (folder, options) => {
        const entries = fs.readdirSync(folder, options);
        total += entries.length;
        return entries;
      };
      const disc = hostDisc(folderWith(), { readdirSync });
      for (let index = 0; index < count; index++) disc.save([`f${index}`], contents(""));
      for (let index = 0; index < count; index++) disc.open([disc.names([])[index]], false).close();
      for (const name of [...disc.names([])]) disc.remove([name]);
      return total;
    };
    expect(namesRead(400)).toBeLessThan(8 * namesRead(100));
  });

  it("keeps the host's spelling of a file that only moves", () => {
    const root = folderWith({ "日本.txt": "", "d/other": "" });
    hostDisc(root).rename(["__/txt"], ["d", "__/txt"]);
    expect(fs.readdirSync(paths.join(root, "d")).sort()).toEqual(["other", "日本.txt"]);
  });

  it("does not rename a link over the file that it leads to", () => {
    const root = folderWith({ "p,ff8": "", "p,ffb": "kept" });
    fs.symlinkSync("p,ffb", paths.join(root, "link,ffb"));
    const disc = hostDisc(root);
    disc.remove(["p"]);
    expect(() => disc.rename(["link"], ["p"])).toThrow("Already exists");
    expect(textIn(disc, "p~2")).toBe("kept");
  });
});
