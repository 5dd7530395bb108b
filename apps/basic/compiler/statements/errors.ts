import { BasicError, fail } from "../../errors.ts";
import { Token } from "../../program/tokens.ts";
import { Label } from "../../runtime/execution.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { integerExpression, stringExpression } from "../expression.ts";

/** What follows ON ERROR. */
export function onError(c: Compilation): void {
  const { cursor, out } = c;
  const { traps, stack } = c.runtime;
  if (cursor.accept(Token.OFF)) {
    c.finish(() => traps.removeHandler());
    return;
  }
  const depth = cursor.accept(Token.LOCAL) ? `${out.constant(stack)}.depth` : "0";
  out.add(`${out.constant(traps)}.setHandler(${c.nextLabel},${depth})`);
  cursor.skipLine();
}

function raise(number: number, message: string): never {
  throw new BasicError(number, message.split("\0")[0]);
}

export const ERROR_HANDLING: StatementTable = {
  [Token.ERROR](c) {
    const { traps } = c.runtime;
    const external = c.cursor.accept(Token.EXT);
    const number = integerExpression(c);
    c.cursor.comma();
    const message = stringExpression(c);
    c.finish(external ? (code: number, text: string): void => traps.record(code, text) : raise, number, message);
    c.leave(Label.PassErrorOn);
  },
  [Token.REPORT](c) {
    const { printer, traps } = c.runtime;
    c.finish(() => {
      printer.newLine();
      printer.text(traps.report);
      printer.flush();
    });
  },
  [Token.STOP](c) {
    c.cursor.expectEnd();
    fail("stopped");
  },
};
