import type { Allowance } from "../allowance.ts";
import { type FrontEnd, type Guest, NO_VARIANT } from "../compiler/front-end.ts";
import { PC } from "../decoder.ts";
import { FPA_COPROCESSOR, FPA_MULTIPLE_COPROCESSOR } from "../fpa/decoder.ts";
import type { Fpa } from "../fpa/fpa.ts";
import type { Core } from "../interpreter/core.ts";
import type { Interpreter } from "../interpreter/interpreter.ts";
import { Control } from "../page-tables.ts";
import type { Stop } from "../stop.ts";
import { A32FrontEnd } from "./front-end.ts";

const USER = 1;
const NARROW = 2;

/** The 32-bit core, as the compiler drives it. */
export class A32Guest implements Guest {
  readonly allowance: Allowance;
  constructor(
    private readonly core: Core,
    private readonly interpreter: Interpreter,
    private readonly fpa: Fpa,
  ) {
    this.allowance = interpreter.allowance;
  }

  get pc(): number {
    return this.core.r[PC] & this.core.registers.pcMask;
  }

  set pc(address: number) {
    this.core.r[PC] = address;
  }

  variant(): number {
    const { registers, bus } = this.core;
    if (bus.mmu.control & (Control.BigEndian | Control.AlignmentFaults)) return NO_VARIANT;
    return (registers.user ? USER : 0) | (registers.is26Bit ? NARROW : 0);
  }

  frontEnd(variant: number): FrontEnd {
    const { model, coprocessors } = this.core;
    const hasFpa = coprocessors[FPA_COPROCESSOR] === this.fpa && coprocessors[FPA_MULTIPLE_COPROCESSOR] === this.fpa;
    return new A32FrontEnd({ model, user: (variant & USER) !== 0, is26Bit: (variant & NARROW) !== 0 }, hasFpa);
  }

  takeInterrupt(): void {
    this.interpreter.takeInterrupt();
  }

  runWord(word: number): Stop {
    return this.interpreter.runWord(word);
  }

  runStretch(limit: number): Stop {
    return this.interpreter.runStretch(limit);
  }
}
