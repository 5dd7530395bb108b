import { expect, it } from "vitest";
import { failure } from "../../support/errors.ts";
import { seededRandom } from "../../support/random.ts";
import { bytes, desk, TASK, windowWords } from "./support.ts";

const NO_ROOM = failure(0x284);

/** A window block in memory, followed by so many copies of an icon. */
function blockWithIcons({ machine }, count, icon = [0, 0, 0, 0, 0, 0, 0, 0]) {
  const address = machine.allocate(88 + 32 * count);
  machine.memory.writeBytes(address, bytes(windowWords({ icons: Array(count).fill(icon) })));
  return address;
}

it("refuses more icons, windows and messages than its limits", () => {
  const wimp = desk();
  const { machine } = wimp;
  const repeat = (count, ...call) =>
    machine.with((os) => {
      for (let done = 0; done < count; done++) os.swi(...call);
    });
  function expectLimit(count, ...call) {
    repeat(count, ...call);
    expect(() => machine.swi(...call)).toThrow(NO_ROOM);
  }
  expectLimit(256, "Wimp_CreateIcon", 0, bytes([-1, 0, 0, 8, 8, 0, 0, 0, 0]));
  expectLimit(7, "Wimp_CreateWindow", 0, blockWithIcons(wimp, 8192));
  // The icon bar is a window too.
  expectLimit(1024 - 8, "Wimp_CreateWindow", 0, blockWithIcons(wimp, 0));
  expectLimit(4096, "Wimp_SendMessage", 17, bytes([20, 0, 0, 0, 99]), 0);
});

it("reads only the start of a text that has no end", () => {
  const { machine } = desk({ initialise: null });
  const [, end] = machine.swi("OS_GetEnv");
  const endless = end - 8192;
  machine.memory.writeBytes(endless, Buffer.alloc(8192, "x"));
  const [, task] = machine.swi("Wimp_Initialise", 200, TASK, endless);
  expect(machine.memory.readString(machine.swi("TaskManager_TaskNameFromHandle", task)[0])).toMatch(/^x+$/);
  expect(machine.swi("Wimp_TextOp", 1, endless, 0)[0]).toBe(4096 * 16);
  expect(() => machine.swi("Wimp_StartTask", endless)).toThrow("Too long");
});

it("lets interrupts happen while it paints many icons", () => {
  const wimp = desk();
  const { machine } = wimp;
  const [window] = machine.swi("Wimp_CreateWindow", 0, blockWithIcons(wimp, 4000, [0, -8, 8, 0, 0, 0, 0, 0]));
  wimp.open(window, [200, 400, 600, 800]);
  const [before] = machine.swi("OS_ReadMonotonicTime");
  wimp.poll();
  expect(machine.swi("OS_ReadMonotonicTime")[0] - before).toBeGreaterThan(1);
});

it("gives a RISC OS error or a result for wild registers", () => {
  const wimp = desk();
  const { machine } = wimp;
  const window = wimp.window([200, 400, 600, 800]);
  const values = [0, 1, -1, 7, 0x7fffffff, 0x80000000, window, wimp.block, wimp.block, wimp.handle];
  const random = seededRandom(1);
  const pick = () => random.pick(values);
  const blocking = [0, 7, 29, 30, 31, 33, 35, 44, 53];
  for (let round = 0; round < 25; round++) {
    for (let offset = 0; offset < 61; offset++) {
      if (blocking.includes(offset)) continue;
      machine.memory.writeBytes(wimp.block, bytes([round % 2 ? window : pick(), ...Array.from({ length: 40 }, pick)]));
      machine.swi(0x600c0 + offset, pick(), round % 3 ? wimp.block : pick(), ...Array.from({ length: 6 }, pick));
    }
    machine.swi("XWimp_Poll", 0, wimp.block);
  }
  expect(machine.log).toBe("");
});
