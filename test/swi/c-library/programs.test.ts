import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { boot } from "swibox/testing";
import { beforeAll, describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { suiteFolderWith } from "../../support/folders.ts";
import { describeWith } from "../../support/outside-programs.ts";
import { buildForRiscOs } from "./build.ts";

describeWith(["arm-none-eabi-gcc"], "a C program", () => {
  const directory = suiteFolderWith();
  const hostFile = (name) => readFileSync(join(directory, name), "latin1");

  beforeAll(() => {
    buildForRiscOs(directory, "probe");
  });

  describe.each([26, 32])("at %i bits", (bits) => {
    let machine;
    const probe = (tail) => machine.command(`probe ${tail}`);

    beforeAll(() => {
      machine = boot({ directory, bits });
    });

    it("gets its arguments, with quotes and variables left whole, and returns a code", () => {
      expect(probe(String.raw`arguments  a "b c" "d\"\\e\f" "" x>y <Var>.z`)).toBe(
        String.raw`[a][b c][d"\e\f][][x>y][<Var>.z]!`,
      );
      expect(machine.returnCode).toBe(8);
      expect(errorOf(() => probe('arguments "open'))[1]).toBe("Missing double quote in the command line");
    });

    it("takes the end of a long command line from DDEUtils", () => {
      machine.swi("DDEUtils_SetCLSize", 20);
      machine.swi("DDEUtils_SetCL", "b c");
      expect(probe("arguments a")).toBe("[a][b][c]!");
    });

    it("has its streams redirected", () => {
      expect(probe("arguments a >out b")).toBe("!");
      expect(probe("arguments c >> out 2>&1")).toBe("");
      expect(probe("arguments d 2> errors")).toBe("[d]");
      expect([hostFile("out"), hostFile("errors")]).toEqual(["[a][b][c]!", "!"]);
      expect(probe("copy < out")).toBe("[A][B][C]!1");
      expect(errorOf(() => probe("copy <absent"))[1]).toBe(
        "Can't open 'absent' for I/O redirection: File 'absent' not found",
      );
    });

    it("reads piped input without an echo, up to its end", () => {
      machine.type("one\ntwo");
      expect(probe("copy")).toBe("ONE\nTWO1");
    });

    it("shows tabs as spaces", () => {
      expect(probe("tabs")).toBe("a       b       c\n        d");
    });

    it.each([
      ["return", 3],
      ["exit", 42],
      ["swi", 43],
    ])("calls its atexit functions and closes its files when it ends by %s", (way, code) => {
      writeFileSync(join(directory, "left"), "");
      expect(probe(`ending ${way}`)).toBe("second\nfirst\n");
      expect([machine.returnCode, hostFile("left")]).toEqual([code, "unflushed"]);
    });

    it("reports a failed assertion, and aborts", () => {
      expect(probe("ending assert")).toBe(
        "*** assertion failed: x > 0, file c.probe, line 12\n\nUnexpected termination (e.g. abort() function)\n",
      );
      expect(machine.returnCode).toBe(1);
    });

    it("calls SWIs, and reads and sets variables", () => {
      expect(probe("swis")).toBe("1 BEEF 4 1e6 10 11 0 0012 3 2 hi <a>|b 1 1 -2");
    });

    it("gets C89's answers at the limits", () => {
      expect(probe("limits")).toBe(
        "2147483647 -2147483648 4294967295 2 -1.79769e+308 1 1.79769e+308 1.79769e+308 2 00008000 0 1 1 -1 -1 " +
          "File 'absent' not found",
      );
    });

    it("can follow the territory's locale", () => {
      expect(probe("locale")).toBe("1360 0 1 UK 8 c9 1 GBP ");
    });

    it("has its stack extended", () => {
      expect(probe("deep")).toBe("1007 1507");
    });

    it("passes on the errors that it does not handle", () => {
      expect(errorOf(() => probe("divide"))).toEqual([0x80000020, "Divide by zero"]);
      expect(errorOf(() => probe("overflow"))).toEqual([0x80000021, "Not enough memory, stack overflow"]);
      expect(errorOf(() => probe("fail"))).toEqual([0x123, "No"]);
      expect(errorOf(() => probe("twice"))[1]).toMatch(/heap overwritten/);
    });

    it("names the functions that were under way at an abort", () => {
      const detail = expect.stringMatching(/ in store\n.* in crash\n.* in main$/);
      expect(() => probe("crash")).toThrow(expect.objectContaining({ number: 0x80000002, detail }));
    });

    it("gets errors as signals, and can jump out of their handlers", () => {
      expect(probe("signals")).toBe("5 2 7 10 No 1 6 -2\nTermination request received\n");
    });

    it("gets Escape as SIGINT", () => {
      expect(probe("escape handled")).toBe("4 1");
      expect(probe("escape")).toBe("\nInterrupt received from user - program terminated\n");
    });

    it("carries on where it was after a handler for Escape", () => {
      machine.with((os) => os.callAfter(2, () => os.swi("OS_Byte", 125)));
      expect(probe("spin")).toBe("4 0");
    });

    it("runs commands and other programs, and is unharmed by them", () => {
      expect(probe('parent "Echo hi" "probe deep" "probe fail" "probe parent \\"probe tabs x\\"" Absent')).toBe(
        "hi\n(0 kept)1007 1507(2 kept)(-2 No)a       b       c\n        d(3 kept)(3 kept)(-2 File 'Absent' not found)",
      );
      expect(probe('parent "chain:probe arguments a" "Echo never"')).toBe("[a]!");
    });
  });

  describe("that asks too much", () => {
    let machine;

    beforeAll(() => {
      machine = boot({ directory });
    });

    it("can read a line of a megabyte with gets", () => {
      writeFileSync(join(directory, "long"), `${"x".repeat(1 << 20)}\n\nlast`);
      expect(machine.command("probe lines < long")).toBe(`${1 << 20} 0 4 `);
    });

    it("gets answers for a number and formats of 300,000 characters", () => {
      expect(machine.command("probe huge")).toBe("7f800000 -1 0 -1");
    });

    it("gets an error for a heap that it has tied in a loop", () => {
      expect(errorOf(() => machine.command("probe tangle"))[1]).toMatch(/heap overwritten/);
    });

    it("can be stopped by Escape in the middle of one printf", () => {
      machine.with((os) => os.callAfter(2, () => machine.kernel.escape.press()));
      expect(errorOf(() => machine.command("probe flood"))[1]).toBe("Escape");
      expect(machine.output).not.toContain("finished");
    });
  });

  it("reads edited lines from a person's keyboard, until Ctrl-D", () => {
    const machine = boot({ directory, terminal: { columns: 40, rows: 10, page: false } });
    machine.whenWaiting(() => machine.port.inbox.push({ type: "text", text: "abx\x7fc\n\x04" }));
    machine.command("probe copy > out");
    expect(hostFile("out")).toBe("ABC\n1");
  });
});
