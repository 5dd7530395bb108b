import { expect, test } from "vitest";
import { MOST_KEYS_WAITING, TypeAhead } from "../../../swi/console/type-ahead.ts";

test("keys come out in the order in which they went in, and those beyond the limit are lost", () => {
  const keys = new TypeAhead();
  keys.add(1);
  keys.add(2);
  expect(keys.take()).toBe(1);
  for (let count = 0; count < MOST_KEYS_WAITING; count++) keys.add(3);
  expect([keys.length, keys.take(), keys.take()]).toEqual([MOST_KEYS_WAITING, 2, 3]);
});
