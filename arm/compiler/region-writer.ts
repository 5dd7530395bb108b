/**
 * Writes a region's graph as structured WebAssembly. Each item of a sequence is preceded by the end of a block, so that
 * a jump forwards is a branch out of that block. A loop with several entries starts by looking at the label local.
 */
import { BAILED, Shared } from "./dispatcher.ts";
import {
  Action,
  ALL_STATE,
  bitCount,
  checksBudget,
  type Exit,
  ExitReason,
  type Item,
  isInside,
  isTight,
  Loop,
  type Node,
  type Statement,
} from "./graph.ts";
import { isDead } from "./liveness.ts";
import { type Holding, StateTracker } from "./state-tracker.ts";
import { Local, type Variable, type Variables } from "./variables.ts";
import { ByteWriter } from "./wasm/byte-writer.ts";
import {
  add,
  and,
  type Expression,
  eq,
  gtS,
  i32,
  isConstant,
  local,
  ne,
  not,
  shrU,
  writeExpression,
} from "./wasm/expression.ts";
import { Op, Type } from "./wasm/opcodes.ts";

/** What V8 leaves of x64's registers, once it has the memory, its stack limit and the budget in some. */
const HOST_REGISTERS = 7;
/** More cases than this are chosen by a table. */
const LONGEST_CHAIN = 4;

type Case = readonly [key: number, node: Node];

export class RegionWriter {
  private readonly out = new ByteWriter();
  private readonly state: StateTracker;
  /** How many blocks are open. */
  private depth = 0;
  /** The depth of the block that ends just before each item, and of each loop itself. */
  private readonly blockBefore = new Map<Item, number>();
  private readonly loopStart = new Map<Loop, number>();
  private readonly expectations = new Map<Item, Holding>();
  private readonly labels = new Map<Node, number>();
  /** The node being written, and the innermost loop that is open. */
  private node: Node | undefined = undefined;
  private loop: Loop | undefined = undefined;

  constructor(
    variables: Variables,
    private readonly exits: Exit[],
    private readonly entries: readonly Node[],
  ) {
    this.state = new StateTracker(this.out, variables.held);
    for (const entry of entries) this.labelOf(entry);
  }

  write(items: readonly Item[]): Uint8Array {
    const { out } = this;
    this.setLocal(Local.Next, i32(BAILED));
    // This is the base address for the store of the exit's index, at the very end.
    out.opWith(Op.I32Const, 0);
    // Every exit branches out of this block, with its own index.
    this.open(Op.Block, Type.I32);
    this.sequence(items, () => this.dispatch(this.entries.slice(1), this.entries[0]));
    out.op(Op.Unreachable);
    this.close();
    out.access(Op.I32Store, Shared.Exit);
    out.opWith(Op.LocalGet, Local.Next);
    out.opWith(Op.LocalGet, Local.Budget);
    // The code is kept for as long as the region, so it leaves the writer's much larger buffer behind.
    return out.view().slice();
  }

  private sequence(items: readonly Item[], writeStart: () => void): void {
    for (let index = items.length - 1; index >= 0; index--) this.blockBefore.set(items[index], this.open(Op.Block));
    this.node = undefined;
    writeStart();
    for (const item of items) {
      this.close();
      this.state.assume(this.expectationOf(item));
      if (item instanceof Loop) {
        this.loopStart.set(item, this.open(Op.Loop));
        this.loop = item;
        this.sequence(item.items, () => this.dispatch([...item.sideEntries], item.head));
        this.loop = item.parent;
        this.close();
      } else {
        this.node = item;
        this.statements(item.statements);
      }
    }
  }

  /** Goes to the node that the label names. */
  private dispatch(others: readonly Node[], usual: Node): void {
    const label = local(Local.Label);
    const cases = others.map((node): Case => [this.labelOf(node), node]);
    if (cases.length > 1 && this.loop) this.when(ne(label, this.labelOf(usual)), () => this.choose(label, 0, cases));
    else this.choose(label, 0, cases);
    this.goTo(usual);
  }

  private statements(statements: readonly Statement[]): void {
    const { out, state } = this;
    for (const statement of statements) {
      if (isDead(statement)) continue;
      const { value, address, exit } = statement;
      state.fetch(value.reads | (address?.reads ?? 0));
      if (statement.variable) {
        this.assign(statement.variable, value);
      } else if (address) {
        writeExpression(out, address);
        writeExpression(out, value);
        out.access(statement.storeOp, statement.offset);
      } else if (statement.body) {
        this.conditional(statement, statement.body);
      } else if (!exit) {
        // Between the two halves of a node that was split.
        this.goTo((statement.targets ?? [])[0]);
      } else if (statement.targets) {
        this.jump(value, statement.targets, exit);
      } else {
        this.bail(value, exit);
      }
    }
  }

  private assign(variable: Variable, value: Expression): void {
    if (variable.op === Op.LocalGet) {
      this.setLocal(variable.value, value);
      this.state.noteAssignment(variable);
    } else {
      writeExpression(this.out, variable.operands[0]);
      writeExpression(this.out, value);
      this.out.access(variable.storeOp, variable.value);
    }
  }

  /** After the body, the state must be in the same place whether or not the body has run. */
  private conditional({ value: condition, observedAfter, unlikely }: Statement, body: readonly Statement[]): void {
    const { state } = this;
    const rejoins = body.length === 0 || !endsBlock(body[body.length - 1]);
    if (rejoins && !unlikely && body.some(({ action }) => action === Action.Bail)) state.flush(~this.kept);
    let changed = 0;
    this.when(condition, (before) => {
      this.statements(body);
      if (!rejoins) return;
      state.flush(observedAfter & ~before.valid);
      changed = state.dirty & before.valid;
    });
    state.dirty |= changed;
  }

  private bail(condition: Expression, exit: Exit): void {
    const { out, state } = this;
    if (isConstant(condition)) {
      if (condition.value !== 0) this.leave(exit);
      return;
    }
    state.flush(~this.kept);
    if (state.dirty !== 0) {
      this.when(condition, () => this.leave(exit));
    } else {
      // With nothing to store, one conditional branch does it. The exit's index is dropped if that is not taken.
      writeExpression(out, i32(this.exits.push(exit) - 1));
      writeExpression(out, condition);
      out.opWith(Op.BrIf, this.depth - 1);
      out.op(Op.Drop);
    }
  }

  private jump(address: Expression, targets: readonly Node[], exit: Exit): void {
    this.setLocal(Local.Budget, add(local(Local.Budget), -exit.uncounted));
    if (isConstant(address) && targets.length > 0) {
      this.goTo(targets[0]);
      return;
    }
    if (targets.length > 1) this.state.flush(~this.kept);
    this.choose(
      address,
      2,
      targets.map((node): Case => [node.address, node]),
    );
    this.setLocal(Local.Next, address);
    this.leave(exit);
  }

  private leave(exit: Exit): void {
    this.state.flush(ALL_STATE);
    writeExpression(this.out, i32(this.exits.push(exit) - 1));
    this.branch(1);
  }

  /** Goes to the node whose key is `value`, if there is one. The keys' low `shift` bits are all the same. */
  private choose(value: Expression, shift: number, cases: readonly Case[]): void {
    const chain = (links: readonly Case[]): void => {
      for (const [key, node] of links) this.when(eq(value, key), () => this.goTo(node));
    };
    if (cases.length <= LONGEST_CHAIN) {
      chain(cases);
      return;
    }
    const { out } = this;
    const { mask, buckets } = hashCases(cases, shift);
    const end = this.open(Op.Block);
    const depths = new Map([...buckets.keys()].map((hash) => [hash, this.open(Op.Block)]));
    writeExpression(out, and(shrU(value, shift), mask));
    out.opWith(Op.BrTable, mask);
    for (let hash = 0; hash <= mask; hash++) out.unsigned(this.depth - (depths.get(hash) ?? end));
    for (const bucket of [...buckets.values()].reverse()) {
      this.close();
      chain(bucket);
      this.branch(end);
    }
    this.close();
  }

  /** Puts the state where the target expects it, checks the budget if the jump closes a cycle, and branches. */
  private goTo(target: Node): void {
    const { state, node } = this;
    const backwards = node !== undefined && target.loop?.head === target && isInside(node, target.loop);
    // The jump enters the outermost loop that holds its target and is not open.
    let item: Item = backwards && target.loop ? target.loop : target;
    let labelled = item instanceof Loop && item.sideEntries.size > 0;
    for (let loop = target.loop; !backwards && loop && !this.isOpen(loop); loop = loop.parent) {
      item = loop;
      labelled ||= loop.sideEntries.size > 0;
    }
    state.conform(this.expectationOf(item), target.observed);
    if (node && checksBudget(node, target)) {
      this.when(not(gtS(local(Local.Budget), 0)), () => {
        this.setLocal(Local.Next, i32(target.address));
        this.leave({ reason: ExitReason.Final, address: target.address, uncounted: 0, word: undefined });
      });
    }
    if (labelled) this.setLocal(Local.Label, i32(this.labelOf(target)));
    this.branch((backwards && item instanceof Loop ? this.loopStart.get(item) : this.blockBefore.get(item)) ?? 0);
  }

  private isOpen(loop: Loop): boolean {
    return this.loop !== undefined && isInside(this.loop.head, loop);
  }

  /** Where an item expects the guest's state. For a node, the first jump to it that is written decides. */
  private expectationOf(item: Item): Holding {
    let expectation = this.expectations.get(item);
    if (!expectation) {
      expectation = item instanceof Loop ? loopExpectation(item) : this.nodeExpectation(item);
      this.expectations.set(item, expectation);
    }
    return expectation;
  }

  private nodeExpectation(node: Node): Holding {
    const { valid, dirty } = this.state;
    const { loop, read, observed } = node;
    const onlyWayIn = node.predecessorCount === 1 || loop?.head === node;
    if (onlyWayIn) return { valid: valid & observed, dirty: dirty & observed };
    // Where paths meet in a tight loop, any of them may bring a new value of what the loop writes.
    const kept = loop && isTight(loop) ? loop.writes & keptIn(loop) & (isRoomy(loop) ? observed : read) : dirty & read;
    return { valid: (valid & read) | kept, dirty: kept };
  }

  /** The state that may stay in locals past an exit, which then stores it. */
  private get kept(): number {
    return this.loop ? keptIn(this.loop) : 0;
  }

  private labelOf(node: Node): number {
    const label = this.labels.get(node) ?? this.labels.size;
    this.labels.set(node, label);
    return label;
  }

  /** Writes an `if`, after which the guest's state is taken to be where it was before. */
  private when(condition: Expression, writeBody: (before: Holding) => void): void {
    const before = this.state.snapshot();
    writeExpression(this.out, condition);
    this.open(Op.If);
    writeBody(before);
    this.close();
    this.state.assume(before);
  }

  private setLocal(index: number, value: Expression): void {
    writeExpression(this.out, value);
    this.out.opWith(Op.LocalSet, index);
  }

  private open(op: Op, type: Type = Type.Empty): number {
    this.out.opWith(op, type);
    return ++this.depth;
  }

  private close(): void {
    this.out.op(Op.End);
    this.depth--;
  }

  private branch(depth: number): void {
    this.out.opWith(Op.Br, this.depth - depth);
  }
}

const endsBlock = ({ action, value }: Statement): boolean =>
  action === Action.Jump || (action === Action.Bail && isConstant(value) && value.value !== 0);

/** Whether the host has registers for all that a loop uses, or else would spill some in each pass anyway. */
const isRoomy = ({ head, reads, writes }: Loop): boolean =>
  bitCount((head.read & reads) | (head.observed & writes)) <= HOST_REGISTERS;

/** The state that goes round a loop in locals, memory being out of date. */
function carriedBy(loop: Loop): number {
  return isTight(loop) ? loop.writes & (isRoomy(loop) ? loop.head.observed : loop.head.read) : 0;
}

/** The state that is not stored before a possible exit: what the loop carries, and what each pass overwrites anyway. */
const keptIn = (loop: Loop): number => (isTight(loop) ? carriedBy(loop) | ~loop.head.observed : 0);

function loopExpectation(loop: Loop): Holding {
  const dirty = carriedBy(loop);
  return { valid: (loop.head.read & loop.reads) | dirty, dirty };
}

/** Spreads cases over a table by their keys' low bits, with a table large enough that few share a bucket. */
function hashCases(cases: readonly Case[], shift: number): { mask: number; buckets: Map<number, Case[]> } {
  for (let size = 2 ** Math.ceil(Math.log2(cases.length)); ; size *= 2) {
    const buckets = new Map<number, Case[]>();
    for (const entry of cases) {
      const hash = (entry[0] >>> shift) & (size - 1);
      buckets.set(hash, [...(buckets.get(hash) ?? []), entry]);
    }
    if (buckets.size === cases.length || size >= 4 * cases.length) return { mask: size - 1, buckets };
  }
}
