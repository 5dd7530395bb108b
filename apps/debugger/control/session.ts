import { PC } from "../../../arm/decoder.ts";
import { isUser } from "../../../arm/psr.ts";
import { Unwind } from "../../../kernel/control-transfer.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { isSystemCode } from "../peek.ts";
import type { Processors, Stopper } from "../processor/processors.ts";
import type { Symbols } from "../symbols/symbols.ts";
import { Breakpoints } from "./breakpoints.ts";
import { CallTracker } from "./call-tracker.ts";
import { History } from "./history.ts";
import { InterruptTracker } from "./interrupt-tracker.ts";
import type { FrontEnd, Motion, StopReason } from "./stops.ts";

interface Goal {
  /** "entry" is the next instruction that is a program's, rather than a module's. */
  motion: Exclude<Motion, "continue"> | "entry";
  count: number;
  readonly frontEnd: FrontEnd;
  /** The nesting of calls into guest code at which it set out. Infinity if the program has yet to be stopped. */
  readonly depth: number;
  calls: CallTracker;
}

const goalOf = (motion: Goal["motion"], frontEnd: FrontEnd, depth: number, count = 1): Goal => ({
  motion,
  frontEnd,
  depth,
  count,
  calls: new CallTracker(),
});

interface Stop {
  reason: StopReason;
  readonly frontEnd: FrontEnd;
  resumed?: boolean;
  /** It is to stop again before it has moved. */
  handedOver?: boolean;
}

/** With nothing to stop for, a resumed program is still recorded for this many instructions, in case it soon faults. */
const RECORDED_AFTER_RESUMING = 200_000;

/** Stops the program, steps it either way, and lets it go on. It watches the processor only while it has reason to. */
export class Session {
  readonly breakpoints: Breakpoints;
  /** Who attends to faults even in a program that it has not stopped. */
  faultAttendant: FrontEnd | undefined;
  /** The address that the program last loaded or stored while it was being watched. */
  lastAccess: number | undefined;
  private stop: Stop | undefined;
  /** The nesting of calls into guest code at which the program stopped. */
  private depth = 0;
  /** The stop for which the processor has been told to break off. */
  private pending: Stop | undefined;
  private goal: Goal | undefined;
  /** Who last attended to the present program. */
  private attendant: FrontEnd | undefined;
  /** Where the program was resumed, which must not stop it again before it has moved. */
  private leaving: { address: number; depth: number } | undefined;
  private history: History;
  /** Kept apart, so that a step back does not undo an interrupt's work. */
  private interruptHistory: History;
  private readonly interrupts: InterruptTracker;
  private inInterrupt = false;
  /** The address of the instruction that is running. */
  private running = 0;
  /** A watchpoint that the running instruction has touched. */
  private touched: { stop: Stop; inInterrupt: boolean } | undefined;
  /** A SWI or BASIC has run since the last instruction, and may have changed what a watchpoint covers. */
  private systemHasRun = false;
  /** A new program has been loaded since then. */
  private starting = false;
  private leftToRecord = 0;
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly processors: Processors,
    symbols: Symbols,
  ) {
    this.breakpoints = new Breakpoints(symbols, kernel.memory, () => this.changed());
    this.history = new History(kernel.ram);
    this.interruptHistory = new History(kernel.ram);
    this.interrupts = new InterruptTracker(kernel);
    kernel.onBreakpoint = () => {
      if (this.pending) this.halt(this.pending);
    };
    kernel.environment.onEnding(() => {
      // An error handler is no place that a step over or out would ever come to.
      if (this.goal && this.goal.motion !== "entry") this.goal.motion = "step";
    });
    kernel.environment.onExit(() => this.programEnded());
  }

  /** Why the program is stopped, if it is. */
  get reason(): StopReason | undefined {
    return this.stop?.resumed ? undefined : this.stop?.reason;
  }

  /** How many instructions can be undone. */
  get stepsBack(): number {
    return this.reason ? this.history.length : 0;
  }

  /** Called when the program stops, moves, resumes or ends, and when the breakpoints change. */
  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Stops at the next instruction that is not the system's: with "entry", nor a module's. */
  stopAtNext(motion: "step" | "entry", frontEnd: FrontEnd): void {
    this.goal = goalOf(motion, frontEnd, Infinity);
    this.changed();
  }

  /** Forgets a front end's steps. */
  cancel(frontEnd: FrontEnd): void {
    if (this.goal?.frontEnd === frontEnd) this.goal = undefined;
    if (this.attendant === frontEnd) this.attendant = undefined;
    this.changed();
  }

  /** Stops at once, even inside a SWI or BASIC. It is for a message's handler, and returns when the program resumes. */
  pause(frontEnd: FrontEnd): void {
    if (!this.stop) this.halt({ reason: { kind: "pause" }, frontEnd });
    // It has been told to go on, but has yet to leave its last stop.
    else if (this.stop.resumed) this.goal = goalOf("step", frontEnd, this.depth);
  }

  /** Lets a stopped program go on, once its front end's `attend` has returned. */
  resume(motion: Motion, frontEnd: FrontEnd, count = 1): void {
    const { stop } = this;
    if (!stop || stop.resumed) return;
    this.goal = motion === "continue" ? undefined : goalOf(motion, frontEnd, this.depth, count);
    stop.resumed = true;
    this.leftToRecord = RECORDED_AFTER_RESUMING;
  }

  /** Takes a stopped program away from the front end that is attending to it, and gives it to another. */
  handOver(frontEnd: FrontEnd): void {
    const { stop } = this;
    if (!stop) return;
    stop.handedOver = true;
    this.resume("step", frontEnd);
    stop.frontEnd.interrupt?.();
  }

  /** For registers that were put back after the program was abandoned: runs on from them, past any breakpoint there. */
  resumeAbandoned(): never {
    this.leaving = { address: this.kernel.cpu.r[PC], depth: 0 };
    throw new Unwind();
  }

  /** Undoes instructions: so many, or back to a breakpoint or a change in a watchpoint if that comes first. */
  stepBack(count: number): void {
    const { stop, breakpoints } = this;
    if (!stop) return;
    let reason: StopReason = { kind: "step" };
    breakpoints.refresh();
    for (let left = count; left > 0 && reason.kind === "step"; left--) {
      const undone = this.history.undo();
      const address = this.kernel.cpu.r[PC];
      const point = breakpoints.altered();
      if (!undone) reason = { kind: "oldest" };
      else if (point)
        reason = { kind: "watchpoint", point, before: point.value, deed: "undoing the write", by: address };
      else if (left > 1 && breakpoints.at(address)) reason = { kind: "breakpoint" };
    }
    stop.reason = reason;
    this.changed();
  }

  /** A fault that nothing handles. If someone is debugging, they see it first, and may go back or go elsewhere. */
  fault(reason: StopReason): void {
    const frontEnd = this.attendant ?? this.faultAttendant;
    if (!frontEnd || this.stop) return;
    const { cpu, processor } = this.kernel;
    const registers = (): string => this.processors.target.general.map((register) => register.get()).join();
    this.adoptInterrupt();
    this.history.fault(cpu.r[PC]);
    const before = registers();
    this.halt({ reason, frontEnd });
    // With other registers, the program carries on from them instead of being given the error.
    if (registers() !== before) throw new Unwind(processor.depth);
    this.attendant = undefined;
  }

  /** A new program is about to be loaded, which is no change for a watchpoint to report. */
  applicationStarting(): void {
    this.starting = true;
    this.lastAccess = undefined;
    this.breakpoints.programChanged();
    this.history.clear();
    this.notify();
  }

  private halt(stop: Stop): void {
    const { processors, kernel } = this;
    this.adoptInterrupt();
    this.history.settle();
    this.stop = stop;
    this.attendant = stop.frontEnd;
    this.pending = this.goal = this.touched = this.leaving = undefined;
    this.depth = kernel.processor.depth;
    processors.unwatched = true;
    try {
      kernel.scheduler.flush();
      this.notify();
      stop.frontEnd.attend(() => stop.resumed === true);
    } finally {
      if (stop.resumed && !stop.handedOver) this.leaving = { address: kernel.cpu.r[PC], depth: this.depth };
      this.stop = undefined;
      this.breakpoints.refresh();
      processors.unwatched = false;
      this.changed();
    }
  }

  /** A stop in an interrupt's handler makes that the code under study. */
  private adoptInterrupt(): void {
    if (this.inInterrupt) {
      [this.history, this.interruptHistory] = [this.interruptHistory, this.history];
      this.interruptHistory.clear();
    }
    this.inInterrupt = false;
    this.interrupts.adopt();
  }

  private programEnded(): void {
    if (this.goal?.motion !== "entry") this.goal = undefined;
    this.attendant = this.leaving = this.touched = undefined;
    this.leftToRecord = 0;
    this.changed();
  }

  private changed(): void {
    const wanted = this.goal !== undefined || this.breakpoints.any || this.leftToRecord > 0;
    if (!wanted && !this.stop) {
      this.history.clear();
      this.interrupts.adopt();
      this.leaving = undefined;
      this.inInterrupt = false;
    }
    this.processors.setStopper(wanted ? this.stopper : undefined);
    this.notify();
  }

  /** Tells the listeners. */
  notify(): void {
    for (const listener of this.listeners) listener();
  }

  private readonly stopper: Stopper = {
    instruction: (address, word) => {
      const { target } = this.processors;
      this.inInterrupt = this.interrupts.follow(address);
      const history = this.inInterrupt ? this.interruptHistory : this.history;
      this.pending = this.reasonToStop(address, word);
      if (this.pending) return true;
      this.running = address;
      if (isSystemCode(address)) history.enterSystem();
      else history.record(target, address, word);
      if (isSystemCode(address) || target.isSwi(word)) this.systemHasRun = true;
      if (this.leftToRecord > 0 && --this.leftToRecord === 0) this.changed();
      return false;
    },

    access: (address, size, write, physical) => {
      const { breakpoints, inInterrupt } = this;
      if (!inInterrupt) this.lastAccess = address;
      if (write) this.recordWrite(address, size, physical);
      const point = breakpoints.watchpoints.length > 0 && breakpoints.touchedBy(address, size, write);
      if (!point) return;
      const reason = {
        kind: "watchpoint",
        point,
        before: breakpoints.valueOf(point),
        deed: write ? "written" : "read",
        by: this.running,
      } as const;
      this.touched ??= { stop: { reason, frontEnd: point.owner }, inInterrupt };
    },
  };

  private recordWrite(address: number, size: number, physical: number): void {
    const history = this.inInterrupt ? this.interruptHistory : this.history;
    const aligned = address % size === 0;
    for (let offset = 0; offset < size; offset++) {
      // An unaligned write may run on into a page that lies elsewhere.
      history.aboutToWrite(aligned ? physical + offset : this.kernel.mmu.translate(address + offset, false, false));
    }
  }

  private reasonToStop(address: number, word: number): Stop | undefined {
    const { leaving, inInterrupt } = this;
    const { depth } = this.kernel.processor;
    if (leaving && !inInterrupt && depth <= leaving.depth) {
      this.leaving = undefined;
      if (address === leaving.address) {
        this.goal?.calls.follow(this.processors.target, address, word);
        return undefined;
      }
    }
    const watched = this.watchpointHit(address);
    if (watched) return watched;
    const goal = inInterrupt ? undefined : this.goal;
    const reached = goal !== undefined && this.reaches(goal, address, word);
    const point = this.breakpoints.at(address);
    if (reached && (!point || goal.motion === "entry")) {
      return { reason: { kind: goal.depth === Infinity ? "entry" : "step" }, frontEnd: goal.frontEnd };
    }
    return point && { reason: { kind: "breakpoint" }, frontEnd: this.goal?.frontEnd ?? point.owner };
  }

  private watchpointHit(address: number): Stop | undefined {
    const { touched, breakpoints } = this;
    if (touched) return touched.inInterrupt || !this.inInterrupt ? touched.stop : undefined;
    if (!(this.systemHasRun || this.starting) || this.inInterrupt || isSystemCode(address)) return undefined;
    if (this.starting) breakpoints.refresh();
    this.systemHasRun = this.starting = false;
    const point = breakpoints.altered();
    return (
      point && {
        reason: { kind: "watchpoint", point, before: point.value, deed: "written", by: undefined },
        frontEnd: point.owner,
      }
    );
  }

  private reaches(goal: Goal, address: number, word: number): boolean {
    const { cpu, processor } = this.kernel;
    const { motion, calls } = goal;
    const deeper = Math.sign(processor.depth - goal.depth);
    if (deeper === 0) calls.follow(this.processors.target, address, word);
    if (isSystemCode(address)) return false;
    if (motion === "entry") return isUser(cpu.cpsr) || address < Address.Rma;
    const finished = { step: true, instruction: true, over: calls.depth <= 0, out: calls.depth < 0 }[motion];
    if (motion !== "step" && (deeper > 0 || (deeper === 0 && !finished))) return false;
    if (--goal.count === 0) return true;
    goal.calls = new CallTracker();
    goal.calls.follow(this.processors.target, address, word);
    return false;
  }
}
