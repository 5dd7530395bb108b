// The reports and questions are those of RISC OS 3.71's FileSwitch.
import { expect, it } from "vitest";
import { DATED, describeOnEachDisc, expectError, filer, lines } from "./discs.ts";

describeOnEachDisc("*Copy, *Wipe and *Count", ({ start, fs, error }) => {
  function tree() {
    const made = start();
    made.star("CDir src", "CDir src.sub", "CDir out");
    made.put({ "src.a": "12345", "src.b": "1", "src.sub.c": "123" });
    return made;
  }

  it("copies a file with its type, date and access, and says so", () => {
    const { star, info } = tree();
    star("Access src.a LR/r");
    expect(star("Copy src.a out.x ~C")).toBe(
      lines(`File ${fs}:$.src.a copied as ${fs}:$.out.x, 5 bytes`, "1 file copied, total 5 bytes"),
    );
    expect(info("out.x")).toEqual(info("src.a"));
    star("Copy src.a out.y ~C~V ~A S");
    expect([info("out.y").attributes, info("out.y").exec === info("src.a").exec]).toEqual([3, false]);
  });

  it("overwrites only with F, and then with N only an older file", () => {
    const { star, swi, put, get } = tree();
    put({ x: "old" });
    expect(star("Copy src.a x ~C")).toBe(lines(`File ${fs}:$.x already exists.`, "0 files copied, total 0 bytes"));
    expect(star("Copy src.a x ~CFN")).toMatch(`File ${fs}:$.src.a has the same datestamp as ${fs}:$.x`);
    swi("OS_File", 3, "src.a", 0, DATED.exec + 1);
    star("Copy src.a x ~CN");
    expect(get("x")).toBe("old");
    star("Copy src.a x ~CFN");
    expect(get("x")).toBe("12345");
    star("Access x L", "Copy src.b x ~CF");
    expect(get("x")).toBe("1");
  });

  it("without R, takes the files of a directory that is named and passes over those inside it", () => {
    const { star, names } = tree();
    expect(star("Copy src top ~C")).toBe(
      lines(
        `Created directory ${fs}:$.top`,
        `File ${fs}:$.src.a copied as ${fs}:$.top.a, 5 bytes`,
        `File ${fs}:$.src.b copied as ${fs}:$.top.b, 1 byte`,
        `'${fs}:$.src.sub' is a directory`,
        `Directory ${fs}:$.src copied as ${fs}:$.top, 6 bytes`,
        "2 files copied, total 6 bytes",
      ),
    );
    star("Wipe top ~C", "Wipe * ~C");
    expectError(() => star("Wipe src ~C"), error(0xb4), "Directory not empty");
    expect([names(), names("src"), names("src.sub")]).toEqual([["out", "src"], ["sub"], ["c"]]);
  });

  it("minds a name that is missing, but not wildcards that match nothing", () => {
    const { star, machine } = tree();
    expect(star("Copy none* out.*", "Wipe out.*", "Count none*")).toBe(
      lines("0 files copied, total 0 bytes", "0 files deleted", "0 files counted, 0 bytes"),
    );
    for (const command of ["Copy none out.*", "Copy none* x", "Wipe none", "Wipe none.*", "Count none"]) {
      expectError(() => star(command), 0xd6);
    }
    expect(machine.output).toMatch(/deleted\n0 files counted, 0 bytes\n$/);
  });

  it("copies only the first match to a destination with no wildcard", () => {
    const { star, get } = tree();
    expect(star("Copy src.# x ~C")).toMatch("1 file copied");
    expect(get("x")).toBe("12345");
  });

  it("copies by wildcard, with R a tree, with T its shape, and with D moves it", () => {
    const { star, names, get } = tree();
    star("Set Copy$Options ~C~V", "Copy src.* out.*", "Copy src whole R", "Copy src shape T", "Copy src moved RD");
    expect(["out", "whole", "shape", "shape.sub", "$"].map(names)).toEqual([
      ["a", "b"],
      ["a", "b", "sub"],
      ["sub"],
      [],
      ["moved", "out", "shape", "whole"],
    ]);
    expect([get("whole.sub.c"), get("moved.sub.c")]).toEqual(["123", "123"]);
  });

  it("keeps a source that it did not move", () => {
    const { star, put, names } = tree();
    put({ "out.a": "in the way" });
    star("Copy src out RD~C");
    expect([names("src"), names("out")]).toEqual([["a"], ["a", "b", "sub"]]);
  });

  it("refuses copies that make no sense", () => {
    const { star, get } = tree();
    for (const names of ["src.# out.#", "src.a out.a*", "src src.sub.x R", "src.a SRC.A DF"]) {
      expectError(() => star(`Copy ${names} ~C`), 0xb1);
    }
    expectError(() => star("Copy src.a out ~C"), 0xaf);
    expectError(() => star("Copy out src.a R~C"), 0xaf);
    expectError(() => star("Copy src.a x Z"), 0x601, "Command option not known");
    expect(get("src.a")).toBe("12345");
  });

  it("asks first, by default", () => {
    const { star, machine, names } = tree();
    const ask = (leaf: string) => `Copy file ${fs}:$.src.${leaf} as ${fs}:$.out.${leaf} (Y/N/Quiet/Abandon) ? `;
    machine.type("ny");
    expect(star("Copy src.* out.* ~V")).toBe(lines(`${ask("a")}N`, `${ask("b")}y`));
    machine.type("a");
    expect(star("Copy src.* out.* ~V")).toBe(lines(`${ask("a")}A`));
    machine.type("qy");
    expect(star("Copy src.b out.b ~V")).toBe(
      lines(`${ask("b")}Q`, `File ${fs}:$.out.b already exists. Overwrite (Y/N) ? y`),
    );
    machine.type("q");
    star("Wipe src R");
    expect([names(), names("out")]).toEqual([["out"], ["b"]]);
  });

  it("wipes locked files only with F", () => {
    const { star, names } = tree();
    star("Access src.a L");
    expect(star("Wipe src ~CR")).toBe(
      lines(
        `${fs}:$.src.a is locked`,
        `File ${fs}:$.src.b deleted`,
        `File ${fs}:$.src.sub.c deleted`,
        `Directory ${fs}:$.src.sub deleted`,
        "2 files deleted",
      ),
    );
    expect([star("Wipe $ ~C~VFR"), names()]).toEqual(["", []]);
  });

  it("counts, by command and by call, and within dates", () => {
    const { star, swi, machine } = tree();
    expect(star("Count src", "Count src.* ~R")).toBe(
      lines(
        `Directory ${fs}:$.src.sub counted, 3 bytes`,
        `Directory ${fs}:$.src counted, 9 bytes`,
        "3 files counted, 9 bytes",
        "2 files counted, 6 bytes",
      ),
    );
    expect(star("Count src.a V")).toBe(lines(`File ${fs}:$.src.a counted, 5 bytes`, "1 file counted, 5 bytes"));
    swi("OS_File", 3, "src.a", 0, DATED.exec + 1);
    machine.output = "";
    expect(swi("OS_FSControl", 28, "src", 0, 0x19).slice(2, 4)).toEqual([9, 3]);
    expect(swi("OS_FSControl", 28, "src", 0, 5, 0x49, 0, 0x49, DATED.exec).slice(2, 4)).toEqual([4, 2]);
    expect(machine.output).toBe("");
  });
});

it("Escape stops the copy of a large file, and leaves the old one", () => {
  const { star, put, get, machine } = filer();
  put({ old: "kept" });
  star("Create big 400000");
  machine.with((os) => os.claim("UpCallV", () => machine.kernel.escape.set()));
  expectError(() => star("Copy big old F~C~V"), 0x11, "Escape");
  expect(get("old")).toBe("kept");
});
