import type { ErrorName } from "../errors.ts";
import type { Source } from "../program/source.ts";
import { Label } from "../runtime/execution.ts";
import type { Frame } from "../runtime/frames.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { MAX_STRING_LENGTH } from "../runtime/string-functions.ts";
import { Place } from "../runtime/workspace.ts";
import type { Cursor } from "./cursor.ts";
import { type Arguments, type Code, type Emitter, Temporary } from "./emitter.ts";

/** How the text at a point is read. */
export const enum Reading {
  Statement,
  Assembler,
  /** The item that ON has chosen from its list. */
  ChosenProcedure,
  ChosenLine,
}

/** Somewhere that control can go. */
export interface Point {
  readonly source: Source;
  readonly offset: number;
  readonly reading: Reading;
}

/** What compiled code asks of the store of regions as it runs. Each method returns a label. */
export interface Linker {
  link(point: Point): number;
  /** EVAL. An Evaluation frame must be on the stack. */
  evaluate(expression: string): number;
  /** The same for an item of DATA, in which keywords are not recognised. */
  evaluateData(item: string): number;
  /** Forgets the variables and all compiled code, and starts the program. */
  run(): number;
}

export type StatementCompiler = (c: Compilation) => void;
export type StatementTable = Readonly<Partial<Record<number, StatementCompiler>>>;

/**
 * The compiling of one statement, which is `c` wherever it is passed.
 * There is no syntax tree: code is emitted as the text is read, in the order in which Acorn's interpreter would act.
 * So a fault found here is thrown, and becomes code that raises it at the same moment.
 */
export class Compilation {
  /** How to read what follows the statement. */
  reading: Reading;
  /** Cleared by a statement after which control never just goes on. */
  fallsThrough = true;
  /** Cleared by a statement that another may follow without a colon. */
  needsEnd = true;
  /** Set once other code has run in the middle of the statement. It may have used CLEAR. */
  interrupted = false;
  /** Conditions that are tested before the statement runs. If one holds, its code is out of date. */
  readonly doubts: Code[] = [];
  private nextBuffer: number = Place.StringBuffers;

  constructor(
    readonly runtime: Runtime,
    readonly linker: Linker,
    readonly out: Emitter,
    public cursor: Cursor,
    reading: Reading,
    /** Undefined for an expression that is not part of a program. */
    private readonly labeller?: (point: Point) => number,
  ) {
    this.reading = reading;
  }

  /** The address of room for a string until the statement ends. There is none if other code may use it meanwhile. */
  takeBuffer(): Code | undefined {
    if (this.nextBuffer >= Place.DefaultPage || this.cursor.mayCall) return undefined;
    const address = this.nextBuffer;
    this.nextBuffer += MAX_STRING_LENGTH + 1;
    return `${address}`;
  }

  pointAt(offset: number, reading = Reading.Statement): Point {
    return { source: this.cursor.source, offset, reading };
  }

  label(point: Point): Code {
    return this.labeller ? `${this.labeller(point)}` : this.out.once(() => this.linker.link(point));
  }

  /** The label of what follows the cursor. */
  get nextLabel(): Code {
    return this.label(this.pointAt(this.cursor.offset));
  }

  jumpIf(condition: Code, label: Code): void {
    this.out.add(`if(${condition}){pc=${label};continue}`);
  }

  jump(label: Code): void {
    this.out.add(`pc=${label};continue`);
    this.fallsThrough = false;
  }

  /** Goes to a label by way of the interpreter, as is needed once compiled code or variables may have been forgotten. */
  leave(label: Code | number): void {
    this.cursor.expectEnd();
    this.out.add(`return ${label}`);
    this.fallsThrough = false;
  }

  /** Goes on to the next line, or ends the program. */
  nextLine(): void {
    const { cursor } = this;
    const line = cursor.line + 1;
    this.needsEnd = false;
    if (line >= cursor.source.lineCount) this.leave(Label.Finish);
    else {
      cursor.offset = cursor.source.startOf(line);
      const number = cursor.source.numberOf(line);
      if (number > 0) this.trace("line", `${number}`);
    }
  }

  /** Only a program that could be traced pays for it. */
  trace(method: "line" | "call", subject: Code): void {
    const { execution, sources, tracer } = this.runtime;
    if (execution.tracing || sources.mentionTrace) {
      this.out.add(`if(run.tracing)${this.out.constant(tracer)}.${method}(${subject})`);
    }
  }

  recompileIf(condition: Code): void {
    this.doubts.push(condition);
  }

  /** Records the cursor's line, for ERL. */
  markLine(): void {
    this.out.add(`run.position=${this.cursor.source.base + this.cursor.offset}`);
  }

  /** Sends control elsewhere in the middle of the statement. What is emitted next runs when it comes back. */
  suspend(frame: Frame, whenFull: ErrorName, transfer: (resume: Code) => Code): void {
    const position = this.labeller ? undefined : this.out.temporary(Temporary.Integer, "run.position");
    this.out.suspend(frame, whenFull, transfer);
    this.interrupted = true;
    if (position) this.out.add(`run.position=${position}`);
    else this.markLine();
  }

  /** Lets the processor go. `call` gives code that returns the label to go on from, given the one to come back to. */
  handOver(call: (resume: Code) => Code): void {
    this.out.suspend(undefined, "nestedTooDeeply", (resume) => `pc=${call(resume)};continue`);
  }

  effect<Parameters extends unknown[]>(action: (...args: Parameters) => void, ...args: Arguments<Parameters>): void {
    this.out.add(this.out.call(action, ...args));
  }

  /** The effect of a statement that has been read to its end. */
  finish<Parameters extends unknown[]>(action: (...args: Parameters) => void, ...args: Arguments<Parameters>): void {
    this.cursor.expectEnd();
    this.effect(action, ...args);
  }

  /** Reads from another line for a while. A fault that is found there is reported there. */
  withCursor<Result>(cursor: Cursor, read: () => Result): Result {
    const original = this.cursor;
    this.cursor = cursor;
    try {
      return read();
    } catch (fault) {
      this.markLine();
      throw fault;
    } finally {
      this.cursor = original;
    }
  }
}
