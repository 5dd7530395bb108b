import { type Line, MAX_BODY_SIZE } from "./lines.ts";
import {
  COLON,
  decodeLineNumber,
  eachToken,
  encodeLineNumber,
  isNameCharacter,
  QUOTE,
  SPACE,
  Token,
  tokenSize,
} from "./tokens.ts";

/** Between line numbers. */
export const USUAL_STEP = 10;

/** The bits of CRUNCH's argument. */
const enum Crunch {
  LeadingSpaces = 1,
  InnerSpaces = 2,
  Remarks = 4,
  EmptyStatements = 8,
  EmptyLines = 16,
}

export function refersToLines({ body }: Line): boolean {
  let found = false;
  eachToken(body, (token) => {
    found ||= token === Token.LINE_NUMBER;
  });
  return found;
}

/** `onMissing` hears of each reference to a line that does not exist, which is left as it is. */
export function renumber(
  lines: readonly Line[],
  start: number,
  step: number,
  onMissing: (target: number, line: number) => void = () => {},
): Line[] {
  const renamed = new Map(lines.map(({ number }, index) => [number, start + index * step] as const).reverse());
  return lines.map((line, index) => {
    const number = start + index * step;
    const body = line.body.slice();
    eachToken(body, (token, offset) => {
      if (token !== Token.LINE_NUMBER || offset + tokenSize(token) > body.length) return;
      const target = decodeLineNumber(body, offset);
      const moved = renamed.get(target);
      if (moved === undefined) onMissing(target, number);
      else body.set(encodeLineNumber(moved), offset);
    });
    return { number, body };
  });
}

/** Whether taking out the space between two characters would change what they mean. */
function needsSpace(before: number, after: number): boolean {
  if (before === QUOTE) return after === QUOTE;
  const previous = String.fromCharCode(before);
  const endsOperand = isNameCharacter(before) || "%$.".includes(previous) || before === Token.RND;
  if (endsOperand && (isNameCharacter(after) || "%$(!?.".includes(String.fromCharCode(after)))) return true;
  return previous === ")" && "!?".includes(String.fromCharCode(after));
}

function crunchLine(body: Uint8Array, options: number): Uint8Array {
  const dropped = new Set<number>();
  let end = body.length;
  let atStart = true;
  let previous = -1;
  eachToken(body, (token, offset) => {
    if (token === SPACE) {
      const before = body[offset - 1] === QUOTE ? QUOTE : previous;
      const unwanted = atStart ? Crunch.LeadingSpaces : Crunch.InnerSpaces;
      const kept = !atStart && needsSpace(before, body[offset + 1] ?? 0);
      if (options & unwanted && !kept) dropped.add(offset);
      if (before === QUOTE) previous = QUOTE;
      return;
    }
    if (token === Token.REM && atStart && options & Crunch.Remarks) end = offset;
    if (token === COLON && atStart && options & Crunch.EmptyStatements) dropped.add(offset);
    atStart = token === COLON;
    previous = token;
  });
  const kept = body.subarray(0, end).filter((_, offset) => !dropped.has(offset));
  const endsEmpty = options & Crunch.EmptyStatements && (atStart || end < body.length) && kept.at(-1) === COLON;
  return endsEmpty && kept.at(-2) !== Token.THEN ? kept.subarray(0, -1) : kept;
}

export function crunch(lines: readonly Line[], options: number): Line[] {
  return lines
    .map(({ number, body }, index) => ({
      number,
      // The first line's remark may name the program.
      body: crunchLine(body, index === 0 ? options & ~Crunch.Remarks : options),
    }))
    .filter(({ body }) => body.length > 0 || !(options & Crunch.EmptyLines));
}

/** A line that is too long only because of its spaces, as the listing of a crunched one may be, loses them. */
export function fitted(body: Uint8Array): Uint8Array | undefined {
  const squeezed = body.length > MAX_BODY_SIZE ? crunchLine(body, Crunch.LeadingSpaces | Crunch.InnerSpaces) : body;
  return squeezed.length > MAX_BODY_SIZE ? undefined : squeezed;
}
