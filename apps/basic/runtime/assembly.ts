import { EncodingError, type EncodingFault } from "../../../arm/assembler/a32/encoder.ts";
import { hex8 } from "../../../arm/text/hex.ts";
import { bytesOfWords } from "../../../kernel/words.ts";
import { type ErrorName, fail } from "../errors.ts";
import type { AssembledStatement, BasicHost } from "../host.ts";
import { writeReal } from "../numbers/real.ts";
import type { Source } from "../program/source.ts";
import { NEW_LINE, type Printer } from "./printer.ts";
import type { Storage } from "./storage.ts";
import { Kind } from "./variables.ts";
import { Place, staticInteger, type Workspace } from "./workspace.ts";

const enum Option {
  List = 1,
  ReportErrors = 2,
  /** Code goes to O%, though it is made to run at P%. */
  Offset = 4,
  CheckLimit = 8,
  /** What holds outside the assembler. */
  Outside = ReportErrors,
}

/** Gives a statement's text, in two parts with all their spaces, and says where it is. */
export type Listed = () => { label: string; text: string; source: Source; line: number };

const VALUE_WIDTH = 8;
const LABEL_WIDTH = 10;
/** The listing sees a label only if no space comes first, and takes it to reach as far as a space or a comment. */
const LISTED_PARTS = /^(\.[^ ;\\]*)? *(.*)/s;
const ERRORS: Record<EncodingFault, ErrorName> = {
  immediate: "badImmediate",
  field: "badImmediate",
  shift: "badShift",
  offset: "badOffset",
  branch: "badOffset",
  alignment: "badOffset",
  addressMode: "syntax",
  register: "badRegister",
};

function describer(host: BasicHost, listed: Listed): AssembledStatement["describe"] {
  return () => {
    const { label, text, source, line } = listed();
    const { origin } = source;
    const number = origin?.textLines?.[line] ?? source.numberOf(line);
    return { label: label.trim(), text: text.trimStart(), file: origin && host.displayName(origin.file), line: number };
  };
}

/** The inline assembler as it runs: OPT, the program counter, and where the code and the listing go. */
export class Assembly {
  options: number = Option.Outside;
  active = false;

  constructor(
    private readonly space: Workspace,
    private readonly storage: Storage,
    private readonly printer: Printer,
    private readonly host: BasicHost,
  ) {}

  get counter(): number {
    return this.read("P");
  }

  begin(): void {
    this.options = Option.List | Option.ReportErrors;
    this.active = true;
  }

  end(): void {
    this.options = Option.Outside;
    this.active = false;
  }

  /** On a pass that ignores errors, a variable that does not exist yet has the value of P%. Returns its address. */
  standIn(kind: Kind): number {
    if (this.options & Option.ReportErrors) fail("unknownVariable");
    if (kind === Kind.Integer) return staticInteger("P");
    if (kind !== Kind.Real) fail("stringNeeded");
    writeReal(this.space.view, Place.Spare, this.counter);
    return Place.Spare;
  }

  align(): void {
    const offset = this.options & Option.Offset ? ["O"] : [];
    for (const letter of ["P", ...offset]) this.write(letter, (this.read(letter) + 3) & ~3);
  }

  /** `encode` is given the instruction's address. `size` bytes are left if it fails on a pass that ignores errors. */
  instruction(encode: (address: number) => number | number[], size: number, listed: Listed): void {
    this.align();
    let words: number[];
    try {
      words = [encode(this.counter)].flat();
    } catch (error) {
      if (!(error instanceof EncodingError)) throw error;
      const name = ERRORS[error.kind];
      if (this.options & Option.ReportErrors || (name !== "badImmediate" && name !== "badOffset")) fail(name);
      words = new Array(size / 4).fill(0);
    }
    this.data(bytesOfWords(words), listed);
  }

  data(bytes: Uint8Array, listed: Listed): void {
    const { options, counter } = this;
    const target = options & Option.Offset ? this.read("O") : counter;
    if (options & Option.CheckLimit && target + bytes.length > this.read("L")) fail("assemblerLimit");
    this.storage.writeBytes(target, bytes);
    this.write("P", counter + bytes.length);
    if (options & Option.Offset) this.write("O", target + bytes.length);
    if (options & Option.List) this.list(counter, bytes, listed);
    this.host.onAssembled?.({ address: counter, size: bytes.length, describe: describer(this.host, listed) });
  }

  private list(address: number, bytes: Uint8Array, listed: Listed): void {
    const { printer } = this;
    const { label, text } = listed();
    const value = bytes.length > 4 ? "" : Buffer.from(bytes).reverse().toString("hex").toUpperCase();
    // Acorn's counts only the label and what follows, and never starts COUNT afresh. The next PRINT's columns show it.
    printer.uncounted(`${hex8(address)} ${value.padEnd(VALUE_WIDTH)} `);
    if (label + text !== "") {
      const [, name, rest] = LISTED_PARTS.exec(label + text) ?? [];
      if (name) printer.text(`${name} `.padEnd(LABEL_WIDTH));
      else printer.uncounted(" ".repeat(LABEL_WIDTH));
      printer.text(rest);
    }
    printer.uncounted(NEW_LINE);
    printer.flush();
  }

  private read(letter: string): number {
    return this.space.words[staticInteger(letter) >> 2];
  }

  private write(letter: string, value: number): void {
    this.space.words[staticInteger(letter) >> 2] = value;
  }
}
