import { writeSync } from "node:fs";
import { format } from "node:util";
import { pause } from "../fs/pause.ts";
import { ExitStatus, MachineStop } from "../kernel/control-transfer.ts";
import { causeOf } from "./system-errors.ts";

export const STDOUT = 1;
export const STDERR = 2;

/**
 * Writes without the event loop, which the machine's thread never reaches. `wait` is called while a pipe is full.
 * A stream that can take no more is a MachineStop.
 */
export function writeFully(descriptor: number, content: string | Uint8Array, wait = pause): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") wait();
      // Windows reports a closed pipe as EOF.
      else if (code === "EPIPE" || code === "EOF") throw new MachineStop(ExitStatus.BrokenPipe);
      else throw new MachineStop(ExitStatus.Error, `Cannot write the output: ${causeOf(error)}`);
    }
  }
}

/** For a report that quotes the guest: shows control characters as `cat -v` does, so that a terminal obeys none. */
export function withVisibleControls(text: string): string {
  return text.replace(/\r/g, "").replace(/[^\t\n -~\xa0-\uffff]/g, (control) => {
    const code = control.charCodeAt(0);
    return `${code & 0x80 ? "M-" : ""}^${String.fromCharCode((code & 0x7f) ^ 0x40)}`;
  });
}

/** A worker's own console goes by way of the event loop, and what it holds is lost when the thread is ended. */
export function useDirectConsole(beforeWriting?: () => void): void {
  const printTo =
    (descriptor: number) =>
    (...values: unknown[]): void => {
      beforeWriting?.();
      writeFully(descriptor, `${format(...values)}\n`);
    };
  const [log, error] = [printTo(STDOUT), printTo(STDERR)];
  Object.assign(console, { log, info: log, debug: log, warn: error, error });
}
