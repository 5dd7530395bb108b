/** It keeps the count a small integer to V8. */
const LARGEST_BUDGET = 0x3fffffff;
/** In microseconds: how long the slow work of one run may take. */
const SLOW_WORK_LIMIT = 20_000;
/** In microseconds: about the longest that an instruction takes to interpret, as one in packed decimal does. */
export const SLOW_INSTRUCTION = 40;

/**
 * How much more a core may do before it returns to the host, which cannot see Escape or the time until then. Some work
 * takes thousands of times as long as an ordinary instruction, so a run that does much of it ends early. Its cost is
 * estimated rather than measured, to keep runs repeatable.
 */
export class Allowance {
  /** How many more instructions to run. Compiled code may take it below zero. */
  remaining = 0;
  private granted = 0;
  private slowWork = 0;

  /** Starts a run. */
  grant(budget: number): void {
    this.granted = Math.min(budget, LARGEST_BUDGET) | 0;
    this.remaining = this.granted;
    this.slowWork = 0;
  }

  /** How many instructions this run has met. */
  get used(): number {
    return this.granted - this.remaining;
  }

  noteSlowWork(microseconds: number): void {
    this.slowWork += microseconds;
    if (this.slowWork < SLOW_WORK_LIMIT) return;
    this.granted = this.used;
    this.remaining = 0;
  }
}
