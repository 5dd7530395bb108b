import { Fault } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import type { LocalLabels, LocalReference } from "./local-labels.ts";
import type { Operators } from "./operators.ts";
import { decodeEscapes, type Scanner } from "./scanner.ts";
import { at, type Expression, type Symbols } from "./symbols.ts";
import { constant, text, type Value } from "./values.ts";

const BINARY_OPERATOR = /:[A-Za-z]+:?|<<|>>|<=|>=|<>|><|[=!/]=|&&|\|\||\/(?!\/)|[-+*%&|^<>=]/y;
const UNARY_OPERATOR = /:[A-Za-z]+:?|[-+~!?]/y;
const NUMBER = /[&\d]\w*/y;
const CHARACTER = /'(\\x[\da-fA-F]+|\\[0-7]+|\\.|[^\\])'|'(\\)'/y;
const UNCLOSED_CHARACTER = /'(\\.|[^\\])/y;
const ACORN_LOCAL_LABEL = /%(?<way>[FB]?)(?<levels>[AT]?)(?<number>\d+)(?<routine>\w*)/iy;
const GNU_LOCAL_LABEL = /(?<number>\d+)(?<way>[fb])\b/y;
const DIRECTIONS: Readonly<Record<string, LocalReference["direction"]>> = {
  "": "either",
  B: "backwards",
  F: "forwards",
};
const LEVELS: Readonly<Record<string, LocalReference["levels"]>> = { "": "outer", A: "all", T: "this" };
const NUMBER_FORMS = "Write 255, &FF, 0xFF or 0b11111111";
/** For what cannot start a value, by its first character. */
const REMEDIES: Readonly<Record<string, string>> = {
  $: `"$" is for a variable or a macro's parameter, and there is none of this name. Hexadecimal is written &FF or 0xFF`,
  "#": 'Leave out the "#"',
};
const LONGEST_NUMBER = 100;
const BUILT_IN = /\{\s*(\w+)\s*\}/y;

function digitsValue(token: string, octal: boolean): bigint | undefined {
  if (/^\d+$/.test(token) && !(octal && token[0] === "0")) return BigInt(token);
  if (/^(0x[\da-f]+|0b[01]+)$/i.test(token)) return BigInt(token);
  if (/^&[\da-f]+$/i.test(token)) return BigInt(`0x${token.slice(1)}`);
  if (/^0[0-7]*$/.test(token)) return BigInt(`0o${token}`);
  const [, base, digits] = /^([2-9])_(\d+)$/.exec(token) ?? [];
  if (!digits || [...digits].some((digit) => digit >= base)) return undefined;
  return [...digits].reduce((total, digit) => total * BigInt(base) + BigInt(digit), 0n);
}

/** What an expression may ask about, other than symbols. */
interface Surroundings {
  /** The value of `{PC}` and its kin, by the name between the braces. */
  builtIn(name: string): Value | undefined;
  fileSize(name: string, position: number): number;
}

/** Turns text into expressions, working out at once whatever cannot change. */
export class ExpressionParser {
  constructor(
    private readonly operators: Operators,
    private readonly symbols: Symbols,
    private readonly localLabels: LocalLabels,
    private readonly surroundings: Surroundings,
  ) {}

  parse(scanner: Scanner, loosest = 0, depth = 0): Expression {
    return this.continueFrom(this.unary(scanner, depth), scanner, loosest, depth);
  }

  /** Reads the rest of an expression whose first operand has been read. */
  continueFrom(first: Expression, scanner: Scanner, loosest = 0, depth = 0): Expression {
    let left = first;
    for (;;) {
      const position = scanner.start();
      const name = operatorName(scanner, BINARY_OPERATOR);
      if (name === undefined) return left;
      const operator = this.operators.binary.get(name);
      if (!operator) throw new Fault(`${name} is not an operator that goes between two values`, position);
      if (operator.precedence < loosest) {
        scanner.position = position;
        return left;
      }
      left = this.symbols.combine(position, operator.apply, left, this.parse(scanner, operator.precedence + 1, depth));
    }
  }

  private unary(scanner: Scanner, depth: number): Expression {
    const position = scanner.start();
    if (depth > LIMITS.brackets) throw new Fault(`An expression may be nested only ${LIMITS.brackets} deep`, position);
    const name = operatorName(scanner, UNARY_OPERATOR);
    if (name === undefined) return this.primary(scanner, depth);
    if (name === ":DEF:")
      return { kind: "value", position, value: this.symbols.get(symbolName(scanner)) !== undefined };
    if (name === "?") return this.sizeOf(symbolName(scanner), position);
    if (name === ":FSIZE:") {
      const file = this.symbols.require(this.unary(scanner, depth + 1));
      return {
        kind: "value",
        position,
        value: constant(
          this.surroundings.fileSize(
            at(position, () => text(file)),
            position,
          ),
        ),
      };
    }
    if (/^:F(LOAD|EXEC|ATTR):$/.test(name)) {
      throw new Fault(
        `${name} is not supported: of a file, only its size is known`,
        position,
        "Write the number itself",
      );
    }
    const apply = this.operators.unary.get(name);
    if (!apply) throw new Fault(`${name} is not an operator that goes before a value`, position);
    return this.symbols.combine(position, apply, this.unary(scanner, depth + 1));
  }

  private sizeOf(name: string, position: number): Expression {
    const find = (): Value | undefined => {
      const symbol = this.symbols.get(name);
      return symbol?.kind === "constant" ? constant(symbol.size ?? 0) : undefined;
    };
    return { kind: "search", position, name, find };
  }

  private primary(scanner: Scanner, depth: number): Expression {
    const position = scanner.start();
    if (scanner.accept("(")) {
      const inner = this.parse(scanner, 0, depth + 1);
      scanner.expect(")");
      return inner;
    }
    const name = scanner.name();
    if (name !== undefined) return this.symbols.reference(name, position);
    const localLabel = this.localLabel(scanner);
    if (localLabel) return localLabel;
    const value = number(scanner) ?? scanner.string() ?? character(scanner) ?? this.builtInValue(scanner);
    if (value === undefined) throw scanner.expected("a value", REMEDIES[scanner.peek()]);
    return { kind: "value", position, value };
  }

  private localLabel(scanner: Scanner): Expression | undefined {
    const position = scanner.start();
    const found = scanner.match(GNU_LOCAL_LABEL) ?? scanner.match(ACORN_LOCAL_LABEL);
    if (!found?.groups) return undefined;
    const { number, way, levels = "A", routine = "" } = found.groups;
    this.localLabels.checkRoutine(routine, position);
    const find = this.localLabels.search({
      number: Number(number),
      direction: DIRECTIONS[way.toUpperCase()],
      levels: LEVELS[levels.toUpperCase()],
    });
    return { kind: "search", position, name: found[0], find };
  }

  private builtInValue(scanner: Scanner): Value | undefined {
    if (scanner.accept(".")) return this.surroundings.builtIn("PC");
    if (scanner.dialect === "acorn" && scanner.accept("@")) return this.surroundings.builtIn("VAR");
    const position = scanner.position;
    const name = scanner.match(BUILT_IN)?.[1];
    if (name === undefined) return undefined;
    const value = this.surroundings.builtIn(name.toUpperCase());
    if (value === undefined) throw new Fault(`{${name}} is not a built-in variable`, position);
    return value;
  }
}

/** Acorn's assemblers let the closing colon be left out. */
function operatorName(scanner: Scanner, pattern: RegExp): string | undefined {
  const name = scanner.match(pattern)?.[0];
  return name?.startsWith(":") ? name.toUpperCase().replace(/:?$/, ":") : name;
}

function symbolName(scanner: Scanner): string {
  const bracketed = scanner.accept("(");
  const name = scanner.expectName("a symbol");
  if (bracketed) scanner.expect(")");
  return name;
}

function number(scanner: Scanner): Value | undefined {
  const position = scanner.start();
  const token = scanner.match(NUMBER)?.[0];
  if (token === undefined) return undefined;
  const amount = token.length > LONGEST_NUMBER ? undefined : digitsValue(token, scanner.dialect === "gnu");
  if (amount === undefined) throw new Fault(`"${token}" is not a number`, position, NUMBER_FORMS);
  if (amount >> 64n) throw new Fault(`${token} is too large`, position);
  return constant(amount);
}

function character(scanner: Scanner): Value | undefined {
  const found = scanner.match(CHARACTER) ?? (scanner.dialect === "gnu" ? scanner.match(UNCLOSED_CHARACTER) : undefined);
  if (found) return constant(decodeEscapes(found[1] ?? found[2], scanner.dialect).charCodeAt(0));
  if (scanner.peek() !== "'") return undefined;
  throw new Fault("Single quotes hold exactly one character", scanner.position, 'Put a string in double quotes: "..."');
}
