import { lineTooLong } from "../../kernel/errors.ts";
import type { Memory } from "../../kernel/os.ts";

/** The longest command line, variable, or result of any expansion. */
export const LONGEST_TEXT = 0x8000;

/** A command line or the like, which ends at a NUL, a line feed or a Return. */
export function readLine(memory: Memory, address: number): string {
  const line = memory.readString(address, "line");
  if (line.length > LONGEST_TEXT) throw lineTooLong();
  return line;
}

/** The character that ends the line which was read from an address. Some calls end their result as their source ended. */
export function terminatorOf(memory: Memory, address: number, line: string): string {
  return String.fromCharCode(memory.readByte(address + line.length));
}
