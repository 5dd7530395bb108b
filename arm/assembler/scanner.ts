import { Fault } from "./diagnostics.ts";

/** Acorn's takes in ObjAsm, armasm and students' UAL. They differ from GNU's in expressions and a few defaults. */
export type Dialect = "acorn" | "gnu";

const NAMES: Readonly<Record<Dialect, RegExp>> = {
  acorn: /[A-Za-z_\xc0-\xff][\w\xc0-\xff]*|\.[A-Za-z_][\w.]*/y,
  gnu: /(?:[A-Za-z_\xc0-\xff]|\.[\w.])[\w.$\xc0-\xff]*/y,
};
const BARRED_NAME = /\|([^|\s][^|]*)\|/y;
const WORD = /[A-Za-z_]\w*/y;
const STRING_BODY: Readonly<Record<Dialect, RegExp>> = {
  acorn: /"((?:[^"\\]|""|\\.)*)"/y,
  gnu: /"((?:[^"\\]|\\.)*)"/y,
};
/** A RISC OS file name may hold "@" and "/". */
const BEFORE_COMMENT: Readonly<Record<Dialect, RegExp>> = {
  acorn: /[^;]*/y,
  gnu: /(?:"(?:[^"\\]|\\.)*"|'.'|\/(?!\/)|[^;@/])*/y,
};
const PLAIN_STRING = /"((?:[^"]|"")*)"/y;
const PAIRED_QUOTES = /^(?:'"'|'(?!"')|[^"';]|"(?:[^"\\]|\\.)*")*(?:;|$)/;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

function isBlank(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** An escape that C lacks stands for its letter in GNU's syntax. Elsewhere, as in "C:\dos", it is not one. */
export function decodeEscapes(text: string, dialect: Dialect): string {
  return text.replace(/\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/g, (written, hex, octal, letter) => {
    if (hex || octal) return String.fromCharCode((hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)) & 0xff);
    if (letter in ESCAPES) return String.fromCharCode(ESCAPES[letter]);
    return dialect === "gnu" || `\\"'?`.includes(letter) ? letter : written;
  });
}

/** A place in one line of source. Every method first passes over blanks. */
export class Scanner {
  position = 0;
  /** Whether a backslash in this line's strings starts an escape. */
  private escapes: boolean | undefined;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
  ) {}

  /** Where the next token starts. */
  start(): number {
    while (isBlank(this.text.charCodeAt(this.position))) this.position++;
    return this.position;
  }

  peek(): string {
    return this.text.charAt(this.start());
  }

  /** Comments are found here, not stripped beforehand, because `@` is one only where no operand is due. */
  atEnd(): boolean {
    const next = this.peek();
    return next === "" || next === ";" || next === "@" || this.text.startsWith("//", this.position);
  }

  accept(token: string): boolean {
    if (!this.text.startsWith(token, this.start())) return false;
    this.position += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.expected(`"${token}"`);
  }

  expectEnd(): void {
    if (this.atEnd()) return;
    throw new Fault(
      `Unexpected ${this.nextToken()}`,
      this.position,
      'Separate operands with ","; start a comment with ";"',
    );
  }

  expected(what: string, remedy?: string): Fault {
    const found = this.atEnd() ? "the end of the line" : this.nextToken();
    return new Fault(`Expected ${what}, but found ${found}`, this.position, remedy);
  }

  private nextToken(): string {
    const code = this.text.charCodeAt(this.position);
    if (code < 32) return `control character ${code}`;
    return `"${/^(?:\w{1,40}|.)/s.exec(this.text.slice(this.position))?.[0]}"`;
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.start();
    const found = pattern.exec(this.text);
    if (!found) return undefined;
    this.position = pattern.lastIndex;
    return found;
  }

  /** Reads with `read`, and goes back if that finds nothing. */
  attempt<T>(read: () => T | undefined): T | undefined {
    const start = this.position;
    const found = read();
    if (found === undefined) this.position = start;
    return found;
  }

  lookAhead<T>(read: () => T): T {
    const start = this.position;
    const found = read();
    this.position = start;
    return found;
  }

  word(): string | undefined {
    return this.match(WORD)?.[0];
  }

  /** A symbol's name, plain or between bars. */
  name(): string | undefined {
    return this.peek() === "|" ? this.match(BARRED_NAME)?.[1] : this.match(NAMES[this.dialect])?.[0];
  }

  expectName(what = "a name"): string {
    const name = this.name();
    if (name === undefined) throw this.expected(what);
    return name;
  }

  string(): string | undefined {
    if (this.peek() !== '"') return undefined;
    // Sources for assemblers without escapes have "\" for a backslash, and show it by quotes that do not otherwise pair up.
    this.escapes ??= this.dialect === "gnu" || !this.text.includes('\\"') || PAIRED_QUOTES.test(this.text);
    const plain = this.escapes ? undefined : this.match(PLAIN_STRING)?.[1];
    if (plain !== undefined) return plain.replaceAll('""', '"');
    const body = this.match(STRING_BODY[this.dialect])?.[1];
    if (body === undefined) {
      throw new Fault(
        "This string has no closing quote",
        this.position,
        'Inside a string, write \\\\ for \\ and \\" for "',
      );
    }
    return decodeEscapes(
      body.replace(/\\.|(")"/g, (found, quote) => quote ?? found),
      this.dialect,
    );
  }

  /** What is left before any comment. */
  rest(): string {
    const rest = this.match(BEFORE_COMMENT[this.dialect])?.[0] ?? "";
    this.position = this.text.length;
    return rest.trimEnd();
  }

  /** One or more items with commas between them. */
  each(readItem: () => void): void {
    do readItem();
    while (this.accept(","));
  }
}
