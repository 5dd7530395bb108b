import { type ErrorName, fail } from "../errors.ts";
import { squareRoot, truncate } from "../numbers/arithmetic.ts";
import * as maths from "../numbers/functions.ts";
import { Token } from "../program/tokens.ts";
import { ValueType } from "../runtime/execution.ts";
import { Kind } from "../runtime/variables.ts";
import { callFunction, callMachineCode, evaluate } from "./calls.ts";
import type { Compilation } from "./compilation.ts";
import type { Code } from "./emitter.ts";
import { factor, integerExpression, integerFactor } from "./expression.ts";
import { keepingType } from "./operators.ts";
import { blockOf, reference } from "./references.ts";
import { STRING_FUNCTIONS } from "./string-functions.ts";
import { SYSTEM_FUNCTIONS } from "./system-functions.ts";
import {
  asReal,
  asString,
  type FunctionCompiler,
  type FunctionTable,
  integer,
  literal,
  numeric,
  reading,
  real,
  string,
  type Value,
} from "./values.ts";

function ofReal(operation: (value: number) => number): FunctionCompiler {
  return (c) => real(c, c.out.call(operation, asReal(c, factor(c))));
}

function wholeArray(c: Compilation, ifUnknown: ErrorName, ifScalar: ErrorName): { kind: Kind; block: Code } {
  const array = reference(c) ?? fail(ifUnknown);
  return array.isArray ? { kind: array.kind, block: blockOf(c, array, ifUnknown) } : fail(ifScalar);
}

/** The operand of SUM or MOD, with or without brackets round it. */
function summed(c: Compilation): { kind: Kind; block: Code; arrays: Code } {
  const bracketed = c.cursor.accept("(");
  const array = wholeArray(c, "unknownArray", "unknownArray");
  if (bracketed) c.cursor.closeBracket();
  return { ...array, arrays: c.out.constant(c.runtime.arrays) };
}

function random(c: Compilation): Value {
  const generator = c.out.constant(c.runtime.random);
  if (!c.cursor.acceptAdjacent("(")) return integer(c, `${generator}.next()`);
  const limit = integerExpression(c);
  c.cursor.closeBracket();
  const isFraction = `${limit}===0||${limit}===1`;
  return numeric(c, `${isFraction}?${ValueType.Real}:${ValueType.Integer}`, `${generator}.upTo(${limit})`);
}

const FUNCTIONS: FunctionTable = {
  [Token.FN]: callFunction,
  [Token.EVAL]: (c) => evaluate(c, "evaluate", asString(c, factor(c))),
  [Token.USR](c) {
    callMachineCode(c, integerFactor(c), []);
    return integer(c, "run.resultNumber|0");
  },

  [Token.TRUE]: () => literal(-1),
  [Token.FALSE]: () => literal(0),
  [Token.PI]: () => literal(maths.PI, "real"),
  [Token.NOT]: (c) => integer(c, `~${integerFactor(c)}`),
  [Token.ABS]: (c) => keepingType(c, factor(c), (code) => `Math.abs(${code})`),
  [Token.SGN](c) {
    const value = asReal(c, factor(c));
    return integer(c, `${value}<0?-1:${value}>0?1:0`);
  },
  [Token.INT]: (c) => integer(c, c.out.call(truncate, `Math.floor(${asReal(c, factor(c))})`)),
  [Token.RND]: random,
  [Token.SQR]: ofReal(squareRoot),
  [Token.SIN]: ofReal(maths.sine),
  [Token.COS]: ofReal(maths.cosine),
  [Token.TAN]: ofReal(maths.tangent),
  [Token.ASN]: ofReal(maths.arcSine),
  [Token.ACS]: ofReal(maths.arcCosine),
  [Token.ATN]: ofReal(maths.arcTangent),
  [Token.DEG]: ofReal(maths.degrees),
  [Token.RAD]: ofReal(maths.radians),
  [Token.LN]: ofReal(maths.naturalLog),
  [Token.LOG]: ofReal(maths.commonLog),
  [Token.EXP]: ofReal(maths.exponential),

  [Token.SUM](c) {
    const lengths = c.cursor.acceptAdjacent(Token.LEN);
    const { kind, block, arrays } = summed(c);
    if (lengths && kind !== Kind.String) fail("stringArrayNeeded");
    if (lengths) return integer(c, `${arrays}.totalLength(${block})`);
    if (kind === Kind.String) return string(c, `${arrays}.join(${block})`);
    return (kind === Kind.Integer ? integer : real)(c, `${arrays}.sum(${kind},${block})`);
  },
  [Token.MOD](c) {
    const { kind, block, arrays } = summed(c);
    return kind === Kind.String ? fail("numericArrayNeeded") : real(c, `${arrays}.modulus(${kind},${block})`);
  },
  [Token.DIM](c) {
    c.cursor.expect("(", "badArrayReference");
    const { block } = wholeArray(c, "unknownArrayInDim", "dimNeedsArray");
    const dimension = c.cursor.accept(",") ? integerExpression(c) : undefined;
    c.cursor.closeBracket();
    const arrays = c.out.constant(c.runtime.arrays);
    if (dimension) return integer(c, `${arrays}.bound(${block},${dimension})`);
    return integer(c, `${arrays}.shapeOf(${block}).sizes.length`);
  },

  [Token.ERR]: reading(({ traps }) => traps.number),
  [Token.ERL]: reading(({ traps }) => traps.line),
  [Token.REPORT]: (c) =>
    c.cursor.acceptAdjacent("$") ? string(c, `${c.out.constant(c.runtime.traps)}.report`) : fail("unknownVariable"),
  [Token.COUNT]: reading(({ printer }) => printer.count),
  [Token.WIDTH]: reading(({ printer }) => printer.width),
  [Token.TRACE]: reading(({ tracer }) => tracer.handle),
  [Token.QUIT]: reading(({ quits }) => (quits ? -1 : 0)),
  [Token.PAGE]: reading(({ space }) => space.page),
  [Token.LOMEM]: reading(({ space }) => space.lomem),
  [Token.HIMEM]: reading(({ space }) => space.himem),
  [Token.END]: reading(({ space }) => space.heapTop),
  // TOP has no token of its own.
  [Token.TO]: (c) => (c.cursor.acceptAdjacent("P") ? integer(c, "space.top") : fail("unknownVariable")),
};

/** The value of the function at the cursor, if there is one. */
export function builtInFunction(c: Compilation): Value | undefined {
  const token = c.cursor.peek();
  const compile = FUNCTIONS[token] ?? STRING_FUNCTIONS[token] ?? SYSTEM_FUNCTIONS[token];
  if (compile) c.cursor.next();
  return compile?.(c);
}
