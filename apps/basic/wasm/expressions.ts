// Translates a region's expressions. Whatever is not plain arithmetic on the workspace is left in JavaScript, and imported.

import * as wasm from "../../../arm/compiler/wasm/expression.ts";
import { apply, applyWith, Expression, f64, i32, isConstant, local } from "../../../arm/compiler/wasm/expression.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { fail } from "../errors.ts";
import { Place } from "../runtime/workspace.ts";
import { choose, indexed, type Signature, sequence } from "./module.ts";
import { RANGE_LOOPS, type RangeLoop } from "./ranges.ts";
import { Body, isRoutineFunction } from "./routines.ts";
import type { Syntax } from "./syntax.ts";

/** What a region's code refers to. */
interface Surroundings {
  /** Where the workspace's address 0 would be in the WebAssembly.Memory. */
  readonly base: number;
  constant(name: string): unknown;
  /** The address of a variable, or 0 if it does not exist yet. */
  variable(slot: number): number;
}

/** A function to import: a routine that is WebAssembly already, or else JavaScript's source for one. */
interface Needed extends Signature {
  readonly run?: CallableFunction;
  readonly source?: string;
}

interface Access {
  readonly type: Type;
  readonly load: Op;
  readonly store: Op;
}

const WORD: Access = { type: Type.I32, load: Op.I32Load, store: Op.I32Store };
const BYTE: Access = { type: Type.I32, load: Op.I32Load8U, store: Op.I32Store8 };
const DOUBLE: Access = { type: Type.F64, load: Op.F64Load, store: Op.F64Store };

/** The properties that are kept in the workspace. */
const FIELDS: Readonly<Partial<Record<string, readonly [Access, Place]>>> = {
  "space.sp": [WORD, Place.StackPointer],
  "space.stackLimit": [WORD, Place.StackLimit],
  "space.codeEnd": [WORD, Place.CodeEnd],
  "run.fuel": [WORD, Place.Fuel],
  "run.position": [WORD, Place.Position],
  "run.tracing": [WORD, Place.TraceFlags],
  "run.resultType": [WORD, Place.ResultType],
  "run.resultNumber": [DOUBLE, Place.ResultNumber],
};
const VIEW_READS: Readonly<Partial<Record<string, Access>>> = { "D.getInt32": WORD, "D.getFloat64": DOUBLE };
const VIEW_WRITES: Readonly<Partial<Record<string, Access>>> = { "D.setInt32": WORD, "D.setFloat64": DOUBLE };
const REAL_FUNCTIONS: Readonly<Partial<Record<string, Op>>> = { "Math.abs": Op.F64Abs, "Math.floor": Op.F64Floor };

type Combine = (left: Expression, right: Expression) => Expression;
const using =
  (op: Op): Combine =>
  (left, right) =>
    apply(op, left, right);

const BITWISE: Readonly<Partial<Record<string, Combine>>> = {
  "|": wasm.or,
  "&": wasm.and,
  "^": wasm.xor,
  "<<": wasm.shl,
  ">>": wasm.shrS,
  ">>>": wasm.shrU,
  "%": using(Op.I32RemS),
};
/** On integers, then on reals. */
const COMPARISONS: Readonly<Partial<Record<string, readonly [Combine, Op]>>> = {
  "===": [wasm.eq, Op.F64Eq],
  "!==": [wasm.ne, Op.F64Ne],
  "<": [wasm.ltS, Op.F64Lt],
  ">": [wasm.gtS, Op.F64Gt],
  ">=": [wasm.geS, Op.F64Ge],
  "<=": [(left, right) => wasm.not(wasm.gtS(left, right)), Op.F64Le],
};
const ARITHMETIC: Readonly<Partial<Record<string, readonly [Combine | undefined, Op]>>> = {
  "+": [wasm.add, Op.F64Add],
  "-": [wasm.sub, Op.F64Sub],
  "*": [wasm.mul, Op.F64Mul],
  "/": [undefined, Op.F64Div],
};

/** A local's initial gives its type. */
const LOCAL_TYPES: Readonly<Partial<Record<string, Type>>> = { r: Type.F64, s: Type.Reference, w: Type.I64 };
const SCRATCH_PREFIXES: Readonly<Record<number, string>> = { [Type.I32]: "i", [Type.F64]: "r", [Type.I64]: "w" };
const LOCAL_NAME = /^(?:[irs]\d+|a|n|pc|jumps)$/;
const LOCAL_NAMES = /\b(?:[irs]\d+|a|n)\b/g;
/** The empty string is a null reference, so that these two can be answered without JavaScript. */
const EMPTINESS_TEST = /^(s\d+)(?:!==""|\.length)$/;

/** A translated number. A sum of integers is a double to JavaScript, but is often wanted `wrapped` to 32 bits. */
interface Translated {
  readonly type: Type;
  readonly code: Expression;
  readonly wrapped?: Expression;
}

const integer = (code: Expression): Translated => ({ type: Type.I32, code, wrapped: code });
const typed = (type: Type, code: Expression): Translated => (type === Type.I32 ? integer(code) : { type, code });

const numeral = (value: number): Translated =>
  value === (value | 0) ? integer(i32(value)) : typed(Type.F64, f64(value));

function converted({ type, code, wrapped }: Translated, wanted: Type): Expression {
  if (wanted === Type.Empty) return apply(Op.Drop, code);
  if (wanted === Type.I32) return wrapped ?? apply(Op.I32WrapI64, apply(Op.I64TruncSatF64S, code));
  return type === Type.I32 ? apply(Op.F64ConvertI32S, code) : code;
}

export function typeOfLocal(name: string): Type {
  return LOCAL_TYPES[name[0]] ?? Type.I32;
}

export class Expressions {
  /** In the order of their indexes. The parameter comes first. */
  readonly locals = new Map<string, number>([["pc", 0]]);
  readonly needed: Needed[] = [];
  private readonly importIndexes = new Map<unknown, number>();
  private readonly body = new Body({
    newLocal: (type) => this.localIndex(`${SCRATCH_PREFIXES[type]}_${this.scratchCount++}`),
    import: (key, imported) => this.importIndex(key, imported),
  });
  /** The locals that routines have taken. They are free again after each statement. */
  private scratchCount = 0;

  constructor(private readonly surroundings: Surroundings) {}

  localIndex(name: string): number {
    const index = this.locals.get(name) ?? this.locals.size;
    this.locals.set(name, index);
    return index;
  }

  statement(syntax: Syntax): Expression {
    this.scratchCount = 0;
    return this.as(Type.Empty, syntax);
  }

  /** Leaves a value of the wanted type, or none for Type.Empty. */
  as(wanted: Type, syntax: Syntax): Expression {
    const { op, parts, text } = syntax;
    if (op === "?") return this.choice(wanted, parts);
    // V8 keeps more in registers if it knows that a call will not come back.
    if (this.neverReturns(syntax)) return sequence([this.inJavaScript(Type.Empty, syntax), apply(Op.Unreachable)]);
    if (wanted === Type.Reference) {
      if (text === '""') return applyWith(Op.RefNull, [Type.Reference]);
      return LOCAL_NAME.test(text) ? local(this.localIndex(text)) : this.inJavaScript(wanted, syntax);
    }
    const stored = wanted === Type.Empty ? this.assignment(syntax) : undefined;
    if (stored) return stored;
    const number = this.number(syntax);
    return number ? converted(number, wanted) : this.inJavaScript(wanted, syntax);
  }

  private neverReturns({ op, parts }: Syntax): boolean {
    return op === "throw" || (op === "(" && this.surroundings.constant(parts[0].text) === fail);
  }

  private choice(wanted: Type, [test, ifTrue, ifFalse]: readonly Syntax[]): Expression {
    const condition = this.as(Type.I32, test);
    if (isConstant(condition)) return this.as(wanted, condition.value ? ifTrue : ifFalse);
    return choose(wanted, condition, this.as(wanted, ifTrue), this.as(wanted, ifFalse));
  }

  private memoryAt({ op, parts, text }: Syntax): readonly [Access, Expression] | undefined {
    const field = FIELDS[text];
    if (field) return [field[0], i32(field[1])];
    if (op === "[" && parts[0].text === "W") return [WORD, wasm.shl(this.as(Type.I32, parts[1]), 2)];
    return op === "[" && parts[0].text === "B" ? [BYTE, this.as(Type.I32, parts[1])] : undefined;
  }

  // An address is unsigned, so however wild it is, it reaches only guest RAM or a trap.
  private load(access: Access, address: Expression): Translated {
    return typed(access.type, wasm.load(access.load, address, this.surroundings.base));
  }

  private store(access: Access, address: Expression, value: Syntax): Expression {
    return new Expression(access.store, [address, this.as(access.type, value)], this.surroundings.base, undefined);
  }

  private assignment({ op, parts: [target, ...values] }: Syntax): Expression | undefined {
    const written = op === "(" ? VIEW_WRITES[target.text] : undefined;
    if (written) return this.store(written, this.as(Type.I32, values[0]), values[1]);
    if (op !== "=") return undefined;
    if (LOCAL_NAME.test(target.text)) {
      return indexed(Op.LocalSet, this.localIndex(target.text), this.as(typeOfLocal(target.text), values[0]));
    }
    const place = this.memoryAt(target);
    return place && this.store(...place, values[0]);
  }

  /** Undefined for what may not be a number, or is better left to JavaScript as a whole. */
  private number(syntax: Syntax): Translated | undefined {
    const { op, parts, text } = syntax;
    if (op === "number") return numeral(Number(text));
    if (op === "name") {
      const isNumber = LOCAL_NAME.test(text) && typeOfLocal(text) !== Type.Reference;
      return isNumber ? typed(typeOfLocal(text), local(this.localIndex(text))) : undefined;
    }
    const place = this.memoryAt(syntax);
    if (place) return this.load(...place);
    if (op === "[" && parts[0].text === "V") return integer(this.variable(parts[1].text));
    if (op === "(") return this.call(parts);
    const choosesDigit = op === "?" && parts.slice(1).every((part) => /^\d$/.test(part.text));
    if (choosesDigit) return integer(this.choice(Type.I32, parts));
    if (op === "=" && parts[0].text === "n") {
      return integer(indexed(Op.LocalTee, this.localIndex("n"), this.as(Type.I32, parts[1])));
    }
    const [, string] = EMPTINESS_TEST.exec(text) ?? [];
    if (!string) return this.operation(syntax);
    const isEmpty = apply(Op.RefIsNull, local(this.localIndex(string)));
    return integer(choose(Type.I32, isEmpty, i32(0), this.inJavaScript(Type.I32, syntax)));
  }

  /** One that does not exist yet is asked for each time, until the region is translated again. */
  private variable(slot: string): Expression {
    const address = this.surroundings.variable(Number(slot));
    return address === 0
      ? this.imported(`late${slot}`, { takes: [], gives: Type.I32, source: `()=>late(${slot})` })
      : i32(address);
  }

  private operation({ op, parts }: Syntax): Translated | undefined {
    const bitwise = BITWISE[op];
    if (bitwise) return integer(bitwise(this.as(Type.I32, parts[0]), this.as(Type.I32, parts[1])));
    if (op === "~") return integer(wasm.invert(this.as(Type.I32, parts[0])));
    if (op !== "negate" && op !== "&&" && op !== "||" && !COMPARISONS[op] && !ARITHMETIC[op]) return undefined;
    const left = this.number(parts[0]);
    if (!left) return undefined;
    if (op === "&&" || op === "||") return this.shortCircuit(op, converted(left, Type.I32), parts[1]);
    if (op === "negate") {
      return {
        type: Type.F64,
        code: apply(Op.F64Neg, converted(left, Type.F64)),
        wrapped: left.wrapped && wasm.sub(i32(0), left.wrapped),
      };
    }
    const right = this.number(parts[1]);
    const [onIntegers, onReals] = COMPARISONS[op] ?? ARITHMETIC[op] ?? [];
    if (!right || onReals === undefined) return undefined;
    const code = apply(onReals, converted(left, Type.F64), converted(right, Type.F64));
    const wrapped = left.wrapped && right.wrapped && onIntegers?.(left.wrapped, right.wrapped);
    if (!COMPARISONS[op]) return { type: Type.F64, code, wrapped };
    return integer(wrapped && left.type === Type.I32 && right.type === Type.I32 ? wrapped : code);
  }

  private shortCircuit(op: "&&" | "||", left: Expression, right: Syntax): Translated {
    if (isConstant(left)) return integer((left.value !== 0) === (op === "||") ? left : this.as(Type.I32, right));
    if (op === "&&") return integer(choose(Type.I32, left, this.as(Type.I32, right), i32(0)));
    const kept = this.localIndex("left");
    return integer(choose(Type.I32, indexed(Op.LocalTee, kept, left), local(kept), this.as(Type.I32, right)));
  }

  private call([{ text }, ...args]: readonly Syntax[]): Translated | undefined {
    const read = VIEW_READS[text];
    if (read) return this.load(read, this.as(Type.I32, args[0]));
    if (text === "Math.imul") return integer(wasm.mul(this.as(Type.I32, args[0]), this.as(Type.I32, args[1])));
    const op = REAL_FUNCTIONS[text];
    if (op) return typed(Type.F64, apply(op, this.as(Type.F64, args[0])));
    const callee = this.surroundings.constant(text);
    const loop = RANGE_LOOPS.get(callee);
    if (loop) return this.rangeLoop(loop, args.slice(1));
    if (!isRoutineFunction(callee)) return undefined;
    const { takes, gives } = callee.routine;
    const operands = takes.map((type, index) => this.as(type, args[index]));
    const code = this.body.gather(() => this.body.use(callee, ...operands));
    return typed(gives, code);
  }

  private rangeLoop(loop: RangeLoop, args: readonly Syntax[]): Translated {
    const { body, surroundings } = this;
    const operands = args.map((argument) => this.as(Type.I32, argument));
    const spelt = (): Expression =>
      loop(body, surroundings.base, ...operands.map((operand) => body.keep(Type.I32, operand)));
    return integer(body.gather(spelt));
  }

  /** Imports a function that has the expression as its body, and the locals in it as its parameters. */
  private inJavaScript(gives: Type, { text }: Syntax): Expression {
    const names = [...new Set(text.match(LOCAL_NAMES))];
    const strings = names.flatMap((name) => (typeOfLocal(name) === Type.Reference ? [`${name}??="";`] : []));
    const source = `(${names})=>{${strings.join("")}${gives === Type.Empty ? "" : "return "}${text}}`;
    const operands = names.map((name) => local(this.localIndex(name)));
    return this.imported(gives + source, { takes: names.map(typeOfLocal), gives, source }, operands);
  }

  private imported(key: unknown, needed: Needed, operands: readonly Expression[] = []): Expression {
    return indexed(Op.Call, this.importIndex(key, needed), ...operands);
  }

  private importIndex(key: unknown, needed: Needed): number {
    const index = this.importIndexes.get(key) ?? this.needed.push(needed) - 1;
    this.importIndexes.set(key, index);
    return index;
  }
}
