import { setImmediate } from "node:timers/promises";

const TURN_MILLISECONDS = 4;

/** Lets other requests run between items, since one thread serves every visitor's disc. */
export async function* givingWay<Item>(items: Iterable<Item>): AsyncGenerator<Item> {
  // The first item waits too, so that loops within loops give way however short each is.
  let turnEnds = 0;
  for (const item of items) {
    if (performance.now() > turnEnds) {
      await setImmediate();
      turnEnds = performance.now() + TURN_MILLISECONDS;
    }
    yield item;
  }
}
