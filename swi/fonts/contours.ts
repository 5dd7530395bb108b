import { type Box, box, union } from "../geometry.ts";
import type { Matrix } from "../matrix.ts";

/** Closed polygons, each as x, y, x, y and so on. */
export type Contours = readonly (readonly number[])[];

/** The box around some ink, or undefined if there is none. */
export type Bounds = Box | undefined;

export function unite(a: Bounds, b: Bounds): Bounds {
  return a && b ? union(a, b) : (a ?? b);
}

export function boundsOf(contours: Contours): Bounds {
  const values = contours.flat();
  if (values.length === 0) return undefined;
  const [xs, ys] = [0, 1].map((axis) => values.filter((_, index) => index % 2 === axis));
  return box(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
}

export function transformed(contours: Contours, [a, b, c, d, e, f]: Matrix): Contours {
  return contours.map((points) =>
    points.map((value, index) =>
      index % 2 ? b * points[index - 1] + d * value + f : a * value + c * points[index + 1] + e,
    ),
  );
}
