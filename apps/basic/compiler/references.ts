// Whatever can be assigned to: variables, array elements, whole arrays and indirections.
import { Address } from "../../../kernel/memory-map.ts";
import { type ErrorName, fail } from "../errors.ts";
import { exponentByteOf, mantissaOf, realOf } from "../numbers/arithmetic.ts";
import { withFormatString } from "../numbers/format.ts";
import { EXPONENT_OFFSET } from "../numbers/real.ts";
import { isNameCharacter, startsName } from "../program/tokens.ts";
import { holdsString } from "../runtime/storage.ts";
import { LENGTH_OFFSET } from "../runtime/strings.ts";
import { FIRST_BLOCK_ADDRESS, Kind, kindOfName, sizeOf } from "../runtime/variables.ts";
import { Place, staticInteger } from "../runtime/workspace.ts";
import type { Compilation } from "./compilation.ts";
import type { Cursor, Lexeme } from "./cursor.ts";
import { type Code, Temporary } from "./emitter.ts";
import { integerExpression, integerFactor } from "./expression.ts";
import { assignRange } from "./ranges.ts";
import { asInteger, asReal, asString, byType, integer, real, settled, string, type Value } from "./values.ts";

export interface Reference {
  /** For a whole array, the kind of its elements. */
  readonly kind: Kind;
  readonly isArray: boolean;
  readonly address: Code;
  /** Set for a variable that may not exist yet: its address is then 0. */
  readonly slot?: number;
}

const INDIRECTIONS: readonly (readonly [Lexeme, Kind])[] = [
  ["?", Kind.Byte],
  ["!", Kind.Word],
  ["$", Kind.Text],
  ["|", Kind.Float],
];
/** Those that may also follow a variable, to add to it. */
const OFFSET_INDIRECTIONS = INDIRECTIONS.slice(0, 2);

/** With its % or $, and with the bracket if it is an array's. */
export function variableName(cursor: Cursor): string | undefined {
  if (cursor.sees("@")) return cursor.match(/^@%(?!\()/)?.[0];
  if (!startsName(cursor.peek())) return undefined;
  const start = cursor.offset;
  cursor.takeWhile(isNameCharacter);
  if (!cursor.acceptAdjacent("%")) cursor.acceptAdjacent("$");
  cursor.acceptAdjacent("(");
  return cursor.textFrom(start);
}

export function named(c: Compilation, name: string): Reference {
  const kind = kindOfName(name);
  if (/^[@A-Z]%$/.test(name)) return { kind, isArray: false, address: `${staticInteger(name)}` };
  const slot = c.runtime.variables.slotOf(name);
  return { kind, isArray: name.endsWith("("), address: `V[${slot}]`, slot };
}

/** The type that CALL gives machine code, or that LOCAL stacks. */
export function fullKind({ kind, isArray }: Reference): number {
  return kind + (isArray ? Kind.Array : 0);
}

/** The address of an array's block. */
export function blockOf(c: Compilation, array: Reference, ifUnknown: ErrorName = "unknownArray"): Code {
  const { out } = c;
  const block = out.temporary(Temporary.Integer, `W[(${array.address}||${out.failure(ifUnknown)})>>2]`);
  out.add(`if(${block}<${FIRST_BLOCK_ADDRESS})${out.failure("undimensioned")}`);
  return block;
}

function element(c: Compilation, array: Reference): Reference {
  const { out, cursor } = c;
  const block = blockOf(c, array);
  let dimensions = 0;
  let index = "";
  do {
    const subscript = integerExpression(c);
    const size = `W[(${block}>>2)+${dimensions++}]`;
    out.add(`if(${subscript}<0||${subscript}>=${size})${out.failure("subscriptRange")}`);
    index = index ? out.temporary(Temporary.Integer, `Math.imul(${index},${size})+${subscript}|0`) : subscript;
  } while (cursor.accept(","));
  cursor.closeBracket();
  out.add(`if(W[(${block}>>2)+${dimensions}]!==0)${out.failure("subscriptCount")}`);
  const address = `${block}+${4 * (dimensions + 2)}+Math.imul(${index},${sizeOf(array.kind)})|0`;
  return { kind: array.kind, isArray: false, address: out.temporary(Temporary.Integer, address) };
}

/** Reads a reference, if the cursor is at one. `ifBaseUnknown` is the error for the variable in `base?offset`. */
export function reference(c: Compilation, ifBaseUnknown: ErrorName = "unknownVariable"): Reference | undefined {
  const { cursor } = c;
  const name = variableName(cursor);
  if (name === undefined) {
    const kind = INDIRECTIONS.find(([symbol]) => cursor.accept(symbol))?.[1];
    return kind === undefined ? undefined : { kind, isArray: false, address: integerFactor(c) };
  }
  const variable = named(c, name);
  if (variable.isArray && cursor.acceptAdjacent(")")) return variable;
  return withOffset(c, variable.isArray ? element(c, variable) : variable, ifBaseUnknown);
}

/** `base?offset` or `base!offset` if that is what follows, and otherwise the base itself. */
export function withOffset(c: Compilation, base: Reference, ifBaseUnknown: ErrorName): Reference {
  const { cursor } = c;
  const kind = OFFSET_INDIRECTIONS.find(([symbol]) => cursor.acceptAdjacent(symbol))?.[1];
  if (kind === undefined) return base;
  const address = `${asInteger(c, load(c, existing(c, base, ifBaseUnknown)))}+${integerFactor(c)}|0`;
  return { kind, isArray: false, address: c.out.temporary(Temporary.Integer, address) };
}

export function existing(c: Compilation, target: Reference, otherwise: ErrorName = "unknownVariable"): Reference {
  if (target.slot !== undefined) c.out.add(`if(${target.address}===0)${c.out.failure(otherwise)}`);
  return target;
}

export function created(c: Compilation, target: Reference): Reference {
  const { slot, address } = target;
  if (slot !== undefined) c.out.add(`if(${address}===0)${c.out.constant(c.runtime.variables)}.create(${slot})`);
  return target;
}

/** A place for a statement to put one value, made if need be. */
export function destination(c: Compilation, otherwise: ErrorName = "syntax"): Reference {
  const target = reference(c) ?? fail(otherwise);
  return created(c, target.isArray ? fail("misplacedArray") : target);
}

/** A reference as part of an expression. */
export function read(c: Compilation, source: Reference): Value {
  if (source.isArray) {
    existing(c, source);
    fail("misplacedArray");
  }
  if (source.slot === undefined) return load(c, source);
  const standIn = `${c.out.constant(c.runtime.assembly)}.standIn(${source.kind})`;
  return load(c, { ...source, address: c.out.temporary(Temporary.Integer, `${source.address}||${standIn}`) });
}

/** Indirection within the heap, where DIM puts blocks, need not go through the MMU. */
function isInHeap(address: Code, lowest: Code | number): Code {
  return `${address}>=${lowest}&&${address}>>2<space.stackLimit`;
}

function loadReal({ out }: Compilation, address: Code): Code {
  return out.call(realOf, `D.getInt32(${address},true)`, `B[${address}+${EXPONENT_OFFSET}]`);
}

function storeReal({ out }: Compilation, address: Code, value: Code): Code {
  const mantissa = `D.setInt32(${address},${out.call(mantissaOf, value)},true)`;
  return `${mantissa};B[${address}+${EXPONENT_OFFSET}]=${out.call(exponentByteOf, value)}`;
}

function loadText(c: Compilation, address: Code): Value {
  const storage = c.out.constant(c.runtime.storage);
  const buffer = c.takeBuffer();
  if (!buffer) return string(c, `${storage}.readText(${address})`);
  const length = c.out.temporary(Temporary.Integer, `${storage}.fetchText(${address},${buffer})`);
  return { is: "range", address: buffer, length, isBuffer: true };
}

function loadIndirect(c: Compilation, kind: Kind, address: Code): Value {
  if (kind === Kind.Text) return loadText(c, address);
  const storage = c.out.constant(c.runtime.storage);
  const isDirect = isInHeap(address, Address.Application);
  if (kind === Kind.Float)
    return real(c, `${isDirect}?${loadReal(c, address)}:${storage}.loadNumber(${kind},${address})`);
  const [direct, method] =
    kind === Kind.Byte ? [`B[${address}]`, "readByte"] : [`D.getInt32(${address},true)`, "readWord"];
  return integer(c, `${isDirect}?${direct}:${storage}.${method}(${address})`);
}

function storeIndirect(c: Compilation, kind: Kind, address: Code, value: Value): void {
  const { out } = c;
  const storage = out.constant(c.runtime.storage);
  const either = (direct: Code, otherwise: Code): void =>
    out.add(`if(${isInHeap(address, "space.codeEnd")}){${direct}}else{${storage}.${otherwise}}`);
  if (kind === Kind.Text) {
    out.add(`${storage}.writeText(${address},${asString(c, value)})`);
    return;
  }
  const code = kind === Kind.Float ? asReal(c, value) : asInteger(c, value);
  if (kind === Kind.Float) either(storeReal(c, address, code), `storeNumber(${kind},${address},${code})`);
  else if (kind === Kind.Byte) either(`B[${address}]=${code}`, `writeByte(${address},${code})`);
  else either(`D.setInt32(${address},${code},true)`, `writeWord(${address},${code})`);
}

/** The reference must exist. The value of a whole array is the address of its block. */
export function load(c: Compilation, { kind, isArray, address }: Reference): Value {
  const { out } = c;
  if (isArray || kind === Kind.Integer) return integer(c, `W[${address}>>2]`);
  if (kind === Kind.Real) return real(c, loadReal(c, address));
  if (kind !== Kind.String) return loadIndirect(c, kind, address);
  const range: Value = {
    is: "range",
    address: out.temporary(Temporary.Integer, `D.getInt32(${address},true)`),
    length: out.temporary(Temporary.Integer, `B[${address}+${LENGTH_OFFSET}]`),
  };
  return c.cursor.mayCall ? settled(c, range) : range;
}

/** The reference must exist, unless CLEAR has been used in the middle of the statement. */
export function store(c: Compilation, target: Reference, value: Value): void {
  const { kind, isArray, address } = c.interrupted ? created(c, target) : target;
  const { out, runtime } = c;
  if (isArray || kind === Kind.Integer) out.add(`W[${address}>>2]=${asInteger(c, value)}`);
  else if (kind === Kind.Real) out.add(storeReal(c, address, asReal(c, value)));
  else if (kind === Kind.String) {
    if (value.is === "range") assignRange(c, address, value);
    else out.add(`${out.constant(runtime.strings)}.assign(${address},${asString(c, value)})`);
  } else storeIndirect(c, kind, address, value);
}

/** As `store`, except that @% also takes a string. */
export function assign(c: Compilation, target: Reference, value: Value): void {
  if (target.kind !== Kind.Integer || target.address !== `${Place.StaticIntegers}`) {
    store(c, target, value);
    return;
  }
  const format = `W[${Place.StaticIntegers >> 2}]`;
  byType(
    c,
    value,
    (code) => store(c, target, { is: "real", code }),
    (code) => c.out.add(`${format}=${c.out.call(withFormatString, format, code)}`),
  );
}

export function takesString({ kind, isArray }: Reference): boolean {
  return !isArray && holdsString(kind);
}
