import { ItemFlag, MENU_HEADER_SIZE, MENU_ITEM_SIZE } from "../../../kernel/numbers/menus.ts";
import type { Memory } from "../../../kernel/os.ts";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import { box } from "../../geometry.ts";
import { tooBig } from "../errors.ts";
import { ICON_DATA_WORDS, Icon } from "../windows/icon.ts";

export interface MenuItem {
  readonly address: number;
  readonly flags: number;
  /** A menu's address or a window's handle; 0 or less for none. */
  readonly submenu: number;
  readonly icon: Icon;
}

export interface MenuBlock {
  readonly titleData: Int32Array;
  /** The title's foreground and background, and then the work area's. */
  readonly colours: Uint8Array;
  readonly width: number;
  readonly itemHeight: number;
  readonly gap: number;
  readonly items: readonly MenuItem[];
}

const HEADER_WORDS = MENU_HEADER_SIZE / 4;
const ITEM_WORDS = MENU_ITEM_SIZE / 4;
export const ITEM_DATA_OFFSET = 12;
const MOST_ITEMS = 2048;
const LARGEST_SIZE = 0x4000;

/** Reads a menu from the memory of the task that is paged in. */
export function readMenu(memory: Memory, address: number): MenuBlock {
  const header = readSignedWords(memory, address, HEADER_WORDS);
  const [colours, width, itemHeight, gap] = header.subarray(ICON_DATA_WORDS);
  if (Math.max(Math.abs(width), itemHeight, gap) > LARGEST_SIZE || itemHeight <= 0 || gap < 0) {
    throw tooBig("The menu's width, height or gap is out of range.");
  }
  const items: MenuItem[] = [];
  do {
    if (items.length === MOST_ITEMS) throw tooBig("The menu has no last item.");
    const itemAddress = address + 4 * (HEADER_WORDS + items.length * ITEM_WORDS);
    const words = readSignedWords(memory, itemAddress, ITEM_WORDS);
    const [flags, submenu, iconFlags] = words;
    const icon = new Icon(box(0, 0, 0, 0), iconFlags, words.slice(ITEM_DATA_OFFSET / 4));
    items.push({ address: itemAddress, flags, submenu, icon });
  } while (!(items[items.length - 1].flags & ItemFlag.Last));
  const colourBytes = bytesOfWords([colours]);
  return { titleData: header.slice(0, ICON_DATA_WORDS), colours: colourBytes, width, itemHeight, gap, items };
}

/** Wimp_DecodeMenu: the texts of the chosen items, with dots between. */
export function decodeMenu(
  memory: Memory,
  address: number,
  choices: readonly number[],
  isWindow: (handle: number) => boolean,
): string {
  const names: string[] = [];
  let menu = address | 0;
  for (const choice of choices) {
    const item = menu > 0 && !isWindow(menu) ? readMenu(memory, menu).items[choice] : undefined;
    if (!item) break;
    names.push(item.icon.text(memory));
    menu = item.submenu;
  }
  return names.join(".");
}
