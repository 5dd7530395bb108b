import { decodeSource, SourceTextError } from "../../../arm/text/source-text.ts";
import type { Files } from "../../../kernel/os.ts";
import { BasicError } from "../errors.ts";
import { END_MARKER, programSize } from "../program/lines.ts";
import type { Origin } from "../program/source.ts";
import { ProgramTextError, tokeniseProgram } from "../program/text-program.ts";
import { CR } from "../program/tokens.ts";

export interface ProgramFile {
  /** A tokenised program, and anything that its file has after it. */
  readonly bytes: Uint8Array;
  readonly origin?: Origin;
}

/** Text may start with a CR too, but then has neither the NUL of a low line number nor a program's end marker. */
function looksTokenised(bytes: Uint8Array): boolean {
  const isUtf16 = bytes[1] === 0 && bytes[3] === 0 && bytes.at(-1) === 0 && bytes.length % 2 === 0;
  const hasEndMarker = (): boolean => bytes.some((byte, index) => byte === CR && bytes[index + 1] === END_MARKER);
  return bytes[0] === CR && !isUtf16 && (bytes.includes(0) || hasEndMarker());
}

/** Makes a program of a file's contents, which may be tokenised or text. */
export function decodeProgram(contents: Uint8Array, file: string): ProgramFile {
  if (programSize(contents) !== undefined) return { bytes: contents, origin: { file, numbered: true } };
  if (looksTokenised(contents)) {
    throw new BasicError(0, "Bad program", { detail: `${file} is a tokenised program that is damaged or cut short.` });
  }
  try {
    const { bytes, textLines, numbered } = tokeniseProgram(decodeSource(contents, file, "basic"));
    return { bytes, origin: { file, textLines, numbered } };
  } catch (error) {
    if (error instanceof ProgramTextError) {
      throw new BasicError(0, error.message, { location: { file, line: error.line } });
    }
    if (!(error instanceof SourceTextError)) throw error;
    throw new BasicError(0, error.reason, { location: { file, line: error.line, column: error.column } });
  }
}

export function readProgram(files: Files, name: string): ProgramFile {
  return decodeProgram(files.read(name), name);
}
