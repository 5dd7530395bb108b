// The UK's alphabet, Acorn's Latin-1. What each character is comes from its Unicode counterpart.
import { acornCode, toUnicode } from "../../arm/text/latin1.ts";

const CODE_COUNT = 256;
/** Letters whose stroke Unicode does not count as an accent. */
const STROKED: Record<string, string | undefined> = { Ø: "O", ø: "o" };

/** Letters of their own, each with the plain letter that it follows. */
const SORTED_AFTER: Record<string, string | undefined> = {
  æ: "a",
  ð: "d",
  ﬁ: "f",
  ﬂ: "f",
  ø: "o",
  œ: "o",
  ß: "s",
  þ: "t",
};
/** Circumflex, diaeresis, acute, grave, tilde, ring and cedilla, then those letters. */
const ACCENT_ORDER = `\u0302\u0308\u0301\u0300\u0303\u030a\u0327${Object.keys(SORTED_AFTER).join("")}`;
const PLACES_FOR_A_LETTER = 64;

const enum Collation {
  IgnoreCase = 1,
  IgnoreAccents = 2,
}

const unicode = (code: number): string => toUnicode(String.fromCharCode(code));
const is =
  (pattern: RegExp) =>
  (code: number): boolean =>
    pattern.test(unicode(code));

const isControl = (code: number): boolean => code < 0x20 || code === 0x7f;
/** Acorn keeps these codes for the symbols on windows' tools. */
const isWindowSymbol = (code: number): boolean => code >= 0x80 && code <= 0x8b;
const isUpperCase = is(/\p{Lu}/u);
const isLowerCase = is(/(?!µ)\p{Ll}/u);
const isLetter = (code: number): boolean => isUpperCase(code) || isLowerCase(code);
const isSpace = is(/\s/);
const isDigit = is(/\d/);

export const lowerCase = (code: number): number => acornCode(unicode(code).toLowerCase()) ?? code;
export const upperCase = (code: number): number => acornCode(unicode(code).toUpperCase()) ?? code;

export function unaccented(code: number): number {
  const character = unicode(code);
  return isLetter(code) ? (acornCode(STROKED[character] ?? character.normalize("NFD")[0]) ?? code) : code;
}

/** What Ctrl makes of a key. */
export const withControl = (code: number): number =>
  /[@-_a-}]/.test(unicode(unaccented(code))) ? unaccented(code) & 0x1f : code;
export const digitValue = (code: number): number => Number.parseInt(unicode(code), 16) || 0;

/** In the order of Territory_CharacterPropertyTable's codes. */
export const PROPERTIES: readonly ((code: number) => boolean)[] = [
  isControl,
  isUpperCase,
  isLowerCase,
  isLetter,
  (code) => ![isControl, isWindowSymbol, isLetter, isSpace, isDigit].some((test) => test(code)),
  isSpace,
  isDigit,
  is(/[\da-f]/i),
  (code) => unaccented(code) !== code,
  // Every character is written forwards, and none backwards.
  () => true,
  () => false,
];

/** A byte for each character. */
export function byteTable(convert: (code: number) => number): string {
  return String.fromCharCode(...Array.from({ length: CODE_COUNT }, (_, code) => convert(code)));
}

/** A bit for each character. */
export function bitTable(has: (code: number) => boolean): string {
  const bytes = new Uint8Array(CODE_COUNT / 8);
  for (let code = 0; code < CODE_COUNT; code++) if (has(code)) bytes[code >> 3] |= 1 << (code & 7);
  return String.fromCharCode(...bytes);
}

/** Where a character comes in a dictionary: by its letter, then its accent, then capitals first. */
function placeOf(code: number, flags: number): number {
  if (!isLetter(code)) return code * PLACES_FOR_A_LETTER;
  const small = unicode(lowerCase(code));
  const [letter, accent] = SORTED_AFTER[small] ? [SORTED_AFTER[small], small] : small.normalize("NFD");
  const accentPlace = accent && !(flags & Collation.IgnoreAccents) ? ACCENT_ORDER.indexOf(accent) + 1 : 0;
  const casePlace = Number(isLowerCase(code) && !(flags & Collation.IgnoreCase));
  return letter.toUpperCase().charCodeAt(0) * PLACES_FOR_A_LETTER + 2 * accentPlace + casePlace;
}

/** Makes strings whose plain byte order is the dictionary's, one byte for each character. */
export class Collator {
  private readonly ranksByFlags: number[][] = [];

  key(text: string, flags: number): string {
    const known = flags & (Collation.IgnoreCase | Collation.IgnoreAccents);
    if (!this.ranksByFlags[known]) {
      const places = Array.from({ length: CODE_COUNT }, (_, code) => placeOf(code, known));
      this.ranksByFlags[known] = places.map((place) => places.filter((other) => other < place).length);
    }
    return text.replace(/./gs, (character) => String.fromCharCode(this.ranksByFlags[known][character.charCodeAt(0)]));
  }
}
