import { LR, PC } from "../../../arm/decoder.ts";
import { Mode, r15ToPsr } from "../../../arm/psr.ts";
import { Handler } from "../../../kernel/handlers.ts";
import { addressIn } from "../../../kernel/modes.ts";
import { dumpRegisters, REGISTER_DUMP_SIZE } from "../../../kernel/register-dump.ts";
import { peekBytes } from "../peek.ts";
import { findRegister, type Register, type Target } from "../processor/target.ts";
import { type RegisterSet, registerLines } from "../reports/registers.ts";
import { addressText } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";
import type { Names } from "./arguments.ts";

const holding = (register: Register, value: bigint): Register => ({ ...register, get: () => value });
const copyOf = (register: Register): Register => holding(register, register.get());

/** The registers that commands show and name: those of the stopped program, or else of the last stop or abort. */
export class SavedRegisters {
  private last: RegisterSet;
  /** What was written to the dump, so that a change made there can be told. */
  private dumped: Uint8Array | undefined;

  constructor(private readonly toolkit: Toolkit) {
    const { kernel, processors } = toolkit;
    const { general, status, aliases } = kernel.options.bits === 64 ? processors.a64 : processors.a32;
    this.last = {
      general: general.map((register) => holding(register, 0n)),
      status: holding(status, 0n),
      aliases,
      savedStatus: undefined,
      ...(kernel.options.bits === 64 ? { bits: 64, mode: "EL0" } : { bits: 26, mode: "USR26" }),
    };
  }

  private get bits(): Target["bits"] {
    return this.last.bits;
  }

  /** Code is shown at the width that was last stopped. */
  get target(): Target {
    const { processors } = this.toolkit;
    return this.bits === 64 ? processors.a64 : processors.a32;
  }

  /** What the words of a command may stand for. */
  get names(): Names {
    return { map: this.toolkit.symbols.map, register: (name) => this.value(name) };
  }

  get pc(): number {
    return Number(this.value("PC"));
  }

  private value(name: string): bigint | undefined {
    const register = findRegister(this.last, name);
    // A return address is of more use without the status bits that a 26-bit mode packs round it.
    const isPacked = this.bits === 26 && register === this.last.general[LR];
    return isPacked ? BigInt(addressIn(Number(register.get()), Mode.Usr26)) : register?.get();
  }

  lines(): string[] {
    const place = this.bits === 64 ? "" : ` (stored at ${addressText(this.dump)})`;
    return [`Register dump${place} is:`, ...registerLines(this.last)];
  }

  /** Copies the processor's registers. */
  capture(): void {
    const { general, status, aliases, bits, mode, savedStatus } = this.toolkit.processors.target;
    this.last = { general: general.map(copyOf), status: copyOf(status), aliases, bits, mode, savedStatus };
  }

  /** Also puts them where RISC OS keeps them, so that *MemoryA can change them. */
  publish(): void {
    const { cpu, memory } = this.toolkit.kernel;
    this.capture();
    this.dumped = undefined;
    if (this.bits === 64 || !memory.isAccessible(this.dump, REGISTER_DUMP_SIZE, true)) return;
    dumpRegisters(cpu, memory, this.dump);
    this.dumped = memory.readBytes(this.dump, REGISTER_DUMP_SIZE);
  }

  /** Gives the processor whatever has been changed in the dump. */
  takeChanges(): void {
    const { dumped } = this;
    const { kernel, processors } = this.toolkit;
    const now = peekBytes(kernel.memory, this.dump, REGISTER_DUMP_SIZE);
    if (!dumped || now.length < REGISTER_DUMP_SIZE) return;
    const { general, status, bits } = processors.a32;
    const old = new Uint32Array(dumped.buffer);
    for (const [index, value] of new Uint32Array(now.buffer).entries()) {
      // The status is packed into R15 in a 26-bit mode, and otherwise follows it.
      if (value === old[index] || (index > PC && bits === 26)) continue;
      if (index === PC && bits === 26) status.set(BigInt(r15ToPsr(value)));
      (general[index] ?? status).set(BigInt(value));
    }
    this.dumped = now;
    this.capture();
  }

  private get dump(): number {
    return this.toolkit.kernel.environment.handlers.get(Handler.ExceptionRegisters).address;
  }
}
