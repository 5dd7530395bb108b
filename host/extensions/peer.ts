import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { ControlTransfer } from "../../kernel/control-transfer.ts";
import { ring } from "../doorbell.ts";
import { flatten, LeftBehind, rebuild, type Thrown } from "./thrown.ts";

/** The functions that one end offers the other, by name. */
export type Services = Record<string, (...args: never[]) => unknown>;

/** Calls one of the other end's services, and blocks until it has answered. */
export type Caller<Theirs extends Services> = <Name extends keyof Theirs & string>(
  name: Name,
  ...args: Parameters<Theirs[Name]>
) => ReturnType<Theirs[Name]>;

/** "pending" means that the service has returned a promise, and the reply will follow. */
export type Progress = "sent" | "pending" | "done";

type Packet =
  | { readonly kind: "call"; readonly id: number; readonly name: string; readonly args: readonly unknown[] }
  | { readonly kind: "pending"; readonly id: number }
  | { readonly kind: "done"; readonly id: number; readonly value?: unknown; readonly thrown?: Thrown };

export interface PeerParts {
  readonly port: MessagePort;
  /** The word that the other end sleeps on. */
  readonly theirDoorbell: Int32Array;
  readonly services: Services;
  /** Must call `drain` until the call's progress is "done"; or throw, to give up. */
  wait(progress: () => Progress): void;
}

/** One end of a channel between two threads, each of which can call the other and block until it answers. */
export class Peer<Theirs extends Services> {
  private answering = 0;
  private nextId = 0;
  private readonly replies = new Map<number, Exclude<Packet, { kind: "call" }> | undefined>();

  constructor(private readonly parts: PeerParts) {}

  /** Whether the other end is blocked in a call to this one. */
  get isServing(): boolean {
    return this.answering > 0;
  }

  readonly call: Caller<Theirs> = (name, ...args) => {
    const id = this.nextId++;
    this.replies.set(id, undefined);
    try {
      this.post({ kind: "call", id, name, args });
      this.parts.wait(() => this.replies.get(id)?.kind ?? "sent");
      const reply = this.replies.get(id);
      if (reply?.kind !== "done") throw new Error(`The wait for "${name}" ended before its reply came`);
      if (reply.thrown) throw rebuild(reply.thrown);
      return reply.value as ReturnType<Theirs[typeof name]>;
    } finally {
      this.replies.delete(id);
    }
  };

  /** A call whose answer is not wanted. */
  notify<Name extends keyof Theirs & string>(name: Name, ...args: Parameters<Theirs[Name]>): void {
    this.post({ kind: "call", id: this.nextId++, name, args });
  }

  /** Deals with one packet, if one has come. */
  drain(): boolean {
    const received = receiveMessageOnPort(this.parts.port);
    if (received) this.handle(received.message);
    return received !== undefined;
  }

  /** For a thread whose event loop runs: deals with packets as they come. */
  listen(): void {
    this.parts.port.on("message", (packet: Packet) => this.handle(packet));
  }

  private handle(packet: Packet): void {
    if (packet.kind === "call") this.answer(packet.id, packet.name, packet.args);
    else if (this.replies.has(packet.id)) this.replies.set(packet.id, packet);
  }

  private answer(id: number, name: string, args: readonly unknown[]): void {
    const succeed = (value: unknown): void => this.post({ kind: "done", id, value });
    const fail = (thrown: unknown): void => this.post({ kind: "done", id, thrown: flatten(thrown) });
    this.answering++;
    try {
      const result: unknown = Reflect.apply(this.parts.services[name], undefined, args);
      if (result instanceof Promise) {
        this.post({ kind: "pending", id });
        result.then(succeed).catch(fail);
      } else succeed(result);
    } catch (thrown) {
      fail(thrown);
      if (thrown instanceof ControlTransfer && !(thrown instanceof LeftBehind)) throw thrown;
    } finally {
      this.answering--;
    }
  }

  private post(packet: Packet): void {
    this.parts.port.postMessage(packet);
    ring(this.parts.theirDoorbell);
  }
}
