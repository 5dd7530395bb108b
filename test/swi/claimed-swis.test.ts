import { boot } from "swibox/testing";
import { expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";

it("gives a kernel SWI to its newest claimant, and back again", () => {
  const machine = boot();
  const { address } = machine.load(" ADD R0, R11, R12\n MOV PC, R14\n");
  const OS_CRC = 0x5b;
  const crc = () => machine.swi(OS_CRC, 7, 0, 0, 1)[0];

  machine.swi("OS_ClaimOSSWI", 0, OS_CRC, address, 0x100);
  machine.swi("OS_ClaimOSSWI", 0, OS_CRC, address, 0x200);
  expect(crc()).toBe(0x25b);
  machine.swi("OS_ClaimOSSWI", 1, OS_CRC, address, 0x200);
  expect(crc()).toBe(0x15b);
  machine.swi("OS_ClaimOSSWI", 1, OS_CRC, address, 0x100);
  expect(crc()).toBe(7);
  expect(errorOf(() => machine.swi("OS_ClaimOSSWI", 0, 0x40080, address, 0))[0]).toBe(0x1ea);
});

it("refuses a seventeenth claim of one SWI", () => {
  const machine = boot();
  const claim = (r12) => machine.swi("OS_ClaimOSSWI", 0, 0x5b, 0x8000, r12);
  for (let r12 = 1; r12 <= 16; r12++) claim(r12);
  expect(errorOf(() => claim(17))[0]).toBe(0x1e3);
});
