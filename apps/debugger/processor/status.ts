// How a status register is written.
import { isWide, narrowMode, Psr } from "../../../arm/psr.ts";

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

/** Such as "USR26" or "ABT32". */
export const modeName = (psr: number): string => `${MODE_NAMES[narrowMode(psr)]}${isWide(psr) ? 32 : 26}`;

/** A capital for each flag that is set. */
export function flagLetters(psr: number): string {
  return Object.entries(FLAGS)
    .map(([letter, mask]) => (psr & mask ? letter : letter.toLowerCase()))
    .join("");
}
