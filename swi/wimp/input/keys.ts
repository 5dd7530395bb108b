import type { Kernel } from "../../../kernel/kernel.ts";
import { unlessFaulty } from "../errors.ts";
import { Action, messageBlock, Reason } from "../tasks/events.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { type Window, WindowFlag } from "../windows/window.ts";
import { editIcon } from "./editing.ts";
import { INSISTENT_ESCAPES, Key } from "./keyboard.ts";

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
  | "errorBox"
>;

/** Gives each key to a menu, a writable icon, the input focus or the windows that want hot keys. */
export class Keys {
  /** The windows that are to be offered the last key, if the task that has it passes it on. */
  private yetToAsk: readonly Window[] = [];
  /** How many of the last keys in a row have been Escape. */
  private escapes = 0;
  /** The last of them had every task asked to quit. */
  private askedToQuit = false;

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
    if (key === undefined) return false;
    this.parts.errorBox.forgetEscapes();
    this.escapes = key === Key.Escape ? this.escapes + 1 : 0;
    this.askedToQuit &&= key === Key.Escape;
    this.stopIfInsistent();
    if (this.useInWimp(key)) return true;
    if (key === Key.Escape) this.quitIfUnheard();
    this.deliver(key);
    return true;
  }

  /** Forgets the presses of Escape so far. */
  reset(): void {
    this.escapes = 0;
    this.askedToQuit = false;
  }

  /** Wimp_ProcessKey. From a task that was not given the key, it is as if the key had been pressed. */
  process(key: number): void {
    if (this.parts.tasks.current.lastReason === Reason.KeyPressed) this.offerToNext(key, this.yetToAsk);
    else if (!this.useInWimp(key)) this.deliver(key);
  }

  private get hotKeyWindows(): Window[] {
    const { stack, tasks } = this.parts;
    return stack.open.filter(
      (window) => window.has(WindowFlag.HotKeys) && window.owner === (tasks.solo ?? window.owner),
    );
  }

  /** The task whose window has the caret. */
  private get focusOwner(): Task | undefined {
    const { window } = this.parts.caret;
    const { solo } = this.parts.tasks;
    return window && !window.managed && (!solo || window.owner === solo) ? window.owner : undefined;
  }

  private deliver(key: number): void {
    const task = this.focusOwner ?? this.parts.tasks.solo;
    if (task) this.give(task, key, this.hotKeyWindows);
    else this.offerToNext(key, this.hotKeyWindows);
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
   * A program that runs with no desktop may have no other way out than Escape. If no task is listening for keys, they
   * are all asked to quit, and at the next press made to. An Arthur program gets the first press as a key instead.
   */
  private quitIfUnheard(): void {
    const { tasks, messages } = this.parts;
    const { solo } = tasks;
    if (!solo && (this.focusOwner || this.hotKeyWindows.length > 0)) return;
    if (this.askedToQuit) this.stop();
    this.askedToQuit = true;
    if (!solo) messages.announce(messageBlock(Action.Quit));
  }

  /** A lone task that has its own use for Escape takes more presses to stop, and from a person rather than a pipe. */
  private stopIfInsistent(): void {
    const isAlone = this.parts.tasks.live.length === 1;
    if (this.escapes >= INSISTENT_ESCAPES && isAlone && !this.kernel.link.port.pipe) this.stop();
  }

  private stop(): never {
    this.reset();
    return this.parts.lifecycle.escape(this.parts.tasks.solo);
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
