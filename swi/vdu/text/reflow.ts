import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { type TextGrid, withGlyph } from "./grid.ts";

export interface FlowedRow {
  readonly cells: Int32Array;
  /** Its text runs on into the next row. */
  readonly wrapped: boolean;
}

interface Flowed {
  readonly rows: FlowedRow[];
  readonly cursor: { column: number; row: number };
}

/** The grid's text, broken into rows of another width as if it had been printed at that width. */
export function reflow(grid: TextGrid, cursor: Flowed["cursor"], columns: number): Flowed {
  const result: Flowed = { rows: [], cursor: { column: 0, row: 0 } };
  // The cells of the rows that have run on so far, and where among them the cursor is.
  let line: number[] = [];
  let cursorAt = -1;
  grid.lines.forEach((cells, row) => {
    if (row === cursor.row) cursorAt = line.length + cursor.column;
    line.push(...cells);
    if (grid.wrapped[row] && row < grid.rows - 1) return;

    if (cursorAt >= 0) {
      result.cursor.row = result.rows.length + Math.floor(cursorAt / columns);
      result.cursor.column = cursorAt % columns;
    }
    const blank = withGlyph(line[line.length - 1], Ascii.Space);
    const lastUsed = line.findLastIndex((cell) => cell !== blank);
    const length = Math.max(lastUsed, cursorAt, 0) + 1;
    for (let start = 0; start < length; start += columns) {
      const part = new Int32Array(columns).fill(blank);
      part.set(line.slice(start, start + columns));
      result.rows.push({ cells: part, wrapped: start + columns < length });
    }
    line = [];
    cursorAt = -1;
  });
  return result;
}
