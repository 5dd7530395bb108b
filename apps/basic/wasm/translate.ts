// A region that runs a great deal is translated from JavaScript to WebAssembly, which is fast at once and stays fast.
// By then its variables exist, so that their addresses become constants.
import { apply, applyWith, type Expression, isConstant, local, sub } from "../../../arm/compiler/wasm/expression.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { JUMP_PROLOGUE, type RegionFunction, type RegionSource } from "../compiler/emitter.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { Expressions, typeOfLocal } from "./expressions.ts";
import { branchTable, choose, indexed, instantiate, sequence } from "./module.ts";
import { parseStatements, type Syntax } from "./syntax.ts";

/** The switch becomes a loop round nested blocks: leaving the innermost reaches the first case. */
class Statements {
  /** The labels, in the order of their cases. */
  private readonly labels: number[];
  private passed = 0;

  constructor(
    private readonly expressions: Expressions,
    private readonly cases: readonly Syntax[],
  ) {
    this.labels = cases.flatMap(({ op, parts }) => (op === "case" ? [Number(parts[0].text)] : []));
  }

  translate(): Expression[] {
    const { labels } = this;
    const first = Math.min(...labels);
    const places = new Map(labels.map((label, place) => [label - first, place]));
    const depths = Array.from(
      { length: Math.max(...places.keys()) + 2 },
      (_, index) => places.get(index) ?? labels.length,
    );
    return [
      applyWith(Op.Loop, [Type.Empty]),
      this.list(parseStatements(JUMP_PROLOGUE), 0),
      ...[...labels, "default"].map(() => applyWith(Op.Block, [Type.Empty])),
      branchTable(sub(local(0), first), depths),
      this.list(this.cases, 0),
      apply(Op.End),
      apply(Op.End),
      local(0),
    ];
  }

  /** `nesting` counts the `if`s around these statements. */
  private list(statements: readonly Syntax[], nesting: number): Expression {
    return sequence(
      statements.map((statement, index) =>
        statement.op === "continue" ? this.jump(statements[index - 1], nesting) : this.statement(statement, nesting),
      ),
    );
  }

  /** A jump to a later case of this region need not go round the loop. */
  private jump(assignment: Syntax, nesting: number): Expression {
    const place = this.labels.indexOf(Number(assignment.parts[1].text), this.passed);
    return indexed(Op.Br, nesting + (place < 0 ? this.labels.length + 1 : place) - this.passed);
  }

  private statement(statement: Syntax, nesting: number): Expression {
    const { expressions } = this;
    const { op, parts } = statement;
    if (op === "case") {
      this.passed++;
      return apply(Op.End);
    }
    if (op === "block") return this.list(parts, nesting);
    if (op === "return") return apply(Op.Return, expressions.as(Type.I32, parts[0]));
    if (op !== "if") return expressions.statement(statement);
    const condition = expressions.as(Type.I32, parts[0]);
    if (isConstant(condition)) return this.list(condition.value ? parts.slice(1, 2) : parts.slice(2), nesting);
    const [ifTrue, ifFalse] = parts.slice(1).map((branch) => this.statement(branch, nesting + 1));
    return choose(Type.Empty, condition, ifTrue, ifFalse);
  }
}

/** `onOutdated` is called when a variable that did not exist has come to, so that translating again would pay. */
export function translateRegion(
  region: RegionSource,
  { space, variables }: Runtime,
  onOutdated: () => void,
): RegionFunction {
  const { addresses } = variables;
  const expressions = new Expressions({
    base: space.bytes.byteOffset,
    constant: (name) => region.values.get(name),
    variable: (slot) => addresses[slot],
  });
  const body = new Statements(expressions, parseStatements(region.cases)).translate();
  const late = (slot: number): number => {
    if (addresses[slot] !== 0) onOutdated();
    return addresses[slot];
  };
  const { needed } = expressions;
  const closures = region.evaluate<(lookUp: typeof late) => CallableFunction[]>(
    `late=>[${needed.map(({ source }) => source ?? "0")}]`,
  )(late);
  const imports = needed.map((signature, index) => ({ ...signature, run: signature.run ?? closures[index] }));
  const locals = [...expressions.locals.keys()].slice(1).map(typeOfLocal);
  return instantiate(imports, [{ takes: [Type.I32], gives: Type.I32, locals, body }], space.memory)[0];
}
