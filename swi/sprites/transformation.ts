// The registers of OS_SpriteOp 55 and 56: flags in R3, part of the sprite at R4, and where it goes at R6.
import { type Box, box, boxAt, isEmpty } from "../geometry.ts";
import { compose, type Matrix, matrixOfWords, scaling, translation } from "../matrix.ts";
import { emptySource, notLinear, reservedFlags, sourceOutsideSprite } from "./errors.ts";
import type { SpriteRequest } from "./request.ts";
import type { Sprite } from "./sprite.ts";

const enum TransformFlag {
  Corners = 1,
  SourceGiven = 2,
  All = Corners | SourceGiven,
}

/** Places are in 256ths of an OS unit. */
const DRAW_UNIT = 256;

/** The matrix that takes the corners (x0, y0), (x1, y0), (x1, y1) and (x0, y1) of a box to four points. */
function matrixOfCorners({ x0, y0, x1, y1 }: Box, [ax, ay, bx, by, cx, cy, dx, dy]: Int32Array): Matrix {
  if (ax + cx !== bx + dx || ay + cy !== by + dy) throw notLinear();
  const toUnitSquare = compose(translation(-x0, -y0), scaling(1 / (x1 - x0), 1 / (y1 - y0)));
  return compose(toUnitSquare, [bx - ax, by - ay, dx - ax, dy - ay, ax, ay]);
}

/** The part of the sprite to plot, and the matrix that takes its pixels to the destination's. */
export function transformationOf(request: SpriteRequest, sprite: Sprite): { source: Box; matrix: Matrix } {
  const { r, graphics } = request;
  if (r[3] > TransformFlag.All) throw reservedFlags();
  // Its edges may be given either way round, which decides the corner that each of four points stands for.
  const given =
    r[3] & TransformFlag.SourceGiven ? boxAt(request.wordsAt(4, 4), 0) : box(0, sprite.height, sprite.width, 0);
  const { x0, y0, x1, y1 } = given;
  const source = box(Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
  if (isEmpty(source)) throw emptySource();
  if (source.x0 < 0 || source.y0 < 0 || source.x1 > sprite.width || source.y1 > sprite.height) {
    throw sourceOutsideSprite();
  }
  const ownSize = scaling(DRAW_UNIT << sprite.mode.xEig, DRAW_UNIT << sprite.mode.yEig);
  const toDrawUnits =
    r[3] & TransformFlag.Corners
      ? matrixOfCorners(given, request.wordsAt(6, 8))
      : compose(ownSize, matrixOfWords(request.wordsAt(6, 6)));
  const { origin, mode } = graphics;
  const toPixels = compose(
    translation(origin.x * DRAW_UNIT, origin.y * DRAW_UNIT),
    scaling(1 / (DRAW_UNIT << mode.xEig), 1 / (DRAW_UNIT << mode.yEig)),
  );
  return { source, matrix: compose(toDrawUnits, toPixels) };
}
