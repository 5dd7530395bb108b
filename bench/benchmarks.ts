import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measureClassroom } from "./classroom.ts";
import { measureIdle } from "./idle.ts";
import { benchPath, type Command, race, swibox } from "./measure.ts";
import { geometricMean, type Report } from "./report.ts";
import { costOf, INPUTS } from "./scaling.ts";

export interface Setting {
  readonly report: Report;
  /** A temporary folder. */
  readonly folder: string;
  readonly runs: number;
}

export interface Benchmark {
  readonly title: string;
  /** The outside programs that it runs. */
  readonly needs: readonly string[];
  run(setting: Setting): void | Promise<void>;
}

const C_ANSWERS = {
  crc: "F69D0E26",
  interpreter: "387C277C",
  matrix: "77E0954A",
  queens: "0006B40C",
  sieve: "92DC43EB",
  sort: "58291D9F",
};
const BASIC_ANSWERS = { calls: "1880615", reals: "355", sieve: "17984", strings: "425123" };
const C_COMPILERS = ["arm-none-eabi-gcc", "aarch64-linux-gnu-gcc"];
const STORE_COUNT = 300_000_000n;
const LINE_COUNT = 1_000_000;

/** Times each C workload with the commands that `commands` makes from the stem of its files. */
function raceWorkloads({ folder, runs }: Setting, commands: (stem: string, answer: string) => Command[]) {
  if (!existsSync(join(folder, "sort-a64,ff8"))) execFileSync(benchPath("build"), [folder]);
  return Object.entries(C_ANSWERS).map(([name, answer]) => ({
    name,
    times: race(commands(join(folder, name), answer), runs),
  }));
}

/** Brandy prints to its window, so its copy of a workload writes the answer to a file instead. */
function brandy(folder: string, name: string, answer: string): Command {
  const answerFile = join(folder, `${name}.txt`);
  const source = readFileSync(benchPath(`basic/${name}.bas`), "latin1");
  const toFile = `out%=OPENOUT"${answerFile}":BPUT#out%,STR$($1):CLOSE#out%`;
  writeFileSync(join(folder, `${name}.bas`), source.replace(/^PRINT ;(.*)$/m, toFile), "latin1");
  const env = { SDL_VIDEODRIVER: "dummy", SDL_AUDIODRIVER: "dummy" };
  return { program: "brandy", args: ["-size", "4m", "-quit", `${name}.bas`], cwd: folder, env, answer, answerFile };
}

const program = (name: string, answer: string): Command => swibox(["run", name], answer, benchPath("programs"));
const node = (script: string, answer: string): Command => ({ program: process.execPath, args: ["-e", script], answer });

export const BENCHMARKS: Readonly<Record<string, Benchmark>> = {
  c: {
    title: "C workloads, 32-bit with the MMU on",
    needs: [...C_COMPILERS, "qemu-arm"],
    run(setting) {
      const { report } = setting;
      const results = raceWorkloads(setting, (stem, answer) => [
        swibox(["run", `${stem}-a32,ff8`], answer),
        { program: "qemu-arm", args: [`${stem}-a32.elf`], answer },
      ]);
      const ratios = results.map(({ name, times }) => report.compare(`${name} / qemu-arm`, times[0], times[1], 2));
      report.ratio("geometric mean / qemu-arm", geometricMean(ratios), 1);
    },
  },
  unicorn: {
    title: "The same, beside Unicorn",
    needs: [...C_COMPILERS, "gcc"],
    run(setting) {
      const runner = join(setting.folder, "unicorn-run");
      execFileSync("gcc", ["-O2", benchPath("unicorn-run.c"), "-lunicorn", "-o", runner]);
      // Unicorn takes minutes over these, and is too far behind for another run to matter.
      const results = raceWorkloads({ ...setting, runs: 1 }, (stem, answer) => [
        swibox(["run", `${stem}-a32,ff8`], answer),
        { program: runner, args: [`${stem}-a32,ff8`], answer },
      ]);
      for (const { name, times } of results) setting.report.compare(`${name} / Unicorn`, times[0], times[1], 1);
    },
  },
  a64: {
    title: "C workloads, 64-bit with the MMU on",
    needs: [...C_COMPILERS, "qemu-aarch64"],
    run(setting) {
      const results = raceWorkloads(setting, (stem, answer) => [
        swibox(["run", `${stem}-a64,ff8`], answer),
        { program: "qemu-aarch64", args: [`${stem}-a64.elf`], answer },
      ]);
      const ratios = results.map(({ name, times }) =>
        setting.report.compare(`${name} / qemu-aarch64`, times[0], times[1]),
      );
      setting.report.ratio("geometric mean / qemu-aarch64", geometricMean(ratios), 1.25);
    },
  },
  "26-bit": {
    title: "C workloads in 26-bit mode, beside 32-bit",
    needs: C_COMPILERS,
    run(setting) {
      const results = raceWorkloads(setting, (stem, answer) =>
        ["26", "32"].map((bits) => swibox(["run", "--bits", bits, `${stem}-a32,ff8`], answer)),
      );
      const ratios = results.map(({ name, times }) => setting.report.compare(name, times[0], times[1]));
      setting.report.ratio("geometric mean, 26-bit / 32-bit", geometricMean(ratios), 1.1);
    },
  },
  stores: {
    title: "A loop that stores beside its own code",
    needs: [],
    run({ report, runs }) {
      const sum = BigInt.asUintN(32, (STORE_COUNT * (STORE_COUNT + 1n)) / 2n);
      const answer = sum.toString(16).toUpperCase().padStart(8, "0");
      const [near, far] = race([program("store-near.s", answer), program("store-far.s", answer)], runs);
      report.compare("beside / far away", near, far, 2);
    },
  },
  swis: {
    title: "Ten million system calls",
    needs: ["arm-none-eabi-gcc", "qemu-arm"],
    run({ report, folder, runs }) {
      const getpid = join(folder, "getpid.elf");
      execFileSync("arm-none-eabi-gcc", ["-nostdlib", benchPath("programs/getpid.S"), "-o", getpid]);
      const [ours, theirs] = race(
        [program("swi-calls.s", "done"), { program: "qemu-arm", args: [getpid], answer: "done" }],
        runs,
      );
      report.compare("OS_ReadMonotonicTime / qemu-arm getpid", ours, theirs, 1);
    },
  },
  basic: {
    title: "BASIC workloads",
    needs: ["brandy"],
    run({ report, folder, runs }) {
      const ratios = Object.entries(BASIC_ANSWERS).map(([name, answer]) => {
        const [ours, theirs] = race(
          [swibox(["run", benchPath(`basic/${name}.bas`)], answer), brandy(folder, name, answer)],
          runs,
        );
        return report.compare(`${name} / Brandy`, ours, theirs);
      });
      report.ratio("geometric mean / Brandy", geometricMean(ratios), 0.5);
    },
  },
  start: {
    title: "Start-up",
    needs: [],
    run({ report, runs }) {
      const [ours, theirs] = race([swibox(["demo", "hello"], "Hello, world!"), node("0", "")], 5 * runs);
      report.compare("demo hello / node -e 0", ours, theirs, 3);
    },
  },
  print: {
    title: "A million lines to a pipe",
    needs: [],
    run({ report, runs }) {
      const answer = Array.from({ length: LINE_COUNT }, (_, index) => `Line ${index + 1}\n`).join("");
      const script = `for (let i = 1; i <= ${LINE_COUNT}; i++) process.stdout.write("Line " + i + "\\n")`;
      const [ours, theirs] = race([program("lines.bas", answer), node(script, answer)], runs);
      report.compare("PRINT / Node's stdout.write", ours, theirs, 3);
    },
  },
  scaling: {
    title: "Large inputs, and ten times as large",
    needs: [],
    run({ report, folder, runs }) {
      for (const input of INPUTS) {
        const [small, large] = [input.size, 10 * input.size].map((size) => {
          const cost = costOf(input, size, folder, runs);
          report.cost(`${size} ${input.unit}`, cost);
          return cost;
        });
        report.figure("growth in time", large.seconds / small.seconds, "x", 10);
        report.figure("growth in memory", large.megabytes / small.megabytes, "x", 10);
      }
    },
  },
  idle: {
    title: "An idle machine in the server",
    needs: [],
    async run({ report }) {
      const { percentOfCore, megabytes } = await measureIdle();
      report.figure("share of a core", percentOfCore, "%", 2);
      report.figure("resident memory", megabytes, " MB", 60);
    },
  },
  classroom: {
    title: "Thirty visitors on one server, three of them running endless programs",
    needs: [],
    async run({ report }) {
      const { echo, escape: stopping } = await measureClassroom();
      report.figure("key to echo, median", echo.median, " ms");
      report.figure("key to echo, 95th percentile", echo.percentile95, " ms", 100);
      report.figure("Escape to the end of printing", stopping, " ms");
    },
  },
};
