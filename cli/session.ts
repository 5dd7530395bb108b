import { isatty } from "node:tty";
import type { Worker } from "node:worker_threads";
import type { GdbReply, GdbRequest } from "../apps/debugger/gdb/messages.ts";
import type { MachineOptions } from "../host/machine-options.ts";
import { type MachineExit, MachineThread } from "../host/machine-thread.ts";
import type { TerminalMessage } from "../host/messages.ts";
import type { Job } from "../host/thread-protocol.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import type { GdbServer } from "./gdb-server.ts";
import { PipedInput } from "./piped-input.ts";
import { attachTerminal, relayToTerminal } from "./shell-terminal.ts";

const SIGNAL_STATUSES = { SIGINT: ExitStatus.Interrupted, SIGTERM: ExitStatus.Terminated, SIGHUP: ExitStatus.HungUp };

const STOP_REASONS: Record<number, string> = {
  [ExitStatus.InputEnded]: "The program is waiting for a key, and standard input has ended.",
  [ExitStatus.TimedOut]: "Stopped: the time allowed by --timeout ran out.",
};

/** Does a job on a machine that is joined to this process's standard streams, then ends the process. */
export async function runSession(
  job: Job,
  options: MachineOptions,
  timeout: number | undefined,
  worker?: Worker,
): Promise<void> {
  const pipe = !isatty(0);
  const terminal = isatty(1)
    ? { columns: process.stdout.columns || 80, rows: process.stdout.rows || 24, page: false }
    : undefined;
  const input = new PipedInput();

  const gdb = options.gdb === undefined ? undefined : await serveGdb(options.gdb, (request) => machine.post(request));
  const machine: MachineThread = new MachineThread(
    { options, job, terminal, pipe },
    {
      message(message, done) {
        if (message.type === "terminal") return void process.stdout.write((message as TerminalMessage).text, done);
        if (message.type === "pipe-wanted") void input.read().then((reply) => machine.post(reply));
        if (message.type === "gdb-reply") gdb?.reply((message as GdbReply).data);
        relayToTerminal(machine, message);
        done();
      },
      async exit(exit) {
        detach();
        if (gdb) await gdb.close(exitCodeOf(exit.status));
        finish(exit, job);
      },
    },
    worker,
  );
  const detach = attachTerminal(machine, {
    keys: !pipe,
    screen: terminal !== undefined,
    prompt: job.kind === "prompt",
  });

  for (const [signal, status] of Object.entries(SIGNAL_STATUSES)) process.once(signal, () => machine.stop(status));
  if (timeout) setTimeout(() => machine.stop(ExitStatus.TimedOut), timeout * 1000);
}

async function serveGdb(port: number, toMachine: (request: GdbRequest) => void): Promise<GdbServer> {
  const server = new (await import("./gdb-server.ts")).GdbServer(toMachine);
  try {
    console.error(`Waiting for GDB: target remote ${await server.listen(port)}`);
    return server;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    console.error(`error: cannot serve GDB on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`);
    return process.exit(ExitStatus.Error);
  }
}

/** A return code that does not fit in an exit status must still read as failure. */
const exitCodeOf = (status: number): number => (status === 0 ? 0 : status & 0xff || 0xff);

function finish({ status, problem, returned }: MachineExit, job: Job): void {
  // The end of its input is how a piped shell is meant to end.
  if (!returned && job.kind === "prompt" && status === ExitStatus.InputEnded) process.exit(0);
  const reason = [returned ? undefined : STOP_REASONS[status], problem].filter(Boolean).join("\n");
  const exitCode = exitCodeOf(status);
  if (reason) process.stderr.write(`${reason}\n`, () => process.exit(exitCode));
  else process.exit(exitCode);
}
