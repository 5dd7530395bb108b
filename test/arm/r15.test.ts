/** R15 and the modes, as the ARM2 data sheet has them (sections 6.3 to 6.7). Programs start at &8000. */
import { describe, expect, it } from "vitest";
import { Exception } from "../../arm/cpu.ts";
import { Mode } from "../../arm/psr.ts";
import { arm2, bareMachine } from "./support/bare-machine.ts";

const DATA = 0x10000;
const NC = 0xa0000000;

describe("a 26-bit R15 as an operand", () => {
  it.each([
    ["MOV r0,pc", NC + 0x8008 + 3],
    ["ADD r0,pc,#0", 0x8008],
    ["MOV r0,pc,LSL r1", NC + 0x800c + 3],
    ["ADD r0,pc,r1,LSL r1", 0x800c],
    ["MOV r0,r2,LSL pc", 1 << 8],
    ["MUL r0,r2,pc", 0x8008],
    ["MUL r0,pc,r2", NC + 0x800c + 3],
    ["MLA r0,r1,r1,pc", NC + 0x8008 + 3],
    ["STR pc,[r3]; LDR r0,[r3]", NC + 0x800c + 3],
    ["STMIA r3,{pc}; LDR r0,[r3]", NC + 0x800c + 3],
    ["BL &8004; MOV r0,lr", NC + 0x8004 + 3],
  ])("%s", (source, expected) => {
    expect(arm2(NC | Mode.Svc26).execute(source, { 1: 0, 2: 1, 3: DATA }).r[0]).toBe(expected);
  });

  it("brings its flags into the address of an LDM, which is then illegal", () => {
    expect(arm2(NC).execute("DCD &E89F0001").r[15]).toBe(4 * Exception.Address);
  });

  it("is stored 8 ahead by a StrongARM in a 32-bit mode, and 12 ahead by an ARM610", () => {
    const stored = (model) => bareMachine({ model, mode: Mode.Usr32 }).execute("STR pc,[r3]", { 3: DATA }).peek(DATA);
    expect([stored("strongarm"), stored("arm610")]).toEqual([0x8008, 0x800c]);
  });
});

describe("writing a 26-bit R15", () => {
  const VALUE = 0x5c009002;
  it.each([
    ["MOV pc,r0", Mode.Svc26, 0x9000, Mode.Svc26],
    ["LDR pc,[r1]", Mode.Svc26, 0x9000, Mode.Svc26],
    ["LDMIA r1,{pc}", Mode.Svc26, 0x9000, Mode.Svc26],
    ["MOVS pc,r0", Mode.Svc26, 0x9000, 0x500000c0 + Mode.Irq26],
    ["LDMIA r1,{pc}^", Mode.Svc26, 0x9000, 0x500000c0 + Mode.Irq26],
    ["TEQP r0,#0", Mode.Svc26, 0x8004, 0x500000c0 + Mode.Irq26],
    ["MOVS pc,r0", Mode.Usr26, 0x9000, 0x50000000],
    ["LDMIA r1,{pc}^", Mode.Usr26, 0x9000, 0x50000000],
    ["TEQP r0,#0", Mode.Usr26, 0x8004, 0x50000000],
    ["DCD &E00F0090", Mode.Usr26, 0x8004, 0],
  ])("%s in mode %i", (source, mode, pc, cpsr) => {
    const machine = arm2(mode);
    machine.poke(DATA, VALUE);
    machine.execute(source, { 0: VALUE, 1: DATA });
    expect([machine.r[15], machine.cpu.cpsr]).toEqual([pc, cpsr]);
  });

  it("wraps a branch round the 64 MB address space", () => {
    expect(arm2().execute("DCD &EAFFDFFD").r[15]).toBe(0x3fffffc);
  });
});

describe("banked registers", () => {
  it.each([
    ["arm2", Mode.Fiq26, [8, 9, 10, 11, 12, 13, 14]],
    ["arm1", Mode.Fiq26, [10, 11, 12, 13, 14]],
    ["arm2", Mode.Irq26, [13, 14]],
    ["arm610", Mode.Abt32, [13, 14]],
    ["strongarm", Mode.Sys32, []],
  ])("%s in mode %i", (model, mode, expected) => {
    const { cpu } = bareMachine({ model });
    cpu.r.fill(1);
    cpu.cpsr = mode;
    expect([...cpu.r.keys()].filter((register) => cpu.r[register] !== 1)).toEqual(expected);
    cpu.r.fill(2);
    cpu.cpsr = Mode.Usr26;
    expect([...cpu.r.keys()].filter((register) => cpu.r[register] === 1)).toEqual(expected);
  });

  it("are shared by a 26-bit mode and its 32-bit namesake", () => {
    expect(bareMachine({ mode: Mode.Svc26 }).execute("MOV sp,#7; MSR CPSR_c,#&13; MOV r0,sp").r[0]).toBe(7);
  });

  it("give way to the user's in LDM and STM with ^", () => {
    const { cpu, execute, peek } = arm2(Mode.Fiq26);
    cpu.setBanked(Mode.Usr26, 8, 80);
    execute("STMIA r0,{r7,r8}^; LDMIA r0,{r13,r14}^", { 0: DATA, 7: 70, 8: 1, 13: 2, 14: 3 });
    expect([peek(DATA), peek(DATA + 4), cpu.r[13], cpu.r[14]]).toEqual([70, 80, 2, 3]);
    expect([cpu.banked(Mode.Usr26, 13), cpu.banked(Mode.Usr26, 14)]).toEqual([70, 80]);
  });

  it("cannot be reached by MSR from user mode, nor in a mode that the model lacks", () => {
    expect(bareMachine({ mode: Mode.Usr32 }).execute("MSR CPSR_fc,r0", { 0: 0x800000d3 }).cpu.cpsr).toBe(0x80000010);
    expect(bareMachine({ model: "arm610", mode: Mode.Svc32 }).execute("MSR CPSR_c,#&1F").cpu.mode).toBe(Mode.Svc32);
  });
});
