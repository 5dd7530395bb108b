import { defineModule } from "swibox";
import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { byte, variable } from "../console/support.ts";

describe("*Configure and *Status", () => {
  const machine = boot();

  // The locations and bits are the PRM's allocation of the CMOS RAM.
  it.each([
    ["Baud 7", "Baud       7", 15, 0x1c, 6 << 2],
    ["Boot", "Boot", 16, 0x10, 0x10],
    ["ShCaps", "ShCaps", 11, 0x38, 1 << 3],
    ["Data 5", "Data       5", 16, 0xe0, 5 << 5],
    ["Del. &20", "Delay      32", 12, 0xff, 32],
    ["FontSize 61K", "FontSize   64K", 134, 0xff, 16],
    ["Ignore", "No Ignore", 15, 2, 2],
    ["Ignore 13", "Ignore     13", 14, 0xff, 13],
    ["quiet", "Quiet", 16, 2, 0],
    ["Mode Auto", "Mode       Auto", 195, 0x10, 0x10],
    ["MonitorType Auto", "MonitorType Auto", 133, 0x7c, 0x7c],
    ["NoScroll", "NoScroll", 16, 8, 8],
    ["Print 2", "Print      2", 15, 0xe0, 2 << 5],
    ["SpriteSize 3", "SpriteSize 12K", 147, 0xff, 3],
    ["TV 255,0", "TV         255,0", 10, 0xf0, 0xe0],
  ])("*Configure %s", (setting, status, location, mask, bits) => {
    machine.command(`Configure ${setting}`);
    expect(byte(machine, 161, location)[1] & mask).toBe(bits);
    expect(machine.command(`Status ${setting.split(" ")[0]}`)).toBe(`${status}\n`);
    expect(machine.command("Status")).toContain(`\n${status}\n`);
  });

  it("governs *FX 12,0 and OS_ReadSysInfo 1", () => {
    for (const setting of ["Repeat 5", "Mode 27", "MonitorType 3", "Sync 1"]) machine.command(`Configure ${setting}`);
    machine.command("FX 12,0");
    expect(variable(machine, 197)).toBe(5);
    expect(machine.swi("OS_ReadSysInfo", 1).slice(0, 3)).toEqual([27, 3, 1]);
  });

  it("lists the options", () => {
    expect(machine.command("Configure")).toMatch(/^Configuration options:\n\nBaud +<D>\nBoot\|NoBoot\n/);
  });

  it.each([
    ["Configure Colour 1", "Configure option not recognised"],
    ["Configure Delay", "Numeric parameter needed"],
    ["Configure Delay 3x", "Numeric parameter needed"],
    ["Configure Delay 256", "Configure parameter too big"],
    ["Configure TV 4", "Configure parameter too big"],
    ["Configure Delay 1 2", "Too many parameters"],
    ["Configure Boot now", "Too many parameters"],
    ["Status Colour", "Status option not recognised"],
  ])("refuses *%s", (line, message) => {
    expect(errorOf(() => machine.command(line))[1]).toBe(message);
  });
});

it("offers an unknown option round as Service_UKConfig and Service_UKStatus", () => {
  const claim =
    (result) =>
    ({ r, os }) => {
      os.print(os.memory.readString(r[0]));
      r[0] = result;
      return "claim";
    };
  const machine = boot({ modules: [defineModule({ title: "Options", services: { 40: claim(-1), 41: claim(0) } })] });
  expect(machine.command("Configure Colour 1") + machine.command("Status Colour")).toBe("Colour 1Colour");
});

it("the CMOS RAM keeps what is written, with its checksum, but not a station number", () => {
  const machine = boot();
  for (const location of [0, 30, 0xffff]) byte(machine, 162, location, 77);
  const cmos = Array.from({ length: 240 }, (_, location) => byte(machine, 161, location)[1]);
  expect([cmos[0], cmos[30]]).toEqual([0, 77]);
  expect(cmos.pop()).toBe(cmos.reduce((sum, value) => sum + value, 1) & 255);
});
