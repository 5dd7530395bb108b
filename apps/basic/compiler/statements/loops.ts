import { fail } from "../../errors.ts";
import { add } from "../../numbers/arithmetic.ts";
import { Token, tokenSize } from "../../program/tokens.ts";
import { Label } from "../../runtime/execution.ts";
import { ForWord, Frame, FrameWord, IntegerForWord, WhileWord } from "../../runtime/frames.ts";
import { LOOP_ENDED } from "../../runtime/stack.ts";
import { holdsReal } from "../../runtime/storage.ts";
import { Kind } from "../../runtime/variables.ts";
import type { Compilation, StatementTable } from "../compilation.ts";
import type { Code } from "../emitter.ts";
import { expression, integerExpression, realExpression } from "../expression.ts";
import { FRAME_LABEL, findFrame, frameDouble, frameWord, ifOnTop, popFrame } from "../frames.ts";
import { created, existing, load, type Reference, reference, store, takesString } from "../references.ts";
import { asReal, real } from "../values.ts";

function forStatement(c: Compilation): void {
  const { cursor, out } = c;
  const variable = created(c, reference(c) ?? fail("badForVariable"));
  const { address } = variable;
  // As in Acorn's BASIC, a loop that starts by setting a byte goes on to count in the whole word.
  const kind = variable.kind === Kind.Byte ? Kind.Word : variable.kind;
  if (variable.isArray || takesString(variable)) fail("badForVariable");
  cursor.expect("=", "missingForEquals");
  store(c, variable, expression(c));
  cursor.expect(Token.TO, "missingTo");
  const bound = holdsReal(kind) ? realExpression : integerExpression;
  const limit = bound(c);
  const step = cursor.accept(Token.STEP) ? bound(c) : "1";
  out.add(`if(${step}===0)${out.failure("zeroStep")}`);
  cursor.expectEnd();
  out.realLoops.push(kind === Kind.Real);
  if (kind === Kind.Integer) out.push([Frame.IntegerFor, c.nextLabel, address, limit, step]);
  else out.add(`${out.constant(c.runtime.stack)}.beginFor(${c.nextLabel},${kind},${address},${limit},${step})`);
}

// The usual case of NEXT, with its loop on top of the stack, is spelt out for speed. `checks` test that it is the loop.

const LOOP_VARIABLE = frameWord(ForWord.Variable);

function stepIntegerLoop(c: Compilation, checks: readonly Code[], ended: number): void {
  const { out } = c;
  const variable = `W[${LOOP_VARIABLE}>>2]`;
  const [limit, step] = [IntegerForWord.Limit, IntegerForWord.Step].map(frameWord);
  const didNotOverflow = `${step}>0?n>${variable}:n<${variable}`;
  ifOnTop(c, Frame.IntegerFor, ...checks);
  out.add(`n=${variable}+${step}|0;if(${didNotOverflow}){${variable}=n`);
  c.jumpIf(`${step}>0?n<=${limit}:n>=${limit}`, FRAME_LABEL);
  out.add(`}${popFrame(IntegerForWord.Size)};pc=${ended};continue}`);
}

/** The last time round is left to the runtime. */
function goRoundRealLoop(c: Compilation, checks: readonly Code[]): void {
  const { out } = c;
  const variable: Reference = { kind: Kind.Real, isArray: false, address: LOOP_VARIABLE };
  const [limit, step] = [ForWord.Limit, ForWord.Step].map(frameDouble);
  ifOnTop(c, Frame.For, `${frameWord(ForWord.Kind)}===${Kind.Real}`, ...checks);
  const value = asReal(c, real(c, out.call(add, asReal(c, load(c, variable)), step)));
  out.add(`if(${step}>0?${value}<=${limit}:${value}>=${limit}){`);
  store(c, variable, { is: "real", code: value });
  out.add(`pc=${FRAME_LABEL};continue}}`);
}

function next(c: Compilation): void {
  const { cursor, out } = c;
  do {
    const variable = reference(c);
    if (variable && (variable.isArray || takesString(variable))) fail("syntax");
    const address = variable ? existing(c, variable, "syntax").address : "";
    const checks = variable ? [`${LOOP_VARIABLE}===${address}`] : [];
    const isReal = out.realLoops.pop();
    const ended = out.newLabel();
    if (isReal !== true) stepIntegerLoop(c, checks, ended);
    if (isReal !== false) goRoundRealLoop(c, checks);
    c.jumpIf(`(n=${out.constant(c.runtime.stack)}.next(${address}))!==${LOOP_ENDED}`, "n");
    out.add(`case ${ended}:`);
  } while (cursor.accept(","));
}

/** The frame remembers which ENDWHILE came back to the test, since the loop ends there. */
function whileStatement(c: Compilation): void {
  const { cursor, out } = c;
  const end = cursor.source.endOfWhile(cursor.offset - tokenSize(Token.WHILE));
  const test = out.newLabel();
  out.push([Frame.While, test, end === undefined ? Label.Finish : c.label(c.pointAt(end))]);
  out.add(`case ${test}:`);
  c.markLine();
  const exit = frameWord(WhileWord.ExitLabel);
  out.add(`if(${integerExpression(c)}===0){a=space.sp;${popFrame(WhileWord.Size)};pc=${exit};continue}`);
  c.needsEnd = false;
}

export const LOOPS: StatementTable = {
  [Token.FOR]: forStatement,
  [Token.NEXT]: next,
  [Token.REPEAT](c) {
    c.out.push([Frame.Repeat, c.nextLabel]);
    c.needsEnd = false;
  },
  [Token.UNTIL](c) {
    const condition = integerExpression(c);
    c.cursor.expectEnd();
    findFrame(c, Frame.Repeat);
    c.jumpIf(`${condition}===0`, FRAME_LABEL);
    c.out.add(popFrame(FrameWord.Size));
  },
  [Token.WHILE]: whileStatement,
  [Token.ENDWHILE](c) {
    c.cursor.expectEnd();
    findFrame(c, Frame.While);
    c.out.add(`${frameWord(WhileWord.ExitLabel)}=${c.nextLabel}`);
    c.jump(FRAME_LABEL);
  },
};
