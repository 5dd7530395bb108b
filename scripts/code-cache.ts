import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { MessageChannel } from "node:worker_threads";
import { reserveMemory } from "../arm/reserve-memory.ts";
import { codeCachePath, loadMachineBundle } from "../host/machine-bundle.ts";
import { Control } from "../host/thread-protocol.ts";
import { RAM_SIZE } from "../kernel/memory-map.ts";

/** Saves the bytecode of all that a short run uses, which is more than half of the time that the run takes. */
export async function writeCodeCache(): Promise<void> {
  const { runMachine, script } = loadMachineBundle();
  for (const program of ["apps/demos/hello.s", "apps/basic/warm-up.bas"]) {
    const { port1, port2 } = new MessageChannel();
    const job = { kind: "program", path: resolve(program), args: [] } as const;
    const control = new Int32Array(new SharedArrayBuffer(Control.Size * 4));
    // With a terminal, its output goes down the channel, where nothing reads it.
    const terminal = { columns: 80, rows: 24, page: false };
    await runMachine(
      { options: { directory: resolve("scripts"), readOnly: true }, job, terminal, control, inbox: port1 },
      port1,
      reserveMemory(RAM_SIZE),
    );
    port2.close();
  }
  writeFileSync(codeCachePath(), script.createCachedData());
}
