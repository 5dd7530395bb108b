import { fail } from "../errors.ts";
import { truncate } from "../numbers/arithmetic.ts";
import { ValueType } from "../runtime/execution.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { Place } from "../runtime/workspace.ts";
import type { Compilation } from "./compilation.ts";
import { type Code, Temporary } from "./emitter.ts";

/** A string in a variable or a buffer, which need not be copied out to be measured, cut, compared or assigned. */
export interface Range {
  readonly is: "range";
  readonly address: Code;
  readonly length: Code;
  /** Set if it starts a buffer of its own, in which it can grow. */
  readonly isBuffer?: boolean;
}

/** A string of JavaScript's. A literal's length is known. */
interface Text {
  readonly is: "string";
  readonly code: Code;
  readonly length?: Code;
}

/** Its ValueType is known only as it runs. Without `text`, it is known to be a number. */
export interface Dynamic {
  readonly is: "dynamic";
  readonly type: Code;
  readonly code: Code;
  readonly text?: Code;
}

type Numeric = { readonly is: "integer"; readonly code: Code } | { readonly is: "real"; readonly code: Code } | Dynamic;

/** A value that has been worked out. Its codes are temporaries or literals, so they may be used again and again. */
export type Value = Numeric | Text | Range;

export type FunctionCompiler = (c: Compilation) => Value;
export type FunctionTable = Readonly<Partial<Record<number, FunctionCompiler>>>;

const CERTAIN_TYPES = {
  integer: ValueType.Integer,
  real: ValueType.Real,
  string: ValueType.String,
  range: ValueType.String,
};

export function integer(c: Compilation, code: Code): Value {
  return { is: "integer", code: c.out.temporary(Temporary.Integer, code) };
}

export function real(c: Compilation, code: Code): Value {
  return { is: "real", code: c.out.temporary(Temporary.Number, code) };
}

export function string(c: Compilation, code: Code): Value {
  return { is: "string", code: c.out.temporary(Temporary.String, code) };
}

/** An integer or a real. */
export function numeric(c: Compilation, type: Code, code: Code): Value {
  return {
    is: "dynamic",
    type: c.out.temporary(Temporary.Integer, type),
    code: c.out.temporary(Temporary.Number, code),
  };
}

export function literal(value: number, is: "integer" | "real" = "integer"): Value {
  return { is, code: value < 0 ? `(${value})` : `${value}` };
}

/** The character with this code. */
export function character(c: Compilation, code: Code): Value {
  return { is: "range", address: c.out.temporary(Temporary.Integer, `${Place.Characters}+(${code}&255)`), length: "1" };
}

/** The shortest strings are ranges, so that they can be compared and appended without leaving WebAssembly. */
export function textLiteral(c: Compilation, text: string): Value {
  if (text.length > 1) return { is: "string", code: c.out.constant(text), length: `${text.length}` };
  return { is: "range", address: `${Place.Characters + (text.charCodeAt(0) || 0)}`, length: `${text.length}` };
}

export function truth(c: Compilation, condition: Code): Value {
  return integer(c, `${condition}?-1:0`);
}

/** An integer function of no arguments. */
export function reading(read: (runtime: Runtime) => number): FunctionCompiler {
  return (c) => integer(c, `${c.out.call(read, c.out.constant(c.runtime))}|0`);
}

export function isString(value: Value): boolean {
  return value.is === "string" || value.is === "range";
}

/** Whether only running it will tell a string from a number. */
export function isUncertain(value: Value): value is Required<Dynamic> {
  return value.is === "dynamic" && value.text !== undefined;
}

export function mayBeString(value: Value): boolean {
  return isString(value) || isUncertain(value);
}

export function typeOf(value: Value): Code {
  if (value.is === "dynamic") return value.type;
  return `${CERTAIN_TYPES[value.is]}`;
}

/** Insists on a number, and keeps its type. */
export function asNumeric(c: Compilation, value: Value): Numeric {
  if (value.is === "range" || value.is === "string") fail("numberNeeded");
  if (!isUncertain(value)) return value;
  c.out.add(`if(${value.type}===${ValueType.String})${c.out.failure("numberNeeded")}`);
  return { ...value, text: undefined };
}

export function asReal(c: Compilation, value: Value): Code {
  return asNumeric(c, value).code;
}

export function asInteger(c: Compilation, value: Value): Code {
  const { is, code } = asNumeric(c, value);
  return is === "integer" ? code : c.out.temporary(Temporary.Integer, c.out.call(truncate, code));
}

export function asString(c: Compilation, value: Value): Code {
  if (value.is === "string") return value.code;
  if (value.is === "range") {
    return c.out.temporary(Temporary.String, `space.readText(${value.address},${value.length})`);
  }
  if (!isUncertain(value)) fail("stringNeeded");
  c.out.add(`if(${value.type}!==${ValueType.String})${c.out.failure("stringNeeded")}`);
  return value.text;
}

/** A value that will stay as it is when variables change. */
export function settled(c: Compilation, value: Value): Value {
  return value.is === "range" ? { is: "string", code: asString(c, value) } : value;
}

/** Emits one thing for a number and another for a string. `onNumber` and `onString` may not suspend. */
export function byType(
  c: Compilation,
  value: Value,
  onNumber: (code: Code) => void,
  onString: (code: Code) => void,
): void {
  if (isUncertain(value)) {
    c.out.add(`if(${value.type}===${ValueType.String}){`);
    onString(value.text);
    c.out.add("}else{");
    onNumber(value.code);
    c.out.add("}");
  } else if (isString(value)) onString(asString(c, value));
  else onNumber(asReal(c, value));
}

/** An expression that is a JavaScript number or string, whichever the value is. Numbers are made integers. */
export function asIntegerOrString(c: Compilation, value: Value): Code {
  if (!isUncertain(value)) return isString(value) ? asString(c, value) : asInteger(c, value);
  return `(${value.type}===${ValueType.String}?${value.text}:${c.out.call(truncate, value.code)})`;
}

/** Makes a value the result of the function or evaluation that is ending. */
export function setResult(c: Compilation, value: Value): void {
  c.out.add(`run.resultType=${typeOf(value)}`);
  byType(
    c,
    value,
    (code) => c.out.add(`run.resultNumber=${code}`),
    (code) => c.out.add(`run.resultText=${code}`),
  );
}

/** The result of the function or evaluation that has just ended. */
export function result(c: Compilation): Value {
  const { out } = c;
  const type = out.temporary(Temporary.Integer, "run.resultType");
  const code = out.temporary(Temporary.Number, "run.resultNumber");
  const text = out.temporary(Temporary.String, `${type}===${ValueType.String}?run.resultText:""`);
  return { is: "dynamic", type, code, text };
}
