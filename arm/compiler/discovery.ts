/** Chooses the instructions of a region: those that have run and can be reached from its root, within limits. */
import { SubPage } from "../layout.ts";
import type { Mmu } from "../mmu.ts";
import type { PhysicalMemory } from "../physical-memory.ts";
import type { CodeCache } from "./code-cache.ts";
import { type Flow, FlowKind, type FrontEnd } from "./front-end.ts";
import { Node } from "./graph.ts";
import { arrangeLoops } from "./loops.ts";
import type { Profile } from "./profile.ts";
import { LARGEST_REGION, type Region } from "./region.ts";

/** In instructions, for two passes or more. */
export const LARGEST_UNROLLED = 32;
const DEEPEST_INLINING = 4;
/** A region this small is copied into any other that runs into it. */
const SMALL_REGION = 24;
/** A computed call with more targets than this goes through the dispatcher. */
const MOST_CALLEES = 64;

/** Stands for an instruction that is patched too often to be compiled, and so is fetched each time. */
const REWRITTEN: Flow = { kind: FlowKind.Interpreted, conditional: false, target: undefined };

/** Whether an instruction may jump back over so few others that two passes could be unrolled. */
function closesShortLoop({ kind, conditional, target }: Flow, address: number): boolean {
  if (kind !== FlowKind.Jump || !conditional || target === undefined) return false;
  return (address - target) >>> 2 < LARGEST_UNROLLED / 2;
}

export interface Instruction {
  /** Undefined if it is to be fetched each time. */
  readonly word: number | undefined;
  readonly flow: Flow;
  /** The nodes that it jumps to or calls. */
  readonly targets: Node[];
}

/** The region's own code, or one inlined copy of a subroutine. */
class Frame {
  readonly instructions = new Map<number, Instruction>();
  readonly nodes = new Map<number, Node>();
  /** Where its returns are expected to go. Returns are always checked, so a wrong guess only costs time. */
  readonly returns: Node[] = [];
  /** Whether control may leave the region here, and return to the caller from outside. */
  leaky = false;
  readonly depth: number;

  constructor(
    readonly entry: number,
    readonly caller: Frame | undefined,
  ) {
    this.depth = caller ? caller.depth + 1 : 0;
  }
}

export interface Surroundings {
  readonly ram: PhysicalMemory;
  readonly mmu: Mmu;
  readonly profile: Profile;
  readonly cache: CodeCache;
}

/**
 * Finds a region. If its root is inside a loop, the region stops short of that loop's head: a loop that is entered in
 * the middle compiles badly, and the head will get a region of its own.
 */
export function discover(surroundings: Surroundings, frontEnd: FrontEnd, region: Region): Discovery {
  const whole = new Discovery(surroundings, frontEnd, region, new Set());
  const [root] = whole.nodes;
  for (const node of whole.nodes) node.successors = whole.successorsOf(node);
  arrangeLoops(whole.nodes);
  for (const node of whole.nodes) node.successors = [];
  let head = root;
  // A root that is part of the way round a loop gives way to its head, unless that has been compiled as well already.
  if (root.loop && (region.revision > 0 || !surroundings.cache.find(region.variant, root.loop.head.address))) {
    head = root.loop.head;
    region.root = head.address;
  }
  const barriers = new Set<number>();
  for (let loop = root.loop; loop; loop = loop.parent) if (loop.head !== head) barriers.add(loop.head.address);
  return barriers.size === 0 && head === root ? whole : new Discovery(surroundings, frontEnd, region, barriers);
}

/** One search from a root. It fills in the region's size and words, and makes the nodes that translation will fill. */
export class Discovery {
  readonly nodes: Node[] = [];
  /** The frame of each node, by its index. */
  private readonly frames: Frame[] = [];
  /** Where the region must be entered: its root, and where control comes back after leaving it. */
  readonly entries = new Set<Node>();

  constructor(
    private readonly surroundings: Surroundings,
    private readonly frontEnd: FrontEnd,
    private readonly region: Region,
    private readonly barriers: ReadonlySet<number>,
  ) {
    region.barriers = barriers;
    region.size = 0;
    region.words.clear();
    region.subPages.clear();
    this.entries.add(this.nodeAt(new Frame(region.root, undefined), region.root));
    for (const node of this.nodes) this.scan(this.frameOf(node), node.address);
    for (const frame of new Set(this.frames)) {
      if (frame.leaky) for (const node of frame.returns) if (!this.ownerOf(node.address)) this.entries.add(node);
    }
  }

  frameOf(node: Node): Frame {
    return this.frames[node.index];
  }

  /** A node lacks instructions if the region grew too large before its turn came. */
  isPresent(node: Node): boolean {
    return this.frameOf(node).instructions.has(node.address);
  }

  /** The nodes that an instruction may jump to. */
  targetsOf(frame: Frame, { flow, targets }: Instruction): Node[] {
    return (flow.kind === FlowKind.Return ? frame.returns : targets).filter((node) => this.isPresent(node));
  }

  successorsOf(node: Node): Node[] {
    const frame = this.frameOf(node);
    const successors: Node[] = [];
    for (let { address } = node; ; address = (address + 4) | 0) {
      const instruction = frame.instructions.get(address);
      if (!instruction) return successors;
      const next = address === node.address ? undefined : frame.nodes.get(address);
      if (next) return [...successors, next];
      if (instruction.flow.kind === FlowKind.Next) continue;
      successors.push(...this.targetsOf(frame, instruction));
      if (!instruction.flow.conditional) return successors;
    }
  }

  private nodeAt(frame: Frame, address: number): Node {
    let node = frame.nodes.get(address);
    if (!node) {
      // Control first reaches a loop at its head, so nodes rank in the order that they first ran, callers before callees.
      const rank = frame.depth * 2 ** 32 + this.surroundings.profile.order(address);
      node = new Node(address, this.nodes.length, rank);
      this.nodes.push(node);
      this.frames.push(frame);
      frame.nodes.set(address, node);
    }
    return node;
  }

  /** Takes instructions in a straight line. One that is met twice starts a node, since two paths meet there. */
  private scan(frame: Frame, start: number): void {
    for (let address = start; ; address = (address + 4) | 0) {
      if (frame.instructions.has(address)) {
        this.nodeAt(frame, address);
        return;
      }
      if (this.region.size >= LARGEST_REGION) return;
      if (address !== start && !this.admits(frame, (address - 4) | 0, address)) return;
      const instruction = this.take(frame, address);
      if (!instruction) return;
      this.follow(frame, address, instruction);
      if (instruction.flow.kind !== FlowKind.Next && !instruction.flow.conditional) return;
    }
  }

  private take(frame: Frame, address: number): Instruction | undefined {
    const { ram, mmu, cache } = this.surroundings;
    const physical = mmu.translate(address, false, this.region.user);
    if (physical < 0) return undefined;
    const word = cache.isOftenRewritten(physical) ? undefined : ram.words[physical >> 2] | 0;
    const previous = address & SubPage.Mask ? ram.words[(physical >> 2) - 1] | 0 : 0;
    const instruction = {
      word,
      flow: word === undefined ? REWRITTEN : this.frontEnd.flow(word, address, previous),
      targets: [],
    };
    frame.instructions.set(address, instruction);
    if (word !== undefined) this.region.words.add(physical);
    this.region.subPages.set(address & ~SubPage.Mask, physical & ~SubPage.Mask);
    this.region.size++;
    return instruction;
  }

  /** Makes nodes for wherever an instruction may pass control. */
  private follow(frame: Frame, address: number, { flow, targets }: Instruction): void {
    if (flow.kind === FlowKind.Next || flow.kind === FlowKind.Return) return;
    if (flow.kind === FlowKind.Interpreted) {
      this.resumeAfter(frame, address);
      return;
    }
    const candidates = flow.target === undefined ? [...this.surroundings.profile.targetsOf(address)] : [flow.target];
    for (const target of candidates) {
      if (flow.kind === FlowKind.Jump) {
        if (this.admits(frame, address, target)) targets.push(this.nodeAt(frame, target));
      } else if (candidates.length <= MOST_CALLEES) {
        const callee = this.inline(frame, address, target);
        if (callee) targets.push(callee);
      }
    }
    // An unrolled loop has several ways out, so what follows it must be a node.
    const next = (address + 4) | 0;
    if (closesShortLoop(flow, address) && this.admits(frame, address, next)) this.nodeAt(frame, next);
    const allInlined = targets.length > 0 && targets.length === candidates.length;
    if (flow.kind === FlowKind.Call && !allInlined) this.resumeAfter(frame, address);
  }

  /** Makes an entry after an instruction that leaves the region for a while, unless there is one elsewhere. */
  private resumeAfter(frame: Frame, address: number): void {
    const next = (address + 4) | 0;
    if (!this.hasRun(next)) return;
    if (!this.ownerOf(next)) this.entries.add(this.nodeAt(frame, next));
    for (let around: Frame | undefined = frame; around; around = around.caller) around.leaky = true;
  }

  /** The first node of a copy of the subroutine, if it deserves one. A recursive call reuses the copy that it is in. */
  private inline(frame: Frame, address: number, target: number): Node | undefined {
    const next = (address + 4) | 0;
    if (!this.hasRun(target) || !this.hasRun(next)) return undefined;
    let callee: Frame | undefined = frame;
    while (callee && callee.entry !== target) callee = callee.caller;
    if (!callee) {
      const size = this.ownerOf(target)?.size ?? 0;
      const fits = this.region.size + size < LARGEST_REGION && frame.depth < DEEPEST_INLINING;
      if (!fits || !this.region.links.has(address)) return undefined;
      callee = new Frame(target, frame);
    }
    callee.returns.push(this.nodeAt(frame, next));
    return this.nodeAt(callee, target);
  }

  /** Code that is already compiled is left where it is, until the way to it proves hot. */
  private admits(frame: Frame, from: number, to: number): boolean {
    if (frame.instructions.has(to)) return true;
    if (!this.hasRun(to) || (!frame.caller && this.barriers.has(to))) return false;
    return frame.caller !== undefined || (this.ownerOf(to)?.size ?? 0) <= SMALL_REGION || this.region.links.has(from);
  }

  private ownerOf(address: number): Region | undefined {
    return this.surroundings.cache.find(this.region.variant, address);
  }

  private hasRun(address: number): boolean {
    const { ram, mmu, profile, cache } = this.surroundings;
    const physical = address & 3 ? -1 : mmu.translate(address, false, this.region.user);
    return physical >= 0 && (profile.hasRun(address, ram.words[physical >> 2] | 0) || cache.isOftenRewritten(physical));
  }
}
