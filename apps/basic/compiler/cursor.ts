import { type ErrorName, fail } from "../errors.ts";
import type { Source } from "../program/source.ts";
import { COLON, CR, QUOTE, Token, tokenAt, tokenSize } from "../program/tokens.ts";
import type { Value } from "./values.ts";

/** A token, or a character. */
export type Lexeme = Token | string;

const CALLS = [Token.FN, Token.EVAL, Token.USR];

function codeOf(lexeme: Lexeme): number {
  return typeof lexeme === "string" ? lexeme.charCodeAt(0) : lexeme;
}

/** Reads one line of a source. */
export class Cursor {
  readonly line: number;
  /** The offset of the CR that ends the line. */
  readonly lineEnd: number;
  /** In a text for EVAL, the value that stands at each offset from which a number has been taken. */
  holes?: ReadonlyMap<number, Value>;

  constructor(
    readonly source: Source,
    public offset: number,
  ) {
    this.line = source.lineAt(offset);
    this.lineEnd = source.headerOf(this.line + 1);
  }

  /** What comes next, even if it is a space. */
  get adjacent(): number {
    return this.offset < this.lineEnd ? tokenAt(this.source.bytes, this.offset) : CR;
  }

  /** The rest of the line, with a character for each byte. */
  get rest(): string {
    return this.textFrom(this.offset, this.lineEnd);
  }

  get atEnd(): boolean {
    const next = this.peek();
    return next === CR || next === COLON || next === Token.ELSE;
  }

  textFrom(start: number, end = this.offset): string {
    return this.source.text.slice(start, end);
  }

  /** What comes next, after any spaces. */
  peek(): number {
    this.offset = Math.min(this.source.skipSpaces(this.offset), this.lineEnd);
    return this.adjacent;
  }

  next(): number {
    const token = this.peek();
    this.offset = Math.min(this.offset + tokenSize(token), this.lineEnd);
    return token;
  }

  sees(lexeme: Lexeme): boolean {
    return this.peek() === codeOf(lexeme);
  }

  accept(lexeme: Lexeme): boolean {
    const found = this.sees(lexeme);
    if (found) this.next();
    return found;
  }

  /** The same, where no space may come between. */
  acceptAdjacent(lexeme: Lexeme): boolean {
    return this.adjacent === codeOf(lexeme) && this.accept(lexeme);
  }

  /** Takes a run of characters, after any spaces. */
  acceptText(text: string): boolean {
    this.peek();
    const found = this.textFrom(this.offset, this.offset + text.length) === text;
    if (found) this.offset += text.length;
    return found;
  }

  /** Takes what a pattern, which must start with ^, matches after any spaces. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    this.peek();
    const found = pattern.exec(this.rest) ?? undefined;
    this.offset += found?.[0].length ?? 0;
    return found;
  }

  takeWhile(test: (code: number) => boolean): string {
    const start = this.offset;
    while (test(this.adjacent)) this.offset++;
    return this.textFrom(start);
  }

  expect(lexeme: Lexeme, otherwise: ErrorName): void {
    if (!this.accept(lexeme)) fail(otherwise);
  }

  comma(): void {
    this.expect(",", "missingComma");
  }

  closeBracket(): void {
    this.expect(")", "missingCloseBracket");
  }

  expectEnd(): void {
    if (!this.atEnd) fail("syntax");
  }

  skipLine(): void {
    this.offset = this.lineEnd;
  }

  /** Whether the rest of the statement may run code that changes variables in the middle of an expression. */
  get mayCall(): boolean {
    let isQuoted = false;
    for (let offset = this.offset; offset < this.lineEnd; offset++) {
      const byte = this.source.bytes[offset];
      if (byte === QUOTE) isQuoted = !isQuoted;
      else if (!isQuoted && byte === COLON) return false;
      else if (!isQuoted && CALLS.includes(byte)) return true;
    }
    return false;
  }

  /** The offset of the next of these tokens on the line, wherever it stands. */
  find(...tokens: Token[]): number | undefined {
    for (let offset = this.offset; offset < this.lineEnd; offset++) {
      if (tokens.includes(this.source.bytes[offset])) return offset;
    }
    return undefined;
  }
}
