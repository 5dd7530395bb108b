/** The floating point instructions, which are those of coprocessors 1 and 2. */
import { classify, coprocessorNumber, isLoad, Kind, PC, rd } from "../decoder.ts";

export const FPA_COPROCESSOR = 1;
export const FPA_MULTIPLE_COPROCESSOR = 2;

export const enum FloatKind {
  /** Not a floating point instruction, or a reserved one. */
  None,
  /** LDF and STF. */
  Transfer,
  /** LFM and SFM. */
  TransferMultiple,
  Dyadic,
  Monadic,
  /** CMF, CNF, CMFE and CNFE. */
  Compare,
  /** FLT Fn, Rd. */
  Float,
  /** FIX Rd, Fm. */
  Fix,
  WriteStatus,
  ReadStatus,
  WriteControl,
  ReadControl,
}

// biome-ignore format: the order is the encoding
export const enum Dyadic { Adf, Muf, Suf, Rsf, Dvf, Rdf, Pow, Rpw, Rmf, Fml, Fdv, Frd, Pol }

// biome-ignore format: the order is the encoding
export const enum Monadic { Mvf, Mnf, Abs, Rnd, Sqt, Log, Lgn, Exp, Sin, Cos, Tan, Asn, Acs, Atn, Urd, Nrm }

/** Packed is a memory format alone. */
// biome-ignore format: the order is the encoding
export const enum Precision { Single, Double, Extended, Packed }

// biome-ignore format: the order is the encoding
export const enum Rounding { Nearest, Plus, Minus, Zero }

/** The constants that may stand in for Fm. */
export const FLOAT_CONSTANTS: readonly number[] = [0, 1, 2, 3, 4, 5, 0.5, 10];

const MONADIC = 0x8000;
const COMPARES = 0x800000;

/** Indexed by bits 20-22 of a register transfer that is not a comparison. */
const REGISTER_TRANSFERS: readonly FloatKind[] = [
  FloatKind.Float,
  FloatKind.Fix,
  FloatKind.WriteStatus,
  FloatKind.ReadStatus,
  FloatKind.WriteControl,
  FloatKind.ReadControl,
];

export function classifyFloat(word: number): FloatKind {
  const kind = classify(word);
  const number = coprocessorNumber(word);
  if (kind === Kind.CoprocessorTransfer && number === FPA_MULTIPLE_COPROCESSOR) return FloatKind.TransferMultiple;
  if (number !== FPA_COPROCESSOR) return FloatKind.None;
  if (kind === Kind.CoprocessorTransfer) return FloatKind.Transfer;
  const reservedPrecision = precision(word) === Precision.Packed;
  if (kind === Kind.CoprocessorOperation) {
    if (reservedPrecision) return FloatKind.None;
    if (word & MONADIC) return FloatKind.Monadic;
    return dyadicOperation(word) <= Dyadic.Pol ? FloatKind.Dyadic : FloatKind.None;
  }
  if (kind !== Kind.CoprocessorRegister) return FloatKind.None;
  if (word & COMPARES) return isLoad(word) && rd(word) === PC ? FloatKind.Compare : FloatKind.None;
  const transfer = REGISTER_TRANSFERS[(word >>> 20) & 7] ?? FloatKind.None;
  return transfer === FloatKind.Float && reservedPrecision ? FloatKind.None : transfer;
}

export const fd = (word: number): number => (word >>> 12) & 7;
export const fn = (word: number): number => (word >>> 16) & 7;
/** A register, or with `hasFloatConstant` an index into FLOAT_CONSTANTS. */
export const fm = (word: number): number => word & 7;
export const hasFloatConstant = (word: number): boolean => (word & 8) !== 0;
export const dyadicOperation = (word: number): Dyadic => (word >>> 20) & 15;
export const monadicOperation = (word: number): Monadic => (word >>> 20) & 15;
/** Of an operation or FLT. */
export const precision = (word: number): Precision => ((word >>> 18) & 2) | ((word >>> 7) & 1);
export const rounding = (word: number): Rounding => (word >>> 5) & 3;
/** Of LDF and STF. */
export const memoryFormat = (word: number): Precision => ((word >>> 21) & 2) | ((word >>> 15) & 1);
/** Of LFM and SFM: 1 to 4. */
export const floatRegisterCount = (word: number): number => memoryFormat(word) || 4;
/** CNF and CNFE. */
export const comparesNegated = (word: number): boolean => (word & 0x200000) !== 0;
/** CMFE and CNFE. */
export const comparesWithException = (word: number): boolean => (word & 0x400000) !== 0;
