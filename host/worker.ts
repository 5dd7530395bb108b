// The entry of a machine's thread. It gets ready while the main thread is still deciding what the machine is to do.
import { type MessagePort, parentPort } from "node:worker_threads";
import { reserveMemory } from "../arm/reserve-memory.ts";
import { RAM_SIZE } from "../kernel/memory-map.ts";
import { loadMachineBundle } from "./machine-bundle.ts";
import type { WorkerData } from "./thread-protocol.ts";

async function prepare(outbox: MessagePort): Promise<(setup: WorkerData) => Promise<void>> {
  // This sets off a full garbage collection, which is quick only while the heap is empty.
  const wasmMemory = reserveMemory(RAM_SIZE);
  const { runMachine } = loadMachineBundle();
  return (setup) => runMachine(setup, outbox, wasmMemory);
}

if (!parentPort) throw new Error("This file is the entry of a worker thread");

const prepared = prepare(parentPort);
// A failure waits until the setup comes, since only then is the main thread listening for one.
prepared.catch(() => {});
parentPort.once("message", async (setup: WorkerData) => (await prepared)(setup));
