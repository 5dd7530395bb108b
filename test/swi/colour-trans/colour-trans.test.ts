import { describe, expect, it } from "vitest";
import { failure } from "../../support/errors.ts";
import { TestScreen } from "../vdu/test-screen.ts";

const screen = new TestScreen();
const { machine } = screen;
const call = (name, ...args) => screen.swi(`ColourTrans_${name}`, ...args);
const ORANGE = 0x0099ee00;
const ONE = 0x10000;

describe("ColourTrans", () => {
  it("finds the nearest and the furthest colour in the current palette", () => {
    screen.mode(12);
    // Colours 4 and 12 are both blue. Of equals, RISC OS 3.71 gives the last as the furthest.
    expect([call("ReturnColourNumber", ORANGE)[0], call("ReturnOppColourNumber", ORANGE)[0]]).toEqual([3, 12]);
    expect(screen.vdu(19, 9, 16, 0xe0, 0x90, 0).swi("ColourTrans_ReturnGCOL", ORANGE)[0]).toBe(9);
  });

  it("tells a GCOL from a colour number when there are 256", () => {
    // &DD9955 is red 3, green 2 and blue 1, with a tint of 1.
    expect(call("ReturnGCOLForMode", 0x5599dd00, 13, 0)[0]).toBe(0b01_10_11_01);
    expect(call("ReturnColourNumberForMode", 0x5599dd00, 13, 0)[0]).toBe(0b0101_1101);
    expect([call("GCOLToColourNumber", 0b01_10_11_01)[0], call("ColourNumberToGCOL", 0b0101_1101)[0]]).toEqual([
      0b0101_1101, 0b01_10_11_01,
    ]);
  });

  it("sets graphics and text colours", () => {
    screen.mode(28);
    call("SetGCOL", 0x5599dd00, 0, 0, 0, 0);
    call("SetTextColour", 0xcc000000, 0, 0, 0x80);
    expect([screen.vdu(12).plot([69, 0, 0]).rgb(0, 0), screen.rgb(1, 0)]).toEqual([0xdd9955, 0x0000cc]);
  });

  it("makes a table from a mode, or from a sprite's own palette", () => {
    const table = machine.allocate(16);
    const area = screen.mode(12).block(256, 0, 16, 16, ...new Array(60).fill(0));
    call("SelectTable", 1, 0, -1, -1, table);
    expect([...machine.memory.readBytes(table, 4)]).toEqual([0, 1, 3, 7]);
    screen.swi("OS_SpriteOp", 256 + 15, area, "two", 0, 1, 1, 0);
    call("WritePalette", area, "two", screen.block(0xff000000, 0x00ff0000), 0, 0);
    call("SelectTable", area, "two", -1, -1, table, 0);
    expect([...machine.memory.readBytes(table, 2)]).toEqual([4, 2]);
    expect(call("GenerateTable", area, "two", -1, -1, 0, 0)[4]).toBe(2);
  });

  it("reads a palette, if it fits", () => {
    const buffer = machine.allocate(16);
    expect(screen.mode(1).swi("ColourTrans_ReadPalette", -1, -1, 0, 0, 0)[3]).toBe(16);
    call("ReadPalette", -1, -1, buffer, 16, 0);
    expect(screen.words(buffer, 4)).toEqual([0, 0xff00, 0xffff00, ~0xff]);
    expect(() => call("ReadPalette", -1, -1, buffer, 12, 0)).toThrow(failure(0xa06));
  });

  it("finds a run of greys for anti-aliasing, in either direction", () => {
    screen.mode(12);
    for (let colour = 0; colour < 8; colour++)
      screen.vdu(19, colour, 16, new Array(3).fill(255 - Math.round((255 * colour) / 7)));
    expect(call("ReturnFontColours", 0, 0xffffff00, 0, 14).slice(1, 4)).toEqual([0, 1, 6]);
    expect(call("ReturnFontColours", 0, 0, 0xffffff00, 14).slice(1, 4)).toEqual([7, 6, -6 >>> 0]);
  });

  it("converts between colour models", () => {
    expect(call("ConvertRGBToHSV", 0, ONE / 2, ONE).slice(0, 3)).toEqual([210 * ONE, ONE, ONE]);
    expect(call("ConvertHSVToRGB", 210 * ONE, ONE, ONE).slice(0, 3)).toEqual([0, ONE / 2, ONE]);
    expect(call("ConvertRGBToCMYK", ONE / 2, ONE / 4, 0).slice(0, 4)).toEqual([0, ONE / 4, ONE / 2, ONE / 2]);
    expect(call("ConvertCMYKToRGB", 0, ONE / 4, ONE / 2, ONE / 2).slice(0, 3)).toEqual([ONE / 2, ONE / 4, 0]);
  });

  it("takes any hue but 0 for a grey", () => {
    expect(call("ConvertHSVToRGB", 5 * ONE, 0, ONE).slice(0, 3)).toEqual([ONE, ONE, ONE]);
    expect(() => call("ConvertHSVToRGB", 0, 0, ONE)).toThrow(failure(0xa02));
  });

  it("passes each colour of a table through a transfer function", () => {
    const table = machine.allocate(4);
    const { address } = machine.load("EOR R0, R0, R12\nMOV PC, R14");
    screen.mode(12).swi("ColourTrans_GenerateTable", 1, 0, -1, -1, table, 4, 0xffffff00, address);
    expect([...machine.memory.readBytes(table, 4)]).toEqual([7, 6, 4, 0]);
  });

  it("gives a source of 16 bits a table for every colour", () => {
    const block = screen.mode(12).block(0, 0, 0);
    call("GenerateTable", (5 << 27) | (90 << 14) | (90 << 1) | 1, 0, -1, -1, block, 0);
    const [guard, table] = screen.words(block, 2);
    const nearest = [0x1f, 0x7fe0].map((pixel) => machine.memory.readByte(table + pixel));
    expect([guard, ...nearest]).toEqual([Buffer.from("32K.").readInt32LE(), 1, 6]);
  });

  it("goes through ColourV, with the SWI's offset in R8", () => {
    const release = machine.with((os) =>
      os.claim("ColourV", ({ r }) => {
        r[0] = r[8];
        return "intercept";
      }),
    );
    expect(call("ReturnColourNumber", 0)).toMatchObject({ 0: 4, 8: 0 });
    release();
  });
});
