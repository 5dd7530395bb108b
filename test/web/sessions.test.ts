import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { PATIENCE, say, scratchDisc, serve } from "./support.ts";

const ESCAPE = { type: "key", key: "Escape" };

describe("a machine", () => {
  it("runs on without its page, and shows the next one its screen", async () => {
    const { visit } = await serve();
    const first = await visit().atPrompt();
    first.run(`${say("waiting")} SWI OS_ReadC\n${say("woken")} SWI OS_Exit`);
    await first.shows("waiting");
    first.socket.terminate();

    const second = visit();
    await second.shows(/waiting$/);
    expect(second.messages[0]).toEqual({ type: "attached", fresh: false });
    second.type("x");
    await second.shows("waiting\nwoken");

    await visit().shows("woken");
    expect(await second.ended).toEqual({ code: 4000, reason: "This machine is now open in another tab." });
  });

  it("that prints for ever waits for a slow page, and still yields to Escape", async () => {
    const page = await (await serve()).visit().atPrompt();
    page.run(`Again ADD R4, R4, #1\n AND R0, R4, #63\n ADD R0, R0, #32\n SWI OS_WriteC\n B Again`);
    await page.shows("ABCDEF");
    page.acknowledges = false;
    const before = page.bytes;
    const growth = async () => {
      const { bytes } = page;
      await pause(300);
      return page.bytes - bytes;
    };
    await expect.poll(growth, PATIENCE).toBe(0);
    expect(page.bytes - before).toBeLessThan(1024 * 1024);
    page.send(ESCAPE);
    page.acknowledges = true;
    page.send({ type: "shown", count: 1_000_000 });
    await page.shows(/Escape.*\n\*$/s);
  });

  it("that dies takes no other with it, and can be started again", async () => {
    const extension = join(scratchDisc().directory, "fatal.js");
    const commands = `{ Die: { help: "", syntax: "*Die", run() { process.exit(9); } } }`;
    writeFileSync(extension, `export default { title: "Fatal", version: "1.00", commands: ${commands} };`);
    const { visit } = await serve({ machine: { modules: [extension] } });
    const [doomed, other] = await Promise.all(["one", "two"].map((tab) => visit({ tab }).atPrompt()));
    doomed.type("Die\r");
    await doomed.hears({ type: "stopped" });
    other.type("Eval 6*7\r");
    await other.shows("42");
    doomed.send({ type: "reset" });
    await doomed.hears({ type: "restarted" });
    doomed.type("Eval 7*8\r");
    await doomed.shows("56");
  });

  it("closes its files when the server stops", async () => {
    const { visit, close, directory } = await serve();
    const page = await visit().atPrompt();
    const open = ` MOV R0, #&80\n ADR R1, Name\n SWI OS_Find\n MOV R1, R0\n`;
    page.run(`${open} MOV R0, #"Z"\n SWI OS_BPut\n${say("written")} B .\nName DCB "log", 0`);
    await page.shows("written");
    await close();
    expect(readFileSync(join(directory, "log,ffd"), "utf8")).toBe("Z");
    expect(await page.ended).toEqual({ code: 1001, reason: "The server has stopped." });
  });

  it("is ended once it has been abandoned for long enough", async () => {
    const { visit, get } = await serve({ keepSeconds: 0.2 });
    const page = await visit().atPrompt();
    await pause(300);
    expect((await get("/health")).json).toEqual({ status: "ok", machines: 1, connected: 1 });
    page.socket.close();
    await expect.poll(async () => (await get("/health")).json.machines, PATIENCE).toBe(0);
  });
});
