import type { Keystroke } from "./keystrokes.ts";

/** Keys beyond this many are lost, as they are when a real keyboard's buffer is full. */
export const MOST_KEYS_WAITING = 1 << 22;

/** Keys that have been typed or pasted, and are waiting for room in the keyboard buffer. */
export class TypeAhead {
  // Two stacks make a queue whose ends are both quick, however long a paste is.
  private arriving: Keystroke[] = [];
  private leaving: Keystroke[] = [];

  get length(): number {
    return this.arriving.length + this.leaving.length;
  }

  add(keystroke: Keystroke): void {
    if (this.length < MOST_KEYS_WAITING) this.arriving.push(keystroke);
  }

  take(): Keystroke | undefined {
    if (this.leaving.length === 0) this.leaving = this.arriving.splice(0).reverse();
    return this.leaving.pop();
  }

  clear(): void {
    this.arriving = [];
    this.leaving = [];
  }
}
