import { printable } from "../text/latin1.ts";
import { type Area, Areas } from "./areas.ts";
import { Budget } from "./budget.ts";
import { Diagnostics, FatalFault, Fault, nearestName, type SourceLine } from "./diagnostics.ts";
import { ExpressionParser } from "./expression-parser.ts";
import { Input } from "./input.ts";
import type { InstructionSet } from "./instruction-set.ts";
import { splitLines } from "./lines.ts";
import { INITIAL_LISTING_OPTIONS } from "./listing.ts";
import { LiteralPool } from "./literal-pool.ts";
import { LocalLabels } from "./local-labels.ts";
import type { Macro } from "./macros.ts";
import { operatorsOf } from "./operators.ts";
import { Quantity } from "./quantity.ts";
import type { Dialect, Scanner } from "./scanner.ts";
import { at, type Expression, Symbols } from "./symbols.ts";
import { constant, type Numeric, type Value } from "./values.ts";

export type Bits = 26 | 32 | 64;

export interface IncludedFile {
  readonly fileName: string;
  readonly bytes: Uint8Array;
}

export interface AssemblyOptions {
  fileName: string;
  /** Where the image goes, unless the source has an ORG. &8000 if left out. */
  origin?: number;
  /** The width to assemble for, unless the source declares its own. */
  bits?: Bits;
  /** The program is about to be run: plant an exit wherever it would run off its end. */
  runnable?: boolean;
  /** Assignments such as `Debug SETL {TRUE}`, whose variables are declared and set before the source is read. */
  predefine?: readonly string[];
  swiNumber?: (name: string) => number | undefined;
  /** Those that a misspelt name may have been meant for. */
  swiNames?: () => Iterable<string>;
  /** Finds the file that GET or INCBIN names in the file `from`. */
  include?: (name: string, from: string) => IncludedFile | undefined;
  /** Called about once a millisecond. What it throws ends the assembly, and goes on to the caller. */
  poll?: () => void;
}

const APPLICATION_SPACE = 0x8000;
const C_FUNCTION =
  /^_?(?:(?:f|s|sn)?(?:printf|scanf)|f?(?:puts|gets)|putchar|getchar|fflush|[mc]alloc|str(?:len|cmp|cpy|cat)|atoi|s?rand)$/;
const WHERE_SOUGHT = "It is sought beside this file, in the current directory, and in each -I folder of swibox asm";
const SEMICOLON_REMEDY = 'In this file, ";" starts another statement. Start a comment with "//"';

/**
 * The state of one assembly, which directives act on. The source is read once: each statement's size is settled
 * there and then, and whatever needs a later symbol is put off until the areas have been placed.
 */
export class Assembly {
  readonly diagnostics = new Diagnostics();
  readonly localLabels = new LocalLabels();
  readonly macros = new Map<string, Macro>();
  readonly budget: Budget;
  readonly areas: Areas;
  readonly symbols: Symbols;
  readonly parser: ExpressionParser;
  readonly input: Input;
  /** What `!` and INFO have said. */
  readonly messages: string[] = [];
  /** The line being assembled, and how many came before it. */
  line: SourceLine;
  private order = 0;
  declaredBits: Bits | undefined;
  entry: Numeric | undefined;
  /** The source has an AREA directive, so it gets the very bytes that Acorn's assembler and linker would give. */
  linked = false;
  /** How far the main file has been searched, from an END, for a label that has been used. */
  searchedAfterEnd = 0;
  /** The counter of the storage map. */
  storage: Numeric = constant(0);
  listingOptions = INITIAL_LISTING_OPTIONS;
  /** Names that the source expects a linker to find. A weak one may go unmet, and is then zero. */
  readonly imports = new Map<string, "strong" | "weak">();
  private readonly pools = new Map<Area, LiteralPool>();
  private readonly postponed: { line: SourceLine; order: number; work: () => void }[] = [];

  constructor(
    readonly options: AssemblyOptions,
    readonly dialect: Dialect,
    readonly instructionSet: InstructionSet,
  ) {
    this.line = { file: options.fileName, line: 1, text: "" };
    this.budget = new Budget(options.poll);
    this.areas = new Areas(options.origin ?? APPLICATION_SPACE, this.budget);
    this.symbols = new Symbols(this.budget, {
      valueOf: (name) => this.predefined(name),
      remedyFor: (name) => this.remedyForUndefined(name),
    });
    this.parser = new ExpressionParser(operatorsOf(dialect), this.symbols, this.localLabels, {
      builtIn: (name) => this.builtIn(name),
      fileSize: (name, position) => this.file(name, position).bytes.length,
    });
    this.input = new Input(this.budget, ({ kind, line }) => {
      const fault = new Fault(`This ${kind} has no ${kind === "IF" ? "ENDIF" : "WEND"}`);
      this.diagnostics.add(fault, line, this.order);
    });
  }

  private predefined(name: string): Numeric | undefined {
    const register = this.linked ? this.instructionSet.predefined(name)?.number : undefined;
    if (register !== undefined) return constant(register);
    const linkerSymbol = this.areas.linkerSymbol(name);
    if (linkerSymbol) return linkerSymbol;
    const number = this.options.swiNumber?.(name) ?? (this.imports.get(name) === "weak" ? 0 : undefined);
    return number === undefined ? undefined : constant(number);
  }

  private remedyForUndefined(name: string): string | undefined {
    if (C_FUNCTION.test(name)) {
      return "No C library is linked with an assembly source. Use SWIs, such as OS_Write0, OS_ReadLine and OS_Exit";
    }
    if (/^%[01]+$/.test(name)) return `"%" looks for a local label. A binary number is written 0b${name.slice(1)}`;
    if (/^[%\d]/.test(name)) return "No local label with that number lies in that direction, within this routine";
    if (this.imports.has(name)) return "A source is the whole program: include the file that defines it";
    const nearest = nearestName(name, this.symbols.names());
    return this.instructionSet.remedyForName(name) ?? (nearest ? `Did you mean "${nearest}"?` : this.swiRemedy(name));
  }

  /** For a name that may be a SWI's, misspelt. */
  swiRemedy(name: string): string | undefined {
    if (!name.includes("_")) return undefined;
    const names = [...(this.options.swiNames?.() ?? [])].flatMap((swi) => [swi, `X${swi}`]);
    const nearest = nearestName(name, names);
    return nearest && `Did you mean ${nearest}?`;
  }

  private builtIn(name: string): Value | undefined {
    const variables: Readonly<Record<string, () => Value>> = {
      PC: () => this.areas.current.here(),
      VAR: () => this.storage,
      TRUE: () => true,
      FALSE: () => false,
      OPT: () => constant(this.listingOptions),
      CONFIG: () => constant(this.declaredBits ?? this.options.bits ?? 26),
      ENDIAN: () => "little",
      CODESIZE: () => constant(32),
      AREANAME: () => this.areas.current.name,
      INPUTFILE: () => this.line.file,
      LINENUM: () => constant(this.line.line),
    };
    return variables[name]?.();
  }

  /** Does some work for the current line. A fault is noted, and is the end of that work only. */
  guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (this.line.followsSemicolon) error.remedy ??= SEMICOLON_REMEDY;
      this.diagnostics.add(error, this.line, this.order);
    }
  }

  /** The file that the current line names at `position`. */
  file(name: string, position: number): IncludedFile {
    const file = this.options.include?.(name, this.line.file);
    // Without the file's definitions, most later errors would be false ones.
    if (!file) throw new FatalFault(`File "${name}" was not found`, position, WHERE_SOUGHT);
    this.budget.readText(file.bytes.length);
    return file;
  }

  linesOf(source: string, file: string): SourceLine[] {
    const lines = splitLines(source, file);
    return this.dialect === "gnu" ? this.instructionSet.separate(lines) : lines;
  }

  startLine(line: SourceLine): void {
    this.line = line;
    this.order++;
  }

  /** Puts work off until every symbol has its value. */
  later(work: () => void): void {
    this.budget.keep();
    this.postponed.push({ line: this.line, order: this.order, work });
  }

  say(message: string): void {
    this.budget.readText(message.length);
    this.messages.push(printable(message));
  }

  /** Places the areas and does all that was put off. Throws an AssemblyError if anything has gone wrong. */
  link(): void {
    this.guard(() => this.areas.place(this.linked));
    this.symbols.close();
    for (const { line, order, work } of this.postponed.splice(0)) {
      this.budget.work();
      this.line = line;
      this.order = order;
      this.guard(work);
    }
    this.diagnostics.throwAny();
  }

  expression(scanner: Scanner): Expression {
    return this.parser.parse(scanner);
  }

  quantity(scanner: Scanner): Quantity {
    const position = scanner.start();
    return new Quantity(this.symbols, this.expression(scanner), position);
  }

  /** Reads an expression whose value is needed at once, and converts it. */
  valueNow<T>(scanner: Scanner, convert: (value: Value) => T): T {
    return at(scanner.start(), () => convert(this.symbols.require(this.expression(scanner))));
  }

  /** Reads a size or a count, which is needed at once. */
  count(scanner: Scanner): number {
    const quantity = this.quantity(scanner);
    const count = quantity.word();
    if (count < 0) throw new Fault(`This cannot be negative, but it is ${count}`, quantity.position);
    return count;
  }

  /** Adds a number of `size` bytes to the current area. */
  emit(size: number, quantity: Quantity): void {
    const area = this.areas.current;
    const offset = area.reserve(size);
    const write = (): void => area.write(offset, size, quantity.fitted(8 * size));
    if (quantity.constant() === undefined) this.later(write);
    else this.guard(write);
  }

  poolOf(area: Area): LiteralPool {
    const pool = this.pools.get(area) ?? new LiteralPool(area, this.dialect);
    this.pools.set(area, pool);
    return pool;
  }
}
