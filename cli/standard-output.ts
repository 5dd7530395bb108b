import { STDOUT, writeFully } from "../host/standard-streams.ts";
import { MachineStop } from "../kernel/control-transfer.ts";

/** Writes to standard output. If that is closed or full, the command ends as a machine's run would. */
export function print(content: string | Uint8Array): void {
  try {
    writeFully(STDOUT, content);
  } catch (thrown) {
    if (!(thrown instanceof MachineStop)) throw thrown;
    if (thrown.problem) console.error(thrown.problem);
    process.exit(thrown.status);
  }
}
