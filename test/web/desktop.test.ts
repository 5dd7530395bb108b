import { expect, it } from "vitest";
import { describeWith } from "../support/outside-programs.ts";
import { useBrowser } from "./browser.ts";
import { PATIENCE, serve } from "./support.ts";

const [BLUE, RED, ORANGE, CREAM, WHITE, BACKDROP] = [0x004499, 0xdd0000, 0xffbb00, 0xeeeebb, 0xffffff, 0x777777];

// Places are in the pixels of the desktop's 800 by 600 mode, from the top left. Boxes are x, y, width and height.
const SPIROGRAPH = [70, 250, 260, 220];
const CAPTION = [60, 478, 280, 20];
const LOW_BYTE_TOPS = [588, 325, 150, 1];

describeWith(["chromium"], "the desktop, in Chromium", () => {
  const open = useBrowser();

  it("runs a BASIC and an assembly application side by side", async () => {
    const { page } = await open((await serve()).url);
    const { mouse, keyboard } = page;
    const canvas = page.locator("#screen canvas");
    const pixels = (box) =>
      canvas.evaluate((element, [x, y, width, height]) => {
        const { data } = element.getContext("2d").getImageData(x, y, width, height);
        return Array.from(
          { length: width * height },
          (_, at) => (data[4 * at] << 16) | (data[4 * at + 1] << 8) | data[4 * at + 2],
        ).join();
      }, box);
    const count = async (box, colour) =>
      (await pixels(box)).split(",").filter((pixel) => Number(pixel) === colour).length;
    const until = (read) => expect.poll(read, PATIENCE);
    const shows = (x, y, colour) => until(() => count([x, y, 1, 1], colour)).toBe(1);
    async function moveTo(x, y, steps = 1) {
      const box = await canvas.boundingBox();
      await mouse.move(box.x + ((x + 0.5) * box.width) / 800, box.y + ((y + 0.5) * box.height) / 600, { steps });
    }
    async function click(x, y, button = "left", times = 1) {
      await moveTo(x, y);
      for (let done = 0; done < times; done++) {
        await mouse.down({ button });
        await mouse.up({ button });
      }
    }

    await keyboard.type("Desktop\n");
    await canvas.waitFor();
    await shows(700, 400, BACKDROP);
    await click(84, 76, "left", 2);
    await until(() => count(SPIROGRAPH, BLUE)).toBeGreaterThan(2000);
    await click(184, 76, "left", 2);
    await shows(560, 233, WHITE);

    // Text goes to each task's icon in turn: 255 lights eight buttons, and the caption is drawn under the picture.
    await click(700, 233);
    await shows(500, 200, CREAM);
    await keyboard.press("Control+u");
    await until(() => count(LOW_BYTE_TOPS, ORANGE)).toBe(0);
    await keyboard.type("1");
    await until(() => count(LOW_BYTE_TOPS, ORANGE)).toBeGreaterThan(0);
    const oneButton = await count(LOW_BYTE_TOPS, ORANGE);
    await keyboard.press("Backspace");
    await keyboard.type("255");
    await until(() => count(LOW_BYTE_TOPS, ORANGE)).toBe(8 * oneButton);
    await click(320, 231);
    await keyboard.press("Control+u");
    await until(() => count(CAPTION, WHITE)).toBe(CAPTION[2] * CAPTION[3]);
    await keyboard.type("Hello");
    await until(() => count(CAPTION, BLUE)).toBeGreaterThan(20);

    // One window is dragged over the other and away, and the BASIC task redraws exactly what was there.
    const picture = await pixels(SPIROGRAPH);
    const whole = await count(SPIROGRAPH, BLUE);
    await moveTo(520, 200);
    await mouse.down();
    await moveTo(130, 280, 8);
    await until(() => count(SPIROGRAPH, BLUE)).toBeLessThan(whole / 2);
    await moveTo(520, 360, 8);
    await mouse.up();
    await shows(700, 240, BACKDROP);
    await until(async () => (await pixels(SPIROGRAPH)) === picture).toBe(true);

    // The menu opens 32 pixels to the left of the pointer, with items 22 high. Colour is the second, and then Red.
    await click(200, 300, "middle");
    await shows(172, 352, WHITE);
    await moveTo(250, 333, 4);
    await shows(172, 333, 0);
    await moveTo(290, 333, 2);
    await click(290, 355);
    await until(() => count(SPIROGRAPH, RED)).toBe(whole);

    await click(762, 560);
    await shows(720, 540, WHITE);
    await click(740, 541);
    await canvas.waitFor({ state: "hidden" });
    await keyboard.type("Echo back at the prompt\n");
    await page.getByText(/^back at the prompt/).waitFor();
  });
});
