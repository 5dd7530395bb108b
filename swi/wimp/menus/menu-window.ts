import { DOTTED_LINE_HEIGHT, ItemFlag } from "../../../kernel/numbers/menus.ts";
import { type Box, box, centreOf, heightOf, moved, type Point } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { TOOL_SIZE } from "../windows/furniture.ts";
import { BUTTON_TYPE_SHIFT, ButtonType, Icon, IconFlag } from "../windows/icon.ts";
import { typefaceOf } from "../windows/icon-layout.ts";
import { type Window, WindowColour, WindowFlag } from "../windows/window.ts";
import { windowBlock } from "../windows/window-block.ts";
import type { MenuBlock, MenuItem } from "./menu-block.ts";

type Parts = Pick<Wimp, "memory" | "screen" | "typefaces" | "stack">;

/** On the left for ticks, and on the right for arrows. */
export const MENU_MARGIN = 24;
const TEXT_MARGINS = 16;
const ARROW_SIZE = 8;
const DOT = 4;
const BUTTON_TYPE_BITS = 15 << BUTTON_TYPE_SHIFT;

export const hasSubmenu = ({ submenu }: MenuItem): boolean => submenu > 0;

const hasLineBelow = ({ flags }: MenuItem): boolean =>
  (flags & (ItemFlag.DottedLine | ItemFlag.Last)) === ItemFlag.DottedLine;

/** An item's whole row, with its margins. */
export const rowOf = (window: Window, { icon }: MenuItem): Box => ({ ...icon.box, x0: 0, x1: window.extent.x1 });

/** Paints what lies around an item's icon: its highlight, tick, arrow and dotted line. */
function paintMarks({ screen }: Parts, window: Window, item: MenuItem, gap: number): void {
  const { icon, flags } = item;
  const row = window.toScreen(rowOf(window, item));
  if (row.y1 < window.visible.y0 || row.y0 > window.visible.y1 + DOTTED_LINE_HEIGHT + gap) return;
  const selected = icon.has(IconFlag.Selected);
  const { y } = centreOf(row);
  const ink = window.colour(WindowColour.WorkForeground);
  if (selected) screen.fill(row, icon.has(IconFlag.OutlineFont) ? ink : icon.foreground);
  const shaded = icon.has(IconFlag.Shaded);
  screen.setColour(selected ? window.colour(WindowColour.WorkBackground) : shaded ? Colour.LightGrey : ink);
  if (flags & ItemFlag.Ticked) {
    for (const lift of [0, screen.dy]) {
      screen.stroke(screen.snap({ x: row.x0 + MENU_MARGIN / 2, y: y + lift }), [-6, -2], [-2, -8], [8, 8]);
    }
  }
  if (hasSubmenu(item)) screen.arrowhead({ x: row.x1 - MENU_MARGIN / 2, y }, { x: 1, y: 0 }, ARROW_SIZE);
  if (!hasLineBelow(item)) return;
  const lineY = row.y0 - (DOTTED_LINE_HEIGHT + gap) / 2;
  screen.setColour(window.isArthur ? ink : Colour.MidLightGrey);
  for (let x = row.x0 + DOT; x < Math.min(row.x1, screen.bounds.x1); x += 2 * DOT) {
    screen.fill(box(x, lineY, x + DOT, lineY + screen.dy));
  }
}

/** Gives each item its place, one below another, and its button type. Returns the height of them all. */
function stackItems({ items, itemHeight, gap }: MenuBlock): number {
  let height = 0;
  for (const item of items) {
    const { icon, flags } = item;
    const top = -height - gap / 2;
    const buttonType = flags & ItemFlag.Writable ? ButtonType.Write : ButtonType.Never;
    icon.box = box(MENU_MARGIN, top - itemHeight, MENU_MARGIN, top);
    icon.flags = (icon.flags & ~(BUTTON_TYPE_BITS | IconFlag.Selected)) | (buttonType << BUTTON_TYPE_SHIFT);
    height += itemHeight + gap + (hasLineBelow(item) ? DOTTED_LINE_HEIGHT : 0);
  }
  return height;
}

/** Makes a window of a menu, with an icon for each item. Its owner must be paged in. */
export function createMenuWindow(parts: Parts, owner: Task, menu: MenuBlock): Window {
  const { memory, stack, screen } = parts;
  const { items, gap, colours, titleData } = menu;
  const titleFlags = IconFlag.Text | (items[0].flags & ItemFlag.IndirectedTitle ? IconFlag.Indirected : 0);
  const title = new Icon(box(0, 0, 0, 0), titleFlags, titleData).text(memory);
  // These are read before the window is made, so that a bad pointer leaves nothing behind.
  const texts = items.map(({ icon, flags }) =>
    icon.has(IconFlag.Text) && !(flags & ItemFlag.Writable) ? icon.text(memory) : "",
  );
  const height = stackItems(menu);
  const scrolls = height + TOOL_SIZE + 2 * screen.dy > heightOf(screen.bounds);
  const flags = WindowFlag.Moveable | (title === "" ? 0 : WindowFlag.Title) | (scrolls ? WindowFlag.VerticalBar : 0);
  const window = stack.create(owner, windowBlock({ flags, extent: box(0, -height, 0, 0), colours }));
  window.managed = true;
  window.title.fixed = { text: title };
  window.icons = items.map(({ icon }) => icon);
  window.decorate = () => {
    for (const item of items) paintMarks(parts, window, item, gap);
  };

  const face = typefaceOf(parts, window, window.title);
  const textWidths = items.map(({ icon }, index) => (icon.has(IconFlag.OutlineFont) ? 0 : face.width(texts[index])));
  const width = Math.max(menu.width, Math.max(face.width(title) - 2 * MENU_MARGIN, ...textWidths) + TEXT_MARGINS);
  const right = screen.snap({ x: MENU_MARGIN + width, y: 0 }).x;
  for (const { icon } of items) icon.box = { ...icon.box, x1: right };
  window.extent = { ...window.extent, x1: right + MENU_MARGIN };
  return window;
}

/** The visible area that puts a window's top left corner at a point. */
export function withCornerAt({ x, y }: Point, area: Box): Box {
  return moved(area, { x: x - area.x0, y: y - area.y1 });
}
