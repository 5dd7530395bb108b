import { type Box, box, centreOf, inset, overlaps, widthOf } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { LINE_HEIGHT } from "../drawing/screen.ts";
import type { TextColours } from "../drawing/typefaces.ts";
import type { Wimp } from "../wimp.ts";
import { type Icon, IconFlag } from "./icon.ts";
import { Border, type IconLayout, layOutIcon, type TextLayout, wrapped } from "./icon-layout.ts";
import { NO_COLOUR, type Window, WindowColour } from "./window.ts";

type Parts = Pick<Wimp, "memory" | "screen" | "typefaces" | "pool" | "spritePainter">;
type Ring = readonly [lit: Colour, shadow: Colour];

const RING_WIDTH = 4;
const LINE_MARGIN = 12;
export const LINE_SPACING = 40;
/** A menu item and its key, which spaces can line up only in the system font. */
const SHORTCUT = /^(.*\S) +([\^\x8b]+\S+|F\d\d?) *$/;
const RAISED: Ring = [Colour.White, Colour.MidDarkGrey];
const SUNKEN: Ring = [Colour.MidDarkGrey, Colour.White];
const GENTLY_RAISED: Ring = [Colour.White, Colour.LightGrey];
const GENTLY_SUNKEN: Ring = [Colour.LightGrey, Colour.White];

/** Shading keeps only this bit of a colour, which leaves white or light grey. */
const SHADED_BITS = Colour.LightGrey;

interface Appearance extends TextColours {
  readonly pushed: boolean;
  /** Its colours are exchanged, to show that it is selected. */
  readonly swapped: boolean;
  readonly filled: boolean;
}

/** From the outside in. */
function ringsOf(border: Border, pushed: boolean): readonly Ring[] {
  const button = pushed ? SUNKEN : RAISED;
  const rings: Readonly<Record<Border, readonly Ring[]>> = {
    [Border.Line]: [],
    [Border.Raised]: [RAISED],
    [Border.Sunken]: [SUNKEN],
    [Border.Ridge]: [GENTLY_RAISED, GENTLY_SUNKEN],
    [Border.Channel]: [GENTLY_SUNKEN, GENTLY_RAISED],
    [Border.Button]: [button],
    [Border.DefaultButton]: [SUNKEN, [Colour.Cream, Colour.Cream], button],
    [Border.Field]: [SUNKEN, [Colour.VeryLightGrey, Colour.VeryLightGrey]],
  };
  return rings[border];
}

/** A button shows that it is selected by being pushed in. Any other icon swaps its colours. */
function appearanceOf(icon: Icon, { border, colours, validation, sprite }: IconLayout): Appearance {
  const selected = icon.has(IconFlag.Selected);
  const isButton = border === Border.Button || border === Border.DefaultButton;
  const pushed = isButton && (selected || icon.pressed);
  const swapped = selected && !isButton && !sprite?.showsSelection;
  const filled = icon.has(IconFlag.Filled) || pushed || (swapped && !icon.has(IconFlag.Sprite));
  let { foreground, background } = colours;
  if (swapped) [foreground, background] = [background, foreground];
  if (pushed) background = Number(validation.list("R")[1] ?? Colour.Orange) & 15;
  // An icon with a sprite is shaded by way of the sprite alone.
  const isShaded = icon.has(IconFlag.Shaded) && !icon.has(IconFlag.Sprite);
  if (isShaded) [foreground, background] = [foreground & SHADED_BITS, background & SHADED_BITS];
  return { foreground, background, pushed, swapped, filled };
}

/** For the L validation command, which wraps the text and centres each line. */
function paintLines(
  { screen }: Parts,
  { inside, validation }: IconLayout,
  { text, typeface }: TextLayout,
  colours: TextColours,
): void {
  const spacing = Number.parseInt(validation.get("L") ?? "", 10) || LINE_SPACING;
  const lines = wrapped(text, typeface, widthOf(inside) - 2 * LINE_MARGIN);
  const centre = centreOf(inside);
  const top = Math.min(centre.y + ((lines.length - 1) * spacing) / 2, inside.y1 - LINE_HEIGHT / 2);
  screen.within(inside, () => {
    for (const [row, line] of lines.entries()) {
      const y = top - row * spacing;
      if (y > inside.y0 - LINE_HEIGHT) typeface.paint(line, { x: centre.x - typeface.width(line) / 2, y }, colours);
    }
  });
}

function paintLine({ screen }: Parts, inside: Box, label: TextLayout, colours: TextColours): void {
  const { text, typeface, start, width } = label;
  const paint = (): void => typeface.paint(text, start, colours);
  if (start.x >= inside.x0 && start.x + width <= inside.x1) paint();
  else screen.within(screen.snapBox(inside), paint);
}

/** If a menu item ends with the name of a key, that goes at the right. Returns whether it does. */
function paintWithShortcut(inside: Box, { text, typeface, start }: TextLayout, colours: TextColours): boolean {
  const [, item, key] = SHORTCUT.exec(text) ?? [];
  if (!key) return false;
  typeface.paint(item, start, colours);
  typeface.paint(key, { x: inside.x1 - RING_WIDTH - typeface.width(key), y: start.y }, colours);
  return true;
}

function paintLabel(parts: Parts, window: Window, icon: Icon, layout: IconLayout, appearance: Appearance): void {
  const { label, inside, validation } = layout;
  if (!label || label.text === "") return;
  const { foreground, background, swapped, filled } = appearance;
  const behind = window.colours[WindowColour.WorkBackground];
  // An outline font's edges are blended with whatever it is painted on.
  const colours = { foreground, background: filled || swapped || behind === NO_COLOUR ? background : behind };
  if (swapped && icon.has(IconFlag.Sprite)) {
    const { x, y } = label.start;
    parts.screen.fill(inset(box(x, y, x + label.width, y), -RING_WIDTH, -LINE_HEIGHT / 2), background);
  }
  const isMenuItem = window.managed && window.inMenuTree && !icon.isWritable;
  const mayHaveShortcut = isMenuItem && label.typeface !== parts.typefaces.system;
  if (validation.get("L") !== undefined) paintLines(parts, layout, label, colours);
  else if (!(mayHaveShortcut && paintWithShortcut(inside, label, colours))) paintLine(parts, inside, label, colours);
}

function paintBorder({ screen }: Parts, area: Box, { border, inside }: IconLayout, appearance: Appearance): void {
  if (border === undefined) return;
  const { foreground, background, pushed, swapped } = appearance;
  for (const [index, [lit, shadow]] of ringsOf(border, pushed).entries()) {
    screen.bevel(inset(area, index * RING_WIDTH), lit, shadow, RING_WIDTH);
  }
  if (border === Border.Line || border === Border.Field) screen.outline(inside, swapped ? background : foreground);
}

/** Paints an icon at a place on the screen, within the graphics window. Its owner must be paged in. */
export function paintIcon(parts: Parts, window: Window, icon: Icon, area: Box): void {
  const { screen, spritePainter } = parts;
  if (icon.has(IconFlag.Deleted) || !overlaps(area, screen.bounds)) return;
  const layout = layOutIcon(parts, window, icon, area);
  const appearance = appearanceOf(icon, layout);
  const { foreground, background, swapped, filled } = appearance;
  // Beside a sprite, only the text's own patch shows the selection.
  if (filled) screen.fill(layout.inside, swapped && icon.has(IconFlag.Sprite) ? foreground : background);
  if (layout.sprite) {
    const effect = icon.has(IconFlag.Shaded) ? "shaded" : swapped ? "inverted" : "plain";
    spritePainter.paint(layout.sprite, screen.snap(layout.sprite.at), effect);
  }
  paintLabel(parts, window, icon, layout, appearance);
  paintBorder(parts, area, layout, appearance);
}
