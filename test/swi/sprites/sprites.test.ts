import fc from "fast-check";
import { OsError } from "swibox/testing";
import { beforeEach, describe, expect, it } from "vitest";
import { failure } from "../../support/errors.ts";
import { rows, TestScreen } from "../vdu/test-screen.ts";

const screen = new TestScreen();
const { machine } = screen;
const { memory } = machine;
const AREA_SIZE = 4096;
const area = machine.allocate(AREA_SIZE);
const op = (reason, ...args) => screen.swi("OS_SpriteOp", 256 + reason, area, ...args);
const addressOf = (name) => op(24, name)[2];
const count = () => op(8)[3];

/** A MODE 9 sprite. A dash is transparent. */
function create(name, art) {
  const lines = rows(art).reverse();
  op(15, name, 0, lines[0].length, lines.length, 9);
  if (art.includes("-")) op(29, name);
  lines.forEach((line, y) => {
    for (const [x, pixel] of [...line].entries()) {
      if (pixel === "-") op(44, name, x, y, 0);
      else op(42, name, x, y, Number.parseInt(pixel, 16) || 0);
    }
  });
}

function artOf(name) {
  const [, , , width, height] = op(40, name);
  const pixel = (x, y) => (op(43, name, x, y)[5] ? op(41, name, x, y)[5].toString(16).replace("0", ".") : "-");
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, x) => pixel(x, height - 1 - row)).join(""),
  ).join(" ");
}

beforeEach(() => {
  screen.mode(9);
  memory.writeBytes(area, new Uint8Array(Uint32Array.of(AREA_SIZE, 0, 16, 16).buffer));
  create("Flag", "123 4-6");
});

describe("sprite areas", () => {
  it("lays a sprite out as RISC OS does", () => {
    expect(screen.words(area, 4)).toEqual([AREA_SIZE, 1, 16, 16 + 44 + 16]);
    expect(memory.readString(area + 20)).toBe("flag");
    expect(screen.words(area + 32, 9)).toEqual([0, 1, 0, 11, 44, 52, 9, 0x321, 0x604]);
    expect(memory.readWord(area + 16 + 56) & 0xfff).toBe(0xf0f);
  });

  it("finds a sprite by twelve characters of its name, in any case, or by its address", () => {
    create("AVeryLongNameIndeed", "1");
    expect(screen.swi("OS_SpriteOp", 512 + 40, area, addressOf("averylongnam")).slice(3, 7)).toEqual([1, 1, 0, 9]);
    expect(() => op(24, "missing")).toThrow(failure(0x86, "Sprite doesn't exist"));
  });

  it("copies, renames, lists and deletes", () => {
    op(27, "flag", "two");
    op(26, "two", "Other");
    for (const reason of [26, 27]) expect(() => op(reason, "flag", "other")).toThrow(failure(0x707));
    op(27, "flag", "flag");
    op(25, "flag");
    const buffer = machine.allocate(16);
    expect([op(13, buffer, 16, 1)[3], memory.readString(buffer), count()]).toEqual([5, "other", 1]);
    expect(artOf("other")).toBe("123 4-6");
  });

  it("has a system area that can be resized, but not below its sprites", () => {
    const SPRITE_AREA = 3;
    const size = () => screen.swi("OS_SpriteOp", 8)[2];
    screen.swi("OS_ChangeDynamicArea", SPRITE_AREA, 8192 - size());
    expect(size()).toBe(8192);
    expect(() => screen.swi("OS_ChangeDynamicArea", SPRITE_AREA, -8192)).toThrow(failure(0x1c1));
  });

  it("saves, loads and merges files", () => {
    op(12, "RAM:$.Sprites");
    expect(screen.swi("OS_File", 23, "RAM:$.Sprites")).toMatchObject({ 4: 72, 6: 0xff9 });
    create("flag", "7");
    create("extra", "5");
    op(11, "RAM:$.Sprites");
    expect([count(), artOf("flag")]).toEqual([2, "123 4-6"]);
    op(10, "RAM:$.Sprites");
    expect(count()).toBe(1);
  });

  it("leaves the screen alone when a screen file's pixels are missing", () => {
    const header = [44, 0x61, 0, 0, 99, 99, 0, 31, 44, 44, 13];
    machine.with((os) => os.files.write("RAM:$.Short", new Uint8Array(Uint32Array.of(1, 16, 60, ...header).buffer)));
    expect(() => machine.command("ScreenLoad RAM:$.Short")).toThrow(failure(0x700));
    expect(screen.swi("OS_Byte", 135)[2]).toBe(9);
  });

  it("loses nothing when a file is bad or there is no room", () => {
    machine.with((os) =>
      os.files.write("RAM:$.Bad", new Uint8Array(Uint32Array.of(1, 16, 60, 9999, ...new Array(10).fill(0)).buffer)),
    );
    expect(() => op(10, "RAM:$.Bad")).toThrow(failure(0x700, "Bad sprite file"));
    expect(() => op(15, "flag", 0, 9000, 9000, 9)).toThrow(failure(0x82));
    expect(() => op(57, "flag", 0, 9000)).toThrow(failure(0x706));
    expect(() => op(15, "text", 0, 1, 1, 7)).toThrow(failure(0x708));
    expect([count(), artOf("flag")]).toEqual([1, "123 4-6"]);
  });

  it("gives only RISC OS errors, whatever is in the header and the registers", () => {
    const wild = fc.oneof(fc.nat(70), fc.integer());
    const sound = memory.readBytes(area, 128);
    const reason = fc.integer({ min: 13, max: 63 });
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 14 }),
        wild,
        reason,
        fc.array(wild, { maxLength: 5 }),
        (word, value, code, args) => {
          memory.writeBytes(area, sound);
          memory.writeWord(area + 4 * word, value);
          try {
            screen.swi("OS_SpriteOp", 512 + code, area, area + 16, ...args);
          } catch (error) {
            if (!(error instanceof OsError)) throw error;
          }
          screen.swi("OS_SpriteOp", 60, 0, 0, 1);
        },
      ),
      { numRuns: 600 },
    );
    expect(machine.log).toBe("");
  });
});

describe("editing a sprite", () => {
  it.each([
    [33, [], "4-6 123"],
    [47, [], "321 6-4"],
    [30, [], "123 4.6"],
    [31, [1], "123 --- 4-6"],
    [32, [0], "123"],
    [45, [3], "123- 4-6-"],
    [46, [1], "13 46"],
    [58, [0, -2], "3 6"],
  ])("reason %i with %j gives %s, and keeps the next sprite", (reason, args, art) => {
    create("next", "78");
    op(reason, "flag", ...args);
    expect([artOf("flag"), artOf("next")]).toEqual([art, "78"]);
  });

  it("refuses a pixel, row or column that is not there", () => {
    for (const args of [
      [41, 3, 0],
      [42, 0, -1],
      [32, 2],
      [58, 0, -3],
    ]) {
      expect(() => op(args[0], "flag", ...args.slice(1))).toThrow(failure(0x703));
    }
  });

  it("appends one sprite to another", () => {
    create("side", "7 8");
    op(35, "side", "flag", 0);
    expect([count(), artOf("side")]).toEqual([1, "7123 84-6"]);
  });

  it("adds the default palette, and removes it", () => {
    screen.vdu(19, 1, 16, 1, 2, 3);
    op(37, "flag", 1);
    const [, , , entries, palette] = op(37, "flag", -1);
    expect([entries, memory.readWord(palette + 8), artOf("flag")]).toEqual([16, 0x0000ff10, "123 4-6"]);
    op(37, "flag", 0);
    expect(op(37, "flag", -1)[3]).toBe(0);
  });
});

describe("plotting a sprite", () => {
  beforeEach(() => void screen.vdu(18, 0, 128 + 8, 16));

  it("uses the mask only when the action says so", () => {
    op(34, "flag", 0, 0, 0);
    op(34, "flag", 12, 0, 8);
    op(34, "flag", 24, 0, 3);
    expect(screen.art(9, 2)).toEqual(rows("1231239ab 4.6486c8e"));
  });

  it("clips, and plots a mask in the background colour", () => {
    op(34, "flag", -4, -4, 0);
    screen.vdu(18, 0, 128 + 5).plot([4, 3, 0]);
    op(48, "flag");
    expect(screen.art(6, 2)).toEqual(rows("888555 238585"));
  });

  it("scales, and translates colours", () => {
    op(
      52,
      "flag",
      0,
      0,
      8,
      screen.block(2, 3, 1, 2),
      Uint8Array.from({ length: 16 }, (_, colour) => 15 - colour),
    );
    expect(screen.art(7, 4)).toEqual(rows("8888888 eeddcc8 eeddcc8 bb88998"));
    expect(() => op(52, "flag", 0, 0, 0, screen.block(1, 1, 0, 1), 0)).toThrow("Division by zero");
  });

  it("shows the last of the pixels that shrinking runs together", () => {
    create("seven", "1234567");
    op(52, "seven", 0, 0, 0, screen.block(2, 1, 3, 1), 0);
    expect(screen.art(5, 1)).toEqual(["23568"]);
  });

  it("plots part of a sprite between four corners", () => {
    const corners = screen.block(...[0, 0, 16, 0, 16, 4, 0, 4].map((units) => 256 * units));
    op(56, "flag", 3, screen.block(3, 1, 1, 2), 0, corners, 0);
    expect(screen.art(5, 2)).toEqual(rows("88888 33228"));
  });

  it("paints a character of the system font, scaled", () => {
    screen.vdu23(200, 0, 0, 0, 0, 0, 0, 0, 0xa0).swi("OS_SpriteOp", 51, 200, 0, 0, 0, 0, screen.block(2, 2, 1, 1));
    expect(screen.art(7, 3)).toEqual(rows("8888888 7788778 7788778"));
  });

  it("grabs a sprite again in its old place, so that the next keeps its address", () => {
    op(16, "behind", 0, 0, 0, 12, 12);
    create("next", "7");
    const addresses = ["behind", "next"].map(addressOf);
    expect([op(16, "behind", 0, 32, 0, 44, 12)[2], addressOf("next")]).toEqual(addresses);
  });

  it("turns a sprite through a right angle", () => {
    op(56, "flag", 0, 0, 8, screen.block(0, 0x10000, -0x10000, 0, 8 * 256, 0), 0);
    expect(screen.art(3, 3)).toEqual(rows("368 288 148"));
  });

  it("grabs a rectangle, with its place in the words", () => {
    op(34, "flag", 12, 0, 0);
    op(16, "copy", 0, 12, 0, 20, 4);
    expect([artOf("copy"), memory.readWord(addressOf("copy") + 24)]).toEqual(["123 4.6", 12]);
    op(54, "copy");
    expect([artOf("copy"), memory.readWord(addressOf("copy") + 24)]).toEqual(["123 4.6", 0]);
  });

  it("brings a 32-bit sprite down to the nearest colours", () => {
    op(15, "deep", 0, 1, 1, (6 << 27) | (45 << 14) | (45 << 1) | 1);
    op(42, "deep", 0, 0, 0x10f0e0);
    op(52, "deep", 0, 0, 0, 0, 0);
    expect(screen.art(1, 1)).toEqual(["3"]);
  });

  it("saves the screen, and loads it with its mode and palette", () => {
    op(34, "flag", 0, 0, 0);
    screen.vdu(19, 4, 16, 1, 2, 3);
    machine.command("ScreenSave RAM:$.Screen");
    screen.mode(0).machine.command("ScreenLoad RAM:$.Screen");
    expect([screen.art(4, 2), screen.rgb(0, 0)]).toEqual([rows("1238 4.68"), 0x010203]);
  });

  it("works the system area with VDU 23,27, PLOT and commands", () => {
    op(34, "flag", 0, 0, 0);
    screen.plot([4, 0, 1], [4, 1, 1]).vdu23(27, 1, 42).vdu(16);
    machine.command("SFlipY 42");
    expect(screen.vdu23(27, 0, 42).plot([237, 1, 0]).art(4, 1)).toEqual(["8218"]);
    expect(machine.command("SList")).toBe("42\n");
    machine.command("SNew");
    expect(machine.command("SList")).toBe("No system sprites defined\n");
  });
});

describe("output to a sprite", () => {
  const restore = (context) => screen.swi("OS_SpriteOp", ...context.slice(0, 4));

  it("draws on the sprite or its mask, and not on the screen", () => {
    const context = op(60, "flag", 0);
    expect(screen.variables(11, 12, 148)).toEqual([2, 1, addressOf("flag") + 44]);
    screen.vdu(18, 0, 9).plot([4, 0, 1], [5, 99, 1]);
    op(61, "flag", 0);
    screen.vdu(18, 0, 0).plot([69, 0, 0]);
    restore(context);
    expect([artOf("flag"), screen.lit(), screen.variables(11)]).toEqual(["999 --6", 0, [319]]);
  });

  it("prints and scrolls text, which standard output does not see", () => {
    op(15, "text", 0, 16, 16, 9);
    const context = op(60, "text", 0);
    machine.output = "";
    expect(screen.vdu("abcde", 30).swi("OS_Byte", 135)[1]).toBe("c".charCodeAt(0));
    restore(context);
    expect(machine.output).toBe("");
  });

  it("keeps its state in a save area", () => {
    const saveArea = machine.allocate(op(62, "flag")[3]);
    const context = op(60, "flag", saveArea);
    screen.vdu(18, 0, 5);
    restore(restore(context));
    expect(screen.variables(153)).toEqual([5]);
    expect(() => op(60, "flag", screen.block(1))).toThrow(failure(0x710));
  });

  it("follows the sprite when it moves, and will not let it be deleted", () => {
    create("target", "11");
    const context = op(60, "target", 0);
    op(25, "flag");
    expect(() => op(25, "target")).toThrow(failure(0x711));
    screen.plot([69, 1, 0]);
    restore(context);
    expect(artOf("target")).toBe("17");
  });
});

it("moves a sprite's unused bits to the other side when it turns it from left to right", () => {
  op(47, "Flag");
  // Three pixels of four bits now end at the top of their word.
  expect([screen.words(addressOf("Flag") + 24, 2), artOf("Flag")]).toEqual([[20, 31], "321 6-4"]);
});

it("wants a translation table to scale a sprite of another depth", () => {
  screen.mode(13);
  expect(() => op(52, "Flag", 0, 0, 0, 0, 0)).toThrow(failure(0x70b, "SpriteExtend: Bad colour translation table"));
});
