import { type Arguments, integerSize, wordOfFloat, writeDouble, writeInteger } from "../arguments.ts";
import { type Client, LONG_RUN } from "../client.ts";
import { numberAtStart, valueOfNumber } from "../float-text.ts";
import { Trait } from "../layout.ts";
import { digitValue, fitInteger, isSpace, valueOfDigits } from "../numbers.ts";
import { EOF } from "./stream.ts";

/** A stream or a string. */
export interface Source {
  peek(): number;
  readByte(): number;
}

const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLjzt]?)(\[\^?\]?[^\]]*\]|.?)|./gs;
const BASES: Readonly<Record<string, number>> = { d: 10, i: 0, u: 10, o: 8, x: 16, X: 16, p: 16 };
/** More than a program has memory for. */
const WIDEST_FIELD = 2 ** 25;

/** The input, with a count of what has been read, and a limit for the present field. */
class Scanner {
  count = 0;
  /** The count at which the field ends. */
  limit = Infinity;
  sawEnd = false;

  constructor(
    private readonly client: Client,
    private readonly source: Source,
  ) {}

  /** Reads a character if it passes a test. Otherwise the result is empty. */
  take(accepts: (code: number) => boolean): string {
    if (this.count >= this.limit || this.sawEnd) return "";
    const code = this.source.peek();
    this.sawEnd = code === EOF;
    if (this.sawEnd || !accepts(code)) return "";
    if (++this.count % LONG_RUN === 0) this.client.keepTime(LONG_RUN);
    return String.fromCharCode(this.source.readByte());
  }

  takeAll(accepts: (code: number) => boolean): string {
    // A string that is built a character at a time takes many times its length in memory, so it is done in runs.
    let text = "";
    let run: string[] = [];
    for (let next = this.take(accepts); next !== ""; next = this.take(accepts)) {
      if (run.push(next) < LONG_RUN) continue;
      text += run.join("");
      run = [];
    }
    return text + run.join("");
  }

  skipSpaces(): void {
    while (this.take(isSpace) !== "");
  }

  takeOneOf(characters: string): string {
    return this.take((code) => characters.includes(String.fromCharCode(code)));
  }

  /** As much of a word as comes next, in either case. */
  takeWord(word: string): string {
    let text = "";
    for (const letter of word) {
      const next = this.takeOneOf(letter + letter.toUpperCase());
      if (next === "") break;
      text += next;
    }
    return text;
  }
}

function scanInteger(scanner: Scanner, wantedBase: number): bigint | undefined {
  const negative = scanner.takeOneOf("+-") === "-";
  const zero = scanner.takeOneOf("0");
  const hex = zero !== "" && (wantedBase === 0 || wantedBase === 16) && scanner.takeOneOf("xX") !== "";
  const base = wantedBase || (hex ? 16 : zero ? 8 : 10);
  const digits = zero + scanner.takeAll((code) => digitValue(code) < base);
  if (digits === "") return undefined;
  const value = valueOfDigits(digits, base);
  return negative ? -value : value;
}

/** Takes all that could begin a number. With one character of look-ahead, what is not then a whole one is lost. */
function scanFloat(scanner: Scanner, c99: boolean): string | undefined {
  let text = scanner.takeOneOf("+-");
  const word = c99 ? scanner.takeWord("infinity") || scanner.takeWord("nan") : "";
  if (word === "") {
    text += scanner.takeOneOf("0");
    const hex = c99 && text.endsWith("0") ? scanner.takeOneOf("xX") : "";
    const digits = (base: number): string => scanner.takeAll((code) => digitValue(code) < base);
    text += hex + digits(hex ? 16 : 10);
    if (scanner.takeOneOf(".")) text += `.${digits(hex ? 16 : 10)}`;
    const exponent = /[\da-f]/i.test(text) ? scanner.takeOneOf(hex ? "pP" : "eE") : "";
    if (exponent) text += exponent + scanner.takeOneOf("+-") + digits(10);
  }
  return numberAtStart(text + word, c99) === text + word ? text + word : undefined;
}

/** The test for a conversion such as [^a-z]. */
function scanSet(conversion: string): (code: number) => boolean {
  const negated = conversion[1] === "^";
  const ranges = [...conversion.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gs)];
  const members = new Uint8Array(256);
  for (const [whole, first, last = first] of ranges) {
    if (last >= first) members.fill(1, first.charCodeAt(0), last.charCodeAt(0) + 1);
    else for (const character of whole) members[character.charCodeAt(0)] = 1;
  }
  return (code) => (members[code] === 1) !== negated;
}

/** Reads one field. The result stores it at an address; it is undefined if the input does not match. */
function scanField(
  client: Client,
  scanner: Scanner,
  conversion: string,
  modifier: string,
): ((address: number) => void) | undefined {
  const { memory } = client;
  if (conversion in BASES) {
    const number = scanInteger(scanner, BASES[conversion]);
    if (number === undefined) return undefined;
    const { value } = fitInteger(number, 64, conversion === "d" || conversion === "i");
    return (address) => writeInteger(client, address, value, integerSize(modifier));
  }
  if (/^[aefg]$/i.test(conversion)) {
    const text = scanFloat(scanner, client.has(Trait.C99));
    if (text === undefined) return undefined;
    if (modifier === "") return (address) => memory.writeWord(address, wordOfFloat(valueOfNumber(text, true)));
    return (address) => writeDouble(client, address, valueOfNumber(text, false));
  }
  if (conversion === "c") {
    const text = scanner.takeAll(() => true);
    return scanner.count < scanner.limit ? undefined : (address) => memory.writeText(address, text);
  }
  if (conversion !== "s" && conversion.length < 2) return undefined;
  const text = scanner.takeAll(conversion === "s" ? (code) => !isSpace(code) : scanSet(conversion));
  return text === "" ? undefined : (address) => client.putString(address, text);
}

/** Returns how many fields were stored, or EOF if the input ended before the first. */
export function scanText(client: Client, source: Source, format: string, args: Arguments): number {
  const scanner = new Scanner(client, source);
  let stored = 0;
  for (const [whole, suppressed, width, modifier, conversion] of format.matchAll(DIRECTIVE)) {
    scanner.limit = Infinity;
    const isBlank = isSpace(whole.charCodeAt(0));
    if (isBlank || (conversion !== undefined && !/^[cn[]/.test(conversion))) scanner.skipSpaces();
    if (isBlank) continue;
    if (conversion === "n") {
      if (!suppressed) writeInteger(client, args.word(), BigInt(scanner.count), integerSize(modifier));
      continue;
    }
    const start = scanner.count;
    const failure = (): number => (stored === 0 && scanner.sawEnd && scanner.count === start ? EOF : stored);
    if (conversion === undefined || conversion === "%") {
      if (scanner.takeOneOf(conversion ?? whole) === "") return failure();
      continue;
    }
    scanner.limit = start + Math.min(Number(width) || (conversion === "c" ? 1 : Infinity), WIDEST_FIELD);
    const store = scanField(client, scanner, conversion, modifier);
    if (!store) return failure();
    if (suppressed) continue;
    store(args.word());
    stored++;
  }
  return stored;
}
