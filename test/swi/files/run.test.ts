import { describe, expect, it } from "vitest";
import { expectError, filer } from "./discs.ts";

/** MOV PC,R14 after SWI OS_WriteI + "!". */
const UTILITY = "\x21\x01\x00\xef\x0e\xf0\xa0\xe1";

describe("*Run", () => {
  it("finds a file along Run$Path, and passes it and its tail to its type's alias", () => {
    const { star, put } = filer();
    star("CDir Library", "CDir Other", "Set Alias$@RunType_FFF Echo [%0] [%*1]");
    put({ "Library.Tool": "", "Other.Tool": "" });
    expect(star("Run tool a  b")).toBe("[RAM:$.Library.Tool] [a  b]\n");
    expect(star("Set Run$Path Other.", "Tool")).toBe("[RAM:$.Other.Tool] []\n");
  });

  it("runs a directory's !Run, and looks past a directory that has none", () => {
    const { star, put } = filer();
    star("CDir !App", "CDir cc", "CDir Library", "CDir empty");
    put({ "!App.!Run": "Echo <Obey$Dir> %0", "Library.cc": "the tool" });
    star("SetType !App.!Run Obey");
    expect(star("Run !App go", "Run cc")).toBe("RAM:$.!App go\nthe tool\n");
    expectError(() => star("Run empty"), 0xd6, "File 'empty' not found");
    expectError(() => star("Run none"), 0xd6, "File 'none' not found");
  });

  it("hands a program to the launcher", () => {
    const { star, put } = filer();
    put({ bang: UTILITY });
    expect(star("SetType bang Utility", "bang")).toBe("!");
  });

  it("has no action for Data", () => {
    const { star } = filer();
    expectError(() => star("Create f", "Run f"), 0x409);
  });

  it("announces a new application (2), which a module may refuse", () => {
    const { swi, machine } = filer();
    swi("OS_FSControl", 2, "one two", 0x8000, "Prog");
    expect(machine.memory.readString(swi("OS_GetEnv")[0])).toBe("Prog one two");
    machine.kernel.install({ title: "Objector", services: { 42: () => "claim" } }, "extension");
    expectError(() => swi("OS_FSControl", 2, "", 0x8000, "Prog"), 0x600, "Unable to start application");
  });
});
