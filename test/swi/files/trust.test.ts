import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { describe, expect, it } from "vitest";
import { expectError, mounted } from "./discs.ts";

describe("A guest", () => {
  it("cannot leave the mount by ^ or by a name", () => {
    const { put, info, list, star } = mounted({ secret: "x" });
    for (const name of ["^.secret", "$.^.^.secret", "//.secret", "/.//.secret"]) expect(info(name).type).toBe(0);
    for (const name of ["//.new", "//\\new", "//", "|@"]) expect(() => put({ [name]: "" })).toThrow();
    expect(() => star("CDir //")).toThrow("Bad name");
    put({ "^.new": "" });
    expect([list(".."), list()]).toEqual([["mount", "secret"], ["new"]]);
  });

  it("neither sees nor writes through a link that leads outside", () => {
    const { put, names, star, at, read, list, swi } = mounted({ secret: "x", "mount2/f": "" });
    const links = { file: "../secret", up: "..", near: "../mount2", dangling: "../made", loop: "loop" };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    fs.symlinkSync("../secret", at("data,ffd"));
    expect(names()).toEqual([]);
    for (const name of Object.keys(links)) expectError(() => put({ [name]: "new" }), 0x199c4, "Already exists");
    expectError(() => swi("OS_Find", 0x80, "data"), 0x199c4);
    expectError(() => star("Type up.secret"), 0xd6);
    expectError(() => put({ "up.new": "" }), 0x199d6);
    expect([read("../secret"), list("..")]).toEqual(["x", ["mount", "mount2", "secret"]]);
  });

  it("cannot move a link so that it leads outside", () => {
    const { star, get, at, info } = mounted({ secret: "outside", "mount/secret": "inside", "mount/d/keep": "" });
    fs.symlinkSync("../secret", at("d/link"));
    expect(get("d.link")).toBe("inside");
    star("Rename d.link link");
    expect(info("link").type).toBe(0);
  });

  it("uses links that stay inside, and deletes only the link", () => {
    const { star, put, at, read, list } = mounted({ "mount/real/f": "old", "mount/d/g": "" });
    fs.symlinkSync("../real", at("d/dir"));
    fs.symlinkSync("real/f", at("file"));
    fs.symlinkSync(".", at("real/again"));
    put({ file: "new" });
    expect([read("real/f"), fs.lstatSync(at("file")).isSymbolicLink()]).toEqual(["new", true]);
    expectError(() => star("Count real"), 0x40a, "Too many levels");
    star("Wipe d R~C", "Delete file");
    expect([list(), list("real")]).toEqual([["real"], ["again", "f"]]);
  });

  it("cannot lose a file by moving it onto a link to itself", () => {
    const { star, at, read } = mounted({ "mount/real/f": "kept" });
    fs.symlinkSync("real", at("alias"));
    for (const names of ["real alias", "real.f alias.f"]) expectError(() => star(`Copy ${names} RDF~C`), 0xb1);
    expect(read("real/f")).toBe("kept");
  });

  it("cannot rename or copy anything onto or through a link that leads outside", () => {
    const { star, at, list } = mounted({ "out/secret": "x", "mount/f": "", "mount/d/keep": "" });
    fs.symlinkSync("../out/made", at("dangling"));
    fs.symlinkSync("../out", at("folder"));
    fs.symlinkSync("../../out", at("d/folder"));
    for (const command of ["Rename f dangling", "Copy f dangling F~C", "Rename d folder", "Copy d folder RF~C"]) {
      expectError(() => star(command), 0x199c4, "Already exists");
    }
    for (const command of ["Rename f folder.f", "Copy f folder.f ~C"]) expectError(() => star(command), 0x199d6);
    star("Copy d e R~C");
    expectError(() => star("Wipe d RF~C"), 0x199b4, "Directory not empty");
    expect([list("../out"), list("e")]).toEqual([["secret"], ["keep"]]);
  });

  it("can read but not change the files that the host's own programs obey", () => {
    const files = [".bashrc", ".git/config", "d/.git/config", "d/node_modules/p/a", "d/package.json", "d/.note", "f"];
    const { star, get, at, list } = mounted(Object.fromEntries(files.map((name) => [`mount/${name}`, "kept"])));
    fs.symlinkSync(".git", at("alias"));
    for (const command of [
      "Append /bashrc",
      "Copy f /git.config F~C",
      "Copy f alias.hook ~C",
      "Rename d./git x",
      "Rename f /envrc",
      "CDir NODE_MODULES",
      "Delete d.node_modules.p.a",
      "SetType d.package/json Data",
    ]) {
      expectError(() => star(command), 0x199bd, "Access violation (the host's own programs obey this file)");
    }
    star("Delete d./note");
    expect([get("/git.config"), list("d")]).toEqual(["kept", [".git", "node_modules", "package.json"]]);
  });

  it("cannot be made to wait on a pipe", () => {
    const { at, names, star, put } = mounted();
    execFileSync("mkfifo", [at("pipe")]);
    fs.symlinkSync("pipe", at("link"));
    expect(names()).toEqual([]);
    expectError(() => star("Type pipe"), 0xd6);
    expectError(() => put({ pipe: "" }), 0x199c4, "Already exists");
  });

  it("changes nothing on a read-only HostFS, but may use the RAM disc", () => {
    const { star, swi, list, get } = mounted({ "mount/f": "kept" }, { readOnly: true });
    const changes = [
      "Create g",
      "Create f",
      "CDir d",
      "Delete f",
      "Rename f g",
      "SetType f Data",
      "Stamp f",
      "Access f",
    ];
    for (const command of [...changes, "Wipe f ~CF", "Copy f g ~C", "Append f", "Build f", "Opt 4 1"]) {
      expectError(() => star(command), 0x112, "The filing system HostFS: is read only");
    }
    expect(swi("OS_Args", 254, swi("OS_Find", 0x40, "f")[0])[2]).toBe(0x10099);
    star("Copy f RAM:f ~C");
    expect([list(), get("f"), get("RAM:f")]).toEqual([["f"], "kept", "kept"]);
  });
});
