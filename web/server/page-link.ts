import type { WebSocket } from "ws";
import { MEGABYTE } from "../limits.ts";
import {
  Closed,
  decodePageMessage,
  HEARTBEAT_MILLISECONDS,
  LARGEST_MESSAGE_BYTES,
  type PageMessage,
  type ServerMessage,
} from "../protocol.ts";
import { explain } from "./refusal.ts";

export interface LinkListener {
  message(message: Exclude<PageMessage, { type: "shown" }>): void;
  /** Called once, however the link ends. */
  closed(): void;
  log(text: string): void;
}

/** What a page may send, far above what typing and a mouse make. Every message costs at least `leastCost` bytes. */
const Allowance = { burst: 4 * LARGEST_MESSAGE_BYTES, perSecond: 4 * MEGABYTE, leastCost: 1024 } as const;
/** Flow control keeps an honest page far below both of these. */
const MOST_UNSENT_BYTES = 32 * MEGABYTE;
const MOST_UNSHOWN = 50_000;
const MOST_MISSED_PINGS = 6;
const LONGEST_REASON_BYTES = 123;

/** The server's end of one page's WebSocket. It trusts the page in nothing, and bounds what the page can cost. */
export class PageLink {
  /** For each message that the page has yet to show, what to call when it has. */
  private readonly unshown: (() => void)[] = [];
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MILLISECONDS);
  private missedPings = 0;
  private allowance: number = Allowance.burst;
  private lastMessageTime = performance.now();
  private open = true;

  constructor(
    private readonly socket: WebSocket,
    private readonly listener: LinkListener,
  ) {
    // The data is one Buffer, as the socket's `binaryType` is left at its default.
    socket.on("message", (data: Buffer, isBinary) => this.admit(data) && this.receive(data, isBinary));
    socket.on("close", () => this.end());
    socket.on("pong", () => {
      this.missedPings = 0;
    });
  }

  send(message: ServerMessage, shown: () => void = () => {}): void {
    this.unshown.push(shown);
    this.socket.send(message.type === "screen" ? message.update : JSON.stringify(message));
    if (this.socket.bufferedAmount > MOST_UNSENT_BYTES || this.unshown.length > MOST_UNSHOWN) this.cut();
  }

  close(code: Closed, reason: string): void {
    closeSocket(this.socket, code, reason);
    this.end();
  }

  private receive(data: Buffer, isBinary: boolean): void {
    const message = isBinary ? undefined : decodePageMessage(data.toString());
    try {
      if (!message) this.close(Closed.BadMessage, "The server did not understand the page. Reload it.");
      else if (message.type === "shown") this.release(message.count);
      else this.listener.message(message);
    } catch (error) {
      // Nothing above a socket's listener catches an error, so it would end the server.
      this.close(Closed.ServerFault, explain(error, this.listener.log).failure.message);
    }
  }

  /** Charges a message to the page's allowance, and closes the link if that has run out. */
  private admit({ length }: Buffer): boolean {
    if (!this.open) return false;
    const now = performance.now();
    const earned = ((now - this.lastMessageTime) / 1000) * Allowance.perSecond;
    this.lastMessageTime = now;
    this.allowance = Math.min(this.allowance + earned, Allowance.burst) - Math.max(length, Allowance.leastCost);
    if (this.allowance < 0) this.close(Closed.BadMessage, "The page sent too much, too fast.");
    return this.open;
  }

  private release(count: number): void {
    for (const shown of this.unshown.splice(0, count)) shown();
  }

  /** A browser answers pings even for a tab that it has frozen, but a page can see only messages. So both are sent. */
  private beat(): void {
    if (++this.missedPings > MOST_MISSED_PINGS) {
      this.cut();
      return;
    }
    this.socket.ping();
    this.send({ type: "heartbeat" });
  }

  private cut(): void {
    this.socket.terminate();
    this.end();
  }

  private end(): void {
    if (!this.open) return;
    this.open = false;
    clearInterval(this.heartbeat);
    this.release(this.unshown.length);
    this.listener.closed();
  }
}

/** The library throws if a reason does not fit in the closing frame. */
export function closeSocket(socket: WebSocket, code: Closed, reason: string): void {
  const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(LONGEST_REASON_BYTES));
  socket.close(code, reason.slice(0, read));
}
