// Do time and memory grow in line with the input?
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { benchPath, type Command, race, swibox } from "./measure.ts";

interface Input {
  readonly unit: string;
  readonly size: number;
  /** Writes an input of this size into an empty folder, and gives the command that takes it. */
  make(folder: string, size: number): Command;
}

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

const numbered = (count: number, line: (number: number) => string): string =>
  Array.from({ length: count }, (_, index) => `${line(index + 1)}\n`).join("");

const PRINT_R0 = " ADD R1,R13,#-16\n MOV R2,#16\n SWI OS_ConvertCardinal4\n SWI OS_Write0\n SWI OS_Exit\n";

export const INPUTS: readonly Input[] = [
  {
    unit: "lines of assembly",
    size: 5000,
    make(folder, size) {
      writeFileSync(join(folder, "long.s"), numbered(size, (line) => `label${line} ADD R0,R0,#1`) + PRINT_R0);
      return swibox(["run", "long.s"], `${size}`, folder);
    },
  },
  {
    unit: "lines of BASIC",
    size: 5000,
    make(folder, size) {
      writeFileSync(join(folder, "long.bas"), `${"A%=A%+1\n".repeat(size)}PRINT ;A%\n`);
      return swibox(["run", "long.bas"], `${size}`, folder);
    },
  },
  {
    unit: "files",
    size: 1000,
    make(folder, size) {
      mkdirSync(join(folder, "many"));
      for (let file = 0; file < size; file++) writeFileSync(join(folder, "many", `file${file}`), "x");
      copyFileSync(benchPath("programs/sum-files.bas"), join(folder, "sum.bas"));
      return swibox(["run", "sum.bas"], `${size}`, folder);
    },
  },
];

/** The best elapsed time of the whole process, and its peak resident memory. */
export function costOf({ unit, make }: Input, size: number, parent: string, runs: number): Cost {
  const folder = join(parent, `${size} ${unit}`);
  const peakFile = join(parent, "peak");
  mkdirSync(folder);
  const command = make(folder, size);
  const args = ["--require", benchPath("peak-memory.cjs"), ...command.args];
  const [{ wall }] = race([{ ...command, args, env: { PEAK_MEMORY_FILE: peakFile } }], runs);
  return { seconds: wall, megabytes: Number(readFileSync(peakFile, "utf8")) / 1024 };
}
