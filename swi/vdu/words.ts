import type { ReasonTable } from "../../kernel/module.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { PaletteType } from "./palette.ts";
import { coordinateAt } from "./parameters.ts";
import type { VduSystem } from "./system.ts";
import { glyphIn } from "./text/system-font.ts";

const OFF_SCREEN = 0xff;
/** OS_Word 10 takes these in place of a character, as VDU 23 does. */
const FIRST_PATTERN = 2;
const DOT_PATTERN = 6;

/** OS_Word 22's first byte. */
const enum ScreenBase {
  Drawn = 1,
  Shown = 2,
}

export function vduWords({ driver, screen, palette }: VduSystem): ReasonTable {
  function definition(code: number): Uint8Array {
    const { ecfs, dots } = driver.destination.graphics;
    if (code >= Ascii.Space) return glyphIn(screen.font, code);
    if (code >= FIRST_PATTERN && code < DOT_PATTERN) return ecfs.definition(code - FIRST_PATTERN);
    return code === DOT_PATTERN ? dots.bytes : new Uint8Array(0);
  }

  return {
    9: {
      summary: "Reads the colour of a point",
      run({ r, os: { memory } }) {
        const block = memory.readBytes(r[1], 4);
        const point = driver.destination.readPoint(coordinateAt(block, 0), coordinateAt(block, 2));
        memory.writeByte(r[1] + 4, point?.colour ?? OFF_SCREEN);
      },
    },
    10: {
      summary: "Reads the definition of a character or a pattern",
      run: ({ r, os: { memory } }) => memory.writeBytes(r[1] + 1, definition(memory.readByte(r[1]))),
    },
    11: {
      summary: "Reads a palette entry, in its second flash state",
      run: ({ r, os: { memory } }) =>
        memory.writeWord(r[1] + 1, palette.read(memory.readByte(r[1]), PaletteType.Both)[1]),
    },
    12: {
      summary: "Sets a palette entry, as VDU 19 does",
      run: ({ r, os }) => palette.define(os.memory.readBytes(r[1], 5)),
    },
    13: {
      summary: "Reads the last two positions of the graphics cursor",
      run({ r, os }) {
        const { graphics } = driver.destination;
        const old = graphics.toOsUnits(graphics.old);
        const places = Int16Array.of(old.x, old.y, graphics.position.x, graphics.position.y);
        os.memory.writeBytes(r[1], new Uint8Array(places.buffer));
      },
    },
    22: {
      summary: "Sets where in screen memory drawing and the display begin",
      run({ r, os }) {
        const { memory } = screen;
        const which = os.memory.readByte(r[1]);
        const offset = os.memory.readWord(r[1] + 1);
        if (which & ScreenBase.Drawn) memory.setOffset(memory.drawn, offset);
        if (which & ScreenBase.Shown) memory.setOffset(memory.shown, offset);
      },
    },
  };
}
