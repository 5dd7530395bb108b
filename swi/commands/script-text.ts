// Obey and *Exec files are often written with the host's editors, so they are read as BASIC and assembly sources are.
import { decodeSource, SourceTextError } from "../../arm/text/source-text.ts";
import { OsError } from "../../kernel/errors.ts";

/** Gives the name by which the user knows a file, from its full name in the machine. */
export type DisplayName = (name: string) => string;

/** The most that is held of one *Exec file, or of an Obey file and those that it runs within. */
export const MOST_SCRIPT_BYTES = 4 << 20;

const BAD_STRING = 0xfd;

/** The text in Acorn's Latin-1, with "\n" between its lines. */
export function decodeScript(bytes: Uint8Array, shownName: string): string {
  try {
    return decodeSource(bytes, shownName, "obey");
  } catch (error) {
    if (!(error instanceof SourceTextError)) throw error;
    const { reason, file, line, column } = error;
    throw new OsError(BAD_STRING, reason, { location: { file, line, column } });
  }
}
