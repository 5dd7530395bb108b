import * as fs from "node:fs";
import { describe, expect, it } from "vitest";
import { DATED, expectError, filer, mounted } from "./discs.ts";

describe("HostFS", () => {
  it("spells names, types and addresses in the usual way", () => {
    const { star, put, list } = mounted();
    put({ "notes/txt": "", "prog/bas": "", "caf\xe9\xa0noir": "", run: "", "p/bas": "" });
    star("SetType run Obey", "SetType p/bas BASICTxt", "Create code 0 8004 8000", "CDir a/b");
    expect(list()).toEqual(["a.b", "café noir", "code,8000-8004", "notes.txt", "p.bas", "prog.bas,fff", "run,feb"]);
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
