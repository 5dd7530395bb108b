// Directives that give things names: constants, registers, variables and storage maps.
import type { Assembly } from "../assembly.ts";
import { Fault } from "../diagnostics.ts";
import type { Scanner } from "../scanner.ts";
import { StatementOperands } from "../statement-operands.ts";
import { type Alias, at, type Expression } from "../symbols.ts";
import { constant, logical, numeric, spelled, text, type Value } from "../values.ts";
import { type Directive, type DirectiveContext, type Directives, definedName } from "./directive.ts";

function defineConstant(assembly: Assembly, name: string, expression: Expression): void {
  const { symbols, line } = assembly;
  const earlier = symbols.get(name);
  if (earlier?.kind === "constant") {
    // Saying the same thing twice is allowed: header files overlap.
    assembly.later(() => {
      if (spelled(symbols.require(expression)) === spelled(symbols.require(earlier.expression))) return;
      throw new Fault(`"${name}" is already defined, with another value, at ${earlier.line.file}:${earlier.line.line}`);
    });
    return;
  }
  symbols.define(name, expression, line);
  // Working it out now and in order keeps a long chain of definitions from becoming a deep recursion.
  const reference = symbols.reference(name, expression.position);
  symbols.evaluate(reference);
  assembly.later(() => {
    symbols.require(expression);
    symbols.require(reference);
  });
}

/** GNU's constants may be given new values. */
function redefineConstant({ assembly, scanner }: DirectiveContext, name: string): void {
  const expression = assembly.expression(scanner);
  assembly.symbols.forget(name);
  defineConstant(assembly, name, expression);
}

function knownAlias({ symbols, instructionSet }: Assembly, scanner: Scanner): Alias | undefined {
  return scanner.attempt(() => {
    const name = scanner.name() ?? "";
    const symbol = symbols.get(name);
    if (!scanner.atEnd() && scanner.peek() !== ",") return undefined;
    if (!symbol) return instructionSet.predefined(name);
    return symbol.kind === "alias" ? symbol : undefined;
  });
}

export function expectRegister(assembly: Assembly, scanner: Scanner): Alias {
  const alias = knownAlias(assembly, scanner);
  if (!alias) throw scanner.expected("a register");
  return alias;
}

function alias(bank: string, highest: number): Directive {
  return {
    ownsLabel: true,
    run(context) {
      const { assembly, scanner } = context;
      const position = scanner.start();
      const number = knownAlias(assembly, scanner)?.number ?? assembly.count(scanner);
      if (number > highest) throw new Fault(`The number must be 0 to ${highest}, not ${number}`, position);
      assembly.symbols.defineAlias(definedName(context), { bank, number }, assembly.line);
    },
  };
}

function defining(run: (context: DirectiveContext, name: string) => void): Directive {
  return { ownsLabel: true, run: (context) => run(context, definedName(context)) };
}

function declaration(scope: "global" | "local", value: Value): Directive {
  return {
    run: ({ assembly, scanner }) =>
      at(scanner.start(), () => assembly.symbols.declare(scanner.expectName(), value, scope, assembly.line)),
  };
}

function assignment(convert: (value: Value) => Value): Directive {
  return defining(({ assembly, scanner }, name) => assembly.symbols.assign(name, assembly.valueNow(scanner, convert)));
}

function startMap({ assembly, scanner }: DirectiveContext): void {
  const origin = assembly.valueNow(scanner, numeric);
  const register = scanner.accept(",") ? expectRegister(assembly, scanner).number : origin.register;
  assembly.storage = { ...origin, register };
}

function reserveField({ assembly, scanner, statement }: DirectiveContext): void {
  const { storage, symbols, line } = assembly;
  const size = assembly.quantity(scanner).word();
  assembly.storage = { ...storage, amount: BigInt.asUintN(32, storage.amount + BigInt(size)) };
  for (const { name, position } of statement.labels) {
    const earlier = symbols.get(name);
    const expression: Expression = { kind: "value", value: storage, position };
    if (earlier) defineConstant(assembly, name, expression);
    else symbols.define(name, expression, line).size = size;
  }
}

/** GNU's `name = value`, which in Acorn's dialect would be DCB. */
export const GNU_ASSIGNMENT: Directive = defining(redefineConstant);

/** `name, value` */
function gnuDefinition(define: (context: DirectiveContext, name: string) => void): Directive {
  return {
    run(context) {
      const { scanner } = context;
      const name = scanner.name();
      if (name === undefined) throw scanner.expected("a name", "Write the name and then the value: .equ size, 10");
      scanner.expect(",");
      define(context, name);
    },
  };
}

export const DEFINITION_DIRECTIVES: Directives = {
  "EQU *": defining(({ assembly, scanner }, name) => {
    defineConstant(assembly, name, assembly.expression(scanner));
    // armasm lets a constant have a type, which is for its linker.
    scanner.match(/,\s*(?:ARM|CODE32|DATA)\b/iy);
  }),
  ".EQU .SET": gnuDefinition(redefineConstant),
  ".EQUIV .EQV": gnuDefinition(({ assembly, scanner }, name) =>
    defineConstant(assembly, name, assembly.expression(scanner)),
  ),
  RN: alias("register", 15),
  FN: alias("float", 7),
  CP: alias("coprocessor", 15),
  CN: alias("coprocessorRegister", 15),
  RLIST: defining(({ assembly, scanner }, name) =>
    assembly.symbols.defineAlias(
      name,
      assembly.instructionSet.registerList(new StatementOperands(assembly, scanner)),
      assembly.line,
    ),
  ),
  ".REQ": defining(({ assembly, scanner }, name) =>
    assembly.symbols.defineAlias(name, expectRegister(assembly, scanner), assembly.line),
  ),
  ".UNREQ": { run: ({ assembly, scanner }) => assembly.symbols.forget(scanner.expectName()) },
  GBLA: declaration("global", constant(0)),
  GBLL: declaration("global", false),
  GBLS: declaration("global", ""),
  LCLA: declaration("local", constant(0)),
  LCLL: declaration("local", false),
  LCLS: declaration("local", ""),
  SETA: assignment(numeric),
  SETL: assignment(logical),
  SETS: assignment(text),
  "^ MAP": { run: startMap },
  "# FIELD": { ownsLabel: true, run: reserveField },
  ROUT: {
    alignment: 4,
    run: ({ assembly, statement }) => assembly.localLabels.startRoutine(statement.labels.at(-1)?.name),
  },
};
