import { escapeError, type OsError } from "../../../kernel/errors.ts";
import { Handler } from "../../../kernel/handlers.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address, MAX_APPLICATION_SIZE, PAGE_SIZE } from "../../../kernel/memory-map.ts";
import { Service } from "../../../kernel/numbers/services.ts";
import { wholePages } from "../../../kernel/page-pool.ts";
import { clamp } from "../../geometry.ts";
import { badVersion } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { Action, messageBlock } from "./events.ts";
import { ARTHUR_VERSION, type Task } from "./task.ts";

type Parts = Pick<
  Wimp,
  | "tasks"
  | "messages"
  | "session"
  | "stack"
  | "placing"
  | "redraw"
  | "iconBar"
  | "menus"
  | "drags"
  | "errorBox"
  | "dispatcher"
  | "starter"
  | "commandWindow"
>;

interface Identity {
  readonly version: number;
  readonly name: string;
  /** The messages that it wants. With none, it gets them all. */
  readonly actions: readonly number[];
}

const OLDEST_VERSION = 200;

/** How tasks begin and end. */
export class Lifecycle {
  private readonly rootSize: number;

  constructor(
    private readonly kernel: Pick<Kernel, "environment" | "modules" | "suspendRoutines">,
    private readonly parts: Parts,
  ) {
    this.rootSize = parts.tasks.root.space.size;
    kernel.environment.onExit((error) => this.programEnded(error));
  }

  initialise({ version, name, actions }: Identity): Task {
    const { tasks, session, messages, redraw } = this.parts;
    const task = tasks.current;
    if (version !== ARTHUR_VERSION && version < OLDEST_VERSION) {
      throw badVersion("R0 must be the version times 100, such as 200 or 310.");
    }
    if (task.isLive) this.closeDown(task);
    task.version = version;
    task.name = name;
    task.actions = undefined;
    task.addActions(actions);
    tasks.enliven(task);
    session.begin(task);
    if (task.isArthur) redraw.invalidate();
    const program = this.kernel.environment.handlers.get(Handler.ActiveObject).address;
    messages.announce(messages.nameBlock(Action.TaskInitialise, program, task), undefined, task.handle);
    return task;
  }

  /** Sets the sizes of the current slot and the next. A negative size leaves one alone. */
  setSlots(current: number, next: number): void {
    const { tasks, messages } = this.parts;
    const task = tasks.current;
    const before = task.space.size;
    if (current >= 0) tasks.resizeSlot(current);
    if (next >= 0) tasks.nextSlot = clamp(wholePages(next), PAGE_SIZE, MAX_APPLICATION_SIZE);
    if (task.isLive && task.space.size !== before) {
      messages.announce(messageBlock(Action.SlotSize, [task.space.size, tasks.nextSlot]), undefined, task.handle);
    }
  }

  /** Takes away all that it has on the desktop. The last task takes the desktop with it. */
  closeDown(task: Task): void {
    const { tasks, session, messages, stack, placing, redraw, iconBar, menus, drags, starter } = this.parts;
    if (!task.isLive) return;
    this.kernel.modules.announce(0, Service.WimpCloseDown, task.handle);
    if (task.isArthur) redraw.invalidate();
    menus.taskEnded(task);
    drags.taskEnded(task);
    // From the front, each has the fewest others to be cut around.
    for (const window of new Set([...stack.open, ...stack.all])) if (window.owner === task) placing.delete(window);
    iconBar.remove((icon) => icon.owner === task);
    messages.release(task);
    tasks.retire(task);
    messages.announce(messageBlock(Action.TaskCloseDown), undefined, task.handle);
    if (tasks.live.length === 0 && !starter.hasPending) session.end();
  }

  /** Ends every task but the current one, without asking them. */
  endOthers(): void {
    const { tasks, starter } = this.parts;
    const survivor = tasks.current;
    starter.forget();
    survivor.resumeStarter = undefined;
    for (const task of tasks.live) if (task !== survivor) this.closeDown(task);
    for (const task of tasks.others) if (task !== survivor) tasks.destroy(task);
  }

  /** Whatever was running has been abandoned. */
  reset(): void {
    const { tasks, session } = this.parts;
    if (tasks.current !== tasks.root) {
      tasks.switchTo(tasks.root);
      this.kernel.suspendRoutines(Address.Application, Address.Rma);
    }
    this.endOthers();
    this.closeDown(tasks.root);
    session.end();
  }

  /** Takes a task off the desktop, or with none every task, and gives the error to what is left of it. */
  escape(task?: Task): never {
    const { tasks } = this.parts;
    tasks.switchTo(task ?? tasks.root);
    if (!task) this.endOthers();
    this.closeDown(tasks.current);
    tasks.current.wasStopped = true;
    return this.kernel.environment.raise(escapeError());
  }

  /**
   * A program has exited, or has had an error that nothing trapped. Its task is over, unless something in the same space,
   * such as an Obey file, is waiting for it in an exit handler.
   */
  private programEnded(error: OsError | undefined): void {
    const { tasks, starter } = this.parts;
    const task = tasks.current;
    task.wasStopped = false;
    const finished = error !== undefined || this.kernel.environment.handlers.isDefault(Handler.Exit);
    if (finished || !task.hasRunProgram) this.closeDown(task);
    if (!finished) return;
    if (tasks.live.length > 0 || starter.hasPending) this.carryOnWithout(task, error);
    else this.leaveDesktop(task, error);
  }

  private carryOnWithout(task: Task, error: OsError | undefined): never {
    const { tasks, session, errorBox, dispatcher, commandWindow } = this.parts;
    if (error) errorBox.reportCrash(error, task.name);
    commandWindow.close();
    if (task === tasks.root) this.kernel.environment.resetHandlers();
    else tasks.destroy(task);
    session.reclaimScreen();
    dispatcher.yieldToStarter(task, 0);
    return dispatcher.runOthers();
  }

  /** Returns only for the root, whose program then ends as any other would. */
  private leaveDesktop(task: Task, error: OsError | undefined): void {
    const { tasks, session, dispatcher, commandWindow } = this.parts;
    const { environment } = this.kernel;
    session.end();
    if (task === tasks.root) {
      if (task.space.size !== this.rootSize) tasks.resizeSlot(this.rootSize);
      return;
    }
    commandWindow.close();
    tasks.destroy(task);
    if (error) {
      // With no desktop left to show it on, the error is the first program's to report.
      this.endOthers();
      environment.raise(error);
    }
    dispatcher.yieldToStarter(task, 0);
    environment.exit();
  }
}
