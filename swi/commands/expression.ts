import { readUnsigned } from "../conversions/read-unsigned.ts";
import {
  badString,
  expressionTooDeep,
  mismatchedBrackets,
  missingOperand,
  missingOperator,
  unknownOperand,
} from "./errors.ts";
import { BINARY_LEVELS, SUBSTRINGS, TRUE, UNARY, type Value } from "./operators.ts";

type Lookup = (name: string) => Value | undefined;
type Token = { operator: string } | { operand: Value };

const TRUTH_VALUES = new Map(Object.entries({ TRUE, FALSE: 0 }));
const DEEPEST_NESTING = 128;

const OPERATOR = /(>>>|<<|>>|<=|>=|<>|[-+*/()<>=])/;
const STRING = /"((?:[^"]|"")*)("?)/;
const FIRST_DIGIT = /([\d&])/;
const WORD = /([^\0- "()*+\-/<=>]+)/;
const TOKEN = `[\\0- ]*(?:${[OPERATOR, STRING, FIRST_DIGIT, WORD].map(({ source }) => source).join("|")})`;

/** A keyword needs no space after it, as in `5MOD2`, but a variable's name may begin with one. */
function wordToken(word: string, lookup: Lookup): { token: Token; length: number } {
  const keyword = /^(?:AND|EOR|OR|MOD|NOT|LEN|STR|VAL|LEFT|RIGHT)/.exec(word)?.[0];
  const operand = keyword === word ? undefined : (lookup(word) ?? TRUTH_VALUES.get(word));
  if (operand !== undefined) return { token: { operand }, length: word.length };
  if (keyword === undefined) throw unknownOperand(word);
  return { token: { operator: keyword }, length: keyword.length };
}

function tokenise(text: string, lookup: Lookup): Token[] {
  const pattern = new RegExp(TOKEN, "y");
  const tokens: Token[] = [];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [, operator, string, closingQuote, firstDigit, word] = match;
    if (operator) tokens.push({ operator });
    else if (word) {
      const { token, length } = wordToken(word, lookup);
      tokens.push(token);
      pattern.lastIndex -= word.length - length;
    } else if (firstDigit) {
      const { value, end } = readUnsigned(text, pattern.lastIndex - 1);
      tokens.push({ operand: value | 0 });
      pattern.lastIndex = end;
    } else if (closingQuote) tokens.push({ operand: string.replaceAll('""', '"') });
    else throw badString();
  }
  return tokens;
}

class Parser {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: Token[]) {}

  whole(): Value {
    const value = this.binary(0);
    if (this.position === this.tokens.length) return value;
    if (this.operator() === ")") throw mismatchedBrackets();
    // RISC OS reports `1 2` as a missing operand, and `1+2 3` as a missing operator.
    throw this.position === 1 && this.operator() === "" ? missingOperand() : missingOperator();
  }

  /** The next token if it is an operator, or else the empty string. */
  private operator(): string {
    const token = this.tokens.at(this.position);
    return token && "operator" in token ? token.operator : "";
  }

  private binary(level: number): Value {
    if (level === BINARY_LEVELS.length) return this.unary();
    let value = this.binary(level + 1);
    while (Object.hasOwn(BINARY_LEVELS[level], this.operator())) {
      const operate = BINARY_LEVELS[level][this.operator()];
      this.position++;
      value = operate(value, this.binary(level + 1));
    }
    return value;
  }

  private unary(): Value {
    const token = this.tokens.at(this.position++);
    if (!token) throw missingOperand();
    if (++this.depth > DEEPEST_NESTING) throw expressionTooDeep();
    let value: Value;
    if ("operand" in token) value = this.withSubstring(token.operand);
    else if (token.operator === "(") value = this.withSubstring(this.bracketed());
    else if (Object.hasOwn(UNARY, token.operator)) value = UNARY[token.operator](this.unary());
    else throw missingOperand();
    this.depth--;
    return value;
  }

  private withSubstring(value: Value): Value {
    const operator = this.operator();
    if (!Object.hasOwn(SUBSTRINGS, operator)) return value;
    this.position++;
    return SUBSTRINGS[operator](value, this.unary());
  }

  private bracketed(): Value {
    const value = this.binary(0);
    if (this.operator() !== ")") throw this.position < this.tokens.length ? missingOperator() : mismatchedBrackets();
    this.position++;
    return value;
  }
}

/** Evaluates an expression that has already been through GSTrans. `lookup` gives the value of a bare name. */
export function evaluate(text: string, lookup: Lookup): Value {
  return new Parser(tokenise(text, lookup)).whole();
}
