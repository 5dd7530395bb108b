// How a status register is written.
import { Psr } from "../../../arm/psr.ts";
import { isWide } from "../../../kernel/modes.ts";

const FLAGS = { N: Psr.N, Z: Psr.Z, C: Psr.C, V: Psr.V, I: Psr.I, F: Psr.F };
const MODE_NAMES: Readonly<Record<number, string>> = {
  0: "USR",
  1: "FIQ",
  2: "IRQ",
  3: "SVC",
  7: "ABT",
  11: "UND",
  15: "SYS",
};

/** The mode, as the 26-bit one that is most like it. */
export const narrowMode = (psr: number): number => psr & Psr.ModeMask & ~Psr.Mode32;

/** Such as "USR26" or "ABT32". */
export const modeName = (psr: number): string => `${MODE_NAMES[narrowMode(psr)]}${isWide(psr) ? 32 : 26}`;

/** A capital for each flag that is set. */
export function flagLetters(psr: number): string {
  return Object.entries(FLAGS)
    .map(([letter, mask]) => (psr & mask ? letter : letter.toLowerCase()))
    .join("");
}
