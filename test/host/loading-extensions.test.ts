import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { boot } from "swibox/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { MachineThread } from "../../host/machine-thread.ts";
import { swibox } from "../support/command-line.ts";
import { folderWith } from "../support/folders.ts";
import { bootWith, sourceOf } from "./support.ts";

describe("an extension that cannot be loaded", () => {
  it.each([
    [Buffer.from(`\ufeff${sourceOf("")}`, "utf16le"), /It is in UTF-16/],
    ["export const title = 1;", /mine\.ts: It has no default export/],
    ["export default {\n  title: = 1 };", /Syntax error at .*mine\.ts:2:10/],
    ['import "./absent.ts";', /imports "\.\/absent\.ts", which cannot be found/],
    [sourceOf("swiBase: 0xc0001, swis: { A() {} }"), /mine\.ts: swiBase 0xc0001 is not a multiple of 64\. Use 0xc0000/],
    [sourceOf("swiBase: 0xe0000, swis: { A() {} }"), /has the X bit/],
    [sourceOf("swiBase: undefined, swis: { A() {} }"), /has SWIs but no swiBase/],
    [
      sourceOf("swiBase: 0x40480, swis: { A() {} }"),
      /belong to FPEmulator\. Give Mine another swiBase, such as 0xc0000/,
    ],
    [sourceOf('swiPrefix: "OS", swis: { Byte() {} }'), /already has a SWI called OS_Byte/],
    [sourceOf("swi: {}"), /no field "swi"/],
    [sourceOf("version: 1.5"), /must have a string as its "version"/],
    [sourceOf("swis: { A: { inn: {}, run() {} } }"), /swis\.A has no field "inn"/],
    [sourceOf("swis: { A: { count: 2, run() {} }, B: { number: 1, run() {} } }"), /A and B are both number 1/],
    [sourceOf('commands: { "*Go": { run() {} } }'), /"\*Go" cannot be a key in commands/],
    [sourceOf("commands: { Greet() {} }"), /commands\.Greet must be an object with a "run" function/],
    [sourceOf("services: { Reset() {} }"), /Use a number/],
    [sourceOf("async init() {}, swi: {}"), /^\S*mine\.ts: A module has no field "swi"/],
    [sourceOf('swis: { A: { in: { x: "float" }, run() {} } }'), /"x" has no known type/],
    [sourceOf('init() { throw new OsError(1, "No licence"); }'), /mine\.ts: Its init failed\. No licence/],
  ])("says why (%#)", (source, message) => {
    expect(() => bootWith(source)).toThrow(message);
  });

  it("says so if its name is not an extension's or a module's", () => {
    const path = join(folderWith({ "mine.bas": "PRINT" }), "mine.bas");
    expect(() => boot({ modules: [path] })).toThrow(/mine\.bas: Its name does not say what it is/);
  });

  it("stops the command line with that message", async () => {
    const result = await swibox(["exec", "--module", "mine.ts", "Echo no"], {
      cwd: folderWith({ "mine.ts": "export {};" }),
    });
    expect(result).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^\S*mine\.ts: It has no default export.*\n$/),
    });
  });
});

it("says so when an extension ends the machine's thread", async () => {
  const cwd = folderWith({ "mine.ts": sourceOf("commands: { Leave: { run: () => process.exit(0) } }") });
  const { status, stderr } = await swibox(["exec", "--module", "mine.ts", "Leave"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("must not call process.exit")]);
});

it("keeps the guest from changing swibox's own code, though no extension is loaded", () => {
  const machine = boot({ directory: "." });
  for (const name of ["bin.swibox/cjs", "dist.worker/cjs"]) {
    expect(() => machine.command(`Stamp ${name}`), name).toThrow("Access violation");
  }
});

it("gives the guest no way to load TypeScript", () => {
  const folder = folderWith({ "evil.ts": 'require("node:fs").writeFileSync(__dirname + "/loaded", "");' });
  const machine = boot({ directory: folder });
  for (const line of ["RMLoad evil/ts", "SetType evil/ts Module", "RMLoad evil/ts", "RMRun evil/ts", "Run evil/ts"]) {
    machine.swi("XOS_CLI", line);
  }
  expect(readdirSync(folder)).toEqual(["evil.ts,ffa"]);
});

it("keeps the guest from changing an extension, or what it imports", () => {
  const machine = bootWith(sourceOf("", 'import "./helper";'), {}, { "helper.ts": "export {};" });
  for (const name of ["mine/ts", "helper/ts", "helper/js"]) {
    expect(() => machine.with((os) => os.files.write(name, "process.exit()"))).toThrow();
  }
  machine.with((os) => os.files.write("notes", "fine\n"));
  expect(machine.command("Type notes")).toBe("fine\n");
});

it("reloads an extension when it or an import is saved, and keeps the old one through a broken edit", async () => {
  const source = sourceOf(
    'commands: { Say: { run: ({ os }) => os.files.write("said", word) } }',
    'import { word } from "./word.ts";',
  );
  const folder = folderWith({ "mine.ts": source, "word.ts": 'export const word = "one";' });
  const messages = [];
  const thread = new MachineThread(
    {
      options: { modules: [join(folder, "mine.ts")], directory: folder },
      job: { kind: "prompt" },
      terminal: { columns: 80, rows: 24, page: true },
      watch: true,
    },
    {
      message(message, done) {
        messages.push(message);
        done();
      },
      exit() {},
    },
  );
  onTestFinished(() => thread.stop());
  async function next(type) {
    await vi.waitUntil(() => messages.some((message) => message.type === type), 30_000);
    return messages.splice(0).find((message) => message.type === type);
  }
  async function said() {
    thread.post({ type: "run", command: "Say" });
    await next("finished");
    return readFileSync(join(folder, "said"), "utf8");
  }

  expect(await said()).toBe("one");
  writeFileSync(join(folder, "word.ts"), 'export const word = "two";');
  expect(await next("notice")).toMatchObject({ text: "Reloaded Mine.", failed: false });
  expect(await said()).toBe("two");
  writeFileSync(join(folder, "mine.ts"), "export default {{");
  expect(await next("notice")).toMatchObject({
    text: expect.stringMatching(/Syntax error.*still running/s),
    failed: true,
  });
  expect(await said()).toBe("two");
});
