import { apply, applyWith, type Expression, local, not } from "../../../arm/compiler/wasm/expression.ts";
import type { WasmFunction } from "../../../arm/compiler/wasm/module.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { type ErrorName, fail } from "../errors.ts";
import { choose, type Import, ifAll, indexed, instantiate, type Signature, sequence } from "./module.ts";

/** The usual case of a routine, which is spelt out wherever it is used. It applies if all of `applies` hold; without them, it is the only case. */
export type Shortcut = (
  body: Body,
  ...parameters: Expression[]
) => { readonly value: Expression; readonly applies?: readonly Expression[] };

export interface Routine extends Signature {
  readonly shortcut?: Shortcut;
  build(body: Body, ...parameters: Expression[]): Expression;
}

/** A routine, and the means to have it as a function that other WebAssembly can import. */
interface Linkable extends Routine {
  exported(): WasmFunction;
}

/** A function that stands for a routine. WebAssembly uses the routine, and does not go through JavaScript. */
export type RoutineFunction = WasmFunction & { readonly routine: Linkable };

export function isRoutineFunction(value: unknown): value is RoutineFunction {
  return typeof value === "function" && "routine" in value;
}

/** What the function that a Body is written into provides. Each method returns an index. */
interface Host {
  newLocal(type: Type): number;
  /** The same key is imported only once. */
  import(key: unknown, imported: Import): number;
}

/** The steps of a WebAssembly function, or of a part of one, in the order in which they are asked for. */
export class Body {
  private readonly steps: Expression[] = [];

  constructor(private readonly host: Host) {}

  /** The steps that `build` adds, and then what it returns, as one expression. */
  gather(build: () => Expression): Expression {
    const start = this.steps.length;
    const last = build();
    return sequence([...this.steps.splice(start), last]);
  }

  add(step: Expression): void {
    this.steps.push(step);
  }

  /** Works a value out once, into a new local. */
  keep(type: Type, value: Expression): Expression {
    const kept = local(this.host.newLocal(type));
    this.set(kept, value);
    return kept;
  }

  /** Changes a local that `keep` made, or a parameter. */
  set(kept: Expression, value: Expression): void {
    this.add(indexed(Op.LocalSet, kept.value, value));
  }

  /** Takes the steps of only one of the two. */
  choose(type: Type, condition: Expression, ifTrue: () => Expression, ifFalse: () => Expression): Expression {
    return this.keep(type, choose(type, condition, this.gather(ifTrue), this.gather(ifFalse)));
  }

  while(condition: Expression, build: () => void): void {
    const pass = this.gather(() => {
      build();
      return indexed(Op.Br, 1);
    });
    this.add(apply(Op.End, applyWith(Op.Loop, [Type.Empty]), choose(Type.Empty, condition, pass)));
  }

  returnIf(condition: Expression, result: () => Expression): void {
    this.add(choose(Type.Empty, condition, apply(Op.Return, this.gather(result))));
  }

  failIf(condition: Expression, name: ErrorName): void {
    const index = this.host.import(name, { takes: [], gives: Type.Empty, run: () => fail(name) });
    this.add(choose(Type.Empty, condition, apply(Op.Unreachable, indexed(Op.Call, index))));
  }

  failUnless(condition: Expression, name: ErrorName): void {
    this.failIf(not(condition), name);
  }

  /** The result of another routine. */
  use({ routine }: RoutineFunction, ...operands: Expression[]): Expression {
    const { takes, gives, shortcut } = routine;
    const call = (...given: Expression[]): Expression =>
      indexed(Op.Call, this.host.import(routine, { takes, gives, run: routine.exported() }), ...given);
    if (!shortcut) return this.keep(gives, call(...operands));
    // The shortcut uses each operand more than once, so they wait in locals.
    const kept = operands.map((operand, index) =>
      operand.operands.length === 0 ? operand : this.keep(takes[index], operand),
    );
    const { value, applies } = shortcut(this, ...kept);
    return this.keep(gives, applies ? ifAll(gives, applies, value, call(...kept)) : value);
  }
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

/** Makes one module of some routines. */
export function compileRoutines(routines: readonly Routine[], memory?: WebAssembly.Memory): WasmFunction[] {
  const imports = new Map<unknown, Import>();
  const definitions = routines.map(({ takes, gives, build }) => {
    const locals: Type[] = [];
    const body = new Body({
      newLocal: (type) => takes.length + locals.push(type) - 1,
      import: (key, imported) => [...imports.set(key, imported).keys()].indexOf(key),
    });
    const parameters = takes.map((_, index) => local(index));
    return { takes, gives, locals, body: [body.gather(() => build(body, ...parameters))] };
  });
  return instantiate([...imports.values()], definitions, memory);
}

/** A routine with a module of its own, which is compiled when it is first used. */
export function routineFunction(routine: Routine): RoutineFunction {
  let compiled: WasmFunction | undefined;
  const exported = (): WasmFunction => (compiled ??= compileRoutines([routine])[0]);
  return Object.assign((...operands: number[]) => exported()(...operands), { routine: { ...routine, exported } });
}
