import type { ModuleBudget } from "../../../arm/compiler/wasm/module-budget.ts";
import { textOf } from "../../../kernel/guest-memory.ts";
import { fail } from "../errors.ts";
import { parseSigned } from "../numbers/literal.ts";
import { joinLines } from "../program/lines.ts";
import type { Source } from "../program/source.ts";
import { tokenise } from "../program/tokeniser.ts";
import { ValueType } from "../runtime/execution.ts";
import { Frame } from "../runtime/frames.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { type Point, Reading, type StatementCompiler } from "./compilation.ts";
import { LABEL_BITS } from "./emitter.ts";
import { expression } from "./expression.ts";
import { compileEvaluation, type Evaluation, keyOf, type Neighbours, RegionCompiler } from "./region.ts";
import { setResult } from "./values.ts";
import { WarmingRegion } from "./warming-region.ts";

const MAX_REGIONS = 1 << 17;
const MAX_EVALUATIONS = 1024;
/** Most DATA is like this, and is not worth compiling. */
const PLAIN_NUMBER = /^ *(?:&([\dA-F]{1,8})|-?\d+\.?\d*) *(?=,|$)/;

const valueOfExpression: StatementCompiler = (c) => setResult(c, expression(c));

/** The regions that have been compiled. A label is a region's number and a case within it; region 0 is never used. */
export class CompiledCode implements Neighbours {
  private regions: (WarmingRegion | undefined)[] = [undefined];
  /** The label of each point that has one, by its key. */
  private readonly entries = new Map<number, number>();
  /** The label of what EVAL and READ have met, by its text. */
  private readonly expressions = new Map<string, number>();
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
    const known = this.expressions.get(expression);
    if (known !== undefined) return known;
    const text = textOf(tokenise(expression, true).body);
    return this.plainNumber(text) ?? this.compileInto(this.expressions, expression, text);
  }

  evaluateData(item: string): number {
    return this.plainNumber(item) ?? this.dataItems.get(item) ?? this.compileInto(this.dataItems, item, item);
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

  /** If the text starts with a number that stands alone, ends the evaluation at once. */
  private plainNumber(text: string): number | undefined {
    const plain = PLAIN_NUMBER.exec(text);
    if (!plain) return undefined;
    const { execution, stack } = this.runtime;
    const [{ length }, hex] = plain;
    const { value, isInteger } = hex ? { value: Number.parseInt(hex, 16) | 0, isInteger: true } : parseSigned(text);
    execution.setResult(value, isInteger ? ValueType.Integer : ValueType.Real);
    execution.evaluatedLength = length;
    return stack.pop(Frame.Evaluation);
  }

  private compileInto(labels: Map<string, number>, key: string, text: string): number {
    const label = this.compileEvaluation({ text, compile: valueOfExpression });
    labels.set(key, label);
    return label;
  }

  private forgetTexts(): void {
    this.expressions.clear();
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
