import { type A64Cpu, LINK, Slot, SP } from "../../../arm/a64/cpu.ts";
import { disassembleA64 } from "../../../arm/a64/disassembler.ts";
import type { Cpu } from "../../../arm/cpu.ts";
import { Condition, SP as NARROW_SP, PC } from "../../../arm/decoder.ts";
import { conditionHolds } from "../../../arm/interpreter/conditions.ts";
import { Layout } from "../../../arm/layout.ts";
import { isUser } from "../../../arm/psr.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { a64Effect, branchDestination, is } from "./a64-effects.ts";
import { type Effect, type Register, type Snapshot, type Target, wordRegister } from "./target.ts";

const VECTOR_COUNT = 32;

class A64Snapshot implements Snapshot {
  private readonly r = new Uint32Array(16);
  private cpsr = 0;
  private state: Uint8Array | undefined;

  constructor(
    private readonly cpu: Cpu,
    private readonly a64: A64Cpu,
  ) {}

  take(): void {
    this.r.set(this.cpu.r);
    this.cpsr = this.cpu.cpsr;
    this.state = this.a64.save(this.state);
  }

  restore(): void {
    this.cpu.cpsr = this.cpsr;
    this.cpu.r.set(this.r);
    if (this.state) this.a64.restore(this.state);
  }
}

function vectorRegister(bytes: Uint8Array, index: number): Register {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    name: `V${index}`,
    bits: 128,
    get: () => view.getBigUint64(0, true) | (view.getBigUint64(8, true) << 64n),
    set(value) {
      view.setBigUint64(0, value, true);
      view.setBigUint64(8, value >> 64n, true);
    },
  };
}

/** AArch64. */
export class A64Target implements Target {
  readonly bits = 64;
  readonly general: readonly Register[];
  readonly aliases: Readonly<Record<string, string>>;
  readonly status: Register;
  readonly floats: readonly Register[];
  readonly floatControls: readonly Register[];
  private readonly cpu: Cpu;
  private readonly a64: A64Cpu;
  private readonly state: Int32Array;

  constructor({ cpu, ram, processor }: Pick<Kernel, "cpu" | "ram" | "processor">) {
    const { a64 } = processor;
    const inSlot = (name: string, slot: number, bits: 32 | 64 = 64): Register => ({
      name,
      bits,
      get: () => a64.get(slot),
      set: (value) => a64.set(slot, value),
    });
    const numbers = [...Array(LINK + 1).keys()];
    const pc = wordRegister(
      "PC",
      () => cpu.r[PC],
      (value) => cpu.r.set([this.codeAddress(value)], PC),
    );
    this.cpu = cpu;
    this.a64 = a64;
    this.state = ram.hostWords.subarray(Layout.Registers / 4);
    this.general = [...numbers.map((number) => inSlot(`X${number}`, number)), inSlot("SP", SP), { ...pc, bits: 64 }];
    this.aliases = {
      ...Object.fromEntries(numbers.map((number) => [`R${number}`, `X${number}`])),
      FP: "X29",
      LR: "X30",
      PSTATE: "PSR",
    };
    this.status = wordRegister(
      "PSR",
      () => a64.pstate,
      (psr) => {
        a64.pstate = psr;
      },
    );
    this.floats = Array.from({ length: VECTOR_COUNT }, (_, index) => vectorRegister(a64.vector(index), index));
    this.floatControls = [inSlot("FPSR", Slot.Fpsr, 32), inSlot("FPCR", Slot.Fpcr, 32)];
  }

  get stackPointer(): number {
    return this.cpu.r[NARROW_SP];
  }

  get link(): number {
    return Number(BigInt.asUintN(32, this.a64.get(LINK)));
  }

  get mode(): string {
    return isUser(this.cpu.mode) ? "EL0" : "EL1";
  }

  get savedStatus(): number | undefined {
    return isUser(this.cpu.mode) ? undefined : Number(this.a64.get(Slot.SavedStatus));
  }

  codeAddress(value: number): number {
    return (value & ~3) >>> 0;
  }

  disassemble(word: number, address: number): string {
    return disassembleA64(word, address);
  }

  executes(word: number): boolean {
    const condition: Condition = word & 15;
    // The condition that means "never" to a 32-bit core means "always" here.
    return !is("conditionalBranch", word) || condition === Condition.Nv || conditionHolds(this.state, condition);
  }

  isSwi(word: number): boolean {
    return is("svc", word);
  }

  isReturn(word: number): boolean {
    return is("ret", word);
  }

  isCall(word: number): boolean {
    return is("bl", word) || is("blr", word);
  }

  destination(word: number, address: number): number | undefined {
    return is("b", word) ? branchDestination(word, address) : undefined;
  }

  effect(word: number, address: number): Effect {
    return a64Effect(word, address);
  }

  isIrreversible(word: number): boolean {
    return is("svc", word);
  }

  snapshot(): Snapshot {
    return new A64Snapshot(this.cpu, this.a64);
  }
}
