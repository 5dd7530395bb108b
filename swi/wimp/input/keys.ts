import type { Kernel } from "../../../kernel/kernel.ts";
import { unlessFaulty } from "../errors.ts";
import { Action, messageBlock, Reason } from "../tasks/events.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { type Window, WindowFlag } from "../windows/window.ts";
import { editIcon } from "./editing.ts";
import { Key } from "./keyboard.ts";

type Parts = Pick<
  Wimp,
  | "memory"
  | "keyboard"
  | "caret"
  | "menus"
  | "drags"
  | "stack"
  | "tasks"
  | "messages"
  | "redraw"
  | "lifecycle"
  | "iconBar"
>;

const PRESSES_THAT_STOP_A_LISTENER = 4;

/** Gives each key to a menu, a writable icon, the input focus or the windows that want hot keys. */
export class Keys {
  /** The windows that are to be offered the last key, if the task that has it passes it on. */
  private yetToAsk: readonly Window[] = [];
  /** How many of the last keys in a row have been Escape. */
  private escapes = 0;

  constructor(
    private readonly kernel: Pick<Kernel, "link">,
    private readonly parts: Parts,
  ) {}

  /** Returns whether there was a key. One is taken from a pipe only if it has somewhere to go, or all else is `idle`. */
  step(idle: boolean): boolean {
    const { keyboard, caret, menus, tasks } = this.parts;
    const isWanted = idle || caret.window || menus.isOpen || tasks.solo || this.hotKeyWindows.length > 0;
    if (this.kernel.link.port.pipe && !isWanted) return false;
    const key = keyboard.read();
    if (key !== undefined) this.press(key);
    return key !== undefined;
  }

  /** Wimp_ProcessKey. From a task that was not given the key, it is as if the key had been pressed. */
  process(key: number): void {
    if (this.parts.tasks.current.lastReason === Reason.KeyPressed) this.offerToNext(key, this.yetToAsk);
    else this.press(key);
  }

  private get hotKeyWindows(): Window[] {
    const { stack, tasks } = this.parts;
    return stack.open.filter(
      (window) => window.has(WindowFlag.HotKeys) && window.owner === (tasks.solo ?? window.owner),
    );
  }

  private press(key: number): void {
    const { caret, tasks } = this.parts;
    const escapes = key === Key.Escape ? this.escapes + 1 : 0;
    this.escapes = 0;
    if (this.useInWimp(key)) return;

    const { window } = caret;
    const { solo } = tasks;
    const { hotKeyWindows } = this;
    const focusOwner = window && !window.managed && (!solo || window.owner === solo) ? window.owner : undefined;
    if (escapes > 0) this.countEscape(escapes, !solo && (focusOwner !== undefined || hotKeyWindows.length > 0));
    const task = focusOwner ?? solo;
    if (task) this.give(task, key, hotKeyWindows);
    else this.offerToNext(key, hotKeyWindows);
  }

  /** Returns whether a menu, a drag or a writable icon has used the key up. */
  private useInWimp(key: number): boolean {
    const { caret, menus, tasks, drags } = this.parts;
    const { window, icon } = caret;
    if (key === Key.Escape && menus.isOpen) {
      menus.dismiss();
      return true;
    }
    if (key === Key.Escape && drags.cancelIfWindow()) return true;
    if (!window) return false;
    const edited = icon && tasks.visit(window.owner, () => unlessFaulty(() => editIcon(this.parts, window, icon, key)));
    return edited || menus.takeKey(window, key);
  }

  /**
   * A program that runs with no desktop may have no other way out. If no task is listening for keys, they are all asked
   * to quit, and at the next press made to. A lone task that is listening may have its own use for Escape, so it takes
   * more presses to stop it, and they must come from a person rather than a pipe.
   */
  private countEscape(presses: number, isListening: boolean): void {
    const { lifecycle, tasks, messages } = this.parts;
    const { solo, live } = tasks;
    const stopsListener = presses === PRESSES_THAT_STOP_A_LISTENER && live.length === 1 && !this.kernel.link.port.pipe;
    if (isListening ? stopsListener : presses > 1) lifecycle.escape(solo);
    this.escapes = presses;
    if (!isListening && !solo) messages.announce(messageBlock(Action.Quit));
  }

  private offerToNext(key: number, windows: readonly Window[]): void {
    const [window, ...rest] = windows.filter(({ isOpen, owner }) => isOpen && owner?.wants(Reason.KeyPressed));
    if (window?.owner) this.give(window.owner, key, rest);
    else if (key === (Key.F12 | Key.Shift)) this.parts.iconBar.toggle();
  }

  private give(task: Task, key: number, rest: readonly Window[]): void {
    const { messages, caret } = this.parts;
    this.yetToAsk = rest;
    messages.post(task, Reason.KeyPressed, [...caret.words, key]);
  }
}
