import { SP as R13 } from "../../decoder.ts";
import { isUser, Mode, Psr } from "../../psr.ts";
import { Fpcr, Fpsr, Slot, sourceWord } from "../state.ts";
import { type Core, type Preparer, SUPERVISOR_CALL } from "./core.ts";
import { undefinedInstruction } from "./trap.ts";

interface SystemRegister {
  readonly privileged?: boolean;
  read(core: Core): bigint | number;
  write?(core: Core, value: bigint): void;
}

const INTERRUPT_MASKS = Psr.I | Psr.F;
/** The mode field of an SPSR: EL1 on its own stack. EL0 is zero. */
const EL1H = 5;
const LEVEL_MASK = 15;
/** From the operand of DAIFSet and DAIFClr to the masks that it names. */
const DAIF_SHIFT = 6;
const ZEROED_BLOCK_SIZE = 64;
const COUNTER_FREQUENCY = 1_000_000;
/** Both caches have lines of 64 bytes. */
const CACHE_TYPE = 0x8444c004;
/** Implementer 0 is kept for software. */
const MAIN_ID = 0x000f0000;

const held = (slot: Slot, privileged: boolean): SystemRegister => ({
  privileged,
  read: (core) => core.get(slot),
  write: (core, value) => core.set(slot, value),
});

const lowWord = (value: bigint): number => Number(BigInt.asIntN(32, value));

function setMasks(core: Core, masks: number): void {
  core.setStatus((core.shared.cpsr & ~INTERRUPT_MASKS) | (masks & INTERRUPT_MASKS));
}

const COUNTER: SystemRegister = { read: (core) => Math.floor(core.counter()) };

const SYSTEM_REGISTERS: Readonly<Record<string, SystemRegister | undefined>> = {
  nzcv: {
    read: ({ shared }) => (shared.cpsr & Psr.Flags) >>> 0,
    write: (core, value) => core.setFlags(lowWord(value)),
  },
  fpcr: { ...held(Slot.Fpcr, false), write: (core, value) => core.set(Slot.Fpcr, value & BigInt(Fpcr.Writable)) },
  fpsr: { ...held(Slot.Fpsr, false), write: (core, value) => core.set(Slot.Fpsr, value & BigInt(Fpsr.Writable)) },
  tpidr_el0: held(Slot.ThreadId, false),
  tpidrro_el0: { read: () => 0 },
  ctr_el0: { read: () => CACHE_TYPE },
  dczid_el0: { read: () => Math.log2(ZEROED_BLOCK_SIZE / 4) },
  cntfrq_el0: { read: () => COUNTER_FREQUENCY },
  cntpct_el0: COUNTER,
  cntvct_el0: COUNTER,
  daif: {
    privileged: true,
    read: ({ shared }) => shared.cpsr & INTERRUPT_MASKS,
    write: (core, value) => setMasks(core, lowWord(value)),
  },
  currentel: { privileged: true, read: () => 1 << 2 },
  midr_el1: { privileged: true, read: () => MAIN_ID },
  sp_el0: {
    privileged: true,
    read: ({ shared }) => shared.banked(Mode.Usr32, R13),
    write: ({ shared }, value) => shared.setBanked(Mode.Usr32, R13, lowWord(value)),
  },
  elr_el1: held(Slot.ExceptionLink, true),
  spsr_el1: held(Slot.SavedStatus, true),
  far_el1: held(Slot.FaultAddress, true),
};

function access(core: Core, name: string): SystemRegister {
  const register = SYSTEM_REGISTERS[name];
  if (!register || (register.privileged && core.user)) undefinedInstruction();
  if (name === "fpsr") core.watchesFpsr = true;
  return register;
}

/** A 32-bit PSR as an SPSR_EL1 has it, and back. Every privileged mode is EL1. */
export const toPstate = (psr: number): number =>
  ((psr & (Psr.Flags | INTERRUPT_MASKS)) | (isUser(psr) ? 0 : EL1H)) >>> 0;
export const fromPstate = (pstate: number): number =>
  (pstate & (Psr.Flags | INTERRUPT_MASKS)) | (pstate & LEVEL_MASK ? Mode.Svc32 : Mode.Usr32);

function changeMasks(change: (masks: number, named: number) => number): Preparer {
  return (core, { operands: [, named] }) =>
    () => {
      if (core.user) undefinedInstruction();
      setMasks(core, change(core.shared.cpsr, Number(named.value) << DAIF_SHIFT));
    };
}

/** There is one core, and stores to code are seen at once, so barriers and cache maintenance have nothing to do. */
const nothing: Preparer = () => () => {};
const refused: Preparer = () => undefinedInstruction;

export const SYSTEM_OPERATIONS: Readonly<Record<string, Preparer>> = {
  hint: nothing,
  dsb: nothing,
  dmb: nothing,
  isb: nothing,
  udf: refused,
  brk: refused,
  hlt: refused,
  hvc: refused,
  smc: refused,
  svc: (core) => () => {
    core.next = SUPERVISOR_CALL;
  },
  clrex: (core) => () => core.set(Slot.Monitor, 0n),
  mrs:
    (core, { operands: [d, { name }] }) =>
    () =>
      core.set(d.number, BigInt(access(core, name).read(core))),
  msr:
    (core, { operands: [{ name }, n] }) =>
    () =>
      (access(core, name).write ?? undefinedInstruction)(core, core.get(n.number)),
  daifset: changeMasks((masks, named) => masks | named),
  daifclr: changeMasks((masks, named) => masks & ~named),
  eret: (core) => () => {
    if (core.user) undefinedInstruction();
    const link = sourceWord(Slot.ExceptionLink);
    core.setStatus(fromPstate(core.words[sourceWord(Slot.SavedStatus)]));
    core.set(Slot.Monitor, 0n);
    core.jump(core.words[link], core.words[link + 1]);
  },
  zero:
    (core, { operands: [, n] }) =>
    () => {
      const { accumulator, bus, words } = core;
      accumulator.load(sourceWord(n.number), true);
      accumulator.low &= -ZEROED_BLOCK_SIZE;
      const host = bus.open(accumulator, ZEROED_BLOCK_SIZE, true, core.user);
      words.fill(0, host >> 2, (host + ZEROED_BLOCK_SIZE) >> 2);
      bus.written(host, ZEROED_BLOCK_SIZE);
    },
};
