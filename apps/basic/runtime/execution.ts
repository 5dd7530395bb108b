import { Place, type Workspace } from "./workspace.ts";

/** Labels that are not in compiled code, but ask something of the interpreter. */
export const enum Label {
  /** The processor has somewhere else to go. */
  Leave,
  /** The program, or the line typed at the prompt, has ended. */
  Finish,
  Quit,
  /** ERROR EXT */
  PassErrorOn,
  /** A routine that machine code called has its answer. */
  BackToMachineCode,
  Last = BackToMachineCode,
}

/** ORed together, two numeric types give that of their sum. */
export const enum ValueType {
  Integer,
  Real,
  String,
}

/** How many jumps compiled code makes before it returns to the interpreter. */
export const FULL_FUEL = 250;

/** What compiled code shares with the interpreter as it runs. */
export class Execution {
  /** Where to carry on when the processor comes back. */
  label: number = Label.Finish;
  returnCode = 0;
  resultText = "";
  /** How much of its text the last evaluation used. */
  evaluatedLength = 0;
  private readonly words: Int32Array;
  private readonly view: DataView;

  constructor({ words, view }: Workspace) {
    this.words = words;
    this.view = view;
  }

  get fuel(): number {
    return this.words[Place.Fuel >> 2];
  }

  set fuel(value: number) {
    this.words[Place.Fuel >> 2] = value;
  }

  /** A position on the line that is running. */
  get position(): number {
    return this.words[Place.Position >> 2];
  }

  set position(value: number) {
    this.words[Place.Position >> 2] = value;
  }

  /** 1 or 0. */
  get tracing(): number {
    return this.words[Place.TraceFlags >> 2];
  }

  set tracing(value: number) {
    this.words[Place.TraceFlags >> 2] = value;
  }

  /** The ValueType of the result of FN, EVAL or USR. */
  get resultType(): number {
    return this.words[Place.ResultType >> 2];
  }

  set resultType(value: number) {
    this.words[Place.ResultType >> 2] = value;
  }

  get resultNumber(): number {
    return this.view.getFloat64(Place.ResultNumber, true);
  }

  set resultNumber(value: number) {
    this.view.setFloat64(Place.ResultNumber, value, true);
  }

  setResult(value: number, type: ValueType): void {
    this.resultType = type;
    this.resultNumber = value;
  }
}
