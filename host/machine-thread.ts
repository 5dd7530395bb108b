import { MessageChannel, type MessagePort, type Worker } from "node:worker_threads";
import { ExitStatus } from "../kernel/control-transfer.ts";
import type { Message } from "../kernel/host-link.ts";
import { ring } from "./doorbell.ts";
import { ExtensionWatcher } from "./extensions/extension-watcher.ts";
import { startMachineWorker } from "./machine-worker.ts";
import type { ExtensionFilesMessage, ReloadMessage, StoppedMessage } from "./messages.ts";
import { withVisibleControls } from "./standard-streams.ts";
import { causeOf } from "./system-errors.ts";
import { Control, type MachineSetup, sizeOf, type WorkerData } from "./thread-protocol.ts";

export interface MachineExit {
  readonly status: number;
  /** For standard error: the error that nothing trapped, or why the machine could not start or carry on. */
  readonly problem?: string;
  /** The status is a program's own return code. */
  readonly returned?: boolean;
}

export interface MachineListener {
  /** Call `done` when the message has been dealt with. A machine whose messages pile up waits. */
  message(message: Message, done: () => void): void;
  /** A fresh machine has taken the place of the old one. */
  restarted?(): void;
  exit(exit: MachineExit): void;
}

interface Running {
  readonly worker: Worker;
  readonly control: Int32Array;
  readonly inbox: MessagePort;
}

const MAX_UNREAD_MESSAGES = 4096;
/** How long a machine has to close its files, before its thread is ended for it. */
const STOP_GRACE_MILLISECONDS = 3000;
const ENDED_BY_FORCE = "The machine did not stop when it was asked to, so it was ended without finalising its modules.";
const ENDED_ITSELF = "The machine's thread ended without warning. An extension must not call process.exit.";

/** A machine in a worker thread, as the main thread sees it. */
export class MachineThread {
  private running?: Running;
  private readonly watcher = new ExtensionWatcher((path) => this.post<ReloadMessage>({ type: "reload", path }));
  private stopStatus?: number;
  private resetting = false;
  private readonly exitWaiters: (() => void)[] = [];

  constructor(
    private setup: MachineSetup,
    private readonly listener: MachineListener,
    /** A thread that has been started already, to save time. */
    worker?: Worker,
  ) {
    this.start(worker);
  }

  /** Returns false, and drops the message, if the machine has stopped or is not taking its messages. */
  post<Sent extends Message>(message: Sent): boolean {
    const { running } = this;
    if (!running || Atomics.load(running.control, Control.Unread) >= MAX_UNREAD_MESSAGES) return false;
    running.inbox.postMessage(message);
    Atomics.add(running.control, Control.Unread, 1);
    ring(running.control);
    return true;
  }

  /** Starts afresh, whatever the machine is doing. Give the terminal's size if it has changed. */
  reset(size?: { columns: number; rows: number }): void {
    const { terminal } = this.setup;
    if (terminal && size) this.setup = { ...this.setup, terminal: { ...terminal, ...size } };
    if (this.stopStatus !== undefined || this.resetting) return;
    this.resetting = true;
    if (this.running) this.halt(this.running, 0);
    else this.restart();
  }

  /** Resolves when the machine has closed its files and gone. */
  stop(status = 0): Promise<void> {
    this.stopStatus ??= status;
    if (!this.running) return Promise.resolve();
    this.halt(this.running, this.stopStatus);
    return new Promise((resolve) => this.exitWaiters.push(resolve));
  }

  private halt({ worker, control }: Running, status: number): void {
    Atomics.store(control, Control.Stop, status + 1);
    ring(control);
    setTimeout(() => worker.terminate(), STOP_GRACE_MILLISECONDS).unref();
  }

  private start(worker = startMachineWorker()): void {
    const control = new Int32Array(new SharedArrayBuffer(Control.Size * 4));
    const { port1: inbox, port2 } = new MessageChannel();
    const workerData: WorkerData = { ...this.setup, control, inbox: port2 };
    worker.ref();
    worker.postMessage(workerData, [port2]);
    const running = { worker, control, inbox };
    this.running = running;
    worker.on("message", (message: Message) => {
      if (message.type === "extension-files" && this.setup.watch && this.running === running) {
        const { path, files } = message as ExtensionFilesMessage;
        this.watcher.watch(path, files);
      }
      if (message.type === "stopped") this.ended(running, message as StoppedMessage);
      else this.listener.message(message, () => acknowledge(control, sizeOf(message)));
    });
    worker.on("error", (error) => this.ended(running, failure(error)));
    worker.on("exit", () => {
      const problem = this.stopStatus === undefined ? ENDED_ITSELF : ENDED_BY_FORCE;
      this.ended(running, { status: this.stopStatus || ExitStatus.Error, problem });
    });
  }

  private restart(): void {
    this.resetting = false;
    try {
      this.start();
    } catch (error) {
      // The host has run out of threads. This is called from an event, where an exception would end the process.
      this.listener.exit(failure(error));
      return;
    }
    this.listener.restarted?.();
  }

  private ended(running: Running, { status, problem, returned }: Omit<StoppedMessage, "type">): void {
    if (this.running !== running) return;
    this.running = undefined;
    this.watcher.close();
    running.inbox.close();
    void running.worker.terminate();
    const rebooting = this.resetting || (status === "reset" && this.setup.job.kind === "prompt" && !this.setup.pipe);
    if (rebooting && this.stopStatus === undefined) {
      this.restart();
      return;
    }
    this.listener.exit({ status: status === "reset" ? 0 : status, problem, returned });
    for (const resolve of this.exitWaiters.splice(0)) resolve();
  }
}

function failure(error: unknown): MachineExit {
  return { status: ExitStatus.Error, problem: withVisibleControls(`The machine failed: ${causeOf(error)}`) };
}

function acknowledge(control: Int32Array, size: number): void {
  Atomics.sub(control, Control.Backlog, size);
  ring(control);
}
