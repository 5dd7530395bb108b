import { truncateSync } from "node:fs";
import { join } from "node:path";
import { defineModule, defineSwi } from "swibox";
import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";
import { folderWith } from "../support/folders.ts";
import { bootWith, sourceOf } from "./support.ts";

describe("the module API", () => {
  it("decodes named registers and stores named results", () => {
    const Repeat = defineSwi({
      in: { text: "string", times: [2, "int"], shout: "bool" },
      out: { length: [1, "uint"], text: "string" },
      run: ({ input }) => ({ length: -input.times, text: input.shout ? input.text.toUpperCase() : input.text }),
    });
    const machine = boot({ modules: [defineModule({ title: "Mine", swiBase: 0xc0000, swis: { Repeat } })] });
    const [, length, text] = machine.swi("Mine_Repeat", "abc", 0, -4, 1);
    expect([length, machine.memory.readString(text)]).toEqual([4, "ABC"]);
  });

  it("keeps a handler's registers safe from the SWIs that it calls", () => {
    const Nested = ({ r, os }) => void os.swi("OS_ConvertHex8", 1, os.allocate(16), 16, r[3] + 1);
    const machine = boot({ modules: [defineModule({ title: "Mine", swiBase: 0xc0000, swis: { Nested } })] });
    expect(machine.swi("Mine_Nested", 1, 2, 3, 4).slice(0, 4)).toEqual([1, 2, 3, 4]);
  });

  it("takes service calls, and new OS_Byte and OS_Word reasons", () => {
    const module = defineModule({
      title: "Mine",
      services: { 4096: () => "claim" },
      bytes: { 80: { summary: "Doubles", run: ({ r }) => r.set([2 * r[1]], 1) } },
      words: { 80: { summary: "Marks", run: ({ r, os }) => os.memory.writeByte(r[1], 9) } },
    });
    const machine = boot({ modules: [module] });
    const block = machine.allocate(4);
    machine.swi("OS_Word", 80, block);
    expect([
      machine.swi("OS_ServiceCall", 0, 4096)[1],
      machine.swi("OS_Byte", 80, 21)[1],
      machine.memory.readByte(block),
    ]).toEqual([0, 42, 9]);
  });

  it("reads and writes variables and files", () => {
    boot().with(({ variables, files }) => {
      variables.set("A$Text", "<not expanded>");
      variables.set("A$Number", -5);
      expect([variables.get("A$Text"), variables.get("A$Number")]).toEqual(["<not expanded>", "-5"]);
      variables.set("A$Long", "x".repeat(2000));
      expect(variables.get("A$Long")).toHaveLength(2000);
      variables.delete("A$Text");
      expect(variables.get("A$Text")).toBeUndefined();
      const large = Uint8Array.from({ length: 1_200_000 }, (_, index) => index % 251);
      files.write("large", large);
      expect(Buffer.compare(files.read("large"), large)).toBe(0);
      files.delete("large");
      expect(files.exists("large")).toBe(false);
    });
  });

  it("refuses to read a file of more than 64 MB whole", () => {
    const directory = folderWith({ big: "" });
    truncateSync(join(directory, "big"), 64 * 1024 * 1024 + 1);
    expect(errorOf(() => boot({ directory }).with(({ files }) => files.read("big")))).toEqual([0x419, "File too big"]);
  });

  it("refuses arguments that it could only get wrong", () => {
    boot().with((os) => {
      expect(() => os.swi("OS_WriteN", [65], 1)).toThrow("must be a number, a string or a Uint8Array");
      expect(() => os.swi("OS_NewLine", ...Array(14))).toThrow("14 arguments do not fit");
      expect(() => os.allocate(undefined)).toThrow("cannot have the size undefined");
    });
  });

  it("finalises a module that is killed, and releases all that it took", () => {
    const calls = [];
    const module = defineModule({
      title: "Mine",
      init({ os }) {
        os.claim("WrchV", () => "intercept");
        os.callEvery(1, () => calls.push("tick"));
        os.onEvent("Vsync", () => calls.push("vsync"));
        os.allocate(1000);
      },
      final: () => void calls.push("final"),
    });
    const machine = boot({ modules: [module] });
    machine.wait(2);
    expect(calls.splice(0).sort()).toEqual(["tick", "tick", "vsync"]);
    machine.command("RMKill Mine");
    machine.wait(10);
    expect([calls, machine.command("Echo seen"), machine.swi("OS_Byte", 14, 4)[1]]).toEqual([["final"], "seen\n", 0]);
    expect(machine.swi("OS_Module", 5)[3]).toBe(boot().swi("OS_Module", 5)[3]);
  });

  it("turns any other exception into an error that names the module, and logs its stack", () => {
    const machine = bootWith(sourceOf("swis: {\nBreak() { (null as any).field; } }"));
    expect(errorOf(() => machine.swi("Mine_Break"))[1]).toMatch(/^Module Mine failed: Cannot read properties of null/);
    expect(machine.log).toMatch(/mine\.ts:4/);
  });
});
