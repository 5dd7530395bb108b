import { type Box, box, clamp, contains, heightOf, type Point, widthOf } from "../../geometry.ts";
import { type Window, WindowFlag } from "./window.ts";

/** The parts of a window, by the icon handles that Wimp_GetPointerInfo gives them. */
export const enum Part {
  WorkArea = -1,
  Back = -2,
  Close = -3,
  Title = -4,
  Toggle = -5,
  Up = -6,
  VerticalBar = -7,
  Down = -8,
  Size = -9,
  Left = -10,
  HorizontalBar = -11,
  Right = -12,
  Frame = -13,
}

interface PixelSize {
  readonly dx: number;
  readonly dy: number;
}

/** From the line on one side of a tool to the line on the other. */
export const TOOL_SIZE = 40;
const SHORTEST_SLIDER = 24;

/** The box that holds a window and its frame, if its visible area were this. */
export function outlineOf(window: Window, { dx, dy }: PixelSize, visible = window.visible): Box {
  const line = (size: number): number => (window.hasFrame ? size : 0);
  const bar = (flag: WindowFlag): number => (window.has(flag) ? TOOL_SIZE : 0);
  return box(
    visible.x0 - line(dx),
    visible.y0 - line(dy) - bar(WindowFlag.HorizontalBar),
    visible.x1 + line(dx) + bar(WindowFlag.VerticalBar),
    visible.y1 + line(dy) + bar(WindowFlag.Title),
  );
}

/** A bar of the frame: tools at each end, in order of rising x or y, and a part that fills the room between them. */
interface Bar {
  readonly first: readonly Part[];
  readonly middle: Part;
  readonly last: readonly Part[];
}

/** Where each part of a bar begins and ends, along its length. */
function share({ first, middle, last }: Bar, low: number, high: number): [part: Part, from: number, to: number][] {
  const tools = (parts: readonly Part[], start: number): [Part, number, number][] =>
    parts.map((part, index) => [part, start + index * TOOL_SIZE, start + (index + 1) * TOOL_SIZE]);
  const lastStart = high - last.length * TOOL_SIZE;
  return [[middle, low + first.length * TOOL_SIZE, lastStart], ...tools(first, low), ...tools(last, lastStart)];
}

/** Each part of the frame that the window has, with the lines round it, which it shares with its neighbours. */
export function furnitureOf(window: Window, pixel: PixelSize): Map<Part, Box> {
  const { dx, dy } = pixel;
  const { visible } = window;
  const outline = outlineOf(window, pixel);
  const [titled, vertical, horizontal] = [WindowFlag.Title, WindowFlag.VerticalBar, WindowFlag.HorizontalBar].map(
    (flag) => window.has(flag),
  );
  const given = (flag: WindowFlag, part: Part): Part[] => (window.has(flag) ? [part] : []);
  const [size, toggle] = [given(WindowFlag.Size, Part.Size), given(WindowFlag.Toggle, Part.Toggle)];
  const boxes = new Map<Part, Box>();

  function layAcross(bar: Bar, y0: number): void {
    for (const [part, from, to] of share(bar, outline.x0, outline.x1 - dx)) {
      boxes.set(part, box(from, y0, to + dx, y0 + TOOL_SIZE + dy));
    }
  }

  if (titled) {
    const first = [...given(WindowFlag.Back, Part.Back), ...given(WindowFlag.Close, Part.Close)];
    layAcross({ first, middle: Part.Title, last: toggle }, visible.y1);
  }
  if (horizontal) {
    const corner = vertical && size.length === 0 ? [Part.Frame] : size;
    layAcross({ first: [Part.Left], middle: Part.HorizontalBar, last: [Part.Right, ...corner] }, outline.y0);
  }
  if (vertical) {
    const first = [...(horizontal ? [] : size), Part.Down];
    const last = [Part.Up, ...(titled ? [] : toggle)];
    for (const [part, from, to] of share({ first, middle: Part.VerticalBar, last }, visible.y0 - dy, visible.y1)) {
      boxes.set(part, box(visible.x1, from, outline.x1, to + dy));
    }
  }
  return boxes;
}

export function partAt(window: Window, pixel: PixelSize, point: Point): Part {
  if (contains(window.visible, point)) return Part.WorkArea;
  return [...furnitureOf(window, pixel)].findLast(([, area]) => contains(area, point))?.[0] ?? Part.Frame;
}

/** The room that those of these tools which the window has take up, side by side. */
export function roomFor(window: Window, ...tools: WindowFlag[]): number {
  return tools.filter((tool) => window.has(tool)).length * TOOL_SIZE;
}

/** The least width and height at which the frame's tools all fit. */
export function roomForTools(window: Window): Point {
  function scrollBar(bar: WindowFlag, other: WindowFlag): number {
    if (!window.has(bar)) return 0;
    // With both bars, the size tool has the corner to itself.
    return 2 * TOOL_SIZE + SHORTEST_SLIDER + (window.has(other) ? 0 : roomFor(window, WindowFlag.Size));
  }
  const title = window.has(WindowFlag.Title)
    ? roomFor(window, WindowFlag.Back, WindowFlag.Close, WindowFlag.Toggle)
    : 0;
  return {
    x: Math.max(title, scrollBar(WindowFlag.HorizontalBar, WindowFlag.VerticalBar)),
    y: scrollBar(WindowFlag.VerticalBar, WindowFlag.HorizontalBar),
  };
}

/** A scroll bar's slider, and how far the window scrolls for each unit that it moves. */
export function sliderOf(window: Window, part: Part, well: Box): { slider: Box; gearing: number } {
  const { visible, extent, scroll } = window;
  const horizontal = part === Part.HorizontalBar;
  const lengthOf = horizontal ? widthOf : heightOf;
  const [track, shown, whole] = [lengthOf(well), lengthOf(visible), Math.max(lengthOf(extent), lengthOf(visible), 1)];
  const length = Math.min(Math.max((track * shown) / whole, SHORTEST_SLIDER), track);
  const gearing = track > length ? (whole - shown) / (track - length) : 0;
  const scrolled = horizontal ? scroll.x - extent.x0 : extent.y1 - scroll.y;
  const start = gearing === 0 ? 0 : clamp(scrolled / gearing, 0, track - length);
  const slider = horizontal
    ? box(well.x0 + start, well.y0, well.x0 + start + length, well.y1)
    : box(well.x0, well.y1 - start - length, well.x1, well.y1 - start);
  return { slider, gearing };
}
