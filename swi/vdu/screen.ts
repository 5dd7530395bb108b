import type { WorkMeter } from "../work-meter.ts";
import { Destination } from "./destination.ts";
import type { TextCursor } from "./messages.ts";
import { CHARACTER_SIZE, glyphHeight, ModeFlag, type ScreenMode } from "./modes.ts";
import { Palette } from "./palette.ts";
import { ScreenMemory, type ScreenSpace } from "./screen-memory.ts";
import { TextGrid } from "./text/grid.ts";
import { type FlowedRow, reflow } from "./text/reflow.ts";
import { systemFont } from "./text/system-font.ts";

/** Hears of what a terminal does better than by repainting. */
export interface ScreenWatcher {
  /** All of the text is about to move up a row. */
  scrolling(): void;
  cleared(): void;
}

/** Bits 5 and 6 of the 6845's cursor start register, which VDU 23,0,10 imitates. */
export const enum CursorStyle {
  Steady,
  Off,
  Fast,
  Slow,
}

/** For each style, in milliseconds. */
const BLINK_TIMES = [0, 0, 160, 320];
/** The first and last line of the cursor. The registers count teletext's lines double. */
const TELETEXT_CURSOR = { top: 18, bottom: 19 };
const SHADOW_BANK = 2;

/** The display: its mode, memory, palette and cursor, and the text that has been printed on it. */
export class Screen {
  readonly memory: ScreenMemory;
  readonly palette = new Palette();
  /** The characters as they are at first, and as VDU 23 has left them. */
  readonly systemFont = systemFont();
  readonly font = this.systemFont.slice();
  destination: Destination;
  grid: TextGrid;
  watcher: ScreenWatcher | undefined;
  /** A mode has been chosen, so the text grid no longer follows the terminal. */
  fixed = false;
  /** The boot mode, as it last fitted the terminal. */
  startingMode: ScreenMode;
  /** Counted from 1, or 0 until a program chooses one. */
  banks = { drawn: 0, shown: 0 };
  shadow = false;
  cursor = { on: true, style: CursorStyle.Slow, top: 0, bottom: 0 };
  /** Calls of OS_RemoveCursors that OS_RestoreCursors has not yet undone. */
  cursorRemovals = 0;

  constructor(
    ram: Uint8Array,
    space: ScreenSpace,
    public mode: ScreenMode,
    private readonly meter: WorkMeter,
  ) {
    this.startingMode = mode;
    this.memory = new ScreenMemory(ram, space, mode);
    this.grid = new TextGrid(mode.columns, mode.rows);
    this.destination = this.newDestination();
    this.palette.reset(mode);
    this.resetCursor();
  }

  get isTeletext(): boolean {
    return (this.mode.flags & ModeFlag.Teletext) !== 0;
  }

  get cursorVisible(): boolean {
    const { on, style, top, bottom } = this.cursor;
    const hidden = this.cursorRemovals > 0 || this.destination.textAtGraphicsCursor;
    return on && style !== CursorStyle.Off && top <= bottom && !hidden;
  }

  get cursorArea(): TextCursor | null {
    const { rowHeight } = this.mode;
    const { top, bottom, style } = this.cursor;
    const shift = this.isTeletext ? 1 : 0;
    const height = Math.min(bottom >> shift, rowHeight - 1) - (top >> shift) + 1;
    if (!this.cursorVisible || height <= 0) return null;
    const { column, row } = this.destination.window;
    const y = row * rowHeight + (top >> shift);
    return { x: column * CHARACTER_SIZE, y, width: CHARACTER_SIZE, height, blinkTime: BLINK_TIMES[style] };
  }

  setMode(mode: ScreenMode, shadow: boolean): void {
    // The cursor's movement flags outlast a change of mode.
    const { flags } = this.destination.window;
    this.replaceMode(mode);
    this.fixed = true;
    const { memory } = this;
    this.shadow = shadow && [memory.drawn, memory.shown].every((bitmap) => memory.selectBank(bitmap, SHADOW_BANK));
    this.banks = { drawn: 0, shown: 0 };
    this.palette.reset(mode);
    this.resetCursor();
    this.destination.window.flags = flags;
    this.destination.window.clear();
  }

  /** Chooses the bank to draw on or to show. 0 is the mode's own, and one that cannot be had is ignored. */
  selectBank(use: "drawn" | "shown", wanted: number): void {
    const bank = wanted || (this.shadow ? SHADOW_BANK : 1);
    if (this.memory.selectBank(this.memory[use], bank)) this.banks[use] = bank;
  }

  /** Changes the size of the boot mode's text grid, keeping its text and colours. Returns the rows that drop out. */
  reshape(mode: ScreenMode): FlowedRow[] {
    const { destination } = this;
    const { rows, cursor } = reflow(this.grid, destination.window, mode.columns);
    const lost = rows.splice(0, Math.max(cursor.row + 1 - mode.rows, 0));
    this.startingMode = mode;
    this.replaceMode(mode);
    const { cells, window, graphics } = this.destination;
    for (const [row, flowed] of rows.slice(0, mode.rows).entries()) cells.restore(row, flowed);
    for (const [ground, { colour }] of destination.cells.colours.entries()) cells.setColour(ground, colour);
    graphics.colours = destination.graphics.colours;
    window.flags = destination.window.flags;
    window.column = cursor.column;
    window.row = cursor.row - lost.length;
    return lost;
  }

  private replaceMode(mode: ScreenMode): void {
    this.mode = mode;
    this.memory.setMode(mode);
    this.grid = new TextGrid(mode.columns, mode.rows);
    this.destination = this.newDestination();
  }

  private resetCursor(): void {
    this.cursorRemovals = 0;
    const lines = this.isTeletext
      ? TELETEXT_CURSOR
      : { top: glyphHeight(this.mode) - 1, bottom: this.mode.rowHeight - 1 };
    this.cursor = { on: true, style: CursorStyle.Slow, ...lines };
  }

  private newDestination(): Destination {
    const { mode, memory, font, meter } = this;
    const home = { address: () => memory.addressOf(memory.drawn), palette: () => this.palette.first };
    return new Destination({ mode, bitmap: memory.drawn, font, meter }, home, {
      grid: this.grid,
      scrolling: (hardware) => {
        this.watcher?.scrolling();
        return hardware && !this.isTeletext && memory.scroll();
      },
      cleared: () => {
        memory.unscroll();
        this.watcher?.cleared();
      },
    });
  }
}
