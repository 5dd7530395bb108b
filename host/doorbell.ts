/** Wakes a thread that sleeps on the first of these shared words, or that is about to. */
export function ring(doorbell: Int32Array): void {
  Atomics.add(doorbell, 0, 1);
  Atomics.notify(doorbell, 0);
}
