import type { WebSocket } from "ws";
import type { DebugView } from "../../apps/debugger/panel/messages.ts";
import type { MachineOptions } from "../../host/machine-options.ts";
import { type MachineExit, MachineThread } from "../../host/machine-thread.ts";
import type { ExtensionFilesMessage, RunSourceMessage } from "../../host/messages.ts";
import type { Message } from "../../kernel/host-link.ts";
import type { PointerMessage } from "../../swi/console/messages.ts";
import type { RedrawMessage, ResizeMessage, WatchCanvasMessage } from "../../swi/vdu/messages.ts";
import { Closed, isForThePage, type PageMessage } from "../protocol.ts";
import { PageLink } from "./page-link.ts";

export interface SessionOwner {
  /** How long a machine outlives its page. */
  readonly keepSeconds: number;
  /** It has had no page for that long. */
  expired(): void;
  /** These host files are code that the server runs. */
  trust(files: readonly string[]): void;
  log(text: string): void;
}

/** A machine with no page runs on, but output that nobody sees is taken slowly. */
const UNWATCHED_DELAY_MILLISECONDS = 100;

/** One machine, and the page that is showing it, if any is. */
export class Session {
  private readonly machine: MachineThread;
  private link: PageLink | undefined;
  /** No page has seen it yet. */
  private fresh = true;
  private pointer: PointerMessage | undefined;
  private debugging: DebugView | undefined;
  private exit: MachineExit | undefined;
  /** When it last lost a page, by `performance.now`. */
  private abandonedAt = performance.now();
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    options: MachineOptions,
    private size: ResizeMessage,
    private readonly owner: SessionOwner,
  ) {
    this.machine = new MachineThread(
      {
        options,
        job: { kind: "prompt" },
        watch: true,
        terminal: { columns: size.columns, rows: size.rows, page: true },
      },
      {
        message: (message, done) => this.fromMachine(message, done),
        restarted: () => this.restarted(),
        exit: (exit) => this.stopped(exit),
      },
    );
  }

  get hasPage(): boolean {
    return this.link !== undefined;
  }

  get millisecondsWithoutPage(): number {
    return this.hasPage ? 0 : performance.now() - this.abandonedAt;
  }

  attach(socket: WebSocket, size: ResizeMessage): void {
    this.link?.close(Closed.TakenOver, "This machine is now open in another tab.");
    clearTimeout(this.expiry);
    this.link = new PageLink(socket, {
      message: (message) => this.fromPage(message),
      closed: () => this.detached(),
      log: this.owner.log,
    });
    this.link.send({ type: "attached", fresh: this.fresh });
    if (this.exit) this.link.send({ type: "stopped", problem: this.exit.problem });
    else if (!this.fresh) this.redraw(size);
    this.fresh = false;
  }

  /** Resolves when the machine has closed its files. */
  stop(): Promise<void> {
    this.link?.close(Closed.ServerStopping, "The server has stopped.");
    clearTimeout(this.expiry);
    return this.machine.stop();
  }

  private redraw(size: ResizeMessage): void {
    this.fromPage(size);
    this.machine.post<RedrawMessage>({ type: "redraw" });
    if (this.pointer) this.link?.send(this.pointer);
  }

  private detached(): void {
    this.link = undefined;
    this.abandonedAt = performance.now();
    this.machine.post<PageMessage>({ type: "keys-released" });
    this.machine.post<WatchCanvasMessage>({ type: "watch-canvas", watched: false });
    if (this.debugging) this.machine.post<PageMessage>({ ...this.debugging, shown: false });
    this.expiry = setTimeout(this.owner.expired, this.owner.keepSeconds * 1000).unref();
  }

  private fromPage(message: PageMessage): void {
    if (message.type === "reset") {
      this.machine.reset({ columns: this.size.columns, rows: this.size.rows });
      return;
    }
    if (message.type === "resize") this.size = message;
    if (message.type === "debug-view") this.debugging = message;
    const taken =
      message.type === "run-source"
        ? this.machine.post<RunSourceMessage>({ type: "run-source", name: message.name, bytes: utf8(message.text) })
        : this.machine.post(message);
    if (!taken && !this.exit) this.link?.send({ type: "unresponsive" });
  }

  private fromMachine(message: Message, done: () => void): void {
    if (message.type === "extension-files") this.owner.trust((message as ExtensionFilesMessage).files);
    if (!isForThePage(message)) {
      done();
      return;
    }
    if (message.type === "pointer") this.pointer = message;
    if (this.link) this.link.send(message, done);
    else setTimeout(done, UNWATCHED_DELAY_MILLISECONDS).unref();
  }

  private restarted(): void {
    this.exit = undefined;
    this.pointer = undefined;
    this.link?.send({ type: "restarted" });
  }

  private stopped(exit: MachineExit): void {
    this.exit = exit;
    if (exit.problem) this.owner.log(exit.problem);
    this.link?.send({ type: "stopped", problem: exit.problem });
  }
}

/** Not a Buffer, which may be a view of a pool that would all be copied to the machine. */
function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
