import type { Allowance } from "../allowance.ts";
import { Layout } from "../layout.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import { FunctionTable } from "./function-table.ts";
import { REGION_SIGNATURE } from "./variables.ts";
import { ByteWriter } from "./wasm/byte-writer.ts";
import {
  add,
  and,
  type Expression,
  gtS,
  i32,
  load,
  local,
  ne,
  not,
  shl,
  shrU,
  writeExpression,
} from "./wasm/expression.ts";
import { instantiate, TABLE_SIGNATURE, type WasmFunction } from "./wasm/module.ts";
import type { ModuleBudget } from "./wasm/module-budget.ts";
import { Op, Type } from "./wasm/opcodes.ts";

/** The host addresses of the words through which compiled code and the host talk, from Layout.CompilerState. */
export const enum Shared {
  Budget = 0x100,
  /** The index, in its region, of the last exit that was taken. */
  Exit = 0x104,
  /** The entry table's value for the last region that ran. */
  LastEntry = 0x108,
  /** How many more regions may run before the host is given a sample. */
  Countdown = 0x10c,
}

/** What a region returns in place of an address when the interpreter must run the instruction at its exit. */
export const BAILED = 1;

/** Each variant has a direct-mapped table of pairs: an address plus one, then a region's slot and label. */
const TABLE_SIZE = 0x80000;
const LABEL_BITS = 16;
const tableOf = (variant: number): number => Layout.EntryTable + variant * TABLE_SIZE;
/** The word index of the pair in which an address would be. */
const pairOf = (variant: number, address: number): number =>
  (tableOf(variant) + ((address << 1) & (TABLE_SIZE - 8))) >> 2;

/**
 * Runs one region after another without leaving WebAssembly. Regions return to it rather than calling each other,
 * since V8 gives every module that imports a table its own copy to keep up to date.
 */
export class Dispatcher {
  readonly functions: FunctionTable;
  /** Whether the last run stopped to give the host a sample of where regions are left. */
  sampled = false;
  private readonly words: Int32Array;
  /** The pairs that may be in use, so that the tables can be emptied quickly. */
  private readonly filled = new Set<number>();
  private loop: WasmFunction | undefined = undefined;

  constructor(
    private readonly ram: PhysicalMemory,
    budget: ModuleBudget,
    private readonly samplePeriod: number,
  ) {
    this.words = ram.hostWords;
    this.words[Shared.Countdown >> 2] = samplePeriod;
    this.functions = new FunctionTable(ram.memory, budget, () => this.unlinkAll());
  }

  has(variant: number, address: number): boolean {
    return this.words[pairOf(variant, address)] === address + 1;
  }

  link(variant: number, address: number, slot: number, label: number): void {
    const pair = pairOf(variant, address);
    this.words[pair] = address + 1;
    this.words[pair + 1] = (slot << LABEL_BITS) | label;
    this.filled.add(pair);
  }

  unlink(variant: number, address: number): void {
    if (this.has(variant, address)) this.words[pairOf(variant, address)] = 0;
  }

  unlinkAll(): void {
    for (const pair of this.filled) this.words[pair] = 0;
    this.filled.clear();
  }

  /** Runs from an address that it `has`. Returns the first address that it does not run, or BAILED. */
  run(variant: number, address: number, allowance: Allowance): number {
    const { words } = this;
    this.loop ??= this.makeLoop();
    words[Shared.Budget >> 2] = allowance.remaining;
    const next = this.loop(address, tableOf(variant));
    allowance.remaining = words[Shared.Budget >> 2];
    this.sampled = words[Shared.Countdown >> 2] <= 0;
    if (this.sampled) words[Shared.Countdown >> 2] = this.samplePeriod;
    return next;
  }

  /** The index, among its region's, of the exit that ended the last run. */
  get lastExit(): number {
    return this.words[Shared.Exit >> 2];
  }

  /** Of the region that ran last. */
  get lastSlot(): number {
    return this.words[Shared.LastEntry >> 2] >>> LABEL_BITS;
  }

  private makeLoop(): WasmFunction {
    const signature = { parameters: [Type.I32, Type.I32], results: [Type.I32] };
    const body = { signature, locals: [Type.I32, Type.I32, Type.I32], instructions: loopInstructions() };
    const table = { signature: REGION_SIGNATURE, functions: this.functions.table };
    return instantiate([body], { memory: this.ram.memory, table })[0];
  }
}

/** Looks up `address` in `table` and calls its region, until that fails, a sample is due or the budget is spent. */
function loopInstructions(): Uint8Array {
  const out = new ByteWriter();
  const [address, table, entry, budget, countdown] = [0, 1, 2, 3, 4].map(local);
  const shared = (word: Shared): Expression => load(Op.I32Load, i32(word), 0);
  const assign = (target: Expression, value: Expression): void => {
    writeExpression(out, value);
    out.opWith(Op.LocalSet, target.value);
  };
  const share = (word: Shared, value: Expression): void => {
    writeExpression(out, i32(word));
    writeExpression(out, value);
    out.access(Op.I32Store, 0);
  };
  const branchIf = (depth: number, condition: Expression): void => {
    writeExpression(out, condition);
    out.opWith(Op.BrIf, depth);
  };

  assign(budget, shared(Shared.Budget));
  assign(countdown, shared(Shared.Countdown));
  out.opWith(Op.Block, Type.Empty);
  out.opWith(Op.Loop, Type.Empty);
  assign(entry, add(table, and(shl(address, 1), TABLE_SIZE - 8)));
  branchIf(1, ne(load(Op.I32Load, entry, 0), add(address, 1)));
  assign(entry, load(Op.I32Load, entry, 4));
  share(Shared.LastEntry, entry);
  for (const operand of [and(entry, (1 << LABEL_BITS) - 1), budget, shrU(entry, LABEL_BITS)]) {
    writeExpression(out, operand);
  }
  out.bytes([Op.CallIndirect, TABLE_SIGNATURE, 0]);
  out.opWith(Op.LocalSet, budget.value);
  out.opWith(Op.LocalSet, address.value);
  assign(countdown, add(countdown, -1));
  branchIf(1, not(countdown));
  branchIf(0, gtS(budget, 0));
  out.bytes([Op.End, Op.End]);
  share(Shared.Budget, budget);
  share(Shared.Countdown, countdown);
  writeExpression(out, address);
  return out.view();
}
