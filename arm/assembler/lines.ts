// From the text of a file to its lines, each with one statement.
import type { SourceLine } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

// Strings and line comments are matched only so that a "/*" inside one is passed over.
const BLOCK_COMMENT = /'"'|"[^"\\\n]*(?:\\.[^"\\\n]*){0,999}"?|(?:;|\/\/|@ ).*|\/\*[\s\S]*?(?:\*\/|$)/g;
const QUOTED = /"[^"]*"|'.'/g;
const COMMENT_START = /[;@]|\/\//;
/** A semicolon that starts its line, or is set off in a column. */
const SEMICOLON_COMMENT = /^(?:[^"/;]*(?:\t| {2})| ?);/;

/** One that is never closed is left, to be reported when it is reached. */
function withBlockCommentsBlanked(source: string): string {
  if (!source.includes("/*")) return source;
  const isClosedComment = (found: string): boolean => found.startsWith("/*") && found.slice(2).endsWith("*/");
  return source.replace(BLOCK_COMMENT, (found) => (isClosedComment(found) ? found.replace(/[^\n]/g, " ") : found));
}

/** A backslash at the end of a line, outside a comment, joins the next line to it. */
const isContinued = (text: string): boolean => text.endsWith("\\") && !COMMENT_START.test(text.replace(QUOTED, ""));

export function splitLines(source: string, file: string): SourceLine[] {
  const texts = withBlockCommentsBlanked(source)
    .replace(/\r?\n$/, "")
    .split(/\r?\n/, LIMITS.lines + 1);
  const lines: SourceLine[] = [];
  let carried: string[] = [];
  for (const [index, text] of texts.entries()) {
    if (isContinued(text) && index + 1 < texts.length) {
      carried.push(text.slice(0, -1));
      continue;
    }
    lines.push({ file, line: index + 1 - carried.length, text: carried.join("") + text });
    carried = [];
  }
  return lines;
}

/**
 * GNU's syntax has a semicolon between statements, but many who write it use one for a comment, as ARM's own
 * assemblers do. Gives each statement a line to itself, unless the file lays any semicolon out as a comment's.
 * `statement` is sticky, and matches as far as a semicolon that is in no string, character or comment.
 */
export function splitStatements(lines: SourceLine[], statement: RegExp): SourceLine[] {
  if (lines.some(({ text }) => SEMICOLON_COMMENT.test(text))) return lines;
  const statements: SourceLine[] = [];
  for (const line of lines) {
    const { text } = line;
    if (!text.includes(";") || /^\s*#/.test(text) || text.length > LIMITS.lineLength) {
      statements.push(line);
      continue;
    }
    for (let start = 0; start < text.length && statements.length <= LIMITS.lines; start = statement.lastIndex + 1) {
      statement.lastIndex = start;
      const [found] = statement.exec(text) ?? [""];
      statements.push(start === 0 ? { ...line, text: found } : { ...line, text: ` ${found}`, followsSemicolon: true });
    }
  }
  return statements;
}
