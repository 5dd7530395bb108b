import type { Area } from "./areas.ts";
import type { Assembly } from "./assembly.ts";
import { FatalFault, Fault, type SourceLine } from "./diagnostics.ts";
import { type Directive, IGNORED, type Reader } from "./directives/directive.ts";
import { directivesOf } from "./directives/index.ts";
import type { ControlFlow, Instruction } from "./instruction-set.ts";
import { LIMITS } from "./limits.ts";
import { isListing, type ListedLine } from "./listing.ts";
import { LINE_TOO_LONG, type Macro, readArguments, substituteParameters, substituteVariables } from "./macros.ts";
import { type Plantings, plantedLabel, type Step } from "./run-off.ts";
import { Scanner } from "./scanner.ts";
import { CONDITIONS, type Label, type Statement, StatementReader } from "./statement.ts";
import { StatementOperands } from "./statement-operands.ts";
import { at, type Constant } from "./symbols.ts";
import { unknownOperation } from "./unknown-operation.ts";

const LAST_CONDITION = new RegExp(`(${CONDITIONS.join("|")})$`, "i");

function predefinitions(assignments: readonly string[]): SourceLine[] {
  return assignments.flatMap((assignment, index) => {
    const [, name, type] = /^\s*(\S+)\s+SET([ALS])\b/i.exec(assignment) ?? [];
    const texts = name ? [` GBL${type} ${name}`, assignment.trim()] : [assignment];
    return texts.map((text) => ({ file: "--predefine", line: index + 1, text }));
  });
}

/** Reads a source, a statement at a time, into an assembly. */
export class SourceReader implements Reader {
  readonly listed: ListedLine[] = [];
  readonly steps: Step[] = [];
  private readonly directives: ReadonlyMap<string, Directive>;
  private readonly statements: StatementReader;
  /** The instructions that planted branches go to. */
  private readonly plantedTargets: ReadonlySet<"exit" | number>;
  private macroUses = 0;

  constructor(
    readonly assembly: Assembly,
    private readonly plantings: Plantings,
  ) {
    this.directives = directivesOf(assembly.dialect);
    this.plantedTargets = new Set(plantings.values());
    this.statements = new StatementReader({
      kindOf: (name) => {
        if (this.macro(name)) return "macro";
        if (this.directive(name)) return "directive";
        return assembly.instructionSet.isMnemonic(name) ? "mnemonic" : undefined;
      },
      isAwaited: (name) => assembly.symbols.awaited.has(name),
    });
  }

  read(source: string): void {
    const { assembly } = this;
    assembly.input.push({ kind: "file", lines: assembly.linesOf(source, assembly.options.fileName) });
    assembly.input.push({ kind: "repetition", lines: predefinitions(assembly.options.predefine ?? []) });
    let more = true;
    while (more) {
      assembly.guard(() => {
        const line = assembly.input.next();
        if (line) this.assembleLine(line);
        else more = false;
      });
    }
    for (const area of assembly.areas.all) {
      assembly.areas.select(area);
      assembly.guard(() => this.placePool());
    }
  }

  split(line: SourceLine): Statement {
    return this.statements.read(new Scanner(line.text, this.assembly.dialect));
  }

  private directive(name: string): Directive | undefined {
    return this.directives.get(name.toUpperCase()) ?? (name.startsWith(".cfi_") ? IGNORED : undefined);
  }

  private macro(name: string): Macro | undefined {
    const { macros } = this.assembly;
    if (macros.size === 0) return undefined;
    const exact = macros.get(name);
    if (exact) return exact;
    const anyCase = macros.get(name.toLowerCase());
    if (anyCase?.dialect === "gnu") return anyCase;
    const conditional = macros.get(name.replace(LAST_CONDITION, ""));
    return conditional?.condition ? conditional : undefined;
  }

  private assembleLine(written: SourceLine): void {
    const { assembly } = this;
    assembly.startLine(written);
    if (written.text.length > LIMITS.lineLength) throw new Fault(LINE_TOO_LONG);
    if (assembly.dialect === "acorn" && written.text.includes("$")) {
      assembly.line = { ...written, text: substituteVariables(written.text, assembly.symbols) };
      assembly.budget.readText(Math.max(assembly.line.text.length - written.text.length, 0));
    }
    const statement = this.split(assembly.line);
    const { operation, scanner, labels } = statement;
    const macro = operation === undefined ? undefined : this.macro(operation);
    const directive = operation === undefined ? undefined : this.directive(operation);
    if (macro) this.useMacro(macro, statement);
    else if (directive) this.obey(directive, statement);
    else if (operation !== undefined) this.instruction(operation, statement);
    else {
      this.defineLabels(labels);
      this.list(false, () => {});
      if (scanner.text.startsWith("/*", scanner.start())) {
        throw new FatalFault("This comment is never closed", scanner.position, 'End it with "*/"');
      }
      if (!scanner.atEnd()) throw scanner.expected(labels.length > 0 ? "an instruction" : "a label or an instruction");
    }
    scanner.expectEnd();
  }

  /** Does some work, and lists the current line with the bytes that the work made. */
  private list(words: boolean, work: () => void, line = this.assembly.line): number {
    const { areas, listingOptions } = this.assembly;
    const before = areas.started;
    const start = before?.size ?? 0;
    const index = this.listed.length;
    work();
    const area = areas.started;
    const offset = area === before ? start : (area?.size ?? 0);
    // Work that lists lines of its own has accounted for its bytes.
    const size = this.listed.length > index ? 0 : (area?.size ?? 0) - offset;
    this.listed.splice(index, 0, { line, area, offset, size, words, hidden: !isListing(listingOptions) });
    return size;
  }

  private defineLabels(labels: readonly Label[]): Constant[] {
    const { assembly } = this;
    const defined: Constant[] = [];
    for (const { name, local, position } of labels) {
      const area = assembly.areas.current;
      const value = area.here();
      assembly.guard(() => {
        if (local) {
          assembly.budget.keep();
          assembly.localLabels.checkRoutine(name.replace(/^\d+/, ""), position);
          assembly.localLabels.define(Number.parseInt(name, 10), value);
        } else {
          defined.push(
            at(position, () => assembly.symbols.define(name, { kind: "value", value, position }, assembly.line)),
          );
        }
      });
      this.note("label", area, area.size);
    }
    return defined;
  }

  /** Records a step, and plants after it whatever an earlier assembly found to be needed there. */
  private note(what: ControlFlow | "label" | "data" | "pool", area: Area, offset: number): void {
    const number = this.steps.length;
    this.steps.push(
      typeof what === "string"
        ? { number, area, offset, kind: what }
        : { number, area, offset, kind: "instruction", instruction: what, line: this.assembly.line },
    );
    const planting = this.plantings.get(number);
    if (planting === "exit") this.plantExit();
    else if (planting !== undefined) this.plant(`B |${plantedLabel(planting)}|`);
  }

  private obey(directive: Directive, statement: Statement): void {
    const { assembly } = this;
    const { dataAlignment, alignment = dataAlignment, ownsLabel } = directive;
    if (alignment) assembly.areas.current.align(alignment);
    const symbols = ownsLabel ? [] : this.defineLabels(statement.labels);
    const size = this.list(dataAlignment === 4, () =>
      directive.run({ assembly, reader: this, statement, scanner: statement.scanner }),
    );
    for (const symbol of symbols) symbol.size = size;
    if (dataAlignment) this.note("data", assembly.areas.current, assembly.areas.current.size - size);
  }

  private instruction(mnemonic: string, statement: Statement): void {
    const { labels, scanner, position } = statement;
    const { assembly } = this;
    const area = assembly.areas.current;
    area.align(4);
    const symbols = this.defineLabels(labels);
    const offset = area.size;
    if (position === 0) this.statements.flushLeft = true;
    if (this.plantedTargets.has(this.steps.length)) {
      assembly.symbols.define(
        plantedLabel(this.steps.length),
        { kind: "value", value: area.here(), position },
        assembly.line,
      );
    }
    try {
      if (!assembly.instructionSet.isMnemonic(mnemonic))
        throw unknownOperation(assembly, statement, this.directives.keys());
      const { flow, target, swi } = this.emit(mnemonic, scanner, assembly.line);
      for (const symbol of symbols) symbol.size = 4;
      this.note({ flow, target, swi }, area, offset);
    } finally {
      // A faulty instruction still takes up its word, so that later errors quote true distances.
      if (area.size === offset) area.reserve(4);
    }
  }

  private emit(mnemonic: string, scanner: Scanner, line: SourceLine): Instruction {
    const { assembly } = this;
    const area = assembly.areas.current;
    const offset = area.size;
    const instruction = assembly.instructionSet.parse(mnemonic, new StatementOperands(assembly, scanner));
    scanner.expectEnd();
    this.list(true, () => area.reserve(instruction.size), line);
    const write = (): void => {
      for (const [index, word] of instruction.encode(area.base + offset).entries())
        area.write(offset + 4 * index, 4, word);
    };
    if (instruction.fixed) assembly.guard(write);
    else assembly.later(write);
    return instruction;
  }

  private useMacro(macro: Macro, { labels, operation = "", scanner }: Statement): void {
    const { assembly } = this;
    const { symbols, localLabels, line } = assembly;
    const label = macro.label === undefined ? undefined : labels.at(-1);
    this.defineLabels(label ? labels.slice(0, -1) : labels);
    this.list(false, () => {});
    const values = readArguments(scanner, macro);
    const barred = label && scanner.text[label.position] === "|";
    if (macro.label) values.set(macro.label, barred ? `|${label.name}|` : (label?.name ?? ""));
    if (macro.condition) values.set(macro.condition, operation.slice(macro.name.length));
    values.set("@", String(this.macroUses++));
    assembly.input.push({
      kind: "macro",
      lines: macro.body,
      substitute: (text) => substituteParameters(text, values, macro.dialect),
      caller: { macro: macro.name, line },
      leave() {
        symbols.leaveMacro();
        localLabels.depth--;
        return false;
      },
    });
    symbols.enterMacro();
    localLabels.depth++;
  }

  placePool(): void {
    const { areas, line } = this.assembly;
    const area = areas.current;
    const pool = this.assembly.poolOf(area);
    if (pool.isEmpty) return;
    area.align(4);
    const offset = area.size;
    this.list(true, () => pool.place(), { ...line, text: "; literal pool" });
    this.note("pool", area, offset);
  }

  plantExit(condition?: string): void {
    const { instructionSet, options } = this.assembly;
    const number = options.swiNumber?.("OS_Exit");
    if (number === undefined) throw new Fault("The program cannot be stopped here, as SWI OS_Exit is not known");
    for (const text of instructionSet.callSwi(number, condition)) this.plant(text);
  }

  /** Assembles an instruction that is not in the source. */
  private plant(text: string): void {
    const { areas, dialect, line } = this.assembly;
    const scanner = new Scanner(text, dialect);
    areas.current.align(4);
    this.emit(scanner.word() ?? "", scanner, { ...line, text: `        ${text} ; added by the assembler` });
  }
}
