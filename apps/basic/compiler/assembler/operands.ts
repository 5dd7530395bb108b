import type { FloatOperand } from "../../../../arm/assembler/a32/coprocessor-encoder.ts";
import {
  type Address,
  type Operand,
  parseStatusRegister,
  pcRelative,
  type Shift,
  type ShiftedRegister,
  type ShiftType,
  type StatusRegister,
} from "../../../../arm/assembler/a32/encoder.ts";
import { LR, PC, SP } from "../../../../arm/decoder.ts";
import { fail } from "../../errors.ts";
import type { Compilation } from "../compilation.ts";
import type { Code } from "../emitter.ts";
import { Temporary } from "../emitter.ts";
import { integerExpression, integerFactor, realExpression } from "../expression.ts";
import { load, named } from "../references.ts";
import { asInteger } from "../values.ts";

/** What is known only when the statement runs: the values of its expressions, and its address. */
interface Known {
  readonly values: readonly number[];
  readonly address: number;
}

export type Late<Result> = (known: Known) => Result;

const REGISTER_NAMES: Readonly<Record<string, number>> = { SP, LR };

function validShift(type: ShiftType, amount: number): Shift {
  return amount === 0 && type !== "LSL" ? fail("badShift") : { type, amount };
}

/** Reads an instruction's operands. Any of them may be an expression, so each gives a function of their values. */
export class Operands {
  readonly codes: Code[] = [];

  constructor(private readonly c: Compilation) {}

  comma(): this {
    this.c.cursor.comma();
    return this;
  }

  accept(symbol: string): boolean {
    return this.c.cursor.accept(symbol);
  }

  late(code: Code): Late<number> {
    const index = this.codes.push(code) - 1;
    return ({ values }) => values[index];
  }

  number(): Late<number> {
    return this.late(integerExpression(this.c));
  }

  register(): Late<number> {
    const { c } = this;
    const [found, digits] = c.cursor.match(/^(?:R(1[0-5]|\d(?!\d))|PC)/i) ?? [];
    if (found) return () => (digits ? Number(digits) : PC);
    const [name] = c.cursor.match(/^(?:SP|LR)(?![\w`%$(?!])|^(?:SP|LR)(?=! *,)/i) ?? [];
    if (!name) return this.late(integerFactor(c));
    // Older programs have variables with these names.
    const variable = named(c, name);
    const number = c.out.temporary(Temporary.Integer, `${REGISTER_NAMES[name.toUpperCase()]}`);
    c.out.add(`if(${variable.address}!==0){`);
    c.out.add(`${number}=${asInteger(c, load(c, variable))}}`);
    return this.late(number);
  }

  /** Registers with commas between. */
  registers(count: number): Late<number[]> {
    const list = Array.from({ length: count }, (_, index) => (index === 0 ? this : this.comma()).register());
    return (known) => list.map((register) => register(known));
  }

  /** A register or coprocessor with another letter than R, such as F0, C1 or CP15. */
  lettered(letters: RegExp): Late<number> {
    const [, digits] = this.c.cursor.match(letters) ?? [];
    return digits ? () => Number(digits) : this.late(integerFactor(this.c));
  }

  floatRegister(): Late<number> {
    return this.lettered(/^F(\d)(?!\w)/i);
  }

  coprocessor(): Late<number> {
    return this.lettered(/^C?P(\d+)/i);
  }

  coprocessorRegister(): Late<number> {
    return this.lettered(/^CR?(\d+)/i);
  }

  floatOperand(): Late<FloatOperand> {
    const isConstant = this.accept("#");
    const value = isConstant ? this.late(realExpression(this.c)) : this.floatRegister();
    return (known) => (isConstant ? { constant: value(known) } : { fm: value(known) });
  }

  statusRegister(): StatusRegister {
    return parseStatusRegister(this.c.cursor.match(/^\w*/)?.[0] ?? "") ?? fail("badRegister");
  }

  /** What follows a shift's name. */
  shiftBy(name: string): Late<Shift> {
    const type = (name === "ASL" ? "LSL" : name) as ShiftType;
    if (!this.accept("#")) {
      const register = this.register();
      return (known) => ({ type, register: register(known) });
    }
    const amount = this.number();
    return (known) => validShift(type, amount(known));
  }

  shiftedRegister(): Late<ShiftedRegister> {
    const rm = this.register();
    if (!this.accept(",")) return (known) => ({ rm: rm(known) });
    const name = (this.c.cursor.match(/^(?:[LA]S[LR]|ROR|RRX)/i) ?? fail("syntax"))[0].toUpperCase();
    const shift: Late<Shift> = name === "RRX" ? () => ({ type: "RRX" }) : this.shiftBy(name);
    return (known) => ({ rm: rm(known), shift: shift(known) });
  }

  operand(): Late<Operand> {
    if (!this.accept("#")) return this.shiftedRegister();
    const immediate = this.number();
    return (known) => ({ immediate: immediate(known) });
  }

  /** An address as an offset from the PC. */
  target(): Late<{ rn: number; offset: number }> {
    const target = this.number();
    return (known) => pcRelative(target(known), known.address);
  }

  address(): Late<Address> {
    if (!this.accept("[")) return this.target();
    const rn = this.register();
    const postIndexed = this.accept("]");
    const hasOffset = this.accept(",");
    if (postIndexed && !hasOffset) {
      const writeBack = this.accept("!");
      return (known) => ({ rn: rn(known), offset: 0, writeBack });
    }
    if (!hasOffset) fail("missingComma");
    const isConstant = this.accept("#");
    const subtract = !isConstant && this.accept("-");
    const offset = isConstant ? this.number() : this.shiftedRegister();
    if (!postIndexed) this.c.cursor.expect("]", "missingSquareBracket");
    const writeBack = !postIndexed && this.accept("!");
    return (known) => ({ rn: rn(known), offset: offset(known), subtract, postIndexed, writeBack });
  }

  /** A bit for each register. */
  registerList(): Late<number> {
    const { cursor } = this.c;
    cursor.expect("{", "missingOpenBrace");
    const ranges: Late<number>[][] = [];
    do ranges.push([this.register(), ...(this.accept("-") ? [this.register()] : [])]);
    while (this.accept(","));
    cursor.expect("}", "missingCloseBrace");
    return (known) =>
      ranges.reduce((list, range) => {
        const ends = range.map((register) => register(known));
        const [low, high] = [Math.min(...ends), Math.max(...ends)];
        return low < 0 || high > PC ? fail("badRegister") : list | ((2 << high) - (1 << low));
      }, 0);
  }
}
