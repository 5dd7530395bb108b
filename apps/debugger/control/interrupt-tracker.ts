import { Exception } from "../../../arm/cpu.ts";
import { LR } from "../../../arm/decoder.ts";
import { isUser } from "../../../arm/psr.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { addressIn } from "../../../kernel/modes.ts";

const IRQ_VECTOR = 4 * Exception.Irq;

/** Tells the instructions that handle an interrupt from those of the program, which a step must not be led away from. */
export class InterruptTracker {
  private displaced: { address: number; depth: number } | undefined;
  private adopted = false;

  constructor(private readonly kernel: Pick<Kernel, "cpu" | "processor" | "interrupts">) {}

  /** To be called before each instruction. Returns whether it is part of an interrupt. */
  follow(address: number): boolean {
    const { cpu, processor, interrupts } = this.kernel;
    const { displaced } = this;
    if (displaced) {
      const isBack = processor.depth <= displaced.depth && (address === displaced.address || isUser(cpu.mode));
      if (!isBack) return true;
      this.displaced = undefined;
    }
    if (address === IRQ_VECTOR) {
      this.displaced = { address: addressIn(cpu.r[LR] - 4, cpu.mode), depth: processor.depth };
      return true;
    }
    if (!interrupts.servicing) this.adopted = false;
    return interrupts.servicing && !this.adopted;
  }

  /** Counts any interrupt that is under way as the program. */
  adopt(): void {
    this.displaced = undefined;
    this.adopted = this.kernel.interrupts.servicing;
  }
}
