import type { Allowance } from "../../allowance.ts";
import { type FrontEnd, type Guest, NO_VARIANT } from "../../compiler/front-end.ts";
import type { Stop } from "../../stop.ts";
import type { Core } from "../interpreter/core.ts";
import type { Interpreter } from "../interpreter/interpreter.ts";
import { Slot, sourceWord } from "../state.ts";
import { A64FrontEnd } from "./front-end.ts";

/** The variants below this are the 32-bit core's. */
const FIRST_VARIANT = 4;
const USER = 1;
const CAREFUL_FLOAT = 2;
const FPCR = sourceWord(Slot.Fpcr);

/** The AArch64 core, as the compiler drives it. */
export class A64Guest implements Guest {
  readonly allowance: Allowance;
  private readonly frontEnds: FrontEnd[] = [];

  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
  ) {
    this.allowance = interpreter.allowance;
  }

  get pc(): number {
    return this.interpreter.pc;
  }

  set pc(address: number) {
    this.interpreter.pc = address;
  }

  variant(): number {
    const { user, watchesFpsr, words } = this.core;
    if (this.pc & 3) return NO_VARIANT;
    return FIRST_VARIANT | (user ? USER : 0) | (watchesFpsr || words[FPCR] !== 0 ? CAREFUL_FLOAT : 0);
  }

  frontEnd(variant: number): FrontEnd {
    this.frontEnds[variant] ??= new A64FrontEnd({
      user: (variant & USER) !== 0,
      carefulFloat: (variant & CAREFUL_FLOAT) !== 0,
    });
    return this.frontEnds[variant];
  }

  /** Interrupts are taken by the host, between runs. */
  takeInterrupt(): void {}

  runStretch(limit: number): Stop {
    return this.interpreter.runStretch(limit);
  }

  runWord(): Stop {
    return this.interpreter.runStretch(1);
  }
}
