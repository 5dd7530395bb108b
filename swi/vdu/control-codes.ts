import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { box } from "../geometry.ts";
import { groundOf } from "./colour-choice.ts";
import type { Driver } from "./driver.ts";
import { coordinateAt } from "./parameters.ts";
import { vdu23 } from "./vdu23.ts";

interface ControlCode {
  /** How many bytes follow it. */
  readonly parameters: number;
  run(driver: Driver, queue: Uint8Array): void;
}

const code = (parameters: number, run: ControlCode["run"]): ControlCode => ({ parameters, run });
const NOTHING = code(0, () => {});

function setPrinting(driver: Driver, on: boolean): void {
  driver.printing = on;
  driver.console?.setPrinting(on);
}

function setEnabled(driver: Driver, enabled: boolean): void {
  driver.enabled = enabled;
}

function clearText(driver: Driver): void {
  driver.system.writeVariable(ByteVariable.PagedLineCount, 0);
  driver.destination.writer.clear();
}

function setPaged(driver: Driver, paged: boolean): void {
  driver.paged = paged;
  driver.system.writeVariable(ByteVariable.PagedLineCount, 0);
}

function clearGraphics({ destination: { graphics, hasGraphics } }: Driver): void {
  if (hasGraphics) graphics.clear();
}

function resetColours(driver: Driver): void {
  driver.destination.cells.resetColours();
  driver.destination.graphics.resetColours();
  if (driver.onScreen) driver.system.resetPalette();
}

function setGraphicsWindow({ destination }: Driver, queue: Uint8Array): void {
  const [left, bottom, right, top] = [0, 2, 4, 6].map((index) => coordinateAt(queue, index));
  destination.graphics.setWindow(left, bottom, right, top);
}

function setTextWindow({ destination }: Driver, [left, bottom, right, top]: Uint8Array): void {
  destination.window.setBox(box(left, top, right + 1, bottom + 1));
}

function resetWindows({ destination }: Driver): void {
  destination.window.reset();
  destination.graphics.resetWindow();
}

/** VDU 0 to 31. */
export const CONTROL_CODES: Readonly<Record<number, ControlCode>> = {
  0: NOTHING,
  1: code(1, (driver, queue) => driver.console?.print(queue[0])),
  2: code(0, (driver) => setPrinting(driver, true)),
  3: code(0, (driver) => setPrinting(driver, false)),
  4: code(0, ({ destination }) => destination.printAtGraphicsCursor(false)),
  5: code(0, ({ destination }) => destination.printAtGraphicsCursor(true)),
  6: code(0, (driver) => setEnabled(driver, true)),
  7: code(0, (driver) => driver.console?.bell()),
  8: code(0, ({ destination }) => destination.writer.back()),
  9: code(0, ({ destination }) => destination.writer.forward()),
  10: code(0, (driver) => driver.lineFeed()),
  11: code(0, ({ destination }) => destination.writer.up()),
  12: code(0, clearText),
  13: code(0, ({ destination }) => destination.writer.carriageReturn()),
  14: code(0, (driver) => setPaged(driver, true)),
  15: code(0, (driver) => setPaged(driver, false)),
  16: code(0, clearGraphics),
  17: code(1, ({ destination }, queue) => destination.cells.setColour(groundOf(queue[0]), queue[0])),
  18: code(2, ({ destination }, queue) => destination.graphics.setColour(groundOf(queue[1]), queue[0], queue[1])),
  19: code(5, (driver, queue) => driver.system.setPalette(queue)),
  20: code(0, resetColours),
  21: code(0, (driver) => setEnabled(driver, false)),
  22: code(1, (driver, queue) => driver.system.selectMode(queue[0])),
  23: code(9, vdu23),
  24: code(8, setGraphicsWindow),
  25: code(5, (driver, queue) => driver.plot(queue[0], coordinateAt(queue, 1), coordinateAt(queue, 3))),
  26: code(0, resetWindows),
  27: NOTHING,
  28: code(4, setTextWindow),
  29: code(4, ({ destination }, queue) =>
    destination.graphics.setOrigin(coordinateAt(queue, 0), coordinateAt(queue, 2)),
  ),
  30: code(0, ({ destination }) => destination.writer.home()),
  31: code(2, ({ destination }, queue) => destination.writer.tab(queue[0], queue[1])),
};
