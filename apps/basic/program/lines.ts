// Acorn's tokenised format: each line is CR, its number (high byte first), its length and its body. CR &FF ends it.
import { CR } from "./tokens.ts";

export interface Line {
  readonly number: number;
  readonly body: Uint8Array;
}

export const LINE_HEADER_SIZE = 4;
/** Of the length, within the header. */
export const LENGTH_OFFSET = 3;
export const END_MARKER = 0xff;
export const END_SIZE = 2;
export const MAX_LINE_NUMBER = 0xfeff;
export const MAX_BODY_SIZE = 0xff - LINE_HEADER_SIZE;

/** `offset` is that of the CR which starts the line. The end marker gives a number above any line's. */
export function lineNumberAt(program: Uint8Array, offset: number): number {
  return (program[offset + 1] << 8) | (program[offset + 2] ?? 0);
}

/** The size of the program that these bytes start with, or undefined if it is damaged. */
export function programSize(bytes: Uint8Array): number | undefined {
  for (let offset = 0; bytes[offset] === CR; offset += bytes[offset + LENGTH_OFFSET]) {
    if (bytes[offset + 1] === END_MARKER) return offset + END_SIZE;
    if (!(bytes[offset + LENGTH_OFFSET] >= LINE_HEADER_SIZE)) break;
  }
  return undefined;
}

/** The program must be one that `programSize` accepts. The bodies share its memory. */
export function splitLines(program: Uint8Array): Line[] {
  const lines: Line[] = [];
  for (let offset = 0; program[offset + 1] !== END_MARKER; offset += program[offset + LENGTH_OFFSET]) {
    lines.push({
      number: lineNumberAt(program, offset),
      body: program.subarray(offset + LINE_HEADER_SIZE, offset + program[offset + LENGTH_OFFSET]),
    });
  }
  return lines;
}

export function joinLines(lines: readonly Line[]): Uint8Array {
  const program = new Uint8Array(lines.reduce((size, { body }) => size + LINE_HEADER_SIZE + body.length, END_SIZE));
  let offset = 0;
  for (const { number, body } of lines) {
    program.set([CR, number >> 8, number, LINE_HEADER_SIZE + body.length], offset);
    program.set(body, offset + LINE_HEADER_SIZE);
    offset += LINE_HEADER_SIZE + body.length;
  }
  program.set([CR, END_MARKER], offset);
  return program;
}

/** The program with a line put in its place, instead of any with its number. A line with no text only deletes. */
export function withLine(program: Uint8Array, line: Line): Uint8Array {
  let start = 0;
  while (lineNumberAt(program, start) < line.number) start += program[start + LENGTH_OFFSET];
  const end = lineNumberAt(program, start) === line.number ? start + program[start + LENGTH_OFFSET] : start;
  const inserted = joinLines(line.body.length > 0 ? [line] : []).subarray(0, -END_SIZE);
  return Buffer.concat([program.subarray(0, start), inserted, program.subarray(end)]);
}
