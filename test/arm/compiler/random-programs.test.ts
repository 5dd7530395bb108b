import { describe, expect, it } from "vitest";
import { ModuleBudget } from "../../../arm/compiler/wasm/module-budget.ts";
import { Stop } from "../../../arm/cpu.ts";
import { Mode } from "../../../arm/psr.ts";
import { rounds } from "../../hostile/rounds.ts";
import { assembleWords, bareMachine, EAGER } from "../support/bare-machine.ts";
import { arithmeticMakers, randomSource } from "../support/random-code.ts";

const SEEDS = rounds(16);
const LENGTH = 96;
/** The program lies across a page boundary. */
const START = 0x9000 - 2 * LENGTH;
const END = START + 4 * LENGTH;
const DATA = 0x10000;
const DATA_PAGES = 4;
const MEMORY_END = DATA + 0x1000 * DATA_PAGES;
const ALWAYS = 0xe0000000;

/** An exception skips the instruction that caused it, and an interrupt returns with interrupts masked. */
const HANDLERS = assembleWords(
  `SWI 0; MOVS pc,lr; MOVS pc,lr; MOV pc,#&9000; SUBS pc,lr,#4; SUBS pc,lr,#4; B irq; SWI 0
   irq: ORR lr,lr,#&8000000; SUBS pc,lr,#4`,
  0,
);

/** R0-R7 hold values, R8 a small offset, R9 a pointer into the program, and R10-R13 pointers to data. */
function instructionMaker(random) {
  const wild = (usual) => () => (random.chance(0.015) ? random.below(16) : usual());
  const value = wild(() => random.below(8));
  const pointer = wild(() => (random.chance(0.05) ? 9 : 10 + random.below(4)));
  const offset = () => (random.chance(0.1) ? random.below(32) : 4 * random.below(12));
  const indexing = () =>
    random.pick([0, 0x1000000, 0x1000000, 0x1200000, random.below(2) << 21]) | (random.word() & 0x900000);
  const transfer = () => indexing() | (pointer() << 16) | (value() << 12);
  const branch = (index) => 0x0a000000 | ((random.below(LENGTH) - index - 2) & 0xffffff);
  const floatFields = () =>
    (random.word() & 0x7700f) | random.pick([0, 0x80, 0x80, 0x80000]) | (random.chance(0.1) ? random.below(4) << 5 : 0);
  const arithmetic = arithmeticMakers(
    random,
    value,
    wild(() => random.below(14)),
  );
  const integer = [
    ...arithmetic,
    ...arithmetic.slice(0, 3),
    () => 0x04000000 | transfer() | (random.below(2) << 22) | offset(),
    () => 0x04000000 | transfer() | offset(),
    () => 0x06000008 | transfer() | (random.below(2) << 22) | (random.below(3) << 7),
    () => transfer() | 0x400090 | (random.pick([1, 1, 2, 3]) << 5) | (2 * random.below(8)),
    () =>
      0x08000000 |
      (random.word() & 0x1b00000) |
      (pointer() << 16) |
      (random.word() & random.pick([0xff, 0xff, 0x40ff])),
    () => 0x02000000 | (random.pick([2, 4]) << 21) | (pointer() << 16) | (pointer() << 12) | offset(),
    (index) => 0x0a000000 | ((-2 - Math.min(index, 1 + random.below(6))) & 0xffffff),
    () => 0x0a000000 | random.below(3),
    () => 0x02000000 | (random.pick([2, 4]) << 21) | 0x88000 | random.pick([1, 4, 8]),
    () => 0x00a10090 | (random.below(2) << 22) | (value() << 8) | value(),
    (index) => branch(index),
    (index) => branch(index) | 0x1000000,
    () => random.pick([0x01a0f00e, 0x01a0f00e, 0x01b0f00e, 0x092d4001, 0x08bd8001, 0x08fd8001, 0x049df004]),
    () => random.pick(rare)(),
  ];
  const rare = [
    () => random.word() & 0xfffffff,
    () => 0x051f0000 | (random.below(2) << 23) | (value() << 12) | offset(),
    () => 0x050f0000 | (random.below(2) << 23) | (value() << 12) | (random.chance(0.5) ? offset() : 4 * LENGTH),
    () => 0x01000090 | (random.below(2) << 22) | (pointer() << 16) | (value() << 12) | value(),
    () => 0x08400000 | (random.word() & 0x1b0ffff) | (pointer() << 16),
    () => random.pick([0x008ff008, 0x008ff008, 0x01a0f009, 0x01a0e00f, 0x0f000000]),
    () =>
      random.pick([
        0x010f0000 | (value() << 12),
        0x0128f000 | value(),
        0x0130f000 | (value() << 16),
        0x0121f000 | value(),
      ]),
  ];
  const float = [
    () => 0x0e000100 | (random.below(13) << 20) | floatFields(),
    () => 0x0e000100 | (random.below(6) << 20) | floatFields(),
    () => 0x0e008100 | (random.pick([0, 1, 2, 3, 4, random.below(16)]) << 20) | floatFields(),
    () => 0x0c000100 | transfer() | (random.word() & 0x408000) | random.below(8),
    () => 0x0c000100 | transfer() | (random.below(2) << 15) | random.below(8),
    () => 0x0c000200 | transfer() | (random.word() & 0x408000) | random.below(8),
    () => 0x0e90f110 | (random.below(4) << 21) | (random.word() & 0x7000f),
    () => 0x0e000110 | (random.pick([0, 1, 1, 3]) << 20) | floatFields(),
  ];
  const makers = random.chance(0.35) ? [...integer, ...float, ...float] : integer;
  return (index) => {
    const word = random.pick(makers)(index);
    const conditional = random.chance(word >>> 25 === 5 ? 0.75 : 0.3);
    return ((conditional ? random.below(16) << 28 : ALWAYS) | word) >>> 0;
  };
}

function snapshot({ cpu, mmu }) {
  const banks = [Mode.Usr26, Mode.Fiq26, Mode.Irq26, Mode.Svc26, Mode.Abt32, Mode.Und32];
  return {
    registers: [...cpu.r, cpu.cpsr].map((word) => word.toString(16)).join(),
    banks: banks
      .map((mode) => [8, 12, 13, 14].map((register) => cpu.banked(mode, register)) + cpu.bankedSpsr(mode))
      .join(),
    fault: [mmu.faultStatus, mmu.faultAddress].join(),
    float: [...cpu.fpa.save().registers, cpu.fpa.status].map((bits) => bits.toString(16)).join(),
    instructions: cpu.instructions,
  };
}

function runBothWays(seed) {
  const random = randomSource(seed);
  const model = random.pick(["strongarm", "strongarm", "strongarm", "arm610", "arm3", "arm2", "arm1"]);
  const modes = model === "strongarm" || model === "arm610" ? [Mode.Usr32, Mode.Usr26, Mode.Svc32, Mode.Svc26] : [0, 3];
  const mode = random.pick(modes);
  const thresholds = { ...EAGER, heat: random.pick([2, 6, 20]) };
  // Each eviction costs a garbage collection, so only some programs are short of modules.
  const moduleBudget = new ModuleBudget(seed % 16 === 0 ? 16 : undefined);
  const machines = [bareMachine({ model, thresholds, moduleBudget }), bareMachine({ model, jit: false })];
  const [compiled, interpreted] = machines;
  const both = (action) => machines.forEach(action);
  const makeInstruction = instructionMaker(random);
  const program = Array.from({ length: LENGTH }, (_, index) => makeInstruction(index));
  const data = Array.from({ length: 0x200 * DATA_PAGES }, () =>
    random.chance(0.1) ? [START + 4 * random.below(LENGTH), 0] : random.double(),
  );
  both((machine) => {
    machine.mapPages();
    machine.setPage(0, 0xaa2);
    for (let page = 1; page < 256; page++)
      if (page < 8 || (page > 9 && page < 16) || page >= 16 + DATA_PAGES) machine.setPage(page << 12, 0);
    machine.poke(0, ...HANDLERS);
    machine.poke(START, ...program, ...assembleWords(`B &${START.toString(16)}`, END));
    machine.poke(DATA, ...data.flat());
  });

  for (let slice = 0; slice < 60; slice++) {
    const somewhere = () => START + 4 * random.below(LENGTH);
    const pointer = () =>
      DATA + (random.chance(0.1) ? 0x1000 * random.below(DATA_PAGES + 1) - 8 : 4 * random.below(0x400 * DATA_PAGES));
    const registers = [...Array.from({ length: 8 }, random.value), 4 * random.below(8), somewhere()];
    registers.push(pointer(), pointer(), pointer(), pointer(), somewhere(), somewhere());
    const cpsr = (random.below(16) << 28) | (random.chance(0.9) ? mode : random.pick(modes));
    const floats = Array.from({ length: 8 }, random.double).map(([high, low]) => (BigInt(high) << 32n) | BigInt(low));
    const status = random.pick([0x10, 0x10, 0x70010, 0, random.word()]);
    const interrupting = random.chance(0.05);
    both(({ cpu }) => {
      cpu.cpsr = cpsr;
      cpu.r.set(registers);
      cpu.irqLine = interrupting;
      cpu.fpa.restore({ registers: BigUint64Array.from(floats), status });
    });
    if (random.chance(0.05)) {
      const index = random.below(LENGTH);
      const word = makeInstruction(index);
      both((machine) => machine.poke(START + 4 * index, word));
    }
    if (random.chance(0.05)) {
      // A page may go, be protected in part, or become another view of the data or of the program.
      const page = random.pick([0x8000, DATA, DATA + 0x1000, DATA + 0x2000, DATA + 0x3000]);
      const descriptor = random.pick([page, page, 0x9000, DATA]) | random.pick([0xffe, 0xffe, random.word() & 0xff3]);
      both((machine) => machine.setPage(page, descriptor));
    }
    const stop = compiled.cpu.run(20 + random.below(600));
    const behind = () => compiled.cpu.instructions - interpreted.cpu.instructions;
    while (behind() > 0) interpreted.cpu.run(behind());
    const [memory, expectedMemory] = machines.map(({ ram }) =>
      Buffer.from(ram.memory.buffer, ram.bytes.byteOffset, MEMORY_END),
    );
    const where = `seed ${seed}, slice ${slice}, ${model}`;
    expect(stop, where).toBe(Stop.Budget);
    expect(snapshot(compiled), where).toEqual(snapshot(interpreted));
    expect(memory.equals(expectedMemory), where).toBe(true);
  }
  return compiled.cpu.compilations;
}

describe("compiled code", () => {
  it(
    "leaves the same state as the interpreter, through aborts, interrupts, remapping and self-modification",
    () => {
      let compilations = 0;
      for (let seed = 0; seed < SEEDS; seed++) compilations += runBothWays(seed);
      expect(compilations).toBeGreaterThan(10 * SEEDS);
    },
    rounds(60_000),
  );
});
