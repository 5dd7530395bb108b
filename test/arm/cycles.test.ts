import { describe, expect, it } from "vitest";
import { bareMachine } from "./support/bare-machine.ts";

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
