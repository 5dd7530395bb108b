// What the operators of OS_EvaluateExpression do, and how tightly each binds.
import { wholeUnsigned } from "../conversions/read-unsigned.ts";
import { divisionByZero, notAnInteger, stringTooLong } from "./errors.ts";
import { LONGEST_TEXT } from "./guest-line.ts";

/** A signed 32-bit integer or a string. */
export type Value = number | string;

export const TRUE = -1;

/** A string as an integer, with an optional sign; the empty string is 0. */
export function toInteger(value: Value): number {
  if (typeof value === "number") return value;
  const text = value.trim();
  if (text === "") return 0;
  const magnitude = wholeUnsigned(text.replace(/^[-+] */, ""));
  if (magnitude === undefined) throw notAnInteger();
  return (text.startsWith("-") ? -magnitude : magnitude) | 0;
}

type Binary = (left: Value, right: Value) => Value;

function arithmetic(operate: (left: number, right: number) => number): Binary {
  return (left, right) => operate(toInteger(left), toInteger(right)) | 0;
}

function division(operate: (left: number, right: number) => number): Binary {
  return arithmetic((left, right) => {
    if (right === 0) throw divisionByZero();
    return operate(left, right);
  });
}

/** Two strings compare as strings; otherwise both sides are integers. */
function comparison(holds: (left: Value, right: Value) => boolean): Binary {
  return (left, right) => {
    const strings = typeof left === "string" && typeof right === "string";
    return (strings ? holds(left, right) : holds(toInteger(left), toInteger(right))) ? TRUE : 0;
  };
}

function add(left: Value, right: Value): Value {
  if (typeof left !== "string" || typeof right !== "string") return (toInteger(left) + toInteger(right)) | 0;
  if (left.length + right.length > LONGEST_TEXT) throw stringTooLong();
  return left + right;
}

/** A negative distance shifts the other way, here and in the two below. */
function shiftLeft(value: number, by: number): number {
  if (by < 0) return shiftRight(value, -by);
  return by < 32 ? value << by : 0;
}

function shiftRight(value: number, by: number): number {
  return by < 0 ? shiftLeft(value, -by) : value >> Math.min(by, 31);
}

function shiftRightLogical(value: number, by: number): number {
  if (by < 0) return shiftLeft(value, -by);
  return by < 32 ? value >>> by : 0;
}

/** A negative count is a very large one. */
function substring(take: (text: string, count: number) => string): Binary {
  return (text, count) => take(String(text), Math.min(toInteger(count) >>> 0, String(text).length));
}

/** These bind more tightly than even the unary operators. */
export const SUBSTRINGS: Record<string, Binary> = {
  LEFT: substring((text, count) => text.slice(0, count)),
  RIGHT: substring((text, count) => text.slice(text.length - count)),
};

/** From the loosest binding to the tightest, as in BBC BASIC. */
export const BINARY_LEVELS: Record<string, Binary>[] = [
  { OR: arithmetic((left, right) => left | right), EOR: arithmetic((left, right) => left ^ right) },
  { AND: arithmetic((left, right) => left & right) },
  {
    "=": comparison((left, right) => left === right),
    "<>": comparison((left, right) => left !== right),
    "<": comparison((left, right) => left < right),
    ">": comparison((left, right) => left > right),
    "<=": comparison((left, right) => left <= right),
    ">=": comparison((left, right) => left >= right),
    "<<": arithmetic(shiftLeft),
    ">>": arithmetic(shiftRight),
    ">>>": arithmetic(shiftRightLogical),
  },
  { "+": add, "-": arithmetic((left, right) => left - right) },
  {
    "*": arithmetic(Math.imul),
    "/": division((left, right) => left / right),
    MOD: division((left, right) => left % right),
  },
];

export const UNARY: Record<string, (operand: Value) => Value> = {
  "+": toInteger,
  "-": (operand) => -toInteger(operand) | 0,
  NOT: (operand) => ~toInteger(operand),
  LEN: (operand) => String(operand).length,
  STR: String,
  VAL: toInteger,
};
