import { describe, expect, it } from "vitest";
import { expectError, filer, lines } from "./discs.ts";

describe("OS_FSControl", () => {
  it("converts file types (18, 31, 38)", () => {
    const { swi, star } = filer();
    const nameOf = (type: number) => Buffer.from(Uint32Array.from(swi("OS_FSControl", 18, 0, type).slice(2, 4)).buffer);
    star("Set File$Type_ABC Far too long");
    expect([0xffb, 0x12, 0xabc].map((type) => nameOf(type).toString())).toEqual(["BASIC   ", "&012    ", "Far too "]);
    const typeOf = (text: string) => swi("OS_FSControl", 31, text)[2];
    expect(["basic", "far too long", "FFD", "&12", "10_16"].map(typeOf)).toEqual([0xffb, 0xabc, 0xffd, 0x12, 16]);
    const from = (name: string, load: number, object: number) =>
      swi("OS_FSControl", 38, name, load, 0, 0, 0, object)[2];
    expect([from("a", 0xfffff900, 1), from("a", 0, 1), from("!a.b", 0, 2), from("b.!a", 0, 2)]).toEqual([
      0xff9, 0xffffffff, 0x1000, 0x2000,
    ]);
  });

  it("keeps a boot option (10, 47, 48, OS_Byte 139) and acts on it (15)", () => {
    const { swi, star, put, machine } = filer();
    put({ "!Boot": "Echo booted" });
    star("SetType !Boot Obey", "Opt 1 1");
    swi("OS_FSControl", 15);
    swi("OS_Byte", 139, 4, 3);
    expect(swi("OS_FSControl", 47, "$")[2]).toBe(3);
    swi("OS_FSControl", 48, "$", 2);
    swi("OS_FSControl", 15);
    expect(machine.output).toBe("booted\n");
    expectError(() => star("Opt 4 4"), 0x1ea);
    expectError(() => star("Opt 3"), 0x1ea);
  });

  it("measures (49, 55) and names (50) the RAM disc, which fills at 64 MB", () => {
    const { swi, star, canonical } = filer();
    const size = 64 * 1024 * 1024;
    star("Create f 400");
    expect(swi("OS_FSControl", 49, "$").slice(0, 3)).toEqual([size - 2048, size - 2048, size]);
    expect(swi("OS_FSControl", 55, "$").slice(0, 5)).toEqual([size - 2048, 0, size - 2048, size, 0]);
    expect(star("Free")).toBe(lines("Bytes free &03FFF800 =    67,106,816", "Bytes used &00000800 =         2,048"));
    expectError(() => star("Create g 4000000"), 0x117c6, "Disc full");
    expectError(() => swi("OS_Args", 3, swi("OS_Find", 0xc0, "f")[0], size), 0x117c6);
    swi("OS_FSControl", 50, "$", "Scratch");
    expect(canonical("RAM::scratch.$.f")).toBe("RAM:$.f");
    expectError(() => swi("OS_FSControl", 50, "$", "a.b"), 0xcc);
    expectError(() => swi("OS_FSControl", 49, "null:"), 0x111);
  });

  it("refuses the reasons that it does not have", () => {
    const { swi } = filer();
    for (const reason of [35, 41, 200]) expectError(() => swi("OS_FSControl", reason), 0x401, "Bad FSControl call");
  });
});
