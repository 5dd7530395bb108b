// Acorn's Latin-1 is ISO 8859-1 with printable characters at &80-&9F, where ISO has control codes.
// &80 is the euro sign of later versions. &83, &84 and &87-&8B are the desktop's window furniture in RISC OS 3:
// they get the nearest symbols, so that every code has a character of its own.
const ACORN_EXTRAS = "€Ŵŵ◰✘Ŷŷ⑧⇦⇨⇩⇧…™‰•‘’‹›“”„–—−Œœ†‡ﬁﬂ";
const FIRST_EXTRA = 0x80;
const AFTER_EXTRAS = 0xa0;

/** Turns a string of Acorn Latin-1 codes into Unicode. Control codes pass through. */
export function toUnicode(acorn: string): string {
  return acorn.replace(/[\x80-\x9f]/g, (extra) => ACORN_EXTRAS.charAt(extra.charCodeAt(0) - FIRST_EXTRA));
}

/** The same, with "?" for each control code but a tab, so that it is safe to send to a terminal. */
export const printable = (acorn: string): string => toUnicode(acorn).replace(/[\0-\x08\n-\x1f\x7f]/g, "?");

/** The Acorn Latin-1 code of one Unicode character, if it has one. */
export function acornCode(character: string): number | undefined {
  if (character.length !== 1) return undefined;
  const code = character.charCodeAt(0);
  if (code < FIRST_EXTRA || (code >= AFTER_EXTRAS && code <= 0xff)) return code;
  const extra = ACORN_EXTRAS.indexOf(character);
  return extra < 0 ? undefined : FIRST_EXTRA + extra;
}

/** Turns Unicode into Acorn Latin-1 codes, with "?" for each character that Acorn lacks. Acorn codes pass through. */
export function toAcorn(unicode: string): string {
  if (!/[^\0-\xff]/.test(unicode)) return unicode;
  return unicode.normalize("NFC").replace(/[^\0-\xff]/gu, (character) => {
    const code = acornCode(character);
    return code === undefined ? "?" : String.fromCharCode(code);
  });
}
