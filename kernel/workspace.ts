import { isUint8Array } from "node:util/types";
import { toAcorn } from "../arm/text/latin1.ts";
import { isCopyOf, notEnoughMemory, type OsError, scratchFull } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { Address } from "./memory-map.ts";
import type { Argument } from "./os.ts";
import { wordAligned } from "./words.ts";

export const ERROR_BLOCK_SIZE = 256;
const ERROR_BLOCK_COUNT = 8;
const MAX_ARGUMENTS = 13;

/** Guest memory that TypeScript code needs for itself. */
export class Workspace {
  private nextSystem: number = Address.SystemWorkspace;
  private nextShared: number = Address.SharedWorkspace;
  private nextScratch: number = Address.Scratch;
  private readonly errorBlocks = this.reserveShared(ERROR_BLOCK_SIZE * ERROR_BLOCK_COUNT);
  private readonly lentErrors = new Map<number, OsError>();
  private nextErrorBlock = 0;

  constructor(private readonly memory: GuestMemory) {}

  /** Zeroed memory, kept for good, which user mode may read. */
  reserve(size: number): number {
    const address = this.nextSystem;
    if (address + size > Address.Scratch) throw notEnoughMemory();
    this.nextSystem += wordAligned(size);
    return address;
  }

  /** Zeroed memory, kept for good, which user mode may write. There is little of it. */
  reserveShared(size: number): number {
    const address = this.nextShared;
    if (address + size > Address.Application) throw notEnoughMemory();
    this.nextShared += wordAligned(size);
    return address;
  }

  withBuffer<Result>(size: number, use: (address: number) => Result): Result {
    const mark = this.nextScratch;
    try {
      return use(this.borrow(size));
    } finally {
      this.nextScratch = mark;
    }
  }

  /** Puts the arguments in registers, with strings and bytes in memory until `use` returns. */
  withArguments<Result>(args: readonly Argument[], registers: Uint32Array, use: () => Result): Result {
    if (args.length > MAX_ARGUMENTS) throw new RangeError(`${args.length} arguments do not fit in R0 to R12`);
    const mark = this.nextScratch;
    try {
      for (let index = 0; index < args.length; index++) registers[index] = this.place(args[index]);
      return use();
    } finally {
      this.nextScratch = mark;
    }
  }

  /** The address of a block that holds the error. It lasts until several more errors have been made. */
  errorBlock(error: OsError): number {
    if (error.address !== undefined) return error.address;
    const address = this.errorBlocks + ERROR_BLOCK_SIZE * this.nextErrorBlock;
    this.nextErrorBlock = (this.nextErrorBlock + 1) % ERROR_BLOCK_COUNT;
    this.memory.writeError(address, error);
    this.lentErrors.set(address, error);
    return address;
  }

  /** The error in a block. One that TypeScript made gets back the location and detail that a block cannot hold. */
  errorAt(address: number): OsError {
    const found = this.memory.readError(address);
    const detailed = [...this.lentErrors.values()].filter(({ location, detail }) => location ?? detail);
    return detailed.findLast((lent) => isCopyOf(lent, found)) ?? found;
  }

  private borrow(size: number): number {
    const address = this.nextScratch;
    if (!(size >= 0 && address + size <= Address.ScratchEnd)) throw scratchFull();
    this.nextScratch += wordAligned(size);
    return address;
  }

  private place(argument: Argument): number {
    if (typeof argument === "string") {
      const text = `${toAcorn(argument)}\0`;
      const address = this.borrow(text.length);
      this.memory.writeText(address, text);
      return address;
    }
    if (typeof argument !== "object" || argument === null) return Number(argument ?? 0);
    if (!isUint8Array(argument)) throw new TypeError("An argument must be a number, a string or a Uint8Array");
    const address = this.borrow(argument.length);
    this.memory.writeBytes(address, argument);
    return address;
  }
}
