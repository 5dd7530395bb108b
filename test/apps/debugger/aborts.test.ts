import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";
import { DOUBLE_64, SUM, thrownBy } from "./support.ts";

const machine = boot();

const reportOf = (source, on = machine) => thrownBy(() => on.assembly(source)).detail;

describe("an uncaught abort", () => {
  it("gives its line, instruction, address, cause, registers, callers and SWIs", () => {
    const error = thrownBy(() =>
      machine.assembly(SUM.replace("ADR     R1, table", "SWI OS_NewLine\n MOV R1,#&1000000")),
    );
    expect(error.message).toBe("Internal error: abort on data transfer at &0000803C");
    expect(error.location.line).toBe(16);
    expect(
      error.detail
        .replaceAll(/(RAM:\$.)?program\/s/g, "prog.s")
        .split("\n")
        .slice(0, 17),
    ).toEqual([
      "  prog.s:16: fetch   LDR     R3, [R1], #4",
      "  0000803C : E4913004 : LDR     R3,[R1],#4",
      "It tried to read &01000000.",
      "No memory is mapped there (section translation fault): application space ends at &00408000.",
      "Registers:",
      "  R0  = 00000000 R1  = 01000000 R2  = 00000003 R3  = 00000000",
      "  R4  = 00000000 R5  = 00000000 R6  = 00000000 R7  = 00000000",
      "  R8  = 00000000 R9  = 00000000 R10 = 00000000 R11 = 00000000",
      "  R12 = 00000000 R13 = 00407FFC R14 = 0000802C R15 = 0000803C",
      "  Mode USR flags set: nzcvif  SPSR = 00000000",
      "Backtrace:",
      "  at &0000803C (fetch, prog.s:16)",
      "  called from &00008028 (loop, prog.s:11)",
      "  called from &0000800C (start+&C, prog.s:4)",
      "Last SWIs:",
      "  OS_NewLine at &00008000 (start, prog.s:1)",
    ]);
    expect(machine.command("ShowRegs")).toContain("R1  = 01000000");
  });

  it.each([
    [
      " MOV R1,#4\n STRB R0,[R1]\n",
      /write to &00000004.\nThat is in the kernel's page zero, which user mode may only read/,
    ],
    [" MOV R1,#&3000000\n LDR R0,[R1]\n", /the page tables, which user mode may not touch \(page permission fault\)/],
    [" BL jump\n SWI OS_Exit\njump MOV PC,#&1000000\n", /jumped to &01000000.*called from &00008000/s],
    [" MOV R0,#&40000000\n LDR R3,[R0]\n", /read &40000000.*reserve memory with SPACE/s],
    [" POP {R0}\n", /read &00408000.*more been pulled than was pushed/s],
    [" B word\nword DCD &E3000001\n", /On a later ARM that is MOVW or MOVT.\n.*-march=armv4/],
    [" B word\nword DCD &EE300A00\n", /for the VFP/],
    [".arch armv8-a\nmov x0, #1 << 40\nbr x0\n", /jumped to &10000000000.\nThere is no memory above 4 GB/],
    [".arch armv8-a\nmov x0, #0x8002\nbr x0\n", /jumped to &00008002, which is not a multiple of 4/],
    [".arch armv8-a\nbrk #0\n", /That is a trap/],
    [".arch armv8-a\nmrs x0, elr_el1\n", /at EL0 may not/],
    [" MOV PC,#0\n", /jumped to address 0/],
    [" MOV PC,#&400000\n", /ran through empty memory to &00408000/],
    [" B word\nword DCD &E6000010\n", /Undefined instruction\nThat word is no instruction/],
    [" MVFD F1,#1\n DVFD F0,F1,#0\n", /DVFD {4}F0,F1,#0.*trap for this exception is enabled/s],
    [" MOV R0,#&1000000\n SWI OS_Write0\n", /:2: SWI OS_Write0\n.*could not read &01000000/s],
  ])("explains %j", (source, expected) => {
    expect(reportOf(source)).toMatch(expected);
  });

  it("knows what an ARM2 lacks", () => {
    const arm2 = boot({ cpu: "arm2" });
    expect(reportOf(" MOV R5,#&4000000\n LDR R0,[R5]\n", arm2)).toContain("Its base register, R5, holds &04000000.");
    expect(reportOf(" MOV R0,#&9000\n SWP R1,R1,[R0]\n", arm2)).toContain("This processor lacks that instruction");
  });

  it("is explained in 64-bit code", () => {
    const report = reportOf(DOUBLE_64.replace("add     x19, x19, x19", "ldr x0, [x19]"));
    expect(report).toMatch(
      /ldr {5}x0, \[x19\]\nIt tried to read &10000000000\..*X19 = 0000010000000000.*called from &00008004/s,
    );
  });

  it("names the line of BASIC that assembled the instruction", () => {
    const { detail } = thrownBy(() =>
      machine.basic("DIM code 99:P%=code\n[OPT 2\n.poke MOV R1,#0\nSTR R0,[R1]\n]\nCALL code\n"),
    );
    expect(detail).toMatch(/bas:4: STR R0,\[R1\]\n.*\(poke\+4, /s);
  });

  it("names a compiled function by the name in front of it", () => {
    const { address } = machine.load(' DCB "crash",0,0,0\n DCD &FF000008\n MOV R0,#&1000000\n LDR R0,[R0]\n');
    expect(thrownBy(() => machine.call(address + 12)).detail).toContain("(crash+4)");
  });
});

it("gives the line of a SWI that is not known", () => {
  const error = thrownBy(() => machine.assembly(" MOV R0,#0\n SWI &202\n"));
  expect([error.message, error.location.line]).toEqual(["SWI &202 not known", 2]);
});
