import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { packagePath } from "../host/package-paths.ts";

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** What it must print. */
  readonly answer: string;
  /** The file in which it leaves its answer, if it does not print it. */
  readonly answerFile?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly cwd?: string;
}

/** In seconds, for a whole process. Processor time, of all its threads, needs Linux's /proc. */
export interface Timing {
  readonly wall: number;
  readonly processor: number;
}

/** Extra certificates can double the time that Node takes to start, which would distort every ratio. */
const PLAIN_NODE = { NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
const TICKS_PER_SECOND = 100;
const LONGEST_RUN_MILLISECONDS = 600_000;

export const SWIBOX = packagePath("bin/swibox.cjs");
export const benchPath = (name: string): string => packagePath(`bench/${name}`);

export const swibox = (args: readonly string[], answer: string, cwd?: string): Command => ({
  program: process.execPath,
  args: [SWIBOX, ...args],
  answer,
  cwd,
});

export function isInstalled(program: string): boolean {
  return (process.env.PATH ?? "").split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** The processor time of a process, or of the children that it has waited for; NaN if it cannot be told. */
export function processorSeconds(pid: number | "self", ofChildren: boolean): number {
  if (!existsSync(`/proc/${pid}/stat`)) return Number.NaN;
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8")
    .replace(/^.*\) /, "")
    .split(" ");
  const [user, system] = fields.slice(ofChildren ? 13 : 11).map(Number);
  return (user + system) / TICKS_PER_SECOND;
}

function timeOnce({ program, args, answer, answerFile, env, cwd }: Command): Timing {
  const options = {
    cwd,
    env: { ...process.env, ...PLAIN_NODE, ...env },
    maxBuffer: 1 << 28,
    timeout: LONGEST_RUN_MILLISECONDS,
  };
  const [wall, processor] = [performance.now(), processorSeconds("self", true)];
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  const timing = { wall: (performance.now() - wall) / 1000, processor: processorSeconds("self", true) - processor };
  const name = [program, ...args].join(" ");
  if (status !== 0) throw new Error(`${name} failed: ${error?.message ?? String(stderr).trim()}`);
  const printed = String(answerFile ? readFileSync(answerFile) : stdout);
  if (printed.trim() !== answer.trim()) {
    throw new Error(
      `${name} printed ${JSON.stringify(printed.slice(0, 60))}, not ${JSON.stringify(answer.slice(0, 60))}`,
    );
  }
  return timing;
}

/** The best time of each command. They take turns, so that a busy spell on the host falls on all alike. */
export function race(commands: readonly Command[], runs: number): Timing[] {
  const rounds = Array.from({ length: runs }, () => commands.map(timeOnce));
  return commands.map((_, index) => ({
    wall: Math.min(...rounds.map((round) => round[index].wall)),
    processor: Math.min(...rounds.map((round) => round[index].processor)),
  }));
}
