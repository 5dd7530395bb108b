import { lineTooLong } from "../../../kernel/errors.ts";
import { Address } from "../../../kernel/memory-map.ts";
import type { Call } from "../../../kernel/module.ts";
import { blockIn, isPointer, LONGEST_NAME, LONGEST_TEXT, textAt } from "../blocks.ts";
import { badPollWord, cannotStartTask } from "../errors.ts";
import { ErrorFlag } from "../tasks/error-box.ts";
import { ARTHUR_VERSION, RISC_OS_3_VERSION, TASK_WORD, WIMP_VERSION } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { actionsAt } from "./message-swis.ts";
import type { WimpSwis } from "./table.ts";

const MOST_OWN_BUTTONS = 3;
/** In R0 of Wimp_CommandWindow: the text is to go on the whole screen. */
const TEXT_ONLY = 1;

const enum PollFlag {
  PollWord = 1 << 22,
  UrgentPollWord = 1 << 23,
}

const POLL = { mask: "hex", block: "address" } as const;
function initialise({ r, os: { memory }, state: { lifecycle } }: Call<Wimp>): void {
  if (r[1] === TASK_WORD) {
    // Only a program that leaves out "TASK" is one of Arthur's.
    const version = Math.max(r[0] | 0, ARTHUR_VERSION + 1);
    const actions = version >= RISC_OS_3_VERSION ? actionsAt(memory, r[3]) : [];
    r[1] = lifecycle.initialise({ version, name: textAt(memory, r[2], LONGEST_NAME), actions }).handle;
  } else lifecycle.initialise({ version: ARTHUR_VERSION, name: "Arthur program", actions: [] });
  r[0] = WIMP_VERSION;
}

function poll({ r, state: { dispatcher, tasks, kernel } }: Call<Wimp>, until?: number): void {
  const [mask, , , address] = r;
  const { version } = tasks.caller;
  const block = blockIn(r);
  kernel.memory.check(block, 4, true);
  const hasPollWord = (mask & PollFlag.PollWord) !== 0 && version >= RISC_OS_3_VERSION;
  const inApplicationSpace = address >= Address.Application && address < Address.Rma;
  if (hasPollWord && (inApplicationSpace || !kernel.memory.isAccessible(address, 4))) throw badPollWord();
  const pollWord = hasPollWord ? { address, urgent: (mask & PollFlag.UrgentPollWord) !== 0 } : undefined;
  r[0] = dispatcher.poll(r, { mask, block, until, pollWord });
}

function reportError({ r, os: { memory }, state: { errorBox } }: Call<Wimp>): void {
  const [block, flags, name, sprite, , buttons] = r;
  const text = (address: number): string => textAt(memory, address, LONGEST_NAME);
  const extras =
    flags & ErrorFlag.Extended
      ? { sprite: text(sprite), buttons: text(buttons).split(",").filter(Boolean).slice(0, MOST_OWN_BUTTONS) }
      : {};
  const message = flags & ErrorFlag.CloseNow ? "" : text(block + 4);
  r[1] = errorBox.report({ message, flags, name: text(name), ...extras });
}

export const TASK_SWIS: WimpSwis = {
  Initialise: {
    number: 0,
    summary: 'Makes the program a task. Without "TASK" in R1 it runs alone, as on Arthur',
    in: { version: "uint", task: "hex", name: "address", actions: "address" },
    out: { version: "uint", task: "hex" },
    run: initialise,
  },
  Poll: {
    number: 7,
    summary: "Lets other tasks run, and gives this one its next event",
    in: { ...POLL, pollWord: [3, "address"] },
    out: { reason: "uint" },
    run: (call) => poll(call),
  },
  CloseDown: {
    number: 29,
    summary: "Ends the task, deleting its windows and icons. The program carries on",
    in: { task: "hex", word: "hex" },
    run({ r, state: { tasks, lifecycle } }) {
      const named = r[1] === TASK_WORD ? tasks.find(r[0]) : undefined;
      const other = named?.wait && named !== tasks.current ? named : undefined;
      lifecycle.closeDown(other ?? tasks.current);
      if (other) tasks.destroy(other);
    },
  },
  StartTask: {
    number: 30,
    summary: "Runs a command in a new application space, until it polls or ends",
    in: { command: "string" },
    out: { task: "hex" },
    run({ r, os, state: { tasks, dispatcher, starter } }) {
      const command = textAt(os.memory, r[0]);
      if (command.length === LONGEST_TEXT) throw lineTooLong();
      if (!tasks.current.isLive || tasks.current.isArthur) throw cannotStartTask();
      if (dispatcher.maySuspend(r)) starter.startFromSwi(command);
      starter.startLater(command);
      r[0] = 0;
    },
  },
  ReportError: {
    number: 31,
    summary: "Shows an error in a box, and waits for OK (1) or Cancel (2)",
    in: { error: "address", flags: "hex", name: "address" },
    out: { answer: [1, "uint"] },
    run: reportError,
  },
  PollIdle: {
    number: 33,
    summary: "Does what Wimp_Poll does, with no null event before a monotonic time",
    in: { ...POLL, time: "uint", pollWord: "address" },
    out: { reason: "uint" },
    run: (call) => poll(call, call.r[2]),
  },
  SlotSize: {
    number: 44,
    summary: "Sets the size of the current and the next application space; -1 leaves one alone",
    in: { current: "int", next: "int" },
    out: { current: "uint", next: "uint", free: "uint" },
    run({ r, state }) {
      const { tasks } = state;
      state.lifecycle.setSlots(r[0] | 0, r[1] | 0);
      const { size, capacity } = tasks.current.space;
      r.set([size, tasks.nextSlot, tasks.freeBytes + capacity - size]);
    },
  },
  CommandWindow: {
    number: 47,
    summary: "Has a window open, with this title, if text is printed. 0 closes it after a prompt, and -1 at once",
    in: { title: "int" },
    run({ r, os, state: { commandWindow, session } }) {
      if (!session.isActive || r[0] === TEXT_ONLY) return;
      if (isPointer(r[0])) commandWindow.expect(textAt(os.memory, r[0], LONGEST_NAME));
      else commandWindow.close(r[0] === 0);
    },
  },
  RegisterFilter: {
    number: 53,
    summary: "Sets the routine that is called before a poll (0), after it (1), for a block copy (2) or a rectangle (3)",
    in: { kind: "uint", routine: "address", r12: "hex" },
    run: ({ r, state }) => state.filters.register(r[0], r[1], r[2]),
  },
};
