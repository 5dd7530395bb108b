import { printable } from "../text/latin1.ts";
import { LIMITS } from "./limits.ts";

export interface SourceLine {
  readonly file: string;
  readonly line: number;
  /** After substitution, once the line is being assembled. */
  readonly text: string;
  /** It shared its line with an earlier statement, and may have been meant as a comment on that. */
  readonly followsSemicolon?: boolean;
  /** The use of a macro that produced this line. */
  readonly caller?: { readonly macro: string; readonly line: SourceLine };
}

export interface Diagnostic {
  file: string;
  line: number;
  /** From 1. */
  column: number;
  /** The message, remedy and text are Unicode. */
  message: string;
  remedy?: string;
  text: string;
  /** The macro uses that led to the line, innermost first. */
  callers: { macro: string; file: string; line: number }[];
}

/** Something wrong with the statement at hand. Assembly goes on with the next. `position` counts from 0. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly position?: number,
    public remedy?: string,
  ) {
    super(message);
  }
}

/** A fault after which there is no sense in going on. */
export class FatalFault extends Fault {}

const SHOWN_WIDTH = 160;
const SHOWN_CALLERS = 4;

function describe({ file, line, column, message, remedy, text, callers }: Diagnostic): string {
  const start = Math.max(0, column - SHOWN_WIDTH);
  const indent = text.slice(start, column - 1).replace(/[^\t]/g, " ");
  const lines = [
    `${file}:${line}:${column}: error: ${message}`,
    text.slice(start, column + SHOWN_WIDTH),
    `${indent}^`,
    ...callers.map((caller) => `  in macro ${caller.macro}, used at ${caller.file}:${caller.line}`),
  ];
  if (remedy) lines.push(`  ${remedy}`);
  return lines.join("\n");
}

export class AssemblyError extends Error {
  override readonly name = "AssemblyError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(describe).join("\n"));
  }
}

function callersOf(line: SourceLine): Diagnostic["callers"] {
  const callers: Diagnostic["callers"] = [];
  for (let caller = line.caller; caller; caller = caller.line.caller) {
    callers.push({ macro: printable(caller.macro), file: caller.line.file, line: caller.line.line });
  }
  return callers.length > SHOWN_CALLERS ? [...callers.slice(0, SHOWN_CALLERS - 1), ...callers.slice(-1)] : callers;
}

/** Gathers faults, each once, and gives them back in the order of the source. */
export class Diagnostics {
  private readonly found = new Map<string, { order: number; diagnostic: Diagnostic }>();
  private count = 0;

  add(fault: Fault, line: SourceLine, order: number): void {
    const column = Math.min(fault.position ?? Math.max(0, line.text.search(/\S/)), line.text.length) + 1;
    const diagnostic: Diagnostic = {
      file: line.file,
      line: line.line,
      column,
      message: printable(fault.message.slice(0, 4 * SHOWN_WIDTH)),
      remedy: fault.remedy && printable(fault.remedy),
      text: printable(line.text),
      callers: callersOf(line),
    };
    const key = JSON.stringify([line.file, line.line, column, fault.message, diagnostic.callers]);
    if (!this.found.has(key)) this.found.set(key, { order, diagnostic });
    if (fault instanceof FatalFault) this.throwAny();
    if (++this.count === LIMITS.errors) {
      this.add(new FatalFault(`Stopped after ${LIMITS.errors} errors`), line, Number.MAX_VALUE);
    }
  }

  throwAny(): void {
    if (this.found.size === 0) return;
    const inOrder = [...this.found.values()].sort((one, other) => one.order - other.order);
    throw new AssemblyError(inOrder.map(({ diagnostic }) => diagnostic));
  }
}

/** The candidate that `name` is most likely a slip for: it differs in case, or by one letter or one exchange. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let near: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > 1) continue;
    const other = candidate.toLowerCase();
    if (other === wanted) return candidate;
    if (!near && name.length > 2 && oneSlipApart(wanted, other)) near = candidate;
  }
  return near;
}

function oneSlipApart(one: string, other: string): boolean {
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const restsMatch = (skipOne: number, skipOther: number): boolean =>
    one.slice(same + skipOne) === other.slice(same + skipOther);
  const exchanged = one[same] === other[same + 1] && one[same + 1] === other[same];
  return restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || (exchanged && restsMatch(2, 2));
}
