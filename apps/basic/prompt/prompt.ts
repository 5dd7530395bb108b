import { fail } from "../errors.ts";
import { MAX_BODY_SIZE, MAX_LINE_NUMBER, withLine } from "../program/lines.ts";
import { NUMBER_WIDTH } from "../program/lister.ts";
import { type Tokenised, tokenise } from "../program/tokeniser.ts";
import { bracketChange, eachToken } from "../program/tokens.ts";
import type { Runtime } from "../runtime/runtime.ts";

function bracketsMatch(body: Uint8Array): boolean {
  let depth = 0;
  let closedTooSoon = false;
  eachToken(body, (token) => {
    depth += bracketChange(token);
    closedTooSoon ||= depth < 0;
  });
  return depth === 0 && !closedTooSoon;
}

function warningsAbout({ body, hasOpenString, lineNumberTooBig }: Tokenised): string[] {
  return [
    ...(bracketsMatch(body) ? [] : ["unmatched ()"]),
    ...(hasOpenString ? ['unmatched "'] : []),
    ...(lineNumberTooBig ? ["line number too big"] : []),
  ];
}

function bodyThatFits({ body }: Tokenised): Uint8Array {
  return body.length > MAX_BODY_SIZE ? fail("lineTooLong") : body;
}

/** The > prompt, which takes lines of the program and lines to run at once. */
export class Prompt {
  /** LISTO */
  listOptions = 0;
  /** The next line that AUTO will offer. */
  automatic?: { readonly number: number; readonly step: number };

  constructor(private readonly runtime: Runtime) {}

  /** Reads one line. Returns it tokenised if it is to be run. */
  read(): Uint8Array | undefined {
    const { printer, input } = this.runtime;
    const { automatic } = this;
    printer.count = 0;
    printer.text(automatic ? `${automatic.number}`.padStart(NUMBER_WIDTH) : ">");
    const line = input.line(false);
    if (automatic) {
      const next = automatic.number + automatic.step;
      this.automatic = next <= MAX_LINE_NUMBER ? { ...automatic, number: next } : undefined;
      this.enter(automatic.number, line);
      return undefined;
    }
    const [, digits, text] = /^(?: *(\d+))?(.*)/s.exec(line) ?? [];
    if (digits === undefined) return bodyThatFits(tokenise(text.trimStart()));
    this.enter(Number(digits) <= MAX_LINE_NUMBER ? Number(digits) : fail("syntax"), text);
    return undefined;
  }

  private enter(number: number, typed: string): void {
    const { program, printer } = this.runtime;
    // A listing is laid out afresh under LISTO, so the spaces that were typed would only add to it.
    const text = typed.replace(this.listOptions === 0 ? /(?<=.) +$/ : /^ +| +$/g, "");
    const tokenised = tokenise(text);
    for (const warning of warningsAbout(tokenised)) printer.lines(`Warning: ${warning}`);
    program.load({ bytes: withLine(program.read().bytes, { number, body: bodyThatFits(tokenised) }) });
  }
}
