/** Compiles loads and stores. */
import { beyond, loadFrom, type Place } from "../compiler/memory-guards.ts";
import { add, and, type Expression, i32, rotr, shl, sub } from "../compiler/wasm/expression.ts";
import { Op } from "../compiler/wasm/opcodes.ts";
import {
  HalfType,
  halfOffset,
  halfType,
  hasCaret,
  hasHalfImmediate,
  hasWriteBit,
  isByte,
  isLoad,
  isPreIndexed,
  isUp,
  PC,
  rd,
  registerCount,
  registerList,
  rm,
  rn,
  transferOffset,
  writesBack,
} from "../decoder.ts";
import { shiftByConstant } from "./data-processing.ts";
import type { State } from "./state.ts";

interface Width {
  readonly size: number;
  readonly load: Op;
  readonly store: Op;
}

const WORD: Width = { size: 4, load: Op.I32Load, store: Op.I32Store };
const BYTE: Width = { size: 1, load: Op.I32Load8U, store: Op.I32Store8 };
const HALF_WIDTHS: Readonly<Record<HalfType, Width>> = {
  [HalfType.UnsignedHalf]: { size: 2, load: Op.I32Load16U, store: Op.I32Store16 },
  [HalfType.SignedByte]: { ...BYTE, load: Op.I32Load8S },
  [HalfType.SignedHalf]: { size: 2, load: Op.I32Load16S, store: Op.I32Store16 },
};

/** The low address bits are masked off only if the instruction has been seen to have some. Otherwise they bail out. */
export function locateAligned(state: State, address: Expression, size: number, write: boolean): Place {
  const alignment = Math.min(size, 4);
  const untidy = (state.block.seenLowBits & (alignment - 1)) !== 0;
  return state.block.locate(untidy ? and(address, -alignment) : address, { size, alignment, write });
}

export function transferImmediate(state: State, word: number): void {
  transfer(state, word, i32(transferOffset(word)), isByte(word) ? BYTE : WORD);
}

export function transferRegister(state: State, word: number): void {
  transfer(state, word, shiftByConstant(state, word, false).value, isByte(word) ? BYTE : WORD);
}

export function transferHalf(state: State, word: number): void {
  const offset = hasHalfImmediate(word) ? i32(halfOffset(word)) : state.read(rm(word));
  transfer(state, word, offset, HALF_WIDTHS[halfType(word)]);
}

function transfer(state: State, word: number, offset: Expression, width: Width): void {
  const { block } = state;
  const base = state.read(rn(word));
  const indexed = isUp(word) ? add(base, offset) : sub(base, offset);
  const address = isPreIndexed(word) ? indexed : base;
  const place = locateAligned(state, address, width.size, !isLoad(word));
  if (!isLoad(word)) {
    block.store(width.store, place, state.readForStore(rd(word)));
    if (writesBack(word)) state.write(rn(word), indexed);
    return;
  }
  let value = loaded(state, place, address, width);
  if (writesBack(word)) {
    value = block.hold(value);
    state.write(rn(word), indexed);
  }
  state.write(rd(word), value);
}

function loaded(state: State, place: Place, address: Expression, width: Width): Expression {
  const value = loadFrom(width.load, place);
  return width === WORD && state.block.seenLowBits & 3 ? rotr(value, shl(address, 3)) : value;
}

export function swap(state: State, word: number): void {
  const width = isByte(word) ? BYTE : WORD;
  const address = state.read(rn(word));
  const place = locateAligned(state, address, width.size, true);
  const value = state.block.hold(loaded(state, place, address, width));
  state.block.store(width.store, place, state.readForStore(rm(word)));
  state.write(rd(word), value);
}

export function transferBlock(state: State, word: number): void {
  const { block } = state;
  const list = registerList(word);
  const size = 4 * registerCount(list);
  const base = state.register(rn(word));
  const moved = add(base, isUp(word) ? size : -size);
  const start = add(isUp(word) ? base : moved, isPreIndexed(word) === isUp(word) ? 4 : 0);
  const place = locateAligned(state, start, size, !isLoad(word));
  const listedBefore = (register: number): number => registerCount(list & ((1 << register) - 1));
  const placeOf = (register: number): Place => beyond(place, 4 * listedBefore(register));
  const isListed = (register: number): boolean => ((list >>> register) & 1) !== 0;

  if (!isLoad(word)) {
    for (let register = 0; register <= PC; register++) {
      if (!isListed(register)) continue;
      const seesWriteBack =
        register === rn(word) && hasWriteBit(word) && state.storesLate && listedBefore(register) > 0;
      block.store(Op.I32Store, placeOf(register), seesWriteBack ? moved : state.readForStore(register));
    }
    if (hasWriteBit(word)) block.assign(base, moved);
    return;
  }

  const target = isListed(PC) ? block.hold(loadFrom(Op.I32Load, placeOf(PC))) : undefined;
  if (target && hasCaret(word) && state.variant.is26Bit) {
    state.requireSameControl(target);
    state.flags.setPacked(target);
  }
  for (let register = 0; register < PC; register++) {
    if (isListed(register) && register !== rn(word)) state.write(register, loadFrom(Op.I32Load, placeOf(register)));
  }
  // The base goes last, because the place depends on it.
  if (isListed(rn(word))) block.assign(base, loadFrom(Op.I32Load, placeOf(rn(word))));
  else if (hasWriteBit(word)) block.assign(base, moved);
  if (target) state.write(PC, target);
}
