import { bufferOverflow } from "../../kernel/errors.ts";
import { fillBuffer } from "../../kernel/guest-text.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import type { Memory } from "../../kernel/os.ts";
import { STANDARD_FORMAT } from "./date-format.ts";
import { badNumber, numberTooBig } from "./errors.ts";
import { returnFormatted } from "./five-byte-time.ts";
import {
  binary,
  cardinal,
  fileSize,
  fixedFileSize,
  fixedNetStation,
  hexadecimal,
  integer,
  netStation,
  spaced,
} from "./number-formats.ts";
import { readUnsigned } from "./read-unsigned.ts";

type Swi = SwiDefinition<undefined>;

const FIRST_NUMBER_CONVERSION = 0xd0;
const BYTE_COUNTS = [1, 2, 3, 4];

const enum ReadFlag {
  BaseMask = 0xff,
  LimitInR2 = 1 << 29,
  LimitToByte = 1 << 30,
  CheckTerminator = 1 << 31,
}

const RESULT = { buffer: "string", end: "address", free: "uint" } as const;

/** R0 becomes the buffer, R1 its terminator, and R2 the bytes from there to the buffer's end. */
function returnText(r: Uint32Array, memory: Memory, text: string): void {
  const [, buffer, size] = r;
  fillBuffer(memory, buffer, size, text);
  r.set([buffer, buffer + text.length, size - text.length]);
}

/** As much of a string as could be a number, and one character more. A long list of numbers may follow it. */
function numberAt(memory: Memory, address: number): string {
  const characterAt = (index: number): string => String.fromCharCode(memory.readByte(address + index));
  let length = 0;
  while (characterAt(length) === " ") length++;
  while (/[\w&]/.test(characterAt(length))) length++;
  return memory.readText(address, length + 1);
}

function numberConversion(summary: string, format: (value: number) => string): Swi {
  return {
    summary,
    in: { value: "hex", buffer: "address", size: "uint" },
    out: RESULT,
    run: ({ r, os }) => returnText(r, os.memory, format(r[0])),
  };
}

function stationConversion(summary: string, format: (network: number, station: number) => string): Swi {
  return {
    summary,
    in: { stationAndNetwork: "address", buffer: "address", size: "uint" },
    out: RESULT,
    run: ({ r, os: { memory } }) => returnText(r, memory, format(memory.readWord(r[0] + 4), memory.readWord(r[0]))),
  };
}

function family(name: string, form: string, format: (value: number, bytes: number) => string): [string, Swi][] {
  return BYTE_COUNTS.map((bytes) => [
    `Convert${name}${bytes}`,
    numberConversion(`Writes ${8 * bytes} bits as ${form}`, (value) => format(value, bytes)),
  ]);
}

/** In the order of their numbers. */
function numberConversions(): [string, Swi][] {
  return [
    ...[1, 2, 4, 6, 8].map((digits): [string, Swi] => [
      `ConvertHex${digits}`,
      numberConversion(`Writes ${4 * digits} bits in hexadecimal`, (value) => hexadecimal(value, digits)),
    ]),
    ...family("Cardinal", "an unsigned decimal", cardinal),
    ...family("Integer", "a signed decimal", integer),
    ...family("Binary", "binary digits", binary),
    ...family("SpacedCardinal", "an unsigned decimal in groups of three", (...args) => spaced(cardinal(...args))),
    ...family("SpacedInteger", "a signed decimal in groups of three", (...args) => spaced(integer(...args))),
    ["ConvertFixedNetStation", stationConversion("Writes an Econet address in seven characters", fixedNetStation)],
    ["ConvertNetStation", stationConversion("Writes an Econet address", netStation)],
    ["ConvertFixedFileSize", numberConversion("Writes a file's size in eleven characters", fixedFileSize)],
    ["ConvertFileSize", numberConversion("Writes a file's size in bytes, Kbytes or Mbytes", fileSize)],
  ];
}

/** The SWIs between numbers or times and text. */
export function conversionSwis(): Record<string, Swi> {
  return {
    ReadUnsigned: {
      number: 0x21,
      summary: "Reads an unsigned number in any base",
      in: { baseAndFlags: "hex", text: "string", limit: "uint" },
      out: { end: [1, "address"], value: "uint" },
      run({ r, os }) {
        const text = numberAt(os.memory, r[1]);
        const { value, end } = readUnsigned(text, 0, r[0] & ReadFlag.BaseMask);
        if (r[0] & ReadFlag.CheckTerminator && text.charAt(end) > " ") throw badNumber();
        if (r[0] & ReadFlag.LimitToByte && value > 0xff) throw numberTooBig();
        if (r[0] & ReadFlag.LimitInR2 && value > r[2]) throw numberTooBig();
        r[1] += end;
        r[2] = value;
      },
    },
    BinaryToDecimal: {
      number: 0x28,
      summary: "Writes a signed decimal, with no terminator",
      in: { value: "int", buffer: "address", size: "uint" },
      out: { length: [2, "uint"] },
      run({ r, os }) {
        const text = integer(r[0], 4);
        os.memory.writeText(r[1], text.slice(0, r[2]));
        if (text.length > r[2]) throw bufferOverflow();
        r[2] = text.length;
      },
    },
    ConvertStandardDateAndTime: {
      number: 0xc0,
      summary: "Writes a five-byte time in the format of Sys$DateFormat",
      in: { time: "address", buffer: "address", size: "uint" },
      out: RESULT,
      run: ({ r, os }) => returnFormatted(r, os.memory, 0, os.variables.get("Sys$DateFormat") ?? STANDARD_FORMAT),
    },
    ConvertDateAndTime: {
      summary: "Writes a five-byte time in a given format",
      in: { time: "address", buffer: "address", size: "uint", format: "string" },
      out: RESULT,
      run: ({ r, os }) => returnFormatted(r, os.memory, 0, os.memory.readString(r[3], "zero")),
    },
    ...Object.fromEntries(
      numberConversions().map(([name, swi], index) => [name, { ...swi, number: FIRST_NUMBER_CONVERSION + index }]),
    ),
  };
}
