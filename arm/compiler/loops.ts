/**
 * Arranges any graph as nested loops, which is the only form that WebAssembly has. Each strongly connected component
 * is a loop; without the jumps to its head, what is left of it is arranged in the same way.
 */
import { type Item, isInside, Loop, type Node } from "./graph.ts";

export function arrangeLoops(nodes: readonly Node[]): Item[] {
  for (const node of nodes) {
    node.loop = undefined;
    node.checksBudget = false;
  }
  return arrange(nodes, undefined);
}

function arrange(nodes: readonly Node[], around: Loop | undefined): Item[] {
  const follows = (node: Node): boolean => node.loop === around && node !== around?.head;
  return components(nodes, follows).map((component) => {
    const head = component.length === 1 ? component[0] : chooseHead(component, nodes);
    if (component.length === 1 && !(follows(head) && head.successors.includes(head))) return head;
    const loop = new Loop(head, around);
    head.checksBudget = true;
    for (const node of component) {
      node.loop = loop;
      loop.size += node.size;
    }
    loop.items = arrange([head, ...component], loop);
    return loop;
  });
}

/**
 * A loop with one way in has its head there. A tangle with several, as a recursive subroutine's returns make, is best
 * cut where most of its cycles pass, so that what is left needs no more loops.
 */
function chooseHead(component: readonly Node[], nodes: readonly Node[]): Node {
  const members = new Set(component);
  const waysIn = new Set(
    nodes.flatMap((node) => (members.has(node) ? [] : node.successors.filter((next) => members.has(next)))),
  );
  const first = component.reduce((best, node) => (node.rank < best.rank ? node : best));
  if (waysIn.size < 2) return first;
  const arrivals = new Map<Node, number>();
  for (const node of component)
    for (const next of new Set(node.successors)) arrivals.set(next, (arrivals.get(next) ?? 0) + 1);
  // The number of ways through a node. One must beat the first by a margin to be chosen instead.
  const traffic = (node: Node): number =>
    (arrivals.get(node) ?? 0) * new Set(node.successors.filter((next) => members.has(next))).size;
  return component.reduce((best, node) => (traffic(node) > traffic(best) + 1 ? node : best), first);
}

/** Tarjan's algorithm. The components come in an order in which the edges between them go forwards. */
function components(nodes: readonly Node[], follows: (node: Node) => boolean): Node[][] {
  const found: Node[][] = [];
  const stack: Node[] = [];
  const order = new Map<Node, number>();
  const visit = (node: Node): number => {
    const place = stack.push(node) - 1;
    order.set(node, place);
    let lowest = place;
    for (const next of node.successors) if (follows(next)) lowest = Math.min(lowest, order.get(next) ?? visit(next));
    if (lowest < place) return lowest;
    const component = stack.splice(place);
    for (const member of component) order.set(member, Number.POSITIVE_INFINITY);
    found.push(component);
    return Number.POSITIVE_INFINITY;
  };
  for (const node of nodes) if (!order.has(node)) visit(node);
  return found.reverse();
}

/** Notes, in each loop, the nodes that are entered from outside it or from outside the region. */
export function findSideEntries(nodes: readonly Node[], entries: readonly Node[]): void {
  const enter = (from: Node | undefined, to: Node): void => {
    for (let loop = to.loop; loop && !(from && isInside(from, loop)); loop = loop.parent) {
      if (loop.head !== to) loop.sideEntries.add(to);
    }
  };
  for (const entry of entries) enter(undefined, entry);
  for (const node of nodes) for (const next of node.successors) enter(node, next);
}
