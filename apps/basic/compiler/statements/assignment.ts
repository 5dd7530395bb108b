import { type ErrorName, fail } from "../../errors.ts";
import { Token } from "../../program/tokens.ts";
import { MAX_STRING_LENGTH, searchStart } from "../../runtime/string-functions.ts";
import { LENGTH_OFFSET } from "../../runtime/strings.ts";
import { Kind } from "../../runtime/variables.ts";
import type { Compilation, StatementCompiler, StatementTable } from "../compilation.ts";
import type { Code } from "../emitter.ts";
import { expression, integerExpression, stringExpression } from "../expression.ts";
import { minus, plus } from "../operators.ts";
import { assign, created, existing, load, type Reference, reference, store } from "../references.ts";
import { asInteger, asString, settled, type Value } from "../values.ts";
import { assignArray, updateArray } from "./arrays.ts";

/** As a count of characters. */
const ALL = "-1";

function append(c: Compilation, { address }: Reference): void {
  const { out } = c;
  const strings = out.constant(c.runtime.strings);
  const value = expression(c);
  c.cursor.expectEnd();
  if (value.is !== "range") {
    out.add(`${strings}.append(${address},${asString(c, value)})`);
    return;
  }
  // Strings are often built a character at a time, and three times in four the last word has room for it.
  const length = `B[${address}+${LENGTH_OFFSET}]`;
  const fits = `${value.length}===1&&(n&3)!==0&&n<${MAX_STRING_LENGTH}`;
  const inPlace = `B[D.getInt32(${address},true)+n]=B[${value.address}];${length}=n+1`;
  out.add(
    `n=${length};if(${fits}){${inPlace}}else{${strings}.appendRange(${address},${value.address},${value.length})}`,
  );
}

/** += and -= */
function update(c: Compilation, target: Reference, sign: "+" | "-"): void {
  if (target.isArray) updateArray(c, target, sign);
  else if (target.kind === Kind.String && sign === "+" && !c.cursor.mayCall) append(c, target);
  else {
    const given = expression(c);
    const old = load(c, target);
    const amount: Value = old.is === "integer" ? { is: "integer", code: asInteger(c, given) } : given;
    c.cursor.expectEnd();
    const operator = sign === "+" ? plus : minus;
    const updated = operator(c, old, () => amount);
    store(c, target, updated);
  }
}

/** `ifUnknown` is the error for a variable that does not exist, and is not about to be made by an equals sign. */
export function assignment(c: Compilation, ifUnknown: ErrorName): void {
  const { cursor } = c;
  cursor.peek();
  const start = cursor.offset;
  const target = reference(c, ifUnknown) ?? fail("syntax");
  const spelling = cursor.textFrom(start);
  const sign = (["+", "-"] as const).find((candidate) => cursor.acceptText(`${candidate}=`));
  if (sign) {
    update(c, existing(c, target, ifUnknown), sign);
    return;
  }
  if (!cursor.accept("=")) {
    existing(c, target, ifUnknown);
    fail("mistake");
  }
  if (target.isArray) {
    assignArray(c, existing(c, target, "mistake"));
    return;
  }
  created(c, target);
  const isPlainString = target.kind === Kind.String && target.slot !== undefined;
  // a$=a$+... need not copy what is there already.
  if (isPlainString && !c.cursor.mayCall && cursor.acceptText(`${spelling}+`)) append(c, target);
  else {
    const value = expression(c);
    cursor.expectEnd();
    assign(c, target, value);
  }
}

/** An assignment to LEFT$, MID$ or RIGHT$. `readRange` reads the numbers, and gives what writes the call of Strings. */
function substring(readRange: (c: Compilation) => (descriptor: Code, text: Code) => Code): StatementCompiler {
  return (c) => {
    const target = existing(c, reference(c) ?? fail("unknownVariable"));
    if (target.kind !== Kind.String || target.isArray) fail("stringVariableNeeded");
    const change = readRange(c);
    c.cursor.closeBracket();
    c.cursor.expect("=", "missingEquals");
    const text = stringExpression(c);
    c.out.add(`${c.out.constant(c.runtime.strings)}.${change(created(c, target).address, text)}`);
  };
}

function optionalCount(c: Compilation): Code {
  return c.cursor.accept(",") ? integerExpression(c) : ALL;
}

function swap(c: Compilation): void {
  const first = existing(c, reference(c) ?? fail("unknownVariable"));
  c.cursor.comma();
  const second = existing(c, reference(c) ?? fail("unknownVariable"));
  c.cursor.expectEnd();
  if (first.isArray !== second.isArray) fail("misplacedArray");
  if (first.isArray && first.kind !== second.kind) fail("swapTypesDiffer");
  if (!first.isArray && first.kind === Kind.String && second.kind === Kind.String) {
    c.out.add(`${c.out.constant(c.runtime.strings)}.swap(${first.address},${second.address})`);
    return;
  }
  const [one, other] = [first, second].map((target) => settled(c, load(c, target)));
  store(c, second, one);
  store(c, first, other);
}

export const ASSIGNMENTS: StatementTable = {
  [Token.LET]: (c) => assignment(c, "missingEquals"),
  [Token.LEFT$]: substring((c) => {
    const count = optionalCount(c);
    return (descriptor, text) => `overwrite(${descriptor},0,${count},${text})`;
  }),
  [Token.MID$]: substring((c) => {
    c.cursor.comma();
    const start = c.out.call(searchStart, integerExpression(c));
    const count = optionalCount(c);
    return (descriptor, text) => `overwrite(${descriptor},${start},${count},${text})`;
  }),
  [Token.RIGHT$]: substring((c) => {
    const count = optionalCount(c);
    return (descriptor, text) => `overwriteEnd(${descriptor},${count},${text})`;
  }),
  [Token.SWAP]: swap,
};
