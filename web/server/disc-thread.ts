import { Readable } from "node:stream";
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { packagePath } from "../../host/package-paths.ts";
import type { ChunkReply, DiscMessage, DiscRequest, FirstReply } from "./disc-worker/messages.ts";
import { errorOf } from "./refusal.ts";

export type DiscAnswer = { type: "json"; bytes: Uint8Array } | { type: "download"; name: string; contents: Readable };

const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1024 };

/** The disc worker, as the main thread sees it. It starts when it is first needed, and again if it has failed. */
export class DiscThread {
  private worker: Worker | undefined;
  private readonly awaited = new Set<Promise<FirstReply>>();

  constructor(private readonly log: (text: string) => void) {}

  /** The request's body moves to the worker, and is empty here afterwards. */
  async ask(request: DiscRequest): Promise<DiscAnswer> {
    const { port1: port, port2 } = new MessageChannel();
    this.worker ??= this.start();
    this.worker.postMessage({ request, port: port2 } satisfies DiscMessage, [port2, request.body.buffer]);
    const replied = firstReply(port);
    this.awaited.add(replied);
    const reply = await replied.finally(() => this.awaited.delete(replied));
    if (reply.type === "download") return { ...reply, contents: contentsFrom(port) };
    port.close();
    if (reply.type === "fault") throw errorOf(reply.fault);
    return reply;
  }

  /** Lets the worker finish whatever it is storing or deleting. */
  async close(): Promise<void> {
    await Promise.allSettled(this.awaited);
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(packagePath("dist/disc-worker.cjs"), { resourceLimits: RESOURCE_LIMITS });
    worker.on("error", (error) => this.log(`The disc worker failed: ${error.stack}`));
    worker.on("exit", () => {
      this.worker = undefined;
    });
    return worker;
  }
}

const workerHasGone = (): Error => new Error("The disc worker ended before it had answered.");

function firstReply(port: MessagePort): Promise<FirstReply> {
  return new Promise((resolve, reject) => {
    port.once("message", resolve);
    port.once("close", () => reject(workerHasGone()));
  });
}

function contentsFrom(port: MessagePort): Readable {
  const contents = new Readable({ read: () => port.postMessage("more") });
  port.on("message", (reply: ChunkReply) => {
    if (reply.type === "fault") contents.destroy(errorOf(reply.fault));
    else contents.push(reply.type === "chunk" ? reply.bytes : null);
  });
  port.once("close", () => contents.destroy(workerHasGone()));
  contents.once("close", () => port.close());
  return contents;
}
