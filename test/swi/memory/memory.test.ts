import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";

const wordsAt = (machine, address, count) => [...new Uint32Array(machine.memory.readBytes(address, 4 * count).buffer)];

function blockOf(machine, ...words) {
  const address = machine.allocate(4 * words.length);
  machine.memory.writeBytes(address, new Uint8Array(Uint32Array.from(words).buffer));
  return address;
}

describe("the memory map", () => {
  it("has the screen on both sides of &2000000", () => {
    const machine = boot();
    const [base, size] = machine.swi("OS_ReadDynamicArea", 2);
    machine.memory.writeWord(base, 0x12345678);
    expect([base + size, machine.memory.readWord(0x2000000)]).toEqual([0x2000000, 0x12345678]);
  });

  it("OS_ValidateAddress clears C only for RAM that is all there", () => {
    const machine = boot();
    const invalid = (start, end) => machine.swi("OS_ValidateAddress", start, end).flags.c;
    const ranges = [
      [0x8000, 0x408000],
      [0x8000, 0x408001],
      [0x1800000, 0x1800010],
      [0x3800000, 0x3800004],
    ];
    expect(ranges.map(([start, end]) => invalid(start, end))).toEqual([false, true, false, true]);
  });

  it("finds, reads and moves pages", () => {
    const machine = boot();
    expect(machine.swi("OS_ReadMemMapInfo").slice(0, 2)).toEqual([4096, 65536]);
    machine.memory.writeWord(0x9000, 0xcafe);
    const list = blockOf(machine, 0, 0x9000, 9, -1);
    machine.swi("OS_FindMemMapEntries", list);
    const [page, , level] = wordsAt(machine, list, 3);
    expect(level).toBe(0);
    machine.swi("OS_SetMemMapEntries", blockOf(machine, page, 0x1000000, 1, -1));
    expect(machine.memory.readWord(0x1000000)).toBe(0xcafe);
    expect(errorOf(() => machine.memory.readWord(0x9000))[0]).toBe(0x80000002);
    machine.swi("OS_ReadMemMapEntries", list);
    expect(wordsAt(machine, list, 3)).toEqual([page, 0x1000000, 1]);
    expect(errorOf(() => machine.swi("OS_SetMemMapEntries", blockOf(machine, page, 0, 0, -1)))[0]).toBe(0xfc);
  });

  it("OS_Memory converts addresses and counts memory", () => {
    const machine = boot();
    const list = blockOf(machine, 0, 0x5004, 0);
    machine.swi("OS_Memory", 0x2a00, list, 1);
    expect(wordsAt(machine, list, 3)).toEqual([5, 0x5004, 0x5004]);
    expect(machine.swi("OS_Memory", 0x108).slice(1, 3)).toEqual([65536, 4096]);
  });

  it("OS_MMUControl changes the control register and flushes the TLB", () => {
    const machine = boot();
    const [, old, alignmentChecked] = machine.swi("OS_MMUControl", 0, 2, -1);
    expect([old & 3, alignmentChecked & 3]).toEqual([1, 3]);
    const { address } = machine.load(" LDR R0,=&2C00000+9*4\n MOV R1,#0\n STR R1,[R0]\n MOV PC,R14");
    machine.memory.readWord(0x9000);
    machine.call(address);
    machine.swi("OS_MMUControl", 1);
    expect(errorOf(() => machine.memory.readWord(0x9000))[0]).toBe(0x80000002);
  });

  it("OS_UpdateMEMC keeps the bits under the mask", () => {
    const machine = boot();
    machine.swi("OS_UpdateMEMC", 0xfff, 0x0c0);
    expect(machine.swi("OS_UpdateMEMC", 0, 0)[0]).toBe(0xc0);
  });

  it("code that has been rewritten runs as rewritten after OS_SynchroniseCodeAreas", () => {
    const source = ` LDR R1,new\n STR R1,old\n MOV R0,#0\n SWI OS_SynchroniseCodeAreas\nold SWI 256+"O"\n SWI OS_Exit\nnew SWI 256+"N"`;
    expect(boot().assembly(source)).toBe("N");
  });
});

describe("dynamic areas", () => {
  const create = (machine, handler = 0, r12 = 0) =>
    machine.swi("OS_DynamicArea", 0, -1, 5000, -1, 0, 0x10000, handler, r12, "Mine");

  it("are created, described, resized, renumbered, listed and removed", () => {
    const machine = boot();
    const [, number, , base] = create(machine);
    const info = machine.swi("OS_DynamicArea", 2, number);
    expect([...info.slice(2, 6), machine.memory.readString(info[8])]).toEqual([8192, base, 0, 0x10000, "Mine"]);
    expect(machine.swi("OS_ChangeDynamicArea", number, 1)[1]).toBe(4096);
    machine.memory.writeWord(base + 8192, 1);
    expect(machine.swi("OS_ReadDynamicArea", number).slice(0, 3)).toEqual([base, 12288, 0x10000]);
    expect(errorOf(() => machine.swi("OS_ChangeDynamicArea", number, 0x10000))[0]).toBe(0x1c1);
    machine.swi("OS_DynamicArea", 4, number, 999);
    expect([machine.swi("OS_DynamicArea", 3, 6)[1], machine.swi("OS_DynamicArea", 3, 999)[1]]).toEqual([
      999, 0xffffffff,
    ]);
    machine.swi("OS_DynamicArea", 1, 999);
    expect(errorOf(() => machine.memory.readWord(base))[0]).toBe(0x80000002);
    expect(errorOf(() => machine.swi("OS_ReadDynamicArea", 999))).toEqual([0x105, "Unknown dynamic area"]);
  });

  it("tell their handler before and after each change", () => {
    const machine = boot();
    const { symbols } = machine.load(
      "handler LDR R1,[R12]\n ADD R1,R0,R1,LSL #4\n STR R1,[R12]\n MOV PC,R14\nreasons DCD 0",
    );
    const [, number] = create(machine, symbols.handler, symbols.reasons);
    machine.swi("OS_ChangeDynamicArea", number, -4096);
    expect(machine.memory.readWord(symbols.reasons)).toBe(0x0123);
  });

  it.each([1, 4])("let system area %i grow and shrink again, but no further", (area) => {
    const machine = boot();
    const size = () => machine.swi("OS_ReadDynamicArea", area)[1];
    const before = size();
    expect([machine.swi("OS_ChangeDynamicArea", area, 5000)[1], size()]).toEqual([8192, before + 8192]);
    const shrunk = machine.swi("XOS_ChangeDynamicArea", area, -3 * 4096);
    expect([shrunk[1], shrunk.flags.v, size()]).toEqual([8192, true, before]);
  });

  it("are not resized once their handler has removed them", () => {
    const machine = boot();
    const { symbols } = machine.load(`
handler STMFD R13!,{R0,R1,R14}\n LDR R1,area\n MOV R0,#0\n STR R0,area\n MOV R0,#1\n SWI XOS_DynamicArea
        LDMFD R13!,{R0,R1,PC}^
area    DCD 0`);
    const [, number, , base] = create(machine, symbols.handler);
    machine.memory.writeWord(symbols.area, number);
    expect(errorOf(() => machine.swi("OS_ChangeDynamicArea", number, 4096))).toEqual([0x105, "Unknown dynamic area"]);
    expect(errorOf(() => machine.memory.readWord(base))[0]).toBe(0x80000002);
  });

  it("may number 256, with the system's own eight", () => {
    boot().with((os) => {
      const createSmall = () => os.swi("OS_DynamicArea", 0, -1, 0, -1, 0, 4096, 0, 0, "Small");
      for (let count = 8; count < 256; count++) createSmall();
      expect(errorOf(createSmall)[0]).toBe(0x1c1);
    });
  });

  it("are sized by *ChangeDynamicArea", () => {
    const machine = boot();
    const sizes = () => [4, 3].map((area) => machine.swi("OS_ReadDynamicArea", area)[1]);
    machine.command("ChangeDynamicArea -FontSize 32K -SpriteSize 5000");
    expect(sizes()).toEqual([32768, 8192]);
    machine.command("ChangeDynamicArea -FontSize 4k");
    expect(sizes()).toEqual([4096, 8192]);
    for (const tail of ["32K", "-Screen 32K", "-FontSize big"])
      expect(() => machine.command(`ChangeDynamicArea ${tail}`)).toThrow();
  });

  it("include the system's", () => {
    const machine = boot();
    const block = machine.allocate(0x10000);
    const [base, size, maxSize] = machine.swi("OS_ReadDynamicArea", 128 + 1);
    expect([base, maxSize, base + size >= block + 0x10000]).toEqual([0x1800000, 0x400000, true]);
    expect(machine.swi("OS_ReadDynamicArea", -1).slice(0, 2)).toEqual([0x8000, 0x400000]);
    const [start, end] = machine.swi("OS_ReadRAMFsLimits");
    expect(end - start).toBe(0);
  });
});

it("announces an area's creation, renumbering and removal while it can be described", () => {
  const seen = [];
  const note = ({ r, os }) => void seen.push([r[1], r[2], os.swi("OS_DynamicArea", 2, r[1] === 0x92 ? r[3] : r[2])[2]]);
  const machine = boot({ modules: [{ title: "Listener", services: { 144: note, 145: note, 146: note } }] });
  machine.swi("OS_DynamicArea", 0, 300, 4096, -1, 1 << 14, 8192, 0, 0, "Mine");
  // A page, less the heap's descriptor and a block's size word.
  expect(machine.swi("OS_DynamicArea", 14, 300).slice(2, 4)).toEqual([4096 - 20, 4096 - 16]);
  machine.swi("OS_DynamicArea", 4, 300, 301);
  machine.swi("OS_DynamicArea", 1, 301);
  expect(seen).toEqual([
    [0x90, 300, 4096],
    [0x92, 300, 4096],
    [0x91, 301, 0],
  ]);
});
