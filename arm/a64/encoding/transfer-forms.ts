/** Loads and stores. A transfer's operands are its registers and then its address. */
import { nearTarget } from "./control-forms.ts";
import { Bits, type Field, RA, RD, RM } from "./field.ts";
import { Family, type Form, FormList, named } from "./form.ts";
import { W, X } from "./integer-forms.ts";
import {
  baseOnly,
  pairOffset,
  registerOffset,
  stepBy,
  stepByRegister,
  unscaledOffset,
  unsignedOffset,
} from "./memory-fields.ts";
import { prefetch } from "./name-fields.ts";
import { Indexing } from "./operand.ts";
import { element, scalar, vector } from "./register-fields.ts";

const SIMD = 1 << 26;
const LOADS = 1 << 22;
const SIZE_SUFFIXES = ["b", "h", "", ""];
const DIRECTIONS = [
  ["st", "store", 0],
  ["ld", "load", LOADS],
] as const;

interface Single {
  /** What comes before and after the letters that name the way of addressing, as in LD, UR and SB. */
  readonly prefix: string;
  readonly suffix: string;
  readonly operation: string;
  /** In bytes. */
  readonly size: number;
  readonly data: Field;
}

/** One register, in every way of addressing it. `bits` select its size and direction. */
function single(list: FormList, bits: number, { prefix, suffix, operation, size, data }: Single): void {
  const particulars = { operation, detail: size };
  const add = (middle: string, value: number, address: Field): void =>
    list.add(prefix + middle + suffix, bits | value, [data, address], particulars);
  add("r", 0x39000000, unsignedOffset(size));
  add("r", 0x38200800, registerOffset(size));
  add("r", 0x38000400, unscaledOffset(Indexing.After));
  add("r", 0x38000c00, unscaledOffset(Indexing.Before));
  add("ur", 0x38000000, unscaledOffset(Indexing.Offset));
  if (!(bits & SIMD)) add("tr", 0x38000800, unscaledOffset(Indexing.Offset));
  list.spelling(`${prefix}r${suffix}`, bits | 0x38000000, [data, unscaledOffset(Indexing.Offset)]);
}

function singles(list: FormList): void {
  for (const [prefix, operation, direction] of DIRECTIONS) {
    for (let code = 0; code < 4; code++) {
      const data = code === 3 ? X.d : W.d;
      single(list, (code << 30) | direction, { prefix, suffix: SIZE_SUFFIXES[code], operation, size: 1 << code, data });
    }
    for (let code = 0; code <= 4; code++) {
      const bits = SIMD | direction | (code === 4 ? 1 << 23 : code << 30);
      single(list, bits, { prefix, suffix: "", operation, size: 1 << code, data: scalar(RD, 8 << code) });
    }
  }
  for (const [suffix, code] of named("sb sh sw")) {
    const load = { prefix: "ld", suffix, operation: "loadSigned", size: 1 << code };
    single(list, (code << 30) | (2 << 22), { ...load, data: X.d });
    if (code < 2) single(list, (code << 30) | (3 << 22), { ...load, data: W.d });
  }
  for (const [code, data] of [W.d, X.d].entries()) {
    list.add("ldr", 0x18000000 | (code << 30), [data, nearTarget], { operation: "load", detail: 4 << code });
  }
  for (let code = 0; code < 3; code++) {
    list.add("ldr", 0x1c000000 | (code << 30), [scalar(RD, 32 << code), nearTarget], {
      operation: "load",
      detail: 4 << code,
    });
  }
  list.add("ldrsw", 0x98000000, [X.d, nearTarget], { operation: "loadSigned", detail: 4 });
}

function prefetches(list: FormList): void {
  const hint = { family: Family.System, operation: "hint" };
  list.add("prfm", 0xf9800000, [prefetch, unsignedOffset(8)], hint);
  list.add("prfm", 0xf8a00800, [prefetch, registerOffset(8)], hint);
  list.add("prfm", 0xd8000000, [prefetch, nearTarget], hint);
  list.add("prfum", 0xf8800000, [prefetch, unscaledOffset(Indexing.Offset)], hint);
  list.spelling("prfm", 0xf8800000, [prefetch, unscaledOffset(Indexing.Offset)]);
}

function pairs(list: FormList): void {
  function pair(name: string, operation: string, size: number, bits: number, registers: Field[]): void {
    for (const [code, indexing] of [Indexing.Offset, Indexing.After, Indexing.Offset, Indexing.Before].entries()) {
      if (code === 0 && name === "ldpsw") continue;
      const mnemonic = code === 0 ? name.replace("p", "np") : name;
      list.add(mnemonic, 0x28000000 | bits | (code << 23), [...registers, pairOffset(indexing, size)], {
        operation,
        detail: size,
      });
    }
  }
  for (const [prefix, operation, direction] of DIRECTIONS) {
    for (const { sf, bits, d, a } of [W, X]) pair(`${prefix}p`, operation, bits / 8, sf | direction, [d, a]);
    for (let code = 0; code < 3; code++) {
      pair(`${prefix}p`, operation, 4 << code, SIMD | (code << 30) | direction, [
        scalar(RD, 32 << code),
        scalar(RA, 32 << code),
      ]);
    }
  }
  pair("ldpsw", "loadSigned", 4, (1 << 30) | LOADS, [X.d, X.a]);
}

function exclusives(list: FormList): void {
  for (const [code, suffix] of SIZE_SUFFIXES.entries()) {
    const { d, a } = code === 3 ? X : W;
    const add = (name: string, operation: string, value: number, ...registers: Field[]): void =>
      list.add(name + suffix, value | (code << 30), [...registers, baseOnly], { operation, detail: 1 << code });
    for (const [ordered, load, store] of [
      [0, "ldx", "stx"],
      [0x8000, "ldax", "stlx"],
    ] as const) {
      add(`${load}r`, "loadExclusive", 0x085f7c00 | ordered, d);
      add(`${store}r`, "storeExclusive", 0x08007c00 | ordered, W.m, d);
      if (code < 2) continue;
      add(`${load}p`, "loadExclusive", 0x087f0000 | ordered, d, a);
      add(`${store}p`, "storeExclusive", 0x08200000 | ordered, W.m, d, a);
    }
    add("ldar", "loadOrdered", 0x08dffc00, d);
    add("stlr", "storeOrdered", 0x089ffc00, d);
  }
}

/** The opcode, the elements in a structure and the registers in the list. */
const WHOLE_REGISTERS = [
  [7, 1, 1],
  [10, 1, 2],
  [6, 1, 3],
  [2, 1, 4],
  [8, 2, 2],
  [4, 3, 3],
  [0, 4, 4],
];
/** For each size of element: the bits that select it, and where its index lies. */
const ONE_ELEMENT = [
  [0x0000, new Bits(30, 1, 10, 3)],
  [0x4000, new Bits(30, 1, 11, 2)],
  [0x8000, new Bits(30, 1, 12, 1)],
  [0x8400, new Bits(30, 1)],
] as const;

const STEPS = 1 << 23;
/** Where a transfer of single elements has the length of its list. */
const countBits = (count: number): number => new Bits(13, 1, 21, 1).put(count - 1);

export function structureForms(): Form[] {
  const list = new FormList(Family.Structure);
  function add(
    name: string,
    operation: string,
    elements: number,
    value: number,
    registers: Field,
    bytes: number,
  ): void {
    const particulars = { operation, detail: elements };
    list.add(name, value, [registers, baseOnly], particulars);
    list.add(name, value | STEPS | RM.mask, [registers, stepBy(bytes)], particulars);
    list.add(name, value | STEPS, [registers, stepByRegister], particulars);
  }
  for (const [prefix, operation, direction] of DIRECTIONS) {
    for (const [code, [selector, indexAt]] of ONE_ELEMENT.entries()) {
      const bits = 8 << code;
      for (const q of [0, 1]) {
        const [lanes, shape] = [(64 << q) / bits, (q << 30) | (code << 10)];
        for (const [opcode, elements, count] of WHOLE_REGISTERS) {
          if (lanes === 1 && elements > 1) continue;
          const value = 0x0c000000 | direction | shape | (opcode << 12);
          add(prefix + elements, operation, elements, value, vector(RD, bits, lanes, count), count * (8 << q));
        }
        for (let count = 1; direction && count <= 4; count++) {
          add(
            `ld${count}r`,
            "replicate",
            count,
            0x0d40c000 | shape | countBits(count),
            vector(RD, bits, lanes, count),
            count << code,
          );
        }
      }
      for (let count = 1; count <= 4; count++) {
        const value = 0x0d000000 | direction | selector | countBits(count);
        add(prefix + count, operation, count, value, element(RD, bits, indexAt, count), count << code);
      }
    }
  }
  return list.forms;
}

export function transferForms(): Form[] {
  const list = new FormList(Family.Transfer);
  for (const add of [singles, prefetches, pairs, exclusives]) add(list);
  return list.forms;
}
