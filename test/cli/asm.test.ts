import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { swibox } from "../support/command-line.ts";
import { folderWith } from "../support/folders.ts";

const greeter = resolve("apps/extensions/greeter.ts");

function project(files) {
  const cwd = folderWith(files);
  return { cwd, run: (...args) => swibox(args, { cwd }), read: (name) => readFileSync(join(cwd, name)) };
}

describe("swibox asm and disasm", () => {
  it("find included files by RISC OS and host names, and read them in any encoding", async () => {
    const { run, read } = project({
      "project/s/main": " GET hdr.Near\n GET Lib:far\n GET à côté.s\n DCB near,far,beside,given",
      "project/Hdr/near,fff": "near * 1",
      "library/far": "far * 2",
      ["project/s/à côté.S".normalize("NFD")]: Buffer.from('\ufeffbeside * "é"\r\n', "utf16le"),
    });
    const { status } = await run("asm", "project/s/main", "-o", "out", "-I", "library", "--predefine", "given SETA 4");
    expect([status, [...read("out")]]).toEqual([0, [1, 2, 0xe9, 4]]);
  });

  it("go there and back, with an extension's SWI names", async () => {
    const { cwd, run, read } = project({ code: Uint32Array.of(0xef0c0000, 0xef020002, 0xebfffffc) });
    const { stdout } = await run("disasm", "code", "--origin", "0x9000", "--module", greeter);
    expect(stdout).toMatch(/SWI +Greeter_Add .*\n +SWI +XOS_Write0 .*\n +BL +&9000 /);
    writeFileSync(join(cwd, "back.s"), stdout);
    const listing = await run("asm", "back.s", "-o", "back", "--list", "-", "--module", greeter);
    expect(listing.stdout).toContain("00009008 EBFFFFFC");
    expect(read("back")).toEqual(read("code"));
  });

  it("write nothing when the source is at fault", async () => {
    const { cwd, run } = project({ "bad.s": " MOV r0,#1\n SWI OS_Newline\n" });
    expect(await run("asm", "bad.s", "-o", "bad")).toMatchObject({
      status: 1,
      stderr: 'bad.s:2:6: error: "OS_Newline" is not defined\n SWI OS_Newline\n     ^\n  Did you mean OS_NewLine?\n',
    });
    expect(existsSync(join(cwd, "bad"))).toBe(false);
  });

  it.each(["main.s", "header"])("will not overwrite %s, which is part of the source", async (name) => {
    const files = { "main.s": " GET header\n", header: " NOP\n" };
    const { run, read } = project(files);
    expect((await run("asm", "main.s", "-o", `./${name}`)).status).toBe(2);
    expect(String(read(name))).toBe(files[name]);
  });
});
