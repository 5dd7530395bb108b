import { bufferOverflow } from "../../kernel/errors.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import type { SwiCall } from "../../kernel/module.ts";
import { ItemFlag, MENU_HEADER_SIZE, MENU_ITEM_SIZE, USUAL_ITEM_HEIGHT } from "../../kernel/numbers/menus.ts";
import { writeWords } from "../../kernel/words.ts";
import { reservedFields } from "./errors.ts";
import type { Face } from "./faces.ts";
import type { FontManager } from "./manager.ts";

// The Wimp menu of fonts: an item for each family, with a submenu of its styles.

/** In R2 of Font_ListFonts. */
export const enum MenuFlag {
  Menu = 1 << 19,
  SystemFont = 1 << 20,
  Tick = 1 << 21,
  Encodings = 1 << 22,
}

interface Item {
  readonly text: string;
  readonly ticked: boolean;
  readonly submenu?: readonly Item[];
}

const SYSTEM_FONT = "System Font";
const TITLE = "Font List";
/** In R6, in place of the name of a font to tick. */
const TICK_SYSTEM_FONT = 1;
/** The title's frame and background, then the items' foreground and background. */
const COLOURS = 0x00070207;
const CHARACTER_WIDTH = 16;
/** Indirected text, filled, black on white. */
const ICON_FLAGS = 0x07000121;
const NONE = -1;
const TITLE_SIZE = 12;

/** Offsets in a menu item. */
const enum ItemField {
  Submenu = 4,
  Text = 12,
}

const itemOffset = (index: number): number => MENU_HEADER_SIZE + index * MENU_ITEM_SIZE;

const familyOf = ({ name }: Face): string => name.slice(0, name.indexOf("."));

function fontItems(faces: readonly Face[], ticked: Face | undefined): Item[] {
  return [...new Set(faces.map(familyOf))].map((family) => {
    const styles = faces.filter((face) => familyOf(face) === family);
    const submenu = styles.map((face) => ({ text: face.name.slice(family.length + 1), ticked: face === ticked }));
    return { text: family, ticked: submenu.some((item) => item.ticked), submenu };
  });
}

/** Lays out menus and their texts, for the addresses at which they will lie. */
class MenuBuilder {
  readonly words: number[] = [];
  texts = "";

  constructor(
    private readonly menuAddress: number,
    private readonly textAddress: number,
  ) {}

  add(title: string, items: readonly Item[]): number {
    const start = this.words.length;
    const width = CHARACTER_WIDTH * (Math.max(title.length, ...items.map(({ text }) => text.length)) + 1);
    const titleWords = new Int32Array(Uint8Array.from(bytesOf(title.padEnd(TITLE_SIZE, "\0"))).buffer);
    this.words.push(...titleWords, COLOURS, width, USUAL_ITEM_HEIGHT, 0);
    items.forEach(({ text, ticked }, index) => {
      const flags = (ticked ? ItemFlag.Ticked : 0) | (index === items.length - 1 ? ItemFlag.Last : 0);
      this.words.push(flags, NONE, ICON_FLAGS, this.textAddress + this.texts.length, NONE, text.length + 1);
      this.texts += `${text}\0`;
    });
    items.forEach(({ text, submenu }, index) => {
      if (submenu) this.words[start + (itemOffset(index) + ItemField.Submenu) / 4] = this.add(text, submenu);
    });
    return this.menuAddress + 4 * start;
  }
}

/** Font_ListFonts, with the menu in R3 bytes at R1 and its texts in R5 bytes at R4. With no buffer, their sizes. */
export function makeMenu({ r, os, state: { table } }: SwiCall<FontManager>): void {
  if (r[2] & MenuFlag.Encodings) throw reservedFields();
  const tick = r[2] & MenuFlag.Tick ? r[6] : 0;
  const items = fontItems(table.faces, tick > TICK_SYSTEM_FONT ? table.faceFor(os.memory.readString(tick)) : undefined);
  if (r[2] & MenuFlag.SystemFont) items.unshift({ text: SYSTEM_FONT, ticked: tick === TICK_SYSTEM_FONT });
  const builder = new MenuBuilder(r[1], r[4]);
  builder.add(TITLE, items);
  const { words, texts } = builder;
  if (r[1] !== 0) {
    if (r[3] < 4 * words.length || r[5] < texts.length) throw bufferOverflow();
    writeWords(os.memory, r[1], words);
    os.memory.writeBytes(r[4], bytesOf(texts));
  }
  r[3] = 4 * words.length;
  r[5] = texts.length;
}

/** Font_DecodeMenu. Choosing a family, and none of its styles, means its first style. */
export function decodeMenu({ r, os: { memory } }: SwiCall<FontManager>): void {
  const itemAt = (menu: number, index: number): number => menu + itemOffset(Math.max(index | 0, 0));
  const textOf = (item: number): string => memory.readString(memory.readWord(item + ItemField.Text));
  const family = itemAt(r[1], memory.readWord(r[2]));
  const submenu = memory.readWord(family + ItemField.Submenu) | 0;
  const style = submenu === NONE ? undefined : itemAt(submenu, memory.readWord(r[2] + 4));
  const name = style === undefined ? undefined : `${textOf(family)}.${textOf(style)}`;
  const answer = name ? `\\F${name}\\f ${name}` : textOf(family);
  if (r[3] !== 0 && r[4] <= answer.length) throw bufferOverflow();
  if (r[3] !== 0) memory.writeString(r[3], answer);
  r[4] = answer.length + 1;
}
