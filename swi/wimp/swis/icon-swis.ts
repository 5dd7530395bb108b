import type { Call } from "../../../kernel/module.ts";
import { readSignedWords, writeWords } from "../../../kernel/words.ts";
import { boxAt } from "../../geometry.ts";
import { blockIn, END_OF_LIST } from "../blocks.ts";
import { notOwner } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { ICON_WORDS, Icon, IconFlag } from "../windows/icon.ts";
import { paintIcon } from "../windows/icon-painter.ts";
import { ICON_BAR, NO_WINDOW, type Window } from "../windows/window.ts";
import { BLOCK, type WimpSwis } from "./table.ts";

/** Both -1 and -2 stand for the icon bar. */
function windowFor({ stack, iconBar }: Wimp, handle: number): Window {
  return (handle | 0) === NO_WINDOW || (handle | 0) === ICON_BAR ? iconBar.window : stack.get(handle);
}

/**
 * For the blocks that begin with a window's handle and an icon's. As on RISC OS, it is no error for there to be no
 * such icon: programs pass on the -1 that a click on the work area gives them.
 */
function iconIn({ r, os, state }: Call<Wimp>): { window: Window; icon: Icon; handle: number } {
  const [windowHandle, handle] = readSignedWords(os.memory, blockIn(r), 2);
  const window = windowFor(state, windowHandle);
  return { window, icon: window.icons[handle] ?? Icon.absent(), handle };
}

export const ICON_SWIS: WimpSwis = {
  CreateIcon: {
    number: 2,
    summary: "Adds an icon to a window, or with a handle from -1 to -8 to the icon bar",
    in: { priorityOrNeighbour: "int", block: "address" },
    out: { icon: "int" },
    run({ r, os: { memory }, state: { stack, iconBar, tasks } }) {
      const words = readSignedWords(memory, blockIn(r), 1 + ICON_WORDS);
      const icon = Icon.from(words.subarray(1));
      icon.check(memory);
      stack.checkRoomForIcons(1);
      r[0] = words[0] < 0 ? iconBar.add(icon, tasks.caller, words[0], r[0] | 0) : stack.owned(words[0]).addIcon(icon);
    },
  },
  DeleteIcon: {
    number: 4,
    summary: "Takes an icon out of a window or off the icon bar",
    in: BLOCK,
    run(call) {
      const { iconBar, tasks, caret, stack } = call.state;
      const { window, icon, handle } = iconIn(call);
      if (handle < 0 || handle >= window.icons.length) return;
      if (window.handle !== ICON_BAR) {
        stack.owned(window.handle);
        if (caret.icon === icon) caret.set();
        window.deleteIcon(handle);
      } else if (icon.owner === tasks.current) iconBar.remove((other) => other === icon);
      else throw notOwner();
    },
  },
  SetIconState: {
    number: 13,
    summary: "Changes an icon's flags, with an EOR word and a clear word, and redraws it",
    in: BLOCK,
    run(call) {
      const { redraw, caret } = call.state;
      const { window, icon, handle } = iconIn(call);
      const [eor, clear] = readSignedWords(call.os.memory, call.r[1] + 8, 2);
      icon.flags = (icon.flags & ~clear) ^ eor;
      redraw.refreshIcon(window, icon);
      if (caret.icon === icon) caret.setInIcon(window, handle, caret.position?.index);
    },
  },
  GetIconState: {
    number: 14,
    summary: "Reads an icon's block",
    in: BLOCK,
    run: (call) => writeWords(call.os.memory, call.r[1] + 8, iconIn(call).icon.words),
  },
  WhichIcon: {
    number: 22,
    summary: "Lists the icons whose flags, under a mask, have a value",
    in: { window: "hex", list: "address", mask: "hex", value: "hex" },
    run({ r, os, state }) {
      const { icons } = windowFor(state, r[0]);
      const found = [...icons.keys()].filter((handle) => ((icons[handle].flags ^ r[3]) & r[2]) === 0);
      writeWords(os.memory, blockIn(r), [...found, END_OF_LIST]);
    },
  },
  PlotIcon: {
    number: 34,
    summary: "Draws an icon in the window that is being redrawn or updated, or with none, on the screen",
    in: BLOCK,
    run({ r, os, state }) {
      const { window } = state.redraw;
      const icon = Icon.from(readSignedWords(os.memory, blockIn(r), ICON_WORDS));
      if (!state.session.isActive) state.screen.measure();
      paintIcon(state, window ?? state.iconBar.window, icon, window?.toScreen(icon.box) ?? icon.box);
    },
  },
  ResizeIcon: {
    number: 60,
    summary: "Gives an icon a new box, without redrawing it",
    in: { window: "hex", icon: "int", x0: "int", y0: "int", x1: "int", y1: "int" },
    run({ r, state }) {
      const window = windowFor(state, r[0]);
      const icon = window.icon(r[1]);
      if (!icon.has(IconFlag.Deleted)) icon.box = boxAt(new Int32Array(r), 2);
      if (window.handle === ICON_BAR) state.iconBar.arrange();
    },
  },
};
