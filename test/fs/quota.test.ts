import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { FileSystems } from "../../fs/file-systems.ts";
import { folderWith } from "../support/folders.ts";
import { contents } from "./discs.ts";

describe("a disc's capacity", () => {
  const discs = {
    RAM: () => new FileSystems({ ramDiscSize: 8192 }),
    HostFS: () => new FileSystems({ hostDirectory: folderWith(), hostCapacity: 8192 }),
  };

  it.each(Object.keys(discs))("is enforced on %s, and space comes back", (name) => {
    const disc = discs[name]().selected.writable();
    disc.save(["a"], contents("x".repeat(5000)));
    // Five blocks for the contents and one for the name.
    expect(disc.space()).toEqual({ free: 2048, size: 8192 });
    expect(() => disc.save(["b"], contents("x".repeat(1025)))).toThrow("Disc full");

    const channel = disc.open(["a"], true);
    channel.reserve(7168);
    expect(() => channel.reserve(7169)).toThrow("Disc full");
    channel.setLength(10);
    channel.close();
    expect([disc.space().free, disc.entry(["a"])?.length]).toEqual([6144, 10]);

    for (let index = 0; index < 6; index++) disc.createDirectory([`d${index}`]);
    expect(() => disc.createDirectory(["more"])).toThrow("Disc full");
    disc.remove(["a"]);
    expect(disc.space().free).toBe(2048);
  });

  it("counts what a host folder already holds", () => {
    const systems = new FileSystems({ hostDirectory: folderWith({ "d/a": "x".repeat(2048) }), hostCapacity: 8192 });
    expect(systems.selected.volume.space().free).toBe(4096);
  });

  it("comes to count what others store in a host folder, and gains nothing when that is deleted", () => {
    vi.useFakeTimers({ toFake: ["performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const root = folderWith();
    const disc = new FileSystems({ hostDirectory: root, hostCapacity: 8192 }).selected.writable();
    disc.save(["open"], contents(""));
    const channel = disc.open(["open"], true);
    channel.reserve(2048);
    writeFileSync(join(root, "theirs"), "x".repeat(3072));
    vi.advanceTimersByTime(2000);
    expect(disc.space().free).toBe(8192 - 3072 - 4096);
    channel.close();
    writeFileSync(join(root, "more"), "x".repeat(100_000));
    disc.remove(["more"]);
    expect(() => disc.save(["big"], contents("x".repeat(8192)))).toThrow("Disc full");
  });
});
