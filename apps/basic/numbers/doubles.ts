// WebAssembly's own operations on doubles, which do not round as a real does.
import { apply, type Expression, f64 } from "../../../arm/compiler/wasm/expression.ts";
import { Op } from "../../../arm/compiler/wasm/opcodes.ts";

/** A number stands for a constant. */
export type Double = Expression | number;

export const expressionOf = (value: Double): Expression => (typeof value === "number" ? f64(value) : value);

const operator =
  (op: Op) =>
  (...operands: Double[]): Expression =>
    apply(op, ...operands.map(expressionOf));

export const plus = operator(Op.F64Add);
export const minus = operator(Op.F64Sub);
export const times = operator(Op.F64Mul);
export const over = operator(Op.F64Div);
export const rootOf = operator(Op.F64Sqrt);
export const size = operator(Op.F64Abs);
export const negated = operator(Op.F64Neg);
export const below = operator(Op.F64Lt);
export const atLeast = operator(Op.F64Ge);
export const equal = operator(Op.F64Eq);
export const bitsOf = operator(Op.I64ReinterpretF64);

export const ZERO = f64(0);

export const isZero = (value: Expression): Expression => equal(value, ZERO);
export const fromBits = (bits: Expression): Expression => apply(Op.F64ReinterpretI64, bits);
/** Of two comparisons. */
export const both = (one: Expression, other: Expression): Expression => apply(Op.I32And, one, other);
