import { Expression } from "./wasm/expression.ts";
import type { Signature } from "./wasm/module.ts";
import { Op, Type } from "./wasm/opcodes.ts";

/** A region takes a label and the budget. It returns the guest address to go on from, and what is left of the budget. */
export const REGION_SIGNATURE: Signature = { parameters: [Type.I32, Type.I32], results: [Type.I32, Type.I32] };

/** The locals that every region has. The first two are its parameters. */
export const enum Local {
  /** Which node to go to, on entry to the region or to a loop that has several entries. */
  Label,
  Budget,
  /** The guest address to go on from, once the region is left. */
  Next,
}

const ACCESSES: Readonly<Record<number, readonly [load: Op, store: Op]>> = {
  [Type.I32]: [Op.I32Load, Op.I32Store],
  [Type.I64]: [Op.I64Load, Op.I64Store],
  [Type.F32]: [Op.F32Load, Op.F32Store],
  [Type.F64]: [Op.F64Load, Op.F64Store],
  [Type.V128]: [Op.V128Load, Op.V128Store],
};

/** A piece of guest state, or a value of the front end's own. As an expression, it is its present value. */
export class Variable extends Expression {
  constructor(
    readonly type: Type,
    /** Undefined if the state is read and written in memory each time. */
    index: number | undefined,
    /** The host address of guest state. */
    readonly home: number | undefined,
    /** Its bit in the masks of guest state, or 0 unless it is guest state held in a local. */
    readonly bit: number,
  ) {
    const inMemory = index === undefined;
    const address = inMemory ? [new Expression(Op.I32Const, [], 0, undefined)] : [];
    super(inMemory ? ACCESSES[type][0] : Op.LocalGet, address, index ?? home ?? 0, undefined);
    this.reads = bit;
  }

  get loadOp(): Op {
    return ACCESSES[this.type][0];
  }

  get storeOp(): Op {
    return ACCESSES[this.type][1];
  }
}

/** Sets of guest state are 32-bit masks, so only the first 32 pieces that a region uses are held in locals. */
const MOST_HELD = 32;

/** The variables of one region. */
export class Variables {
  /** The types of the locals after the parameters. */
  readonly locals: Type[] = [Type.I32];
  /** The guest state that is held in locals, by bit number. */
  readonly held: Variable[] = [];
  private readonly states = new Map<number, Variable>();
  private readonly scratches = new Map<number, Variable>();

  state(home: number, type: Type): Variable {
    let variable = this.states.get(home);
    if (!variable) {
      const fits = this.held.length < MOST_HELD;
      variable = new Variable(type, fits ? this.declare(type) : undefined, home, fits ? 1 << this.held.length : 0);
      if (fits) this.held.push(variable);
      this.states.set(home, variable);
    }
    return variable;
  }

  /** The same number and type give the same local, since V8 compiles faster the fewer there are. */
  scratch(number: number, type: Type): Variable {
    const key = number * 0x100 + type;
    let variable = this.scratches.get(key);
    if (!variable) {
      variable = new Variable(type, this.declare(type), undefined, 0);
      this.scratches.set(key, variable);
    }
    return variable;
  }

  private declare(type: Type): number {
    return REGION_SIGNATURE.parameters.length + this.locals.push(type) - 1;
  }
}
