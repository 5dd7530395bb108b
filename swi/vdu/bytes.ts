import type { Call, ReasonTable } from "../../kernel/module.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { VduVariable } from "../../kernel/numbers/vdu.ts";
import { littleEndian } from "../../kernel/words.ts";
import { MAX_DOT_LENGTH } from "./graphics/dot-pattern.ts";
import { CHARACTER_SIZE } from "./modes.ts";
import type { VduSystem } from "./system.ts";
import { CHARACTER_COUNT } from "./text/system-font.ts";
import type { VduVariables } from "./variables.ts";

/** The bits of OS_Byte 117's result. */
const enum Status {
  Printing = 0x01,
  Paged = 0x04,
  TextWindow = 0x08,
  Shadow = 0x10,
  GraphicsText = 0x20,
  Disabled = 0x80,
}

/** OS_Byte 163 serves many applications, of which this is the BBC Micro's graphics extension. */
const GRAPHICS_APPLICATION = 242;
const READ_DOT_LENGTH = 65;
const READ_SPRITE_SIZE = 66;
const GRAPHICS_PRESENT = 0xc0;
const FONT_GROUP = 32;

/** The BBC Micro's VDU variables, as runs of RISC OS's: the graphics window, the text window and the origin. */
const BBC_VARIABLES = [
  { first: VduVariable.GWLCol, count: 4, size: 2 },
  { first: VduVariable.GWTRow + 1, count: 4, size: 1 },
  { first: VduVariable.OrgX, count: 2, size: 2 },
];

function bbcVariableBytes(variables: VduVariables): number[] {
  return BBC_VARIABLES.flatMap(({ first, count, size }) =>
    Array.from({ length: count }, (_, offset) => [...littleEndian(variables.read(first + offset), size)]).flat(),
  );
}

export function vduBytes(system: VduSystem, variables: VduVariables): ReasonTable {
  const { driver, screen } = system;

  function resetFont(first: number, end: number): void {
    screen.font.set(screen.systemFont.subarray(first * CHARACTER_SIZE, end * CHARACTER_SIZE), first * CHARACTER_SIZE);
  }

  function selectBank(use: "drawn" | "shown", r: Uint32Array): void {
    const wanted = r[1] & 0xff;
    r[1] = screen.banks[use];
    screen.selectBank(use, wanted);
  }

  function readPosition({ r }: Call<undefined>): void {
    const { x, y } = driver.destination.window.position;
    r.set([x, y], 1);
  }

  return {
    20: {
      summary: "Restores the shapes of characters 32 to 127",
      run: () => resetFont(Ascii.Space, Ascii.FirstTopBitSet),
    },
    25: {
      summary: "Restores the shapes of a group of 32 characters, or of all (0)",
      run({ r }) {
        const group = r[1] & 0xff;
        if (group === 0) resetFont(Ascii.Space, CHARACTER_COUNT);
        else if (group * FONT_GROUP < CHARACTER_COUNT) resetFont(group * FONT_GROUP, (group + 1) * FONT_GROUP);
      },
    },
    112: {
      summary: "Selects the screen bank to draw on",
      run: ({ r }) => selectBank("drawn", r),
    },
    113: {
      summary: "Selects the screen bank to show",
      run: ({ r }) => selectBank("shown", r),
    },
    114: {
      summary: "Makes later modes use the shadow bank (0) or not (1)",
      run({ r }) {
        const was = system.alwaysShadow;
        system.alwaysShadow = (r[1] & 0xff) === 0;
        r[1] = was ? 0 : 1;
      },
    },
    117: {
      summary: "Reads the VDU status",
      run({ r }) {
        const { cells, textAtGraphicsCursor } = driver.destination;
        r[1] =
          (driver.printing ? Status.Printing : 0) |
          (driver.paged ? Status.Paged : 0) |
          (cells.windowed ? Status.TextWindow : 0) |
          (screen.shadow ? Status.Shadow : 0) |
          (textAtGraphicsCursor ? Status.GraphicsText : 0) |
          (driver.enabled ? 0 : Status.Disabled);
      },
    },
    134: { summary: "Reads the text cursor's position", run: readPosition },
    135: {
      summary: "Reads the character at the text cursor, and the mode",
      run({ r }) {
        const { cells, window, mode } = driver.destination;
        r.set([cells.recognise(window.column, window.row), mode.number ?? system.modeSpecifier], 1);
      },
    },
    160: {
      summary: "Reads two bytes of the BBC Micro's VDU variables",
      run({ r }) {
        const bytes = bbcVariableBytes(variables);
        const index = r[1] & 0xff;
        r.set([bytes[index] ?? 0, bytes[index + 1] ?? 0], 1);
      },
    },
    163: {
      summary:
        "With R1 = 242: sets (0-64) or reads (65) the dot pattern's length, or reads the chosen sprite's size (66)",
      run({ r }) {
        if ((r[1] & 0xff) !== GRAPHICS_APPLICATION) return;
        const { dots } = driver.destination.graphics;
        const request = r[2] & 0xff;
        if (request <= MAX_DOT_LENGTH) dots.setLength(request);
        if (request === READ_DOT_LENGTH) r.set([GRAPHICS_PRESENT | (dots.length % MAX_DOT_LENGTH), 0], 1);
        if (request === READ_SPRITE_SIZE) r.set(driver.sprites?.chosenSize() ?? [0, 0], 1);
      },
    },
    165: { summary: "Reads the output cursor's position", run: readPosition },
    218: {
      summary: "Reads or changes the number of bytes that the VDU queue awaits, negated",
      run({ r }) {
        // Like any status variable, it is ANDed with R2 and exclusive-ORed with R1.
        const old = -driver.queued & 0xff;
        driver.setQueued(-((old & r[2]) ^ r[1]) & 0xff);
        r.set([old, system.readVariable(ByteVariable.VduQueueLength + 1)], 1);
      },
    },
    250: {
      summary: "Reads the screen bank that is drawn on",
      run: ({ r }) => r.set([screen.banks.drawn, screen.banks.shown], 1),
    },
    251: {
      summary: "Reads the screen bank on show",
      run: ({ r }) => r.set([screen.banks.shown, system.readVariable(ByteVariable.BankShown + 1)], 1),
    },
  };
}
