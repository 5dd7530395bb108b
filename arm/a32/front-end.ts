import type { BlockBuilder } from "../compiler/block-builder.ts";
import { type Flow, FlowKind, type FrontEnd } from "../compiler/front-end.ts";
import { i32 } from "../compiler/wasm/expression.ts";
import {
  branchOffset,
  Condition,
  condition,
  hasCaret,
  isDataProcessing,
  isLoad,
  isReturn,
  isTest,
  isTranslated,
  Kind,
  LR,
  links,
  opcode,
  PC,
  rd,
  registerList,
  rm,
  rn,
  rs,
  StatusField,
  setsFlags,
  shiftsByRegister,
  statusFields,
  usesSpsr,
  writesBack,
} from "../decoder.ts";
import { constantAmount, RRX } from "../interpreter/shifter.ts";
import { classifyFor } from "../models.ts";
import { dataProcessing, dataResult, multiply, multiplyLong, readStatus, writeFlags } from "./data-processing.ts";
import { canCompileFloat, floatingPoint } from "./floating-point.ts";
import { pcMask, State, type Variant } from "./state.ts";
import { swap, transferBlock, transferHalf, transferImmediate, transferRegister } from "./transfers.ts";

type Translator = (state: State, word: number) => void;

const TRANSLATORS: Readonly<Partial<Record<Kind, Translator>>> = {
  [Kind.DataImmediate]: dataProcessing,
  [Kind.DataShiftImmediate]: dataProcessing,
  [Kind.DataShiftRegister]: dataProcessing,
  [Kind.ReadStatus]: readStatus,
  [Kind.WriteStatus]: writeFlags,
  [Kind.Multiply]: multiply,
  [Kind.MultiplyLong]: multiplyLong,
  [Kind.Swap]: swap,
  [Kind.TransferImmediate]: transferImmediate,
  [Kind.TransferRegister]: transferRegister,
  [Kind.TransferHalf]: transferHalf,
  [Kind.TransferBlock]: transferBlock,
  [Kind.Branch]: branch,
  [Kind.CoprocessorTransfer]: floatingPoint,
  [Kind.CoprocessorOperation]: floatingPoint,
  [Kind.CoprocessorRegister]: floatingPoint,
};

const ONWARD: Flow = { kind: FlowKind.Next, conditional: false, target: undefined };
/** MOV LR,PC without its condition. It makes a call of the jump that follows it. */
const LINKING = 0x01a0e00f;

const branchTarget = (variant: Variant, word: number, address: number): number =>
  (address + branchOffset(word)) & pcMask(variant);

function branch(state: State, word: number): void {
  if (links(word)) state.write(LR, state.readWithStatus(PC, 4));
  state.block.jump(i32(branchTarget(state.variant, word, state.block.address)));
}

/** The 32-bit instruction set, for the compiler. The rarest corners are left to the interpreter. */
export class A32FrontEnd implements FrontEnd {
  readonly user: boolean;

  constructor(
    private readonly variant: Variant,
    private readonly hasFpa: boolean,
  ) {
    this.user = variant.user;
  }

  flow(word: number, address: number, previous: number): Flow {
    const kind = classifyFor(this.variant.model, word);
    const conditional = this.conditionOf(kind, word) !== Condition.Al;
    if (this.conditionOf(kind, word) === Condition.Nv) return ONWARD;
    if (!this.canCompile(kind, word, address)) return { kind: FlowKind.Interpreted, conditional, target: undefined };
    if (kind === Kind.Branch) {
      return {
        kind: links(word) ? FlowKind.Call : FlowKind.Jump,
        conditional,
        target: branchTarget(this.variant, word, address),
      };
    }
    if (!writesPc(kind, word)) return ONWARD;
    const calls = (previous & 0x0fffffff) === LINKING;
    return {
      kind: isReturn(word) ? FlowKind.Return : calls ? FlowKind.Call : FlowKind.Jump,
      conditional,
      target: undefined,
    };
  }

  startBlock(block: BlockBuilder): (word: number, address: number) => void {
    const state = new State(block, this.variant);
    return (word, address) => {
      const kind = classifyFor(this.variant.model, word);
      const when = this.conditionOf(kind, word);
      if (when === Condition.Nv) return;
      const translator = this.canCompile(kind, word, address) ? TRANSLATORS[kind] : undefined;
      const translate = (): void => (translator ? translator(state, word) : block.interpret(word));
      if (when === Condition.Al) {
        translate();
      } else if (translator && this.isSelectable(word) && !this.leadsToBranch(block, word)) {
        state.choose(when, rd(word), () => dataResult(state, word));
      } else {
        state.flags.when(when, translate);
      }
    };
  }

  /** Programs put a condition on such an instruction because a branch would be hard to predict, so it gets none. */
  private isSelectable(word: number): boolean {
    const kind = classifyFor(this.variant.model, word);
    return isDataProcessing(kind) && !setsFlags(word) && rd(word) !== PC && !isTest(opcode(word));
  }

  /** Whether a run of instructions with this one's condition has one that needs a branch anyway. */
  private leadsToBranch(block: BlockBuilder, word: number): boolean {
    for (let address = block.address + 4; ; address += 4) {
      const next = block.wordAt(address);
      if (next === undefined || condition(next) !== condition(word)) return false;
      if (!this.isSelectable(next)) return true;
    }
  }

  /** The ARM1 traps on an undefined instruction whatever its condition. */
  private conditionOf(kind: Kind, word: number): Condition {
    return kind === Kind.Undefined && this.variant.model.architecture === 1 ? Condition.Al : condition(word);
  }

  private canCompile(kind: Kind, word: number, address: number): boolean {
    const { model, user, is26Bit } = this.variant;
    // The program counter wraps round after this one.
    if (((address + 4) & pcMask(this.variant)) === 0) return false;
    switch (kind) {
      case Kind.DataShiftRegister:
        return model.architecture > 1 && rd(word) !== PC && rn(word) !== PC && rm(word) !== PC && rs(word) !== PC;
      case Kind.DataShiftImmediate:
      case Kind.DataImmediate:
        if (model.architecture === 1 && kind === Kind.DataShiftImmediate && constantAmount(word) === RRX) return false;
        return is26Bit || rd(word) !== PC || !setsFlags(word);
      case Kind.ReadStatus:
        return user && !usesSpsr(word) && rd(word) !== PC;
      case Kind.WriteStatus:
        return writesOnlyFlags(word, user);
      case Kind.Multiply:
      case Kind.MultiplyLong:
        if (model.architecture < 4 && rn(word) === rm(word)) return false;
        return rd(word) !== PC && rn(word) !== PC && rm(word) !== PC && rs(word) !== PC;
      case Kind.Swap:
        return rd(word) !== PC;
      case Kind.TransferImmediate:
      case Kind.TransferRegister:
      case Kind.TransferHalf:
        if (kind === Kind.TransferRegister && shiftsByRegister(word)) return false;
        return (user || !isTranslated(word)) && !(writesBack(word) && rn(word) === PC);
      case Kind.TransferBlock:
        if (registerList(word) === 0 || rn(word) === PC) return false;
        return !hasCaret(word) || (writesPc(kind, word) ? is26Bit : user);
      case Kind.CoprocessorTransfer:
      case Kind.CoprocessorOperation:
      case Kind.CoprocessorRegister:
        return this.hasFpa && canCompileFloat(word);
      default:
        return kind === Kind.Branch;
    }
  }
}

/** Of MSR. User mode cannot change the control bits, even if it names them. */
function writesOnlyFlags(word: number, user: boolean): boolean {
  const fields = statusFields(word);
  return !usesSpsr(word) && (fields & StatusField.Flags) !== 0 && (user || (fields & StatusField.Control) === 0);
}

function writesPc(kind: Kind, word: number): boolean {
  if (isDataProcessing(kind)) return rd(word) === PC && !isTest(opcode(word));
  if (kind === Kind.TransferBlock) return isLoad(word) && registerList(word) >>> PC !== 0;
  return kind >= Kind.TransferImmediate && kind <= Kind.TransferHalf && isLoad(word) && rd(word) === PC;
}
