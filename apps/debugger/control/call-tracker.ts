import type { Target } from "../processor/target.ts";

const MOST_CALLS = 100_000;

/** Follows calls and returns as instructions run. It goes by what they do, so any way of calling counts. */
export class CallTracker {
  /** How many more calls than returns there have been. */
  depth = 0;
  /** Whether the last instruction was a return. */
  returned = false;
  /** The last instruction's address. */
  previous: number | undefined;
  private previousWord = 0;
  private readonly calls: { returnAddress: number; stackPointer: number }[] = [];

  /** To be called before each instruction. */
  follow(target: Target, address: number, word: number): void {
    const { previous, previousWord, calls } = this;
    this.previous = address;
    this.previousWord = word;
    this.returned = false;
    if (previous === undefined || address === previous + 4 || target.isSwi(previousWord)) return;
    const call = calls.at(-1);
    const hasLinked = target.link === previous + 4;
    const isAwaited = address === call?.returnAddress;
    // A load of PC from the stack is a call, not a return, if the link register has just been set for it.
    const returns = target.isReturn(previousWord) && (isAwaited || !hasLinked);
    if (returns || (isAwaited && target.stackPointer >= call.stackPointer)) {
      this.leave();
    } else if (hasLinked) {
      if (calls.length === MOST_CALLS) calls.splice(0, MOST_CALLS / 2);
      calls.push({ returnAddress: previous + 4, stackPointer: target.stackPointer });
      this.depth++;
    }
  }

  private leave(): void {
    this.calls.pop();
    this.depth--;
    this.returned = true;
  }
}
