import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { applyUpdate, decodeUpdate, flashes, paintPicture } from "../../../swi/vdu/messages.ts";
import { numbered, TerminalScreen } from "./terminal-screen.ts";

describe("the canvas feed", () => {
  let screen;
  let picture;

  /** Lets real time pass, and gives the updates that were sent. */
  function updates(milliseconds = 40) {
    vi.advanceTimersByTime(milliseconds);
    screen.machine.wait(1);
    const sent = screen.machine.port.sent.splice(0).filter(({ type }) => type === "screen");
    const decoded = sent.map(({ update }) => decodeUpdate(update));
    picture = decoded.reduce(applyUpdate, picture);
    return decoded;
  }

  function expectSamePicture() {
    const { rgba } = screen.machine.screen.image();
    const painted = new Uint8Array(rgba.length);
    paintPicture(picture, painted);
    expect(Buffer.compare(painted, rgba)).toBe(0);
  }

  beforeEach(() => {
    vi.useFakeTimers({ toFake: ["performance"] });
    screen = new TerminalScreen(100, 24);
    picture = undefined;
  });
  afterEach(() => void vi.useRealTimers());

  it("sends no pixels for text, unless the canvas is watched", () => {
    screen.vdu(17, 130, 12, ...numbered(50).map((line) => `${line}\r\n`));
    expect(updates().flatMap(({ areas }) => areas)).toEqual([]);
    expect(picture).toMatchObject({ graphical: false, text: { columns: 100, rows: 24, fixed: false } });
    screen.send({ type: "watch-canvas", watched: true });
    updates();
    expectSamePicture();
    expect(picture.cursor).toMatchObject({ x: 0, y: 23 * 8 + 7, width: 8, height: 1 });
  });

  it.each([
    ["a point", () => screen.plot([69, 1, 1])],
    ["a poke", () => screen.machine.memory.writeByte(screen.variables(148)[0], 1)],
    ["a redefined character", () => screen.vdu23(65, 255).vdu("A")],
    ["a teletext mosaic", () => screen.mode(7).vdu(145, 255)],
  ])("turns graphical for %s, and back once that has been gone for a while", (_, draw) => {
    draw();
    updates();
    expect(picture.graphical).toBe(true);
    expectSamePicture();
    screen.vdu(12);
    updates();
    expect(picture.graphical).toBe(true);
    updates(1000);
    expect(picture.graphical).toBe(false);
  });

  it("sends only what has changed, and nothing while nothing does", () => {
    screen.mode(9).plot([69, 0, 0]);
    updates();
    expect(updates()).toEqual([]);
    screen.plot([4, 10, 250], [101, 12, 251], [69, 300, 5]);
    expect(updates().flatMap(({ areas }) => areas)).toEqual([
      { x: 10, y: 4, width: 3, height: 2 },
      { x: 300, y: 250, width: 1, height: 1 },
    ]);
    screen.vdu(19, 7, 9, 0, 0, 0);
    expect(updates().map(({ areas }) => areas)).toEqual([[]]);
    expectSamePicture();
    expect([flashes(picture), picture.colours.firstTime]).toEqual([true, 500]);
  });

  it("notices a plot at once after a long rest, and a poke soon", () => {
    const [start] = screen.mode(9).plot([69, 0, 0]).variables(148);
    updates();
    updates(5000);
    screen.machine.memory.writeByte(start, 1);
    expect(updates(300)).toHaveLength(1);
    updates(5000);
    screen.plot([69, 9, 9]);
    expect(updates()).toHaveLength(1);
  });

  it("sends at most a frame for each vsync, and none while the link is congested", () => {
    screen.mode(9);
    const frames = Array.from({ length: 100 }, (_, x) => screen.plot([69, x, 0]) && updates(2)).flat();
    expect(frames.length).toBeLessThanOrEqual(200 / 20 + 1);
    screen.machine.port.congested = true;
    screen.plot([69, 5, 5]);
    expect(updates()).toEqual([]);
    screen.machine.port.congested = false;
    updates();
    expectSamePicture();
  });
});
