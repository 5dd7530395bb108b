// A classroom on one server: how soon do keys echo for the visitors who are only typing?
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { WebSocket } from "ws";
import { packagePath } from "../host/package-paths.ts";
import { encodePageMessage, type PageMessage, type ServerMessage } from "../web/protocol.ts";

export interface ClassroomResult {
  visitors: number;
  keys: number;
  /** Milliseconds from a key to its echo. */
  echo: { median: number; percentile95: number; worst: number };
  /** Milliseconds from Escape to the end of the program that prints for ever. */
  escape: number;
  /** The server's resident memory at the end, where Linux's /proc can tell. */
  megabytes: number | undefined;
}

const VISITORS = 30;
const KEYS_EACH = 50;
/** Each typist waits between one and two times this, so that they do not keep step. */
const KEY_MILLISECONDS = 120;
const PATIENCE_MILLISECONDS = 60_000;
const ANNOUNCE = ' SWI OS_WriteS\n DCB "Started", 10, 13, 0\n ALIGN\n';
const ENDLESS_LOOP = `${ANNOUNCE} B .`;
const ENDLESS_PRINTING = `${ANNOUNCE}Again ADD R4, R4, #1\n AND R0, R4, #63\n ADD R0, R0, #32\n SWI OS_WriteC\n B Again`;

/** A page without a browser. */
export class Visitor {
  private awaited: { text: string; arrived(): void } | undefined;

  constructor(private readonly socket: WebSocket) {
    socket.on("message", (data, isBinary) => {
      this.send({ type: "shown", count: 1 });
      const message: ServerMessage | undefined = isBinary ? undefined : JSON.parse(String(data));
      if (message?.type === "terminal" && this.awaited && message.text.includes(this.awaited.text)) {
        this.awaited.arrived();
      }
    });
  }

  static async join(url: string): Promise<Visitor> {
    const cookies = (await fetch(url)).headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
    const address = new URL("machine?tab=bench&columns=100&rows=40", url.replace(/^http/, "ws"));
    const visitor = new Visitor(new WebSocket(address, { headers: { cookie: cookies.join("; ") } }));
    await visitor.timeUntil("*Help");
    return visitor;
  }

  /** Milliseconds until the terminal is sent this text. */
  timeUntil(text: string, cause?: PageMessage): Promise<number> {
    const start = performance.now();
    if (cause) this.send(cause);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`The terminal never showed "${text}"`)), PATIENCE_MILLISECONDS);
      const arrived = (): void => {
        clearTimeout(timer);
        resolve(performance.now() - start);
      };
      this.awaited = { text, arrived };
    });
  }

  async type(): Promise<number[]> {
    const delays: number[] = [];
    for (let key = 0; key < KEYS_EACH; key++) {
      await pause(KEY_MILLISECONDS * (1 + Math.random()));
      // No escape sequence holds these.
      const text = "xyz"[key % 3];
      delays.push(await this.timeUntil(text, { type: "text", text }));
    }
    return delays;
  }

  private send(message: PageMessage): void {
    this.socket.send(encodePageMessage(message));
  }
}

/** Runs a server for as long as a measurement takes. */
export async function withServer<Result>(measure: (url: string, pid: number) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "swibox-classroom-"));
  const command = [packagePath("bin/swibox.cjs"), "serve", "--port", "0", "--token", "classroom", "--dir", folder];
  const server = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(server, "exit");
  try {
    const [url] = await Promise.race([once(server.stdout, "data"), exited]);
    if (server.exitCode !== null) throw new Error(`The server did not start: its exit status was ${server.exitCode}`);
    return await measure(String(url).trim(), server.pid ?? 0);
  } finally {
    server.kill();
    await exited;
    rmSync(folder, { recursive: true });
  }
}

export function measureClassroom(): Promise<ClassroomResult> {
  return withServer(async (url, pid) => {
    const visitors = await Promise.all(Array.from({ length: VISITORS }, () => Visitor.join(url)));
    const programs = [ENDLESS_PRINTING, ENDLESS_LOOP, ENDLESS_LOOP];
    for (const [index, text] of programs.entries()) {
      await visitors[index].timeUntil(index === 0 ? "ABCDEF" : "Started", { type: "run-source", name: "busy.s", text });
    }
    const typed = await Promise.all(visitors.slice(programs.length).map((visitor) => visitor.type()));
    const delays = typed.flat().sort((a, b) => a - b);
    const percentile = (share: number): number => delays[Math.ceil(share * delays.length) - 1];
    return {
      visitors: VISITORS,
      keys: delays.length,
      echo: { median: percentile(0.5), percentile95: percentile(0.95), worst: percentile(1) },
      escape: await visitors[0].timeUntil("Escape", { type: "key", key: "Escape" }),
      megabytes: residentMegabytes(pid),
    };
  });
}

export function residentMegabytes(pid: number): number | undefined {
  const status = `/proc/${pid}/status`;
  return existsSync(status) ? Number(/VmRSS:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]) / 1024 : undefined;
}
