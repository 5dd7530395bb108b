import type { ApplicationSpace } from "../../../kernel/address-space.ts";
import type { HandlerEntry } from "../../../kernel/handlers.ts";
import type { ProcessorContext } from "../../../kernel/processor.ts";
import { Action, Reason } from "./events.ts";

/** What a task passed to Wimp_Poll, which has not yet returned. */
export interface Wait {
  readonly mask: number;
  readonly block: number;
  /** The monotonic time before which it wants no null event. */
  readonly until?: number;
  readonly pollWord?: { readonly address: number; readonly urgent: boolean };
}

/** That of RISC OS 3.1's Wimp. */
export const WIMP_VERSION = 316;
/** A task that was written for this version or a later one may give a list of messages, and a poll word. */
export const RISC_OS_3_VERSION = 300;
export const ARTHUR_VERSION = 0;
/** "TASK", which a program passes to show that it knows of more than Arthur's Wimp. */
export const TASK_WORD = 0x4b534154;

/** How many kinds of message a task can ask for by name. */
export const MOST_ACTIONS = 1024;

const MASKABLE = [
  Reason.Null,
  Reason.RedrawWindow,
  Reason.PointerLeaving,
  Reason.PointerEntering,
  Reason.MouseClick,
  Reason.KeyPressed,
  Reason.LoseCaret,
  Reason.GainCaret,
  Reason.PollWord,
  Reason.Message,
  Reason.RecordedMessage,
  Reason.Acknowledge,
].reduce((mask, reason) => mask | (1 << reason), 0);

/** An application space and whatever runs in it, which is a Wimp task from Wimp_Initialise to Wimp_CloseDown. */
export class Task {
  handle = 0;
  name = "";
  /** The version of the Wimp that it was written for. */
  version = ARTHUR_VERSION;
  isLive = false;
  /** Escape has taken it off the desktop, and its program has not yet ended. */
  wasStopped = false;
  /** It has started another program in its own space, whose exit is not its own. */
  hasRunProgram = false;
  /** The actions of the messages that it wants, unless it wants them all. */
  actions?: Set<number>;
  wait?: Wait;
  /** What Wimp_Poll last gave it. */
  lastReason = Reason.Null;
  /** Its registers, while it is in Wimp_Poll or Wimp_StartTask. */
  context?: ProcessorContext;
  /** While it is paged out: its handlers, and the way to give it back its claims of vectors and tickers. */
  saved?: { readonly handlers: readonly HandlerEntry[]; readonly restoreRoutines: () => void };
  /** Goes back to whatever started it, with its handle or 0. Set until it first polls or ends. */
  resumeStarter?: (handle: number) => never;

  constructor(readonly space: ApplicationSpace) {}

  get isArthur(): boolean {
    return this.isLive && this.version === ARTHUR_VERSION;
  }

  wants(reason: Reason): boolean {
    return ((this.wait?.mask ?? 0) & MASKABLE & (1 << reason)) === 0;
  }

  /** A task gets every message until it names some. */
  addActions(actions: readonly number[]): void {
    if (this.version < RISC_OS_3_VERSION) return;
    for (const action of actions) {
      this.actions ??= new Set();
      if (this.actions.size < MOST_ACTIONS) this.actions.add(action);
    }
  }

  wantsAction(action: number): boolean {
    return action === Action.Quit || (this.actions?.has(action) ?? true);
  }
}
