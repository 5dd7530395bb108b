import type { Call } from "../../../kernel/module.ts";
import { readSignedWords, writeWords } from "../../../kernel/words.ts";
import { type Box, boxAt, edgesOf, moved, offsetBetween } from "../../geometry.ts";
import { blockIn, boxIn } from "../blocks.ts";
import { badWindowHandle, tooBig } from "../errors.ts";
import { clipped } from "../region.ts";
import { TASK_WORD } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { ICON_WORDS, Icon } from "../windows/icon.ts";
import {
  MOST_ICONS,
  NO_WINDOW,
  placementAt,
  placementWords,
  type Window,
  WindowFlag,
  WindowWord,
} from "../windows/window.ts";
import { BLOCK, type WimpSwis } from "./table.ts";

const PLACEMENT_WORDS = 7;
/** In R1 of Wimp_GetWindowInfo. */
const HEADER_ONLY = 1;

const MORE = { more: "bool" } as const;

const handleIn = ({ r, os }: Call<Wimp>): number => os.memory.readWord(blockIn(r));

function createWindow({ r, os: { memory }, state: { stack, tasks } }: Call<Wimp>): void {
  const owner = tasks.caller;
  const words = readSignedWords(memory, blockIn(r), WindowWord.Icons);
  const count = words[WindowWord.IconCount];
  if (count < 0 || count > MOST_ICONS) throw tooBig(`The window block says that it has ${count} icons.`);
  stack.checkRoomForIcons(count);
  const icons = Array.from({ length: count }, (_, index) =>
    Icon.from(readSignedWords(memory, r[1] + 4 * (WindowWord.Icons + index * ICON_WORDS), ICON_WORDS)),
  );
  for (const icon of icons) icon.check(memory);
  const window = stack.create(owner, words);
  window.icons = icons;
  r[0] = window.handle;
}

/** Tells the caller of a redraw or an update whether there is a rectangle, and where. */
function giveRectangle({ r, os }: Call<Wimp>, { visible, scroll }: Window, rectangle: Box | undefined): void {
  writeWords(os.memory, r[1] + 4, [...edgesOf(visible), scroll.x, scroll.y, ...(rectangle ? edgesOf(rectangle) : [])]);
  r[0] = rectangle ? -1 : 0;
}

function stateWords({ stack }: Wimp, window: Window): number[] {
  return [...placementWords(stack.placementOf(window)), stack.flagsOf(window)];
}

export const WINDOW_SWIS: WimpSwis = {
  CreateWindow: {
    number: 1,
    summary: "Makes a window from its block, without opening it",
    in: BLOCK,
    out: { window: "hex" },
    run: createWindow,
  },
  DeleteWindow: {
    number: 3,
    summary: "Closes a window and forgets it",
    in: BLOCK,
    run: (call) => call.state.placing.delete(call.state.stack.owned(handleIn(call))),
  },
  OpenWindow: {
    number: 5,
    summary: "Opens, moves, resizes, scrolls or restacks a window. The block is updated with where it went",
    in: BLOCK,
    run({ r, os: { memory }, state: { stack, placing } }) {
      const words = readSignedWords(memory, blockIn(r), 1 + PLACEMENT_WORDS);
      const placement = placing.open(stack.owned(words[0]), placementAt(words, 1));
      writeWords(memory, r[1] + 4, placementWords(placement));
    },
  },
  CloseWindow: {
    number: 6,
    summary: "Takes a window off the screen",
    in: BLOCK,
    run(call) {
      const window = call.state.stack.get(handleIn(call));
      if (window.managed) throw badWindowHandle();
      call.state.placing.close(window);
    },
  },
  RedrawWindow: {
    number: 8,
    summary: "Begins to redraw a window, and gives the first rectangle, cleared",
    in: BLOCK,
    out: MORE,
    run(call) {
      const window = call.state.stack.owned(handleIn(call));
      giveRectangle(call, window, call.state.redraw.beginRedraw(window));
    },
  },
  UpdateWindow: {
    number: 9,
    summary: "Begins to draw on part of a window as it stands, and gives the first rectangle",
    in: BLOCK,
    out: MORE,
    run(call) {
      const window = call.state.stack.owned(handleIn(call));
      const area = boxIn(call.os.memory, call.r[1] + 4);
      giveRectangle(call, window, call.state.redraw.beginUpdate(window, area));
    },
  },
  GetRectangle: {
    number: 10,
    summary: "Gives the next rectangle of a redraw or an update",
    in: BLOCK,
    out: MORE,
    run(call) {
      const { redraw, stack } = call.state;
      const window = stack.get(handleIn(call));
      giveRectangle(call, window, redraw.nextRectangle(window));
    },
  },
  GetWindowState: {
    number: 11,
    summary: "Reads a window's position and flags",
    in: BLOCK,
    run: (call) =>
      writeWords(call.os.memory, call.r[1] + 4, stateWords(call.state, call.state.stack.get(handleIn(call)))),
  },
  GetWindowInfo: {
    number: 12,
    summary: "Reads a window's whole block. With bit 0 of R1 set, the icons are left out",
    in: BLOCK,
    run({ r, os: { memory }, state }) {
      const block = blockIn(r) & ~HEADER_ONLY;
      const window = state.stack.get(memory.readWord(block));
      const words = [...stateWords(state, window), ...window.definition];
      writeWords(memory, block + 4, r[1] & HEADER_ONLY ? words.slice(0, WindowWord.Icons) : words);
    },
  },
  ForceRedraw: {
    number: 17,
    summary: "Marks part of a window's work area, or with -1 of the screen, as needing a redraw",
    in: { window: "int", x0: "int", y0: "int", x1: "int", y1: "int" },
    run({ r, state: { stack, redraw } }) {
      const area = boxAt(new Int32Array(r), 1);
      if ((r[0] | 0) === NO_WINDOW) redraw.invalidate([area]);
      else if (r[1] === TASK_WORD) redraw.invalidateFrame(stack.get(r[0]));
      else redraw.invalidateIn(stack.get(r[0]), area);
    },
  },
  SetExtent: {
    number: 23,
    summary: "Sets the size of a window's whole work area",
    in: { window: "hex", block: "address" },
    run({ r, os, state: { stack, redraw, screen } }) {
      const window = stack.owned(r[0]);
      window.extent = screen.widenBox(boxIn(os.memory, blockIn(r)));
      window.setFlag(WindowFlag.FullSize, false);
      redraw.invalidateFrame(window);
    },
  },
  GetWindowOutline: {
    number: 32,
    summary: "Reads the box that holds a window and its frame",
    in: BLOCK,
    run(call) {
      const { stack } = call.state;
      writeWords(call.os.memory, call.r[1] + 4, edgesOf(stack.outline(stack.get(handleIn(call)))));
    },
  },
  BlockCopy: {
    number: 43,
    summary: "Copies part of a window's work area to another place in it. What cannot be copied is redrawn",
    in: { window: "hex", x0: "int", y0: "int", x1: "int", y1: "int", toX: "int", toY: "int" },
    run({ r, state: { stack, redraw, screen } }) {
      const window = stack.owned(r[0]);
      const source = screen.widenBox(boxAt(new Int32Array(r), 1));
      const offset = offsetBetween({ x: source.x0, y: source.y0 }, screen.snap({ x: r[5] | 0, y: r[6] | 0 }));
      const exposed = stack.exposed(window, window.visible);
      redraw.copy(
        clipped(exposed, window.toScreen(source)),
        offset,
        clipped(exposed, window.toScreen(moved(source, offset))),
      );
    },
  },
};
