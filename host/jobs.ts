import { toUnicode } from "../arm/text/latin1.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import { describeError } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { ExtensionError } from "./extensions/extension-error.ts";
import { Machine, type Outcome, type Surroundings } from "./machine.ts";
import type { StoppedMessage } from "./messages.ts";
import { preparePrompt } from "./prompt.ts";
import { watchRegisters } from "./register-report.ts";
import { saveScreenshot } from "./screenshot.ts";
import { useDirectConsole, withVisibleControls } from "./standard-streams.ts";
import type { MachineSetup } from "./thread-protocol.ts";
import type { WorkerPort } from "./worker-port.ts";

const BRANCH_TO_ITSELF = 0xeafffffe;

/** A machine's whole life: boots it, does the job, and shuts it down. */
export async function runJob(setup: MachineSetup, surroundings: Surroundings<WorkerPort>): Promise<StoppedMessage> {
  const { options } = setup;
  const machine = new Machine(options, surroundings);
  if (options.modules?.length) useDirectConsole(() => machine.kernel.scheduler.flush());
  const registerReport = options.registers ? watchRegisters(machine.kernel) : undefined;
  const outcome = doJob(machine, setup);
  const notes = [wasCutShort(outcome) ? hintOfEndlessLoop(machine.kernel) : undefined, registerReport?.()];
  // The picture is taken first, since a module may change the screen as it stops.
  const picture = options.screenshot ? machine.system.video.view.image() : undefined;

  surroundings.port.beginStopping();
  const lateProblems = machine.shutDown().map(problemOf);
  if (options.screenshot && picture) lateProblems.push(await saveScreenshot(options.screenshot, picture));

  const failedLate = outcome.status === 0 && lateProblems.some(Boolean);
  const lines = new Set([problemOf(outcome), ...notes, ...lateProblems].filter(Boolean));
  return {
    type: "stopped",
    status: failedLate ? ExitStatus.Error : outcome.status,
    returned: outcome.returned,
    problem: withVisibleControls([...lines].join("\n")) || undefined,
  };
}

function doJob(machine: Machine, setup: MachineSetup): Outcome {
  const work = prepareWork(machine, setup);
  try {
    return machine.loadModules(setup.options.modules ?? []) ?? work();
  } catch (error) {
    if (!(error instanceof ExtensionError)) throw error;
    return { status: ExitStatus.Error, problem: error.message };
  }
}

function prepareWork(machine: Machine, { job, terminal }: MachineSetup): () => Outcome {
  if (job.kind === "prompt") return preparePrompt(machine, !terminal?.page);
  return () => (job.kind === "commands" ? machine.runCommands(job.commands) : machine.runProgram(job.path, job.args));
}

function problemOf({ error, problem }: Outcome): string | undefined {
  return error ? toUnicode(describeError(error)) : problem;
}

function wasCutShort({ status, returned }: Outcome): boolean {
  return !returned && (status === ExitStatus.TimedOut || status === ExitStatus.Interrupted);
}

/** Programs written for a bare board end this way. */
function hintOfEndlessLoop({
  cpu,
  memory,
  processor,
}: Pick<Kernel, "cpu" | "memory" | "processor">): string | undefined {
  const pc = cpu.r[15];
  const looping = processor.bits !== 64 && memory.isAccessible(pc, 4) && memory.readWord(pc) === BRANCH_TO_ITSELF;
  return looping ? "It was at a branch to itself. To end a program, use SWI OS_Exit." : undefined;
}
