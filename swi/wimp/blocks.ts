import { hexText } from "../../arm/text/hex.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { Address } from "../../kernel/memory-map.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import type { Memory } from "../../kernel/os.ts";
import { readSignedWords } from "../../kernel/words.ts";
import { type Box, boxAt } from "../geometry.ts";
import { badBlockPointer } from "./errors.ts";

export const END_OF_LIST = -1;
/** Of an icon, a validation string or a command. The rest is not read. */
export const LONGEST_TEXT = 4096;
/** Of a task, a sprite or a button, and of the message in an error box. */
export const LONGEST_NAME = 256;

/** The words up to a terminator, or as many as the limit. */
export function readList(memory: Memory, address: number, terminator: number, limit: number): number[] {
  const list: number[] = [];
  while (list.length < limit) {
    const word = memory.readWord(address + 4 * list.length) | 0;
    if (word === terminator) break;
    list.push(word);
  }
  return list;
}

export const boxIn = (memory: Memory, address: number): Box => boxAt(readSignedWords(memory, address, 4), 0);

/** The text in a field, which needs no terminator if it fills it. */
export function textIn(bytes: Uint8Array): string {
  const end = bytes.findIndex((byte) => byte < Ascii.Space);
  return textOf(end < 0 ? bytes : bytes.subarray(0, end));
}

/** The start of a string, which is empty if there is no pointer. One with no end costs no more than any other. */
export function textAt(memory: Memory, address: number, limit = LONGEST_TEXT): string {
  if (!isPointer(address)) return "";
  let text = "";
  while (text.length < limit) {
    const code = memory.readByte((address >>> 0) + text.length);
    if (code < Ascii.Space) break;
    text += String.fromCharCode(code);
  }
  return text;
}

/** The parameter block that R1 points at. */
export function blockIn(r: Uint32Array): number {
  if (r[1] < Address.Application) {
    throw badBlockPointer(
      `R1 holds ${hexText(r[1])}. In BASIC, the block comes second, as in SYS "Wimp_OpenWindow",,block%`,
    );
  }
  return r[1];
}

/** Both 0 and -1 stand for no pointer. */
export const isPointer = (word: number): boolean => word !== 0 && (word | 0) !== -1;

/** Two bytes for each, as VDU sequences and OS_Word blocks hold coordinates. */
export function halfWords(...values: number[]): number[] {
  const bytes: number[] = [];
  for (const value of values) bytes.push(value & 0xff, (value >> 8) & 0xff);
  return bytes;
}
