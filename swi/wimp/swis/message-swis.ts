import { Address, MAX_APPLICATION_SIZE } from "../../../kernel/memory-map.ts";
import type { Call } from "../../../kernel/module.ts";
import type { Memory } from "../../../kernel/os.ts";
import { readSignedWords, writeWords } from "../../../kernel/words.ts";
import { blockIn, END_OF_LIST, isPointer, readList } from "../blocks.ts";
import { badMessageSize, badReasonCode, badTransfer } from "../errors.ts";
import { DEEPEST_TREE } from "../menus/menus.ts";
import { BROADCAST, LARGEST_MESSAGE, MessageWord, Reason } from "../tasks/events.ts";
import { isMessage } from "../tasks/messages.ts";
import { MOST_ACTIONS, type Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { ICON_BAR, NO_WINDOW } from "../windows/window.ts";
import type { WimpSwis } from "./table.ts";

/** How many words each reason's block has, from the null reason to the poll word's. */
const EVENT_WORDS = [0, 1, 8, 1, 1, 1, 5, 4, 7, 0, 10, 6, 6, 2];

/** A list of the messages that a task wants. It ends at a zero. */
export function actionsAt(memory: Memory, address: number): number[] {
  return isPointer(address) ? readList(memory, address, 0, MOST_ACTIONS) : [];
}

function eventAt(memory: Memory, reason: Reason, r: Uint32Array): Int32Array {
  if (reason === Reason.Null) return new Int32Array();
  const block = blockIn(r);
  if (reason === Reason.MenuSelection) {
    return Int32Array.of(...readList(memory, block, END_OF_LIST, DEEPEST_TREE), END_OF_LIST);
  }
  if (!isMessage(reason)) return readSignedWords(memory, block, EVENT_WORDS[reason]);
  const size = memory.readWord(block);
  if (size < 4 * MessageWord.Data || size > LARGEST_MESSAGE || size % 4 !== 0) throw badMessageSize();
  return readSignedWords(memory, block, size / 4);
}

/** Undefined for a window or an icon that is the Wimp's own. */
function addressee({ tasks, stack, iconBar }: Wimp, destination: number, icon: number): Task | undefined {
  if (destination === ICON_BAR) return iconBar.window.icons[icon]?.owner;
  const window = stack.find(destination);
  return window || destination === NO_WINDOW ? window?.owner : tasks.get(destination);
}

function sendMessage({ r, os: { memory }, state }: Call<Wimp>): void {
  const [reason, , destination, icon] = new Int32Array(r);
  if (!(reason in EVENT_WORDS || (isMessage(reason) && reason <= Reason.Acknowledge))) throw badReasonCode();
  const words = eventAt(memory, reason, r);
  const task = destination === BROADCAST ? undefined : addressee(state, destination, icon);
  const receivers = destination === BROADCAST ? state.tasks.live : task ? [task] : [];
  state.messages.send(reason, words, receivers);
  if (isMessage(reason)) {
    writeWords(memory, r[1] + 4 * MessageWord.Sender, words.subarray(MessageWord.Sender, MessageWord.YourRef));
  }
  r[2] = task?.handle ?? 0;
}

function transferBlock({ r, os: { memory }, state: { tasks, kernel } }: Call<Wimp>): void {
  const [from, source, to, destination, length] = r;
  const [sender, receiver] = [tasks.get(from), tasks.get(to)];
  const check = (address: number, write: boolean): void => {
    const inRange = length <= MAX_APPLICATION_SIZE && address >= Address.Application;
    if (!inRange || !kernel.memory.isAccessible(address, length, write)) throw badTransfer();
  };
  const bytes = tasks.visit(sender, () => {
    check(source, false);
    return memory.readBytes(source, length);
  });
  tasks.visit(receiver, () => {
    check(destination, true);
    memory.writeBytes(destination, bytes);
  });
}

export const MESSAGE_SWIS: WimpSwis = {
  SendMessage: {
    number: 39,
    summary: "Sends a message or an event to a task, to the owner of a window or icon, or with 0 to every task",
    in: { reason: "uint", block: "address", destination: "hex", icon: "int" },
    out: { task: [2, "hex"] },
    run: sendMessage,
  },
  TransferBlock: {
    number: 49,
    summary: "Copies memory from one task to another",
    in: { sourceTask: "hex", source: "address", destinationTask: "hex", destination: "address", length: "uint" },
    run: transferBlock,
  },
  AddMessages: {
    number: 54,
    summary: "Adds to the messages that the task wants",
    in: { actions: "address" },
    run: ({ r, os, state }) => state.tasks.caller.addActions(actionsAt(os.memory, r[0])),
  },
  RemoveMessages: {
    number: 55,
    summary: "Takes from the messages that the task wants",
    in: { actions: "address" },
    run({ r, os, state }) {
      const { actions } = state.tasks.caller;
      for (const action of actionsAt(os.memory, r[0])) actions?.delete(action);
    },
  },
};
