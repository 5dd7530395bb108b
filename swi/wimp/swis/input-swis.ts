import { bytesOf } from "../../../kernel/guest-memory.ts";
import type { Call } from "../../../kernel/module.ts";
import { OsByte, OsWord } from "../../../kernel/numbers/os-byte.ts";
import { littleEndian, readSignedWords, writeWords } from "../../../kernel/words.ts";
import { boxAt } from "../../geometry.ts";
import { blockIn, END_OF_LIST, isPointer, readList } from "../blocks.ts";
import { badOperation, badParameter } from "../errors.ts";
import { DragType, isOfWindow } from "../input/drags.ts";
import { PointerReason } from "../input/pointer.ts";
import { decodeMenu } from "../menus/menu-block.ts";
import { DEEPEST_TREE } from "../menus/menus.ts";
import type { Wimp } from "../wimp.ts";
import { NO_WINDOW } from "../windows/window.ts";
import { BLOCK, type WimpSwis } from "./table.ts";

/** The words of Wimp_DragBox's block. */
const enum DragWord {
  Window,
  Type,
  Box,
  Limits = 6,
  Workspace = 10,
}

const PIXELS_PER_BYTE = 4;
const MENU_AT = { menu: [1, "address"], x: "int", y: "int" } as const;

function dragBox({ r, os: { memory }, state: { drags, stack, kernel } }: Call<Wimp>): void {
  if ((r[1] | 0) <= 0) {
    drags.cancel();
    return;
  }
  const [handle, type] = readSignedWords(memory, blockIn(r), DragWord.Box);
  if (type < DragType.Position || type > DragType.BothScrolls) throw badOperation(`There is no drag type ${type}.`);
  if (isOfWindow(type)) {
    drags.beginOnWindow(type, stack.get(handle));
    return;
  }
  const words = readSignedWords(memory, r[1], DragWord.Workspace);
  const [r12, ...addresses] =
    type >= DragType.OwnFixedBox ? readSignedWords(memory, r[1] + 4 * DragWord.Workspace, 3) : [];
  const [draw, remove] = addresses.map((address) => kernel.processor.routine(isPointer(address) ? address : 0, r12));
  drags.beginWithBox(type, boxAt(words, DragWord.Box), boxAt(words, DragWord.Limits), draw && { draw, remove });
}

export const INPUT_SWIS: WimpSwis = {
  GetPointerInfo: {
    number: 15,
    summary: "Reads the pointer's position, the buttons, and the window and icon under it",
    in: BLOCK,
    run({ r, os, state: { pointer } }) {
      const now = pointer.peek();
      writeWords(os.memory, blockIn(r), pointer.describe(now.buttons, pointer.targetAt(now), now));
    },
  },
  DragBox: {
    number: 16,
    summary: "Starts a drag of a window or a box, or with no block cancels it",
    in: BLOCK,
    unsupported: "The routine that moves a box. It is removed and drawn again",
    run: dragBox,
  },
  SetCaretPosition: {
    number: 18,
    summary: "Moves the caret and the input focus. In an icon, a height or an index of -1 is worked out",
    in: { window: "int", icon: "int", x: "int", y: "int", height: "hex", index: "int" },
    run({ r, state: { caret, stack } }) {
      const [handle, icon, x, y, height, index] = new Int32Array(r);
      caret.set(handle === NO_WINDOW ? undefined : { window: stack.get(handle), icon, x, y, height, index });
    },
  },
  GetCaretPosition: {
    number: 19,
    summary: "Reads where the caret is",
    in: BLOCK,
    run: ({ r, os, state }) => writeWords(os.memory, blockIn(r), state.caret.words),
  },
  CreateMenu: {
    number: 20,
    summary: "Opens a menu, or a window as a dialogue box. With -1 it closes the tree",
    in: MENU_AT,
    run({ r, state: { menus } }) {
      if ((r[1] | 0) === END_OF_LIST) menus.dismiss();
      else menus.open(r[1], { x: r[2] | 0, y: r[3] | 0 });
    },
  },
  DecodeMenu: {
    number: 21,
    summary: "Turns a list of menu choices into their texts, with dots between",
    in: { menu: [1, "address"], choices: "address", buffer: "address" },
    run({ r, os: { memory }, state: { stack } }) {
      const choices = readList(memory, r[2], END_OF_LIST, DEEPEST_TREE);
      const text = decodeMenu(memory, blockIn(r), choices, (handle) => stack.find(handle) !== undefined);
      memory.writeBytes(r[3], bytesOf(`${text}\r`));
    },
  },
  SetPointerShape: {
    number: 24,
    summary: "Defines one of the pointer's shapes, unless its data is -1, and selects it",
    in: { shape: "uint", data: "address", width: "uint", height: "uint", activeX: "uint", activeY: "uint" },
    run({ r: [shape, data, width, height, x, y], os }) {
      const size = [width / PIXELS_PER_BYTE, height];
      const block = Uint8Array.of(PointerReason.DefineShape, shape, ...size, x, y, ...littleEndian(data));
      if (isPointer(data) && shape !== 0) os.swi("OS_Word", OsWord.Pointer, block);
      os.swi("OS_Byte", OsByte.SelectPointer, shape);
    },
  },
  ProcessKey: {
    number: 28,
    summary: "Passes on a key that the task does not want, or acts as if one had been pressed",
    in: { key: "hex" },
    run: ({ r, state }) => state.keys.process(r[0]),
  },
  CreateSubMenu: {
    number: 40,
    summary: "Opens a submenu or a dialogue box, in answer to Message_MenuWarning",
    in: MENU_AT,
    run: ({ r, state }) => state.menus.openSubmenu(r[1], { x: r[2] | 0, y: r[3] | 0 }),
  },
  GetMenuState: {
    number: 52,
    summary: "Lists the menu items that are highlighted (0), or that lead to a window and icon (1)",
    in: { reason: "uint", list: "address", window: "hex", icon: "int" },
    run({ r, os, state: { menus } }) {
      if (r[0] > 1) throw badParameter();
      writeWords(os.memory, blockIn(r), menus.state(r[0] === 1 ? { window: r[2] | 0, icon: r[3] | 0 } : undefined));
    },
  },
};
