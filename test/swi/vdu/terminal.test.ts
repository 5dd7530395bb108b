import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { numbered, TerminalScreen } from "./terminal-screen.ts";

describe("a terminal", () => {
  it("sets the size of the text grid, until MODE fixes it", () => {
    const screen = new TerminalScreen(100, 20);
    expect(screen.variables(1, 2)).toEqual([99, 19]);
    screen.vdu("kept").send({ type: "resize", columns: 50, rows: 40 });
    expect([...screen.variables(1, 2), screen.lines()[0]]).toEqual([49, 39, "kept"]);
    screen.mode(9).send({ type: "resize", columns: 60, rows: 10 });
    expect(screen.variables(1, 2)).toEqual([39, 31]);
  });

  it.each([
    ["the boot mode", []],
    ["a mode with more rows than it", [22, 12]],
  ])("keeps what scrolls away in %s", async (_, start) => {
    const screen = new TerminalScreen(80, 10).vdu(start, ...numbered(100).map((line) => `${line}\r\n`));
    expect(await screen.shown()).toEqual([...numbered(100), ""]);
  });

  it("wraps its text afresh at each new width, and loses none", async () => {
    const screen = new TerminalScreen(10, 4).vdu("first\r\nabcdefghijkl\r\n*xy");
    const at = (columns) => {
      screen.terminal.resize(columns, 4);
      screen.send({ type: "resize", columns, rows: 4 });
      return screen.shown();
    };
    await screen.shown();
    expect(await at(5)).toEqual(["first", "abcde", "fghij", "kl", "*xy"]);
    expect(await at(20)).toEqual(["first", "abcdefghijkl", "*xy", "", ""]);
    expect(screen.swi("OS_Byte", 134).slice(1, 3)).toEqual([3, 1]);
  });

  it("keeps its grid while a program has moved the graphics origin", () => {
    const screen = new TerminalScreen(100, 20).vdu(29, 10, 0, 20, 0);
    screen.send({ type: "resize", columns: 50, rows: 40 });
    expect(screen.variables(1, 136, 137)).toEqual([99, 10, 20]);
  });

  it("can be given back its own grid, and keeps its text if it never lost that", () => {
    const screen = new TerminalScreen(100, 20).vdu("kept");
    const restore = () => screen.machine.with(() => screen.machine.inner.system.video.restoreStartingScreen());
    restore();
    expect(screen.lines()[0]).toBe("kept");
    screen.mode(2).plot([69, 1, 1]).vdu(21, 25);
    restore();
    screen.send({ type: "resize", columns: 90, rows: 20 });
    expect([screen.lit(), ...screen.variables(1, 2), screen.vdu("new").lines()[0]]).toEqual([0, 89, 19, "new"]);
  });

  it("leaves alone what a shell had printed", async () => {
    const screen = new TerminalScreen(40, 10, false);
    screen.terminal.write("$ swibox\r\n");
    expect((await screen.vdu("one\r\ntwo", 30, "O").shown()).slice(0, 3)).toEqual(["$ swibox", "One", "two"]);
  });

  it("is given a fresh line and its cursor back when the machine stops", async () => {
    const screen = new TerminalScreen(40, 10, false).vdu23(1, 0).vdu("\n\nlow", 30);
    screen.machine.stop();
    expect(screen.machine.output.endsWith("\x1b[?25h")).toBe(true);
    await screen.shown();
    expect(screen.terminal.buffer.active).toMatchObject({ cursorX: 0, cursorY: 3 });
  });

  it("shows colours, and changes them with the palette", async () => {
    const screen = new TerminalScreen(40, 10).vdu("a", 17, 1, 17, 132, "b");
    const cell = (column) => screen.terminal.buffer.active.getLine(0).getCell(column);
    await screen.shown();
    expect([cell(0).isFgDefault(), cell(1).getFgColor(), cell(1).getBgColor()]).toEqual([true, 0xff0000, 0x0000ff]);
    await screen.vdu(19, 1, 16, 1, 2, 3).shown();
    expect(cell(1).getFgColor()).toBe(0x010203);
    await screen.vdu(19, 1, 12, 0, 0, 0).shown();
    expect([cell(1).getFgColor(), cell(1).isBlink() !== 0]).toEqual([0xffff00, true]);
  });

  it("is redrawn, with its scrollback, for a page that has been reloaded", async () => {
    const screen = new TerminalScreen(40, 10).vdu(...numbered(30).map((line) => `${line}\r\n`), "*");
    const before = await screen.shown();
    screen.terminal.reset();
    screen.send({ type: "redraw" });
    expect(await screen.shown()).toEqual(before);
    expect(screen.terminal.buffer.active).toMatchObject({ cursorX: 1, cursorY: 9 });
  });

  it("holds a program up while the link is congested, and loses none of its lines", async () => {
    const screen = new TerminalScreen(80, 10);
    const { port } = screen.machine;
    const lines = numbered(1500).map((line) => line.padEnd(79, "."));
    const sentWhileWaiting = [];
    port.congested = true;
    port.sleep = () => {
      sentWhileWaiting.push(screen.machine.output.length);
      port.congested = sentWhileWaiting.length < 3;
    };
    screen.machine.with((os) => os.print(`${lines.join("\n")}\n`));
    expect(sentWhileWaiting).toEqual([0, 0, 0]);
    expect(await screen.shown()).toEqual([...lines, ""]);
  });

  it("matches the text grid after any mixture of text, moves, windows and scrolling", async () => {
    const screen = new TerminalScreen(12, 6);
    const small = fc.nat(7);
    const step = fc.oneof(
      fc.stringMatching(/^[a-z ]{1,15}$/),
      fc.constantFrom(8, 9, 10, 10, 11, 12, 13, 26, 30, 127),
      fc.tuple(fc.constant(31), small, small),
      fc.tuple(fc.constant(17), fc.constantFrom(1, 7, 128, 130)),
      fc.tuple(fc.constant(28), small, small, small, small),
      small.map((way) => [23, 7, 0, way, 0, 0, 0, 0, 0, 0]),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 30 }), async (steps) => {
        expect((await screen.vdu(...steps).shown()).slice(-6)).toEqual(screen.lines());
      }),
    );
  });
});
