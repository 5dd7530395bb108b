import { OsByte } from "../../../../kernel/numbers/os-byte.ts";
import { Swi } from "../../../../kernel/numbers/swis.ts";
import { Plot, Vdu } from "../../../../kernel/numbers/vdu.ts";
import { add, divide, multiply, squareRoot, truncate } from "../../numbers/arithmetic.ts";
import { cosine, sine } from "../../numbers/functions.ts";
import { Token } from "../../program/tokens.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import type { System } from "../../runtime/system.ts";
import type { Compilation, StatementCompiler, StatementTable } from "../compilation.ts";
import { expression, integerExpression, integerList, realExpression } from "../expression.ts";
import { asIntegerOrString } from "../values.ts";
import { type Action, halfWords, perform, taking } from "./devices.ts";
import { pointTo } from "./mouse.ts";
import { lineInput } from "./printing.ts";

/** Added to a plot code for absolute coordinates. */
const RELATIVE = -4;
/** The first parameter of VDU 23. */
const SET_CURSOR = 1;
const SET_TINT = 17;
/** The second, after SET_TINT. Each is for the foreground, and one more is for the background. */
const TEXT_TINT = 0;
const GRAPHICS_TINT = 2;
const BACKGROUND = 0x80;
const MISCELLANEOUS_PARAMETERS = 9;
const RGB_PALETTE_ENTRY = 16;
/** ColourTrans_SetGCOL's flag. */
const DITHERED = 0x100;
const FIRST_MODE_SELECTOR = 256;

function plot(system: System, code: number, x: number, y: number): void {
  system.swi(Swi.OS_Plot, code, x, y);
}

function miscellaneous(system: System, ...parameters: number[]): void {
  system.vdu(Vdu.Miscellaneous, ...parameters, ...new Array(MISCELLANEOUS_PARAMETERS - parameters.length).fill(0));
}

export function showCursor(system: System, visible: boolean): void {
  miscellaneous(system, SET_CURSOR, Number(visible));
}

function paletteEntry([red, green, blue]: readonly number[]): number {
  return ((blue & 0xff) << 24) | ((green & 0xff) << 16) | ((red & 0xff) << 8);
}

/** A statement that plots to one point, which BY makes relative. */
function plotting(code: Plot): StatementCompiler {
  return (c) => {
    const chosen = c.cursor.acceptText("BY") ? code + RELATIVE : code;
    perform(c, (system, x, y) => plot(system, chosen, x, y), integerList(c, 2));
  };
}

/** COLOUR or GCOL, with an action for each number of values. TINT may follow no more than `mostTinted` of them. */
function colouring(firstTint: number, mostTinted: number, actions: readonly Action[]): StatementCompiler {
  return (c) => {
    const values = integerList(c, 1, actions.length);
    const tint = values.length <= mostTinted && c.cursor.accept(Token.TINT) ? integerExpression(c) : undefined;
    perform(c, actions[values.length - 1], values);
    if (tint === undefined) return;
    const setTint: Action = (system, colour, shade) =>
      miscellaneous(system, SET_TINT, firstTint + (colour & BACKGROUND ? 1 : 0), shade);
    perform(c, setTint, [values[values.length - 1], tint]);
  };
}

function outlineRectangle(system: System, left: number, bottom: number, right: number, top: number): void {
  plot(system, Plot.LineWithoutLastPoint, right, bottom);
  plot(system, Plot.LineWithoutLastPoint, right, top);
  plot(system, Plot.LineWithoutLastPoint, left, top);
  plot(system, Plot.LineWithoutLastPoint, left, bottom);
}

function rectangle(c: Compilation): void {
  const filled = c.cursor.accept(Token.FILL);
  const [x, y, width, height = width] = integerList(c, 3, 4);
  const target = c.cursor.accept(Token.TO) ? integerList(c, 2) : [];
  const draw: Action = (system, left, bottom, across, up, toX, toY) => {
    plot(system, Plot.Move, left, bottom);
    if (target.length > 0) {
      plot(system, Plot.Move, left + across, bottom + up);
      plot(system, filled ? Plot.MoveBlock : Plot.CopyBlock, toX, toY);
    } else if (filled) plot(system, Plot.Rectangle, left + across, bottom + up);
    else outlineRectangle(system, left, bottom, left + across, bottom + up);
  };
  perform(c, draw, [x, y, width, height, ...target]);
}

/** The VDU drivers shear an ellipse: they want its half-width at the centre, and where its top is. */
function sheared(major: number, minor: number, angle: number): number[] {
  const [sin, cos] = [sine(angle), cosine(angle)];
  const square = (value: number): number => multiply(value, value);
  const top = squareRoot(add(square(multiply(major, sin)), square(multiply(minor, cos))));
  const shear = multiply(add(square(major), -square(minor)), multiply(sin, cos));
  return [divide(multiply(major, minor), top), divide(shear, top), top].map((value) => truncate(value));
}

function ellipse(c: Compilation): void {
  const code = c.cursor.accept(Token.FILL) ? Plot.FilledEllipse : Plot.Ellipse;
  const values = integerList(c, 4);
  if (c.cursor.accept(",")) values.push(realExpression(c));
  const draw: Action = (system, x, y, major, minor, angle) => {
    const [halfWidth, shear, top] = angle === undefined ? [major, 0, minor] : sheared(major, minor, angle);
    plot(system, Plot.Move, x, y);
    plot(system, Plot.Move, x + halfWidth, y);
    plot(system, code, x + shear, y + top);
  };
  perform(c, draw, values);
}

function selectMode({ system, printer }: Runtime, mode: number | string): void {
  if (typeof mode === "string") system.swi(Swi.OS_CLI, system.stage(`WimpMode ${mode}`));
  else if (mode >>> 0 >= FIRST_MODE_SELECTOR) system.swi(Swi.OS_ScreenMode, 0, mode);
  else system.vdu(Vdu.Mode, mode);
  printer.count = 0;
}

function vdu(c: Compilation): void {
  const { cursor, out } = c;
  while (!cursor.atEnd) {
    const value = integerExpression(c);
    const padding = cursor.accept("|") ? ",0".repeat(MISCELLANEOUS_PARAMETERS) : "";
    const high = !padding && cursor.accept(";") ? `,${value}>>8` : "";
    if (!padding && !high) cursor.accept(",");
    out.add(`${out.constant(c.runtime.system)}.vdu(${value}${high}${padding})`);
  }
}

export const GRAPHICS: StatementTable = {
  [Token.VDU]: vdu,
  [Token.MODE]: (c) => c.finish(selectMode, c.out.constant(c.runtime), asIntegerOrString(c, expression(c))),
  [Token.CLS](c) {
    perform(c, (system) => system.vdu(Vdu.ClearText));
    c.out.add(`${c.out.constant(c.runtime.printer)}.count=0`);
  },
  [Token.CLG]: taking(0, 0, (system) => system.vdu(Vdu.ClearGraphics)),
  [Token.OFF]: taking(0, 0, (system) => showCursor(system, false)),
  [Token.WAIT]: taking(0, 0, (system) => system.swi(Swi.OS_Byte, OsByte.WaitForVsync)),
  [Token.ORIGIN]: taking(2, 2, (system, x, y) => system.vdu(Vdu.Origin, ...halfWords(x, y))),
  [Token.TINT]: taking(2, 2, (system, which, tint) => miscellaneous(system, SET_TINT, which, tint)),
  [Token.COLOUR]: colouring(TEXT_TINT, 1, [
    (system, colour) => system.vdu(Vdu.TextColour, colour),
    (system, logical, physical) => system.vdu(Vdu.Palette, logical, physical, 0, 0, 0),
    (system, ...rgb) => system.swi(Swi.ColourTrans_SetTextColour, paletteEntry(rgb)),
    (system, logical, ...rgb) => system.vdu(Vdu.Palette, logical, RGB_PALETTE_ENTRY, ...rgb),
  ]),
  [Token.GCOL]: colouring(GRAPHICS_TINT, 2, [
    (system, colour) => system.vdu(Vdu.GraphicsColour, 0, colour),
    (system, action, colour) => system.vdu(Vdu.GraphicsColour, action, colour),
    (system, ...rgb) => system.swi(Swi.ColourTrans_SetGCOL, paletteEntry(rgb), 0, 0, DITHERED),
    (system, action, ...rgb) => system.swi(Swi.ColourTrans_SetGCOL, paletteEntry(rgb), 0, 0, DITHERED, action),
  ]),
  [Token.PLOT]: taking(3, 3, plot),
  [Token.MOVE]: plotting(Plot.Move),
  [Token.DRAW]: plotting(Plot.Line),
  [Token.FILL]: plotting(Plot.Flood),
  [Token.POINT]: (c) => (c.cursor.accept(Token.TO) ? pointTo : plotting(Plot.Point))(c),
  [Token.LINE](c) {
    const draw = taking(4, 4, (system, fromX, fromY, toX, toY) => {
      plot(system, Plot.Move, fromX, fromY);
      plot(system, Plot.Line, toX, toY);
    });
    (c.cursor.accept(Token.INPUT) ? lineInput : draw)(c);
  },
  [Token.CIRCLE](c) {
    const code = c.cursor.accept(Token.FILL) ? Plot.FilledCircle : Plot.Circle;
    const draw: Action = (system, x, y, radius) => {
      plot(system, Plot.Move, x, y);
      plot(system, code, x + radius, y);
    };
    perform(c, draw, integerList(c, 3));
  },
  [Token.ELLIPSE]: ellipse,
  [Token.RECTANGLE]: rectangle,
};
