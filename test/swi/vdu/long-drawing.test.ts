import { beforeEach, describe, expect, it } from "vitest";
import { short, TestScreen } from "./test-screen.ts";

// One call may draw on millions of pixels. Escape comes by an interrupt, so interrupts must happen while it does.

const screen = new TestScreen();
const { machine } = screen;
const SIDE = 1000;
/** In OS units. */
const EDGE = 2 * SIDE - 1;
const AREA_SIZE = 300_000;
const area = machine.allocate(AREA_SIZE);
const op = (reason, ...args) => screen.swi("OS_SpriteOp", 256 + reason, area, ...args);
const OS_UNITS = 0x10;

/** However many vsyncs pass while interrupts are held up, they give only one event. */
function timesInterrupted(action) {
  let count = 0;
  const release = machine.with((os) => os.onEvent("Vsync", () => void count++));
  action();
  release();
  return count;
}

beforeEach(() => {
  screen.mode(27);
  machine.memory.writeBytes(area, new Uint8Array(Uint32Array.of(AREA_SIZE, 0, 16, 16).buffer));
  op(15, "dot", 0, 1, 1, 25);
  op(15, "large", 0, SIDE, SIDE, 25);
  op(60, "large", 0);
});

describe("interrupts are taken in the middle of", () => {
  it.each([
    ["a flood", () => screen.plot([133, 0, 0])],
    ["a sector", () => screen.plot([4, 0, 0], [4, 9000, 0], [181, 0, 1])],
    ["a large VDU 5 character", () => screen.vdu(5, 23, 17, 7, 2, short(SIDE), short(SIDE), 0, 0, 30, "A")],
    ["grabbing a sprite", () => op(16, "copy", 0, 0, 0, EDGE, EDGE)],
    ["flipping a sprite", () => op(33, "large")],
    ["a scaled sprite", () => op(52, "dot", 0, 0, 0, screen.block(-1, -1, 1, 1), 0)],
    ["a transformed sprite", () => op(56, "dot", 0, 0, 0, screen.block(1 << 30, 0, 0, 1 << 30, 0, 0), 0)],
    [
      "a vast character",
      () => screen.swi("Font_Paint", screen.swi("Font_FindFont", 0, "Corpus.Bold", 30000, 30000)[0], "O", OS_UNITS),
    ],
    [
      "measuring a long string",
      () =>
        screen.swi("Font_StringBBox", screen.swi("Font_FindFont", 0, "Corpus.Bold", 160, 160)[0], " ".repeat(80_000)),
    ],
  ])("%s", (_, draw) => {
    expect(timesInterrupted(draw)).toBeGreaterThan(3);
  });
});
