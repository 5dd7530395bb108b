import { hexText } from "../../../arm/text/hex.ts";
import { type Box, clamp, contains, overlaps, type Point } from "../../geometry.ts";
import { badWindowHandle, notOwner, tooBig } from "../errors.ts";
import { clipped, joined, type Region, without } from "../region.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { outlineOf } from "./furniture.ts";
import { Behind, ICON_BAR, type Placement, Window, WindowFlag } from "./window.ts";

const MOST_WINDOWS = 1024;
const MOST_ICONS_IN_ALL = 0x10000;
/** Handles look like addresses, as on RISC OS, but are odd: so none is the address of a menu, or a task's handle. */
const FIRST_HANDLE = 0x1c00001;

const floats = ({ managed, inMenuTree, handle }: Window): boolean => inMenuTree || (managed && handle !== ICON_BAR);

/** Every window, and the order of those that are open. */
export class Stack {
  private readonly byHandle = new Map<number, Window>();
  /** From the front. */
  private order: Window[] = [];
  private nextHandle = FIRST_HANDLE;

  constructor(private readonly parts: Pick<Wimp, "screen" | "tasks">) {}

  get all(): Window[] {
    return [...this.byHandle.values()];
  }

  get open(): readonly Window[] {
    return this.order;
  }

  /** The windows on the screen, from the front. An Arthur program hides every other task's. */
  get shown(): Window[] {
    const { solo } = this.parts.tasks;
    const mayShow = ({ owner, handle }: Window): boolean => !solo || owner === solo || (!owner && handle !== ICON_BAR);
    return this.order.filter((window) => !window.hidden && mayShow(window));
  }

  create(owner: Task | undefined, words: Int32Array, handle = this.freeHandle(owner)): Window {
    if (owner && this.byHandle.size >= MOST_WINDOWS) throw tooBig(`There can be ${MOST_WINDOWS} windows.`);
    const window = new Window(handle, owner, words);
    this.byHandle.set(handle, window);
    return window;
  }

  /** Gives an error unless so many more icons can be made. */
  checkRoomForIcons(count: number): void {
    const total = this.all.reduce((sum, { icons }) => sum + icons.length, count);
    if (total > MOST_ICONS_IN_ALL) throw tooBig(`All windows together can have ${MOST_ICONS_IN_ALL} icons.`);
  }

  delete(window: Window): void {
    this.byHandle.delete(window.handle);
  }

  find(handle: number): Window | undefined {
    return this.byHandle.get(handle | 0);
  }

  get(handle: number): Window {
    const window = this.find(handle);
    if (!window) throw badWindowHandle(`No window has the handle ${hexText(handle >>> 0)}.`);
    return window;
  }

  /** For the calls that only a window's own task may make. */
  owned(handle: number): Window {
    const window = this.get(handle);
    if (window.owner !== this.parts.tasks.current || window.managed) {
      throw notOwner("The window belongs to another task.");
    }
    return window;
  }

  /**
   * Gives it its place in the order. The Wimp's menus and error box stay in front, and background windows behind.
   * Behind anything that is not an open window, it goes to the bottom.
   */
  insert(window: Window, behind: number): void {
    if (behind === window.handle && window.isOpen) return;
    const others = this.order.filter((other) => other !== window);
    const firstOf = (test: (other: Window) => boolean): number => {
      const index = others.findIndex(test);
      return index < 0 ? others.length : index;
    };
    const atBack = window.has(WindowFlag.Background);
    const top = floats(window) ? 0 : firstOf((other) => !floats(other));
    const bottom = firstOf((other) => other.hidden || (!atBack && other.has(WindowFlag.Background)));
    const front = firstOf(({ handle }) => handle === behind && behind !== Behind.Bottom);
    const wanted = behind === Behind.Top ? top : clamp(front + 1, top, bottom);
    window.hidden = behind === Behind.Backdrop || others[front]?.hidden === true;
    others.splice(window.hidden ? others.length : wanted, 0, window);
    this.order = others;
    window.setFlag(WindowFlag.Open, true);
  }

  remove(window: Window): void {
    this.order = this.order.filter((other) => other !== window);
    window.setFlag(WindowFlag.Open, false);
  }

  placementOf(window: Window): Placement {
    const inFront = this.order
      .slice(0, Math.max(this.order.indexOf(window), 0))
      .findLast((other) => !other.managed && !other.inMenuTree);
    const behind = window.hidden ? Behind.Backdrop : (inFront?.handle ?? Behind.Top);
    return { visible: window.visible, scroll: window.scroll, behind };
  }

  /** Its flags, with whether any window but a pane covers it. */
  flagsOf(window: Window): number {
    const outline = this.outline(window);
    const covered = this.inFrontOf(window)?.some(
      (other) => !other.has(WindowFlag.Pane) && overlaps(this.outline(other), outline),
    );
    return window.flags | (covered === false ? WindowFlag.FullyVisible : 0);
  }

  outline(window: Window): Box {
    return outlineOf(window, this.parts.screen);
  }

  /** What can be seen of a window, or of a part of it. */
  exposed(window: Window, part = this.outline(window)): Region {
    const covers = this.inFrontOf(window)?.map((other) => this.outline(other));
    return covers ? joined(without(clipped([part], this.parts.screen.bounds), covers)) : [];
  }

  at(point: Point): Window | undefined {
    return this.shown.find((window) => contains(this.outline(window), point));
  }

  private inFrontOf(window: Window): Window[] | undefined {
    const { shown } = this;
    const index = shown.indexOf(window);
    return index < 0 ? undefined : shown.slice(0, index);
  }

  /** Arthur's handles were small, and its programs index arrays with them. */
  private freeHandle(owner: Task | undefined): number {
    if (!owner?.isArthur) {
      this.nextHandle += 4;
      return this.nextHandle;
    }
    let handle = 1;
    while (this.byHandle.has(handle)) handle++;
    return handle;
  }
}
