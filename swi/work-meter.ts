/** Roughly the instructions that it takes to deal with one pixel on its own. */
export const PIXEL_WORK = 4;

const WORK_BETWEEN_POLLS = 50_000;

/**
 * Counts what drawing would have cost in ARM instructions, so that time passes while it goes on, and interrupts and
 * Escape have their turn. Any loop whose length a program chooses must `spend` on each round.
 */
export class WorkMeter {
  private work = 0;

  constructor(private readonly scheduler: { poll(work: number): void }) {}

  /** Counts work, at a point where an interrupt would find things half done. */
  add(work: number): void {
    this.work += work;
  }

  /** Counts work, and takes interrupts if they are due. Escape may then mean that it does not return. */
  spend(work = 0): void {
    this.work += work;
    if (this.work < WORK_BETWEEN_POLLS) return;
    const due = this.work;
    this.work = 0;
    this.scheduler.poll(due);
  }
}
