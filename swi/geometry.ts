// Points and rectangles, for everything that draws. Whoever holds one says what its units are.

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** From (x0, y0) up to, but not including, (x1, y1), as RISC OS's own blocks have it. */
export interface Box {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export const box = (x0: number, y0: number, x1: number, y1: number): Box => ({ x0, y0, x1, y1 });
/** The box that four words of a block describe. */
export const boxAt = (words: ArrayLike<number>, start: number): Box =>
  box(words[start], words[start + 1], words[start + 2], words[start + 3]);
export const edgesOf = ({ x0, y0, x1, y1 }: Box): number[] => [x0, y0, x1, y1];
export const widthOf = ({ x0, x1 }: Box): number => x1 - x0;
export const heightOf = ({ y0, y1 }: Box): number => y1 - y0;
export const centreOf = ({ x0, y0, x1, y1 }: Box): Point => ({ x: (x0 + x1) / 2, y: (y0 + y1) / 2 });
export const isEmpty = ({ x0, y0, x1, y1 }: Box): boolean => x0 >= x1 || y0 >= y1;
export const moved = ({ x0, y0, x1, y1 }: Box, { x, y }: Point): Box => box(x0 + x, y0 + y, x1 + x, y1 + y);
export const inset = ({ x0, y0, x1, y1 }: Box, x: number, y = x): Box => box(x0 + x, y0 + y, x1 - x, y1 - y);
export const offsetBetween = (from: Point, to: Point): Point => ({ x: to.x - from.x, y: to.y - from.y });
export const contains = ({ x0, y0, x1, y1 }: Box, { x, y }: Point): boolean => x >= x0 && x < x1 && y >= y0 && y < y1;
export const overlaps = (a: Box, b: Box): boolean => !isEmpty(intersection(a, b));
export const sameBox = (a: Box, b: Box): boolean => a.x0 === b.x0 && a.y0 === b.y0 && a.x1 === b.x1 && a.y1 === b.y1;

/** Where the limits cross, the lower one wins. */
export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(value, high));

/** The box that has two pixels, or two character cells, in opposite corners. */
export function boxThrough(a: Point, b: Point): Box {
  return box(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x) + 1, Math.max(a.y, b.y) + 1);
}

/** It is empty, and may be inside out, if they do not overlap. */
export function intersection(a: Box, b: Box): Box {
  return box(Math.max(a.x0, b.x0), Math.max(a.y0, b.y0), Math.min(a.x1, b.x1), Math.min(a.y1, b.y1));
}

/** What is left of a box around a hole, as up to four boxes. */
export function around(whole: Box, hole: Box): Box[] {
  const cut = intersection(whole, hole);
  if (isEmpty(cut)) return [whole];
  return [
    box(whole.x0, cut.y1, whole.x1, whole.y1),
    box(whole.x0, cut.y0, cut.x0, cut.y1),
    box(cut.x1, cut.y0, whole.x1, cut.y1),
    box(whole.x0, whole.y0, whole.x1, cut.y0),
  ].filter((part) => !isEmpty(part));
}

/** The smallest box that holds both. */
export function union(a: Box, b: Box): Box {
  return box(Math.min(a.x0, b.x0), Math.min(a.y0, b.y0), Math.max(a.x1, b.x1), Math.max(a.y1, b.y1));
}
