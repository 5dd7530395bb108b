import {
  type Box,
  box,
  centreOf,
  heightOf,
  inset,
  isEmpty,
  moved,
  overlaps,
  type Point,
  widthOf,
} from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import type { Screen } from "../drawing/screen.ts";
import { unlessFaulty } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { furnitureOf, outlineOf, Part, sliderOf } from "./furniture.ts";
import { COLOUR_BITS, Icon, IconFlag, iconColours } from "./icon.ts";
import { paintIcon } from "./icon-painter.ts";
import { type Window, WindowColour, WindowFlag } from "./window.ts";

type Parts = Pick<Wimp, "memory" | "screen" | "typefaces" | "pool" | "spritePainter">;

interface Pen {
  readonly screen: Screen;
  readonly centre: Point;
  readonly ink: number;
  readonly paper: number;
  readonly window: Window;
}

const ARROW_SIZE = 8;
const SHORTEST_GRIPPED_SLIDER = 48;

/** A little window, with its corners given from the middle of the tool. */
function paintPane({ screen, centre, ink }: Pen, corners: Box, colour: number): void {
  const area = moved(corners, centre);
  screen.fill(area, colour);
  screen.outline(area, ink);
}

const arrow =
  (x: number, y: number) =>
  ({ screen, centre }: Pen): void =>
    screen.arrowhead(centre, { x, y }, ARROW_SIZE);

const GLYPHS: Readonly<Partial<Record<Part, (pen: Pen) => void>>> = {
  [Part.Back](pen) {
    paintPane(pen, box(-10, -4, 6, 12), pen.ink);
    paintPane(pen, box(-4, -10, 12, 6), pen.paper);
  },
  [Part.Close]({ screen, centre }) {
    for (const shift of [0, screen.dx]) {
      screen.stroke(centre, [shift - 8, -8], [shift + 8, 8]);
      screen.stroke(centre, [shift - 8, 8], [shift + 8, -8]);
    }
  },
  [Part.Toggle](pen) {
    const half = pen.window.has(WindowFlag.FullSize) ? 6 : 10;
    paintPane(pen, box(-half, -half, half + 2, half + 2), pen.paper);
    pen.screen.fill(moved(box(-half, half - 4, half + 2, half + 2), pen.centre));
  },
  [Part.Size]({ screen, centre }) {
    for (const reach of [4, 12, 20]) screen.stroke(centre, [10 - reach, -10], [10, reach - 10]);
  },
  [Part.Up]: arrow(0, 1),
  [Part.Down]: arrow(0, -1),
  [Part.Left]: arrow(-1, 0),
  [Part.Right]: arrow(1, 0),
};

function paintSlab(screen: Screen, window: Window, face: Box, colour: number, pressed = false): void {
  screen.fill(face, colour);
  if (window.isArthur) return;
  if (pressed) screen.bevel(face, Colour.MidDarkGrey, Colour.White);
  else screen.bevel(face, Colour.White, Colour.MidLightGrey);
}

function paintScrollBar(screen: Screen, window: Window, part: Part, well: Box, ink: number): void {
  const slider = screen.snapBox(sliderOf(window, part, well).slider);
  const horizontal = part === Part.HorizontalBar;
  screen.fill(well, window.colour(WindowColour.ScrollOuter));
  paintSlab(screen, window, slider, window.colour(WindowColour.ScrollInner));
  if ((horizontal ? widthOf : heightOf)(slider) < SHORTEST_GRIPPED_SLIDER) return;
  const centre = screen.snap(centreOf(slider));
  screen.setColour(window.isArthur ? ink : Colour.MidLightGrey);
  for (const along of [-8, 0, 8]) {
    if (horizontal) screen.stroke(centre, [along, -8], [along, 8]);
    else screen.stroke(centre, [-8, along], [8, along]);
  }
}

function paintTitle(parts: Parts, window: Window, face: Box, ink: number): void {
  const { title } = window;
  const paper = window.colour(window.has(WindowFlag.Focus) ? WindowColour.TitleFocus : WindowColour.TitleBackground);
  const kept = title.flags & ~(IconFlag.Border | IconFlag.Selected | IconFlag.Shaded | IconFlag.Deleted);
  const flags = title.has(IconFlag.OutlineFont)
    ? kept & ~IconFlag.Filled
    : (kept & ~COLOUR_BITS) | iconColours(ink, paper) | IconFlag.Filled;
  const icon = Object.assign(new Icon(face, flags, title.data), { fixed: title.fixed });
  paintSlab(parts.screen, window, face, paper);
  unlessFaulty(() =>
    paintIcon(parts, window, icon, inset(face, parts.screen.dx, window.isArthur ? 0 : parts.screen.dy)),
  );
}

function paintTool(screen: Screen, window: Window, part: Part, face: Box): void {
  const { isArthur } = window;
  const pressed = window.pressedPart === part;
  const ink = isArthur ? window.colour(WindowColour.TitleForeground) : Colour.VeryDarkGrey;
  const paper = isArthur ? window.colour(WindowColour.TitleBackground) : Colour.VeryLightGrey;
  paintSlab(screen, window, face, pressed && !isArthur ? Colour.LightGrey : paper, pressed);
  screen.setColour(ink);
  GLYPHS[part]?.({ screen, centre: screen.snap(centreOf(face)), ink, paper, window });
}

/** Paints what lies between a window's outline and its visible area. `clip` is the graphics window. */
export function paintFrame(parts: Parts, window: Window, clip: Box): void {
  const { screen } = parts;
  const ink = window.colour(WindowColour.TitleForeground);
  screen.fill(outlineOf(window, screen), ink);
  for (const [part, area] of furnitureOf(window, screen)) {
    const face = inset(area, screen.dx, screen.dy);
    if (isEmpty(face) || !overlaps(area, clip)) continue;
    screen.outline(area, ink);
    if (part === Part.Title) paintTitle(parts, window, face, ink);
    else if (part === Part.VerticalBar || part === Part.HorizontalBar) paintScrollBar(screen, window, part, face, ink);
    else paintTool(screen, window, part, face);
  }
}
