// The inner loops of whole-array arithmetic. Their addresses are in the WebAssembly.Memory, and are not checked here.
import * as wasm from "../../../arm/compiler/wasm/expression.ts";
import { apply, Expression, i32 } from "../../../arm/compiler/wasm/expression.ts";
import type { WasmFunction } from "../../../arm/compiler/wasm/module.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { type Body, compileRoutines, type Routine } from "../wasm/routines.ts";
import { add, divide, exponentByteOf, mantissaOf, multiply, realOf } from "./arithmetic.ts";
import { negated, over, ZERO } from "./doubles.ts";
import { EXPONENT_OFFSET, REAL_SIZE } from "./real.ts";

export type Operator = "+" | "-" | "*" | "/";

type Operation = (body: Body, a: Expression, b: Expression) => Expression;

/** How one type of element is kept and worked on. */
interface Elements extends Record<Operator, Operation> {
  readonly type: Type;
  readonly size: number;
  readonly zero: Expression;
  load(body: Body, address: Expression): Expression;
  store(body: Body, address: Expression, value: Expression): void;
}

const stored = (op: Op, address: Expression, value: Expression, offset = 0): Expression =>
  new Expression(op, [address, value], offset, undefined);

const INTEGERS: Elements = {
  type: Type.I32,
  size: 4,
  zero: i32(0),
  load: (body, address) => body.keep(Type.I32, wasm.load(Op.I32Load, address, 0)),
  store: (body, address, value) => body.add(stored(Op.I32Store, address, value)),
  "+": (_, a, b) => wasm.add(a, b),
  "-": (_, a, b) => wasm.sub(a, b),
  "*": (_, a, b) => wasm.mul(a, b),
  "/"(body, a, b) {
    body.failUnless(b, "divisionByZero");
    // WebAssembly's own division traps where the most negative integer should wrap round.
    const quotient = over(apply(Op.F64ConvertI32S, a), apply(Op.F64ConvertI32S, b));
    return apply(Op.I32WrapI64, apply(Op.I64TruncF64S, quotient));
  },
};

const REALS: Elements = {
  type: Type.F64,
  size: REAL_SIZE,
  zero: ZERO,
  load: (body, address) =>
    body.use(realOf, wasm.load(Op.I32Load, address, 0), wasm.load(Op.I32Load8U, address, EXPONENT_OFFSET)),
  store(body, address, value) {
    body.add(stored(Op.I32Store, address, body.use(mantissaOf, value)));
    body.add(stored(Op.I32Store8, address, body.use(exponentByteOf, value), EXPONENT_OFFSET));
  },
  "+": (body, a, b) => body.use(add, a, b),
  "-": (body, a, b) => body.use(add, a, negated(b)),
  "*": (body, a, b) => body.use(multiply, a, b),
  "/": (body, a, b) => body.use(divide, a, b),
};

/** Repeats `pass`, and after each moves every address on by its step. */
function each(body: Body, count: Expression, walks: [Expression, wasm.Operand][], pass: () => void): void {
  body.while(wasm.gtS(count, 0), () => {
    pass();
    for (const [address, step] of walks) body.set(address, wasm.add(address, step));
    body.set(count, wasm.sub(count, 1));
  });
}

const integers = (count: number): Type[] => Array.from({ length: count }, () => Type.I32);

/** A step of 0 uses one value for every element. */
function combining(elements: Elements, operator: Operator): Routine {
  return {
    takes: integers(6),
    gives: Type.Empty,
    build(body, count, target, left, leftStep, right, rightStep) {
      const walks: [Expression, wasm.Operand][] = [
        [target, elements.size],
        [left, leftStep],
        [right, rightStep],
      ];
      each(body, count, walks, () => {
        elements.store(body, target, elements[operator](body, elements.load(body, left), elements.load(body, right)));
      });
      return apply(Op.Nop);
    },
  };
}

function summing(elements: Elements): Routine {
  return {
    takes: integers(2),
    gives: elements.type,
    build(body, count, source) {
      const sum = body.keep(elements.type, elements.zero);
      each(body, count, [[source, elements.size]], () =>
        body.set(sum, elements["+"](body, sum, elements.load(body, source))),
      );
      return sum;
    },
  };
}

/** Stores the sum of the products of a row's elements and a column's. */
function dotProduct(elements: Elements): Routine {
  return {
    takes: integers(5),
    gives: Type.Empty,
    build(body, count, target, row, column, columnStep) {
      const sum = body.keep(elements.type, elements.zero);
      each(
        body,
        count,
        [
          [row, elements.size],
          [column, columnStep],
        ],
        () => {
          const product = elements["*"](body, elements.load(body, row), elements.load(body, column));
          body.set(sum, elements["+"](body, sum, product));
        },
      );
      elements.store(body, target, sum);
      return apply(Op.Nop);
    },
  };
}

/** The loops for one type of element. Each is compiled when it is first used. */
export class ElementLoops {
  private readonly compiled = new Map<Operator | "sum" | ".", WasmFunction>();

  constructor(
    private readonly elements: Elements,
    private readonly memory: WebAssembly.Memory,
  ) {}

  /** Takes a count, the target, and an address and a step for each operand. */
  combine(operator: Operator): WasmFunction {
    return this.compiled.get(operator) ?? this.compile(operator, combining(this.elements, operator));
  }

  /** Takes a count and an address. */
  get sum(): WasmFunction {
    return this.compiled.get("sum") ?? this.compile("sum", summing(this.elements));
  }

  /** Takes a count, the target, a row, and a column with its step. */
  get dotProduct(): WasmFunction {
    return this.compiled.get(".") ?? this.compile(".", dotProduct(this.elements));
  }

  private compile(name: Operator | "sum" | ".", routine: Routine): WasmFunction {
    const [run] = compileRoutines([routine], this.memory);
    this.compiled.set(name, run);
    return run;
  }
}

export interface ArrayLoops {
  readonly integers: ElementLoops;
  readonly reals: ElementLoops;
}

/** All the BASICs of a machine share them, so that starting BASIC again and again makes no more modules. */
const LOOPS_BY_MEMORY = new WeakMap<WebAssembly.Memory, ArrayLoops>();

export function arrayLoopsIn(memory: WebAssembly.Memory): ArrayLoops {
  const loops = LOOPS_BY_MEMORY.get(memory) ?? {
    integers: new ElementLoops(INTEGERS, memory),
    reals: new ElementLoops(REALS, memory),
  };
  LOOPS_BY_MEMORY.set(memory, loops);
  return loops;
}
