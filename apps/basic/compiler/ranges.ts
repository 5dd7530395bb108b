// Strings that stay in the workspace, where WebAssembly can reach them, and never become JavaScript's.
import {
  compareRanges,
  compareWithText,
  concatenate,
  copyRange,
  MAX_STRING_LENGTH,
} from "../runtime/string-functions.ts";
import { LENGTH_OFFSET } from "../runtime/strings.ts";
import type { Compilation } from "./compilation.ts";
import { type Code, Temporary } from "./emitter.ts";
import { asString, type Range, string, type Value } from "./values.ts";

/** Adds a string to the end of what is in a buffer. */
function extended(c: Compilation, { address, length }: Range, more: Value): Range {
  const { out } = c;
  const text = more.is === "range" ? "" : asString(c, more);
  const count = more.is === "range" ? more.length : lengthOf(c, more);
  const total = out.temporary(Temporary.Integer, `${length}+${count}|0`);
  const end = `${address}+${length}|0`;
  out.add(`if(${total}>${MAX_STRING_LENGTH})${out.failure("stringTooLong")}`);
  out.add(more.is === "range" ? out.call(copyRange, "B", end, more.address, count) : `space.writeText(${end},${text})`);
  return { is: "range", address, length: total, isBuffer: true };
}

export function lengthOf(c: Compilation, value: Value): Code {
  if (value.is === "range") return value.length;
  return (value.is === "string" && value.length) || `(${asString(c, value)}.length|0)`;
}

/** `left+right`. It is built in a buffer, if the statement has one to spare. */
export function joined(c: Compilation, left: Value, right: Value): Value {
  if (left.is === "range" && left.isBuffer) return extended(c, left, right);
  const address = c.takeBuffer();
  if (!address) return string(c, c.out.call(concatenate, asString(c, left), asString(c, right)));
  return extended(c, extended(c, { is: "range", address, length: "0" }, left), right);
}

/** Assigns to a string variable. While its length needs the same number of words, it stays where it is. */
export function assignRange({ out, runtime }: Compilation, descriptor: Code, { address, length }: Range): void {
  const ownLength = `B[${descriptor}+${LENGTH_OFFSET}]`;
  const copy = out.call(copyRange, "B", `D.getInt32(${descriptor},true)`, address, length);
  const move = `${out.constant(runtime.strings)}.assignRange(${descriptor},${address},${length})`;
  out.add(`if(${ownLength}+3>>2===${length}+3>>2){${copy};${ownLength}=${length}}else{${move}}`);
}

/** A JavaScript condition on two strings. */
export function compareStrings(c: Compilation, left: Value, symbol: string, right: Value): Code {
  const order = orderOf(c, left, right);
  if (!order) return `${asString(c, left)}${symbol}${asString(c, right)}`;
  if (symbol !== "===" && symbol !== "!==") return `${order}${symbol}0`;
  const differ = `(${lengthOf(c, left)}!==${lengthOf(c, right)}||${order}!==0)`;
  return symbol === "!==" ? differ : `(${differ}|0)===0`;
}

/** Code for a number that is below, at or above zero. There is none unless one of the two is a range. */
function orderOf(c: Compilation, left: Value, right: Value): Code | undefined {
  const { out } = c;
  const against = ({ address, length }: Range, other: Value): Code =>
    other.is === "range"
      ? out.call(compareRanges, "B", address, length, other.address, other.length)
      : `(${out.call(compareWithText, "B", address, length, asString(c, other))}|0)`;
  if (left.is === "range") return against(left, right);
  return right.is === "range" ? `-${against(right, left)}` : undefined;
}
