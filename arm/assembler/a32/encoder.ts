// Operands to instruction words, for the .s assembler and BASIC's alike. Every result is unsigned.
import { PC, SP } from "../../decoder.ts";
import { hexText } from "../../text/hex.ts";
import { ALU_NAMES, Bit, CONDITION_BITS, type Mnemonic, SHIFT_NAMES } from "./mnemonics.ts";

export type EncodingFault =
  | "immediate" // a constant, or an ADR's distance, that the instruction cannot hold
  | "shift"
  | "offset" // a load or store that does not reach
  | "branch" // a branch that does not reach
  | "alignment" // a branch or coprocessor transfer to an address that is not a word's
  | "register"
  | "addressMode" // a way of addressing that this instruction lacks
  | "field"; // a SWI number, coprocessor opcode or register count out of range

export class EncodingError extends Error {
  constructor(
    readonly kind: EncodingFault,
    message: string,
    readonly remedy?: string,
  ) {
    super(message);
  }
}

export type ShiftType = (typeof SHIFT_NAMES)[number];
export type Shift = { type: ShiftType; amount: number } | { type: ShiftType; register: number } | { type: "RRX" };
export interface ShiftedRegister {
  rm: number;
  shift?: Shift;
}
/** With `rotation`, the immediate is the raw byte: `#1,30`. */
export type Operand = { immediate: number; rotation?: number } | ShiftedRegister;

export interface Address {
  rn: number;
  /** A signed number of bytes, or an index register. */
  offset: number | ShiftedRegister;
  /** Subtracts the index register; also makes `#-0` of an offset of zero. */
  subtract?: boolean;
  postIndexed?: boolean;
  writeBack?: boolean;
}

/** R15 reads this far ahead of the instruction. */
export const PIPELINE = 8;
const OPCODE_MASK = 15 << 21;
const HALFWORD_IMMEDIATE = 1 << 22;
const USER_BANK = 1 << 22;
const SAVED_STATUS = 1 << 22;
const SHIFT_BY_REGISTER = 1 << 4;
/** ROR #0. */
const RRX = 0x60;
/** LDR Rd,[SP],#4 and STR Rd,[SP,#-4]! */
const POP_ONE = 0x049d0004;
const PUSH_ONE = 0x052d0004;

export function field(value: number, highest: number, what: string, kind: EncodingFault = "field"): number {
  if (Number.isInteger(value) && value >= 0 && value <= highest) return value;
  throw new EncodingError(kind, `${what} must be 0 to ${highest}, not ${value}`);
}

export function register(number: number, position: number): number {
  return field(number, 15, "A register number", "register") << position;
}

function rotateLeft(value: number, places: number): number {
  return ((value << places) | (value >>> (32 - places))) >>> 0;
}

/** The 12 bits that hold `value` as a rotated byte, with the smallest rotation, if any do. */
export function immediateField(value: number): number | undefined {
  for (let rotation = 0; rotation < 16; rotation++) {
    const byte = rotateLeft(value, 2 * rotation);
    if (byte <= 0xff) return (rotation << 8) | byte;
  }
  return undefined;
}

function shiftBits(shift: Shift | undefined): number {
  if (!shift) return 0;
  if (shift.type === "RRX") return RRX;
  const type = SHIFT_NAMES.indexOf(shift.type) << 5;
  if ("register" in shift) return register(shift.register, 8) | type | SHIFT_BY_REGISTER;
  const longest = shift.type === "LSR" || shift.type === "ASR" ? 32 : 31;
  const amount = field(shift.amount, longest, `The amount of ${shift.type}`, "shift");
  // A zero field means 32 or RRX for the other types, so no shift at all is always LSL #0.
  return amount === 0 ? 0 : ((amount & 31) << 7) | type;
}

function operandBits(operand: Operand): number {
  if ("rm" in operand) return register(operand.rm, 0) | shiftBits(operand.shift);
  const { immediate, rotation } = operand;
  if (rotation !== undefined) {
    if (rotation & 1) throw new EncodingError("immediate", `A rotation must be even, not ${rotation}`);
    const byte = field(immediate, 0xff, "A constant with its own rotation", "immediate");
    return Bit.Immediate | (field(rotation, 30, "A rotation", "immediate") << 7) | byte;
  }
  const bits = immediateField(immediate);
  if (bits !== undefined) return Bit.Immediate | bits;
  throw new EncodingError(
    "immediate",
    `Immediate constant ${hexText(immediate)} cannot be encoded: it is not 8 bits rotated by an even amount`,
    `Load it into a register with LDR Rn,=${hexText(immediate)}`,
  );
}

/** Forms "arithmetic", "move" (give 0 for `rn`) and "compare" (0 for `rd`), and UAL's aliases of them. */
export function encodeDataProcessing({ bits }: Mnemonic, rd: number, rn: number, operand: Operand): number {
  return (bits | register(rn, 16) | register(rd, 12) | operandBits(operand)) >>> 0;
}

const OPPOSITES: readonly (readonly [string, string, (value: number) => number])[] = [
  ["MOV", "MVN", (value) => ~value],
  ["AND", "BIC", (value) => ~value],
  ["ADC", "SBC", (value) => ~value],
  ["ADD", "SUB", (value) => -value],
  ["CMP", "CMN", (value) => -value],
];

function withOpcode(mnemonic: Mnemonic, root: string): Mnemonic {
  return { ...mnemonic, root, bits: (mnemonic.bits & ~OPCODE_MASK) | (ALU_NAMES.indexOf(root) << 21) };
}

/** As encodeDataProcessing, but exchanges MOV and MVN, or their kin, when only that lets the constant fit. */
export function encodeMended(mnemonic: Mnemonic, rd: number, rn: number, immediate: number): number {
  if (immediateField(immediate) === undefined) {
    for (const [one, other, invert] of OPPOSITES) {
      if ((mnemonic.root === one || mnemonic.root === other) && immediateField(invert(immediate)) !== undefined) {
        const opposite = withOpcode(mnemonic, mnemonic.root === one ? other : one);
        return encodeDataProcessing(opposite, rd, rn, { immediate: invert(immediate) });
      }
    }
  }
  return encodeDataProcessing(mnemonic, rd, rn, { immediate });
}

/** How an instruction at `address` reaches `target`: for ADR, and for loads and stores of a label. */
export function pcRelative(target: number, address: number): { rn: number; offset: number } {
  return { rn: PC, offset: (target - address - PIPELINE) | 0 };
}

/** ADR: adds a signed offset to a base register. */
export function encodeAddress(mnemonic: Mnemonic, rd: number, { rn, offset }: { rn: number; offset: number }): number {
  const distance = Math.abs(offset);
  if (immediateField(distance) === undefined) {
    const message = `ADR cannot reach an address ${distance} bytes away: that is not 8 bits rotated by an even amount`;
    throw new EncodingError("immediate", message, "Use ADRL, or LDR Rd,=label");
  }
  return encodeDataProcessing(withOpcode(mnemonic, offset < 0 ? "SUB" : "ADD"), rd, rn, { immediate: distance });
}

/** The lowest even place that holds a set bit. */
function lowestPair(value: number): number {
  return value === 0 ? 0 : (31 - Math.clz32(value & -value)) & ~1;
}

/**
 * Divides a number between two instructions, just as ObjAsm does: the low part comes first only if it needs no
 * rotation, and a number that one rotated byte would hold gives its top two bits to the first.
 */
function splitInTwo(value: number): Operand[] | undefined {
  const place = lowestPair(value);
  const shifted = (part: number, places: number): Operand => ({ immediate: part >>> places, rotation: -places & 31 });
  const low = (value & (0xff << place)) >>> 0;
  if (place > 0 && low === value) {
    const top = (31 - Math.clz32(value)) & ~1;
    return [shifted(value, top), shifted(value & ~(-1 << top), place)];
  }
  const high = value - low;
  if (high >>> lowestPair(high) > 0xff) return undefined;
  const parts = [shifted(low, place), shifted(high, lowestPair(high))];
  return place === 0 ? parts : parts.reverse();
}

/** ADRL: always two instructions. With no base register, the first is a MOV or an MVN. */
export function encodeLongAddress(mnemonic: Mnemonic, rd: number, target: { rn?: number; offset: number }): number[] {
  const { rn, offset } = target;
  const distance = rn === undefined && offset < 0 ? ~offset : Math.abs(offset);
  const parts = splitInTwo(distance);
  if (!parts) {
    throw new EncodingError("immediate", `ADRL cannot reach an address ${distance} bytes away`, "Use LDR Rd,=label");
  }
  const step = withOpcode(mnemonic, offset < 0 ? "SUB" : "ADD");
  const first = rn === undefined ? withOpcode(mnemonic, offset < 0 ? "MVN" : "MOV") : step;
  return [encodeDataProcessing(first, rd, rn ?? 0, parts[0]), encodeDataProcessing(step, rd, rd, parts[1])];
}

/** Forms "multiply" and "multiplyAdd". Rd may be Rm here: a StrongARM allows it, though an ARM2 does not. */
export function encodeMultiply({ bits }: Mnemonic, rd: number, rm: number, rs: number, rn = 0): number {
  return (bits | register(rd, 16) | register(rn, 12) | register(rs, 8) | register(rm, 0)) >>> 0;
}

export function encodeLongMultiply(mnemonic: Mnemonic, low: number, high: number, rm: number, rs: number): number {
  return encodeMultiply(mnemonic, high, rm, rs, low);
}

/** The base register and the P, U and W bits, which all single transfers share. */
export function addressBits({ rn, offset, subtract, postIndexed, writeBack }: Address): number {
  const down = typeof offset === "number" && offset !== 0 ? offset < 0 : subtract;
  const indexing = postIndexed ? 0 : Bit.PreIndexed | (writeBack ? Bit.WriteBack : 0);
  return register(rn, 16) | (down ? 0 : Bit.Up) | indexing;
}

export function offsetSize(offset: number, reach: number): number {
  if (Math.abs(offset) <= reach) return Math.abs(offset);
  throw new EncodingError(
    "offset",
    `Offset ${offset} is out of range: this instruction reaches ${reach} bytes either way`,
    "Put the address in a register first, with ADRL or LDR Rn,=address",
  );
}

function wordOffsetBits(offset: Address["offset"]): number {
  if (typeof offset === "number") return offsetSize(offset, 0xfff);
  if (offset.shift && "register" in offset.shift) {
    throw new EncodingError("shift", "An index can be shifted only by a constant, not by a register");
  }
  return Bit.Immediate | operandBits(offset);
}

function halfwordOffsetBits(offset: Address["offset"]): number {
  if (typeof offset === "number") {
    const size = offsetSize(offset, 0xff);
    return HALFWORD_IMMEDIATE | ((size & 0xf0) << 4) | (size & 0xf);
  }
  if (offset.shift) throw new EncodingError("shift", "A halfword or signed transfer cannot shift its index");
  return register(offset.rm, 0);
}

/** Forms "transfer" and "halfwordTransfer". */
export function encodeTransfer({ bits, form, suffix }: Mnemonic, rd: number, address: Address): number {
  const translated = suffix.endsWith("T");
  if (translated && !address.postIndexed && (address.offset !== 0 || address.writeBack)) {
    throw new EncodingError("addressMode", "The T suffix needs a post-indexed address", "Write [Rn],offset");
  }
  const offset = form === "transfer" ? wordOffsetBits(address.offset) : halfwordOffsetBits(address.offset);
  return (
    (bits | register(rd, 12) | addressBits(translated ? { ...address, postIndexed: true } : address) | offset) >>> 0
  );
}

/** `registers` has a bit for each register; `caret` is the `^`. */
export function encodeBlockTransfer(
  { bits }: Mnemonic,
  rn: number,
  registers: number,
  { writeBack, caret }: { writeBack?: boolean; caret?: boolean },
): number {
  const options = (writeBack ? Bit.WriteBack : 0) | (caret ? USER_BANK : 0);
  return (bits | register(rn, 16) | options | field(registers, 0xffff, "A register list", "register")) >>> 0;
}

/** PUSH and POP. UAL moves a lone register with STR or LDR. */
export function encodeStack(mnemonic: Mnemonic, registers: number, caret = false): number {
  const lone = 31 - Math.clz32(registers);
  if (caret || registers !== 1 << lone || lone === SP) {
    return encodeBlockTransfer(mnemonic, SP, registers, { writeBack: true, caret });
  }
  const transfer = mnemonic.bits & Bit.Load ? POP_ONE : PUSH_ONE;
  return ((mnemonic.bits & CONDITION_BITS) | transfer | register(lone, 12)) >>> 0;
}

export function encodeSwap({ bits }: Mnemonic, rd: number, rm: number, rn: number): number {
  return (bits | register(rn, 16) | register(rd, 12) | register(rm, 0)) >>> 0;
}

export function encodeBranch({ bits }: Mnemonic, target: number, address: number): number {
  const { offset } = pcRelative(target, address);
  if (offset & 3) {
    const message = `Branch target ${hexText(target)} is not word-aligned`;
    throw new EncodingError("alignment", message, "Put ALIGN between the data and the label");
  }
  if ((offset << 6) >> 6 !== offset) {
    const message = `Branch target ${hexText(target)} is out of range: a branch reaches 32 MB either way`;
    throw new EncodingError("branch", message, "Use LDR PC,=target");
  }
  return (bits | ((offset >> 2) & 0xffffff)) >>> 0;
}

export function encodeSwi({ bits }: Mnemonic, number: number): number {
  if (number >>> 24) throw new EncodingError("field", `SWI number ${hexText(number)} does not fit in 24 bits`);
  return (bits | number) >>> 0;
}

export interface StatusRegister {
  saved: boolean;
  /** A bit each for c, x, s and f, from bit 0. */
  fields: number;
}

const STATUS_FIELD_ALIASES: Readonly<Record<string, string>> = { all: "cf", flg: "f", ctl: "c", nzcvq: "f", nzcv: "f" };

/** Reads a name such as CPSR, SPSR_flg, CPSR_fc or APSR_nzcvq. */
export function parseStatusRegister(name: string): StatusRegister | undefined {
  const [, bank, suffix] = /^([csa])psr(?:_([a-z]+))?$/.exec(name.toLowerCase()) ?? [];
  if (!bank) return undefined;
  const letters = suffix ?? (bank === "a" ? "f" : "cf");
  let fields = 0;
  for (const letter of Object.hasOwn(STATUS_FIELD_ALIASES, letters) ? STATUS_FIELD_ALIASES[letters] : letters) {
    const index = "cxsf".indexOf(letter);
    if (index < 0 || fields & (1 << index)) return undefined;
    fields |= 1 << index;
  }
  return { saved: bank === "s", fields };
}

export function encodeReadStatus({ bits }: Mnemonic, rd: number, { saved }: StatusRegister): number {
  return (bits | (saved ? SAVED_STATUS : 0) | register(rd, 12)) >>> 0;
}

export function encodeWriteStatus({ bits }: Mnemonic, { saved, fields }: StatusRegister, operand: Operand): number {
  if ("rm" in operand && operand.shift) throw new EncodingError("shift", "MSR cannot shift its register");
  return (bits | (saved ? SAVED_STATUS : 0) | (fields << 16) | operandBits(operand)) >>> 0;
}
