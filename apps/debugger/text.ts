import { hex8, hexDigits } from "../../arm/text/hex.ts";
import { printable, toUnicode } from "../../arm/text/latin1.ts";

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };
const TAB_WIDTH = 8;

export const addressText = (address: number): string => `&${hex8(address)}`;

/** A line of a source, with its tabs expanded. */
export function sourceText(line: string): string {
  const spaced = line
    .split("\t")
    .reduce((done, part) => done + " ".repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + part);
  return printable(spaced).trimEnd();
}

/** A guest's text in quotes, with C's escapes for what cannot be shown. */
export function quoted(text: string): string {
  const escaped = text.replace(/[\0-\x1f\x7f"\\]/g, (odd) => ESCAPES[odd] ?? `\\x${hexDigits(odd.charCodeAt(0), 2)}`);
  return `"${toUnicode(escaped)}"`;
}

/** Bytes as a dump shows them, in Acorn codes. */
export const characters = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => (byte < 0x20 || byte === 0x7f ? "." : String.fromCharCode(byte))).join("");

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
