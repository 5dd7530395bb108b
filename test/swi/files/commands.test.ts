import { expect, it } from "vitest";
import { describeOnEachDisc, expectError, filer, lines } from "./discs.ts";

describeOnEachDisc("Catalogues", ({ start, fs }) => {
  const title = (directory: string, library = '"Unset"') =>
    lines(`Dir. ${fs}:${directory} Option 00 (Off) `, `CSD  ${fs}:$`, `Lib. ${fs}:${library}`, `URD  ${fs}:"Unset"`);

  it("*Cat and *LCat list names and access in columns", () => {
    const { star, put } = start();
    star("CDir Dir");
    put({ b: "", A: "", c: "", "Dir.a-much-longer-name": "" });
    star("Access b LR/wr");
    expect(star("Cat")).toBe(
      title("$") + lines("A            WR/     b            LR/WR   c            WR/    ", "Dir          D/     "),
    );
    expect(star("Lib dir", "LCat")).toBe(title("$.Dir", "$.Dir") + lines("a-much-longer-name WR/    "));
  });

  it("*Ex, *LEx, *Info and *FileInfo give a line for each object", () => {
    const { star, put, swi } = start();
    star("CDir d", "Create d.Code 3000 8004 8000", "CDir d.Sub");
    swi("OS_File", 1, "d.Sub", 0xfffffd49, 0x798ce60e, 0, 8);
    put({ "d.Hello": "hello world", "d.Odd": "" });
    star("SetType d.Odd 123");
    const hello = "Hello        WR/     Text      12:34:56 01-Jan-2000   11  bytes";
    const all = lines(
      "Code         WR/                  00008000 00008004   12 Kbytes",
      hello,
      "Odd          WR/     &123      12:34:56 01-Jan-2000    0  bytes",
      "Sub          DL/     Directory 12:34:56 01-Jan-2000 2048  bytes",
    );
    expect([star("Ex d"), star("LEx d"), star("Info d.h*")]).toEqual([
      title("$.d") + all,
      title("$.d") + all,
      lines(hello),
    ]);
    expect(star("FileInfo d.hello", "FileInfo d.code")).toBe(
      lines(
        "Hello        WR/     Text      12:34:56.78 01-Jan-2000 0000000B",
        "Code         WR/                     00008000 00008004 00003000",
      ),
    );
    expectError(() => star("Info d.x*"), 0xd6, "'d.x*' not found");
  });

  it("shows a directory with the date on which it was made, and without the owner's access", () => {
    const { star, put } = start();
    star("CDir d");
    put({ "d.f": "" });
    star("Access d WR/wr");
    expect(star("Info d")).toMatch(/^d {12}D\/WR {4}Directory 00:00:0\d 01-Jan-2000 2048 {2}bytes\n$/);
  });

  it("*EnumDir writes the names that match to a file", () => {
    const { star, put, get } = start();
    put({ ab: "", ac: "", b: "" });
    star("EnumDir @ list a*");
    expect(get("list")).toBe("ab\nac\n");
  });
});

describeOnEachDisc("Commands on files", ({ start }) => {
  it("*Save, *Load and *Create take hexadecimal", () => {
    const { star, machine, info, get } = start();
    machine.memory.writeString(0x9000, "0123456789abcdefgh");
    star("Save a 9000 9010", "Save b 9000 +3 9002", "Save c &9001+2 A004 A000", "Create d 10", "Load c", "Load b B000");
    expect(["a", "b", "c", "d"].map(info)).toMatchObject([
      { load: 0x9000, exec: 0x9000, length: 16 },
      { load: 0x9000, exec: 0x9002, length: 3 },
      { load: 0xa000, exec: 0xa004, length: 2 },
      { fileType: 0xffd, length: 16 },
    ]);
    expect([get("a"), machine.memory.readString(0xa000), machine.memory.readString(0xb000)]).toEqual([
      "0123456789abcdef",
      "12",
      "012",
    ]);
    for (const range of ["9000", "9000 +", "1 2 3 4 5"]) expectError(() => star(`Save a ${range}`), 0xdc);
    expectError(() => star("Save a 9000 8000"), 0x410);
    expectError(() => star("Load a 9G"), 0x16b);
  });

  it("*Delete minds a missing file and *Remove does not", () => {
    const { star, put, names } = start();
    put({ a: "", b: "" });
    star("Delete a", "Remove b", "Remove b");
    expect(names()).toEqual([]);
    expectError(() => star("Delete a"), 0xd6, "File 'a' not found");
  });

  it("*Access, *SetType and *Stamp change the catalogue", () => {
    const { star, put, info } = start();
    put({ a1: "", a2: "", b: "" });
    star("Access a* lr/R", "Access b", "SetType a1 bbc rom", "SetType a2 &ff9", "Create c 0 1 2", "Stamp c");
    expect(["a1", "a2", "b", "c"].map(info)).toMatchObject([
      { attributes: 0x19, fileType: 0xbbc },
      { attributes: 0x19, fileType: 0xff9 },
      { attributes: 0 },
      { fileType: 0xffd },
    ]);
    expectError(() => star("Access b WX"), 0x1ea, "Access attributes 'WX' not recognised");
    for (const type of ["Nonsuch", "1000"]) expectError(() => star(`SetType b ${type}`), 0x41d);
  });

  it("*Type and *List show any line ends and control codes safely, and *Print does not", () => {
    const { star, put } = start();
    put({ f: 'a\tb\r\n"c"|\x1b\x7f\n\r\n\xe9\rz', g: "x\x11\x01y\n" });
    expect(star("Type f")).toBe(lines("a|Ib", '"c"|||[|?', "", "é", "z"));
    expect(star("List -file f -tab")).toBe(lines("   1 a       b", '   2 "c"|||[|?', "   3 ", "   4 é", "   5 z"));
    expect(star("Print g")).toBe("xy\n");
    expectError(() => star("Type $"), 0xa8);
    expectError(() => star("Type f g"), 0xdc);
  });

  it("*Dump shows hexadecimal and text, from an offset and as if at an address", () => {
    const { star, put } = start();
    put({ f: "0123456789abcdef\0\xffz" });
    expect(star("Dump f")).toBe(
      lines(
        "",
        "Address  : 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F :     ASCII data",
        "",
        "00000000 : 30 31 32 33 34 35 36 37 38 39 61 62 63 64 65 66 : 0123456789abcdef",
        "00000010 : 00 FF 7A                                        : ..z",
      ),
    );
    expect(star("Dump f 12 8000")).toMatch(/^Address {2}: 12 13 .*\n\n00008012 : 7A +: z\n$/m);
    expectError(() => star("Dump f 14"), 0xb7);
  });

  it("*Build and *Append take lines until Escape", () => {
    const { star, machine, get } = start();
    const typeThenEscape = (keys: string) => machine.type(keys).whenWaiting(() => machine.kernel.escape.set());
    typeThenEscape("one\ntwo\n");
    expect(star("Build f")).toBe("   1 one\n   2 two\n   3 \n");
    typeThenEscape("three\n");
    star("Append f");
    expect(get("f")).toBe("one\rtwo\rthree\r");
    expectError(() => star("Append none"), 0xd6);
  });

  it.each(["Shut", "ShutDown"])(
    "*%s closes the files of every filing system, and *Close only the current's",
    (shut) => {
      const { star, swi } = start();
      const handles = [swi("OS_Find", 0x80, "f")[0], swi("OS_Find", 0x80, "null:")[0]];
      const open = () => handles.map((handle) => !(swi("OS_Args", 254, handle)[0] & 0x800));
      star("Close");
      expect(open()).toEqual([false, true]);
      star(shut);
      expect(open()).toEqual([false, false]);
    },
  );
});

it("Escape stops a long listing, and its file is closed", () => {
  const { star, machine } = filer();
  star("Create big 400000");
  machine.with((os) => os.callAfter(2, () => machine.kernel.escape.set()));
  expectError(() => star("Dump big"), 0x11, "Escape");
  expect(star("Delete big")).toBe("");
});
