import { Swi } from "../../../kernel/numbers/swis.ts";
import { Plot, Vdu, VduVariable } from "../../../kernel/numbers/vdu.ts";
import type { Os } from "../../../kernel/os.ts";
import { bytesOfWords } from "../../../kernel/words.ts";
import { type Box, box, intersection, isEmpty, moved, type Point } from "../../geometry.ts";
import { Depth } from "../../vdu/depth.ts";
import { readVduVariables } from "../../vdu/read-variables.ts";
import { halfWords } from "../blocks.ts";
import { Colour, type Palette } from "./palette.ts";

/** OS_SetColour's flags, with the plot action in the low bits. */
export const enum Ink {
  Foreground = 0,
  ExclusiveOr = 3,
  Background = 0x10,
  Pattern = 0x20,
  Text = 0x40,
}

/** Of the system font, in OS units. */
export const CHARACTER_WIDTH = 16;
export const LINE_HEIGHT = 32;

const SET_CHARACTER_SIZE_AND_SPACING = [23, 17, 7, 6];
const GRAPHICS_WINDOW_VARIABLES = [VduVariable.GWLCol, VduVariable.GWBRow, VduVariable.GWRCol, VduVariable.GWTRow];
const NON_GRAPHIC_MODE = 1;

/** The screen's shape, and the few things that the Wimp draws everything else from. It works through the VDU's SWIs. */
export class Screen {
  /** The size of a pixel. */
  dx = 2;
  dy = 2;
  depth = Depth.Colours2;
  hasGraphics = true;
  bounds = box(0, 0, 0, 0);

  constructor(
    private readonly os: Os,
    private readonly palette: Palette,
  ) {}

  /** Catches up with the present mode. */
  measure(): void {
    const [flags, xEig, yEig, depth, xLimit, yLimit] = readVduVariables(this.os, [
      VduVariable.ModeFlags,
      VduVariable.XEigFactor,
      VduVariable.YEigFactor,
      VduVariable.Log2BPP,
      VduVariable.XWindLimit,
      VduVariable.YWindLimit,
    ]);
    this.dx = 1 << xEig;
    this.dy = 1 << yEig;
    this.depth = depth;
    this.hasGraphics = !(flags & NON_GRAPHIC_MODE);
    this.bounds = box(0, 0, (xLimit + 1) << xEig, (yLimit + 1) << yEig);
    this.palette.modeChanged(depth);
  }

  vdu(...bytes: number[]): void {
    this.os.swi(Swi.OS_WriteN, Uint8Array.from(bytes), bytes.length);
  }

  /** Text that tasks print goes at the graphics cursor, and is the same size in every mode. */
  prepareForWindows(): void {
    const size = halfWords(CHARACTER_WIDTH / this.dx, LINE_HEIGHT / this.dy);
    this.vdu(Vdu.DefaultWindows, Vdu.TextAtGraphicsCursor, ...SET_CHARACTER_SIZE_AND_SPACING, ...size, 0, 0);
  }

  snap({ x, y }: Point): Point {
    return { x: Math.floor(x / this.dx) * this.dx, y: Math.floor(y / this.dy) * this.dy };
  }

  snapBox({ x0, y0, x1, y1 }: Box): Box {
    const [low, high] = [this.snap({ x: x0, y: y0 }), this.snap({ x: x1, y: y1 })];
    return box(low.x, low.y, high.x, high.y);
  }

  /** Every pixel that the box touches. */
  widenBox({ x0, y0, x1, y1 }: Box): Box {
    return this.snapBox(box(x0, y0, x1 + this.dx - 1, y1 + this.dy - 1));
  }

  /** Sets the graphics window. The box must be on the screen. */
  clip({ x0, y0, x1, y1 }: Box = this.bounds): void {
    this.vdu(Vdu.Origin, ...halfWords(0, 0), Vdu.GraphicsWindow, ...halfWords(x0, y0, x1 - 1, y1 - 1));
  }

  /** After drawing. Whatever a task then prints, such as an error, can be read at the top of the screen. */
  rest(): void {
    this.clip();
    this.setColour(Colour.Black);
    this.plot(Plot.Move, 0, this.bounds.y1 - 1);
  }

  /** Draws with the graphics window narrowed to a box. */
  within(limit: Box, draw: () => void): void {
    const [left, bottom, right, top] = readVduVariables(this.os, GRAPHICS_WINDOW_VARIABLES);
    const outer = box(left * this.dx, bottom * this.dy, (right + 1) * this.dx, (top + 1) * this.dy);
    const inner = intersection(outer, limit);
    if (isEmpty(inner)) return;
    this.clip(inner);
    try {
      draw();
    } finally {
      this.clip(outer);
    }
  }

  /** `ink` says which of the four colours to set, and the plot action. */
  setColour(colour: number, ink: number = Ink.Foreground): void {
    this.setPixel(this.palette.pixel(colour), ink);
  }

  /** For an area rather than a line or text, so that it may be a pattern. */
  setShade(colour: number, ink: number = Ink.Foreground): void {
    const pattern = this.palette.dither(colour);
    if (pattern) this.os.swi(Swi.OS_SetColour, ink | Ink.Pattern, bytesOfWords(pattern));
    else this.setColour(colour, ink);
  }

  setPixel(pixel: number, ink: number): void {
    this.os.swi(Swi.OS_SetColour, ink, pixel);
  }

  /** Fills with the colour that is already set, unless one is given. */
  fill(area: Box, colour?: number): void {
    const { x0, y0, x1, y1 } = intersection(this.snapBox(area), this.bounds);
    if (x0 >= x1 || y0 >= y1) return;
    if (colour !== undefined) this.setShade(colour);
    this.plot(Plot.Move, x0, y0);
    this.plot(Plot.Rectangle, x1 - 1, y1 - 1);
  }

  /** A line one pixel wide, just inside the box. */
  outline(area: Box, colour: number): void {
    this.bevel(area, colour, colour);
  }

  /** A ring just inside the box, in one colour at the top and left and another at the bottom and right. */
  bevel(area: Box, lit: number, shadow: number, thickness = 0): void {
    const { dx, dy } = this;
    const { x0, y0, x1, y1 } = this.snapBox(area);
    const [across, up] = [Math.max(thickness, dx), Math.max(thickness, dy)];
    this.setColour(shadow);
    this.fill(box(x0, y0, x1, y0 + up));
    this.fill(box(x1 - across, y0, x1, y1));
    this.setColour(lit);
    for (let ring = 0; ring * dy < up; ring++) {
      this.fill(box(x0, y1 - (ring + 1) * dy, x1 - (ring + 1) * dx, y1 - ring * dy));
    }
    for (let ring = 0; ring * dx < across; ring++) {
      this.fill(box(x0 + ring * dx, y0 + Math.min((ring + 1) * dy, up), x0 + (ring + 1) * dx, y1));
    }
  }

  /** Joins up points, which are offsets from a centre. */
  stroke({ x, y }: Point, ...points: (readonly [number, number])[]): void {
    for (const [index, [across, up]] of points.entries()) this.plot(index ? Plot.Line : Plot.Move, x + across, y + up);
  }

  /** A solid arrowhead, which points along one axis. */
  arrowhead(centre: Point, direction: Point, size: number): void {
    const { x, y } = this.snap(centre);
    const [back, forward] = [-size / 2, size / 2];
    this.plot(Plot.Move, x + direction.x * back + direction.y * size, y + direction.y * back + direction.x * size);
    this.plot(Plot.Move, x + direction.x * back - direction.y * size, y + direction.y * back - direction.x * size);
    this.plot(Plot.Triangle, x + direction.x * forward, y + direction.y * forward);
  }

  copy(source: Box, offset: Point): void {
    const destination = moved(source, offset);
    this.plot(Plot.Move, source.x0, source.y0);
    this.plot(Plot.Move, source.x1 - 1, source.y1 - 1);
    this.plot(Plot.CopyBlock, destination.x0, destination.y0);
  }

  private plot(code: Plot, x: number, y: number): void {
    this.os.swi(Swi.OS_Plot, code, x, y);
  }
}
