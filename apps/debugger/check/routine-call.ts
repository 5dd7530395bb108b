import { LR } from "../../../arm/decoder.ts";
import { Mode, narrowMode, Psr } from "../../../arm/psr.ts";
import { CallTracker } from "../control/call-tracker.ts";
import { isSystemCode, peekWord } from "../peek.ts";
import { addressText, counted } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";

/** What a routine was handed to the system as. */
export interface Role {
  /** Such as "WrchV claimant". */
  readonly title: string;
  readonly changeable: readonly number[];
  /** A claimant finds a return address on the stack too, and intercepts the call by pulling it. */
  readonly isClaimant: boolean;
}

export type Warn = (address: number, problem: string, remedy: string) => void;

/** R12 is the routine's own. In 64-bit code the caller does not rely on X9 and above. */
const PRESERVED = { 26: 12, 32: 12, 64: 9 };
/** What a claimant finds on the stack: a return address, which in 64-bit code follows a frame pointer. */
const RECORD_SIZE = { 26: 4, 32: 4, 64: 16 };
/** With no source to go by, code this near to a routine is taken for the same program's. */
const NEARBY = 0x10000;

/** Follows one call from the system to a claimant, ticker or callback, and checks how it comes back. */
export class RoutineCall {
  private readonly onEntry: Uint32Array;
  private readonly latest: Uint32Array;
  /** For each register, the instruction that last gave it a value other than the one that it came in with. */
  private readonly changedAt: number[] = [];
  private readonly calls = new CallTracker();
  private readonly returnAddress: number;
  private readonly stackPointer: number;
  private readonly mode: number;
  private readonly supervisorLink: number;
  private linkChangedAt: number | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly role: Role,
    private readonly start: number,
    private readonly warn: Warn,
  ) {
    const { cpu } = toolkit.kernel;
    const { target } = toolkit.processors;
    this.onEntry = cpu.r.slice(0, PRESERVED[target.bits]);
    this.latest = this.onEntry.slice();
    this.returnAddress = target.link;
    this.stackPointer = target.stackPointer;
    this.mode = cpu.mode;
    this.supervisorLink = cpu.banked(Mode.Svc26, LR);
  }

  /** To be called before each instruction at the routine's depth. Returns false once the routine has left. */
  follow(address: number, word: number): boolean {
    const { calls, latest, onEntry } = this;
    const { cpu } = this.toolkit.kernel;
    const { target } = this.toolkit.processors;
    const previous = calls.previous ?? address;
    for (let index = 0; index < latest.length; index++) {
      if (cpu.r[index] !== latest[index] && cpu.r[index] !== onEntry[index]) this.changedAt[index] = previous;
      latest[index] = cpu.r[index];
    }
    if (cpu.banked(Mode.Svc26, LR) === this.supervisorLink) this.linkChangedAt = undefined;
    else this.linkChangedAt ??= previous;

    calls.follow(target, address, word);
    // The address that a claimant finds on the stack is the word after the one in its link register.
    const isBack = address === this.returnAddress || address === this.returnAddress + 4;
    const wentAstray =
      calls.returned && calls.depth < 0 && target.stackPointer !== this.stackPointer && !isSystemCode(previous);
    if (!isBack && !(wentAstray && !this.isOwnCode(address))) return true;
    this.checkStack(previous, address);
    if (isBack) this.checkRegisters();
    return false;
  }

  private isOwnCode(address: number): boolean {
    const { map } = this.toolkit.symbols;
    return map.lineAt(this.start) ? map.lineAt(address) !== undefined : Math.abs(address - this.start) < NEARBY;
  }

  private checkStack(exit: number, destination: number): void {
    const { role } = this;
    const { target } = this.toolkit.processors;
    const intercepts = role.isClaimant && destination === this.returnAddress + 4;
    const left = this.stackPointer - target.stackPointer + (intercepts ? RECORD_SIZE[target.bits] : 0);
    const top = target.codeAddress(
      peekWord(this.toolkit.kernel.memory, target.stackPointer + (target.bits === 64 ? 8 : 0)) ?? 0,
    );
    // One that passes the call on may first stack an address of its own, to be called back at.
    if (left === 0 || (role.isClaimant && left > 0 && destination === this.returnAddress && this.isOwnCode(top)))
      return;
    const where =
      isSystemCode(destination) && destination >= this.returnAddress ? "" : `, to ${addressText(destination)}`;
    const fault =
      left > 0 ? `with ${counted(left, "byte")} left on the stack` : `having pulled ${counted(-left, "byte")} too many`;
    this.warn(
      exit,
      `this ${role.title} corrupts the stack: it returns ${fault}${where}`,
      "Pull exactly what was pushed.",
    );
  }

  private checkRegisters(): void {
    const { role, latest, onEntry, linkChangedAt } = this;
    const { kernel, processors } = this.toolkit;
    const { general, bits, status } = processors.target;
    const failed = role.isClaimant && role.changeable.length > 0 && Number(status.get()) & Psr.V;
    for (const [index, value] of latest.entries()) {
      if (value === onEntry[index] || role.changeable.includes(index) || (failed && index === 0)) continue;
      const { name } = general[index];
      this.warn(
        this.changedAt[index],
        `this ${role.title} corrupts ${name}`,
        `It came in as ${addressText(onEntry[index])} and goes back as ${addressText(value)}. Push ${name} on entry, and pull it before returning.`,
      );
    }
    if (
      bits !== 64 &&
      linkChangedAt !== undefined &&
      narrowMode(this.mode) === Mode.Irq26 &&
      kernel.interrupts.servicing
    ) {
      const remedy = "Push R14 after changing to supervisor mode, and pull it before changing back.";
      this.warn(linkChangedAt, `this ${role.title} corrupts supervisor mode's R14, which is unsaved`, remedy);
    }
  }
}
