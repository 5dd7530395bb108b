import fc from "fast-check";
import { boot, OsError } from "swibox/testing";
import { expect, test } from "vitest";

const PIECES = [
  ...'<>|!"%*#,/-= ():&_.{}\x1b\r\xff01ae',
  "{ > ",
  " }",
  " Then ",
  "LEFT",
  "Sys$Time",
  "%*0",
  "/e",
  "/g",
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));

/** A fault in TypeScript is turned into an OsError too, but leaves its stack in the log. */
function expectOnlyOsErrors(machine, samples, attempt) {
  for (const sample of samples) {
    try {
      attempt(sample);
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
    }
    if (machine.log !== "") expect.fail(`${JSON.stringify(sample)}: ${machine.log}`);
  }
}

test("wild registers give RISC OS errors", () => {
  const machine = boot();
  const swis = ["CommandLine", "Conversions", "MessageTrans", "TerritoryManager", "DDEUtils"]
    .flatMap((title) => machine.kernel.modules.find(title).swis.map(({ name }) => name))
    // These take the address of code, and would run the rubbish there.
    .filter((name) => !/CLI|HeapSort|SetVarVal/.test(name));
  const register = fc.oneof(text, fc.constantFrom(0, 1, 3, 100, -1, 1 << 31, 0x7fffffff, 0x9000, 0x9000, 0xf0000000));
  const call = fc.tuple(fc.constantFrom(...swis), ...new Array(8).fill(register));
  expectOnlyOsErrors(machine, fc.sample(call, { numRuns: 2000, seed: 1 }), (args) => machine.swi(...args));
});

test("garbled commands give RISC OS errors", () => {
  const machine = boot();
  const names = ["", "Echo ", "Eval ", "If ", "IfThere ", "Set ", "SetEval ", "SetMacro ", "Show ", "Error ", "Obey "];
  const lines = fc.sample(fc.tuple(fc.constantFrom(...names), text), { numRuns: 1000, seed: 1 });
  expectOnlyOsErrors(machine, lines, ([name, tail]) => machine.command(name + tail));
});
