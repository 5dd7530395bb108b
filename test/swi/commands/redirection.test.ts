import { expect, test } from "vitest";
import { failure } from "../../support/errors.ts";
import { bootWithPrograms } from "./support.ts";

const { machine, run, save, load } = bootWithPrograms();

test("output goes to a file, or on to its end", () => {
  expect(run("Echo one { > RAM:$.out }", "Echo { >> RAM:$.out } two", "Echo three")).toBe("three\n");
  expect(load("out")).toBe("one\n\rtwo\n\r");
});

test("it needs its spaces, and does not apply in quotes", () => {
  expect(run('Echo {>a} "{ > b }"')).toBe('{>a} "{ > b }"\n');
});

test("it lasts until the program ends, however it ends", () => {
  save("key/s", " SWI OS_ReadC\n SWI OS_WriteC\n SWI OS_Exit\n");
  save("keys", "k");
  expect(run("RAM:$.key/s { < RAM:$.keys > RAM:$.out }", "Echo after")).toBe("after\n");
  expect(load("out")).toBe("k");
  expect(() => run("RAM:$.fail/s { > RAM:$.out }")).toThrow("Oops");
  expect(() => run("Error 1 x { > RAM:$.out }")).toThrow("x");
  expect(() => run("Echo { > RAM:$.out < RAM:$.absent }")).toThrow(failure(0xd6, "File 'RAM:$.absent' not found"));
  expect(run("Echo after")).toBe("after\n");
});

test("a device that is the stream itself does not go round in circles", () => {
  expect(run("Echo one { > vdu: }", "Echo two { > rawvdu: }")).toMatch(/^one\n+two\n$/);
  machine.type("k");
  expect(run("Exec rawkbd:")).toBe("");
  expect(machine.swi("OS_ReadC")[0]).toBe(107);
  run("Exec");
});
