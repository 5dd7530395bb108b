import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { failure } from "../../support/errors.ts";

const machine = boot();
const { memory } = machine;
const buffer = machine.allocate(256);

test("a long command line is stored until it is read", () => {
  expect(() => machine.swi("DDEUtils_SetCL", "x")).toThrow(failure(0x20601));
  machine.swi("DDEUtils_SetCLSize", 5);
  machine.swi("DDEUtils_SetCL", "tail");
  expect(machine.swi("DDEUtils_GetCLSize")[0]).toBe(5);
  machine.swi("DDEUtils_GetCl", buffer);
  expect([memory.readString(buffer), machine.swi("DDEUtils_GetCLSize")[0]]).toEqual(["tail", 0]);
  machine.swi("DDEUtils_SetCLSize", 5);
  machine.swi("DDEUtils_FlushCL");
  expect(machine.swi("DDEUtils_GetCLSize")[0]).toBe(0);
});

test("a prefix applies until it is taken away", () => {
  machine.command("CDir RAM:$.work");
  machine.swi("DDEUtils_Prefix", "RAM:$.work");
  machine.with((os) => os.files.write("made", "x"));
  machine.command("Prefix");
  expect(machine.with((os) => [os.files.exists("RAM:$.work.made"), os.files.exists("made")])).toEqual([true, false]);
});

test.each(["Register", "UnRegister", "Start", "Send", "End"])("Throwback%s says that there is none", (name) => {
  expect(() => machine.swi(`DDEUtils_Throwback${name}`)).toThrow(failure(0x20602));
});
