import type { Cpu } from "../../arm/cpu.ts";
import { isUser } from "../../arm/psr.ts";
import { OsError } from "../../kernel/errors.ts";
import type { GuestMemory } from "../../kernel/guest-memory.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { addressIn, linkValue } from "../../kernel/modes.ts";
import type { Argument, Os, Registers } from "../../kernel/os.ts";
import { readWords, writeWords } from "../../kernel/words.ts";
import { Frame } from "../../vectors/frame.ts";
import { Errno, noClient } from "./errors.ts";
import { Ansi, Chunk, STACK_LIMIT_OFFSET, STATE_MARK, State, type Trait } from "./layout.ts";

/** The APCS names of registers. */
export const enum Register {
  Sl = 10,
  Fp = 11,
  Ip = 12,
  Sp = 13,
  Lr = 14,
  Pc = 15,
}

/** What a routine returns when it has set the PC itself. */
export const JUMPED = Symbol("jumped");
export type Jumped = typeof JUMPED;

/** A function of the library. It is given the first four words of its arguments, unsigned; its result goes in R0. */
// biome-ignore lint/suspicious/noConfusingVoidType: a routine with no return statement must fit
export type Routine = (client: Client, a1: number, a2: number, a3: number, a4: number) => number | Jumped | void;

/** Loops over the characters of a text call `keepTime` after so many. */
export const LONG_RUN = 0x4000;

export type Routines = Readonly<Record<string, Routine>>;

/** What all of a machine's clients share. */
export interface SharedParts {
  readonly kernel: Kernel;
  /** For turning words into a double. */
  readonly scratch: DataView;
  /** The address at which guest code enters a routine. */
  addressOf(routine: Routine): number;
  /** The address of a constant string. */
  constant(text: string): number;
}

/**
 * The program or module that is calling the library, for the length of one call. Errors, other programs and task
 * switches drop every TypeScript frame, so whatever must outlast a call to guest code is kept on the guest's stack.
 */
export class Client {
  readonly kernel: Kernel;
  readonly cpu: Cpu;
  readonly memory: GuestMemory;
  readonly os: Os;

  /** Without `stateAddress`, the client is the one whose stack limit is in SL. */
  constructor(
    readonly library: SharedParts,
    private stateAddress?: number,
  ) {
    this.kernel = library.kernel;
    this.cpu = this.kernel.cpu;
    this.memory = this.kernel.memory;
    this.os = this.kernel.os;
  }

  get state(): number {
    this.stateAddress ??= this.findState();
    return this.stateAddress;
  }

  get inUserMode(): boolean {
    return isUser(this.cpu.cpsr);
  }

  /** The stack chunk that SL points into. */
  get chunk(): number {
    return this.cpu.r[Register.Sl] - STACK_LIMIT_OFFSET;
  }

  get errno(): number {
    return this.memory.readWord(this.get(State.Ansi) + Ansi.Errno) | 0;
  }

  set errno(value: number) {
    const ansi = this.get(State.Ansi);
    if (ansi !== 0) this.memory.writeWord(ansi + Ansi.Errno, value);
  }

  get(field: number): number {
    return this.memory.readWord(this.state + field);
  }

  set(field: number, value: number): void {
    this.memory.writeWord(this.state + field, value);
  }

  has(trait: Trait): boolean {
    return (this.get(State.Traits) & trait) !== 0;
  }

  string(address: number): string {
    return this.memory.readString(address, "zero");
  }

  /** Writes a string and its terminator, and returns its address. */
  putString(address: number, text: string): number {
    this.memory.writeText(address, `${text}\0`);
    return address;
  }

  /**
   * For a loop whose length the program chooses: lets interrupts happen, and so lets Escape end it. `work` is roughly
   * how many instructions have been done since the last time.
   */
  keepTime(work: number): void {
    this.kernel.scheduler.poll(work);
  }

  /** Calls a SWI. If it fails, the error is kept for _kernel_last_oserror and the result is undefined. */
  attempt(swi: string | number, ...args: Argument[]): Registers | undefined {
    try {
      return this.os.swi(swi, ...args);
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      this.noteError(error);
      return undefined;
    }
  }

  /** The same, for the ANSI functions, which also set errno. */
  request(swi: string | number, ...args: Argument[]): Registers | undefined {
    const results = this.attempt(swi, ...args);
    if (!results) this.errno = Errno.System;
    return results;
  }

  /** Returns the address of the client's copy. */
  noteError(error: OsError): number {
    this.memory.writeError(this.state + State.LastError, error);
    this.set(State.ErrorUnread, 1);
    return this.state + State.LastError;
  }

  /** APCS passes a double as the FPA stores it, with the sign and exponent in the first word. */
  double(high: number, low: number): number {
    const { scratch } = this.library;
    scratch.setUint32(0, high);
    scratch.setUint32(4, low);
    return scratch.getFloat64(0);
  }

  returnDouble(value: number): void {
    this.cpu.fpa.f[0] = value;
  }

  push(words: readonly number[]): void {
    const { r } = this.cpu;
    writeWords(this.memory, r[Register.Sp] - 4 * words.length, words);
    r[Register.Sp] -= 4 * words.length;
  }

  pop(count: number): Uint32Array {
    const { r } = this.cpu;
    const words = this.words(r[Register.Sp], count);
    r[Register.Sp] += 4 * count;
    return words;
  }

  words(address: number, count: number): Uint32Array {
    return readWords(this.memory, address, count);
  }

  /** Goes to a C function, which will return to this routine's caller. */
  jump(address: number, ...args: number[]): Jumped {
    const { cpu } = this;
    cpu.r.set(args);
    cpu.r[Register.Pc] = addressIn(address, cpu.cpsr);
    return JUMPED;
  }

  /** Calls a C function, and afterwards `next`, which begins by calling `resume`. */
  callThen(address: number, args: readonly number[], next: Routine, kept: readonly number[] = []): Jumped {
    const { cpu } = this;
    this.push([cpu.r[Register.Lr], ...kept]);
    cpu.r[Register.Lr] = linkValue(this.library.addressOf(next), cpu.cpsr);
    return this.jump(address, ...args);
  }

  /** Takes back the return address and the words that `callThen` kept. */
  resume(count = 0): Uint32Array {
    const words = this.pop(1 + count);
    this.cpu.r[Register.Lr] = words[0];
    return words.subarray(1);
  }

  /** Calls a C function that is sure to return, such as an allocator. */
  callBriefly(address: number, ...args: number[]): number {
    const { processor } = this.kernel;
    const frame = Frame.of(...args);
    frame.r.set(this.cpu.r.subarray(Register.Sl, Register.Ip), Register.Sl);
    processor.call(processor.routine(address, 0), frame, { user: this.inUserMode });
    return frame.r[0];
  }

  private findState(): number {
    const { memory } = this;
    try {
      const state = memory.readWord(this.chunk + Chunk.LibraryState);
      if (memory.readWord(state + State.Mark) === STATE_MARK) return state;
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
    }
    throw noClient();
  }
}
