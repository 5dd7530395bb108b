// One statement between [ and ]: a label, an instruction or directive, and a comment, any of which may be missing.
import { type Mnemonic, matchMnemonic } from "../../../../arm/assembler/a32/mnemonics.ts";
import { bytesOf } from "../../../../kernel/guest-memory.ts";
import { fail } from "../../errors.ts";
import { truncate } from "../../numbers/arithmetic.ts";
import { spellingOf } from "../../program/keywords.ts";
import { detokenise } from "../../program/lister.ts";
import { CR, Token, tokenAt, tokenSize } from "../../program/tokens.ts";
import type { Listed } from "../../runtime/assembly.ts";
import { callFunction } from "../calls.ts";
import { type Compilation, Reading } from "../compilation.ts";
import type { Cursor } from "../cursor.ts";
import { type Code, Temporary } from "../emitter.ts";
import { expression, integerExpression, realExpression, stringExpression } from "../expression.ts";
import { destination, store, takesString } from "../references.ts";
import { asIntegerOrString, integer } from "../values.ts";
import { SYNTAXES } from "./instructions.ts";
import { Operands } from "./operands.ts";

/** Emits the code that acts on a statement, once all of it has been read. */
type Deed = (listed: Listed) => void;

/** No mnemonic, with its suffixes, is longer. */
const LONGEST_WORD = 8;
const NOTHING = new Uint8Array();

function laying<Operand>(
  read: (c: Compilation) => Code,
  encode: (value: Operand) => Uint8Array,
): (c: Compilation) => Deed {
  return (c) => {
    const { assembly } = c.runtime;
    const code = read(c);
    return (listed) => c.effect((value: Operand) => assembly.data(encode(value), listed), code);
  };
}

const layingInteger = (size: number): ((c: Compilation) => Deed) =>
  laying(integerExpression, (value: number) => new Uint8Array(Int32Array.of(value).buffer, 0, size));

/** Even a statement that lays nothing is listed, and checked against the limit. */
function layingNothing(c: Compilation): Deed {
  const { assembly } = c.runtime;
  return (listed) => c.effect(() => assembly.data(NOTHING, listed));
}

/** By the letters after EQU or DC. */
const DATA_DIRECTIVES: Readonly<Record<string, (c: Compilation) => Deed>> = {
  B: layingInteger(1),
  W: layingInteger(2),
  D: layingInteger(4),
  S: laying(stringExpression, bytesOf),
  FS: laying(realExpression, (value: number) => new Uint8Array(Float32Array.of(value).buffer)),
  // The FPA keeps the high word first.
  FD: laying(realExpression, (value: number) => Buffer.from(Float64Array.of(value).buffer).swap64().swap32()),
};

const layingByteOrText = laying(
  (c) => asIntegerOrString(c, expression(c)),
  (value: number | string) => (typeof value === "string" ? bytesOf(value) : Uint8Array.of(truncate(value))),
);

function endsStatement(cursor: Cursor): boolean {
  return cursor.peek() === CR || [":", ";", "\\", Token.REM].some((lexeme) => cursor.sees(lexeme));
}

/** The tokeniser knows nothing of mnemonics, so that MOVEQ arrives as the keyword MOVE and a Q. */
function readMnemonic(cursor: Cursor): Mnemonic {
  let word = "";
  // A mnemonic may end only where a token does: this gives the offset in the line for each such length.
  const ends = new Map<number, number>();
  for (let offset = cursor.offset; word.length < LONGEST_WORD && offset < cursor.lineEnd; ) {
    const token = tokenAt(cursor.source.bytes, offset);
    word += spellingOf(token) ?? String.fromCharCode(token);
    offset += tokenSize(token);
    ends.set(word.length, offset);
  }
  let found = matchMnemonic(word);
  while (found && !ends.has(found.length)) found = matchMnemonic(word.slice(0, found.length - 1));
  const { mnemonic, length } = found ?? fail("noSuchMnemonic");
  cursor.offset = ends.get(length) ?? cursor.lineEnd;
  return mnemonic;
}

function instruction(c: Compilation): Deed {
  const { assembly } = c.runtime;
  const mnemonic = readMnemonic(c.cursor);
  c.effect(() => assembly.align());
  const read = new Operands(c);
  const encode = SYNTAXES[mnemonic.form](mnemonic, read, c);
  const size = mnemonic.form === "longAddress" ? 8 : 4;
  return (listed) =>
    c.effect(
      (...values: number[]) => assembly.instruction((address) => encode({ values, address }), size, listed),
      ...read.codes,
    );
}

function body(c: Compilation): Deed {
  const { cursor, out } = c;
  const { assembly } = c.runtime;
  if (endsStatement(cursor)) return layingNothing(c);
  if (cursor.match(/^OPT/i)) {
    const options = integerExpression(c);
    return (listed) => {
      out.add(`${out.constant(assembly)}.options=${options}`);
      layingNothing(c)(listed);
    };
  }
  if (cursor.accept(Token.FN)) {
    callFunction(c);
    return layingNothing(c);
  }
  if (cursor.match(/^ALIGN/i)) {
    c.effect(() => assembly.align());
    return layingNothing(c);
  }
  if (cursor.accept("=")) return layingByteOrText(c);
  if (cursor.accept("&")) return DATA_DIRECTIVES.D(c);
  const [found, equate, declare] = cursor.match(/^(?:EQU(F[SD]|[BWDS])?|DC(F[SD]|[BWD]))/i) ?? [];
  return found ? DATA_DIRECTIVES[(equate ?? declare ?? fail("noSuchSuffix")).toUpperCase()](c) : instruction(c);
}

function defineLabel(c: Compilation): void {
  const target = destination(c);
  if (takesString(target)) fail("numericVariableNeeded");
  store(c, target, integer(c, `${c.out.constant(c.runtime.assembly)}.counter`));
}

export function enterAssembler(c: Compilation): void {
  const { assembly } = c.runtime;
  c.effect(() => assembly.begin());
  c.reading = Reading.Assembler;
  c.needsEnd = false;
}

export function assemblerStatement(c: Compilation): void {
  const { cursor, out } = c;
  const { assembly } = c.runtime;
  const start = cursor.offset;
  if (cursor.accept("]")) {
    c.effect(() => assembly.end());
    c.reading = Reading.Statement;
    return;
  }
  // A function may assemble with options of its own.
  const options = c.cursor.mayCall ? out.temporary(Temporary.Integer, `${out.constant(assembly)}.options`) : undefined;
  if (cursor.accept(".")) defineLabel(c);
  const labelEnd = cursor.offset;
  const deed = body(c);
  if (!endsStatement(cursor)) fail("syntax");
  cursor.match(/^[^:]*/);
  const { offset: end, source, line } = cursor;
  const textOf = (from: number, to: number): string => detokenise(source.bytes.subarray(from, to));
  if (options) out.add(`${out.constant(assembly)}.options=${options}`);
  deed(() => ({ label: textOf(start, labelEnd), text: textOf(labelEnd, end), source, line }));
  if (!cursor.accept(":")) c.nextLine();
}
