import fc from "fast-check";
import { expect, it } from "vitest";
import { expectError, filer } from "./discs.ts";

it("refuses a name or type of a megabyte", () => {
  const { swi, machine } = filer();
  machine.memory.fill(0x8000, 0x100000, 0x2a);
  expectError(() => swi("OS_File", 5, 0x8000), 0xcc);
  machine.memory.fill(0x8001, 0xffff0, 0x20);
  expectError(() => swi("OS_FSControl", 31, 0x8000), 0x41d);
});

it("answers any registers with a result or a RISC OS error", () => {
  const { machine, buffer, star } = filer();
  const names = ["", "f", "d", "d.f", "*", "$", "^", "d.*", "null:", "Resources:$", "RAM", "RAM:", "/", "<x", "LW/r"];
  const register = fc.oneof(
    fc.constantFrom(...names),
    fc.constantFrom(0, 1, 2, 3, 254, 255, buffer, buffer + 16, 0x7fffffff, 0xffffffff),
  );
  const call = fc.oneof(
    fc.tuple(
      fc.constantFrom("XOS_File", "XOS_Args", "XOS_GBPB", "XOS_BGet", "XOS_BPut"),
      fc.integer({ min: -2, max: 25 }),
    ),
    fc.tuple(fc.constant("XOS_Find"), fc.constantFrom(0, 0x40, 0x4d, 0x80, 0xc2)),
    // Reasons 2, 4 and 15 start programs.
    fc.tuple(
      fc.constant("XOS_FSControl"),
      fc.nat(57).filter((reason) => ![2, 4, 15].includes(reason)),
    ),
  );
  machine.type("y".repeat(1000));
  for (const [[swi, reason], rest] of fc.sample(fc.tuple(call, fc.array(register, { minLength: 7, maxLength: 7 })), {
    seed: 12,
    numRuns: 4000,
  })) {
    machine.swi(swi, reason, ...rest);
  }
  expect(machine.log).toBe("");
  expect(star("Shut", "RAM", "Create $.after", "Count $.after")).toBe("1 file counted, 0 bytes\n");
});
