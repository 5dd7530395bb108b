// A call's own code saves, sets and restores the parameters, so that only LOCAL needs frames to be searched.

import { fail } from "../errors.ts";
import { isProcedureNameCharacter } from "../program/source.ts";
import { Token } from "../program/tokens.ts";
import type { Definition } from "../runtime/definitions.ts";
import { Frame } from "../runtime/frames.ts";
import { Kind } from "../runtime/variables.ts";
import { type Compilation, Reading } from "./compilation.ts";
import { Cursor } from "./cursor.ts";
import { type Code, Temporary } from "./emitter.ts";
import { expression } from "./expression.ts";
import { created, existing, load, type Reference, reference, store } from "./references.ts";
import { result, settled, type Value } from "./values.ts";

interface Formal {
  readonly target: Reference;
  readonly returns: boolean;
}

interface Argument extends Formal {
  readonly value: Value;
  /** Where a RETURN parameter goes back to. */
  readonly actual?: Reference;
}

function formalParameters(c: Compilation): Formal[] {
  const { cursor } = c;
  const formals: Formal[] = [];
  if (!cursor.accept("(")) return formals;
  do {
    const returns = cursor.accept(Token.RETURN);
    formals.push({ returns, target: created(c, reference(c) ?? fail("unknownVariable")) });
  } while (cursor.accept(","));
  cursor.closeBracket();
  return formals;
}

/** Keeps a parameter's old value for the length of the call. What it returns emits the code that puts it back. */
function saving(c: Compilation, target: Reference): () => void {
  if (target.kind !== Kind.String || target.isArray) {
    const value = settled(c, load(c, target));
    return () => store(c, target, value);
  }
  const { out } = c;
  const stack = out.constant(c.runtime.stack);
  const length = out.temporary(Temporary.Integer, `${stack}.saveString(${target.address})`);
  return () => out.add(`${stack}.restoreString(${created(c, target).address},${length})`);
}

/** The last argument is assigned first, so nothing can change it meanwhile. */
function argument(c: Compilation, formal: Formal, isLast: boolean): Argument {
  if (formal.target.isArray) {
    const actual = existing(c, reference(c) ?? fail("badArrayArgument"), "badArrayArgument");
    if (!actual.isArray) fail("badArrayArgument");
    if (actual.kind !== formal.target.kind) fail("arrayParameterType");
    return {
      ...formal,
      value: load(c, actual),
      actual: formal.returns ? actual : undefined,
    };
  }
  if (!formal.returns) return { ...formal, value: isLast ? expression(c) : settled(c, expression(c)) };
  const actual = created(c, reference(c) ?? fail("badReturnArgument"));
  if (actual.isArray) fail("misplacedArray");
  return { ...formal, value: settled(c, load(c, actual)), actual };
}

function actualParameters(c: Compilation, formals: readonly Formal[]): Argument[] {
  const { cursor } = c;
  if (cursor.accept("(") !== formals.length > 0) fail("badArguments");
  return formals.map((formal, index) => {
    const isLast = index === formals.length - 1;
    const given = argument(c, formal, isLast);
    cursor.expect(isLast ? ")" : ",", "badArguments");
    return given;
  });
}

/** Libraries come and go, so what a name means, or that it means nothing, may have to be found again. */
function definitionOf(c: Compilation, name: string): { definition: Definition; isUncalled: Code } {
  const { definitions, sources } = c.runtime;
  const definition = definitions.find(name);
  const hasChanged = (): Code => c.out.call(() => definitions.find(name)?.source !== definition?.source);
  if (!definition) {
    c.recompileIf(hasChanged());
    fail("noSuchDefinition");
  }
  const { address, mask } = definitions.flagOf(definition);
  const isUncalled = `(B[${address}]&${mask})===0`;
  if (definition.source !== sources.main) c.recompileIf(`${isUncalled}&&${hasChanged()}`);
  return { definition, isUncalled };
}

/** Calls the procedure or function whose name is at the cursor. `onReturn` emits what must come first afterwards. */
function call<Result>(c: Compilation, token: Token, onReturn: () => Result): Result {
  const { out, runtime } = c;
  const name = String.fromCharCode(token) + c.cursor.takeWhile(isProcedureNameCharacter);
  if (name.length === 1) fail("badCall");
  const { definition, isUncalled } = definitionOf(c, name);
  const heading = new Cursor(definition.source, definition.offset);
  const formals = c.withCursor(heading, () => formalParameters(c));
  const noteCall = (): void => runtime.definitions.noteCall(name, definition, formals.length);
  out.add(`if(${isUncalled})${out.call(noteCall)}`);
  const restorers = formals.map(({ target }) => saving(c, target)).reverse();
  const given = actualParameters(c, formals).reverse();

  for (const { target, value } of given) store(c, target, value);
  c.trace("call", out.constant(name));
  const body = c.label({ source: definition.source, offset: heading.offset, reading: Reading.Statement });
  c.suspend(token === Token.FN ? Frame.Function : Frame.Procedure, "noRoomForCall", () => `pc=${body};continue`);

  const outcome = onReturn();
  const returned = given.flatMap(({ target, actual }) =>
    actual ? [{ target: actual, value: settled(c, load(c, target)) }] : [],
  );
  for (const restore of restorers) restore();
  for (const { target, value } of returned) store(c, target, value);
  return outcome;
}

export function callFunction(c: Compilation): Value {
  return call(c, Token.FN, () => result(c));
}

export function callProcedure(c: Compilation): void {
  call(c, Token.PROC, () => {});
}

/** The value of an expression that is known only as the program runs. */
export function evaluate(c: Compilation, method: "evaluate" | "evaluateData", text: Code): Value {
  const { linker, out } = c;
  c.suspend(Frame.Evaluation, "nestedTooDeeply", () => `return ${out.constant(linker)}.${method}(${text})`);
  return result(c);
}

/** `parameters` has an address and a kind for each. */
export function callMachineCode(c: Compilation, address: Code, parameters: readonly Code[]): void {
  const transfers = c.out.constant(c.runtime.transfers);
  c.suspend(Frame.Call, "nestedTooDeeply", () => `return ${transfers}.call(${address},[${parameters.join(",")}])`);
}
