import * as decode from "../../../arm/decoder.ts";
import { Condition, Kind, LR, Opcode, PC, rd, rn, SP } from "../../../arm/decoder.ts";
import type { Effect } from "./target.ts";

type StackEffect = Pick<Effect, "stackChange" | "savesLinkAt">;

const signed = (word: number, size: number): number => (decode.isUp(word) ? size : -size);

function blockTransfer(word: number): StackEffect {
  const list = decode.registerList(word);
  const size = 4 * decode.registerCount(list);
  const stackChange = decode.hasWriteBit(word) ? signed(word, size) : 0;
  const isPush = !decode.isLoad(word) && !decode.isUp(word) && decode.isPreIndexed(word);
  if (!isPush || !(list & (1 << LR))) return { stackChange };
  return { stackChange, savesLinkAt: list & (1 << PC) ? -8 : -4 };
}

function singleTransfer(word: number): StackEffect {
  const offset = signed(word, decode.transferOffset(word));
  const before = decode.isPreIndexed(word);
  const stackChange = !before || decode.hasWriteBit(word) ? offset : 0;
  return decode.isLoad(word) || rd(word) !== LR ? { stackChange } : { stackChange, savesLinkAt: before ? offset : 0 };
}

function writes(word: number, kind: Kind, register: number): boolean {
  if (kind === Kind.TransferBlock) return decode.isLoad(word) && (decode.registerList(word) & (1 << register)) !== 0;
  if (decode.isDataProcessing(kind)) return rd(word) === register && !decode.isTest(decode.opcode(word));
  return (
    (kind === Kind.TransferImmediate || kind === Kind.TransferRegister) && decode.isLoad(word) && rd(word) === register
  );
}

function stackEffect(word: number, kind: Kind): StackEffect {
  if (writes(word, kind, SP)) {
    const opcode = decode.opcode(word);
    const isStep = kind === Kind.DataImmediate && rn(word) === SP && (opcode === Opcode.Add || opcode === Opcode.Sub);
    return { stackChange: isStep ? decode.rotatedImmediate(word) * (opcode === Opcode.Add ? 1 : -1) : "unknown" };
  }
  if (rn(word) !== SP) return {};
  if (kind === Kind.TransferBlock) return blockTransfer(word);
  if (kind === Kind.TransferImmediate) return singleTransfer(word);
  const isOtherTransfer = [Kind.TransferRegister, Kind.TransferHalf, Kind.CoprocessorTransfer].includes(kind);
  return isOtherTransfer && (decode.hasWriteBit(word) || !decode.isPreIndexed(word)) ? { stackChange: "unknown" } : {};
}

/** `destination` is where the instruction goes, if it is a branch. */
export function a32Effect(word: number, destination: number | undefined): Effect {
  const kind = decode.classify(word);
  const conditional = decode.condition(word) !== Condition.Al;
  if (destination !== undefined) return { goesOn: conditional, jump: destination };
  if (decode.isReturn(word)) return { goesOn: conditional };
  if (writes(word, kind, PC)) return { goesOn: conditional, jump: "unknown" };
  const effect = stackEffect(word, kind);
  return { goesOn: true, ...(conditional && effect.stackChange ? { stackChange: "unknown" } : effect) };
}
