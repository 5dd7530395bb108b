import { describe, expect, it } from "vitest";
import { wrapped } from "../../../swi/wimp/windows/icon-layout.ts";
import { button, bytes, desk, on, place, SELECTED, showing, twelve, windowWords } from "./support.ts";

const wimp = desk();
const { machine } = wimp;
let window = 0;

function show(icons, more) {
  window = showing(wimp, icons, more);
}

describe("icons", () => {
  it("uses the lowest free handle, and shows a change of flags at once", () => {
    show([button(0, 0), button(1, 0)]);
    wimp.call("DeleteIcon", [window, 0]);
    const create = () => machine.swi("Wimp_CreateIcon", 0, bytes([window, ...button(2, 0)]))[0];
    expect([create(), create()]).toEqual([0, 2]);
    wimp.call("SetIconState", [window, 1, 10 << 28, 15 << 28]);
    expect(wimp.colourAt(...on(1))).toBe(10);
  });

  it("reads an icon that does not exist as a deleted one, and ignores changes to it", () => {
    show([button(0, 0)]);
    for (const absent of [-1, 5]) {
      wimp.call("SetIconState", [window, absent, SELECTED, SELECTED]);
      wimp.call("DeleteIcon", [window, absent]);
      expect(wimp.call("GetIconState", [window, absent], 8).slice(2)).toEqual([0, 0, 0, 0, 1 << 23, 13]);
    }
    expect(wimp.iconFlags(window, 0)).toBe(button(0, 0)[4]);
  });

  it("shades to white and light grey", () => {
    show([button(0, 0, 1 << 22), button(1, 0, 1 << 22).with(4, 0x87400021)], { background: 9 });
    expect([wimp.colourAt(...on(0)), wimp.colourAt(...on(1))]).toEqual([2, 0]);
  });

  it("puts a sprite above its text when neither is centred", () => {
    show([[0, -100, 200, 0, 0x17000103, wimp.string(""), wimp.string("Sradioon"), 1]]);
    expect([wimp.colourAt(222, 778), wimp.colourAt(222, 722)]).toEqual([8, 0]);
  });

  it("draws the second sprite of an S command when selected, and R borders", () => {
    const radio = [0, -44, 44, 0, 0x17000113, wimp.string(""), wimp.string("Sradiooff,radioon"), 1];
    show([radio, [...place(1), 0x17000125, wimp.string(""), wimp.string("R2"), 1]]);
    expect(wimp.colourAt(222, 778)).toBe(0);
    wimp.call("SetIconState", [window, 0, SELECTED, SELECTED]);
    expect(wimp.colourAt(222, 778)).toBe(8);
    expect([wimp.colourAt(300, 698), wimp.colourAt(300, 640), wimp.colourAt(300, 670)]).toEqual([4, 0, 1]);
  });

  it("adds sprites to the pool, in front of the standard ones, and rejects a damaged file", () => {
    const sprite = [48, ...twelve("file_fff"), 0, 0, 0, 31, 44, 44, 12, 0xbbbbbbbb];
    const save = (name, words) => machine.with((os) => os.files.write(`RAM:$.${name}`, bytes(words), 0xff9));
    save("Sprites", [1, 16, 64, ...sprite]);
    save("Damaged", [1, 16, 64, ...sprite.with(0, 4000)]);
    machine.command("IconSprites RAM:$.Sprites");
    expect(machine.swi("Wimp_SpriteOp", 40, 0, "file_fff").slice(3, 7)).toEqual([8, 1, 0, 12]);
    machine.swi("Wimp_ReadPixTrans", 256, 1, "file_fff", 0, 0, 0, wimp.block, wimp.block + 16);
    expect(wimp.read(5)).toEqual([2, 4, 2, 2, 0x03020100]);
    show([[0, -4, 16, 0, 2, ...twelve("file_fff")]]);
    expect([wimp.colourAt(214, 796), wimp.colourAt(214, 798), wimp.colourAt(216, 798)]).toEqual([11, 11, 0]);
    expect(() => machine.swi("OS_CLI", "IconSprites RAM:$.Damaged")).toThrow(/sprite file/i);
    expect(() => machine.swi("Wimp_SpriteOp", 40, 0, "nothing")).toThrow("Sprite doesn't exist");
  });

  it("orders the icon bar by side and priority, and sends clicks to the icon's owner", () => {
    const add = (side, priority = 0) =>
      machine.swi("Wimp_CreateIcon", priority, bytes([side, 0, 0, 68, 68, 0x3002, ...twelve("directory")]))[0];
    const [first, second, outermost, left] = [add(-1), add(-1), add(-8, 100), add(-2)];
    const x = (icon) => wimp.call("GetIconState", [-2, icon], 3)[2];
    expect([left, second, first, outermost].map(x)).toEqual(
      [left, second, first, outermost].map(x).toSorted((a, b) => a - b),
    );
    expect(wimp.click(x(first) + 10, 60).events(6)).toEqual([[6, x(first) + 10, 60, 4, -2, first]]);
    const gap = x(first);
    wimp.call("DeleteIcon", [-2, first]);
    expect(x(second)).toBe(gap);
  });
});

describe("templates", () => {
  const title = windowWords({ icons: [[0, -40, 200, 0, 0x0700f121, 120, 126, 20]] });
  const entry = [...bytes(title), ...Buffer.from("hello\rA0-9\r\0")];
  const file = (offset = 68) =>
    Uint8Array.from([
      ...bytes([-1, 0, 0, 0, offset, 132, 1, ...twelve("main\r"), 68, 132, 1, ...twelve("menu\r"), 0]),
      ...entry,
    ]);
  function open(contents) {
    machine.with((os) => os.files.write("RAM:$.Templates", contents, 0xfec));
    machine.swi("Wimp_OpenTemplate", 0, "RAM:$.Templates");
  }

  it("loads a window, with its indirected data in the workspace", () => {
    const space = machine.allocate(64);
    open(file());
    expect(machine.swi("Wimp_LoadTemplate", 0, 0, 0, 0, -1, "main", 0).slice(1, 3)).toEqual([132, 25]);
    expect(machine.swi("Wimp_LoadTemplate", 0, wimp.block, space, space + 64, -1, "MAIN", 0)[2]).toBe(space + 25);
    expect(machine.memory.readString(wimp.block + 120)).toBe("hello");
    expect(wimp.read(30).slice(27)).toEqual([space, space + 20, 20]);
    expect([space, space + 20].map((address) => machine.memory.readString(address))).toEqual(["hello", "A0-9"]);
    expect(() => machine.swi("Wimp_LoadTemplate", 0, wimp.block, space, space + 8, -1, "main", 0)).toThrow(
      /not enough memory/,
    );
  });

  it("gives a buffer exactly its size, even if its text is longer", () => {
    const space = machine.allocate(64);
    const sized = (size) => {
      const contents = file();
      contents[68 + 116] = size;
      open(contents);
      return machine.swi("Wimp_LoadTemplate", 0, wimp.block, space, space + 64, -1, "main", 0)[2] - space;
    };
    expect([sized(0), sized(4), machine.memory.readString(space)]).toEqual([5, 9, "hel"]);
  });

  it("gives a result or a RISC OS error, whichever word of the file is damaged", () => {
    const space = machine.allocate(64);
    const errors = new Set();
    for (let word = 0; word < file().length / 4; word++) {
      for (const value of [-1, 0x7fffffff]) {
        const contents = file();
        contents.set(bytes([value]), 4 * word);
        open(contents);
        const { 0: error, flags } = machine.swi("XWimp_LoadTemplate", 0, wimp.block, space, space + 64, -1, "main", 0);
        if (flags.v) errors.add(machine.memory.readString(error + 4));
      }
    }
    expect([...errors].toSorted()).toEqual(["Template entry invalid", "Unable to bind font handle"]);
  });

  it("finds a template's fonts, and counts their uses", () => {
    const block = windowWords({ icons: [[0, -40, 200, 0, 0x01000041, ...twelve("Font")]] });
    const font = [...bytes([192, 192]), ...Buffer.from("Trinity.Medium".padEnd(40, "\r"))];
    open(Uint8Array.from([...bytes([164, 0, 0, 0, 44, 120, 1, ...twelve("main"), 0, ...block]), ...font]));
    const counts = machine.allocate(256);
    expect(() => machine.swi("Wimp_LoadTemplate", 0, wimp.block, 0, 0, -1, "main", 0)).toThrow(
      "Unable to bind font handle",
    );
    machine.swi("Wimp_LoadTemplate", 0, wimp.block, 0, 0, counts, "main", 0);
    const handle = wimp.read(27)[26] >>> 24;
    expect([
      machine.memory.readByte(counts + handle),
      machine.swi("Font_FindFont", 0, "Trinity.Medium", 192, 192)[0],
    ]).toEqual([1, handle]);
  });

  it("finds each name that a wildcard matches", () => {
    open(file());
    const names = [];
    let position = 0;
    do {
      const name = wimp.string("m*", 12);
      position = machine.swi("Wimp_LoadTemplate", 0, 0, 0, 0, -1, name, position)[6];
      names.push(machine.memory.readString(name));
    } while (position !== 0);
    expect(names).toEqual(["main", "menu", "m*"]);
  });

  it("gives errors for a missing or damaged file", () => {
    expect(() => machine.swi("Wimp_OpenTemplate", 0, "RAM:$.None")).toThrow("File 'RAM:$.None' not found");
    open(file(5000));
    expect(() => machine.swi("Wimp_LoadTemplate", 0, wimp.block, 0, 0, -1, "main", 0)).toThrow(
      "Template entry invalid",
    );
  });
});

it.each([
  ["one two three", ["one two", "three"]],
  ["a  b", ["a  b"]],
  ["abcdefghijk l", ["abcdefgh", "ijk l"]],
])("wraps '%s' to eight characters", (text, lines) => {
  expect(wrapped(text, { width: ({ length }) => 16 * length }, 16 * 8)).toEqual(lines);
});
