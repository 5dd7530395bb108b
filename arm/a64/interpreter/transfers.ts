import type { Access } from "../../compiler/memory-guards.ts";
import type { Instruction } from "../encoding/form.ts";
import { Indexing, Kind, type Operand } from "../encoding/operand.ts";
import { structureLayout } from "../lane-shapes.ts";
import { Slot, sourceWord, VECTOR_SIZE, vectorAddress } from "../state.ts";
import { addressOf, type Core, type Preparer, type Step } from "./core.ts";

/** Moves the bytes of one transfer, given their host address. */
type Mover = (host: number) => void;

/** Makes a function that leaves in the accumulator the address that an operand accesses. */
function addressing({ accumulator, words }: Core, memory: Operand): Step {
  const loadOffset = accumulator.loader(memory.offsetRegister ?? memory);
  const base = sourceWord(memory.number);
  if (memory.indexing === Indexing.After) return () => accumulator.load(base, true);
  return (address) => {
    loadOffset();
    if (memory.kind === Kind.Target) accumulator.add(address, 0);
    else accumulator.add(words[base], words[base + 1]);
  };
}

/** Checks the access, moves the bytes and then updates the base, so that an abort changes nothing. */
function transfer(core: Core, { form, operands }: Instruction, { size, alignment, write }: Access, move: Mover): Step {
  const { accumulator, bus } = core;
  const memory = operands[operands.length - 1];
  const locate = addressing(core, memory);
  const loadStep = memory.indexing === Indexing.After ? accumulator.loader(memory.offsetRegister ?? memory) : undefined;
  const base = sourceWord(memory.number);
  const unprivileged = /^(ld|st)tr/.test(form.mnemonic);
  return (address) => {
    locate(address);
    bus.requireAligned(accumulator, alignment);
    const { low, high } = accumulator;
    const host = bus.open(accumulator, size, write, core.user || unprivileged);
    move(host);
    if (write) bus.written(host, size);
    if (memory.indexing === Indexing.Offset) return;
    accumulator.set(0, 0);
    loadStep?.();
    accumulator.add(low, high);
    accumulator.store(base, true);
  };
}

function copy(view: DataView, to: number, from: number, size: number): void {
  if (size === 1) view.setUint8(to, view.getUint8(from));
  else if (size === 2) view.setUint16(to, view.getUint16(from));
  else for (let offset = 0; offset < size; offset += 4) view.setInt32(to + offset, view.getInt32(from + offset));
}

function loader({ view, words, accumulator }: Core, register: Operand, size: number, signed: boolean): Mover {
  const to = addressOf(register, true);
  const at = to >> 2;
  const simd = register.kind !== Kind.General;
  return (host) => {
    words[at] = words[at + 1] = 0;
    if (simd) words[at + 2] = words[at + 3] = 0;
    copy(view, to, host, size);
    if (!signed) return;
    accumulator.load(at, false);
    accumulator.extend(8 * size, true);
    accumulator.store(at, register.bits === 64);
  };
}

function storer({ view }: Core, register: Operand, size: number): Mover {
  const from = addressOf(register, false);
  return (host) => copy(view, host, from, size);
}

function inTurn([first, second]: Mover[], size: number): Mover {
  if (!second) return first;
  return (host) => {
    first(host);
    second(host + size);
  };
}

/** A transfer of one register, or of a pair. */
function plain({ write = false, signed = false, aligned = false }): Preparer {
  return (core, instruction) => {
    const each = instruction.form.detail;
    const movers = instruction.operands
      .slice(0, -1)
      .map((register) => (write ? storer(core, register, each) : loader(core, register, each, signed)));
    const size = each * movers.length;
    return transfer(core, instruction, { size, alignment: aligned ? size : 1, write }, inTurn(movers, each));
  };
}

const loadExclusive: Preparer = (core, instruction) => {
  const load = plain({ aligned: true })(core, instruction);
  return (address) => {
    load(address);
    core.set(Slot.Monitor, BigInt(core.bus.lastAddress >>> 0) + 1n);
  };
};

const storeExclusive: Preparer = (core, { form, operands: [status, ...operands] }) => {
  const store = plain({ write: true, aligned: true })(core, { form, operands });
  const base = operands[operands.length - 1].number;
  return (address) => {
    const monitor = core.get(Slot.Monitor);
    const passes = monitor === core.get(base) + 1n;
    if (passes) store(address);
    core.set(Slot.Monitor, 0n);
    core.set(status.number, passes ? 0n : 1n);
  };
};

export const TRANSFER_OPERATIONS: Readonly<Record<string, Preparer>> = {
  load: plain({}),
  loadSigned: plain({ signed: true }),
  store: plain({ write: true }),
  loadOrdered: plain({ aligned: true }),
  storeOrdered: plain({ write: true, aligned: true }),
  loadExclusive,
  storeExclusive,
};

/** Every structure transfer is a list of elements to copy between the registers and consecutive places in memory. */
export const structureTransfer: Preparer = (core, instruction) => {
  const { view, words } = core;
  const { operation } = instruction.form;
  const { number, bits, lanes, index, count } = instruction.operands[0];
  const [size, write, replicates] = [bits / 8, operation === "store", operation === "replicate"];
  const copies = structureLayout(instruction).map(({ member, lane, place }) => ({
    register: vectorAddress(number + member) + size * lane,
    offset: size * place,
  }));
  const clearsTop = !write && index === undefined && size * lanes < VECTOR_SIZE;
  const access = { size: size * count * (replicates ? 1 : lanes), alignment: 1, write };
  return transfer(core, instruction, access, (host) => {
    for (const { register, offset } of copies) {
      if (write) copy(view, host + offset, register, size);
      else copy(view, register, host + offset, size);
    }
    for (let member = 0; clearsTop && member < count; member++) {
      const at = vectorAddress(number + member) >> 2;
      words[at + 2] = words[at + 3] = 0;
    }
  });
};
