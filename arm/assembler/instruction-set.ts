// All that the source layer and an instruction set know of each other.
import type { SourceLine } from "./diagnostics.ts";
import type { Quantity } from "./quantity.ts";
import type { Scanner } from "./scanner.ts";
import type { Alias } from "./symbols.ts";

/** How many bytes before and after itself an instruction can load from. */
export interface Reach {
  readonly back: number;
  readonly forward: number;
}

/** The operands of one instruction. */
export interface Operands {
  /** Just past the mnemonic. */
  readonly scanner: Scanner;
  /** Where there is more than one way to encode something, ObjAsm's is wanted. */
  readonly likeObjAsm: boolean;
  /** Reads a numeric expression. */
  quantity(): Quantity;
  /** Reads a SWI's number: an expression, or a name in quotes. */
  swiNumber(): Quantity;
  /** The address of `size` bytes in a literal pool, shared if they lie within `reach`. Asking its value puts them there. */
  literal(content: Quantity | bigint, size: number, reach: Reach): Quantity;
  /** What the source has made of a name: a register (by RN, `.req` and their kin), something else, or nothing. */
  meaning(name: string): Alias | "value" | undefined;
}

export interface ControlFlow {
  /** Where control goes next: on; always elsewhere; to a subroutine; or, it may be, into a table that follows. */
  readonly flow: "on" | "away" | "call" | "table";
  /** The address that a branch goes to. */
  readonly target?: Quantity;
  readonly swi?: Quantity;
}

export interface Instruction extends ControlFlow {
  /** In bytes. It is settled when the line is read. */
  readonly size: number;
  /** It holds nothing but registers and known constants, so it is the same at any address and can be encoded at once. */
  readonly fixed?: boolean;
  /** Called once every symbol has its value. May throw a Fault. */
  encode(address: number): readonly number[];
}

export type ForeignCallName = "exit" | "read" | "write";

/** How a program calls a system other than RISC OS. */
export interface ForeignSystem {
  readonly name: string;
  readonly instruction: number;
  /** RISC OS programs use the instruction too. */
  readonly ambiguous: boolean;
  readonly calls: Readonly<Record<number, ForeignCallName>>;
  /** The call that an instruction chooses, if it moves a constant to the register for that. */
  numberSetBy(word: number): number | undefined;
}

export interface InstructionSet {
  readonly foreignSystems: readonly ForeignSystem[];
  /** The widths that a source may declare. */
  readonly widths: readonly number[];
  /** Whether a double is stored as the FPA has it. */
  readonly highWordFirst: boolean;
  /** Fills the gap when GNU's `.align` is used in code. */
  readonly noOperation: number;
  /** Gives each statement of a file in GNU's syntax a line to itself. */
  separate(lines: SourceLine[]): SourceLine[];
  isMnemonic(name: string): boolean;
  /** What to tell somebody who wrote this, which is not a mnemonic. */
  remedyForOperation(name: string): string | undefined;
  /** What to tell somebody who used this name, which is not defined. */
  remedyForName(name: string): string | undefined;
  /** Reads the operands, leaving the scanner after them. May throw a Fault. */
  parse(mnemonic: string, operands: Operands): Instruction;
  /** A register, or the like, that needs no declaring. */
  predefined(name: string): Alias | undefined;
  /** Reads a list of registers, for RLIST. */
  registerList(operands: Operands): Alias;
  /** Statements that call a SWI, under a condition if one is named. */
  callSwi(number: number, condition?: string): readonly string[];
}
