// Running a command, which may be another program that loads over this one.

import { Unwind } from "../../kernel/control-transfer.ts";
import { notEnoughMemory, OsError } from "../../kernel/errors.ts";
import { Handler } from "../../kernel/handlers.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address, MEGABYTE } from "../../kernel/memory-map.ts";
import { ReturnPoints } from "../commands/return-point.ts";
import type { Client, Routines } from "./client.ts";
import { exitAtOnce, exitWithError } from "./exit.ts";
import { installHandlers, removeHandlers } from "./handlers.ts";
import { Heap } from "./heap.ts";
import { KERNEL_ERROR } from "./kernel-calls.ts";
import { State } from "./layout.ts";
import { flushAllStreams } from "./streams/opening.ts";

/** How much host memory the programs that are waiting may take between them. */
const MOST_SAVED = 128 * MEGABYTE;

interface SavedProgram {
  readonly size: number;
  restore(): void;
}

/**
 * Copies the program out of the way. The copy is kept on the host, so a child has as much memory as its parent
 * had, and cannot damage it.
 */
function saveProgram(client: Client): SavedProgram {
  const { cpu, memory } = client;
  const { handlers } = client.kernel.environment;
  const limit = handlers.get(Handler.MemoryLimit).address;
  const unused = new Heap(client).unusedEnd;
  const pieces = [
    { start: Address.Application, bytes: memory.readBytes(Address.Application, unused.start - Address.Application) },
    { start: unused.end, bytes: memory.readBytes(unused.end, limit - unused.end) },
  ];
  const [registers, cpsr, floats, saved] = [cpu.r.slice(), cpu.cpsr, cpu.fpa.save(), handlers.save()];
  return {
    size: pieces.reduce((sum, { bytes }) => sum + bytes.length, 0),
    restore() {
      for (const { start, bytes } of pieces) memory.writeBytes(start, bytes);
      handlers.restore(saved);
      cpu.cpsr = cpsr;
      cpu.r.set(registers);
      cpu.fpa.restore(floats);
    },
  };
}

/** Runs a command, and returns the error if there is one. */
function tryCommand({ os }: Client, command: string): OsError | undefined {
  try {
    os.command(command);
    return undefined;
  } catch (error) {
    if (error instanceof OsError) return error;
    throw error;
  }
}

function outcome(client: Client, error: OsError | undefined): number {
  if (!error) return Number(client.os.variables.get("Sys$ReturnCode")) || 0;
  client.noteError(error);
  return KERNEL_ERROR;
}

function chain(client: Client, command: string): never {
  removeHandlers(client);
  const error = tryCommand(client, command);
  return error ? exitWithError(client, error) : exitAtOnce(client, 0);
}

/** Runs the commands of `system`, and keeps the programs that are waiting for theirs to end. */
export class CommandRunner {
  private returnPoints?: ReturnPoints;
  private readonly waiting = new Map<Client, SavedProgram>();

  constructor(private readonly kernel: Pick<Kernel, "cpu" | "environment" | "processor" | "rom" | "workspace">) {}

  get routines(): Routines {
    return {
      _kernel_system: (client, command, chained) => this.run(client, client.string(command), chained !== 0),
      system: (client, command) => {
        // With no command, the question is whether commands can be run.
        if (command === 0) return 1;
        const [, prefix = "", line] = /^ *(call:|chain:)?(.*)$/is.exec(client.string(command)) ?? [];
        flushAllStreams(client);
        return this.run(client, line, prefix.toLowerCase() === "chain:");
      },
    };
  }

  /** Whatever was running has been abandoned, so nothing will return to the programs that are waiting. */
  forget(): void {
    this.waiting.clear();
  }

  private run(client: Client, command: string, chained: boolean): number {
    client.os.variables.set("Sys$ReturnCode", 0);
    return chained ? chain(client, command) : this.call(client, command);
  }

  private call(client: Client, command: string): number {
    const { waiting } = this;
    if (!client.inUserMode || client.get(State.HeapEnd) === 0) return outcome(client, tryCommand(client, command));
    const savedBytes = [...waiting.values()].reduce((sum, { size }) => sum + size, 0);
    if (savedBytes > MOST_SAVED) return outcome(client, notEnoughMemory());
    removeHandlers(client);
    waiting.set(client, saveProgram(client));
    this.returnPoints ??= new ReturnPoints(this.kernel);
    const cancel = this.returnPoints.wait((error) => this.resume(client, error));
    // Only a command that is not a program returns here.
    const error = tryCommand(client, command);
    cancel();
    return this.finish(client, error);
  }

  private resume(client: Client, error: OsError | undefined): never {
    const { cpu, environment, processor } = this.kernel;
    const program = this.waiting.get(client);
    if (!program) return environment.exit();
    program.restore();
    cpu.r[0] = this.finish(client, error);
    processor.returnToCaller();
    throw new Unwind();
  }

  private finish(client: Client, error: OsError | undefined): number {
    this.waiting.delete(client);
    installHandlers(client);
    return outcome(client, error);
  }
}
