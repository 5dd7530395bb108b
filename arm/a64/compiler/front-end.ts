import type { BlockBuilder } from "../../compiler/block-builder.ts";
import { type Flow, FlowKind, type FrontEnd } from "../../compiler/front-end.ts";
import { Family, type Instruction } from "../encoding/form.ts";
import { Kind } from "../encoding/operand.ts";
import { decode } from "../instructions.ts";
import { BRANCH_TRANSLATORS, branchTarget, SYSTEM_TRANSLATORS } from "./control.ts";
import { floatFlagsTranslator, floatLaneTranslator, floatPairTranslator } from "./floating-point.ts";
import { INTEGER_TRANSLATORS } from "./integer.ts";
import { State, type Translation, type Translator, type Variant } from "./state.ts";
import { structureTransfer, TRANSFER_TRANSLATORS } from "./transfers.ts";
import { acrossTranslator, laneTranslator, pairTranslator, permuteTranslator } from "./vectors.ts";

const byOperation =
  (table: Readonly<Record<string, Translator | undefined>>): Translator =>
  (instruction, variant) =>
    table[instruction.form.operation]?.(instruction, variant);

/** The first that has a translation is used. */
const TRANSLATORS: Readonly<Record<Family, readonly Translator[]>> = {
  [Family.Integer]: [byOperation(INTEGER_TRANSLATORS)],
  [Family.Branch]: [byOperation(BRANCH_TRANSLATORS)],
  [Family.System]: [byOperation(SYSTEM_TRANSLATORS)],
  [Family.Transfer]: [byOperation(TRANSFER_TRANSLATORS)],
  [Family.Structure]: [structureTransfer],
  [Family.Lanes]: [laneTranslator, floatLaneTranslator],
  [Family.Pairs]: [pairTranslator, floatPairTranslator],
  [Family.Across]: [acrossTranslator, floatPairTranslator],
  [Family.Permute]: [permuteTranslator],
  [Family.FloatFlags]: [floatFlagsTranslator],
};

const ONWARD: Flow = { kind: FlowKind.Next, conditional: false, target: undefined };
const INTERPRETED: Flow = { ...ONWARD, kind: FlowKind.Interpreted };
/** Any other branch is a conditional jump. */
const UNCONDITIONAL: Readonly<Record<string, FlowKind | undefined>> = {
  b: FlowKind.Jump,
  br: FlowKind.Jump,
  bl: FlowKind.Call,
  blr: FlowKind.Call,
  ret: FlowKind.Return,
};
const MOST_PLANS = 1 << 16;

interface Plan {
  readonly instruction: Instruction;
  readonly translation: Translation;
}

/** The A64 instruction set, for the compiler. */
export class A64FrontEnd implements FrontEnd {
  readonly user: boolean;
  private readonly plans = new Map<number, Plan | undefined>();

  constructor(private readonly variant: Variant) {
    this.user = variant.user;
  }

  flow(word: number, address: number): Flow {
    const instruction = this.plan(word)?.instruction;
    if (instruction?.form.family !== Family.Branch) return instruction ? ONWARD : INTERPRETED;
    const kind = UNCONDITIONAL[instruction.form.operation];
    const target = instruction.operands.at(-1)?.kind === Kind.Target ? branchTarget(instruction, address) : undefined;
    return { kind: kind ?? FlowKind.Jump, conditional: kind === undefined, target };
  }

  startBlock(block: BlockBuilder): (word: number) => void {
    const state = new State(block, this.variant);
    return (word) => {
      const plan = this.plan(word);
      if (plan) plan.translation(state);
      else block.interpret(word);
    };
  }

  private plan(word: number): Plan | undefined {
    if (this.plans.has(word)) return this.plans.get(word);
    const instruction = decode(word);
    const plan = instruction && this.makePlan(instruction);
    if (this.plans.size === MOST_PLANS) this.plans.clear();
    this.plans.set(word, plan);
    return plan;
  }

  private makePlan(instruction: Instruction): Plan | undefined {
    for (const translate of TRANSLATORS[instruction.form.family]) {
      const translation = translate(instruction, this.variant);
      if (translation) return { instruction, translation };
    }
    return undefined;
  }
}
