import { expect, it } from "vitest";
import { Pacer } from "../../kernel/pacer.ts";

/** The times at which a pacer was due, and how often it read the time, for calls that take these many milliseconds. */
function pace(durations) {
  let time = 0;
  let reads = 0;
  const pacer = new Pacer(() => {
    reads++;
    return time;
  });
  const due = durations.flatMap((duration) => {
    time += duration;
    return pacer.isDue() ? [time] : [];
  });
  return { due, reads };
}

it("is due after every slow call", () => {
  expect(pace([50, 50, 50]).due).toEqual([50, 100, 150]);
});

it("seldom reads the time while calls are quick, and notices within 64 calls when they turn slow", () => {
  const quick = Array(6400).fill(0);
  expect(pace(quick).reads).toBeLessThan(110);
  expect(pace([...quick, ...Array(100).fill(50)]).due[0]).toBeLessThanOrEqual(64 * 50);
});
