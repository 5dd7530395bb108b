// What can be told from an extension's file without running it.
import { readFileSync } from "node:fs";
import { causeOf } from "../system-errors.ts";
import { ExtensionError } from "./extension-error.ts";

const SCRIPT_NAME = /\.[cm]?[jt]s$/;
const UTF_16_MARK = /^(?:\xff\xfe|\xfe\xff)/;
const ASYNCHRONOUS_CODE = /\bawait\s|\bPromise\b|\.then\(|\bset(?:Timeout|Interval)\(|\bfetch\(/;
const COMMENTS = /\/\*.*?\*\/|(?<![:"'`])\/\/[^\n]*/gs;

/** The file's bytes as Latin-1, which is enough for finding words in it. One that Node could not run is refused. */
export function readSource(path: string): string {
  if (!SCRIPT_NAME.test(path)) {
    throw new ExtensionError(
      path,
      'Its name does not say what it is. End it with ".ts" or ".js" for an extension, or ",ffa" for a relocatable module.',
    );
  }
  let source: string;
  try {
    source = readFileSync(path, "latin1");
  } catch (error) {
    throw new ExtensionError(path, `It cannot be read (${causeOf(error)}). Check the path.`);
  }
  if (UTF_16_MARK.test(source)) throw new ExtensionError(path, "It is in UTF-16. Save it as UTF-8.");
  return source;
}

/** Promises and timers need an event loop, even where no handler in the definition is declared async. */
export function usesEventLoop(source: string): boolean {
  return ASYNCHRONOUS_CODE.test(source.replace(COMMENTS, ""));
}
