import { OsArgs, OsFind } from "../../../../kernel/numbers/filing.ts";
import { Swi } from "../../../../kernel/numbers/swis.ts";
import { Token } from "../../program/tokens.ts";
import type { StatementCompiler, StatementTable } from "../compilation.ts";
import { channel, expression, integerExpression } from "../expression.ts";
import { asInteger, byType, mayBeString } from "../values.ts";

function settingArgument(reason: number): StatementCompiler {
  return (c) => {
    const { system } = c.runtime;
    const handle = channel(c);
    c.cursor.expect("=", "missingEquals");
    c.finish(
      (file: number, value: number) => system.swi(Swi.OS_Args, reason, file, value),
      handle,
      integerExpression(c),
    );
  };
}

export const FILE_STATEMENTS: StatementTable = {
  [Token.SET_PTR]: settingArgument(OsArgs.SetPointer),
  [Token.EXT]: settingArgument(OsArgs.SetExtent),
  [Token.CLOSE](c) {
    const { system } = c.runtime;
    c.finish((handle: number) => system.swi(Swi.OS_Find, OsFind.Close, handle), channel(c));
  },
  [Token.BPUT](c) {
    const channels = c.out.constant(c.runtime.channels);
    const handle = channel(c);
    c.cursor.comma();
    const value = expression(c);
    const endsLine = !(mayBeString(value) && c.cursor.accept(";"));
    byType(
      c,
      value,
      (code) => c.out.add(`${channels}.put(${handle},${asInteger(c, { is: "real", code })})`),
      (code) => c.out.add(`${channels}.putText(${handle},${code},${endsLine})`),
    );
  },
};
