import {
  Closed,
  encodePageMessage,
  HEARTBEAT_MILLISECONDS,
  type PageMessage,
  type ServerMessage,
} from "../protocol.ts";
import { request, routeUrl } from "./requests.ts";
import { randomId, type TabState } from "./storage.ts";
import type { Grid } from "./terminal-view.ts";

/** The link has ended. */
interface Disconnected {
  type: "disconnected";
  reason: string;
  /** Unless the page is "retrying", it stays disconnected until it is told to connect. */
  state: "retrying" | "taken over" | "refused";
}

/** The machine that this tab had has gone, and a fresh one is in its place. */
interface Replaced {
  type: "replaced";
}

type Received = ServerMessage | Disconnected | Replaced;
type OfType<Type> = Extract<Received, { type: Type }>;
/** A listener that returns a promise has not shown the message until that resolves. */
type Listener<Message> = (message: Message) => unknown;

const RETRY_MILLISECONDS = { first: 200, longest: 3000 };
const SILENCE_MILLISECONDS = 2.5 * HEARTBEAT_MILLISECONDS;
/** Trying again would only be refused again, or would snatch the machine back. */
const FINAL_STATES: Readonly<Partial<Record<number, Disconnected["state"]>>> = {
  [Closed.TakenOver]: "taken over",
  [Closed.Refused]: "refused",
  [Closed.BadMessage]: "refused",
};

/** The page's link to its machine. When the link is lost, it finds the same machine again. */
export class Connection {
  private readonly listeners = new Map<string, Listener<never>[]>();
  /** The name by which the server knows this tab's machine. */
  private machine: string;
  private socket: WebSocket | undefined;
  private timer: number | undefined;
  private retryDelay = RETRY_MILLISECONDS.first;
  private hadMachine: boolean;

  constructor(
    tab: TabState,
    private readonly grid: () => Grid,
  ) {
    this.hadMachine = tab.get("machine") !== undefined;
    this.machine = tab.get("machine") ?? randomId();
    this.on("attached", ({ fresh }) => {
      if (fresh && this.hadMachine) void this.emit({ type: "replaced" });
      this.hadMachine = true;
      tab.set("machine", this.machine);
    });
  }

  on<Type extends Received["type"]>(type: Type, listener: Listener<OfType<Type>>): void {
    this.listeners.set(type, [...(this.listeners.get(type) ?? []), listener]);
  }

  /** Returns false, and drops the message, while there is no link. */
  send(message: PageMessage): boolean {
    if (this.socket?.readyState !== WebSocket.OPEN) return false;
    this.socket.send(encodePageMessage(message));
    return true;
  }

  connect(): void {
    this.drop();
    const { columns, rows } = this.grid();
    const url = routeUrl("machine", { tab: this.machine, columns: String(columns), rows: String(rows) });
    const socket = new WebSocket(url.href.replace(/^http/, "ws"));
    socket.binaryType = "arraybuffer";
    const acknowledge = acknowledger(socket);
    socket.onmessage = async ({ data }) => {
      this.retryDelay = RETRY_MILLISECONDS.first;
      this.expectMessage();
      const message: ServerMessage =
        typeof data === "string" ? JSON.parse(data) : { type: "screen", update: new Uint8Array(data) };
      try {
        await this.emit(message);
      } finally {
        acknowledge();
      }
    };
    socket.onclose = ({ code, reason }) => this.lost(reason, FINAL_STATES[code]);
    this.socket = socket;
    this.expectMessage();
  }

  /** Leaves this tab's machine to the tab that has taken it over, as a duplicate of a tab does, and starts another. */
  connectToAnother(): void {
    this.machine = randomId();
    this.hadMachine = false;
    this.connect();
  }

  private emit(message: Received): Promise<unknown> {
    const listeners = this.listeners.get(message.type) ?? [];
    return Promise.all(listeners.map((listener) => listener(message as never)));
  }

  /** A network that fails closes nothing: it only goes quiet. */
  private expectMessage(): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.lost("The server has gone quiet."), SILENCE_MILLISECONDS);
  }

  private lost(reason: string, state: Disconnected["state"] = "retrying"): void {
    this.drop();
    void this.emit({ type: "disconnected", reason, state });
    if (state !== "retrying") return;
    this.timer = window.setTimeout(() => this.retry(), this.retryDelay);
    this.retryDelay = Math.min(2 * this.retryDelay, RETRY_MILLISECONDS.longest);
  }

  /** A browser hides why a WebSocket was refused, so an ordinary request goes first. */
  private retry(): void {
    request(routeUrl("admission"), { signal: AbortSignal.timeout(SILENCE_MILLISECONDS) }).then(
      () => this.connect(),
      (error: Error) => this.lost(error.message),
    );
  }

  private drop(): void {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onmessage = null;
    this.socket.onclose = null;
    this.socket.close();
    this.socket = undefined;
  }
}

/** Tells the server of messages that have been shown, several at a time. */
function acknowledger(socket: WebSocket): () => void {
  let count = 0;
  const flush = (): void => {
    if (socket.readyState === WebSocket.OPEN) socket.send(encodePageMessage({ type: "shown", count }));
    count = 0;
  };
  return () => {
    if (count++ === 0) setTimeout(flush, 1);
  };
}
