// IF, CASE, GOTO, GOSUB and ON.
import { type ErrorName, fail } from "../../errors.ts";
import { type BlockSyntax, CASE_BLOCK, IF_BLOCK } from "../../program/source.ts";
import { bracketChange, COLON, COMMA, CR, decodeLineNumber, eachToken, Token } from "../../program/tokens.ts";
import { Frame } from "../../runtime/frames.ts";
import { callProcedure } from "../calls.ts";
import { type Compilation, type Point, Reading, type StatementCompiler, type StatementTable } from "../compilation.ts";
import { Cursor } from "../cursor.ts";
import { type Code, Temporary } from "../emitter.ts";
import { expression, integerExpression } from "../expression.ts";
import { returnThrough } from "../frames.ts";
import { compare } from "../operators.ts";
import { settled, type Value } from "../values.ts";
import { onError } from "./errors.ts";
import { showCursor } from "./graphics.ts";

/** A tokenised line number, which is a whole operand by itself. */
export function lineReference({ cursor }: Compilation): number | undefined {
  if (!cursor.sees(Token.LINE_NUMBER)) return undefined;
  const number = decodeLineNumber(cursor.source.bytes, cursor.offset);
  cursor.next();
  return number;
}

export function lineNumber(c: Compilation): Code {
  const number = lineReference(c);
  return number === undefined ? integerExpression(c) : `${number}`;
}

/** Reads a line's number, and gives what will find its label. A statement checks its own end between the two. */
function lineTarget(c: Compilation): () => Code {
  const { linker, out } = c;
  const source = c.runtime.sources.main;
  const pointOf = (number: number): Point => ({
    source,
    offset: source.startOf(source.findLine(number) ?? fail("noSuchLine")),
    reading: Reading.Statement,
  });
  const known = lineReference(c);
  if (known !== undefined) return () => c.label(pointOf(known));
  const computed = integerExpression(c);
  const link = (number: number): number => linker.link(pointOf(number));
  return () => out.temporary(Temporary.Integer, out.call(link, computed));
}

/** The label of the line that GOTO or GOSUB names. */
function lineLabel(c: Compilation): Code {
  const label = lineTarget(c);
  c.cursor.expectEnd();
  return label();
}

/** Emits a jump, or the error for its having nowhere to go, that happens if the condition holds. */
function branch(c: Compilation, condition: Code, offset: number | undefined, otherwise: ErrorName): void {
  if (offset === undefined) c.out.add(`if(${condition})${c.out.failure(otherwise)}`);
  else c.jumpIf(condition, c.label(c.pointAt(offset)));
}

function ifStatement(c: Compilation): void {
  const { cursor } = c;
  const { source, line } = cursor;
  const isFalse = `${integerExpression(c)}===0`;
  c.needsEnd = false;
  if (cursor.accept(Token.THEN) && cursor.adjacent === CR) {
    const block = source.blockOpenedBy(IF_BLOCK, line);
    const [otherwise] = block?.dividers ?? [];
    const closer = block?.closer === undefined ? undefined : source.firstOn(block.closer);
    branch(c, isFalse, otherwise === undefined ? closer : source.firstOn(otherwise) + 1, "missingEndif");
  } else {
    const otherwise = cursor.find(Token.ELSE);
    branch(c, isFalse, otherwise === undefined ? cursor.lineEnd : otherwise + 1, "syntax");
  }
}

/** For reaching the next part of a block, which ends the part that was running. */
function leaveBlock(syntax: BlockSyntax, otherwise: ErrorName): StatementCompiler {
  return (c) => {
    const { source, line } = c.cursor;
    c.jump(c.label(c.pointAt(source.firstOn(source.closerAround(syntax, line) ?? fail(otherwise)))));
  };
}

/** Tests the values of one WHEN in turn. Its statements start after the last. */
function when(c: Compilation, selector: Value): void {
  const { cursor } = c;
  const body = scanList(cursor).end;
  c.markLine();
  do {
    const matches = compare(c, selector, "===", expression(c));
    const isWellFormed = cursor.sees(",") || cursor.offset === body;
    branch(c, matches, isWellFormed ? body : undefined, "syntax");
  } while (cursor.accept(","));
}

function caseStatement(c: Compilation): void {
  const { cursor } = c;
  const { source } = cursor;
  const given = expression(c);
  cursor.expect(Token.OF, "missingOf");
  if (cursor.adjacent !== CR) fail("ofNotLast");
  const { dividers = [], closer } = source.blockOpenedBy(CASE_BLOCK, cursor.line) ?? {};
  const clauses = dividers.map((line) => new Cursor(source, source.firstOn(line)));
  const selector = clauses.some((clause) => clause.mayCall) ? settled(c, given) : given;
  for (const clause of clauses) {
    if (clause.next() === Token.OTHERWISE) {
      c.jump(c.label(c.pointAt(clause.offset)));
      return;
    }
    c.withCursor(clause, () => when(c, selector));
  }
  c.jump(c.label(c.pointAt(source.firstOn(closer ?? fail("missingEndcase")))));
}

/** Finds the items of a list without compiling them: where each starts, and where the statement ends. */
function scanList({ source, offset, lineEnd }: Cursor): { items: number[]; end: number } {
  const items = [offset];
  let depth = 0;
  let afterElse = false;
  let end: number | undefined;
  eachToken(source.bytes.subarray(offset, lineEnd), (token, at) => {
    if (end !== undefined) return;
    depth += bracketChange(token);
    afterElse ||= token === Token.ELSE;
    if (token === COLON) end = offset + at;
    else if (token === COMMA && depth === 0 && !afterElse) items.push(offset + at + 1);
  });
  return { items, end: end ?? lineEnd };
}

function on(c: Compilation): void {
  const { cursor, out } = c;
  const choice = integerExpression(c);
  const calls = cursor.sees(Token.PROC);
  const keyword = calls ? Token.PROC : cursor.next();
  if (!calls && keyword !== Token.GOTO && keyword !== Token.GOSUB) fail("onSyntax");
  const { items, end } = scanList(cursor);
  const otherwise = cursor.find(Token.ELSE);
  branch(c, `${choice}<1||${choice}>${items.length}`, otherwise === undefined ? undefined : otherwise + 1, "onRange");
  if (keyword === Token.GOSUB) out.push([Frame.Gosub, c.label(c.pointAt(end))]);
  const labels = items.map((offset) =>
    c.label(c.pointAt(offset, calls ? Reading.ChosenProcedure : Reading.ChosenLine)),
  );
  for (const [index, label] of labels.slice(0, -1).entries()) c.jumpIf(`${choice}===${index + 1}`, label);
  c.jump(labels[labels.length - 1]);
}

export function chosenLine(c: Compilation): void {
  c.jump(lineTarget(c)());
}

export function chosenProcedure(c: Compilation): void {
  c.cursor.expect(Token.PROC, "onSyntax");
  callProcedure(c);
  c.cursor.offset = scanList(c.cursor).end;
  c.reading = Reading.Statement;
}

export const BRANCHES: StatementTable = {
  [Token.IF]: ifStatement,
  [Token.ELSE]: (c) => c.jump(c.label(c.pointAt(c.cursor.lineEnd))),
  [Token.BLOCK_ELSE]: leaveBlock(IF_BLOCK, "missingEndif"),
  [Token.ENDIF]() {},
  [Token.CASE]: caseStatement,
  [Token.WHEN]: leaveBlock(CASE_BLOCK, "missingEndcase"),
  [Token.OTHERWISE]: leaveBlock(CASE_BLOCK, "missingEndcase"),
  [Token.ENDCASE]() {},
  [Token.GOTO]: (c) => c.jump(lineLabel(c)),
  [Token.GOSUB](c) {
    const label = lineLabel(c);
    c.out.push([Frame.Gosub, c.nextLabel]);
    c.jump(label);
  },
  [Token.RETURN](c) {
    c.cursor.expectEnd();
    returnThrough(c, Frame.Gosub);
  },
  [Token.ON](c) {
    const { system } = c.runtime;
    if (c.cursor.accept(Token.ERROR)) onError(c);
    else if (c.cursor.atEnd) c.effect(() => showCursor(system, true));
    else on(c);
  },
};
