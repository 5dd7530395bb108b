import { expect, it } from "vitest";
import { A64Cpu, Slot, SP } from "../../../arm/a64/cpu.ts";
import { disassembleA64 } from "../../../arm/a64/disassembler.ts";
import { Family } from "../../../arm/a64/encoding/form.ts";
import { decode } from "../../../arm/a64/instructions.ts";
import { Stop, TRAP_INSTRUCTION } from "../../../arm/cpu.ts";
import { Mode } from "../../../arm/psr.ts";
import { rounds } from "../../hostile/rounds.ts";
import { describeWith } from "../../support/outside-programs.ts";
import { bareMachine, CODE, EAGER } from "../support/bare-machine.ts";
import { randomSource } from "../support/random-code.ts";
import { unicornNeeds, unicornRunner } from "../support/unicorn.ts";
import { DATA, formGroups, randomCode, randomState, randomWord, State } from "./support/random-code.ts";

const CASE_SIZE = State.Size + 0x80;
const UNDEFINED = 1;
const INEXACT = 0x10;

let runUnicorn;

function askUnicorn(cases) {
  const input = new Uint32Array(cases.length * CASE_SIZE);
  for (const [index, { state, code }] of cases.entries()) {
    input.set(state, index * CASE_SIZE);
    input.set([code.length, ...code], index * CASE_SIZE + State.Size);
  }
  const words = runUnicorn(input);
  return cases.map((_, index) => words.subarray(index * State.Size, (index + 1) * State.Size));
}

function machineWith(options) {
  const machine = bareMachine({ mode: Mode.Usr32, jit: false });
  return { ...machine, a64: new A64Cpu(machine.ram, machine.mmu, machine.cpu, options) };
}

/** Each register that is in a state, with its place there in doublewords. */
const REGISTERS = [...Array(31).keys(), SP].map((register, place) => [register, place]);
REGISTERS.push([Slot.Fpcr, State.Fpcr / 2], [Slot.Fpsr, State.Fpsr / 2]);

function askSwibox({ a64, cpu, ram, poke }, { state }) {
  const answer = state.slice();
  const [longs, bytes] = [new BigUint64Array(answer.buffer), new Uint8Array(answer.buffer)];
  const vectorAt = (register) => 4 * State.Vectors + 16 * register;
  for (const [register, place] of REGISTERS) a64.set(register, longs[place]);
  for (let register = 0; register < 32; register++)
    a64.vector(register).set(bytes.subarray(vectorAt(register), vectorAt(register + 1)));
  poke(DATA, ...state.subarray(State.Data));
  a64.pstate = state[State.Flags];
  cpu.r[15] = CODE;
  answer[State.Exception] = a64.run(5000) === Stop.Trap && a64.exception === undefined ? 0 : 1;
  for (const [register, place] of REGISTERS) longs[place] = a64.get(register);
  for (let register = 0; register < 32; register++) bytes.set(a64.vector(register), vectorAt(register));
  answer[State.Flags] = a64.pstate;
  answer.set(ram.words.subarray(DATA / 4, DATA / 4 + State.Size - State.Data), State.Data);
  return answer;
}

function describeDifference({ state, code }, ours, theirs) {
  const at = ours.findIndex((word, index) => word !== theirs[index]);
  if (at < 0) return [];
  const names = [
    `x${at >> 1}`,
    ["nzcv", "fpcr", "fpsr", "exception"][(at - State.Flags) >> 1],
    `v${(at - State.Vectors) >> 2}`,
    "data",
  ];
  const name = names[[State.Flags, State.Vectors, State.Data].filter((start) => at >= start).length];
  const listing = code.map((word, index) => disassembleA64(word, CODE + 4 * index)).join("; ");
  const [was, is, wanted] = [state, ours, theirs].map((words) => words[at].toString(16));
  return [
    `${listing}: ${name} word ${at & 3} was ${was}, is ${is}, should be ${wanted} (fpcr ${state[State.Fpcr].toString(16)})`,
  ];
}

/** With `passes` above one the last is compiled, since the machine compiles whatever has run before. */
function expectAgreement(machine, cases, passes = 1) {
  const answers = askUnicorn(cases);
  const differences = cases.flatMap((one, index) => {
    machine.poke(CODE, ...one.code, TRAP_INSTRUCTION);
    for (let pass = 1; pass < passes; pass++) askSwibox(machine, one);
    return describeDifference(one, askSwibox(machine, one), answers[index]);
  });
  expect(differences.slice(0, 20)).toEqual([]);
}

function makeCases(seed, count, length, wanted, options) {
  const random = randomSource(seed);
  const groups = formGroups(wanted);
  // The NOPs are what a literal load at the end reads.
  const padding = new Array(3).fill(0xd503201f);
  return Array.from({ length: rounds(count) }, () => ({
    state: randomState(random, options),
    code: [...randomCode(random, groups, length), ...padding],
  }));
}

const isInteger = ({ family }) => family === Family.Integer || family === Family.Branch;
const isTransfer = ({ family }) => family === Family.Transfer || family === Family.Structure;
const isVector = ({ family }) => family >= Family.Lanes;

/** Words that Unicorn runs and the core need not: optional cryptography, system registers, and "should be one" bits. */
function isLeftOpen(word) {
  const patterns = [
    [0xff3e0c00, 0x4e280800],
    [0xff208c00, 0x5e000000],
    [0xff3e0c00, 0x5e280800],
    [0xbfe0fc00, 0x0ee0e000],
    [0xfe000000, 0xd4000000],
    [0xfe000000, 0xd6000000],
    [0x3f000000, 0x08000000],
    [0xff600000, 0x9b400000],
  ];
  return patterns.some(([mask, value]) => (word & mask) >>> 0 === value);
}

describeWith(unicornNeeds(), "the AArch64 core against Unicorn", () => {
  runUnicorn = unicornRunner(new URL("support/unicorn-runner.c", import.meta.url));

  it("interprets integer instructions and branches", () => {
    expectAgreement(machineWith({ jit: false }), makeCases(1, 600, 8, isInteger));
  });

  it("interprets loads and stores", () => {
    expectAgreement(machineWith({ jit: false }), makeCases(2, 500, 5, isTransfer));
  });

  it("interprets floating point and Advanced SIMD, in every FPCR mode and with every FPSR flag", () => {
    expectAgreement(machineWith({ jit: false }), makeCases(3, 2500, 3, isVector));
  });

  it.each([
    ["integer instructions and branches", 5, 25, 20, isInteger],
    ["loads and stores", 6, 25, 8, (form) => isTransfer(form) || form.operation === "add"],
    ["floating point and Advanced SIMD", 7, 70, 5, isVector],
  ])("compiles %s", (_, seed, count, length, wanted) => {
    const machine = machineWith({ thresholds: EAGER });
    const cases = makeCases(seed, count, length, wanted, { modes: false });
    // Compiled code notes the inexact exception only for a program that has looked at the FPSR.
    for (const { state } of cases) state[State.Fpsr] = INEXACT;
    expectAgreement(machine, cases, 3);
    expect(machine.a64.compilations).toBeGreaterThanOrEqual(cases.length);
  });

  it("compiles a loop of mixed instructions, whatever the FPCR", () => {
    const machine = machineWith({ thresholds: EAGER });
    const cases = makeCases(8, 15, 5, (form) => form.family !== Family.System);
    // The count is kept in memory, at the end of the data, since the instructions may use any register.
    const decrement = [0xd2a00020, 0xb944fc01, 0x51000421, 0xb904fc01];
    for (const { state, code } of cases) {
      state.set([INEXACT], State.Fpsr);
      state[State.Size - 1] = 12;
      code.push(...decrement);
      code.push((0x35000001 | ((-code.length & 0x7ffff) << 5)) >>> 0);
    }
    expectAgreement(machine, cases);
    expect(machine.a64.compilations).toBeGreaterThanOrEqual(cases.length);
  });

  it("finds undefined only what Unicorn does", () => {
    const random = randomSource(4);
    const groups = formGroups(() => true);
    const state = randomState(random);
    const nearMiss = () => randomWord(random, random.pick(random.pick(groups))) ^ (1 << (10 + random.below(22)));
    const words = Array.from({ length: rounds(8000) }, () => (random.chance(0.8) ? nearMiss() >>> 0 : random.word()));
    const refused = words.filter((word) => !decode(word) && !isLeftOpen(word));
    const answers = askUnicorn(refused.map((word) => ({ state, code: [word] })));
    const run = refused.filter((_, index) => answers[index][State.Exception] !== UNDEFINED);
    expect(refused.length).toBeGreaterThan(1000);
    expect(run.slice(0, 20).map((word) => word.toString(16))).toEqual([]);
  });
});
