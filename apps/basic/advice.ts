// Explanations for the slips that newcomers make most, where Acorn's message would leave them guessing.
import { textOf } from "../../kernel/guest-memory.ts";
import { ERRORS } from "./errors.ts";
import { matchKeyword, spellingOf } from "./program/keywords.ts";
import { detokenise } from "./program/lister.ts";
import { SPACE, Token } from "./program/tokens.ts";

const [, MISTAKE] = ERRORS.mistake;
const [, SYNTAX_ERROR] = ERRORS.syntax;

function onComments(code: string): string | undefined {
  if (!/[;\\].*: *[^ \]]/s.test(code)) return undefined;
  return "A colon ends a comment in the assembler, so what follows it on this line is read as code.";
}

/** For `print 1`. */
function onCapitals(code: string): string | undefined {
  for (const [, word] of code.matchAll(/(?:^|:) *([A-Za-z]+)(?![\w%$]| *[-+]?=)/g)) {
    const capitals = word.toUpperCase();
    if (matchKeyword(capitals, 0)?.end === word.length) return `Keywords are written in capitals: ${capitals}.`;
  }
  return undefined;
}

/** For `TOTAL=1`, which is read as `TO TAL=1`. A statement's keyword is left alone, since `FORI=1` may be meant. */
function onNames(body: Uint8Array): string | undefined {
  const first = body.find((byte) => byte !== SPACE) ?? SPACE;
  const isFunctionOrOperator = first >= Token.AND && first <= Token.EOF;
  const [, name] = /^ *(\w+[%$]?) *=/.exec(detokenise(body)) ?? [];
  if (!isFunctionOrOperator || name === undefined) return undefined;
  return `${name} cannot be a variable's name, because ${spellingOf(first)} is a keyword. Lower case is safe.`;
}

/** `body` is the tokenised line on which the error happened. */
export function adviceOn(message: string, body: Uint8Array, isAssembling: boolean): string | undefined {
  const code = textOf(body).replace(/"[^"]*"/g, "");
  if (isAssembling) return onComments(code);
  if (message === MISTAKE) return onCapitals(code);
  return message === SYNTAX_ERROR ? onNames(body) : undefined;
}
