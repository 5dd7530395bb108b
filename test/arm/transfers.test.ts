/** Loads and stores, as in the ARM2 data sheet (6.5 and 6.6) and The ARM RISC Chip (4.4.18). */
import { describe, expect, it } from "vitest";
import { Exception } from "../../arm/cpu.ts";
import { Control } from "../../arm/page-tables.ts";
import { Mode } from "../../arm/psr.ts";
import { bareMachine } from "./support/bare-machine.ts";

const DATA = 0x10000;
const HOLE = 0x11000;
const ABORT = 4 * Exception.DataAbort;

function machine(model = "arm2", control = 0, mode = Mode.Svc26) {
  const made = bareMachine({ model, mode }).mapPages(control);
  made.setPage(HOLE, 0);
  made.poke(DATA, 0x44332211, 0x88776655);
  made.poke(HOLE - 12, 1, 2, 3);
  return made;
}

describe("unaligned addresses", () => {
  it.each([
    ["LDR r0,[r1,#1]", 0x11443322],
    ["LDR r0,[r1,#2]", 0x22114433],
    ["LDR r0,[r1,#7]", 0x77665588],
    ["ADD r1,r1,#3; LDMIA r1,{r0}", 0x44332211],
    ["STR r1,[r1,#3]; LDR r0,[r1]", DATA],
    ["ADD r1,r1,#1; SWP r0,r0,[r1]", 0x11443322],
  ])("%s", (source, expected) => {
    expect(machine("arm3").execute(source, { 1: DATA }).r[0]).toBe(expected);
  });

  it("keep their low bits when LDM writes the base back", () => {
    expect(machine().execute("LDMIA r1!,{r2,r3}", { 1: DATA + 1 }).r[1]).toBe(DATA + 9);
  });
});

describe("a big-endian core", () => {
  it.each([
    ["LDR r0,[r1]", 0x44332211],
    ["LDRB r0,[r1]", 0x44],
    ["LDRB r0,[r1,#3]", 0x11],
    ["LDR r0,[r1,#2]", 0x22114433],
    ["LDRH r0,[r1,#2]", 0x2211],
    ["LDRSH r0,[r1,#4]", 0xffff8877],
    ["STRB r1,[r1,#1]; LDR r0,[r1]", 0x44002211],
  ])("%s", (source, expected) => {
    expect(machine("strongarm", Control.BigEndian).execute(source, { 1: DATA }).r[0]).toBe(expected);
  });
});

describe("the base in the list", () => {
  it("is stored unchanged if first, and changed if later", () => {
    expect(machine().execute("STMIA r1!,{r1,r2}", { 1: DATA }).peek(DATA)).toBe(DATA);
    expect(
      machine()
        .execute("STMIA r1!,{r0,r1}", { 1: DATA })
        .peek(DATA + 4),
    ).toBe(DATA + 8);
  });

  it("is loaded over its write-back", () => {
    expect(machine().execute("LDMIA r1!,{r1,r2}", { 1: DATA }).r[1]).toBe(0x44332211);
  });
});

describe("an empty list", () => {
  it("stores R15 alone, and moves the base by 64", () => {
    // STMIA r1!,{}
    const { r, peek } = machine("arm2", 0, Mode.Usr26).execute("DCD &E8A10000", { 1: DATA });
    expect([peek(DATA), peek(DATA + 4), r[1]]).toEqual([0x800c, 0x88776655, DATA + 64]);
  });
});

describe("address exceptions", () => {
  const ILLEGAL = 0x4000000;
  it("depend on the address used, not on the base", () => {
    expect(machine().execute("LDR r0,[r1]", { 1: ILLEGAL }).r[15]).toBe(4 * Exception.Address);
    expect(machine().execute("LDR r0,[r1,-r2]", { 1: ILLEGAL + DATA, 2: ILLEGAL }).r[0]).toBe(0x44332211);
    expect(machine().execute("LDR r0,[r1],r2", { 1: DATA, 2: ILLEGAL }).r[15]).toBe(0x8004);
  });

  it("are not raised by the later words of a block, which wrap round", () => {
    const { ram, poke, execute } = machine();
    ram.words[(0x1f0000 >> 2) + 63] = 0xc12;
    poke(0, 77);
    expect(execute("LDMIA r1,{r2,r3}", { 1: ILLEGAL - 4 }).r[3]).toBe(77);
  });

  it("are raised by an ARM610 only while the D bit is clear", () => {
    const { mmu, execute } = machine("arm610");
    expect(execute("STR r0,[r1]", { 1: ILLEGAL }).r[15]).toBe(ABORT);
    mmu.control = Control.Mmu;
    expect(execute("STR r0,[r1]", { 1: ILLEGAL }).r[15]).toBe(4 * Exception.Address);
  });
});

describe("aborts", () => {
  it.each([
    ["arm2", 0, HOLE],
    ["arm610", 0, HOLE],
    ["arm610", Control.LateAborts, HOLE + 4],
    ["strongarm", Control.LateAborts, HOLE],
  ])("of LDR on the %s with control %i", (model, control, base) => {
    const { r } = machine(model, control).execute("LDR r0,[r1],#4", { 0: 9, 1: HOLE });
    expect([r[0], r[1], r[15]]).toEqual([9, base, ABORT]);
  });

  it.each([
    ["arm2", [1, 2, 0, 0], HOLE + 8],
    ["arm610", [1, 2, 3, 0], HOLE + 8],
    ["strongarm", [1, 2, 3, 0], HOLE - 12],
  ])("part-way through LDM on the %s", (model, loaded, base) => {
    const { r, mmu } = machine(model).execute("LDMIA r7!,{r0-r3,pc}", { 7: HOLE - 12 });
    expect([[...r.subarray(0, 4)], r[7], r[15], mmu.faultAddress]).toEqual([loaded, base, ABORT, HOLE]);
  });

  it("restore a base that LDM has already loaded", () => {
    expect(machine().execute("LDMIA r0,{r0-r3}", { 0: HOLE - 12 }).r[0]).toBe(HOLE - 12);
  });

  it("let an ARM2's STM run to its end", () => {
    const { r, peek, mmu } = machine().execute("STMIA r7!,{r0,r1}", { 1: 5, 7: HOLE + 0xffc });
    expect([peek(HOLE + 0x1000), r[7], r[15], mmu.faultAddress]).toEqual([5, HOLE + 0x1004, ABORT, HOLE + 0xffc]);
  });

  it("come from LDRT and STRT where a user would meet them", () => {
    const outcome = (source) => {
      const { setPage, execute } = machine();
      setPage(DATA, DATA | 0xaa2);
      return execute(source, { 1: DATA }).r[15];
    };
    expect(["STR r0,[r1]", "LDRT r0,[r1]", "STRT r0,[r1]"].map(outcome)).toEqual([0x8004, 0x8004, ABORT]);
  });
});
