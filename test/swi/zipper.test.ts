import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../support/errors.ts";
import { folderWith } from "../support/folders.ts";
import { describeWith } from "../support/outside-programs.ts";

const TEXT = "All work and no play. ".repeat(100);
const RISC_OS_DETAILS = 1;
const DEFLATE = 0x608;
const NAME_FIELD = 1 << 13;
const APPEND = 1;

function addFile(machine, flags, name, comment) {
  const [zip] = machine.swi("Zipper_ZipOpen", flags, "made/zip");
  const details = new Uint8Array(Uint32Array.of(0xfffffb4a, 0x12345678, 0x13).buffer);
  machine.swi("Zipper_ZipFileOpen", RISC_OS_DETAILS, zip, name, DEFLATE, details);
  machine.swi("Zipper_ZipFileWrite", 0, zip, TEXT, TEXT.length);
  const [size, packedSize] = machine.swi("Zipper_ZipFileClose", 0, zip);
  machine.swi("Zipper_ZipClose", 0, zip, comment);
  return { size, packedSize };
}

describeWith(["zip", "unzip"], "Zipper", () => {
  it("makes and adds to an archive that unzip reads, and keeps RISC OS's details in it", () => {
    const directory = folderWith();
    const machine = boot({ directory });
    const { size, packedSize } = addFile(machine, 0, "src.main/c", 0);
    addFile(machine, APPEND, "Second", "A remark");
    const unzip = (...args) => execFileSync("unzip", [...args, join(directory, "made.zip,a91")], { encoding: "utf8" });

    expect(unzip("-Z1")).toBe("src/main.c\nSecond\n");
    expect(unzip("-p")).toBe(TEXT + TEXT);
    expect(unzip("-z")).toContain("A remark");
    expect(unzip("-v")).toMatch(new RegExp(`${size} +Defl:N +${packedSize} .*main.c`));
    const [zip] = machine.swi("Zipper_UnZipOpen", 0, "made/zip");
    const [type, , ...details] = machine.swi("Zipper_UnZipFileInfo", 0, zip, "src.main/c");
    expect([type, ...details.slice(0, 4)]).toEqual([1, 0xfffffb4a, 0x12345678, TEXT.length, 0x13]);
  });

  it("reads an archive that zip made, and notices damage", () => {
    const directory = folderWith({ "d/notes.txt": TEXT, "prog,ffb": "x" });
    execFileSync("zip", ["-q", "host.zip", "d", "d/notes.txt", "prog,ffb"], { cwd: directory });
    const machine = boot({ directory });
    const buffer = machine.allocate(4000);
    const [zip] = machine.swi("Zipper_UnZipOpen", 0, "host/zip");

    expect(machine.swi("Zipper_UnZipEnumerate", NAME_FIELD, zip, buffer, 9, 0, 100).slice(3, 6)).toEqual([3, 3, 76]);
    expect([0, 4, 16].map((offset) => machine.memory.readString(buffer + offset))).toEqual([
      "d",
      "d.notes/txt",
      "prog",
    ]);
    expect(machine.swi("Zipper_UnZipEnumerate", NAME_FIELD, zip, buffer, 9, 3, 100)[4] | 0).toBe(-1);
    expect(machine.swi("Zipper_UnZipFileInfo", 0, zip, "prog")[2] >>> 8).toBe(0xfffffb);
    machine.swi("Zipper_UnZipFileOpen", 0, zip, "d.notes/txt");
    expect(machine.swi("Zipper_UnZipFileRead", 0, zip, buffer, 4000)[0]).toBe(TEXT.length);
    expect([machine.memory.readString(buffer), machine.swi("Zipper_UnZipFileEOF", 0, zip)[0]]).toEqual([TEXT, 1]);

    machine.swi("Zipper_ZipClose", 0, machine.swi("Zipper_ZipOpen", APPEND, "host/zip")[0], 0);
    const kept = (option) => execFileSync("unzip", [option, "host.zip,a91"], { cwd: directory, encoding: "utf8" });
    expect([kept("-Z1"), kept("-p")]).toEqual(["d/\nd/notes.txt\nprog,ffb\n", `${TEXT}x`]);

    const bytes = readFileSync(join(directory, "host.zip,a91"));
    bytes[bytes.indexOf("d/notes.txt") + 20] ^= 0x55;
    writeFileSync(join(directory, "bad.zip"), bytes);
    const [bad] = machine.swi("Zipper_UnZipOpen", 0, "bad/zip");
    expect(errorOf(() => machine.swi("Zipper_UnZipFileOpen", 0, bad, "d.notes/txt"))[1]).toMatch(/is damaged/);
    expect(errorOf(() => machine.swi("Zipper_UnZipOpen", 0, "prog"))[1]).toMatch(/is not a zip/);
    expect(errorOf(() => machine.swi("Zipper_ZipFileWrite", 0, zip, buffer, 1))[1]).toBe("Bad Zipper handle");
  });
});

describe("A hostile archive", () => {
  /** A machine that has opened an archive, whose one member claims a size if one is given. */
  function opened(members, claimedSize?) {
    const bytes = Buffer.from(zipSync(members));
    if (claimedSize) bytes.writeUInt32LE(claimedSize, bytes.lastIndexOf("PK\x01\x02") + 24);
    const outer = folderWith({ "mount/z": bytes });
    const machine = boot({ directory: join(outer, "mount") });
    return { machine, outer, zip: machine.swi("Zipper_UnZipOpen", 0, "z")[0] };
  }

  it("has no name that leads out of the directory that it is unpacked in", () => {
    const expected = { "../up": "//.up", "/top": "top", "C:\\win": "C_.win", "$/^/@/x": "<.>._.x", "RAM:x": "RAM_x" };
    const { machine, outer, zip } = opened(
      Object.fromEntries(Object.keys(expected).map((name) => [name, new Uint8Array()])),
    );
    const buffer = machine.allocate(100);
    const names = Object.keys(expected).map((_, index) => {
      machine.swi("Zipper_UnZipEnumerate", NAME_FIELD, zip, buffer, 1, index, 100);
      return machine.memory.readString(buffer);
    });
    expect(names).toEqual(Object.values(expected));
    expect(errorOf(() => machine.command("CDir //"))[1]).toBe("Bad name");
    expect(errorOf(() => machine.command("Create //.up"))[1]).toBe("Not found");
    expect(readdirSync(outer)).toEqual(["mount"]);
  });

  it("is not unpacked past the size that it declares, nor past 64 MB, nor to be added to", () => {
    const zeros = { f: new Uint8Array(100_000) };
    const unpack = ({ machine, zip }) => errorOf(() => machine.swi("Zipper_UnZipFileOpen", 0, zip, "f"))[1];
    expect(unpack(opened(zeros, 1000))).toBe("The zip is damaged at 'f'");
    const bomb = opened(zeros, 2 ** 31);
    expect(unpack(bomb)).toBe("The zip has 'f', which is too large");
    expect(bomb.machine.swi("XZipper_ZipOpen", APPEND, "z").flags.v).toBe(false);
  });

  it("is refused for more than 65,535 members, which only its ZIP64 record counts", () => {
    const one = Buffer.from(zipSync({ f: new Uint8Array() }));
    const [start, end] = [one.indexOf("PK\x01\x02"), one.indexOf("PK\x05\x06")];
    const directory = Buffer.alloc(0x10000 * (end - start), one.subarray(start, end));
    const wide = Buffer.alloc(56 + 20);
    wide.writeUInt32LE(0x10000, 32);
    wide.writeUInt32LE(start, 48);
    wide.write("PK\x06\x07", 56);
    wide.writeUInt32LE(start + directory.length, 64);
    const z = Buffer.concat([one.subarray(0, start), directory, wide, one.subarray(end)]);
    const machine = boot({ directory: folderWith({ z }) });
    expect(errorOf(() => machine.swi("Zipper_UnZipOpen", 0, "z"))[1]).toBe("The zip has more than 65535 members");
  });

  it("is refused for a very long name", () => {
    expect(errorOf(() => opened({ ["x/".repeat(600)]: new Uint8Array() }))[1]).toMatch(/more than 1024 bytes/);
  });

  it("cannot be opened more than eight times at once", () => {
    const { machine } = opened({});
    for (let count = 2; count <= 8; count++) machine.swi("Zipper_UnZipOpen", 0, "z");
    expect(machine.memory.readString(machine.swi("XZipper_UnZipOpen", 0, "z")[0] + 4)).toBe("Too many open zips");
    machine.swi("Zipper_UnZipClose", 0, 3);
    expect(machine.swi("Zipper_UnZipOpen", 0, "z")[0]).toBe(3);
  });
});
