import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { Terminal } from "@xterm/headless";
import { zipSync } from "fflate";
import { afterAll, afterEach, beforeAll, expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { encodePageMessage } from "../../web/protocol.ts";
import { startServer } from "../../web/server/server.ts";
import { folderWith } from "../support/folders.ts";

export const TOKEN = "open-sesame";
export const PATIENCE = { timeout: 20_000, interval: 20 };

/** An empty `disc` folder, inside an `outside` folder that nothing should touch. */
export function scratchDisc(whenDone = onTestFinished) {
  const outside = folderWith({}, whenDone);
  const directory = join(outside, "disc");
  mkdirSync(directory);
  return { outside, directory };
}

/** A server in this process. Whatever it listens on, tests reach it on loopback. */
export async function serve(options = {}, whenDone = onTestFinished) {
  const folders = scratchDisc(whenDone);
  const log = [];
  const server = await startServer({
    host: "127.0.0.1",
    port: 0,
    directory: folders.directory,
    machine: {},
    maxMachines: 40,
    maxDiscs: 100,
    keepSeconds: 60,
    log: (text) => log.push(text),
    ...options,
  });
  whenDone(() => server.close());
  return { ...folders, ...server, log, ...client(server.port) };
}

/** One server for a whole file of tests, which saves starting a disc worker for each. Its disc is emptied between them. */
export function serveAll() {
  const server = {};
  const endings = [];
  beforeAll(async () => {
    Object.assign(server, await serve({}, (ending) => endings.unshift(ending)));
  });
  afterEach(() => {
    for (const name of readdirSync(server.outside)) rmSync(join(server.outside, name), { recursive: true });
    mkdirSync(server.directory);
    expect(server.log).toEqual([]);
  });
  afterAll(async () => {
    for (const ending of endings) await ending();
  });
  return server;
}

export function client(port) {
  /** Unlike fetch, this sends any Host header. */
  const send = (method, path, { headers, body } = {}) =>
    new Promise((resolve, reject) => {
      const answered = async (response) => {
        const bytes = await buffer(response);
        const isJson = response.headers["content-type"]?.includes("json");
        resolve({ status: response.statusCode, headers: response.headers, bytes, json: isJson && JSON.parse(bytes) });
      };
      request({ host: "127.0.0.1", port, method, path, headers, agent: false }, answered).on("error", reject).end(body);
    });
  return {
    send,
    get: (path, headers) => send("GET", path, { headers }),
    put: (path, body, headers) => send("PUT", path, { body, headers }),
    /** The headers of a new visitor who has shown the token. */
    async signIn(token) {
      const { headers } = await send("GET", `/?token=${token}`);
      return { cookie: headers["set-cookie"].map((cookie) => cookie.split(";")[0]).join("; ") };
    },
    visit: (options) => visit(port, options),
  };
}

/** A page without a browser. */
function visit(port, { tab = "one", headers, acknowledges = true } = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/machine?tab=${tab}&columns=80&rows=30`, { headers });
  const terminal = new Terminal({ cols: 80, rows: 30, allowProposedApi: true });
  const page = {
    socket,
    acknowledges,
    messages: [],
    bytes: 0,
    ended: new Promise((resolve) => {
      socket.on("close", (code, reason) => resolve({ code, reason: String(reason) }));
      socket.on("error", ({ message }) => resolve({ error: message }));
    }),
    send: (message) => socket.send(encodePageMessage(message)),
    type: (text) => page.send({ type: "text", text }),
    run: (text, name = "test.s") => page.send({ type: "run-source", name, text }),
    text() {
      const { active } = terminal.buffer;
      return Array.from({ length: active.length }, (_, row) => active.getLine(row).translateToString(true))
        .join("\n")
        .trimEnd();
    },
    shows: (wanted) => expect.poll(page.text, PATIENCE).toMatch(wanted),
    hears: (wanted) => expect.poll(() => page.messages, PATIENCE).toContainEqual(expect.objectContaining(wanted)),
    async atPrompt() {
      await page.shows(/\n\*$/);
      return page;
    },
  };
  socket.on("message", (data, isBinary) => {
    page.bytes += data.length;
    const message = isBinary ? { type: "screen" } : JSON.parse(data);
    if (message.type !== "terminal") page.messages.push(message);
    terminal.write(message.type === "terminal" ? message.text : "", () => {
      if (page.acknowledges) page.send({ type: "shown", count: 1 });
    });
  });
  return page;
}

/** A zip of these files. A string stands for its Latin-1 bytes. */
export function zipOf(files) {
  const contents = Object.entries(files).map(([name, each]) => [name, typeof each === "string" ? latin1(each) : each]);
  return Buffer.from(zipSync(Object.fromEntries(contents)));
}

export const latin1 = (text) => Buffer.from(text, "latin1");
export const tree = (folder) => readdirSync(folder, { recursive: true }).sort();

/** Assembly that prints a line. */
export const say = (text) => ` SWI OS_WriteS\n DCB "${text}", 10, 13, 0\n ALIGN\n`;
