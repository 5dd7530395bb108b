import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Catalogue } from "../../fs/catalogue.ts";
import { dateFromStamp, fileTypeOf, stampedAddresses, stampFromTime, stampOf } from "../../fs/file-info.ts";
import { guestName, hostStem, isLegalHostLeaf, joinHostLeaf, splitHostLeaf } from "../../fs/host-names.ts";
import { foldCase, wildcardMatcher } from "../../fs/wildcards.ts";

describe("host suffixes", () => {
  it.each([
    ["prog,ffb", "prog", { fileType: 0xffb }],
    ["PROG,FFB", "PROG", { fileType: 0xffb }],
    ["notes.txt", "notes.txt", { fileType: 0xfff }],
    ["prog.bas", "prog.bas", { fileType: 0xfd1 }],
    ["PROG.BAS", "PROG.BAS", { fileType: 0xfd1 }],
    ["prog.bas,ffb", "prog.bas", { fileType: 0xffb }],
    ["code,8000-801c", "code", { fileType: undefined, load: 0x8000, exec: 0x801c }],
    ["code,00008000-0000801C", "code", { fileType: undefined, load: 0x8000, exec: 0x801c }],
    ["a,b", "a,b", { fileType: 0xfff }],
    [",ffb", ",ffb", { fileType: 0xfff }],
  ])("reads %s", (leaf, stem, typing) => {
    expect(splitHostLeaf(leaf)).toEqual({ stem, typing });
  });

  it.each([
    ["notes", 0xfff, "notes"],
    ["prog.bas", 0xfd1, "prog.bas"],
    ["prog.bas", 0xfff, "prog.bas,fff"],
    ["prog", 0xfd1, "prog,fd1"],
    ["odd,ffb", 0xfff, "odd,ffb,fff"],
    ["low", 0x01, "low,001"],
  ])("writes %s of type %d as %s", (stem, fileType, leaf) => {
    expect(joinHostLeaf(stem, { fileType })).toBe(leaf);
  });

  it("reads back every name and type that it writes", () => {
    const stem = fc.string({ unit: fc.constantFrom(..."abf,-.s1"), minLength: 1 });
    fc.assert(
      fc.property(stem, fc.constantFrom(0xfff, 0xfd1, 0xffb, 0), (text, fileType) => {
        expect(splitHostLeaf(joinHostLeaf(text, { fileType }))).toEqual({ stem: text, typing: { fileType } });
      }),
      { seed: 1 },
    );
  });
});

describe("host characters", () => {
  it.each([
    ["hello.c", "hello/c"],
    ["my file", "my\xa0file"],
    ["a#b^c$d", "a?b>c<d"],
    ["café", "caf\xe9"],
    ["ŵ…", "\x82\x8c"],
    ["50%&@", "50%&@"],
  ])("exchanges %s both ways", (host, guest) => {
    expect(guestName(host)).toBe(guest);
    expect(hostStem(guest)).toBe(host);
  });

  it("composes the accents that macOS decomposes", () => {
    expect(guestName("cafe\u0301")).toBe("caf\xe9");
  });

  it("shows what RISC OS cannot spell as underscores", () => {
    expect(["日本", 'a:b*"|\\', "@", "\x1b[2J", "😀"].map(guestName)).toEqual(["__", "a_b____", "_", "_[2J", "_"]);
  });

  it("never makes a name that OS_GSTrans would take for a variable", () => {
    expect(["a$b^c", "<x>", "^$"].map(guestName)).toEqual(["a<b_c", "<x_", "><"]);
  });

  it.each(["", ".", "..", "a/b", "a\\b", "a\0", "x".repeat(256), "é".repeat(128)])("refuses %j everywhere", (leaf) => {
    expect(isLegalHostLeaf(leaf, "linux")).toBe(false);
  });

  it.each(["con", "CONOUT$", "NUL.txt", "com1", "LPT¹.c", "aux .c", "end.", "end ", "a:stream", "a?"])(
    "refuses %j only on Windows",
    (leaf) => {
      expect([isLegalHostLeaf(leaf, "win32"), isLegalHostLeaf(leaf, "darwin")]).toEqual([false, true]);
    },
  );
});

describe("a catalogue", () => {
  const files = (...leaves) => leaves.map((leaf) => ({ leaf, isDirectory: false }));

  it("sorts without regard to case", () => {
    expect(new Catalogue(files("b", "C,ffb", "!Run,feb", "A")).names()).toEqual(["!Run", "A", "b", "C"]);
  });

  it("numbers host files that would share a name, and gives exact names first", () => {
    const catalogue = new Catalogue(files("prog,ffb", "Prog,ff8", "a:b", "a_b"));
    const leaves = Object.fromEntries(catalogue.names().map((name) => [name, catalogue.get(name)?.item.leaf]));
    expect(leaves).toEqual({ a_b: "a_b", "a_b~2": "a:b", Prog: "Prog,ff8", "prog~2": "prog,ffb" });
  });

  it("keeps a numbered name when its twin goes", () => {
    expect(new Catalogue(files("a,ffb"), new Catalogue(files("a", "a,ffb"))).names()).toEqual(["a~2"]);
  });
});

describe("wildcards", () => {
  it.each([
    ["*", "", true],
    ["a#c", "ABC", true],
    ["a#c", "ac", false],
    ["*/c", "main/c", true],
    ["*a*b", "aXbYb", true],
    ["*a*b", "aXbY", false],
    ["\xc9*", "\xe9t\xe9", true],
    [`${"*a".repeat(60)}b`, "a".repeat(250), false],
  ])("%s against %s is %s", (pattern, name, expected) => {
    expect(wildcardMatcher(pattern)(name)).toBe(expected);
  });

  it("folds Acorn's letters, and leaves those with no capital", () => {
    expect(foldCase("\x82\x86\x9b\xe0\xdf\xff\xf7\xb5")).toBe("\x81\x85\x9a\xc0\xdf\xff\xf7\xb5");
  });
});

describe("date stamps", () => {
  it("count centiseconds from 1900", () => {
    // 1900 to 1970 is 25,567 days.
    expect(stampFromTime(0)).toBe(25567 * 8640000);
    expect(dateFromStamp(8640000).toISOString()).toBe("1900-01-02T00:00:00.000Z");
  });

  it("share the two addresses with the type", () => {
    const addresses = stampedAddresses(0xffb, 0x49798ce5c0);
    expect(addresses).toEqual({ load: 0xfffffb49, exec: 0x798ce5c0 });
    expect([fileTypeOf(addresses.load), stampOf(addresses), fileTypeOf(0x8000)]).toEqual([
      0xffb,
      0x49798ce5c0,
      undefined,
    ]);
  });
});
