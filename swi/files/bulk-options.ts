// The options of *Copy, *Wipe and *Count.
import { OsError } from "../../kernel/errors.ts";
import type { Os } from "../../kernel/os.ts";

/** The bits of the action mask in R3. */
export const enum Option {
  Recurse = 1 << 0,
  Force = 1 << 1,
  DateRange = 1 << 2,
  Confirm = 1 << 3,
  Verbose = 1 << 4,
  Quick = 1 << 5,
  Prompt = 1 << 6,
  Delete = 1 << 7,
  /** Without this, nothing is printed or asked. The commands always set it. */
  Print = 1 << 8,
  NoAccess = 1 << 9,
  Stamp = 1 << 10,
  Structure = 1 << 11,
  Newer = 1 << 12,
  Look = 1 << 14,
}

const OPTION_LETTERS: Readonly<Record<string, Option>> = {
  A: Option.NoAccess,
  C: Option.Confirm,
  D: Option.Delete,
  F: Option.Force,
  L: Option.Look,
  N: Option.Newer,
  P: Option.Prompt,
  Q: Option.Quick,
  R: Option.Recurse,
  S: Option.Stamp,
  T: Option.Structure,
  V: Option.Verbose,
};

/** Each command's options, as its variable first holds them. It accepts no other letters. */
export const DEFAULT_OPTIONS = {
  Copy$Options: "A C ~D ~F ~L ~N ~P ~Q ~R ~S ~T V",
  Wipe$Options: "C ~F ~R V",
  Count$Options: "~C R ~V",
};

export type OptionsVariable = keyof typeof DEFAULT_OPTIONS;

/** The action mask for a command: its defaults, then its variable's options, then those that were typed. */
export function parseOptions(os: Os, variable: OptionsVariable, typed: string): number {
  const defaults = DEFAULT_OPTIONS[variable];
  const text = `${defaults}${os.variables.get(variable) ?? ""}${typed}`.replaceAll(" ", "").toUpperCase();
  let mask: number = Option.Print;
  for (const [, tilde, letter] of text.matchAll(/(~?)(.)/g)) {
    const bit = defaults.includes(letter) ? OPTION_LETTERS[letter] : undefined;
    if (bit === undefined) throw new OsError(0x601, "Command option not known");
    // The letter A asks for the source's access to be kept, and its bit for that not to happen.
    const isSet = bit === Option.NoAccess ? tilde !== "" : tilde === "";
    mask = isSet ? mask | bit : mask & ~bit;
  }
  return mask;
}
