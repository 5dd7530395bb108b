import { type Box, edgesOf } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { SpriteSource } from "../drawing/sprite-pool.ts";
import { IconFlag } from "./icon.ts";
import { WindowFlag, WindowWord } from "./window.ts";

interface WindowDescription {
  readonly flags: number;
  readonly extent: Box;
  /** The title's foreground and background, and then the work area's. */
  readonly colours?: ArrayLike<number>;
}

const STANDARD_COLOURS = [
  Colour.Black,
  Colour.LightGrey,
  Colour.Black,
  Colour.VeryLightGrey,
  Colour.MidLightGrey,
  Colour.VeryLightGrey,
  Colour.Cream,
];
const SMALLEST_SIZE = 0x00010001;

/** The block for a window that has a centred title and the standard colours. */
export function windowBlock({ flags, extent, colours = [] }: WindowDescription): Int32Array {
  const words = new Int32Array(WindowWord.Icons);
  const colourBytes = new Uint8Array(words.buffer, 4 * WindowWord.Colours);
  colourBytes.set(STANDARD_COLOURS);
  colourBytes.set(colours);
  words[WindowWord.Flags] = flags | WindowFlag.NewFormat | WindowFlag.AutoRedraw;
  words.set(edgesOf(extent), WindowWord.Extent);
  words[WindowWord.TitleFlags] = IconFlag.Text | IconFlag.HorizontallyCentred | IconFlag.VerticallyCentred;
  words[WindowWord.SpriteArea] = SpriteSource.Pool;
  words[WindowWord.MinimumSize] = SMALLEST_SIZE;
  return words;
}
