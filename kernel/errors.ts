import { hex8, hexText } from "../arm/text/hex.ts";
import { toAcorn } from "../arm/text/latin1.ts";

/** Where in a source file an error lies. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

export interface Diagnostic extends SourceLocation {
  readonly message: string;
}

export interface OsErrorOptions {
  /** @internal The source line at fault, for the command line and the editor. */
  readonly location?: SourceLocation;
  /** What does not fit in an error block. It is shown after the message if nothing traps the error. */
  readonly detail?: string;
  /** @internal Every fault in a source that has several. */
  readonly diagnostics?: readonly Diagnostic[];
  /** @internal The error block in guest memory, when ARM code made the error. */
  readonly address?: number;
}

// An extension's test may hold another copy of this class, so instances are known by a shared symbol.
const BRAND = Symbol.for("swibox.OsError");

/** A RISC OS error. Thrown from a SWI, it sets V for a caller that used the X bit, and is raised for any other. */
export class OsError extends Error {
  override readonly name = "OsError";
  readonly number: number;
  readonly detail?: string;
  /** @internal */
  readonly location?: SourceLocation;
  /** @internal */
  readonly diagnostics?: readonly Diagnostic[];
  /** @internal */
  readonly address?: number;

  constructor(number: number, message: string, options: OsErrorOptions = {}) {
    super(message);
    this.number = number >>> 0;
    this.location = options.location;
    this.detail = options.detail;
    this.diagnostics = options.diagnostics;
    this.address = options.address;
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (typeof value !== "object" || value === null || !(BRAND in value)) return false;
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the ordinary test
    return this === OsError || Object.prototype.isPrototypeOf.call(this.prototype, value);
  }
}

/** The most characters that an error block holds. */
export const ERROR_TEXT_LIMIT = 251;

/** Whether an error that was read from guest memory is this one, which may have been cut short or lost characters. */
export function isCopyOf(original: OsError, copy: OsError): boolean {
  return original.number === copy.number && toAcorn(original.message).slice(0, ERROR_TEXT_LIMIT) === copy.message;
}

/** The report of an error that nothing trapped. */
export function describeError({ message, number, location, detail, diagnostics }: OsError): string {
  if (diagnostics && detail) return detail;
  const place = location ? `${[location.file, location.line, location.column].filter(Boolean).join(":")}: ` : "";
  // An abort's report names the line itself.
  const summary = `${detail?.trimStart().startsWith(place) ? "" : place}${message} (Error number ${hexText(number)})`;
  return detail ? `${summary}\n${detail}` : summary;
}

export const BUFFER_OVERFLOW_NUMBER = 0x1e4;
export const UNKNOWN_SWI_NUMBER = 0x1e6;
export const DATA_ABORT_NUMBER = 0x80000002;

export const escapeError = (): OsError => new OsError(0x11, "Escape");

export const bufferOverflow = (): OsError => new OsError(BUFFER_OVERFLOW_NUMBER, "Buffer overflow");

export const badParameters = (): OsError => new OsError(0x1ea, "Parameters not recognised");

export const syntaxError = (message: string, detail?: string): OsError => new OsError(0xdc, message, { detail });

/** For a command that was not given as its syntax says. */
export const badSyntax = (syntax: string, detail?: string): OsError => syntaxError(`Syntax: ${syntax}`, detail);

export const lineTooLong = (detail?: string): OsError => new OsError(0x1e0, "Too long", { detail });

export const badAddress = (): OsError => new OsError(0xfc, "Address not recognised");

export const badReason = (): OsError => new OsError(0x180, "Bad reason code");

export const unknownSwi = (number: number): OsError =>
  new OsError(UNKNOWN_SWI_NUMBER, `SWI ${hexText(number)} not known`);

export const unknownSwiName = (name?: string): OsError =>
  new OsError(UNKNOWN_SWI_NUMBER, "SWI name not known", { detail: name && `No module has a SWI called ${name}.` });

export const dataAbort = (pc: number, detail?: string): OsError =>
  new OsError(DATA_ABORT_NUMBER, `Internal error: abort on data transfer at &${hex8(pc)}`, { detail });

export const scratchFull = (detail?: string): OsError =>
  new OsError(0x141, "Not enough memory on system stack", { detail });

export const nestedTooDeeply = (): OsError => scratchFull("Calls are nested too deeply.");

export const systemHeapFull = (): OsError =>
  new OsError(0x1e3, "The area of memory reserved for the system heap is full");

export const rmaFull = (): OsError => new OsError(0x101, "The area of memory reserved for relocatable modules is full");

export const notEnoughMemory = (): OsError =>
  new OsError(0x1c1, "There is not enough memory to perform this operation");

export const badVector = (name?: string): OsError =>
  new OsError(0x1a0, "Bad vector number", { detail: name && `There is no vector ${name}.` });

export const badDevice = (): OsError => new OsError(0x1a2, "Bad device number");

export const badTimeInterval = (): OsError => new OsError(0x1e5, "Invalid time interval");

/** For what a module throws that is not an OsError: a fault in TypeScript, not in the guest. */
export const moduleFailed = (title: string, cause: string): OsError =>
  new OsError(0x800001ff, `Module ${title} failed: ${cause}`);
