import { Fault } from "../diagnostics.ts";
import { readFloat } from "../floats.ts";
import type { Operands } from "../instruction-set.ts";
import type { Quantity } from "../quantity.ts";
import type { Scanner } from "../scanner.ts";
import type { FloatOperand } from "./coprocessor-encoder.ts";
import {
  type Address,
  type Operand,
  parseStatusRegister,
  pcRelative,
  type Shift,
  type ShiftedRegister,
  type StatusRegister,
} from "./encoder.ts";
import { SHIFT_NAMES } from "./mnemonics.ts";
import { type Bank, predefinedRegister } from "./registers.ts";

/** An operand whose numbers are filled in when the instruction's address, and every symbol, is known. */
export type Late<T> = (address: number) => T;

const SHIFT_NAME = /(?:LSL|ASL|LSR|ASR|ROR|RRX)\b/iy;

const BANK_DESCRIPTIONS: Readonly<Record<Bank, string>> = {
  register: "a register",
  float: "a floating-point register",
  coprocessor: "a coprocessor, such as p15",
  coprocessorRegister: "a coprocessor register, such as c0",
  list: 'a list of registers in "{ }"',
};

/** Remedies for a load's operand given to some other instruction, by its first character. */
const MISPLACED: Readonly<Record<string, string>> = {
  "=": 'Only LDR takes "=value"',
  "[": "Only loads and stores reach memory: use LDR first",
};

const CONSTANT_MISPLACED = "This operand cannot be a constant: MOV it into a register first";

/** Reads the kinds of operand that ARM instructions have. */
export class OperandReader {
  readonly scanner: Scanner;
  /** Where the last operand with a value in it starts: the likely culprit if the instruction will not encode. */
  blame: number;
  /** Nothing read so far depends on a later symbol or on where the instruction is. */
  fixed = true;
  lastQuantity: Quantity | undefined;

  constructor(readonly operands: Operands) {
    this.scanner = operands.scanner;
    this.blame = this.scanner.start();
  }

  comma(): this {
    this.scanner.expect(",");
    return this;
  }

  quantity(): Quantity {
    this.blame = this.scanner.start();
    const quantity = this.operands.quantity();
    this.fixed &&= quantity.constant() !== undefined;
    this.lastQuantity = quantity;
    return quantity;
  }

  /** A label may share a register's name: where a register is due, the register is meant. */
  optional(bank: Bank = "register"): number | undefined {
    return this.scanner.attempt(() => {
      const name = this.scanner.name() ?? "";
      const meaning = this.operands.meaning(name);
      const alias = typeof meaning === "object" ? meaning : predefinedRegister(name);
      return alias?.bank === bank ? alias.number : undefined;
    });
  }

  /** For where a label is due. Names such as `a1` may well be labels, but `r1` and `lr` are surely slips. */
  isAtPlainRegister(): boolean {
    const name = this.scanner.lookAhead(() => this.scanner.name()) ?? "";
    return /^(r\d|r1[0-5]|lr|sp)$/i.test(name) && this.operands.meaning(name) !== "value";
  }

  register(bank: Bank = "register"): number {
    const number = this.optional(bank);
    if (number !== undefined) return number;
    throw this.scanner.expected(BANK_DESCRIPTIONS[bank], bank === "register" ? this.remedyForRegister() : undefined);
  }

  private remedyForRegister(): string | undefined {
    if (this.scanner.peek() === "#") return CONSTANT_MISPLACED;
    const name = this.scanner.lookAhead(() => this.scanner.name());
    if (name === undefined) return undefined;
    return /^r\d+$/i.test(name) ? "The registers are R0 to R15" : "To name a register, use RN or .req before this line";
  }

  /** A coprocessor or one of its registers, which old sources give as a plain number. */
  numbered(bank: Bank): Late<number> {
    const number = this.optional(bank);
    return number === undefined ? this.number() : () => number;
  }

  /** A number, before which "#" is optional. */
  number(): Late<number> {
    this.scanner.accept("#");
    const quantity = this.quantity();
    return () => quantity.word();
  }

  /** GNU's unified syntax does without the "#". */
  private atImmediate(): boolean {
    if (this.scanner.accept("#")) return true;
    if (this.scanner.dialect !== "gnu" || /[=[]/.test(this.scanner.peek())) return false;
    const isRegister = this.scanner.lookAhead(() => {
      this.scanner.match(/[-+]/y);
      return this.optional() !== undefined;
    });
    if (!isRegister) this.scanner.accept("$");
    return !isRegister;
  }

  private registerForOperand(): number {
    const number = this.optional();
    if (number !== undefined) return number;
    const remedy = MISPLACED[this.scanner.peek()] ?? 'Put "#" before a constant';
    throw this.scanner.expected('a register, or "#" and a constant', this.scanner.atEnd() ? undefined : remedy);
  }

  /** What follows the name of a shift. */
  shiftBy(name: string): Late<Shift> {
    if (name === "RRX") return () => ({ type: name });
    const type = SHIFT_NAMES.find((each) => each === name) ?? "LSL"; // which ASL is too
    if (this.atImmediate()) {
      const amount = this.quantity();
      return () => ({ type, amount: amount.word() });
    }
    this.blame = this.scanner.start();
    const register = this.registerForOperand();
    return () => ({ type, register });
  }

  private shiftedRegister(): Late<ShiftedRegister> {
    const rm = this.registerForOperand();
    if (!this.scanner.accept(",")) return () => ({ rm });
    const name = this.scanner.match(SHIFT_NAME)?.[0].toUpperCase();
    if (!name) throw this.scanner.expected("a shift: LSL, LSR, ASR, ROR or RRX");
    const shift = this.shiftBy(name);
    return (address) => ({ rm, shift: shift(address) });
  }

  /** The flexible last operand of a data-processing instruction. */
  operand(): Late<Operand> {
    if (!this.atImmediate()) return this.shiftedRegister();
    const value = this.quantity();
    const rotation = this.scanner.accept(",") ? this.number() : undefined;
    return (address) => ({ immediate: value.word(), rotation: rotation?.(address) });
  }

  /** Reads `Rn,` where it may be left out because it is the same as the destination. */
  firstSource(destination: number): number {
    const source = this.scanner.attempt(() => {
      const number = this.optional();
      if (number === undefined || !this.scanner.accept(",")) return undefined;
      return this.scanner.lookAhead(() => this.scanner.match(SHIFT_NAME)) ? undefined : number;
    });
    // "ADD R0,#1,#2" would otherwise pass for the constant 1, rotated by 2.
    if (source === undefined && this.scanner.lookAhead(() => this.scanner.match(/#[^,;@/]*,\s*#/y))) {
      throw this.scanner.expected("a register", CONSTANT_MISPLACED);
    }
    return source ?? destination;
  }

  /** A label, or a field of a storage map that has a base register. */
  location(target = this.quantity()): Late<{ rn: number; offset: number }> {
    this.fixed = false;
    return (address) => {
      const rn = target.baseRegister();
      return rn === undefined ? pcRelative(target.word(), address) : { rn, offset: target.word() };
    };
  }

  private offset(): Late<Pick<Address, "offset" | "subtract">> {
    this.scanner.match(/\+(?=\s*#)/y);
    if (this.atImmediate()) {
      // ObjAsm takes #-0 for #0. GNU's assembler keeps its sign.
      const minusZero = this.scanner.lookAhead(() => this.scanner.match(/-\s*0+\s*(?:[\];@]|$)/y));
      const subtract = minusZero !== undefined && !this.operands.likeObjAsm;
      const offset = this.quantity();
      return () => ({ offset: offset.word(), subtract });
    }
    const subtract = this.scanner.match(/[-+]/y)?.[0] === "-";
    const index = this.shiftedRegister();
    return (address) => ({ offset: index(address), subtract });
  }

  address(): Late<Address> {
    const { scanner } = this;
    this.blame = scanner.start();
    if (!scanner.accept("[")) {
      if (scanner.peek() === "#") throw scanner.expected("an address", 'To load a constant, write "=" in place of "#"');
      const isRegister = scanner.lookAhead(() => {
        scanner.accept("(");
        return this.isAtPlainRegister();
      });
      if (isRegister) throw scanner.expected("an address", 'Put the register in "[ ]"');
      const location = this.location();
      const writeBack = scanner.accept("!");
      return (address) => ({ ...location(address), writeBack });
    }
    const rn = this.register();
    const inside = scanner.accept(",") ? this.offset() : undefined;
    scanner.expect("]");
    const postIndexed = !inside && scanner.accept(",");
    const offset = postIndexed ? this.offset() : inside;
    const writeBack = !postIndexed && scanner.accept("!");
    // ObjAsm makes [Rn]! into [Rn],#0.
    if (writeBack && !inside && this.operands.likeObjAsm)
      return () => ({ rn, offset: 0, postIndexed: true, writeBack });
    return (address) => ({ rn, offset: 0, ...offset?.(address), postIndexed, writeBack });
  }

  /** A bit for each register. */
  registerList(): number {
    const { scanner } = this;
    if (!scanner.accept("{")) return this.register("list");
    let list = 0;
    if (scanner.accept("}")) return list;
    scanner.each(() => {
      const position = scanner.start();
      const first = this.register();
      const last = scanner.accept("-") ? this.register() : first;
      if (last < first) throw new Fault("A range of registers must go upwards", position);
      list |= (2 << last) - (1 << first);
    });
    scanner.expect("}");
    return list;
  }

  statusRegister(): StatusRegister {
    const status = this.scanner.attempt(() => parseStatusRegister(this.scanner.word() ?? ""));
    if (!status) throw this.scanner.expected("CPSR or SPSR, with fields such as _c or _f");
    return status;
  }

  floatOperand(): FloatOperand {
    if (!this.scanner.accept("#")) return { fm: this.register("float") };
    this.blame = this.scanner.start();
    return { constant: readFloat(this.scanner) };
  }
}
