import fc from "fast-check";
import { beforeEach, describe, expect, it } from "vitest";
import { rows, short, TestScreen } from "./test-screen.ts";

const screen = new TestScreen();
const MOVE = 4;
const gcol = (action, colour) => screen.vdu(18, action, colour);

beforeEach(() => void screen.mode(9).vdu(18, 0, 1));

describe("lines", () => {
  it("takes the pixel nearest to the true line at each step", () => {
    // y = 2x/7 passes 0.5 at x = 1.75 and 1.5 at x = 5.25.
    expect(screen.plot([MOVE, 0, 0], [5, 7, 2]).art(8, 3)).toEqual(rows("......11 ..1111.. 11......"));
    expect(screen.vdu(16).plot([MOVE, 2, 0], [5, 0, 3]).art(3, 4)).toEqual(rows("1.. .1. .1. ..1"));
  });

  // Each passes exactly between two pixels. These are RISC OS 3.71's choices.
  it.each([
    [[0, 0, 2, 1], "... ..1 11."],
    [[0, 1, 2, 0], "... 11. ..1"],
    [[0, 0, 1, 2], ".1. 1.. 1.."],
    [[1, 0, 0, 2], "1.. .1. .1."],
  ])("settles the tie in the line %j", ([a, b, c, d], art) => {
    expect(screen.plot([MOVE, a, b], [5, c, d]).art(3, 3)).toEqual(rows(art));
  });

  it.each([
    [5, "111111"],
    [13, "11111."],
    [21, "1.1.1."],
    [29, "1.1.1."],
    [37, ".11111"],
    [45, ".1111."],
    [53, ".1.1.1"],
    [61, ".1.1.."],
  ])("PLOT %i draws %s", (code, row) => {
    expect(screen.plot([MOVE, 0, 0], [code, 5, 0]).art(6, 1)).toEqual([row]);
  });

  it("omits the right end of a line that is drawn backwards", () => {
    expect(screen.plot([MOVE, 0, 3], [13, 0, 0]).art(1, 4)).toEqual(rows("1 1 1 ."));
  });

  it("carries a dot pattern on with 48-63, and restarts it with 16-31", () => {
    screen.vdu23(6, 0b11010000).swi("OS_Byte", 163, 242, 5);
    screen.plot([MOVE, 0, 1], [21, 2, 1], [53, 9, 1], [MOVE, 0, 0], [21, 2, 0], [MOVE, 3, 0], [21, 9, 0]);
    expect(screen.art(10, 2)).toEqual(rows("11.1.11.1. 11.11.1.11"));
  });

  it("uses up the dot pattern on a dotted move, as on a dotted line", () => {
    screen.vdu23(6, 0b11010000).swi("OS_Byte", 163, 242, 5);
    screen.plot([MOVE, 0, 0], [20, 2, 0], [53, 9, 0]);
    expect(screen.art(10, 1)).toEqual(["...1.11.1."]);
  });

  it("draws relative, inverse and background lines", () => {
    gcol(0, 130).plot([MOVE, 1, 0], [1, 2, 0], [0, 1, 0], [2, 1, 0], [0, 1, 0], [3, 1, 0]);
    expect(screen.art(8, 1)).toEqual([".111ff22"]);
  });

  it("rubs a line out by drawing it the other way", () => {
    const place = fc.integer({ min: -40, max: 40 });
    gcol(3, 7);
    fc.assert(
      fc.property(place, place, place, place, (a, b, c, d) => void screen.plot([MOVE, a, b], [5, c, d], [5, a, b])),
    );
    expect(screen.lit()).toBe(0);
  });
});

describe("filled shapes", () => {
  it("plots a point", () => {
    expect(screen.plot([69, 1, 1]).art(3, 3)).toEqual(rows("... .1. ..."));
  });

  it("fills a triangle, with its edges", () => {
    expect(screen.plot([MOVE, 0, 0], [MOVE, 6, 0], [85, 3, 3]).art(7, 4)).toEqual(
      rows("...1... ..111.. .11111. 1111111"),
    );
  });

  it("fills a rectangle from any pair of corners", () => {
    expect(screen.plot([MOVE, 3, 1], [101, 1, 2]).art(5, 4)).toEqual(rows("..... .111. .111. ....."));
  });

  it("completes a parallelogram from three corners", () => {
    expect(screen.plot([MOVE, 0, 0], [MOVE, 3, 0], [117, 5, 2]).art(6, 3)).toEqual(rows("..1111 .1111. 1111.."));
  });

  it.each([21, 85, 101, 117, 149, 157, 165, 173, 181, 197, 205])("PLOT %i paints no pixel twice", (code) => {
    const draw = (action) => screen.vdu(16, 18, action, 7).plot([MOVE, 40, 40], [MOVE, 63, 45], [code, 31, 58]).lit();
    expect(draw(3)).toBe(draw(0));
  });
});

describe("circles and ellipses", () => {
  // With a radius of 3, a pixel is inside if x*x + y*y is at most 3.5 squared.
  it("fills a circle", () => {
    expect(screen.plot([MOVE, 3, 3], [153, 3, 0]).art(7, 7)).toEqual(
      rows("..111.. .11111. 1111111 1111111 1111111 .11111. ..111.."),
    );
  });

  it("outlines a circle", () => {
    expect(screen.plot([MOVE, 3, 3], [149, 3, 0]).art(7, 7)).toEqual(
      rows("..111.. .1...1. 1.....1 1.....1 1.....1 .1...1. ..111.."),
    );
  });

  it("keeps a circle round where pixels are twice as high as wide", () => {
    screen.mode(12).vdu(18, 0, 1).plot([MOVE, 4, 2], [153, 4, 0]);
    expect(screen.art(9, 5)).toEqual(rows("..11111.. 111111111 111111111 111111111 ..11111.."));
  });

  it("draws an arc anticlockwise", () => {
    screen.plot([MOVE, 3, 3], [MOVE, 6, 3], [165, 3, 30]);
    expect(screen.art(7, 7)).toEqual(rows("...11.. .....1. ......1 ......1 ....... ....... ......."));
  });

  it("fills a segment", () => {
    screen.plot([MOVE, 3, 3], [MOVE, 6, 3], [173, 3, 30]);
    expect(screen.art(7, 7)).toEqual(rows("...11.. ....11. .....11 ......1 ....... ....... ......."));
  });

  it("fills a sector of more than half a circle", () => {
    screen.plot([MOVE, 3, 3], [MOVE, 3, 6], [181, 30, 3]);
    expect(screen.art(7, 7)).toEqual(rows("..11... .111... 1111... 1111111 1111111 .11111. ..111.."));
  });

  // The half-widths are 4 * sqrt(1 - (y / 2) ** 2): 4, 3.46 and 0.
  it("fills an ellipse", () => {
    screen.plot([MOVE, 4, 2], [MOVE, 8, 2], [205, 4, 4]);
    expect(screen.art(9, 5)).toEqual(rows("....1.... .1111111. 111111111 .1111111. ....1...."));
  });

  it("outlines a sheared ellipse", () => {
    screen.plot([MOVE, 5, 2], [MOVE, 9, 2], [197, 7, 4]);
    expect(screen.art(11, 5)).toEqual(rows(".......1... ...1111.11. .11.....11. .11.1111... ...1......."));
  });

  it("widens the rows of a thin ellipse until they touch", () => {
    screen.plot([MOVE, 4, 1], [MOVE, 5, 1], [205, 8, 2]);
    expect(screen.art(9, 3)).toEqual(rows("........1 111111111 1........"));
  });

  // As on RISC OS 3.71.
  it("keeps a circle round where pixels are twice as wide as high", () => {
    screen.mode(2).vdu(18, 0, 1).plot([MOVE, 1, 2], [153, 1, 0]);
    expect(screen.art(3, 5)).toEqual(rows("111 111 111 111 111"));
  });
});

describe("fills", () => {
  // 2 is a wall in another colour, and 1 is the foreground.
  const prepare = () =>
    gcol(0, 2).plot([69, 1, 0], [69, 5, 0], [69, 6, 0]).vdu(18, 0, 1).plot([69, 0, 0], [69, 8, 0], [69, 9, 0]);

  it.each([
    [77, 3, "1211122.11.", [2, 4]],
    [93, 5, "12...11.11.", [5, 6]],
    [109, 3, "1111111111.", [1, 7]],
    [127, 8, "12...22....", [8, 9]],
  ])("PLOT %i from column %i fills along the row, and leaves the cursor at its ends", (code, x, row, ends) => {
    expect(prepare().plot([code, x, 0]).art(11, 1)).toEqual([row]);
    expect(screen.variables(142, 144)).toEqual(ends);
  });

  it("leaves the cursor where it is, and the point before it a row down, when there is nothing to fill", () => {
    expect(prepare().plot([77, 1, 0]).variables(142, 143, 144, 145)).toEqual([1, -1, 1, 0]);
  });

  const box = () =>
    screen
      .plot([MOVE, 0, 0], [5, 5, 0], [5, 5, 3], [5, 0, 3], [5, 0, 0])
      .vdu(18, 0, 2)
      .plot([69, 2, 1], [69, 3, 2])
      .vdu(18, 0, 1);

  it("floods over the background, without slipping between diagonal neighbours", () => {
    expect(box().plot([133, 1, 1]).art(7, 4)).toEqual(rows("111111. 1112.1. 112..1. 111111."));
  });

  it("floods as far as the foreground", () => {
    expect(box().plot([141, 1, 1]).art(7, 4)).toEqual(rows("111111. 111111. 111111. 111111."));
  });

  it("finishes a flood whose ink changes nothing", () => {
    expect(gcol(5, 1).plot([133, 9, 9]).lit()).toBe(0);
  });

  it.each([0, 1, 2, 9, 13])("copies any block in MODE %i, reading background from outside the window", (mode) => {
    const [SIDE, BACKGROUND] = [40, "1"];
    const place = fc.integer({ min: -4, max: SIDE });
    const places = fc.array(fc.tuple(place, place), { minLength: 3, maxLength: 3 });
    const [xEig, yEig] = screen.mode(mode).variables(4, 5);
    screen.vdu(24, short(0), short(0), short((SIDE << xEig) - 1), short((SIDE << yEig) - 1), 18, 0, 129);
    fc.assert(
      fc.property(places, fc.boolean(), ([[ax, ay], [bx, by], [toX, toY]], move) => {
        screen.vdu(5, 18, 3, 1, 30, "Some text", 4);
        const before = screen.art(SIDE, SIDE).reverse();
        const [left, bottom] = [Math.min(ax, bx), Math.min(ay, by)];
        const inSource = (x, y) => x >= left && x <= Math.max(ax, bx) && y >= bottom && y <= Math.max(ay, by);
        const pixel = (x, y) => {
          const [fromX, fromY] = [x - toX + left, y - toY + bottom];
          if (inSource(fromX, fromY)) return before[fromY]?.[fromX] ?? BACKGROUND;
          return move && inSource(x, y) ? BACKGROUND : before[y][x];
        };
        screen.plot([MOVE, ax, ay], [MOVE, bx, by], [move ? 189 : 190, toX, toY]);
        expect(screen.art(SIDE, SIDE).reverse()).toEqual(
          before.map((row, y) => [...row].map((_, x) => pixel(x, y)).join("")),
        );
      }),
      { numRuns: 8 },
    );
  });

  it("copies and moves a block onto itself", () => {
    const start = () => screen.vdu(16).plot([69, 0, 0], [69, 1, 1], [MOVE, 0, 0], [MOVE, 1, 1]);
    expect(start().plot([190, 1, 0]).art(4, 2)).toEqual(rows("..1. 11.."));
    expect(start().plot([189, 1, 0]).art(4, 2)).toEqual(rows("..1. .1.."));
  });
});

describe("colours", () => {
  it.each([
    [0, 6],
    [1, 14],
    [2, 4],
    [3, 10],
    [4, 3],
    [5, 12],
    [6, 8],
    [7, 13],
  ])("GCOL %i, 6 on colour 12 gives %i", (action, result) => {
    gcol(0, 12).plot([69, 0, 0]).vdu(18, action, 6).plot([69, 0, 0]);
    expect(screen.art(1, 1)).toEqual([result.toString(16)]);
  });

  it("has red and yellow checks as its first pattern", () => {
    expect(gcol(16, 0).plot([MOVE, 0, 0], [101, 3, 1]).art(4, 2)).toEqual(rows("3131 1313"));
  });

  it("gives OS_Word 10 a pattern as screen memory has it", () => {
    const firstPattern = (mode) => {
      const block = screen.mode(mode).block(2, 0, 0);
      screen.swi("OS_Word", 10, block);
      return [...screen.machine.memory.readBytes(block + 1, 4)];
    };
    // As on RISC OS 3.71.
    expect([9, 13].map(firstPattern)).toEqual([
      [0x13, 0x31, 0x13, 0x31],
      [0xfc, 0xfd, 0xfe, 0xff],
    ]);
  });

  it("takes a simple pattern, which follows the ECF origin and may be transparent", () => {
    screen.vdu23(12, 1, 2, 3, 4, 5, 6, 7, 0);
    expect(gcol(16, 0).plot([MOVE, 0, 0], [101, 2, 3]).art(3, 4)).toEqual(rows("121 343 565 7.7"));
    screen.swi("OS_SetECFOrigin", 4, 4);
    expect(gcol(24, 0).plot([MOVE, 0, 0], [101, 2, 3]).art(3, 4)).toEqual(rows("434 656 575 212"));
  });

  it("reads a pattern's bits as the BBC Master or as screen memory does", () => {
    const draw = () =>
      screen
        .vdu23(2, ...new Array(8).fill(0x12))
        .vdu(18, 16, 0)
        .plot([MOVE, 0, 0], [101, 1, 0])
        .art(2, 1);
    expect(draw()).toEqual(["14"]);
    screen.vdu23(17, 4, 1);
    expect(draw()).toEqual(["21"]);
  });

  it("combines a colour and a tint when there are 256", () => {
    screen.mode(13).vdu(18, 0, 0b011011).vdu23(17, 2, 64).plot([69, 0, 0]);
    expect(screen.swi("OS_ReadPoint", 0, 0).slice(2, 5)).toEqual([0b011011, 64, 0]);
    expect(screen.rgb(0, 0)).toBe(0xdd9955);
  });

  it("takes a pixel value or a pattern from OS_SetColour", () => {
    screen.swi("OS_SetColour", 0, 5);
    screen.plot([69, 0, 0]).swi("OS_SetColour", 0x20, screen.block(...new Array(8).fill(0x76543210)));
    expect(screen.plot([MOVE, 1, 0], [5, 4, 0]).art(5, 1)).toEqual(["51234"]);
  });
});

describe("windows and wild coordinates", () => {
  it("clips to the window, which is relative to the origin", () => {
    screen
      .vdu(29, short(4), short(4), 24, short(0), short(0), short(7), short(3), 16)
      .plot([MOVE, -9, -9], [101, 9, 9]);
    expect(screen.swi("OS_ReadPoint", 8, 0).slice(2, 5)).toEqual([0xffffffff, 0, 0xffffffff]);
    expect(screen.vdu(26).art(4, 3)).toEqual(rows(".... .11. ...."));
  });

  it("ignores a window that is not wholly on the screen", () => {
    expect(screen.vdu(24, short(8), short(8), short(1280), short(100)).variables(128, 129, 130, 131)).toEqual([
      0, 0, 319, 255,
    ]);
  });

  it("covers the screen with a vast circle", () => {
    expect(screen.plot([MOVE, 0, 0], [157, 8000, 8000]).lit()).toBe(320 * 256);
  });

  it("draws any shape between any points, without touching what is outside the window", () => {
    const far = fc.integer({ min: -32768, max: 32767 });
    screen.vdu(24, short(0), short(0), short(39), short(39));
    fc.assert(
      fc.property(fc.nat(207), far, far, (code, x, y) => void screen.swi("OS_Plot", code, x, y)),
      { numRuns: 1000 },
    );
    expect(screen.vdu(16).lit()).toBe(0);
  });

  it("offers the codes that it does not know to UKPLOTV", () => {
    const seen = [];
    const release = screen.machine.with((os) =>
      os.claim("UKPLOTV", ({ r }) => void seen.push(r[0], ...os.memory.readBytes(r[1], 5))),
    );
    screen.vdu(25, 245, 1, 2, 3, 4);
    release();
    expect(seen).toEqual([245, 245, 1, 2, 3, 4]);
  });
});
