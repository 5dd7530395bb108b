import { SpriteOp } from "../../../kernel/numbers/sprite-op.ts";
import { VduVariable } from "../../../kernel/numbers/vdu.ts";
import type { Os } from "../../../kernel/os.ts";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import type { Point } from "../../geometry.ts";
import { Depth, isDirect, tableType, valueCount } from "../../vdu/depth.ts";
import { brightness, COLOURS_BY_DEPTH, type Palette } from "./palette.ts";
import type { Screen } from "./screen.ts";
import type { SpriteAddress } from "./sprite-pool.ts";

export interface IconSprite extends SpriteAddress {
  /** In OS units. */
  readonly width: number;
  readonly height: number;
  readonly depth: Depth;
  /** The scale factors that make its pixels the right size on the screen. */
  readonly scale: readonly number[];
}

type Effect = "plain" | "inverted" | "shaded";

const USE_MASK = 8;
const READ_PALETTE_SIZE = -1;
const PALETTE_BY_ADDRESS = 1;
/** Any area's address will do for a sprite that is given by its own. */
const ANY_AREA = 0x8000;

const grey = (level: number): number => (Math.round(level) * 0x01010100) >>> 0;

function isGrey(entry: number): boolean {
  return entry >>> 0 === grey((entry >> 8) & 0xff);
}

/** Greys are turned over, and other colours are darkened, so that the picture can still be made out. */
const EFFECTS: Readonly<Record<Effect, (entry: number) => number>> = {
  plain: (entry) => entry,
  inverted: (entry) => (isGrey(entry) ? ~entry & 0xffffff00 : (entry >>> 1) & 0x7f7f7f00) >>> 0,
  shaded: (entry) => grey(0x99 + brightness(entry) * 0.4),
};

/** Plots sprites as the Wimp does: at their true size in any mode, and in Wimp colours unless they have a palette. */
export class SpritePainter {
  /** The Wimp colours of the pixels of a 2, 4 and 16 colour sprite, which Wimp_SetColourMapping may change. */
  mappings = COLOURS_BY_DEPTH;

  constructor(
    private readonly os: Os,
    private readonly screen: Screen,
    private readonly palette: Palette,
  ) {}

  describe({ area, address }: SpriteAddress, halved = false): IconSprite {
    const { os, screen } = this;
    const [, , , columns, rows, , mode] = os.swi("OS_SpriteOp", SpriteOp.ByAddress | SpriteOp.ReadInfo, area, address);
    const variable = (number: VduVariable): number => os.swi("OS_ReadModeVariable", mode, number)[2];
    const [dx, dy] = [1 << variable(VduVariable.XEigFactor), 1 << variable(VduVariable.YEigFactor)];
    const divisor = halved ? 2 : 1;
    return {
      area: area || ANY_AREA,
      address,
      width: (columns * dx) / divisor,
      height: (rows * dy) / divisor,
      depth: variable(VduVariable.Log2BPP),
      scale: [dx, dy, screen.dx * divisor, screen.dy * divisor],
    };
  }

  paint(sprite: IconSprite, { x, y }: Point, effect: Effect = "plain"): void {
    const { area, address, scale, depth } = sprite;
    const table = isDirect(depth) ? 0 : this.translation(sprite, effect);
    this.os.swi(
      "OS_SpriteOp",
      SpriteOp.ByAddress | SpriteOp.PutScaled,
      area,
      address,
      x,
      y,
      USE_MASK,
      bytesOfWords(scale),
      table,
    );
  }

  /** The screen's pixel for each of the sprite's, as OS_SpriteOp takes them. */
  translation(sprite: IconSprite, effect: Effect = "plain", heedPalette = true): Uint8Array {
    const { palette, screen } = this;
    const inWimpColours = sprite.depth <= Depth.Colours16 && !(heedPalette && this.hasPalette(sprite));
    const match = (entry: number): number => palette.nearest(EFFECTS[effect](entry));
    const pixels = inWimpColours
      ? this.mappings[sprite.depth].map((colour) =>
          effect === "plain" ? palette.pixel(colour) : match(palette.entries[colour & 15]),
        )
      : this.coloursOf(sprite).map(match);
    const Table = tableType(screen.depth);
    return new Uint8Array(new Table(pixels).buffer);
  }

  private hasPalette({ area, address }: IconSprite): boolean {
    return this.os.swi("OS_SpriteOp", SpriteOp.ByAddress | SpriteOp.Palette, area, address, READ_PALETTE_SIZE)[3] > 0;
  }

  private coloursOf({ area, address, depth }: IconSprite): number[] {
    const { os } = this;
    const count = valueCount(depth);
    return os.withBuffer(4 * count, (buffer) => {
      os.swi("ColourTrans_ReadPalette", area, address, buffer, 4 * count, PALETTE_BY_ADDRESS);
      return [...readSignedWords(os.memory, buffer, count)];
    });
  }
}
