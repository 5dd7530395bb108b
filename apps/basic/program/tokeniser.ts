import { ASSIGNMENT_OFFSET, matchKeyword, Trait } from "./keywords.ts";
import { MAX_LINE_NUMBER } from "./lines.ts";
import { encodeLineNumber, isDigit, SPACE, startsName, Token } from "./tokens.ts";

const STRING = /"[^"]*"?/y;
const HEX = /&[0-9A-Fa-f]*/y;
const DIGITS = /\d+/y;
const NUMBER = /[\d.]+/y;
const NAME = /[\w`]*/y;
const REST = /.*/sy;

export interface Tokenised {
  readonly body: Uint8Array;
  readonly lineNumberTooBig: boolean;
  readonly hasOpenString: boolean;
  /** Where the text first has a character that is not printable ASCII, other than in a string, a remark, DATA or a command. */
  readonly foreignAt?: number;
}

/** Tokenises a line without its number, or, if `midStatement`, an expression. */
export function tokenise(text: string, midStatement = false): Tokenised {
  const body: number[] = [];
  let offset = 0;
  let atStart = !midStatement;
  let wantsLineNumber = atStart;
  let lineNumberTooBig = false;
  let hasOpenString = false;
  let foreignAt: number | undefined;

  function match(pattern: RegExp): string {
    pattern.lastIndex = offset;
    return pattern.exec(text)?.[0] ?? "";
  }

  function copy(count: number): void {
    for (const end = offset + count; offset < end; offset++) body.push(text.charCodeAt(offset));
  }

  function copyOperand(count: number): void {
    copy(count);
    atStart = wantsLineNumber = false;
  }

  function string(): void {
    const literal = match(STRING);
    hasOpenString = !literal.endsWith('"') || literal.length === 1;
    copyOperand(literal.length);
  }

  function number(): void {
    const digits = wantsLineNumber ? match(DIGITS) : "";
    lineNumberTooBig ||= Number(digits) > MAX_LINE_NUMBER;
    if (digits === "" || Number(digits) > MAX_LINE_NUMBER) copyOperand(match(NUMBER).length);
    else {
      body.push(...encodeLineNumber(Number(digits)));
      offset += digits.length;
    }
  }

  function word(): void {
    const found = matchKeyword(text, offset);
    if (!found) {
      copyOperand(match(NAME).length);
      return;
    }
    const [, token, traits = 0] = found.keyword;
    offset = found.end;
    if (token > 0xff) body.push(token >> 8, token & 0xff);
    else if (token === Token.ELSE && !body.some((byte) => byte !== SPACE)) body.push(Token.BLOCK_ELSE);
    else body.push(atStart && traits & Trait.Assignable ? token + ASSIGNMENT_OFFSET : token);
    if (traits & (Trait.Operands | Trait.Statement)) {
      atStart = (traits & Trait.Statement) !== 0;
      wantsLineNumber = false;
    }
    if (traits & Trait.LineNumber) wantsLineNumber = true;
    if (traits & Trait.Name) copy(match(NAME).length);
    if (traits & Trait.Text) copy(match(REST).length);
  }

  while (offset < text.length) {
    const character = text[offset];
    const code = text.charCodeAt(offset);
    if (character === " " || character === ",") copy(1);
    else if (character === '"') string();
    else if (character === "&") copy(match(HEX).length);
    else if (character === "*" && atStart) copy(match(REST).length);
    else if (character === "." || isDigit(code)) number();
    else if (startsName(code)) word();
    else {
      if (code < SPACE || code >= Token.OTHERWISE) foreignAt ??= offset;
      copyOperand(1);
      atStart = character === ":";
    }
  }
  return { body: Uint8Array.from(body), lineNumberTooBig, hasOpenString, foreignAt };
}
