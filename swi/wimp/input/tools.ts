import { MouseButton } from "../../console/messages.ts";
import { box, contains, heightOf, inset, type Point, widthOf } from "../../geometry.ts";
import { Reason } from "../tasks/events.ts";
import type { Wimp } from "../wimp.ts";
import { furnitureOf, Part, sliderOf } from "../windows/furniture.ts";
import { Behind, placementWords, type Window, WindowFlag } from "../windows/window.ts";
import { DragType } from "./drags.ts";

type Parts = Pick<Wimp, "screen" | "stack" | "placing" | "messages" | "drags">;

interface Click {
  readonly at: Point;
  readonly button: number;
  readonly repeating?: boolean;
}

interface Use {
  readonly parts: Parts;
  readonly window: Window;
  readonly at: Point;
  readonly adjust: boolean;
  readonly repeating: boolean;
}

/** How far an arrow scrolls, in OS units. */
const LINE = 32;
/** As a direction in a scroll request. */
const PAGE = 2;

/** Adjust goes the other way. */
function scroll({ parts: { stack, messages, placing }, window, adjust }: Use, across: number, up: number): void {
  const [x, y] = adjust ? [-across, -up] : [across, up];
  if (window.has(WindowFlag.ScrollRequests | WindowFlag.RepeatingScrollRequests)) {
    const block = [window.handle, ...placementWords(stack.placementOf(window)), x, y];
    messages.post(window.owner, Reason.ScrollRequest, block, window);
    return;
  }
  const distance = (direction: number, page: number): number =>
    Math.abs(direction) === PAGE ? Math.sign(direction) * page : direction * LINE;
  const wanted = {
    x: window.scroll.x + distance(x, widthOf(window.visible)),
    y: window.scroll.y + distance(y, heightOf(window.visible)),
  };
  placing.request(window, {
    scroll: placing.constrain(window, { ...stack.placementOf(window), scroll: wanted }).scroll,
  });
}

function useScrollBar(use: Use, part: Part.HorizontalBar | Part.VerticalBar): void {
  const { parts, window, at, adjust, repeating } = use;
  const { screen, drags } = parts;
  const bar = furnitureOf(window, screen).get(part);
  if (!bar) return;
  const { slider } = sliderOf(window, part, inset(bar, screen.dx, screen.dy));
  const horizontal = part === Part.HorizontalBar;
  if (contains(inset(slider, -screen.dx, -screen.dy), at)) {
    const oneWay = horizontal ? DragType.HorizontalScroll : DragType.VerticalScroll;
    if (!repeating) drags.beginOnWindow(adjust ? DragType.BothScrolls : oneWay, window);
  } else if (horizontal) scroll(use, at.x < slider.x0 ? -PAGE : PAGE, 0);
  else scroll(use, 0, at.y < slider.y0 ? -PAGE : PAGE);
}

/** Select also brings the window to the front. */
function beginDrag({ parts: { drags, placing }, window, adjust }: Use, type: DragType): void {
  if (!adjust) placing.request(window, { behind: Behind.Top });
  if (type === DragType.Size || window.has(WindowFlag.Moveable)) drags.beginOnWindow(type, window);
}

function toggleSize({ parts: { stack, placing }, window, adjust }: Use): void {
  const placement = stack.placementOf(window);
  const { visible, extent, beforeToggle } = window;
  window.setFlag(WindowFlag.Toggling, true);
  if (window.has(WindowFlag.FullSize) && beforeToggle) {
    const behind = stack.find(beforeToggle.behind)?.isOpen && !adjust ? beforeToggle.behind : placement.behind;
    placing.request(window, { visible: beforeToggle.visible, behind });
    return;
  }
  window.beforeToggle = placement;
  const whole = box(visible.x0, visible.y1 - heightOf(extent), visible.x0 + widthOf(extent), visible.y1);
  const behind = adjust ? placement.behind : Behind.Top;
  placing.request(window, placing.constrain(window, { ...placement, visible: whole, behind }, true));
}

const TOOLS: Readonly<Partial<Record<Part, (use: Use) => void>>> = {
  [Part.Back]: ({ parts, window }) => parts.placing.request(window, { behind: Behind.Bottom }),
  [Part.Close]: ({ parts, window }) => parts.messages.post(window.owner, Reason.CloseWindow, [window.handle], window),
  [Part.Title]: (use) => beginDrag(use, DragType.Position),
  [Part.Size]: (use) => beginDrag(use, DragType.Size),
  [Part.Toggle]: toggleSize,
  [Part.Up]: (use) => scroll(use, 0, 1),
  [Part.Down]: (use) => scroll(use, 0, -1),
  [Part.Left]: (use) => scroll(use, -1, 0),
  [Part.Right]: (use) => scroll(use, 1, 0),
  [Part.VerticalBar]: (use) => useScrollBar(use, Part.VerticalBar),
  [Part.HorizontalBar]: (use) => useScrollBar(use, Part.HorizontalBar),
};

const SCROLLING_PARTS = [Part.Up, Part.Down, Part.Left, Part.Right, Part.VerticalBar, Part.HorizontalBar];

/** Whether a part of the frame acts again and again while a button is held on it. */
export function isRepeating(window: Window, part: Part): boolean {
  return SCROLLING_PARTS.includes(part) && !window.has(WindowFlag.ScrollRequests);
}

/** Does what a click on a part of a window's frame asks for. */
export function useTool(parts: Parts, window: Window, part: Part, { at, button, repeating = false }: Click): void {
  TOOLS[part]?.({ parts, window, at, adjust: button === MouseButton.Adjust, repeating });
}
