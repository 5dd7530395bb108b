import type { MessagePort } from "node:worker_threads";
import type { Message } from "../kernel/host-link.ts";
import type { MachineOptions } from "./machine-options.ts";

/** The words that the two threads share. The machine's thread never yields, so it cannot be told anything by an event. */
export const enum Control {
  /** Changed by another thread to wake the machine. It comes first, so that the whole array can be rung. */
  Doorbell,
  /** Zero, or one more than the exit status with which the machine is to stop. */
  Stop,
  /** Messages that the machine has yet to take. */
  Unread,
  /** The size of the machine's messages that have yet to be dealt with. */
  Backlog,
  Size,
}

/** Above this backlog, the machine holds its output back. */
export const BACKLOG_LIMIT = 128 * 1024;

const MESSAGE_OVERHEAD = 64;

/** Roughly the memory that a message takes. */
export function sizeOf(message: Message): number {
  return Object.values(message).reduce<number>(
    (size, field) => size + (typeof field === "string" || field instanceof Uint8Array ? field.length : 0),
    MESSAGE_OVERHEAD,
  );
}

/** What a machine is started to do. */
export type Job =
  | { readonly kind: "prompt" }
  | { readonly kind: "commands"; readonly commands: readonly string[] }
  | { readonly kind: "program"; readonly path: string; readonly args: readonly string[] };

export interface MachineSetup {
  readonly options: MachineOptions;
  readonly job: Job;
  /** Without one, plain text goes straight to standard output. */
  readonly terminal?: { readonly columns: number; readonly rows: number; readonly page: boolean };
  /** Whether keys come from standard input as a pipe, rather than as messages. */
  readonly pipe?: boolean;
  /** Whether an extension is reloaded when its files change. */
  readonly watch?: boolean;
}

export interface WorkerData extends MachineSetup {
  readonly control: Int32Array;
  readonly inbox: MessagePort;
}
