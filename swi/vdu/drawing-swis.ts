import type { ModuleDefinition, SwiCall } from "../../kernel/module.ts";
import { VduVariable } from "../../kernel/numbers/vdu.ts";
import { readSignedWords, writeWords } from "../../kernel/words.ts";
import { Vector } from "../../vectors/numbers.ts";
import { signExtend } from "../sign-extend.ts";
import { Ground, SetColourFlag } from "./colour-choice.ts";
import type { Destination } from "./destination.ts";
import { ACTION_MASK, PATTERN_ROWS, solidPattern } from "./graphics/ink.ts";
import type { VduSystem } from "./system.ts";
import type { VduVariables } from "./variables.ts";

const VDU_PLOT = 25;
/** Roughly the instructions that it takes to read one variable. */
const VARIABLE_WORK = 20;

function setColour({ graphics, cells, mode, bitmap }: Destination, { r, os }: SwiCall<undefined>): void {
  const [flags, colour] = r;
  const ground = flags & SetColourFlag.Background ? Ground.Back : Ground.Fore;
  if (flags & SetColourFlag.Text) {
    if (flags & SetColourFlag.Read) r.set([flags & ~SetColourFlag.Read, cells.pixel(ground)]);
    else cells.choosePixel(ground, colour & bitmap.valueMask);
  } else if (flags & SetColourFlag.Read) {
    writeWords(os.memory, colour, graphics.pattern(ground));
    r[0] = (flags & SetColourFlag.Background) | SetColourFlag.Pattern | (graphics.colours[ground].action & ACTION_MASK);
  } else {
    const pattern =
      flags & SetColourFlag.Pattern
        ? readSignedWords(os.memory, colour, PATTERN_ROWS)
        : solidPattern(colour & bitmap.valueMask, mode.log2Bpp);
    graphics.setPattern(ground, flags & ACTION_MASK, pattern);
  }
}

/** The calls that draw, and that read and set the state of the driver. */
export function drawingSwis(system: VduSystem, variables: VduVariables): ModuleDefinition<undefined>["swis"] {
  const { driver, screen, changedBox, parts } = system;
  return {
    ReadPalette: {
      number: 0x2f,
      summary: "Reads both flash states of a colour (type 16), the border (24) or a pointer colour (25)",
      in: { colour: "uint", type: "uint" },
      out: { first: [2, "hex"], second: "hex" },
      run: ({ r }) => r.set(system.palette.read(r[0], r[1]), 2),
    },
    ReadVduVariables: {
      number: 0x31,
      summary: "Reads a list of VDU and mode variables, which ends with -1",
      in: { numbers: "address", values: "address" },
      run({ r, os: { memory } }) {
        for (let offset = 0; ; offset += 4) {
          const number = memory.readWord(r[0] + offset);
          if ((number | 0) === VduVariable.EndOfList) return;
          memory.writeWord(r[1] + offset, variables.read(number));
          system.meter.spend(VARIABLE_WORK);
        }
      },
    },
    ReadPoint: {
      summary: "Reads the colour of a point. It is -1, as is R4, outside the graphics window",
      in: { x: "int", y: "int" },
      out: { colour: [2, "int"], tint: "int", outside: "int" },
      run({ r }) {
        const point = driver.destination.readPoint(r[0] | 0, r[1] | 0);
        r[2] = point?.colour ?? -1;
        r[3] = point?.tint ?? 0;
        r[4] = point ? 0 : -1;
      },
    },
    RemoveCursors: {
      number: 0x36,
      summary: "Hides the text cursor",
      run: () => void screen.cursorRemovals++,
    },
    RestoreCursors: {
      summary: "Undoes one OS_RemoveCursors",
      run() {
        screen.cursorRemovals = Math.max(screen.cursorRemovals - 1, 0);
      },
    },
    Plot: {
      number: 0x45,
      summary: "Does what VDU 25 does",
      in: { code: "uint", x: "int", y: "int" },
      run({ r, os }) {
        const [code, x, y] = [r[0] & 0xff, signExtend(r[1], 16), signExtend(r[2], 16)];
        // The bytes need not go down WrchV if they would reach the driver alone, and it would obey them at once.
        const unobserved = !parts.vectors.isClaimed(Vector.WrchV) && (driver.console?.isDirect() ?? true);
        if (unobserved && driver.enabled && driver.queued === 0 && !driver.diversion) driver.plot(code, x, y);
        else {
          const sequence = Uint8Array.of(VDU_PLOT, code, x, x >> 8, y, y >> 8);
          os.swi("OS_WriteN", sequence, sequence.length);
        }
      },
    },
    SetECFOrigin: {
      number: 0x56,
      summary: "Sets the point at which colour patterns have their bottom left",
      in: { x: "int", y: "int" },
      run: ({ r }) => driver.destination.graphics.setEcfOrigin(r[0] | 0, r[1] | 0),
    },
    ChangedBox: {
      number: 0x5a,
      summary: "Disables (0), enables (1), empties (2) or only reads (-1) the box around what has been drawn",
      in: { request: "int" },
      out: { wasEnabled: "bool", block: "address" },
      run: ({ r }) => ({ wasEnabled: changedBox.control(r[0]), block: changedBox.address }),
    },
    SetColour: {
      number: 0x61,
      summary: "Sets or reads a graphics or text colour, as a pixel value or a pattern",
      in: { flags: "hex", colour: "hex" },
      run: (call) => setColour(driver.destination, call),
    },
  };
}
