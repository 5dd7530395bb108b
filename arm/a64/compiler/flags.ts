import { Flags as WordFlags } from "../../a32/flags.ts";
import type { BlockBuilder } from "../../compiler/block-builder.ts";
import { apply, type Expression, i32, not, select, shl } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import { Condition } from "../../decoder.ts";
import { Layout, StateWord } from "../../layout.ts";
import { constantIn, type Integers, LONGS } from "./integers.ts";

type Comparisons = Readonly<Partial<Record<Condition, Op>>>;

/** How each even condition follows from the operands of a comparison, where that is simpler than from the flags. */
const LONG_COMPARISONS: Comparisons = {
  [Condition.Eq]: Op.I64Eq,
  [Condition.Cs]: Op.I64GeU,
  [Condition.Hi]: Op.I64GtU,
  [Condition.Ge]: Op.I64GeS,
  [Condition.Gt]: Op.I64GtS,
};
const DOUBLE_COMPARISONS: Comparisons = {
  [Condition.Eq]: Op.F64Eq,
  [Condition.Cs]: Op.F64Ge,
  [Condition.Mi]: Op.F64Lt,
  [Condition.Hi]: Op.F64Gt,
  [Condition.Ge]: Op.F64Ge,
  [Condition.Gt]: Op.F64Gt,
};

/** The flags are the 32-bit core's, and so is the code for 32-bit results. This adds the other widths. */
export class Flags {
  private readonly words: WordFlags;
  private readonly variables: Expression[];
  /** The comparison that set all the flags, if it was not of words. */
  private comparison: { ops: Comparisons; left: Expression; right: Expression } | undefined = undefined;

  constructor(private readonly block: BlockBuilder) {
    this.words = new WordFlags(block);
    // Asking for them first keeps them in locals, where those that nothing sees are dropped.
    this.variables = [StateWord.Negative, StateWord.NonZero, StateWord.Carry, StateWord.Overflow].map((word) =>
      block.state(Layout.Registers + 4 * word),
    );
  }

  get carry(): Expression {
    return this.words.carry;
  }

  test(condition: Condition): Expression {
    if (condition >= Condition.Al) return i32(1);
    const { comparison } = this;
    const op = comparison?.ops[(condition & 14) as Condition];
    if (!comparison || op === undefined) return this.words.test(condition);
    const even = apply(op, comparison.left, comparison.right);
    return condition & 1 ? not(even) : even;
  }

  packed(): Expression {
    return this.words.packed();
  }

  setPacked(psr: Expression): void {
    this.comparison = undefined;
    this.words.setPacked(psr);
  }

  /** Unless `holds`, replaces the flags that have just been set by the four bits of `nzcv`. */
  otherwise(holds: Expression, nzcv: number): void {
    // N, Z, C and V, each in the form of its StateWord.
    const replacements = [nzcv << 28, ~nzcv & 4, (nzcv >> 1) & 1, nzcv << 31];
    const [n, z, c, v] = this.variables.map((flag, index) => select(holds, flag, i32(replacements[index])));
    this.set(n, z, c, v);
  }

  logical(integers: Integers, value: Expression): Expression {
    const result = this.block.hold(value, integers.type);
    this.setFor(integers, result, i32(0), i32(0));
    return result;
  }

  subtract(integers: Integers, first: Expression, second: Expression): Expression {
    this.comparison = undefined;
    if (integers !== LONGS) return this.words.subtract(first, second);
    const left = this.block.keep(0, first, Type.I64);
    const right = constantIn(second) === undefined ? this.block.keep(1, second, Type.I64) : second;
    const result = this.block.hold(LONGS.apply(Op.I32Sub, left, right), Type.I64);
    const overflow = LONGS.apply(Op.I32And, LONGS.apply(Op.I32Xor, left, right), LONGS.apply(Op.I32Xor, left, result));
    this.setFor(LONGS, result, LONGS.apply(Op.I32GeU, left, right), LONGS.top(overflow));
    this.comparison = { ops: LONG_COMPARISONS, left, right };
    return result;
  }

  add(integers: Integers, first: Expression, second: Expression, withCarry: boolean): Expression {
    this.comparison = undefined;
    if (integers !== LONGS) return this.words.add(first, second, withCarry);
    const immediate = withCarry ? undefined : constantIn(second);
    // Adding a number sets the same flags as subtracting its negative, unless it is its own negative.
    if (immediate && immediate !== 1n << 63n) return this.subtract(LONGS, first, LONGS.of(-immediate));
    const [left, right] = [first, second].map((value) => this.block.share(value, Type.I64));
    const sum = LONGS.apply(Op.I32Add, left, right);
    const result = this.block.hold(withCarry ? LONGS.apply(Op.I32Add, sum, LONGS.widen(this.carry)) : sum, Type.I64);
    const wrapped = LONGS.apply(Op.I32LtU, result, left);
    const carry = withCarry ? select(this.carry, LONGS.apply(Op.I32GeU, left, result), wrapped) : wrapped;
    const overflow = LONGS.apply(
      Op.I32And,
      LONGS.apply(Op.I32Xor, left, result),
      LONGS.apply(Op.I32Xor, right, result),
    );
    this.setFor(LONGS, result, carry, LONGS.top(overflow));
    return result;
  }

  /** Neither may be a NaN. */
  compareDoubles(first: Expression, second: Expression): void {
    const [left, right] = [first, second].map((value, index) => this.block.keep(index, value, Type.F64));
    this.set(shl(apply(Op.F64Lt, left, right), 31), apply(Op.F64Ne, left, right), apply(Op.F64Ge, left, right), i32(0));
    this.comparison = { ops: DOUBLE_COMPARISONS, left, right };
  }

  private setFor(integers: Integers, result: Expression, carry: Expression, overflow: Expression): void {
    this.set(integers.top(result), integers === LONGS ? LONGS.apply(Op.I32Ne, result, 0) : result, carry, overflow);
  }

  private set(negative: Expression, nonZero: Expression, carry: Expression, overflow: Expression): void {
    this.comparison = undefined;
    this.words.set(negative, nonZero, carry, overflow);
  }
}
