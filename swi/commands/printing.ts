import { OsByte } from "../../kernel/numbers/os-byte.ts";
import type { Os } from "../../kernel/os.ts";
import { windowWidth } from "../vdu/read-variables.ts";
import { LONGEST_TEXT } from "./guest-line.ts";
import { layOut } from "./pretty-print.ts";

/** Sends a text to the VDU as it is. `os.print` would add a Return to each line feed. */
export function printBytes(os: Os, text: string): void {
  for (let start = 0; start < text.length; start += LONGEST_TEXT) {
    const part = text.slice(start, start + LONGEST_TEXT);
    os.swi("OS_WriteN", part, part.length);
  }
}

export function printLine(os: Os, text: string): void {
  printBytes(os, text);
  os.swi("OS_NewLine");
}

export function cursorColumn(os: Os): number {
  return os.swi("OS_Byte", OsByte.ReadCursorPosition)[1];
}

export function prettyPrint(os: Os, text: string): void {
  printBytes(os, layOut(text, windowWidth(os), cursorColumn(os)));
}
