import { Fault } from "./diagnostics.ts";
import type { Numeric } from "./values.ts";

interface LocalLabel {
  readonly order: number;
  readonly value: Numeric;
}

export interface LocalReference {
  number: number;
  direction: "backwards" | "forwards" | "either";
  /** Which depths of macro nesting are searched. */
  levels: "this" | "outer" | "all";
}

function indexOfFirstAfter(labels: readonly LocalLabel[], order: number): number {
  let [low, high] = [0, labels.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (labels[middle].order > order) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Numbered labels, which may be defined again and again and are found by nearness. */
export class LocalLabels {
  /** How many macros are in progress. */
  depth = 0;
  private routine: string | undefined;
  /** The routine's labels, by number and then by depth, in the order of the source. */
  private labels = new Map<number, Map<number, LocalLabel[]>>();
  private count = 0;

  startRoutine(routine: string | undefined): void {
    this.routine = routine;
    this.labels = new Map();
  }

  /** A label or a reference may repeat its routine's name, as a check. */
  checkRoutine(name: string, position: number): void {
    if (name === "" || this.routine === undefined || name === this.routine) return;
    throw new Fault(`This local label is in routine "${this.routine}", not "${name}"`, position);
  }

  define(number: number, value: Numeric): void {
    const label = { order: ++this.count, value };
    const byDepth = this.labels.get(number) ?? new Map<number, LocalLabel[]>();
    this.labels.set(number, byDepth);
    const labels = byDepth.get(this.depth) ?? [];
    byDepth.set(this.depth, labels);
    labels.push(label);
  }

  /** A search from this point in the source, which can be made later, when more labels are known. */
  search({ number, direction, levels }: LocalReference): () => Numeric | undefined {
    const { labels: routineLabels, depth: ownDepth, count: here } = this;
    return () => {
      let before: LocalLabel | undefined;
      let after: LocalLabel | undefined;
      for (const [depth, labels] of routineLabels.get(number) ?? []) {
        if (levels === "this" ? depth !== ownDepth : levels === "outer" && depth > ownDepth) continue;
        const index = indexOfFirstAfter(labels, here);
        if (index > 0 && labels[index - 1].order > (before?.order ?? 0)) before = labels[index - 1];
        if (index < labels.length && labels[index].order < (after?.order ?? Infinity)) after = labels[index];
      }
      return { backwards: before, forwards: after, either: before ?? after }[direction]?.value;
    };
  }
}
