import { type Box, heightOf, widthOf } from "../geometry.ts";
import { Ground } from "../vdu/colour-choice.ts";
import type { Graphics } from "../vdu/graphics/graphics.ts";
import { spriteModeWord } from "../vdu/modes.ts";
import { PIXEL_WORK } from "../work-meter.ts";
import { NewSprite, type RoomCheck, type SpritePlan } from "./sprite.ts";

/** The bytes of a sprite of some pixels. What lies outside the graphics window is taken to be background. */
export function grab(
  graphics: Graphics,
  area: Box,
  { name, palette }: Pick<SpritePlan, "name" | "palette">,
  checkRoom: RoomCheck,
): Uint8Array {
  const { mode } = graphics;
  const [width, height] = [widthOf(area), heightOf(area)];
  // The pixels keep their places within the words, which only the older format allows.
  const firstBit = mode.number === undefined ? 0 : (area.x0 << mode.log2Bpc) & 31;
  const plan = { name, modeWord: spriteModeWord(mode), width, height, palette, hasMask: false, firstBit };
  const { image, bytes } = new NewSprite(plan, checkRoom);
  const background = graphics.ink(Ground.Back);
  for (let y = area.y0; y < area.y1; y++) {
    for (let x = area.x0; x < area.x1; x++) {
      const pixel = graphics.contains(x, y) ? graphics.read(x, y) : graphics.colourAt(background, x, y);
      image.set(x - area.x0, area.y1 - 1 - y, pixel);
    }
    graphics.meter.spend(PIXEL_WORK * width);
  }
  return bytes;
}
