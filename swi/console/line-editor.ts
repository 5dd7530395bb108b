import { Ascii } from "../../kernel/numbers/ascii.ts";
import { inColumns } from "../commands/columns.ts";
import type { LinePrompt } from "./line-prompt.ts";

/** The control codes that edit a line. They are the usual Emacs ones, and the cursor keys are turned into them. */
export enum EditKey {
  Start = 1,
  Left = 2,
  DeleteRight = 4,
  End = 5,
  Right = 6,
  DeleteToEnd = 11,
  Newer = 14,
  Older = 16,
  DeleteWord = 23,
  WordLeft = 28,
  WordRight = 29,
}

export interface LineLimits {
  maximumLength: number;
  lowest: number;
  highest: number;
}

interface EditorDisplay {
  write(text: string): void;
  columns(): number;
}

const HISTORY_LENGTH = 200;
const BELL = String.fromCharCode(Ascii.Bell);
const CURSOR_LEFT = String.fromCharCode(Ascii.Backspace);
const RUB_OUT = String.fromCharCode(Ascii.Delete);
const CLEAR_SCREEN = String.fromCharCode(Ascii.FormFeed);
const NEW_LINE = "\n\r";

/** One line being edited. It draws with characters and VDU 8 alone, so it works in any screen mode and text window. */
export class LineEditor {
  text = "";
  private cursor = 0;
  /** The history as this line has edited it, with the new line last. */
  private readonly drafts: string[];
  private draft: number;

  private readonly actions: Readonly<Record<number, () => void>> = {
    [EditKey.Start]: () => this.moveTo(0),
    [Ascii.Home]: () => this.moveTo(0),
    [EditKey.End]: () => this.moveTo(this.text.length),
    [EditKey.Left]: () => this.moveTo(Math.max(this.cursor - 1, 0)),
    [EditKey.Right]: () => this.moveTo(Math.min(this.cursor + 1, this.text.length)),
    [EditKey.WordLeft]: () => this.moveTo(this.wordStart()),
    [EditKey.WordRight]: () => this.moveTo(this.wordEnd()),
    [EditKey.Older]: () => this.recall(this.draft - 1),
    [EditKey.Newer]: () => this.recall(this.draft + 1),
    [Ascii.Backspace]: () => this.deleteLeft(),
    [EditKey.DeleteRight]: () => this.deleteRight(),
    // RISC OS's Delete rubs out to the left. It still does where there is nothing to the right.
    [Ascii.Delete]: () => (this.cursor === this.text.length ? this.deleteLeft() : this.deleteRight()),
    [EditKey.DeleteWord]: () => this.replace(this.wordStart(), this.cursor, ""),
    [EditKey.DeleteToEnd]: () => this.replace(this.cursor, this.text.length, ""),
    [Ascii.DeleteLine]: () => this.replace(0, this.text.length, ""),
    [Ascii.Tab]: () => this.complete(),
    [Ascii.Bell]: () => this.display.write(BELL),
    [Ascii.FormFeed]: () => this.redrawAfter(CLEAR_SCREEN),
  };

  constructor(
    private readonly display: EditorDisplay,
    private readonly limits: LineLimits,
    private readonly history: string[],
    private readonly prompt?: LinePrompt,
  ) {
    this.drafts = [...history, ""];
    this.draft = history.length;
  }

  press(code: number): void {
    const action = this.actions[code];
    if (action) action();
    else if (code >= Ascii.Space) this.insert(String.fromCharCode(code));
  }

  /** Leaves the cursor after the line, and remembers the line if it was entered. */
  finish(entered: boolean): void {
    this.moveTo(this.text.length);
    if (!entered || this.text.trim() === "" || this.text === this.history.at(-1)) return;
    this.history.push(this.text);
    if (this.history.length > HISTORY_LENGTH) this.history.shift();
  }

  private allows(text: string): boolean {
    const { lowest, highest } = this.limits;
    return [...text].every((character) => character.charCodeAt(0) >= lowest && character.charCodeAt(0) <= highest);
  }

  private insert(text: string): void {
    if (this.allows(text)) this.replace(this.cursor, this.cursor, text);
  }

  private deleteLeft(): void {
    if (this.cursor > 0) this.replace(this.cursor - 1, this.cursor, "");
  }

  private deleteRight(): void {
    if (this.cursor < this.text.length) this.replace(this.cursor, this.cursor + 1, "");
  }

  private wordStart(): number {
    return this.text.slice(0, this.cursor).search(/[^ ]* *$/);
  }

  private wordEnd(): number {
    return this.text.length - this.text.slice(this.cursor).replace(/^ *[^ ]*/, "").length;
  }

  private moveTo(position: number): void {
    const back = this.cursor - position;
    if (back !== 0) this.display.write(back > 0 ? CURSOR_LEFT.repeat(back) : this.text.slice(this.cursor, position));
    this.cursor = position;
  }

  /** Puts `inserted` in place of the text from `start` to `end`, and the cursor after it. */
  private replace(start: number, end: number, inserted: string): void {
    const tail = this.text.slice(end);
    const shrinkage = end - start - inserted.length;
    if (this.text.length - shrinkage > this.limits.maximumLength) {
      this.display.write(BELL);
      return;
    }
    if (tail === "") {
      this.moveTo(end);
      this.display.write(RUB_OUT.repeat(end - start) + inserted);
    } else {
      const blanks = " ".repeat(Math.max(shrinkage, 0));
      this.moveTo(start);
      this.display.write(inserted + tail + blanks + CURSOR_LEFT.repeat(tail.length + blanks.length));
    }
    this.text = this.text.slice(0, start) + inserted + tail;
    this.cursor = start + inserted.length;
  }

  private recall(draft: number): void {
    const recalled = this.drafts[draft];
    if (recalled === undefined) return;
    this.drafts[this.draft] = this.text;
    this.draft = draft;
    const fitting = [...recalled].filter((character) => this.allows(character)).slice(0, this.limits.maximumLength);
    this.replace(0, this.text.length, fitting.join(""));
  }

  private complete(): void {
    // Where there is nothing to complete, a tab in a pasted listing must still separate words.
    if (!this.prompt) {
      this.insert(" ");
      return;
    }
    const { start, candidates } = this.prompt.complete(this.text.slice(0, this.cursor));
    const shared = sharedPrefix(candidates);
    if (candidates.length === 0) this.display.write(BELL);
    else if (candidates.length === 1 || shared.length > this.cursor - start) this.replace(start, this.cursor, shared);
    else this.list(candidates);
  }

  private list(candidates: readonly string[]): void {
    const names = candidates.map((candidate) => candidate.trimEnd());
    this.redrawAfter(NEW_LINE + inColumns(names, this.display.columns()).join(NEW_LINE) + NEW_LINE);
  }

  private redrawAfter(output: string): void {
    const cursor = this.cursor;
    this.moveTo(this.text.length);
    this.display.write(output + (this.prompt?.text ?? "") + this.text);
    this.moveTo(cursor);
  }
}

/** Blind to case, as RISC OS names are. */
function sharedPrefix(words: readonly string[]): string {
  let prefix = words[0] ?? "";
  for (const word of words) {
    while (!word.toLowerCase().startsWith(prefix.toLowerCase())) prefix = prefix.slice(0, -1);
  }
  return prefix;
}
