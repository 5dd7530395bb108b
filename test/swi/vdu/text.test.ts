import { beforeEach, describe, expect, it } from "vitest";
import { rows, short, TestScreen } from "./test-screen.ts";

const screen = new TestScreen();
const position = () => screen.swi("OS_Byte", 134).slice(1, 3);
const top = (count) => screen.lines().slice(0, count);
/** What the pixels of a row say, as against the record of what was printed. */
const recognised = (row, length) =>
  Array.from({ length }, (_, column) => String.fromCharCode(screen.vdu(31, column, row).swi("OS_Byte", 135)[1])).join(
    "",
  );

beforeEach(() => void screen.vdu23(16).mode(9));

describe("plain output", () => {
  const printed = (...parts) => {
    screen.machine.output = "";
    return screen.vdu(...parts).machine.output;
  };

  it("drops every sequence but VDU 10, with its parameters", () => {
    const counts = { 1: 1, 17: 1, 18: 2, 19: 5, 23: 9, 24: 8, 25: 5, 28: 4, 29: 4, 31: 2 };
    const sequences = [...Array(32).keys()].filter((code) => ![10, 21, 22].includes(code));
    expect(printed("a", ...sequences.map((code) => [code, "~".repeat(counts[code] ?? 0)]), 127, 10, "b")).toBe("a\nb");
    screen.swi("OS_Byte", 25, 0);
  });

  it("neither wraps nor prints while the driver is disabled", () => {
    expect(printed("x".repeat(99), 21, "hidden", 10, 17, 6, "still", 6, "\xa3\x8c")).toBe(`${"x".repeat(99)}£…`);
  });
});

describe("the text cursor", () => {
  it("wraps forwards and backwards", () => {
    screen.vdu(31, 39, 2, "a");
    expect(position()).toEqual([0, 3]);
    screen.vdu(8);
    expect(position()).toEqual([39, 2]);
    screen.vdu(9, 11, 31, 40, 0);
    expect(position()).toEqual([0, 2]);
  });

  it("deletes", () => {
    screen.vdu("abc", 127, 127, "x");
    expect(recognised(0, 3)).toBe("ax ");
  });

  it("scrolls a window and leaves the rest", () => {
    screen.vdu("#####\r\n#####\r\n#####", 28, 1, 2, 3, 1, "abcdefg");
    expect(top(3)).toEqual(["#####", "#def#", "#g  #"]);
    expect(position()).toEqual([1, 1]);
    screen.vdu(26);
    expect([1, 2].map((row) => recognised(row, 5))).toEqual(["#def#", "#g  #"]);
  });

  it("scrolls down when it goes up from the top", () => {
    screen.vdu("a", 11, "b");
    expect([recognised(0, 2), recognised(1, 2)]).toEqual([" b", "a "]);
  });

  it("can wait at the end of a line", () => {
    screen.vdu23(16, 1).vdu("x".repeat(40));
    expect(position()).toEqual([40, 0]);
    expect(screen.vdu("\r\ny").lines()[1]).toBe("y");
  });

  it("can write leftwards or downwards", () => {
    expect(screen.vdu23(16, 2).vdu(30, "abc").lines()[0].trim()).toBe("cba");
    screen.vdu23(16, 8).vdu(12, "ab\r\nc");
    expect(top(2)).toEqual(["ac", "b"]);
  });

  it("scrolls sideways, and clears from the cursor to the end of the line", () => {
    screen.vdu("abcdef").vdu23(7, 0, 1).vdu(31, 3, 0).vdu23(8, 5, 6);
    expect(recognised(0, 6)).toBe("bcd   ");
  });

  it.each([0, 1, 2, 3, 4, 6, 7, 10, 12, 14, 15, 17, 23, 28, 31, 47])(
    "reads back what has scrolled in MODE %i",
    (mode) => {
      const [lastRow] = screen.mode(mode).variables(2);
      screen.vdu(...Array.from({ length: 200 }, (_, line) => `L${line}\r\n`));
      expect([recognised(0, 4), recognised(lastRow - 1, 4)]).toEqual([`L${200 - lastRow}`, "L199"]);
    },
  );

  it("stops for the reader in paged mode", () => {
    const { driver } = screen.machine.inner.system.video.system;
    const { console } = driver;
    let pauses = 0;
    driver.attach({ ...console, waitForPage: () => pauses++ });
    // The first pause comes when the screen is full, and each of the others when three quarters of it is new.
    screen.vdu(14, "\n".repeat(32 + 25 + 25), 15, "\n".repeat(99));
    driver.attach(console);
    expect(pauses).toBe(3);
  });
});

describe("characters", () => {
  it("has a shape of its own for every code but the hard space", () => {
    const codes = [...Array(256).keys()].filter((code) => code >= 32 && code !== 127 && code !== 160);
    expect(codes.map((code) => screen.vdu(30, code, 30).swi("OS_Byte", 135)[1])).toEqual(codes);
  });

  it("draws a defined character in the text colours, and gives its definition back", () => {
    screen.vdu23(200, 0x80, 0x41, 0, 0, 0, 0, 0, 0xf0).vdu(17, 3, 17, 132, 200);
    expect(screen.art(9, 2, 0, 254)).toEqual(rows("34444444. 43444443."));
    const block = screen.block(200, 0, 0);
    screen.swi("OS_Word", 10, block);
    expect([...screen.machine.memory.readBytes(block + 1, 8)]).toEqual([0x80, 0x41, 0, 0, 0, 0, 0, 0xf0]);
  });

  it("restores a character with *FX 20", () => {
    screen.vdu("A").vdu23(65, 255).swi("OS_Byte", 20);
    expect(recognised(0, 1)).toBe("A");
  });

  it("paints only the set pixels at the graphics cursor, at any size", () => {
    screen.vdu23(200, 0xa0, 0x40).vdu(18, 0, 2, 5).plot([4, 1, 7]).vdu(200);
    expect(screen.art(5, 2, 0, 6)).toEqual(rows(".2.2. ..2.."));
    expect(screen.variables(138, 139)).toEqual([36, 28]);
    screen
      .vdu(16)
      .vdu23(17, 7, 6, ...short(16), ...short(8))
      .plot([4, 0, 7])
      .vdu(200);
    expect(screen.art(7, 2, 0, 6)).toEqual(rows("22..22. ..22..."));
  });

  it("wraps VDU 5 text within the graphics window", () => {
    expect(screen.vdu(5).plot([4, 312, 100]).vdu("a").variables(144, 145)).toEqual([0, 92]);
  });

  it("does not wrap VDU 5 text that starts outside the window", () => {
    expect(screen.vdu(5).plot([4, 312, 258]).vdu("ab").variables(144, 145)).toEqual([328, 258]);
  });

  it("measures the graphics window in characters, after VDU 5", () => {
    expect(screen.vdu(24, short(0), short(0), short(319), short(99), 5).variables(256, 257)).toEqual([9, 3]);
  });

  it("spaces VDU 5 text by eight rows, in a mode whose text has gaps", () => {
    expect(screen.mode(14).variables(165, 170)).toEqual([8, 10]);
  });

  it("offers the VDU 23 codes that it does not know to UKVDU23V", () => {
    const seen = [];
    const release = screen.machine.with((os) =>
      os.claim("UKVDU23V", ({ r }) => void seen.push(r[0], os.memory.readByte(r[1] + 8))),
    );
    screen.vdu23(30, 1, 2, 3, 4, 5, 6, 7, 8).vdu23(1, 1);
    release();
    expect(seen).toEqual([30, 8]);
  });
});

describe("teletext", () => {
  const cell = (column, row, x, y) => screen.machine.screen.image().colourAt(8 * column + x, 10 * row + y);
  beforeEach(() => void screen.mode(7));

  it("shows control codes as spaces, and has its own signs", () => {
    expect(screen.vdu(129, "#_`", 130, "\\{").lines()[0]).toBe(" #—£ ½¼");
  });

  it("changes the background at once, and until the end of the row", () => {
    screen.vdu(132, 157, 131, "x");
    expect([cell(0, 0, 0, 0), cell(1, 0, 0, 0), cell(39, 0, 7, 9), cell(1, 1, 0, 0)]).toEqual([
      0, 0x0000ff, 0x0000ff, 0,
    ]);
  });

  it("draws mosaics, which may be separated or held", () => {
    screen.vdu(145, 160 + 1 + 64, 158, 146, 154, 255);
    expect([cell(1, 0, 0, 0), cell(1, 0, 4, 0), cell(1, 0, 7, 9)]).toEqual([0xff0000, 0, 0xff0000]);
    expect([cell(3, 0, 0, 0), cell(4, 0, 0, 0)]).toEqual([0xff0000, 0x00ff00]);
    expect([cell(5, 0, 0, 0), cell(5, 0, 1, 0), cell(5, 0, 1, 2)]).toEqual([0, 0x00ff00, 0]);
  });

  it("stretches double height over two rows, and hides what is concealed", () => {
    screen.vdu(141, 151, 160 + 1 + 16, "\r\n", 141, 151, 160 + 1 + 16, 140, "no\r\n", 152, "secret");
    const column = [0, 5, 6, 13, 14, 19].map((y) => cell(2, 0, 0, y));
    expect(column).toEqual([0xffffff, 0xffffff, 0, 0, 0xffffff, 0xffffff]);
    expect(screen.lines().join("")).not.toMatch(/no|secret/);
  });
});
