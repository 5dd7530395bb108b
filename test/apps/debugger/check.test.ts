import { boot } from "swibox/testing";
import { describe, expect, it } from "vitest";

/** The warnings' first lines, as "line: problem". The program may well come to grief afterwards. */
function warnings(source, run = "assembly") {
  const machine = boot({ check: true });
  try {
    machine[run](source);
  } catch (error) {
    if (error.name !== "OsError") throw error;
  }
  return [...machine.log.matchAll(/:(\d+): warning: (.*)/g)].map(([, line, problem]) => `${line}: ${problem}`);
}

/** The claimant begins at line 10. */
const claiming = (claimant) =>
  ` MOV R0,#3\n ADR R1,claimant\n MOV R2,#0\n SWI OS_Claim\n SWI 256+"a"\n MOV R0,#3\n SWI OS_Release\n SWI OS_Exit
claimant\n${claimant}\n`;

/** The routine is on TickerV, and so is called in IRQ mode. It begins at line 13. */
const ticking = (routine) =>
  ` MOV R0,#&1C\n ADR R1,tick\n SWI OS_Claim\n MOV R0,#19\n SWI OS_Byte\n SWI OS_Byte
 MOV R0,#&1C\n ADR R1,tick\n MOV R2,#0\n SWI OS_Release\n SWI OS_Exit\ntick\n${routine}\n`;

const inSupervisorMode = (body) => ` STMFD R13!,{R8,R9,R14}\n MOV R9,PC\n ORR R8,R9,#3\n TEQP R8,#0\n MOV R0,R0\n${body}
 TEQP R9,#0\n MOV R0,R0\n LDMFD R13!,{R8,R9,PC}`;

describe("--check", () => {
  it.each([
    [
      "a corrupted register",
      claiming(" MOV R5,#1\n ADD R0,R0,#1\n MOV PC,R14"),
      ["10: this WrchV claimant corrupts R5"],
    ],
    [
      "a push with no pull",
      claiming(" STMFD R13!,{R2}\n MOV PC,R14"),
      ["11: this WrchV claimant corrupts the stack: it returns with 4 bytes left on the stack"],
    ],
    [
      "a pull of the wrong word",
      claiming(" STMFD R13!,{R0,R2,R14}\n LDMFD R13!,{R0,PC}"),
      ["11: this WrchV claimant corrupts the stack: it returns with 4 bytes left on the stack, to &00000000"],
    ],
    [
      "a claim left behind",
      " MOV R0,#0\n ADR R1,user\n SWI OS_Claim\n SWI OS_Exit\nuser MOV PC,R14\n",
      ["3: the claim on UserV is left pointing into a program that has quit"],
    ],
    [
      "an unsaved R14",
      " SWI OS_EnterOS\n MOV R4,#2\n BL say\nsay SWI OS_NewLine\n SUBS R4,R4,#1\n MOVNE PC,R14\n SWI OS_Exit\n",
      ["4: OS_NewLine is called in supervisor mode with R14 unsaved"],
    ],
    [
      "printing from an interrupt",
      ticking(inSupervisorMode(" STMFD R13!,{R14}\n SWI XOS_NewLine\n LDMFD R13!,{R14}")),
      ["19: OS_NewLine is not re-entrant, but is called from an interrupt"],
    ],
    [
      "an interrupt that loses the supervisor's R14",
      ticking(inSupervisorMode(" SWI XOS_IntOff")),
      ["18: this TickerV claimant corrupts supervisor mode's R14, which is unsaved"],
    ],
    [
      "a SWI in IRQ mode",
      ticking(" SWI XOS_IntOff\n MOV PC,R14"),
      ["13: OS_IntOff is called in IRQ mode, with supervisor mode's R14 unsaved"],
    ],
  ])("warns of %s", (_, source, expected) => {
    expect(warnings(source).slice(0, 1)).toEqual(expected);
  });

  it.each([
    [
      "saves what it uses",
      claiming(" STMFD R13!,{R5,R14}\n MOV R5,#1\n BL inner\n LDMFD R13!,{R5,PC}\ninner MOV PC,R14"),
    ],
    ["intercepts", claiming(" LDMFD R13!,{PC}")],
    ["asks to be called back", claiming(" ADR R12,after\n STMFD R13!,{R12}\n MOV PC,R14\nafter LDMFD R13!,{PC}")],
    [
      "calls a SWI properly from an interrupt",
      ticking(inSupervisorMode(" STMFD R13!,{R14}\n SWI XOS_IntOff\n LDMFD R13!,{R14}")),
    ],
  ])("says nothing of a routine that %s", (_, source) => {
    expect(warnings(source)).toEqual([]);
  });

  it.each([
    ["ldp x29, x30, [sp], #16", []],
    ["mov x4, #1", ["10: this WrchV claimant corrupts X4"]],
    ["str x0, [sp, #-16]!", ["11: this WrchV claimant corrupts the stack: it returns with 16 bytes left on the stack"]],
  ])("judges a 64-bit claimant that does %s", (instruction, expected) => {
    const source = ` .arch armv8-a\n mov x0, #3\n adr x1, claimant\n swi OS_Claim\n swi OS_WriteC\n mov x0, #3
 swi OS_Release\n swi OS_Exit\nclaimant:\n ${instruction}\n ret\n`;
    expect(warnings(source).slice(0, 1)).toEqual(expected);
  });

  it("gives the lines of BASIC's inline assembly", () => {
    const source = 'DIM code 99:P%=code\n[OPT 2\nMOV R6,#77\nMOV PC,R14\n]\nSYS "OS_Claim",3,code\nVDU 65\n';
    expect(warnings(source, "basic")).toEqual([
      "3: this WrchV claimant corrupts R6",
      "3: the claim on WrchV is left pointing into a program that has quit",
    ]);
  });
});
