/** An operand, as the decoder finds it in a word and as the assembler finds it in a source. */

export const LINK = 30;
/** Register 31 is one of these two, by context. The decoder settles which. */
export const ZR = 31;
export const SP = 32;

export const enum Kind {
  /** W0, X0. */
  General,
  /** B0, H0, S0, D0, Q0. */
  Scalar,
  /** V0.4S, V0.S[1], or a list of either. */
  Vector,
  Immediate,
  Float,
  /** An address, held as its distance from the instruction. */
  Target,
  Memory,
  /** A condition, a system register or an option. */
  Name,
}

export const enum Indexing {
  Offset,
  Before,
  After,
}

/** Both in the order of their encodings. That of the shifts is the 32-bit core's `Shift`. */
export const SHIFTS: readonly string[] = ["lsl", "lsr", "asr", "ror"];
export const EXTENSIONS: readonly string[] = ["uxtb", "uxth", "uxtw", "uxtx", "sxtb", "sxth", "sxtw", "sxtx"];

export const SIZE_LETTERS = "bhsdq";

/** One shape serves every kind, which spares those who know an instruction's form from testing for it. */
export interface Operand {
  readonly kind: Kind;
  /** A register's number, a memory operand's base, a name's encoding, or a floating point value. */
  readonly number: number;
  /** The width of a register, or of a vector's elements. */
  readonly bits: number;
  /** How many elements it has. A scalar, or one element of a vector, has one. */
  readonly lanes: number;
  /** Which element of a vector, if it is only one. */
  readonly index: number | undefined;
  /** How many registers are in a list, or 0 if it is not one. */
  readonly count: number;
  /** An immediate before it is shifted, a target's distance, or a memory operand's offset. */
  readonly value: bigint;
  /** A shift or an extension, and its amount if that is written. */
  readonly modifier: string | undefined;
  readonly amount: number | undefined;
  readonly indexing: Indexing;
  readonly offsetRegister: Operand | undefined;
  readonly name: string;
}

export function operand(kind: Kind, parts: Partial<Operand>): Operand {
  return {
    kind,
    number: parts.number ?? 0,
    bits: parts.bits ?? 0,
    lanes: parts.lanes ?? 1,
    index: parts.index,
    count: parts.count ?? 0,
    value: parts.value ?? 0n,
    modifier: parts.modifier,
    amount: parts.amount,
    indexing: parts.indexing ?? Indexing.Offset,
    offsetRegister: parts.offsetRegister,
    name: parts.name ?? "",
  };
}

/** 0 for 8 bits, up to 4 for 128. */
export const sizeCode = (bits: number): number => 28 - Math.clz32(bits);

export const ones = (bits: number): bigint => (1n << BigInt(bits)) - 1n;

/** An immediate with its shift applied. MSL shifts ones in. */
export function shiftedValue({ value, modifier, amount = 0 }: Operand): bigint {
  return (value << BigInt(amount)) | (modifier === "msl" ? ones(amount) : 0n);
}

/** The width and signedness of the part of a register that an extension takes. */
export function extensionOf(modifier: string): { bits: number; signed: boolean } | undefined {
  const code = EXTENSIONS.indexOf(modifier);
  return code < 0 ? undefined : { bits: 8 << (code & 3), signed: code >= 4 };
}
