import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findProgram } from "../support/outside-programs.ts";
import { PATIENCE } from "./support.ts";

const QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const DRAG_COPY = 1;

/** Runs Chromium for a suite. Gives a function that opens the page at a URL, and waits for its prompt. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram("chromium"), args: QUIET });
  });
  afterAll(() => browser?.close());
  return (...parameters) => open(browser, ...parameters);
}

/** The test fails if the page throws, breaks its content policy or asks another host for anything. */
async function open(browser, url, options = {}, prepare = async () => {}) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await prepare(page);
  await page.goto(url);

  const text = async () => {
    const rows = await page.locator(".xterm-rows > div").allTextContents();
    return rows
      .map((row) => row.replaceAll("\xa0", " ").trimEnd())
      .join("\n")
      .trimEnd();
  };
  const user = {
    page,
    text,
    press: (key) => page.keyboard.press(key),
    type: (keys) => page.keyboard.type(keys),
    button: (name) => page.getByRole("button", { name, exact: true }),
    click: (name) => user.button(name).click(),
    shows: (wanted) => expect.poll(text, PATIENCE).toMatch(wanted),
    sees: (wanted) => page.getByText(wanted).first().waitFor(),
    editorText: async () => (await page.locator(".cm-line").allTextContents()).join("\n"),
    /** Puts a program in a new document of the editor, and runs it. */
    async run(source, language = "ARM") {
      if ((await user.button("Editor").getAttribute("aria-expanded")) === "false") await user.click("Editor");
      await user.click(`New ${language} program`);
      await page.keyboard.insertText(source);
      await user.press("Control+Enter");
    },
    pixel: (x, y) =>
      page.locator("#screen canvas").evaluate(
        (canvas, at) => [
          ...canvas
            .getContext("2d")
            .getImageData(...at, 1, 1)
            .data.slice(0, 3),
        ],
        [x, y],
      ),
    /** Drags host files and folders onto the page, as from a file manager. */
    async drop(...files) {
      const protocol = await context.newCDPSession(page);
      const data = { items: [], files, dragOperationsMask: DRAG_COPY };
      for (const type of ["dragEnter", "dragOver", "drop"]) {
        await protocol.send("Input.dispatchDragEvent", { type, x: 100, y: 200, data });
      }
    },
  };
  await user.shows(/\n\*$/);
  return user;
}
