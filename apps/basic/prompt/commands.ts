// What may be typed at the prompt, but may not be part of a program.

import { bytesOf, textOf } from "../../../kernel/guest-memory.ts";
import { FileType } from "../../../kernel/numbers/file-types.ts";
import type { Compilation, StatementCompiler, StatementTable } from "../compiler/compilation.ts";
import type { Code } from "../compiler/emitter.ts";
import { integerExpression, stringExpression } from "../compiler/expression.ts";
import { lineReference } from "../compiler/statements/branches.ts";
import { fail } from "../errors.ts";
import { crunch } from "../program/crunch.ts";
import { type Line, MAX_LINE_NUMBER, splitLines } from "../program/lines.ts";
import { ListOption, lineFormatter } from "../program/lister.ts";
import { refersToLines, renumber, USUAL_STEP } from "../program/renumber.ts";
import { Source } from "../program/source.ts";
import { Token } from "../program/tokens.ts";
import { Label } from "../runtime/execution.ts";
import { readProgram } from "../runtime/program-files.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { help } from "./help.ts";
import type { Prompt } from "./prompt.ts";
import { listVariables } from "./variable-list.ts";

/** An appended program starts at the next multiple of this. */
const APPEND_GAP = 100;
/** `REM > name`, tokenised. */
const NAMING_REMARK = /^ *\xf4 *> *(\S+)/;

/** A command goes straight back to the prompt, since it may have changed the program under the compiled code. */
function command(compile: StatementCompiler): StatementCompiler {
  return (c) => {
    compile(c);
    c.leave(Label.Finish);
  };
}

function withFile(act: (name: string) => void): StatementCompiler {
  return command((c) => c.finish(act, stringExpression(c)));
}

function plain(act: () => void): StatementCompiler {
  return command((c) => c.finish(act));
}

/** AUTO or RENUMBER. */
function numbering(act: (start: number, step: number) => void): StatementCompiler {
  return command((c) => {
    const start = lineReference(c) ?? USUAL_STEP;
    const step = c.cursor.accept(",") ? (lineReference(c) ?? fail("syntax")) : USUAL_STEP;
    if (step === 0) fail("silly");
    c.finish(() => act(start, step));
  });
}

function validOptions(options: number): number {
  return options >= 0 && options <= ListOption.All ? options : fail("badListOption");
}

/** Without line numbers, a listing that refers to them would be useless. */
function formatter(options: number): (line: Line) => string {
  const format = lineFormatter(validOptions(options));
  return (line) => (options & ListOption.NoNumbers && refersToLines(line) ? fail("listedLineReference") : format(line));
}

function list(c: Compilation, { program, printer, system }: Runtime, prompt: Prompt): void {
  const { cursor } = c;
  if (cursor.acceptAdjacent("O")) {
    c.out.add(`${c.out.constant(prompt)}.listOptions=${c.out.call(validOptions, integerExpression(c))}`);
    return;
  }
  const first = lineReference(c);
  const last = (cursor.accept(",") ? lineReference(c) : first) ?? Infinity;
  const wanted = cursor.accept(Token.IF) ? cursor.rest : "";
  if (wanted) cursor.skipLine();
  c.finish(() => {
    const format = formatter(prompt.listOptions);
    for (const line of program.lines) {
      if (line.number < (first ?? 0) || line.number > last || !textOf(line.body).includes(wanted)) continue;
      printer.lines(format(line));
      system.poll();
    }
  });
}

function renumberProgram({ program, printer }: Runtime, lines: readonly Line[], start: number, step: number): void {
  if (start + (lines.length - 1) * step > MAX_LINE_NUMBER) fail("renumberTooHigh");
  program.lines = renumber(lines, start, step, (target, line) =>
    printer.lines(`Failed with ${target} on line ${line}`),
  );
}

/** The other program is renumbered by itself, so that its references stay its own. */
function append(runtime: Runtime, name: string): void {
  const { lines } = runtime.program;
  const added = splitLines(readProgram(runtime.files, name).bytes);
  const start = (Math.floor((lines.at(-1)?.number ?? 0) / APPEND_GAP) + 1) * APPEND_GAP;
  if (start + (added.length - 1) * USUAL_STEP > MAX_LINE_NUMBER) fail("renumberTooHigh");
  runtime.program.lines = [...lines, ...renumber(added, start, USUAL_STEP)];
}

function nameInProgram({ program }: Runtime): string {
  const { firstLine } = new Source(program.read().bytes, 0);
  return NAMING_REMARK.exec(firstLine)?.[1] ?? fail("noProgramName");
}

function textSave(c: Compilation, { program, files }: Runtime): void {
  let options: Code = "0";
  if (c.cursor.acceptAdjacent("O")) {
    options = integerExpression(c);
    c.cursor.comma();
  }
  const save = (listOptions: number, name: string): void => {
    const format = formatter(listOptions);
    const text = program.lines.map((line) => `${format(line)}\n`).join("");
    files.write(name, bytesOf(text), FileType.Text);
  };
  c.finish(save, options, stringExpression(c));
}

export function promptCommands(runtime: Runtime, prompt: Prompt): StatementTable {
  const { program, files, sources } = runtime;
  const load = withFile((name) => program.load(readProgram(files, name)));
  const install = withFile((name) => sources.install(name));
  const noEditor: StatementCompiler = () => fail("noEditor");
  return {
    [Token.LIST]: command((c) => list(c, runtime, prompt)),
    [Token.NEW]: plain(() => program.erase()),
    [Token.OLD]: plain(() => program.recover()),
    [Token.AUTO]: numbering((number, step) => {
      prompt.automatic = { number, step };
    }),
    [Token.RENUMBER]: numbering((start, step) => renumberProgram(runtime, program.lines, start, step)),
    [Token.DELETE]: command((c) => {
      const first = lineReference(c) ?? fail("syntax");
      c.cursor.comma();
      const last = lineReference(c) ?? fail("syntax");
      c.finish(() => {
        program.lines = program.lines.filter(({ number }) => number < first || number > last);
      });
    }),
    [Token.CRUNCH]: command((c) =>
      c.finish((options: number) => {
        program.lines = crunch(program.lines, options);
      }, integerExpression(c)),
    ),
    [Token.LOAD]: load,
    [Token.TEXTLOAD]: load,
    [Token.APPEND]: withFile((name) => append(runtime, name)),
    [Token.INSTALL]: install,
    [Token.OLD_INSTALL]: install,
    [Token.SAVE]: command((c) => {
      const name = c.cursor.atEnd ? c.out.call(() => nameInProgram(runtime)) : stringExpression(c);
      c.finish((file: string) => files.write(file, program.read().bytes, FileType.Basic), name);
    }),
    [Token.TEXTSAVE]: command((c) => textSave(c, runtime)),
    [Token.LVAR]: plain(() => listVariables(runtime)),
    [Token.HELP]: command((c) => {
      const topic = c.cursor.rest.trim();
      c.cursor.skipLine();
      c.effect(() => help(runtime, topic));
    }),
    [Token.EDIT]: noEditor,
    [Token.TWIN]: noEditor,
    [Token.TWINO]: noEditor,
  };
}
