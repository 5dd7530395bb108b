/** The shape of an instruction's operands. Each form has a function in encoder.ts. */
export type Form =
  | "arithmetic" // ADD Rd,Rn,operand
  | "move" // MOV Rd,operand
  | "compare" // CMP Rn,operand
  | "shift" // LSL Rd,Rm,#amount
  | "rotateExtended" // RRX Rd,Rm
  | "negate" // NEG Rd,Rm
  | "noOperation"
  | "address" // ADR Rd,target
  | "longAddress" // ADRL Rd,target
  | "multiply" // MUL Rd,Rm,Rs
  | "multiplyAdd" // MLA Rd,Rm,Rs,Rn
  | "longMultiply" // UMULL RdLo,RdHi,Rm,Rs
  | "transfer" // LDR Rd,address
  | "halfwordTransfer" // LDRH Rd,address
  | "blockTransfer" // LDMIA Rn!,{list}^
  | "stack" // PUSH {list}
  | "swap" // SWP Rd,Rm,[Rn]
  | "branch"
  | "branchToRegister" // BX Rm
  | "swi"
  | "readStatus" // MRS Rd,CPSR
  | "writeStatus" // MSR CPSR_fields,operand
  | "coprocessorOperation" // CDP p,opcode,CRd,CRn,CRm,info
  | "coprocessorRegister" // MRC p,opcode,Rd,CRn,CRm,info
  | "coprocessorTransfer" // LDC p,CRd,address
  | "floatDyadic" // ADFS Fd,Fn,operand
  | "floatMonadic" // MVFS Fd,operand
  | "floatCompare" // CMF Fn,operand
  | "floatFromInteger" // FLTS Fn,Rd
  | "floatToInteger" // FIX Rd,Fm
  | "floatStatus" // RFS Rd
  | "floatTransfer" // LDFS Fd,address
  | "floatMultiple" // LFM Fd,count,address
  | "floatStack"; // LFMFD Fd,count,[Rn]!

export interface Mnemonic {
  /** In upper case, without condition or suffix: "LDR" for `ldreqb`. */
  readonly root: string;
  readonly suffix: string;
  readonly form: Form;
  /** The bits of the instruction that the mnemonic settles, with the condition. */
  readonly bits: number;
}

export const CONDITION_NAMES = "EQ NE CS CC MI PL VS VC HI LS GE LT GT LE AL NV".split(" ");
export const ALWAYS = 14;
export const CONDITION_BITS = 0xf0000000;
export const ALU_NAMES = "AND EOR SUB RSB ADD ADC SBC RSC TST TEQ CMP CMN ORR MOV BIC MVN".split(" ");
export const SHIFT_NAMES = ["LSL", "LSR", "ASR", "ROR"] as const;
export const FLOAT_DYADIC_NAMES = "ADF MUF SUF RSF DVF RDF POW RPW RMF FML FDV FRD POL".split(" ");
export const FLOAT_MONADIC_NAMES = "MVF MNF ABS RND SQT LOG LGN EXP SIN COS TAN ASN ACS ATN URD NRM".split(" ");

export const enum Bit {
  Immediate = 1 << 25,
  PreIndexed = 1 << 24,
  Up = 1 << 23,
  Byte = 1 << 22,
  WriteBack = 1 << 21,
  Load = 1 << 20,
  SetFlags = 1 << 20,
}

type Suffixes = Readonly<Record<string, number>>;
type Spelling = readonly [root: string, form: Form, bits: number, suffixes?: Suffixes];

const CONDITIONS: ReadonlyMap<string, number> = new Map([
  ...CONDITION_NAMES.map((name, code) => [name, code] as const),
  ["HS", 2],
  ["LO", 3],
]);

const NONE: Suffixes = { "": 0 };
const FLAGS: Suffixes = { "": 0, S: Bit.SetFlags };
const COMPARISON: Suffixes = { "": 0, S: 0, P: 15 << 12 };
const SIZES: Suffixes = { "": 0, B: Bit.Byte, T: Bit.WriteBack, BT: Bit.Byte | Bit.WriteBack };
const [DA, IA, DB, IB] = [0, Bit.Up, Bit.PreIndexed, Bit.PreIndexed | Bit.Up];
const DIRECTIONS: Suffixes = { "": IA, DA, IA, DB, IB };
const LONG: Suffixes = { "": 0, L: 1 << 22 };
const ROUNDINGS: Suffixes = { "": 0, P: 0x20, M: 0x40, Z: 0x60 };
const PRECISIONS: Suffixes = Object.fromEntries(
  Object.entries({ S: 0, D: 0x80, E: 0x80000 }).flatMap(([precision, size]) =>
    Object.entries(ROUNDINGS).map(([rounding, mode]) => [precision + rounding, size | mode]),
  ),
);
/** ObjAsm wants FIX to have a precision, which means nothing. */
const IGNORED_PRECISIONS: Suffixes = Object.fromEntries(
  Object.entries(PRECISIONS).map(([name, bits]) => [name, bits & 0x60]),
);
const FLOAT_FORMATS: Suffixes = { S: 0, D: 0x8000, E: 0x400000, P: 0x408000 };
export const MOV = 0x01a00000;

function aluSpelling(root: string, opcode: number): Spelling {
  if (["TST", "TEQ", "CMP", "CMN"].includes(root)) return [root, "compare", (opcode << 21) | Bit.SetFlags, COMPARISON];
  return [root, root.startsWith("M") ? "move" : "arithmetic", opcode << 21, FLAGS];
}

const SPELLINGS: readonly Spelling[] = [
  ...ALU_NAMES.map(aluSpelling),
  ...[...SHIFT_NAMES, "ASL"].map((root): Spelling => [root, "shift", MOV, FLAGS]),
  ["RRX", "rotateExtended", MOV, FLAGS],
  ["NEG", "negate", 0x00600000, FLAGS],
  ["NOP", "noOperation", MOV],
  ["ADR", "address", 0],
  ["ADR", "longAddress", 0, { L: 0 }],
  ["MUL", "multiply", 0x00000090, FLAGS],
  ["MLA", "multiplyAdd", 0x00200090, FLAGS],
  ["UMULL", "longMultiply", 0x00800090, FLAGS],
  ["UMLAL", "longMultiply", 0x00a00090, FLAGS],
  ["SMULL", "longMultiply", 0x00c00090, FLAGS],
  ["SMLAL", "longMultiply", 0x00e00090, FLAGS],
  ["LDR", "transfer", 0x04100000, SIZES],
  ["STR", "transfer", 0x04000000, SIZES],
  ["LDR", "halfwordTransfer", 0x00100090, { H: 0x20, SB: 0x40, SH: 0x60 }],
  ["STR", "halfwordTransfer", 0x00000090, { H: 0x20 }],
  ["LDM", "blockTransfer", 0x08100000, { ...DIRECTIONS, FA: DA, FD: IA, EA: DB, ED: IB }],
  ["STM", "blockTransfer", 0x08000000, { ...DIRECTIONS, ED: DA, EA: IA, FD: DB, FA: IB }],
  ["PUSH", "stack", 0x09000000],
  ["POP", "stack", 0x08900000],
  ["SWP", "swap", 0x01000090, { "": 0, B: Bit.Byte }],
  ["B", "branch", 0x0a000000],
  ["BL", "branch", 0x0b000000],
  // ARMv4 has no BX. Like a linker for that architecture, we make it MOV PC,Rm.
  ["BX", "branchToRegister", MOV],
  ["SWI", "swi", 0x0f000000],
  ["SVC", "swi", 0x0f000000],
  ["MRS", "readStatus", 0x010f0000],
  ["MSR", "writeStatus", 0x0120f000],
  ["CDP", "coprocessorOperation", 0x0e000000],
  ["MCR", "coprocessorRegister", 0x0e000010],
  ["MRC", "coprocessorRegister", 0x0e100010],
  ["LDC", "coprocessorTransfer", 0x0c100000, LONG],
  ["STC", "coprocessorTransfer", 0x0c000000, LONG],
  ...FLOAT_DYADIC_NAMES.map((root, code): Spelling => [root, "floatDyadic", 0x0e000100 | (code << 20), PRECISIONS]),
  ...FLOAT_MONADIC_NAMES.map((root, code): Spelling => [root, "floatMonadic", 0x0e008100 | (code << 20), PRECISIONS]),
  ["CMF", "floatCompare", 0x0e90f110],
  ["CNF", "floatCompare", 0x0eb0f110],
  ["CMFE", "floatCompare", 0x0ed0f110],
  ["CNFE", "floatCompare", 0x0ef0f110],
  ["FLT", "floatFromInteger", 0x0e000110, PRECISIONS],
  ["FIX", "floatToInteger", 0x0e100110, { ...ROUNDINGS, ...IGNORED_PRECISIONS }],
  ["WFS", "floatStatus", 0x0e200110],
  ["RFS", "floatStatus", 0x0e300110],
  ["WFC", "floatStatus", 0x0e400110],
  ["RFC", "floatStatus", 0x0e500110],
  ["LDF", "floatTransfer", 0x0c100100, FLOAT_FORMATS],
  ["STF", "floatTransfer", 0x0c000100, FLOAT_FORMATS],
  ["LFM", "floatMultiple", 0x0c100200],
  ["SFM", "floatMultiple", 0x0c000200],
  ["LFM", "floatStack", 0x0c100200, { FD: IA, IA, EA: DB, DB }],
  ["SFM", "floatStack", 0x0c000200, { EA: IA, IA, FD: DB, DB }],
];

const LONGEST_ROOT = 5;
const LONGEST_MNEMONIC = 8;

const BY_ROOT: ReadonlyMap<string, readonly Spelling[]> = SPELLINGS.reduce(
  (roots, spelling) => roots.set(spelling[0], [...(roots.get(spelling[0]) ?? []), spelling]),
  new Map<string, Spelling[]>(),
);

export const MNEMONIC_ROOTS: readonly string[] = [...BY_ROOT.keys()];

function conditionCode(name: string): number | undefined {
  return name === "" ? ALWAYS : CONDITIONS.get(name);
}

function spell(spellings: readonly Spelling[], condition: string, suffix: string): Mnemonic | undefined {
  const code = conditionCode(condition);
  if (code === undefined) return undefined;
  for (const [root, form, bits, suffixes = NONE] of spellings) {
    if (Object.hasOwn(suffixes, suffix)) {
      return { root, suffix, form, bits: ((code << 28) | bits | suffixes[suffix]) >>> 0 };
    }
  }
  return undefined;
}

/** Reads a whole word, in any case, with its condition before its suffix (Acorn's order) or after it (UAL's). */
export function parseMnemonic(word: string): Mnemonic | undefined {
  if (word.length > LONGEST_MNEMONIC) return undefined;
  const name = word.toUpperCase();
  for (let length = Math.min(name.length, LONGEST_ROOT); length > 0; length--) {
    const spellings = BY_ROOT.get(name.slice(0, length));
    if (!spellings) continue;
    const tail = name.slice(length);
    const mnemonic =
      spell(spellings, tail.slice(0, 2), tail.slice(2)) ??
      spell(spellings, "", tail) ??
      spell(spellings, tail.slice(-2), tail.slice(0, -2));
    if (mnemonic) return mnemonic;
  }
  return undefined;
}

/** The longest mnemonic that `text` starts with, for BASIC, where no space need follow one (`MOVR0,#1`). */
export function matchMnemonic(text: string): { mnemonic: Mnemonic; length: number } | undefined {
  for (let length = Math.min(text.length, LONGEST_MNEMONIC); length > 0; length--) {
    const mnemonic = parseMnemonic(text.slice(0, length));
    if (mnemonic) return { mnemonic, length };
  }
  return undefined;
}
