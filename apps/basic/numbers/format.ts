// @% holds, from its low byte: the field width, the number of digits, the style, and whether STR$ obeys it.
import { hexDigits } from "../../../arm/text/hex.ts";
import { POWERS_OF_TEN, timesPowerOfTen } from "./powers-of-ten.ts";

export const DEFAULT_FORMAT = 0x90a;
const STYLES = "GEF";
const DECIMAL_COMMA = 0x800000;
const APPLIES_TO_STR = 0xff000000;
const MAX_DIGITS = 10;
const SMALLEST_PLAIN_EXPONENT = -2;
const EXPONENT_WIDTH = 3;
const SMALL_INTEGER_DIGITS = 9;
const SMALL_INTEGER = 10 ** SMALL_INTEGER_DIGITS;

const enum Style {
  General,
  Exponent,
  Fixed,
}

/** Where each byte lies in @%. */
const enum Shift {
  Width = 0,
  Digits = 8,
  Style = 16,
  AppliesToStr = 24,
}

export const fieldWidth = (format: number): number => format & 0xff;
const digitsOf = (format: number): number => (format >> Shift.Digits) & 0xff;
/** The byte's top bit is DECIMAL_COMMA. */
const styleOf = (format: number): Style => (format >> Shift.Style) & 0x7f;

/** The power of ten of a number's first digit. */
function exponentOf(size: number): number {
  if (size === 0) return 0;
  const estimate = Math.floor(Math.log10(size));
  if (size < timesPowerOfTen(1, estimate)) return estimate - 1;
  return size < timesPowerOfTen(1, estimate + 1) ? estimate : estimate + 1;
}

/**
 * The digits, as a whole number, that are left when so many are kept from the first, whose power of ten is given.
 * Acorn rounds by adding a half that falls a little short, so an exact tie goes down, except at one significant
 * digit, where the half is exact.
 */
function roundedDigits(size: number, exponent: number, count: number): number {
  const places = count - 1 - exponent;
  const whole = Math.floor(timesPowerOfTen(size, places));
  const halfway = timesPowerOfTen(10 * whole + 5, -places - 1);
  if (size !== halfway) return size < halfway ? whole : whole + 1;
  return count > 1 ? whole : whole + 1;
}

/** Engines write small integers much faster than other numbers, so ten digits are written in two parts. */
function digitsText(whole: number): string {
  if (whole < SMALL_INTEGER) return `${whole | 0}`;
  const first = Math.floor(whole / SMALL_INTEGER);
  return `${first | 0}${`${(whole - first * SMALL_INTEGER) | 0}`.padStart(SMALL_INTEGER_DIGITS, "0")}`;
}

function significantDigits(size: number, count: number): { digits: number; exponent: number } {
  const exponent = exponentOf(size);
  const digits = roundedDigits(size, exponent, count);
  return digits < POWERS_OF_TEN[count] ? { digits, exponent } : { digits: digits / 10, exponent: exponent + 1 };
}

function withPoint(digits: string, before: number): string {
  return digits.length > before ? `${digits.slice(0, before)}.${digits.slice(before)}` : digits.padEnd(before, "0");
}

function general(size: number, count: number): string {
  if (Number.isInteger(size) && size < POWERS_OF_TEN[count]) return digitsText(size);
  let { digits, exponent } = significantDigits(size, count);
  while (Number.isInteger(digits / 10)) digits /= 10;
  const text = digitsText(digits);
  if (exponent >= count || exponent < SMALLEST_PLAIN_EXPONENT) return `${withPoint(text, 1)}E${exponent}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${text}` : withPoint(text, exponent + 1);
}

function exponential(size: number, count: number): string {
  const { digits, exponent } = significantDigits(size, count);
  const text = digitsText(digits).padEnd(count, "0");
  return `${text[0]}.${text.slice(1)}E${`${exponent}`.padEnd(EXPONENT_WIDTH)}`;
}

function fixed(size: number, places: number): string {
  const exponent = exponentOf(size);
  const significant = places + 1 + exponent;
  if (size !== 0 && significant > MAX_DIGITS) return general(size, MAX_DIGITS);
  const text = digitsText(roundedDigits(size, exponent, significant)).padStart(places + 1, "0");
  const before = text.length - places;
  return `${text.slice(0, before)}.${text.slice(before)}`;
}

/** A number as PRINT shows it, before it is padded to its field. */
export function formatNumber(value: number, format: number): string {
  const size = Math.abs(value);
  const style = styleOf(format);
  const places = Math.min(digitsOf(format), MAX_DIGITS);
  const floating = style === Style.Exponent ? exponential : general;
  const text = style === Style.Fixed ? fixed(size, places) : floating(size, places || MAX_DIGITS);
  return (value < 0 ? "-" : "") + (format & DECIMAL_COMMA ? text.replace(".", ",") : text);
}

/** A number as STR$ gives it. */
export function numberToString(value: number, format: number): string {
  return formatNumber(value, format & APPLIES_TO_STR ? format : 0);
}

export function formatHex(value: number): string {
  return hexDigits(value >>> 0);
}

/** What `@%="+F10.2"` makes of a format. Parts that are left out stay as they were. */
export function withFormatString(format: number, text: string): number {
  const [, plus, style, width, point, digits] = /^(\+?)([GEF]?)(\d*)(?:([.,])(\d*))?/i.exec(text) ?? [];
  const withByte = (word: number, shift: Shift, byte: number): number =>
    (word & ~(0xff << shift)) | ((byte & 0xff) << shift);
  let result = withByte(format, Shift.AppliesToStr, plus ? 1 : 0);
  if (style) result = withByte(result, Shift.Style, STYLES.indexOf(style.toUpperCase())) | (format & DECIMAL_COMMA);
  if (width) result = withByte(result, Shift.Width, Number(width));
  if (point) result = point === "," ? result | DECIMAL_COMMA : result & ~DECIMAL_COMMA;
  return digits ? withByte(result, Shift.Digits, Number(digits)) : result;
}

/** The reverse, for LVAR. */
export function formatString(format: number): string {
  const style = (STYLES[styleOf(format)] ?? STYLES[Style.General]).toLowerCase();
  const point = format & DECIMAL_COMMA ? "," : ".";
  return `${format & APPLIES_TO_STR ? "+" : ""}${style}${fieldWidth(format)}${point}${digitsOf(format)}`;
}
