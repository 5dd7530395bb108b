import type { Timing } from "./measure.ts";
import type { Cost } from "./scaling.ts";

const NAME_WIDTH = 38;

const ratios = (ours: Timing, theirs: Timing): Timing => ({
  wall: ours.wall / theirs.wall,
  processor: ours.processor / theirs.processor,
});

export function geometricMean(values: readonly Timing[]): Timing {
  const mean = (of: (value: Timing) => number): number =>
    values.reduce((product, value) => product * of(value), 1) ** (1 / values.length);
  return { wall: mean((value) => value.wall), processor: mean((value) => value.processor) };
}

/** Prints the results as they come, and remembers which targets were missed. */
export class Report {
  readonly missed: string[] = [];

  /** Prints two times and their ratio, and returns the ratio. */
  compare(name: string, ours: Timing, theirs: Timing, target?: number): Timing {
    const ratio = ratios(ours, theirs);
    this.ratio(name, ratio, target, `${ours.wall.toFixed(2).padStart(6)} s ${theirs.wall.toFixed(2).padStart(6)} s`);
    return ratio;
  }

  ratio(name: string, { wall, processor }: Timing, target?: number, times = ""): void {
    const aside = Number.isFinite(processor) ? ` (processor time ${processor.toFixed(2)}x)` : "";
    this.line(name, `${times.padEnd(17)} ${wall.toFixed(2).padStart(6)}x${aside}`, wall, target, "x");
  }

  cost(name: string, { seconds, megabytes }: Cost): void {
    console.log(
      `  ${name.padEnd(NAME_WIDTH)}${seconds.toFixed(2).padStart(6)} s ${megabytes.toFixed(0).padStart(5)} MB`,
    );
  }

  figure(name: string, value: number, unit: string, target?: number): void {
    this.line(name, `${value.toFixed(1).padStart(6)}${unit}`, value, target, unit);
  }

  private line(name: string, text: string, value: number, target: number | undefined, unit: string): void {
    const met = target === undefined || value <= target;
    if (!met) this.missed.push(name);
    const verdict = target === undefined ? "" : `  ${met ? "within" : "MISSES"} ${target}${unit}`;
    console.log(`  ${name.padEnd(NAME_WIDTH)}${text}${verdict}`);
  }
}
