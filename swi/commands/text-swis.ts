import { bufferOverflow, lineTooLong } from "../../kernel/errors.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import type { Call, SwiDefinition } from "../../kernel/module.ts";
import type { Memory } from "../../kernel/os.ts";
import { littleEndian, writeWords } from "../../kernel/words.ts";
import { GsFlag } from "./gs-trans.ts";
import { LONGEST_TEXT, readLine, terminatorOf } from "./guest-line.ts";
import { substituteArguments, unquote } from "./parameters.ts";
import { expandTokens, readTokenised, SYSTEM_DICTIONARY } from "./pretty-print.ts";
import { prettyPrint } from "./printing.ts";
import { type Keyword, readArguments } from "./read-args.ts";
import type { SystemVariables } from "./system-variables.ts";

type Swi = SwiDefinition<undefined>;

// What OS_ReadArgs gives for a switch, and the first byte of each kind of evaluated argument.
const SWITCH_PRESENT = 0x7fffffff;
const INTEGER_RESULT = "\0";
const STRING_RESULT = "\x01";
/** An integer takes five bytes, but RISC OS counts eight. */
const INTEGER_SURCHARGE = 3;
const DO_NOT_APPEND = 1 << 31;
const MOST_ARGUMENT_BYTES = 0x100000;
const MOST_DICTIONARY_ENTRIES = 255;
/** A NUL after an Escape is token 0, and not the end. */
const UP_TO_TERMINATOR = /^(?:\x1b.|[^\0])*/s;

/** Each entry begins with its whole length, and a length of 0 ends them. */
function readDictionary(memory: Memory, address: number): string[] {
  const entries: string[] = [];
  for (let entry = address; entries.length < MOST_DICTIONARY_ENTRIES; ) {
    const length = memory.readByte(entry);
    if (length === 0) break;
    entries.push(UP_TO_TERMINATOR.exec(memory.readText(entry + 1, length - 1))?.[0] ?? "");
    entry += length;
  }
  return entries;
}

/** The bytes that a keyword's word in the output of OS_ReadArgs points to. */
function encodeArgument(variables: SystemVariables, written: string, { qualifiers }: Keyword): string {
  const counted = (text: string): string => textOf(littleEndian(text.length, 2)) + text;
  const text = unquote(written);
  if (qualifiers.includes("E")) {
    const value = variables.evaluate(text);
    return typeof value === "number" ? INTEGER_RESULT + textOf(littleEndian(value)) : STRING_RESULT + counted(value);
  }
  return qualifiers.includes("G") ? counted(variables.translate(text, GsFlag.KeepQuotes)) : `${text}\0`;
}

function readArgs({ r, os: { memory } }: Call<undefined>, variables: SystemVariables): void {
  const [line] = readLine(memory, r[1]).split(/[\0-\x1f]/, 1);
  const keywords = readArguments(readLine(memory, r[0]), line);
  const vectorSize = 4 * keywords.length;
  let free = r[3] - vectorSize;
  let data = "";
  const vector = keywords.map((keyword) => {
    if (keyword.value === undefined) return 0;
    if (keyword.qualifiers.includes("S")) return SWITCH_PRESENT;
    const bytes = encodeArgument(variables, keyword.value, keyword);
    const isInteger = keyword.qualifiers.includes("E") && bytes.startsWith(INTEGER_RESULT);
    free -= bytes.length + (isInteger ? INTEGER_SURCHARGE : 0);
    data += bytes;
    if (data.length > MOST_ARGUMENT_BYTES) throw bufferOverflow();
    return r[2] + vectorSize + data.length - bytes.length;
  });
  if (free < 0) throw bufferOverflow();
  writeWords(memory, r[2], vector);
  memory.writeText(r[2] + vectorSize, data);
  r[3] = free;
}

const SUBSTITUTION_REGISTERS = {
  in: { parameters: "hex", buffer: "address", size: "uint", template: "address", templateLength: "uint" },
  out: { length: [2, "uint"] },
} as const;

function substitute({ r, os: { memory } }: Call<undefined>, parameters: number, flags: number): void {
  if (r[4] > LONGEST_TEXT) throw lineTooLong();
  const tail = readLine(memory, parameters);
  const { text, unused } = substituteArguments(memory.readText(r[3], r[4]), tail);
  const result = text + (flags & DO_NOT_APPEND ? "" : unused) + terminatorOf(memory, parameters, tail);
  // RISC OS never uses the buffer's last byte.
  const room = Math.max(r[2] - 1, 0);
  memory.writeText(r[1], result.slice(0, room));
  if (result.length > room) throw bufferOverflow();
  r[2] = result.length;
}

/** The SWIs that take command lines apart and lay text out. */
export function textSwis(variables: SystemVariables): Record<string, Swi> {
  return {
    EvaluateExpression: {
      number: 0x2d,
      summary: "Evaluates an expression, to an integer (R1 = 0) or a string",
      in: { expression: "string", buffer: "address", size: "uint" },
      out: { buffer: [1, "address"], valueOrLength: "int" },
      run({ r, os: { memory } }) {
        const value = variables.evaluate(readLine(memory, r[0]));
        if (typeof value === "number") return r.set([0, value], 1);
        memory.writeText(r[1], value.slice(0, r[2]));
        if (value.length > r[2]) throw bufferOverflow();
        r[2] = value.length;
      },
    },
    SubstituteArgs: {
      number: 0x43,
      summary: "Puts parameters in place of %0 to %9; bit 31 of R0 drops unused ones",
      ...SUBSTITUTION_REGISTERS,
      run: (call) => substitute(call, call.r[0] & ~DO_NOT_APPEND, call.r[0]),
    },
    PrettyPrint: {
      number: 0x44,
      summary: "Prints a text, breaking lines between words and expanding dictionary tokens",
      in: { text: "string", dictionary: "address", tokenZero: "address" },
      run({ r, os }) {
        const { memory } = os;
        const text = readTokenised(memory, r[0]);
        // Callers with no tokens often leave rubbish in R1 and R2.
        const dictionary = r[1] !== 0 && /\x1b[^\0]/.test(text) ? readDictionary(memory, r[1]) : SYSTEM_DICTIONARY;
        const tokenZero = (): string => (r[2] === 0 ? "" : readTokenised(memory, r[2]));
        prettyPrint(os, expandTokens(text, dictionary, tokenZero));
      },
    },
    ReadArgs: {
      number: 0x49,
      summary: "Matches a command line against a list of keywords",
      in: { keywords: "string", line: "string", buffer: "address", size: "uint" },
      out: { free: [3, "uint"] },
      run: (call) => readArgs(call, variables),
    },
    SubstituteArgs32: {
      number: 0x7e,
      summary: "OS_SubstituteArgs, with its flag in R5",
      ...SUBSTITUTION_REGISTERS,
      run: (call) => substitute(call, call.r[0], call.r[5]),
    },
  };
}
