// Starting, ending and tracing the program, and moving it about in memory.
import { Token } from "../../program/tokens.ts";
import { Label } from "../../runtime/execution.ts";
import { setEnd, setHimem, setLomem, setPage } from "../../runtime/memory-layout.ts";
import { readProgram } from "../../runtime/program-files.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { Compilation, StatementCompiler, StatementTable } from "../compilation.ts";
import { integerExpression, stringExpression } from "../expression.ts";
import { lineNumber } from "./branches.ts";

function setting(set: (runtime: Runtime, address: number) => void): StatementCompiler {
  return (c) => {
    c.cursor.expect("=", "missingEquals");
    c.finish(set, c.out.constant(c.runtime), integerExpression(c));
    c.leave(c.nextLabel);
  };
}

function run(c: Compilation): void {
  c.leave(`${c.out.constant(c.linker)}.run()`);
}

function startTracing(c: Compilation): void {
  const { cursor } = c;
  const { tracer } = c.runtime;
  const step = cursor.accept(Token.STEP);
  if (cursor.accept(Token.PROC)) c.finish(() => tracer.start({ calls: true, step }));
  else if (cursor.accept(Token.ON)) c.finish(() => tracer.start({ upToLine: Infinity, step }));
  else c.finish((upToLine: number) => tracer.start({ upToLine, step }), lineNumber(c));
}

function trace(c: Compilation): void {
  const { cursor } = c;
  const { tracer } = c.runtime;
  if (cursor.accept(Token.OFF)) c.finish(() => tracer.stop());
  else if (cursor.accept(Token.CLOSE)) c.finish(() => tracer.closeFile());
  else if (cursor.accept(Token.TO)) c.finish((name: string) => tracer.openFile(name), stringExpression(c));
  else startTracing(c);
}

export const PROGRAM_STATEMENTS: StatementTable = {
  [Token.REM]: (c) => c.cursor.skipLine(),
  [Token.END]: (c) => (c.cursor.sees("=") ? setting(setEnd)(c) : c.leave(Label.Finish)),
  [Token.QUIT](c) {
    if (!c.cursor.atEnd) c.out.add(`run.returnCode=${integerExpression(c)}`);
    c.leave(Label.Quit);
  },
  [Token.RUN]: run,
  [Token.CHAIN](c) {
    const { program, files } = c.runtime;
    c.finish((name: string) => program.load(readProgram(files, name)), stringExpression(c));
    run(c);
  },
  [Token.CLEAR](c) {
    const { runtime } = c;
    c.finish(() => runtime.clearVariables());
    c.leave(c.nextLabel);
  },
  [Token.SET_PAGE]: setting(setPage),
  [Token.SET_LOMEM]: setting(setLomem),
  [Token.SET_HIMEM]: setting(setHimem),
  [Token.TRACE]: trace,
};
