import { textOf } from "../../kernel/guest-memory.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { BACKGROUND_BIT } from "../vdu/colour-choice.ts";
import type { VduFonts } from "../vdu/driver.ts";
import { groupOf, PlotGroup } from "../vdu/graphics/plot.ts";
import { paletteEntry } from "../vdu/palette.ts";
import { MAX_FONT_OFFSET } from "./colour-tables.ts";
import type { FontManager } from "./manager.ts";
import { paintString } from "./paint.ts";
import { CONTROL_LENGTHS, isTerminator } from "./scanner.ts";

const SET_COLOURS = 25;
const DEFINE_FONT = 26;
const MAX_BITS = 4;
/** A longer string is cut short, as if its next byte had ended it. */
const MAX_STRING = 1024;
/** VDU 23,26's scales are in sixteenths. */
const UNSCALED = 16;

/** The font manager's older interface: VDU 23,25 and 23,26, and PLOT 208 to 215. */
export class VduSequences implements VduFonts {
  constructor(private readonly manager: FontManager) {}

  command(queue: Uint8Array): void {
    const [number, ...parameters] = queue;
    if (number === DEFINE_FONT) this.defineFont(parameters);
    else if (number === SET_COLOURS && parameters[0] & BACKGROUND_BIT) this.setPalette(parameters);
    else if (number === SET_COLOURS) this.setTransfer(parameters);
  }

  /** The string that follows is painted at the graphics cursor, which stays where it is. */
  plot(code: number): void {
    if (groupOf(code) !== PlotGroup.FontString) return;
    const { manager } = this;
    const { os, scale, vdu } = manager;
    this.gather(isTerminator, (bytes) =>
      os.withBuffer(bytes.length + 1, (address) => {
        const { x, y } = vdu.driver.destination.graphics.position;
        os.memory.writeBytes(address, [...bytes, 0]);
        paintString(manager, manager.scan(address), { x: x * scale.x, y: y * scale.y });
      }),
    );
  }

  private setPalette([background, foreground, r, g, b, red, green, blue]: number[]): void {
    const colours = { background: background & ~BACKGROUND_BIT, foreground, offset: this.manager.style.offset };
    this.manager.setPalette(colours, paletteEntry(r, g, b), paletteEntry(red, green, blue));
  }

  /** So many bits give the background and `2 ** bits - 1` shades. As on RISC OS, any other number is ignored. */
  private setTransfer([bits, ...levels]: number[]): void {
    if (bits < 1 || bits > MAX_BITS) return;
    const offset = (1 << bits) - 2;
    // All sixteen levels need no thresholds, and there would be no room for them.
    if (offset < MAX_FONT_OFFSET) this.manager.shades.setThresholds(levels.slice(0, offset + 1));
    this.manager.restyle({ offset });
  }

  /** The font's name follows. With no name, an existing handle is chosen. */
  private defineFont([handle, points, xResolution, yResolution, xScale, yScale]: number[]): void {
    const { manager } = this;
    const [xSize, ySize] = [xScale, yScale].map((scale) => points * (scale || UNSCALED));
    this.gather(
      (code) => code < Ascii.Space,
      (name) => {
        if (name.length === 0) manager.restyle({ font: manager.font(handle).handle });
        else manager.find({ identifier: textOf(name), xSize, ySize, xResolution, yResolution }, handle || undefined);
      },
    );
  }

  /** Takes the VDU's bytes until one ends the string. A control sequence's parameters cannot. */
  private gather(ends: (code: number) => boolean, use: (bytes: Uint8Array) => void): void {
    const { driver } = this.manager.vdu;
    const bytes: number[] = [];
    let parameters = 0;
    driver.diversion = (byte) => {
      if ((parameters === 0 && ends(byte)) || bytes.length === MAX_STRING) {
        driver.diversion = undefined;
        use(Uint8Array.from(bytes));
        return;
      }
      bytes.push(byte);
      parameters = parameters > 0 ? parameters - 1 : (CONTROL_LENGTHS[byte] ?? 0);
    };
  }
}
