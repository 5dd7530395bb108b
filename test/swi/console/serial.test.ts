import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { byte, drain, watch } from "./support.ts";

test("sends and gets bytes by way of its buffers and SerialV", () => {
  const machine = boot();
  const seen = watch(machine, "SerialV", 1);
  machine.swi("OS_SerialOp", 3, 64);
  machine.swi("OS_SerialOp", 2, 1);
  machine.swi("OS_SerialOp", 3, 65);
  byte(machine, 138, 1, 66);
  expect([drain(machine, 2), machine.swi("OS_SerialOp", 4)[1], machine.swi("OS_SerialOp", 4).flags.c]).toEqual([
    [65],
    66,
    true,
  ]);
  expect(seen.flat()).toEqual([3, 2, 3, 4, 4]);
  expect(() => machine.swi("OS_SerialOp", 99)).toThrow("Unknown serial operation");
});

test("keeps its settings", () => {
  const machine = boot();
  byte(machine, 7, 7);
  byte(machine, 8, 8);
  machine.swi("OS_SerialOp", 1, 0b11000);
  machine.swi("OS_SerialOp", 8, 17);
  expect([5, 6, 1, 8].map((reason) => machine.swi("OS_SerialOp", reason, -1)[1])).toEqual([7, 8, 0b11000, 17]);
  expect(
    machine
      .swi("OS_SerialOp", 0, 1, -1)
      .slice(1, 3)
      .map((status) => status & 255),
  ).toEqual([0, 1]);
});
