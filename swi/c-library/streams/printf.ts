import { textOf } from "../../../kernel/guest-memory.ts";
import { type Arguments, integerSize, writeInteger } from "../arguments.ts";
import type { Client } from "../client.ts";
import { fixedText, hexText, significantDigits } from "../float-text.ts";

const CONVERSION = /^%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLjzt]?)(.?)/s;
const DEFAULT_PRECISION = 6;
const POINTER_DIGITS = 8;
/** More than a program has memory for. It bounds what a wild width can cost the host. */
const LONGEST_RESULT = 2 ** 25;
const MOST_CONVERSIONS = 0x10000;
const BASES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };

interface Specification {
  readonly flags: string;
  readonly precision: number | undefined;
  readonly modifier: string;
  readonly letter: string;
}

/** Zeros that fill the width go between the prefix and the body. */
interface Field {
  readonly prefix?: string;
  readonly body: string;
  readonly takesZeros?: boolean;
}

function signOf(negative: boolean, flags: string): string {
  if (negative) return "-";
  return flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function nextInteger(args: Arguments, size: number, signed: boolean): number | bigint {
  if (size === 8) return signed ? BigInt.asIntN(64, args.long()) : args.long();
  const spare = 32 - 8 * size;
  return signed ? (args.word() << spare) >> spare : (args.word() << spare) >>> spare;
}

function integerField({ flags, precision, modifier, letter }: Specification, args: Arguments): Field {
  const signed = letter === "d" || letter === "i";
  const value = nextInteger(args, integerSize(modifier), signed);
  const magnitude = (value < 0 ? -value : value).toString(BASES[letter]);
  const isZero = magnitude === "0";
  const digits = (isZero ? "" : magnitude).padStart(precision ?? 1, "0");
  const alternative = flags.includes("#");
  const radix = alternative && !isZero && BASES[letter] === 16 ? `0${letter}` : "";
  const body = alternative && letter === "o" && digits[0] !== "0" ? `0${digits}` : digits;
  return {
    prefix: signed ? signOf(value < 0, flags) : radix,
    body: letter === "X" ? body.toUpperCase() : body,
    takesZeros: precision === undefined,
  };
}

function exponentText({ digits, power }: { digits: string; power: number }, letter: string, width: number): string {
  return `${digits[0]}.${digits.slice(1)}${letter}${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(width, "0")}`;
}

/** A finite magnitude, always with a point. */
function floatText(value: number, style: string, precision: number | undefined): string {
  const places = precision ?? DEFAULT_PRECISION;
  if (style === "f") return fixedText(value, places);
  if (style === "a") return exponentText(hexText(value, precision), "p", 1);
  const count = style === "e" ? places + 1 : Math.max(places, 1);
  const rounded = significantDigits(value, count);
  const fixed = style === "g" && rounded.power >= -4 && rounded.power < count;
  return fixed ? fixedText(value, count - 1 - rounded.power) : exponentText(rounded, "e", 2);
}

function floatField({ flags, precision, letter }: Specification, args: Arguments): Field {
  const value = args.double();
  const style = letter.toLowerCase();
  const cased = (text: string): string => (letter === style ? text : text.toUpperCase());
  const sign = signOf(value < 0 || Object.is(value, -0), flags);
  if (!Number.isFinite(value)) return { prefix: sign, body: cased(Number.isNaN(value) ? "nan" : "inf") };
  let body = floatText(Math.abs(value), style, precision);
  if (!flags.includes("#")) {
    if (style === "g") body = body.replace(/(?<=[.1-9])0+(?=e|$)/, "");
    body = body.replace(style === "a" ? /\.(?=p)/ : /\.(?=e|$)/, "");
  }
  return { prefix: sign + cased(style === "a" ? "0x" : ""), body: cased(body), takesZeros: true };
}

/** With a precision, the string need not have an end. */
function stringAt(client: Client, address: number, precision: number | undefined, wide: boolean): string {
  const { memory } = client;
  if (address === 0) return "";
  if (precision === undefined && !wide) return client.string(address);
  const step = wide ? 4 : 1;
  let length = 0;
  while (length !== precision && memory.readByte(address + step * length) !== 0) length++;
  if (!wide) return memory.readText(address, length);
  return textOf(Uint8Array.from(client.words(address, length)));
}

function fieldFor(client: Client, specification: Specification, args: Arguments): Field {
  const { letter, precision, modifier } = specification;
  if (letter === "s") return { body: stringAt(client, args.word(), precision, modifier === "l") };
  if (letter in BASES) return integerField(specification, args);
  if (letter === "c") return { body: String.fromCharCode(args.word() & 0xff) };
  if (letter === "p") return { body: args.word().toString(16).padStart(POINTER_DIGITS, "0"), takesZeros: true };
  return /[aefg]/i.test(letter) ? floatField(specification, args) : { body: letter };
}

function padded({ prefix = "", body, takesZeros }: Field, flags: string, width: number): string {
  if (flags.includes("-") || width < 0) return (prefix + body).padEnd(Math.abs(width));
  if (takesZeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

/** What printf would print. Undefined if that is too long, or has too many conversions. */
export function formatText(client: Client, format: string, args: Arguments): string | undefined {
  const numberIn = (text: string): number => (text === "*" ? args.word() | 0 : Number(text));
  let text = "";
  let done = 0;
  let conversions = 0;
  for (let start = format.indexOf("%"); start >= 0; start = format.indexOf("%", done)) {
    const [whole = "%", flags, widthText, precisionText, modifier, letter] = CONVERSION.exec(format.slice(start)) ?? [];
    text += format.slice(done, start);
    done = start + whole.length;
    const width = numberIn(widthText);
    const given = precisionText === undefined ? -1 : numberIn(precisionText);
    const precision = given < 0 ? undefined : given;
    const leastLength = text.length + Math.abs(width) + (letter === "s" ? 0 : given);
    if (leastLength > LONGEST_RESULT || ++conversions > MOST_CONVERSIONS) return undefined;
    if (letter === "n") writeInteger(client, args.word(), BigInt(text.length), integerSize(modifier));
    else text += padded(fieldFor(client, { flags, precision, modifier, letter }, args), flags, width);
  }
  return text + format.slice(done);
}
