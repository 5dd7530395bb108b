import { describe, expect, it } from "vitest";
import { Stop } from "../../arm/cpu.ts";
import { Mode } from "../../arm/psr.ts";
import { bareMachine, EAGER } from "./support/bare-machine.ts";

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
