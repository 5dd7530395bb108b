/** Blocks this thread, for code that cannot go back to the event loop. */
export function pause(milliseconds = 1): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
