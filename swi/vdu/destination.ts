import type { Bitmap } from "./bitmap.ts";
import type { ColourChoice } from "./colour-choice.ts";
import { Graphics } from "./graphics/graphics.ts";
import { ModeFlag, type ScreenMode } from "./modes.ts";
import { pixelToColour } from "./palette.ts";
import { TextCells, type TextScreen, type TextSurface } from "./text/cells.ts";
import { GraphicsText } from "./text/graphics-text.ts";
import { TextWindow } from "./text/text-window.ts";

/** What only the screen, or the sprite, can tell. */
interface DestinationHome {
  /** The logical address of the top left pixel. */
  address(): number;
  /** The palette entry of each pixel value, in the first flash state. */
  palette(): readonly number[];
}

/** Where VDU output goes, the screen or a sprite, with its own windows, cursors and colours. */
export class Destination {
  readonly mode: ScreenMode;
  readonly bitmap: Bitmap;
  readonly graphics: Graphics;
  readonly cells: TextCells;
  readonly window: TextWindow;
  /** What prints characters and obeys cursor movements: the text window, unless VDU 5 is in force. */
  writer: TextWindow | GraphicsText;
  private readonly graphicsText: GraphicsText;

  constructor(
    surface: TextSurface,
    readonly home: DestinationHome,
    screen?: TextScreen,
  ) {
    const { mode, bitmap, font, meter } = surface;
    this.mode = mode;
    this.bitmap = bitmap;
    this.graphics = new Graphics(mode, bitmap, meter);
    this.cells = new TextCells(surface, screen);
    this.window = new TextWindow(this.cells);
    this.graphicsText = new GraphicsText(this.graphics, this.window, font);
    this.writer = this.window;
  }

  get hasGraphics(): boolean {
    return !(this.mode.flags & ModeFlag.NonGraphic);
  }

  get textAtGraphicsCursor(): boolean {
    return this.writer === this.graphicsText;
  }

  /** The colour at a place in OS units, if it is in the graphics window. */
  readPoint(x: number, y: number): ColourChoice | undefined {
    const { graphics } = this;
    const point = graphics.toPixels(x, y);
    if (!this.hasGraphics || !graphics.contains(point.x, point.y)) return undefined;
    return pixelToColour(graphics.read(point.x, point.y), this.mode.log2Bpp);
  }

  printAtGraphicsCursor(wanted: boolean): void {
    this.writer = wanted && this.hasGraphics ? this.graphicsText : this.window;
  }
}
