import { Bits, type Field, NO_BITS } from "./field.ts";
import { Kind, type Operand, ones, operand, shiftedValue } from "./operand.ts";

const ADD_IMMEDIATE = new Bits(10, 12);
const ADD_SHIFTED = 1 << 22;
const WIDE_IMMEDIATE = new Bits(5, 16);
const WIDE_SHIFT = new Bits(21, 2);
export const IMMR = new Bits(16, 6);
export const IMMS = new Bits(10, 6);
const BITMASK_N = 1 << 22;
const PAGE_SHIFT = 12n;

const immediateOf = (value: number | bigint): Operand => operand(Kind.Immediate, { value: BigInt(value) });

/** NaN unless it is an immediate without a shift. Sources may write a negative number as its 64 bits. */
function plainNumber({ kind, modifier, value }: Operand): number {
  return kind === Kind.Immediate && !modifier ? Number(BigInt.asIntN(64, value)) : Number.NaN;
}

/** A value for a register of `bits` bits, which may be written as signed or unsigned. */
function fitted({ kind, modifier, value }: Operand, bits: number): bigint | undefined {
  const above = BigInt.asIntN(64, value) >> BigInt(bits);
  return kind === Kind.Immediate && !modifier && (above === 0n || above === -1n)
    ? BigInt.asUintN(bits, value)
    : undefined;
}

/** The number `start + step * n`, where n is in the word. */
export function immediate(at: Bits, start = 0, step = 1): Field {
  const end = start + step * (2 ** at.width - 1);
  return {
    kind: Kind.Immediate,
    mask: at.mask,
    expects: () => (start === end ? `#${start}` : `a number from ${Math.min(start, end)} to ${Math.max(start, end)}`),
    decode: (word) => immediateOf(start + step * at.get(word)),
    encode(found) {
      const steps = (plainNumber(found) - start) / step;
      return at.holds(steps) ? at.put(steps) : undefined;
    },
  };
}

export const constant = (value: number): Field => immediate(NO_BITS, value);

/** A number from `lowest` to `highest` that an alias works out from the fields of a bitfield instruction. */
export function derived(
  mask: number,
  range: (word: number) => readonly [lowest: number, highest: number],
  get: (word: number) => number,
  put: (value: number, word: number) => number,
): Field {
  const fits = (value: number, word: number): boolean => value >= range(word)[0] && value <= range(word)[1];
  return {
    kind: Kind.Immediate,
    mask,
    expects: () => "a number that keeps the field inside the register",
    decode: (word) => (fits(get(word), word) ? immediateOf(get(word)) : undefined),
    encode: (found, word) => (fits(plainNumber(found), word) ? put(plainNumber(found), word) : undefined),
  };
}

/** For a spelling: takes a number that `field` would take once it has been changed. */
export function converted(field: Field, change: (value: bigint) => bigint): Field {
  return {
    ...field,
    encode: (found, word, address) => field.encode({ ...found, value: change(found.value) }, word, address),
  };
}

export const addImmediate: Field = {
  kind: Kind.Immediate,
  mask: ADD_IMMEDIATE.mask | ADD_SHIFTED,
  expects: () => "a number from 0 to 4095, or 4096 times one",
  decode: (word) =>
    operand(Kind.Immediate, {
      value: BigInt(ADD_IMMEDIATE.get(word)),
      ...(word & ADD_SHIFTED ? { modifier: "lsl", amount: 12 } : {}),
    }),
  encode({ kind, value, modifier, amount }) {
    const number = Number(BigInt.asIntN(64, value));
    if (kind !== Kind.Immediate || (modifier && (modifier !== "lsl" || (amount !== 0 && amount !== 12))))
      return undefined;
    if (ADD_IMMEDIATE.holds(number)) return ADD_IMMEDIATE.put(number) | (amount ? ADD_SHIFTED : 0);
    return !modifier && ADD_IMMEDIATE.holds(number / 4096) ? ADD_IMMEDIATE.put(number / 4096) | ADD_SHIFTED : undefined;
  },
};

export function wideImmediate(bits: number): Field {
  return {
    kind: Kind.Immediate,
    mask: WIDE_IMMEDIATE.mask | WIDE_SHIFT.mask,
    expects: () => `a number from 0 to 65535, which may be shifted by lsl #16${bits === 64 ? ", #32 or #48" : ""}`,
    decode(word) {
      const amount = 16 * WIDE_SHIFT.get(word);
      const shift = amount ? { modifier: "lsl", amount } : {};
      return amount < bits ? operand(Kind.Immediate, { value: BigInt(WIDE_IMMEDIATE.get(word)), ...shift }) : undefined;
    },
    encode({ kind, value, modifier = "lsl", amount = 0 }) {
      const fits = WIDE_IMMEDIATE.holds(Number(value)) && WIDE_SHIFT.holds(amount / 16) && amount < bits;
      if (kind !== Kind.Immediate || modifier !== "lsl" || !fits) return undefined;
      return WIDE_IMMEDIATE.put(Number(value)) | WIDE_SHIFT.put(amount / 16);
    },
  };
}

/** For MOV: the value that MOVZ, or MOVN if `inverted`, leaves in its register. */
export function movedImmediate(bits: number, inverted: boolean): Field {
  const wide = wideImmediate(bits);
  const flip = inverted ? ones(bits) : 0n;
  return {
    ...wide,
    expects: () => "a number that one instruction can make (ldr Rd, =number loads any)",
    decode(word) {
      const found = wide.decode(word);
      return found && immediateOf(inverted ? BigInt.asIntN(bits, ~shiftedValue(found)) : shiftedValue(found));
    },
    encode(found) {
      const value = fitted(found, bits);
      for (let amount = 0; value !== undefined && amount < bits; amount += 16) {
        const part = (value ^ flip) >> BigInt(amount);
        if (part < 0x10000n && part << BigInt(amount) === (value ^ flip)) {
          return WIDE_IMMEDIATE.put(Number(part)) | WIDE_SHIFT.put(amount / 16);
        }
      }
      return undefined;
    },
  };
}

function rotateRight(value: bigint, amount: number, bits: number): bigint {
  return ((value >> BigInt(amount)) | (value << BigInt(bits - amount))) & ones(bits);
}

/** A run of ones, rotated within an element of 2 to 64 bits, which is repeated to fill the register. */
export function bitmaskImmediate(bits: number): Field {
  const repeat = (pattern: bigint, size: number): bigint => pattern * (ones(bits) / ones(size));
  return {
    kind: Kind.Immediate,
    mask: BITMASK_N | IMMR.mask | IMMS.mask,
    expects: () => "a bit mask: one run of ones, which may be rotated, and repeated every 2, 4, 8, 16 or 32 bits",
    decode(word) {
      // The highest set bit of N and the inverted IMMS gives the size, and the bits of IMMS below it the run's length.
      const size = 2 ** (31 - Math.clz32((word & BITMASK_N ? 64 : 0) | (~IMMS.get(word) & 63)));
      const run = (IMMS.get(word) & (size - 1)) + 1;
      if (size < 2 || size > bits || run === size) return undefined;
      return immediateOf(repeat(rotateRight(ones(run), IMMR.get(word) & (size - 1), size), size));
    },
    encode(found) {
      const value = fitted(found, bits);
      if (value === undefined) return undefined;
      let size = 2;
      while (repeat(value & ones(size), size) !== value) size *= 2;
      const pattern = value & ones(size);
      const run = pattern.toString(2).replaceAll("0", "").length;
      for (let rotation = 0; run > 0 && run < size && rotation < size; rotation++) {
        if (rotateRight(ones(run), rotation, size) !== pattern) continue;
        return (size === 64 ? BITMASK_N : 0) | IMMR.put(rotation) | IMMS.put((-2 * size) | (run - 1));
      }
      return undefined;
    },
  };
}

/** The byte of a vector's immediate, whose shift is fixed by the form. */
export function shiftedByte(at: Bits, modifier: string, amount: number): Field {
  return {
    kind: Kind.Immediate,
    mask: at.mask,
    expects: () => "a byte, which may be shifted by whole bytes within an element",
    decode: (word) => operand(Kind.Immediate, { value: BigInt(at.get(word)), ...(amount ? { modifier, amount } : {}) }),
    encode(found) {
      const value = Number(BigInt.asIntN(64, found.value));
      const shiftFits = (found.modifier ?? "lsl") === modifier && (found.amount ?? 0) === amount;
      return found.kind === Kind.Immediate && shiftFits && value >= -128 && value < 256 ? at.put(value) : undefined;
    },
  };
}

/** Any one of 256 values, found by search when it is assembled. */
function oneOf(kind: Kind, at: Bits, expects: string, make: (code: number) => Operand): Field {
  return {
    kind,
    mask: at.mask,
    expects: () => expects,
    decode: (word) => make(at.get(word)),
    encode(found) {
      for (let code = 0; found.kind === kind && !found.modifier && code < 2 ** at.width; code++) {
        const { number, value } = make(code);
        if (Object.is(number, found.number) && value === BigInt.asUintN(64, found.value)) return at.put(code);
      }
      return undefined;
    },
  };
}

export function byteMask(at: Bits): Field {
  return oneOf(Kind.Immediate, at, "a 64-bit number whose bytes are each 0 or 0xff", (code) => {
    let value = 0n;
    for (let byte = 7; byte >= 0; byte--) value = (value << 8n) | ((code >> byte) & 1 ? 0xffn : 0n);
    return immediateOf(value);
  });
}

export function floatImmediate(at: Bits): Field {
  return oneOf(Kind.Float, at, "a number from 0.125 to 31 with four bits of fraction, or its negative", (code) => {
    // A sign, three bits of exponent of which the top one is inverted, and four bits of fraction.
    const magnitude = (1 + (code & 15) / 16) * 2 ** ((((code >> 4) & 7) ^ 4) - 3);
    return operand(Kind.Float, { number: code & 0x80 ? -magnitude : magnitude });
  });
}

export const floatZero = oneOf(Kind.Float, NO_BITS, "#0.0", () => operand(Kind.Float, {}));

/** An address, counted from the instruction in units of `scale` bytes. In pages, it is counted from the page. */
export function target(at: Bits, scale: 1 | 4 | 0x1000): Field {
  const reach = (scale * 2 ** (at.width - 1)) / 1024;
  return {
    kind: Kind.Target,
    mask: at.mask,
    expects: () =>
      `${scale === 4 ? "a word-aligned" : "an"} address within ${reach < 1024 ? `${reach}K` : `${reach / 1024}M`}`,
    decode: (word) => operand(Kind.Target, { value: BigInt(at.getSigned(word) * scale) }),
    encode({ kind, value, modifier }, _word, address) {
      if (kind === Kind.Target) return at.put(Number(value) / scale);
      const [to, from] = [BigInt.asIntN(64, value), BigInt(address)];
      // Labels are 32-bit numbers, so one that lies below zero has wrapped round.
      const distance = to >> 32n === 0n ? BigInt.asIntN(32, to - from) : to - from;
      const steps = scale === 0x1000 ? Number((to >> PAGE_SHIFT) - (from >> PAGE_SHIFT)) : Number(distance) / scale;
      return kind === Kind.Immediate && !modifier && at.holds(steps, true) ? at.put(steps) : undefined;
    },
  };
}
