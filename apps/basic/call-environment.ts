// What R14 points at when CALL enters machine code: a way back, the offsets of BASIC's pointers from R8, and routines
// that let the code use BASIC's variables, expressions, tokeniser and arithmetic. The order is Acorn's.
import { PC } from "../../arm/decoder.ts";
import { Psr } from "../../arm/psr.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import type { StatementCompiler } from "./compiler/compilation.ts";
import type { CompiledCode } from "./compiler/compiled-code.ts";
import { expression } from "./compiler/expression.ts";
import { created, fullKind, reference } from "./compiler/references.ts";
import { setResult } from "./compiler/values.ts";
import { fail } from "./errors.ts";
import { add, divide, multiply, squareRoot, truncate } from "./numbers/arithmetic.ts";
import { bytesOfReal, realFromBytes } from "./numbers/real.ts";
import { spellingOf } from "./program/keywords.ts";
import { tokenise } from "./program/tokeniser.ts";
import { CR, tokenAt, tokenSize } from "./program/tokens.ts";
import { Label, ValueType } from "./runtime/execution.ts";
import { Frame } from "./runtime/frames.ts";
import type { KernelParts, Runtime } from "./runtime/runtime.ts";
import { holdsReal, holdsString } from "./runtime/storage.ts";
import { MAX_STRING_LENGTH } from "./runtime/string-functions.ts";
import { CALL_TYPE_MASK, Kind } from "./runtime/variables.ts";
import { Place } from "./runtime/workspace.ts";

const PUBLISHED = [
  Place.Accumulator,
  Place.Page,
  Place.Top,
  Place.Lomem,
  Place.Himem,
  Place.MemoryLimit,
  Place.HeapTop,
  Place.Count,
  Place.TraceFlags,
  Place.EscapeWord,
  Place.Width,
];
const GENERAL_ROUTINES = ["VARIND", "STOREA", "STSTORE", "LVBLNK", "CREATE", "EXPR", "MATCH", "TOKENADDR"] as const;
const REAL_ROUTINES = ["FSTA", "FLDA", "FADD", "FSUB", "FMUL", "FDIV", "FLOAT", "FIX", "FSQRT"] as const;

type RoutineName = (typeof GENERAL_ROUTINES)[number] | (typeof REAL_ROUTINES)[number];

/** The words after the return address. A name stands for a branch to that routine. */
export const CALL_TABLE: readonly (number | RoutineName)[] = [
  ...PUBLISHED.map((place) => place - Place.Base),
  ...GENERAL_ROUTINES,
  0,
  REAL_ROUTINES.length,
  ...REAL_ROUTINES,
];

/** What R9 says of a value. */
const TYPE_CODES = { [ValueType.Integer]: 0x40000000, [ValueType.Real]: 0x80000000, [ValueType.String]: 0 };
const SIGN = 0x80000000;
/** What LVBLNK finds where there is no variable's name at all. For one that does not exist yet, it finds 0. */
const NO_VARIABLE = -1;
/** What MATCH leaves in R5. */
const LINE_NUMBER_TOO_BIG = 0x1000;
/** While an evaluation runs: who asked, the old stack pointer, whether R11 is to move on, and R0 to R14. */
const SAVED_WORDS = 3 + PC;

/** Which routine is waiting for an evaluation. */
const enum Asking {
  Value,
  Variable,
}

/** The routines in the table, for one BASIC. Each takes its arguments from the processor's registers. */
export class CallEnvironment {
  private readonly r: Uint32Array;
  /** The text of the variable that LVBLNK could not find, for CREATE. */
  private lastVariable = "";

  /** One that begins an evaluation returns its label. */
  private readonly routines: Record<RoutineName, () => unknown> = {
    VARIND: () => this.load(),
    STOREA: () => this.store(),
    STSTORE: () => this.runtime.strings.assign(this.r[4], this.textBetween(this.r[3], this.r[2])),
    LVBLNK: () => {
      this.lastVariable = this.textAt(this.r[11]);
      return this.evaluate(Asking.Variable, this.lastVariable, findVariable(false));
    },
    CREATE: () => this.evaluate(Asking.Variable, this.lastVariable, findVariable(true), false),
    EXPR: () => this.evaluate(Asking.Value, this.textAt(this.r[11]), (c) => setResult(c, expression(c))),
    MATCH: () => this.tokeniseLine(),
    TOKENADDR: () => this.spell(),
    FSTA: () => this.runtime.storage.storeNumber(Kind.Float, this.r[9], this.real),
    FLDA: () => this.calculate((operand) => operand),
    FADD: () => this.calculate((operand) => add(operand, this.real)),
    FSUB: () => this.calculate((operand) => add(operand, -this.real)),
    FMUL: () => this.calculate((operand) => multiply(operand, this.real)),
    FDIV: () => this.calculate((operand) => divide(operand, this.real)),
    FLOAT: () => this.giveNumber(this.r[0] | 0, ValueType.Real),
    FIX: () => this.giveNumber(truncate(this.real), ValueType.Integer),
    FSQRT: () => this.setReal(squareRoot(this.real)),
  };

  constructor(
    private readonly kernel: Pick<KernelParts, "cpu" | "processor">,
    private readonly runtime: Runtime,
    private readonly code: CompiledCode,
  ) {
    this.r = kernel.cpu.r;
  }

  /** Returns the label to go on from. */
  call(name: RoutineName): number {
    const label = this.routines[name]();
    if (typeof label === "number") return label;
    this.kernel.processor.returnToCaller();
    return Label.Leave;
  }

  /** The evaluation that a routine began has ended. */
  finish(): number {
    const { r } = this;
    const { space, execution, storage } = this.runtime;
    const [asking, sp, advances, ...registers] = space.words.subarray(space.sp, space.sp + SAVED_WORDS);
    r.set(registers);
    space.sp = sp;
    const used = advances ? execution.evaluatedLength : 0;
    r[11] += used;
    if (asking === Asking.Value) {
      r[10] = storage.readByte(r[11]++);
      if (execution.resultType === ValueType.String) this.giveString(execution.resultText);
      else this.giveNumber(execution.resultNumber, execution.resultType);
    } else {
      const address = execution.resultNumber;
      r[0] = address;
      r[9] = execution.resultType;
      this.setFlags(address === NO_VARIABLE ? Psr.Z | Psr.C : address === 0 ? Psr.Z : 0);
    }
    this.kernel.processor.returnToCaller();
    return Label.Leave;
  }

  /** In registers a real is a mantissa with its top bit, an exponent, a guard word and a sign. */
  private get real(): number {
    const { r } = this;
    const mantissa = (r[0] & ~SIGN) | (r[3] & SIGN);
    return r[0] === 0 ? 0 : realFromBytes(bytesOfWords([mantissa, r[1]]));
  }

  private setReal(value: number): void {
    const bytes = Buffer.from(bytesOfReal(value));
    const mantissa = bytes.readInt32LE();
    this.r.set([value === 0 ? 0 : mantissa | SIGN, bytes[4], 0, mantissa & SIGN]);
  }

  private calculate(operation: (operand: number) => number): void {
    this.setReal(operation(this.runtime.storage.loadNumber(Kind.Float, this.r[9])));
  }

  private setFlags(flags: number): void {
    const { cpu } = this.kernel;
    cpu.cpsr = (cpu.cpsr & ~Psr.Flags) | flags;
  }

  private giveNumber(value: number, type: ValueType): void {
    if (type === ValueType.Real) this.setReal(value);
    else this.r[0] = value;
    this.r[9] = TYPE_CODES[type];
    this.setFlags(type === ValueType.Real ? Psr.N : 0);
  }

  private giveString(text: string): void {
    this.r[2] = this.runtime.system.stage(text) + text.length;
    this.r[9] = TYPE_CODES[ValueType.String];
    this.setFlags(Psr.Z);
  }

  private load(): void {
    const { storage } = this.runtime;
    const [address, kind] = [this.r[0], this.r[9]];
    if (holdsString(kind)) this.giveString(storage.loadString(kind, address));
    else if (holdsReal(kind)) this.giveNumber(storage.loadNumber(Kind.Float, address), ValueType.Real);
    else this.giveNumber(storage.loadNumber(kind, address), ValueType.Integer);
  }

  private store(): void {
    const { r } = this;
    const { storage } = this.runtime;
    const [address, kind] = [r[4], r[5]];
    const isString = r[9] === TYPE_CODES[ValueType.String];
    if (holdsString(kind) !== isString) fail(isString ? "numberNeeded" : "stringNeeded");
    if (isString) storage.storeString(kind, address, this.textBetween(Place.Accumulator, r[2]));
    else storage.storeNumber(holdsReal(kind) ? Kind.Float : kind, address, r[9] & SIGN ? this.real : r[0] | 0);
  }

  private textBetween(start: number, end: number): string {
    return this.runtime.space.readText(start, (end - start) & MAX_STRING_LENGTH);
  }

  private textAt(address: number): string {
    return this.runtime.storage.readText(address);
  }

  /** Compiled code may run machine code in its turn, so the registers wait on the stack, below the caller's own. */
  private evaluate(asking: Asking, text: string, compile: StatementCompiler, advances = true): number {
    const { space, stack } = this.runtime;
    const { sp } = space;
    const callers = this.r[13] >> 2;
    if (callers < sp && callers > space.stackLimit) space.sp = callers;
    stack.push(Frame.Evaluation, Label.BackToMachineCode, asking, sp, Number(advances), ...this.r.subarray(0, PC));
    return this.code.compileEvaluation({ text, compile });
  }

  private tokeniseLine(): void {
    const { r } = this;
    const text = this.textAt(r[1]);
    const { body, lineNumberTooBig } = tokenise(text, r[3] !== 0);
    this.runtime.storage.writeBytes(r[2], [...body, CR]);
    r[1] += text.length + 1;
    r[2] += body.length + 1;
    r[5] = lineNumberTooBig ? LINE_NUMBER_TOO_BIG : 0;
  }

  /** The spelling ends at a byte of &7F or more. */
  private spell(): void {
    const { r } = this;
    const { storage, space } = this.runtime;
    const token = tokenAt(Uint8Array.of(r[0], storage.readByte(r[12])), 0);
    const spelling = spellingOf(token);
    if (spelling === undefined) fail("syntax");
    space.writeText(Place.Tokenised, spelling + String.fromCharCode(token & 0xff));
    r[1] = Place.Tokenised;
    r[12] += tokenSize(token) - 1;
  }
}

/** Makes the result a variable's address, with its kind for the type. */
function findVariable(create: boolean): StatementCompiler {
  return (c) => {
    const found = reference(c);
    const variable = found && create ? created(c, found) : found;
    const type = variable ? fullKind(variable) & CALL_TYPE_MASK : 0;
    c.out.add(`run.setResult(${variable?.address ?? NO_VARIABLE},${type})`);
  };
}
