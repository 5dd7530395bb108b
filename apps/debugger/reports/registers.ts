import { Psr } from "../../../arm/psr.ts";
import { hex8, hexDigits } from "../../../arm/text/hex.ts";
import { linkValue } from "../../../kernel/modes.ts";
import { flagLetters } from "../processor/status.ts";
import type { Register, Target } from "../processor/target.ts";

export const registerDigits = (register: Register, value = register.get()): string =>
  hexDigits(value, register.bits / 4);

/** The general registers and then the status. */
export const readRegisters = ({ general, status }: Target): bigint[] =>
  [...general, status].map((register) => register.get());

/** A processor's registers, or a copy of them. */
export type RegisterSet = Pick<Target, "general" | "status" | "aliases" | "bits" | "mode" | "savedStatus">;

/** In a 26-bit mode R15 holds the status too. */
export function registerRows({ general, status, bits }: RegisterSet): string[] {
  const cells = general.map((register) => {
    const value = register.get();
    const isPacked = bits === 26 && register === general.at(-1);
    const shown = isPacked ? BigInt(linkValue(Number(value), Number(status.get()))) : value;
    return `${register.name.padEnd(3)} = ${registerDigits(register, shown)}`;
  });
  const across = bits === 64 ? 3 : 4;
  return Array.from({ length: cells.length / across }, (_, row) =>
    cells.slice(row * across, (row + 1) * across).join(" "),
  );
}

export const modeAndFlags = ({ mode, status }: RegisterSet): string =>
  `Mode ${mode.replace("26", "")} flags set: ${flagLetters(Number(status.get()))}`;

/** As *ShowRegs prints them. */
export function registerLines(registers: RegisterSet): string[] {
  const { bits, status, savedStatus } = registers;
  const parts = [
    modeAndFlags(registers),
    bits !== 26 && `PSR = ${hex8(Number(status.get()))}`,
    savedStatus !== undefined && `SPSR = ${hex8(savedStatus)}`,
  ];
  return [...registerRows(registers), parts.filter(Boolean).join("  ")];
}

/** What differs from `before`, which `readRegisters` gave, other than the program counter. */
export function registerChanges(target: Target, before: readonly bigint[]): string[] {
  const { general, status } = target;
  if (before.length !== general.length + 1) return [];
  const changes = general
    .slice(0, -1)
    .filter((register, index) => register.get() !== before[index])
    .map((register) => `${register.name} = ${registerDigits(register)}`);
  const [psr, oldPsr] = [Number(status.get()), Number(before.at(-1))];
  if ((psr ^ oldPsr) & Psr.ModeMask) changes.push(`mode ${target.mode}`);
  if (flagLetters(psr) !== flagLetters(oldPsr)) changes.push(`flags ${flagLetters(psr)}`);
  return changes;
}
