import { bufferOverflow, type OsError } from "./errors.ts";
import type { Memory } from "./os.ts";

/** A name that ends at a space or a control character. */
export function readName(memory: Memory, address: number): string {
  return memory.readString(address).split(" ", 1)[0];
}

/** Writes a text and a NUL. If they do not fit, it fills the buffer with what does, and throws. */
export function fillBuffer(
  memory: Memory,
  buffer: number,
  size: number,
  text: string,
  overflow: () => OsError = bufferOverflow,
): void {
  memory.writeText(buffer, `${text}\0`.slice(0, size));
  if (text.length >= size) throw overflow();
}

/** Writes as much of a text as fits with a NUL after it. Returns the length that was kept. */
export function writeTruncated(memory: Memory, buffer: number, size: number, text: string): number {
  const kept = text.slice(0, Math.max(size - 1, 0));
  if (size > 0) memory.writeText(buffer, `${kept}\0`);
  return kept.length;
}
