import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { DEBUG_ACTIONS } from "../../apps/debugger/panel/messages.ts";
import { LIMITS } from "../../web/limits.ts";
import {
  Closed,
  decodePageMessage,
  encodePageMessage,
  HEARTBEAT_MILLISECONDS,
  LARGEST_MESSAGE_BYTES,
} from "../../web/protocol.ts";
import { PageLink } from "../../web/server/page-link.ts";
import { damaged, randomSource, rounds, TIME_LIMIT } from "../hostile/rounds.ts";
import { PATIENCE, say, serve } from "./support.ts";

/** A PageLink with nothing behind it, and the page's end of its socket. */
async function linked(pageOptions) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0, maxPayload: LARGEST_MESSAGE_BYTES });
  await once(server, "listening");
  const page = new WebSocket(`ws://127.0.0.1:${server.address().port}`, pageOptions);
  const [[socket]] = await Promise.all([once(server, "connection"), once(page, "open")]);
  const listener = { message: vi.fn(), closed: vi.fn(), log: vi.fn() };
  onTestFinished(() => {
    page.terminate();
    server.close();
  });
  const ended = once(page, "close").then(([code, reason]) => ({ code, reason: String(reason) }));
  return { page, socket, listener, ended, link: new PageLink(socket, listener) };
}

describe("a page's link", () => {
  it("carries the largest text, whatever its characters", async () => {
    const { page, listener } = await linked();
    const text = '\x01"\n\\'.repeat(LIMITS.sourceBytes / 4);
    page.send(encodePageMessage({ type: "run-source", name: "€".repeat(255), text }));
    await expect.poll(() => listener.message.mock.calls.length, PATIENCE).toBe(1);
    expect(listener.message.mock.calls[0][0].text === text).toBe(true);
  });

  it("stays open while the page answers pings, and is cut once it has missed six", async () => {
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    onTestFinished(() => void vi.useRealTimers());
    const { page, socket, listener, link } = await linked({ autoPong: false });
    const shown = vi.fn();
    link.send({ type: "finished" }, shown);
    vi.advanceTimersByTime(6 * HEARTBEAT_MILLISECONDS);
    page.pong();
    await once(socket, "pong");
    vi.advanceTimersByTime(6 * HEARTBEAT_MILLISECONDS);
    expect([listener.closed, shown].map(({ mock }) => mock.calls.length)).toEqual([0, 0]);
    vi.advanceTimersByTime(HEARTBEAT_MILLISECONDS);
    // The machine must not go on waiting for a page that has gone.
    expect([listener.closed, shown].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
  });

  it("is cut when the page reads nothing, before what is unsent fills memory", async () => {
    const { page, link, listener } = await linked();
    page.pause();
    const update = new Uint8Array(1024 * 1024);
    for (let sent = 0; sent < 100 && listener.closed.mock.calls.length === 0; sent++)
      link.send({ type: "screen", update });
    expect(listener.closed).toHaveBeenCalledOnce();
  });

  it("is closed by a flood of messages", async () => {
    // With the clock held, the page earns nothing however slowly the host runs.
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const { page, ended } = await linked();
    for (let sent = 0; sent < 17_000; sent++) page.send(encodePageMessage({ type: "keys-released" }));
    expect(await ended).toEqual({ code: Closed.BadMessage, reason: "The page sent too much, too fast." });
  });

  it("is cut by a flood of pings, which the library would otherwise have to answer", async () => {
    const { page, listener } = await linked();
    for (let sent = 0; sent < 5000; sent++) page.ping();
    await expect.poll(() => listener.closed.mock.calls.length, PATIENCE).toBe(1);
  });

  it("is closed, and no more, by a fault in the server", async () => {
    const { page, listener, ended } = await linked();
    listener.message.mockImplementation(() => {
      throw new Error("No more threads");
    });
    page.send(encodePageMessage({ type: "reset" }));
    expect(await ended).toEqual({ code: Closed.ServerFault, reason: "The server failed. Its log says why." });
    expect(listener.log).toHaveBeenCalledWith(expect.stringContaining("No more threads"));
  });

  it("shortens a reason to the 123 bytes that a closing frame holds", async () => {
    const { link, ended } = await linked();
    link.close(Closed.Refused, "é".repeat(100));
    expect((await ended).reason).toBe("é".repeat(61));
  });
});

describe("a hostile page", () => {
  it("is cut off at a bad message, and its machine is unharmed", async () => {
    const { visit, log } = await serve();
    (await visit().atPrompt()).type("Set Kept 1987\r");
    const bad = [
      "{",
      "null",
      Buffer.from("{}"),
      '{"type":"constructor"}',
      '{"type":"reload","path":"/evil.ts"}',
      '{"type":"pipe","text":"x","ended":true}',
      '{"type":"resize","columns":1e9,"rows":1}',
      '{"type":"mouse","x":1e308,"y":0,"buttons":0}',
      '{"type":"shown","count":-1}',
      `{"type":"keys-released","deep":${"[".repeat(1e5)}${"]".repeat(1e5)}}`,
      `{"type":"keys-released"${" ".repeat(10_000)}}`,
      '{"type":"reset"}\nwith a text',
      encodePageMessage({ type: "text", text: "x".repeat(1_000_001) }),
    ];
    for (const data of [...bad, "x".repeat(LARGEST_MESSAGE_BYTES + 1)]) {
      const page = visit();
      await page.hears({ type: "attached" });
      page.socket.send(data);
      expect((await page.ended).code).toBe(bad.includes(data) ? 1008 : 1009);
    }
    const page = await visit().atPrompt();
    page.type("Eval Kept+1\r");
    await page.shows("1988");
    expect(log).toEqual([]);
  });

  it("cannot break its machine with any message that passes the check, damaged or not", {
    timeout: TIME_LIMIT,
  }, async () => {
    const text = fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.constantFrom("", "..", "__proto__", "a,ffb"));
    const side = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 1000 }));
    const fraction = fc.double({ min: 0, max: 1, noNaN: true });
    const of = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
    const message = fc.oneof(
      of("text", { text }),
      of("key", { key: fc.constantFrom("Enter", "Tab", "ArrowUp", "End", "F1"), shift: fc.boolean() }),
      of("key-state", { code: text, down: fc.boolean() }),
      of("mouse", { x: fraction, y: fraction, buttons: fc.nat(7) }),
      of("run", { command: text }),
      of("run-source", { name: text, text }),
      of("resize", { columns: side, rows: side }),
      of("watch-canvas", { watched: fc.boolean() }),
      of("debug-view", { shown: fc.boolean(), disassembly: fc.boolean(), memory: text }),
      of("debug-action", { action: fc.constantFrom(...DEBUG_ACTIONS) }),
      of("debug-breakpoint", { address: fc.oneof(fc.nat(0x8100), fc.integer({ min: 0, max: 0xffffffff })) }),
    );
    const { visit, log } = await serve();
    const page = await visit().atPrompt();
    const random = randomSource(41);
    for (const each of fc.sample(message, { seed: random.word(), numRuns: rounds(200) })) {
      const frame = encodePageMessage(each);
      expect(decodePageMessage(frame)).toEqual(each);
      page.socket.send(frame);
      // A frame that fails the check would only end the link.
      const spoilt = new TextDecoder().decode(damaged(random, new TextEncoder().encode(frame)));
      if (decodePageMessage(spoilt)) page.socket.send(spoilt);
      await pause(2);
    }
    page.send({ type: "resize", columns: 80, rows: 30 });
    page.run(` SWI 256+6\n SWI 256+3\n SWI 256+15\n SWI 256+26\n${say("survived")} SWI OS_Exit`);
    // What was sent before may have left the debugger waiting to stop this program.
    const carryOn = () => {
      for (const action of ["clear-breakpoints", "continue"]) page.send({ type: "debug-action", action });
      return page.text();
    };
    await expect.poll(carryOn, PATIENCE).toMatch("survived");
    expect(page.messages.filter(({ type }) => type === "stopped" || type === "restarted")).toEqual([]);
    expect(log).toEqual([]);
  });
});
