/** The instructions that work on registers alone: the ALU, the multiplier and the status transfers. */
import {
  accumulates,
  hasImmediateOperand,
  immediateRotation,
  isShifted,
  isSignedMultiply,
  isTest,
  Opcode,
  opcode,
  PC,
  rd,
  rm,
  rn,
  rotatedImmediate,
  rs,
  StatusField,
  setsFlags,
  shiftsByRegister,
  shiftType,
  statusFields,
  usesSpsr,
} from "../decoder.ts";
import { StateWord } from "../layout.ts";
import { Psr } from "../psr.ts";
import { type Core, jump, Outcome, readWithStatus, resynchronise } from "./core.ts";
import { arm1ShiftCarry, constantAmount, shift, shiftCarry } from "./shifter.ts";

/** One long function, because it runs half of all instructions and V8 would not inline its parts. */
export function dataProcessing(core: Core, word: number): Outcome {
  const { r } = core;
  const operation = opcode(word);
  const carryIn = r[StateWord.Carry];
  let first = r[rn(word)];
  let second: number;
  let carry = carryIn;
  if (hasImmediateOperand(word)) {
    second = rotatedImmediate(word);
    if (immediateRotation(word) !== 0) carry = second >>> 31;
  } else {
    // Reading Rs takes a cycle, so R15 has moved on by the time that Rn and Rm are read.
    const late = shiftsByRegister(word);
    if (late && rn(word) === PC) first = (first + 4) & core.registers.pcMask;
    second = rm(word) === PC ? readWithStatus(core, PC, late ? 12 : 8) : r[rm(word)];
    if (isShifted(word)) {
      const amount = late ? r[rs(word)] & 0xff : constantAmount(word);
      if (setsFlags(word)) {
        carry = (core.model.architecture === 1 ? arm1ShiftCarry : shiftCarry)(second, shiftType(word), amount, carryIn);
      }
      second = shift(second, shiftType(word), amount, carryIn);
    }
  }

  // Every sum is first + second + extra, with a subtracted operand inverted. A logical operation leaves extra negative.
  let result = 0;
  let extra = -1;
  switch (operation) {
    case Opcode.And:
    case Opcode.Tst:
      result = first & second;
      break;
    case Opcode.Eor:
    case Opcode.Teq:
      result = first ^ second;
      break;
    case Opcode.Orr:
      result = first | second;
      break;
    case Opcode.Mov:
      result = second;
      break;
    case Opcode.Bic:
      result = first & ~second;
      break;
    case Opcode.Mvn:
      result = ~second;
      break;
    case Opcode.Add:
    case Opcode.Cmn:
      extra = 0;
      break;
    case Opcode.Adc:
      extra = carryIn;
      break;
    case Opcode.Rsb:
    case Opcode.Rsc:
      first = ~first;
      extra = operation === Opcode.Rsb ? 1 : carryIn;
      break;
    default:
      second = ~second;
      extra = operation === Opcode.Sbc ? carryIn : 1;
  }
  if (extra >= 0) result = (first + second + extra) | 0;

  if (rd(word) === PC) return finishInR15(core, word, result);
  if (setsFlags(word)) {
    r[StateWord.Negative] = result;
    r[StateWord.NonZero] = result;
    r[StateWord.Carry] = extra < 0 ? carry : ((first & second) | ((first | second) & ~result)) >>> 31;
    if (extra >= 0) r[StateWord.Overflow] = (first ^ result) & (second ^ result);
  }
  if (!isTest(operation)) r[rd(word)] = result;
  return Outcome.Next;
}

function finishInR15(core: Core, word: number, result: number): Outcome {
  if (setsFlags(word)) core.registers.restoreStatus(result);
  return isTest(opcode(word)) ? resynchronise(core) : jump(core, result);
}

/** C is left alone, where the manuals call it meaningless. */
export function multiply(core: Core, word: number): Outcome {
  const { r } = core;
  const destination = rn(word);
  const addend = accumulates(word) ? readWithStatus(core, rd(word), 8) : 0;
  // Booth's algorithm sums into Rd, so before ARMv4 an Rm that is also Rd is lost before it is read.
  const overwritten = destination === rm(word) && core.model.architecture < 4;
  const multiplicand = overwritten ? addend : readWithStatus(core, rm(word), 12);
  const result = (Math.imul(multiplicand, r[rs(word)]) + addend) | 0;
  if (destination !== PC) r[destination] = result;
  if (setsFlags(word)) {
    r[StateWord.Negative] = result;
    r[StateWord.NonZero] = result;
  }
  return Outcome.Next;
}

export function multiplyLong({ r }: Core, word: number): Outcome {
  const first = r[rm(word)];
  const second = r[rs(word)];
  let low = Math.imul(first, second);
  let high = unsignedHighProduct(first, second);
  if (isSignedMultiply(word)) high = (high - ((first >> 31) & second) - ((second >> 31) & first)) | 0;
  if (accumulates(word)) {
    const sum = (low + r[rd(word)]) | 0;
    high = (high + r[rn(word)] + (sum >>> 0 < low >>> 0 ? 1 : 0)) | 0;
    low = sum;
  }
  if (rd(word) !== PC) r[rd(word)] = low;
  if (rn(word) !== PC) r[rn(word)] = high;
  if (setsFlags(word)) {
    r[StateWord.Negative] = high;
    r[StateWord.NonZero] = high | low;
  }
  return Outcome.Next;
}

/** Long multiplication in 16-bit digits, as a double cannot hold all 64 bits of the product. */
function unsignedHighProduct(first: number, second: number): number {
  const lower = (first >>> 16) * (second & 0xffff) + (((first & 0xffff) * (second & 0xffff)) >>> 16);
  const upper = (first & 0xffff) * (second >>> 16) + (lower & 0xffff);
  return ((first >>> 16) * (second >>> 16) + (lower >>> 16) + (upper >>> 16)) | 0;
}

export function readStatus({ r, registers }: Core, word: number): Outcome {
  if (rd(word) !== PC) r[rd(word)] = usesSpsr(word) ? registers.spsr() : registers.cpsr();
  return Outcome.Next;
}

export function writeStatus(core: Core, word: number): Outcome {
  const { r, registers } = core;
  const value = hasImmediateOperand(word) ? rotatedImmediate(word) : r[rm(word)];
  const fields = statusFields(word);
  const writesControl = (fields & StatusField.Control) !== 0 && !registers.user;
  const mask = (fields & StatusField.Flags ? Psr.Flags : 0) | (writesControl ? Psr.Control : 0);
  if (usesSpsr(word)) {
    registers.setBankedSpsr(registers.control & Psr.ModeMask, (registers.spsr() & ~mask) | (value & mask));
    return Outcome.Next;
  }
  registers.setCpsr((registers.cpsr() & ~mask) | (value & mask));
  return mask & Psr.Control ? resynchronise(core) : Outcome.Next;
}
