import { nearestName } from "../../../arm/assembler/diagnostics.ts";
import { badSyntax } from "../../../kernel/errors.ts";
import type { Place } from "../control/breakpoints.ts";
import type { ProgramMap } from "../symbols/program-map.ts";

/** What the words of a command may stand for. */
export interface Names {
  readonly map: ProgramMap;
  register(name: string): bigint | undefined;
}

/** A file and a line, in which a name may have a hyphen; a sign; or anything else. */
const TOKEN = /\s*([^\s:+]*:\d+|[+-]|[^\s+-]+)/gy;
const LABEL = /^[A-Za-z_.|`][\w.$%|`]*$/;

/** Hexadecimal, unless it has a base, as in 10_99. */
function parseNumber(token: string): bigint | undefined {
  const [, hex] = /^(?:&|0x)?([\da-f]{1,16})$/i.exec(token) ?? [];
  if (hex) return BigInt(`0x${hex}`);
  const [, base, digits] = /^([2-9]|[12]\d|3[0-6])_([\da-z]{1,32})$/i.exec(token) ?? [];
  const valid = digits && [...digits].every((digit) => Number.parseInt(digit, 36) < Number(base));
  return valid ? BigInt(Number.parseInt(digits, Number(base))) : undefined;
}

function lookUp(token: string, map: ProgramMap): number | undefined {
  const [, file, line] = /^(.*):(\d+)$/.exec(token) ?? [];
  if (line) return map.addressOfLine(file, Number(line));
  return LABEL.test(token) ? map.addressOf(token) : undefined;
}

/** Reads a command's tail. Whatever does not fit is answered with the command's syntax. */
export class Arguments {
  private readonly tokens: string[];

  constructor(
    tail: string,
    private readonly syntax: string,
    private readonly names: Names,
  ) {
    this.tokens = Array.from(tail.matchAll(TOKEN), ([, token]) => token);
  }

  get ended(): boolean {
    return this.tokens.length === 0;
  }

  /** Takes the next word if it is one of these, and is not the last. Returns it in capitals. */
  option(...words: string[]): string | undefined {
    return this.tokens.length > 1 && words.includes(this.tokens[0].toUpperCase())
      ? this.word().toUpperCase()
      : undefined;
  }

  word(): string {
    return this.tokens.shift() ?? this.fail();
  }

  end(): void {
    if (!this.ended) this.fail();
  }

  /** What a register, label, source line or number stands for. */
  meaningOf(token: string): bigint | undefined {
    const value = this.names.register(token) ?? lookUp(token, this.names.map) ?? parseNumber(token);
    return value === undefined ? undefined : BigInt(value);
  }

  value(): bigint {
    const token = this.word();
    const value = this.meaningOf(token);
    if (value !== undefined) return value;
    if (token.includes(":")) this.fail(`No code comes from ${token}.${this.hintFor(token)}`);
    return this.fail(LABEL.test(token) ? `There is no label '${token}'.${this.hintFor(token)}` : undefined);
  }

  private hintFor(token: string): string {
    const { labels, lines } = this.names.map.index;
    if (labels.length + lines.length === 0) {
      return " A program's labels and lines are known once it is loaded: *Debug <program> stops at its start.";
    }
    const nearest = nearestName(
      token,
      labels.map(({ name }) => name),
    );
    return nearest ? ` Did you mean '${nearest}'?` : "";
  }

  address(): number {
    const value = this.value();
    return value <= 0xffffffffn ? Number(value) : this.fail("An address has at most eight digits.");
  }

  /** A value with others added or taken away. */
  sum(): bigint {
    let total = this.tokens[0] === "-" && this.tokens.length > 1 ? 0n : this.value();
    for (let sign = this.option("+", "-"); sign; sign = this.option("+", "-")) {
      total += sign === "+" ? this.value() : -this.value();
    }
    return total;
  }

  sumAsAddress(): number {
    return Number(BigInt.asUintN(32, this.sum()));
  }

  /** A sum, which follows its label or line to wherever the next program has it. */
  place(): Place {
    const [token = ""] = this.tokens;
    const base = this.names.register(token) === undefined ? lookUp(token, this.names.map) : undefined;
    const address = (this.sumAsAddress() & ~3) >>> 0;
    if (base === undefined) return () => address;
    return (map) => {
      const moved = lookUp(token, map);
      return moved === undefined ? undefined : ((moved + address - base) & ~3) >>> 0;
    };
  }

  /** From and to, or from and length, or about a point: `a b`, `a + n`, `a - n`, `a - n + m`. */
  range(usualLength: number): { start: number; length: number } {
    const first = this.address();
    if (this.ended) return { start: first, length: usualLength };
    const sign = this.option("+", "-");
    const second = this.address();
    if (sign && this.option("+")) {
      return { start: (sign === "+" ? first + second : first - second) >>> 0, length: this.address() };
    }
    if (sign === "-") return { start: (first - second) >>> 0, length: second };
    return { start: first, length: sign ? second : second - first };
  }

  /** An optional decimal number. */
  count(): number {
    const token = this.tokens.shift() ?? "1";
    return /^0*[1-9]\d{0,8}$/.test(token) ? Number(token) : this.fail();
  }

  fail(detail?: string): never {
    throw badSyntax(this.syntax, detail);
  }
}
