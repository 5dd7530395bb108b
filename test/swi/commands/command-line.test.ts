import { defineModule } from "swibox";
import { describe, expect, test } from "vitest";
import { failure } from "../../support/errors.ts";
import { bootWithPrograms } from "./support.ts";

const probe = defineModule({
  title: "Probe",
  version: "2.34",
  commands: {
    Zap: { help: "Zaps", syntax: "*Zap <a> [<b>]", minArgs: 1, maxArgs: 2, gsTrans: 0b10, run: show },
    Zebra: { maxArgs: 0, run: ({ os }) => os.print("zebra\n") },
  },
  services: {
    4({ r, os }) {
      if (os.memory.readString(r[0]) !== "Unlisted now") return;
      os.print("served\n");
      r[0] = 0;
      return "claim";
    },
  },
});

function show({ args, os }) {
  os.print(`[${args}]\n`);
}

const { machine, run } = bootWithPrograms({ modules: [probe] });

describe("OS_CLI", () => {
  test.each([
    ["", ""],
    [" * *| Zap comment", ""],
    ["**  zAp   a  b", "[a  b]\n"],
    ["Z.x", "[x]\n"],
    ["Ze.", "zebra\n"],
    ['Zap"a b c"', '["a b c"]\n'],
    ["Zap <65> <66>", "[<65> B]\n"],
    ["%Zap a", "[a]\n"],
    ["%| Zap a", ""],
    ["Unlisted now", "served\n"],
    ["/RAM:$.hello/s", "hello\n"],
    ["RAM:$.hello/s", "hello\n"],
    ["-RAM-Zap a", "[a]\n"],
  ])("%j", (line, output) => expect(run(line)).toBe(output));

  test("the number of parameters is checked", () => {
    expect(() => run("Zap")).toThrow(failure(0xdc, "Syntax: *Zap <a> [<b>]"));
    expect(() => run("Zap a b c")).toThrow(failure(0xdc, "Syntax: *Zap <a> [<b>]"));
    expect(() => run("Zebra a")).toThrow(failure(0xdc, "Invalid number of parameters"));
    expect(() => run("Zap a |M")).toThrow("unrecognised characters");
    expect(() => run("Zapper")).toThrow("File 'Zapper' not found");
  });

  test("a prefix chooses the filing system for one command", () => {
    expect(run("Resources:Cat $")).toContain("Dir. Resources:$");
    expect(run("Resources:.$")).toContain("Dir. Resources:$");
    expect(run(".$")).not.toContain("Dir. Resources:$");
  });

  // These are what RISC OS 3.71 takes them for.
  test.each([
    ["A.", "Append"],
    ["C. x", "Close"],
    ["E. x y", "Exec"],
    ["L.", "Load"],
    ["U. a b c", "Unplug"],
    ["RM. x", "RMClear"],
    ["RMR.", "RMReInit"],
    ["LI.", "List"],
    ["S.", "Save"],
    ["SE.", "Set"],
    ["SP. x y", "Spool"],
    ["T. 1 2 3 4", "TV"],
  ])("*%s is *%s", (line, name) => expect(() => run(line)).toThrow(`Syntax: *${name}`));

  test.each(["/", "RAM:"])("*%s is no command", (line) => expect(() => run(line)).toThrow(failure(0xfe)));

  test("a number may follow *FX directly", () => {
    run("FX1,42");
    expect(machine.swi("OS_Byte", 1, 0)[1]).toBe(42);
  });

  test("lines may be long, within a limit", () => {
    expect(run(`Echo ${"x".repeat(5000)}`)).toHaveLength(5001);
    expect(() => run(`Echo ${"x".repeat(50000)}`)).toThrow(failure(0x1e0, "Too long"));
  });

  test("CLIV sees each command, and may intercept it", () => {
    const release = machine.with((os) =>
      os.claim("CLIV", ({ r }) => (os.memory.readString(r[0]) === "Zebra" ? "intercept" : undefined)),
    );
    expect(run("Zebra", "Echo x")).toBe("x\n");
    release();
  });
});

describe("aliases", () => {
  test("they take parameters, hold several commands, and may be shortened", () => {
    run("Set Alias$Twice Echo %1|MEcho %0");
    expect(run("Twice a b c", "Twi. d e")).toBe("b\na c\ne\nd\n");
  });

  test("unused parameters follow a space, unless they complete a file's name", () => {
    run("Set Alias$Say Echo", "Set Alias$Start RAM:$.");
    expect(run("Say a", "Start hello/s")).toBe("a\nhello\n");
  });

  test("% gets past one, and one that calls itself is stopped", () => {
    run("Set Alias$Zebra Echo before|M%Zebra", "Set Alias$Loop Loop");
    expect(run("Zebra", "%Zebra", "Unset Alias$Zebra")).toBe("before\nzebra\nzebra\n");
    expect(() => run("Loop")).toThrow(failure(0x1e1, "Expansion too complex"));
  });
});

describe("commands", () => {
  test("*Set, *SetEval, *SetMacro, *Show and *Unset", () => {
    run("SetEval T$n 6*7", 'Set T$s "<T$n>|M|""', "SetMacro T$m <T$n>!", "SetEval T$n T$n+1");
    expect(run("Show t$*")).toBe('T$m(Macro) : <T$n>!\nT$n(Number) : 43\nT$s : 42|M|"\n');
    expect(run("Echo <T$m>", "Unset T$*", "Show T$*", "Unset T$*")).toBe("43!\n");
    expect(run("Show")).toContain("Sys$RCLimit : 256\nSys$ReturnCode : 0\n");
  });

  test("*Eval", () => {
    expect(run("Eval 1<<4", 'Eval "a"+"b"')).toBe("Result is an integer, value : 16\nResult is a string, value : ab\n");
  });

  test.each([
    ["1 and 2", /^and is not a variable/],
    ["“a”", /^A curly quote/],
  ])("the unknown operand in %s is explained", (expression, cause) => {
    expect(() => run(`Eval ${expression}`)).toThrow(expect.objectContaining({ detail: expect.stringMatching(cause) }));
  });

  test("*If and *IfThere", () => {
    expect(run("If 1 Then Echo a Else Echo b", "if 0 then Echo a else Echo b", "If 0 Then Echo c")).toBe("a\nb\n");
    expect(run('If " then "<>"" Then Echo " else "')).toBe('" else "\n');
    expect(run("IfThere RAM:$.hello/s Then Echo a Else Echo b", "IfThere No:x Then Echo a Else Echo b")).toBe("a\nb\n");
    expect(() => run("If 1 Echo")).toThrow("There is no THEN");
    expect(() => run('If "a" Then Echo')).toThrow("Expression is a string");
  });

  test("*Do expands a whole command, and *X keeps the first error in X$Error", () => {
    expect(run("Set Verb Echo", "X Error first", "X Error second", "Do <Verb> <X$Error>")).toBe("first\n");
  });

  test("*Error", () => {
    expect(() => run("Error &10 Code <65>")).toThrow(failure(16, "Code A"));
    expect(() => run("Error Plain words")).toThrow(failure(0, "Plain words"));
  });
});

test("a claimant of CLIV sees each command that an alias stands for", () => {
  const { machine, run } = bootWithPrograms();
  const seen = [];
  run("Set Alias$Both Echo %0|MEcho two");
  machine.with((os) => os.claim("CLIV", ({ r }) => void seen.push(os.memory.readString(r[0]))));
  expect([run("Both one"), seen]).toEqual(["one\ntwo\n", ["Both one", "Echo one", "Echo two"]]);
});
