import { bytesOf } from "../../../kernel/guest-memory.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import type { Memory } from "../../../kernel/os.ts";
import { bytesOfWords } from "../../../kernel/words.ts";
import { type Box, box, boxAt, edgesOf } from "../../geometry.ts";
import { LONGEST_TEXT, textAt, textIn } from "../blocks.ts";
import type { Task } from "../tasks/task.ts";
import { Validation } from "./validation.ts";

export const enum IconFlag {
  Text = 1 << 0,
  Sprite = 1 << 1,
  Border = 1 << 2,
  HorizontallyCentred = 1 << 3,
  VerticallyCentred = 1 << 4,
  Filled = 1 << 5,
  OutlineFont = 1 << 6,
  NeedsHelp = 1 << 7,
  Indirected = 1 << 8,
  RightJustified = 1 << 9,
  AdjustAdds = 1 << 10,
  HalfSize = 1 << 11,
  Selected = 1 << 21,
  Shaded = 1 << 22,
  Deleted = 1 << 23,
}

export const enum ButtonType {
  Never,
  Always,
  AutoRepeat,
  Click,
  Release,
  DoubleClick,
  ClickDrag,
  ReleaseDrag,
  DoubleClickDrag,
  Menu,
  DoubleClickClickDrag,
  Radio,
  WriteClickDrag = 14,
  Write,
}

/** The words of an icon block. */
export const enum IconWord {
  Box = 0,
  Flags = 4,
  Data = 5,
}

export const ICON_WORDS = 8;
export const ICON_DATA_WORDS = 3;
export const BUTTON_TYPE_SHIFT = 12;
export const GROUP_SHIFT = 16;
/** An icon in an outline font has the font's handle here, in place of its two colours. */
export const FOREGROUND_SHIFT = 24;
const BACKGROUND_SHIFT = 28;
export const COLOUR_BITS = 0xff << FOREGROUND_SHIFT;

export const buttonTypeIn = (flags: number): ButtonType => (flags >> BUTTON_TYPE_SHIFT) & 15;
export const iconColours = (foreground: number, background: number): number =>
  ((foreground & 15) << FOREGROUND_SHIFT) | (background << BACKGROUND_SHIFT);

/** The three words of an icon's data, when it is indirected. */
export const enum Indirect {
  Buffer,
  Validation,
  Size,
}

/** Its indirected parts are in its owner's memory, which must be paged in to read them. */
export class Icon {
  /** Set on the icon bar, where each icon has an owner of its own. */
  owner?: Task;
  /** Set while the caret is in it. */
  caretIndex?: number;
  /** A button is being held down on it. */
  pressed = false;
  /** For the Wimp's own icons, whose text is in no guest's memory. */
  fixed?: { readonly text: string; readonly validation?: string };

  constructor(
    public box: Box,
    public flags: number,
    readonly data: Int32Array = new Int32Array(ICON_DATA_WORDS),
  ) {}

  static from(words: Int32Array): Icon {
    return new Icon(boxAt(words, IconWord.Box), words[IconWord.Flags], words.slice(IconWord.Data, ICON_WORDS));
  }

  /** What stands at a handle that no icon has. */
  static absent(): Icon {
    return new Icon(box(0, 0, 0, 0), IconFlag.Deleted, Int32Array.of(Ascii.Return, 0, 0));
  }

  static labelled(area: Box, flags: number, text: string, validation?: string): Icon {
    return Object.assign(new Icon(area, flags), { fixed: { text, validation } });
  }

  get words(): number[] {
    return [...edgesOf(this.box), this.flags, ...this.data];
  }

  get buttonType(): ButtonType {
    return buttonTypeIn(this.flags);
  }

  /** Its exclusive selection group. */
  get group(): number {
    return (this.flags >> GROUP_SHIFT) & 31;
  }

  get foreground(): number {
    return (this.flags >> FOREGROUND_SHIFT) & 15;
  }

  get background(): number {
    return this.flags >>> BACKGROUND_SHIFT;
  }

  get fontHandle(): number {
    return this.flags >>> FOREGROUND_SHIFT;
  }

  get isWritable(): boolean {
    return this.buttonType >= ButtonType.WriteClickDrag && this.has(IconFlag.Text) && this.isAvailable;
  }

  get isAvailable(): boolean {
    return !this.has(IconFlag.Shaded | IconFlag.Deleted);
  }

  /** The most characters that it can hold. */
  get capacity(): number {
    return Math.min(this.has(IconFlag.Indirected) ? this.data[Indirect.Size] : 4 * ICON_DATA_WORDS, LONGEST_TEXT) - 1;
  }

  /** Whether it has any of these flags. */
  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  text(memory: Memory): string {
    if (this.fixed) return this.fixed.text;
    if (!this.has(IconFlag.Indirected)) return textIn(bytesOfWords(this.data));
    return textAt(memory, this.data[Indirect.Buffer]);
  }

  setText(memory: Memory, text: string): void {
    const bytes = bytesOf(`${text}\r`);
    if (!this.has(IconFlag.Indirected)) {
      new Uint8Array(this.data.buffer).set(bytes);
      return;
    }
    // The string keeps the terminator that the program gave it.
    const buffer = this.data[Indirect.Buffer] >>> 0;
    bytes[text.length] = memory.readByte(buffer + this.text(memory).length);
    memory.writeBytes(buffer, bytes);
  }

  validation(memory: Memory): Validation {
    const hasOne = this.has(IconFlag.Indirected) && this.has(IconFlag.Text);
    return new Validation(this.fixed?.validation ?? (hasOne ? textAt(memory, this.data[Indirect.Validation]) : ""));
  }

  /** Gives the error for any text that cannot be read. */
  check(memory: Memory): void {
    if (!this.has(IconFlag.Text) || this.has(IconFlag.Deleted)) return;
    this.text(memory);
    this.validation(memory);
  }
}
