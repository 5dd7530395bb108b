import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { byte, drain, variable, watch } from "./support.ts";

const pending = (machine) => machine.swi("OS_ReadEscapeState").flags.c;

test("is set by OS_Byte 125 and cleared by 124, which both tell the handler", () => {
  const machine = boot();
  const { address, symbols } = machine.load("        STR R11, seen\n        MOV PC, R14\nseen    DCD 1");
  const states = machine.with((os) => {
    os.swi("OS_ChangeEnvironment", 9, address, 0, 0);
    return [125, 124].map((reason) => {
      os.swi("OS_Byte", reason);
      return [os.swi("OS_ReadEscapeState").flags.c, os.memory.readWord(symbols.seen)];
    });
  });
  expect(states.flat()).toEqual([true, 0x40, false, 0]);
});

test.each([
  [0, [], false],
  [1, [65], true],
])("with *FX 230,%i, acknowledging leaves %j in the buffer", (noEffects, left, execOpen) => {
  const machine = boot();
  machine.with((os) => os.files.write("RAM:$.exec", "e"));
  machine.command("Exec RAM:$.exec");
  byte(machine, 230, noEffects);
  byte(machine, 138, 0, 65);
  byte(machine, 125);
  byte(machine, 126);
  expect([drain(machine, 0), variable(machine, 198) !== 0]).toEqual([left, execOpen]);
});

test("abandons a VDU sequence when it is acknowledged", () => {
  const machine = boot();
  machine.swi("OS_WriteC", 23);
  byte(machine, 125);
  byte(machine, 126);
  machine.swi("OS_WriteC", 65);
  expect(machine.output).toBe("A");
});

test.each([
  ["is a character after *FX 229,1", 229, 1, 27, false, [27]],
  ["is ignored after *FX 200,1", 200, 1, 27, false, []],
  ["is no longer 27 after *FX 220,65", 220, 65, 27, false, [27]],
  ["is then 65", 220, 65, 65, true, []],
  ["becomes event 6 when that is enabled", 14, 6, 27, false, []],
])("%s", (_, reason, value, typed, escaped, buffered) => {
  const machine = boot();
  const events = watch(machine, "EventV", 1);
  byte(machine, reason, value);
  byte(machine, 153, 0, typed);
  expect([pending(machine), drain(machine, 0)]).toEqual([escaped, buffered]);
  expect(events).toEqual(reason === 14 ? [[6]] : []);
});
