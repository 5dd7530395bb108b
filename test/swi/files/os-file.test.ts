import { expect, it } from "vitest";
import { DATED, describeOnEachDisc, expectError } from "./discs.ts";

describeOnEachDisc("OS_File", ({ start, error, fs }) => {
  it("saves (0), reads (5) and loads (255) a file with addresses, preserving the other registers", () => {
    const { swi, buffer, machine, text } = start();
    machine.memory.writeString(buffer, "hello");
    const saved = swi("OS_File", 0, "code", 0x9000, 0x9004, buffer, buffer + 5, 6, 7);
    expect([saved[0], ...saved.slice(2, 8)]).toEqual([0, 0x9000, 0x9004, buffer, buffer + 5, 6, 7]);
    const read = swi("OS_File", 5, "CODE", 0, 0, 0, 0, 6);
    expect([read[0], ...read.slice(2, 7)]).toEqual([1, 0x9000, 0x9004, 5, 3, 6]);

    expect(swi("OS_File", 255, "code", buffer + 5, 0).slice(2, 6)).toEqual([0x9000, 0x9004, 5, 3]);
    expect(text(10)).toBe("hellohello");
    swi("OS_File", 255, "code", 0, 1);
    expect(machine.memory.readString(0x9000)).toBe("hello");
  });

  it("saves and loads more than one chunk", () => {
    const { swi, machine } = start();
    const bytes = Buffer.from(Array.from({ length: 200_001 }, (_, index) => index % 251));
    machine.memory.writeBytes(0x8000, bytes);
    swi("OS_File", 10, "big", 0xffd, 0, 0x8000, 0x8000 + bytes.length);
    swi("OS_File", 16, "big", 0x100000, 0);
    expect(bytes.equals(machine.memory.readBytes(0x100000, bytes.length))).toBe(true);
  });

  it("stamps a typed file (10, 11) with the machine's time", () => {
    const { swi, buffer, machine, info } = start();
    swi("OS_File", 10, "a", 0xffb, 0, buffer, buffer + 2);
    machine.wait(500);
    swi("OS_File", 11, "b", 0x123, 0, 100, 130);
    expect(info("a")).toMatchObject({ fileType: 0xffb, length: 2 });
    expect(info("b")).toMatchObject({ fileType: 0x123, length: 30 });
    expect(Math.round(((info("b").exec - info("a").exec) >>> 0) / 100)).toBe(5);
  });

  it("creates a file of zeros (7) in place of an old one", () => {
    const { swi, put, get, info } = start();
    put({ f: "old text" });
    swi("OS_File", 7, "f", 1, 2, 10, 13);
    expect([get("f"), info("f")]).toEqual(["\0\0\0", expect.objectContaining({ load: 1, exec: 2, fileType: -1 })]);
  });

  it("writes catalogue information whole (1) and in parts (2, 3, 4)", () => {
    const { swi, put, info, names } = start();
    put({ f: "x" });
    swi("OS_File", 1, "f", 0x1000, 0x2000, 0, 0x33);
    expect(info("f")).toMatchObject({ load: 0x1000, exec: 0x2000, attributes: 0x33 });
    swi("OS_File", 2, "f", 0xfffff900);
    expect(info("f")).toMatchObject({ load: 0xfffff900, exec: 0x2000, fileType: 0xff9 });
    swi("OS_File", 3, "f", 0, 0xfedcba98);
    swi("OS_File", 4, "f", 0, 0, 0, 0x19);
    expect(info("f")).toMatchObject({ load: 0xfffff900, exec: 0xfedcba98, attributes: 0x19 });
    expect(names()).toEqual(["f"]);
  });

  it("sets a type (18) without touching the date, and a date (9) without touching the type", () => {
    const { swi, put, info } = start();
    put({ f: "" });
    swi("OS_File", 18, "f", 0xfeb);
    expect(info("f")).toMatchObject({ load: 0xffffeb49, exec: DATED.exec });
    swi("OS_File", 9, "f");
    expect(info("f").fileType).toBe(0xfeb);
    expect(info("f").exec).not.toBe(DATED.exec);
    swi("OS_File", 7, "raw", 0x8000, 0x8000, 0, 0);
    swi("OS_File", 9, "raw");
    expect(info("raw").fileType).toBe(0xffd);
  });

  it("deletes (6), returning what was there", () => {
    const { swi, put, names } = start();
    put({ f: "abc" });
    const [type, , ...rest] = swi("OS_File", 6, "F");
    expect([type, ...rest.slice(0, 4)]).toEqual([1, DATED.load, DATED.exec, 3, 3]);
    expect([swi("OS_File", 6, "f")[0], names()]).toEqual([0, []]);
  });

  it("creates directories (8), and deletes only empty ones", () => {
    const { swi, put, info } = start();
    for (const name of ["d", "d", "!App"]) swi("OS_File", 8, name);
    put({ "d.f": "" });
    expect([info("d"), info("!App")]).toMatchObject([
      { type: 2, fileType: 0x1000 },
      { type: 2, fileType: 0x2000 },
    ]);
    expectError(() => swi("OS_File", 6, "d"), error(0xb4), "Directory not empty");
    expectError(() => swi("OS_File", 8, "d.f"), 0xaf);
    expectError(() => put({ d: "" }), 0xaf);
    expectError(() => swi("OS_File", 8, "no.d"), error(0xd6));
    expectError(() => put({ "d.f.g": "" }), error(0xd6), "Not found");
    expectError(() => swi("OS_File", 6, "$"), error(0xc3));
    expect(swi("OS_File", 6, "!App")[0]).toBe(2);
  });

  it("searches File$Path, a path string, a path variable or nothing", () => {
    const { swi, star, put, buffer, text } = start();
    star("CDir a", "CDir b", "CDir c", "Set File$Path a.", `Set Mine$Path none.,${fs}:$.c.`);
    put({ "a.f": "A", "b.f": "BB", "c.f": "CCC", f: "HERE" });
    for (const [load, read, withType, path, content] of [
      [255, 5, 20, 0, "A"],
      [12, 13, 21, "none.,b.", "BB"],
      [14, 15, 22, "Mine$Path", "CCC"],
      [16, 17, 23, 0, "HERE"],
    ] as const) {
      expect(text(swi("OS_File", load, "f", buffer, 0, path)[4])).toBe(content);
      expect(swi("OS_File", read, "f", 0, 0, path)[4]).toBe(content.length);
      expect(swi("OS_File", withType, "f", 0, 0, path).slice(4, 7)).toEqual([content.length, 3, 0xfff]);
    }
    expect(swi("OS_File", 5, "@.f")[4]).toBe(4);
  });

  it("loads a typed file at its own address by its load action", () => {
    const { swi, star, put, machine } = start();
    put({ f: "" });
    expectError(() => swi("OS_File", 255, "f", 0, 1), 0x409, "No load action specified for this file type");
    star("Set Alias$@LoadType_FFF Echo loading %0");
    swi("OS_File", 255, "f", 0, 1);
    expect(machine.output).toBe(`loading ${fs}:$.f\n`);
  });

  it("makes errors (19), and gives a block size (24)", () => {
    const { swi, put } = start();
    expectError(() => swi("OS_File", 19, "x", 0), 0xd6, "File 'x' not found");
    expectError(() => swi("OS_File", 19, "x", 1), 0x41c, "'x' is a file");
    expectError(() => swi("OS_File", 19, "x", 2), 0xa8, "'x' is a directory");
    expectError(() => swi("OS_File", 19, "x", 0x100), 0xd6, "Directory 'x' not found");
    put({ f: "" });
    expect(swi("OS_File", 24, "f")[2]).toBe(1024);
    expectError(() => swi("OS_File", 36, "f"), 0x402, "Bad OSFile call");
  });

  it("refuses what the attributes forbid, and gives a file that is saved again the usual ones", () => {
    const { swi, star, put, get, buffer } = start();
    put({ f: "kept" });
    star("Access f LWR");
    expectError(() => put({ f: "lost" }), error(0xc3), "This item is locked to stop changes being made to it");
    expectError(() => swi("OS_File", 6, "f"), error(0xc3));
    expectError(() => star("Rename f g"), error(0xc3));
    star("Access f W");
    expectError(() => swi("OS_File", 255, "f", buffer, 0), error(0xbd), "Access violation");
    star("Access f R/r");
    expect(get("f")).toBe("kept");
    put({ f: "new" });
    expect(swi("OS_File", 5, "f")[5]).toBe(3);
  });

  it("leaves the old file when a save meets a bad address", () => {
    const { swi, put, get, names } = start();
    put({ f: "kept" });
    expectError(
      () => swi("OS_File", 10, "f", 0xffd, 0, 0x3f0000, 0x500000),
      0x410,
      "No readable memory at this address",
    );
    expectError(() => swi("OS_File", 10, "f", 0xffd, 0, 0x9000, 0x8000), 0x410);
    expectError(() => swi("OS_File", 11, "f", 0xffd, 0, 0, 0xffffffff), 0x419, "File too big");
    expectError(() => swi("OS_File", 255, "f", 0x1000000, 0), 0x411, "No writable memory at this address");
    expectError(() => swi("OS_File", 5, 0x1000000), 0x80000002);
    expect([get("f"), names()]).toEqual(["kept", ["f"]]);
  });

  it("will not load a directory or a file that is missing", () => {
    const { swi, buffer } = start();
    expectError(() => swi("OS_File", 255, "$", buffer, 0), 0xa8, "'$' is a directory");
    expectError(() => swi("OS_File", 255, "gone", buffer, 0), 0xd6, "File 'gone' not found");
    expect(swi("OS_File", 5, "gone")[0]).toBe(0);
  });
});
