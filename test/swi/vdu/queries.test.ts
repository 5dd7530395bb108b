import { expect, it } from "vitest";
import { TestScreen } from "./test-screen.ts";

const screen = new TestScreen();
const { machine } = screen;

it("hides the cursor until every OS_RemoveCursors has been undone", () => {
  const display = machine.inner.system.video.system.screen;
  const calls = ["OS_RemoveCursors", "OS_RemoveCursors", "OS_RestoreCursors", "OS_RestoreCursors"];
  expect(calls.map((name) => machine.swi(name) && display.cursorVisible)).toEqual([false, false, false, true]);
});

it("lends the screen memory that MODE 0 does not use, to one claimant at a time", () => {
  screen.vdu(22, 0);
  const claim = (size) => machine.swi("OS_ClaimScreenMemory", 1, size);
  expect(claim(141 * 1024).flags.c).toBe(true);
  const granted = claim(1024);
  expect([granted.flags.c, granted[1], granted[2]]).toEqual([false, 140 * 1024, 0x2000000 - 140 * 1024]);
  expect(claim(1024).flags.c).toBe(true);
  machine.swi("OS_ClaimScreenMemory", 0);
  expect(claim(1024).flags.c).toBe(false);
});

it("counts the modes for OS_ScreenMode 2, and then lists them", () => {
  const [, , count, , , , , size] = machine.swi("OS_ScreenMode", 2).map((value) => -value | 0);
  const buffer = machine.allocate(size);
  machine.swi("OS_ScreenMode", 2, 0, 0, 0, 0, 0, buffer, size);
  const modes = [];
  for (let block = buffer; block < buffer + size; block += machine.memory.readWord(block)) {
    modes.push([8, 12, 16].map((offset) => machine.memory.readWord(block + offset)));
  }
  expect(modes).toHaveLength(count);
  expect(modes).toContainEqual([800, 600, 2]);
});

it("reads the text window with OS_Byte 160, and the cursor within it with OS_Byte 165", () => {
  screen.vdu(22, 12, 28, 3, 20, 40, 5, 31, 6, 7);
  expect([8, 10].flatMap((offset) => machine.swi("OS_Byte", 160, offset).slice(1, 3))).toEqual([3, 20, 40, 5]);
  expect(machine.swi("OS_Byte", 165).slice(1, 3)).toEqual([6, 7]);
});
