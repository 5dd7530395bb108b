import { expect, test } from "vitest";
import { bootInteractive, byte, watchEvent, word } from "../console/support.ts";

const halves = (...values) => values.flatMap((value) => [value & 255, (value >> 8) & 255]);
const at = (x, y, buttons = 0) => ({ type: "mouse", x: (x + 0.5) / 1280, y: (1023.5 - y) / 1024, buttons });
const read = (machine) =>
  machine
    .swi("OS_Mouse")
    .slice(0, 3)
    .map((value) => value | 0);
const vdu = (machine, ...bytes) => machine.swi("OS_WriteN", Uint8Array.from(bytes), bytes.length);
const pointers = (machine) => machine.port.sent.filter(({ type }) => type === "pointer");

function bootInMode12() {
  const machine = bootInteractive();
  vdu(machine, 22, 12);
  return machine;
}

test("the position is in OS units, from the graphics origin", () => {
  const machine = bootInMode12();
  machine.send(at(700, 300));
  expect([read(machine), byte(machine, 128, 7), byte(machine, 128, 8)]).toEqual([
    [700, 300, 0],
    halves(700),
    halves(300),
  ]);
  vdu(machine, 29, ...halves(640, 512));
  expect([read(machine), word(machine, 21, [4], 5).slice(1)]).toEqual([[60, -212, 0], halves(60, -212)]);
});

test("each change of the buttons is an event, and is buffered with its place and time", () => {
  const machine = bootInMode12();
  const events = watchEvent(machine, 10, 4);
  machine.wait(7);
  machine.send(at(5, 5), at(10, 20, 4), at(11, 21, 4), at(12, 22, 4), at(30, 40), at(50, 60));
  expect(events.flat()).toEqual([10, 20, 4, 7, 30, 40, 0, 7]);
  expect(byte(machine, 128, 246)[0]).toBe(18);
  machine.wait(5);
  expect([1, 2, 3].flatMap(() => machine.swi("OS_Mouse").slice(0, 4))).toEqual([...events.flat(), 50, 60, 0, 12]);
});

test("the buttons are INKEY(-10) to (-12)", () => {
  const machine = bootInMode12();
  machine.send(at(0, 0, 0b101));
  expect([-10, -11, -12].map((key) => byte(machine, 129, key & 255, 255)[0])).toEqual([255, 0, 255]);
});

test("a claimant of MouseV stands in for the mouse", () => {
  const machine = bootInMode12();
  machine.with((os) => os.claim("MouseV", ({ r }) => r.set([1, 2, 4]) ?? "intercept"));
  expect(read(machine)).toEqual([1, 2, 4]);
});

test("the mouse can be moved, and confined until the mode changes", () => {
  const machine = bootInMode12();
  word(machine, 21, [3, ...halves(5000, 150)]);
  expect(read(machine)).toEqual([1279, 150, 0]);
  word(machine, 21, [1, ...halves(100, 100, 200, 200)]);
  machine.send(at(0, 900));
  expect(read(machine)).toEqual([100, 200, 0]);
  vdu(machine, 22, 12);
  machine.send(at(0, 900));
  expect(read(machine)).toEqual([0, 900, 0]);
});

test("an unlinked pointer stays where it is put", () => {
  const machine = bootInMode12();
  expect([byte(machine, 106, 0x81)[0], byte(machine, 106, 0x82)[0]]).toEqual([0, 0x81]);
  word(machine, 21, [5, ...halves(7, 8)]);
  machine.send(at(100, 100));
  expect(word(machine, 21, [6], 5).slice(1)).toEqual(halves(7, 8));
});

test("*Pointer shows an arrow, until a mode change", () => {
  const machine = bootInMode12();
  machine.command("Pointer");
  vdu(machine, 22, 12);
  const [on, off] = pointers(machine);
  expect([on.shape.pixels[0], on.colours.slice(0, 2), off.shape]).toEqual([1, [0x00ffff, 0x000099], null]);
  expect(() => machine.command("Pointer 5")).toThrow(/Syntax/);
});

test("shape 1 is the arrow until a program defines it", () => {
  const machine = bootInMode12();
  byte(machine, 106, 1);
  expect(pointers(machine)).toMatchObject([{ shape: { activeX: 0, activeY: 0, height: 16 } }]);
});

test("OS_Word 21,0 defines a shape with the leftmost pixel in the lowest bits", () => {
  const machine = bootInMode12();
  const data = machine.allocate(4);
  machine.memory.writeBytes(data, [0b11100100, 0b00000001]);
  word(machine, 21, [0, 2, 1, 2, 3, 1, ...halves(data, data >> 16)]);
  byte(machine, 106, 2);
  expect(pointers(machine)[0].shape).toEqual({
    width: 4,
    height: 2,
    activeX: 3,
    activeY: 1,
    pixels: [0, 1, 2, 3, 1, 0, 0, 0],
  });
  expect(() => word(machine, 21, [0, 5, 1, 1, 0, 0])).toThrow("Parameters not recognised");
});

test("a change of mode puts the mouse in the middle", () => {
  const machine = bootInMode12();
  machine.send(at(5, 5));
  vdu(machine, 22, 27);
  expect(read(machine)).toEqual([640, 480, 0]);
});

test("the mouse has the whole screen to move in while output goes to a sprite", () => {
  const machine = bootInMode12();
  machine.swi("OS_SpriteOp", 15, 0, "small", 0, 8, 8, 12);
  const context = machine.swi("OS_SpriteOp", 60, 0, "small", 0);
  machine.send(at(700, 300));
  machine.swi("OS_SpriteOp", ...context.slice(0, 4));
  expect(read(machine)).toEqual([700, 300, 0]);
});

test("a claimant of PointerV hears which device is chosen, and is asked for its steps at each vsync", () => {
  const machine = bootInMode12();
  const chosen = [];
  machine.with((os) =>
    os.claim("PointerV", ({ r }) => {
      if (r[0] === 2) chosen.push(r[1]);
      if (r[0] === 0 && r[1] === 5) r.set([1, -2], 2);
    }),
  );
  word(machine, 21, [2, 3, 4]);
  machine.swi("OS_Pointer", 1, 5);
  machine.wait(10);
  expect([chosen, machine.swi("OS_Pointer", 0)[0]]).toEqual([[5], 5]);
  expect(read(machine)).toEqual([640 + 5 * 3, 512 - 5 * 2 * 4, 0]);
});
