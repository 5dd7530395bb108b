import type { ModuleBudget } from "../../../arm/compiler/wasm/module-budget.ts";
import { textOf } from "../../../kernel/guest-memory.ts";
import { fail } from "../errors.ts";
import { joinLines } from "../program/lines.ts";
import type { Source } from "../program/source.ts";
import { tokenise } from "../program/tokeniser.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { type Point, Reading, type StatementCompiler } from "./compilation.ts";
import { LABEL_BITS } from "./emitter.ts";
import { expression } from "./expression.ts";
import { fillHoles, hasHoles, outlineOf } from "./holes.ts";
import { compileEvaluation, type Evaluation, keyOf, type Neighbours, RegionCompiler } from "./region.ts";
import { setResult } from "./values.ts";
import { WarmingRegion } from "./warming-region.ts";

const MAX_REGIONS = 1 << 17;
const MAX_EVALUATIONS = 1024;

const valueOfExpression: StatementCompiler = (c) => setResult(c, expression(c));
const valueOfOutline: StatementCompiler = (c) => {
  fillHoles(c);
  valueOfExpression(c);
};

/** A text for EVAL: the code of its outline, and the numbers for the holes. */
interface Prepared {
  readonly label: number;
  readonly numbers: readonly number[];
}

/** The regions that have been compiled. A label is a region's number and a case within it; region 0 is never used. */
export class CompiledCode implements Neighbours {
  private regions: (WarmingRegion | undefined)[] = [undefined];
  /** The label of each point that has one, by its key. */
  private readonly entries = new Map<number, number>();
  /** What EVAL and READ have met, by its text. */
  private readonly expressions = new Map<string, Prepared>();
  private readonly outlines = new Map<string, number>();
  private readonly dataItems = new Map<string, number>();
  /** The regions of evaluations, and numbers that they have given back. */
  private transient: number[] = [];
  private spare: number[] = [];

  constructor(
    private readonly runtime: Runtime,
    private readonly statement: StatementCompiler,
    /** Without it, hot regions stay in JavaScript. */
    private readonly wasmBudget?: ModuleBudget,
  ) {}

  /** Runs from a label for a while, and returns the label to go on from. */
  step(label: number): number {
    const region = this.regions[label >> LABEL_BITS];
    // Labels wait on a stack that the program can overwrite.
    if (!region?.has(label)) fail("corruptStack");
    return region.run(label, this.runtime.system.refuel());
  }

  has(point: Point): boolean {
    return this.entries.has(keyOf(point));
  }

  link(point: Point): number {
    return this.entries.get(keyOf(point)) ?? this.recompile(point);
  }

  recompile(point: Point): number {
    const number = this.newRegion();
    const { region, entries } = new RegionCompiler(this.runtime, this, this.statement, number).compile(point);
    const warming = new WarmingRegion(region, this.runtime, this.wasmBudget);
    this.regions[number] = warming;
    // A vast CASE has more labels than one number covers, and takes the following numbers too.
    while (warming.has(this.regions.length << LABEL_BITS)) this.regions[this.newRegion()] = warming;
    for (const [key, label] of entries) this.entries.set(key, label);
    return region.firstLabel;
  }

  evaluate(expression: string): number {
    const { label, numbers } = this.expressions.get(expression) ?? this.prepare(expression);
    this.runtime.stack.pushNumbers(numbers);
    return label;
  }

  evaluateData(item: string): number {
    return (
      this.dataItems.get(item) ?? this.compileInto(this.dataItems, item, { text: item, compile: valueOfExpression })
    );
  }

  /** An Evaluation frame must be on the stack. */
  compileEvaluation(evaluation: Evaluation): number {
    if (this.transient.length >= MAX_EVALUATIONS) this.dropIdleEvaluations();
    const number = this.spare.pop() ?? this.newRegion();
    const region = compileEvaluation(this.runtime, this, evaluation, number);
    this.regions[number] = new WarmingRegion(region, this.runtime, this.wasmBudget);
    this.transient.push(number);
    return region.firstLabel;
  }

  run(): number {
    const { program, sources } = this.runtime;
    program.restart();
    this.reset();
    return this.start(sources.main);
  }

  /** Runs a line that was typed at the prompt. */
  immediate(body: Uint8Array): number {
    this.reset();
    return this.start(this.runtime.sources.addImmediate(body));
  }

  /** Lets go of the WebAssembly, which the budget would otherwise keep. */
  release(): void {
    for (const region of this.regions) region?.cool();
  }

  private start(source: Source): number {
    this.runtime.execution.position = source.base;
    return this.link({ source, offset: 0, reading: Reading.Statement });
  }

  private reset(): void {
    const { program, sources, definitions, data, traps, stack } = this.runtime;
    sources.reset(program.isValid ? program.read() : { bytes: joinLines([]) });
    definitions.findAgain();
    data.forgetItems();
    data.restore(sources.main, 0);
    traps.removeHandler();
    stack.depth = 0;
    this.release();
    this.regions = [undefined];
    this.entries.clear();
    this.forgetTexts();
    this.transient = [];
    this.spare = [];
  }

  private prepare(expression: string): Prepared {
    const canOutline = !hasHoles(expression);
    const { text, numbers } = canOutline ? outlineOf(expression) : { text: expression, numbers: [] };
    const compile = (): Evaluation => ({
      text: textOf(tokenise(text, true).body),
      compile: canOutline ? valueOfOutline : valueOfExpression,
    });
    const label = canOutline
      ? (this.outlines.get(text) ?? this.compileInto(this.outlines, text, compile()))
      : this.compileEvaluation(compile());
    if (this.expressions.size >= MAX_EVALUATIONS) this.expressions.clear();
    const prepared = { label, numbers };
    this.expressions.set(expression, prepared);
    return prepared;
  }

  private compileInto(labels: Map<string, number>, key: string, evaluation: Evaluation): number {
    const label = this.compileEvaluation(evaluation);
    labels.set(key, label);
    return label;
  }

  private forgetTexts(): void {
    this.expressions.clear();
    this.outlines.clear();
    this.dataItems.clear();
  }

  private newRegion(): number {
    return this.regions.length < MAX_REGIONS ? this.regions.push(undefined) - 1 : fail("noRoom");
  }

  /** An evaluation that is under way has a label on the stack. */
  private dropIdleEvaluations(): void {
    const { words, sp, himem } = this.runtime.space;
    const inUse = new Set(words.slice(sp, himem >> 2).map((word) => word >> LABEL_BITS));
    for (const number of this.transient.filter((candidate) => !inUse.has(candidate))) {
      this.regions[number]?.cool();
      this.regions[number] = undefined;
      this.spare.push(number);
    }
    this.transient = this.transient.filter((number) => inUse.has(number));
    this.forgetTexts();
  }
}
