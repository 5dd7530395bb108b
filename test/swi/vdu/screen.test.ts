import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { encodeScreenshot } from "../../../host/screenshot.ts";
import { failure } from "../../support/errors.ts";
import { short, TestScreen } from "./test-screen.ts";

const screen = new TestScreen();
const { memory } = screen.machine;
const SCREEN_START = 148;
const DISPLAY_START = 149;

describe("modes", () => {
  // Flags, last column and row, last colour, eigen factors, line length and kilobytes, from the PRM's table of modes.
  it.each([
    [0, 0, 79, 31, 1, 1, 2, 80, 20],
    [2, 0, 19, 31, 15, 3, 2, 160, 40],
    [3, 13, 79, 24, 1, 1, 2, 160, 40],
    [4, 0, 39, 31, 1, 2, 2, 80, 20],
    [7, 7, 39, 24, 15, 2, 2, 160, 80],
    [10, 0, 19, 31, 63, 3, 2, 320, 80],
    [14, 4, 79, 24, 15, 1, 2, 320, 80],
    [15, 0, 79, 31, 63, 1, 2, 640, 160],
    [16, 0, 131, 31, 15, 1, 2, 528, 132],
    [21, 0, 79, 63, 63, 1, 1, 640, 320],
    [23, 48, 143, 55, 1, 1, 1, 144, 126],
    [27, 0, 79, 59, 15, 1, 1, 320, 150],
    [40, 0, 111, 43, 63, 1, 2, 896, 308],
  ])("describes MODE %i", (mode, ...variables) => {
    const read = variables.map((_, number) => screen.swi("OS_ReadModeVariable", mode, number)[2]);
    expect(read).toEqual(variables.with(7, variables[7] * 1024));
  });

  it("selects each of them, with its top right pixel on the screen", () => {
    for (let mode = 0; mode <= 49; mode++) {
      const [flags, right, top] = screen.mode(mode).variables(0, 11, 12);
      expect(screen.swi("OS_Byte", 135)[2]).toBe(mode);
      expect(screen.plot([69, right, top]).rgb(right, top)).toBe(flags & 1 ? 0 : 0xffffff);
    }
  });

  it("knows a mode or a variable that does not exist", () => {
    expect(
      [
        [99, 0],
        [12, 13],
        [12, 12],
      ].map((args) => screen.swi("OS_ReadModeVariable", ...args).flags.c),
    ).toEqual([true, true, false]);
    expect(screen.swi("OS_CheckModeValid", 99)).toMatchObject({ 0: 0xffffffff, flags: { c: true } });
    expect(screen.swi("OS_CheckModeValid", 28)).toMatchObject({ 0: 28, flags: { c: false } });
  });

  it("takes a mode selector, up to 32 bits deep", () => {
    screen.swi("OS_ScreenMode", 0, screen.block(1, 320, 200, 5, -1, -1));
    expect(screen.words(screen.swi("OS_ScreenMode", 1)[1], 4)).toEqual([1, 320, 200, 5]);
    screen.swi("OS_SetColour", 0, 0x563412);
    expect(screen.plot([69, 1, 1]).rgb(1, 1)).toBe(0x123456);
    expect(() => screen.swi("OS_ScreenMode", 0, screen.block(1, 4096, 4096, 5, -1, -1))).toThrow(failure(0x19));
    expect(() => screen.swi("OS_ScreenMode", 0, screen.block(1, 320, 200, 6, -1, -1))).toThrow("Bad pixel depth");
  });
});

describe("screen memory", () => {
  it("ends at &2000000, and shows what is poked into it", () => {
    expect(screen.mode(15).variables(SCREEN_START, 150)).toEqual([0x1fd8000, 160 * 1024]);
    memory.writeByte(0x1fd8000 + 640 + 2, 0x17);
    expect(screen.rgb(2, 254)).toBe(0xff3333);
  });

  it("keeps the leftmost pixel in the lowest bits, and doubles the pixels of MODE 2", () => {
    const firstWord = (mode) =>
      memory.readWord(screen.mode(mode).vdu(18, 0, 3).plot([69, 1, 255]).variables(SCREEN_START)[0]);
    expect([0, 1, 9, 2].map(firstWord)).toEqual([0b10, 0b1100, 0x30, 0x3300]);
  });

  it("is where ScreenStart says after text has scrolled", () => {
    screen.mode(12).vdu("\n".repeat(40), 18, 0, 5).plot([69, 0, 255]);
    const [start] = screen.variables(SCREEN_START);
    expect(memory.readByte(start)).toBe(5);
    expect(screen.vdu("\n").variables(SCREEN_START)).toEqual([start]);
  });

  it("is back at its usual address after CLS", () => {
    screen.mode(12).vdu("\n".repeat(40), 12);
    memory.writeByte(0x1fd8000, 1);
    expect(screen.rgb(0, 255)).toBe(0xff0000);
  });

  it("draws on one bank while showing another", () => {
    screen.mode(13).swi("OS_Byte", 112, 2);
    const [drawn, shown] = screen.plot([69, 0, 0]).variables(SCREEN_START, DISPLAY_START);
    expect([drawn - shown, screen.lit()]).toEqual([80 * 1024, 0]);
    // A bank reads as 0 until one has been chosen.
    expect(screen.swi("OS_Byte", 113, 2)[1]).toBe(0);
    expect([screen.lit(), screen.swi("OS_Byte", 251, 0, 255)[1]]).toEqual([1, 2]);
  });

  it("uses the second bank for a shadow mode", () => {
    const [start, total] = screen.mode(128 + 15).variables(SCREEN_START, 150);
    expect([start, total, screen.swi("OS_Byte", 117)[1]]).toEqual([0x2000000 - 160 * 1024, 320 * 1024, 0x10]);
  });

  it("gives every mode the shadow bank after OS_Byte 114 or 239", () => {
    screen.swi("OS_Byte", 114, 0);
    expect([screen.mode(9).swi("OS_Byte", 117)[1], screen.swi("OS_Byte", 239, 1, 0)[1]]).toEqual([0x10, 0]);
    expect(screen.mode(9).swi("OS_Byte", 117)[1]).toBe(0);
  });

  it("scrolls the display with OS_Word 22", () => {
    screen
      .mode(13)
      .plot([69, 8, 254])
      .swi("OS_Word", 22, Uint8Array.of(2, ...short(324), 0, 0));
    expect(screen.rgb(4, 255)).toBe(0xffffff);
  });

  it("keeps a box around what has changed", () => {
    screen.mode(9).swi("OS_ChangedBox", 1);
    screen.swi("OS_ChangedBox", 2);
    const [, block] = screen.plot([69, 5, 9]).vdu(31, 2, 1, "x").swi("OS_ChangedBox", 0);
    expect(screen.words(block + 4, 4)).toEqual([5, 9, 23, 247]);
  });

  it("stops keeping that box when the mode changes", () => {
    screen.swi("OS_ChangedBox", 1);
    expect(screen.mode(9).swi("OS_ChangedBox", -1)[0]).toBe(0);
  });

  it("lends ARM code its routine for horizontal lines", () => {
    screen.machine.call(screen.mode(9).variables(166)[0], 3, 0, 1, 1);
    expect(screen.art(5, 1)).toEqual([".777."]);
  });

  it("is saved as a PNG with a pixel for each of the screen's", async () => {
    const png = decode(await encodeScreenshot(screen.mode(2).vdu(18, 0, 3).plot([69, 1, 255]).machine.screen.image()));
    expect([png.width, png.height, ...png.data.subarray(0, 8)]).toEqual([160, 256, 0, 0, 0, 255, 255, 255, 0, 255]);
  });
});

describe("the palette", () => {
  const read = (colour, type = 16) => screen.swi("OS_ReadPalette", colour, type).slice(2, 4);

  it("starts with the BBC Micro's colours, and flashes the upper eight", () => {
    screen.mode(9);
    expect([read(3), read(9)]).toEqual([
      [0x00ffff10, 0x00ffff10],
      [0x0000ff11, 0xffff0012],
    ]);
  });

  it("is changed by VDU 19 and OS_Word 12, and put back by VDU 20", () => {
    screen
      .mode(1)
      .vdu(19, 0, 16, 0x12, 0x34, 0x56, 19, 0, 24, 1, 2, 3)
      .swi("OS_Word", 12, Uint8Array.of(5, 4, 0, 0, 0));
    expect([screen.rgb(0, 0), read(1)[0], read(0, 24)[0]]).toEqual([0x123456, 0xff000010, 0x03020118]);
    const block = screen.block(0, 0);
    screen.swi("OS_Word", 11, block);
    expect([...memory.readBytes(block + 1, 4)]).toEqual([16, 0x12, 0x34, 0x56]);
    expect(screen.vdu(20).rgb(0, 0)).toBe(0);
  });

  it("has only two colours in MODE 3, whose gaps stay black", () => {
    screen.mode(3).vdu(19, 2, 4, 0, 0, 0);
    expect([screen.rgb(0, 249), screen.rgb(0, 240)]).toEqual([0x0000ff, 0]);
  });

  it("has only sixteen registers for 256 colours", () => {
    screen.mode(13).vdu(19, 0, 16, 255, 255, 255);
    expect([read(0)[0], read(0xf0)[0]]).toEqual([0x77337710, 0xffffff10]);
  });

  it("lets a claimant of PaletteV change a colour on its way", () => {
    const release = screen.machine.with((os) =>
      os.claim("PaletteV", ({ r }) => {
        if (r[4] === 2) r[2] = 0x00ff0000;
      }),
    );
    screen.mode(9).vdu(19, 0, 1, 0, 0, 0);
    release();
    expect(screen.rgb(0, 0)).toBe(0x00ff00);
  });
});

describe("the driver's state", () => {
  it("gives the last points visited, and the colour of a point", () => {
    const block = screen.block(0, 0);
    screen.mode(9).vdu(29, short(8), short(8)).plot([69, 1, 2], [4, -1, 4]).swi("OS_Word", 13, block);
    expect([...new Int16Array(memory.readBytes(block, 8).buffer)]).toEqual([4, 8, -4, 16]);
    screen.swi("OS_Word", 9, block);
    expect(memory.readByte(block + 4)).toBe(7);
  });

  it("tells and abandons a sequence that is under way", () => {
    expect(screen.mode(9).vdu(25, 4).swi("OS_Byte", 218, 0, 0)[1]).toBe(256 - 4);
    expect(screen.vdu("ok").lines()[0]).toBe("ok");
  });
});
