const PERIOD_MILLISECONDS = 10;
const LONGEST_STRIDE = 64;

/**
 * Notices that real time has passed during a run of calls, each of which may take nanoseconds or a tenth of a second.
 * Reading the time costs as much as a quick SWI, so it is read less and less often while the calls are quick.
 */
export class Pacer {
  private stride = 1;
  private callsLeft = 1;
  private lastDue = 0;

  constructor(private readonly now: () => number = Date.now) {}

  /** Counts a call. True about once a period. */
  isDue(): boolean {
    if (--this.callsLeft > 0) return false;
    const now = this.now();
    const due = Math.abs(now - this.lastDue) >= PERIOD_MILLISECONDS;
    if (due) this.lastDue = now;
    this.stride = due ? 1 : Math.min(2 * this.stride, LONGEST_STRIDE);
    this.callsLeft = this.stride;
    return due;
  }
}
