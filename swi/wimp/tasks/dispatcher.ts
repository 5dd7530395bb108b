import { Psr } from "../../../arm/psr.ts";
import { ExitStatus, MachineStop, Unwind } from "../../../kernel/control-transfer.ts";
import { OsError } from "../../../kernel/errors.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { writeWords } from "../../../kernel/words.ts";
import { unlessFaulty } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { type Delivery, Reason } from "./events.ts";
import { Filter } from "./filters.ts";
import type { Task, Wait } from "./task.ts";

type Parts = Pick<
  Wimp,
  | "memory"
  | "tasks"
  | "messages"
  | "redraw"
  | "filters"
  | "pointer"
  | "keys"
  | "caret"
  | "drags"
  | "menus"
  | "session"
  | "starter"
>;

/** More than an Archimedes managed. Beyond it, tasks that only go round their poll loops would keep the host busy. */
const MOST_NULLS_A_CENTISECOND = 50;
/** What a post-poll filter returns to keep an event from its task. */
const CLAIMED = -1;

/** Wimp_Poll: finds the next thing that has happened, sleeping if nothing has, and runs the task that it concerns. */
export class Dispatcher {
  private lastGivenNull?: Task;
  private nulls = { time: 0, count: 0 };

  constructor(
    private readonly kernel: Pick<Kernel, "processor" | "scheduler" | "environment" | "link" | "tickers">,
    private readonly parts: Parts,
    /** Whether to wait even when nothing more can happen. */
    private readonly waitsForEver: boolean,
  ) {}

  /**
   * Whether the present SWI's caller has all of its state in its registers and its memory, and so can be left.
   * TypeScript that calls `os.swi` has no PC.
   */
  maySuspend(r: Uint32Array): boolean {
    return this.kernel.processor.depth === 0 && r[15] !== 0;
  }

  /** Returns only if the event is for the caller. */
  poll(r: Uint32Array, wait: Wait): Reason {
    const { tasks, messages, redraw, filters, menus, session } = this.parts;
    const task = tasks.caller;
    const suspendable = this.maySuspend(r);
    task.wait = { ...wait, mask: filters.call(Filter.PrePoll, wait.mask, wait.block, task.handle) };
    task.context = this.kernel.processor.saveContext();
    session.reclaimScreen();
    messages.release(task);
    redraw.settle();
    menus.settle(task);
    if (suspendable) this.yieldToStarter(task, task.handle);

    const delivery = this.nextDelivery(suspendable ? undefined : task);
    if (delivery.task !== task) return this.resume(delivery.task, delivery.reason);
    return delivery.reason;
  }

  /** For when no task is running. */
  runOthers(): never {
    const { task, reason } = this.nextDelivery();
    return this.resume(task, reason);
  }

  /** If the task's starter is still waiting for it, goes back there instead of returning. */
  yieldToStarter(task: Task, handle: number): void {
    const { resumeStarter } = task;
    task.resumeStarter = undefined;
    resumeStarter?.(handle);
  }

  /** Carries on with a task whose context was saved, as though its SWI had returned this in R0. */
  resume(task: Task, result?: number): never {
    const { context } = task;
    this.parts.tasks.switchTo(task);
    if (context) {
      if (result !== undefined) context.r[0] = result;
      context.cpsr &= ~Psr.V;
      this.kernel.processor.restoreContext(context);
    }
    throw new Unwind();
  }

  /** Leaves the task paged in, with its block filled. */
  private nextDelivery(only?: Task): Delivery {
    const { tasks, memory, filters, messages, redraw } = this.parts;
    for (;;) {
      const delivery = this.waitForEvent(only);
      const { task, words } = delivery;
      const { wait } = task;
      const block = wait?.block ?? 0;
      tasks.switchTo(task);
      task.wait = undefined;
      task.lastReason = delivery.reason;
      try {
        writeWords(memory, block, words);
      } catch (thrown) {
        throw thrown instanceof OsError ? this.kernel.environment.raise(thrown) : thrown;
      }
      const reason = filters.call(Filter.PostPoll, delivery.reason, block, task.handle);
      if (reason !== CLAIMED) return { ...delivery, reason };
      task.wait = wait;
      messages.release(task);
      redraw.settle();
      this.kernel.scheduler.poll();
    }
  }

  private waitForEvent(only: Task | undefined): Delivery {
    const { scheduler } = this.kernel;
    const { tasks } = this.parts;
    const mayRun = (task: Task): boolean => {
      const alone = only ?? tasks.solo;
      return task.wait !== undefined && (alone === undefined || task === alone);
    };
    let delivery = this.nextEvent(mayRun, only);
    while (!delivery) {
      const patience = this.centisecondsToNextNull(mayRun);
      scheduler.wait(() => {
        delivery = this.nextEvent(mayRun, only);
        if (!delivery && this.kernel.link.port.pipe?.ended && !this.waitsForEver && this.dependsOnInput(mayRun)) {
          throw new MachineStop(ExitStatus.InputEnded);
        }
        return delivery !== undefined;
      }, patience);
    }
    return delivery;
  }

  private nextEvent(mayRun: (task: Task) => boolean, only: Task | undefined): Delivery | undefined {
    const { messages, redraw, pointer, keys, caret, drags, starter } = this.parts;
    for (;;) {
      if (!only && starter.hasPending) {
        redraw.paintUnaided();
        starter.startPending();
      }
      const due =
        this.pollWord(mayRun, true) ?? messages.next(mayRun) ?? redraw.next(mayRun) ?? this.pollWord(mayRun, false);
      if (due) return due;
      caret.show();
      drags.show();
      if (!pointer.step() && !keys.step(this.dependsOnInput(mayRun))) return this.nullEvent(mayRun);
      this.kernel.scheduler.poll();
    }
  }

  private pollWord(mayRun: (task: Task) => boolean, urgent: boolean): Delivery | undefined {
    const { tasks, memory } = this.parts;
    for (const task of tasks.live) {
      const pollWord = task.wait?.pollWord;
      if (pollWord?.urgent !== urgent || !mayRun(task) || !task.wants(Reason.PollWord)) continue;
      const value = unlessFaulty(() => memory.readWord(pollWord.address));
      if (value) return { task, reason: Reason.PollWord, words: [pollWord.address, value] };
    }
    return undefined;
  }

  /** How long until a task is due its null event; undefined if it wants none. */
  private delayFor(task: Task): number | undefined {
    const { time } = this.kernel.scheduler;
    return task.wants(Reason.Null) ? Math.max(((task.wait?.until ?? time) - time) | 0, 0) : undefined;
  }

  private centisecondsToNextNull(mayRun: (task: Task) => boolean): number | undefined {
    const delays = this.parts.tasks.live.filter(mayRun).flatMap((task) => this.delayFor(task) ?? []);
    return delays.length === 0 ? undefined : Math.max(Math.min(...delays), 1);
  }

  /** Those who want them take turns. */
  private nullEvent(mayRun: (task: Task) => boolean): Delivery | undefined {
    const { live } = this.parts.tasks;
    const { time } = this.kernel.scheduler;
    if (this.nulls.time !== time) this.nulls = { time, count: 0 };
    if (this.nulls.count >= MOST_NULLS_A_CENTISECOND) return undefined;
    const last = this.lastGivenNull ? live.indexOf(this.lastGivenNull) : -1;
    const isDue = (task: Task): boolean => mayRun(task) && this.delayFor(task) === 0;
    const task = live.slice(last + 1).find(isDue) ?? live.find(isDue);
    if (!task) return undefined;
    this.lastGivenNull = task;
    this.nulls.count++;
    return { task, reason: Reason.Null, words: [] };
  }

  /** Whether only a key or the mouse can give any task something to do. */
  private dependsOnInput(mayRun: (task: Task) => boolean): boolean {
    const wakesByItself = (task: Task): boolean =>
      mayRun(task) && (task.wants(Reason.Null) || task.wait?.pollWord !== undefined);
    return this.kernel.tickers.count === 0 && !this.parts.tasks.live.some(wakesByItself);
  }
}
