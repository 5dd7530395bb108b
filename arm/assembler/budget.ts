import { FatalFault } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

/** Work is reckoned in characters read. A line, or a piece of work that was put off, counts as so many more. */
const WORK_PER_ITEM = 64;
/** About a millisecond's. */
const WORK_BETWEEN_POLLS = 8192;

/** Counts what an assembly does and keeps, so that a runaway source is refused and a long one can be interrupted. */
export class Budget {
  private lines = 0;
  private characters = 0;
  private kept = 0;
  private workSincePoll = 0;

  constructor(private readonly poll?: () => void) {}

  readLine(length: number): void {
    this.lines++;
    this.work();
    this.readText(length);
  }

  /** For text that is not simply a line's: a file, a longer line made by substitution, or a string's value. */
  readText(length: number): void {
    this.characters += length;
    this.work(length);
    if (this.lines <= LIMITS.lines && this.characters <= LIMITS.characters) return;
    const message = `The source expands to more than ${LIMITS.lines} lines or ${LIMITS.characters >> 20} MB`;
    throw new FatalFault(message, undefined, "Look for a loop that never ends");
  }

  /** For something that takes up memory until the assembly is over. */
  keep(): void {
    if (++this.kept <= LIMITS.kept) return;
    throw new FatalFault(`The source has more than ${LIMITS.kept} symbols, areas, literals and uses of addresses`);
  }

  work(amount = WORK_PER_ITEM): void {
    this.workSincePoll += amount;
    if (this.workSincePoll < WORK_BETWEEN_POLLS) return;
    this.workSincePoll = 0;
    this.poll?.();
  }
}
