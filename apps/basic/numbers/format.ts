// @% holds, from its low byte: the field width, the number of digits, the style, and whether STR$ obeys it.
import { hexDigits } from "../../../arm/text/hex.ts";

export const DEFAULT_FORMAT = 0x90a;
const STYLES = "GEF";
const DECIMAL_COMMA = 0x800000;
const APPLIES_TO_STR = 0xff000000;
const MAX_DIGITS = 10;
const POWERS_OF_TEN = Array.from({ length: MAX_DIGITS + 1 }, (_, power) => 10 ** power);
const SMALLEST_PLAIN_EXPONENT = -2;
const EXPONENT_WIDTH = 3;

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

/**
 * Acorn rounds by adding a half that falls a little short, so an exact tie goes down, except at one significant
 * digit, where the half is exact. `longer` is the value written with one digit too many.
 */
function nudged(size: number, longer: string, significant: number): number {
  return significant > 1 && /5(e|$)/.test(longer) && Number(longer) === size ? size * (1 - 2 ** -45) : size;
}

function significantDigits(size: number, count: number): { digits: string; exponent: number } {
  const [mantissa, exponent] = nudged(size, size.toExponential(count), count)
    .toExponential(count - 1)
    .split("e");
  return { digits: mantissa.replace(".", ""), exponent: Number(exponent) };
}

function general(size: number, count: number): string {
  if (Number.isInteger(size) && size < POWERS_OF_TEN[count]) return `${size}`;
  const { digits: all, exponent } = significantDigits(size, count);
  const digits = all.replace(/0+$/, "");
  const pointAfter = (whole: number): string =>
    digits.length > whole ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : digits.padEnd(whole, "0");
  if (exponent >= count || exponent < SMALLEST_PLAIN_EXPONENT) return `${pointAfter(1)}E${exponent}`;
  return exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : pointAfter(exponent + 1);
}

function exponential(size: number, count: number): string {
  const { digits, exponent } = significantDigits(size, count);
  return `${digits[0]}.${digits.slice(1)}E${`${exponent}`.padEnd(EXPONENT_WIDTH)}`;
}

function fixed(size: number, places: number): string {
  const significant = size === 0 ? 0 : places + 1 + Number(size.toExponential().split("e")[1]);
  if (significant > MAX_DIGITS) return general(size, MAX_DIGITS);
  return nudged(size, size.toFixed(places + 1), significant).toFixed(places) + (places === 0 ? "." : "");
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
