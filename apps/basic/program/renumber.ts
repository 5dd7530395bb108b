import type { Line } from "./lines.ts";
import { decodeLineNumber, eachToken, encodeLineNumber, Token, tokenSize } from "./tokens.ts";

/** Between line numbers. */
export const USUAL_STEP = 10;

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
