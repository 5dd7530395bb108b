// DIM, and assignments to whole arrays.
import { fail } from "../../errors.ts";
import type { Operator } from "../../numbers/array-loops.ts";
import { Token } from "../../program/tokens.ts";
import { FIRST_BLOCK_ADDRESS, Kind } from "../../runtime/variables.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { type Code, Temporary } from "../emitter.ts";
import { expression, factor, integerExpression, integerList } from "../expression.ts";
import { blockOf, created, named, type Reference, reference, store, variableName, withOffset } from "../references.ts";
import { asInteger, asReal, asString, integer, type Value } from "../values.ts";

const WHOLE_ARRAY = /^ *[A-Za-z_`][\w`]*[%$]?\(\)/;
const OPERATORS: readonly Operator[] = ["+", "-", "*", "/"];

/** One of `block` and `scalar`, with code for the runtime's Operand. */
interface Side {
  readonly operand: Code;
  readonly block?: Code;
  readonly scalar?: Value;
}

function scalarSide(c: Compilation, { kind }: Reference, scalar: Value): Side {
  const convert = kind === Kind.String ? asString : kind === Kind.Real ? asReal : asInteger;
  return { operand: `{scalar:${convert(c, scalar)}}`, scalar };
}

function side(c: Compilation, target: Reference): Side {
  const array = WHOLE_ARRAY.test(c.cursor.rest) ? reference(c) : undefined;
  if (!array) return scalarSide(c, target, factor(c));
  const block = blockOf(c, array, "unknownVariable");
  return array.kind === target.kind ? { operand: `{block:${block}}`, block } : fail("arrayTypesDiffer");
}

/** Calls a method of Arrays on the target. */
function operate(
  c: Compilation,
  method: "assign" | "combine" | "matrixProduct",
  target: Reference,
  ...args: Code[]
): void {
  c.cursor.expectEnd();
  c.out.add(`${c.out.constant(c.runtime.arrays)}.${method}(${[target.kind, blockOf(c, target), ...args].join(",")})`);
}

function combine(c: Compilation, target: Reference, left: Side, operator: Operator, right: Side): void {
  if (!left.block && !right.block) fail("arrayNeeded");
  if (target.kind === Kind.String && operator !== "+") fail("arrayTypesDiffer");
  operate(c, "combine", target, left.operand, c.out.constant(operator), right.operand);
}

function assignList(c: Compilation, target: Reference, first: Value): void {
  const arrays = c.out.constant(c.runtime.arrays);
  const block = blockOf(c, target);
  for (let index = 0, value = first; ; index++) {
    const address = c.out.temporary(Temporary.Integer, `${arrays}.elementAddress(${target.kind},${block},${index})`);
    store(c, { kind: target.kind, isArray: false, address }, value);
    if (!c.cursor.accept(",")) return;
    value = expression(c);
  }
}

/** What follows `array()=`. It is not an expression: there is at most one operator, between factors or arrays. */
export function assignArray(c: Compilation, target: Reference): void {
  const { cursor } = c;
  if (cursor.sees("-") && WHOLE_ARRAY.test(cursor.rest.slice(1))) {
    cursor.next();
    if (target.kind === Kind.String) fail("arrayNeeded");
    combine(c, target, { operand: "{scalar:0}" }, "-", side(c, target));
    return;
  }
  const left = side(c, target);
  const operator = OPERATORS.find((symbol) => cursor.accept(symbol));
  if (target.kind === Kind.String && (operator === "*" || operator === "/")) fail("arrayNeeded");
  if (operator) combine(c, target, left, operator, side(c, target));
  else if (cursor.accept(".")) {
    const right = side(c, target);
    if (!left.block || !right.block) fail("arrayNeeded");
    if (target.kind === Kind.String) fail("numericArrayNeeded");
    operate(c, "matrixProduct", target, left.block, right.block);
  } else if (left.scalar && cursor.sees(",")) assignList(c, target, left.scalar);
  else operate(c, "assign", target, left.operand);
}

/** What follows `array()+=` or `array()-=`. */
export function updateArray(c: Compilation, target: Reference, sign: "+" | "-"): void {
  if (target.kind === Kind.String && sign === "-") fail("numberNeeded");
  const amount = scalarSide(c, target, expression(c));
  const block = blockOf(c, target);
  combine(c, target, { operand: `{block:${block}}`, block }, sign, amount);
}

function dimensionArray(c: Compilation, { kind, address }: Reference): void {
  const { out } = c;
  out.add(`if(W[${address}>>2]>=${FIRST_BLOCK_ADDRESS})${out.failure("redimensioned")}`);
  const bounds = integerList(c, 1, Infinity);
  c.cursor.expect(")", "unendedDimensions");
  out.add(`${out.constant(c.runtime.arrays)}.dimension(${address},${kind},[${bounds.join(",")}])`);
}

function reserveBytes(c: Compilation, variable: Reference): void {
  if (variable.kind === Kind.String) fail("numericVariableNeeded");
  const { space } = c.runtime;
  const reserve = (last: number): number =>
    last < -1 ? fail("negativeDim") : space.allocate(last + 1, "noRoomForBlock");
  store(c, variable, integer(c, c.out.call(reserve, integerExpression(c))));
}

export const DECLARATIONS: StatementTable = {
  [Token.DIM](c) {
    do {
      const variable = named(c, variableName(c.cursor) ?? fail("badDim"));
      if (variable.isArray) dimensionArray(c, created(c, variable));
      else reserveBytes(c, created(c, withOffset(c, variable, "syntax")));
    } while (c.cursor.accept(","));
  },
};
