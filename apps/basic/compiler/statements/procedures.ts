import { fail } from "../../errors.ts";
import { EXPONENT_OFFSET } from "../../numbers/real.ts";
import { Token } from "../../program/tokens.ts";
import { Frame, LocalNumberWord, NO_EXPONENT } from "../../runtime/frames.ts";
import { Kind, LOCAL_ARRAY } from "../../runtime/variables.ts";
import { callProcedure } from "../calls.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import { expression, stringExpression } from "../expression.ts";
import { frameWord, ifOnTop, popFrame, returnThrough } from "../frames.ts";
import { blockOf, created, type Reference, reference, store, takesString } from "../references.ts";
import { literal, setResult, textLiteral } from "../values.ts";

function save({ out, runtime }: Compilation, { kind, isArray, address }: Reference): void {
  if (isArray || kind === Kind.Integer || kind === Kind.Real) {
    const exponent = kind === Kind.Real && !isArray ? `B[${address}+${EXPONENT_OFFSET}]` : NO_EXPONENT;
    out.push([Frame.LocalNumber, address, `D.getInt32(${address},true)`, exponent], "noRoomForCall");
  } else out.add(`${out.constant(runtime.stack)}.pushLocal(${kind},${address})`);
}

/** ENDPROC or =. Local numbers are restored here, for speed; anything else on the stack is left to the runtime. */
function leaveCall(c: Compilation, frame: Frame): void {
  const { out } = c;
  const again = out.newLabel();
  const [address, firstBytes, exponent] = [
    LocalNumberWord.Address,
    LocalNumberWord.FirstFourBytes,
    LocalNumberWord.Exponent,
  ].map(frameWord);
  out.add(`case ${again}:`);
  ifOnTop(c, Frame.LocalNumber);
  out.add(`D.setInt32(${address},${firstBytes},true)`);
  out.add(`if(${exponent}>=0)B[${address}+${EXPONENT_OFFSET}]=${exponent}`);
  out.add(`${popFrame(LocalNumberWord.Size)};pc=${again};continue}`);
  returnThrough(c, frame);
}

function localVariables(c: Compilation): void {
  const { cursor, out } = c;
  const allowed = [Frame.Procedure, Frame.Function, Frame.Local, Frame.LocalNumber];
  out.add(`n=W[space.sp];if(${allowed.map((frame) => `n!==${frame}`).join("&&")})${out.failure("notLocal")}`);
  for (let found = reference(c); found; found = cursor.accept(",") ? reference(c) : undefined) {
    const variable = created(c, found);
    save(c, variable);
    const initial = takesString(variable) ? textLiteral(c, "") : literal(variable.isArray ? LOCAL_ARRAY : 0);
    store(c, variable, initial);
  }
}

export const PROCEDURES: StatementTable = {
  [Token.DEF]: (c) => c.cursor.skipLine(),
  [Token.PROC]: callProcedure,
  [Token.ENDPROC](c) {
    c.cursor.expectEnd();
    leaveCall(c, Frame.Procedure);
  },
  ["=".charCodeAt(0)](c) {
    const value = expression(c);
    c.cursor.expectEnd();
    setResult(c, value);
    leaveCall(c, Frame.Function);
  },
  [Token.LOCAL](c) {
    const { stack } = c.runtime;
    if (c.cursor.accept(Token.ERROR)) c.finish(() => stack.pushErrorStatus());
    else if (c.cursor.accept(Token.DATA)) c.finish(() => stack.pushDataPointer());
    else localVariables(c);
  },
  [Token.LIBRARY](c) {
    const { sources } = c.runtime;
    c.finish((name: string) => sources.addLibrary(name), stringExpression(c));
  },
  [Token.OVERLAY](c) {
    const { sources, arrays } = c.runtime;
    const names = reference(c);
    if (!names?.isArray || names.kind !== Kind.String) fail("stringArrayNeeded");
    c.finish((block: number) => sources.setOverlays(arrays.allStrings(block)), blockOf(c, names));
  },
};
