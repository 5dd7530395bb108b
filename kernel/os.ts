import type { Coprocessor } from "../arm/coprocessor.ts";
import type { Flags } from "../vectors/frame.ts";
import type { EventName, VectorName } from "../vectors/numbers.ts";

/** What ends a string in guest memory: any control character; a NUL, LF or CR; or a NUL alone. */
export type Terminator = "control" | "line" | "zero";

/** Guest memory, by logical address. A bad address throws the OsError for a data abort. */
export interface Memory {
  readByte(address: number): number;
  writeByte(address: number, value: number): void;
  /** Unsigned, and from any alignment. */
  readWord(address: number): number;
  writeWord(address: number, value: number): void;
  /** A copy. */
  readBytes(address: number, length: number): Uint8Array;
  writeBytes(address: number, bytes: ArrayLike<number>): void;
  /** One character for each byte, up to the terminator (any control character, unless you say otherwise). */
  readString(address: number, terminator?: Terminator): string;
  /** Writes the text in Acorn's Latin-1, then a NUL. Returns the address of the NUL. */
  writeString(address: number, text: string): number;
  /** @internal Exactly `length` characters, whatever they are. */
  readText(address: number, length: number): string;
  /** @internal Acorn codes, with no terminator. */
  writeText(address: number, acorn: string): void;
}

/** A number, or a string or bytes to be copied to guest memory and passed by address. Undefined passes 0. */
export type Argument = number | boolean | string | Uint8Array | undefined;

/** R0 to R9, unsigned, with the flags. */
export type Registers = number[] & { flags: Flags };

/** Undoes a claim, or cancels a ticker. It is done for you when the module is killed. */
export type Release = () => void;

export interface RegisterCall {
  /** The registers, unsigned. What you store here goes back to the caller. */
  readonly r: Uint32Array;
  readonly flags: Flags;
}

export interface VectorCall extends RegisterCall {
  /** Runs the rest of the chain now, so that you can act on its results. */
  passOn(): void;
}

/** Passes the call on, unless it returns "intercept". */
// biome-ignore lint/suspicious/noConfusingVoidType: a claimant with no return statement must fit
export type VectorClaimant = (call: VectorCall) => "intercept" | void;

/** System variables. */
export interface Variables {
  /** The value as a string, with a macro expanded; undefined if there is no such variable. */
  get(name: string): string | undefined;
  /** A string is stored as it is, without GSTrans. */
  set(name: string, value: string | number): void;
  delete(name: string): void;
}

/** Whole files, by their RISC OS names. For anything finer, call OS_Find and its kin. */
export interface Files {
  exists(name: string): boolean;
  read(name: string): Uint8Array;
  /** A string is saved as Text and bytes as Data, unless you give a file type. */
  write(name: string, content: string | Uint8Array, fileType?: number): void;
  delete(name: string): void;
}

/** What a module can do. Each module has its own, which remembers what to undo when the module is killed. */
export interface Os {
  readonly memory: Memory;
  readonly variables: Variables;
  readonly files: Files;

  /**
   * Calls a SWI as BASIC's SYS does. An error is thrown as an OsError, unless the name begins with X (or the
   * number has the X bit): then `flags.v` is set and R0 points at the error block.
   */
  swi(swi: string | number, ...args: Argument[]): Registers;
  /** Calls ARM code, in supervisor mode, with the arguments from R0 upwards. If it returns with V set, its error is thrown. */
  call(address: number, ...args: Argument[]): Registers;
  /** Prints through WrchV. "\n" is OS_NewLine. */
  print(text: string): void;
  /** Runs a star command. */
  command(line: string): void;

  claim(vector: VectorName | number, claimant: VectorClaimant): Release;
  /** Enables the event, and calls the handler with its registers each time that it happens. */
  onEvent(event: EventName | number, handler: (call: RegisterCall) => void): Release;
  /** Calls the routine once, from the timer interrupt. */
  callAfter(centiseconds: number, routine: () => void): Release;
  /** Calls the routine again and again, from the timer interrupt. */
  callEvery(centiseconds: number, routine: () => void): Release;
  /** Calls the routine on the next return to user mode, when any SWI is safe to use. */
  addCallback(routine: () => void): void;
  /** Requests an interrupt from a device (0 to 31). It goes to OS_ClaimDeviceVector's claimant, else to IrqV. */
  raiseInterrupt(device: number): void;

  /** Claims a block of the RMA. */
  allocate(size: number): number;
  free(address: number): void;
  /** Lends a buffer in guest memory, until `use` returns. */
  withBuffer<Result>(size: number, use: (address: number) => Result): Result;

  /** Answers the CDP, MRC, MCR, LDC and STC instructions for a coprocessor number. */
  attachCoprocessor(number: number, coprocessor: Coprocessor): Release;
}
