/** Coprocessor 15, as each model has it. */
import type { Coprocessor } from "./coprocessor.ts";
import type { Mmu } from "./mmu.ts";
import type { CpuModel } from "./models.ts";

/** A register lacks the direction in which it cannot be accessed. */
interface ControlRegister {
  read?(): number;
  write?(value: number): void;
}
type ControlRegisters = Readonly<Record<number, ControlRegister>>;

const ARM610_CONTROL_BITS = 0x1ff;
const STRONGARM_CONTROL_BITS = 0x13ff;

/** There is no cache to flush or configure: memory is always coherent. */
const NO_EFFECT: ControlRegister = { write: () => undefined };

const REGISTERS_BY_ARCHITECTURE: Readonly<Record<number, (mmu: Mmu) => ControlRegisters>> = {
  2: arm3Registers,
  3: arm610Registers,
  4: strongArmRegisters,
};

export function createSystemControl(model: CpuModel, mmu: Mmu): Coprocessor | undefined {
  const { id, architecture } = model;
  if (id === undefined) return undefined;
  const registers: ControlRegisters = { 0: { read: () => id }, ...REGISTERS_BY_ARCHITECTURE[architecture](mmu) };
  return {
    read: ({ crn, privileged }) => (privileged ? registers[crn]?.read?.() : undefined),
    write({ crn, privileged }, value) {
      const write = privileged ? registers[crn]?.write : undefined;
      write?.(value);
      return write !== undefined;
    },
  };
}

/** Cache flush, cache control, and the cacheable, updateable and disruptive areas. */
function arm3Registers(): ControlRegisters {
  return { 1: NO_EFFECT, 2: latch(7), 3: latch(~0), 4: latch(~0), 5: latch(~0) };
}

function latch(mask: number): ControlRegister {
  let held = 0;
  return { read: () => held, write: (value) => (held = value & mask) };
}

function arm610Registers(mmu: Mmu): ControlRegisters {
  return {
    1: { write: (value) => (mmu.control = value & ARM610_CONTROL_BITS) },
    2: { write: (value) => (mmu.translationBase = value) },
    3: { write: (value) => (mmu.domainAccess = value) },
    5: { read: () => mmu.faultStatus, write: () => mmu.flush() },
    6: { read: () => mmu.faultAddress, write: (address) => mmu.purge(address) },
    7: NO_EFFECT,
  };
}

/**
 * ARMv4 makes the registers readable and moves the TLB operations to register 8. A TLB may lose entries at any time,
 * so writes to registers 5 and 6 also flush and purge, and code written for the ARM610 works.
 */
function strongArmRegisters(mmu: Mmu): ControlRegisters {
  return {
    1: { read: () => mmu.control, write: (value) => (mmu.control = value & STRONGARM_CONTROL_BITS) },
    2: { read: () => mmu.translationBase, write: (value) => (mmu.translationBase = value) },
    3: { read: () => mmu.domainAccess, write: (value) => (mmu.domainAccess = value) },
    5: {
      read: () => mmu.faultStatus,
      write(value) {
        mmu.faultStatus = value & 0xff;
        mmu.flush();
      },
    },
    6: {
      read: () => mmu.faultAddress,
      write(address) {
        mmu.faultAddress = address;
        mmu.purge(address);
      },
    },
    7: NO_EFFECT,
    8: { write: () => mmu.flush() },
    15: NO_EFFECT,
  };
}
