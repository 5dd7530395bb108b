// The one reader of BASIC, assembly and Obey sources. It uses nothing of Node's, since the page uses it too.
import { decodeUnicode, INVALID, withPlainLineEnds } from "./encodings.ts";
import { hexDigits } from "./hex.ts";
import { acornCode } from "./latin1.ts";

export const MOST_SOURCE_BYTES = 16 << 20;

export type SourceLanguage = "basic" | "assembly" | "obey";

/** Text that cannot reach the guest as it stands. The message starts with the file, line and column. */
export class SourceTextError extends Error {
  override readonly name = "SourceTextError";

  constructor(
    readonly reason: string,
    readonly file: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(`${file}:${line}:${column}: ${reason}`);
  }
}

/** "text" is what a language passes on unread, such as DATA or a star command. */
type Place = "code" | "string" | "unclosed string" | "text" | "comment";

/** Finds the stretches of a source that are not code. The name of the group that matches is the place. */
const STRETCHES: Readonly<Record<SourceLanguage, RegExp>> = {
  // ";" starts a comment in the inline assembler but not in PRINT, so it counts as one only if no string follows.
  basic:
    /(?<string>"[^"\n]*"?)|(?<comment>REM.*|^[ \t\d]*\*[ *]*\|.*|;[^";\n]*$|\\.*)|(?<text>DATA.*|(?:^[ \t\d]*|:[ \t]*)\*.*)/gm,
  // Before an operator, "@" is the counter of a storage map.
  assembly:
    /(?<comment>(?:;|\/\/|@(?![-+*,)])|^[ \t]*[@#]|^\*).*|\/\*[\s\S]*?(?:\*\/|(?![\s\S])))|(?<text>'\\?.')|(?<string>"[^"\\\n]*(?:\\.[^"\\\n]*){0,999}"?)/gm,
  obey: /(?<comment>^[ \t*]*\|.*)|(?<text>.+)/gm,
};

/** All but ASCII, and the zero byte. */
const SUSPECT = /[^\x01-\x7f]/gu;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/;
const WIDE_SPACE = /[\xa0\u2000-\u200a\u202f\u205f\u3000]/;

/** What a file's name, in the host's style or RISC OS's, says that it holds. */
export function sourceLanguageOf(fileName: string): SourceLanguage | undefined {
  if (/([./]bas(,fff)?|,f(fb|d1))$/i.test(fileName)) return "basic";
  if (/[./](s|asm)(,fff)?$/i.test(fileName)) return "assembly";
  return /([./]obey|,feb)$/i.test(fileName) ? "obey" : undefined;
}

function guessLanguage(text: string): SourceLanguage {
  if (/^[ *]*\|/.test(text)) return "obey";
  return /\b(REM|PRINT|PROC\w+)\b/.test(text) ? "basic" : "assembly";
}

/** Gives a function that tells the place of each index that it is given, in rising order. */
function placesIn(text: string, language: SourceLanguage): (index: number) => Place {
  const stretches = text.replaceAll("\xa0", " ").matchAll(STRETCHES[language]);
  let stretch = stretches.next().value;
  return (index) => {
    while (stretch && stretch.index + stretch[0].length <= index) stretch = stretches.next().value;
    if (!stretch || index < stretch.index) return "code";
    if (stretch.groups?.string) return stretch[0].endsWith('"') ? "string" : "unclosed string";
    return stretch.groups?.comment ? "comment" : "text";
  };
}

/** Acorn has a hard space of its own. It is meant if it is only in strings, and else came from a web page's layout. */
function meansHardSpaces(text: string, language: SourceLanguage): boolean {
  const placeOf = placesIn(text, language);
  for (const { index } of text.matchAll(/\xa0/g)) if (placeOf(index) !== "string") return false;
  return true;
}

/** The code comes first, since the character itself becomes "?" if the message is shown inside the machine. */
function describe(character: string): string {
  const code = `U+${hexDigits(character.codePointAt(0) ?? 0, 4)}`;
  return /\p{C}/u.test(character) ? code : `${code} (${character})`;
}

/** Why a character cannot stand where it does, if it cannot. */
function objection(character: string, place: Place): string | undefined {
  if (character === "\0") return "This is not a text file: it has a zero byte";
  if (place === "comment") return undefined;
  if ("“”„".includes(character) && (place === "code" || place === "unclosed string")) {
    return `A curly quote, ${character}, cannot start or end a string: type a straight one, "`;
  }
  if (place === "code" && "‘’‚".includes(character)) {
    return `A curly quote, ${character}, will not do: type a straight one, '`;
  }
  if (place === "code" && "‐‑–—−".includes(character)) return `A dash, ${character}, is not a minus sign: type -`;
  if (character === INVALID) return "The bytes here are not valid in the file's encoding";
  return acornCode(character) === undefined ? `Acorn's Latin-1 has no character ${describe(character)}` : undefined;
}

/** As decodeSource, for text that is already Unicode, such as an editor's. */
export function convertSource(unicode: string, fileName: string, language?: SourceLanguage): string {
  const text = withPlainLineEnds(unicode).normalize("NFC");
  if (text.search(SUSPECT) < 0) return text;
  const syntax = language ?? sourceLanguageOf(fileName) ?? guessLanguage(text);
  const placeOf = placesIn(text, syntax);
  const keepsHardSpaces = meansHardSpaces(text, syntax);
  return text.replace(SUSPECT, (character, index: number) => {
    const place = placeOf(index);
    if (INVISIBLE.test(character)) return "";
    if (WIDE_SPACE.test(character)) return keepsHardSpaces && character === "\xa0" ? character : " ";
    const reason = objection(character, place);
    if (reason === undefined) return String.fromCharCode(acornCode(character) ?? "?".charCodeAt(0));
    const before = text.slice(0, index).split("\n");
    throw new SourceTextError(reason, fileName, before.length, before[before.length - 1].length + 1);
  });
}

/**
 * Turns a source file, in any usual encoding and with any line ends, into Acorn Latin-1 codes with "\n" between the
 * lines. The language decides what is a comment; if it is not given, the file's name and content decide it.
 */
export function decodeSource(bytes: Uint8Array, fileName: string, language?: SourceLanguage): string {
  if (bytes.length > MOST_SOURCE_BYTES) {
    throw new SourceTextError(`A source file may be at most ${MOST_SOURCE_BYTES >> 20} MB`, fileName, 1, 1);
  }
  return convertSource(decodeUnicode(bytes, fileName), fileName, language);
}
