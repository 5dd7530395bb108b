import { hex8 } from "../../arm/text/hex.ts";
import { OsError } from "../../kernel/errors.ts";

export const enum Errno {
  /** The cause is the last operating system error. */
  System = -1,
  Domain = 1,
  Range = 2,
  SignalNumber = 3,
}

export const DIVIDE_BY_ZERO = 0x80000020;
export const STACK_OVERFLOW = 0x80000021;
export const ILLEGAL_READ = 0x80800ea0;
export const ILLEGAL_WRITE = 0x80800ea1;
const RUN_TIME_ERROR = 0x800e01;

export const noMemory = (): OsError => new OsError(0x800e80, "Not enough memory for C library");

export const unknownChunk = (id: number): OsError =>
  new OsError(0x800e81, "Unknown library chunk", { detail: `The program's stubs ask for chunk ${id}.` });

export const corruptStub = (detail: string): OsError => new OsError(0x800e82, "Corrupt stub", { detail });

export const wrongStaticSize = (): OsError => new OsError(0x800e83, "Static data size in library and stub disagree");

export const unsupportedStandard = (detail: string): OsError =>
  new OsError(0x800e86, "Calling standard not supported by C library", { detail });

export const notImplemented = (name: string): OsError =>
  new OsError(0x800e93, `The C library's ${name} is not implemented`);

export const noMainProgram = (): OsError => new OsError(0x800e02, "No main program");

export const exitCalled = (): OsError => new OsError(0x800e08, "Exit called");

export const noClient = (): OsError =>
  new OsError(0x800e09, "The C library cannot find its static data", {
    detail: "R10 must hold the stack limit, and the stack chunk and static data must not be overwritten.",
  });

export const badCommandLine = (cause: string): OsError => new OsError(0x800e04, cause);

export const heapOverwritten = (address: number): OsError =>
  new OsError(RUN_TIME_ERROR, "Unrecoverable error in run time system: heap overwritten", {
    detail: `The block at &${hex8(address)} is damaged, was freed already, or never came from malloc.`,
  });

/** A module has no way to exit, so a signal that it does not handle is an error. */
export const unhandledSignal = (message: string): OsError => new OsError(RUN_TIME_ERROR, message);

export const divideByZero = (): OsError => new OsError(DIVIDE_BY_ZERO, "Divide by zero");

export const stackOverflow = (): OsError => new OsError(STACK_OVERFLOW, "Not enough memory, stack overflow");
