import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { run } from "./support.ts";

describe("an error that nothing traps", () => {
  const thrownBy = (source) => {
    try {
      return run(source);
    } catch ({ number, message, location }) {
      return { number, message, line: location?.line };
    }
  };

  it("names the line of the file", () => {
    expect(thrownBy("REM\n\nPRINT 1/0")).toEqual({ number: 18, message: "Division by zero", line: 3 });
  });

  it("names BASIC's line too, if the file has line numbers", () => {
    expect(thrownBy('\n100 REM\n110 SYS "Nonesuch"')).toEqual({
      number: 0x1e6,
      message: "SWI name not known at line 110",
      line: 3,
    });
  });

  it("is passed on as it is by ERROR EXT", () => {
    expect(thrownBy('ON ERROR END\nERROR EXT 5,"Out"')).toEqual({ number: 5, message: "Out", line: undefined });
  });

  it("is explained if the handler was local to a call that has ended", () => {
    const machine = boot();
    const source = 'PROCa:ERROR 1,"Late"\nDEF PROCa:ON ERROR LOCAL END\nENDPROC';
    expect(errorOf(() => machine.basic(source))).toEqual([1, "Late"]);
    expect(machine.output).toBe("Attempt to use badly nested error handler (or corrupt R13)\n");
  });

  it.each([
    ['a=1:print "a"', "Keywords are written in capitals: PRINT."],
    ["TOTAL%=1", "TOTAL% cannot be a variable's name, because TO is a keyword. Lower case is safe."],
    ["to=1:nonsense", undefined],
    ["FORI=1 TO 2 3", undefined],
  ])("comes with advice only where the cause is plain: %s", (source, detail) => {
    expect(() => run(source)).toThrow(expect.objectContaining({ detail }));
  });

  it("leaves the handlers as they were", () => {
    const machine = boot();
    const handlers = () => [6, 9, 11, 16].map((handler) => machine.swi("OS_ChangeEnvironment", handler)[1]);
    const before = handlers();
    expect(errorOf(() => machine.basic("STOP"))).toEqual([0, "Stopped"]);
    expect(handlers()).toEqual(before);
  });
});

it.each([":", "\n", ":IF TRUE THEN "])("QUIT gives a return code after %j", (separator) => {
  const machine = boot();
  expect(machine.basic(`PRINT "a"${separator}QUIT 1+2:PRINT "b"`)).toBe("a\n");
  expect(machine.returnCode).toBe(3);
});
