import { type Box, box, clamp, heightOf, moved, offsetBetween, type Point, sameBox, widthOf } from "../../geometry.ts";
import { unlessFaulty } from "../errors.ts";
import { clipped, without } from "../region.ts";
import { Reason } from "../tasks/events.ts";
import type { Wimp } from "../wimp.ts";
import { outlineOf, roomFor, roomForTools } from "./furniture.ts";
import { IconFlag } from "./icon.ts";
import { typefaceOf } from "./icon-layout.ts";
import { type Placement, placementWords, type Window, WindowFlag } from "./window.ts";

type Parts = Pick<
  Wimp,
  "memory" | "screen" | "typefaces" | "stack" | "redraw" | "tasks" | "messages" | "caret" | "menus" | "drags"
>;

const TITLE_MARGINS = 16;

/** Opens, moves, closes and deletes windows. */
export class Placing {
  constructor(private readonly parts: Parts) {}

  /** Returns where it went, which may not be quite where it was asked to go. */
  open(window: Window, wanted: Placement): Placement {
    const { stack, redraw, caret } = this.parts;
    const { visible, scroll } = this.constrain(window, wanted);
    const before = {
      exposed: stack.exposed(window),
      visible: window.visible,
      origin: window.origin,
      flags: window.flags,
    };
    const frameChanges =
      !sameBox(visible, window.visible) || scroll.x !== window.scroll.x || scroll.y !== window.scroll.y;
    stack.insert(window, wanted.behind);
    this.noteFullSize(window, visible);
    window.visible = visible;
    window.scroll = scroll;
    window.setFlag(WindowFlag.ForceOnScreen, false);

    const exposed = stack.exposed(window);
    const offset = offsetBetween(before.origin, window.origin);
    redraw.abandonLoop();
    // A window that has only moved takes its frame with it.
    if (sameBox(moved(before.visible, offset), visible) && before.flags === window.flags) {
      redraw.copy(before.exposed, offset, exposed);
    } else {
      redraw.copy(clipped(before.exposed, before.visible), offset, clipped(exposed, visible));
      if (frameChanges || before.flags !== window.flags) redraw.invalidateFrame(window);
    }
    redraw.invalidate(without(before.exposed, exposed));
    caret.highlightFocus();
    return { visible, scroll, behind: wanted.behind };
  }

  /** Asks the owner to open it, unless it is the Wimp's to move. */
  request(window: Window, changes: Partial<Placement>): void {
    const { stack, messages } = this.parts;
    const placement = { ...stack.placementOf(window), ...changes };
    if (window.managed || window.inMenuTree) this.open(window, placement);
    else messages.post(window.owner, Reason.OpenWindow, [window.handle, ...placementWords(placement)], window);
  }

  close(window: Window): void {
    const { stack, redraw, caret, menus, drags } = this.parts;
    if (!window.isOpen) return;
    redraw.invalidate(stack.exposed(window));
    stack.remove(window);
    drags.windowClosed(window);
    caret.windowClosed(window);
    menus.windowClosed(window);
  }

  delete(window: Window): void {
    const { stack, messages, redraw, caret } = this.parts;
    this.close(window);
    caret.windowClosed(window);
    if (redraw.window === window) redraw.abandonLoop();
    messages.forgetWindow(window);
    stack.delete(window);
  }

  /** Keeps a placement within the window's extent and least size, on whole pixels, and where it must be, on the screen. */
  constrain(window: Window, { visible, scroll, behind }: Placement, onScreen = this.mustBeOnScreen(window)): Placement {
    const { screen } = this.parts;
    const { extent } = window;
    const room = this.roomOnScreen(window);
    const asked = screen.snapBox(visible);
    const wanted = this.allowedSize(window, { x: widthOf(asked), y: heightOf(asked) });
    const size = screen.snap(
      onScreen ? { x: Math.min(wanted.x, widthOf(room)), y: Math.min(wanted.y, heightOf(room)) } : wanted,
    );
    const left = onScreen ? clamp(asked.x0, room.x0, room.x1 - size.x) : asked.x0;
    const top = onScreen ? clamp(asked.y1, room.y0 + size.y, room.y1) : asked.y1;
    return {
      visible: box(left, top - size.y, left + size.x, top),
      scroll: screen.snap({
        x: clamp(scroll.x, extent.x0, extent.x1 - size.x),
        y: Math.min(Math.max(scroll.y, extent.y0 + size.y), extent.y1),
      }),
      behind,
    };
  }

  /** The largest visible area whose frame is all on the screen. */
  private roomOnScreen(window: Window): Box {
    const { screen } = this.parts;
    const frame = outlineOf(window, screen, box(0, 0, 0, 0));
    return box(-frame.x0, -frame.y0, screen.bounds.x1 - frame.x1, screen.bounds.y1 - frame.y1);
  }

  private mustBeOnScreen(window: Window): boolean {
    if (window.has(WindowFlag.StaysOnScreen)) return true;
    return !window.has(WindowFlag.MayLeaveScreen) && (!window.isOpen || window.has(WindowFlag.ForceOnScreen));
  }

  /** The least size wins over the extent, which may even be inside out. */
  private allowedSize(window: Window, asked: Point): Point {
    const { extent, minimumSize } = window;
    const tools = roomForTools(window);
    const widest = window.has(WindowFlag.IgnoreRightExtent) ? Infinity : widthOf(extent);
    const tallest = window.has(WindowFlag.IgnoreLowerExtent) ? Infinity : heightOf(extent);
    return {
      x: clamp(Math.max(asked.x, this.widthForTitle(window)), Math.max(minimumSize.x, tools.x), widest),
      y: clamp(asked.y, Math.max(minimumSize.y, tools.y), tallest),
    };
  }

  /** With no least size in its block, a window is at least as wide as its title. */
  private widthForTitle(window: Window): number {
    const { memory, tasks } = this.parts;
    const { minimumSize, title } = window;
    const hasLeastSize = minimumSize.x !== 0 || minimumSize.y !== 0;
    if (hasLeastSize || !window.has(WindowFlag.Title) || !title.has(IconFlag.Text)) return 0;
    const measure = (): number => typefaceOf(this.parts, window, title).width(title.text(memory).trimEnd());
    const text = tasks.visit(window.owner, () => unlessFaulty(measure)) ?? 0;
    return text + TITLE_MARGINS + roomFor(window, WindowFlag.Back, WindowFlag.Close);
  }

  /** A window is at full size when the toggle tool has put it there, or it shows the whole of its extent. */
  private noteFullSize(window: Window, visible: Box): void {
    const { extent } = window;
    const resized = widthOf(visible) !== widthOf(window.visible) || heightOf(visible) !== heightOf(window.visible);
    if (window.has(WindowFlag.Toggling)) window.flags ^= WindowFlag.FullSize | WindowFlag.Toggling;
    else if (resized) window.setFlag(WindowFlag.FullSize, false);
    if (widthOf(visible) >= widthOf(extent) && heightOf(visible) >= heightOf(extent)) {
      window.setFlag(WindowFlag.FullSize, true);
    }
  }
}
