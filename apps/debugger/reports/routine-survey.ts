import type { GuestMemory } from "../../../kernel/guest-memory.ts";
import { peekWord } from "../peek.ts";
import type { Effect, Target } from "../processor/target.ts";

const MOST_INSTRUCTIONS = 4096;

/** A routine's use of the stack, just before one of its instructions. What differs between paths is undefined. */
export interface StackFrame {
  /** How far the stack pointer is below where it was on entry. */
  readonly depth: number | undefined;
  /** Where the return address is: in the link register, or so far below the stack pointer of the entry. */
  readonly link: "register" | number | undefined;
}

export interface RoutineSurvey {
  /** For each instruction that the routine can come to. */
  readonly frames: ReadonlyMap<number, StackFrame>;
  /** The routines that it calls by name. */
  readonly callees: ReadonlySet<number>;
  /** False if it may come to other instructions too, by way of a register or a table. */
  readonly complete: boolean;
}

function after({ depth, link }: StackFrame, { stackChange = 0, savesLinkAt }: Effect): StackFrame {
  const newDepth = depth === undefined || stackChange === "unknown" ? undefined : depth - stackChange;
  if (link === "register" && savesLinkAt !== undefined) {
    return { depth: newDepth, link: depth === undefined ? undefined : depth - savesLinkAt };
  }
  const isPulled = typeof link === "number" && newDepth !== undefined && newDepth < link;
  return { depth: newDepth, link: isPulled ? "register" : link };
}

/** A routine that calls another with its own return address unstacked has put that somewhere else. */
const afterCall = ({ depth, link }: StackFrame): StackFrame => ({
  depth,
  link: link === "register" ? undefined : link,
});

function merged(one: StackFrame, other: StackFrame): StackFrame {
  return {
    depth: one.depth === other.depth ? one.depth : undefined,
    link: one.link === other.link ? one.link : undefined,
  };
}

/** Follows every path through a routine, without running it. */
export function surveyRoutine(memory: GuestMemory, target: Target, entry: number): RoutineSurvey {
  const frames = new Map<number, StackFrame>();
  const callees = new Set<number>();
  const waiting: [address: number, frame: StackFrame][] = [[entry, { depth: 0, link: "register" }]];
  let complete = true;
  for (const [address, arriving] of waiting) {
    const word = peekWord(memory, address);
    const known = frames.get(address);
    const frame = known ? merged(known, arriving) : arriving;
    if (word === undefined || (known && known.depth === frame.depth && known.link === frame.link)) continue;
    if (frames.size === MOST_INSTRUCTIONS) return { frames, callees, complete: false };
    frames.set(address, frame);
    const effect = target.effect(word, address);
    if (target.isCall(word, peekWord(memory, address - 4) ?? 0)) {
      if (typeof effect.jump === "number") callees.add(effect.jump);
      waiting.push([address + 4, afterCall(frame)]);
      continue;
    }
    if (effect.goesOn) waiting.push([address + 4, after(frame, effect)]);
    if (effect.jump === "unknown") complete = false;
    else if (effect.jump !== undefined) waiting.push([effect.jump, frame]);
  }
  return { frames, callees, complete };
}
