import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { assemble } from "../../../arm/assembler/assemble.ts";
import { errorOf } from "../../support/errors.ts";

const SHOW_WIDTH = ' TEQ R0,R0\n TEQ PC,PC\n SWIEQ 256+"W"\n SWINE 256+"N"';

function bytesOf(machine, source, origin = 0x8000) {
  return assemble(source, { fileName: "test.s", origin, swiNumber: (name) => machine.kernel.modules.swiNumber(name) })
    .bytes;
}

function run(content, type, tail = "", machine = boot()) {
  const bytes = typeof content === "string" ? bytesOf(machine, content) : content;
  machine.with((os) => os.files.write("prog", bytes, type));
  return machine.command(`prog ${tail}`.trim());
}

const aif = (mode, code) =>
  ` MOVNV R0,R0\n MOVNV R0,R0\n MOVNV R0,R0\n BL entry\n SWI OS_Exit\n DCD 0,0,0,0,0,&8000,0,${mode},0,0,0\nentry\n${code}\n MOV PC,R14`;

function elf({ machine = 40, type = 2, address = 0x10000, segmentType = 1 } = {}, code = new Uint8Array(4)) {
  const bytes = new Uint8Array(84 + code.length);
  const view = new DataView(bytes.buffer);
  bytes.set([0x7f, 0x45, 0x4c, 0x46, 1, 1, 1]);
  for (const [offset, value] of [
    [16, type],
    [18, machine],
    [42, 32],
    [44, 1],
  ])
    view.setUint16(offset, value, true);
  const words = [
    [24, address],
    [28, 52],
    [52, segmentType],
    [56, 84],
    [60, address],
    [68, code.length],
    [72, code.length + 16],
  ];
  for (const [offset, value] of words) view.setUint32(offset, value, true);
  bytes.set(code, 84);
  return bytes;
}

describe("Absolute files", () => {
  it("get their command line", () => {
    expect(run(" SWI OS_GetEnv\n SWI OS_Write0\n SWI OS_Exit", 0xff8, "one two")).toBe("prog one two");
  });

  it("run at the width in their AIF header, unless the user chose one", () => {
    expect([0, 26, 32].map((mode) => run(aif(mode, SHOW_WIDTH), 0xff8))).toEqual(["N", "N", "W"]);
    expect(run(aif(32, SHOW_WIDTH), 0xff8, "", boot({ bits: 26 }))).toBe("N");
  });

  it("are refused if they do not fit, before anything is overwritten", () => {
    const machine = boot({ memory: 32 * 1024 });
    machine.memory.writeWord(0x8000, 123);
    expect(errorOf(() => run(new Uint8Array(40_000), 0xff8, "", machine))[1]).toBe(
      "No writable memory at this address",
    );
    expect(machine.memory.readWord(0x8000)).toBe(123);
  });
});

describe("other kinds", () => {
  it("an untyped file runs from its execution address", () => {
    const machine = boot();
    machine.memory.writeBytes(0x9000, bytesOf(machine, ' SWI 256+"1"\n SWI 256+"2"\n SWI OS_Exit'));
    machine.command("Save prog 9000+C A004 A000");
    expect(machine.command("prog")).toBe("2");
    expect(machine.command("Go 9000")).toBe("12");
  });

  it("a utility gets its tail and workspace, leaves application space alone, and returns errors", () => {
    const machine = boot();
    machine.memory.writeWord(0x8000, 123);
    expect(
      run(
        " MOV R0,R1\n SWI OS_Write0\n SUB R0,R13,R12\n MOV R0,R0,LSR #4\n SWI OS_WriteC\n MOV PC,R14",
        0xffc,
        "tail",
        machine,
      ),
    ).toBe("tail@");
    expect(machine.memory.readWord(0x8000)).toBe(123);
    const failing = ' ADR R0,error\n ORRS PC,R14,#1<<28\nerror DCD 5\n DCB "No good",0';
    expect(errorOf(() => run(failing, 0xffc))).toEqual([5, "No good"]);
  });

  it("a utility runs at 32 bits if its header or last word says so", () => {
    expect(run(` B go\n DCD &79766748,&216C6776,0,0,32,0\ngo\n${SHOW_WIDTH}\n MOV PC,R14`, 0xffc)).toBe("W");
    expect(run(`${SHOW_WIDTH}\n MOV PC,R14\n DCB "32OK"`, 0xffc)).toBe("W");
  });

  it("a 64-bit utility is entered at the offset in its header, and returns an error in X0", () => {
    const utility = (result) => `.arch armv8-a\n.word 0, 0x79766748, 0x216C6776, 0, 0, 64, 28
      mov x10, #0x121\n svc #0\n ${result}\n ret\nerror: .word 5\n .asciz "No good"`;
    expect(run(utility("mov x0, #0"), 0xffc)).toBe("!");
    expect(errorOf(() => run(utility("adr x0, error"), 0xffc))).toEqual([5, "No good"]);
  });

  it("utilities that exit without returning do not use up the RMA", () => {
    const machine = boot();
    const freeAfterRun = () => run(" SWI OS_Exit", 0xffc, "", machine) + machine.swi("OS_Module", 5)[3];
    expect(freeAfterRun()).toBe(freeAfterRun());
  });

  it("a static ELF file is loaded where it says, with its zeroed part cleared", () => {
    const machine = boot();
    const code = bytesOf(
      machine,
      `${SHOW_WIDTH}\n LDR R0,end\n ADD R0,R0,#"0"\n SWI OS_WriteC\n SWI OS_Exit\nend`,
      0x10000,
    );
    machine.memory.writeWord(0x10000 + code.length, 5);
    expect(run(elf({}, code), 0xfff, "", machine)).toBe("W0");
  });

  it.each([
    [elf({ machine: 3 }), "it is not for an ARM"],
    [elf({ type: 1 }), "it has not been linked as an executable"],
    [elf({ segmentType: 3 }), "it is dynamically linked"],
    [elf().subarray(0, 60), "it is cut short"],
    [elf({ address: 0 }), "Code runs too low"],
  ])("an ELF file that cannot run says why (%#)", (bytes, cause) => {
    expect(errorOf(() => run(bytes, 0xe1f))[1]).toContain(cause);
  });
});

describe("a file with no type", () => {
  const text = (source) => new TextEncoder().encode(source);

  it.each([
    ["assembly", text('; Greets\nstart   SWI 256+"!"\n')],
    ["Obey", text("| Greets\nEcho !\n")],
    ["Obey without a comment", text("Echo !\n")],
    ["BASIC", text('PRINT "!"\n')],
    ["machine code", Uint8Array.of(0x21, 1, 0, 0xef, 0x11, 0, 0, 0xef)],
  ])("is run as %s if it looks like it", (_, bytes) => {
    expect(run(bytes, 0xfff).trim()).toBe("!");
  });

  it("is typed out if it is prose", () => {
    expect(run(text("Dear reader\n"), 0xfff)).toBe("Dear reader\n");
  });
});

describe("assembly sources", () => {
  it("GET files beside them", () => {
    const machine = boot();
    machine.with((os) => os.files.write("defs/s", 'Letter EQU "G"\n END\n'));
    expect(machine.assembly(" GET defs.s\n SWI 256+Letter")).toBe("G");
  });

  it("report every fault, with its place", () => {
    expect(() => boot().assembly(" MOV R0,#1\n FROB R1\n B nowhere")).toThrow(
      expect.objectContaining({
        diagnostics: [expect.objectContaining({ line: 2, column: 2 }), expect.objectContaining({ line: 3 })],
      }),
    );
  });
});

it("Escape ends a long assembly", () => {
  const machine = boot();
  machine.with((os) => os.callAfter(1, () => machine.kernel.escape.set()));
  expect(errorOf(() => machine.assembly(".text\n.rept 100000\nnop\n.endr\n"))).toEqual([0x11, "Escape"]);
});

it("suggests the SWI that a misspelt name may have meant", () => {
  expect(() => boot().assembly(" SWI OS_WritC")).toThrow("OS_WriteC");
});
