import type { CommandDefinition } from "../../kernel/module.ts";
import { GsFlag, gsEscape } from "./gs-trans.ts";
import { splitFirstWord } from "./parameters.ts";
import { printLine } from "./printing.ts";
import { type Content, contentFor, type SystemVariables, type Variable } from "./system-variables.ts";

type Command = CommandDefinition<undefined>;

const EVAL_HELP = `*Eval works out an expression and shows the result, which is an integer or a string.
Operands are numbers (12, &C, 2_1100), "strings", variables' names, TRUE and FALSE. From the tightest binding:
LEFT RIGHT\t\tso many characters from one end of a string
- + NOT LEN STR VAL\tunary; STR makes a string, VAL an integer
* / MOD\t\t\tinteger arithmetic
+ -\t\t\t+ also joins two strings
= <> < > <= >=\t\tcomparisons, which give TRUE (-1) or FALSE (0)
<< >> >>>\t\tshifts, which bind like comparisons; >>> is unsigned
AND, then OR EOR\tbit by bit`;

function describe(variables: SystemVariables, variable: Variable): string {
  const { name, content } = variable;
  if (content.kind === "number") return `${name}(Number) : ${content.value}`;
  if (content.kind === "macro") return `${name}(Macro) : ${content.value}`;
  return `${name} : ${gsEscape(String(variables.valueOf(variable)))}`;
}

/** The commands that set, show and use system variables. */
export function variableCommands(variables: SystemVariables): Record<string, Command> {
  const setter = (syntax: string, help: string, content: (value: string) => Content): Command => ({
    help,
    syntax,
    minArgs: 2,
    run({ args }) {
      const [name, value] = splitFirstWord(args);
      variables.assign(name, content(value));
    },
  });

  return {
    Echo: {
      help: "*Echo prints a line, with each <variable>, <number> and |code in it expanded.",
      syntax: "*Echo <string>",
      run: ({ args, os }) => printLine(os, variables.translate(args, GsFlag.KeepQuotes)),
    },
    Eval: {
      help: EVAL_HELP,
      syntax: "*Eval <expression>",
      minArgs: 1,
      run({ args, os }) {
        const value = variables.evaluate(args);
        printLine(os, `Result is ${typeof value === "number" ? "an integer" : "a string"}, value : ${value}`);
      },
    },
    Set: setter(
      "*Set <varname> <value>",
      "*Set gives a system variable a string, expanded now as *Echo would. Alias$Name makes a command called *Name.",
      (value) => contentFor(variables.translate(value)),
    ),
    SetEval: setter(
      "*SetEval <varname> <expression>",
      "*SetEval gives a system variable the result of an expression. *Help Eval lists the operators.",
      (expression) => contentFor(variables.evaluate(expression)),
    ),
    SetMacro: setter(
      "*SetMacro <varname> <value>",
      "*SetMacro gives a system variable a string that is expanded afresh each time the variable is read.",
      (value) => ({ kind: "macro", value }),
    ),
    Show: {
      help: "*Show prints every system variable, or those that fit a name with the wildcards * and #.",
      syntax: "*Show [<variablespec>]",
      maxArgs: 1,
      run({ args, os }) {
        for (const variable of variables.matching(splitFirstWord(args)[0] || "*")) {
          printLine(os, describe(variables, variable));
        }
      },
    },
    Unset: {
      help: "*Unset removes the system variables that fit a name, which may have wildcards.",
      syntax: "*Unset <varname>",
      minArgs: 1,
      maxArgs: 1,
      run({ args }) {
        for (const variable of variables.matching(splitFirstWord(args)[0])) {
          if (variable.content.kind !== "code") variables.remove(variable);
        }
      },
    },
  };
}
