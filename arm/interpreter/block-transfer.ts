/** LDM and STM. */
import { hasCaret, hasWriteBit, isLoad, isPreIndexed, isUp, PC, registerCount, registerList, rn } from "../decoder.ts";
import { Exception } from "../exceptions.ts";
import { Fault } from "../page-tables.ts";
import { Mode } from "../psr.ts";
import { type Core, jump, Outcome, readForStore, readWithStatus, storesLate } from "./core.ts";
import { ABORTED } from "./data-bus.ts";

const PC_BIT = 1 << PC;
const lowestRegister = (list: number): number => 31 - Math.clz32(list & -list);

export function transferBlock(core: Core, word: number): Outcome {
  // An empty list transfers R15 alone, but moves the base as if all sixteen had gone.
  const list = registerList(word) || PC_BIT;
  const size = 4 * (registerCount(registerList(word)) || 16);
  const base = readWithStatus(core, rn(word), 8);
  const moved = (isUp(word) ? base + size : base - size) | 0;
  const start = ((isUp(word) ? base : moved) + (isPreIndexed(word) === isUp(word) ? 4 : 0)) | 0;
  return isLoad(word) ? loadBlock(core, word, list, start, moved) : storeBlock(core, word, list, start, moved);
}

function loadBlock(core: Core, word: number, list: number, start: number, moved: number): Outcome {
  const { r, bus, registers, model } = core;
  const userBank = hasCaret(word) && (list & PC_BIT) === 0 && model.architecture > 1;
  const base = r[rn(word)];
  let host = bus.locate(start, 4, false, registers.user);
  writeBack(core, word, moved, userBank);
  if (host === ABORTED) return abort(core, word, base, moved);
  for (let rest = list, address = start; ; ) {
    const register = lowestRegister(rest);
    const value = bus.words[host >> 2];
    if (register === PC) {
      if (hasCaret(word)) registers.restoreStatus(value);
      return jump(core, value);
    }
    rest &= rest - 1;
    address = (address + 4) | 0;
    if (rest !== 0) host = bus.locateNext(address, false, registers.user);
    // Up to the ARM3, a register is written a cycle after its load, so an abort also loses the load before it.
    if (host !== ABORTED || model.architecture > 2) {
      if (userBank) registers.setBanked(Mode.Usr26, register, value);
      else r[register] = value;
    }
    if (host === ABORTED) return abort(core, word, base, moved);
    if (rest === 0) return Outcome.Next;
  }
}

function storeBlock(core: Core, word: number, list: number, start: number, moved: number): Outcome {
  const { r, bus, registers, model } = core;
  const base = r[rn(word)];
  for (let rest = list, address = start; rest !== 0; rest &= rest - 1, address = (address + 4) | 0) {
    const first = rest === list;
    const host = first ? bus.locate(address, 4, true, registers.user) : bus.locateNext(address, true, registers.user);
    if (host !== ABORTED) bus.storeWord(host, storedValue(core, word, lowestRegister(rest)));
    // On the ARM2 the base is written back after the first word, and so is stored changed if it comes later.
    if (first && storesLate(core)) writeBack(core, word, moved, hasCaret(word));
    if (host === ABORTED) {
      if (model.architecture < 4 && bus.exception === Exception.DataAbort) storeAfterAbort(core, word, rest, address);
      return abort(core, word, base, moved);
    }
  }
  writeBack(core, word, moved, hasCaret(word));
  return Outcome.Next;
}

/** The older cores run an aborted STM to its end, and those of its words that the MMU allows are written. */
function storeAfterAbort(core: Core, word: number, list: number, abortedAddress: number): void {
  const { bus, registers } = core;
  const { faultStatus, faultAddress } = bus.mmu;
  if (faultStatus === Fault.Alignment) return;
  let address = abortedAddress;
  for (let rest = list & (list - 1); rest !== 0; rest &= rest - 1) {
    address = (address + 4) | 0;
    const host = bus.locateNext(address, true, registers.user);
    if (host !== ABORTED) bus.storeWord(host, storedValue(core, word, lowestRegister(rest)));
  }
  // The fault registers describe the first word that aborted.
  bus.mmu.faultStatus = faultStatus;
  bus.mmu.faultAddress = faultAddress;
}

function storedValue(core: Core, word: number, register: number): number {
  if (hasCaret(word) && register !== PC) return core.registers.banked(Mode.Usr26, register);
  return readForStore(core, register);
}

/** While the user bank is forced, the older cores write the base back to that bank too. */
function writeBack({ r, registers, model }: Core, word: number, moved: number, userBank: boolean): void {
  if (!hasWriteBit(word) || rn(word) === PC) return;
  if (userBank && model.architecture < 4) registers.setBanked(Mode.Usr26, rn(word), moved);
  else r[rn(word)] = moved;
}

/** The StrongARM restores the base. The older cores leave it written back, for the handler to undo. */
function abort(core: Core, word: number, base: number, moved: number): Outcome {
  core.r[rn(word)] = base;
  if (core.model.architecture < 4) writeBack(core, word, moved, false);
  return Outcome.Aborted;
}
