// How BASIC's string functions treat their numbers. Most take a negative one as a huge one.
import { fail } from "../errors.ts";
import { MAX_STRING_LENGTH } from "./strings.ts";

export function concatenate(left: string, right: string): string {
  return left.length + right.length > MAX_STRING_LENGTH ? fail("stringTooLong") : left + right;
}

function countWithin(wanted: number, available: number): number {
  return wanted >>> 0 < available ? wanted : available;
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

export function repeat(count: number, text: string): string {
  if (count * text.length > MAX_STRING_LENGTH) fail("stringTooLong");
  return count > 0 ? text.repeat(count) : "";
}

/** An assignment to LEFT$ or MID$. It changes at least one character, and never the length. */
export function overwrite(target: string, start: number, count: number, text: string): string {
  const part = text.slice(0, countWithin(count || 1, Math.max(target.length - start, 0)));
  return target.slice(0, start) + part + target.slice(start + part.length);
}

/** An assignment to RIGHT$, which does nothing if the new characters do not fit. */
export function overwriteEnd(target: string, count: number, text: string): string {
  const length = countWithin(count, text.length);
  return length > target.length ? target : target.slice(0, target.length - length) + text.slice(0, length);
}
