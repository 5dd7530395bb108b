import { OsError } from "swibox";
import { boot } from "swibox/testing";
import { onTestFinished } from "vitest";

export const TASK = 0x4b534154;
export const [ADJUST, MENU, SELECT] = [1, 2, 4];
/** The desktop's default mode has 800 by 600 pixels, each of 2 by 2 OS units. */
export const [WIDTH, HEIGHT] = [1600, 1200];
/** The standard palette, from the RISC OS 3 manual. */
export const WIMP_RGB = [
  0xffffff, 0xdddddd, 0xbbbbbb, 0x999999, 0x777777, 0x555555, 0x333333, 0x000000, 0x004499, 0xeeee00, 0x00cc00,
  0xdd0000, 0xeeeebb, 0x558800, 0xffbb00, 0x00bbff,
];
/** Every tool, moveable, and redrawn by the Wimp. */
const FURNISHED = 0xff000012;

export const bytes = (words) => new Uint8Array(Int32Array.from(words).buffer);
export const twelve = (text) => [
  ...new Int32Array(Uint8Array.from(Buffer.from(text.padEnd(12, "\0"), "latin1")).buffer),
];
export const mouseAt = (x, y, buttons = 0) => ({
  type: "mouse",
  x: (x + 0.5) / WIDTH,
  y: (HEIGHT - y - 0.5) / HEIGHT,
  buttons,
});

export function windowWords({
  flags = FURNISHED,
  extent = [0, -1000, 1000, 0],
  background = 0,
  buttonType = 0,
  icons = [],
  title = "Test",
} = {}) {
  const colours = [7 | (2 << 8) | (7 << 16) | (background << 24), 3 | (1 << 8) | (12 << 16)];
  return [
    0,
    0,
    0,
    0,
    0,
    0,
    -1,
    flags,
    ...colours,
    ...extent,
    0x19,
    buttonType << 12,
    1,
    0x10001,
    ...twelve(title),
    icons.length,
    ...icons.flat(),
  ];
}

/** A machine on which the test itself is a task. The system font keeps sizes to simple arithmetic. */
export function desk({ initialise = [200, TASK, "Test"], ...options } = {}) {
  const machine = boot(options);
  // An error that nothing trapped would end the task.
  machine.swi = (...call) => {
    const { registers, error } = machine.with((os) => {
      try {
        return { registers: os.swi(...call) };
      } catch (error) {
        if (error instanceof OsError) return { error };
        throw error;
      }
    });
    if (error) throw error;
    return registers;
  };
  const block = machine.allocate(1024);
  const read = (count, address = block) => [...new Int32Array(machine.memory.readBytes(address, 4 * count).buffer)];
  const SIZES = { 0: 0, 1: 1, 2: 8, 3: 1, 4: 1, 5: 1, 6: 5, 7: 4, 8: 7, 10: 10, 11: 6, 12: 6, 13: 2 };

  const self = {
    machine,
    block,
    read,
    handle: 0,
    /** Calls a SWI on a block of words, and returns what is then in the block. */
    call(name, words, count = words.length) {
      machine.memory.writeBytes(block, bytes(words));
      machine.swi(`Wimp_${name}`, 0, block);
      return read(count);
    },
    string(text, size = text.length + 1) {
      const address = machine.allocate(size);
      machine.memory.writeBytes(address, Buffer.from(`${text}\0`, "latin1"));
      return address;
    },
    create: (description) => machine.swi("Wimp_CreateWindow", 0, bytes(windowWords(description)))[0],
    open: (window, visible, scroll = [0, 0], behind = -1) =>
      self.call("OpenWindow", [window, ...visible, ...scroll, behind]),
    window(visible, description) {
      const window = self.create(description);
      self.open(window, visible);
      return window;
    },
    state: (window) => self.call("GetWindowState", [window], 9),
    iconFlags: (window, icon) => self.call("GetIconState", [window, icon], 7)[6],
    poll(mask = 0, pollWord = 0) {
      const [reason] = machine.swi("Wimp_Poll", mask, block, 0, pollWord);
      const length = reason === 9 ? read(16).indexOf(-1) : (SIZES[reason] ?? read(1)[0] / 4);
      return [reason, ...read(length)];
    },
    /** Polls until there is nothing left, and returns the events with these reasons. Windows are opened when asked. */
    events(...reasons) {
      const events = [];
      for (let event = self.poll(); event[0] !== 0; event = self.poll()) {
        if (event[0] === 2) machine.swi("Wimp_OpenWindow", 0, block);
        events.push(event);
      }
      return events.filter(([reason]) => reasons.includes(reason));
    },
    /** The rectangles of a redraw or an update. */
    rectangles(name, words, draw = () => {}) {
      const found = [];
      machine.memory.writeBytes(block, bytes(words));
      for (
        let [more] = machine.swi(`Wimp_${name}`, 0, block);
        more;
        [more] = machine.swi("Wimp_GetRectangle", 0, block)
      ) {
        found.push(read(11).slice(7));
        draw();
      }
      return found;
    },
    send(...messages) {
      machine.port.inbox.push(...messages);
      machine.wait(1);
      return self;
    },
    move: (x, y, buttons) => self.send(mouseAt(x, y, buttons)),
    click: (x, y, button = SELECT) => self.send(mouseAt(x, y), mouseAt(x, y, button), mouseAt(x, y)),
    type: (text) => self.send({ type: "text", text }),
    press: (key, modifiers) => self.send({ type: "key", key, ...modifiers }),
    /** The Wimp colour at a point. */
    colourAt: (x, y) => machine.swi("OS_ReadPoint", x, y)[2],
  };
  machine.with((os) => os.variables.set("Wimp$Font", ""));
  if (initialise) {
    self.handle = machine.swi("Wimp_Initialise", ...initialise)[1];
    self.events();
  }
  return self;
}

export const area = (boxes) => boxes.reduce((sum, [x0, y0, x1, y1]) => sum + (x1 - x0) * (y1 - y0), 0);

export const SELECTED = 1 << 21;

/** In a window that `showing` opens, the icon in row n covers 200 to 400 across, and from 800 - 100n down by 60. */
export const place = (row) => [0, -60 - 100 * row, 200, -100 * row];
export const on = (row) => [300, 770 - 100 * row];
export const button = (row, type, flags = 0) => [...place(row), 0xb7000021 | (type << 12) | flags, ...twelve("")];

/** Opens a window of icons for the length of a test. */
export function showing(wimp, icons, more) {
  const window = wimp.window([200, 300, 700, 800], { icons, ...more });
  wimp.events();
  onTestFinished(() => {
    wimp.machine.swi("XWimp_DeleteWindow", 0, bytes([window]));
    wimp.move(0, 0).events();
  });
  return window;
}
