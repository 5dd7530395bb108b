import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { byte, drain, watch, watchEvent } from "./support.ts";

test("insert, examine, count, remove and purge through their vectors", () => {
  const machine = boot();
  const seen = ["InsV", "RemV", "CnpV"].map((vector) => watch(machine, vector, 2));
  byte(machine, 138, 3, 7);
  expect([byte(machine, 152, 3)[1], byte(machine, 128, 252), byte(machine, 145, 3)[1]]).toEqual([7, [254, 3], 7]);
  byte(machine, 21, 3);
  expect(seen.map((calls) => calls.map(([, buffer]) => buffer))).toEqual([[3], [3, 3], [3, 3]]);
  expect(machine.swi("OS_Byte", 152, 3).flags.c).toBe(true);
});

test("a full input buffer sets carry and gives event 1", () => {
  const machine = boot();
  const events = watchEvent(machine, 1, 2);
  const refused = machine.with((os) => Array.from({ length: 256 }, () => os.swi("OS_Byte", 138, 0, 66).flags.c));
  expect([refused.indexOf(true), events, byte(machine, 128, 255)]).toEqual([255, [[0, 66]], [255, 0]]);
});

test("an output buffer that empties gives event 0", () => {
  const machine = boot();
  const events = watchEvent(machine, 0, 1);
  for (const buffer of [0, 2, 2]) byte(machine, 138, buffer, 1);
  for (const buffer of [0, 2]) drain(machine, buffer);
  expect(events).toEqual([[2]]);
});

test("*FX 15,1 flushes the input buffer, and *FX 15,0 all of them", () => {
  const machine = boot();
  for (const buffer of [0, 1]) byte(machine, 138, buffer, 1);
  const counts = (all) => byte(machine, 15, all ? 0 : 1) && [255, 254].map((code) => byte(machine, 128, code)[0]);
  expect([counts(false), counts(true)].flat()).toEqual([0, 1, 0, 0]);
});

test("one that does not exist is always full and always empty", () => {
  const machine = boot();
  expect([138, 145].map((reason) => machine.swi("OS_Byte", reason, 0xdead, 1).flags.c)).toEqual([true, true]);
  expect(machine.swi("XOS_Byte", 21, -1).flags.v).toBe(false);
});
