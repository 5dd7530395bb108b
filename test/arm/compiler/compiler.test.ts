import { describe, expect, it } from "vitest";
import { ModuleBudget } from "../../../arm/compiler/wasm/module-budget.ts";
import { Exception, Stop, TRAP_INSTRUCTION } from "../../../arm/cpu.ts";
import { Mode } from "../../../arm/psr.ts";
import { assembleWords, bareMachine, CODE, EAGER } from "../support/bare-machine.ts";

const TRAP = `DCD ${TRAP_INSTRUCTION}`;
const DATA = 0x10000;
const COUNT = `MOV r0,#0; MOV r1,#1000; loop: ADD r0,r0,#1; SUBS r1,r1,#1; BNE loop; ${TRAP}`;
const [ADD_TWO] = assembleWords("ADD r0,r0,#2");

const eagerMachine = (mode = Mode.Usr32) => bareMachine({ thresholds: EAGER, mode }).mapPages();

/** Runs from an address to a trap, and returns R0. */
function finish({ cpu }, address = CODE) {
  cpu.r[15] = address;
  expect(cpu.run(10_000_000)).toBe(Stop.Trap);
  return cpu.r[0];
}

function compiled(source, mode = Mode.Usr32) {
  const machine = eagerMachine(mode);
  machine.poke(4 * Exception.DataAbort, TRAP_INSTRUCTION);
  machine.load(source);
  finish(machine);
  expect(machine.cpu.compilations).toBeGreaterThan(0);
  return machine;
}

describe("the compiler", () => {
  it("leaves a short run to the interpreter, and compiles a long one", () => {
    const machine = bareMachine();
    machine.load(COUNT);
    finish(machine);
    expect(machine.cpu.compilations).toBe(0);
    for (let run = 0; run < 100; run++) finish(machine);
    expect([machine.cpu.compilations > 0, machine.cpu.instructions]).toEqual([true, 101 * 3002]);
  });

  it("keeps to a budget in an endless loop, and runs exactly one instruction when asked", () => {
    const { cpu, load } = eagerMachine();
    load("loop: ADD r0,r0,#1; B loop");
    expect([cpu.run(100_000), cpu.instructions < 100_100]).toEqual([Stop.Budget, true]);
    const before = cpu.instructions;
    cpu.run(1);
    expect(cpu.instructions - before).toBe(1);
  });

  it("takes an interrupt as soon as compiled code unmasks it", () => {
    const { cpu, load, poke } = eagerMachine(0x80 | Mode.Svc26);
    poke(4 * Exception.Irq, TRAP_INSTRUCTION);
    load("loop: ADD r0,r0,#1; CMP r0,#512; MOVEQ r1,#3; TEQP r1,#0; B loop");
    cpu.r[1] = 0x8000003;
    cpu.irqLine = true;
    expect([cpu.run(100_000), cpu.r[0]]).toEqual([Stop.Trap, 512]);
  });

  it("aborts a store that runs off the end of memory with the flags of the pass before", () => {
    const machine = eagerMachine();
    machine.poke(4 * Exception.DataAbort, TRAP_INSTRUCTION);
    machine.load("MOV r0,#&F0000; loop: STR r0,[r0],#4; CMP r0,#&100000; B loop");
    expect([finish(machine), machine.cpu.spsr, machine.r[14]]).toEqual([0x100000, 0x60000010, CODE + 12]);
    expect([machine.peek(0xffffc), machine.cpu.compilations > 0]).toEqual([0xffffc, true]);
  });

  it("rounds a single-precision sum of doubles only once", () => {
    const machine = compiled(`MOV r1,#100; loop: ADFS f0,f1,f2; SUBS r1,r1,#1; BNE loop; ${TRAP}`);
    machine.cpu.fpa.f.set([1 + 2 ** -24, 2 ** -80], 1);
    finish(machine);
    expect(machine.cpu.fpa.f[0]).toBe(1 + 2 ** -23);
  });

  it("lets a coprocessor replace the FPA under compiled code", () => {
    const machine = compiled(`MOV r1,#100; MVFD f0,#3; loop: FIX r0,f0; SUBS r1,r1,#1; BNE loop; ${TRAP}`);
    machine.cpu.attachCoprocessor(1, { operate: () => true, read: () => 7 });
    expect(finish(machine)).toBe(7);
  });
});

describe("code that is overwritten", () => {
  it("by the host takes effect", () => {
    const machine = compiled(COUNT);
    machine.poke(CODE + 8, ADD_TWO);
    expect(finish(machine)).toBe(2000);
  });

  it("by itself takes effect at once, without being compiled each time", () => {
    const machine = compiled(`MOV r0,#0; MOV r1,#2000
      loop: STRB r1,patch; patch: ADD r0,r0,#0; SUBS r1,r1,#1; BNE loop; ${TRAP}`);
    // Seven full turns of the low byte, then 0 to 208.
    expect(machine.r[0]).toBe(7 * ((255 * 256) / 2) + (208 * 209) / 2);
    expect(machine.cpu.compilations).toBeLessThan(20);
  });

  it("by a loop that was compiled before there was code there takes effect", () => {
    const machine = eagerMachine();
    machine.load(`MOV r2,#8; loop: LDR r3,[r4],#4; STR r3,[r5],#4; SUBS r2,r2,#1; BNE loop; ${TRAP}`);
    const copy = (words) => {
      machine.poke(DATA, ...words);
      machine.r.set([DATA, 0x40000], 4);
      finish(machine);
      return finish(machine, 0x40000);
    };
    expect([copy(assembleWords(COUNT)), copy(assembleWords(COUNT).with(2, ADD_TWO))]).toEqual([1000, 2000]);
  });

  it("through another mapping of its page takes effect", () => {
    const machine = compiled(COUNT);
    machine.setPage(0x50000, CODE | 0xffe);
    machine.load(`STR r2,[r3,#8]; ${TRAP}`, 0x20000);
    machine.r.set([ADD_TWO, 0x50000], 2);
    finish(machine, 0x20000);
    expect(finish(machine)).toBe(2000);
  });

  it("is not what a store beside it does", () => {
    const machine = compiled(
      `MOV r1,#1000; loop: STR r1,word; SUBS r1,r1,#1; BNE loop; LDR r0,word; ${TRAP}; word: DCD 0`,
    );
    for (let run = 0; run < 10; run++) finish(machine);
    const { compilations } = machine.cpu;
    expect([finish(machine), machine.cpu.compilations]).toEqual([1, compilations]);
  });
});

describe("a change of the page tables", () => {
  it("moves the data of compiled code", () => {
    const machine = compiled(`MOV r1,#100; MOV r2,#${DATA}; loop: LDR r0,[r2]; SUBS r1,r1,#1; BNE loop; ${TRAP}`);
    machine.poke(0x30000, 5);
    machine.setPage(DATA, 0x30ffe);
    expect(finish(machine)).toBe(5);
  });

  it("that keeps moving the data stops causing compilation", () => {
    const machine = compiled(`MOV r1,#100; MOV r2,#${DATA}; loop: LDR r0,[r2]; SUBS r1,r1,#1; BNE loop; ${TRAP}`);
    for (let page = 0x30000; page < 0x60000; page += 0x1000) {
      machine.poke(page, page);
      machine.setPage(DATA, page | 0xffe);
      expect(finish(machine)).toBe(page);
    }
    expect(machine.cpu.compilations).toBeLessThan(16);
  });

  it("protects data from compiled code", () => {
    const machine = compiled(`MOV r0,#${DATA}; loop: STRB r0,[r0],#1; TST r0,#&2000; BEQ loop; ${TRAP}`);
    machine.setPage(DATA + 0x1000, DATA + 0x1ef2);
    expect([finish(machine), machine.mmu.faultStatus]).toEqual([DATA + 0x1800, 15]);
  });

  it("lets two programs take turns at one address, each keeping its compiled code", () => {
    const machine = compiled(COUNT);
    machine.poke(0x30000, ...assembleWords(COUNT).with(2, ADD_TWO));
    const turns = () =>
      [0x30000, CODE].map((page) => {
        machine.setPage(CODE, page | 0xffe);
        return finish(machine);
      });
    for (let round = 0; round < 10; round++) turns();
    const { compilations } = machine.cpu;
    expect([turns(), machine.cpu.compilations]).toEqual([[2000, 1000], compilations]);
  });
});

describe("the code cache", () => {
  it("drops code when it is full, and compiles it again when it is hot", () => {
    const machine = bareMachine({ thresholds: { ...EAGER, cachedInstructions: 30 } }).mapPages();
    const copies = Array.from({ length: 20 }, (_, index) => CODE + 0x100 * index);
    for (const address of copies) machine.load(COUNT, address);
    const round = () => {
      const before = machine.cpu.compilations;
      expect(copies.map((address) => finish(machine, address))).toEqual(copies.map(() => 1000));
      return machine.cpu.compilations - before;
    };
    for (let warming = 0; warming < 4; warming++) round();
    expect(round()).toBeGreaterThanOrEqual(10);
  });

  it("keeps code whose module is evicted, for its own sake or another's, and does not translate it again", () => {
    const moduleBudget = new ModuleBudget(4);
    const machine = bareMachine({ thresholds: { ...EAGER, passesPerInstruction: 1e6 }, moduleBudget }).mapPages();
    const copies = Array.from({ length: 6 }, (_, index) => CODE + 0x100 * index);
    for (const address of copies) machine.load(COUNT, address);
    const round = () => expect(copies.map((address) => finish(machine, address))).toEqual(copies.map(() => 1000));
    for (let warming = 0; warming < 3; warming++) round();
    const { compilations } = machine.cpu;
    for (let rival = 0; rival < 5; rival++) moduleBudget.admit({ functionsInUse: 1000, evict() {} });
    round();
    expect([compilations >= copies.length, machine.cpu.compilations]).toEqual([true, compilations]);
  });
});
