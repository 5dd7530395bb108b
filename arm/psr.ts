/** The program status register, and its place in a 26-bit R15. */

export const enum Mode {
  Usr26 = 0,
  Fiq26,
  Irq26,
  Svc26,
  Usr32 = 0x10,
  Fiq32,
  Irq32,
  Svc32,
  Abt32 = 0x17,
  Und32 = 0x1b,
  Sys32 = 0x1f,
}

/** Masks in the CPSR's layout. N is negative, as JavaScript's bitwise operators give it. */
export const enum Psr {
  N = 1 << 31,
  Z = 1 << 30,
  C = 1 << 29,
  V = 1 << 28,
  I = 0x80,
  F = 0x40,
  ModeMask = 0x1f,
  /** Set in every 32-bit mode. */
  Mode32 = 0x10,
  Flags = 0xf << 28,
  Control = 0xdf,
}

/** Whether a mode, or a whole PSR, is user mode of either width. */
/** The mode, as the 26-bit one that is most like it. */
export const narrowMode = (psr: number): number => psr & Psr.ModeMask & ~Psr.Mode32;

export const isUser = (psr: number): boolean => narrowMode(psr) === Mode.Usr26;

export const isSupervisor = (psr: number): boolean => narrowMode(psr) === Mode.Svc26;

export const isWide = (psr: number): boolean => (psr & Psr.Mode32) !== 0;

/** The bits of a 26-bit R15 that hold the program counter. */
export const PC_MASK_26 = 0x03fffffc;

/** A CPSR's flags, interrupt masks and mode, placed as in a 26-bit R15. */
export const psrToR15 = (psr: number): number => (psr & Psr.Flags) | ((psr & (Psr.I | Psr.F)) << 20) | (psr & 3);

/** The status bits of a 26-bit R15, in the CPSR's layout. */
export const r15ToPsr = (r15: number): number => (r15 & Psr.Flags) | ((r15 >>> 20) & (Psr.I | Psr.F)) | (r15 & 3);
