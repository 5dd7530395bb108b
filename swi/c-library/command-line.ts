import { badCommandLine } from "./errors.ts";

export const enum Standard {
  Input,
  Output,
  Error,
}

/** Opens a file on a standard stream, or makes the stream share another. */
export type Redirection =
  | { readonly stream: Standard; readonly mode: "r" | "w" | "a"; readonly name: string }
  | { readonly stream: Standard; readonly sameAs: Standard };

const LONGEST_LINE = 0x10000;
const BLANKS = /^[\t ]+/;

/** Only a word that begins with a quote is quoted. Inside it, a backslash protects a quote or a backslash. */
const WORD = /^(?:"((?:\\["\\]|[^"])*)("?)|[^\t ]+)/s;
/** A word such as <Obey$Dir>.file begins with a variable, and is no redirection. */
const OPERATOR = /^(?:([12])?>&([12])(?=[\t ]|$)|0?<(?![^\t <>]*>)|([12])?(>>?)(&?))/;

const outputNamed = (digit: string | undefined): Standard => Number(digit ?? Standard.Output);

/** Splits a command line into the words for argv, and the redirections among them. */
export function parseCommandLine(line: string): { words: string[]; redirections: Redirection[] } {
  if (line.length > LONGEST_LINE) throw badCommandLine("The command line is too long");
  const words: string[] = [];
  const redirections: Redirection[] = [];
  let rest = line.replace(BLANKS, "");

  function take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(rest);
    rest = rest.slice(match?.[0].length ?? 0).replace(BLANKS, "");
    return match;
  }

  function word(): string {
    const match = take(WORD);
    if (!match) throw badCommandLine("A redirection has no file name");
    if (match[2] === "") throw badCommandLine("Missing double quote in the command line");
    return match[1]?.replace(/\\(["\\])/g, "$1") ?? match[0];
  }

  while (rest !== "") {
    const operator = words.length > 0 ? take(OPERATOR) : null;
    if (!operator) {
      words.push(word());
      continue;
    }
    const [, sharer, shared, stream, arrows, both] = operator;
    if (shared) redirections.push({ stream: outputNamed(sharer), sameAs: Number(shared) });
    else if (arrows) redirections.push({ stream: outputNamed(stream), mode: arrows === ">" ? "w" : "a", name: word() });
    else redirections.push({ stream: Standard.Input, mode: "r", name: word() });
    if (both) redirections.push({ stream: Standard.Error, sameAs: Standard.Output });
  }
  return { words, redirections };
}
