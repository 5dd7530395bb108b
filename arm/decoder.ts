/**
 * The one description of the 32-bit instruction set, shared by the interpreter, the compiler and the disassembler.
 * `classify` sorts a word into its kind and the other functions read its fields, so decoding allocates nothing.
 */

/** A word that is undefined in both A32 and A64. The CPU stops at it, and hands control to the host. */
export const TRAP_INSTRUCTION = 0xe7f5b0f5;

const FRAME_POINTER = 11;
export const SP = 13;
export const LR = 14;
export const PC = 15;

export const enum Kind {
  Undefined,
  /** Data processing, with a rotated immediate as the second operand. */
  DataImmediate,
  /** Data processing, with Rm shifted by a constant. */
  DataShiftImmediate,
  /** Data processing, with Rm shifted by Rs. */
  DataShiftRegister,
  /** MRS. */
  ReadStatus,
  /** MSR, from an immediate (`hasImmediateOperand`) or from Rm. */
  WriteStatus,
  /** MUL and MLA. The destination is in the `rn` field and the addend in the `rd` field. */
  Multiply,
  /** UMULL, UMLAL, SMULL and SMLAL. RdHi is in the `rn` field and RdLo in the `rd` field. */
  MultiplyLong,
  Swap,
  /** LDR and STR, with a 12-bit offset. */
  TransferImmediate,
  /** LDR and STR, with Rm shifted by a constant as the offset. */
  TransferRegister,
  /** LDRH, STRH, LDRSB and LDRSH. */
  TransferHalf,
  /** LDM and STM. */
  TransferBlock,
  /** B and BL. */
  Branch,
  /** BX. No model has Thumb, so all of them trap on it. */
  BranchExchange,
  /** LDC and STC. */
  CoprocessorTransfer,
  /** CDP. */
  CoprocessorOperation,
  /** MRC and MCR. */
  CoprocessorRegister,
  Swi,
}

// biome-ignore format: the order is the encoding
export const enum Condition { Eq, Ne, Cs, Cc, Mi, Pl, Vs, Vc, Hi, Ls, Ge, Lt, Gt, Le, Al, Nv }

// biome-ignore format: the order is the encoding
export const enum Opcode { And, Eor, Sub, Rsb, Add, Adc, Sbc, Rsc, Tst, Teq, Cmp, Cmn, Orr, Mov, Bic, Mvn }

// biome-ignore format: the order is the encoding
export const enum Shift { Lsl, Lsr, Asr, Ror }

export const enum HalfType {
  UnsignedHalf = 1,
  SignedByte,
  SignedHalf,
}

/** Bits 25-27, which divide the instruction set first. */
// biome-ignore format: the order is the encoding
const enum Group { DataRegister, DataImmediate, TransferImmediate, TransferRegister, Block, Branch, CoprocessorTransfer }

/** Bits 4 and 7. No shift has both set, which leaves room among the ALU's instructions for multiplies and others. */
const MULTIPLY_SPACE = 0x90;
const BIT_4 = 0x10;
const BIT_24 = 0x1000000;
/** Tells MSR from MRS. */
const WRITES_STATUS = 0x200000;

/** The kind of an instruction in ARMv4. Older models treat some kinds differently: see models.ts. */
export function classify(word: number): Kind {
  switch ((word >>> 25) & 7) {
    case Group.DataRegister:
      if (isInMultiplySpace(word)) return classifyMultiplySpace(word);
      return isTestWithoutFlags(word) ? classifyStatusSpace(word) : dataProcessingKind(word);
    case Group.DataImmediate:
      if (!isTestWithoutFlags(word)) return Kind.DataImmediate;
      return word & WRITES_STATUS ? Kind.WriteStatus : Kind.Undefined;
    case Group.TransferImmediate:
      return Kind.TransferImmediate;
    case Group.TransferRegister:
      return shiftsByRegister(word) ? Kind.Undefined : Kind.TransferRegister;
    case Group.Block:
      return Kind.TransferBlock;
    case Group.Branch:
      return Kind.Branch;
    case Group.CoprocessorTransfer:
      return Kind.CoprocessorTransfer;
    default:
      if (word & BIT_24) return Kind.Swi;
      return isRegisterTransfer(word) ? Kind.CoprocessorRegister : Kind.CoprocessorOperation;
  }
}

export const isDataProcessing = (kind: Kind): boolean => kind >= Kind.DataImmediate && kind <= Kind.DataShiftRegister;

/** Which kind a word is, if it is taken for data processing. */
export function dataProcessingKind(word: number): Kind {
  if (hasImmediateOperand(word)) return Kind.DataImmediate;
  return shiftsByRegister(word) ? Kind.DataShiftRegister : Kind.DataShiftImmediate;
}

export const isInMultiplySpace = (word: number): boolean => (word & (0x0e000000 | MULTIPLY_SPACE)) === MULTIPLY_SPACE;

/** TST, TEQ, CMP or CMN with the S bit clear: the space that ARMv3 took for MRS and MSR. */
export const isTestWithoutFlags = (word: number): boolean => (word & 0x0d900000) === 0x01000000;

/** LDR or STR with an offset that is shifted by a register. After the ARM1, these are undefined. */
export const isRegisterShiftedTransfer = (word: number): boolean => (word & 0x0e000090) === 0x06000010;

function classifyStatusSpace(word: number): Kind {
  if ((word & 0x6000f0) === 0x200010) return Kind.BranchExchange;
  if (word & 0xf0) return Kind.Undefined;
  return word & WRITES_STATUS ? Kind.WriteStatus : Kind.ReadStatus;
}

function classifyMultiplySpace(word: number): Kind {
  if (word & 0x60) return isLoad(word) || halfType(word) === HalfType.UnsignedHalf ? Kind.TransferHalf : Kind.Undefined;
  if ((word & 0x1c00000) === 0) return Kind.Multiply;
  if ((word & 0x1800000) === 0x800000) return Kind.MultiplyLong;
  return (word & 0x1b00000) === 0x1000000 ? Kind.Swap : Kind.Undefined;
}

export const condition = (word: number): Condition => word >>> 28;
export const rn = (word: number): number => (word >>> 16) & 15;
export const rd = (word: number): number => (word >>> 12) & 15;
export const rs = (word: number): number => (word >>> 8) & 15;
export const rm = (word: number): number => word & 15;

// Data processing and status transfers.
export const opcode = (word: number): Opcode => (word >>> 21) & 15;
export const isTest = (operation: Opcode): boolean => (operation & 12) === 8;
/** The mask has a bit for each of AND, EOR, TST, TEQ, ORR, MOV, BIC and MVN. */
export const isLogical = (operation: Opcode): boolean => ((0xf303 >>> operation) & 1) !== 0;
export const setsFlags = (word: number): boolean => (word & 0x100000) !== 0;
export const hasImmediateOperand = (word: number): boolean => (word & 0x2000000) !== 0;
export const immediateRotation = (word: number): number => (word >>> 7) & 30;
/** The 8-bit immediate, rotated into place, as a signed number. */
export function rotatedImmediate(word: number): number {
  const rotation = immediateRotation(word);
  return ((word & 0xff) >>> rotation) | ((word & 0xff) << (32 - rotation));
}
/** Whether Rm is anything but a plain register. */
export const isShifted = (word: number): boolean => (word & 0xff0) !== 0;
export const shiftsByRegister = (word: number): boolean => (word & BIT_4) !== 0;
export const shiftType = (word: number): Shift => (word >>> 5) & 3;
/** As encoded: 0 stands for 32 with LSR and ASR, and for RRX with ROR. */
export const shiftAmount = (word: number): number => (word >>> 7) & 31;
export const usesSpsr = (word: number): boolean => (word & 0x400000) !== 0;
/** The bytes that MSR writes: bit 0 control, 1 extension, 2 status, 3 flags. */
export const statusFields = rn;
// biome-ignore format: a plain list
export const enum StatusField { Control = 1, Flags = 8 }

// Multiplies.
export const accumulates = (word: number): boolean => (word & 0x200000) !== 0;
export const isSignedMultiply = (word: number): boolean => (word & 0x400000) !== 0;

// Transfers of every kind.
export const isPreIndexed = (word: number): boolean => (word & 0x1000000) !== 0;
export const isUp = (word: number): boolean => (word & 0x800000) !== 0;
export const isByte = (word: number): boolean => (word & 0x400000) !== 0;
/** The W bit: write-back if pre-indexed, and the T suffix on a post-indexed LDR or STR. */
export const hasWriteBit = (word: number): boolean => (word & 0x200000) !== 0;
export const isLoad = (word: number): boolean => (word & 0x100000) !== 0;
/** Of a single transfer: a post-indexed one always does. */
export const writesBack = (word: number): boolean => !isPreIndexed(word) || hasWriteBit(word);
/** The T suffix, which gives a transfer the permissions of user mode. */
export const isTranslated = (word: number): boolean => !isPreIndexed(word) && hasWriteBit(word);
export const transferOffset = (word: number): number => word & 0xfff;
export const halfType = (word: number): HalfType => (word >>> 5) & 3;
export const hasHalfImmediate = (word: number): boolean => (word & 0x400000) !== 0;
export const halfOffset = (word: number): number => ((word >>> 4) & 0xf0) | (word & 15);
export const registerList = (word: number): number => word & 0xffff;
/** The `^` of LDM and STM. */
export const hasCaret = (word: number): boolean => (word & 0x400000) !== 0;
/** Counts the bits of a register list, by adding up ever wider groups of them. */
export function registerCount(list: number): number {
  const pairs = list - ((list >>> 1) & 0x5555);
  const nibbles = (pairs & 0x3333) + ((pairs >>> 2) & 0x3333);
  const bytes = (nibbles + (nibbles >>> 4)) & 0x0f0f;
  return (bytes + (bytes >>> 8)) & 31;
}

// Branches and SWIs.
export const links = (word: number): boolean => (word & 0x1000000) !== 0;
/** The distance in bytes from the branch itself to its target. */
export const branchOffset = (word: number): number => ((word << 8) >> 6) + 8;
/** The usual ways out of a subroutine: an ALU operation from LR to PC, and a load of PC from a stack. */
export function isReturn(word: number): boolean {
  const loadsPcAmongOthers = (word & 0x0e108000) === 0x08108000;
  if (loadsPcAmongOthers) return rn(word) === SP || rn(word) === FRAME_POINTER;
  if (rd(word) !== PC) return false;
  const movesLr = (word & 0x0fe00fff) === 0x01a0000e;
  const adjustsLr = (word & 0x0e0f0000) === 0x020e0000;
  const pops = (word & 0x0f1f0000) === 0x041d0000;
  return movesLr || adjustsLr || pops;
}
export const swiComment = (word: number): number => word & 0xffffff;

// Coprocessors. CRn, CRd and CRm lie where `rn`, `rd` and `rm` do.
export const coprocessorNumber = rs;
/** Tells MRC and MCR from CDP. */
export const isRegisterTransfer = (word: number): boolean => (word & BIT_4) !== 0;
/** The first opcode of CDP. */
export const coprocessorOpcode = (word: number): number => (word >>> 20) & 15;
/** The first opcode of MRC and MCR. */
export const coprocessorRegisterOpcode = (word: number): number => (word >>> 21) & 7;
/** The optional second opcode of CDP, MRC and MCR. */
export const coprocessorInfo = (word: number): number => (word >>> 5) & 7;
export const isLongTransfer = (word: number): boolean => (word & 0x400000) !== 0;
/** In bytes. */
export const coprocessorOffset = (word: number): number => (word & 0xff) << 2;
