import { describe, expect, it } from "vitest";
import { Exception } from "../../arm/cpu.ts";
import { Mode, Psr } from "../../arm/psr.ts";
import { arm2, bareMachine } from "./support/bare-machine.ts";

describe("the models", () => {
  const MODELS = ["arm1", "arm2", "arm3", "arm610", "strongarm"];
  it.each([
    ["MUL r0,r1,r2", "arm2"],
    ["MVFD f0,#1", "arm2"],
    ["SWP r0,r1,[r2]", "arm3"],
    ["MRC p15,0,r0,c0,c0", "arm3"],
    ["UMULL r0,r1,r2,r3", "strongarm"],
    ["LDRH r0,[r2]", "strongarm"],
    ["LDRSB r0,[r2]", "strongarm"],
  ])("%s arrives with the %s", (source, first) => {
    const traps = (model) => bareMachine({ model, mode: Mode.Svc26 }).execute(source).r[15] === 4 * Exception.Undefined;
    expect(MODELS.filter(traps)).toEqual(MODELS.slice(0, MODELS.indexOf(first)));
  });

  it("have no Thumb, so BX is undefined", () => {
    expect(bareMachine().execute("DCD &E12FFF10").r[15]).toBe(4 * Exception.Undefined);
  });

  it("ignore MRS and MSR before the ARM610", () => {
    const { r, cpu } = arm2(Mode.Svc26).execute("MRS r0,CPSR; MSR CPSR_c,#0", { 0: 7 });
    expect([r[0], r[15], cpu.mode]).toEqual([7, 0x8008, Mode.Svc26]);
  });

  it("give zero for MUL with Rd as Rm before the StrongARM", () => {
    const product = (model) => bareMachine({ model }).execute("DCD &E0000190", { 0: 6, 1: 7 }).r[0];
    expect([product("arm2"), product("strongarm")]).toEqual([0, 42]);
  });

  it.each([
    ["arm3", 0x41560300],
    ["arm610", 0x41560610],
    ["strongarm", 0x4401a102],
  ])("are told apart by coprocessor 15: %s", (model, id) => {
    expect(bareMachine({ model, mode: Mode.Svc26 }).execute("MRC p15,0,r0,c0,c0").r[0]).toBe(id);
  });

  it("keep the ARM1's differences (ARM2 data sheet, 13.2 and 13.3)", () => {
    const arm1 = () => bareMachine({ model: "arm1" });
    expect(arm1().execute("DCD &06000090").r[15]).toBe(4 * Exception.Undefined);
    expect(arm1().execute("MOVS r0,r0,RRX", { 0: 0x80000000 }).cpu.cpsr).toBe(Psr.C);
    expect(arm1().execute("MOVS r0,r0,ROR r1", { 0: 0x80000000, 1: 32 }).cpu.cpsr).toBe(0x80000000);
    // LDR r0,[r1,r2,LSL r3], which loads itself.
    expect(arm1().execute("DCD &E7910312", { 1: 0, 2: 1, 3: 15 }).r[0]).toBe(0xe7910312);
  });
});
