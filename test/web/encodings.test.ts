import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { latin1, serve, zipOf } from "./support.ts";

const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  decomposed: (text) => Buffer.from(text.normalize("NFD").trimEnd()),
  utf16le: (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  utf16be: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  latin1: (text) => latin1(text.replaceAll("\n", "\r").replace("…", "...")),
  windows: (text) => latin1(text.replaceAll("\n", "\r\n").replace("…", "\x85")),
};

/** Each prints the words between brackets, which its command line does not show. */
const LANGUAGES = {
  ".BAS": (words) => `REM Greeting\nPRINT "[${words}]"\n`,
  ".s": (words) => ` SWI OS_WriteS\n DCB "[${words}]", 10, 13, 0\n ALIGN\n SWI OS_Exit\n`,
  ",feb": (words) => `| Greeting\nEcho [${words}]\n`,
};

describe("a source in any usual encoding", () => {
  it("is stored as it came, and prints the same from the disc as from the editor", async () => {
    const { put, get, visit, directory } = await serve();
    const page = await visit().atPrompt();
    for (const [encoding, encode] of Object.entries(ENCODINGS)) {
      for (const [suffix, program] of Object.entries(LANGUAGES)) {
        const [name, words] = [`${encoding}${suffix}`, `${encoding}${suffix} £5 café…`];
        const bytes = encode(program(words));
        const { stored, warnings } = (await put("/disc/zip", zipOf({ [name]: bytes }))).json;
        expect([readFileSync(join(directory, name)), warnings]).toEqual([bytes, []]);

        const printed = `[${encoding === "latin1" ? words.replace("…", "...") : words}]\n`;
        page.send({ type: "run", command: `Run ${stored[0]}` });
        await page.shows(printed);
        const source = (await get(`/disc/source?path=${stored[0]}`)).json;
        page.run(source.text.replace("[", "[edited "), source.name);
        await page.shows(printed.replace("[", "[edited "));
      }
    }
  });

  it("that cannot reach the guest has its line named, on upload and by the editor alike", async () => {
    const { put, visit } = await serve();
    const text = 'REM fine\nPRINT "→"\n';
    const reason = `Acorn's Latin-1 has no character U+2192 (→)`;
    const { json } = await put("/disc/zip", zipOf({ "arrow.bas": ENCODINGS.utf16le(text) }));
    expect(json.warnings).toEqual([`arrow/bas, line 2: ${reason}`]);
    const page = await visit().atPrompt();
    page.run(text, "arrow.bas");
    await page.hears({
      type: "error",
      diagnostics: [expect.objectContaining({ line: 2, column: 8, message: expect.stringContaining("U+2192") })],
    });
  });
});
