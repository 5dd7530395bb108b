import type { Field } from "./field.ts";
import type { Operand } from "./operand.ts";

/** Which part of a core runs an instruction. Those from Structure on are floating point and SIMD. */
export const enum Family {
  Integer,
  Branch,
  System,
  Transfer,
  /** LD1 to LD4 and ST1 to ST4. */
  Structure,
  /** Each element of the result comes from the same element of each source. Scalar floating point is the case of one. */
  Lanes,
  /** Each element of the result comes from two neighbours. */
  Pairs,
  /** One result comes from all the elements. */
  Across,
  Permute,
  /** Floating point instructions that set or test the flags. */
  FloatFlags,
}

export const enum Role {
  Executed,
  /** A better way to write some cases of an executed form. The disassembler prefers it. */
  Alias,
  /** A way that the assembler takes and the disassembler never prints. */
  Spelling,
}

/** One mnemonic with operands of particular sizes. A word that is of no executed form is undefined. */
export interface Form {
  readonly mnemonic: string;
  readonly role: Role;
  readonly family: Family;
  /** What it does. Mnemonics that differ only in the shapes of their operands share one. */
  readonly operation: string;
  /** The bytes in a transfer, the elements in a structure, or a branch's condition. */
  readonly detail: number;
  /** A word is of this form if its bits under `mask` are `value`, and its fields can be decoded. */
  readonly value: number;
  readonly mask: number;
  readonly fields: readonly Field[];
}

export interface Instruction {
  readonly form: Form;
  readonly operands: readonly Operand[];
}

interface Particulars {
  readonly family?: Family;
  readonly operation?: string;
  readonly detail?: number;
  /** Bits that the processor takes no notice of. */
  readonly ignored?: number;
}

/** Collects forms. Where two could assemble one line or print one word, the earlier is chosen. */
export class FormList {
  readonly forms: Form[] = [];

  constructor(private readonly family: Family) {}

  add(mnemonic: string, value: number, fields: readonly Field[], particulars?: Particulars): void {
    this.push(Role.Executed, mnemonic, value, fields, particulars);
  }

  alias(mnemonic: string, value: number, fields: readonly Field[]): void {
    this.push(Role.Alias, mnemonic, value, fields);
  }

  spelling(mnemonic: string, value: number, fields: readonly Field[]): void {
    this.push(Role.Spelling, mnemonic, value, fields);
  }

  private push(
    role: Role,
    mnemonic: string,
    value: number,
    fields: readonly Field[],
    particulars: Particulars = {},
  ): void {
    const { family = this.family, operation = mnemonic, detail = 0, ignored = 0 } = particulars;
    let variable = ignored;
    for (const field of fields) variable |= field.mask;
    this.forms.push({ mnemonic, role, family, operation, detail, value: value | 0, mask: ~variable, fields });
  }
}

/** The names in a row of a table, each with its place. A dash holds a place that has no name. */
export function named(row: string): [name: string, place: number][] {
  return row.split(" ").flatMap((name, place): [string, number][] => (name === "-" ? [] : [[name, place]]));
}
