import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { MachineStop } from "../kernel/control-transfer.ts";
import type { HostPort, InputPipe, Message } from "../kernel/host-link.ts";
import type { PipeMessage, PipeWantedMessage } from "./messages.ts";
import { STDERR, withVisibleControls, writeFully } from "./standard-streams.ts";
import { BACKLOG_LIMIT, Control, sizeOf, type WorkerData } from "./thread-protocol.ts";

/** How long a pipe has to answer before the program is told that no key is ready. It keeps runs repeatable. */
const PIPE_PATIENCE = { real: 50, virtual: 1000 };

/** The machine's end of its link with the main thread. */
export class WorkerPort implements HostPort {
  readonly pipe?: InputPipe;
  readonly doorbell: Int32Array;
  private readonly control: Int32Array;
  private readonly inbox: MessagePort;
  private readonly taken: Message[] = [];
  private rung = 0;
  private piped = "";
  private pipedOffset = 0;
  private pipeState: "idle" | "asked" | "ended" = "idle";
  private stopping = false;

  constructor(
    { control, inbox, pipe, options }: WorkerData,
    private readonly outbox: MessagePort,
  ) {
    this.control = control;
    this.doorbell = control;
    this.inbox = inbox;
    if (!pipe) return;
    const ended = (): boolean => this.pipeState === "ended" && this.pipedOffset === this.piped.length;
    this.pipe = {
      next: () => this.nextFromPipe(PIPE_PATIENCE[options.clock ?? "real"]),
      get ended() {
        return ended();
      },
    };
  }

  get congested(): boolean {
    return !this.stopping && Atomics.load(this.control, Control.Backlog) > BACKLOG_LIMIT;
  }

  send<Sent extends Message>(message: Sent): void {
    Atomics.add(this.control, Control.Backlog, sizeOf(message));
    this.outbox.postMessage(message);
  }

  receive(): Message | undefined {
    this.collect();
    return this.taken.shift();
  }

  sleep(milliseconds: number): void {
    Atomics.wait(this.control, Control.Doorbell, this.rung, milliseconds);
    this.rung = Atomics.load(this.control, Control.Doorbell);
  }

  idle(): void {}

  log(text: string): void {
    this.write(STDERR, `${withVisibleControls(text)}\n`);
  }

  write(descriptor: number, text: string): void {
    writeFully(descriptor, text, () => {
      this.collect();
      this.sleep(1);
    });
  }

  /** From now on, nothing interrupts the machine: it is closing its files. */
  beginStopping(): void {
    this.stopping = true;
  }

  private collect(): void {
    const { control } = this;
    const stop = Atomics.load(control, Control.Stop);
    if (stop !== 0 && !this.stopping) throw new MachineStop(stop - 1);
    while (Atomics.load(control, Control.Unread) > 0) {
      Atomics.sub(control, Control.Unread, 1);
      const message: Message = receiveMessageOnPort(this.inbox)?.message;
      if (message.type === "pipe") this.fillPipe(message as PipeMessage);
      else this.taken.push(message);
    }
  }

  private fillPipe({ text, ended }: PipeMessage): void {
    this.piped = this.piped.slice(this.pipedOffset) + text;
    this.pipedOffset = 0;
    this.pipeState = ended ? "ended" : "idle";
  }

  private nextFromPipe(patience: number): number | undefined {
    if (this.pipedOffset === this.piped.length && this.pipeState === "idle") this.askPipe(patience);
    return this.pipedOffset < this.piped.length ? this.piped.charCodeAt(this.pipedOffset++) : undefined;
  }

  private askPipe(patience: number): void {
    this.pipeState = "asked";
    this.send<PipeWantedMessage>({ type: "pipe-wanted" });
    for (const end = Date.now() + patience; this.pipeState === "asked" && Date.now() < end; this.collect()) {
      this.sleep(end - Date.now());
    }
  }
}
