import { describe, expect, it } from "vitest";
import { Device, InterruptController } from "../../arm/devices/interrupt-controller.ts";
import { PeriodicTimer } from "../../arm/devices/periodic-timer.ts";

describe("the interrupt controller", () => {
  it("gives up each request once, lowest first, and holds the line until the last", () => {
    const processor = { irqLine: false };
    const controller = new InterruptController(processor);
    for (const device of [31, Device.Timer, Device.Timer]) controller.raise(device);
    const take = () => [controller.take(), processor.irqLine];
    expect([take(), take(), take()]).toEqual([
      [Device.Timer, true],
      [31, false],
      [undefined, false],
    ]);
  });
});

describe("a periodic timer", () => {
  it("interrupts once when the host is late, but counts every period and does not drift", () => {
    let interrupts = 0;
    const timer = new PeriodicTimer(10, () => interrupts++);
    timer.advanceTo(9);
    timer.advanceTo(37);
    expect([interrupts, timer.takeElapsed(), timer.takeElapsed(), timer.nextDue]).toEqual([1, 3, 0, 40]);
  });
});
