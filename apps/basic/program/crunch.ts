import { type Line, MAX_BODY_SIZE } from "./lines.ts";
import { COLON, eachToken, isNameCharacter, QUOTE, SPACE, Token } from "./tokens.ts";

/** The bits of CRUNCH's argument. */
const enum Crunch {
  LeadingSpaces = 1,
  InnerSpaces = 2,
  Remarks = 4,
  EmptyStatements = 8,
  EmptyLines = 16,
}

function isOneOf(code: number, characters: string): boolean {
  return characters.includes(String.fromCharCode(code));
}

/** Whether taking out the space between two characters could change what they mean. */
function needsSpace(before: number, after: number): boolean {
  if (before === QUOTE) return after === QUOTE;
  // In the assembler these are mnemonics, and a name straight after one might be read as its suffix.
  if (before === Token.AND || before === Token.EOR) return isNameCharacter(after);
  if (before === Token.RND || isOneOf(before, "%$")) return isOneOf(after, "(!?");
  if (isOneOf(before, ")")) return isOneOf(after, "!?");
  return (isNameCharacter(before) || isOneOf(before, ".")) && (isNameCharacter(after) || isOneOf(after, "%$(!?."));
}

function crunchLine(body: Uint8Array, options: number): Uint8Array {
  const dropped = new Set<number>();
  let end = body.length;
  let atStart = true;
  let previous = -1;
  eachToken(body, (token, offset) => {
    // Strings are not visited.
    if (body[offset - 1] === QUOTE) previous = QUOTE;
    if (token === SPACE) {
      const unwanted = options & (atStart ? Crunch.LeadingSpaces : Crunch.InnerSpaces);
      if (unwanted && !needsSpace(previous, body[offset + 1] ?? 0)) dropped.add(offset);
      return;
    }
    // A THEN at the end of a line would start a block, so whatever follows one stays.
    if (token === Token.REM && previous !== Token.THEN && options & Crunch.Remarks) end = offset;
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
