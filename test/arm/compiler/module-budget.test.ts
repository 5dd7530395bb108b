import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ModuleBudget } from "../../../arm/compiler/wasm/module-budget.ts";
import { TRAP_INSTRUCTION } from "../../../arm/cpu.ts";
import { assembleWords, bareMachine, CODE, EAGER } from "../support/bare-machine.ts";

const MAPS = "/proc/self/maps";
const executableMappings = () => readFileSync(MAPS, "latin1").match(/ r.xp 00000000 00:00 /g).length;

describe("a budget of WebAssembly modules", () => {
  it("evicts the less used half when it is spent, and the older of two that are used alike", () => {
    const budget = new ModuleBudget(4);
    const evicted = [];
    const admit = (name, functionsInUse) => budget.admit({ functionsInUse, evict: () => evicted.push(name) });
    admit("large", 9);
    admit("older", 1);
    admit("dead", 0);
    admit("newer", 1);
    expect(evicted).toEqual([]);
    admit("fifth", 1);
    expect(evicted).toEqual(["dead", "older"]);
  });

  it.runIf(existsSync(MAPS))("bounds the mappings of a program that keeps making hot code", () => {
    const [limit, routines] = [80, 280];
    const machine = bareMachine({ thresholds: { ...EAGER, heat: 8 }, moduleBudget: new ModuleBudget(limit) });
    const words = assembleWords(`MOV r1,#20; loop: ADD r0,r0,#1; SUBS r1,r1,#1; BNE loop; DCD ${TRAP_INSTRUCTION}`);
    const before = executableMappings();
    for (let routine = 0; routine < routines; routine++) {
      const address = CODE + 0x40 * routine;
      machine.poke(address, ...words);
      machine.r[15] = address;
      machine.cpu.run(1000);
    }
    expect([machine.r[0], machine.cpu.compilations >= routines]).toEqual([20 * routines, true]);
    expect(executableMappings() - before).toBeLessThan(1.5 * limit);
  });
});
