import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { exampleExtension } from "../../host/package-paths.ts";
import { SUM } from "../apps/debugger/support.ts";
import { describeWith } from "../support/outside-programs.ts";
import { useBrowser } from "./browser.ts";
import { PATIENCE, say, serve } from "./support.ts";

/** Assembly that sends bytes to the VDU driver. */
const vdu = (...bytes) => bytes.map((byte) => ` SWI 256+${byte}\n`).join("");
const plot = (code, x, y) => ` MOV R0, #${code}\n LDR R1, =${x}\n LDR R2, =${y}\n SWI OS_Plot\n`;
/** In MODE 12, fills the bottom left quarter of the screen with red. */
const RED_QUARTER = vdu(22, 12, 18, 0, 1) + plot(4, 0, 0) + plot(101, 639, 511);
const printNumber = (register) =>
  ` MOV R0, ${register}\n MOV R1, #&10000\n MOV R2, #20\n SWI OS_ConvertInteger4\n SWI OS_Write0\n SWI 256+32\n`;

describeWith(["chromium"], "the page, in Chromium", () => {
  const open = useBrowser();

  it("runs a demo, types to a program, calls the extension and stops endless loops", async () => {
    const { url } = await serve({ machine: { modules: [exampleExtension()] } });
    const { shows, type, press, click, run, text, page } = await open(url);
    await type("Demos extension\n");
    await shows(/40 \+ 2 = 42.*\n\*$/s);

    await click("Demos");
    await click("Run keys");
    await shows("Return ends");
    await type("a£");
    await page.evaluate(() => navigator.clipboard.writeText("é\n"));
    await press("Control+v");
    await shows("a is &61\n£ is &A3\né is &E9\n");

    for (const key of ["Escape", "Control+c"]) {
      await run(`${say(key)} B .`);
      await shows(new RegExp(`\n${key.replace("+", "\\+")}$`));
      await press(key);
      await shows(/Escape[^*]*\n\*$/);
    }
    await run(`${say("masked")} SWI OS_IntOff\n B .`);
    await shows(/masked$/);
    await click("Reset");
    await shows(/^swibox.*\n\*$/s);
    expect(await text()).not.toContain("masked");
  });

  it("shows a drawing in its true aspect, reports the mouse and keys, and survives a reload", async () => {
    const { page, run, pixel, shows, click, editorText } = await open((await serve()).url);
    const source = `${RED_QUARTER}Mouse SWI OS_Mouse
 MOVS R6, R2
 BEQ Mouse
 MOV R5, R1, LSR #4
 MOV R4, R0, LSR #4
${["R4", "R5", "R6"].map(printNumber).join("")}
Key MOV R0, #129 ; INKEY(-66) is the A key
 MOV R1, #256-66
 MOV R2, #255
 SWI OS_Byte
 CMP R1, #255
 BNE Key
${say("held")} B .`;
    await run(source);
    const canvas = page.locator("#screen canvas");
    await canvas.waitFor();
    await expect.poll(() => pixel(100, 200), PATIENCE).toEqual([255, 0, 0]);
    expect([await pixel(400, 200), await pixel(100, 100)]).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);

    await page.reload();
    await canvas.waitFor();
    await expect.poll(() => pixel(100, 200), PATIENCE).toEqual([255, 0, 0]);
    await expect.poll(editorText, PATIENCE).toContain("Mouse SWI OS_Mouse");
    const { x, y, width, height } = await canvas.boundingBox();
    expect(width / height).toBeCloseTo(1280 / 1024, 2);

    // The point (968, 776), in OS units: in sixteens, (60, 48). The right button is Adjust, which is 1.
    await page.mouse.move(x + (width * 968) / 1280, y + height * (1 - 776 / 1024));
    await page.mouse.down({ button: "right" });
    await shows("60 48 1");
    await page.mouse.up({ button: "right" });
    await page.keyboard.down("a");
    await shows("held");
    await click("Text");
    expect(await canvas.isVisible()).toBe(false);
    expect(await page.locator(".xterm-rows > div").count()).toBe(32);
  });

  it("marks errors at their lines, runs the mended program and saves it", async () => {
    const { url, directory } = await serve();
    const { page, run, shows, press, type, sees, click } = await open(url);
    const faultyLines = () => page.locator(".cm-line.faulty").allTextContents();
    await run(`${say("mended")} MOVE R0, #0\n SWI OS_Exit`);
    await expect.poll(faultyLines, PATIENCE).toEqual([" MOVE R0, #0"]);
    await page.getByRole("button", { name: /^Line 4/ }).click();
    await press("Shift+End");
    await type("MOV R0, #0");
    await press("Control+s");
    await sees("Saved as HostFS:$.untitled/s");
    expect(readFileSync(join(directory, "untitled.s"), "utf8")).toContain("\n MOV R0, #0\n");
    await click("Run");
    await shows("\nmended\n");
    expect(await faultyLines()).toEqual([]);

    await run('PRINT "£";6*7\n\nPRINT 1/0', "BASIC");
    await shows("£42");
    await expect.poll(faultyLines, PATIENCE).toEqual(["PRINT 1/0"]);

    // A program that another panel starts takes over, and its error is no fault of the editor's text.
    writeFileSync(join(directory, "other.bas"), 'ERROR 1, "Not yours"');
    await run('PRINT "looping"\nREPEAT UNTIL FALSE', "BASIC");
    await shows(/looping$/);
    await click("Files");
    await click("Run other/bas");
    await shows(/Not yours.*\n\*$/s);
    await click("Editor");
    expect(await page.locator(".problems li").count()).toBe(0);
  });

  it("says when it is disconnected, finds the same machine again, and starts another if that is taken", async () => {
    const { url, visit } = await serve();
    let link;
    let networkIsUp = true;
    const { type, shows, sees, click, page } = await open(url, {}, async (page) => {
      await page.route("**/admission*", (route) => (networkIsUp ? route.continue() : route.abort()));
      await page.routeWebSocket(/machine/, (socket) => {
        link = socket;
        socket.connectToServer();
      });
    });
    await type("Set Kept 1987\nEval Kept");
    await shows("Eval Kept");
    networkIsUp = false;
    await link.close();
    await sees("Disconnected. The server cannot be reached.");
    networkIsUp = true;
    await page.getByText("Disconnected").waitFor({ state: "hidden" });
    await type("+1\n");
    await shows(/Set Kept 1987\n\*Eval Kept\+1\n.*1988/);

    const duplicate = await visit({ tab: new URL(link.url()).searchParams.get("tab") }).atPrompt();
    await sees("This machine is now open in another tab.");
    await click("Start another");
    await shows(/^swibox(?!.*Kept).*\n\*$/s);
    duplicate.type("Eval Kept+2\r");
    await duplicate.shows("1989");
  });

  it("works in a narrow window from the keyboard alone, and plays sound unless it is muted", async () => {
    const countNotes = (page) =>
      page.addInitScript(() => {
        const { start } = OscillatorNode.prototype;
        window.notes = 0;
        OscillatorNode.prototype.start = function () {
          window.notes++;
          start.call(this);
        };
      });
    const { page, press, type, shows, sees } = await open(
      (await serve()).url,
      { viewport: { width: 340, height: 640 } },
      countNotes,
    );
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    await press("Control+Shift+1");
    await expect.poll(focused, PATIENCE).toBe("Find a demo");
    await type("hello");
    await press("ArrowDown");
    await press("Enter");
    await shows("Hello, world");
    for (const each of await page.locator(".top-bar button").all()) {
      const { x, width } = await each.boundingBox();
      expect(x + width).toBeLessThanOrEqual(340);
    }

    await press("Control+Shift+2");
    await expect.poll(focused, PATIENCE).toMatch(/^Program/);
    await press("Shift+Tab");
    expect(await focused()).toBe("Run");
    await press("Escape");

    await type("Echo |G\n");
    await expect.poll(() => page.evaluate("notes"), PATIENCE).toBe(1);
    await press("Shift+Tab");
    await press("Enter");
    await sees("Mouse buttons");
    await press("Escape");
    do await press("Shift+Tab");
    while ((await focused()) !== "Mute");
    await press("Enter");
    await type("Echo |G\nSound 1 -15 100 5\nEval 6*7\n");
    await shows("42");
    expect(await page.evaluate("notes")).toBe(1);
  });

  it("sets a breakpoint, steps forwards and back, continues, and stops at an abort", async () => {
    const { url } = await serve();
    const { page, click, press, shows } = await open(url);
    const finds = (selector, wanted) =>
      expect.poll(() => page.locator(selector).allTextContents(), PATIENCE).toEqual(wanted);
    const isAt = (line) => finds(".listing [aria-current] .margin", [String(line).padStart(2)]);
    const marks = (...cells) => finds(".registers li:has(mark) :is(.name, mark)", cells);
    async function debug(source) {
      await click("Editor");
      await click("New ARM program");
      await page.keyboard.insertText(source);
      await click("Debug");
      await isAt(1);
    }
    await debug(SUM);

    await page.getByRole("option", { name: "STR R0, total" }).click();
    await finds(".listing [aria-selected=true] .margin", [" 4"]);
    await click("Continue");
    await isAt(4);
    await page.getByRole("tab", { name: "Memory" }).click();
    await page.getByLabel("Address to show").fill("total");
    await finds(".word.focus", ["00000000"]);
    await click("Step");
    await finds("mark.word", ["00000007"]);
    await click("Step");
    await isAt(6);
    await marks("R0", "00000037");

    await click("Back");
    await marks("R0", "00000007");
    await press("b");
    await isAt(4);
    await finds(".word.focus", ["00000000"]);
    await press("b");
    await isAt(14);
    await marks("SP", "00407FFC");

    // By the keyboard, in the disassembly: clear that breakpoint, and set one after the first SWI.
    await click("Disassembly");
    await finds(".listing [aria-current] .margin", ["00008034 E8BD8000"]);
    await page.getByRole("listbox").focus();
    const down = ["ArrowDown", "ArrowDown", "ArrowDown"];
    for (const key of ["Home", ...down, "Space", ...down, "Space", "c"]) await press(key);
    await finds(".listing [aria-current][aria-selected=true] .margin", ["00008018 EF000011"]);
    await finds(".swis p", ['OS_WriteC character="7"']);

    await page.reload();
    await isAt(7);
    await click("Continue");
    await shows(/\n7\n\*$/);

    await debug(" MOV R1,#0\n STR R0,[R1]\n");
    await click("Continue");
    await page.getByText("Data abort. It tried to write to &00000000.").waitFor();
    await click("Continue");
    await page.locator(".status", { hasText: "abort on data transfer" }).waitFor();
    await click("Editor");
    await finds(".cm-line.faulty", [" STR R0,[R1]"]);
  });
});
