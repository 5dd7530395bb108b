import { type ErrorName, fail } from "../errors.ts";
import { FULL_FUEL } from "../runtime/execution.ts";
import type { Frame } from "../runtime/frames.ts";
import type { Runtime } from "../runtime/runtime.ts";

/**
 * A piece of JavaScript. It is made only of the compiler's own words and of numbers: names, strings and functions
 * are handed over as constants. It may use W, B and D (the workspace's words, bytes and view), V (the addresses of
 * variables), `space`, `run` (the Execution), `pc` (the label to jump to), and the integers `a` and `n` as scratch.
 * It must keep to the statements and operators that wasm/syntax.ts can read back.
 */
export type Code = string;

/** Runs from a label until it must leave its region, and returns the label to go on from. */
export type RegionFunction = (label: number) => number;

/** A region's code, and the values that its names stand for. */
export class RegionSource {
  constructor(
    readonly cases: Code,
    readonly values: ReadonlyMap<string, unknown>,
    private readonly remembered: readonly Code[],
  ) {}

  /** Evaluates an expression that may use those names. Its brackets make V8 compile a function at once. */
  evaluate<Result>(expression: Code): Result {
    const declarations = `const [${[...this.values.keys()]}]=values;${this.remembered.map((name) => `let ${name}=0;`).join("")}`;
    return new Function("values", `"use strict";${declarations}return(${expression})`)([...this.values.values()]);
  }
}

/** One function, for a stretch of statements and the places that they jump to. */
export interface Region {
  readonly source: RegionSource;
  readonly run: RegionFunction;
  readonly firstLabel: number;
  readonly labelCount: number;
}

/** Every jump uses fuel, so that loops poll. A count of its own stops a program that overwrites the fuel. */
export const JUMP_PROLOGUE = `run.fuel=run.fuel-1;jumps=jumps+1;if(run.fuel<0||jumps>${FULL_FUEL})return pc;`;

/** Code for each argument that a function takes. */
export type Arguments<Parameters extends readonly unknown[]> = { readonly [Index in keyof Parameters]: Code };

/** The prefix of a temporary's name says how it is stacked. */
export const enum Temporary {
  Integer = "i",
  Number = "r",
  String = "s",
}

/** A point in a statement at which control goes elsewhere, and the statement's temporaries must wait on the stack. */
interface Suspension {
  readonly frame: Frame | undefined;
  readonly resume: number;
  readonly transfer: Code;
  readonly whenFull: ErrorName;
  /** How many temporaries the statement had by then. */
  readonly temporaries: number;
}

/** A label is a region's number, and then this many bits for a case within it. */
export const LABEL_BITS = 12;
const TEMPORARY = /\b[irs]\d+\b/g;

/** Gathers the JavaScript of one region, a statement at a time. */
export class Emitter {
  /** Whether each FOR that has been compiled, and not yet its NEXT, counts in a real. It is only a hint. */
  readonly realLoops: boolean[] = [];
  private readonly constants = new Map<unknown, Code>();
  private readonly declared = new Set<Code>();
  private readonly remembered: Code[] = [];
  private pieces: (Code | Suspension)[] = [];
  private temporaries = 0;
  private labelCount = 0;
  private readonly firstLabel: number;

  constructor(
    private readonly runtime: Runtime,
    region: number,
  ) {
    this.firstLabel = region << LABEL_BITS;
  }

  newLabel(): number {
    return this.firstLabel + this.labelCount++;
  }

  constant(value: unknown): Code {
    const name = this.constants.get(value) ?? `k${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  call<Parameters extends unknown[]>(action: (...args: Parameters) => unknown, ...args: Arguments<Parameters>): Code {
    return `${this.constant(action)}(${args.join(",")})`;
  }

  failure(name: ErrorName): Code {
    return this.call(fail, this.constant(name));
  }

  /** An expression that asks for a label the first time, and remembers it. */
  once(find: () => number): Code {
    const name = `j${this.remembered.length}`;
    this.remembered.push(name);
    return `${name}||(${name}=${this.call(find)})`;
  }

  add(code: Code): void {
    this.pieces.push(`${code};`);
  }

  addFirst(code: Code): void {
    this.pieces.unshift(`${code};`);
  }

  temporary(type: Temporary, value: Code): Code {
    const name = `${type}${this.temporaries++}`;
    this.declared.add(name);
    this.add(`${name}=${value}`);
    return name;
  }

  /** Pushes words that are already worked out. */
  push(words: readonly (Code | number)[], whenFull: ErrorName = "nestedTooDeeply"): void {
    this.add(this.reserve(words.length, whenFull) + words.map((word, at) => `W[a+${at}]=${word}`).join(";"));
  }

  /** `transfer` is given the label to come back to, which is also pushed in a frame if there is one. */
  suspend(frame: Frame | undefined, whenFull: ErrorName, transfer: (resume: Code) => Code): void {
    const resume = this.newLabel();
    this.pieces.push({ frame, resume, whenFull, transfer: transfer(`${resume}`), temporaries: this.temporaries });
  }

  /** Ends a statement. Working backwards shows which temporaries are still wanted after each suspension. */
  takeStatement(): Code {
    const { pieces } = this;
    this.pieces = [];
    this.temporaries = 0;
    if (pieces.every((piece) => typeof piece === "string")) return pieces.join("");
    let wanted = new Set<Code>();
    const backwards = pieces.reverse().map((piece) => {
      if (typeof piece !== "string") {
        wanted = new Set([...wanted].filter((name) => Number(name.slice(1)) < piece.temporaries));
      }
      const code = typeof piece === "string" ? piece : this.suspension(piece, [...wanted]);
      for (const name of code.match(TEMPORARY) ?? []) wanted.add(name);
      return code;
    });
    return backwards.reverse().join("");
  }

  /** `cases` is the body of a switch on the label. */
  build(cases: Code): Region {
    const { space, variables, execution } = this.runtime;
    const values = new Map<string, unknown>([
      ...Object.entries({
        W: space.words,
        B: space.bytes,
        D: space.view,
        V: variables.addresses,
        space,
        run: execution,
      }),
      ...[...this.constants].map(([value, name]) => [name, value] as const),
    ]);
    const source = new RegionSource(cases, values, this.remembered);
    const locals = ["jumps=0", "a", "n", ...this.declared];
    const loop = `for(;;){${JUMP_PROLOGUE}switch(pc){${cases}default:return pc}}`;
    const run = source.evaluate<RegionFunction>(`function region(pc){let ${locals};${loop}}`);
    return { source, run, firstLabel: this.firstLabel, labelCount: this.labelCount };
  }

  private reserve(words: number, whenFull: ErrorName): Code {
    return `a=space.sp-${words};if(a<space.stackLimit)${this.failure(whenFull)};space.sp=a;`;
  }

  /** From the top of the stack there are the frame, a word or two for each temporary, and then the strings' characters. */
  private suspension({ frame, resume, transfer, whenFull }: Suspension, kept: readonly Code[]): Code {
    const header = frame === undefined ? [] : [frame, resume];
    const saves = header.map((word, index) => `W[a+${index}]=${word};`);
    const restores: Code[] = [];
    const pushes: Code[] = [];
    const pops: Code[] = [];
    let size = 0;
    for (const name of kept) {
      // The header has been popped by the time that they are restored.
      const [savedAt, restoredFrom] = [`a+${header.length + size}`, `a+${size}`];
      size += name[0] === Temporary.Number ? 2 : 1;
      if (name[0] === Temporary.Number) {
        saves.push(`D.setFloat64(4*(${savedAt}),${name},true);`);
        restores.push(`${name}=D.getFloat64(4*(${restoredFrom}),true);`);
      } else if (name[0] === Temporary.Integer) {
        saves.push(`W[${savedAt}]=${name};`);
        restores.push(`${name}=W[${restoredFrom}];`);
      } else {
        const stack = this.constant(this.runtime.stack);
        pushes.push(`if(${name}!=="")${stack}.pushText(${name});`);
        saves.push(`W[${savedAt}]=${name}.length;`);
        pops.unshift(`n=W[${restoredFrom}];${name}=n===0?"":${stack}.popText(n);`);
      }
    }
    const before = saves.length === 0 ? [] : [...pushes, this.reserve(header.length + size, whenFull), ...saves];
    const after = size === 0 ? [] : ["a=space.sp;", ...restores, `space.sp=a+${size};`, ...pops];
    return `${before.join("")}${transfer};case ${resume}:${after.join("")}`;
  }
}
