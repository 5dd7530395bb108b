/** What an instruction set gives the compiler. Instructions are four bytes, and addresses are signed 32-bit numbers. */
import type { Allowance } from "../allowance.ts";
import type { Stop } from "../stop.ts";
import type { BlockBuilder } from "./block-builder.ts";

export const enum FlowKind {
  /** On to the next instruction. */
  Next,
  Jump,
  /** A jump that expects to come back to the next instruction. */
  Call,
  Return,
  /** Not translated: compiled code leaves the instruction to the interpreter, and is entered again after it. */
  Interpreted,
}

/** Where an instruction may pass control. Telling calls and returns from jumps affects speed alone. */
export interface Flow {
  readonly kind: FlowKind;
  /** Whether it may do nothing, and go on to the next instruction. */
  readonly conditional: boolean;
  /** Of a direct jump or call. */
  readonly target: number | undefined;
}

/** One instruction set in one variant: the modes that are fixed for as long as compiled code runs. */
export interface FrontEnd {
  /** Whether memory is accessed with user permissions. */
  readonly user: boolean;
  /** `previous` is the word before, or 0 if that is in another sub-page. It may serve only as a hint. */
  flow(word: number, address: number, previous: number): Flow;
  /**
   * Starts a block. The function that it returns is called for each instruction in turn, and may remember what earlier
   * ones did. It must leave for the interpreter, if at all, before the instruction has changed anything.
   */
  startBlock(block: BlockBuilder): (word: number, address: number) => void;
}

/** A core, as the compiler drives it. */
export interface Guest {
  readonly allowance: Allowance;
  pc: number;
  /** A number below VARIANT_COUNT for the present modes, or NO_VARIANT if they cannot be compiled. */
  variant(): number;
  frontEnd(variant: number): FrontEnd;
  takeInterrupt(): void;
  /**
   * Interprets from one instruction to `limit`, stopping after any jump, and takes them from the allowance. It tells
   * the profile of each instruction, data access and computed jump. Stop.Budget means that nothing needs the host.
   */
  runStretch(limit: number): Stop;
  /** Interprets the word that a front end passed to `interpret`, as the instruction at `pc`. It is the way of a SWI. */
  runWord(word: number): Stop;
}

/** The two cores share these, and A32 has the lower half. */
export const VARIANT_COUNT = 8;
export const NO_VARIANT = -1;
