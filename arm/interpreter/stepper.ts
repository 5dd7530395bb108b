import { type CycleCounts, countException, countInstruction, countSkipped } from "../cycles.ts";
import { condition, Kind, PC, rs } from "../decoder.ts";
import { Layout } from "../layout.ts";
import { Stop } from "../stop.ts";
import { conditionHolds } from "./conditions.ts";
import { type Core, Outcome } from "./core.ts";
import type { AccessObserver } from "./data-bus.ts";
import type { Interpreter } from "./interpreter.ts";

/**
 * Called before each instruction that can be fetched, whether or not its condition holds. Returning true ends the run
 * with Stop.Breakpoint and R15 at the instruction, and the next run asks again.
 */
export type InstructionHook = (address: number, word: number) => boolean;

/** Runs the interpreter an instruction at a time, for those who watch it. The usual path pays nothing for this. */
export class Stepper {
  hook: InstructionHook | undefined = undefined;
  observer: AccessObserver | undefined = undefined;
  cycles: CycleCounts | undefined = undefined;
  private transfers = 0;

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
  ) {}

  get wanted(): boolean {
    return this.hook !== undefined || this.observer !== undefined || this.cycles !== undefined;
  }

  /** Runs until the interpreter's allowance is spent. */
  run(): Stop {
    const { interpreter } = this;
    this.core.bus.observer = this.observe;
    try {
      let stop = Stop.Budget;
      while (stop === Stop.Budget && interpreter.allowance.remaining > 0) {
        if (interpreter.takeInterrupt() && this.cycles) countException(this.cycles);
        stop = this.step();
      }
      return stop;
    } finally {
      this.core.bus.observer = undefined;
    }
  }

  private readonly observe: AccessObserver = (address, size, write, physical) => {
    this.transfers++;
    this.observer?.(address, size, write, physical);
  };

  private step(): Stop {
    const { interpreter, cycles } = this;
    const { r, registers, bus } = this.core;
    r[PC] &= registers.pcMask;
    const physical = bus.mmu.translate(r[PC], false, registers.user);
    if (physical < 0) {
      if (cycles) countException(cycles);
      return interpreter.runStretch(1);
    }
    const word = bus.words[(Layout.Ram + physical) >> 2];
    if (this.hook?.(r[PC] >>> 0, word >>> 0)) return Stop.Breakpoint;
    if (!cycles) return interpreter.runStretch(1);

    const runs = conditionHolds(r, condition(word));
    const multiplier = r[rs(word)];
    this.transfers = 0;
    interpreter.lastFailure = Outcome.Next;
    const stop = interpreter.runStretch(1);
    if (stop === Stop.Trap) return stop;
    const failure = interpreter.lastFailure as Outcome;
    const kind = failure === Outcome.Undefined ? Kind.Undefined : interpreter.kindOf(word);
    if (runs) countInstruction(cycles, { word, kind, multiplier, transfers: this.transfers });
    else countSkipped(cycles);
    if (failure === Outcome.Aborted) countException(cycles);
    return stop;
  }
}
