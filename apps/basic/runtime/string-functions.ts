// How BASIC's string functions treat their numbers. Most take a negative one as a huge one.
import { fail } from "../errors.ts";

export const MAX_STRING_LENGTH = 255;

export function concatenate(left: string, right: string): string {
  return left.length + right.length > MAX_STRING_LENGTH ? fail("stringTooLong") : left + right;
}

/** The index for INSTR or an assignment to MID$, which start at the beginning when given nonsense. */
export function searchStart(position: number): number {
  return position >= 1 && position <= MAX_STRING_LENGTH ? position - 1 : 0;
}

export function find(text: string, wanted: string, position: number): number {
  const start = searchStart(position);
  return start > text.length ? 0 : text.indexOf(wanted, start) + 1;
}

/** The same, where the text is so many bytes of memory. */
export function findInRange(
  bytes: Uint8Array,
  address: number,
  length: number,
  wanted: string,
  position: number,
): number {
  for (let start = searchStart(position); start + wanted.length <= length; start++) {
    let matched = 0;
    while (matched < wanted.length && bytes[address + start + matched] === wanted.charCodeAt(matched)) matched++;
    if (matched === wanted.length) return start + 1;
  }
  return 0;
}

/** Below, at or above zero, as the first of two strings in memory sorts before, with or after the second. */
export function compareRanges(
  bytes: Uint8Array,
  first: number,
  firstLength: number,
  second: number,
  secondLength: number,
): number {
  for (let index = 0; index < firstLength && index < secondLength; index++) {
    const difference = bytes[first + index] - bytes[second + index];
    if (difference !== 0) return difference;
  }
  return firstLength - secondLength;
}

/** The same, where the second is not in memory. */
export function compareWithText(bytes: Uint8Array, address: number, length: number, text: string): number {
  for (let index = 0; index < length && index < text.length; index++) {
    const difference = bytes[address + index] - text.charCodeAt(index);
    if (difference !== 0) return difference;
  }
  return length - text.length;
}

/** If the two overlap, the target must come first. */
export function copyRange(bytes: Uint8Array, target: number, source: number, length: number): void {
  for (let index = 0; index < length; index++) bytes[target + index] = bytes[source + index];
}

export function repeat(count: number, text: string): string {
  if (count * text.length > MAX_STRING_LENGTH) fail("stringTooLong");
  return count > 0 ? text.repeat(count) : "";
}
