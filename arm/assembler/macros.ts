import { FatalFault, Fault, type SourceLine } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import type { Dialect, Scanner } from "./scanner.ts";
import type { Symbols } from "./symbols.ts";
import { spelled } from "./values.ts";

export interface Parameter {
  readonly name: string;
  readonly fallback: string;
  /** Takes all the arguments that are left. */
  readonly rest?: boolean;
  readonly required?: boolean;
}

export interface Macro {
  readonly name: string;
  readonly dialect: Dialect;
  /** The parameters that take the caller's label, and a condition joined to the macro's name. */
  readonly label?: string;
  readonly condition?: string;
  readonly parameters: readonly Parameter[];
  readonly body: readonly SourceLine[];
}

export const LINE_TOO_LONG = `A line may have at most ${LIMITS.lineLength} characters`;

/** Replaces what `pattern` finds, unless `replacement` gives nothing, and refuses to make a huge line. */
function replaceWithin(text: string, pattern: RegExp, replacement: (found: string) => string | undefined): string {
  let length = text.length;
  return text.replace(pattern, (found) => {
    const replaced = replacement(found) ?? found;
    length += replaced.length - found.length;
    if (length > LIMITS.lineLength) throw new FatalFault(LINE_TOO_LONG);
    return replaced;
  });
}

/** Replaces `$name`, `$name.` and `$|name|`, except in a comment or a name between bars. `$$` has the name "$". */
function substituteDollars(text: string, textOf: (name: string) => string | undefined): string {
  if (!text.includes("$")) return text;
  const inString = (string: string): string =>
    replaceWithin(string, /\$(?:\$|\w+\.?|\|\w+\|)/g, (found) => textOf(found.slice(1).replace(/[.|]/g, "")));
  return replaceWithin(text, /'[";|]'|"(?:[^"\\]|\\.)*"?|;.*|\$(?:\$|\w+\.?|\|\w+\|)|\|[^|\s;,"]+\|/g, (found) =>
    /^["$]/.test(found) ? inString(found) : undefined,
  );
}

/** GNU's macros have `\name`, and `\()` to end a name. */
export function substituteParameters(text: string, values: ReadonlyMap<string, string>, dialect: Dialect): string {
  if (dialect === "acorn") return substituteDollars(text, (name) => values.get(name));
  return replaceWithin(text, /\\(?:\w+|@|\(\))/g, (found) => (found === "\\()" ? "" : values.get(found.slice(1))));
}

export function substituteVariables(text: string, symbols: Symbols): string {
  return substituteDollars(text, (name) => {
    const symbol = symbols.get(name);
    if (symbol?.kind === "variable") return spelled(symbol.value);
    return name === "$" ? name : undefined;
  });
}

const QUOTED_ARGUMENT = /"((?:[^"]|"")*)"(?=\s*(?:[,;]|$))/y;
const ACORN_ARGUMENT = /(?:"[^"]*"|'.'|[^,;])*/y;
/** A space ends one, unless it is in quotes or brackets, round an operator, or after "#". */
const GNU_ARGUMENT =
  /(?:"(?:[^"\\]|\\.)*"?|'.'|\([^()]*\)|\[[^[\]]*\]|\s*(?:<<|>>|[-+*/%^|&<>])\s+|#\s+|\/(?!\/)|[^,;@/ \t-\r])*/y;

/** Quotes round the whole of an argument are dropped: they let it hold commas and spaces. */
export function readArgument(scanner: Scanner, dialect: Dialect): string {
  const quoted = scanner.match(QUOTED_ARGUMENT)?.[1];
  if (quoted !== undefined) return quoted.replaceAll('""', '"');
  return scanner.match(dialect === "gnu" ? GNU_ARGUMENT : ACORN_ARGUMENT)?.[0].trimEnd() ?? "";
}

/** Unlike an argument, an Acorn macro's default keeps the spaces round it. */
export function readDefault(scanner: Scanner): string {
  const start = scanner.position;
  const isQuoted = scanner.peek() === '"';
  const argument = readArgument(scanner, "acorn");
  return isQuoted ? argument : scanner.text.slice(start, scanner.position);
}

/** The value of each parameter, for one use of a macro. */
export function readArguments(scanner: Scanner, { name, dialect, parameters }: Macro): Map<string, string> {
  const gnu = dialect === "gnu";
  // An Acorn macro's default is used only where the argument is a bar; GNU's wherever it is left out.
  const values = new Map(parameters.map((parameter) => [parameter.name, gnu ? parameter.fallback : ""]));
  const more = (): boolean => !scanner.atEnd() || (!gnu && scanner.peek() === "@");
  for (let index = 0; more(); index++) {
    const position = scanner.start();
    const keyword = gnu ? scanner.match(/(\w+)\s*=(?!=)/y)?.[1] : undefined;
    const parameter = keyword ? parameters.find((each) => each.name === keyword) : parameters.at(index);
    if (!parameter) {
      const problem = keyword
        ? `has no parameter "${keyword}"`
        : `takes at most ${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      throw new Fault(`Macro ${name} ${problem}`, position, "Put an argument that holds commas in quotes");
    }
    const isQuoted = scanner.peek() === '"';
    const argument = parameter.rest ? scanner.rest() : readArgument(scanner, dialect);
    values.set(parameter.name, (gnu ? argument === "" : argument === "|" && !isQuoted) ? parameter.fallback : argument);
    if (!scanner.accept(",") && !gnu) break;
  }
  const missing = parameters.find((parameter) => parameter.required && values.get(parameter.name) === "");
  if (missing) throw new Fault(`Macro ${name} needs a value for "${missing.name}"`, scanner.position);
  return values;
}
