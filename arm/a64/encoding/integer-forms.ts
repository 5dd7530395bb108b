import { Bits, type Field, RA, RD, RM, RN } from "./field.ts";
import { Family, type Form, FormList, named } from "./form.ts";
import { condition, oppositeCondition } from "./name-fields.ts";
import {
  addImmediate,
  bitmaskImmediate,
  converted,
  derived,
  IMMR,
  IMMS,
  immediate,
  movedImmediate,
  target,
  wideImmediate,
} from "./number-fields.ts";
import { SP, ZR } from "./operand.ts";
import { extendedRegister, general, repeated, restricted, shiftedRegister } from "./register-fields.ts";

/** The registers of one width, and the bit that selects it. */
class Width {
  readonly sf: number;
  readonly d: Field;
  readonly n: Field;
  readonly m: Field;
  readonly a: Field;
  readonly dOrSp: Field;
  readonly nOrSp: Field;

  constructor(readonly bits: number) {
    this.sf = bits === 64 ? 1 << 31 : 0;
    [this.d, this.n, this.m, this.a] = [RD, RN, RM, RA].map((at) => general(at, bits));
    [this.dOrSp, this.nOrSp] = [RD, RN].map((at) => general(at, bits, SP));
  }

  /** A bit's number, in a field that has room for 64. */
  bitAt(position: number): Field {
    return immediate(new Bits(position, Math.log2(this.bits)));
  }
}

export const W = new Width(32);
export const X = new Width(64);
export const flagsImmediate = immediate(new Bits(0, 4));

/** Aliases put the zero register in these places. */
const ZERO_D = RD.mask;
const ZERO_N = RN.mask;
const ZERO_M = RM.mask;
const ZERO_A = RA.mask;
const SUBTRACTS = 1 << 30;
const INVERTS = 1 << 21;

function moves(list: FormList, { sf, bits, d, m, dOrSp, nOrSp }: Width): void {
  list.alias("mov", sf | 0x2a000000 | ZERO_N, [d, m]);
  list.alias("mov", sf | 0x11000000, [
    dOrSp,
    restricted(nOrSp, ({ number }, word) => number === SP || RD.get(word) === 31),
  ]);
  list.alias("mov", sf | 0x52800000, [d, movedImmediate(bits, false)]);
  list.alias("mov", sf | 0x12800000, [d, movedImmediate(bits, true)]);
  list.alias("mov", sf | 0x32000000 | ZERO_N, [dOrSp, bitmaskImmediate(bits)]);
  list.spelling("mov", sf | 0x2a000000 | ZERO_N, [d, shiftedRegister(bits, true)]);
  for (const [name, code] of named("movn - movz movk")) {
    list.add(name, sf | 0x12800000 | (code << 29), [d, wideImmediate(bits)]);
  }
}

function arithmetic(list: FormList, { sf, bits, d, n, m, dOrSp, nOrSp }: Width): void {
  const shifted = shiftedRegister(bits, false);
  const extended = extendedRegister(bits);
  const negated = converted(addImmediate, (value) => -value);
  for (const [name, code] of named("add adds sub subs")) {
    const base = sf | (code << 29);
    const result = code & 1 ? d : dOrSp;
    const comparison = ["", "cmn", "", "cmp"][code];
    const ways: [number, Field, Field, Field][] = [
      [0x11000000, result, nOrSp, addImmediate],
      [0x0b000000, d, n, shifted],
      [0x0b200000, result, nOrSp, extended],
    ];
    for (const [value, ...fields] of ways) {
      list.add(name, base | value, fields);
      if (comparison) list.alias(comparison, base | value | ZERO_D, fields.slice(1));
    }
    list.spelling(name, (base ^ SUBTRACTS) | 0x11000000, [result, nOrSp, negated]);
    if (comparison) list.spelling(comparison, (base ^ SUBTRACTS) | 0x11000000 | ZERO_D, [nOrSp, negated]);
  }
  for (const [name, code] of named("- - neg negs"))
    list.alias(name, sf | 0x0b000000 | (code << 29) | ZERO_N, [d, shifted]);
  for (const [name, code] of named("adc adcs sbc sbcs")) list.add(name, sf | 0x1a000000 | (code << 29), [d, n, m]);
  for (const [name, code] of named("- - ngc ngcs")) list.alias(name, sf | 0x1a000000 | (code << 29) | ZERO_N, [d, m]);
}

function logic(list: FormList, { sf, bits, d, n, dOrSp }: Width): void {
  const shifted = shiftedRegister(bits, true);
  const mask = bitmaskImmediate(bits);
  for (const [name, code] of named("and orr eor ands")) {
    const inverse = ["bic", "orn", "eon", "bics"][code];
    const result = name === "ands" ? d : dOrSp;
    list.add(name, sf | 0x12000000 | (code << 29), [result, n, mask]);
    list.add(name, sf | 0x0a000000 | (code << 29), [d, n, shifted]);
    list.add(inverse, sf | 0x0a000000 | INVERTS | (code << 29), [d, n, shifted]);
    list.spelling(inverse, sf | 0x12000000 | (code << 29), [result, n, converted(mask, (value) => ~value)]);
  }
  list.alias("tst", sf | 0x72000000 | ZERO_D, [n, mask]);
  list.alias("tst", sf | 0x6a000000 | ZERO_D, [n, shifted]);
  list.alias("mvn", sf | 0x2a000000 | INVERTS | ZERO_N, [d, shifted]);
}

function bitfields(list: FormList, width: Width): void {
  const { sf, bits, d, n, m } = width;
  const top = bits - 1;
  const base = sf | 0x13000000 | (bits === 64 ? 1 << 22 : 0);
  const [signed, inserting, unsigned] = [base, base | (1 << 29), base | (2 << 29)];
  const [immr, imms] = [width.bitAt(16), width.bitAt(10)];
  // The instructions have a rotation (IMMR) and a top bit (IMMS). Their aliases are written with a lowest bit and a width.
  const lowestOf = (word: number): number => -IMMR.get(word) & top;
  const lowest = derived(
    immr.mask,
    () => [0, top],
    lowestOf,
    (value) => IMMR.put(-value & top),
  );
  const insertedWidth = derived(
    imms.mask,
    (word) => [1, bits - lowestOf(word)],
    (word) => IMMS.get(word) + 1,
    (value) => IMMS.put(value - 1),
  );
  const extractedWidth = derived(
    imms.mask,
    (word) => [1, bits - IMMR.get(word)],
    (word) => IMMS.get(word) + 1 - IMMR.get(word),
    (value, word) => IMMS.put(IMMR.get(word) + value - 1),
  );
  const leftShift = derived(
    immr.mask | imms.mask,
    () => [0, top],
    (word) => top - IMMS.get(word),
    (value) => IMMR.put(-value & top) | IMMS.put(top - value),
  );

  list.alias("asr", signed | IMMS.put(top), [d, n, immr]);
  list.alias("lsr", unsigned | IMMS.put(top), [d, n, immr]);
  list.alias("lsl", unsigned, [d, n, leftShift]);
  for (const [letter, size] of named(bits === 64 ? "b h w" : "b h")) {
    list.alias(`sxt${letter}`, signed | IMMS.put((8 << size) - 1), [d, W.n]);
    if (bits === 32) list.alias(`uxt${letter}`, unsigned | IMMS.put((8 << size) - 1), [d, n]);
    else if (size < 2) list.spelling(`uxt${letter}`, 0x53000000 | IMMS.put((8 << size) - 1), [d, W.n]);
  }
  list.spelling("uxtw", 0x2a000000 | ZERO_N, [d, W.m]);
  list.spelling("bfc", inserting | ZERO_N, [d, lowest, insertedWidth]);
  for (const [value, name, extract, insert] of [
    [signed, "sbfm", "sbfx", "sbfiz"],
    [inserting, "bfm", "bfxil", "bfi"],
    [unsigned, "ubfm", "ubfx", "ubfiz"],
  ] as const) {
    list.add(name, value, [d, n, immr, imms]);
    list.alias(extract, value, [d, n, immr, extractedWidth]);
    list.alias(insert, value, [d, n, lowest, insertedWidth]);
  }
  list.add("extr", base | 0x800000, [d, n, m, imms]);
  list.alias("ror", base | 0x800000, [d, repeated(n), imms]);
}

function conditionals(list: FormList, { sf, d, n, m }: Width): void {
  for (const [name, code] of named("ccmn ccmp")) {
    list.add(name, sf | 0x3a400000 | (code << 30), [n, m, flagsImmediate, condition]);
    list.add(name, sf | 0x3a400800 | (code << 30), [n, immediate(RM), flagsImmediate, condition]);
  }
  const selection = (code: number): number => sf | 0x1a800000 | ((code >> 1) << 30) | ((code & 1) << 10);
  for (const [name, code] of named("csel csinc csinv csneg")) list.add(name, selection(code), [d, n, m, condition]);
  for (const [name, code] of named("- cset csetm"))
    list.alias(name, selection(code) | ZERO_N | ZERO_M, [d, oppositeCondition]);
  for (const [name, code] of named("- cinc cinv cneg")) {
    const source = restricted(n, ({ number }) => number !== ZR || name === "cneg");
    list.alias(name, selection(code), [d, repeated(source), oppositeCondition]);
  }
}

/** Division, variable shifts, CRCs, bit counts and reversals, and multiplication. */
function others(list: FormList, { sf, bits, d, n, m, a }: Width): void {
  for (const [name, code] of named("- - udiv sdiv - - - - lslv lsrv asrv rorv")) {
    list.add(name, sf | 0x1ac00000 | (code << 10), [d, n, m]);
    if (code >= 8) list.alias(name.slice(0, 3), sf | 0x1ac00000 | (code << 10), [d, n, m]);
  }
  for (const [letter, size] of named(bits === 64 ? "- - - x" : "b h w")) {
    for (const [operation, code] of named("crc32 crc32c")) {
      list.add(operation + letter, sf | 0x1ac04000 | (code << 12) | (size << 10), [W.d, W.n, m], {
        operation,
        detail: 1 << size,
      });
    }
  }
  for (const [name, code] of named(bits === 64 ? "rbit rev16 rev32 rev clz cls" : "rbit rev16 rev - clz cls")) {
    list.add(name, sf | 0x5ac00000 | (code << 10), [d, n]);
  }
  for (const [name, code] of named("madd msub")) list.add(name, sf | 0x1b000000 | (code << 15), [d, n, m, a]);
  for (const [name, code] of named("mul mneg")) list.alias(name, sf | 0x1b000000 | (code << 15) | ZERO_A, [d, n, m]);
}

export function integerForms(): Form[] {
  const list = new FormList(Family.Integer);
  for (const width of [W, X]) {
    for (const add of [moves, arithmetic, logic, bitfields, conditionals, others]) add(list, width);
  }
  const distance = new Bits(5, 19, 29, 2);
  list.add("adr", 0x10000000, [X.d, target(distance, 1)]);
  list.add("adrp", 0x90000000, [X.d, target(distance, 0x1000)]);
  for (const [sign, unsigned] of named("s u")) {
    const base = 0x9b000000 | (unsigned << 23);
    for (const [name, code] of named("maddl msubl"))
      list.add(sign + name, base | 0x200000 | (code << 15), [X.d, W.n, W.m, X.a]);
    for (const [name, code] of named("mull mnegl"))
      list.alias(sign + name, base | 0x200000 | (code << 15) | ZERO_A, [X.d, W.n, W.m]);
    list.add(`${sign}mulh`, base | 0x400000 | ZERO_A, [X.d, X.n, X.m]);
  }
  return list.forms;
}
