import { expect, it } from "vitest";
import { describeOnEachDisc, expectError, filer } from "./discs.ts";

describeOnEachDisc("Path names", ({ start, fs, number, error }) => {
  function tree() {
    const filer = start();
    filer.star("CDir Home", "CDir Home.Work", "CDir Tools", "CDir Old", "URD home", "Lib tools", "Dir old");
    filer.star("Dir $.home.work");
    filer.put({ Notes: "", "$.Tools.cc": "" });
    return filer;
  }

  it("resolves each symbol, wildcard, prefix and variable, in the stored case", () => {
    const { star, canonical } = tree();
    star(`Set Top ${fs}:$`, `Set Kit$Path ${fs}:$.Old.,<Top>.Tools.`, "Set Outer$Path Kit:");
    const expected = {
      notes: "$.Home.Work.Notes",
      "@": "$.Home.Work",
      "^": "$.Home",
      "^.^.^.^.new": "$.new",
      "a.b.^.^.NOTES": "$.Home.Work.Notes",
      "&.x": "$.Home.x",
      "%.CC": "$.Tools.cc",
      "\\": "$.Old",
      "$.h*.W###.n*": "$.Home.Work.Notes",
      "$.t*.new": "$.Tools.new",
      [`${fs.toLowerCase()}:notes`]: "$.Home.Work.Notes",
      [`-${fs}-$`]: "$",
      [`${fs}::0.$.old`]: "$.Old",
      ":0.old": "$.Old",
      "<Top>.old": "$.Old",
      "Kit:cc": "$.Tools.cc",
      "Outer:cc": "$.Tools.cc",
      "Kit:new": "$.Old.new",
      "Kit:": "$.Old",
      "  notes and more": "$.Home.Work.Notes",
      '"two words"': "$.Home.Work.two\xa0words",
      "-not-fs": "$.Home.Work.-not-fs",
    };
    for (const [name, path] of Object.entries(expected))
      expect([name, canonical(name)]).toEqual([name, `${fs}:${path}`]);
  });

  it("refuses names that are malformed, or ambiguous for writing", () => {
    const { star, put, canonical } = tree();
    star("Set Two$Path a.,b.", "Set Loop$Path Round:", "Set Round$Path Loop:");
    for (const name of ["a..b", ".a", "a.", "a.$", "a.@", "a.b:c", "a\\b"]) {
      expectError(() => canonical(name), 0xcc, `File name '${name}' not recognised`);
    }
    expectError(() => canonical("Nowhere:x"), 0xf8, "Filing system or path Nowhere: not present");
    expectError(() => canonical(`${fs}#x:y`), 0x40f);
    expectError(() => canonical(":Other.$"), error(0xd4), "Disc not found");
    expectError(() => canonical(":0.@"), 0x420);
    expectError(() => canonical("Loop:x"), 0x425, "Path variable 'Loop$Path' refers to itself");
    expectError(() => canonical(Array(70).fill("a").join(".")), 0x40a, "Too many levels");
    expectError(() => put({ "Two:x": "" }), 0x424);
    expectError(() => put({ "N*": "" }), 0xfd, "'N*' contains wild cards");
    expectError(() => star("Delete N*"), 0xfd);
    for (const name of ["/", "//", "x".repeat(256)]) expectError(() => put({ [name]: "" }), error(0xcc), "Bad name");
  });

  it("wants a name for anything but a directory", () => {
    const { swi, canonical } = start();
    for (const name of ["", `${fs}:`, "<Unset>"]) {
      for (const attempt of [() => swi("OS_Find", 0x40, name), () => swi("OS_File", 8, name), () => canonical(name)]) {
        expectError(attempt, 0xcc, `Filing system ${fs}: must be given a filename`);
      }
    }
  });

  it("passes over the parts of a path that lead nowhere, to read or to delete", () => {
    const { star, info } = tree();
    star(`Set Kit$Path ADFS::4.$.,${fs}::Other.$.,$.Old.,$.Tools.`, "Set Lost$Path ADFS:,Net:");
    expect(info("Kit:cc").type).toBe(1);
    star("Delete Kit:cc");
    expect(info("$.Tools.cc").type).toBe(0);
    expectError(() => info("Lost:cc"), 0xf8, "Filing system or path Net: not present");
  });

  it("expands the variables that a path variable names", () => {
    const { star, canonical } = tree();
    star("Set Late$Path |<Place>.", `Set Place ${fs}:$.Tools`);
    expect(canonical("Late:cc")).toMatch(/\$\.Tools\.cc$/);
  });

  it("stops path variables that multiply", () => {
    const { star, canonical } = start();
    for (let level = 0; level < 12; level++) star(`Set P${level}$Path ${`P${level + 1}:,`.repeat(9)}`);
    star("Set P12$Path $.");
    expectError(() => canonical("P0:x"), 0x40a);
  });

  it("canonicalises (37) along a path, and says how much room was left", () => {
    const { swi, star, buffer, machine } = tree();
    star("Set Where $.Old.,%.");
    const name = `${fs}:$.Tools.cc`;
    expect(swi("OS_FSControl", 37, "cc", 0, "Where", 0, 0)[5] | 0).toBe(-name.length);
    expect(swi("OS_FSControl", 37, "cc", buffer, "Unset", "%.", 100)[5]).toBe(100 - name.length);
    expect(machine.memory.readString(buffer)).toBe(name);
  });

  it("moves with *Dir, *Back and *Up, and shows where in FileSwitch's variables", () => {
    const { star, canonical } = tree();
    const after = (command: string) => star(command) + canonical("@").slice(fs.length + 1);
    expect(["Back", "Back", "Up", "Dir work", "Up 2", "Dir", "NoDir"].map(after)).toEqual([
      "$.Old",
      "$.Home.Work",
      "$.Home",
      "$.Home.Work",
      "$",
      "$.Home",
      "$",
    ]);
    expect(star(`Echo <FileSwitch$CurrentFilingSystem>:<FileSwitch$${fs}$Lib>`)).toBe(`${fs}:$.Tools\n`);
    expectError(() => star("Dir none"), 0xd6, "Directory 'none' not found");
    expectError(() => star("Dir %.cc"), 0x41c, "'%.cc' is a file");
  });

  it("falls back from an unset library and user root", () => {
    const { star, canonical } = tree();
    star("NoLib", "NoURD");
    expect([canonical("&"), canonical("%")]).toEqual([`${fs}:$`, `${fs}:$.Home.Work`]);
    star("CDir $.library");
    expect(canonical("%")).toBe(`${fs}:$.library`);
    star("Lib");
    expect(canonical("%")).toBe(`${fs}:$`);
  });

  it("sets (53) and reads (54) a directory directly", () => {
    const { swi, buffer, machine, canonical } = start();
    expect(swi("OS_FSControl", 54, buffer, 3, fs, 0, 100)[1]).toBe(0);
    swi("OS_FSControl", 53, "$.Not.Yet", 3, fs);
    expect(swi("OS_FSControl", 54, buffer, 3, fs, 0, 100)[5]).toBe(90);
    expect([machine.memory.readString(buffer), canonical("%")]).toEqual(["$.Not.Yet", `${fs}:$.Not.Yet`]);
    expectError(() => swi("OS_FSControl", 53, "$", 4, fs), 0x1ea);
  });

  it("looks filing systems up (13, 33)", () => {
    const { swi, buffer, machine } = start();
    for (const key of [number, fs.toLowerCase(), `${fs}:$.x`]) {
      const [, found, block] = swi("OS_FSControl", 13, key, 0);
      expect([found, block !== 0]).toEqual([number, true]);
    }
    expect([swi("OS_FSControl", 13, `${fs}:`, 1)[2], swi("OS_FSControl", 13, 8, 0)[2]]).toEqual([0, 0]);
    const nameOf = (key: number) => machine.memory.readString(swi("OS_FSControl", 33, key, buffer, 20)[2]);
    expect([nameOf(number), nameOf(8)]).toEqual([fs, ""]);
    expectError(() => swi("OS_FSControl", 33, number, buffer, 2), 0x1e4);
  });

  it("selects a filing system for good (14) or for a while (11, 19)", () => {
    const { swi, star, buffer, machine, canonical } = start();
    machine.memory.writeString(buffer, "Resources#x:Cat");
    expect(swi("OS_FSControl", 11, buffer).slice(1, 4)).toEqual([buffer + 12, 46, buffer + 10]);
    expect(canonical("@")).toBe("Resources:$");
    swi("OS_FSControl", 19);
    expect(swi("OS_FSControl", 11, "Cat a:b").slice(2, 4)).toEqual([0xffffffff, 0]);
    expect(canonical("@")).toBe(`${fs}:$`);

    const after = (command: string) => star(command) + canonical("@");
    expect(["ResourceFS", fs, "Dir Resources:$"].map(after)).toEqual(["Resources:$", `${fs}:$`, "Resources:$"]);
    expectError(() => swi("OS_FSControl", 14, "ADFS"), 0xf8);
    swi("OS_FSControl", 14, 0);
    expectError(() => canonical("x"), 0x40b, "No selected filing system");
    swi("OS_FSControl", 14, number);
    expect(canonical("@")).toBe(`${fs}:$`);
  });

  it("renames within a filing system, and can change just the case", () => {
    const { star, put, names, get, info } = start();
    star("CDir d", "CDir e");
    put({ "d.a": "A", b: "B" });
    star("SetType b Obey", "Rename b B", "Rename B d.c", "Rename d e.D2");
    expect([names(), names("e.d2"), get("e.d2.c"), info("e.d2.c").fileType]).toEqual([["e"], ["a", "c"], "B", 0xfeb]);
    expectError(() => star("Rename e.d2.a e.d2.C"), 0xb0, "Item cannot be renamed - 'e.d2.C' already exists");
    expectError(() => star("Rename e e.d2.x"), error(0xb0), "Bad rename");
    expectError(() => star("Rename e Resources:$.e"), 0xb0, "Bad rename");
    expectError(() => star("Rename gone x"), 0xd6);
  });

  it("keeps the current directory and its kin with a directory that is renamed", () => {
    const { star, canonical } = tree();
    star("Rename $.Home $.Old.Away");
    expect(["@", "&", "%"].map(canonical)).toEqual([`${fs}:$.Old.Away.Work`, `${fs}:$.Old.Away`, `${fs}:$.Tools`]);
    expect(star(`Echo <FileSwitch$${fs}$CSD>`)).toBe("$.Old.Away.Work\n");
  });

  it("suggests the RISC OS spelling of a host's name", () => {
    const { star, put } = start();
    put({ "prog/bas": "" });
    expect(() => star("Run prog.bas")).toThrow(
      expect.objectContaining({ detail: expect.stringMatching(/'prog\/bas'/) }),
    );
  });
});

it("Neither renaming nor copying nests directories more than 64 deep", () => {
  const { swi, star, info } = filer();
  const deep = (levels: number) => Array(levels).fill("a").join(".");
  for (let levels = 1; levels <= 63; levels++) swi("OS_File", 8, deep(levels));
  star("CDir b", "CDir c", "Rename a b.a");
  expectError(() => star("Rename b c.b"), 0x40a, "Too many levels");
  expectError(() => star("Copy b c.b R~C~V"), 0x40a, "Too many levels");
  expect(info(`b.${deep(63)}`).type).toBe(2);
});
