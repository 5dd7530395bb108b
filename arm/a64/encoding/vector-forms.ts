/** Advanced SIMD, but for its loads and stores. */
import { Bits, type Field, RD, RM, RN } from "./field.ts";
import { Family, type Form, FormList, named } from "./form.ts";
import { W, X } from "./integer-forms.ts";
import { byteMask, constant, floatImmediate, floatZero, immediate, shiftedByte } from "./number-fields.ts";
import { SIZE_LETTERS, sizeCode } from "./operand.ts";
import { element, repeated, scalar, vector } from "./register-fields.ts";
import { type Group, VECTOR_GROUPS } from "./vector-tables.ts";

const Q = 1 << 30;
const U = 1 << 29;
const SCALAR = 0x50000000;
const MOVE = { operation: "move" };
const PERMUTE = { family: Family.Permute };

/** A multiplier's register and index, by the width of the element. */
const MULTIPLIERS: Readonly<Record<number, Field>> = {
  16: element(new Bits(16, 4), 16, new Bits(11, 1, 20, 2)),
  32: element(RM, 32, new Bits(11, 1, 21, 1)),
  64: element(RM, 64, new Bits(11, 1)),
};

const widthsOf = (letters: string): number[] => [...letters].map((letter) => 8 << SIZE_LETTERS.indexOf(letter));

/** The operand for a letter of a shape: see vector-tables.ts. `lanes` is 0 for a scalar instruction. */
function fieldFor(letter: string, at: Bits, bits: number, lanes: number): Field {
  const shift = (): Bits => new Bits(16, Math.log2(bits));
  switch (letter) {
    case "v":
      return lanes ? vector(at, bits, lanes) : scalar(at, bits);
    case "w":
      return lanes ? vector(at, 2 * bits, 64 / bits) : scalar(at, 2 * bits);
    case "p":
      return vector(at, 2 * bits, lanes / 2);
    case "s":
      return scalar(at, bits);
    case "t":
      return scalar(at, 2 * bits);
    case "e":
      return MULTIPLIERS[bits];
    case "l":
      return immediate(shift());
    case "r":
      return immediate(shift(), bits, -1);
    case "z":
      return floatZero;
    default:
      return constant(letter === "c" ? bits : 0);
  }
}

function sizeBits({ sizing }: Group, shape: string, bits: number): number {
  if (sizing === "shift") return bits << 16;
  if (sizing === "integer") return sizeCode(bits) << 22;
  return (shape.includes("w") ? 2 * bits : bits) === 64 ? 1 << 22 : 0;
}

function regular(list: FormList, group: Group): void {
  const { family = Family.Lanes } = group;
  for (const [opcode, mnemonics, shape, vectorSizes, scalarSizes = ""] of group.rows) {
    for (const [name, place] of named(mnemonics)) {
      const selector = group.sizing === "float" ? new Bits(29, 1, 23, 1).put(place) : place * U;
      // ADDP and ADDV are ADD, applied to other elements.
      const operation = family === Family.Pairs || family === Family.Across ? name.slice(0, -1) : name;
      const add = (bits: number, lanes: number, kind: number): void => {
        const value = group.value | (opcode << group.opcodeAt) | selector | kind | sizeBits(group, shape, bits);
        const fields = [...shape].map((letter, index) => fieldFor(letter, [RD, RN, RM][index], bits, lanes));
        const suffix = kind === Q && shape.includes("w") ? "2" : "";
        list.add(name + suffix, value, fields, { family, operation });
        if (name === "not") list.alias("mvn", value, fields);
        if (name === "sshll" || name === "ushll") list.alias(`${name[0]}xtl${suffix}`, value, fields.slice(0, 2));
      };
      const fewestLanes = family === Family.Across ? 4 : 2;
      for (const bits of widthsOf(vectorSizes)) {
        if (64 / bits >= fewestLanes) add(bits, 64 / bits, 0);
        add(bits, 128 / bits, Q);
      }
      for (const bits of widthsOf(scalarSizes)) add(bits, 0, SCALAR);
    }
  }
}

function scalarPairs(list: FormList): void {
  const add = (name: string, value: number, bits: number): void =>
    list.add(name, value, [scalar(RD, bits), vector(RN, bits, 2)], {
      family: Family.Pairs,
      operation: name.slice(0, -1),
    });
  add("addp", 0x5ef1b800, 64);
  const floats = { fmaxnmp: 0x7e30c800, fminnmp: 0x7eb0c800, faddp: 0x7e30d800, fmaxp: 0x7e30f800, fminp: 0x7eb0f800 };
  for (const [name, value] of Object.entries(floats)) {
    add(name, value, 32);
    add(name, value | (1 << 22), 64);
  }
}

/** Those whose elements can only be bytes. */
function bytewise(list: FormList, q: number): void {
  const lanes = q ? 16 : 8;
  const [d, n, m] = [RD, RN, RM].map((at) => vector(at, 8, lanes));
  for (const [name, code] of named("and bic orr orn eor bsl bit bif")) {
    list.add(name, 0x0e201c00 | q | new Bits(29, 1, 22, 2).put(code), [d, n, m]);
  }
  list.alias("mov", 0x0ea01c00 | q, [d, repeated(n)]);
  for (const bits of [16, 32, 64]) {
    const [to, from] = [RD, RN].map((at) => vector(at, bits, (8 * lanes) / bits));
    list.spelling("mov", 0x0ea01c00 | q, [to, repeated(from)]);
  }
  list.add("rbit", 0x2e605800 | q, [d, n]);
  list.add("ext", 0x2e000000 | q, [d, n, m, immediate(new Bits(11, Math.log2(lanes)))], PERMUTE);
  for (let count = 1; count <= 4; count++) {
    for (const [name, code] of named("tbl tbx")) {
      list.add(name, 0x0e000000 | q | ((count - 1) << 13) | (code << 12), [d, vector(RN, 8, 16, count), m], PERMUTE);
    }
  }
}

/** DUP, INS, UMOV and SMOV. One field has both the size, as its lowest set bit, and the index above that. */
function copies(list: FormList, bits: number): void {
  const code = sizeCode(bits);
  const size = 1 << (16 + code);
  const indexAt = new Bits(17 + code, 4 - code);
  const [to, from] = [RD, RN].map((at) => element(at, bits, indexAt));
  const integer = bits === 64 ? X : W;
  const withAlias = (name: string, value: number, fields: Field[], ignored = 0): void => {
    list.add(name, value | size, fields, { ...MOVE, ignored });
    list.alias("mov", value | size, fields);
  };
  for (const q of bits === 64 ? [Q] : [0, Q]) {
    const d = vector(RD, bits, (q ? 128 : 64) / bits);
    list.add("dup", 0x0e000400 | q | size, [d, from], MOVE);
    list.add("dup", 0x0e000c00 | q | size, [d, integer.n], { ...MOVE, ignored: indexAt.mask });
  }
  withAlias("dup", 0x5e000400, [scalar(RD, bits), from]);
  withAlias("ins", 0x4e001c00, [to, integer.n]);
  withAlias("ins", 0x6e000400, [to, element(RN, bits, new Bits(11 + code, 4 - code))], new Bits(11, code).mask);
  if (bits >= 32) withAlias("umov", 0x0e003c00 | (bits === 64 ? Q : 0), [integer.d, from]);
  else list.add("umov", 0x0e003c00 | size, [W.d, from], MOVE);
  if (bits < 32) list.add("smov", 0x0e002c00 | size, [W.d, from]);
  if (bits < 64) list.add("smov", 0x0e002c00 | Q | size, [X.d, from]);
}

function immediates(list: FormList, q: number): void {
  const byte = new Bits(16, 3, 5, 5);
  const add = (name: string, op: number, mode: number, d: Field, value: Field): void =>
    list.add(name, 0x0f000400 | q | (op * U) | (mode << 12), [d, value], /mov/.test(name) ? MOVE : {});
  const whole = (bits: number): Field => vector(RD, bits, (q ? 128 : 64) / bits);
  for (const [op, move, logic] of [
    [0, "movi", "orr"],
    [1, "mvni", "bic"],
  ] as const) {
    for (const [bits, firstMode] of [
      [32, 0],
      [16, 8],
    ]) {
      for (let shift = 0; shift < bits; shift += 8) {
        add(move, op, firstMode + shift / 4, whole(bits), shiftedByte(byte, "lsl", shift));
        add(logic, op, firstMode + shift / 4 + 1, whole(bits), shiftedByte(byte, "lsl", shift));
      }
    }
    for (const shift of [8, 16]) add(move, op, 11 + shift / 8, whole(32), shiftedByte(byte, "msl", shift));
  }
  add("movi", 0, 14, whole(8), shiftedByte(byte, "lsl", 0));
  add("movi", 1, 14, q ? whole(64) : scalar(RD, 64), byteMask(byte));
  add("fmov", 0, 15, whole(32), floatImmediate(byte));
  if (q) add("fmov", 1, 15, whole(64), floatImmediate(byte));
}

export function vectorForms(): Form[] {
  const list = new FormList(Family.Lanes);
  for (const group of VECTOR_GROUPS) regular(list, group);
  scalarPairs(list);
  for (const bits of [8, 16, 32, 64]) copies(list, bits);
  for (const q of [0, Q]) {
    bytewise(list, q);
    immediates(list, q);
  }
  return list.forms;
}
