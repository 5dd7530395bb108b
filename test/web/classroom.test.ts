import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { MEGABYTE } from "../../web/limits.ts";
import { PATIENCE, serve, TOKEN, tree, zipOf } from "./support.ts";

describe("a shared server", () => {
  it("gives each visitor a machine and a disc of their own, which outlives the server", async () => {
    const server = await serve({ host: "0.0.0.0", token: TOKEN });
    const [ann, bob] = [await server.signIn(TOKEN), await server.signIn(TOKEN)];
    const [annPage, bobPage] = await Promise.all([ann, bob].map((headers) => server.visit({ headers }).atPrompt()));
    annPage.type("Create Diary\rEval 6*7\r");
    await annPage.shows("42");
    bobPage.type("Cat\rCat ^\rEval 7*8\r");
    await bobPage.shows("56");
    expect(bobPage.text()).not.toMatch(/Diary|42/);
    expect((await server.get("/disc/list", bob)).json.entries).toEqual([]);
    const folders = readdirSync(join(server.directory, "visitors"));
    expect(folders.filter((folder) => ann.cookie.includes(folder) || bob.cookie.includes(folder))).toEqual([]);
    await server.close();

    const next = await serve({ token: TOKEN, directory: server.directory });
    const { json } = await next.get(`/disc/list?token=${TOKEN}`, ann);
    expect(json.entries).toMatchObject([{ name: "Diary" }]);
  });

  it("refuses a machine beyond its limits, unless one that was left behind can make way", async () => {
    const { visit, signIn, get } = await serve({ token: TOKEN, maxMachines: 5 });
    const [ann, bob] = [await signIn(TOKEN), await signIn(TOKEN)];
    const pages = ["a", "b", "c", "d"].map((tab) => visit({ tab, headers: ann }));
    pages.push(visit({ tab: "a", headers: bob }));
    await Promise.all(pages.map((page) => page.hears({ type: "attached" })));
    expect((await visit({ tab: "e", headers: ann }).ended).reason).toMatch(/^You have 4 machines open/);
    pages[0].socket.close();
    await expect.poll(async () => (await get("/health")).json.connected, PATIENCE).toBe(4);
    expect(await visit({ tab: "b", headers: bob }).ended).toEqual({
      code: 4001,
      reason: "The server is full: it runs at most 5 machines.",
    });
    await visit({ tab: "e", headers: ann }).hears({ type: "attached", fresh: true });
    expect((await get("/health")).json.machines).toBe(5);

    // Somebody else's makes way once it has had no page for a minute.
    pages[1].socket.close();
    await expect.poll(async () => (await get("/health")).json.connected, PATIENCE).toBe(4);
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 60_000);
    onTestFinished(() => clock.mockRestore());
    await visit({ tab: "b", headers: bob }).hears({ type: "attached", fresh: true });
    expect((await get("/health")).json).toMatchObject({ machines: 5, connected: 5 });
  });

  it("has discs that are full at 256 MB, for uploads and for the machine", async () => {
    const { put, signIn, visit, directory } = await serve({ token: TOKEN });
    const headers = await signIn(TOKEN);
    await put("/disc/source?name=big", "", headers);
    const [visitor] = readdirSync(join(directory, "visitors"));
    truncateSync(join(directory, "visitors", visitor, "big"), 255 * MEGABYTE);
    const { status, json } = await put("/disc/zip", zipOf({ more: new Uint8Array(2 * MEGABYTE) }), headers);
    expect([status, json.message]).toEqual([507, expect.stringMatching(/^Disc full/)]);
    const page = await visit({ headers }).atPrompt();
    page.type("Create more 200000\r");
    await page.shows("Disc full");
  });

  it("refuses a disc beyond --max-discs, and makes room only from those that are empty and unused", async () => {
    const { visit, signIn, get, put, directory } = await serve({ token: TOKEN, maxDiscs: 2, keepSeconds: 0.1 });
    const [ann, bob, eve] = [await signIn(TOKEN), await signIn(TOKEN), await signIn(TOKEN)];
    await put("/disc/source?name=Work", "Ann's", ann);
    const looking = visit({ headers: bob });
    await looking.hears({ type: "attached" });
    await get("/disc/list", bob);

    const message = "The server has no disc left for a new visitor. Whoever runs it can raise --max-discs from 2.";
    expect(await visit({ headers: eve }).ended).toEqual({ code: 4001, reason: message });
    expect(await put("/disc/source?name=Work", "Eve's", eve)).toMatchObject({ status: 507, json: { message } });
    expect((await get("/disc/source?path=Work", ann)).json.text).toBe("Ann's");

    looking.socket.close();
    await expect.poll(async () => (await put("/disc/source?name=Work", "Eve's", eve)).status, PATIENCE).toBe(200);
    const visitors = join(directory, "visitors");
    const works = readdirSync(visitors).map((visitor) => readFileSync(join(visitors, visitor, "Work"), "utf8"));
    expect(works.sort()).toEqual(["Ann's", "Eve's"]);
  });

  it("bounds the zips that may be arriving at once, and still saves a text", async () => {
    const { port, put, log } = await serve();
    const stalled = [1, 2, 3, 4].map(() => {
      const headers = { "content-length": 64 * MEGABYTE };
      const upload = request({ host: "127.0.0.1", port, method: "PUT", path: "/disc/zip", headers, agent: false });
      upload.on("error", () => {}).write("PK");
      return upload;
    });
    const upload = async () => (await put("/disc/zip?replace=yes", zipOf({ a: "1" }))).status;
    await expect.poll(upload, PATIENCE).toBe(429);
    expect((await put("/disc/source?name=b", "text")).status).toBe(200);
    for (const each of stalled) each.destroy();
    await expect.poll(upload, PATIENCE).toBe(200);
    expect(log).toEqual([]);
  });

  it("finishes storing an upload before it stops", async () => {
    const { put, close, directory } = await serve();
    const files = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`file${index}`, "contents"]));
    // The connection is cut when the server stops.
    const uploading = put("/disc/zip", zipOf(files)).catch(() => {});
    await expect.poll(() => tree(directory).length, { ...PATIENCE, interval: 1 }).toBeGreaterThan(0);
    await close();
    await uploading;
    expect(tree(directory)).toEqual(Object.keys(files).sort());
  });
});
