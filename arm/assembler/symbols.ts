import type { Budget } from "./budget.ts";
import { FatalFault, Fault, type SourceLine } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import type { Operator } from "./operators.ts";
import { constant, isSettled, type Numeric, typeOf, type Value } from "./values.ts";

/** Variables and `.` are replaced as a line is read; what is left can be worked out at any later time. */
export type Expression = { readonly position: number } & (
  | { readonly kind: "value"; readonly value: Value }
  | { readonly kind: "symbol"; readonly name: string; readonly symbol: Constant | undefined }
  | { readonly kind: "search"; readonly name: string; readonly find: () => Value | undefined }
  | { readonly kind: "operation"; readonly apply: Operator; readonly left: Expression; readonly right?: Expression }
);

/** A label, or a name for an expression. */
export interface Constant {
  readonly kind: "constant";
  readonly line: SourceLine;
  readonly expression: Expression;
  /** Once it has been worked out. */
  value?: Value;
  /** How many bytes the defining line made or reserved, for the `?` operator. */
  size?: number;
  evaluating?: boolean;
  /** What it lacked when it was last tried. */
  waitingFor?: Unknown;
}

/** A register of some bank, a coprocessor, or a list of registers. The instruction set names the banks. */
export interface Alias {
  readonly bank: string;
  readonly number: number;
}

type Definition =
  | Constant
  | ({ readonly kind: "alias"; readonly line: SourceLine } & Alias)
  | { readonly kind: "variable"; readonly line: SourceLine; value: Value };

/** The name that keeps an expression from having a value. */
export class Unknown {
  constructor(
    readonly name: string,
    readonly position: number,
  ) {}
}

/** What the assembly knows of a name that the source does not define. */
interface Outside {
  /** A SWI's number, for one. The source's own definitions outrank these. */
  valueOf(name: string): Value | undefined;
  remedyFor(name: string): string | undefined;
}

export class Symbols {
  private readonly table = new Map<string, Definition>();
  /** All that there have been, whether or not they still have their names. */
  private readonly constants: Constant[] = [];
  /** The local variables of each macro in progress. Only the innermost macro's can be seen. */
  private readonly locals: Map<string, Definition>[] = [];
  /** Names that were used before any definition of them. */
  readonly awaited = new Set<string>();
  /** The first definition of each name that has had another since, which is the one that earlier uses wait for. */
  private readonly superseded = new Map<string, Constant>();
  private placed = false;

  constructor(
    private readonly budget: Budget,
    private readonly outside: Outside,
  ) {}

  names(): Iterable<string> {
    return this.table.keys();
  }

  get(name: string): Definition | undefined {
    return this.locals.at(-1)?.get(name) ?? this.table.get(name);
  }

  private add(name: string, definition: Definition): void {
    const earlier = this.table.get(name)?.line;
    if (earlier) throw new Fault(`"${name}" is already defined, at ${earlier.file}:${earlier.line}`);
    this.budget.keep();
    this.table.set(name, definition);
  }

  define(name: string, expression: Expression, line: SourceLine): Constant {
    const symbol: Constant = { kind: "constant", line, expression };
    this.add(name, symbol);
    this.constants.push(symbol);
    return symbol;
  }

  /** Makes way for a new definition. Earlier references keep the old one. */
  forget(name: string): void {
    const symbol = this.table.get(name);
    if (symbol?.kind === "constant" && !this.superseded.has(name)) this.superseded.set(name, symbol);
    this.table.delete(name);
  }

  defineAlias(name: string, { bank, number }: Alias, line: SourceLine): void {
    const earlier = this.table.get(name);
    if (earlier?.kind === "alias" && earlier.bank === bank && earlier.number === number) return;
    this.add(name, { kind: "alias", line, bank, number });
  }

  declare(name: string, value: Value, scope: "global" | "local", line: SourceLine): void {
    const variable: Definition = { kind: "variable", line, value };
    const table = scope === "global" ? this.table : this.locals.at(-1);
    if (!table)
      throw new Fault("A local variable can be declared only in a macro", undefined, "Use GBLA, GBLL or GBLS");
    if (scope === "local" || table.get(name)?.kind === "variable") table.set(name, variable);
    else this.add(name, variable);
  }

  assign(name: string, value: Value): void {
    const variable = this.get(name);
    if (variable?.kind !== "variable") {
      throw new Fault(`"${name}" is not a variable`, undefined, "Declare it first with GBLA, GBLL or GBLS");
    }
    if (typeOf(variable.value) !== typeOf(value)) {
      throw new Fault(`"${name}" is a ${typeOf(variable.value)} variable, and cannot take a ${typeOf(value)} value`);
    }
    variable.value = value;
  }

  enterMacro(): void {
    this.locals.push(new Map());
  }

  leaveMacro(): void {
    this.locals.pop();
  }

  reference(name: string, position: number): Expression {
    const symbol = this.get(name);
    if (symbol?.kind === "variable") return { kind: "value", value: symbol.value, position };
    if (symbol?.kind === "alias") return { kind: "value", value: constant(symbol.number), position };
    if (!symbol) this.awaited.add(name);
    return { kind: "symbol", name, symbol, position };
  }

  /** An operator and its operands: worked out now, if they cannot change. A unary one has no `right`. */
  combine(position: number, apply: Operator, left: Expression, right?: Expression): Expression {
    const second = right ?? left;
    if (left.kind === "value" && second.kind === "value" && isSettled(left.value) && isSettled(second.value)) {
      return { kind: "value", position, value: this.calculate(position, apply, left.value, second.value) };
    }
    this.budget.keep();
    return { kind: "operation", position, apply, left, right };
  }

  private calculate(position: number, apply: Operator, left: Value, right: Value): Value {
    const value = at(position, () => apply(left, right));
    if (typeof value === "string") this.budget.readText(value.length);
    return value;
  }

  /** The areas have their addresses, and no more definitions will come. */
  close(): void {
    this.placed = true;
    for (const symbol of this.constants) symbol.value = symbol.waitingFor = undefined;
  }

  /** The value so far, if it has one. Outside names count only when `pressing`, as the source may yet define them. */
  evaluate(expression: Expression, pressing = this.placed, depth = 0): Value | Unknown {
    if (expression.kind === "value") return expression.value;
    const { position } = expression;
    if (depth > LIMITS.evaluationDepth) {
      throw new FatalFault(`This depends on a chain of more than ${LIMITS.evaluationDepth} forward references`);
    }
    if (expression.kind === "search") return expression.find() ?? new Unknown(expression.name, position);
    if (expression.kind === "symbol") {
      const value = this.valueOf(expression, pressing, depth);
      return value instanceof Unknown ? new Unknown(value.name, position) : value;
    }
    const left = this.evaluate(expression.left, pressing, depth + 1);
    if (left instanceof Unknown) return left;
    const right = expression.right ? this.evaluate(expression.right, pressing, depth + 1) : left;
    return right instanceof Unknown ? right : this.calculate(position, expression.apply, left, right);
  }

  private valueOf(reference: Expression & { kind: "symbol" }, pressing: boolean, depth: number): Value | Unknown {
    const { name, position } = reference;
    const symbol = reference.symbol ?? this.superseded.get(name) ?? this.table.get(name);
    if (!symbol) return (pressing ? this.outside.valueOf(name) : undefined) ?? new Unknown(name, position);
    if (symbol.kind === "alias") return constant(symbol.number);
    if (symbol.kind === "variable") throw new Fault(`Variable "${name}" is used before it is declared`, position);
    if (symbol.value !== undefined) return symbol.value;
    if (symbol.waitingFor && !pressing && !this.table.has(symbol.waitingFor.name)) return symbol.waitingFor;
    if (symbol.evaluating) throw new Fault(`"${name}" is defined in terms of itself`, position);
    symbol.evaluating = true;
    try {
      const value = this.evaluate(symbol.expression, pressing, depth + 1);
      if (value instanceof Unknown) symbol.waitingFor = value;
      else symbol.value = value;
      return value;
    } finally {
      symbol.evaluating = false;
    }
  }

  /** The value, which the expression must have by now. */
  require(expression: Expression): Value {
    const value = this.evaluate(expression, true);
    if (!(value instanceof Unknown)) return value;
    const { name, position } = value;
    if (!this.placed)
      throw new Fault(`"${name}" is not defined yet`, position, "Define it before this line, which needs it at once");
    throw new Fault(`"${name}" is not defined`, position, this.outside.remedyFor(name));
  }

  /** The value, if it is known already and will not change. */
  settled(expression: Expression): Value | undefined {
    const value = this.evaluate(expression);
    return value instanceof Unknown || !isSettled(value) ? undefined : value;
  }

  /** Labels and numeric constants. */
  *numbers(): Generator<[name: string, value: Numeric]> {
    for (const [name, symbol] of this.table) {
      const value = symbol.kind === "constant" && this.evaluate(symbol.expression);
      if (typeof value === "object" && !(value instanceof Unknown)) yield [name, value];
    }
  }
}

/** Points any fault that does not say where it is at `position`. */
export function at<T>(position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Fault) || error instanceof FatalFault || error.position !== undefined) throw error;
    throw new Fault(error.message, position, error.remedy);
  }
}
