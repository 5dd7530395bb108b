import { expect, it } from "vitest";
import { TRAP_INSTRUCTION } from "../../arm/cpu.ts";
import { Mode } from "../../arm/psr.ts";
import { describeWith } from "../support/outside-programs.ts";
import { bareMachine, CODE } from "./support/bare-machine.ts";
import { arithmeticMakers, randomSource } from "./support/random-code.ts";
import { unicornNeeds, unicornRunner } from "./support/unicorn.ts";

const DATA = 0x10000;
const DATA_WORDS = 0x100;
const CODE_WORDS = 0x400;
const ANSWER_WORDS = 16 + DATA_WORDS;
const ALWAYS = 0xe0000000;
const MODES = [Mode.Fiq32, Mode.Irq32, Mode.Svc32, Mode.Abt32, Mode.Und32, Mode.Sys32];

let runUnicorn;

function askUnicorn(cases, ...options) {
  const input = new Uint32Array(cases.length * (17 + CODE_WORDS + DATA_WORDS));
  for (const [index, { registers, cpsr, code, data }] of cases.entries()) {
    const at = index * (17 + CODE_WORDS + DATA_WORDS);
    input.set([...registers, cpsr, code.length, ...code], at);
    input.set(data, at + 17 + CODE_WORDS);
  }
  const words = runUnicorn(input, ...options);
  return cases.map((_, index) => words.subarray(index * ANSWER_WORDS, (index + 1) * ANSWER_WORDS));
}

function askSwibox({ cpu, ram, poke }, { registers, cpsr, code, data }) {
  poke(CODE, ...code, TRAP_INSTRUCTION);
  poke(DATA, ...data);
  cpu.cpsr = cpsr;
  cpu.r.set([...registers, CODE]);
  cpu.run(2 * code.length);
  return Uint32Array.of(...cpu.r.subarray(0, 15), cpu.cpsr, ...ram.words.subarray(DATA / 4, DATA / 4 + DATA_WORDS));
}

/** Anything whose result ARMv4 defines. Transfers are preceded by instructions that point them at the data. */
function integerCode(random) {
  const register = () => random.below(15);
  const other = (...taken) => random.pick([...Array(15).keys()].filter((number) => !taken.includes(number)));
  const condition = () => (random.chance(0.6) ? ALWAYS : random.below(15) << 28);
  const arithmetic = arithmeticMakers(random, register, register);
  const confine = (number, mask) => ALWAYS | 0x02000000 | (number << 16) | (number << 12) | mask;
  const point = (base, mask) => [confine(base, mask), ...[0x801, 0xc02].map((bits) => confine(base, bits) | 0x1800000)];
  const transfer = (alignment, make) => {
    const base = register();
    const index = other(base);
    const fields = (base << 16) | (other(base, index) << 12) | (random.below(2) << 23);
    const indexing = random.pick([0, 0x1000000, 0x1200000]) | (random.below(2) << 20);
    const mask = 0x3f & -alignment;
    return [
      ...point(base, mask),
      confine(index, mask),
      condition() | make(fields | indexing, index, random.word() & mask),
    ];
  };
  const makers = [
    ...[...arithmetic, ...arithmetic].map((make) => () => [condition() | make()]),
    () => transfer(4, (bits, _, offset) => 0x04000000 | bits | offset),
    () => transfer(1, (bits, _, offset) => 0x04400000 | bits | offset),
    () => transfer(4, (bits, index) => 0x06000000 | bits | (random.below(3) << 7) | index),
    () =>
      transfer(1, (bits, index) => 0x06400000 | bits | (random.below(32) << 7) | (random.pick([1, 2]) << 5) | index),
    () => transfer(2, (bits, index) => bits | 0xb0 | index),
    () =>
      transfer(
        2,
        (bits, _, offset) => bits | 0x500090 | (random.pick([1, 2, 3]) << 5) | ((offset >> 4) << 8) | (offset & 15),
      ),
    () => transfer(4, (bits, index) => 0x01000090 | (bits & 0xff000) | (random.below(2) << 22) | index),
    () => {
      const base = register();
      const list = (random.word() & 0x7fff & ~(1 << base)) | (1 << other(base));
      return [...point(base, 0x3c), condition() | 0x08000000 | (random.word() & 0x1b00000) | (base << 16) | list];
    },
    () => [condition() | 0x0a000000 | (random.below(2) << 24), condition() | arithmetic[0]()],
    () => [condition() | 0x028f0000 | (register() << 12) | random.below(0x100)],
    () => [condition() | 0x0328f200 | random.below(16)],
    () => [condition() | 0x0321f000 | (random.below(4) << 6) | random.pick(MODES)],
  ];
  return Array.from({ length: 60 }, () => random.pick(makers)()).flat();
}

/** FPA operations beside their VFP twins. R0 points at two doubles, R1 holds a rounding mode, and R2 takes the flags. */
const FLOAT_OPERATIONS = {
  ADF: [0xee002101, 0xee302b01],
  MUF: [0xee102101, 0xee202b01],
  SUF: [0xee202101, 0xee302b41],
  RSF: [0xee302101, 0xee312b40],
  DVF: [0xee402101, 0xee802b01],
  RDF: [0xee502101, 0xee812b00],
  SQT: [0xee40a101, 0xeeb12bc1],
};

describeWith(unicornNeeds(), "the interpreter beside Unicorn", () => {
  runUnicorn = unicornRunner(new URL("support/unicorn-runner.c", import.meta.url));

  it("agrees on registers, flags and memory over 100,000 random instructions", () => {
    const random = randomSource(6);
    const cases = Array.from({ length: 900 }, () => ({
      registers: Array.from({ length: 15 }, random.value),
      cpsr: (random.below(16) << 28) | Mode.Svc32,
      code: integerCode(random),
      data: Array.from({ length: DATA_WORDS }, random.value),
    }));
    const machine = bareMachine({ jit: false });
    for (const [index, expected] of askUnicorn(cases).entries()) {
      // Unicorn keeps the A bit of later architectures.
      expected[15] &= ~0x100;
      expect(askSwibox(machine, cases[index]).join(), `case ${index}`).toBe(expected.join());
    }
    expect(machine.cpu.instructions).toBeGreaterThan(100_000);
  });

  it.each(Object.keys(FLOAT_OPERATIONS))("rounds %s and raises its flags as a VFP does, in every mode", (name) => {
    const random = randomSource(9);
    const [fpa, vfp] = FLOAT_OPERATIONS[name];
    const trials = Array.from({ length: 1200 }, (_, index) => {
      const first = random.double();
      const second = random.chance(0.2)
        ? [first[0] ^ (random.below(2) << 31), first[1] ^ random.below(4)]
        : random.double();
      return { single: index % 2 === 0, mode: random.below(4), operands: [first, second] };
    }).filter(({ operands }) => operands.every(([high, low]) => (~high & 0x7ff00000) !== 0 || low === 0));
    const start = { cpsr: Mode.Svc32, data: [] };
    const answers = askUnicorn(
      trials.map(({ single, mode, operands }) => ({
        ...start,
        registers: [DATA, mode << 22, ...Array(13).fill(0)],
        data: single
          ? operands.flatMap((pair) => [singleBits(pair), 0])
          : operands.flatMap(([high, low]) => [low, high]),
        // VLDR, VLDR, VMSR, the operation, VMRS, VSTR.
        code: [0xed900b00, 0xed901b02, 0xeee11a10, vfp, 0xeef12a10, 0xed802b04].map((word) =>
          single ? word & ~0x100 : word,
        ),
      })),
      "vfp",
    );
    const machine = bareMachine({ jit: false });
    for (const [index, { single, mode, operands }] of trials.entries()) {
      machine.cpu.fpa.status = 0;
      const double = single ? 0 : 0x8000;
      const answer = askSwibox(machine, {
        ...start,
        registers: [DATA, ...Array(14).fill(0)],
        data: [...(single ? operands.flatMap((pair) => [singleBits(pair), 0]) : operands.flat()), 0, 0],
        // LDF, LDF, the operation, RFS, STF.
        code: [
          0xed900100 | double,
          0xed901102 | double,
          fpa | (double >> 8) | (mode << 5),
          0xee302110,
          0xed802104 | double,
        ],
      });
      const theirs = answers[index];
      const expected = [theirs[2] & 0x1f, ...(single ? [theirs[20], 0] : [theirs[21], theirs[20]])];
      expect([answer[2] & 0x1f, answer[20], answer[21]], JSON.stringify(trials[index])).toEqual(expected);
    }
  });
});

function singleBits([high, low]) {
  return new Uint32Array(Float32Array.from(new Float64Array(Uint32Array.of(low, high).buffer)).buffer)[0];
}
