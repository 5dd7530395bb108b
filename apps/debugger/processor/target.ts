import type { Bits } from "../../../vectors/routine.ts";

export interface Register {
  /** In capitals. */
  readonly name: string;
  readonly bits: 32 | 64 | 128;
  get(): bigint;
  set(value: bigint): void;
}

/** A processor's registers before one instruction, kept so that it can be undone. Each is used again and again. */
export interface Snapshot {
  /** `word` is the instruction that is about to run. */
  take(word: number): void;
  restore(): void;
}

/** What an instruction does to the flow of control and to the stack, judged without running it. */
export interface Effect {
  /** Whether the instruction after it may run next. */
  readonly goesOn: boolean;
  /** Where else it may go, other than back to a caller. */
  readonly jump?: number | "unknown";
  /** What it adds to the stack pointer, when it goes on. */
  readonly stackChange?: number | "unknown";
  /** Where it stores the link register, from the stack pointer as it was. */
  readonly savesLinkAt?: number;
}

/** One execution state of the processor, as the debugging tools see it. */
export interface Target {
  readonly bits: Bits;
  /** R0-R15, or X0-X30, SP and PC. The last is the address of the next instruction, with no status bits. */
  readonly general: readonly Register[];
  /** Other names for those, in capitals. */
  readonly aliases: Readonly<Record<string, string>>;
  /** The flags and the mode. */
  readonly status: Register;
  /** F0-F7 as the bits of doubles, or V0-V31. */
  readonly floats: readonly Register[];
  readonly floatControls: readonly Register[];
  readonly stackPointer: number;
  /** The address in the link register. */
  readonly link: number;
  /** Such as "USR26" or "EL0". */
  readonly mode: string;
  /** The status that an exception saved on entering the present mode, if the mode has one. */
  readonly savedStatus: number | undefined;

  /** The address in a word that a call may have left, without any status bits. */
  codeAddress(value: number): number;
  disassemble(word: number, address: number): string;
  /** Whether the instruction passes its condition, with the flags as they are. */
  executes(word: number): boolean;
  isSwi(word: number): boolean;
  isReturn(word: number): boolean;
  /** Whether the instruction calls a subroutine. `before` is the one in front of it. */
  isCall(word: number, before: number): boolean;
  /** Where a direct branch or call goes. */
  destination(word: number, address: number): number | undefined;
  effect(word: number, address: number): Effect;
  /** Whether the instruction changes something that a snapshot does not hold. */
  isIrreversible(word: number): boolean;
  snapshot(): Snapshot;
}

/** A register that is a 32-bit number. */
export function wordRegister(name: string, get: () => number, set: (value: number) => void): Register {
  return { name, bits: 32, get: () => BigInt(get() >>> 0), set: (value) => set(Number(BigInt.asUintN(32, value))) };
}

export function findRegister(
  target: Pick<Target, "general" | "status" | "aliases">,
  name: string,
): Register | undefined {
  const upper = name.toUpperCase();
  const wanted = Object.hasOwn(target.aliases, upper) ? target.aliases[upper] : upper;
  return [...target.general, target.status].find((register) => register.name === wanted);
}
