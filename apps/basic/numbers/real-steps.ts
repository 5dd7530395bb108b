import type { Expression } from "../../../arm/compiler/wasm/expression.ts";
import { Type } from "../../../arm/compiler/wasm/opcodes.ts";
import type { Body, RoutineFunction } from "../wasm/routines.ts";
import { add, divide, multiply, round, shorten, squareRoot } from "./arithmetic.ts";
import { type Double, expressionOf, negated } from "./doubles.ts";

/** Acorn's arithmetic as the steps of a routine. Each method adds a step, and returns the local that has its result. */
export class Reals {
  constructor(readonly body: Body) {}

  add(a: Double, b: Double): Expression {
    return this.use(add, a, b);
  }

  subtract(a: Double, b: Double): Expression {
    return this.use(add, a, negated(b));
  }

  multiply(a: Double, b: Double): Expression {
    return this.use(multiply, a, b);
  }

  divide(a: Double, b: Double): Expression {
    return this.use(divide, a, b);
  }

  square(value: Expression): Expression {
    return this.use(multiply, value, value);
  }

  squareRoot(value: Expression): Expression {
    return this.use(squareRoot, value);
  }

  round(value: Expression): Expression {
    return this.use(round, value);
  }

  shorten(value: Expression): Expression {
    return this.use(shorten, value);
  }

  keep(value: Expression): Expression {
    return this.body.keep(Type.F64, value);
  }

  choose(condition: Expression, ifTrue: () => Expression, ifFalse: () => Expression): Expression {
    return this.body.choose(Type.F64, condition, ifTrue, ifFalse);
  }

  private use(routine: RoutineFunction, ...operands: Double[]): Expression {
    return this.body.use(routine, ...operands.map(expressionOf));
  }
}
