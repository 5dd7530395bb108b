import { OsError } from "../../kernel/errors.ts";
import { badBase, badNumber, numberTooBig } from "./errors.ts";

const LARGEST_WORD = 0xffffffff;
const LARGEST_BASE = 36;

interface ParsedNumber {
  value: number;
  /** The index of the first character that is not part of the number. */
  end: number;
}

function isBase(base: number): boolean {
  return base >= 2 && base <= LARGEST_BASE;
}

function readDigits(text: string, start: number, base: number): ParsedNumber {
  let value = 0;
  let end = start;
  for (; end < text.length; end++) {
    const digit = Number.parseInt(text.charAt(end), base);
    if (Number.isNaN(digit)) break;
    value = value * base + digit;
    if (value > LARGEST_WORD) throw numberTooBig();
  }
  if (end === start) throw badNumber();
  return { value, end };
}

/** Reads `123`, `&7B` or `2_1111011` after any spaces, as OS_ReadUnsigned does. */
export function readUnsigned(text: string, start = 0, defaultBase = 10): ParsedNumber {
  let position = start;
  while (text[position] === " ") position++;
  if (text[position] === "&") return readDigits(text, position + 1, 16);

  const basePrefix = /(\d+)_/y;
  basePrefix.lastIndex = position;
  const prefix = basePrefix.exec(text);
  if (!prefix) return readDigits(text, position, isBase(defaultBase) ? defaultBase : 10);
  const base = readDigits(text, position, 10).value;
  if (!isBase(base)) throw badBase();
  return readDigits(text, basePrefix.lastIndex, base);
}

/** The value of a text that is one unsigned number and nothing else. */
export function wholeUnsigned(text: string, defaultBase = 10): number | undefined {
  // GSTrans asks this of every variable's name, and an error is slow to make.
  if (defaultBase <= 10 && !/^[\d&]/.test(text)) return undefined;
  try {
    const { value, end } = readUnsigned(text, 0, defaultBase);
    return end === text.length ? value : undefined;
  } catch (error) {
    if (!(error instanceof OsError)) throw error;
    return undefined;
  }
}
