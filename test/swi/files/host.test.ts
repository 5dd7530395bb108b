import * as fs from "node:fs";
import { describe, expect, it } from "vitest";
import { DATED, expectError, filer, mounted } from "./discs.ts";

/** These are stored on people's discs: a later release may add to them, but must read every one as it is read here. */
const STORED_NAMES = [
  ["notes.txt", "notes/txt", 0xfff],
  ["prog.bas", "prog/bas", 0xfd1],
  ["text.bas,fff", "text/bas", 0xfff],
  ["source,fd1", "source", 0xfd1],
  ["!Run,feb", "!Run", 0xfeb],
  ["low,00a", "low", 0x00a],
  ["odd,ffb,fff", "odd,ffb", 0xfff],
  ["a,b", "a,b", 0xfff],
  ["café ŵ…", "caf\xe9\xa0\x82\x8c", 0xfff],
  ["a#b^c$d", "a?b>c<d", 0xfff],
] as const;

describe("The stored format", () => {
  it("is written as it is defined", () => {
    const { swi, star, list } = mounted();
    for (const [, name, fileType] of STORED_NAMES) swi("OS_File", 11, name, fileType, 0, 0, 0);
    star("Create code 0 801C 0", "CDir a/b");
    expect(list()).toEqual([...STORED_NAMES.map(([leaf]) => leaf), "a.b", "code,0-801c"].sort());
  });

  it("is read as it is defined", () => {
    const leaves = [...STORED_NAMES.map(([leaf]) => leaf), "code,0-801c", "wide,00008000-0000801C"];
    const { info } = mounted(Object.fromEntries(leaves.map((leaf) => [`mount/${leaf}`, ""])));
    expect(STORED_NAMES.map(([, name]) => info(name).fileType)).toEqual(STORED_NAMES.map(([, , type]) => type));
    expect([info("code"), info("wide")]).toMatchObject([
      { load: 0, exec: 0x801c },
      { load: 0x8000, exec: 0x801c },
    ]);
  });
});

describe("HostFS", () => {
  it("converts nothing in a file, whatever its name or type", () => {
    const { star, get, at } = mounted();
    const bytes = Buffer.concat([Buffer.from("\ufeffé\r\n"), Uint8Array.from({ length: 256 }, (_, byte) => byte)]);
    fs.writeFileSync(at("a.bas"), bytes);
    star("Copy a/bas RAM:a ~C", "Copy RAM:a b/bas ~C");
    expect([get("a/bas"), fs.readFileSync(at("b.bas"))]).toEqual([bytes.toString("latin1"), bytes]);
  });

  it("never writes into the old file, in any way of saving a whole one", () => {
    const { machine, swi, star, at, read } = mounted({ "mount/other": "new" });
    const ways = {
      save: () => star("Save save 8000 +10"),
      create: () => star("Create create 10"),
      stamped: () => swi("OS_File", 10, "stamped", 0xfff, 0, 0x8000, 0x8010),
      copy: () => star("Copy other copy F~C"),
      large: () => machine.with((os) => os.files.write("large", "x".repeat(2_000_000))),
      screen: () => star("ScreenSave screen"),
      zip: () => swi("Zipper_ZipClose", 0, swi("Zipper_ZipOpen", 0, "zip")[0], 0),
    };
    for (const [name, save] of Object.entries(ways)) {
      fs.writeFileSync(at(name), "old");
      fs.linkSync(at(name), at(`../${name}`));
      save();
      expect([name, read(`../${name}`), fs.statSync(at(`../${name}`)).nlink]).toEqual([name, "old", 1]);
    }
  });

  it("reads the names that people give their files", () => {
    const { names, info, get, star } = mounted({
      "mount/My Prog.BAS": "",
      "mount/cafe\u0301,FFB": "",
      "mount/日本.txt": "far",
      "mount/folder,ffb/x": "",
    });
    expect(names()).toEqual(["caf\xe9", "folder,ffb", "My\xa0Prog/BAS", "__/txt"]);
    expect([info('"my prog/bas"').fileType, info("CAF\xc9").fileType, get("__/txt")]).toEqual([0xfd1, 0xffb, "far"]);
    expect(star("Type __/txt")).toBe("far\n");
  });

  it("wipes both of two files that share a name", () => {
    const { star, list } = mounted({ "mount/p,ffb": "", "mount/p,ff8": "" });
    star("Wipe p* ~C");
    expect(list()).toEqual([]);
  });

  it("keeps dates as modification times, and locks as read-only files, for the next machine", () => {
    const { put, star, at } = mounted();
    put({ f: "" });
    star("Access f LR");
    expect(fs.statSync(at("f")).mtime.toISOString()).toBe("2000-01-01T12:34:56.780Z");
    expect(fs.statSync(at("f")).mode & 0o222).toBe(0);
    expect(filer({ directory: at() }).info("f")).toMatchObject({ ...DATED, attributes: 9 });
  });

  it("writes out an open file on OS_Args 255, when the machine pauses and when it stops", () => {
    const { machine, read } = mounted();
    const afterWriting = (text: string, finish: (os) => void) =>
      machine.with((os) => {
        os.swi("OS_GBPB", 2, 255, text, 1);
        finish(os);
        return read("f,ffd");
      });
    machine.swi("OS_Find", 0x80, "f");
    expect(afterWriting("a", (os) => os.swi("OS_Args", 255, 255))).toBe("a");
    expect(afterWriting("b", (os) => os.swi("OS_Args", 255, 0))).toBe("ab");
    expect(afterWriting("c", () => machine.kernel.scheduler.flush())).toBe("abc");
    machine.kernel.os.swi("OS_BPut", 100, 255);
    machine.stop();
    expect(read("f,ffd")).toBe("abcd");
  });

  it("copies and wipes without asking or printing anything, given ~C~V", () => {
    const { star, list } = mounted({ "mount/a.bas": "", "mount/b.txt": "" });
    expect([star("CDir old", "Copy */bas old.* ~C~V"), list("old")]).toEqual(["", ["a.bas"]]);
    expect([star("Wipe old R~C~V"), list()]).toEqual(["", ["a.bas", "b.txt"]]);
  });

  it("gives a RISC OS error when the host takes its folder away", () => {
    const { star, at } = mounted();
    fs.rmdirSync(at());
    expectError(() => star("Cat"), 0x199d6, "Not found");
  });
});
