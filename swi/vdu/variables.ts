import { VduVariable } from "../../kernel/numbers/vdu.ts";
import { writeWords } from "../../kernel/words.ts";
import { Ground } from "./colour-choice.ts";
import type { Destination } from "./destination.ts";
import { type Ink, PATTERN_ROWS, patternRow } from "./graphics/ink.ts";
import { PlotEffect } from "./graphics/plot.ts";
import { CHARACTER_SIZE, glyphHeight, MAX_MODE, modeVariables } from "./modes.ts";
import type { ScreenMemory } from "./screen-memory.ts";
import type { VduSystem } from "./system.ts";

const FIRST_VDU_VARIABLE = 128;
const VIDC_CLOCK_KILOHERTZ = 24000;
/** An OR word and an exclusive-OR word for each row. */
const INK_SIZE = 8 * PATTERN_ROWS;

type Reader = (destination: Destination, variables: VduVariables) => number;

/** Variables 128 onwards, in order. Windows are given by their last pixel or character, not the one beyond. */
const READERS: Readonly<Record<string, Reader>> = {
  GWLCol: ({ graphics }) => graphics.window.x0,
  GWBRow: ({ graphics }) => graphics.window.y0,
  GWRCol: ({ graphics }) => graphics.window.x1 - 1,
  GWTRow: ({ graphics }) => graphics.window.y1 - 1,
  TWLCol: ({ window }) => window.box.x0,
  TWBRow: ({ window }) => window.box.y1 - 1,
  TWRCol: ({ window }) => window.box.x1 - 1,
  TWTRow: ({ window }) => window.box.y0,
  OrgX: ({ graphics }) => graphics.origin.x,
  OrgY: ({ graphics }) => graphics.origin.y,
  GCsX: ({ graphics }) => graphics.position.x,
  GCsY: ({ graphics }) => graphics.position.y,
  OlderCsX: ({ graphics }) => graphics.older.x,
  OlderCsY: ({ graphics }) => graphics.older.y,
  OldCsX: ({ graphics }) => graphics.old.x,
  OldCsY: ({ graphics }) => graphics.old.y,
  GCsIX: ({ graphics }) => graphics.cursor.x,
  GCsIY: ({ graphics }) => graphics.cursor.y,
  NewPtX: ({ graphics }) => graphics.cursor.x,
  NewPtY: ({ graphics }) => graphics.cursor.y,
  ScreenStart: (destination) => destination.home.address(),
  DisplayStart: (_, { memory }) => memory.addressOf(memory.shown),
  TotalScreenSize: (_, { memory }) => memory.size,
  GPLFMD: ({ graphics }) => graphics.colours[Ground.Fore].action,
  GPLBMD: ({ graphics }) => graphics.colours[Ground.Back].action,
  GFCOL: ({ graphics }) => graphics.colours[Ground.Fore].colour,
  GBCOL: ({ graphics }) => graphics.colours[Ground.Back].colour,
  TForeCol: ({ cells }) => cells.colours[Ground.Fore].colour,
  TBackCol: ({ cells }) => cells.colours[Ground.Back].colour,
  GFTint: ({ graphics }) => graphics.colours[Ground.Fore].tint,
  GBTint: ({ graphics }) => graphics.colours[Ground.Back].tint,
  TFTint: ({ cells }) => cells.colours[Ground.Fore].tint,
  TBTint: ({ cells }) => cells.colours[Ground.Back].tint,
  MaxMode: () => MAX_MODE,
  GCharSizeX: ({ graphics }) => graphics.characterSize.x,
  GCharSizeY: ({ graphics }) => graphics.characterSize.y,
  GCharSpaceX: ({ graphics }) => graphics.characterSpacing.x,
  GCharSpaceY: ({ graphics }) => graphics.characterSpacing.y,
  HLineAddr: (_, variables) => variables.horizontalLine,
  TCharSizeX: () => CHARACTER_SIZE,
  TCharSizeY: ({ mode }) => glyphHeight(mode),
  TCharSpaceX: () => CHARACTER_SIZE,
  TCharSpaceY: ({ mode }) => mode.rowHeight,
  GcolOraEorAddr: (_, variables) => variables.publishInks(),
  VIDCClockSpeed: () => VIDC_CLOCK_KILOHERTZ,
};
const READERS_IN_ORDER = Object.values(READERS);

/** What OS_ReadVduVariables reads. */
export class VduVariables {
  /** The address of a routine that draws from (R0, R1) to (R2, R1), in pixels, in the colour that R3 chooses. */
  readonly horizontalLine: number;
  private readonly inks: number;

  constructor(private readonly system: VduSystem) {
    const { rom, workspace, cpu, processor } = system.parts;
    this.inks = workspace.reserve(2 * INK_SIZE);
    this.horizontalLine = rom.add("HLine", () => {
      this.drawHorizontalLine(cpu.r);
      processor.returnToCaller();
    });
  }

  get memory(): ScreenMemory {
    return this.system.screen.memory;
  }

  /** A variable that does not exist reads as 0. */
  read(number: number): number {
    const { destination } = this.system.driver;
    if (number === VduVariable.WindowWidth) return destination.writer.room.x;
    if (number === VduVariable.WindowHeight) return destination.writer.room.y;
    if (number < FIRST_VDU_VARIABLE) return modeVariables(destination.mode)[number] ?? 0;
    return READERS_IN_ORDER[number - FIRST_VDU_VARIABLE]?.(destination, this) ?? 0;
  }

  /** Writes the two graphics colours where a program can see them, each with its rows counted from the top. */
  publishInks(): number {
    const { graphics, mode } = this.system.driver.destination;
    const words = [Ground.Fore, Ground.Back].flatMap((ground) => {
      const { or, eor } = graphics.ink(ground);
      return Array.from(or, (_, row) => patternRow(mode.height - 1 - row)).flatMap((y) => [or[y], eor[y]]);
    });
    writeWords(this.system.parts.memory, this.inks, words);
    return this.inks;
  }

  /** `colour` is a `PlotEffect`, or else the address of an ink like those that `publishInks` writes. */
  private drawHorizontalLine([x1, y, x2, colour]: Uint32Array): void {
    const { graphics, hasGraphics } = this.system.driver.destination;
    if (colour === PlotEffect.Move || !hasGraphics) return;
    const standard = [graphics.ink(Ground.Fore), graphics.inverse, graphics.ink(Ground.Back)][colour - 1];
    const ink = standard ?? this.inkAt(colour, patternRow(graphics.mode.height - 1 - y));
    graphics.span(Math.min(x1 | 0, x2 | 0), Math.max(x1 | 0, x2 | 0), y | 0, ink);
  }

  private inkAt(address: number, row: number): Ink {
    const word = (offset: number): Int32Array =>
      new Int32Array(PATTERN_ROWS).fill(this.system.parts.memory.readWord(address + 8 * row + offset));
    return { colour: word(4), or: word(0), eor: word(4) };
  }
}
