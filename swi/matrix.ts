import { type Box, box } from "./geometry.ts";

/** Takes (x, y) to (a x + c y + e, b x + d y + f). */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];
/** In a block of memory, a matrix's first four words are in 65536ths. */
const ONE = 0x10000;

export const scaling = (x: number, y: number): Matrix => [x, 0, 0, y, 0, 0];
export const translation = (x: number, y: number): Matrix => [1, 0, 0, 1, x, y];

/** The matrix that four or six words describe. */
export function matrixOfWords([a, b, c, d, e = 0, f = 0]: Iterable<number>): Matrix {
  return [a / ONE, b / ONE, c / ONE, d / ONE, e, f];
}

export function wordsOfMatrix([a, b, c, d, e, f]: Matrix): number[] {
  return [a * ONE, b * ONE, c * ONE, d * ONE, e, f];
}

/** The matrix that does each of these in turn. */
export function compose(...matrices: readonly Matrix[]): Matrix {
  return matrices.reduce(([a, b, c, d, e, f], [p, q, r, s, t, u]) => [
    a * p + b * r,
    a * q + b * s,
    c * p + d * r,
    c * q + d * s,
    e * p + f * r + t,
    e * q + f * s + u,
  ]);
}

/** The smallest box that holds what a box becomes. */
export function transformedBox({ x0, y0, x1, y1 }: Box, [a, b, c, d, e, f]: Matrix): Box {
  const least = (across: number, up: number): number => Math.min(across * x0, across * x1) + Math.min(up * y0, up * y1);
  const most = (across: number, up: number): number => -least(-across, -up);
  return box(least(a, c) + e, least(b, d) + f, most(a, c) + e, most(b, d) + f);
}

/** The box of whole numbers that holds a box. */
export function roundedOut({ x0, y0, x1, y1 }: Box): Box {
  return box(Math.floor(x0), Math.floor(y0), Math.ceil(x1), Math.ceil(y1));
}
