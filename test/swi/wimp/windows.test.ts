import { afterEach, describe, expect, it } from "vitest";
import { failure } from "../../support/errors.ts";
import { seededRandom } from "../../support/random.ts";
import { ADJUST, area, bytes, desk, SELECT, twelve, WIMP_RGB, windowWords } from "./support.ts";

const OWN_REDRAW = 0xff000002;
const wimp = desk();
const { machine } = wimp;
const made = [];
const window = (...args) => made[made.push(wimp.window(...args)) - 1];

afterEach(() => {
  for (const handle of made.splice(0)) machine.swi("XWimp_DeleteWindow", 0, bytes([handle]));
  wimp.move(0, 0).events();
});

describe("opening", () => {
  it("paints the backdrop, the icon bar and a window in the standard palette", () => {
    window([200, 400, 600, 800], { background: 13 });
    wimp.events();
    const image = machine.screen.image();
    const at = (x, y) => image.colourAt(x / 2, 599 - y / 2);
    expect([at(1000, 1000), at(800, 60), at(400, 600), at(198, 600)]).toEqual(
      [4, 1, 13, 7].map((colour) => WIMP_RGB[colour]),
    );
  });

  it("gives the outline a pixel's line, and 40 units for each bar", () => {
    const handle = window([200, 400, 600, 800]);
    expect(wimp.call("GetWindowOutline", [handle], 5).slice(1)).toEqual([198, 358, 642, 842]);
  });

  it("takes the furniture from bits 0, 2 and 3 when bit 31 is clear", () => {
    const handle = window([200, 400, 600, 800], { flags: 0b10101 });
    expect(wimp.call("GetWindowOutline", [handle], 5).slice(1)).toEqual([198, 398, 642, 842]);
  });

  it.each([
    [0x1f, 0x7f],
    [0x93, 0x04],
    [0x83000010, 0x80],
    [0xa8000010, 0x80],
  ])("gives back flags %i with the parts that the frame has", (flags, parts) => {
    expect(wimp.state(window([200, 400, 600, 800], { flags }))[8] >>> 24).toBe(parts);
  });

  it("is at full size when it shows its whole extent, and has room for its tools whatever that is", () => {
    const state = (extent) => wimp.state(window([200, 400, 600, 800], { extent }));
    expect([state([0, -300, 300, 0])[8], state([0, -300, 500, 0])[8]].map((flags) => (flags >> 18) & 1)).toEqual([
      1, 0,
    ]);
    expect(state([0, 0, -8, -100]).slice(1, 5)).toEqual([200, 800 - 104, 200 + 120, 800]);
  });

  it("goes to the bottom when it is opened behind what is not an open window", () => {
    const [a, b] = [window([200, 400, 600, 800]), window([200, 400, 600, 800])];
    wimp.open(b, [200, 400, 600, 800], [0, 0], 0);
    expect(wimp.state(b)[7]).toBe(a);
  });

  it("keeps the size and the scroll offsets within the extent, and on whole pixels", () => {
    const handle = window([0, 0, 0, 0], { extent: [0, -300, 500, 0] });
    expect(wimp.open(handle, [101, 201, 901, 901], [70, -90]).slice(1, 7)).toEqual([100, 600, 600, 900, 0, 0]);
    expect(wimp.open(handle, [100, 700, 300, 900], [999, -999]).slice(5, 7)).toEqual([300, -100]);
  });

  it("forces a window onto the screen when it first opens, unless it may leave", () => {
    expect(wimp.state(window([-100, 400, 300, 800])).slice(1, 5)).toEqual([2, 400, 402, 800]);
    expect(wimp.state(window([-100, 400, 300, 800], { flags: 0xff000052 }))[1]).toBe(-100);
  });

  it("stacks windows, and says which are covered", () => {
    const [a, b, c] = [0, 100, 200].map((x) => window([200 + x, 400, 600 + x, 800]));
    const behind = () => [a, b, c].map((handle) => wimp.state(handle)[7]);
    expect(behind()).toEqual([b, c, -1]);
    expect([a, c].map((handle) => (wimp.state(handle)[8] >> 16) & 3)).toEqual([1, 3]);
    wimp.open(c, [400, 400, 800, 800], [0, 0], -2);
    expect(behind()).toEqual([b, -1, a]);
    wimp.open(c, [400, 400, 800, 800], [0, 0], b);
    expect(behind()).toEqual([c, -1, b]);
  });

  it("gives back the whole block, or just its header", () => {
    const icons = [[8, -60, 200, -8, 0x17000001, ...twelve("Label")]];
    const handle = window([200, 400, 600, 800], { icons });
    expect(wimp.call("GetWindowInfo", [handle], 31).slice(9)).toEqual(windowWords({ icons }).slice(8));
    machine.memory.writeWord(wimp.block + 92, 12345);
    machine.swi("Wimp_GetWindowInfo", 0, wimp.block + 1);
    expect(machine.memory.readWord(wimp.block + 92)).toBe(12345);
  });
});

describe("redrawing", () => {
  function redraw(colour) {
    const [reason, handle] = wimp.poll();
    expect(reason).toBe(1);
    return wimp.rectangles("RedrawWindow", [handle], () => {
      machine.swi("Wimp_SetColour", 128 + colour);
      machine.swi("OS_WriteC", 16);
    });
  }

  it("asks only for what is not covered, and clips drawing to it", () => {
    window([200, 400, 600, 800], { flags: OWN_REDRAW });
    window([400, 600, 800, 1000], { flags: 0x80000010 });
    const rectangles = redraw(11);
    expect(area(rectangles)).toBe(400 * 400 - 202 * 202);
    expect([
      wimp.colourAt(300, 700),
      wimp.colourAt(500, 500),
      wimp.colourAt(500, 700),
      wimp.colourAt(100, 700),
    ]).toEqual([11, 11, 0, 4]);
    expect(wimp.poll()).toEqual([0]);
  });

  it("copies a window that moves, and asks for the strip that scrolling uncovers", () => {
    const handle = window([200, 400, 600, 800], { flags: OWN_REDRAW });
    redraw(11);
    wimp.open(handle, [260, 420, 660, 820]);
    expect(wimp.poll()).toEqual([0]);
    expect([wimp.colourAt(650, 810), wimp.colourAt(210, 410)]).toEqual([11, 4]);
    wimp.open(handle, [260, 420, 660, 820], [0, -40]);
    expect(redraw(10)).toEqual([[260, 420, 660, 460]]);
  });

  it("asks for what a closed window hid, and for what is forced", () => {
    const handle = window([200, 400, 600, 800], { flags: OWN_REDRAW });
    const cover = window([300, 500, 400, 600], { flags: 0x80000010 });
    redraw(11);
    wimp.call("CloseWindow", [cover]);
    expect(redraw(11)).toEqual([[298, 498, 402, 602]]);
    machine.swi("Wimp_ForceRedraw", handle, 10, -50, 30, -20);
    expect(redraw(11)).toEqual([[210, 750, 230, 780]]);
  });

  it("gives the whole window to a task that redraws it unasked", () => {
    const handle = window([200, 400, 600, 800], { flags: OWN_REDRAW });
    redraw(11);
    expect(wimp.rectangles("RedrawWindow", [handle])).toEqual([[200, 400, 600, 800]]);
  });

  it("holds a redraw back while it is masked, and does not ask twice for one that is ignored", () => {
    const handle = window([200, 400, 600, 800], { flags: OWN_REDRAW, background: 9 });
    expect(wimp.poll(2)).toEqual([0]);
    expect([wimp.poll(), wimp.poll()]).toEqual([[1, handle], [0]]);
    expect(wimp.colourAt(300, 700)).toBe(9);
  });

  it("updates without clearing, and copies blocks", () => {
    const handle = window([200, 400, 600, 800], { flags: OWN_REDRAW });
    redraw(11);
    const plot = () => machine.swi("Wimp_PlotIcon", 0, bytes([0, -20, 20, 0, 0xa0000020, 0, 0, 0]));
    expect(wimp.rectangles("UpdateWindow", [handle, -50, -100, 100, 50], plot)).toEqual([[200, 700, 300, 800]]);
    machine.swi("Wimp_BlockCopy", handle, 0, -20, 20, 0, 200, -220);
    expect([wimp.colourAt(210, 790), wimp.colourAt(250, 750), wimp.colourAt(410, 590)]).toEqual([10, 11, 10]);
    machine.swi("Wimp_BlockCopy", handle, 600, -20, 620, 0, 100, -20);
    expect(redraw(11)).toEqual([[300, 780, 320, 800]]);
  });
});

describe("the frame", () => {
  const requests = () => wimp.events(2).map((event) => event.slice(2));
  function drag(x, y, toX, toY, button = SELECT) {
    wimp.move(x, y, button).events();
    wimp.move(toX, toY, button).events();
    wimp.move(toX, toY).events();
  }

  it("names each part to Wimp_GetPointerInfo", () => {
    const handle = window([200, 400, 600, 800]);
    const points = [
      [400, 600],
      [220, 820],
      [260, 820],
      [400, 820],
      [620, 820],
      [620, 780],
      [620, 600],
      [620, 420],
      [620, 380],
      [220, 380],
      [400, 380],
      [580, 380],
      [198, 600],
    ];
    const found = points.map(([x, y]) => wimp.move(x, y).call("GetPointerInfo", [], 5));
    expect(found).toEqual(points.map(([x, y], index) => [x, y, 0, handle, -1 - index]));
  });

  it("moves by the title, and comes to the front for Select but not for Adjust", () => {
    const [a, b] = [window([200, 400, 600, 800]), window([900, 400, 1300, 800])];
    drag(400, 820, 440, 900, ADJUST);
    expect(wimp.state(a).slice(1, 8)).toEqual([240, 480, 640, 880, 0, 0, b]);
    drag(440, 900, 400, 820);
    expect(wimp.state(a).slice(1, 8)).toEqual([200, 400, 600, 800, 0, 0, -1]);
  });

  it("resizes, toggles, goes back and asks to close", () => {
    const other = window([1100, 200, 1300, 400]);
    const handle = window([200, 400, 600, 800], { extent: [0, -600, 700, 0] });
    drag(620, 380, 680, 300);
    expect(wimp.state(handle).slice(1, 5)).toEqual([200, 320, 660, 800]);
    wimp.click(680, 820);
    expect(requests()).toEqual([[200, 200, 900, 800, 0, 0, -1]]);
    expect(wimp.state(handle)[8] & (1 << 18)).not.toBe(0);
    wimp.click(920, 820);
    expect(requests()).toEqual([[200, 320, 660, 800, 0, 0, -1]]);
    wimp.click(220, 820).events();
    expect(wimp.state(handle)[7]).toBe(other);
    expect(wimp.click(260, 820).events(3)).toEqual([[3, handle]]);
  });

  it("scrolls by arrows, pages and the slider", () => {
    const handle = window([200, 400, 600, 800]);
    const scrollAfter = (action) => {
      action();
      wimp.events();
      return wimp.state(handle).slice(5, 7);
    };
    expect(scrollAfter(() => wimp.click(620, 420))).toEqual([0, -32]);
    expect(scrollAfter(() => wimp.click(620, 420, ADJUST))).toEqual([0, 0]);
    expect(scrollAfter(() => wimp.click(540, 380))).toEqual([400, 0]);
    expect(scrollAfter(() => drag(620, 740, 620, 100))).toEqual([400, -600]);
  });

  it("leaves scrolling to a window that asks for scroll requests", () => {
    const handle = window([200, 400, 600, 800], { flags: 0xff000212 });
    const open = [handle, 200, 400, 600, 800, 0, 0, -1];
    expect(wimp.click(620, 420).click(540, 380).events(2, 10)).toEqual([
      [10, ...open, 0, -1],
      [10, ...open, 2, 0],
    ]);
  });
});

describe("faults", () => {
  it.each([
    ["an unknown window", 0x288, () => wimp.state(1234)],
    ["a block in page zero", 0x29f, () => machine.swi("Wimp_CreateWindow", 0, 0)],
    ["a block in no memory", 0x80000002, () => machine.swi("Wimp_CreateWindow", 0, 0x7f000000)],
    ["a wild count of icons", 0x284, () => machine.swi("Wimp_CreateWindow", 0, bytes(windowWords().with(21, 1 << 30)))],
    [
      "an icon whose text is nowhere",
      0x80000002,
      () => wimp.create({ icons: [[0, 0, 8, 8, 0x101, 0x7f000000, -1, 8]] }),
    ],
    ["a caret in an unknown icon", 0x2a1, () => machine.swi("Wimp_SetCaretPosition", window([200, 400, 600, 800]), 3)],
    ["a rectangle with no redraw", 0x286, () => wimp.call("GetRectangle", [window([200, 400, 600, 800])])],
    ["a text mode", 0x29c, () => machine.swi("Wimp_SetMode", 7)],
  ])("gives an error for %s", (_, number, action) => {
    expect(action).toThrow(failure(number));
  });
});

describe("modes and palettes", () => {
  it("announces a change of mode, and has windows brought back onto the screen", () => {
    const own = desk();
    const handle = own.window([1100, 700, 1500, 1100]);
    own.machine.swi("Wimp_SetMode", 12);
    expect(own.events(2, 17).map((event) => (event[0] === 17 ? event[5] : event[1]))).toEqual([0x400c1, handle]);
    expect(own.call("GetWindowOutline", [handle], 5).slice(3)).toEqual([1280, 1024]);
    expect(own.machine.swi("Wimp_ReadSysInfo", 1)[0]).toBe(12);
  });

  it("reads and sets the palette", () => {
    const own = desk();
    const palette = own.call("ReadPalette", [], 20);
    expect(palette[11]).toBe(0x0000d00b);
    own.machine.swi("Wimp_ReadPalette", 0, own.block, 0x45555254);
    expect(own.read(12)[11]).toBe(0x0000dd0b);
    own.call("SetPalette", palette.with(4, 0x80400000));
    expect(own.machine.screen.image().colourAt(10, 10)).toBe(0x004488);
  });

  it("takes a mode string outside the desktop", () => {
    const { machine: plain } = desk({ initialise: null });
    plain.command("WimpMode X320 Y240 C16M");
    expect([11, 12, 9].map((variable) => plain.swi("OS_ReadModeVariable", -1, variable)[2])).toEqual([319, 239, 5]);
    expect(() => plain.command("WimpMode X320")).toThrow(/^Syntax/);
  });
});

it("leaves the same picture after any run of changes as a redraw of the whole screen does", () => {
  const own = desk();
  const icons = [[20, -100, 300, -40, 0x0700f13d, own.string("text", 16), -1, 16]];
  const handles = [8, 9, 10, 11].map((background) => own.window([200, 400, 600, 800], { background, icons }));
  const { below, pick } = seededRandom(7);
  const pixels = () => Buffer.from(own.machine.screen.image().rgba);
  const changes = [
    (handle) => own.call("CloseWindow", [handle]),
    (handle) => own.machine.swi("Wimp_SetCaretPosition", handle, 0, 0, 0, -1, below(5)),
    (handle, [x0, y0, x1, y1, ...scroll], by) =>
      own.open(handle, [x0 + by(), y0, x1 + by(), y1 + by()], scroll.slice(0, 2), pick([-1, -2, ...handles])),
    (handle, [x0, y0, x1, y1, , , behind]) => own.open(handle, [x0, y0, x1, y1], [below(100), -below(100)], behind),
    (handle, [x0, y0, x1, y1, x, y, behind], by, dx = by(), dy = by()) =>
      own.open(handle, [x0 + dx, y0 + dy, x1 + dx, y1 + dy], [x, y], behind),
  ];
  for (let round = 0; round < 20; round++) {
    for (let step = 0; step < 6; step++) {
      const handle = pick(handles);
      pick(changes)(handle, own.state(handle).slice(1), () => below(400) - 200);
      if (below(2)) own.events();
    }
    own.events();
    const before = pixels();
    own.machine.swi("Wimp_ForceRedraw", -1, 0, 0, 1600, 1200);
    own.events();
    expect(pixels().equals(before), `round ${round}`).toBe(true);
  }
});
