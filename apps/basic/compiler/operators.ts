import { add, divide, multiply } from "../numbers/arithmetic.ts";
import { power } from "../numbers/functions.ts";
import { Token } from "../program/tokens.ts";
import { ValueType } from "../runtime/execution.ts";
import { concatenate } from "../runtime/string-functions.ts";
import type { Compilation } from "./compilation.ts";
import type { Lexeme } from "./cursor.ts";
import { type Code, Temporary } from "./emitter.ts";
import { compareStrings, joined } from "./ranges.ts";
import {
  asInteger,
  asNumeric,
  asReal,
  type Dynamic,
  integer,
  isString,
  isUncertain,
  numeric,
  real,
  truth,
  typeOf,
  type Value,
} from "./values.ts";

/** It reads its right operand itself, since a left one of the wrong type is refused first. */
export type Operator = (c: Compilation, left: Value, readRight: () => Value) => Value;
export type OperatorTable = readonly (readonly [Lexeme, Operator])[];

/** Integers are multiplied as integers only while neither is above this, so that the product must fit. */
const SMALL_FACTOR = 0xb500;

function onIntegers(code: (a: Code, b: Code, c: Compilation) => Code): Operator {
  return (c, left, readRight) => integer(c, code(asInteger(c, left), asInteger(c, readRight()), c));
}

function onReals(operation: (a: number, b: number) => number): Operator {
  return (c, left, readRight) => real(c, c.out.call(operation, asReal(c, left), asReal(c, readRight())));
}

function dividing(symbol: "/" | "%"): Operator {
  return onIntegers((a, b, c) => `${b}===0?${c.out.failure("divisionByZero")}:${a}${symbol}${b}|0`);
}

/** As the ARM shifts by a register: by its low byte, and by 32 or more without wrapping round. */
function shifting(symbol: "<<" | ">>" | ">>>"): Operator {
  return onIntegers((a, b) => `(${b}&255)>31?${symbol === ">>" ? `${a}>>31` : 0}:${a}${symbol}${b}|0`);
}

/** Integers wrap round. */
function sum(c: Compilation, left: Value, sign: "+" | "-", right: Value): Value {
  const a = asNumeric(c, left);
  const b = asNumeric(c, right);
  const wrapped = `${a.code}${sign}${b.code}|0`;
  const rounded = (): Code => c.out.call(add, a.code, sign === "+" ? b.code : `-${b.code}`);
  if (a.is === "integer" && b.is === "integer") return integer(c, wrapped);
  if (a.is === "real" || b.is === "real") return real(c, rounded());
  const type = `${typeOf(a)}|${typeOf(b)}`;
  return numeric(c, type, `(${type})===${ValueType.Integer}?${wrapped}:${rounded()}`);
}

/** Insists on two strings or two numbers. Gives a condition that holds if they are strings. */
function checkSameType(c: Compilation, left: Dynamic, right: Dynamic): Code {
  const isText = `${left.type}===${ValueType.String}`;
  const mismatch = `${isText}?${c.out.failure("stringNeeded")}:${c.out.failure("numberNeeded")}`;
  c.out.add(`if((${left.type}^${right.type})&${ValueType.String})${mismatch}`);
  return isText;
}

/** Makes a left operand that may be of either type agree with a right one that is certain. */
function matching(c: Compilation, value: Value, other: Value): Value {
  if (!isUncertain(value) || isUncertain(other)) return value;
  // The error is the one that the other value would meet, since the left operand decides what is needed.
  if (isString(other)) {
    c.out.add(`if(${value.type}!==${ValueType.String})${c.out.failure("numberNeeded")}`);
    return { is: "string", code: value.text };
  }
  c.out.add(`if(${value.type}===${ValueType.String})${c.out.failure("stringNeeded")}`);
  return { ...value, text: undefined };
}

export const plus: Operator = (c, uncertainLeft, readRight) => {
  const right = readRight();
  const left = matching(c, uncertainLeft, right);
  if (isString(left)) return joined(c, left, right);
  if (!isUncertain(left) || !isUncertain(right)) return sum(c, left, "+", right);
  const isText = checkSameType(c, left, right);
  const { out } = c;
  const type = out.temporary(Temporary.Integer, `${left.type}|${right.type}`);
  const rounded = out.call(add, left.code, right.code);
  const total = `${type}===${ValueType.Integer}?${left.code}+${right.code}|0:${isText}?0:${rounded}`;
  const text = out.temporary(Temporary.String, `${isText}?${out.call(concatenate, left.text, right.text)}:""`);
  return { is: "dynamic", type, text, code: out.temporary(Temporary.Number, total) };
};

export const minus: Operator = (c, left, readRight) => sum(c, asNumeric(c, left), "-", readRight());

const times: Operator = (c, left, readRight) => {
  const a = asNumeric(c, left);
  const b = asNumeric(c, readRight());
  const rounded = c.out.call(multiply, a.code, b.code);
  if (a.is === "real" || b.is === "real") return real(c, rounded);
  const small = [a, b].map(({ code }) => `${code}<=${SMALL_FACTOR}&&${code}>=-${SMALL_FACTOR}`).join("&&");
  const type = c.out.temporary(Temporary.Integer, `${small}?${typeOf(a)}|${typeOf(b)}:${ValueType.Real}`);
  const product = `${type}===${ValueType.Integer}?Math.imul(${a.code},${b.code}):${rounded}`;
  return { is: "dynamic", type, code: c.out.temporary(Temporary.Number, product) };
};

/** A square is by far the commonest power, and comes to the same as one multiplication. */
const raised: Operator = (c, left, readRight) => {
  const base = asReal(c, left);
  const exponent = asNumeric(c, readRight());
  if (exponent.code === "2") return real(c, c.out.call(multiply, base, base));
  return real(c, c.out.call(power, base, exponent.code, `${typeOf(exponent)}===${ValueType.Integer}?1:0`));
};

/** A JavaScript condition. */
export function compare(c: Compilation, uncertainLeft: Value, symbol: string, right: Value): Code {
  const left = matching(c, uncertainLeft, right);
  if (isString(left)) return compareStrings(c, left, symbol, right);
  if (!isUncertain(left) || !isUncertain(right)) return `${asReal(c, left)}${symbol}${asReal(c, right)}`;
  return `(${checkSameType(c, left, right)}?${left.text}${symbol}${right.text}:${left.code}${symbol}${right.code})`;
}

function comparing(symbol: string): Operator {
  return (c, left, readRight) => truth(c, compare(c, left, symbol, readRight()));
}

/** For minus and ABS, which leave the most negative integer as it is. */
export function keepingType(c: Compilation, operand: Value, operation: (code: Code) => Code): Value {
  const value = asNumeric(c, operand);
  const code = operation(value.code);
  if (value.is === "integer") return integer(c, `${code}|0`);
  if (value.is === "real") return real(c, code);
  return numeric(c, value.type, `${value.type}===${ValueType.Integer}?${code}|0:${code}`);
}

export const DISJUNCTIONS: OperatorTable = [
  [Token.OR, onIntegers((a, b) => `${a}|${b}`)],
  [Token.EOR, onIntegers((a, b) => `${a}^${b}`)],
];

export const CONJUNCTIONS: OperatorTable = [[Token.AND, onIntegers((a, b) => `${a}&${b}`)]];

/** Longer symbols come before those that they start with. */
export const RELATIONS: OperatorTable = [
  ["=", comparing("===")],
  ["<>", comparing("!==")],
  ["<=", comparing("<=")],
  ["<<", shifting("<<")],
  ["<", comparing("<")],
  [">=", comparing(">=")],
  [">>>", shifting(">>>")],
  [">>", shifting(">>")],
  [">", comparing(">")],
];

export const SUMS: OperatorTable = [
  ["+", plus],
  ["-", minus],
];

export const PRODUCTS: OperatorTable = [
  ["*", times],
  ["/", onReals(divide)],
  [Token.DIV, dividing("/")],
  [Token.MOD, dividing("%")],
];

export const POWERS: OperatorTable = [["^", raised]];
