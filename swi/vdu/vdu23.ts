import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { clamp, type Point } from "../geometry.ts";
import { signExtend } from "../sign-extend.ts";
import { Ground } from "./colour-choice.ts";
import type { Driver } from "./driver.ts";
import type { Ecfs } from "./graphics/ecfs.ts";
import { coordinateAt, halfAt } from "./parameters.ts";
import { CursorStyle } from "./screen.ts";
import { DOWN, LEFT, opposite, RIGHT, UP } from "./text/directions.ts";
import { glyphIn } from "./text/system-font.ts";

/** `parameters` are the eight bytes after the one that chose the command. */
type Command = (driver: Driver, parameters: Uint8Array) => void;

const CURSOR_START_REGISTER = 10;
const CURSOR_END_REGISTER = 11;
/** In either register, below the start register's `CursorStyle`. */
const CURSOR_LINE_MASK = 0x1f;
const MISCELLANY = 17;
const SPRITE_COMMAND = 27;

/** The parameter of VDU 23,1. */
const enum CursorSetting {
  Off,
  On,
  Steady,
  Flashing,
}

/** What VDU 23,17,7 sets. */
const enum SizeFlag {
  Size = 2,
  Spacing = 4,
}

/** VDU 23,0 writes to the BBC Micro's video controller, of which only the cursor's shape means anything here. */
const setRegister: Command = ({ screen: { cursor } }, [register, value]) => {
  if (register === CURSOR_END_REGISTER) cursor.bottom = value & CURSOR_LINE_MASK;
  if (register === CURSOR_START_REGISTER) {
    cursor.top = value & CURSOR_LINE_MASK;
    cursor.style = (value >> 5) & 3;
  }
};

const setCursor: Command = ({ screen: { cursor }, onScreen }, [value]) => {
  if (!onScreen) return;
  const setting: CursorSetting = value & 3;
  cursor.on = setting !== CursorSetting.Off;
  if (setting === CursorSetting.Steady) cursor.style = CursorStyle.Steady;
  if (setting === CursorSetting.Flashing) cursor.style = CursorStyle.Slow;
};

function changeEcfs(change: (ecfs: Ecfs, parameters: Uint8Array) => void): Command {
  return ({ destination: { graphics } }, parameters) => {
    change(graphics.ecfs, parameters);
    graphics.coloursChanged();
  };
}

const definePattern = (index: number): Command => changeEcfs((ecfs, rows) => ecfs.define(index, rows));
const defineSimplePattern = (index: number): Command =>
  changeEcfs((ecfs, colours) => ecfs.defineSimple(index, colours));

const scroll: Command = ({ destination: { cells, window } }, [wholeScreen, way, byByte]) => {
  const { along, across } = window;
  const direction = [RIGHT, LEFT, DOWN, UP, along, opposite(along), across, opposite(across)][way & 7];
  const box = wholeScreen ? cells.whole : window.box;
  if (byByte) cells.nudge(box, direction);
  else cells.scroll(box, direction);
};

/** Each end is an offset from a base, whose two pairs of bits choose the window's start, the cursor or its end. */
const clearBlock: Command = ({ destination: { window } }, [startBase, endBase, startX, startY, endX, endY]) => {
  const { position, size } = window;
  const along = (base: number, offset: number, cursor: number, end: number): number =>
    clamp([0, cursor, end, end][base & 3] + signExtend(offset, 8), 0, end);
  const place = (base: number, x: number, y: number): Point => ({
    x: along(base, x, position.x, size.x),
    y: along(base >> 2, y, position.y, size.y - 1),
  });
  window.clearBetween(place(startBase, startX, startY), place(endBase, endX, endY));
};

const setCursorFlags: Command = ({ destination: { window } }, [eor, and]) => {
  window.flags = (window.flags & and) ^ eor;
};

function setTextTint(ground: Ground): Command {
  return ({ destination: { cells } }, [, tint]) => cells.setColour(ground, cells.colours[ground].colour, tint);
}

const setCharacterSize: Command = ({ destination: { graphics } }, parameters) => {
  const flags = parameters[1];
  const size = { x: halfAt(parameters, 2), y: halfAt(parameters, 4) };
  if (flags & SizeFlag.Size) graphics.characterSize = size;
  if (flags & SizeFlag.Spacing) graphics.characterSpacing = size;
};

/** VDU 23,17, by its first parameter. */
const MISCELLANEOUS: readonly Command[] = [
  setTextTint(Ground.Fore),
  setTextTint(Ground.Back),
  ({ destination }, [, tint]) => destination.graphics.setTint(Ground.Fore, tint),
  ({ destination }, [, tint]) => destination.graphics.setTint(Ground.Back, tint),
  changeEcfs((ecfs, [, native]) => {
    ecfs.native = native !== 0;
  }),
  ({ destination }) => destination.cells.swapColours(),
  ({ destination }, parameters) =>
    destination.graphics.setEcfOrigin(coordinateAt(parameters, 1), coordinateAt(parameters, 3)),
  setCharacterSize,
];

const COMMANDS: Readonly<Partial<Record<number, Command>>> = {
  0: setRegister,
  1: setCursor,
  2: definePattern(0),
  3: definePattern(1),
  4: definePattern(2),
  5: definePattern(3),
  6: ({ destination }, dots) => destination.graphics.dots.bytes.set(dots),
  7: scroll,
  8: clearBlock,
  9: ({ system }, [time]) => system.writeVariable(ByteVariable.FirstFlashPeriod, time),
  10: ({ system }, [time]) => system.writeVariable(ByteVariable.SecondFlashPeriod, time),
  11: changeEcfs((ecfs) => ecfs.reset()),
  12: defineSimplePattern(0),
  13: defineSimplePattern(1),
  14: defineSimplePattern(2),
  15: defineSimplePattern(3),
  16: setCursorFlags,
};

export function vdu23(driver: Driver, queue: Uint8Array): void {
  const [number] = queue;
  const parameters = queue.slice(1);
  const command = number === MISCELLANY ? MISCELLANEOUS[parameters[0]] : COMMANDS[number];
  if (command) command(driver, parameters);
  else if (number >= Ascii.Space) glyphIn(driver.screen.font, number).set(parameters);
  else if (number === SPRITE_COMMAND && driver.sprites) driver.sprites.command(parameters);
  else driver.system.unknownCommand(queue);
}
