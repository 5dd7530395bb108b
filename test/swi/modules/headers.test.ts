import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { bytesOfWords } from "../../../kernel/words.ts";
import { unsqueezed } from "../../../swi/modules/squeezed.ts";
import { errorOf } from "../../support/errors.ts";
import { assembleModule } from "./support.ts";

const SOURCE = `
        DCD     0, 0, &80000000, service, title, 0, commands, &C2000, return, 0, decode
title   DCB     "Odd", 0
        ALIGN
commands DCB    "Tint", 0
        ALIGN
        DCD     option, &40000000, 0, 0, 0
option  STMFD   R13!, {R14}
        CMP     R0, #2
        ADDLO   R0, R0, #"0"
        LDRHSB  R0, [R0]
        SWI     XOS_WriteC
        CMP     R0, #"9"
        LDMNEFD R13!, {PC}
        MOV     R0, #2
        MOV     R1, #1 << 31
        CMP     R1, #1
        LDMFD   R13!, {PC}
service CMP     R1, #6
        MOVNE   PC, R14
        STMFD   R13!, {R0, R14}
        ADD     R0, R0, #4
        SWI     XOS_Write0
        LDMFD   R13!, {R0, PC}
decode  CMP     R0, #0
        BMI     toNumber
        ADD     R0, R0, #"a"
        STRB    R0, [R1, R2]
        ADD     R2, R2, #1
return  MOV     PC, R14
toNumber LDRB   R0, [R1]
        SUB     R0, R0, #"a"
        MOV     PC, R14`;

describe("a module's header", () => {
  const machine = boot();
  const bytes = assembleModule(machine, SOURCE);
  machine.swi("OS_Module", 11, bytes, bytes.length);

  it("may name SWIs with code", () => {
    expect(["c", "Xd"].map((name) => machine.swi("OS_SWINumberFromString", 0, name)[0])).toEqual([0xc2002, 0xe2003]);
    const buffer = machine.allocate(16);
    machine.swi("OS_SWINumberToString", 0xe2004, buffer, 16);
    expect(machine.memory.readString(buffer)).toBe("Xe");
  });

  it("may have configuration keywords, which get 0 for the syntax, 1 for the status, or the tail", () => {
    expect(machine.command("Configure")).toMatch(/\n0\n/);
    expect(machine.command("Status")).toMatch(/\n1\n/);
    expect(machine.command("Status Tint") + machine.command("Configure Ti. 5")).toBe("15");
    expect(errorOf(() => machine.command("Configure Tint 9"))[1]).toBe("Configure parameter too big");
    expect(errorOf(() => machine.command("Tint"))[0]).toBe(0xd6);
  });

  it("hears Service_Error for an error that is raised, but not for one that is returned", () => {
    const program = 'ON ERROR END\nSYS "XOS_CLI","Error quiet"\nSYS "OS_CLI","Error 1 loud"';
    expect(machine.basic(program)).toBe("loud");
  });

  it("may ask to be left alone by *RMClear", () => {
    machine.command("RMClear");
    expect(machine.command("Modules")).toContain(" Odd\n");
  });
});

describe("a squeezed module", () => {
  const words = (...values) => [...bytesOfWords(values)];
  function squeezed(size) {
    // In the order in which they are read: the last pair, of table entries; then a literal and a zero.
    const packed = [0x29, 3, 1, 0xcc, 0x01, 0x78, 0x56, 0x34, 0x12].reverse();
    // &100, then a run of two, then &20 more; and &AAAA00, then &102 more.
    const tables = [0, 1, 1, 0, 0, 2, 10 + 0x20, 0, 1, 0xaa, 0xaa, 92 + 1, 2];
    const rest = [...packed, ...tables, ...words(size, packed.length, tables.length, 4, 2)];
    return Uint8Array.from([...words(0, 0x80000008 + rest.length), ...rest]);
  }

  it("is unpacked", () => {
    expect([...unsqueezed(squeezed(16))]).toEqual(words(0x12345678, 0, 0x122, 0xaaab02cc));
  });

  it("is refused if its data runs out, or its size is wild", () => {
    for (const size of [4096, 0x7ffffff8]) expect(errorOf(() => unsqueezed(squeezed(size)))[0]).toBe(0x100);
  });
});

describe("the built-in modules", () => {
  const machine = boot();

  it("show the kernel as UtilityModule, with its commands", () => {
    expect(machine.command("Modules")).toMatch(/^No\. Position Workspace Name\n {2}1 \w+ \w+ {2}UtilityModule\n/);
    expect(machine.command("Help UtilityModule")).toMatch(/Configure.*RMLoad/s);
    expect(errorOf(() => machine.command("RMEnsure Memory 0"))).toEqual([0x102, "Module Memory not found"]);
  });

  it("can be unplugged, inserted and started again", () => {
    const status = () => /Hourglass +\S+ +(\w+)/.exec(machine.command("ROMModules"))[1];
    expect(machine.command("Unplug")).toBe("No modules are unplugged\n");
    machine.command("Unplug hourglass");
    expect([machine.command("Unplug"), status()]).toEqual(["Unplugged modules are:\nHourglass\n", "Unplugged"]);
    expect(machine.swi("XOS_Module", 18, "Hourglass").flags.v).toBe(true);
    machine.command("RMInsert Hourglass");
    expect(status()).toBe("Dormant");
    machine.command("RMReInit Hourglass");
    expect(status()).toBe("Active");
    expect(errorOf(() => machine.command("Unplug Nothing"))).toEqual([0x106, "Module is not in ROM"]);
  });
});

describe("a module that calls itself", () => {
  const SELF_CALLER = `
        DCD     0, init, final, service, title, 0, commands
title   DCB     "Self", 0
command DCB     "Tail init", 0
        ALIGN
commands DCB    "Tail", 0
        ALIGN
        DCD     tail + 1, &10001, 0, 0, 0
own     DCD     5
        DCB     "Own words", 0
        ALIGN
init    STMFD   R13!, {R14}
        ADR     R0, command
        SWI     XOS_CLI
        LDMFD   R13!, {PC}^
final   STMFD   R13!, {R14}
        MOV     R0, #4
        ADR     R1, title
        SWI     XOS_Module
        ADDVS   R0, R0, #4
        SWIVS   XOS_Write0
        LDMFD   R13!, {PC}^
tail    STMFD   R13!, {R14}
        LDRB    R0, [R0, #4]
        ADD     R0, R0, #"a"
        SWI     XOS_WriteC
        LDMFD   R13!, {PC}^
service TEQ     R1, #&8C
        MOVNES  PC, R14
        STMFD   R13!, {R14}
        MOV     R0, R4
        SWI     XOS_Write0
        SUB     R0, R2, R4
        ADD     R0, R0, #"0"
        SWI     XOS_WriteC
        ADR     R0, own
        MOV     R1, #0
        LDMFD   R13!, {PC}^`;

  const machine = boot();
  const bytes = assembleModule(machine, SELF_CALLER);
  machine.swi("OS_Module", 11, bytes, bytes.length);

  it("finds its command's own terminator after the tail, even at an offset that is not aligned", () => {
    expect(machine.command("Tail four") + machine.command("Tail four\r")).toBe("an");
  });

  it("is offered Service_SyntaxError, with its command's name and table entry", () => {
    expect(errorOf(() => machine.command("Tail"))).toEqual([5, "Own words"]);
    expect(machine.output).toMatch(/Tail8$/);
  });

  it("cannot kill itself while it is being finalised, and has its commands while it is started again", () => {
    expect(machine.command("RMReInit Self")).toBe("Module is currently activea");
    expect(machine.log).toBe("");
  });
});

describe("the limits", () => {
  const machine = boot();
  const headerWith = (title, tables = []) =>
    Buffer.concat([
      bytesOfWords([0, 0, 0, 0, 28, 0, tables.length && 36]),
      Buffer.from(title.padEnd(8, "\0")),
      ...tables,
    ]);
  const load = (image) => machine.swi("OS_Module", 11, image, image.length);

  it("allow 1,000 commands in a module", () => {
    const table = (count) => [...new Array(count).fill(bytesOfWords([65, 0, 0, 0, 0])), bytesOfWords([0])];
    load(headerWith("Many", table(1000)));
    expect(errorOf(() => load(headerWith("Many", table(1001))))[1]).toMatch(/at most 1000 commands/);
  });

  it("allow 64 incarnations", () => {
    load(headerWith("Many"));
    for (let count = 2; count <= 64; count++) machine.swi("OS_Module", 14, `Many%${count}`);
    expect(errorOf(() => machine.swi("OS_Module", 14, "Many%65"))[1]).toMatch(/at most 64 incarnations/);
  });

  it("allow 256 modules, any of which may still be replaced", () => {
    machine.command("RMClear");
    for (let count = 1; count <= 256; count++) load(headerWith(`M${count}`));
    load(headerWith("M1"));
    expect(errorOf(() => load(headerWith("M257")))[1]).toMatch(/at most 256 modules/);
  });
});
