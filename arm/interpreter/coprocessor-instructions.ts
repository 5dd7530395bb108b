/** The ARM's side of CDP, MRC, MCR, LDC and STC. */
import type { CoprocessorInstruction } from "../coprocessor.ts";
import {
  coprocessorInfo,
  coprocessorNumber,
  coprocessorOffset,
  coprocessorOpcode,
  coprocessorRegisterOpcode,
  hasWriteBit,
  isLoad,
  isLongTransfer,
  isPreIndexed,
  isRegisterTransfer,
  isUp,
  Kind,
  PC,
  rd,
  rm,
  rn,
} from "../decoder.ts";
import { type Core, Outcome, readForStore, resynchronise } from "./core.ts";
import { ABORTED } from "./data-bus.ts";

export function coprocessorInstruction(core: Core, kind: Kind, word: number): Outcome {
  if (kind === Kind.CoprocessorTransfer) return coprocessorTransfer(core, word);
  return kind === Kind.CoprocessorOperation ? coprocessorOperation(core, word) : coprocessorRegister(core, word);
}

function describeInstruction(word: number, privileged: boolean): CoprocessorInstruction {
  return {
    word: word >>> 0,
    opcode: isRegisterTransfer(word) ? coprocessorRegisterOpcode(word) : coprocessorOpcode(word),
    info: coprocessorInfo(word),
    crd: rd(word),
    crn: rn(word),
    crm: rm(word),
    long: isLongTransfer(word),
    privileged,
  };
}

/** A coprocessor may have raised an interrupt or changed the memory map. */
const conclude = (core: Core, accepted: boolean | undefined): Outcome =>
  accepted ? resynchronise(core) : Outcome.Undefined;

function coprocessorOperation(core: Core, word: number): Outcome {
  const coprocessor = core.coprocessors[coprocessorNumber(word)];
  return conclude(core, coprocessor?.operate?.(describeInstruction(word, !core.registers.user)));
}

function coprocessorRegister(core: Core, word: number): Outcome {
  const coprocessor = core.coprocessors[coprocessorNumber(word)];
  const instruction = describeInstruction(word, !core.registers.user);
  if (!isLoad(word)) {
    const value = readForStore(core, rd(word));
    return conclude(core, coprocessor?.write?.(instruction, value >>> 0));
  }
  const value = coprocessor?.read?.(instruction);
  if (value === undefined) return Outcome.Undefined;
  if (rd(word) === PC) core.registers.setFlags(value);
  else core.r[rd(word)] = value;
  return resynchronise(core);
}

function coprocessorTransfer(core: Core, word: number): Outcome {
  const { r } = core;
  const base = r[rn(word)];
  const indexed = (isUp(word) ? base + coprocessorOffset(word) : base - coprocessorOffset(word)) | 0;
  const outcome = (isLoad(word) ? load : store)(core, word, isPreIndexed(word) ? indexed : base);
  // As with LDM, only the StrongARM restores the base after an abort.
  const writesBack = outcome === Outcome.Aborted ? core.model.architecture < 4 : outcome !== Outcome.Undefined;
  if (writesBack && hasWriteBit(word) && rn(word) !== PC) r[rn(word)] = indexed;
  return outcome;
}

function load(core: Core, word: number, address: number): Outcome {
  const coprocessor = core.coprocessors[coprocessorNumber(word)];
  if (!coprocessor?.load) return Outcome.Undefined;
  const instruction = describeInstruction(word, !core.registers.user);
  const length = coprocessor.loadLength ? coprocessor.loadLength(instruction) : 1;
  if (length === undefined) return Outcome.Undefined;
  const words: number[] = [];
  for (let index = 0; index < length; index++) {
    const host = locateWord(core, address, index, false);
    if (host === ABORTED) return Outcome.Aborted;
    words.push(core.bus.words[host >> 2] >>> 0);
  }
  return conclude(core, coprocessor.load(instruction, words));
}

function store(core: Core, word: number, address: number): Outcome {
  const words = core.coprocessors[coprocessorNumber(word)]?.store?.(describeInstruction(word, !core.registers.user));
  if (!words) return Outcome.Undefined;
  for (let index = 0; index < words.length; index++) {
    const host = locateWord(core, address, index, true);
    if (host === ABORTED) return Outcome.Aborted;
    core.bus.storeWord(host, words[index] | 0);
  }
  return resynchronise(core);
}

function locateWord({ bus, registers }: Core, start: number, index: number, write: boolean): number {
  if (index === 0) return bus.locate(start, 4, write, registers.user);
  return bus.locateNext((start + 4 * index) | 0, write, registers.user);
}
