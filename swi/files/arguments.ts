// Reading what the filing calls and commands are given. Only a real space separates: a hard space is part of a name.
import { badFileName } from "../../fs/errors.ts";
import { LONGEST_NAME } from "../../fs/names.ts";
import { bytesOf, textOf } from "../../kernel/guest-memory.ts";
import type { Os } from "../../kernel/os.ts";
import { splitFirstParameter, splitParameters } from "../commands/parameters.ts";
import { badNumber } from "../conversions/errors.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";

const NEEDS_TRANSLATING = /["<|]/;
const HARD_SPACE = "\xa0";

/** A string that a call was given, cut just past the length of any valid one so that parsing it stays quick. */
export function textAt({ memory }: Os, address: number): string {
  return memory.readString(address).slice(0, LONGEST_NAME + 1);
}

/** A command tail's words, with their quotes still on. */
export function wordsOf(tail: string): string[] {
  return splitParameters(tail).map(({ text }) => text);
}

/** The file name at the start of some text, after GSTrans. A space inside quotes finds a space in a host's name. */
export function expandName(os: Os, text: string): string {
  const [word] = splitFirstParameter(text);
  if (!NEEDS_TRANSLATING.test(word)) return word;
  return os.withBuffer(LONGEST_NAME, (buffer) => {
    const { 2: length, flags } = os.swi("OS_GSTrans", word, buffer, LONGEST_NAME);
    if (flags.c) throw badFileName(word);
    return textOf(os.memory.readBytes(buffer, length))
      .replace(/^ +| +$/g, "")
      .replaceAll(" ", HARD_SPACE);
  });
}

export const parseHex = (text: string): number => parseNumber(text, 16);
export const parseDecimal = (text: string): number => parseNumber(text, 10);

function parseNumber(text: string, defaultBase: number): number {
  const value = wholeUnsigned(text, defaultBase);
  if (value === undefined) throw badNumber();
  return value;
}

/** Where a call that reads a file is to look for it. The two low bits of OS_Find's reason code choose. */
export const enum Search {
  FilePath,
  PathString,
  PathVariable,
  NoPath,
}

/** The list of prefixes to search. `address` is that of the path string, or of the variable's name. */
export function searchPath(os: Os, search: Search, address = 0): string {
  if (search === Search.NoPath) return "";
  if (search === Search.FilePath) return pathVariable(os, "File$Path") ?? "";
  const text = textAt(os, address);
  if (search === Search.PathVariable) return pathVariable(os, splitFirstParameter(text)[0]) ?? "";
  return expandPath(os, text);
}

function expandPath(os: Os, path: string): string {
  return path.replace(/[^ ,]+/g, (prefix) => expandName(os, prefix));
}

/** A list of prefixes. Even if the variable is no macro, the variables that it names are expanded. */
export function pathVariable(os: Os, name: string): string | undefined {
  const path = os.variables.get(name);
  return path && expandPath(os, path);
}

/** Copies a name to a caller's buffer as far as it fits. Returns the room left: 1 if only the terminator fitted after it. */
export function copyName(os: Os, buffer: number, size: number, name: string): number {
  const bytes = bytesOf(`${name}\0`);
  if (buffer !== 0 && (size | 0) > 0) os.memory.writeBytes(buffer, bytes.subarray(0, size));
  return size - name.length;
}
