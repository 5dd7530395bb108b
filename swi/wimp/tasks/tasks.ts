import { ControlTransfer } from "../../../kernel/control-transfer.ts";
import { escapeError } from "../../../kernel/errors.ts";
import { Handler } from "../../../kernel/handlers.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address, MAX_APPLICATION_SIZE, PAGE_SIZE } from "../../../kernel/memory-map.ts";
import { wholePages } from "../../../kernel/page-pool.ts";
import { badOperation, badTaskHandle, tooManyTasks } from "../errors.ts";
import { Task } from "./task.ts";

const DEFAULT_NEXT_SLOT = 640 * 1024;
const MOST_TASKS = 128;
/** A slot cannot move, so each new one is given this share of what is free, to grow into. */
const SHARE_OF_FREE_MEMORY = 1 / 16;
/** Handles count up in their top halves, so that one is not soon used again. */
const HANDLE_STEP = 0x10000;
const HANDLE_BASE = 0x1000;

/** The tasks, and which of them is at &8000. */
export class Tasks {
  /** The application space that the machine started with, which lasts for ever. */
  readonly root: Task;
  current: Task;
  /** In the order in which they initialised. */
  live: readonly Task[] = [];
  /** The size that the next task's slot starts at. */
  nextSlot = DEFAULT_NEXT_SLOT;
  private readonly children = new Set<Task>();
  private handlesMade = 0;

  constructor(private readonly kernel: Pick<Kernel, "addressSpace" | "environment" | "suspendRoutines">) {
    this.root = new Task(kernel.addressSpace.application);
    this.current = this.root;
  }

  /** An Arthur program, which runs alone. */
  get solo(): Task | undefined {
    return this.live.findLast((task) => task.isArthur);
  }

  /** The current task, for the calls that only a task may make. */
  get caller(): Task {
    // Most error handlers go back to the poll loop, where another error would only bring them round again.
    if (this.current.wasStopped) this.killCurrent();
    if (!this.current.isLive) throw badOperation("The program has not called Wimp_Initialise.");
    return this.current;
  }

  get freeBytes(): number {
    return this.kernel.addressSpace.freeBytes;
  }

  get others(): Task[] {
    return [...this.children];
  }

  find(handle: number): Task | undefined {
    return this.live.find((task) => task.handle === (handle | 0));
  }

  get(handle: number): Task {
    const task = this.find(handle);
    if (!task) throw badTaskHandle();
    return task;
  }

  create(): Task {
    if (this.children.size >= MOST_TASKS || this.freeBytes < this.nextSlot) throw tooManyTasks();
    const capacity = Math.min(Math.max(this.freeBytes * SHARE_OF_FREE_MEMORY, this.nextSlot), MAX_APPLICATION_SIZE);
    const task = new Task(this.kernel.addressSpace.createApplicationSpace(this.nextSlot, capacity));
    this.children.add(task);
    return task;
  }

  /** Frees its memory. If it is the current task, the root takes its place. */
  destroy(task: Task): void {
    if (task === this.current) this.switchTo(this.root);
    if (this.children.delete(task)) this.kernel.addressSpace.releaseApplicationSpace(task.space);
  }

  enliven(task: Task): void {
    task.handle = HANDLE_BASE + HANDLE_STEP * (1 + (this.handlesMade++ % 0x7fff));
    task.isLive = true;
    task.hasRunProgram = false;
    task.wasStopped = false;
    this.live = [...this.live, task];
  }

  retire(task: Task): void {
    task.isLive = false;
    task.wait = undefined;
    this.live = this.live.filter((other) => other !== task);
  }

  /** Ends the current program with the Escape error, and does not let it trap that. */
  killCurrent(): never {
    const { environment } = this.kernel;
    environment.resetHandlers();
    return environment.raise(escapeError());
  }

  /** Pages it in. A new task gets the system's own handlers. */
  switchTo(task: Task): void {
    const { kernel, current } = this;
    if (task === current) return;
    const { environment, addressSpace } = kernel;
    const restoreRoutines = kernel.suspendRoutines(Address.Application, Address.Rma);
    current.saved = { handlers: environment.handlers.save(), restoreRoutines };
    addressSpace.switchTo(task.space);
    this.current = task;
    environment.resetHandlers();
    environment.handlers.restore(task.saved?.handlers);
    task.saved?.restoreRoutines();
    task.saved = undefined;
  }

  /** Does something with a task paged in. If that crashes the task, it stays paged in, to meet its error handler. */
  visit<Result>(task: Task | undefined, action: () => Result): Result {
    const host = this.current;
    if (!task || task === host) return action();
    this.switchTo(task);
    try {
      const result = action();
      this.switchTo(host);
      return result;
    } catch (thrown) {
      if (!(thrown instanceof ControlTransfer)) this.switchTo(host);
      throw thrown;
    }
  }

  /** Sets the current slot's size, as nearly as it can. The memory limit follows, unless the program has lowered it. */
  resizeSlot(size: number): void {
    const { addressSpace, environment } = this.kernel;
    const { handlers } = environment;
    const { space } = this.current;
    const oldEnd = Address.Application + space.size;
    addressSpace.resizeApplicationSpace(space, Math.max(wholePages(size), PAGE_SIZE));
    const end = Address.Application + space.size;
    for (const handler of [Handler.MemoryLimit, Handler.ApplicationSpace]) {
      const { address } = handlers.get(handler);
      handlers.setDefault(handler, { address: end });
      if (address < oldEnd && address < end) handlers.set(handler, { address });
    }
  }
}
