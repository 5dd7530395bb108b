// Assembly language keeps no chain of frames. So every word in the link register and on the stack that points just past
// a call is a candidate, and each is checked against the code of the routine that it would have called.
import { PC } from "../../../arm/decoder.ts";
import { isSystemCode, peekWord } from "../peek.ts";
import type { Toolkit } from "../toolkit.ts";
import { type RoutineSurvey, type StackFrame, surveyRoutine } from "./routine-survey.ts";

const MOST_FRAMES = 12;
const STACK_SEARCHED = 0x2000;
const MOST_CANDIDATES = 100;
const MOST_ROUTINES = 100;

interface Candidate {
  /** The address of the call. */
  readonly site: number;
  /** What it calls, unless that is in a register. */
  readonly routine: number | undefined;
  /** Where its return address was found. */
  readonly link: "register" | number;
}

/** A place in some routine, whose caller is wanted. */
interface Place {
  readonly address: number;
  readonly stackPointer: number | undefined;
}

function findCandidates({ kernel: { memory, environment }, processors: { target } }: Toolkit): Candidate[] {
  const candidates: Candidate[] = [];
  function consider(value: number, link: Candidate["link"]): void {
    const site = target.codeAddress(value) - 4;
    const word = peekWord(memory, site);
    if (word === undefined || !target.isCall(word, peekWord(memory, site - 4) ?? 0)) return;
    candidates.push({ site, routine: target.destination(word, site), link });
  }

  consider(target.link, "register");
  const { stackPointer, bits } = target;
  const end = stackPointer + STACK_SEARCHED;
  for (let slot = stackPointer; slot < end && candidates.length < MOST_CANDIDATES; slot += bits === 64 ? 8 : 4) {
    const value = peekWord(memory, slot);
    if (value === undefined || target.codeAddress(value) === environment.exitAddress) break;
    consider(value, slot);
  }
  return candidates;
}

class Unwinder {
  private readonly surveys = new Map<number, RoutineSurvey>();

  constructor(private readonly toolkit: Toolkit) {}

  /** The calls that led to an instruction, innermost first. */
  callSites(pc: number): number[] {
    const sites: number[] = [];
    let candidates = findCandidates(this.toolkit);
    let place: Place = { address: pc, stackPointer: this.toolkit.processors.target.stackPointer };
    while (sites.length <= MOST_FRAMES) {
      const certain = candidates.find((candidate) => this.isExact(candidate, place));
      const caller = certain ?? this.likeliest(candidates, place);
      if (!caller) break;
      sites.push(caller.site);
      candidates = candidates.slice(candidates.indexOf(caller) + 1);
      // The link register may have been stacked, and be unchanged since.
      if (!certain && caller.link === "register" && candidates[0]?.site === caller.site) candidates.shift();
      place = { address: caller.site, stackPointer: this.stackPointerOnEntry(caller, place) };
    }
    return sites;
  }

  private survey(routine: number): RoutineSurvey {
    const { kernel, processors } = this.toolkit;
    const survey = this.surveys.get(routine) ?? surveyRoutine(kernel.memory, processors.target, routine);
    this.surveys.set(routine, survey);
    return survey;
  }

  private frameAt({ routine }: Candidate, { address }: Place): StackFrame | undefined {
    return routine === undefined ? undefined : this.survey(routine).frames.get(address);
  }

  /** Where the return address would be if the candidate were the caller, if that can be told. */
  private expectedLink(candidate: Candidate, place: Place): Candidate["link"] | undefined {
    const { depth, link } = this.frameAt(candidate, place) ?? {};
    if (typeof link !== "number") return link;
    return depth === undefined || place.stackPointer === undefined ? undefined : place.stackPointer + depth - link;
  }

  private isExact(candidate: Candidate, place: Place): boolean {
    return this.expectedLink(candidate, place) === candidate.link;
  }

  private likeliest(candidates: readonly Candidate[], place: Place): Candidate | undefined {
    const { address } = place;
    // No routine leads to where a wild jump has gone.
    if (isSystemCode(address) || peekWord(this.toolkit.kernel.memory, address) === undefined) return candidates[0];
    const mayHaveCalled = (candidate: Candidate): boolean => {
      const { routine, link } = candidate;
      const frame = this.frameAt(candidate, place);
      if (frame) return link !== "register" || frame.link === "register";
      return routine === undefined || !this.survey(routine).complete;
    };
    // A routine that keeps its return address elsewhere leaves a gap, but the calls beyond it are still wanted.
    const ledThere = ({ routine, link }: Candidate): boolean =>
      routine !== undefined && link !== "register" && this.leadsByCalls(routine, address);
    return candidates.find(mayHaveCalled) ?? candidates.find(ledThere);
  }

  private leadsByCalls(routine: number, address: number): boolean {
    const routines = new Set([routine]);
    for (const each of routines) {
      if (!this.surveys.has(each) && this.surveys.size >= MOST_ROUTINES) continue;
      const { frames, callees } = this.survey(each);
      if (frames.has(address)) return true;
      for (const callee of callees) routines.add(callee);
    }
    return false;
  }

  private stackPointerOnEntry(caller: Candidate, place: Place): number | undefined {
    const { depth, link } = this.frameAt(caller, place) ?? {};
    if (typeof link === "number" && typeof caller.link === "number") return caller.link + link;
    return depth === undefined || place.stackPointer === undefined ? undefined : place.stackPointer + depth;
  }
}

export function backtraceLines(toolkit: Toolkit, pc = toolkit.kernel.cpu.r[PC]): string[] {
  const { symbols } = toolkit;
  const sites = new Unwinder(toolkit).callSites(pc);
  return [
    `  at ${symbols.describe(pc)}`,
    ...sites.slice(0, MOST_FRAMES).map((site) => `  called from ${symbols.describe(site)}`),
    ...(sites.length > MOST_FRAMES ? ["  ..."] : []),
  ];
}
