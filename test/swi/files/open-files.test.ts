import { expect, it } from "vitest";
import { DATED, describeOnEachDisc, expectError } from "./discs.ts";

const [READ, CREATE, UPDATE] = [0x40, 0x80, 0xc0];
const CLOSED = "Handle is either illegal or has been closed";

describeOnEachDisc("OS_Find", ({ start, error, fs }) => {
  it("creates a Data file, and gives handles from 255 down", () => {
    const { swi, info } = start();
    expect([swi("OS_Find", CREATE, "a")[0], swi("OS_Find", CREATE, "b")[0]]).toEqual([255, 254]);
    expect(info("a")).toMatchObject({ type: 1, fileType: 0xffd, length: 0 });
    swi("OS_Find", 0, 255);
    expectError(() => swi("OS_Find", 0, 255), 0xde, CLOSED);
    swi("OS_Find", 0, 0);
    expectError(() => swi("OS_BPut", 0, 254), 0xde);
    expectError(() => swi("OS_BGet", 0, 0xffffffff), 0xde);
  });

  it("empties a file that exists, keeping its type, and stamps it on closing only if it changed", () => {
    const { swi, put, info } = start();
    put({ a: "old", b: "old" });
    swi("OS_Find", CREATE, "a");
    swi("OS_Find", UPDATE, "b");
    swi("OS_Find", 0, 0);
    expect(info("a")).toMatchObject({ fileType: 0xfff, length: 0 });
    expect([info("a").exec === DATED.exec, info("b").exec]).toEqual([false, DATED.exec]);
  });

  it("makes a file with addresses into Data, if it was changed", () => {
    const { swi, star, info } = start();
    star("Create a 1 8000 8000", "Create b 1 8000 8000");
    swi("OS_BPut", 65, swi("OS_Find", UPDATE, "a")[0]);
    swi("OS_Find", UPDATE, "b");
    star("Close");
    expect([info("a").fileType, info("b").load]).toEqual([0xffd, 0x8000]);
  });

  it("gives 0 for a missing file and a handle for a directory, or errors on request", () => {
    const { swi } = start();
    expect([READ, UPDATE].map((mode) => swi("OS_Find", mode, "no.f")[0])).toEqual([0, 0]);
    expectError(() => swi("OS_Find", CREATE, "no.f"), 0xd6, "Can't open 'no.f'");
    expectError(() => swi("OS_Find", READ | 8, "f"), 0xd6, "File 'f' not found");
    for (const mode of [READ | 4, UPDATE, CREATE]) expectError(() => swi("OS_Find", mode, "$"), 0xa8);
    const [directory] = swi("OS_Find", READ, "$");
    for (const call of ["OS_BGet", "OS_BPut", "OS_Args", "OS_GBPB"]) {
      expectError(() => swi(call, 2, directory), 0xa8, `'${fs}:$' is a directory`);
    }
    for (const mode of [0x50, 0x03]) expectError(() => swi("OS_Find", mode, "f"), 0x405, "Bad mode for OSFind");
  });

  it("searches as its low bits say", () => {
    const { swi, star, put } = start();
    star("CDir a", "CDir b", "CDir c", "Set File$Path a.", "Set Mine c.");
    put({ "a.f": "A", "b.f": "B", "c.f": "C", f: "D" });
    const first = ([bits, path]) =>
      String.fromCharCode(swi("OS_BGet", 0, swi("OS_Find", READ | bits, "f", path)[0])[0]);
    expect([[0], [1, "b."], [2, "Mine"], [3]].map(first).join("")).toBe("ABCD");
  });

  it("allows many readers or one writer", () => {
    const { swi, star, put, buffer } = start();
    star("CDir d");
    put({ "d.f": "x" });
    swi("OS_Find", READ, "d.f");
    swi("OS_Find", READ, "D.F");
    for (const attempt of [
      () => swi("OS_Find", UPDATE, "d.f"),
      () => swi("OS_Find", CREATE, "d.f"),
      () => put({ "d.f": "" }),
      () => star("Delete d.f"),
      () => star("Rename d e"),
    ]) {
      expectError(attempt, error(0xc2), "This file is already open");
    }
    star("Close");
    swi("OS_Find", UPDATE, "d.f");
    expectError(() => swi("OS_Find", READ, "d.f"), error(0xc2));
    expectError(() => swi("OS_File", 255, "d.f", buffer, 0), error(0xc2));
  });

  it("does not write to a locked or read-only file", () => {
    const { swi, star, put, get } = start();
    put({ a: "kept", b: "kept" });
    star("Access a LWR", "Access b R");
    expectError(() => swi("OS_Find", CREATE, "a"), error(0xc3));
    expectError(() => swi("OS_Find", CREATE, "b"), error(0xbd));
    expectError(() => swi("OS_BPut", 0, swi("OS_Find", UPDATE, "a")[0]), 0xc1, "Not open for update");
    expect([get("a"), get("b")]).toEqual(["kept", "kept"]);
  });

  it("lets an open file be measured and given a type", () => {
    const { swi, star, info, get } = start();
    const [handle] = swi("OS_Find", CREATE, "f");
    swi("OS_BPut", 65, handle);
    expect(info("f").length).toBe(1);
    star("SetType f Text");
    swi("OS_BPut", 66, handle);
    swi("OS_Find", 0, handle);
    expect([get("f"), info("f").fileType]).toEqual(["AB", 0xfff]);
  });

  it("runs out of handles at 255, without creating the file", () => {
    const { swi, put, machine, names } = start();
    put({ f: "" });
    machine.with((os) => Array.from({ length: 255 }, () => os.swi("OS_Find", READ, "f")));
    expectError(() => swi("OS_Find", CREATE, "g"), 0xc0, "Too many open files");
    expect(names()).toEqual(["f"]);
    machine.stop();
  });
});

describeOnEachDisc("OS_BGet, OS_BPut and OS_Args", ({ start, fs, number }) => {
  it("sets C at the end of the file once, and then gives an error", () => {
    const { swi, put } = start();
    put({ f: "\xff" });
    const [handle] = swi("OS_Find", READ, "f");
    const atEnd = () => [swi("OS_Args", 5, handle)[2], swi("OS_Byte", 127, handle)[1] !== 0];
    expect(atEnd()).toEqual([0, false]);
    expect(swi("OS_BGet", 0, handle)).toMatchObject({ 0: 255, 1: handle, flags: { c: false } });
    expect(atEnd()).toEqual([0xffffffff, true]);
    expect(swi("OS_BGet", 0, handle).flags.c).toBe(true);
    expectError(() => swi("OS_BGet", 0, handle), 0xdf, "End of file");
    swi("OS_Args", 1, handle, 1);
    expect(swi("OS_BGet", 0, handle).flags.c).toBe(true);
    expectError(() => swi("OS_Args", 1, handle, 2), 0xb7, "Outside file");
    expectError(() => swi("OS_Args", 3, handle, 0), 0xc1);
  });

  it("fills with zeros when the pointer (1) or extent (3) passes the end", () => {
    const { swi, get } = start();
    const [handle] = swi("OS_Find", CREATE, "f");
    const place = () => [swi("OS_Args", 0, handle)[2], swi("OS_Args", 2, handle)[2]];
    swi("OS_BPut", 0x141, handle);
    swi("OS_Args", 1, handle, 3);
    swi("OS_BPut", 66, handle);
    swi("OS_BPut", 67, handle);
    expect(place()).toEqual([5, 5]);
    swi("OS_Args", 3, handle, 4);
    swi("OS_Args", 3, handle, 6);
    expect(place()).toEqual([4, 6]);
    expectError(() => swi("OS_Args", 1, handle, 0x80000000), 0x419);
    swi("OS_Find", 0, handle);
    expect(get("f")).toBe("A\0\0B\0\0");
  });

  it("reserves space (6, 4) without changing the extent", () => {
    const { swi } = start();
    const [handle] = swi("OS_Find", CREATE, "f");
    expect(swi("OS_Args", 6, handle, 3000)[2]).toBe(3072);
    expect([swi("OS_Args", 4, handle)[2], swi("OS_Args", 2, handle)[2]]).toEqual([3072, 0]);
  });

  it("gives the name (7), status (254) and filing system (0) of a handle", () => {
    const { swi, machine, buffer } = start();
    const [handle] = swi("OS_Find", CREATE, "Name");
    const name = `${fs}:$.Name`;
    expect(swi("OS_Args", 7, handle, 0, 0, 0, 0)[5] | 0).toBe(-name.length);
    expect(swi("OS_Args", 7, handle, buffer, 0, 0, name.length + 1)[5]).toBe(1);
    expect(machine.memory.readString(buffer)).toBe(name);
    expect(swi("OS_Args", 254, handle).slice(0, 3)).toEqual([0x1c0, handle, number]);
    expect(swi("OS_Args", 254, 7)[0]).toBe(0x800);
    expect([swi("OS_Args", 0, 0)[0], swi("OS_FSControl", 21, handle)[2]]).toEqual([number, number]);
    expect(swi("OS_FSControl", 21, 7).slice(1, 3)).toEqual([0, 0]);
    expectError(() => swi("OS_Args", 9, handle), 0x403, "Bad OSArgs call");
  });
});

describeOnEachDisc("OS_GBPB", ({ start, fs }) => {
  it("writes at a given pointer (1) and at the current one (2)", () => {
    const { swi, machine, buffer, get } = start();
    const [handle] = swi("OS_Find", CREATE, "f");
    machine.memory.writeString(buffer, "abc");
    expect(swi("OS_GBPB", 1, handle, buffer, 3, 2).slice(0, 5)).toEqual([1, handle, buffer + 3, 0, 5]);
    expect(swi("OS_GBPB", 2, handle, buffer, 1, 99)).toMatchObject({ 4: 6, flags: { c: false } });
    swi("OS_Find", 0, handle);
    expect(get("f")).toBe("\0\0abca");
  });

  it("reads from a given pointer (3) and from the current one (4), setting C if it falls short", () => {
    const { swi, put, buffer, text } = start();
    put({ f: "abcdef" });
    const [handle] = swi("OS_Find", READ, "f");
    expect(swi("OS_GBPB", 3, handle, buffer, 2, 1)).toMatchObject({ 2: buffer + 2, 3: 0, 4: 3, flags: { c: false } });
    expect(swi("OS_GBPB", 3, handle, buffer, 2, 7)).toMatchObject({ 2: buffer, 3: 2, flags: { c: true } });
    expect(swi("OS_GBPB", 4, handle, buffer + 2, 10)).toMatchObject({ 2: buffer + 5, 3: 7, 4: 6, flags: { c: true } });
    expect(text(5)).toBe("bcdef");
    expectError(() => swi("OS_GBPB", 2, handle, buffer, 1), 0xc1);
    expectError(() => swi("OS_GBPB", 3, handle, 0x1000000, 1, 0), 0x80000002);
    expectError(() => swi("OS_GBPB", 13), 0x404, "Bad OSGBPB call");
  });

  it("gives the disc's name (5), the directory's (6) and the library's (7) as the BBC Micro did", () => {
    const { swi, star, buffer, text } = start();
    star("CDir Work", "CDir Tools", "Lib tools", "Dir work", "Opt 4,2");
    const read = (reason: number, expected: string) => {
      swi("OS_GBPB", reason, 0, buffer);
      expect(text(expected.length)).toBe(expected);
    };
    read(5, fs === "RAM" ? "\x08RamDisc0\x02" : "\x06HostFS\x02");
    read(6, "\0\x04Work\0");
    read(7, "\0\x05Tools\0");
  });

  it("reads counted names from the current directory (8)", () => {
    const { swi, put, buffer, text } = start();
    put({ one: "", two: "", Three: "" });
    expect(swi("OS_GBPB", 8, 0, buffer, 5, 1)).toMatchObject({ 3: 3, 4: 0xffffffff, flags: { c: true } });
    expect(text(10)).toBe("\x05Three\x03two");
    expect(swi("OS_GBPB", 8, 0, buffer, 2, 0)).toMatchObject({ 3: 0, 4: 2, flags: { c: false } });
  });

  it("reads names (9) by pattern, as many as are asked for or fit", () => {
    const { swi, put, buffer, text } = start();
    put({ a1: "", b: "", A2: "", a3: "" });
    const read = (count: number, from: number, size: number) => {
      const result = swi("OS_GBPB", 9, "", buffer, count, from, size, "a#");
      return [text(3 * result[3]), result[4] | 0, result.flags.c];
    };
    expect(read(9, 0, 99)).toEqual(["a1\0A2\0a3\0", -1, true]);
    expect(read(1, 1, 99)).toEqual(["A2\0", 2, true]);
    expect(read(9, 0, 7)).toEqual(["a1\0A2\0", 2, true]);
    expect(read(1, 3, 99)).toEqual(["", -1, false]);
    expectError(() => read(1, 0, 2), 0x1e4);
    expectError(() => swi("OS_GBPB", 9, "none", buffer, 1, 0, 99), 0xd6, "Directory 'none' not found");
    expectError(() => swi("OS_GBPB", 9, "b", buffer, 1, 0, 99), 0x41c);
  });

  it.each([
    [10, 20, 28, []],
    [11, 29, 36, [0, DATED.exec]],
    [12, 24, 32, [0xfff]],
  ])("lays out the records of reason %d", (reason, nameAt, size, extra) => {
    const { swi, put, buffer, machine } = start();
    put({ first: "abc", next: "" });
    expect(swi("OS_GBPB", reason, "$", buffer, 2, 0, 200, 0)[3]).toBe(2);
    const words = [DATED.load, DATED.exec, 3, 3, 1, ...extra];
    expect(words.map((_, index) => machine.memory.readWord(buffer + 4 * index))).toEqual(words);
    expect([0, size].map((record) => machine.memory.readString(buffer + record + nameAt))).toEqual(["first", "next"]);
  });
});
