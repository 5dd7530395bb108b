import { bufferOverflow } from "../../kernel/errors.ts";
import { writeTruncated } from "../../kernel/guest-text.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ItemFlag, MENU_HEADER_SIZE, MENU_ITEM_SIZE } from "../../kernel/numbers/menus.ts";
import type { Memory } from "../../kernel/os.ts";
import { readWords, wordAligned, writeWords } from "../../kernel/words.ts";

const TEXT_SIZE = 12;
/** The foreground and background of the title and of the items, a byte each. */
const COLOUR_COUNT = 4;
const CHARACTER_WIDTH = 16;
const WIDTH_MARGIN = 12;
/** The title bar is wider than the items by about this many characters. */
const TITLE_OVERHANG = 3;
const ICON_IS_INDIRECTED = 1 << 8;

/** Finds the message for the token at an address. */
type Lookup = (token: number) => { text: string; address: number };

/** Turns the menu definitions of MessageTrans_MakeMenus into the Wimp's menu blocks. */
export class MenuMaker {
  private readonly start: number;

  constructor(
    private readonly memory: Memory,
    private readonly lookup: Lookup,
    public definition: number,
    public output: number,
    public free: number,
  ) {
    this.start = output;
  }

  makeAll(): void {
    while (this.memory.readByte(this.definition) >= Ascii.Space) this.makeMenu(this.nextMessage().text);
    this.definition++;
  }

  private nextMessage(): ReturnType<Lookup> {
    const token = this.definition;
    this.definition += this.memory.readString(token).length + 1;
    return this.lookup(token);
  }

  private claim(size: number): number {
    if (size > this.free) throw bufferOverflow();
    this.free -= size;
    this.output += size;
    return this.output - size;
  }

  private writeInline(address: number, text: string): void {
    this.memory.writeText(address, text.padEnd(TEXT_SIZE, "\0").slice(0, TEXT_SIZE));
  }

  private makeMenu(title: string): void {
    const header = this.claim(MENU_HEADER_SIZE);
    const colours = this.memory.readBytes(this.definition, COLOUR_COUNT);
    const [height, gap] = this.memory.readBytes(this.definition + COLOUR_COUNT, 2);
    this.definition += COLOUR_COUNT + 2;
    this.writeInline(header, title);
    this.memory.writeBytes(header + TEXT_SIZE, colours);

    let characters = title.length - TITLE_OVERHANG;
    for (let last = false; !last; ) {
      const item = this.makeItem();
      characters = Math.max(characters, item.length);
      last = item.last;
    }
    writeWords(this.memory, header + TEXT_SIZE + COLOUR_COUNT, [
      characters * CHARACTER_WIDTH + WIDTH_MARGIN,
      height,
      gap,
    ]);
  }

  private makeItem(): { length: number; last: boolean } {
    const { text, address } = this.nextMessage();
    this.definition = wordAligned(this.definition);
    const [flags, submenu, iconFlags] = readWords(this.memory, this.definition, 3);
    this.definition += 12;

    const item = this.claim(MENU_ITEM_SIZE);
    const iconData = item + MENU_ITEM_SIZE - TEXT_SIZE;
    writeWords(this.memory, item, [flags, submenu && this.start + submenu, iconFlags]);
    if (!(iconFlags & ICON_IS_INDIRECTED)) this.writeInline(iconData, text);
    else if (flags & ItemFlag.Writable) {
      const [buffer, , size] = readWords(this.memory, iconData, 3);
      writeTruncated(this.memory, buffer, size, text);
    } else writeWords(this.memory, iconData, [address, 0, text.length + 1]);
    return { length: text.length, last: (flags & ItemFlag.Last) !== 0 };
  }
}
