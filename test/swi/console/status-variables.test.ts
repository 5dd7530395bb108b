import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { byte, variable } from "./support.ts";

describe("the kernel's settings", () => {
  const machine = boot();

  it("start with the PRM's values", () => {
    const defaults = {
      177: 0,
      191: 255,
      203: 9,
      204: 0,
      222: 0xd0,
      223: 0xe0,
      224: 0xf0,
      226: 0x80,
      227: 0x90,
      228: 0,
      236: 0,
      240: 1,
      247: 1,
      255: 8,
    };
    expect(Object.keys(defaults).map((number) => variable(machine, Number(number)))).toEqual(Object.values(defaults));
  });

  // The others move by themselves, or are the VDU driver's.
  const elsewhere = [176, 217, 218, 243, 250, 251];
  it("from 166 to 255 each become (old AND R2) EOR R1, and give the next in R2", () => {
    for (let number = 166; number <= 255; number++) {
      if (elsewhere.includes(number)) continue;
      const [old, next] = byte(machine, number, 0x41, 0x0f);
      expect(byte(machine, number, old, 0)[0], `OS_Byte ${number}`).toBe((old & 0x0f) ^ 0x41);
      if (number < 255 && !elsewhere.includes(number + 1)) expect(next).toBe(variable(machine, number + 1));
    }
  });

  it("include a timer switch that alternates between 5 and 10, and a line count", () => {
    const first = variable(machine, 243);
    machine.wait(1);
    expect([first, variable(machine, 243)].sort((a, b) => a - b)).toEqual([5, 10]);
    byte(machine, 217, 7, 0);
    expect(variable(machine, 217)).toBe(7);
  });

  it("ignore ENVELOPE, which is OS_Word 8", () => {
    expect(machine.basic('ENVELOPE 1,1,0,0,0,0,0,0,0,0,0,0,0,0:PRINT "on"')).toBe("on\n");
  });

  it("include the keyboard's id, but no key handler", () => {
    expect([0, 1].map((request) => machine.swi("OS_InstallKeyHandler", request)[0])).toEqual([0, 1]);
    expect(errorOf(() => machine.swi("OS_InstallKeyHandler", 0x8000))[0]).toBe(0x1ea);
  });

  it("have one reason for OS_ResyncTime", () => {
    expect([0, 1].map((reason) => machine.swi("XOS_ResyncTime", reason).flags.v)).toEqual([false, true]);
  });
});
