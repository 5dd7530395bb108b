import { bufferOverflow } from "../../kernel/errors.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";
import { badString } from "./errors.ts";
import { LONGEST_TEXT } from "./guest-line.ts";

/** The top bits of R2 in OS_GSInit and OS_GSTrans. */
export const enum GsFlag {
  None = 0,
  /** Set by `begin`, for a string that opened with a quotation mark. */
  Quoted = 1 << 28,
  SpaceEnds = 1 << 29,
  KeepBars = 1 << 30,
  KeepQuotes = 1 << 31,
}

/** What `<name>` stands for, if anything. */
export type Expand = (name: string) => string | undefined;

/** What one piece of the source becomes. `text` is undefined at the end. */
interface Item {
  text: string | undefined;
  next: number;
  /** At the end, the index of what counts as the terminator. */
  terminator?: number;
}

/** Where a translation begins, once leading spaces and any opening quotation mark have been skipped. */
interface Start {
  readonly position: number;
  readonly flags: number;
}

interface Translation {
  text: string;
  next: number;
  /** The index of what counts as the source's terminator. It is absent if the translation stopped short. */
  terminator?: number;
}

const TOP_BIT = 0x80;
const CASE_BIT = 0x20;
/** The bits of a letter that are its control code. */
const CONTROL_MASK = 0x1f;

/** The code that `|` makes of the character after it. */
function barCode(character: string): number {
  const code = character.charCodeAt(0);
  if (code & TOP_BIT) return code ^ CASE_BIT;
  if (character === "?") return Ascii.Delete;
  if (character === "`") return barCode("_");
  return character >= "@" && character <= "~" && character !== "|" ? code & CONTROL_MASK : code;
}

function endsLine(source: string, position: number): boolean {
  return position >= source.length || "\0\n\r".includes(source[position]);
}

/** `|x` is a control code, and `|!` sets the top bit of whatever follows it. */
function readBar(source: string, position: number, flags: number, expand: Expand): Item {
  let start = position;
  while (source.startsWith("|!", start)) start += 2;
  if (start > position) {
    const { text, next } = readItem(source, start, flags, expand);
    if (text === undefined) throw badString();
    return { text: text && String.fromCharCode(text.charCodeAt(0) | TOP_BIT) + text.slice(1), next };
  }
  if (source.charAt(position + 1) < " ") throw badString();
  return { text: String.fromCharCode(barCode(source[position + 1])), next: position + 2 };
}

/** `<65>` is a character, and `<Name>` a variable. Any other `<` stands for itself. */
function readAngleBrackets(source: string, position: number, expand: Expand): Item {
  const reference = /<([^\0- >][^\0-\x1f>]{0,254})>/y;
  reference.lastIndex = position;
  const inside = reference.exec(source)?.[1];
  if (inside === undefined) return { text: "<", next: position + 1 };
  const code = wholeUnsigned(inside);
  const text = code === undefined ? (expand(inside.split(" ", 1)[0]) ?? "") : String.fromCharCode(code & 0xff);
  return { text, next: reference.lastIndex };
}

/** Two stand for one. One alone ends the string, and the spaces after it are skipped. */
function readQuotationMark(source: string, after: number): Item {
  if (source[after] === '"') return { text: '"', next: after + 1 };
  let next = after;
  while (source[next] === " ") next++;
  return { text: undefined, next, terminator: next };
}

/** Does the work of OS_GSInit. `first` is the index of the first character that is not a space. */
export function begin(source: string, flags: number): Start & { first: number } {
  let first = 0;
  while (source[first] === " ") first++;
  const quoted = source[first] === '"' && !(flags & GsFlag.KeepQuotes);
  return quoted ? { first, position: first + 1, flags: flags | GsFlag.Quoted } : { first, position: first, flags };
}

export function readItem(source: string, position: number, flags: number, expand: Expand): Item {
  const character = source[position];
  const next = position + 1;
  if (flags & GsFlag.Quoted) {
    if (endsLine(source, position)) throw badString();
    if (character === '"') return readQuotationMark(source, next);
  } else if (endsLine(source, position) || (character === " " && flags & GsFlag.SpaceEnds)) {
    return { text: undefined, next, terminator: position };
  }
  if (character < " ") throw badString();
  if (character === "|" && !(flags & GsFlag.KeepBars)) return readBar(source, position, flags, expand);
  if (character === "<") return readAngleBrackets(source, position, expand);
  return { text: character, next };
}

/** Translates to the end of the source, or until it has `limit` characters. */
export function translateFrom(source: string, start: Start, expand: Expand, limit = Infinity): Translation {
  let text = "";
  let next = start.position;
  while (text.length < limit) {
    const item = readItem(source, next, start.flags, expand);
    next = item.next;
    if (item.text === undefined) return { text, next, terminator: item.terminator };
    text += item.text;
    if (text.length > LONGEST_TEXT) throw bufferOverflow();
  }
  return { text: text.slice(0, limit), next };
}

/** Writes a text so that GSTrans would give it back. */
export function gsEscape(text: string): string {
  return text.replace(/[\0-\x1f"<|\x7f]/g, (character) => {
    const code = character.charCodeAt(0);
    if (code === Ascii.Delete) return "|?";
    return `|${code < Ascii.Space ? String.fromCharCode("@".charCodeAt(0) + code) : character}`;
  });
}
