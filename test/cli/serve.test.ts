import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { mappingLimit } from "../../host/memory-mappings.ts";
import { packagePath } from "../../host/package-paths.ts";
import { client, scratchDisc, serve } from "../web/support.ts";

const MANUAL = readFileSync(packagePath("docs/server.md"), "utf8");

function start(args, cwd) {
  const server = spawn(process.execPath, [packagePath("bin/swibox.cjs"), ...args], { cwd });
  onTestFinished(() => void server.kill("SIGKILL"));
  const ended = Promise.all([once(server, "exit"), text(server.stderr)]);
  return {
    server,
    url: once(server.stdout, "data").then(String),
    ended: ended.then(([[status], errors]) => ({ status, errors })),
  };
}

describe("swibox serve", () => {
  it("is the default command: it prints its URL, makes its folder, and loses nothing when it is stopped", async () => {
    const { outside } = scratchDisc();
    const { server, url, ended } = start(["--port", "0", "--dir", "new/disc"], outside);
    const [, port] = /^http:\/\/127\.0\.0\.1:(\d+)\/\n$/.exec(await url);
    expect(existsSync(join(outside, "new/disc"))).toBe(true);
    const [, health] = /^```json\n(.*?)^```$/ms.exec(MANUAL);
    const page = await client(port).visit().atPrompt();
    expect((await client(port).get("/health")).json).toEqual({ ...JSON.parse(health), machines: 1, connected: 1 });
    page.type("Spool log\rGreet you\r");
    await page.shows("Hello, you");
    server.kill("SIGTERM");
    expect((await ended).status).toBe(0);
    expect(readFileSync(join(outside, "new/disc/log,ffd"), "latin1")).toContain("Hello, you");
  });

  it("leaves the old file or the new, if it is killed during a save", async () => {
    const { directory } = scratchDisc();
    const { server, url, ended } = start(["--port", "0"], directory);
    const page = await client(new URL(await url).port)
      .visit()
      .atPrompt();
    const SIZE = 2_000_000;
    // Each version has its number at both ends.
    const save = `!B%=N%:B%!${SIZE - 4}=N%:SYS "OS_File",10,"Saved",&FFD,,B%,B%+${SIZE}`;
    page.run(`DIM B% ${SIZE}\nREPEAT N%+=1:${save}\nIF N%=3 PRINT "saving"\nUNTIL FALSE`, "save.bas");
    await page.shows("saving");
    server.kill("SIGKILL");
    await ended;
    const saved = readFileSync(join(directory, "Saved,ffd"));
    expect(saved.length).toBe(SIZE);
    expect(saved.readInt32LE(0)).toBeGreaterThanOrEqual(3);
    expect(saved.readInt32LE(SIZE - 4)).toBe(saved.readInt32LE(0));
  });

  it("reloads an extension when it is saved", async () => {
    const { outside } = scratchDisc();
    const save = (word) => {
      const commands = `{ Say: { help: "", syntax: "*Say", run({ os }) { os.print("${word}\\n"); } } }`;
      writeFileSync(
        join(outside, "say.js"),
        `export default { title: "Say", version: "1.00", commands: ${commands} };`,
      );
    };
    save("before");
    const { url } = start(["serve", "--port", "0", "--module", "say.js"], outside);
    const page = await client(new URL(await url).port)
      .visit()
      .atPrompt();
    page.type("Say\r");
    await page.shows("before");
    save("after");
    await page.hears({ type: "notice", failed: false });
    page.type("Say\r");
    await page.shows("after");
  });

  it("starts as each command in the manual says, with a token in its URL", async () => {
    const commands = MANUAL.match(/^swibox serve .*/gm);
    const urls = commands.map(
      (command) => start([...command.split(" ").slice(1), "--port", "0"], scratchDisc().outside).url,
    );
    expect(await Promise.all(urls)).toEqual([
      expect.stringMatching(/^http:\/\/[\d.]+:\d+\/\?token=blue-acorn-1987\n$/),
      expect.stringMatching(/^https:\/\/example\.org\/swibox\/\?token=\w{24}\n$/),
    ]);
  });

  it("says plainly that a port is busy", async () => {
    const { port, outside } = await serve();
    expect(await start(["serve", "--port", port], outside).ended).toEqual({
      status: 1,
      errors: `error: port ${port} is in use: choose another with --port, or any free one with --port 0\n`,
    });
  });

  it.runIf(mappingLimit() < 10_000 * 400)("refuses more machines than the host has memory mappings for", async () => {
    const { status, errors } = await start(["serve", "--max-machines", "10000"], scratchDisc().outside).ended;
    expect([status, errors]).toEqual([
      2,
      expect.stringContaining(`at most ${Math.floor(mappingLimit() / 400)} machines`),
    ]);
  });

  it.each([
    [["rnu", "prog.bas"], 2, "unknown command 'rnu'"],
    [["serve", "--port", "70000"], 2, "from 0 to 65535"],
    [["serve", "--token", "short"], 2, "a token is 8 to 200"],
    [["serve", "--port", "0", "--module", "broken.js"], 1, "broken.js"],
    [["serve", "--port", "0", "--token", "open-sesame", "--read-only"], 1, "would show everybody the private discs"],
  ])("refuses %j", async (args, status, message) => {
    const { outside } = scratchDisc();
    mkdirSync(join(outside, "visitors"));
    writeFileSync(join(outside, "broken.js"), "export default {");
    expect(await start(args, outside).ended).toEqual({ status, errors: expect.stringContaining(message) });
  });
});
