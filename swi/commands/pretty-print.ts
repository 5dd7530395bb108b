import { bufferOverflow } from "../../kernel/errors.ts";
import type { Memory } from "../../kernel/os.ts";
import { expansionTooComplex } from "./errors.ts";

const TOKEN_ESCAPE = "\x1b";
export const HARD_SPACE = "\x1f";
const NEW_LINE = "\n\r";
const TAB_WIDTH = 8;
const DEEPEST_TOKEN = 16;
const MOST_TOKENS = 0x10000;
const LONGEST_EXPANSION = 0x100000;

/** Tokens 1 upwards, which modules' help texts rely on. Token 0 is the caller's own string. */
export const SYSTEM_DICTIONARY = [
  "Syntax: *\x1b\0",
  " the ",
  "director",
  "filing system",
  "current",
  " to a variable. Other types of value can be assigned with *",
  "file",
  "default ",
  "tion",
  "*Configure ",
  "name",
  " server",
  "number",
  "Syntax: *\x1b\0 <",
  " one or more files that match the given wildcard",
  " and ",
  "relocatable module",
  "\rC(onfirm)\tPrompt for confirmation of each ",
  "sets the ",
  "Syntax: *\x1b\0 [<disc spec.>]",
  "}\rV(erbose)\tPrint information on each file ",
  "",
  "spriteLandscape [<XScale> [<YScale> [<Margin> [<Threshold>]]]]]",
  " is used to print a hard copy of the screen on EPSON-",
  ".\rOptions: (use ~ to force off, eg. ~",
  "printe",
  "Syntax: *\x1b\0 <filename>",
  " select",
  "xpression",
  "Syntax: *\x1b\0 [",
  "sprite",
  " displays",
  "free space",
  " {off}",
  "library",
  "parameter",
  "object",
  " all ",
  "disc",
  " to ",
  " is ",
];

/** A string that ends at a NUL, unless that is the number of a token. */
export function readTokenised(memory: Memory, address: number): string {
  let text = "";
  for (;;) {
    const part = memory.readString(address + text.length, "zero");
    text += part;
    // A second Escape is token 27, after which the NUL is the end.
    if (!part.endsWith(TOKEN_ESCAPE) || part.endsWith(TOKEN_ESCAPE.repeat(2))) return text;
    if (text.length > LONGEST_EXPANSION) throw bufferOverflow();
    text += "\0";
  }
}

/** Replaces each Escape and the byte after it with that entry of the dictionary. Entries may hold tokens too. */
export function expandTokens(text: string, dictionary: readonly string[], tokenZero: () => string): string {
  let tokens = 0;
  let length = text.length;
  const expand = (part: string, depth: number): string =>
    part.replace(/\x1b(.)/gs, (_, byte: string) => {
      if (depth === DEEPEST_TOKEN || ++tokens > MOST_TOKENS) throw expansionTooComplex();
      const entry = byte === "\0" ? tokenZero() : (dictionary.at(byte.charCodeAt(0) - 1) ?? "");
      length += entry.length;
      if (length > LONGEST_EXPANSION) throw bufferOverflow();
      return expand(entry, depth + 1);
    });
  return expand(text, 0);
}

/**
 * Lays a text out for the VDU in lines of at most `width` characters. Return starts a line, and Tab moves to a
 * multiple of eight. A run of spaces and other control codes is one gap between words; a hard space is part of its word.
 */
export function layOut(text: string, width: number, firstColumn = 0): string {
  let output = "";
  let column = firstColumn;
  let gap = 0;
  let tabStop = 0;
  for (const [piece] of text.matchAll(/[\t\r]|[^\0-\x1e ]+/g)) {
    if (piece === "\t") {
      tabStop = (Math.floor(Math.max(column, tabStop) / TAB_WIDTH) + 1) * TAB_WIDTH;
      continue;
    }
    const word = piece === "\r" ? "" : piece.replaceAll(HARD_SPACE, " ");
    const start = Math.max(tabStop, column + gap);
    if (word !== "" && start + word.length <= width) {
      output += " ".repeat(start - column) + word;
      column = start + word.length;
    } else {
      output += NEW_LINE + word;
      column = word.length;
    }
    gap = word === "" ? 0 : 1;
    tabStop = 0;
  }
  // A tab with no word after it stops one short, as it does on RISC OS.
  return tabStop > column && tabStop <= width ? output + " ".repeat(tabStop - column - 1) : output;
}

/** In guest memory, each entry is a byte that gives its whole length, its text, and a NUL. A length of 0 ends them. */
export function encodeDictionary(dictionary: readonly string[]): string {
  return `${dictionary.map((entry) => `${String.fromCharCode(entry.length + 2)}${entry}\0`).join("")}\0`;
}
