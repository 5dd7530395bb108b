import fc from "fast-check";
import { boot } from "swibox/testing";
import { expect, test } from "vitest";

const TITLES = /^(ByteAndWord|Configuration|Character.*|Buffers|Keyboard|Clocks|Serial|Mouse|Sound.*)$/;
/** These wait for input, so they end the run. */
const WAITING = ["OS_ReadC", "OS_ReadLine", "OS_ReadLine32", "OS_Confirm", "OS_Byte 129", "OS_Word 0"];

test("wild registers give a result or a RISC OS error, never an exception in TypeScript", () => {
  const machine = boot();
  const block = machine.allocate(64);
  const calls = machine.kernel.modules.all
    .filter(({ title }) => TITLES.test(title))
    .flatMap(({ swis, bytes, words }) => [
      ...swis.map(({ name }) => [name]),
      ...[...bytes.keys()].map((reason) => ["OS_Byte", reason]),
      ...[...words.keys()].map((reason) => ["OS_Word", reason]),
    ])
    .filter((call) => !WAITING.includes(call.join(" ")) && call.join() !== "OS_Byte" && call.join() !== "OS_Word");
  const value = fc.oneof(fc.integer(), fc.integer({ min: -2, max: 300 }), fc.constant(block));
  const sample = fc.tuple(
    fc.constantFrom(...calls),
    fc.array(value, { minLength: 4, maxLength: 4 }),
    fc.uint8Array({ size: "medium", maxLength: 32 }),
  );
  machine.with((os) => {
    for (const [[name, ...reason], registers, bytes] of fc.sample(sample, { seed: 1, numRuns: 4000 })) {
      os.memory.writeBytes(block, bytes);
      os.swi(`X${name}`, ...reason, ...registers);
    }
  });
  expect(calls.length).toBeGreaterThan(150);
  expect(machine.log).toBe("");
});
