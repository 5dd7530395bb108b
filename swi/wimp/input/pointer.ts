import type { Kernel } from "../../../kernel/kernel.ts";
import { OsByte, OsWord } from "../../../kernel/numbers/os-byte.ts";
import { SpriteOp } from "../../../kernel/numbers/sprite-op.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { MouseButton } from "../../console/messages.ts";
import { type Box, clamp, contains, type Point } from "../../geometry.ts";
import { halfWords } from "../blocks.ts";
import { unlessFaulty } from "../errors.ts";
import { Reason } from "../tasks/events.ts";
import type { Wimp } from "../wimp.ts";
import { Part, partAt } from "../windows/furniture.ts";
import type { Icon } from "../windows/icon.ts";
import { NO_WINDOW, type Window } from "../windows/window.ts";

type Parts = Pick<
  Wimp,
  "memory" | "screen" | "pool" | "stack" | "tasks" | "messages" | "drags" | "menus" | "clicks" | "session"
>;

export interface MouseState extends Point {
  readonly buttons: number;
  readonly time: number;
}

/** What is under the pointer. `handle` is an icon's, or a part of the window. */
export interface Target {
  readonly window?: Window;
  readonly handle: number;
  readonly icon?: Icon;
}

const ALL_BUTTONS = MouseButton.Select | MouseButton.Menu | MouseButton.Adjust;
const MOUSE_BUFFER = 9;
const ARROW = 1;
const SPECIAL_SHAPE = 2;
const KEEP_PALETTE = 0x20;
/** More than the mouse's buffer holds. */
const MOST_WAITING_CHANGES = 16;
const PEEKS_AT_A_CLICK = 3;

/** In the first byte of OS_Word 21's block. */
export const enum PointerReason {
  DefineShape = 0,
  SetBox = 1,
}

/** Follows the mouse, and hands what it does to the drag, the menus or the window that it concerns. */
export class Pointer {
  state: MouseState = { x: 0, y: 0, buttons: 0, time: 0 };
  private over: Target = { handle: Part.WorkArea };
  /** The window whose work area the pointer was last reported to be in. */
  private entered?: Window;
  private shapeChanged = false;
  /** How many more times the mouse is to be seen as it was at the last press. */
  private peeksAtClick = 0;
  private readAhead: MouseState[] = [];

  constructor(
    private readonly kernel: Pick<Kernel, "os" | "scheduler">,
    private readonly parts: Parts,
  ) {
    kernel.scheduler.keepAwakeWhile(
      () => parts.session.isActive && (this.state.buttons !== 0 || parts.clicks.isReporting),
    );
  }

  /** A shaded icon counts as work area. */
  targetAt(point: Point): Target {
    const { stack, screen } = this.parts;
    const window = stack.at(point);
    const part = window ? partAt(window, screen, point) : Part.WorkArea;
    if (!window || part !== Part.WorkArea) return { window, handle: part };
    const handle = window.icons.findLastIndex((icon) => icon.isAvailable && contains(window.toScreen(icon.box), point));
    return { window, handle, icon: window.icons[handle] };
  }

  /** The block of a mouse click, and of Wimp_GetPointerInfo. */
  describe(buttons: number, { window, handle }: Target, { x, y }: Point = this.state): number[] {
    return [x, y, buttons, window?.handle ?? NO_WINDOW, handle];
  }

  /**
   * For Wimp_GetPointerInfo. A task that has just been told of a click sees the mouse as it was then, so that it can
   * tell which button chose from a menu. One that keeps asking sees it change, and the changes are kept for the poll.
   */
  peek(): MouseState {
    if (this.peeksAtClick-- > 0) return this.state;
    const now = this.readMouse();
    const last = this.readAhead.at(-1) ?? this.state;
    if (now.buttons !== last.buttons && this.readAhead.length < MOST_WAITING_CHANGES) this.readAhead.push(now);
    return now;
  }

  /** Acts on one reading of the mouse. Returns whether that may have caused anything. */
  step(): boolean {
    const { drags, menus, clicks } = this.parts;
    const before = this.state;
    const now = this.read();
    const moved = now.x !== before.x || now.y !== before.y;
    const changed = now.buttons !== before.buttons;
    if (drags.isActive) return drags.follow(now, moved) || changed;

    const target = this.targetAt(now);
    const arrived = target.window !== this.over.window || target.handle !== this.over.handle;
    if (arrived) this.arriveAt(target);
    if (moved) menus.track(now, target);
    const repeated = clicks.follow(now, target, moved);
    const pressed = now.buttons & ~before.buttons;
    if (pressed !== 0 && !menus.click(now, target)) clicks.press(now, this.targetAt(now), pressed);
    return arrived || moved || changed || repeated;
  }

  /** For a box that waits by itself: where a button has been pressed, if one has. */
  takeClick(): Point | undefined {
    for (let left = MOST_WAITING_CHANGES; left > 0; left--) {
      const { buttons } = this.state;
      const now = this.read();
      if (now.buttons & ~buttons) return now;
      if (now.buttons === buttons) break;
    }
    return undefined;
  }

  /** Forgets the clicks that have not been acted on. */
  flush(): void {
    this.kernel.os.swi("OS_Byte", OsByte.FlushBuffer, MOUSE_BUFFER);
    this.parts.clicks.letGo();
    this.readAhead = [];
    this.read();
  }

  showArrow(): void {
    this.kernel.os.swi("OS_Byte", OsByte.SelectPointer, ARROW);
    this.setShape("ptr_default", ARROW);
    this.flush();
  }

  /** Keeps it on the screen and within a box, whose right and top edges are included. */
  confine({ x0, y0, x1, y1 }: Box = this.parts.screen.bounds): void {
    const { bounds } = this.parts.screen;
    const onScreen = (x: number, y: number): number[] =>
      halfWords(clamp(x, 0, bounds.x1 - 1), clamp(y, 0, bounds.y1 - 1));
    const block = Uint8Array.of(PointerReason.SetBox, ...onScreen(x0, y0), ...onScreen(x1, y1));
    this.kernel.os.swi("OS_Word", OsWord.Pointer, block);
  }

  release(): void {
    this.kernel.os.swi("OS_Byte", OsByte.SelectPointer, 0);
    this.over = { handle: Part.WorkArea };
    this.entered = undefined;
  }

  private read(): MouseState {
    const now = this.readAhead.shift() ?? this.readMouse();
    this.peeksAtClick = now.buttons & ~this.state.buttons ? PEEKS_AT_A_CLICK : 0;
    this.state = now;
    return now;
  }

  private readMouse(): MouseState {
    const [x, y, buttons, time] = this.kernel.os.swi(Swi.OS_Mouse);
    return { x: x | 0, y: y | 0, buttons: buttons & ALL_BUTTONS, time };
  }

  private arriveAt(target: Target): void {
    const { window, handle } = target;
    this.enter(handle >= Part.WorkArea && !window?.managed ? window : undefined);
    this.parts.clicks.moveBetween(this.over, target);
    this.over = target;
    this.chooseShape(target);
  }

  private enter(window: Window | undefined): void {
    const { messages, stack } = this.parts;
    const { entered: left } = this;
    if (window === left) return;
    const stillExists = left && stack.find(left.handle) === left;
    if (stillExists) messages.post(left.owner, Reason.PointerLeaving, [left.handle], left);
    if (window) messages.post(window.owner, Reason.PointerEntering, [window.handle], window);
    this.entered = window;
  }

  /** An icon's P validation command gives a sprite and its active point. */
  private chooseShape({ window, icon }: Target): void {
    const { tasks, memory } = this.parts;
    const shape =
      icon && tasks.visit(icon.owner ?? window?.owner, () => unlessFaulty(() => icon.validation(memory).list("P")));
    const [name, x, y] = shape ?? [];
    if (name) this.setShape(name, SPECIAL_SHAPE, Number(x) || 0, Number(y) || 0);
    else if (this.shapeChanged) this.kernel.os.swi("OS_Byte", OsByte.SelectPointer, ARROW);
    this.shapeChanged = Boolean(name);
  }

  private setShape(name: string, shape: number, x = 0, y = 0): void {
    const sprite = this.parts.pool.find(name);
    if (!sprite) return;
    this.kernel.os.swi(
      "XOS_SpriteOp",
      SpriteOp.ByAddress | SpriteOp.SetPointer,
      sprite.area,
      sprite.address,
      shape | KEEP_PALETTE,
      x,
      y,
    );
  }
}
