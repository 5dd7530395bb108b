import { fail } from "../errors.ts";
import { parseDecimal } from "../numbers/literal.ts";
import { isDigit, QUOTE } from "../program/tokens.ts";
import type { Compilation } from "./compilation.ts";
import type { Cursor } from "./cursor.ts";
import type { Code } from "./emitter.ts";
import { builtInFunction } from "./functions.ts";
import {
  CONJUNCTIONS,
  DISJUNCTIONS,
  keepingType,
  type Operator,
  type OperatorTable,
  POWERS,
  PRODUCTS,
  RELATIONS,
  SUMS,
} from "./operators.ts";
import { read, reference } from "./references.ts";
import { asInteger, asReal, asString, literal, textLiteral, type Value } from "./values.ts";

function operatorFrom(cursor: Cursor, table: OperatorTable): Operator | undefined {
  const found = table.find(
    ([lexeme]) =>
      cursor.sees(lexeme) && (typeof lexeme === "string" ? cursor.acceptText(lexeme) : cursor.accept(lexeme)),
  );
  return found?.[1];
}

function chain(c: Compilation, table: OperatorTable, operand: (c: Compilation) => Value): Value {
  let value = operand(c);
  for (;;) {
    const operator = operatorFrom(c.cursor, table);
    if (!operator) return value;
    value = operator(c, value, () => operand(c));
  }
}

const powers = (c: Compilation): Value => chain(c, POWERS, factor);
const products = (c: Compilation): Value => chain(c, PRODUCTS, powers);
const sums = (c: Compilation): Value => chain(c, SUMS, products);

/** Comparisons and shifts do not chain. */
function relation(c: Compilation): Value {
  const left = sums(c);
  return operatorFrom(c.cursor, RELATIONS)?.(c, left, () => sums(c)) ?? left;
}

const conjunctions = (c: Compilation): Value => chain(c, CONJUNCTIONS, relation);

export function expression(c: Compilation): Value {
  return chain(c, DISJUNCTIONS, conjunctions);
}

export const integerExpression = (c: Compilation): Code => asInteger(c, expression(c));
export const realExpression = (c: Compilation): Code => asReal(c, expression(c));
export const stringExpression = (c: Compilation): Code => asString(c, expression(c));
export const integerFactor = (c: Compilation): Code => asInteger(c, factor(c));

/** Integers with commas between: at least `least`, and as many more as there are, up to `most`. */
export function integerList(c: Compilation, least: number, most = least): Code[] {
  const list = [integerExpression(c)];
  while (list.length < most && c.cursor.accept(",")) list.push(integerExpression(c));
  return list.length < least ? fail("missingComma") : list;
}

/** A file's handle, after its #. */
export function channel(c: Compilation): Code {
  c.cursor.expect("#", "missingHash");
  return integerFactor(c);
}

export function stringLiteral(cursor: Cursor): string {
  const [, text] = cursor.match(/^"((?:[^"]|"")*)"(?!")/s) ?? fail("missingQuote");
  return text.replaceAll('""', '"');
}

function hexLiteral(cursor: Cursor): Value {
  const [, digits] = cursor.match(/^&([\dA-F]+)/i) ?? fail("badHex");
  const value = Number.parseInt(digits, 16);
  return value > 0xffffffff ? fail("hexTooLarge") : literal(value | 0);
}

function binaryLiteral(cursor: Cursor): Value {
  const [, digits] = cursor.match(/^%([01]+)/) ?? fail("badBinary");
  return literal(Number.parseInt(digits.slice(-32), 2) | 0);
}

function decimalLiteral(cursor: Cursor): Value {
  const { value, isInteger, end } = parseDecimal(cursor.source.text, cursor.offset);
  cursor.offset = end;
  return literal(value, isInteger ? "integer" : "real");
}

/** What binds more tightly than any operator: signs and functions do, so that -2^2 is 4. */
export function factor(c: Compilation): Value {
  const { cursor } = c;
  if (isDigit(cursor.peek()) || cursor.sees(".")) return decimalLiteral(cursor);
  const filling = cursor.holes?.get(cursor.offset);
  if (filling) {
    cursor.next();
    return filling;
  }
  if (cursor.sees("&")) return hexLiteral(cursor);
  if (cursor.sees("%")) return binaryLiteral(cursor);
  if (cursor.peek() === QUOTE) return textLiteral(c, stringLiteral(cursor));
  if (cursor.accept("+")) return factor(c);
  if (cursor.accept("-")) return keepingType(c, factor(c), (code) => `-${code}`);
  if (cursor.accept("(")) {
    const value = expression(c);
    cursor.closeBracket();
    return value;
  }
  return builtInFunction(c) ?? read(c, reference(c) ?? fail("unknownVariable"));
}
