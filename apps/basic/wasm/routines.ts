import { apply, type Expression, i32, local } from "../../../arm/compiler/wasm/expression.ts";
import type { WasmFunction } from "../../../arm/compiler/wasm/module.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { choose, type Definition, indexed, instantiate, type Signature, sequence } from "./module.ts";

/** The number of the one import. */
const FAULT = 0;

/** The body of a WebAssembly function that has no loops: values with names, and early ways out. */
export class Body {
  readonly steps: Expression[] = [];
  readonly locals: Type[] = [];

  constructor(private readonly parameterCount: number) {}

  /** Works a value out once. */
  keep(type: Type, value: Expression): Expression {
    const index = this.parameterCount + this.locals.push(type) - 1;
    this.steps.push(indexed(Op.LocalSet, index, value));
    return local(index);
  }

  returnIf(condition: Expression, result: () => Expression): void {
    const start = this.steps.length;
    const leave = apply(Op.Return, result());
    this.steps.push(choose(Type.Empty, condition, sequence([...this.steps.splice(start), leave])));
  }

  /** Calls the module's `fault` with this number. */
  faultIf(condition: Expression, code: number): void {
    this.steps.push(choose(Type.Empty, condition, indexed(Op.Call, FAULT, i32(code))));
  }
}

/** The usual case of a routine, which is spelt out wherever it is used. Without `applies`, it is the only case. */
export type Shortcut = (
  body: Pick<Body, "keep">,
  ...parameters: Expression[]
) => { readonly value: Expression; readonly applies?: Expression };

export interface Routine extends Signature {
  readonly shortcut?: Shortcut;
  build(body: Body, ...parameters: Expression[]): Expression;
}

/** A routine that is one expression. */
export function formula(takes: readonly Type[], gives: Type, of: (...parameters: Expression[]) => Expression): Routine {
  return {
    takes,
    gives,
    shortcut: (_, ...parameters) => ({ value: of(...parameters) }),
    build: (_, ...parameters) => of(...parameters),
  };
}

function definitionOf({ takes, gives, build }: Routine): Definition {
  const body = new Body(takes.length);
  const result = build(body, ...takes.map((_, index) => local(index)));
  return { takes, gives, locals: body.locals, body: [...body.steps, result] };
}

/** Gives a function that compiles the routines into one module, the first time that it is called. `fault` must throw. */
export function routineCompiler<Name extends string>(
  routines: Record<Name, Routine>,
  fault: (code: number) => never,
): () => Record<Name, WasmFunction> {
  let byName: Record<Name, WasmFunction> | undefined;
  function compile(): Record<Name, WasmFunction> {
    const definitions = Object.values<Routine>(routines).map(definitionOf);
    const compiled = instantiate([{ takes: [Type.I32], gives: Type.Empty, run: fault }], definitions);
    const entries = Object.keys(routines).map((name, index) => [name, compiled[index]]);
    return Object.fromEntries(entries);
  }
  return () => (byName ??= compile());
}
