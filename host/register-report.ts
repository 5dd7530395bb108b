import { flagLetters, modeName } from "../apps/debugger/processor/status.ts";
import { SP } from "../arm/a64/cpu.ts";
import { isUser } from "../arm/psr.ts";
import { hex8, hexDigits } from "../arm/text/hex.ts";
import type { Kernel } from "../kernel/kernel.ts";

/** Starts counting, for `--regs`. What it returns describes the processor as the last program left it. */
export function watchRegisters({
  cpu,
  processor,
  environment,
  interrupts,
}: Pick<Kernel, "cpu" | "processor" | "environment" | "interrupts">): () => string {
  const cycles = cpu.countCycles();
  // Otherwise the counts would depend on how many times the timer happened to tick.
  interrupts.skipsDetour = true;
  let atEnd: string | undefined;

  function describe64(): string {
    const { a64 } = processor;
    const cell = (name: string, value: bigint): string => `${name.padEnd(3)} = ${hexDigits(value, 16)}`;
    const cells = [...Array(31).keys()].map((register) => cell(`X${register}`, a64.get(register)));
    cells.push(cell("SP", a64.get(SP)), cell("PC", BigInt(cpu.r[15])));
    const vectors = [...Array(32).keys()].flatMap((register) => {
      const digits = Buffer.from(a64.vector(register)).reverse().toString("hex").toUpperCase();
      return /[^0]/.test(digits) ? `${`V${register}`.padEnd(3)} = ${digits.replace(/.{8}\B/g, "$& ")}` : [];
    });
    return [
      ...Array.from({ length: cells.length / 3 }, (_, row) => cells.slice(3 * row, 3 * row + 3).join("  ")),
      ...vectors,
      `Flags: ${flagLetters(cpu.cpsr)}  Mode: ${isUser(cpu.cpsr) ? "EL0" : "EL1"}`,
      `Instructions: ${processor.instructions}`,
    ].join("\n");
  }

  function describe(): string {
    if (processor.bits === 64) return describe64();
    const cells = [...cpu.r].map((value, index) => `${`R${index}`.padEnd(3)} = ${hex8(value)}`);
    const rows = [0, 4, 8, 12].map((start) => cells.slice(start, start + 4).join("  "));
    const { sequential, nonSequential, internal, coprocessor } = cycles;
    const kinds = `${sequential} S, ${nonSequential} N, ${internal} I${coprocessor ? `, ${coprocessor} C` : ""}`;
    return [
      ...rows,
      `Flags: ${flagLetters(cpu.cpsr)}  Mode: ${modeName(cpu.cpsr)}`,
      `Instructions: ${processor.instructions}`,
      `Cycles: ${sequential + nonSequential + internal + coprocessor} (${kinds})`,
    ].join("\n");
  }

  environment.onEnding(() => {
    atEnd = describe();
  });
  return () => atEnd ?? describe();
}
