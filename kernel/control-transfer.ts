/** Thrown to leave TypeScript frames that will never be returned to. Whoever catches one must throw it on. */
export abstract class ControlTransfer {}

/** The CPU's registers say where to go next. Host frames are dropped down to the run loop at `depth`. */
export class Unwind extends ControlTransfer {
  constructor(readonly depth = 0) {
    super();
  }
}

export const enum ExitStatus {
  Error = 1,
  Usage = 2,
  InputEnded = 3,
  TimedOut = 124,
  /** The rest are what a shell reports for a signal: 128 and its number. */
  HungUp = 129,
  Interrupted = 130,
  BrokenPipe = 141,
  Terminated = 143,
}

/** The whole machine stops, or with "reset" starts afresh. */
export class MachineStop extends ControlTransfer {
  constructor(
    readonly status: number | "reset",
    /** Why, if the user should be told. */
    readonly problem?: string,
  ) {
    super();
  }
}
