import { type Box, intersection, isEmpty, overlaps, union } from "../geometry.ts";

/** An area of any shape, as boxes that do not overlap. */
export type Region = readonly Box[];

/** Says whether a point belongs to the result, from whether it is in the first and the second list of boxes. */
type Rule = (inFirst: boolean, inSecond: boolean) => boolean;

interface Operand {
  readonly box: Box;
  readonly list: 0 | 1;
}

type GrowingBox = { -readonly [Edge in keyof Box]: number };

/** There must be at least one. */
export const boundsOf = (boxes: readonly Box[]): Box => boxes.reduce(union);

export function clipped(region: Region, limit: Box): Box[] {
  return region.map((part) => intersection(part, limit)).filter((part) => !isEmpty(part));
}

export function common(first: Region, second: Region): Box[] {
  return combine(first, second, (inFirst, inSecond) => inFirst && inSecond);
}

/** The holes may overlap each other. */
export function without(region: Region, holes: readonly Box[]): Region {
  if (region.length === 0 || holes.length === 0) return region;
  const [regionBounds, holeBounds] = [boundsOf(region), boundsOf(holes)];
  const near = region.filter((part) => overlaps(part, holeBounds));
  const far = region.filter((part) => !overlaps(part, holeBounds));
  const cutting = holes.filter((hole) => overlaps(hole, regionBounds));
  return [...far, ...combine(near, cutting, (inRegion, inHole) => inRegion && !inHole)];
}

/** The area that some boxes cover between them, in few pieces, from the top down. They may overlap. */
export function joined(boxes: readonly Box[]): Box[] {
  return combine(boxes, [], (covered) => covered);
}

/**
 * Works down the screen in bands, within each of which no box begins or ends. Comparing the boxes in pairs would be
 * simpler, but a task can cut the screen into a hundred thousand pieces with a grid of thin windows.
 */
function combine(first: readonly Box[], second: readonly Box[], rule: Rule): Box[] {
  const waiting = [
    ...first.map((box): Operand => ({ box, list: 0 })),
    ...second.map((box): Operand => ({ box, list: 1 })),
  ]
    .filter(({ box }) => !isEmpty(box))
    .sort((a, b) => b.box.y1 - a.box.y1);
  const levels = [...new Set(waiting.flatMap(({ box }) => [box.y0, box.y1]))].sort((a, b) => b - a);
  const result: GrowingBox[] = [];
  let next = 0;
  let crossing: Operand[] = [];
  let aboveByLeftEdge = new Map<number, GrowingBox>();
  for (let band = 1; band < levels.length; band++) {
    const [y1, y0] = [levels[band - 1], levels[band]];
    crossing = crossing.filter(({ box }) => box.y0 < y1);
    while (waiting[next]?.box.y1 === y1) crossing.push(waiting[next++]);
    const byLeftEdge = new Map<number, GrowingBox>();
    for (const [x0, x1] of spansAcross(crossing, rule)) {
      const above = aboveByLeftEdge.get(x0);
      const piece = above?.x1 === x1 ? above : { x0, y0, x1, y1 };
      if (piece !== above) result.push(piece);
      piece.y0 = y0;
      byLeftEdge.set(x0, piece);
    }
    aboveByLeftEdge = byLeftEdge;
  }
  return result;
}

/** The left and right ends of each stretch of a band that the rule keeps. */
function spansAcross(crossing: readonly Operand[], rule: Rule): [number, number][] {
  const edges: { x: number; list: 0 | 1; step: number }[] = [];
  for (const { box, list } of crossing) edges.push({ x: box.x0, list, step: 1 }, { x: box.x1, list, step: -1 });
  edges.sort((a, b) => a.x - b.x);
  const spans: [number, number][] = [];
  const depths = [0, 0];
  let start: number | undefined;
  for (const [index, { x, list, step }] of edges.entries()) {
    depths[list] += step;
    if (edges[index + 1]?.x === x) continue;
    if (rule(depths[0] > 0, depths[1] > 0)) start ??= x;
    else if (start !== undefined) {
      spans.push([start, x]);
      start = undefined;
    }
  }
  return spans;
}
