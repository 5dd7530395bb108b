import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineModule, defineSwi } from "swibox";
import { boot } from "swibox/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import httpFetch from "../../apps/extensions/http-fetch.ts";
import { MachineThread } from "../../host/machine-thread.ts";
import { swibox } from "../support/command-line.ts";
import { errorOf } from "../support/errors.ts";
import { folderWith } from "../support/folders.ts";

const sourceOf = (body, before = "") =>
  `import { defineModule, OsError } from "swibox";\n${before}\nexport default defineModule({ title: "Mine", swiBase: 0xc0000, ${body} });\n`;

function bootWith(source, options = {}, files = {}) {
  const folder = folderWith({ "mine.ts": source, ...files });
  const machine = boot({ modules: [join(folder, "mine.ts")], directory: folder, ...options });
  onTestFinished(() => machine.stop());
  return machine;
}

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

describe("an extension that cannot be loaded", () => {
  it.each([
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

it("keeps the guest from changing an extension, or what it imports", () => {
  const machine = bootWith(sourceOf("", 'import "./helper";'), {}, { "helper.ts": "export {};" });
  for (const name of ["mine/ts", "helper/ts", "helper/js"]) {
    expect(() => machine.with((os) => os.files.write(name, "process.exit()"))).toThrow();
  }
  machine.with((os) => os.files.write("notes", "fine\n"));
  expect(machine.command("Type notes")).toBe("fine\n");
});

describe("an extension with async handlers", () => {
  const SOURCE = sourceOf(
    `async init({ os }) {
      await pause(1);
      const state = { ticks: 0, written: 0, aborted: 0 };
      os.callEvery(1, () => { state.ticks++; });
      os.claim("WrchV", ({ r }) => { state.written++; if (r[0] === 42) r[0] = 43; });
      return state;
    },
    swis: {
      async Pause({ r, flags, os, state, signal }) {
        signal.addEventListener("abort", () => state.aborted++);
        const before = state.ticks;
        await pause(r[0]);
        os.print("*" + os.memory.readString(r[1]));
        r[0] = state.ticks - before;
        flags.c = true;
      },
      State({ r, state }) { r.set([state.written, state.aborted]); },
      async Fail() { await pause(1); throw new OsError(77, "Late refusal"); },
      async Break() { await pause(1); throw new RangeError("Oops"); },
      Later({ os }) { setTimeout(() => os.variables.set("Later", "yes"), 1); },
      Recurse({ os }) { os.swi("Mine_Fail"); },
      Start({ os }) { os.command("Quit"); },
    }`,
    "const pause = (ms: number) => new Promise((done) => setTimeout(done, ms));",
  );

  it("has the same os, while the machine's interrupts go on", () => {
    const machine = bootWith(SOURCE);
    const result = machine.swi("Mine_Pause", 100, "done");
    expect([result[0] > 0, result.flags.c, machine.output, machine.swi("Mine_State")[0]]).toEqual([
      true,
      true,
      "+done",
      5,
    ]);
    expect(errorOf(() => machine.swi("Mine_Fail"))).toEqual([77, "Late refusal"]);
    expect(errorOf(() => machine.swi("Mine_Break"))[1]).toBe("Module Mine failed: Oops");
    expect(errorOf(() => machine.swi("Mine_Recurse"))[1]).toMatch(/its own async handlers/);
    machine.swi("Mine_Start");
    machine.swi("Mine_Later");
    machine.swi("Mine_Pause", 100, "");
    expect(machine.command("Echo <Later>")).toBe("yes\n");
  });

  it("waits inside a BASIC procedure while tickers run, until Escape cancels it", () => {
    const machine = bootWith(SOURCE);
    const program = (milliseconds) => `
      ON ERROR PRINT REPORT$:END
      PROCwait:END
      DEF PROCwait:SYS "Mine_Pause",${milliseconds},"" TO ticks%:PRINT ;SGN ticks%:ENDPROC`;
    expect(machine.basic(program(100))).toBe("+1\n");
    machine.with((os) => os.callAfter(10, () => machine.kernel.escape.press()));
    expect(machine.basic(program(600_000))).toBe("Escape\n");
    expect(machine.swi("Mine_State")[1]).toBe(1);
  });

  it("may be given to a test as its definition, if that has a file of its own", () => {
    const machine = boot({ modules: [httpFetch] });
    onTestFinished(() => machine.stop());
    expect(errorOf(() => machine.swi("Http_Get", "gopher://x"))[0]).toBe(0x800180);
    expect(() => boot({ modules: [defineModule({ title: "Mine", async init() {} })] })).toThrow(
      /default export of a file/,
    );
  });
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
