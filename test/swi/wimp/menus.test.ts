import { afterEach, expect, it } from "vitest";
import { ADJUST, bytes, desk, twelve } from "./support.ts";

const LAST = 0x80;
const wimp = desk();
const { machine } = wimp;

function menu(...items) {
  const words = items.flatMap(({ text = "", flags = 0, submenu = -1, iconFlags = 0, data = twelve(text) }, index) => [
    flags | (index === items.length - 1 ? LAST : 0),
    submenu,
    0x07000021 | iconFlags,
    ...data,
  ]);
  const address = machine.allocate(28 + 4 * words.length);
  machine.memory.writeBytes(address, bytes([...twelve("Title"), 0x00070207, 200, 44, 0, ...words]));
  return address;
}

// A menu at (400, 800) is 24 + 200 + 24 wide, and its submenus start just beyond that.
function open(address) {
  machine.swi("Wimp_CreateMenu", 0, address, 400, 800);
  wimp.events();
}
const row = (index) => 800 - 44 * index - 22;
const hover = (x, y) => wimp.move(x, y).events(17);
const isShown = () => wimp.colourAt(410, 790) !== 4;
const highlighted = () => {
  machine.swi("Wimp_GetMenuState", 0, wimp.block);
  return wimp.read(wimp.read(9).indexOf(-1));
};

afterEach(() => {
  machine.swi("Wimp_CreateMenu", 0, -1);
  wimp.move(0, 0).events();
});

it("highlights an item, reports the choice and closes", () => {
  open(menu({ text: "One", flags: 2 }, { text: "Two" }));
  hover(500, row(1) - 24);
  expect([wimp.colourAt(600, row(0)), wimp.colourAt(600, row(1) - 24), highlighted()]).toEqual([0, 7, [1]]);
  expect(wimp.click(500, row(1) - 24).events(9, 17)).toEqual([[9, 1]]);
  expect(isShown()).toBe(false);
});

it("opens a submenu at the arrow, and decodes the choice", () => {
  const address = menu({ text: "File" }, { text: "Colour", submenu: menu({ text: "Red" }, { text: "Blue" }) });
  open(address);
  hover(640, row(1));
  expect(wimp.click(750, row(2)).poll()).toEqual([9, 1, 1]);
  machine.swi("Wimp_DecodeMenu", 0, address, wimp.block, wimp.block + 64);
  expect(machine.memory.readString(wimp.block + 64)).toBe("Colour.Blue");
});

it("stays open, with its submenu, when it is created again after Adjust", () => {
  const address = menu({ text: "More", submenu: menu({ text: "Item" }) });
  open(address);
  hover(640, row(0));
  expect(wimp.click(750, row(0), ADJUST).poll()).toEqual([9, 0, 0]);
  expect(wimp.call("GetPointerInfo", [], 3)[2]).toBe(ADJUST);
  machine.swi("Wimp_CreateMenu", 0, address, 0, 0);
  wimp.events();
  expect([isShown(), highlighted()]).toEqual([true, [0, 0]]);
});

it("says when it is closed with nothing chosen, which only Adjust on a shaded item does not do", () => {
  const address = menu({ text: "Grey", iconFlags: 1 << 22 });
  const deleted = () => wimp.events(9, 17).map((event) => event.slice(5));
  open(address);
  wimp.click(500, row(0), ADJUST);
  expect([deleted(), isShown()]).toEqual([[], true]);
  const ways = [
    () => wimp.click(500, row(0)),
    () => wimp.click(1000, 1000),
    () => wimp.press("Escape"),
    () => machine.swi("Wimp_CreateMenu", 0, -1),
  ];
  for (const close of ways) {
    open(address);
    close();
    expect([deleted(), isShown()]).toEqual([[[0x400c9, address]], false]);
  }
});

it("stays where it is when it is created again while it is open", () => {
  const address = menu({ text: "One" });
  open(address);
  machine.swi("Wimp_CreateMenu", 0, address, 900, 400);
  expect([wimp.events(17), isShown(), wimp.colourAt(910, 390)]).toEqual([[], true, 4]);
});

it("opens a menu that is its own submenu only eight deep", () => {
  const address = menu({ text: "Again", submenu: 1 });
  machine.memory.writeWord(address + 16, 100);
  machine.memory.writeWord(address + 32, address);
  machine.swi("Wimp_CreateMenu", 0, address, 2, 800);
  for (let depth = 0; depth < 9; depth++) hover(140 + 152 * depth, row(0));
  expect([wimp.colourAt(10 + 152 * 7, 790) !== 4, wimp.colourAt(10 + 152 * 8, 790)]).toEqual([true, 4]);
});

it("warns before a submenu, which may be a dialogue box that takes the caret", () => {
  const field = [0, -48, 200, 0, 0x0700f121, wimp.string("name", 16), -1, 16];
  const dialogue = wimp.window([0, 0, 200, 100], { flags: 0x84000012, icons: [field] });
  wimp.call("CloseWindow", [dialogue]);
  open(menu({ text: "First" }, { text: "Save", flags: 8, submenu: 1 }));
  const [[, , , , , action, submenu, x, y, ...path]] = hover(640, row(1));
  expect([action, submenu, y, path]).toEqual([0x400c0, 1, 756, [1, -1]]);
  machine.swi("Wimp_CreateSubMenu", 0, dialogue, x, y);
  const state = wimp.state(dialogue);
  expect([state[1], state[4], (state[8] >> 16) & 1]).toEqual([x, y, 1]);
  expect(wimp.call("GetCaretPosition", [], 6)).toEqual([
    dialogue,
    0,
    expect.anything(),
    expect.anything(),
    expect.anything(),
    4,
  ]);
  hover(500, row(0));
  expect([(wimp.state(dialogue)[8] >> 16) & 1, wimp.call("GetCaretPosition", [], 1)]).toEqual([0, [-1]]);
});

it("takes text into a writable item, which Return chooses", () => {
  const buffer = wimp.string("", 16);
  open(menu({ text: "Name" }, { flags: 4, iconFlags: 0x100, data: [buffer, -1, 16] }));
  hover(500, row(1));
  expect(wimp.type("Ada\r").events(8, 9)).toEqual([[9, 1]]);
  expect(machine.memory.readString(buffer)).toBe("Ada");
});

it("gives errors for a menu with no end, and for a submenu with no tree", () => {
  const endless = machine.allocate(0x20000);
  machine.memory.writeWord(endless + 20, 44);
  expect(() => open(endless)).toThrow(/not enough memory to create this window or menu/);
  expect(() => machine.swi("Wimp_CreateSubMenu", 0, menu({}), 0, 0)).toThrow("Submenus require a parent menu tree");
});
