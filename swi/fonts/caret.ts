import { box } from "../geometry.ts";
import { Action } from "../vdu/graphics/ink.ts";
import type { FontManager } from "./manager.ts";
import { placeFor, solidInk } from "./paint.ts";

/**
 * The flourish at each end of a caret that is at least so many OS units high. Its rows go inwards from the end, and
 * each lists how far its pixels are to both sides of the stem.
 */
const FLOURISHES = [
  { height: 48, rows: [[2, 3], [1]] },
  { height: 32, rows: [[1]] },
];

/** Font_Caret. It is exclusive-ORed, so painting it again removes it. */
export function paintCaret(manager: FontManager, r: Uint32Array): void {
  const { graphics, hasGraphics, mode } = manager.vdu.driver.destination;
  if (!hasGraphics) return;
  const [colour, height, flags, x, y] = Int32Array.from(r);
  const ink = solidInk(graphics, colour, Action.Eor);
  const place = placeFor(manager, graphics, flags, x, y);
  const foot = { x: Math.floor(place.x), y: Math.floor(place.y) };
  const head = foot.y + (height >> mode.yEig) - 1;
  const rows = FLOURISHES.find((flourish) => height >= flourish.height)?.rows ?? [];
  graphics.fill(box(foot.x, foot.y + rows.length, foot.x + 1, head + 1 - rows.length), ink);
  for (const [inwards, distances] of rows.entries()) {
    for (const offset of distances.flatMap((distance) => [-distance, distance])) {
      graphics.point(foot.x + offset, foot.y + inwards, ink);
      graphics.point(foot.x + offset, head - inwards, ink);
    }
  }
}
