// The syntax of each form of ARM instruction.
import { PC } from "../../decoder.ts";
import { Fault } from "../diagnostics.ts";
import { floatBits, readFloat } from "../floats.ts";
import type { Instruction } from "../instruction-set.ts";
import type { Quantity } from "../quantity.ts";
import {
  encodeCoprocessorOperation,
  encodeCoprocessorTransfer,
  encodeFloatMultiple,
  encodeFloatOperation,
  encodeFloatRegisterTransfer,
  encodeFloatTransfer,
} from "./coprocessor-encoder.ts";
import {
  type Address,
  encodeAddress,
  encodeBlockTransfer,
  encodeBranch,
  encodeDataProcessing,
  encodeLongAddress,
  encodeLongMultiply,
  encodeMended,
  encodeMultiply,
  encodeReadStatus,
  encodeStack,
  encodeSwap,
  encodeSwi,
  encodeTransfer,
  encodeWriteStatus,
  immediateField,
  type Operand,
  PIPELINE,
  pcRelative,
} from "./encoder.ts";
import { Bit, CONDITION_BITS, type Form, type Mnemonic, MOV } from "./mnemonics.ts";
import type { Late, OperandReader } from "./operand-reader.ts";

/** An instruction that has been read. It is one word, and control goes on past it, unless this says otherwise. */
interface Parsed extends Partial<Omit<Instruction, "encode">> {
  readonly encode: Late<number | number[]>;
}

type FormParser = (reader: OperandReader, mnemonic: Mnemonic) => Parsed;

const REACH = { word: 4095, halfword: 255, coprocessor: 1020 };

/** A MOV under the same condition. */
function asMove({ bits }: Mnemonic): Mnemonic {
  return { root: "MOV", suffix: "", form: "move", bits: ((bits & CONDITION_BITS) | MOV) >>> 0 };
}

/** Adding to PC, or loading it from near itself, is how a table of branches or addresses is used. */
function flowOnWriting(rd: number, rn?: number): Parsed["flow"] {
  if (rd !== PC) return "on";
  return rn === PC ? "table" : "away";
}

function dataProcessing(mnemonic: Mnemonic, rd: number, rn: number, late: Late<Operand>): Parsed {
  return {
    flow: flowOnWriting(rd, rn),
    encode(address) {
      const operand = late(address);
      const isPlainConstant = "immediate" in operand && operand.rotation === undefined;
      return isPlainConstant
        ? encodeMended(mnemonic, rd, rn, operand.immediate)
        : encodeDataProcessing(mnemonic, rd, rn, operand);
    },
  };
}

/** Teaching simulators keep data at addresses that MOV can hold. Here `MOV Rd,#label` may have to be an ADR. */
const move: FormParser = (reader, mnemonic) => {
  const rd = reader.register();
  const operand = reader.comma().operand();
  const plain = dataProcessing(mnemonic, rd, 0, operand);
  const value = reader.lastQuantity;
  if (mnemonic.root !== "MOV" || mnemonic.bits & Bit.SetFlags) return plain;
  return {
    ...plain,
    encode(address) {
      const given = operand(address);
      if (!("immediate" in given) || given.rotation !== undefined || fitsMove(given.immediate) || !value?.isAddress()) {
        return plain.encode(address);
      }
      return encodeAddress(mnemonic, rd, pcRelative(given.immediate, address));
    },
  };
};

function fitsMove(value: number): boolean {
  return (immediateField(value) ?? immediateField(~value)) !== undefined;
}

function literalAddress(reader: OperandReader, content: Quantity | bigint, size: number, reach: number): Late<Address> {
  const slot = reader.operands.literal(content, size, { back: reach - PIPELINE, forward: reach + PIPELINE });
  const location = reader.location(slot);
  return (address) => {
    const found = location(address);
    if (Math.abs(found.offset) <= reach) return found;
    throw new Fault(
      `The literal pool is out of range: it is ${found.offset} bytes away, and this instruction reaches ${reach}`,
      reader.blame,
      "Put LTORG nearer, after a branch or a return",
    );
  };
}

/** `LDR Rd,=value` is a MOV or an MVN if the value fits one. GNU's assembler must know that beforehand. */
function loadConstant(reader: OperandReader, mnemonic: Mnemonic, rd: number): Parsed {
  if (!(mnemonic.bits & Bit.Load)) throw new Fault('A store cannot take "=value"', reader.scanner.position - 1);
  reader.scanner.accept("#");
  const value = reader.quantity();
  const fits = (): boolean => value.constant() !== undefined && fitsMove(value.word());
  const reach = mnemonic.form === "transfer" ? REACH.word : REACH.halfword;
  const literal = fits() ? undefined : literalAddress(reader, value, 4, reach);
  const mayMoveLater = reader.scanner.dialect === "acorn";
  return {
    flow: flowOnWriting(rd),
    encode: (address) =>
      !literal || (mayMoveLater && fits())
        ? encodeMended(asMove(mnemonic), rd, 0, value.word())
        : encodeTransfer(mnemonic, rd, literal(address)),
  };
}

/** ADR and ADRL. In a program that a linker may move, a plain number cannot be reached from PC, and is just loaded. */
const loadAddress: FormParser = (reader, mnemonic) => {
  const long = mnemonic.form === "longAddress";
  const rd = reader.register();
  if (long && rd === PC) {
    throw new Fault("ADRL cannot load PC, since its first half would jump", reader.blame, "Use B, or LDR PC,=label");
  }
  const target = reader.comma().quantity();
  const location = reader.location(target);
  const { likeObjAsm } = reader.operands;
  return {
    size: long ? 8 : 4,
    flow: flowOnWriting(rd),
    encode(address) {
      const isNumber = likeObjAsm && target.constant() !== undefined;
      if (long) return encodeLongAddress(mnemonic, rd, isNumber ? { offset: target.word() } : location(address));
      return isNumber
        ? encodeMended(asMove(mnemonic), rd, 0, target.word())
        : encodeAddress(mnemonic, rd, location(address));
    },
  };
};

const transfer: FormParser = (reader, mnemonic) => {
  const { scanner } = reader;
  const rd = reader.register();
  if (reader.comma().scanner.accept("=")) return loadConstant(reader, mnemonic, rd);
  const base = scanner.lookAhead(() => (scanner.accept("[") ? reader.optional() : undefined));
  const location = reader.address();
  const flow = mnemonic.bits & Bit.Load ? flowOnWriting(rd) : "on";
  return {
    flow: base === PC ? "table" : flow,
    encode: (address) => encodeTransfer(mnemonic, rd, location(address)),
  };
};

function flowOnLoading({ bits }: Mnemonic, list: number): Parsed["flow"] {
  return bits & Bit.Load && list >> PC ? "away" : "on";
}

const coprocessorOperation: FormParser = (reader, mnemonic) => {
  const coprocessor = reader.numbered("coprocessor");
  const opcode = reader.comma().number();
  const armRegister = mnemonic.form === "coprocessorRegister" ? reader.comma().register() : undefined;
  const rd = armRegister === undefined ? reader.comma().numbered("coprocessorRegister") : () => armRegister;
  const crn = reader.comma().numbered("coprocessorRegister");
  const crm = reader.comma().numbered("coprocessorRegister");
  const information = reader.scanner.accept(",") ? reader.number() : undefined;
  return {
    encode: (address) =>
      encodeCoprocessorOperation(mnemonic, {
        coprocessor: coprocessor(address),
        opcode: opcode(address),
        rd: rd(address),
        crn: crn(address),
        crm: crm(address),
        information: information?.(address),
      }),
  };
};

function unindexedAddress(reader: OperandReader): Late<{ rn: number; option: number }> | undefined {
  const { scanner } = reader;
  return scanner.attempt(() => {
    const rn = scanner.accept("[") ? reader.optional() : undefined;
    if (rn === undefined || !scanner.accept("]")) return undefined;
    if (reader.operands.likeObjAsm && scanner.atEnd()) return () => ({ rn, option: 0 });
    if (!scanner.match(/,\s*\{/y)) return undefined;
    const option = reader.number();
    scanner.expect("}");
    return (address: number) => ({ rn, option: option(address) });
  });
}

function loadFloatConstant(reader: OperandReader, mnemonic: Mnemonic, fd: number): Parsed {
  const { root, suffix } = mnemonic;
  reader.blame = reader.scanner.start();
  if (root !== "LDF" || (suffix !== "S" && suffix !== "D"))
    throw new Fault('Only LDFS and LDFD take "=value"', reader.blame);
  const value = readFloat(reader.scanner);
  const size = suffix === "S" ? 4 : 8;
  const literal = literalAddress(reader, floatBits(value, size, true), size, REACH.coprocessor);
  return { encode: (address) => encodeFloatTransfer(mnemonic, fd, literal(address)) };
}

const floatOperation: FormParser = (reader, mnemonic) => {
  const fd = mnemonic.form === "floatCompare" ? 0 : reader.register("float");
  if (mnemonic.form !== "floatCompare") reader.comma();
  const fn = mnemonic.form === "floatMonadic" ? 0 : reader.register("float");
  if (mnemonic.form !== "floatMonadic") reader.comma();
  const operand = reader.floatOperand();
  return { encode: () => encodeFloatOperation(mnemonic, fd, fn, operand) };
};

const floatMultiple: FormParser = (reader, mnemonic) => {
  const fd = reader.register("float");
  const count = reader.comma().number();
  const location = reader.comma().address();
  return { encode: (address) => encodeFloatMultiple(mnemonic, fd, count(address), location(address)) };
};

export const FORMS: Readonly<Record<Form, FormParser>> = {
  arithmetic(reader, mnemonic) {
    const rd = reader.register();
    const rn = reader.comma().firstSource(rd);
    return dataProcessing(mnemonic, rd, rn, reader.operand());
  },
  move,
  compare: (reader, mnemonic) => dataProcessing(mnemonic, 0, reader.register(), reader.comma().operand()),
  shift(reader, mnemonic) {
    const rd = reader.register();
    const rm = reader.comma().firstSource(rd);
    const shift = reader.shiftBy(mnemonic.root);
    return dataProcessing(mnemonic, rd, 0, (address) => ({ rm, shift: shift(address) }));
  },
  rotateExtended(reader, mnemonic) {
    const rd = reader.register();
    const rm = reader.scanner.accept(",") ? reader.register() : rd;
    return dataProcessing(mnemonic, rd, 0, () => ({ rm, shift: { type: "RRX" } }));
  },
  negate: (reader, mnemonic) =>
    dataProcessing(mnemonic, reader.register(), reader.comma().register(), () => ({ immediate: 0 })),
  noOperation: (_, mnemonic) => dataProcessing(mnemonic, 0, 0, () => ({ rm: 0 })),
  address: loadAddress,
  longAddress: loadAddress,
  multiply(reader, mnemonic) {
    const [rd, rm] = [reader.register(), reader.comma().register()];
    if (reader.scanner.lookAhead(() => reader.scanner.match(/,\s*#/y))) {
      throw new Fault(
        "MUL cannot take a constant",
        reader.scanner.position + 1,
        "MOV the constant into a register first",
      );
    }
    const rs = reader.scanner.accept(",") ? reader.register() : rd;
    return { encode: () => encodeMultiply(mnemonic, rd, rm, rs) };
  },
  multiplyAdd(reader, mnemonic) {
    const [rd, rm, rs, rn] = fourRegisters(reader);
    return { encode: () => encodeMultiply(mnemonic, rd, rm, rs, rn) };
  },
  longMultiply(reader, mnemonic) {
    const [low, high, rm, rs] = fourRegisters(reader);
    return { encode: () => encodeLongMultiply(mnemonic, low, high, rm, rs) };
  },
  transfer,
  halfwordTransfer: transfer,
  blockTransfer(reader, mnemonic) {
    const rn = reader.register();
    const writeBack = reader.scanner.accept("!");
    const list = reader.comma().registerList();
    const caret = reader.scanner.accept("^");
    return {
      flow: flowOnLoading(mnemonic, list),
      encode: () => encodeBlockTransfer(mnemonic, rn, list, { writeBack, caret }),
    };
  },
  stack(reader, mnemonic) {
    const list = reader.registerList();
    if (list === 0) throw new Fault("The list has no registers", reader.blame);
    const caret = reader.scanner.accept("^");
    return { flow: flowOnLoading(mnemonic, list), encode: () => encodeStack(mnemonic, list, caret) };
  },
  swap(reader, mnemonic) {
    const [rd, rm] = [reader.register(), reader.comma().register()];
    reader.comma().scanner.expect("[");
    const rn = reader.register();
    reader.scanner.expect("]");
    return { encode: () => encodeSwap(mnemonic, rd, rm, rn) };
  },
  branch(reader, mnemonic) {
    if (reader.isAtPlainRegister()) {
      throw reader.scanner.expected("a label", "To jump to the address in a register, use MOV PC,Rm");
    }
    const target = reader.quantity();
    // Compilers mark a call that a linker might route through its table of procedures.
    reader.scanner.match(/\(PLT\)/iy);
    const flow = mnemonic.root === "BL" ? "call" : "away";
    return { flow, target, encode: (address) => encodeBranch(mnemonic, target.word(), address) };
  },
  branchToRegister(reader, mnemonic) {
    const rm = reader.register();
    return dataProcessing(mnemonic, PC, 0, () => ({ rm }));
  },
  swi(reader, mnemonic) {
    reader.scanner.accept("#");
    const swi = reader.operands.swiNumber();
    return { swi, encode: () => encodeSwi(mnemonic, swi.word()) };
  },
  readStatus(reader, mnemonic) {
    const [rd, status] = [reader.register(), reader.comma().statusRegister()];
    return { encode: () => encodeReadStatus(mnemonic, rd, status) };
  },
  writeStatus(reader, mnemonic) {
    const [status, operand] = [reader.statusRegister(), reader.comma().operand()];
    return { encode: (address) => encodeWriteStatus(mnemonic, status, operand(address)) };
  },
  coprocessorOperation,
  coprocessorRegister: coprocessorOperation,
  coprocessorTransfer(reader, mnemonic) {
    const coprocessor = reader.numbered("coprocessor");
    const crd = reader.comma().numbered("coprocessorRegister");
    const location = unindexedAddress(reader.comma()) ?? reader.address();
    return {
      encode: (address) => encodeCoprocessorTransfer(mnemonic, coprocessor(address), crd(address), location(address)),
    };
  },
  floatDyadic: floatOperation,
  floatMonadic: floatOperation,
  floatCompare: floatOperation,
  floatFromInteger(reader, mnemonic) {
    const [fn, rd] = [reader.register("float"), reader.comma().register()];
    return { encode: () => encodeFloatRegisterTransfer(mnemonic, rd, fn) };
  },
  floatToInteger(reader, mnemonic) {
    const [rd, fm] = [reader.register(), reader.comma().register("float")];
    return { encode: () => encodeFloatRegisterTransfer(mnemonic, rd, fm) };
  },
  floatStatus(reader, mnemonic) {
    const rd = reader.register();
    return { encode: () => encodeFloatRegisterTransfer(mnemonic, rd) };
  },
  floatTransfer(reader, mnemonic) {
    const fd = reader.register("float");
    if (reader.comma().scanner.accept("=")) return loadFloatConstant(reader, mnemonic, fd);
    const location = reader.address();
    return { encode: (address) => encodeFloatTransfer(mnemonic, fd, location(address)) };
  },
  floatMultiple,
  floatStack: floatMultiple,
};

function fourRegisters(reader: OperandReader): number[] {
  return [reader.register(), reader.comma().register(), reader.comma().register(), reader.comma().register()];
}
