import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { realPathOf } from "../../fs/protected-files.ts";
import { MEGABYTE } from "../../web/limits.ts";
import { damaged, randomSource, rounds, TIME_LIMIT } from "../hostile/rounds.ts";
import { latin1, PATIENCE, serve, serveAll, tree, zipOf } from "./support.ts";

const ACORN_FIELD = 0x4341;

/** Info-ZIP's field &4341: "ARC0", load, exec, attributes and a spare word. */
function acornExtra(load, exec) {
  const words = new Uint32Array([0x30435241, load, exec, 3, 0]);
  return { extra: { [ACORN_FIELD]: new Uint8Array(words.buffer) } };
}

/** Overwrites a word in each entry of a zip's central directory. */
function withDirectoryWord(zip, offset, value) {
  for (let at = zip.indexOf("PK\x01\x02"); at >= 0; at = zip.indexOf("PK\x01\x02", at + 1)) {
    zip.writeUInt32LE(value, at + offset);
  }
  return zip;
}

/** 10PRINT "Hi", as BASIC saves it. */
const TOKENISED = latin1('\r\0\n\x0a\xf1 "Hi"\r\xff');

const server = serveAll();

describe("a zip that is uploaded", () => {
  it("takes file types from the extra field, and else from the names", async () => {
    const { put, get, directory } = server;
    // 1 January 1970 is &33 6E996A00 centiseconds after 1900; this is 1000 seconds later.
    const stamped = acornExtra(0xfffffb33, 0x6e996a00 + 100_000);
    const { json } = await put(
      "/disc/zip",
      zipOf({
        "!App/!RunImage": [TOKENISED, stamped],
        "!App/!Run,feb": "Echo hi\n",
        "!App/Code": [latin1("code"), acornExtra(0x8000, 0x8004)],
        "notes.txt": "notes",
        "__MACOSX/._notes.txt": "clutter",
      }),
    );
    expect(json).toEqual({ stored: ["!App.!RunImage", "!App.!Run", "!App.Code", "notes/txt"], warnings: [] });
    expect(tree(directory)).toEqual([
      "!App",
      "!App/!Run,feb",
      "!App/!RunImage,ffb",
      "!App/Code,8000-8004",
      "notes.txt",
    ]);
    expect(statSync(join(directory, "!App/!RunImage,ffb")).mtimeMs).toBe(1_000_000);
    expect((await get("/disc/list?path=!App")).json.entries).toMatchObject([
      { name: "!Run", kind: "Obey", size: 8, runnable: true, editable: true },
      { name: "!RunImage", kind: "BASIC", path: "!App.!RunImage" },
      { name: "Code", kind: "Untyped", runnable: false, editable: false },
    ]);
  });

  it("may have ZIP64's records", async () => {
    const { put, directory } = server;
    // From Info-ZIP 3.0: printf hi > a; zip -X -fz a.zip a
    const zip =
      "UEsDBC0AAAAAAI4LlF2sKpPY//////////8BABQAYQEAEAACAAAAAAAAAAIAAAAAAAAAaGlQSwECHgMtAAAAAACOC5RdrCqT2AIAAAD/" +
      "////AQAMAAAAAAABAAAApIEAAAAAYQEACAACAAAAAAAAAFBLBgYsAAAAAAAAAB4DLQAAAAAAAAAAAAEAAAAAAAAAAQAAAAAAAAA7AAAA" +
      "AAAAADUAAAAAAAAAUEsGBwAAAABwAAAAAAAAAAEAAABQSwUGAAAAAAEAAQA7AAAA/////wAA";
    await put("/disc/zip", Buffer.from(zip, "base64"));
    expect(readFileSync(join(directory, "a"), "utf8")).toBe("hi");
  });

  it("converts no file, and says which line of a source will not run", async () => {
    const { put, directory } = server;
    const data = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    const source = Buffer.from("REM fine\r\nPRINT “curly”\r\n");
    const { json } = await put("/disc/zip", zipOf({ data, "prog.bas": source }));
    expect(readFileSync(join(directory, "data"))).toEqual(data);
    expect(readFileSync(join(directory, "prog.bas"))).toEqual(source);
    expect(json.warnings).toEqual([expect.stringMatching(/^prog\/bas, line 2: .*curly quote/)]);
  });

  it.each(["../escaped", "a/../../escaped", "/escaped", "..\\escaped", "C:/escaped", "a//b", "..,ffb", "nul\0l"])(
    "is refused whole for the name %j",
    async (name) => {
      const { put, outside } = server;
      const { status, json } = await put("/disc/zip", zipOf({ innocent: "1", [name]: "2" }));
      expect([status, json.message]).toEqual([422, expect.stringMatching(/outside the disc|cannot be used/)]);
      expect(tree(outside)).toEqual(["disc"]);
    },
  );

  it("makes no link, and writes through none that leads outside", async () => {
    const { put, outside, directory } = server;
    const link = zipOf({ link: [latin1(".."), { os: 3, attrs: 0o120777 << 16 }] });
    expect((await put("/disc/zip", link)).json.message).toBe('The zip holds a link, "link".');
    symlinkSync(outside, join(directory, "way"));
    expect((await put("/disc/zip?replace=yes", zipOf({ "way/escaped": "1" }))).json).toEqual({
      stored: [],
      warnings: ["way", "way.escaped"].map((path) => expect.stringContaining(`${path} was not stored`)),
    });
    expect(readdirSync(outside)).toEqual(["disc"]);
  });

  it("replaces nothing unasked, and never a locked file or a loaded extension", async () => {
    const { put, directory } = server;
    writeFileSync(join(directory, "Old"), "old");
    const zip = zipOf({ new: "new", "OLD,ffd": "newer" });
    expect((await put("/disc/zip", zip)).json).toEqual({ message: "The disc already has Old.", replaceable: true });
    expect(tree(directory)).toEqual(["Old"]);
    await put("/disc/zip?replace=yes", zip);
    expect(readFileSync(join(directory, "Old,ffd"), "utf8")).toBe("newer");
    chmodSync(join(directory, "new"), 0o444);
    expect((await put("/disc/zip?replace=yes", zip)).json.message).toBe("new is locked.");

    const extension = join(directory, "mine.ts");
    writeFileSync(extension, "trusted");
    const guarded = await serve({ directory, machine: { modules: [extension] } });
    const mixed = zipOf({ "mine.ts": "evil", harmless: "1", "mine.js": "evil" });
    expect((await guarded.put("/disc/zip?replace=yes", mixed)).json).toEqual({
      stored: ["harmless"],
      warnings: ["ts", "js"].map((suffix) => expect.stringMatching(`^mine/${suffix} was not stored: .*extension`)),
    });
    expect((await guarded.put("/disc/source?name=mine.ts&replace=yes", "evil")).json.message).toMatch(/extension/);
    expect(readFileSync(extension, "utf8")).toBe("trusted");
  });

  it("is refused if two names would be one, or it is too deep, too large or lies about its size", async () => {
    const { put, directory } = server;
    const SIZE = 24;
    const zeros = () => zipOf({ first: "1", zeros: new Uint8Array(MEGABYTE) });
    const refusals = [
      [zipOf({ name: "1", NAME: "2" }), /both be called NAME/],
      [zipOf({ [`${"a/".repeat(32)}file`]: "1" }), /more than 32 folders deep/],
      [withDirectoryWord(zeros(), SIZE, 129 * MEGABYTE), /may unpack to 256 MB/],
      [withDirectoryWord(zipOf({ zeros: new Uint8Array(MEGABYTE) }), SIZE, 1000), /damaged at "zeros"/],
      [zeros().subarray(0, 200), /cut short/],
      [Buffer.alloc(0), /not a zip/],
    ];
    for (const [zip, message] of refusals) expect((await put("/disc/zip", zip)).json.message).toMatch(message);
    const { status, json } = await put("/disc/zip", "", { "content-length": 64 * MEGABYTE + 1 });
    expect([status, json.message]).toEqual([413, "This is larger than the limit of 64 MB."]);
    const unannounced = await put("/disc/source?name=a", Buffer.alloc(4 * MEGABYTE + 1), {
      "transfer-encoding": "chunked",
      connection: "keep-alive",
    });
    expect(unannounced.json.message).toBe("This is larger than the limit of 4 MB.");
    expect(tree(directory)).toEqual([]);
  });

  it("is refused if it would go deeper than a program can reach", async () => {
    const { put, directory } = server;
    const folder = Array(62).fill("a");
    mkdirSync(join(directory, ...folder), { recursive: true });
    const upload = async (name) => (await put(`/disc/zip?path=${folder.join(".")}`, zipOf({ [name]: "1" }))).json;
    expect((await upload("b/c/d")).message).toMatch(/may have 64 names/);
    expect((await upload("b/c")).stored).toHaveLength(1);
  });

  it("is stored truly, or refused with the disc unchanged, however it is damaged", {
    timeout: TIME_LIMIT,
  }, async () => {
    const { put, directory } = server;
    const random = randomSource(40);
    const contents = ["text ".repeat(40), "stored"];
    const files = { "a/b": [latin1(contents[0]), acornExtra(1, 2)], c: [latin1(contents[1]), { level: 0 }], "d/": "" };
    const zip = new Uint8Array(zipOf(files));
    const statuses = new Set();
    for (let round = 0; round < rounds(150); round++) {
      const { status } = await put("/disc/zip", damaged(random, zip));
      statuses.add(status);
      const stored = tree(directory).map((name) => join(directory, name));
      if (status !== 200) expect(stored, `round ${round}`).toEqual([]);
      // A folder whose name has lost its slash is an empty file.
      const texts = stored.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "latin1"));
      expect([...contents, ""], `round ${round}`).toEqual(expect.arrayContaining(texts));
      for (const path of stored) rmSync(path, { recursive: true, force: true });
    }
    expect([...statuses]).toEqual(expect.arrayContaining([200, 422]));
  });
});

describe("a download", () => {
  it("is a file's own bytes, under its host name, and never a page", async () => {
    const { get, directory } = server;
    writeFileSync(join(directory, "café.html,faf"), "<script>");
    const { headers, bytes } = await get(`/disc/download?path=${encodeURIComponent("café/html")}`);
    expect(String(bytes)).toBe("<script>");
    expect(headers).toMatchObject({
      "content-type": "application/octet-stream",
      "content-disposition": "attachment; filename*=UTF-8''caf%C3%A9.html%2Cfaf",
      "x-content-type-options": "nosniff",
    });
  });

  it("of the disc is a zip that restores it, with its types and empty folders", async () => {
    const [from, to] = [server, await serve()];
    mkdirSync(join(from.directory, "games/empty"), { recursive: true });
    const large = Buffer.from(Array.from({ length: 200_000 }, (_, index) => (index * index) >> 3));
    writeFileSync(join(from.directory, "games/Snake,ff8"), large);
    const { bytes: zip } = await from.get("/disc/download");
    expect(Buffer.from(unzipSync(zip)["games/Snake,ff8"]).equals(large)).toBe(true);
    expect(zip.readUInt32LE(zip.indexOf("ARC0") + 4) >>> 8).toBe(0xfffff8);
    await to.put("/disc/zip", zip);
    expect(tree(to.directory)).toEqual(["games", "games/Snake,ff8", "games/empty"]);
  });

  it("is refused beforehand if its zip would be too large", async () => {
    const { get, directory } = server;
    writeFileSync(join(directory, "huge"), "");
    truncateSync(join(directory, "huge"), 257 * MEGABYTE);
    expect((await get("/disc/download/check")).json.message).toMatch(/may unpack to 256 MB/);
    expect((await get("/disc/download/check?path=huge")).status).toBe(200);
  });

  it.runIf(existsSync("/proc/self/fd"))("closes its file when the browser gives up", async () => {
    const { port, directory } = server;
    const file = join(directory, "huge");
    writeFileSync(file, "");
    truncateSync(file, 1024 * MEGABYTE);
    const isOpen = () =>
      readdirSync("/proc/self/fd").some((descriptor) => realPathOf(`/proc/self/fd/${descriptor}`) === file);
    const { body } = await fetch(`http://127.0.0.1:${port}/disc/download?path=huge`);
    expect(isOpen()).toBe(true);
    await body.cancel();
    await expect.poll(isOpen, PATIENCE).toBe(false);
  });

  it("reaches nothing outside the disc, and ends at a loop of links", async () => {
    const { get, send, outside, directory } = server;
    writeFileSync(join(outside, "secret"), "secret");
    symlinkSync(join(outside, "secret"), join(directory, "link"));
    symlinkSync(directory, join(directory, "loop"));
    for (const path of ["link", "^.secret", "../secret", "//.secret", "loop.^.secret", join(outside, "secret")]) {
      const query = `?path=${encodeURIComponent(path)}`;
      for (const route of ["download", "source"]) expect((await get(`/disc/${route}${query}`)).status).toBe(404);
      expect((await send("DELETE", `/disc/entry${query}`)).status).toBe(404);
    }
    expect(Object.keys(unzipSync((await get("/disc/download")).bytes))).toEqual(["loop/"]);
  });
});

describe("the editor's files", () => {
  it("open from any usual encoding, even when they would not run", async () => {
    const { get, directory } = server;
    writeFileSync(join(directory, "wide.bas"), Buffer.from("\ufeffPRINT “£”\r\n", "utf16le"));
    writeFileSync(join(directory, "binary"), Buffer.from([1, 2, 3, 0, 200, 9, 8, 7]));
    expect((await get("/disc/source?path=wide/bas")).json).toMatchObject({ name: "wide.bas", text: "PRINT “£”\n" });
    expect((await get("/disc/source?path=binary")).json.message).toBe("binary is not text.");
  });

  it("are saved in UTF-8, but a RISC OS text file stays in Acorn's Latin-1 if it can", async () => {
    const { put, directory } = server;
    for (const [name, text, hex] of [
      ["a.bas", "£…", "c2a3e280a6"],
      ["ReadMe", "£…", "a38c"],
      ["Arrow", "£→", "c2a3e28692"],
    ]) {
      await put(`/disc/source?name=${name}`, text);
      expect(readFileSync(join(directory, name), "hex")).toBe(hex);
    }
  });

  it("are listed and tokenised again, if they are BASIC's own", async () => {
    const { get, put, directory } = server;
    writeFileSync(join(directory, "Hi,ffb"), TOKENISED);
    const { name, text, place } = (await get("/disc/source?path=Hi")).json;
    expect([name, text]).toEqual(["Hi,ffb", '   10PRINT "Hi"\n']);
    await put(`/disc/source?name=Hi,ffb&version=${place.version}`, text.replace("Hi", "Ho"));
    expect(readFileSync(join(directory, "Hi,ffb"))).toEqual(latin1(TOKENISED.toString("latin1").replace("Hi", "Ho")));
    expect((await put("/disc/source?name=Bad,ffb", 'REM\nPRINT "→"')).json).toMatchObject({ line: 2 });
  });

  it("do not overwrite a file that has changed since it was read", async () => {
    const { put, directory } = server;
    const { version } = (await put("/disc/source?name=a.s", "one")).json;
    const second = await put(`/disc/source?name=a.s&version=${version}`, "two");
    writeFileSync(join(directory, "a.s"), "a program's");
    expect((await put(`/disc/source?name=a.s&version=${second.json.version}`, "three")).json.replaceable).toBe(true);
    expect(readFileSync(join(directory, "a.s"), "utf8")).toBe("a program's");
    expect((await put("/disc/source?name=../a.s", "four")).json.message).toBe('A file cannot be called "../a.s".');
  });
});

describe("the disc", () => {
  it("loses a folder with all that it holds, unless some of it is locked, and never its root", async () => {
    const { put, send, directory } = server;
    await put("/disc/zip", zipOf({ "a/b/c": "1", "a/d": "2", kept: "3" }));
    expect((await send("DELETE", "/disc/entry?path=")).status).toBe(403);
    chmodSync(join(directory, "a/d"), 0o444);
    expect((await send("DELETE", "/disc/entry?path=a")).json.message).toBe("a.d is locked.");
    expect(tree(directory)).toEqual(["a", "a/b", "a/b/c", "a/d", "kept"]);
    chmodSync(join(directory, "a/d"), 0o644);
    await send("DELETE", "/disc/entry?path=a");
    expect(tree(directory)).toEqual(["kept"]);
  });

  it("takes no change when it is read-only", async () => {
    const { put, send, get, directory } = await serve({ machine: { readOnly: true } });
    writeFileSync(join(directory, "a"), "1");
    const replies = [
      put("/disc/zip", zipOf({ b: "2" })),
      put("/disc/source?name=b", "2"),
      send("DELETE", "/disc/entry?path=a"),
    ];
    for (const { json } of await Promise.all(replies)) expect(json.message).toBe("The disc is read-only.");
    expect((await get("/disc/list")).json).toMatchObject({ readOnly: true, entries: [{ name: "a" }] });
  });
});
