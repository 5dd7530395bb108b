// What BASIC adds to the ARM compiler's WebAssembly writer: control flow and calls as expressions.
import { ByteWriter } from "../../../arm/compiler/wasm/byte-writer.ts";
import { apply, applyWith, Expression, writeExpression } from "../../../arm/compiler/wasm/expression.ts";
import * as binary from "../../../arm/compiler/wasm/module.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";

export interface Signature {
  readonly takes: readonly Type[];
  /** Type.Empty for no result. */
  readonly gives: Type;
}

export interface Import extends Signature {
  readonly run: CallableFunction;
}

interface Definition extends Signature {
  readonly locals: readonly Type[];
  readonly body: readonly Expression[];
}

/** In WebAssembly's LEB128. */
function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** An instruction that takes the index of a local or a function, or a depth. */
export const indexed = (op: Op, index: number, ...operands: Expression[]): Expression =>
  applyWith(op, unsigned(index), ...operands);

/** An expression's operands are written before it, so those of a Nop are simply run in order. */
export const sequence = (steps: readonly Expression[]): Expression => new Expression(Op.Nop, steps, 0, undefined);

/** Unlike `select`, it works out only the value that is chosen. */
export function choose(type: Type, condition: Expression, ifTrue: Expression, ifFalse?: Expression): Expression {
  const opened = applyWith(Op.If, [type], condition);
  return ifFalse ? apply(Op.End, apply(Op.Else, opened, ifTrue), ifFalse) : apply(Op.End, opened, ifTrue);
}

/** As `choose`, with a branch for each condition, which costs less than joining them into one. */
export function ifAll(
  type: Type,
  conditions: readonly Expression[],
  ifTrue: Expression,
  ifFalse: Expression,
): Expression {
  return sequence([
    applyWith(Op.Block, [type]),
    applyWith(Op.Block, [Type.Empty]),
    ...conditions.map((condition) => indexed(Op.BrIf, 0, apply(Op.I32Eqz, condition))),
    apply(Op.End, indexed(Op.Br, 1, ifTrue)),
    apply(Op.End, ifFalse),
  ]);
}

/** Goes to the depth that `index` picks, or else to the last. */
export function branchTable(index: Expression, depths: readonly number[]): Expression {
  return applyWith(Op.BrTable, [depths.length - 1, ...depths].flatMap(unsigned), index);
}

function signatureOf({ takes, gives }: Signature): binary.Signature {
  return { parameters: takes, results: gives === Type.Empty ? [] : [gives] };
}

function encode(definition: Definition): binary.FunctionBody {
  const out = new ByteWriter();
  for (const step of definition.body) writeExpression(out, step);
  return { signature: signatureOf(definition), locals: definition.locals, instructions: out.view() };
}

/** Functions are numbered from 0, with the imports first. Returns the definitions, ready to call. */
export function instantiate(
  imports: readonly Import[],
  definitions: readonly Definition[],
  memory?: WebAssembly.Memory,
): binary.WasmFunction[] {
  const functions = imports.map((imported) => ({ signature: signatureOf(imported), run: imported.run }));
  return binary.instantiate(definitions.map(encode), { functions, memory });
}
