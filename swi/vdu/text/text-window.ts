import { type Box, box, boxThrough, heightOf, isEmpty, type Point, widthOf } from "../../geometry.ts";
import type { TextCells } from "./cells.ts";
import { CursorFlag, type Direction, DOWN, opposite, RIGHT, writingDirections } from "./directions.ts";

/** The text window and the text cursor. */
export class TextWindow {
  /** In columns and rows from the top left of the screen, like the cursor. */
  box: Box;
  column = 0;
  row = 0;
  /** The way that characters follow one another, and the way that lines do. */
  along: Direction = RIGHT;
  across: Direction = DOWN;
  /** Called before each move to a new line, with whether it will scroll. */
  beforeNewLine: ((scrolls: boolean) => void) | undefined;
  private cursorFlags = 0;
  /** The last column has been printed in, and the next character starts a new line. */
  private wrapPending = false;

  constructor(private readonly cells: TextCells) {
    this.box = cells.whole;
  }

  get flags(): number {
    return this.cursorFlags;
  }

  set flags(flags: number) {
    this.cursorFlags = flags;
    ({ along: this.along, across: this.across } = writingDirections(flags));
  }

  /** POS and VPOS. */
  get position(): Point {
    return { x: this.distance(this.along) + Number(this.wrapPending), y: this.distance(this.across) };
  }

  /** How many characters fit on a line, and how many lines in the window. */
  get size(): Point {
    return { x: this.length(this.along), y: this.length(this.across) };
  }

  /** WindowWidth and WindowHeight: how much can be printed without starting a new line, or scrolling. */
  get room(): Point {
    const { x, y } = this.size;
    return { x: this.cursorFlags & CursorFlag.PendingWrap ? x : x - 1, y: y - 1 };
  }

  print(code: number): void {
    if (this.wrapPending) this.newLine();
    this.cells.put(this.column, this.row, code);
    if (this.cursorFlags & CursorFlag.NoAdvance || this.step(this.along)) return;
    if (this.cursorFlags & CursorFlag.PendingWrap) this.wrapPending = true;
    else this.newLine();
  }

  forward(): void {
    if (this.wrapPending) this.newLine();
    if (!this.step(this.along)) this.newLine();
  }

  back(): void {
    if (this.wrapPending) this.wrapPending = false;
    else if (!this.step(opposite(this.along))) {
      this.toEdge(this.along);
      this.up();
    }
  }

  down(): void {
    this.beforeNewLine?.(this.distance(opposite(this.across)) === 0);
    this.feed(this.across);
  }

  up(): void {
    this.feed(opposite(this.across));
  }

  carriageReturn(): void {
    this.wrapPending = false;
    this.toEdge(opposite(this.along));
  }

  delete(): void {
    if (!(this.cursorFlags & CursorFlag.NoAdvance)) this.back();
    this.cells.clear(box(this.column, this.row, this.column + 1, this.row + 1));
  }

  home(): void {
    this.carriageReturn();
    this.toEdge(opposite(this.across));
  }

  /** VDU 31. A place outside the window is ignored. */
  tab(x: number, y: number): void {
    const { size } = this;
    const pending = x === size.x && (this.cursorFlags & CursorFlag.PendingWrap) !== 0;
    if ((x >= size.x && !pending) || y >= size.y) return;
    ({ x: this.column, y: this.row } = this.locate(pending ? x - 1 : x, y));
    this.wrapPending = pending;
  }

  clear(): void {
    this.cells.clear(this.box);
    this.home();
  }

  /** Clears from one position up to another, in the order of writing. The second is not included. */
  clearBetween(start: Point, end: Point): void {
    for (let y = start.y; y <= end.y; y++) {
      const from = y === start.y ? start.x : 0;
      const to = y === end.y ? end.x : this.size.x;
      if (from < to) this.cells.clear(boxThrough(this.locate(from, y), this.locate(to - 1, y)));
    }
  }

  /** VDU 28. A window that is inside out, or not wholly on the screen, is ignored. */
  setBox(wanted: Box): void {
    const { whole } = this.cells;
    if (isEmpty(wanted) || wanted.x1 > whole.x1 || wanted.y1 > whole.y1) return;
    this.box = wanted;
    this.cells.windowed = true;
    if (!this.contains(this.column, this.row)) this.home();
  }

  reset(): void {
    this.box = this.cells.whole;
    this.cells.windowed = false;
    this.home();
  }

  private newLine(): void {
    if (this.along === RIGHT && this.across === DOWN) this.cells.noteWrap(this.row);
    this.carriageReturn();
    this.down();
  }

  private feed(direction: Direction): void {
    if (this.step(direction)) return;
    if (this.cursorFlags & CursorFlag.WrapNotScroll) this.toEdge(opposite(direction));
    else this.cells.scroll(this.box, opposite(direction));
  }

  private contains(column: number, row: number): boolean {
    const { x0, y0, x1, y1 } = this.box;
    return column >= x0 && column < x1 && row >= y0 && row < y1;
  }

  /** Returns false, without moving, at the window's edge. */
  private step({ x, y }: Direction): boolean {
    if (!this.contains(this.column + x, this.row + y)) return false;
    this.column += x;
    this.row += y;
    return true;
  }

  private toEdge({ x, y }: Direction): void {
    if (x) this.column = x > 0 ? this.box.x1 - 1 : this.box.x0;
    else this.row = y > 0 ? this.box.y1 - 1 : this.box.y0;
  }

  /** How far the cursor has come in a direction, from the window's edge. */
  private distance({ x, y }: Direction): number {
    if (x) return x > 0 ? this.column - this.box.x0 : this.box.x1 - 1 - this.column;
    return y > 0 ? this.row - this.box.y0 : this.box.y1 - 1 - this.row;
  }

  private length({ x }: Direction): number {
    return x ? widthOf(this.box) : heightOf(this.box);
  }

  /** The column and row of the screen that a POS and VPOS stand for. */
  private locate(x: number, y: number): Point {
    const { along, across } = this;
    const { x0, y0, x1, y1 } = this.box;
    return {
      x: (along.x + across.x > 0 ? x0 : x1 - 1) + along.x * x + across.x * y,
      y: (along.y + across.y > 0 ? y0 : y1 - 1) + along.y * x + across.y * y,
    };
  }
}
