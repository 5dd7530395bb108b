// Acorn's own BASIC module, if it is loaded in place of ours, gets its texts from this file by way of BASICTrans.

import { bytesOf } from "../../kernel/guest-memory.ts";
import { SYNTAX } from "./command-line.ts";
import { BADLY_NESTED } from "./error-trapper.ts";
import { ERRORS } from "./errors.ts";

/** Message n has the token Mn. */
const MESSAGES = [
  "Warning: unmatched ()",
  "Warning: line number too big",
  'Warning: unmatched "',
  BADLY_NESTED,
  "Out of range value assigned to PAGE",
  "Out of range value assigned to LOMEM",
  "Out of range value assigned to HIMEM",
  "Program renumbered",
  "Bad program",
  "Not enough room to convert this program to text",
  'Static Integer variables:               @% = "',
  "Dynamic variables:",
  "Procedures:",
  "Functions:",
  "Libraries:",
  "Installed libraries:",
  'Current Overlay (from "',
  "HELP at the prompt explains the keywords.",
  "HELP at the prompt explains the keywords.",
  "Unknown keyword.",
  SYNTAX,
  SYNTAX,
  "Starting with %0 bytes free",
  "Failed with %0 on line %1",
  "%1 at line %0",
  "The program size is %0 bytes, the variables use %1 bytes. There are %2 bytes of memory remaining.",
];

/** The errors that only Acorn's BASIC raises. */
const OTHER_ERRORS = [
  "ESCAPE:Escape",
  "ERNUMM:No room to do this renumber",
  "ERTWINO:Invalid TWINO option",
  "INSTALLBAD:INSTALL cannot be used in a program",
  "ERMATMULSPACE:No room to do matrix multiply with source(s) the same as destination",
  "ERRENDARRAYREF:Unreferenced local array in END=",
];

/** Files for `Resources:`, by their paths. */
export function basicResources(): Record<string, Uint8Array> {
  const errors = Object.values<readonly [number, string, string?]>(ERRORS);
  const lines = [
    ...MESSAGES.map((text, number) => `M${number}:${text}`),
    ...errors.flatMap(([, text, token]) => (token ? [`${token}:${text}`] : [])),
    ...OTHER_ERRORS,
  ];
  return { "Resources/BASIC/Messages,fff": bytesOf(`${lines.join("\n")}\n`) };
}
