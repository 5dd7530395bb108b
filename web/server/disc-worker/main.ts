// The thread that works on the visitors' discs for their pages. A Disc is synchronous, and one call can take as long as
// its file or folder is large. On the main thread, that would hold up every visitor's keys.
import { type MessagePort, parentPort } from "node:worker_threads";
import { faultOf } from "../refusal.ts";
import { DiscActions, Download } from "./actions.ts";
import type { ChunkReply, DiscMessage, FirstReply } from "./messages.ts";

async function answer(actions: DiscActions, { request, port }: DiscMessage): Promise<void> {
  try {
    const result = await actions[request.action](request);
    if (result instanceof Download) {
      offer(result, port);
    } else {
      const bytes = new TextEncoder().encode(JSON.stringify(result));
      port.postMessage({ type: "json", bytes } satisfies FirstReply, [bytes.buffer]);
    }
  } catch (error) {
    port.postMessage({ type: "fault", fault: faultOf(error) } satisfies FirstReply);
  }
}

/** Reads a chunk only when it is asked for, so that a slow browser makes nothing pile up. */
function offer({ name, chunks }: Download, port: MessagePort): void {
  const nextChunk = async (): Promise<ChunkReply> => {
    try {
      const { done, value } = await chunks.next();
      return done ? { type: "end" } : { type: "chunk", bytes: value };
    } catch (error) {
      return { type: "fault", fault: faultOf(error) };
    }
  };
  port.on("message", async () => port.postMessage(await nextChunk()));
  port.on("close", () => chunks.return(undefined));
  port.postMessage({ type: "download", name } satisfies FirstReply);
}

const actions = new DiscActions();
parentPort?.on("message", (message: DiscMessage) => answer(actions, message));
