import { boot } from "swibox/testing";
import { describe, expect, test } from "vitest";
import { complete } from "../../../apps/supervisor/completion.ts";
import { SystemVariables } from "../../../swi/commands/system-variables.ts";

/** Types at the prompt until *Quit, and gives what was printed after the banner. */
function session(machine, keys) {
  machine.type(`${keys}Quit\n`);
  machine.port.allow(10_000);
  expect(machine.inner.run(machine.inner.system.supervisor.shell({ quitStops: true })).status).toBe(0);
  machine.stop();
  return machine.output.slice(machine.output.indexOf("\n\n*") + 2);
}

const save = (machine, name, text) => machine.with((os) => os.files.write(`RAM:$.${name}`, text));

describe("the prompt", () => {
  test("it greets once, and comes back after errors and programs", () => {
    const machine = boot();
    save(machine, "x/s", " SWI 256+'x'\n SWI OS_Exit\n");
    save(machine, "wild/s", " MOV R0,#&F0000000\n SWI &C1234\n");
    expect(session(machine, "Error 5 Bad\nx/s\nwild/s\nSet CLI$Prompt >\n")).toMatch(
      /^\*Error 5 Bad\nBad \(Error number &5\)\n\*x\/s\nx\n\*wild\/s\n.*SWI &C1234 not known.*\n[^*]*\*Set.*\n>Quit\n$/,
    );
    expect(machine.output.match(/\*Demos hello/g)).toHaveLength(1);
  });

  test.each([21, 23])("an error is seen even after VDU %d", (code) => {
    const machine = boot();
    save(machine, "mute/s", ` SWI 256+${code}\n SWI &C1234\n`);
    expect(session(machine, "mute/s\n")).toMatch(/\n.*SWI &C1234 not known.*\n[^*]*\*Quit\n$/);
  });

  test("a prompt that cannot be expanded falls back to a star", () => {
    expect(session(boot(), "SetMacro CLI$Prompt <CLI$Prompt>\n")).toMatch(/\n\*Quit\n$/);
  });

  test("*GOS outlasts the programs that it starts, and *Quit goes back to the Obey file", () => {
    const machine = boot();
    save(machine, "x/s", " SWI 256+'x'\n SWI OS_Exit\n");
    save(machine, "script", "GOS\nEcho back\n%Quit\n");
    expect(machine.type("x/s\nEcho y\nQuit\n").command("Obey script")).toBe("*x/s\nx\n*Echo y\ny\n*Quit\nback\n");
  });
});

test("*Demos lists the demos, says how to read one, and runs one", () => {
  const machine = boot();
  const listing = machine.command("Demos");
  expect(listing).toMatch(/^ {2}hello +\S/m);
  expect(machine.command(/\*(Type .*)/.exec(listing)[1])).toContain("OS_Exit");
  expect(machine.command("Demos HELLO")).toMatch(/hello/i);
  expect(() => machine.command("Demos nonesuch")).toThrow("no demo called 'nonesuch'");
});

describe("completion", () => {
  const machine = boot();
  const variables = new SystemVariables();
  variables.set("Alias$Setup", "Echo");
  variables.set("My$Dir", "RAM:$");
  machine.command("CDir RAM:$.settings");
  save(machine, "settings.main", "");

  test.each([
    ["*setu", 1, ["Setup "]],
    ["sett", 0, ["SetType ", "settings."]],
    ["Type se", 5, ["settings."]],
    ["Type RAM:$.settings.M", 20, ["main "]],
    ["Type Res", 5, ["Resources:"]],
    ["Type absent.", 12, []],
    ["Demos h", 6, ["hello "]],
    ["Show my", 5, ["My$Dir "]],
    ["Echo a<m", 7, ["My$Dir>"]],
    ["Help OS_CR", 5, ["OS_CRC "]],
  ])("%j", (typed, start, candidates) => {
    const parts = { modules: machine.kernel.modules, variables, demoNames: () => ["hello", "keys"] };
    expect(machine.with((os) => complete({ ...parts, os }, typed))).toEqual({ start, candidates });
  });
});
