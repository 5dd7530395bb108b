import { describe, expect, it } from "vitest";
import { A64Cpu, Slot } from "../../../arm/a64/cpu.ts";
import { assemble } from "../../../arm/assembler/assemble.ts";
import { Exception, Stop, TRAP_INSTRUCTION } from "../../../arm/cpu.ts";
import { Mode } from "../../../arm/psr.ts";
import { bareMachine, CODE, EAGER } from "../support/bare-machine.ts";

const INEXACT = 0x10n;
const bitsOf = (value) => new BigUint64Array(Float64Array.of(value).buffer)[0];

describe.each([
  ["interpreted", { jit: false }],
  ["compiled", { thresholds: EAGER }],
])("the AArch64 core, %s", (_, options) => {
  function start(source, registers = {}) {
    const machine = bareMachine({ mode: Mode.Usr32, jit: false }).mapPages();
    const a64 = new A64Cpu(machine.ram, machine.mmu, machine.cpu, options);
    const { bytes } = assemble(`${source}; .inst ${TRAP_INSTRUCTION}`, { fileName: "test.s", bits: 64 });
    machine.ram.bytes.set(bytes, CODE);
    machine.r[15] = CODE;
    for (const [register, value] of Object.entries(registers)) a64.set(Number(register), BigInt(value));
    return { ...machine, a64 };
  }

  function finish(source, registers?) {
    const { a64 } = start(source, registers);
    expect([a64.run(100_000), a64.exception]).toEqual([Stop.Trap, undefined]);
    return a64;
  }

  it("joins an unaligned access from two pages that lie apart", () => {
    const { a64, setPage, peek } = start("1: str x1, [x0]; ldr x2, [x0]; subs x3, x3, #1; b.ne 1b", {
      0: 0x10ffc,
      1: 0x1122334455667788n,
      3: 9,
    });
    setPage(0x11000, 0x30ffe);
    a64.run(1000);
    expect([peek(0x10ffc), peek(0x30000), a64.get(2)]).toEqual([0x55667788, 0x11223344, 0x1122334455667788n]);
  });

  it("changes nothing when the second half of a pair aborts", () => {
    const { a64, setPage, peek, r } = start("1: stp x1, x1, [x0], #16; b 1b", { 0: 0x10e08, 1: 7 });
    setPage(0x11000, 0);
    a64.run(1000);
    expect([a64.exception, r[15], a64.get(0), a64.get(Slot.FaultAddress)]).toEqual([
      Exception.DataAbort,
      CODE,
      0x10ff8n,
      0x11000n,
    ]);
    expect([peek(0x10ff0), peek(0x10ff8)]).toEqual([7, 0]);
  });

  it.each(["ldr x2, [x0]; add x0, x0, x1", "ldr x2, [x0, x4]; add x4, x4, x1"])(
    "aborts above 4 GB in a hot loop: %s",
    (access) => {
      const { a64 } = start(`1: subs x3, x3, #1; csel x1, x5, xzr, eq; ${access}; b 1b`, {
        0: 0x10000,
        3: 20,
        5: 2 ** 32,
      });
      a64.run(1000);
      expect([a64.exception, a64.get(Slot.FaultAddress), a64.get(3)]).toEqual([
        Exception.DataAbort,
        0x100010000n,
        2n ** 64n - 1n,
      ]);
    },
  );

  it("runs an instruction that it has just rewritten", () => {
    const source = `adr x2, 2f; ldr w3, 2f; 1: add w3, w3, #1 << 10; str w3, [x2]; 2: add x0, x0, #0; subs x1, x1, #1; b.ne 1b`;
    expect(finish(source, { 1: 30 }).get(0)).toBe((30n * 31n) / 2n);
  });

  it("rounds a fused multiply-add once, even beside a tie", () => {
    // The product is 2^-53 + 2^-131: just over half a unit of 1, which a rounded product would lose.
    const [a, b] = [1 + 2 ** -26, 2 ** -53 * (1 - 2 ** -26 + 2 ** -52)];
    const source =
      "fmov d0, x0; fmov d1, x1; fmov d2, #1.0; 1: fmadd d3, d0, d1, d2; subs x3, x3, #1; b.ne 1b; fmov x0, d3";
    expect(finish(source, { 0: bitsOf(a), 1: bitsOf(b), 3: 9 }).get(0)).toBe(bitsOf(1 + 2 ** -52));
  });

  it("tells a program that has cleared the FPSR of a late inexact result", () => {
    const source = `msr fpsr, xzr; fmov d1, #3.0; 1: subs x3, x3, #1; csel x0, x4, x5, ne; scvtf d0, x0; fdiv d0, d0, d1; b.ne 1b; mrs x0, fpsr`;
    expect(finish(source, { 3: 50, 4: 6, 5: 6 }).get(0)).toBe(0n);
    expect(finish(source, { 3: 50, 4: 6, 5: 7 }).get(0)).toBe(INEXACT);
  });

  it("obeys a change of rounding in code that is already hot", () => {
    const source = `fmov d0, #1.0; fmov d1, #3.0; 1: fdiv d2, d0, d1; subs x3, x3, #1; b.gt 1b; msr fpcr, x4; b.eq 1b; fmov x0, d2`;
    expect(finish(source, { 3: 50, 4: 1 << 22 }).get(0)).toBe(bitsOf(1 / 3) + 1n);
  });

  it("zeroes a block, and counts its instructions", () => {
    const { a64, poke, peek } = start("1: dc zva, x0; subs x1, x1, #1; b.ne 1b", { 0: 0x10044, 1: 20 });
    poke(0x1003c, ...new Array(18).fill(1));
    a64.run(1000);
    expect([0x1003c, 0x10040, 0x1007c, 0x10080].map(peek)).toEqual([1, 0, 0, 1]);
    expect(a64.instructions).toBe(60);
  });

  it.each(["frecpe v0.4s, v1.4s", "crc32x w1, w1, x2"])("ends a run of %s early, as it is slow", (slow) => {
    const { a64 } = start(`1: add x0, x0, #1; ${slow}; b 1b`);
    expect(a64.run(100_000)).toBe(Stop.Budget);
    expect(a64.instructions).toBeLessThan(2000);
    expect(Math.ceil(a64.instructions / 3)).toBe(Number(a64.get(0)));
  });

  it("shows a debugger each instruction and access", () => {
    const { a64, r } = start("mov x0, #0x10000; stp x0, x0, [x0, #8]; nop");
    const accesses = [];
    a64.instructionHook = (address) => address === CODE + 8;
    a64.accessObserver = (...access) => accesses.push(access);
    expect([a64.run(100), r[15], r[0]]).toEqual([Stop.Breakpoint, CODE + 8, 0x10000]);
    expect(accesses).toEqual([[0x10008, 16, true, 0x10008]]);
  });
});
