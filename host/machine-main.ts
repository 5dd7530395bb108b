import type { MessagePort } from "node:worker_threads";
import type { Display } from "../kernel/display.ts";
import { runJob } from "./jobs.ts";
import type { TerminalMessage } from "./messages.ts";
import { STDOUT } from "./standard-streams.ts";
import type { WorkerData } from "./thread-protocol.ts";
import { WorkerPort } from "./worker-port.ts";

/** All that a machine's thread does. This is the entry of the bundle that holds the whole machine. */
export async function runMachine(
  setup: WorkerData,
  outbox: MessagePort,
  wasmMemory: WebAssembly.Memory,
): Promise<void> {
  const port = new WorkerPort(setup, outbox);
  const display: Display = setup.terminal
    ? { kind: "terminal", ...setup.terminal, write: (text) => port.send<TerminalMessage>({ type: "terminal", text }) }
    : { kind: "plain", write: (text) => port.write(STDOUT, text) };
  outbox.postMessage(await runJob(setup, { port, display, wasmMemory }));
}
