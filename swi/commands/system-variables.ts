import { foldCase, isWild, matchesWildcards } from "../../fs/wildcards.ts";
import { badMacroValue, badVariableName, expansionTooComplex, noRoomForVariable, variableTooLong } from "./errors.ts";
import { evaluate } from "./expression.ts";
import { begin, type Expand, GsFlag, translateFrom } from "./gs-trans.ts";
import { LONGEST_TEXT } from "./guest-line.ts";
import type { Value } from "./operators.ts";

const LONGEST_NAME = 255;
const SPACE_FOR_VARIABLES = 0x80000;
const OVERHEAD_OF_VARIABLE = 32;
const DEEPEST_MACRO = 32;
const MOST_MACROS_EXPANDED = 4096;
/** In characters expanded and names compared. */
const WORK_BETWEEN_POLLS = 0x10000;

/** A variable whose value is worked out on each reading, and which is told of each new value. */
export interface CodeContent {
  kind: "code";
  /** The bytes of guest memory that it takes. */
  size: number;
  read(): string;
  write(value: Value): void;
  /** Frees that memory. */
  release?(): void;
}

export type Content = { kind: "string" | "macro"; value: string } | { kind: "number"; value: number } | CodeContent;

export interface Variable {
  /** In the case in which it was first set. */
  readonly name: string;
  /** The name in upper case, by which variables are sorted and compared. */
  readonly key: string;
  content: Content;
}

export function contentFor(value: Value): Content {
  return typeof value === "number" ? { kind: "number", value } : { kind: "string", value };
}

function spaceFor(name: string, content: Content): number {
  return OVERHEAD_OF_VARIABLE + name.length + (content.kind === "code" ? content.size : String(content.value).length);
}

/** The system variables, in order of name, and the translations that depend on them. */
export class SystemVariables {
  private readonly sorted: Variable[] = [];
  private spaceUsed = 0;
  private macroDepth = 0;
  private macrosExpanded = 0;
  private workSincePoll = 0;

  /** Macros and wildcards can make one command last for minutes, so `poll` is called now and then to let Escape in. */
  constructor(private readonly poll?: (work: number) => void) {}

  /** The first variable that matches a name, which may have wildcards, and that comes after the name `after`. */
  find(pattern: string, after?: string): Variable | undefined {
    const key = foldCase(pattern);
    const stem = key.split(/[*#]/, 1)[0];
    if (stem !== key) this.spend(this.sorted.length);
    const start = Math.max(this.indexOf(stem), after === undefined ? 0 : this.indexOf(`${foldCase(after)}\0`));
    for (let index = start; this.sorted.at(index)?.key.startsWith(stem); index++) {
      if (matchesWildcards(key, this.sorted[index].key)) return this.sorted[index];
      if (stem === key) break;
    }
    return undefined;
  }

  matching(pattern: string): Variable[] {
    const key = foldCase(pattern);
    return this.sorted.filter((variable) => matchesWildcards(key, variable.key));
  }

  /** A variable's value: a number stays one, and a macro is expanded. */
  valueOf({ content }: Variable): Value {
    if (content.kind === "code") return content.read();
    return content.kind === "macro" ? this.expandMacro(content.value) : content.value;
  }

  get(name: string): Value | undefined {
    const variable = this.find(name);
    return variable && this.valueOf(variable);
  }

  /** What `<name>` expands to, or undefined if there is no such variable. */
  readonly text: Expand = (name) => this.get(name)?.toString();

  /** Sets a number, or a string taken literally. */
  set(name: string, value: Value): void {
    this.assign(name, contentFor(value));
  }

  /** Creates or changes a variable. A name with wildcards changes its first match, or its first after `after`. */
  assign(name: string, content: Content, after?: string): Variable {
    if (!/^[^\0- ]+$/.test(name) || name.length > LONGEST_NAME) throw badVariableName();
    if (content.kind === "macro" && /[\0-\x1f]/.test(content.value)) throw badMacroValue();
    if (content.kind !== "code" && String(content.value).length > LONGEST_TEXT) throw variableTooLong();

    const variable = this.find(name, after);
    if (!variable) return this.create(name, content);
    const old = variable.content;
    if (old.kind === "code" && content.kind !== "code") {
      old.write(content.value);
      return variable;
    }
    this.reserve(spaceFor(name, content) - spaceFor(name, old));
    variable.content = content;
    if (old.kind === "code") old.release?.();
    return variable;
  }

  remove(variable: Variable): void {
    this.sorted.splice(this.indexOf(variable.key), 1);
    this.spaceUsed -= spaceFor(variable.name, variable.content);
    if (variable.content.kind === "code") variable.content.release?.();
  }

  /** GSTrans. */
  translate(source: string, flags: number = GsFlag.None): string {
    return translateFrom(source, begin(source, flags), this.text).text;
  }

  /** OS_EvaluateExpression. */
  evaluate(expression: string): Value {
    return evaluate(this.translate(expression, GsFlag.KeepQuotes | GsFlag.KeepBars), (name) => this.get(name));
  }

  private create(name: string, content: Content): Variable {
    if (isWild(name)) throw badVariableName();
    this.reserve(spaceFor(name, content));
    const variable = { name, key: foldCase(name), content };
    this.sorted.splice(this.indexOf(variable.key), 0, variable);
    return variable;
  }

  private reserve(bytes: number): void {
    if (this.spaceUsed + bytes > SPACE_FOR_VARIABLES) throw noRoomForVariable();
    this.spaceUsed += bytes;
  }

  /** The index of the first variable whose key is not before `key`. */
  private indexOf(key: string): number {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle].key < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private spend(work: number): void {
    const total = this.workSincePoll + work;
    this.workSincePoll = total < WORK_BETWEEN_POLLS ? total : 0;
    if (total >= WORK_BETWEEN_POLLS) this.poll?.(total);
  }

  private expandMacro(value: string): string {
    this.spend(value.length);
    if (this.macroDepth === 0) this.macrosExpanded = 0;
    // Depth alone is no bound: macros that each name the next twice double the work at every level.
    if (this.macroDepth === DEEPEST_MACRO || ++this.macrosExpanded > MOST_MACROS_EXPANDED) throw expansionTooComplex();
    this.macroDepth++;
    try {
      return translateFrom(value, { position: 0, flags: GsFlag.None }, this.text).text;
    } finally {
      this.macroDepth--;
    }
  }
}
