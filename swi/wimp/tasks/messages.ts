import { tooBig } from "../errors.ts";
import type { Window } from "../windows/window.ts";
import { Action, type Delivery, LARGEST_MESSAGE, MessageWord, messageBlock, Reason } from "./events.ts";
import type { Task } from "./task.ts";
import type { Tasks } from "./tasks.ts";

interface Item {
  reason: Reason;
  readonly words: ArrayLike<number>;
  /** Those who have yet to see it, in order. */
  receivers: Task[];
  readonly sender?: Task;
  /** The window that it is about. */
  readonly window?: Window;
  /** The task that has been given it, and has not polled since. */
  holder?: Task;
}

const LONGEST_QUEUE = 4096;
const LONGEST_NAME = LARGEST_MESSAGE - 4 * (MessageWord.Data + 2) - 1;

export const isMessage = (reason: Reason): boolean => reason >= Reason.Message;

/** A task that has masked these gets them later. Any other that it has masked is lost. */
const isKeptWhileMasked = (reason: Reason): boolean => reason === Reason.MouseClick || reason === Reason.KeyPressed;

/** What is waiting to be given to tasks: messages, and the events that the user has caused. */
export class Messages {
  private queue: Item[] = [];
  private lastReference = 0;

  constructor(private readonly tasks: Tasks) {}

  /** A task that sends more is then given an error. The Wimp's own messages have nobody to give one to, and are lost. */
  private get isFull(): boolean {
    return this.queue.length >= LONGEST_QUEUE;
  }

  /** An event from the Wimp. */
  post(task: Task | undefined, reason: Reason, words: readonly number[], window?: Window): void {
    if (task?.isLive && !this.isFull) this.queue.push({ reason, words, receivers: [task], window });
  }

  /** A message from the Wimp, to one task or to all. */
  announce(block: Int32Array, receiver?: Task, senderHandle = 0): void {
    block[MessageWord.Sender] = senderHandle;
    block[MessageWord.MyRef] = ++this.lastReference;
    if (this.isFull) return;
    this.queue.push({ reason: Reason.Message, words: block, receivers: receiver ? [receiver] : [...this.tasks.live] });
  }

  /** Message_TaskInitialise and Message_TaskNameIs have the same shape. */
  nameBlock(action: Action, first: number, task: Task): Int32Array {
    return messageBlock(action, [first, task.space.size], task.name.slice(0, LONGEST_NAME));
  }

  /** Wimp_SendMessage. A message is given its sender and its reference. */
  send(reason: Reason, words: Int32Array, receivers: readonly Task[]): void {
    const { current } = this.tasks;
    const sender = current.isLive ? current : undefined;
    if (isMessage(reason)) {
      // A message that has been answered goes no further.
      const answered = words[MessageWord.YourRef];
      this.queue = this.queue.filter((item) => !(item.holder && item.words[MessageWord.MyRef] === answered));
      words[MessageWord.Sender] = sender?.handle ?? 0;
      if (reason === Reason.Acknowledge) return;
      words[MessageWord.MyRef] = ++this.lastReference;
      if (words[MessageWord.Action] === Action.TaskNameRequest && this.answerNameRequest(words, sender)) return;
    }
    if (this.isFull) throw tooBig(`${LONGEST_QUEUE} messages are already waiting.`);
    this.queue.push({ reason, words, receivers: [...receivers], sender });
  }

  /** The message that a task was last given has gone unanswered, and may move on. */
  release(task: Task): void {
    for (const item of this.queue) if (item.holder === task) item.holder = undefined;
  }

  forgetWindow(window: Window): void {
    this.queue = this.queue.filter((item) => item.window !== window);
  }

  clear(): void {
    this.queue = [];
  }

  next(mayRun: (task: Task) => boolean): Delivery | undefined {
    for (let index = 0; index < this.queue.length; index++) {
      const item = this.queue[index];
      if (item.holder) continue;
      const task = this.receiverOf(item);
      if (!task) this.queue.splice(index--, 1);
      else if (mayRun(task) && task.wants(item.reason)) {
        item.receivers.shift();
        if (isMessage(item.reason)) item.holder = task;
        return { task, reason: item.reason, words: item.words };
      }
    }
    return undefined;
  }

  /** Passes over those who do not want it. A recorded message that is left with nobody goes back to its sender. */
  private receiverOf(item: Item): Task | undefined {
    const { reason, receivers, words, sender } = item;
    const accepts = (task: Task): boolean =>
      task.isLive &&
      (task.wants(reason) || isKeptWhileMasked(reason)) &&
      (!isMessage(reason) || reason === Reason.Acknowledge || task.wantsAction(words[MessageWord.Action]));
    while (receivers.length > 0 && !accepts(receivers[0])) receivers.shift();
    if (receivers.length > 0 || reason !== Reason.RecordedMessage || !sender) return receivers[0];
    item.reason = Reason.Acknowledge;
    item.receivers = [sender];
    return this.receiverOf(item);
  }

  /** RISC OS leaves this to its Task Manager. */
  private answerNameRequest(request: Int32Array, sender: Task | undefined): boolean {
    const task = this.tasks.find(request[MessageWord.Data]);
    if (!task || !sender) return false;
    const answer = this.nameBlock(Action.TaskNameIs, task.handle, task);
    answer[MessageWord.YourRef] = request[MessageWord.MyRef];
    this.announce(answer, sender);
    return true;
  }
}
