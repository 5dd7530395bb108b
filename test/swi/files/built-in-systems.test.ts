import { describe, expect, it } from "vitest";
import { expectError, filer } from "./discs.ts";

describe("The system devices", () => {
  it("null: takes anything and gives nothing", () => {
    const { star, swi } = filer();
    expect(star("Echo gone { > null: }", "Type null:", "Save null: 8000 9000")).toBe("");
    expect(swi("OS_Args", 5, swi("OS_Find", 0x40, "null:")[0])[2]).toBe(0xffffffff);
  });

  it("vdu: shows control codes, and rawvdu: obeys them", () => {
    const { star, put, swi } = filer();
    put({ f: "a\x11bc\n" });
    expect(star("Copy f vdu: ~C~V", "Copy f rawvdu: ~C~V")).toBe("a|Qbc\nac\n");
    expectError(() => swi("OS_BGet", 0, swi("OS_Find", 0x40, "vdu:")[0]), 0x413);
  });

  it("kbd: reads edited lines up to Ctrl-D, and rawkbd: single keys", () => {
    const { machine, star, swi } = filer();
    machine.type("ab\x7fc\n\x04\nk");
    expect(star("Type kbd:")).toMatch(/\nac\n$/);
    expect(swi("OS_BGet", 0, swi("OS_Find", 0x40, "rawkbd:")[0])[0]).toBe(107);
  });

  it("printer: fills the printer's buffer", () => {
    const { swi } = filer();
    swi("OS_BPut", 65, swi("OS_Find", 0x80, "printer:")[0]);
    expect(swi("OS_Byte", 145, 3)[2]).toBe(65);
  });
});

describe("ResourceFS", () => {
  function block(machine, name: string, text: string): number {
    const address = machine.allocate(100);
    const data = 24 + ((name.length + 4) & ~3);
    const header = [data + ((text.length + 3) & ~3), 0xffffeb00, 0, text.length, 3];
    for (const [index, word] of header.entries()) machine.memory.writeWord(address + 4 * index, word);
    machine.memory.writeString(address + 20, name);
    machine.memory.writeBytes(address + data, Buffer.from(text));
    return address;
  }

  it("shows registered files, the latest on top, until they are deregistered", () => {
    const { machine, swi, get, info } = filer();
    const [older, newer] = ["old", "newer"].map((text) => block(machine, "Mine.Messages", text));
    swi("ResourceFS_RegisterFiles", older);
    swi("ResourceFS_RegisterFiles", newer);
    expectError(() => swi("ResourceFS_RegisterFiles", newer), 0x12e00);
    expect([get("Resources:$.mine.messages"), info("Resources:Mine.Messages").fileType]).toEqual(["newer", 0xfeb]);
    swi("ResourceFS_DeregisterFiles", newer);
    expect(get("Resources:$.Mine.Messages")).toBe("old");
    swi("ResourceFS_DeregisterFiles", older);
    expect(info("Resources:$.Mine").type).toBe(0);
    expectError(() => swi("ResourceFS_DeregisterFiles", older), 0x12e01);
  });

  it("has the address of a registered file's data as its own handle for it", () => {
    const { machine, swi } = filer();
    swi("ResourceFS_RegisterFiles", block(machine, "InPlace", "data"));
    const [handle] = swi("OS_Find", 0x40, "Resources:$.InPlace");
    expect([...machine.memory.readBytes(swi("OS_FSControl", 21, handle)[1], 4)]).toEqual([...Buffer.from("data")]);
  });

  it("refuses a block with a bad name, or with more than 32 MB", () => {
    const { machine, swi } = filer();
    const large = block(machine, "Large", "");
    machine.memory.writeWord(large + 12, 32 * 1024 * 1024);
    for (const bad of [block(machine, "a..b", ""), block(machine, "^.a", ""), large]) {
      expectError(() => swi("ResourceFS_RegisterFiles", bad), 0x12e02, "Bad ResourceFS file data");
    }
  });

  it("is read-only", () => {
    const { star } = filer();
    expectError(() => star("CDir Resources:$.New"), 0x112, "The filing system Resources: is read only");
  });
});
