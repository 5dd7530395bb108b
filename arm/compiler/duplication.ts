/**
 * Copies a few statements into each of the paths that meet at a node, so that less state crosses the meeting point.
 *
 * Take a loop that starts with a load and ends with CMP and BNE. No instruction reads those flags after the BNE, but the
 * load may leave the region, and must then show them. So every pass would work out all four flags, to hand them to the
 * loop's head. With a copy of the load's check just after the BNE, V8 works them out only if that exit is taken. The
 * loop's head is then the statement after the check.
 */
import { Action, bitCount, type Item, isInside, isTight, Loop, Node, Statement } from "./graph.ts";
import { i32, isConstant } from "./wasm/expression.ts";

/** The most statements that may be added for one meeting of paths. */
const MOST_COPIED = 64;
const LONGEST_STEPPING_STONE = 4;

/** Copies each node that only assigns a little on the way to another, so that paths meet at that one instead. */
export function copySteppingStones(nodes: Node[]): void {
  for (const node of nodes.slice()) {
    const last = node.statements[node.statements.length - 1];
    const isStone =
      node.predecessorCount > 1 &&
      node.statements.length <= LONGEST_STEPPING_STONE &&
      node.statements.every((statement) => statement === last || statement.action === Action.Assign) &&
      isConstant(last.value) &&
      node.successors.length === 1 &&
      node.successors[0] !== node;
    if (!isStone) continue;
    // If it was the head of a loop, its successor now is.
    node.rank = Math.max(node.rank, node.successors[0].rank + 1);
    for (const source of sourcesOf(node, nodes).slice(1)) {
      nodes.push(copyFor(source, node));
      node.successors[0].predecessorCount++;
    }
  }
}

/**
 * Gives each path to a node its own copy of the node's first statements. Liveness must be known, and
 * is out of date afterwards if this adds to `nodes`.
 */
export function copyPrefixes(items: Item[], nodes: Node[]): void {
  for (let index = items.length - 1; index >= 0; index--) {
    const item = items[index];
    if (item instanceof Loop) copyPrefixes(item.items, nodes);
    const node = item instanceof Loop ? item.head : item;
    const { loop } = node;
    if (!loop || !isTight(loop) || node.predecessorCount < 2 || (item === node && loop.head === node)) continue;
    // The node itself serves the entries to the region, and the jumps from outside the loop, if there are any.
    const sources = sourcesOf(node, nodes).filter((source) => isInside(source, loop));
    const length = bestPrefix(node, loop.writes, MOST_COPIED / sources.length);
    if (length === 0) continue;
    const rest = split(node, length);
    const copies = sources.map((source) => copyFor(source === node ? rest : source, node));
    const kept = node.predecessorCount > 0 ? [node] : [];
    rest.predecessorCount = kept.length + copies.length;
    if (kept.length === 0) nodes.splice(nodes.indexOf(node), 1);
    nodes.push(rest, ...copies);
    if (item === node) {
      items.splice(index, 1, ...kept, ...copies, rest);
    } else {
      // The loop is rotated: the original prefix now comes before it, and the copies at its end.
      node.loop = loop.parent;
      node.checksBudget = false;
      loop.head = rest;
      loop.items = [rest, ...loop.items.slice(1), ...copies];
      items.splice(index, 0, ...kept);
    }
  }
}

const sourcesOf = (node: Node, nodes: readonly Node[]): Node[] =>
  nodes.filter(({ successors }) => successors.includes(node));

/** How many of a node's statements to copy, so that as little as possible of `state` is handed over after them. */
function bestPrefix({ statements, observed }: Node, state: number, longest: number): number {
  let best = 0;
  // Copying must save at least two pieces of state.
  let fewest = bitCount(observed & state) - 1;
  for (const [index, statement] of statements.slice(0, longest).entries()) {
    if (jumps(statement)) break;
    const handedOver = bitCount(statement.observedAfter & state);
    if (statement.action !== Action.Assign && handedOver < fewest) [best, fewest] = [index + 1, handedOver];
  }
  return best;
}

function sibling(node: Node): Node {
  const made = new Node(node.address, node.index, node.rank);
  made.loop = node.loop;
  made.successors = node.successors;
  return made;
}

/** Moves all but a node's first statements to a new node. Its count of instructions runs on across the two. */
function split(node: Node, length: number): Node {
  const rest = sibling(node);
  const onward = new Statement(Action.Jump, i32(rest.address));
  onward.targets = [rest];
  rest.statements = node.statements.splice(length, Number.POSITIVE_INFINITY, onward);
  node.successors = [rest];
  return rest;
}

/** Makes a copy of a node, to which the jumps from `source` then go. */
function copyFor(source: Node, node: Node): Node {
  const copy = sibling(node);
  copy.statements = node.statements.map(clone);
  copy.checksBudget = node.checksBudget;
  copy.predecessorCount = source.successors.filter((next) => next === node).length;
  node.predecessorCount -= copy.predecessorCount;
  const swap = (target: Node): Node => (target === node ? copy : target);
  const redirect = (statement: Statement): void => {
    statement.targets = statement.targets?.map(swap);
    statement.body?.forEach(redirect);
  };
  source.statements.forEach(redirect);
  source.successors = source.successors.map(swap);
  return copy;
}

function clone(statement: Statement): Statement {
  const body = statement.body?.map(clone);
  return Object.assign(new Statement(statement.action, statement.value), statement, { body });
}

const jumps = ({ action, body }: Statement): boolean => action === Action.Jump || (body?.some(jumps) ?? false);
