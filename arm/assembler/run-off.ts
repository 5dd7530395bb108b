// Teaching simulators keep code apart from data, and stop at the last instruction. Programs written for them have no
// exit, and put data wherever they like. Here we find where such a program would run into something that is not code.
import type { Area } from "./areas.ts";
import type { SourceLine } from "./diagnostics.ts";
import type { ControlFlow } from "./instruction-set.ts";

/** Something put in an area. Steps are numbered through the whole source, so that a second assembly can find them. */
export type Step = { readonly number: number; readonly area: Area; readonly offset: number } & (
  | { readonly kind: "instruction"; readonly instruction: ControlFlow; readonly line: SourceLine }
  | { readonly kind: "label" | "data" | "pool" }
);

/** For a step's number: what to plant after it. Either an exit, or a branch to the instruction with that number. */
export type Plantings = ReadonlyMap<number, "exit" | number>;

const PLANTED_LABEL = "(planted)";

/** The label of a planted branch's target. */
export const plantedLabel = (step: number): string => `${PLANTED_LABEL}${step}`;
export const isPlantedLabel = (name: string): boolean => name.startsWith(PLANTED_LABEL);

interface SystemCalls {
  /** Those that end the program. */
  readonly exits: readonly (number | undefined)[];
  /** Those that are followed by their own data. */
  readonly inlineData: readonly (number | undefined)[];
}

export function addressOf({ area, offset }: Step): number {
  return area.base + offset;
}

export function callsOneOf(step: Step | undefined, numbers: readonly (number | undefined)[]): boolean {
  return step?.kind === "instruction" && !!step.instruction.swi && numbers.includes(step.instruction.swi.word());
}

function flowOf(step: Step | undefined): ControlFlow["flow"] | undefined {
  return step?.kind === "instruction" ? step.instruction.flow : undefined;
}

/** The first instruction, if labelled data comes before it. A bare word at the start is taken for an instruction. */
export function entryAfterData(steps: readonly Step[]): number | undefined {
  const first = steps.find(({ kind }) => kind === "instruction");
  if (!first) return undefined;
  return steps.find(({ area }) => area === first.area)?.kind === "label" ? addressOf(first) : first.area.base;
}

/** What lies between one instruction and the next, or after the last. */
interface Gap {
  readonly beforeLast: Step | undefined;
  readonly last: Step;
  readonly contents: Step[];
  next?: Step;
}

function gapsIn(steps: readonly Step[]): Gap[] {
  const gaps: Gap[] = [];
  const open = new Map<Area, Gap>();
  for (const step of steps) {
    const gap = open.get(step.area);
    if (step.kind !== "instruction") {
      gap?.contents.push(step);
      continue;
    }
    if (gap) gap.next = step;
    gaps.push({ beforeLast: gap?.last, last: step, contents: [] });
    open.set(step.area, gaps[gaps.length - 1]);
  }
  return gaps;
}

/** Follows control through a gap. Gives the steps after which it meets data, a pool or the end of the area. */
function* runOffsIn(gap: Gap, calls: SystemCalls, targets: Set<number>): Generator<[Step, "data" | "pool" | "end"]> {
  const { beforeLast, last, contents, next } = gap;
  const isTable = [flowOf(last), flowOf(beforeLast)].includes("table");
  let reached = flowOf(last) === "away" || callsOneOf(last, calls.exits) ? undefined : last;
  let labelled = false;
  for (const step of contents) {
    if (step.kind === "label") {
      // Of several labels at a branch's target, the first is the code's and the others are the data's.
      labelled = !targets.delete(addressOf(step));
      if (!labelled) reached = step;
      continue;
    }
    if (!reached) continue;
    // Data without a label is an instruction written as a word, or belongs to the call before it.
    const isInline = reached === last && (callsOneOf(last, calls.inlineData) || (next && flowOf(last) === "call"));
    if (step.kind === "data" && (isInline || !labelled)) reached = step;
    else {
      if (step.kind === "pool" || !isTable) yield [reached, step.kind === "pool" ? "pool" : "data"];
      reached = undefined;
    }
    labelled = false;
  }
  if (reached && !next) yield [reached, "end"];
}

export function findRunOffs(steps: readonly Step[], calls: SystemCalls): Plantings {
  const hasExit = steps.some((step) => callsOneOf(step, calls.exits));
  const targets = new Set<number>();
  for (const step of steps) {
    if (step.kind === "instruction" && step.instruction.target) targets.add(step.instruction.target.word() >>> 0);
  }
  const plantings = new Map<number, "exit" | number>();
  for (const gap of gapsIn(steps)) {
    for (const [after, into] of runOffsIn(gap, calls, targets)) {
      // A program with an exit of its own was written for a real machine: where it runs into data, it means to.
      if (hasExit && (gap.next || into === "data" || after.kind === "data")) continue;
      plantings.set(after.number, gap.next?.number ?? "exit");
    }
  }
  return plantings;
}
