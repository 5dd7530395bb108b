/** LDR, STR and SWP, in all their sizes. */
import {
  HalfType,
  halfOffset,
  halfType,
  hasHalfImmediate,
  isByte,
  isLoad,
  isPreIndexed,
  isTranslated,
  isUp,
  PC,
  rd,
  rm,
  rn,
  rs,
  shiftsByRegister,
  shiftType,
  writesBack,
} from "../decoder.ts";
import { StateWord } from "../layout.ts";
import { Control } from "../page-tables.ts";
import { type Core, Outcome, readForStore, readWithStatus, writeRegister } from "./core.ts";
import { ABORTED } from "./data-bus.ts";
import { constantAmount, rotateRight, shift } from "./shifter.ts";

export function transferRegister(core: Core, word: number): Outcome {
  const { r } = core;
  const amount = shiftsByRegister(word) ? r[rs(word)] & 0xff : constantAmount(word);
  return transfer(core, word, shift(readWithStatus(core, rm(word), 8), shiftType(word), amount, r[StateWord.Carry]));
}

export function transfer(core: Core, word: number, offset: number): Outcome {
  const { r, bus } = core;
  const base = r[rn(word)];
  const indexed = (isUp(word) ? base + offset : base - offset) | 0;
  const address = isPreIndexed(word) ? indexed : base;
  const user = core.registers.user || isTranslated(word);
  const host = bus.locate(address, isByte(word) ? 1 : 4, !isLoad(word), user);
  if (host === ABORTED) {
    if (core.model.architecture === 3 && bus.mmu.control & Control.LateAborts) writeBack(r, word, indexed);
    return Outcome.Aborted;
  }
  if (!isLoad(word)) store(core, word, host, rd(word) === PC ? readForStore(core, PC) : r[rd(word)]);
  writeBack(r, word, indexed);
  return isLoad(word) ? writeRegister(core, rd(word), loaded(core, word, host, address)) : Outcome.Next;
}

/** The bottom bit of a halfword's address is ignored. */
export function transferHalf(core: Core, word: number): Outcome {
  const { r, bus } = core;
  const offset = hasHalfImmediate(word) ? halfOffset(word) : r[rm(word)];
  const base = r[rn(word)];
  const indexed = (isUp(word) ? base + offset : base - offset) | 0;
  const type = halfType(word);
  const size = type === HalfType.SignedByte ? 1 : 2;
  const host = bus.locate(isPreIndexed(word) ? indexed : base, size, !isLoad(word), core.registers.user);
  if (host === ABORTED) return Outcome.Aborted;
  if (isLoad(word)) {
    writeBack(r, word, indexed);
    if (size === 1) return writeRegister(core, rd(word), (bus.bytes[host] << 24) >> 24);
    const half = bus.bytes[host] | (bus.bytes[host + 1] << 8);
    return writeRegister(core, rd(word), type === HalfType.SignedHalf ? (half << 16) >> 16 : half);
  }
  const value = readForStore(core, rd(word));
  bus.storeByte(host, value);
  bus.storeByte(host + 1, value >> 8);
  writeBack(r, word, indexed);
  return Outcome.Next;
}

export function swap(core: Core, word: number): Outcome {
  const { r, bus, registers } = core;
  const address = r[rn(word)];
  const size = isByte(word) ? 1 : 4;
  if (bus.locate(address, size, false, registers.user) === ABORTED) return Outcome.Aborted;
  const host = bus.locate(address, size, true, registers.user);
  if (host === ABORTED) return Outcome.Aborted;
  const value = loaded(core, word, host, address);
  store(core, word, host, readForStore(core, rm(word)));
  return writeRegister(core, rd(word), value);
}

/** A word from an unaligned address is rotated to put the addressed byte at the bottom. */
function loaded({ bus }: Core, word: number, host: number, address: number): number {
  return isByte(word) ? bus.bytes[host] : rotateRight(bus.words[host >> 2], address << 3);
}

function store({ bus }: Core, word: number, host: number, value: number): void {
  if (isByte(word)) bus.storeByte(host, value);
  else bus.storeWord(host, value);
}

function writeBack(r: Int32Array, word: number, indexed: number): void {
  if (writesBack(word) && rn(word) !== PC) r[rn(word)] = indexed;
}
