import { LR, PC, SP } from "./decoder.ts";
import { Layout, StateWord } from "./layout.ts";
import type { CpuModel } from "./models.ts";
import type { PhysicalMemory } from "./physical-memory.ts";
import { isUser, Mode, PC_MASK_26, Psr, psrToR15, r15ToPsr } from "./psr.ts";

// biome-ignore format: a plain list
const enum Bank { User, Fiq, Irq, Supervisor, Abort, Undefined, Count }

/** Indexed by the low four bits of the mode: a 26-bit mode shares its registers with its 32-bit namesake. */
const BANKS: readonly Bank[] = [0, 1, 2, 3, 0, 0, 0, Bank.Abort, 0, 0, 0, Bank.Undefined, 0, 0, 0, Bank.User];

const bankOf = (mode: Mode): Bank => BANKS[mode & Psr.ModeMask & ~Psr.Mode32];

/** Sets of modes, with a bit for each. */
const MODES_26 = 0xf;
const MODES_V3 = MODES_26 | (0xf << Mode.Usr32) | (1 << Mode.Abt32) | (1 << Mode.Und32);
const MODES_V4 = MODES_V3 | (1 << Mode.Sys32);

/** The registers of every mode, and the status registers. */
export class Registers {
  /** R0-R15 of the current mode, then the words of `StateWord`. Signed, which keeps V8 in integer arithmetic. */
  readonly r: Int32Array;
  /** I, F and the mode. */
  control = 0;
  user = true;
  is26Bit = true;
  /** The bits of R15 that are the program counter in this mode. */
  pcMask = PC_MASK_26;
  private bank = Bank.User;
  /** Sixteen words for each bank, holding the registers that are not in `r`. */
  private readonly hidden = new Int32Array(16 * Bank.Count);
  private readonly savedStatus = new Int32Array(Bank.Count);
  private readonly validModes: number;
  private readonly firstFiqRegister: number;

  constructor(ram: PhysicalMemory, model: CpuModel) {
    this.r = new Int32Array(ram.memory.buffer, Layout.Registers, StateWord.Count);
    this.r.fill(0);
    this.validModes = model.architecture === 4 ? MODES_V4 : model.has32BitModes ? MODES_V3 : MODES_26;
    this.firstFiqRegister = model.firstFiqRegister;
    this.setCpsr(Mode.Svc26 | Psr.I | Psr.F);
  }

  /** N, Z, C and V in the top four bits. */
  flags(): number {
    const { r } = this;
    return (
      (r[StateWord.Negative] & Psr.N) |
      (r[StateWord.NonZero] === 0 ? Psr.Z : 0) |
      (r[StateWord.Carry] << 29) |
      ((r[StateWord.Overflow] >>> 31) << 28)
    );
  }

  setFlags(psr: number): void {
    const { r } = this;
    r[StateWord.Negative] = psr;
    r[StateWord.NonZero] = ~psr & Psr.Z;
    r[StateWord.Carry] = (psr >>> 29) & 1;
    r[StateWord.Overflow] = psr << 3;
  }

  cpsr(): number {
    return this.flags() | this.control;
  }

  /** A mode that this model lacks leaves the mode as it was. */
  setCpsr(psr: number): void {
    this.setFlags(psr);
    if ((psr & Psr.Control) === this.control) return;
    const mode = (this.validModes >>> (psr & Psr.ModeMask)) & 1 ? psr & Psr.ModeMask : this.control & Psr.ModeMask;
    this.control = (psr & (Psr.I | Psr.F)) | mode;
    this.r[StateWord.Control26] = psrToR15(this.control);
    this.user = isUser(mode);
    this.is26Bit = mode < Mode.Usr32;
    this.pcMask = this.is26Bit ? PC_MASK_26 : ~3;
    if (bankOf(mode) !== this.bank) this.switchBank(bankOf(mode));
  }

  /** User and System modes have no SPSR: there it reads as the CPSR, and writes are lost. */
  spsr(): number {
    return this.bank === Bank.User ? this.cpsr() : this.savedStatus[this.bank];
  }

  bankedSpsr(mode: Mode): number {
    return this.savedStatus[bankOf(mode)];
  }

  setBankedSpsr(mode: Mode, psr: number): void {
    this.savedStatus[bankOf(mode)] = psr & (Psr.Flags | Psr.Control);
  }

  banked(mode: Mode, register: number): number {
    const owner = this.owner(bankOf(mode), register);
    return owner === this.owner(this.bank, register) ? this.r[register] : this.hidden[16 * owner + register];
  }

  setBanked(mode: Mode, register: number, value: number): void {
    const owner = this.owner(bankOf(mode), register);
    if (owner === this.owner(this.bank, register)) this.r[register] = value;
    else this.hidden[16 * owner + register] = value;
  }

  /** A program counter as R15 shows it whole: in a 26-bit mode, with the status bits around it. */
  withStatus(pc: number): number {
    return this.is26Bit ? (pc & PC_MASK_26) | this.flags() | this.r[StateWord.Control26] : pc;
  }

  /** What MOVS PC, TEQP and LDM with `^` do to the status, given the value that they have for R15. */
  restoreStatus(r15: number): void {
    if (!this.is26Bit) this.setCpsr(this.spsr());
    else if (this.user) this.setFlags(r15);
    else this.setCpsr(r15ToPsr(r15));
  }

  /** The bank that holds a register for the modes of `bank`. */
  private owner(bank: Bank, register: number): Bank {
    const first = bank === Bank.Fiq ? this.firstFiqRegister : SP;
    return register >= first && register !== PC ? bank : Bank.User;
  }

  private switchBank(bank: Bank): void {
    const { r, hidden } = this;
    const first = bank === Bank.Fiq || this.bank === Bank.Fiq ? this.firstFiqRegister : SP;
    for (let register = first; register <= LR; register++) {
      hidden[16 * this.owner(this.bank, register) + register] = r[register];
      r[register] = hidden[16 * this.owner(bank, register) + register];
    }
    this.bank = bank;
  }
}
