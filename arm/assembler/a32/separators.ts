import type { SourceLine } from "../diagnostics.ts";
import { splitStatements } from "../lines.ts";
import { parseMnemonic } from "./mnemonics.ts";

const STATEMENT = /(?:"(?:[^"\\]|\\.)*"|'(?:\\.|.)'|\\@|(?:@|\/\/).*|[^;])*/y;
const OPERATION = /^\s*(?:[\w.$]+:\s*)*([\w.]*)([^@/]*)/;
/** Operands have no two words in a row, but for a shift and its amount. */
const PROSE = /\b(?!(?:ls[lr]|as[lr]|ror)\b)\w+\s+\w/i;

function looksLikeStatement({ text }: SourceLine): boolean {
  const [, operation = "", operands = ""] = OPERATION.exec(text) ?? [];
  if (operation === "") return operands.trim() === "";
  const mnemonic = parseMnemonic(operation);
  if (!mnemonic) return /^\.[a-z]/.test(operation);
  return (operands.trim() !== "" || mnemonic.root === "NOP") && !PROSE.test(operands);
}

/**
 * Some teaching simulators take GNU's directives with ARM's comments. So in 32-bit code semicolons separate statements
 * only if what follows each one in the file looks like a statement.
 */
export function separate(lines: SourceLine[]): SourceLine[] {
  const statements = splitStatements(lines, STATEMENT);
  return statements.every((line) => !line.followsSemicolon || looksLikeStatement(line)) ? statements : lines;
}
