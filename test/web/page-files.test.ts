import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { folderWith } from "../support/folders.ts";
import { describeWith } from "../support/outside-programs.ts";
import { useBrowser } from "./browser.ts";
import { PATIENCE, say, serve, TOKEN, tree, zipOf } from "./support.ts";

/** If this ever became HTML, the page would have an element that it has no other use for. */
const MARKUP = "<marquee>";
/** No file's name can hold a whole tag. An HTML parser would swallow this much, so that it would not show. */
const MARKUP_NAME = "<marquee";

describeWith(["chromium"], "what comes into the page from outside, in Chromium", () => {
  const open = useBrowser();

  it("takes dropped files, folders and zips, asks before it replaces one, and gives the disc back", async () => {
    const { url, directory } = await serve();
    const { page, drop, click, shows, sees } = await open(url);
    const data = Buffer.from([0xef, 0xbb, 0xbf, 13, 10, 0, 0xa3, 0x1a]);
    // A browser lists a folder a hundred entries at a time.
    const many = Array.from({ length: 101 }, (_, index) => `work/many/${index}`);
    const home = folderWith({
      "my prog.s": `${say("dropped")} SWI OS_Exit`,
      "tools.zip": zipOf({ "tools/Greet,feb": "Echo from the zip\n" }),
      "work/café/data.txt": data,
      "work/kept.zip": zipOf({ inside: "1" }),
      ...Object.fromEntries(many.map((name) => [name, ""])),
    });
    mkdirSync(join(home, "work/empty"));
    await drop(...["my prog.s", "tools.zip", "work"].map((name) => join(home, name)));
    await click("Run my prog/s");
    await shows("\ndropped\n");
    expect(tree(join(directory, "work"))).toEqual(tree(join(home, "work")));
    expect(readFileSync(join(directory, "work/café/data.txt"))).toEqual(data);

    writeFileSync(join(home, "my prog.s"), "; replaced");
    await drop(join(home, "my prog.s"));
    await sees("The disc already has my");
    await click("Replace");
    await expect.poll(() => readFileSync(join(directory, "my prog.s"), "utf8"), PATIENCE).toBe("; replaced");

    await click("Open tools");
    await click("Run Greet");
    await shows("\nfrom the zip\n");
    const [download] = await Promise.all([page.waitForEvent("download"), click("Download zip")]);
    expect(download.suggestedFilename()).toBe("tools.zip");
    expect(Object.keys(unzipSync(readFileSync(await download.path())))).toEqual(["tools/", "tools/Greet,feb"]);
  });

  it("shares a program as a link without the token, and runs it only when told to", async () => {
    const { url } = await serve({ token: TOKEN });
    const source = `${say("<b>shared</b>")} SWI OS_Exit`;
    const author = await open(url);
    await author.run(source);
    await author.click("Share");
    await author.sees("Link copied");
    const link = await author.page.evaluate(() => navigator.clipboard.readText());
    expect(link + author.page.url()).not.toContain(TOKEN);

    const reader = await open(link, {}, (page) =>
      page.once("load", () =>
        page
          .getByLabel("Token")
          .fill(TOKEN)
          .then(() => page.keyboard.press("Enter")),
      ),
    );
    await reader.sees("This program came in a link");
    expect(await reader.editorText()).toBe(source);
    await reader.press("Escape");
    await reader.type("Eval 6*7\n");
    await reader.shows("42");
    expect(await reader.text()).not.toContain("shared");
    await reader.click("Run");
    await reader.shows("\n<b>shared</b>\n");
  });

  it("shows a guest's markup as text, in every place where the guest's words appear", async () => {
    const { url, directory } = await serve();
    const source = ` MOV R0, #11 ; installs a module whose title is ${MARKUP}
 ADR R1, Module
 MOV R2, #End - Module
 SWI OS_Module
 ADR R0, Command
 SWI OS_CLI
 ADR R0, Error
 SWI OS_GenerateError
Module DCD 0, 0, 0, 0, Title - Module, 0, 0
Title DCB "${MARKUP}Module", 0
 ALIGN
End
Error DCD 1
 DCB "${MARKUP}", 0
Command DCB "Modules", 0`;
    writeFileSync(join(directory, `${MARKUP_NAME}.s`), source);
    const { page, click, shows } = await open(url);
    await page.evaluate(() => {
      const look = () => {
        window.sawMarkup ||= document.querySelector("marquee") !== null;
      };
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true });
    });
    const isTextIn = (selector, hasText = MARKUP) =>
      page.locator(selector, { hasText }).first().waitFor({ state: "attached" });

    await click("Files");
    await isTextIn(".file .name", MARKUP_NAME);
    await click(`Delete ${MARKUP_NAME}/s`);
    await isTextIn("dialog h2", MARKUP_NAME);
    await click("Cancel");
    await click(`Edit ${MARKUP_NAME}/s`);
    await isTextIn(".cm-line");
    await click("Save");
    await isTextIn(".notice", MARKUP_NAME);
    await page.getByLabel("File name").fill(MARKUP);
    await isTextIn(".documents li");
    await page.getByLabel("File name").fill("marked.s");
    await click("Debug");
    await isTextIn(".listing .comment");
    await click("Continue");
    for (const selector of [".pane.swis", ".status", ".problems"]) await isTextIn(selector);
    await shows(`${MARKUP}Module`);
    expect(await page.evaluate("sawMarkup")).toBe(false);
  });
});
