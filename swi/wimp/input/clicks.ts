import { MouseButton } from "../../console/messages.ts";
import { offsetBetween } from "../../geometry.ts";
import { Reason } from "../tasks/events.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { Part } from "../windows/furniture.ts";
import { ButtonType, type Icon, IconFlag } from "../windows/icon.ts";
import type { Window } from "../windows/window.ts";
import { WORK_IT_OUT } from "./caret.ts";
import type { MouseState, Target } from "./pointer.ts";
import { isRepeating, useTool } from "./tools.ts";

type Parts = Pick<
  Wimp,
  "screen" | "stack" | "placing" | "redraw" | "tasks" | "messages" | "caret" | "pointer" | "drags" | "menus"
>;

/** What a button type does. The numbers are what the button's bit is multiplied by, in the report of each thing. */
interface Behaviour {
  readonly click?: number;
  readonly double?: number;
  readonly drag?: number;
  readonly release?: number;
  readonly repeats?: boolean;
  /** Whether a click selects the icon, or the pointer's being over it. */
  readonly selects?: "click" | "over";
  /** It stops being selected when the pointer leaves it. */
  readonly deselects?: boolean;
  readonly takesCaret?: boolean;
}

/** What a drag multiplies a button's bit by. */
export const DRAG = 16;

const BEHAVIOURS: Readonly<Partial<Record<ButtonType, Behaviour>>> = {
  [ButtonType.AutoRepeat]: { click: 1, repeats: true },
  [ButtonType.Click]: { click: 1 },
  [ButtonType.Release]: { release: 1, selects: "click", deselects: true },
  [ButtonType.DoubleClick]: { double: 1, selects: "click" },
  [ButtonType.ClickDrag]: { click: 1, drag: DRAG },
  [ButtonType.ReleaseDrag]: { release: 1, drag: DRAG, selects: "click" },
  [ButtonType.DoubleClickDrag]: { double: 1, drag: DRAG, selects: "click" },
  [ButtonType.Menu]: { click: 1, selects: "over", deselects: true },
  [ButtonType.DoubleClickClickDrag]: { click: 256, double: 1, drag: DRAG },
  [ButtonType.Radio]: { click: 1, drag: DRAG, selects: "click" },
  [ButtonType.WriteClickDrag]: { click: 1, drag: DRAG, takesCaret: true },
  [ButtonType.Write]: { takesCaret: true },
};

/** In centiseconds and OS units. */
const DOUBLE_CLICK_TIME = 100;
const DRAG_TIME = 50;
const CLICK_DISTANCE = 32;
const REPEAT_DELAY = 32;
const REPEAT_PERIOD = 8;

interface Press {
  readonly at: MouseState;
  readonly target: Target;
  readonly button: number;
}

interface HeldButton extends Press {
  nextRepeat: number;
  mayDrag: boolean;
}

const buttonTypeOf = ({ window, handle, icon }: Target): ButtonType =>
  icon?.buttonType ?? (window && handle === Part.WorkArea ? window.buttonType : ButtonType.Never);
const behaviourOf = (target: Target): Behaviour => BEHAVIOURS[buttonTypeOf(target)] ?? {};
const isSame = (a: Target, b: Target): boolean => a.window === b.window && a.handle === b.handle;
const isNear = (a: MouseState, b: MouseState): boolean =>
  Math.abs(a.x - b.x) <= CLICK_DISTANCE && Math.abs(a.y - b.y) <= CLICK_DISTANCE;

function isDoubleClick(first: Press | undefined, second: Press): boolean {
  return (
    first?.button === second.button &&
    isSame(first.target, second.target) &&
    isNear(first.at, second.at) &&
    second.at.time - first.at.time <= DOUBLE_CLICK_TIME
  );
}

/** Whether it looks like a button, and does something when it is pressed. */
const isPushButton = (icon: Icon): boolean =>
  icon.has(IconFlag.Border) && icon.has(IconFlag.Filled) && icon.buttonType in BEHAVIOURS && !icon.isWritable;

const isTool = (part: Part): boolean =>
  part < Part.WorkArea && ![Part.Title, Part.VerticalBar, Part.HorizontalBar].includes(part);

/** Turns presses and releases into what an icon's or a work area's button type asks for. */
export class Clicks {
  /** The pointer is over something that wants to be told so all the time. */
  isReporting = false;
  private lastReport = 0;
  private held?: HeldButton;
  /** The click that another would make into a double one. */
  private previous?: Press;

  constructor(private readonly parts: Parts) {}

  press(at: MouseState, target: Target, buttons: number): void {
    const { window, icon, handle } = target;
    if (buttons & MouseButton.Menu || !window) {
      if (handle >= Part.WorkArea) this.report(at, target, buttons & MouseButton.Menu || buttons);
      return;
    }
    const button = buttons & MouseButton.Select || MouseButton.Adjust;
    const { click, double, selects, takesCaret } = behaviourOf(target);
    const press = { at, target, button };
    const doubled = double !== undefined && isDoubleClick(this.previous, press);
    this.letGo();
    this.previous = doubled ? undefined : press;
    this.held = { ...press, nextRepeat: at.time + REPEAT_DELAY, mayDrag: !doubled };
    this.showPressed(target, true);
    if (handle < Part.WorkArea) useTool(this.parts, window, handle, { at, button });
    else if (doubled) this.report(at, target, button * double);
    else {
      if (icon && selects === "click") this.select(window, icon, button);
      if (takesCaret) this.giveCaret(window, handle, at);
      if (click) this.report(at, target, button * click);
    }
  }

  /** Deals with what goes on between presses. Returns whether anything came of it. */
  follow(now: MouseState, target: Target, moved: boolean): boolean {
    this.isReporting = buttonTypeOf(target) === ButtonType.Always;
    const reports = this.isReporting && (moved || now.time !== this.lastReport);
    if (reports) {
      this.lastReport = now.time;
      this.reportIfWanted(now, target, now.buttons);
    }
    return (this.held !== undefined && this.hold(this.held, now, target)) || reports;
  }

  /** The pointer has gone from one thing to another. Menus look after their own items. */
  moveBetween(from: Target, to: Target): void {
    if (from.icon && from.window?.managed === false && behaviourOf(from).deselects) {
      this.setSelected(from.window, from.icon, false);
    }
    if (to.icon && to.window?.managed === false && behaviourOf(to).selects === "over") {
      this.deselectOthers(to.window, to.icon);
      this.setSelected(to.window, to.icon, true);
    }
  }

  /** Forgets the button that is down. */
  letGo(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.showPressed(held.target, false);
  }

  /** A button that was down may have been released, have begun a drag, or be due to repeat. */
  private hold(held: HeldButton, now: MouseState, target: Target): boolean {
    const { button, at } = held;
    const { window, handle } = held.target;
    const { drag, release, repeats } = behaviourOf(held.target);
    const isStillOver = isSame(held.target, target);
    if (!(now.buttons & button)) {
      this.letGo();
      if (release && isStillOver) this.report(now, target, button * release);
      return true;
    }
    if (drag && held.mayDrag && (!isNear(at, now) || now.time - at.time >= DRAG_TIME)) {
      held.mayDrag = false;
      this.previous = undefined;
      this.report(at, held.target, button * drag);
      return true;
    }
    if (now.time < held.nextRepeat || !isStillOver || !window) return false;
    held.nextRepeat = now.time + REPEAT_PERIOD;
    if (repeats) this.reportIfWanted(now, target, button);
    else if (isRepeating(window, handle)) useTool(this.parts, window, handle, { at: now, button, repeating: true });
    return true;
  }

  /** An Arthur program also hears of clicks on the backdrop. */
  private listenerFor({ window, icon }: Target): Task | undefined {
    if (!window) return this.parts.tasks.solo;
    return window.managed ? icon?.owner : window.owner;
  }

  private report(at: MouseState, target: Target, buttons: number): void {
    const { messages, pointer } = this.parts;
    messages.post(this.listenerFor(target), Reason.MouseClick, pointer.describe(buttons, target, at), target.window);
  }

  /** For reports that keep coming, and so must not pile up while they are masked. */
  private reportIfWanted(at: MouseState, target: Target, buttons: number): void {
    if (this.listenerFor(target)?.wants(Reason.MouseClick)) this.report(at, target, buttons);
  }

  /** In group 0 each icon is on its own, and a click turns it over. In any other, only Adjust can leave none selected. */
  private select(window: Window, icon: Icon, button: number): void {
    const adjust = button === MouseButton.Adjust;
    if (!(adjust && icon.has(IconFlag.AdjustAdds))) this.deselectOthers(window, icon);
    const toggles = adjust || icon.group === 0;
    this.setSelected(window, icon, !(toggles && icon.has(IconFlag.Selected)));
  }

  private deselectOthers(window: Window, icon: Icon): void {
    if (icon.group === 0) return;
    const rivals = window.icons.filter((other) => other.group === icon.group && other.owner === icon.owner);
    for (const other of rivals) if (other !== icon) this.setSelected(window, other, false);
  }

  private setSelected(window: Window, icon: Icon, selected: boolean): void {
    if (icon.has(IconFlag.Selected) === selected) return;
    icon.flags ^= IconFlag.Selected;
    this.parts.redraw.refreshIcon(window, icon);
  }

  private giveCaret(window: Window, icon: number, at: MouseState): void {
    const { origin } = window;
    const { x, y } = offsetBetween(origin, at);
    this.parts.caret.set({ window, icon, x, y, height: WORK_IT_OUT, index: WORK_IT_OUT });
  }

  private showPressed({ window, handle, icon }: Target, pressed: boolean): void {
    const { redraw } = this.parts;
    if (window && icon && isPushButton(icon)) {
      icon.pressed = pressed;
      redraw.refreshIcon(window, icon);
    } else if (window && isTool(handle)) {
      window.pressedPart = pressed ? handle : undefined;
      redraw.invalidateFrame(window);
    }
  }
}
