import type { Task } from "./task.ts";

/** What Wimp_Poll returns in R0. Each is also the number of its bit in the mask. */
export const enum Reason {
  Null,
  RedrawWindow,
  OpenWindow,
  CloseWindow,
  PointerLeaving,
  PointerEntering,
  MouseClick,
  UserDragBox,
  KeyPressed,
  MenuSelection,
  ScrollRequest,
  LoseCaret,
  GainCaret,
  PollWord,
  Message = 17,
  RecordedMessage,
  Acknowledge,
}

export const enum Action {
  Quit = 0,
  DataSave,
  DataSaveAck,
  DataLoad,
  DataLoadAck,
  DataOpen,
  PreQuit = 8,
  FilerOpenDirectory = 0x400,
  MenuWarning = 0x400c0,
  ModeChange,
  TaskInitialise,
  TaskCloseDown,
  SlotSize,
  TaskNameRequest = 0x400c6,
  TaskNameIs,
  MenusDeleted = 0x400c9,
}

export const LARGEST_MESSAGE = 256;
/** As the destination of a message: every task. */
export const BROADCAST = 0;

/** The words of a message block. */
export const enum MessageWord {
  Size,
  Sender,
  MyRef,
  YourRef,
  Action,
  Data,
}

/** An event, and the task that is to have it. */
export interface Delivery {
  readonly task: Task;
  readonly reason: Reason;
  readonly words: ArrayLike<number>;
}

/** A message block that is ready to send. Any text follows the words. */
export function messageBlock(action: Action, data: readonly number[] = [], text?: string): Int32Array {
  const textStart = MessageWord.Data + data.length;
  const block = new Int32Array(textStart + (text === undefined ? 0 : (text.length + 4) >> 2));
  block.set([block.byteLength, 0, 0, 0, action, ...data]);
  Buffer.from(block.buffer).write(text ?? "", 4 * textStart, "latin1");
  return block;
}
