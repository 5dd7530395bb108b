import { CONDITION_BITS } from "../../../arm/assembler/a32/mnemonics.ts";
import type { Cpu } from "../../../arm/cpu.ts";
import * as decode from "../../../arm/decoder.ts";
import { Kind, LR, PC, SP } from "../../../arm/decoder.ts";
import { FPA_COPROCESSOR, FPA_MULTIPLE_COPROCESSOR } from "../../../arm/fpa/decoder.ts";
import type { FpaState } from "../../../arm/fpa/fpa.ts";
import { conditionHolds } from "../../../arm/interpreter/conditions.ts";
import { Layout } from "../../../arm/layout.ts";
import { isUser, isWide, Mode } from "../../../arm/psr.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { addressIn } from "../../../kernel/modes.ts";
import { swiNameOf } from "../../../swi/conversions/swi-names.ts";
import { a32Effect } from "./a32-effects.ts";
import { acornDisassembly } from "./acorn-disassembly.ts";
import { modeName } from "./status.ts";
import { type Effect, type Register, type Snapshot, type Target, wordRegister } from "./target.ts";

const FIRST_BANKED = 8;
const MOV_LR_PC = 0x01a0e00f;

const usesCoprocessor = (word: number): boolean => (word & 0x0c000000) === 0x0c000000 && !isSwi(word);
const isSwi = (word: number): boolean => (word & 0x0f000000) === 0x0f000000;

class A32Snapshot implements Snapshot {
  private readonly r = new Uint32Array(16);
  private cpsr = 0;
  private spsr = 0;
  private fpa: FpaState | undefined;
  private userBank: number[] | undefined;

  constructor(private readonly cpu: Cpu) {}

  take(word: number): void {
    const { cpu } = this;
    this.r.set(cpu.r);
    this.cpsr = cpu.cpsr;
    this.spsr = cpu.spsr;
    this.fpa = usesCoprocessor(word) ? cpu.fpa.save() : undefined;
    const reachesUserBank = decode.hasCaret(word) && decode.classify(word) === Kind.TransferBlock;
    this.userBank = reachesUserBank
      ? Array.from({ length: PC - FIRST_BANKED }, (_, index) => cpu.banked(Mode.Usr26, FIRST_BANKED + index))
      : undefined;
  }

  restore(): void {
    const { cpu } = this;
    cpu.cpsr = this.cpsr;
    if (!isUser(this.cpsr)) cpu.spsr = this.spsr;
    for (const [index, value] of this.userBank?.entries() ?? []) cpu.setBanked(Mode.Usr26, FIRST_BANKED + index, value);
    cpu.r.set(this.r);
    if (this.fpa) cpu.fpa.restore(this.fpa);
  }
}

/** The 26-bit and 32-bit modes. */
export class A32Target implements Target {
  readonly general: readonly Register[];
  readonly aliases = { SP: "R13", LR: "R14", PC: "R15", CPSR: "PSR" };
  readonly status: Register;
  readonly floats: readonly Register[];
  readonly floatControls: readonly Register[];
  private readonly cpu: Cpu;
  private readonly state: Int32Array;

  constructor(private readonly parts: Pick<Kernel, "cpu" | "ram" | "modules">) {
    const { cpu, ram } = parts;
    const { r, fpa } = cpu;
    const floatBits = new BigUint64Array(fpa.f.buffer, fpa.f.byteOffset, fpa.f.length);
    this.cpu = cpu;
    this.state = ram.hostWords.subarray(Layout.Registers / 4);
    this.general = Array.from(r, (_, index) =>
      wordRegister(
        `R${index}`,
        () => r[index],
        (value) => {
          r[index] = index === PC ? this.codeAddress(value) : value;
        },
      ),
    );
    this.status = wordRegister(
      "PSR",
      () => cpu.cpsr,
      (psr) => {
        cpu.cpsr = psr;
      },
    );
    this.floats = Array.from(floatBits, (_, index) => ({
      name: `F${index}`,
      bits: 64,
      get: () => floatBits[index],
      set: (value) => floatBits.set([value], index),
    }));
    this.floatControls = [
      wordRegister(
        "FPSR",
        () => fpa.status,
        (status) => {
          fpa.status = status;
        },
      ),
    ];
  }

  get bits(): 26 | 32 {
    return isWide(this.cpu.cpsr) ? 32 : 26;
  }

  get stackPointer(): number {
    return this.cpu.r[SP];
  }

  get link(): number {
    return this.codeAddress(this.cpu.r[LR]);
  }

  get mode(): string {
    return modeName(this.cpu.cpsr);
  }

  get savedStatus(): number | undefined {
    const { cpu } = this;
    return this.bits === 26 || isUser(cpu.cpsr) || cpu.mode === Mode.Sys32 ? undefined : cpu.spsr;
  }

  codeAddress(value: number): number {
    return addressIn(value, this.cpu.mode);
  }

  disassemble(word: number, address: number): string {
    return acornDisassembly(word, address, (number) => swiNameOf(this.parts.modules, number));
  }

  executes(word: number): boolean {
    return conditionHolds(this.state, decode.condition(word));
  }

  isSwi(word: number): boolean {
    return isSwi(word);
  }

  isReturn(word: number): boolean {
    return decode.isReturn(word);
  }

  isCall(word: number, before: number): boolean {
    return (decode.classify(word) === Kind.Branch && decode.links(word)) || (before & ~CONDITION_BITS) === MOV_LR_PC;
  }

  destination(word: number, address: number): number | undefined {
    return decode.classify(word) === Kind.Branch ? this.codeAddress(address + decode.branchOffset(word)) : undefined;
  }

  effect(word: number, address: number): Effect {
    return a32Effect(word, this.destination(word, address));
  }

  isIrreversible(word: number): boolean {
    if (!usesCoprocessor(word)) return isSwi(word) && this.executes(word);
    const number = decode.coprocessorNumber(word);
    return number !== FPA_COPROCESSOR && number !== FPA_MULTIPLE_COPROCESSOR && this.executes(word);
  }

  snapshot(): Snapshot {
    return new A32Snapshot(this.cpu);
  }
}
