import { Shift } from "../../decoder.ts";
import { StateWord } from "../../layout.ts";
import { type Operand, ones } from "../encoding/operand.ts";
import { resultWord, sourceWord } from "../state.ts";
import { halves } from "./accumulator.ts";
import { countLeadingSigns, countLeadingZeros, crc, reverseParts } from "./bit-operations.ts";
import type { Core, Preparer } from "./core.ts";

/** How an addition or subtraction differs from a plain ADD. */
interface Arithmetic {
  readonly subtracts?: boolean;
  readonly carries?: boolean;
  readonly setsFlags?: boolean;
}

const CRC_32 = 0xedb88320n;
const CRC_32C = 0x82f63b78n;

/** Adds a register and a carry to the accumulator, and sets the flags. */
function addSettingFlags({ accumulator, words, r }: Core, at: number, carry: number, wide: boolean): void {
  const left = wide ? words[at + 1] : words[at];
  const right = wide ? accumulator.high : accumulator.low;
  accumulator.add(words[at], words[at + 1], carry);
  const top = wide ? accumulator.high : accumulator.low;
  r[StateWord.Negative] = top;
  r[StateWord.NonZero] = top | accumulator.low;
  r[StateWord.Carry] = ((left & right) | ((left | right) & ~top)) >>> 31;
  r[StateWord.Overflow] = (left ^ top) & (right ^ top);
}

function arithmetic({ subtracts = false, carries = false, setsFlags = false }: Arithmetic): Preparer {
  return (core, { operands: [d, n, m] }) => {
    const { accumulator, words, r } = core;
    const [to, from, wide, load] = [resultWord(d.number), sourceWord(n.number), d.bits === 64, accumulator.loader(m)];
    return () => {
      load();
      if (subtracts) accumulator.invert();
      const carry = carries ? r[StateWord.Carry] : subtracts ? 1 : 0;
      if (setsFlags) addSettingFlags(core, from, carry, wide);
      else accumulator.add(words[from], words[from + 1], carry);
      accumulator.store(to, wide);
    };
  };
}

function conditionalCompare({ subtracts = false }): Preparer {
  return (core, { operands: [n, m, otherwise, condition] }) => {
    const [from, load, psr] = [sourceWord(n.number), core.accumulator.loader(m), Number(otherwise.value) << 28];
    return () => {
      if (!core.holds(condition.number)) return core.setFlags(psr);
      load();
      if (subtracts) core.accumulator.invert();
      addSettingFlags(core, from, subtracts ? 1 : 0, n.bits === 64);
    };
  };
}

function logic(combine: (left: number, right: number) => number, { setsFlags = false } = {}): Preparer {
  return ({ accumulator, words, r }, { operands: [d, n, m] }) => {
    const [to, from, wide, load] = [resultWord(d.number), sourceWord(n.number), d.bits === 64, accumulator.loader(m)];
    return () => {
      load();
      accumulator.set(combine(words[from], accumulator.low), combine(words[from + 1], accumulator.high));
      accumulator.store(to, wide);
      if (!setsFlags) return;
      r[StateWord.Negative] = words[wide ? to + 1 : to];
      r[StateWord.NonZero] = words[to] | words[to + 1];
      r[StateWord.Carry] = r[StateWord.Overflow] = 0;
    };
  };
}

/** Puts what `load` leaves in the accumulator into the bits of `d` under `mask`. */
function merge({ accumulator, words }: Core, d: Operand, mask: bigint, load: () => void): () => void {
  const [to, [low, high]] = [resultWord(d.number), halves(mask)];
  return () => {
    load();
    accumulator.set((words[to] & ~low) | (accumulator.low & low), (words[to + 1] & ~high) | (accumulator.high & high));
    accumulator.store(to, d.bits === 64);
  };
}

function moveWide({ inverts = false }): Preparer {
  return ({ accumulator }, { operands: [d, value] }) => {
    const [to, load] = [resultWord(d.number), accumulator.loader(value)];
    return () => {
      load();
      if (inverts) accumulator.invert();
      accumulator.store(to, d.bits === 64);
    };
  };
}

/** Moves the field to the top of the register, and then down to its place. */
function extractField(down: Shift): Preparer {
  return ({ accumulator }, { operands: [d, n, rotation, top] }) => {
    const [to, from, wide] = [resultWord(d.number), sourceWord(n.number), d.bits === 64];
    const left = d.bits - 1 - Number(top.value);
    const right = (left + Number(rotation.value)) % d.bits;
    return () => {
      accumulator.load(from, wide);
      accumulator.shiftLeft(left);
      accumulator.shift(down, right, wide);
      accumulator.store(to, wide);
    };
  };
}

const insertField: Preparer = (core, { operands: [d, n, rotation, top] }) => {
  const source = ones(Number(top.value) + 1);
  const mask = top.value >= rotation.value ? source >> rotation.value : source << (BigInt(d.bits) - rotation.value);
  return merge(core, d, mask, core.accumulator.loader({ ...n, modifier: "ror", amount: Number(rotation.value) }));
};

const extractPair: Preparer = ({ accumulator, words }, { operands: [d, n, m, lowest] }) => {
  const [to, above, below, amount] = [
    resultWord(d.number),
    sourceWord(n.number),
    sourceWord(m.number),
    Number(lowest.value),
  ];
  return () => {
    accumulator.set(words[below], d.bits === 64 ? words[below + 1] : words[above]);
    accumulator.funnel(amount, words[above], words[above + 1]);
    accumulator.store(to, d.bits === 64);
  };
};

/** The options say what is done to the second source, which is chosen if the condition fails. */
function select({ inverts = false, increments = false }): Preparer {
  return (core, { operands: [d, n, m, condition] }) => {
    const { accumulator } = core;
    const [to, first, second, wide] = [resultWord(d.number), sourceWord(n.number), sourceWord(m.number), d.bits === 64];
    return () => {
      const holds = core.holds(condition.number);
      accumulator.load(holds ? first : second, wide);
      if (!holds && inverts) accumulator.invert();
      if (!holds && increments) accumulator.add(1, 0);
      accumulator.store(to, wide);
    };
  };
}

function variableShift(type: Shift): Preparer {
  return ({ accumulator, words }, { operands: [d, n, m] }) => {
    const [to, from, by, wide] = [resultWord(d.number), sourceWord(n.number), sourceWord(m.number), d.bits === 64];
    return () => {
      accumulator.load(from, wide);
      accumulator.shift(type, words[by] & (d.bits - 1), wide);
      accumulator.store(to, wide);
    };
  };
}

function relativeAddress(keptBits: number): Preparer {
  return ({ accumulator }, { operands: [d, target] }) => {
    const [to, [low, high]] = [resultWord(d.number), halves(target.value)];
    return (address) => {
      accumulator.set(address & keptBits, 0);
      accumulator.add(low, high);
      accumulator.store(to, true);
    };
  };
}

type Compute = (sources: bigint[], bits: number, detail: number) => bigint;

/** For the rarer instructions, which are plainer in BigInts. `fit` says how the sources are read. */
function inBigInts(fit: typeof BigInt.asIntN, compute: Compute): Preparer {
  return (core, { form, operands: [d, ...sources] }) =>
    () => {
      const values = sources.map(({ number, bits }) => fit(bits, core.get(number)));
      core.set(d.number, compute(values, d.bits, form.detail), d.bits);
    };
}

const signed = (compute: Compute): Preparer => inBigInts(BigInt.asIntN, compute);
const unsigned = (compute: Compute): Preparer => inBigInts(BigInt.asUintN, compute);

const multiplyAdd = ([n, m, a]: bigint[]): bigint => a + n * m;
const multiplySubtract = ([n, m, a]: bigint[]): bigint => a - n * m;
const multiplyHigh = ([n, m]: bigint[]): bigint => (n * m) >> 64n;
const divide = ([n, m]: bigint[]): bigint => (m === 0n ? 0n : n / m);

export const INTEGER_OPERATIONS: Readonly<Record<string, Preparer>> = {
  add: arithmetic({}),
  adds: arithmetic({ setsFlags: true }),
  sub: arithmetic({ subtracts: true }),
  subs: arithmetic({ subtracts: true, setsFlags: true }),
  adc: arithmetic({ carries: true }),
  adcs: arithmetic({ carries: true, setsFlags: true }),
  sbc: arithmetic({ subtracts: true, carries: true }),
  sbcs: arithmetic({ subtracts: true, carries: true, setsFlags: true }),
  ccmn: conditionalCompare({}),
  ccmp: conditionalCompare({ subtracts: true }),
  and: logic((n, m) => n & m),
  ands: logic((n, m) => n & m, { setsFlags: true }),
  bic: logic((n, m) => n & ~m),
  bics: logic((n, m) => n & ~m, { setsFlags: true }),
  orr: logic((n, m) => n | m),
  orn: logic((n, m) => n | ~m),
  eor: logic((n, m) => n ^ m),
  eon: logic((n, m) => n ^ ~m),
  movz: moveWide({}),
  movn: moveWide({ inverts: true }),
  movk: (core, { operands: [d, value] }) =>
    merge(core, d, 0xffffn << BigInt(value.amount ?? 0), core.accumulator.loader(value)),
  sbfm: extractField(Shift.Asr),
  ubfm: extractField(Shift.Lsr),
  bfm: insertField,
  extr: extractPair,
  csel: select({}),
  csinc: select({ increments: true }),
  csinv: select({ inverts: true }),
  csneg: select({ inverts: true, increments: true }),
  lslv: variableShift(Shift.Lsl),
  lsrv: variableShift(Shift.Lsr),
  asrv: variableShift(Shift.Asr),
  rorv: variableShift(Shift.Ror),
  adr: relativeAddress(-1),
  adrp: relativeAddress(~0xfff),
  madd: unsigned(multiplyAdd),
  msub: unsigned(multiplySubtract),
  umaddl: unsigned(multiplyAdd),
  umsubl: unsigned(multiplySubtract),
  smaddl: signed(multiplyAdd),
  smsubl: signed(multiplySubtract),
  umulh: unsigned(multiplyHigh),
  smulh: signed(multiplyHigh),
  udiv: unsigned(divide),
  sdiv: signed(divide),
  clz: unsigned(([n], bits) => countLeadingZeros(n, bits)),
  cls: signed(([n], bits) => countLeadingSigns(n, bits)),
  rbit: unsigned(([n], bits) => reverseParts(n, bits, 1, bits)),
  rev: unsigned(([n], bits) => reverseParts(n, bits, 8, bits)),
  rev16: unsigned(([n], bits) => reverseParts(n, bits, 8, 16)),
  rev32: unsigned(([n], bits) => reverseParts(n, bits, 8, 32)),
  crc32: unsigned(([n, m], _, size) => crc(n, m, 8 * size, CRC_32)),
  crc32c: unsigned(([n, m], _, size) => crc(n, m, 8 * size, CRC_32C)),
};
