import { immediateField, PIPELINE } from "../assembler/a32/encoder.ts";
import { ALU_NAMES, SHIFT_NAMES } from "../assembler/a32/mnemonics.ts";
import * as decode from "../decoder.ts";
import { isTranslated, Kind, Opcode, PC, rd, rm, rn, rs, Shift, SP } from "../decoder.ts";
import { hexText } from "../text/hex.ts";
import { number, type Printed, type Printer, register, registers, transferAddress } from "./printer.ts";

/** The most SWIs that share a name, as those of OS_WriteI do. */
const LONGEST_SWI_RUN = 256;

function shiftedRegister(word: number): string {
  const [name, type, amount] = [register(rm(word)), decode.shiftType(word), decode.shiftAmount(word)];
  if (decode.classify(word) === Kind.DataShiftRegister) return `${name},${SHIFT_NAMES[type]} ${register(rs(word))}`;
  if (amount === 0 && type === Shift.Lsl) return name;
  if (amount === 0 && type === Shift.Ror) return `${name},RRX`;
  return `${name},${SHIFT_NAMES[type]} #${amount || 32}`;
}

/** Many constants can be rotated into place in more than one way, and the assembler chooses one. */
function hasUsualRotation(word: number): boolean {
  return immediateField(decode.rotatedImmediate(word)) === (word & 0xfff);
}

function secondOperand(word: number): string {
  if (!decode.hasImmediateOperand(word)) return shiftedRegister(word);
  if (hasUsualRotation(word)) return `#${number(decode.rotatedImmediate(word))}`;
  return `#${number(word & 0xff)},${decode.immediateRotation(word)}`;
}

function flagSuffix(word: number): string {
  return decode.setsFlags(word) ? "S" : "";
}

function asAddress(word: number, address: number): Printed | undefined {
  const distance = decode.rotatedImmediate(word);
  const isPlain =
    rn(word) === PC && decode.hasImmediateOperand(word) && !decode.setsFlags(word) && hasUsualRotation(word);
  const forwards = decode.opcode(word) === Opcode.Add && distance >= 0;
  const backwards = decode.opcode(word) === Opcode.Sub && distance > 0;
  if (!isPlain || !(forwards || backwards)) return undefined;
  return {
    root: "ADR",
    operands: `${register(rd(word))},${hexText(address + PIPELINE + (forwards ? distance : -distance))}`,
  };
}

function dataProcessing(word: number, address: number): Printed {
  const opcode = decode.opcode(word);
  const root = ALU_NAMES[opcode];
  const operands = (...numbers: number[]): string => `${registers(...numbers)},${secondOperand(word)}`;
  if (decode.isTest(opcode)) {
    const writesStatus = rd(word) === PC;
    return {
      root,
      suffix: writesStatus ? "P" : "",
      operands: operands(rn(word)),
      irregular: !writesStatus && rd(word) !== 0,
    };
  }
  const suffix = flagSuffix(word);
  if (opcode === Opcode.Mov || opcode === Opcode.Mvn) {
    return { root, suffix, operands: operands(rd(word)), irregular: rn(word) !== 0 };
  }
  return asAddress(word, address) ?? { root, suffix, operands: operands(rd(word), rn(word)) };
}

function statusRegister(word: number): string {
  return decode.usesSpsr(word) ? "SPSR" : "CPSR";
}

function writeStatus(word: number): Printed {
  const fields = [..."cxsf"].filter((_, bit) => decode.statusFields(word) & (1 << bit)).join("");
  const immediate = decode.hasImmediateOperand(word);
  return {
    root: "MSR",
    operands: `${statusRegister(word)}_${fields},${immediate ? secondOperand(word) : register(rm(word))}`,
    irregular: fields === "" || rd(word) !== 15 || (!immediate && rs(word) !== 0),
  };
}

function multiply(word: number): Printed {
  const suffix = flagSuffix(word);
  if (decode.accumulates(word))
    return { root: "MLA", suffix, operands: registers(rn(word), rm(word), rs(word), rd(word)) };
  return { root: "MUL", suffix, operands: registers(rn(word), rm(word), rs(word)), irregular: rd(word) !== 0 };
}

function transfer(word: number, address: number, suffix: string, offset: number | string): Printed {
  const operands = `${register(rd(word))},${transferAddress(word, address, offset)}`;
  return { root: decode.isLoad(word) ? "LDR" : "STR", suffix, operands };
}

function wordSuffix(word: number): string {
  return (decode.isByte(word) ? "B" : "") + (isTranslated(word) ? "T" : "");
}

function halfwordTransfer(word: number, address: number): Printed {
  const immediate = decode.hasHalfImmediate(word);
  const suffix = ["", "H", "SB", "SH"][decode.halfType(word)];
  const printed = transfer(word, address, suffix, immediate ? decode.halfOffset(word) : register(rm(word)));
  return { ...printed, irregular: isTranslated(word) || (!immediate && rs(word) !== 0) };
}

function registerList(list: number): string {
  const ranges: string[] = [];
  for (let first = 0; first <= PC; first++) {
    if (!(list & (1 << first))) continue;
    let last = first;
    while (last + 1 < PC && list & (2 << last)) last++;
    ranges.push(last === first ? register(first) : [first, last].map(register).join(last - first > 1 ? "-" : ","));
    first = last;
  }
  return `{${ranges.join(",")}}`;
}

function blockTransfer(word: number): Printed {
  const [load, up, before] = [decode.isLoad(word), decode.isUp(word), decode.isPreIndexed(word)];
  const stackMode = (before === load ? "E" : "F") + (up === load ? "D" : "A");
  const base = register(rn(word)) + (decode.hasWriteBit(word) ? "!" : "");
  return {
    root: load ? "LDM" : "STM",
    suffix: rn(word) === SP ? stackMode : (up ? "I" : "D") + (before ? "B" : "A"),
    operands: `${base},${registerList(decode.registerList(word))}${decode.hasCaret(word) ? "^" : ""}`,
  };
}

const swi: Printer = (word, _, { swiName }) => {
  const comment = decode.swiComment(word);
  const name = swiName?.(comment);
  if (name === undefined || !/^[\w&]{2,}$/.test(name)) return { root: "SWI", operands: hexText(comment) };
  let offset = 0;
  while (offset < Math.min(comment, LONGEST_SWI_RUN - 1) && swiName?.(comment - offset - 1) === name) offset++;
  const character = String.fromCharCode(offset);
  const addend = /[ !#%-[\]-~]/.test(character) ? `+"${character}"` : `+${offset}`;
  return { root: "SWI", operands: (/^[A-Za-z_]\w*$/.test(name) ? name : `"${name}"`) + (offset ? addend : "") };
};

export const INTEGER_PRINTERS = {
  [Kind.DataImmediate]: dataProcessing,
  [Kind.DataShiftImmediate]: dataProcessing,
  [Kind.DataShiftRegister]: dataProcessing,
  [Kind.ReadStatus]: (word) => ({
    root: "MRS",
    operands: `${register(rd(word))},${statusRegister(word)}`,
    irregular: rn(word) !== 15 || (word & 0xfff) !== 0,
  }),
  [Kind.WriteStatus]: writeStatus,
  [Kind.Multiply]: multiply,
  [Kind.MultiplyLong]: (word) => ({
    root: (decode.isSignedMultiply(word) ? "S" : "U") + (decode.accumulates(word) ? "MLAL" : "MULL"),
    suffix: flagSuffix(word),
    operands: registers(rd(word), rn(word), rm(word), rs(word)),
  }),
  [Kind.Swap]: (word) => ({
    root: "SWP",
    suffix: decode.isByte(word) ? "B" : "",
    operands: `${registers(rd(word), rm(word))},[${register(rn(word))}]`,
    irregular: rs(word) !== 0,
  }),
  [Kind.TransferImmediate]: (word, address) => transfer(word, address, wordSuffix(word), decode.transferOffset(word)),
  [Kind.TransferRegister]: (word, address) => transfer(word, address, wordSuffix(word), shiftedRegister(word)),
  [Kind.TransferHalf]: halfwordTransfer,
  [Kind.TransferBlock]: blockTransfer,
  [Kind.Branch]: (word, address) => ({
    root: decode.links(word) ? "BL" : "B",
    operands: hexText(address + decode.branchOffset(word)),
  }),
  // The assembler makes MOV PC,Rm of a BX.
  [Kind.BranchExchange]: (word) => ({ root: "BX", operands: register(rm(word)), irregular: true }),
  [Kind.Swi]: swi,
} satisfies Partial<Record<Kind, Printer>>;
