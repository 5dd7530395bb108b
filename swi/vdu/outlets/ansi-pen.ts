const CSI = "\x1b[";
const WHITE = 0xffffff;

/** Marks a foreground colour that flashes. */
export const BLINK = 1 << 24;

/** A row as a terminal shows it: a glyph, a foreground and a background (0xRRGGBB) for each column. */
export type ShownRow = Int32Array;
export const CELL_WORDS = 3;

const rgb = (colour: number): string => `2;${(colour >> 16) & 255};${(colour >> 8) & 255};${colour & 255}`;

/**
 * Writes ANSI sequences, and keeps track of the terminal's cursor and colours so as to write few of them.
 * Moves are relative, because a program that is run from a shell starts at a line that nobody has told us.
 */
export class AnsiPen {
  output = "";
  /** Counted from the terminal line that shows the top of the text. */
  row = 0;
  /** Negative when it is not known. */
  private column = 0;
  private fore = WHITE;
  private back = 0;
  private cursorVisible = true;

  moveTo(column: number, row: number): void {
    if (row < this.row) this.output += `${CSI}${this.row - row}A`;
    if (row > this.row) this.newLines(row - this.row);
    this.row = row;
    if (column !== this.column) this.output += column === 0 ? "\r" : `${CSI}${column + 1}G`;
    this.column = column;
  }

  /** Unlike a move down, these scroll the terminal when they must. */
  newLines(count: number): void {
    this.plain();
    this.output += "\r\n".repeat(count);
    this.column = 0;
  }

  /** White on black is left to the terminal's own colours. */
  colours(fore: number, back: number): void {
    if (fore === this.fore && back === this.back) return;
    const foreground = (fore & WHITE) === WHITE && back === 0 ? "" : `;38;${rgb(fore)}`;
    const background = back === 0 ? "" : `;48;${rgb(back)}`;
    const blink = fore & BLINK ? ";5" : "";
    this.output += `${CSI}0${blink}${foreground}${background}m`;
    this.fore = fore;
    this.back = back;
  }

  /** A space looks the same in any foreground colour. */
  space(back: number): void {
    this.colours(this.fore, back);
    this.character(" ");
  }

  character(character: string): void {
    this.output += character;
    this.column++;
  }

  /** Terminals disagree about where the cursor is after the last column has been written in. */
  forgetColumn(): void {
    this.column = -1;
  }

  plain(): void {
    this.colours(WHITE, 0);
  }

  eraseRestOfLine(): void {
    this.plain();
    this.output += `${CSI}K`;
  }

  home(): void {
    this.output += `${CSI}H`;
    this.row = this.column = 0;
  }

  eraseScreen(andScrollback = false): void {
    this.plain();
    this.home();
    this.output += andScrollback ? `${CSI}2J${CSI}3J` : `${CSI}2J`;
  }

  /** Drops what has not been sent, and puts the terminal's colours and cursor in a known state. */
  reset(): void {
    this.output = `${CSI}0m${CSI}?25h`;
    this.fore = WHITE;
    this.back = 0;
    this.cursorVisible = true;
  }

  showCursor(visible: boolean): void {
    if (visible !== this.cursorVisible) this.output += `${CSI}?25${visible ? "h" : "l"}`;
    this.cursorVisible = visible;
  }
}
