import { defineModule } from "swibox";
import { expect, test } from "vitest";
import { bootWithPrograms } from "./support.ts";

const probe = defineModule({
  title: "Probe",
  version: "2.34",
  commands: { Zap: { help: "Zaps", syntax: "*Zap <a> [<b>]", run() {} }, Zebra: { run() {} } },
  bytes: { 40: { summary: "Probe something", run() {} } },
});
const { machine, run } = bootWithPrograms({ modules: [probe] });

test("on commands, by name, abbreviation or wildcard", () => {
  const zap = "==> Help on keyword Zap\nZaps\nSyntax: *Zap <a> [<b>]\n";
  expect(["Help zap", "H. Za.", "Help Z#p", "Help *Zap"].map((line) => run(line))).toEqual([zap, zap, zap, zap]);
  expect(run("Help Nonesuch")).toBe("No help found.\n");
});

test("on a module and a SWI", () => {
  expect(run("Help Probe")).toBe(
    "==> Help on keyword Probe\nModule is: Probe                2.34\n\nCommands provided:\nZap    Zebra\n",
  );
  expect(run("Help OS_CRC")).toMatch(/SWI &5B: .*\nIn: +R0 crc, R1 start/);
});

test("on general subjects", () => {
  expect(run("Help")).toContain("*Demos");
  expect(run("Help Commands")).toContain("Probe:\nZap    Zebra\n");
  expect(run("Help FileCommands")).toMatch(/\bCat\b/);
  expect(run("Help Modules")).toMatch(/^Probe +2.34$/m);
  expect(run("Help Syntax")).toContain("{ > file }");
});

test("on a SWI with its X, and on OS_Byte with every module's reasons", () => {
  expect(run("Help XOS_CRC")).toBe(run("Help OS_CRC"));
  expect(run("Help OS_Byte")).toMatch(/^19 +Wait for vsync$.*^40 +Probe something$/ms);
});

test("every built-in command has help, and a syntax that begins with its name", () => {
  const commands = machine.kernel.modules.all.flatMap(({ origin, commands }) =>
    origin === "extension" ? [] : commands,
  );
  const lacking = commands.filter(
    ({ name, help, syntax, run }) =>
      !help || (run && !syntax?.toLowerCase().startsWith(`syntax: *${name.toLowerCase()}`)),
  );
  expect([commands.length > 100, lacking.map(({ name }) => name)]).toEqual([true, []]);
});
