import { beforeEach, describe, expect, it } from "vitest";
import { failure } from "../../support/errors.ts";
import { rows, short, TestScreen } from "../vdu/test-screen.ts";

const screen = new TestScreen();
const { machine } = screen;
const call = (name, ...args) => screen.swi(`Font_${name}`, ...args);
const find = (name, points = 10) => call("FindFont", 0, name, 16 * points, 16 * points, 0, 0)[0];
const bytes = (...parts) =>
  Uint8Array.from([...parts, 0].flatMap((part) => (typeof part === "string" ? [...Buffer.from(part)] : part)));
const FAR = 0x7fffffff;
const OS_UNITS = 0x10;
const width = (text) => call("StringWidth", 0, text, FAR, FAR, -1, FAR)[2];
const coloursUsed = (...area) => [...new Set(screen.art(...area).join(""))].sort().join("");

beforeEach(() => void screen.mode(27).swi("Font_SetFontColours", 0, 0, 1, 14));

describe("finding fonts", () => {
  it("shares a handle, counts its uses and takes the mode's resolution", () => {
    const font = screen.mode(12).swi("Font_FindFont", 0, "trinity.medium", 480, 320, 0, 0);
    expect(font.slice(4, 6)).toEqual([90, 45]);
    expect(call("FindFont", 0, "\\FTrinity.Medium\\ELatin1", 480, 320, 0, 0)[0]).toBe(font[0]);
    call("LoseFont", font[0]);
    const name = machine.allocate(40);
    expect(call("ReadDefn", font[0], name)).toMatchObject({ 2: 480, 3: 320, 4: 90, 5: 45, 7: 1 });
    expect(machine.memory.readString(name)).toBe("Trinity.Medium");
  });

  it("ends a name at a space, and lets a font that was never found be lost", () => {
    expect(find("Corpus.Bold and more")).toBe(find("Corpus.Bold"));
    expect([0, 200].map((font) => screen.swi("XFont_LoseFont", font).flags.v)).toEqual([false, false]);
  });

  it("lists the fonts that have handles", () => {
    const font = call("FindFont", 0, "Homerton.Medium", 176, 200, 0, 0)[0];
    expect(machine.command("FontList")).toMatch(new RegExp(` ${font}\\. Homerton.Medium +11x12.5 point +90x90 +1\n`));
  });

  it("names what is wrong", () => {
    expect(() => find("Nonesuch.Bold")).toThrow(failure(0x20b, "Nonesuch.Bold font not found"));
    expect(() => call("SetFont", 200)).toThrow(failure(0x208, "Undefined font handle"));
    find("Corpus.Medium");
    expect(() => width(bytes("a", 1))).toThrow(failure(0x20f));
  });

  it("lists twelve fonts, each of which has its letters", () => {
    const buffer = machine.allocate(40);
    const names = [];
    for (
      let [, , counter] = call("ListFonts", 0, buffer, 0, -1);
      counter !== 0xffffffff;
      [, , counter] = call("ListFonts", 0, buffer, counter, -1)
    ) {
      names.push(machine.memory.readString(buffer));
    }
    expect(names).toHaveLength(12);
    expect(names).toEqual(expect.arrayContaining(["Homerton.Bold.Oblique", "Trinity.Medium.Italic"]));
    for (const name of names) expect(call("CharBBox", find(name), 0xe9, 0)[4]).toBeGreaterThan(6000);
  });
});

describe("the font menu", () => {
  it("has a ticked path to the font that is named, and a selection from it names a font", () => {
    const MENU_WITH_TICK = 0x280000;
    const [, , , menuSize, , textSize] = call("ListFonts", 0, 0, MENU_WITH_TICK);
    expect(menuSize).toBe(4 * 28 + (3 + 12) * 24);
    const [menu, texts, answer] = [menuSize, textSize, 80].map((size) => machine.allocate(size));
    call("ListFonts", 0, menu, MENU_WITH_TICK, menuSize, texts, textSize, "Homerton.Bold");
    expect([0, 1, 2].map((item) => screen.words(menu + 28 + 24 * item, 1)[0])).toEqual([0, 1, 0x80]);
    call("DecodeMenu", 0, menu, screen.block(2, 3, -1), answer, 80);
    call("ReadDefn", find(machine.memory.readString(answer)), answer);
    expect(machine.memory.readString(answer)).toBe("Trinity.Medium.Italic");
  });
});

describe("measuring", () => {
  // The stand-ins have the widths of Courier, Helvetica and Times, in thousandths of an em.
  it.each([
    ["Corpus.Medium", 600 + 600],
    ["Homerton.Medium", 722 + 222],
    ["Trinity.Medium", 722 + 278],
  ])("gives Hi its standard width in %s", (name, thousandths) => {
    find(name);
    expect(width("Hi")).toBe(10 * thousandths);
  });

  it("splits a string at the last space that fits", () => {
    find("Corpus.Medium");
    expect(call("StringWidth", 0, "one two three", 60000, FAR, 32, 99).slice(2, 6)).toEqual([42000, 0, 1, 7]);
    expect(call("StringWidth", 0, "one two three", FAR, FAR, -1, 5).slice(2, 6)).toEqual([30000, 0, 5, 5]);
    expect(call("StringWidth", 0, "one two three", FAR, FAR, 32, 5).slice(2, 6)).toEqual([18000, 0, 0, 3]);
  });

  it("puts the caret between any two characters, whatever the split character", () => {
    const block = screen.block(0, 0, 0, 0, 32);
    expect(call("ScanString", find("Corpus.Medium"), "one two", 0x120120, 31000, 0, block)).toMatchObject({
      3: 30000,
      7: 1,
    });
  });

  it("puts the caret in the nearer gap", () => {
    find("Corpus.Medium");
    expect([8000, 10000].map((x) => call("FindCaret", 0, "abc", x, 0)[5])).toEqual([1, 2]);
  });

  it("follows moves, comments and changes of font, without changing the current one", () => {
    const large = find("Corpus.Medium", 20);
    const small = find("Corpus.Medium");
    expect(width(bytes("a", 9, 0xe8, 3, 0, 21, "note", 1, 26, large, "b"))).toBe(6000 + 1000 + 12000);
    expect([call("CurrentFont")[0], call("FutureFont")[0]]).toEqual([small, large]);
  });

  it("scans with extra spacing, a length and kerning", () => {
    const block = screen.block(500, 0, 10, 0, -1, 0, 0, 0, 0);
    expect(call("ScanString", find("Corpus.Medium"), "a bcd", 0x1a0, FAR, FAR, block, 0, 3)[3]).toBe(18000 + 500 + 30);
    const [plain, kerned] = [0x100, 0x300].map(
      (flags) => call("ScanString", find("Trinity.Medium"), "AV", flags, FAR, FAR)[3],
    );
    expect([plain, kerned < plain]).toEqual([2 * 7220, true]);
  });

  it("converts between millipoints and OS units, rounding down to a pixel", () => {
    expect(call("ConverttoOS", 0, 799, -1).slice(1, 3)).toEqual([0, -2 >>> 0]);
    expect([call("ConverttoOS", 0, 72000, -800).slice(1, 3), call("Converttopoints", 0, 180, 1).slice(1, 3)]).toEqual([
      [180, -2 >>> 0],
      [72000, 400],
    ]);
  });
});

describe("painting", () => {
  it("stays within the string's box, and touches each side of it", () => {
    find("Homerton.Bold", 30);
    // At 90 dots to the inch, a pixel is 800 millipoints.
    const [left, bottom, right, top] = call("StringBBox", 0, "Hg")
      .slice(1, 5)
      .map((edge) => (edge | 0) / 800);
    call("Paint", 0, "Hg", OS_UNITS, 0, 40);
    const art = screen.art(60, 60);
    const inked = art.flatMap((line, row) => (/[^.]/.test(line) ? [39 - row] : []));
    const columns = art.flatMap((line) => [...line.matchAll(/[^.]/g)].map(({ index }) => index));
    const found = [Math.min(...columns), Math.min(...inked), Math.max(...columns) + 1, Math.max(...inked) + 1];
    [left, bottom, right, top].forEach((edge, side) => {
      expect(Math.abs(found[side] - edge)).toBeLessThanOrEqual(1);
    });
  });

  it("shades through as many colours as VDU 23,25 allows, from the one that the string chooses", () => {
    find("Trinity.Medium", 20);
    screen.vdu23(25, 2, 4, 8, 12).vdu23(25, 128, 4, 0, 0, 0, 255, 150, 0);
    call("Paint", 0, bytes(17, 4, "Gold"), OS_UNITS, 0, 0);
    expect(coloursUsed(60, 20)).toBe(".456");
    expect([4, 5, 6].map((colour) => screen.swi("OS_ReadPalette", colour, 16)[2] >>> 8)).toEqual([
      0x3255, 0x64aa, 0x96ff,
    ]);
    const buffer = machine.allocate(20);
    call("ReadThresholds", 0, buffer);
    expect([...machine.memory.readBytes(buffer, 5)]).toEqual([2, 4, 8, 12, 255]);
  });

  it("keeps its colours through a change to a mode that has them", () => {
    call("SetFontColours", 0, 0, 4, 2);
    const colours = (mode) => screen.mode(mode).swi("Font_CurrentFont").slice(1, 4);
    expect([colours(12), colours(1)]).toEqual([
      [0, 4, 2],
      [0, 1, 2],
    ]);
  });

  it("takes colours that the mode lacks, but not too many shades", () => {
    call("SetFontColours", find("Homerton.Bold", 60), 0, 16 + 3, 0);
    call("Paint", 0, "I", OS_UNITS, 0, 0);
    expect(coloursUsed(20, 20)).toBe(".3");
    expect(() => call("SetFontColours", 0, 0, 1, 15)).toThrow(failure(0x206));
  });

  it("rubs out a box, underlines, and justifies to the graphics cursor", () => {
    call("SetFontColours", find("Corpus.Medium"), 4, 3, 0);
    screen.plot([4, 0, 0], [4, 99, 19], [4, 100, 8]);
    call("Paint", 0, bytes(25, -64 & 255, 16, "a b"), OS_UNITS | 3, 0, 16);
    expect(coloursUsed(100, 20)).toBe("34");
    expect(screen.art(103, 1, 0, 4)[0]).toMatch(/^3{100,101}\.+$/);
  });

  it("rubs out the pixels whose centres are in the block's box", () => {
    call("SetFontColours", find("Corpus.Medium"), 4, 3, 0);
    call("Paint", 0, " ", 0x22, 0, 0, screen.block(0, 0, 0, 0, 500, 500, 2100, 1300));
    expect(screen.art(4, 3)).toEqual(rows(".... .44. ...."));
  });

  it("blends true colours when there are 256", () => {
    screen.mode(28).swi("ColourTrans_SetFontColours", find("Homerton.Bold", 60), 0, 0x0000cc00, 14);
    call("Paint", 0, "I", OS_UNITS, 0, 0);
    expect(screen.rgb(10, 20)).toBe(0xcc0000);
  });

  it("paints what shows of a vast character", () => {
    find("Homerton.Bold", 20000);
    call("Paint", 0, "I", OS_UNITS, -6000, -9000);
    expect(screen.art(2, 1)).toEqual(["ff"]);
  });

  it("takes a font from VDU 23,26 and a string from PLOT 208, which leaves the cursor at its start", () => {
    machine.output = "";
    screen.vdu23(26, 9, 10).vdu("Corpus.Medium\r", 25, 213, short(0), short(0), "abcd\r", "!");
    expect([call("CurrentFont")[0], screen.variables(138), machine.output]).toEqual([9, [0], "!"]);
    expect(coloursUsed(30, 10)).not.toBe(".");
  });

  it("gives a tall caret loops", () => {
    call("Caret", 3, 64, OS_UNITS, 6, 0);
    expect(screen.art(7, 3)).toEqual(rows("...3... ..3.3.. 33...33"));
  });

  it("draws a caret that a second call removes", () => {
    call("Caret", 3, 20, OS_UNITS, 10, 0);
    expect(screen.art(3, 11, 4)).toEqual(["...", ...new Array(10).fill(".3.")]);
    call("Caret", 3, 20, OS_UNITS, 10, 0);
    expect(screen.lit()).toBe(0);
  });
});
