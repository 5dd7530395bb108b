import type { TerminalDisplay } from "../../../kernel/display.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import type { Screen, ScreenWatcher } from "../screen.ts";
import { coloursOf, glyphToUnicode, visibleLines } from "../snapshot.ts";
import { cellBack, cellFore, cellGlyph } from "../text/grid.ts";
import type { FlowedRow } from "../text/reflow.ts";
import { Glyph } from "../text/teletext.ts";
import { AnsiPen, BLINK, CELL_WORDS, type ShownRow } from "./ansi-pen.ts";

/** As many as are sent again to a page that is reloaded. */
const SCROLLBACK_ROWS = 1000;
/** How many characters may wait for the next flush. */
const OUTPUT_LIMIT = 0x10000;
/** In a shown row, a space has no glyph and no foreground, so that an empty row is all zeros. */
const NO_GLYPH = 0;

/**
 * Keeps a terminal looking like the text grid, by writing the differences. Only characters from the grid's own
 * repertoire are written, so nothing that the guest prints can be an escape sequence.
 *
 * A terminal with too few rows shows those around the cursor.
 */
export class TerminalOutlet implements ScreenWatcher {
  private readonly pen = new AnsiPen();
  private columns: number;
  private rows: number;
  /** What the terminal has, and room to work out what one row should have. */
  private shown: ShownRow[] = [];
  private wanted: ShownRow = new Int32Array(0);
  /** The row of the grid that is at the top of `shown`. */
  private top = 0;
  /** Whether the top of `shown` is known to be the terminal's first line. */
  private anchored = false;
  /** Nobody knows what the terminal shows, so nothing is worth sending until it has been redrawn. */
  private lost = false;
  /** Rows that have scrolled away, for a page that is reloaded. */
  private readonly scrollback: { row: ShownRow; wrapped: boolean }[] = [];
  private colours = { first: [0], second: [0] };
  private paletteVersion = -1;
  /** By glyph, as each is first wanted. */
  private readonly characters: string[] = [];

  constructor(
    private readonly screen: Screen,
    private readonly display: TerminalDisplay,
    /** Waits for the other end to catch up. Returns false if the wait was cut short. */
    private readonly catchUp: () => boolean,
  ) {
    this.columns = Math.max(display.columns, 1);
    this.rows = Math.max(display.rows, 1);
    this.forgetShown();
  }

  scrolling(): void {
    if (this.pen.output.length > OUTPUT_LIMIT) {
      if (this.catchUp()) this.send();
      else this.redraw();
    }
    this.paint(this.screen.grid.rows - 1);
    this.advance();
  }

  cleared(): void {
    this.top = 0;
    const sameShape = this.shown.length === this.height && this.wanted.length === this.width * CELL_WORDS;
    // Writing only the differences spares a program that clears and redraws from flickering.
    if (this.anchored && sameShape) return;
    this.pen.eraseScreen();
    this.forgetShown();
    this.anchored = true;
  }

  /** Rows have been dropped from the top of the grid, other than by scrolling. */
  retire(rows: readonly FlowedRow[]): void {
    for (const { cells, wrapped } of rows) {
      this.remember(this.resolve(cells, new Int32Array(cells.length * CELL_WORDS)), wrapped);
    }
  }

  resize(columns: number, rows: number, gridChanged: boolean): void {
    if (columns === this.columns && rows === this.rows && !gridChanged) return;
    this.columns = Math.max(columns, 1);
    this.rows = Math.max(rows, 1);
    this.redraw();
  }

  /** The next flush is to write everything again, scrollback included, whatever the terminal was showing. */
  redraw(): void {
    this.pen.output = "";
    this.lost = true;
    this.forgetShown();
  }

  flush(): void {
    const { column, row } = this.screen.destination.window;
    if (this.lost) this.writeScrollback();
    this.paint(row);
    this.pen.moveTo(Math.min(column, this.width - 1), row - this.top);
    this.pen.plain();
    this.pen.showCursor(this.screen.cursorVisible);
    this.send();
  }

  /** Leaves the terminal fit for a shell: the cursor visible, and on a fresh line below all the text. */
  close(): void {
    this.flush();
    const used = this.shown.findLastIndex((row) => row.some((word) => word !== 0));
    if (used >= this.pen.row) this.pen.moveTo(0, used + 1);
    this.pen.showCursor(true);
    this.send();
  }

  private get width(): number {
    return Math.min(this.columns, this.screen.grid.columns);
  }

  private get height(): number {
    return Math.min(this.rows, this.screen.grid.rows);
  }

  private send(): void {
    const { output } = this.pen;
    this.pen.output = "";
    if (output && !this.lost) this.display.write(output);
  }

  private writeScrollback(): void {
    const { pen } = this;
    pen.reset();
    pen.eraseScreen(this.display.page);
    // A row that ran on is joined to the next, for the terminal to wrap at its own width.
    let line: number[] = [];
    this.scrollback.forEach(({ row, wrapped }, index) => {
      line.push(...row);
      if (wrapped && index < this.scrollback.length - 1) return;
      this.paintRow(0, Int32Array.from(line), new Int32Array(line.length));
      pen.newLines(1);
      line = [];
    });
    if (this.scrollback.length > 0) pen.newLines(this.rows - 1);
    pen.home();
    this.forgetShown();
    this.anchored = true;
    this.lost = false;
  }

  private forgetShown(): void {
    const { grid, destination } = this.screen;
    this.wanted = new Int32Array(this.width * CELL_WORDS);
    this.shown = Array.from({ length: this.height }, () => this.wanted.slice());
    this.top = Math.max(Math.min(destination.window.row + 1, grid.rows) - this.height, 0);
    grid.touch(0, grid.rows - 1);
  }

  /** Brings the terminal up to date, with a given row of the grid in view. */
  private paint(inView: number): void {
    const { screen, height } = this;
    const { grid, palette } = screen;
    if (inView < this.top || palette.version !== this.paletteVersion) {
      if (inView < this.top) this.top = inView < height ? 0 : inView;
      this.colours = coloursOf(screen);
      this.paletteVersion = palette.version;
      grid.touch(0, grid.rows - 1);
    }
    const changes = grid.takeChanges();
    if (changes.bottom < 0 && inView < this.top + height) return;
    // A teletext row decides whether the next is the lower half of double height.
    const bottom = Math.min(screen.isTeletext ? grid.rows - 1 : changes.bottom, this.top + height - 1);
    const lines = visibleLines(screen);
    for (let row = Math.max(changes.top, this.top); row <= bottom; row++) this.paintLine(row - this.top, lines[row]);
    while (inView >= this.top + height) {
      this.advance();
      this.paintLine(height - 1, lines[this.top + height]);
      this.top++;
    }
  }

  /** Scrolls the terminal up a line. */
  private advance(): void {
    const last = this.shown.length - 1;
    if (this.pen.row !== last) this.pen.moveTo(0, last);
    this.pen.newLines(1);
    const [gone] = this.shown.splice(0, 1);
    const spare = this.remember(gone, this.screen.grid.wrapped[this.top]);
    this.shown.push(spare?.length === gone.length ? spare.fill(0) : new Int32Array(gone.length));
    if (this.height < this.rows) this.anchored = false;
  }

  /** Returns a row that is no longer wanted, to be used again. */
  private remember(row: ShownRow, wrapped: boolean): ShownRow | undefined {
    if (!this.display.page) return row;
    return this.scrollback.push({ row, wrapped }) > SCROLLBACK_ROWS ? this.scrollback.shift()?.row : undefined;
  }

  private paintLine(row: number, line: Int32Array): void {
    const wanted = this.resolve(line, this.wanted);
    this.paintRow(row, wanted, this.shown[row]);
    this.shown[row].set(wanted);
  }

  /** Fills `wanted` with the glyphs and true colours of a row of the grid. */
  private resolve(line: Int32Array, wanted: ShownRow): ShownRow {
    const { first, second } = this.colours;
    for (let column = 0, at = 0; at < wanted.length; column++, at += CELL_WORDS) {
      const cell = line[column];
      const glyph = cellGlyph(cell);
      const fore = cellFore(cell);
      const blinks = glyph & Glyph.Flashing || (!this.screen.isTeletext && first[fore] !== second[fore]);
      wanted[at] = glyph === Ascii.Space ? NO_GLYPH : glyph;
      const back = first[cellBack(cell)];
      // A terminal can only blink one colour, so it must be one that shows.
      const colour = blinks && first[fore] === back ? second[fore] : first[fore];
      wanted[at + 1] = glyph === Ascii.Space ? 0 : colour | (blinks ? BLINK : 0);
      wanted[at + 2] = back;
    }
    return wanted;
  }

  /** Writes from the first cell that differs to the last, erasing where the rest of the row is blank. */
  private paintRow(row: number, wanted: ShownRow, shown: ShownRow): void {
    const { pen } = this;
    let first = 0;
    while (first < wanted.length && wanted[first] === shown[first]) first++;
    if (first === wanted.length) return;
    let last = wanted.length - 1;
    while (wanted[last] === shown[last]) last--;
    let used = wanted.length - 1;
    while (used >= 0 && wanted[used] === 0) used--;

    let column = Math.floor(first / CELL_WORDS);
    pen.moveTo(column, row);
    for (; column * CELL_WORDS <= Math.min(last, used); column++) {
      const at = column * CELL_WORDS;
      const glyph = wanted[at];
      if (glyph === NO_GLYPH) pen.space(wanted[at + 2]);
      else {
        pen.colours(wanted[at + 1], wanted[at + 2]);
        this.characters[glyph] ??= glyphToUnicode(glyph);
        pen.character(this.characters[glyph]);
      }
    }
    if (column * CELL_WORDS <= last) pen.eraseRestOfLine();
    if (column >= this.columns) pen.forgetColumn();
  }
}
