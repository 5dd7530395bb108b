import {
  classify,
  dataProcessingKind,
  isInMultiplySpace,
  isRegisterShiftedTransfer,
  isTestWithoutFlags,
  Kind,
} from "./decoder.ts";

export type CpuModelName = "arm1" | "arm2" | "arm3" | "arm610" | "strongarm";

/** What sets one processor apart from the others. */
export interface CpuModel {
  readonly name: CpuModelName;
  readonly title: string;
  /** 1: no multiply or coprocessors. 2: no status transfers. 3: no halfwords, long multiplies or System mode. */
  readonly architecture: 1 | 2 | 3 | 4;
  readonly has32BitModes: boolean;
  readonly hasSwap: boolean;
  readonly hasCoprocessorBus: boolean;
  /** Coprocessor 15's register 0, if there is a coprocessor 15. */
  readonly id: number | undefined;
  /** The lowest register of which FIQ mode has its own copy. */
  readonly firstFiqRegister: 8 | 10;
}

const ARM2: CpuModel = {
  name: "arm2",
  title: "ARM2",
  architecture: 2,
  has32BitModes: false,
  hasSwap: false,
  hasCoprocessorBus: true,
  id: undefined,
  firstFiqRegister: 8,
};
const ARM3: CpuModel = { ...ARM2, name: "arm3", title: "ARM3", hasSwap: true, id: 0x41560300 };
const ARM610: CpuModel = {
  ...ARM3,
  name: "arm610",
  title: "ARM610",
  architecture: 3,
  has32BitModes: true,
  id: 0x41560610,
};

export const CPU_MODELS: Readonly<Record<CpuModelName, CpuModel>> = {
  arm1: { ...ARM2, name: "arm1", title: "ARM1", architecture: 1, hasCoprocessorBus: false, firstFiqRegister: 10 },
  arm2: ARM2,
  arm3: ARM3,
  arm610: ARM610,
  strongarm: { ...ARM610, name: "strongarm", title: "StrongARM", architecture: 4, id: 0x4401a102 },
};

/** What a word is to one model. It depends on bits 4-7 and 20-27 alone. */
export function classifyFor(model: CpuModel, word: number): Kind {
  const kind = classify(word);
  // Before ARMv3, MRS and MSR are comparisons that set no flags, and so do nothing.
  if (model.architecture < 3 && isTestWithoutFlags(word) && !isInMultiplySpace(word)) return dataProcessingKind(word);
  if (model.architecture === 1 && isRegisterShiftedTransfer(word)) return Kind.TransferRegister;
  return implementsKind(model, kind) ? kind : Kind.Undefined;
}

function implementsKind(model: CpuModel, kind: Kind): boolean {
  switch (kind) {
    case Kind.Multiply:
      return model.architecture >= 2;
    case Kind.MultiplyLong:
    case Kind.TransferHalf:
      return model.architecture >= 4;
    case Kind.Swap:
      return model.hasSwap;
    case Kind.CoprocessorOperation:
    case Kind.CoprocessorRegister:
    case Kind.CoprocessorTransfer:
      return model.hasCoprocessorBus;
    default:
      return kind !== Kind.BranchExchange;
  }
}
