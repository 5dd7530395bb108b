import { ItemFlag } from "../../../kernel/numbers/menus.ts";
import { writeWords } from "../../../kernel/words.ts";
import { MouseButton } from "../../console/messages.ts";
import { contains, type Point } from "../../geometry.ts";
import { END_OF_LIST } from "../blocks.ts";
import { badSubMenu, tooManyMenus, unlessFaulty } from "../errors.ts";
import { type CaretPosition, WORK_IT_OUT } from "../input/caret.ts";
import { Key } from "../input/keyboard.ts";
import type { MouseState, Target } from "../input/pointer.ts";
import { Action, messageBlock, Reason } from "../tasks/events.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { Part } from "../windows/furniture.ts";
import { IconFlag } from "../windows/icon.ts";
import { Behind, type Window, WindowFlag } from "../windows/window.ts";
import { ITEM_DATA_OFFSET, type MenuItem, readMenu } from "./menu-block.ts";
import { createMenuWindow, hasSubmenu, MENU_MARGIN, rowOf, withCornerAt } from "./menu-window.ts";

type Parts = Pick<
  Wimp,
  "memory" | "screen" | "typefaces" | "stack" | "placing" | "redraw" | "tasks" | "messages" | "caret"
>;

/** A menu, or a dialogue box, which has no items. */
interface Level {
  /** The menu's address, or the window's handle. */
  readonly source: number;
  readonly window: Window;
  readonly items: readonly MenuItem[];
  /** The item that is highlighted. */
  chosen: number;
}

const NONE = -1;
export const DEEPEST_TREE = 8;
/** A submenu opens when the pointer is this near to the right of its item. */
const ARROW_REACH = 2 * MENU_MARGIN;

/** The tree of menus that is open. */
export class Menus {
  private levels: Level[] = [];
  private owner?: Task;
  /** A choice has been made. The tree closes once its owner has dealt with that, unless it is opened again. */
  private decided = false;
  /** The item whose submenu has been opened, or asked for, since the pointer came to its arrow. */
  private offered?: MenuItem;
  private caretBefore?: CaretPosition;

  constructor(private readonly parts: Parts) {}

  get isOpen(): boolean {
    return this.levels.length > 0;
  }

  /** Wimp_CreateMenu. The menu that is already open is brought up to date where it stands, with its submenus. */
  open(source: number, corner: Point): void {
    const owner = this.parts.tasks.caller;
    if (this.owner === owner && this.levels[0]?.source === source) {
      this.reopen();
      return;
    }
    this.dismiss();
    this.owner = owner;
    this.caretBefore = this.parts.caret.position;
    this.push(source, corner);
  }

  /** Wimp_CreateSubMenu. */
  openSubmenu(source: number, corner: Point): void {
    if (!this.isOpen || this.owner !== this.parts.tasks.caller) throw badSubMenu();
    const parent = this.levels.findLastIndex(({ chosen }) => chosen !== NONE);
    this.truncate(Math.max(parent, 0) + 1);
    this.push(source, corner);
  }

  /** Closes the tree. Its owner is told, unless it has had a choice from it. */
  dismiss(): void {
    const [root] = this.levels;
    if (root && !this.decided) {
      this.parts.messages.announce(messageBlock(Action.MenusDeleted, [root.source]), this.owner);
    }
    this.close();
  }

  /** A task has polled. */
  settle(task: Task): void {
    if (task === this.owner && this.decided && task.lastReason === Reason.MenuSelection) this.close();
  }

  taskEnded(task: Task): void {
    if (task === this.owner) this.close();
  }

  windowClosed(window: Window): void {
    const depth = this.levels.findIndex((level) => level.window === window);
    if (depth >= 0) this.truncate(depth);
  }

  /** Wimp_GetMenuState: the items that are highlighted, or those that lead to an item of one of the tree's windows. */
  state(to?: { readonly window: number; readonly icon: number }): number[] {
    const depth = to ? this.levels.findIndex(({ window }) => window.handle === to.window) : this.levels.length;
    if (this.owner !== this.parts.tasks.current || depth < 0) return [END_OF_LIST];
    const choices = this.levels.slice(0, depth).map(({ chosen }) => chosen);
    const last = to && this.levels[depth].items[to.icon] ? [to.icon] : [];
    return [...choices.filter((chosen) => chosen !== NONE), ...last, END_OF_LIST];
  }

  /** Highlights the item that the pointer is on, and opens its submenu. */
  track(point: Point, { window, handle }: Target): void {
    const depth = this.levels.findIndex((level) => level.window === window);
    if (!this.isOpen || this.decided) return;
    if (depth < 0 || handle < Part.WorkArea) {
      const deepest = this.levels[this.levels.length - 1];
      if (!deepest.items[deepest.chosen]?.icon.isWritable) this.highlight(deepest, NONE);
      return;
    }
    const level = this.levels[depth];
    if (level.items.length === 0) return;
    const index = this.itemAt(level, point);
    const item = level.items[index];
    const onArrow = item && hasSubmenu(item) && point.x >= level.window.visible.x1 - ARROW_REACH;
    if (onArrow && index === level.chosen && (this.offered === item || depth + 1 < this.levels.length)) {
      this.truncate(depth + 2);
      return;
    }
    this.offered = undefined;
    this.truncate(depth + 1);
    this.highlight(level, index);
    if (onArrow && (item.icon.isAvailable || item.flags & ItemFlag.OpensWhenShaded)) this.offerSubmenu(level, item);
  }

  /**
   * Returns whether the click was the menus' business alone. One that is outside them closes them, and so
   * does any but Adjust on a shaded item.
   */
  click(point: MouseState, target: Target): boolean {
    const level = this.levels.find(({ window }) => window === target.window);
    if (!level) this.dismiss();
    if (!level || level.items.length === 0 || target.handle < Part.WorkArea) return false;
    const index = this.itemAt(level, point);
    if (this.decided || index === NONE) return true;
    if (level.items[index].icon.isAvailable) {
      if (level.chosen !== index) this.track(point, target);
      this.choose(level);
    } else if (point.buttons !== MouseButton.Adjust) this.dismiss();
    return true;
  }

  /** A key that a writable item has not used goes no further, and Return chooses the item. */
  takeKey(window: Window, key: number): boolean {
    const level = this.levels.find((candidate) => candidate.window === window && candidate.items.length > 0);
    if (level && key === Key.Return && level.chosen !== NONE) this.choose(level);
    return level !== undefined;
  }

  private close(): void {
    this.decided = false;
    this.offered = undefined;
    this.truncate(0);
  }

  private itemAt({ window, items }: Level, point: Point): number {
    return items.findIndex((item) => contains(window.toScreen(rowOf(window, item)), point));
  }

  private choose(level: Level): void {
    const { messages, tasks, memory } = this.parts;
    const { icon, address } = level.items[level.chosen];
    const path = this.levels.slice(0, this.levels.indexOf(level) + 1).map(({ chosen }) => chosen);
    if (icon.isWritable && !icon.has(IconFlag.Indirected)) {
      tasks.visit(this.owner, () => unlessFaulty(() => writeWords(memory, address + ITEM_DATA_OFFSET, icon.data)));
    }
    messages.post(this.owner, Reason.MenuSelection, [...path, END_OF_LIST]);
    this.decided = true;
  }

  private highlight(level: Level, index: number): void {
    const { redraw, caret } = this.parts;
    const { window, items, chosen } = level;
    if (index === chosen) return;
    level.chosen = index;
    for (const item of [items[chosen], items[index]]) {
      if (!item) continue;
      const lit = item === items[index] && item.icon.isAvailable && !item.icon.isWritable;
      item.icon.flags = (item.icon.flags & ~IconFlag.Selected) | (lit ? IconFlag.Selected : 0);
      redraw.invalidateIn(window, rowOf(window, item));
    }
    if (items[index]?.icon.isWritable) caret.setInIcon(window, index);
    else if (caret.window === window) this.restoreCaret();
  }

  private offerSubmenu({ window }: Level, item: MenuItem): void {
    const { messages, tasks, screen, stack } = this.parts;
    const corner = { x: stack.outline(window).x1 + screen.dx, y: window.toScreen(item.icon.box).y1 };
    this.offered = item;
    if (!(item.flags & ItemFlag.Warning)) {
      tasks.visit(this.owner, () => unlessFaulty(() => this.push(item.submenu, corner)));
      return;
    }
    const path = this.levels.map(({ chosen }) => chosen);
    messages.announce(
      messageBlock(Action.MenuWarning, [item.submenu, corner.x, corner.y, ...path, END_OF_LIST]),
      this.owner,
    );
  }

  /** The owner must be paged in. */
  private push(source: number, corner: Point, scroll?: Point): Level {
    const { stack, placing, memory, caret, tasks } = this.parts;
    if (this.levels.length === DEEPEST_TREE) throw tooManyMenus();
    const dialogue = stack.find(source) && stack.owned(source);
    if (dialogue?.inMenuTree) throw tooManyMenus();
    const menu = dialogue ? undefined : readMenu(memory, source);
    const window = menu ? createMenuWindow(this.parts, tasks.current, menu) : stack.get(source);
    const level = { source, window, items: menu?.items ?? [], chosen: NONE };
    const visible = withCornerAt(corner, menu ? window.extent : window.visible);
    this.levels.push(level);
    window.setFlag(WindowFlag.ForceOnScreen, true);
    window.inMenuTree = true;
    placing.open(
      window,
      placing.constrain(window, { visible, scroll: scroll ?? window.scroll, behind: Behind.Top }, true),
    );
    const field = window.icons.findIndex((icon) => icon.isWritable);
    if (dialogue && field >= 0) caret.setInIcon(window, field);
    else if (field === 0 && level.items.length === 1) this.highlight(level, field);
    return level;
  }

  private reopen(): void {
    const old = this.levels.filter(({ items }, depth) => depth === 0 || items.length > 0);
    this.close();
    for (const [depth, { source, window, chosen }] of old.entries()) {
      const parent = this.levels[depth - 1];
      const item = parent?.items[parent.chosen];
      if (parent && item?.submenu !== source && !(item && item.flags & ItemFlag.Warning)) break;
      const level = this.push(source, { x: window.visible.x0, y: window.visible.y1 }, window.scroll);
      this.highlight(level, chosen < level.items.length ? chosen : NONE);
    }
  }

  private truncate(depth: number): void {
    const { placing, caret } = this.parts;
    for (const { window } of this.levels.splice(depth).reverse()) {
      if (caret.window === window) this.restoreCaret();
      window.inMenuTree = false;
      if (window.managed) placing.delete(window);
      else placing.close(window);
    }
  }

  private restoreCaret(): void {
    const { caret } = this.parts;
    const before = this.caretBefore;
    const usable =
      before?.window.isOpen && !before.window.inMenuTree && (before.icon < 0 || before.window.icons[before.icon]);
    caret.set(usable ? { ...before, height: before.icon < 0 ? before.height : WORK_IT_OUT } : undefined);
  }
}
