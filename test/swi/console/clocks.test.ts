import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { byte, codes, variable, watchEvent, word } from "./support.ts";

const readString = (machine, bytes) => String.fromCharCode(...word(machine, 14, bytes, 25));
const write = (machine, text) => word(machine, 15, [text.length, ...codes(text)]);

test("the system clock counts centiseconds in five bytes", () => {
  const machine = boot();
  word(machine, 2, [255, 255, 255, 255, 1]);
  machine.wait(3);
  expect(word(machine, 1, [9, 9, 9, 9, 9, 9])).toEqual([2, 0, 0, 0, 2, 9]);
});

test("the interval timer gives event 5 as it crosses zero", () => {
  const machine = boot();
  const events = watchEvent(machine, 5, 0);
  word(machine, 4, [251, 255, 255, 255, 255]);
  machine.wait(4);
  expect(events).toHaveLength(0);
  machine.wait(3);
  expect([events.length, word(machine, 3, [], 5)]).toEqual([1, [2, 0, 0, 0, 0]]);
});

test("OS_Byte 19 waits for each 50 Hz vsync, which is event 4 and which variable 176 counts down", () => {
  const machine = boot();
  const events = watchEvent(machine, 4, 0);
  for (let frame = 0; frame < 50; frame++) byte(machine, 19);
  expect(events).toHaveLength(50);
  expect([word(machine, 1, [], 1), variable(machine, 176)]).toEqual([[100], 256 - 50]);
});

test("the real-time clock is written and read in each form", () => {
  const machine = boot();
  write(machine, "Xxx,29 Feb 1996.23:59:58");
  expect(readString(machine, [0])).toBe("Thu,29 Feb 1996.23:59:58\r");
  expect(word(machine, 14, [1], 7)).toEqual([0x96, 0x02, 0x29, 5, 0x23, 0x59, 0x58]);
  write(machine, "01:02:03");
  write(machine, "Mon,25 Dec 2023");
  machine.wait(100);
  expect(readString(machine, [0])).toBe("Mon,25 Dec 2023.01:02:04\r");
  word(machine, 15, [5, 0x70, 0x17, 0, 0, 0]);
  expect([readString(machine, [0]), word(machine, 14, [3], 5)]).toEqual([
    "Mon,01 Jan 1900.00:01:00\r",
    [0x70, 0x17, 0, 0, 0],
  ]);
  expect(readString(machine, [2, 0x87, 0x06, 0x11, 1, 0x09, 0x30, 0x00])).toBe("Thu,11 Jun 1987.09:30:00\r");
  for (const bad of ["25:00:00", "Mon,30 Feb 1996", "nonsense"])
    expect(() => write(machine, bad)).toThrow("Parameters not recognised");
});
