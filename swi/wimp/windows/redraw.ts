import type { Kernel } from "../../../kernel/kernel.ts";
import { type Box, edgesOf, intersection, moved, overlaps, type Point } from "../../geometry.ts";
import { Colour, REAL_COLOUR } from "../drawing/palette.ts";
import { Ink } from "../drawing/screen.ts";
import { badGetRectangle, unlessFaulty } from "../errors.ts";
import { boundsOf, clipped, common, joined, type Region, without } from "../region.ts";
import { type Delivery, Reason } from "../tasks/events.ts";
import { Filter } from "../tasks/filters.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { paintFrame } from "./frame-painter.ts";
import { type Icon, IconFlag } from "./icon.ts";
import { paintIcon } from "./icon-painter.ts";
import { NO_COLOUR, type Window, WindowColour, WindowFlag } from "./window.ts";

type Parts = Pick<
  Wimp,
  "memory" | "screen" | "typefaces" | "pool" | "spritePainter" | "overlays" | "stack" | "tasks" | "filters"
>;

/** A task's way through the rectangles of one window. */
interface Loop {
  readonly window: Window;
  readonly waiting: Box[];
  /** Each rectangle is filled with the background first. */
  readonly clears: boolean;
  current?: Box;
}

/** Beyond this many pieces, it is quicker to redraw the box that holds them all. */
const MOST_INVALID_BOXES = 128;
/** Beyond this many, it is quicker to redraw pieces than to find an order in which to copy them. */
const MOST_COPIED_BOXES = 64;
/** What painting a rectangle or an icon counts as, in instructions. */
const PAINT_COST = 1000;
const ARTHUR_BACKDROP = REAL_COLOUR | 15;

function needsOwner(window: Window): boolean {
  if (window.managed) return false;
  return !window.has(WindowFlag.AutoRedraw) || window.icons.some((icon) => icon.has(IconFlag.NeedsHelp));
}

/** Keeps account of what on the screen is out of date, and repaints it or has its owner do so. */
export class Redraw {
  private invalid: Region = [];
  private loop?: Loop;
  /** The window whose owner has been asked to redraw it, and has not yet begun. */
  private requested?: Window;

  constructor(
    private readonly kernel: Pick<Kernel, "scheduler">,
    private readonly parts: Parts,
  ) {}

  /** The window that is being redrawn or updated. */
  get window(): Window | undefined {
    return this.loop?.window;
  }

  /** With no region, the whole screen. */
  invalidate(region: Region = [this.parts.screen.bounds]): void {
    const { screen } = this.parts;
    if (region.length === 0) return;
    const added = region.map((part) => screen.widenBox(part));
    const invalid = joined(clipped([...this.invalid, ...added], screen.bounds));
    this.invalid = invalid.length > MOST_INVALID_BOXES ? [boundsOf(invalid)] : invalid;
  }

  /** `area` is in the work area's coordinates. */
  invalidateIn(window: Window, area: Box): void {
    this.invalidate(this.exposedIn(window, area));
  }

  invalidateFrame(window: Window): void {
    this.invalidate(without(this.parts.stack.exposed(window), [window.visible]));
  }

  /** Moves what is up to date in `source` to where it lands in `destination`. The rest of that becomes invalid. */
  copy(source: Region, offset: Point, destination: Region): void {
    const upToDate = without(source, this.invalid).map((part) => moved(part, offset));
    const landing = common(upToDate, destination);
    const moves = offset.x !== 0 || offset.y !== 0;
    if (moves && landing.length > MOST_COPIED_BOXES) {
      this.invalidate(destination);
      return;
    }
    if (moves && landing.length > 0) this.copyPixels(landing, offset);
    this.invalid = without(this.invalid, landing);
    this.invalidate(without(destination, landing));
  }

  /** Repaints what the Wimp can by itself, and asks for the foremost window that it cannot. */
  next(mayAsk: (task: Task) => boolean): Delivery | undefined {
    if (this.invalid.length === 0) return undefined;
    const { stack, screen, overlays, tasks } = this.parts;
    let uncovered = this.invalid;
    let request: Delivery | undefined;
    for (const window of stack.shown) {
      const outline = stack.outline(window);
      const region = clipped(uncovered, outline);
      if (region.length === 0) continue;
      uncovered = without(uncovered, [outline]);
      this.keepTime();
      const { owner } = window;
      if (!owner || !needsOwner(window) || clipped(region, window.visible).length === 0) this.paint(window, region);
      else if (!request && mayAsk(owner) && owner.wants(Reason.RedrawWindow)) {
        this.requested = window;
        request = { task: owner, reason: Reason.RedrawWindow, words: [window.handle] };
      }
    }
    if (uncovered.length === 0) return request;
    overlays.clear(uncovered);
    screen.clip();
    for (const part of uncovered) screen.fill(part, tasks.solo ? ARTHUR_BACKDROP : Colour.MidDarkGrey);
    screen.rest();
    this.invalid = without(this.invalid, uncovered);
    return request;
  }

  paintUnaided(): void {
    this.next(() => false);
  }

  /** A task has polled. If it left a redraw undone, the Wimp does what it can, rather than ask for ever. */
  settle(): void {
    const { requested } = this;
    this.requested = undefined;
    this.abandonLoop();
    if (requested) this.paint(requested, common(this.invalid, this.parts.stack.exposed(requested)));
  }

  abandonLoop(): void {
    if (!this.loop) return;
    this.loop = undefined;
    this.parts.screen.rest();
  }

  /**
   * Wimp_RedrawWindow. A task that was not asked for it is given all of the window to draw. This and the next two
   * return a rectangle, if one is left.
   */
  beginRedraw(window: Window): Box | undefined {
    const exposed = this.parts.stack.exposed(window);
    const region = this.requested === window ? common(this.invalid, exposed) : exposed;
    if (this.requested === window) this.requested = undefined;
    this.loop = { window, waiting: this.paintFrameIn(window, region), clears: true };
    return this.nextRectangle(window);
  }

  /** Wimp_UpdateWindow. What is waiting for a redraw is left out. */
  beginUpdate(window: Window, area: Box): Box | undefined {
    const waiting = joined(without(this.exposedIn(window, area), this.invalid));
    this.parts.overlays.clear(waiting);
    this.loop = { window, waiting, clears: false };
    return this.nextRectangle(window);
  }

  nextRectangle(window: Window): Box | undefined {
    const { screen, filters, tasks } = this.parts;
    const { loop } = this;
    if (!loop || loop.window !== window) {
      throw badGetRectangle("It must follow Wimp_RedrawWindow or Wimp_UpdateWindow, until R0 comes back as 0.");
    }
    if (loop.current && window.icons.length > 0) {
      screen.clip(loop.current);
      this.paintIcons(window, loop.current);
    }
    loop.current = loop.waiting.shift();
    if (!loop.current) {
      this.abandonLoop();
      return undefined;
    }
    screen.clip(loop.current);
    if (loop.clears) {
      this.paintBackground(window, loop.current);
      screen.setColour(window.colour(WindowColour.WorkForeground));
    }
    screen.setShade(window.colour(WindowColour.WorkBackground), Ink.Background);
    filters.call(Filter.Rectangle, 0, 0, tasks.current.handle, 0, 0, 0, ...edgesOf(loop.current));
    return loop.current;
  }

  /** Shows a change to an icon: at once if the Wimp can, or else at the next redraw. */
  refreshIcon(window: Window, icon: Icon): void {
    const { screen, overlays } = this.parts;
    const region = this.exposedIn(window, icon.box);
    const opaque = icon.has(IconFlag.Filled) && !icon.has(IconFlag.Deleted | IconFlag.NeedsHelp);
    const onlyOwnerCan = needsOwner(window) && !opaque;
    if (this.loop || onlyOwnerCan) this.invalidate(region);
    else if (!needsOwner(window)) this.paint(window, region);
    else {
      overlays.clear(region);
      for (const part of region) {
        screen.clip(part);
        this.paintIcons(window, part);
      }
      screen.rest();
    }
  }

  /** Paints part of a window with no help from its owner. */
  paint(window: Window, region: Region): void {
    const { screen } = this.parts;
    for (const part of this.paintFrameIn(window, region)) {
      screen.clip(part);
      this.paintBackground(window, part);
      window.decorate?.();
      this.paintIcons(window, part);
    }
    screen.rest();
  }

  /** What can be seen of a part of the work area. */
  exposedIn(window: Window, area: Box): Region {
    const { screen, stack } = this.parts;
    return stack.exposed(window, intersection(screen.widenBox(window.toScreen(area)), window.visible));
  }

  /** One call can have thousands of icons or rectangles to paint, and Escape must not have to wait for them. */
  private keepTime(): void {
    this.kernel.scheduler.poll(PAINT_COST);
  }

  private copyPixels(landing: Region, offset: Point): void {
    const { screen, overlays, filters } = this.parts;
    const waiting = landing.map((part) => moved(part, { x: -offset.x, y: -offset.y }));
    overlays.clear([...waiting, ...landing]);
    screen.clip();
    // A piece must not land on one that has yet to move.
    const mayMove = (part: Box): boolean =>
      waiting.every((other) => other === part || !overlaps(moved(part, offset), other));
    while (waiting.length > 0) {
      const [part] = waiting.splice(Math.max(waiting.findIndex(mayMove), 0), 1);
      filters.call(Filter.BlockCopy, 0, 0, ...edgesOf(moved(part, offset)), ...edgesOf(part));
      screen.copy(part, offset);
    }
  }

  /** Takes a region to be valid from now on, paints the frame's share of it, and returns the work area's. */
  private paintFrameIn(window: Window, region: Region): Box[] {
    const { screen, overlays, tasks } = this.parts;
    this.invalid = without(this.invalid, region);
    overlays.clear(region);
    for (const part of joined(without(region, [window.visible]))) {
      this.keepTime();
      screen.clip(part);
      tasks.visit(window.owner, () => paintFrame(this.parts, window, part));
    }
    return joined(clipped(region, window.visible));
  }

  private paintBackground(window: Window, part: Box): void {
    if (window.colours[WindowColour.WorkBackground] === NO_COLOUR) return;
    this.parts.screen.fill(part, window.colour(WindowColour.WorkBackground));
  }

  private paintIcons(window: Window, part: Box): void {
    const { tasks } = this.parts;
    const icons = window.icons.filter((icon) => overlaps(window.toScreen(icon.box), part));
    this.keepTime();
    if (icons.length === 0) return;
    tasks.visit(window.owner, () => {
      for (const icon of icons) {
        this.keepTime();
        tasks.visit(icon.owner, () =>
          unlessFaulty(() => paintIcon(this.parts, window, icon, window.toScreen(icon.box))),
        );
      }
    });
  }
}
