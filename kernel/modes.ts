import type { Cpu } from "../arm/cpu.ts";
import { isWide, Mode, PC_MASK_26, psrToR15, r15ToPsr } from "../arm/psr.ts";
import { Address } from "./memory-map.ts";

/** What BL leaves in R14: in a 26-bit mode, the PSR is packed round the address. */
export function linkValue(address: number, psr: number): number {
  if (isWide(psr)) return address;
  return ((address & PC_MASK_26) | psrToR15(psr)) >>> 0;
}

export function addressIn(link: number, psr: number): number {
  return isWide(psr) ? (link & ~3) >>> 0 : link & PC_MASK_26;
}

/** As `SUBS PC, R14, #offset` does. */
export function returnFromException(cpu: Cpu, offset: number): void {
  const { cpsr } = cpu;
  const link = cpu.r[14];
  cpu.cpsr = isWide(cpsr) ? cpu.spsr : r15ToPsr(link);
  cpu.r[15] = addressIn(link - offset, cpu.cpsr);
}

/** Empties the stacks of the privileged modes. */
export function flattenStacks(cpu: Cpu, has32BitModes: boolean): void {
  cpu.setBanked(Mode.Svc26, 13, Address.SvcStackTop);
  cpu.setBanked(Mode.Irq26, 13, Address.IrqStackTop);
  cpu.setBanked(Mode.Fiq26, 13, Address.FiqStackTop);
  if (!has32BitModes) return;
  cpu.setBanked(Mode.Abt32, 13, Address.AbortStackTop);
  cpu.setBanked(Mode.Und32, 13, Address.UndefinedStackTop);
}
