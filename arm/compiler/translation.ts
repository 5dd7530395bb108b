/** Turns the instructions that discovery chose into one WebAssembly function. */
import { BlockBuilder } from "./block-builder.ts";
import { type Discovery, discover, type Instruction, LARGEST_UNROLLED, type Surroundings } from "./discovery.ts";
import { copyPrefixes, copySteppingStones } from "./duplication.ts";
import { FlowKind, type FrontEnd } from "./front-end.ts";
import { ExitReason, type Node } from "./graph.ts";
import { analyseLiveness } from "./liveness.ts";
import { arrangeLoops, findSideEntries } from "./loops.ts";
import { WindowChooser } from "./memory-guards.ts";
import type { Region } from "./region.ts";
import { RegionWriter } from "./region-writer.ts";
import { REGION_SIGNATURE, Variables } from "./variables.ts";
import type { FunctionBody } from "./wasm/module.ts";
import type { Windows } from "./windows.ts";

/** How many passes of a short loop are unrolled into one. */
const MOST_PASSES = 4;

/** Fills in a region whose root can be fetched, puts it in the cache, and returns its code. */
export function compileRegion(
  surroundings: Surroundings,
  windows: Windows,
  frontEnd: FrontEnd,
  region: Region,
): FunctionBody {
  const { profile, cache } = surroundings;
  const discovery = discover(surroundings, frontEnd, region);
  cache.claim(region);

  const variables = new Variables();
  const entries = new Map<number, Node>();
  for (const node of discovery.entries) {
    if (discovery.isPresent(node) && !entries.has(node.address)) entries.set(node.address, node);
  }
  const chooser = new WindowChooser(windows, profile, region);
  const nodes = followFrom(entries.values(), (node) => {
    const { instructions } = discovery.frameOf(node);
    const block = new BlockBuilder(node, variables, chooser, (address) => instructions.get(address)?.word);
    translateNode(node, block, frontEnd, discovery);
  });

  copySteppingStones(nodes);
  const items = arrangeLoops(nodes);
  // A loop is left at its head when the budget runs out. An inner one is entered again through a region of its own.
  for (const node of nodes) {
    if (node.loop?.head !== node || node.loop.parent || entries.has(node.address)) continue;
    const isCompiledElsewhere = discovery.frameOf(node).caller && cache.find(region.variant, node.address);
    if (!isCompiledElsewhere) entries.set(node.address, node);
  }
  const entryNodes = [...entries.values()];
  for (const [label, node] of entryNodes.entries()) {
    region.entries.set(node.address, label);
    node.predecessorCount++;
  }

  analyseLiveness(nodes);
  const { length } = nodes;
  copyPrefixes(items, nodes);
  if (nodes.length > length) analyseLiveness(nodes);
  findSideEntries(nodes, entryNodes);
  const instructions = new RegionWriter(variables, region.exits, entryNodes).write(items);
  cache.install(region);
  return { signature: REGION_SIGNATURE, locals: variables.locals, instructions };
}

/** Translates every node that can be reached, which gives it its successors. Returns those nodes. */
function followFrom(entries: Iterable<Node>, translate: (node: Node) => void): Node[] {
  const reached = new Set(entries);
  for (const node of reached) {
    translate(node);
    for (const next of node.successors) {
      reached.add(next);
      next.predecessorCount++;
    }
  }
  return [...reached];
}

function translateNode(node: Node, block: BlockBuilder, frontEnd: FrontEnd, discovery: Discovery): void {
  const frame = discovery.frameOf(node);
  const translate = frontEnd.startBlock(block);
  let passes = 1;
  for (let { address } = node; ; address = (address + 4) | 0) {
    const instruction = frame.instructions.get(address);
    const next = address === node.address ? undefined : frame.nodes.get(address);
    if (!instruction || next) {
      block.runOn(address, instruction && next);
      return;
    }
    const { word, flow } = instruction;
    block.begin(address, discovery.targetsOf(frame, instruction), reasonForLeaving(instruction));
    if (word === undefined) block.interpret();
    else translate(word, address);
    if (flow.kind !== FlowKind.Next && !flow.conditional) return;
    // A short loop is unrolled, which shares its checks of the budget and of its pointers among several passes.
    const isShort = passes < MOST_PASSES && (node.size / passes) * (passes + 1) <= LARGEST_UNROLLED;
    const after = frame.nodes.get((address + 4) | 0);
    if (isShort && block.continueLoop(after && discovery.isPresent(after) ? after : undefined)) {
      passes++;
      address = node.address - 4;
    }
  }
}

function reasonForLeaving({ flow }: Instruction): ExitReason {
  if (flow.kind === FlowKind.Return) return ExitReason.Final;
  return flow.target === undefined ? ExitReason.ComputedJump : ExitReason.Jump;
}
