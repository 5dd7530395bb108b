import { describe, expect, it } from "vitest";
import { Stop } from "../../arm/cpu.ts";
import { Mode } from "../../arm/psr.ts";
import { bareMachine, EAGER } from "./support/bare-machine.ts";

describe("cycle counts (ARM2 data sheet, 9.16)", () => {
  it.each([
    ["ADD r0,r0,#1", [1, 0, 0, 0]],
    ["MOV r0,r0,LSL r0", [2, 0, 0, 0]],
    ["MOV pc,r1", [2, 1, 0, 0]],
    ["TEQP pc,#0", [1, 0, 0, 0]],
    ["LDREQ r0,[r1]", [1, 0, 0, 0]],
    ["LDR r0,[r1]", [1, 1, 1, 0]],
    ["LDR pc,[r1]", [2, 2, 1, 0]],
    ["STR r0,[r1]", [0, 2, 0, 0]],
    ["LDMIA r1,{r2-r4,pc}", [5, 2, 1, 0]],
    ["STMIA r1,{r2-r4}", [2, 2, 0, 0]],
    ["BL &9000", [2, 1, 0, 0]],
    ["SWI 0", [2, 1, 0, 0]],
    ["CDP p9,0,c0,c0,c0", [2, 1, 0, 0]],
    ["MUL r0,r1,r2", [1, 0, 1, 0]],
    ["MUL r0,r1,r3", [1, 0, 2, 0]],
    ["MUL r0,r1,r4", [1, 0, 3, 0]],
    ["MUL r0,r1,r5", [1, 0, 16, 0]],
    ["LDFE f0,[r1]", [2, 2, 0, 0]],
    ["RFS r0", [1, 0, 1, 1]],
  ])("%s", (source, expected) => {
    const { cpu, execute } = bareMachine({ model: "arm2" });
    const counts = cpu.countCycles();
    execute(source, { 1: 0x10000, 2: 1, 3: 7, 4: 8, 5: -1 });
    expect([counts.sequential, counts.nonSequential, counts.internal, counts.coprocessor]).toEqual(expected);
  });
});

describe.each([
  ["interpreted", { jit: false }],
  ["compiled", { thresholds: EAGER }],
])("a run of slow instructions, %s", (_, options) => {
  it.each(["STFP f0,[r1]", "MCR p15,0,r0,c8,c7,0"])("ends early, and counts only what it has run: %s", (slow) => {
    const { cpu, load, r } = bareMachine({ mode: Mode.Svc32, ...options });
    load(`loop: ADD r0,r0,#1; ${slow}; B loop`);
    r[1] = 0x10000;
    expect(cpu.run(100_000)).toBe(Stop.Budget);
    expect(cpu.instructions).toBeLessThan(2000);
    expect(Math.ceil(cpu.instructions / 3)).toBe(r[0]);
  });
});

describe("debugging hooks", () => {
  function hotLoop() {
    const machine = bareMachine({ thresholds: EAGER });
    machine.load("loop: ADD r0,r0,#1; STRB r0,[r1,#1]; B loop");
    machine.r[1] = 0x10000;
    machine.cpu.run(3000);
    expect(machine.cpu.compilations).toBeGreaterThan(0);
    return machine;
  }

  it("stop before an instruction of a loop that was compiled", () => {
    const { cpu } = hotLoop();
    cpu.instructionHook = (address) => address === 0x8004;
    expect([cpu.run(1000), cpu.r[15], cpu.r[0]]).toEqual([Stop.Breakpoint, 0x8004, 1001]);
  });

  it("show a store before it is made", () => {
    const { cpu, ram } = hotLoop();
    const seen = [];
    cpu.accessObserver = (address, size, write, physical) => seen.push([address, size, write, ram.bytes[physical]]);
    cpu.run(3);
    expect(seen).toEqual([[0x10001, 1, true, 1000 & 0xff]]);
  });
});
