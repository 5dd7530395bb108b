import { defineModule } from "swibox";
import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/errors.ts";
import { assembleModule } from "./support.ts";

const moduleSource = (title, bits, version = "1.23") => `
        DCD     start, init, final, service, title, help, commands, &C1000, swi, names, 0, 0, flags
flags   DCD     ${bits === 32 ? 1 : 0}
title   DCB     "${title}", 0
help    DCB     "${title}", 9, "${version} (01 Jan 2000)", 0
names   DCB     "Count", 0, "Next", 0, "Width", 0, 0
        ALIGN
commands DCB    "Say", 0
        DCD     say, &00020001, syntax, sayHelp, 0
syntax  DCB     "Syntax: *", 27, 0, " <word>", 0
sayHelp DCB     "*", 27, 0, " repeats itself.", 0
        ALIGN
refusal DCD     99
        DCB     "Will not start", 0
        ALIGN
init    STMFD   R13!, {R14}
        LDRB    R0, [R10]
        CMP     R0, #"!"
        ADREQ   R0, refusal
        BEQ     failed
        MOV     R0, #6
        MOV     R3, #4
        SWI     XOS_Module
        STR     R2, [R12]
        MOV     R0, #0
        STR     R0, [R2]
        LDMFD   R13!, {PC}
failed  MOV     R1, #1 << 31
        CMP     R1, #1
        LDMFD   R13!, {PC}
final   STMFD   R13!, {R14}
        SWI     &20100 + "F"
        LDMFD   R13!, {PC}
service CMP     R1, #&C1000
        MOVEQ   R1, #0
        MOVEQ   R2, #42
        MOV     PC, R14
swi     CMP     R11, #1
        BEQ     width
        LDR     R12, [R12]
        LDR     R0, [R12]
        ADD     R0, R0, #1
        STR     R0, [R12]
        MOV     PC, R14
width   TEQ     R0, R0
        TEQ     PC, PC
        MOVEQ   R0, #32
        MOVNE   R0, #26
        MOV     PC, R14
say     STMFD   R13!, {R14}
        SWI     XOS_Write0
        LDMFD   R13!, {PC}
start   SWI     OS_Write0
        ADR     R3, title
        SWI     OS_ExitAndDie`;

function withModuleFile({ title = "Counter", bits = 26, version } = {}, machine = boot()) {
  const bytes = assembleModule(machine, moduleSource(title, bits, version));
  machine.with((os) => os.files.write("Mod", bytes, 0xffa));
  return { machine, bytes };
}

function loaded(options) {
  const { machine } = withModuleFile(options);
  machine.command("RMLoad Mod");
  return machine;
}

describe("a relocatable module", () => {
  it.each([26, 32])("runs at the %i bits that it declares, with its private word", (bits) => {
    const machine = loaded({ bits });
    expect(["Count_Next", "XCount_Next", "Count_Width", "Count_1"].map((name) => machine.swi(name)[0])).toEqual([
      1,
      2,
      bits,
      bits,
    ]);
  });

  it("has commands, with help and syntax in which token 0 is the command's name", () => {
    const machine = loaded();
    expect(machine.command("Say hello")).toBe("hello");
    expect(errorOf(() => machine.command("Say"))[1]).toBe("Syntax: *Say <word>");
    expect(machine.command("Help Counter")).toContain("Module is: Counter      1.23 (01 Jan 2000)\n");
    expect(machine.command("Help Say")).toContain("*Say repeats itself.");
  });

  it("claims service calls", () => {
    const machine = loaded();
    expect(machine.swi("OS_ServiceCall", 0, 0xc1000).slice(1, 3)).toEqual([0, 42]);
    expect(machine.swi("OS_ServiceCall", 0, 0xc1001)[1]).toBe(0xc1001);
  });

  it("gives back all its memory when it is killed, or refuses to start", () => {
    const { machine } = withModuleFile();
    const free = () => machine.swi("OS_Module", 5)[3];
    const before = free();
    machine.command("RMLoad Mod");
    expect(machine.command("RMKill Counter")).toBe("F");
    expect(errorOf(() => machine.swi(0xc1000))[0]).toBe(0x1e6);
    expect(errorOf(() => machine.command("RMLoad Mod !"))).toEqual([99, "Will not start"]);
    expect(free()).toBe(before);
  });

  it("starts afresh on *RMReInit, and goes on *RMClear but not on *RMTidy", () => {
    const machine = loaded();
    machine.swi("Count_Next");
    machine.command("RMReInit Counter");
    machine.command("RMTidy");
    machine.command("RMFaster Counter");
    expect(machine.swi("Count_Next")[0]).toBe(1);
    machine.command("RMClear");
    expect(errorOf(() => machine.command("RMKill Counter"))).toEqual([0x102, "Module Counter not found"]);
  });

  it("is entered as an application, and can kill itself on the way out", () => {
    expect(withModuleFile().machine.command("RMRun Mod two words")).toBe("Counter two wordsF");
    const machine = loaded();
    machine.swi("OS_Module", 2, "Counter", "x");
    expect(machine.output).toBe("Counter xF");
  });

  it("is started from memory, in place or as a copy", () => {
    const { machine, bytes } = withModuleFile();
    const [, , block] = machine.swi("OS_Module", 6, 0, 0, bytes.length);
    machine.memory.writeBytes(block, bytes);
    machine.swi("OS_Module", 10, block);
    expect(machine.swi("OS_Module", 18, "Counter")[3]).toBe(block);
    machine.swi("OS_Module", 11, bytes, bytes.length);
    expect([machine.output, machine.swi("Count_Next")[0]]).toEqual(["F", 1]);
  });

  it("has incarnations, each with its own workspace", () => {
    const machine = loaded();
    const next = () => machine.swi("Count_Next")[0];
    next();
    machine.swi("OS_Module", 14, "Counter%Two");
    expect(next()).toBe(1);
    expect(errorOf(() => machine.swi("OS_Module", 14, "Counter%two"))[0]).toBe(0x10b);
    machine.swi("OS_Module", 15, "Counter%Two", "Second");
    machine.swi("OS_Module", 16, "Counter%Base");
    expect(next()).toBe(2);
    expect(machine.command("Modules")).toMatch(/Counter%Base\n.*Counter%Second\n$/);
    machine.command("RMKill Counter%Base");
    expect(next()).toBe(2);
  });

  it("replaces a built-in one, which *RMReInit brings back", () => {
    const machine = loaded({ title: "Hourglass" });
    expect(errorOf(() => machine.swi("Hourglass_On"))[0]).toBe(0x1e6);
    expect(machine.command("ROMModules")).toMatch(/Hourglass +\S+ +Dormant/);
    machine.command("RMKill Hourglass");
    machine.command("RMInsert Hourglass");
    machine.command("RMReInit Hourglass");
    expect(machine.swi("Hourglass_On").flags.v).toBe(false);
    expect(errorOf(() => machine.command("RMKill UtilityModule"))).toEqual([0x103, "Module is currently active"]);
  });

  it("is refused if it is not one, or its header points outside it", () => {
    const { machine, bytes } = withModuleFile();
    machine.with((os) => os.files.write("Text", "hello"));
    expect(errorOf(() => machine.command("RMLoad Text"))).toEqual([0x100, "This is not a relocatable module"]);
    for (const field of [4, 8, 12, 16, 20, 24]) {
      const damaged = bytes.slice();
      new DataView(damaged.buffer).setUint32(field, 0x100000, true);
      expect(errorOf(() => machine.swi("OS_Module", 11, damaged, damaged.length))).toEqual([
        0x10e,
        "Illegal header field in module",
      ]);
    }
  });
});

describe("*RMEnsure", () => {
  it("compares versions as decimals", () => {
    const machine = loaded({ version: "1.20" });
    expect(machine.command("RMEnsure Counter 1.2 Echo old")).toBe("");
    expect(machine.command("RMEnsure Counter 1.21 Echo old")).toBe("old\n");
    expect(errorOf(() => machine.command("RMEnsure Counter 2"))).toEqual([0x10f, "Module Counter too old"]);
    expect(errorOf(() => machine.command("RMEnsure Absent 0"))).toEqual([0x102, "Module Absent not found"]);
  });
});

describe("OS_Module", () => {
  it("enumerates every module, each with a header that holds its title", () => {
    const machine = boot({ modules: [defineModule({ title: "Last", version: "2.50" })] });
    const titles = [];
    for (
      let result = machine.swi("XOS_Module", 12, 0, 0);
      !result.flags.v;
      result = machine.swi("XOS_Module", 12, result[1], result[2])
    ) {
      titles.push(machine.memory.readString(result[3] + machine.memory.readWord(result[3] + 16)));
    }
    expect([titles[0], titles.at(-1)]).toEqual(["UtilityModule", "Last"]);
    expect(machine.memory.readString(machine.swi("OS_Module", 19, 0, -1)[3])).toBe("UtilityModule");
    expect(machine.swi("OS_Module", 20, titles.length - 1, -1)[6]).toBe(0x25000);
    expect(errorOf(() => machine.swi("OS_Module", 19, titles.length, -1))).toEqual([0x108, "No more modules"]);
  });

  it("claims, extends and frees blocks, whose addresses end in 4", () => {
    const machine = boot();
    const [, , block] = machine.swi("OS_Module", 6, 0, 0, 10);
    machine.memory.writeString(block, "kept");
    machine.swi("OS_Module", 6, 0, 0, 10);
    const [, , moved] = machine.swi("OS_Module", 13, 0, block, 1000);
    expect([block % 16, moved % 16, machine.memory.readString(moved)]).toEqual([4, 4, "kept"]);
    machine.swi("OS_Module", 7, 0, moved);
    expect(errorOf(() => machine.swi("OS_Module", 7, 0, moved))[0]).toBe(0x185);
    expect(errorOf(() => machine.swi("OS_Module", 6, 0, 0, 0x500000))[0]).toBe(0x101);
    expect(errorOf(() => machine.swi("OS_Module", 99))).toEqual([0x105, "Unknown OS_Module call"]);
  });
});
