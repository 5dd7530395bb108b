import { boot } from "swibox/testing";
import { expect, test } from "vitest";

test("the hourglass keeps its settings until the outermost Off", () => {
  const machine = boot();
  const leds = () => machine.swi("Hourglass_LEDs", 0, -1)[0];
  machine.swi("Hourglass_On");
  machine.swi("Hourglass_LEDs", 3, 0);
  machine.swi("Hourglass_Start", 10);
  machine.swi("Hourglass_Percentage", 50);
  machine.swi("Hourglass_Off");
  machine.swi("Hourglass_On");
  expect(leds()).toBe(3);
  machine.swi("Hourglass_Colours", 0x123456, -1);
  expect(machine.swi("Hourglass_Colours", -1, -1).slice(0, 2)).toEqual([0x123456, 0xff0000]);
  machine.swi("Hourglass_Smash");
  machine.swi("Hourglass_On");
  expect(leds()).toBe(0);
});
