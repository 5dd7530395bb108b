import { describe, expect, it } from "vitest";
import { Validation } from "../../../swi/wimp/windows/validation.ts";
import { ADJUST, button, bytes, desk, MENU, on, place, SELECT, SELECTED, showing } from "./support.ts";

const wimp = desk();
const { machine } = wimp;
let window = 0;

const field = (row, buffer, validation, size = 16) => [
  ...place(row),
  0x0700f121,
  buffer,
  wimp.string(validation),
  size,
];
const selected = (...icons) => icons.map((icon) => (wimp.iconFlags(window, icon) & SELECTED) !== 0);
const clicks = () => wimp.events(6).map((event) => event[3]);

function show(icons, more) {
  window = showing(wimp, icons, more);
}

describe("button types", () => {
  // What is reported for a press, a release, a second press, its release, and then a drag.
  it.each([
    [0, [[], [], [], [], []]],
    [2, [[4], [], [4], [], [4]]],
    [3, [[4], [], [4], [], [4]]],
    [4, [[], [4], [], [4], []]],
    [5, [[], [], [4], [], []]],
    [6, [[4], [], [4], [], [4, 64]]],
    [7, [[], [4], [], [4], [64]]],
    [8, [[], [], [4], [], [64]]],
    [9, [[4], [], [4], [], [4]]],
    [10, [[1024], [], [4], [], [1024, 64]]],
    [11, [[4], [], [4], [], [4, 64]]],
    [14, [[4], [], [4], [], [4, 64]]],
    [15, [[], [], [], [], []]],
  ])("type %i", (type, expected) => {
    show([button(0, type)]);
    const seen = [SELECT, 0, SELECT, 0].map((buttons) => wimp.move(...on(0), buttons) && clicks());
    wimp.move(...on(0), SELECT).move(380, 770, SELECT);
    const dragged = clicks();
    wimp.move(390, 770, SELECT);
    expect([...seen, [...dragged, ...clicks()]]).toEqual(expected);
  });

  it("reports where a click was, and the Menu button whatever the type", () => {
    show([button(0, 0), button(1, 3, 1 << 22)], { buttonType: 3 });
    wimp
      .click(...on(0), MENU)
      .click(...on(1))
      .click(600, 400, ADJUST);
    expect(wimp.events(6)).toEqual([
      [6, 300, 770, 2, window, 0],
      [6, 300, 670, 4, window, -1],
      [6, 600, 400, 1, window, -1],
    ]);
  });

  it("repeats type 2 while it is held, and reports type 1 with no button", () => {
    show([button(0, 2), button(1, 1)]);
    wimp.move(...on(0), SELECT).events();
    machine.wait(40);
    expect(clicks()).toEqual([4]);
    wimp.move(...on(1));
    expect(clicks()).toContain(0);
  });

  it("keeps a click for later while clicks are masked", () => {
    show([button(0, 3)]);
    wimp.click(...on(0));
    expect(wimp.poll(0x70)).toEqual([0]);
    expect(clicks()).toEqual([4]);
  });

  it("selects one icon of a group, and turns over an icon of group 0", () => {
    show([button(0, 11, 1 << 16), button(1, 11, 1 << 16), button(2, 11)]);
    wimp
      .click(...on(0))
      .click(...on(2))
      .events();
    expect(selected(0, 1, 2)).toEqual([true, false, true]);
    expect([wimp.colourAt(...on(0)), wimp.colourAt(...on(1))]).toEqual([7, 11]);
    wimp
      .click(...on(1))
      .click(...on(2))
      .events();
    expect(selected(0, 1, 2)).toEqual([false, true, false]);
    machine.swi("Wimp_WhichIcon", window, wimp.block, SELECTED, SELECTED);
    expect(wimp.read(2)).toEqual([1, -1]);
    wimp.click(...on(1), ADJUST).events();
    expect(selected(0, 1)).toEqual([false, false]);
  });

  it("lets Adjust add to a group that allows it, and Select leave only one", () => {
    show([0, 1].map((row) => button(row, 11, (1 << 16) | (1 << 10))));
    wimp
      .click(...on(0))
      .click(...on(1), ADJUST)
      .events();
    expect(selected(0, 1)).toEqual([true, true]);
    wimp.click(...on(1)).events();
    expect(selected(0, 1)).toEqual([false, true]);
  });

  it("selects type 4 only until the pointer leaves, and reports type 7's release after a drag", () => {
    show([button(0, 4), button(1, 7)]);
    wimp.click(...on(0)).events();
    expect(selected(0)).toEqual([true]);
    wimp.move(...on(1), SELECT).events();
    wimp.move(380, 670, SELECT).events();
    wimp.move(380, 670);
    expect([clicks(), selected(0, 1)]).toEqual([[4], [false, true]]);
  });

  it("says when the pointer enters and leaves, and selects type 9 meanwhile", () => {
    show([button(0, 9)]);
    expect(wimp.move(...on(0)).events(4, 5)).toEqual([[5, window]]);
    expect(selected(0)).toEqual([true]);
    expect(wimp.move(1000, 770).events(4, 5)).toEqual([[4, window]]);
    expect(selected(0)).toEqual([false]);
  });
});

describe("the caret and keys", () => {
  const text = (address) => machine.memory.readString(address);
  const caret = () => wimp.call("GetCaretPosition", [], 6);
  const keys = () => wimp.events(8).map((event) => event[7]);

  it("goes to the nearest gap at a click, and gives the window the focus", () => {
    show([field(0, wimp.string("abcdef", 16), "")]);
    expect(
      wimp
        .click(200 + 6 + 2 * 16 + 5, 770)
        .events(12)
        .map((event) => event.slice(0, 3)),
    ).toEqual([[12, window, 0]]);
    expect(caret()).toEqual([window, 0, 6 + 2 * 16, -50, (1 << 24) | 40, 2]);
    expect([wimp.colourAt(238, 786), wimp.colourAt(330, 820), (wimp.state(window)[8] >> 20) & 1]).toEqual([11, 12, 1]);
    machine.swi("Wimp_SetCaretPosition", -1);
    expect(wimp.events(11)).toHaveLength(1);
    expect([wimp.colourAt(238, 786), wimp.colourAt(330, 820)]).toEqual([0, 2]);
  });

  it("goes without an event when its window is closed", () => {
    show([field(0, wimp.string("", 16), "")]);
    wimp.click(...on(0)).events();
    wimp.call("CloseWindow", [window]);
    expect([wimp.events(11), caret()[0]]).toEqual([[], -1]);
  });

  it("edits the buffer, up to its size", () => {
    const buffer = wimp.string("one two", 12);
    show([field(0, buffer, "", 12)]);
    machine.swi("Wimp_SetCaretPosition", window, 0, 0, 0, -1, 7);
    wimp.press("ArrowLeft", { shift: true }).type("\u00a3x ").press("Backspace").press("End").events();
    expect(text(buffer)).toBe("one \xa3xwo");
    wimp.press("ArrowRight", { ctrl: true }).type("123456").events();
    expect(text(buffer)).toBe("one \xa3xwo123");
    wimp.type("\x15").events();
    expect([text(buffer), caret()[5]]).toEqual(["", 0]);
  });

  it("gives the task the keys that it cannot use", () => {
    const buffer = wimp.string("", 16);
    show([field(0, buffer, "A0-9")]);
    machine.swi("Wimp_SetCaretPosition", window, 0, 0, 0, -1, 0);
    wimp.type("1x2\r").press("F1").press("F12", { ctrl: true }).press("Tab").press("Escape").press("ArrowUp");
    expect(keys()).toEqual([120, 13, 0x181, 0x1ec, 0x18a, 27, 0x18f]);
    expect(text(buffer)).toBe("12");
  });

  it("moves between fields for the K command", () => {
    show([0, 1].map((row) => field(row, wimp.string("", 16), "Krat")));
    machine.swi("Wimp_SetCaretPosition", window, 0, 0, 0, -1, 0);
    const after = (key) => [wimp.press(key) && keys(), caret()[1]];
    expect(["Enter", "Enter", "Tab", "ArrowUp"].map(after)).toEqual([
      [[], 1],
      [[13], 1],
      [[], 0],
      [[], 1],
    ]);
  });

  it("offers a key that is passed on to a window that wants hot keys", () => {
    const hot = wimp.window([900, 300, 1000, 400], { flags: 0x80001010 });
    show([], { buttonType: 15 });
    wimp.click(400, 400).events();
    expect(wimp.press("F3").poll()).toEqual([8, ...caret(), 0x183]);
    machine.swi("Wimp_ProcessKey", 0x183);
    expect(wimp.poll()[7]).toBe(0x183);
    machine.swi("Wimp_ProcessKey", 0x183);
    expect(wimp.poll()).toEqual([0]);
    wimp.call("DeleteWindow", [hot]);
  });

  it.each([
    ["A0-9a-z~dpu", "5c", "dA "],
    ["A~0-9", "aZ ", "05"],
    ["Aa-z~m-p~n", "an", "mo"],
    ["D*;a\\;\\-x", ";-x", "a*"],
  ])("reads the characters that %s allows", (command, allowed, refused) => {
    const validation = new Validation(command);
    expect([...allowed, ...refused].filter((character) => validation.allows(character)).join("")).toBe(allowed);
  });
});

describe("drags", () => {
  function dragTo(type, x, y) {
    show([], { buttonType: 6 });
    wimp.move(300, 500, SELECT).events();
    wimp.call("DragBox", [window, type, 280, 480, 320, 520, 200, 300, 700, 800]);
    wimp.move(x, y, SELECT).events();
    return wimp.move(x, y).events(7);
  }

  it("keeps a fixed box within its parent", () => expect(dragTo(5, 1000, 540)).toEqual([[7, 660, 520, 700, 560]]));

  it("calls a task's own routines to draw and remove the box", () => {
    const { symbols } = machine.load("draw STMIA r12,{r0-r3}\n MOV pc,lr\nremove STR r0,[r12,#16]\n MOV pc,lr\n");
    const record = machine.allocate(20);
    wimp.move(300, 500, SELECT).events();
    wimp.call("DragBox", [0, 8, 280, 480, 320, 520, 0, 0, 1600, 1200, record, symbols.draw, symbols.remove, 0]);
    wimp.events();
    wimp.move(400, 500, SELECT).events();
    expect(wimp.read(5, record)).toEqual([380, 480, 420, 520, 280]);
    expect(wimp.move(400, 500).events(7)).toEqual([[7, 380, 480, 420, 520]]);
  });

  it("keeps the pointer, and not the box, on the screen for DragASprite's bit 6", () => {
    wimp.move(300, 500, SELECT).events();
    machine.swi("DragASprite_Start", 0x45, 1, "directory", bytes([280, 480, 320, 520]));
    expect(wimp.move(0, 0, SELECT).move(0, 0).events(7)).toEqual([[7, -20, -20, 20, 20]]);
  });

  it("moves the bottom right corner of a rubber box, and leaves no trace", () => {
    expect(dragTo(6, 400, 400)).toEqual([[7, 280, 380, 420, 520]]);
    expect([wimp.colourAt(280, 380), wimp.colourAt(282, 518)]).toEqual([0, 0]);
  });

  it("keeps the pointer within the parent while a point is dragged, and reports where it ended", () => {
    const pointer = () => wimp.call("GetPointerInfo", [], 2);
    expect([dragTo(7, 1500, 1100), pointer()]).toEqual([[[7, 700, 800, 700, 800]], [700, 800]]);
    wimp.move(1500, 1100).events();
    expect(pointer()).toEqual([1500, 1100]);
  });

  it("scrolls both ways for type 12", () => {
    dragTo(12, 1500, 0);
    expect(wimp.state(window).slice(5, 7)).toEqual([500, -500]);
  });
});
