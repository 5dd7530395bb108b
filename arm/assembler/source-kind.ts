// What kind of source this is, judged from its main file before any of it is assembled.
import type { Dialect } from "./scanner.ts";

const LINE_START = /^[ \t]*(?:[\w.$]+:[ \t]*)?/.source;
const BARE_DIRECTIVE = /\.(?:text|data|bss|arm)[ \t]*(?:$|@|\/[/*])/.source;
const DIRECTIVE_WITH_OPERAND =
  /\.(?:section|globa?l|syntax|arch|cpu|equ|set|word|byte|asci[iz]|string|space|b?align|macro|include|rept)[ \t]+[^\s;]/
    .source;
const GNU_DIRECTIVE = new RegExp(`${LINE_START}(?:${BARE_DIRECTIVE}|${DIRECTIVE_WITH_OPERAND})`, "im");
const AREA_DIRECTIVE = /^[ \t]+AREA[ \t]/im;

const BITS_DIRECTIVE = /^[ \t]*BITS[ \t]+(\d+)/im;
const DECLARES_A32 = /^[ \t]*\.(?:arm\b|syntax\b|code[ \t]+32|arch[ \t]+armv[2-7])/im;
const NAMES_ARMV8 = /^[ \t]*\.(?:arch[ \t]+armv[89]|cpu[ \t]+(?:cortex-a[57]\d|generic\b))/im;
const USES_A32_REGISTERS = /^[ \t]*(?:[\w.$]+[ \t:]+)?[a-z]\w*[ \t]+r\d+[ \t]*,/im;
const USES_A64_REGISTERS =
  /^[ \t]*(?:[\w.$]+[ \t:]+)?(?:[a-z]\w*[ \t]+[xw]\d+|f(?:mov|add|sub|mul|div|sqrt)[ \t]+[sd]\d+)[ \t]*,/im;

/** A 32-bit source may well have named its registers x0 and x1. */
export const looksLikeA64 = (source: string): boolean =>
  USES_A64_REGISTERS.test(source) && !USES_A32_REGISTERS.test(source);

/** Whether the source says that it is A64, or says that it is not. */
export function declaresA64(source: string): boolean | undefined {
  const bits = BITS_DIRECTIVE.exec(source)?.[1];
  if (bits) return bits === "64";
  if (DECLARES_A32.test(source)) return false;
  if (!NAMES_ARMV8.test(source)) return undefined;
  // An ARMv8 core runs 32-bit code too, as it does in most tutorials for the Raspberry Pi.
  return !USES_A32_REGISTERS.test(source) || /\b[xw]\d+\b/i.test(source);
}

export function dialectOf(source: string, isA64: boolean): Dialect {
  const isGnu = GNU_DIRECTIVE.test(source) || (isA64 && !BITS_DIRECTIVE.test(source));
  return isGnu && !AREA_DIRECTIVE.test(source) ? "gnu" : "acorn";
}
