// Locales: "C", and that of the present territory.
import { bytesOf } from "../../kernel/guest-memory.ts";
import { writeWords } from "../../kernel/words.ts";
import type { Client, Routines } from "./client.ts";
import { Ctype, State } from "./layout.ts";

const enum Category {
  Collate = 1,
  Ctype = 2,
  Monetary = 4,
  Numeric = 8,
  All = 31,
}

const CURRENT_TERRITORY = -1;
const LATIN_1 = "ISO8859-1";
/** The name of a mixture of the two locales is this, then the categories that follow the territory. */
const MIXED = "=";
const CHAR_MAX = 255;
const NAME_BUFFER_SIZE = 64;

/** A struct lconv has these strings and then these bytes, in the order of Territory_ReadSymbols. */
const CONVENTION_STRINGS = 10;
const CONVENTION_BYTES = 8;
const NUMERIC_CONVENTIONS = 3;

/** Each class of ASCII characters, and the number of its table in Territory_CharacterPropertyTable. */
const CLASSES: readonly { bit: number; ascii: RegExp; property?: number }[] = [
  { bit: Ctype.Control, ascii: /[\0-\x1f\x7f]/ },
  { bit: Ctype.Upper, ascii: /[A-Z]/, property: 1 },
  { bit: Ctype.Lower, ascii: /[a-z]/, property: 2 },
  { bit: Ctype.Punctuation, ascii: /[!-/:-@[-`{-~]/, property: 4 },
  { bit: Ctype.Space, ascii: /[\t-\r ]/, property: 5 },
  { bit: Ctype.Digit, ascii: /\d/ },
  { bit: Ctype.HexLetter, ascii: /[A-Fa-f]/ },
  { bit: Ctype.Blank, ascii: / / },
];

const followsTerritory = (client: Client, category: Category): boolean => (client.get(State.Locale) & category) !== 0;

export function writeCtypeTable(client: Client): void {
  const { os, memory } = client;
  const table = new Uint8Array(256);
  for (const { bit, ascii, property } of CLASSES) {
    for (let code = 0; code < 128; code++) if (ascii.test(String.fromCharCode(code))) table[code] |= bit;
    if (property === undefined || !followsTerritory(client, Category.Ctype)) continue;
    const bits = memory.readBytes(os.swi("Territory_CharacterPropertyTable", CURRENT_TERRITORY, property)[0], 32);
    for (let code = 128; code < 256; code++) if (bits[code >>> 3] & (1 << (code & 7))) table[code] |= bit;
  }
  memory.writeBytes(client.get(State.Ctype), table);
}

function territoryName({ os }: Client): string {
  return os.withBuffer(NAME_BUFFER_SIZE, (buffer) => {
    os.swi("Territory_NumberToName", os.swi("Territory_Number")[0], buffer, NAME_BUFFER_SIZE);
    return os.memory.readString(buffer);
  });
}

/** The categories that a locale's name gives to the territory. */
function categoriesIn(client: Client, name: string): number | undefined {
  if (name === "C" || name === "POSIX") return 0;
  if (name.startsWith(MIXED)) return Number(name.slice(1)) & Category.All;
  if (name === LATIN_1) return Category.Collate | Category.Ctype;
  return name === "" || name.toLowerCase() === territoryName(client).toLowerCase() ? Category.All : undefined;
}

function setlocale(client: Client, categories: number, name: number): number {
  if (categories === 0 || categories > Category.All) return 0;
  if (name !== 0) {
    const wanted = categoriesIn(client, client.string(name));
    if (wanted === undefined) return 0;
    client.set(State.Locale, (client.get(State.Locale) & ~categories) | (wanted & categories));
    writeCtypeTable(client);
  }
  const chosen = client.get(State.Locale) & categories;
  if (chosen === 0) return client.library.constant("C");
  return client.library.constant(chosen === categories ? territoryName(client) : `${MIXED}${chosen}`);
}

function localeconv(client: Client): number {
  const { os, memory, library } = client;
  const conventions = client.state + State.Conventions;
  for (let index = 0; index < CONVENTION_STRINGS + CONVENTION_BYTES; index++) {
    const local = followsTerritory(client, index < NUMERIC_CONVENTIONS ? Category.Numeric : Category.Monetary);
    const symbol = local ? os.swi("Territory_ReadSymbols", CURRENT_TERRITORY, index)[0] : undefined;
    if (index < CONVENTION_STRINGS) {
      memory.writeWord(conventions + 4 * index, symbol ?? library.constant(index === 0 ? "." : ""));
    } else memory.writeByte(conventions + 4 * CONVENTION_STRINGS + index - CONVENTION_STRINGS, symbol ?? CHAR_MAX);
  }
  return conventions;
}

/** Every character is one byte, in both locales. */
function mbtowc({ memory }: Client, wide: number, text: number, limit: number): number {
  if (text === 0) return 0;
  if (limit === 0) return -1;
  const code = memory.readByte(text);
  if (wide !== 0) memory.writeWord(wide, code);
  return code === 0 ? 0 : 1;
}

export const LOCALE_ROUTINES: Routines = {
  setlocale,
  localeconv,
  strcoll(client, first, second) {
    if (followsTerritory(client, Category.Collate)) {
      return client.os.swi("Territory_Collate", CURRENT_TERRITORY, first, second, 0)[0];
    }
    const [a, b] = [client.string(first), client.string(second)];
    return Number(a > b) - Number(a < b);
  },
  strxfrm(client, to, from, size) {
    if (followsTerritory(client, Category.Collate)) {
      return client.os.swi("Territory_TransformString", CURRENT_TERRITORY, to, from, size)[0];
    }
    const text = client.string(from);
    if (text.length < size) client.putString(to, text);
    return text.length;
  },
  mbtowc,
  mblen: (client, text, limit) => mbtowc(client, 0, text, limit),
  wctomb({ memory }, text, code) {
    if (text === 0) return 0;
    if (code > CHAR_MAX) return -1;
    memory.writeByte(text, code);
    return 1;
  },
  mbstowcs(client, wide, address, limit) {
    const text = client.string(address);
    if (wide === 0) return text.length;
    client.memory.check(wide, 4 * Math.min(text.length + 1, limit), true);
    const codes = bytesOf(`${text}\0`.slice(0, limit));
    writeWords(client.memory, wide, codes);
    return Math.min(text.length, limit);
  },
  wcstombs({ memory }, text, wide, limit) {
    for (let count = 0; text === 0 || count < limit; count++) {
      const code = memory.readWord(wide + 4 * count);
      if (code > CHAR_MAX) return -1;
      if (text !== 0) memory.writeByte(text + count, code);
      if (code === 0) return count;
    }
    return limit;
  },
};
