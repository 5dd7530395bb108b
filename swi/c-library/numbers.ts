// The functions of stdlib.h that read numbers, or make them up.
import { Ascii } from "../../kernel/numbers/ascii.ts";
import type { Client, Routine, Routines } from "./client.ts";
import { Errno } from "./errors.ts";
import { numberAtStart, SMALLEST_NORMAL, valueOfNumber } from "./float-text.ts";
import { State, Trait } from "./layout.ts";

const LARGEST_BASE = 36;
/** A double holds any number of so many digits, whatever the base. */
const EXACT_DIGITS = 10;
/** Beyond any integer type, so that a long run of digits stays cheap. */
const SATURATED = 2n ** 65n;
const [ZERO, NINE, LOWER_A] = Array.from("09a", (character) => character.charCodeAt(0));
const LOWER_CASE_BIT = 0x20;

export const isSpace = (code: number): boolean => code === Ascii.Space || (code >= Ascii.Tab && code <= Ascii.Return);

/** 36 or more for what is no digit in any base. */
export function digitValue(code: number): number {
  if (code >= ZERO && code <= NINE) return code - ZERO;
  const letter = (code | LOWER_CASE_BIT) - LOWER_A;
  return letter >= 0 ? letter + 10 : LARGEST_BASE;
}

export function valueOfDigits(digits: string, base: number): bigint {
  if (digits.length <= EXACT_DIGITS) return BigInt(Number.parseInt(digits, base) || 0);
  let value = 0n;
  for (let index = digits.search(/[^0]|$/); index < digits.length && value < SATURATED; index++) {
    value = value * BigInt(base) + BigInt(digitValue(digits.charCodeAt(index)));
  }
  return value;
}

/** What a number becomes in a type of so many bits, and whether it was too large for it. */
export function fitInteger(value: bigint, bits: number, signed: boolean): { value: bigint; overflowed: boolean } {
  const largest = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  if (value > largest || (!signed && -value > largest)) return { value: largest, overflowed: true };
  return signed && value < -largest - 1n ? { value: -largest - 1n, overflowed: true } : { value, overflowed: false };
}

/** The text that a number might be at an address, after any spaces. Not all of a long string need be read for it. */
function wordAt({ memory }: Client, address: number): { start: number; text: string } {
  let start = address;
  while (isSpace(memory.readByte(start))) start++;
  let end = start;
  for (let takesSign = true; ; end++) {
    const code = memory.readByte(end);
    const character = String.fromCharCode(code);
    if (digitValue(code) >= LARGEST_BASE && !(takesSign ? "._()+-" : "._()").includes(character)) break;
    takesSign = "eEpP".includes(character);
  }
  return { start, text: memory.readText(start, end - start) };
}

function readInteger(client: Client, address: number, end: number, wantedBase: number): bigint {
  const { start, text } = wordAt(client, address);
  const [prefix, sign, hex] = /^([-+]?)(0x(?=[\da-f]))?/i.exec(text) ?? [""];
  const base = wantedBase || (hex ? 16 : text[sign.length] === "0" ? 8 : 10);
  const first = base === 16 ? prefix.length : sign.length;
  let index = first;
  while (base >= 2 && base <= LARGEST_BASE && digitValue(text.charCodeAt(index)) < base) index++;
  const value = valueOfDigits(text.slice(first, index), base);
  if (end !== 0) client.memory.writeWord(end, index === first ? address : start + index);
  return sign === "-" ? -value : value;
}

/** A long long comes back in R0 and R1. */
export function returnLong({ cpu }: Client, value: bigint): number {
  cpu.r[1] = Number(BigInt.asUintN(32, value >> 32n));
  return Number(BigInt.asUintN(32, value));
}

function integerReader(bits: number, signed: boolean): Routine {
  return (client, text, end, base) => {
    const { value, overflowed } = fitInteger(readInteger(client, text, end, base), bits, signed);
    if (overflowed) client.errno = Errno.Range;
    return returnLong(client, value);
  };
}

function decimalReader(bits: number): Routine {
  return (client, text) => returnLong(client, fitInteger(readInteger(client, text, 0, 10), bits, true).value);
}

function readFloat(client: Client, address: number, end: number): void {
  const { start, text } = wordAt(client, address);
  const c99 = client.has(Trait.C99);
  const number = numberAtStart(text, c99);
  if (end !== 0) client.memory.writeWord(end, number === undefined ? address : start + number.length);
  const value = number === undefined ? 0 : valueOfNumber(number, false);
  const hasDigits = /^[-+]?(?:0x[0.]*[1-9a-f]|[0.]*[1-9])/i.test(number ?? "");
  const overflowed = hasDigits && !Number.isFinite(value);
  if (overflowed || (hasDigits && Math.abs(value) < SMALLEST_NORMAL)) {
    client.errno = Errno.Range;
  }
  client.returnDouble(overflowed && !c99 ? Math.sign(value) * Number.MAX_VALUE : value);
}

export function seedRandom(client: Client, seed: number): void {
  client.set(State.Random, seed);
}

/** A counter, passed through the finaliser of MurmurHash3. */
function rand(client: Client): number {
  let value = (client.get(State.Random) + 0x9e3779b9) | 0;
  client.set(State.Random, value);
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 1;
}

export const NUMBER_ROUTINES: Routines = {
  atoi: decimalReader(32),
  atol: decimalReader(32),
  atoll: decimalReader(64),
  strtol: integerReader(32, true),
  strtoul: integerReader(32, false),
  strtoll: integerReader(64, true),
  strtoull: integerReader(64, false),
  strtoimax: integerReader(64, true),
  strtoumax: integerReader(64, false),
  atof: (client, text) => readFloat(client, text, 0),
  strtod: readFloat,
  rand,
  srand: seedRandom,
};
