import { bytesOf } from "../../../kernel/guest-memory.ts";
import { BasicError } from "../errors.ts";
import { Source } from "../program/source.ts";
import { Frame } from "../runtime/frames.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { Compilation, type Linker, type Point, Reading, type StatementCompiler } from "./compilation.ts";
import { Cursor } from "./cursor.ts";
import { type Code, Emitter, type Region } from "./emitter.ts";

/** What a region needs to know of the others. */
export interface Neighbours extends Linker {
  has(point: Point): boolean;
  /** Compiles a point afresh, now that a name in it has come to mean another definition. */
  recompile(point: Point): number;
  compileEvaluation(evaluation: Evaluation): number;
}

/** Large enough to hold a loop and the procedures that it calls; small enough to compile quickly. */
const MAX_STATEMENTS = 120;
const READINGS = 4;

export function keyOf({ source, offset, reading }: Point): number {
  return (source.base + offset) * READINGS + reading;
}

/** Gives a statement's code, in which a fault that `compile` finds is raised as it runs. `recompile` gives a fresh label. */
function codeOf(c: Compilation, compile: StatementCompiler, recompile: () => Code): Code {
  const { out } = c;
  try {
    compile(c);
  } catch (thrown) {
    if (!(thrown instanceof BasicError)) throw thrown;
    out.add(`throw ${out.constant(thrown)}`);
    c.fallsThrough = false;
  }
  for (const doubt of c.doubts) out.addFirst(`if(${doubt})return ${recompile()}`);
  return out.takeStatement();
}

/** Compiles statements from a point, following the flow of control until the region is full. */
export class RegionCompiler {
  private readonly out: Emitter;
  /** Every point that is jumped to, in the order found. */
  private readonly targets = new Map<number, { point: Point; label: number }>();
  private readonly statements = new Map<number, { code: Code; position: number }>();

  constructor(
    private readonly runtime: Runtime,
    private readonly neighbours: Neighbours,
    private readonly statement: StatementCompiler,
    number: number,
  ) {
    this.out = new Emitter(runtime, number);
  }

  /** Also returns the label of each point, by its key, at which the region can be entered. */
  compile(start: Point): { region: Region; entries: Map<number, number> } {
    const { out, statements, targets, neighbours } = this;
    this.labelOf(start);
    for (const { point } of targets.values()) if (point === start || this.wants(point)) this.follow(point);

    const entries = new Map<number, number>();
    let cases = "";
    for (const [key, { code, position }] of statements) {
      const label = targets.get(key)?.label;
      if (label !== undefined) entries.set(key, label);
      cases += label === undefined ? code : `\ncase ${label}:run.position=${position};${code}`;
    }
    for (const [key, { point, label }] of targets) {
      if (!statements.has(key)) cases += `case ${label}:return ${out.once(() => neighbours.link(point))};`;
    }
    return { region: out.build(cases), entries };
  }

  private wants(point: Point): boolean {
    return this.statements.size < MAX_STATEMENTS && !this.statements.has(keyOf(point)) && !this.neighbours.has(point);
  }

  private labelOf(point: Point): number {
    const target = this.targets.get(keyOf(point)) ?? { point, label: this.out.newLabel() };
    this.targets.set(keyOf(point), target);
    return target.label;
  }

  private follow(start: Point): void {
    let previousLine: number | undefined;
    for (let point: Point | undefined = start; point; ) {
      const cursor = new Cursor(point.source, point.offset);
      // Every line is a way in, so that a later jump need not compile it again.
      if (cursor.line !== previousLine) this.labelOf(point);
      previousLine = cursor.line;
      point = this.compileStatement(point, cursor);
    }
  }

  /** Returns the point that comes next, if the statement runs straight on into it. */
  private compileStatement(point: Point, cursor: Cursor): Point | undefined {
    const { runtime, neighbours, out } = this;
    const c = new Compilation(runtime, neighbours, out, cursor, point.reading, (target) => this.labelOf(target));
    const next = (): Point => c.pointAt(cursor.offset, c.reading);
    const entry = { code: "", position: point.source.base + point.offset };
    this.statements.set(keyOf(point), entry);
    const compile = (): void => {
      this.statement(c);
      if (c.fallsThrough && !this.wants(next())) c.jump(c.label(next()));
    };
    entry.code = codeOf(c, compile, () => out.once(() => neighbours.recompile(point)));
    return c.fallsThrough ? next() : undefined;
  }
}

/** An expression that is not part of a program. */
export interface Evaluation {
  /** Tokenised. */
  readonly text: string;
  readonly compile: StatementCompiler;
}

/** The region starts at its first label, and ends by popping an Evaluation frame. */
export function compileEvaluation(
  runtime: Runtime,
  neighbours: Neighbours,
  evaluation: Evaluation,
  number: number,
): Region {
  const source = Source.ofExpression(bytesOf(evaluation.text));
  const start = source.startOf(0);
  const cursor = new Cursor(source, start);
  const out = new Emitter(runtime, number);
  const label = out.newLabel();
  const compile: StatementCompiler = (c) => {
    evaluation.compile(c);
    out.add(`run.evaluatedLength=${cursor.offset - start}`);
    out.add(`return ${out.constant(runtime.stack)}.pop(${Frame.Evaluation})`);
  };
  const c = new Compilation(runtime, neighbours, out, cursor, Reading.Statement);
  const recompile = (): Code => out.call(() => neighbours.compileEvaluation(evaluation));
  return out.build(`case ${label}:${codeOf(c, compile, recompile)}`);
}
