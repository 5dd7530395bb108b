// Directives that choose which lines are assembled: conditions, loops and macros.

import { FatalFault, Fault, type SourceLine } from "../diagnostics.ts";
import type { Block } from "../input.ts";
import { LIMITS } from "../limits.ts";
import { type Macro, type Parameter, readArgument, readDefault, substituteParameters } from "../macros.ts";
import { Scanner } from "../scanner.ts";
import { readOperation } from "../statement.ts";
import { logical } from "../values.ts";
import type { Directive, DirectiveContext, Directives } from "./directive.ts";

type Test = (context: DirectiveContext) => boolean;

/** The directives that open and close one kind of block. */
interface Brackets {
  readonly open: RegExp;
  readonly close: RegExp;
}

const CONDITIONAL: Brackets = { open: /^(\[|IF|\.IF\w*)$/i, close: /^(]|\.?ENDIF)$/i };
const ALTERNATIVE = /^(\||\.?ELSE|ELIF|\.?ELSEIF)$/i;
const LOOP: Brackets = { open: /^WHILE$/i, close: /^WEND$/i };
const REPETITION: Brackets = { open: /^\.(REPT|IRPC?)$/i, close: /^\.ENDR$/i };
const MACRO_BODY: Brackets = { open: /^\.?MACRO$/i, close: /^(MEND|\.ENDM)$/i };

/** Passes over lines as far as the block's end, or a directive at its own level that `stop` matches. */
function passOver(
  { assembly, reader }: DirectiveContext,
  { open, close }: Brackets,
  stop?: RegExp,
): { lines: SourceLine[]; ended: boolean } {
  const lines: SourceLine[] = [];
  let depth = 0;
  for (let line = assembly.input.nextInFrame(); line; line = assembly.input.nextInFrame()) {
    // In a macro's body the label may be a parameter, which is no name until it is replaced.
    const statement = reader.split(line.text.startsWith("$") ? { ...line, text: line.text.replace(/^\S+/, "") } : line);
    const operation = statement.operation ?? "";
    if (depth === 0 && (close.test(operation) || stop?.test(operation))) return { lines, ended: true };
    if (open.test(operation)) depth++;
    else if (close.test(operation)) depth--;
    lines.push(line);
  }
  return { lines, ended: false };
}

function body(context: DirectiveContext, brackets: Brackets, closer: string): SourceLine[] {
  const { lines, ended } = passOver(context, brackets);
  if (!ended) throw new Fault(`This ${context.statement.operation} has no ${closer}`, context.statement.position);
  return lines;
}

/** A test that cannot be made is reported and counts as false, so that its block still pairs up. */
function holds(context: DirectiveContext, test: Test): boolean {
  let result = false;
  context.assembly.guard(() => {
    const outcome = test(context);
    context.scanner.expectEnd();
    result = outcome;
  });
  context.scanner.rest();
  return result;
}

function openBlock({ assembly: { input, line } }: DirectiveContext, kind: Block["kind"]): void {
  input.frame.blocks.push({ kind, line, index: input.frame.index - 1 });
}

function currentBlock({ assembly, statement }: DirectiveContext, kind: Block["kind"]): Block {
  const block = assembly.input.frame.blocks.at(-1);
  if (block?.kind !== kind) throw new Fault(`${statement.operation} has no ${kind} before it`, statement.position);
  return block;
}

/** Takes a branch of an IF, or goes on to the next ELSE, ELIF or ENDIF, which is then read as a statement. */
function branch(context: DirectiveContext, taken: boolean): void {
  const block = currentBlock(context, "IF");
  block.skipping = !taken;
  block.hasTaken ||= taken;
  if (!taken && passOver(context, CONDITIONAL, ALTERNATIVE).ended) context.assembly.input.readAgain();
}

function conditional(test: Test): Directive {
  return {
    run(context) {
      openBlock(context, "IF");
      branch(context, holds(context, test));
    },
  };
}

function elseIf(context: DirectiveContext): void {
  const block = currentBlock(context, "IF");
  block.hasElseIf = true;
  if (block.hasTaken) context.scanner.rest();
  branch(context, !block.hasTaken && holds(context, isTrue));
}

/** ObjAsm lets an IF have several, and each one turns assembly on or off. */
function otherwise(context: DirectiveContext): void {
  const { hasElseIf, hasTaken, skipping } = currentBlock(context, "IF");
  branch(context, hasElseIf ? !hasTaken : !!skipping);
}

function closeBlock(context: DirectiveContext, kind: Block["kind"]): Block {
  const block = currentBlock(context, kind);
  context.assembly.input.frame.blocks.pop();
  return block;
}

const isTrue: Test = ({ assembly, scanner }) => assembly.valueNow(scanner, logical);
const isDefined: Test = ({ assembly, scanner }) => assembly.symbols.get(scanner.expectName()) !== undefined;
const isBlank: Test = ({ scanner }) => scanner.atEnd() || scanner.rest() === "";
const areSame: Test = ({ scanner }) => {
  const first = readArgument(scanner, "gnu");
  scanner.expect(",");
  return first === readArgument(scanner, "gnu");
};

function signTest(test: (value: bigint) => boolean): Directive {
  return conditional(({ assembly, scanner }) => test(assembly.quantity(scanner).value()));
}

function startLoop(context: DirectiveContext): void {
  const { frame } = context.assembly.input;
  frame.rounds ??= new Map();
  if (!holds(context, isTrue)) {
    frame.rounds.delete(frame.index);
    body(context, LOOP, "WEND");
    return;
  }
  const rounds = (frame.rounds.get(frame.index) ?? 0) + 1;
  if (rounds > LIMITS.loopRounds) throw new FatalFault(`This loop has gone round more than ${LIMITS.loopRounds} times`);
  frame.rounds.set(frame.index, rounds);
  openBlock(context, "WHILE");
}

/** Reads the lines up to `.endr` some number of times, with the parameter values that each time round is given. */
function repeat(context: DirectiveContext, count: number, valuesFor?: (round: number) => Map<string, string>): void {
  const lines = body(context, REPETITION, ".endr");
  let round = 0;
  const substitute = valuesFor && ((text: string) => substituteParameters(text, valuesFor(round), "gnu"));
  if (count > 0) context.assembly.input.push({ kind: "repetition", lines, substitute, leave: () => ++round < count });
}

function repeatForEach(split: (values: string[]) => string[]): Directive {
  return {
    run(context) {
      const { scanner } = context;
      const name = scanner.expectName();
      const written: string[] = [];
      for (scanner.accept(","); !scanner.atEnd(); scanner.accept(",")) written.push(readArgument(scanner, "gnu"));
      // With no values, the lines are read once with an empty one.
      const values = written.length > 0 ? split(written) : [""];
      repeat(context, values.length, (round) => new Map([[name, values[round]]]));
    },
  };
}

function addMacro({ assembly }: DirectiveContext, macro: Macro): void {
  if (assembly.macros.has(macro.name)) throw new Fault(`Macro ${macro.name} is already defined`);
  if (macro.parameters.length > LIMITS.macroParameters) {
    throw new FatalFault(`A macro may have at most ${LIMITS.macroParameters} parameters`);
  }
  assembly.macros.set(macro.name, macro);
}

/** The line after MACRO is the pattern of a use: `{$label} name{$condition} {$parameter{=default},...}`. */
function defineAcornMacro(context: DirectiveContext): void {
  const lines = body(context, MACRO_BODY, "MEND");
  const start = lines.findIndex(({ text }) => !/^\s*(;|$)/.test(text));
  if (start < 0) throw new Fault("MACRO must be followed by a line with the macro's name");
  context.assembly.startLine(lines[start]);
  const scanner = new Scanner(lines[start].text, "acorn");
  const parameterName = (): string | undefined => scanner.match(/\$(\w+)/y)?.[1];
  const label = parameterName();
  const name = readOperation(scanner);
  if (name === undefined) throw scanner.expected("the macro's name");
  const condition = scanner.text[scanner.position] === "$" ? parameterName() : undefined;
  const parameters: Parameter[] = [];
  if (!scanner.atEnd()) {
    scanner.each(() => {
      const name = parameterName();
      if (name === undefined) throw scanner.expected('a parameter, starting with "$"');
      parameters.push({ name, fallback: scanner.accept("=") ? readDefault(scanner) : "" });
    });
  }
  addMacro(context, { name, dialect: "acorn", label, condition, parameters, body: lines.slice(start + 1) });
  scanner.expectEnd();
}

function defineGnuMacro(context: DirectiveContext): void {
  const { scanner } = context;
  const lines = body(context, MACRO_BODY, ".endm");
  const name = scanner.expectName("the macro's name").toLowerCase();
  const parameters: Parameter[] = [];
  for (scanner.accept(","); !scanner.atEnd(); scanner.accept(",")) {
    const name = scanner.expectName("a parameter");
    const qualifier = scanner.match(/:(req|vararg)/y)?.[1];
    const fallback = scanner.accept("=") ? readArgument(scanner, "gnu") : "";
    parameters.push({ name, fallback, rest: qualifier === "vararg", required: qualifier === "req" });
  }
  addMacro(context, { name, dialect: "gnu", parameters, body: lines });
}

function stray(opener: string): Directive {
  return {
    run({ statement }) {
      throw new Fault(`${statement.operation} has no ${opener} before it`, statement.position);
    },
  };
}

export const CONTROL_DIRECTIVES: Directives = {
  "IF [ .IF .IFNE": conditional(isTrue),
  ".IFEQ": signTest((value) => value === 0n),
  ".IFGT": signTest((value) => value > 0n),
  ".IFGE": signTest((value) => value >= 0n),
  ".IFLT": signTest((value) => value < 0n),
  ".IFLE": signTest((value) => value <= 0n),
  ".IFDEF": conditional(isDefined),
  ".IFNDEF .IFNOTDEF": conditional((context) => !isDefined(context)),
  ".IFB": conditional(isBlank),
  ".IFNB": conditional((context) => !isBlank(context)),
  ".IFC .IFEQS": conditional(areSame),
  ".IFNC .IFNES": conditional((context) => !areSame(context)),
  "ELIF ELSEIF .ELSEIF": { run: elseIf },
  "ELSE | .ELSE": { run: otherwise },
  "ENDIF ] .ENDIF": { run: (context) => void closeBlock(context, "IF") },
  WHILE: { run: startLoop },
  WEND: {
    run(context) {
      context.assembly.input.frame.index = closeBlock(context, "WHILE").index;
    },
  },
  ".REPT": { run: (context) => repeat(context, context.assembly.count(context.scanner)) },
  ".IRP": repeatForEach((values) => values),
  ".IRPC": repeatForEach((values) => [...values.join("")]),
  ".ENDR": stray(".rept"),
  MACRO: { run: defineAcornMacro },
  ".MACRO": { run: defineGnuMacro },
  ".PURGEM": { run: ({ assembly, scanner }) => void assembly.macros.delete(scanner.expectName().toLowerCase()) },
  "MEND .ENDM": stray("macro"),
  "MEXIT .EXITM": {
    run(context) {
      if (!context.assembly.input.abandon("macro")) stray("macro").run(context);
    },
  },
};
