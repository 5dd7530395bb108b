import { OsError, syntaxError } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { CLOCK_FORMAT, formatTime } from "../conversions/date-format.ts";
import { readClock } from "../conversions/five-byte-time.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";
import { splitFirstParameter, splitFirstWord } from "./parameters.ts";
import type { SystemVariables } from "./system-variables.ts";

const LONGEST_ERROR = 251;

/** Each also matches quoted strings, so that a keyword inside one is passed over. */
const THEN = /"[^"]*"|(?<![a-z$_])(then)(?= |$)/gi;
const ELSE = /"[^"]*"|(?<=^| )(else)(?= |$)/gi;

function splitAt(text: string, keyword: RegExp): [before: string, after?: string] {
  const found = [...text.matchAll(keyword)].find((match) => match[1] !== undefined);
  if (!found) return [text];
  return [text.slice(0, found.index).replace(/ $/, ""), text.slice(found.index + found[0].length)];
}

/** Runs one side of `condition THEN command ELSE command`. */
function choose(os: Os, tail: string, holds: (condition: string) => boolean): void {
  const [condition, branches] = splitAt(tail, THEN);
  if (branches === undefined) throw syntaxError("There is no THEN");
  const [whenTrue, whenFalse] = splitAt(branches, ELSE);
  const command = holds(condition) ? whenTrue : whenFalse;
  if (command !== undefined) os.command(command);
}

function exists(os: Os, name: string): boolean {
  const result = os.swi("XOS_File", OsFile.ReadInfoNoPath, splitFirstParameter(name)[0]);
  return !result.flags.v && result[0] !== 0;
}

/** The commands that steer a script, and *Time. */
export function controlCommands(variables: SystemVariables): Record<string, CommandDefinition<undefined>> {
  return {
    Error: {
      help: "*Error raises an error, which stops an Obey file. The text is expanded as *Echo would.",
      syntax: "*Error [<number>] <text>",
      minArgs: 1,
      run({ args }) {
        const [first, rest] = splitFirstWord(args);
        const number = wholeUnsigned(first);
        throw new OsError(number ?? 0, variables.translate(number === undefined ? args : rest).slice(0, LONGEST_ERROR));
      },
    },
    If: {
      help: "*If runs the first command when an expression is not zero, and the second when it is. See *Help Eval.",
      syntax: "*IF <expression> THEN <command> [ELSE <command>]",
      minArgs: 2,
      run: ({ args, os }) =>
        choose(os, args, (expression) => {
          const value = variables.evaluate(expression);
          if (typeof value === "string") throw syntaxError("Expression is a string");
          return value !== 0;
        }),
    },
    IfThere: {
      help: "*IfThere runs the first command when a file or directory exists, and the second when it does not.",
      syntax: "*IfThere <object> THEN <command> [ELSE <command>]",
      minArgs: 2,
      run: ({ args, os }) => choose(os, args, (name) => exists(os, name)),
    },
    Time: {
      help: "*Time prints the day, the date and the time. Set Sys$Time, Sys$Date and Sys$Year to change them.",
      syntax: "*Time",
      maxArgs: 0,
      run: ({ os }) => os.print(`${formatTime(readClock(os), CLOCK_FORMAT)}\n`),
    },
  };
}
