import { readFileSync } from "node:fs";
import { deflateSync, inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { decodeFragment, encodeFragment } from "../../web/share-link.ts";

const packed = (text) => deflateSync(text).toString("base64url");

describe("a shared link", () => {
  const program = { name: "café & co.bas", text: 'PRINT "£5 → 👍"\n\tEND' };

  it("holds a version, a name and the text as zlib packs it", async () => {
    const fields = new URLSearchParams((await encodeFragment(program)).slice(1));
    expect([fields.get("share"), fields.get("name")]).toEqual(["1", program.name]);
    expect(String(inflateSync(Buffer.from(fields.get("text"), "base64url")))).toBe(program.text);
  });

  it("of version 1 is read, with a harmless name", async () => {
    const link = `#share=1&name=../<b>é.s&text=${packed(program.text)}`;
    expect(await decodeFragment(link)).toEqual({ name: "..__b_é.s", text: program.text });
  });

  it("in the manual holds what the manual says", async () => {
    const [link] = /^http:\S+#share=\S+$/m.exec(readFileSync("docs/page.md", "utf8"));
    expect(await decodeFragment(new URL(link).hash)).toEqual({ name: "hello.bas", text: 'PRINT "Hello"' });
  });

  it("is told from other fragments, and refused if it is damaged, too new or too large", async () => {
    expect(await decodeFragment("#top")).toBeUndefined();
    await expect(decodeFragment((await encodeFragment(program)).slice(0, -3))).rejects.toThrow("cut short");
    await expect(decodeFragment("#share=1&text=***")).rejects.toThrow("damaged");
    await expect(decodeFragment(`#share=2&text=${packed("x")}`)).rejects.toThrow("later version");
    await expect(decodeFragment(`#share=1&text=${packed(Buffer.alloc(5 << 20))}`)).rejects.toThrow("larger than 4 MB");
  });
});
