import { ColourMatcher } from "../colour-trans/matcher.ts";
import { isDirect, tableType, valueCount } from "../vdu/depth.ts";
import { directToEntry, entryToDirect } from "../vdu/palette.ts";
import { needsTable } from "./errors.ts";
import type { Translation } from "./paint.ts";
import type { SpriteRequest } from "./request.ts";
import type { Sprite } from "./sprite.ts";

/** In place of a table's address, as 0 is. */
const NO_TABLE = 0xffffffff;

/** What a sprite's pixels become when there is no table; undefined if they stay as they are. */
export function naturalTranslation({ sprites }: SpriteRequest, sprite: Sprite): Translation | undefined {
  const { mode, home } = sprites.vdu.driver.destination;
  const [from, to] = [sprite.mode.log2Bpp, mode.log2Bpp];
  if (from === to) return undefined;
  if (isDirect(from)) {
    const matcher = new ColourMatcher(to, home.palette());
    return (pixel) => matcher.nearestCached(directToEntry(pixel, from));
  }
  const pixels = isDirect(to) ? sprite.colours()?.map((entry) => entryToDirect(entry, to)) : undefined;
  return pixels && ((pixel) => pixels[pixel]);
}

/** By the table at R7, if there is one. A sprite of 16 or 32 bits is matched directly, so its table is not read. */
export function givenTranslation(request: SpriteRequest, sprite: Sprite): Translation | undefined {
  const { r, os, graphics } = request;
  const from = sprite.mode.log2Bpp;
  if (r[7] === 0 || r[7] === NO_TABLE || isDirect(from)) {
    const natural = naturalTranslation(request, sprite);
    if (!natural && from !== graphics.mode.log2Bpp) throw needsTable();
    return natural;
  }
  const entries = new (tableType(graphics.mode.log2Bpp))(valueCount(from));
  new Uint8Array(entries.buffer).set(os.memory.readBytes(r[7], entries.byteLength));
  return (pixel) => entries[pixel];
}
