import { describe, expect, it } from "vitest";
import { build, failure } from "./support.ts";

describe("errors", () => {
  it("are all reported at once, in order, with a caret and a remedy", () => {
    const error = failure(["start\tMOV r0,#&101", "\tB strat", "\tMVO r0,r1", "\tMOV r0,#1"]);
    expect(error.message.split("\n")).toEqual([
      "test.s:1:15: error: Immediate constant &101 cannot be encoded: it is not 8 bits rotated by an even amount",
      "start\tMOV r0,#&101",
      "     \t        ^",
      "  Load it into a register with LDR Rn,=&101",
      'test.s:2:4: error: "strat" is not defined',
      "\tB strat",
      "\t  ^",
      '  Did you mean "start"?',
      'test.s:3:2: error: "MVO" is not an instruction, a directive or a macro',
      "\tMVO r0,r1",
      "\t^",
      "  Did you mean MOV?",
    ]);
  });

  it.each([
    [[" ADR r0,far", " % 1032", "far"], 9, /ADR cannot reach an address 1028 bytes/, /ADRL/],
    [[" LDR r0,far", " % 4100", "far"], 9, /Offset 4096 is out of range/, /ADRL/],
    [[" LDR r0,=&12345", " % 5000"], 10, /literal pool is out of range/, /LTORG/],
    [[" B &4000000"], 4, /out of range/, /LDR PC/],
    [[" B .+2"], 4, /not word-aligned/, /ALIGN/],
    [[" MOV r0,5"], 9, /Expected a register, or "#"/, /Put "#"/],
    [[" MOV r16,#0"], 6, /Expected a register/, /R0 to R15/],
    [[" LDR r0,r1"], 9, /Expected an address/, /\[ \]/],
    [[" MUL r0,r1,#3"], 12, /cannot take a constant/, /register/],
    [[" SDIV r0,r1,r2"], 2, /not an instruction/, /later than ARMv4/],
    [[" ADF f0,f1,f2"], 2, /not an instruction/, /ADFS, ADFD/],
    [[" MVFS f0,#7"], 11, /constant 7 cannot be encoded/, /LDFD/],
    [[' SWI "os_writec"'], 6, /SWI name "os_writec" is not known/, /Did you mean OS_WriteC/],
    [[' SWI "print"'], 6, /SWI name "print" is not known/, /Capitals/],
    [[' DCB "open'], 6, /no closing quote/, /\\/],
    [[" % size", "size * 4"], 4, /"size" is not defined yet/, /before this line/],
    [["count SETA 1"], 1, /not a variable/, /GBLA/],
    [[" ADD r0,#1,#2"], 9, /Expected a register/, /cannot be a constant/],
    [[" STR #4,[r0]"], 6, /Expected a register/, /cannot be a constant/],
    [[" LDR r0,(r1)"], 9, /Expected an address/, /\[ \]/],
    [[" JMP ."], 2, /not an instruction/, /Jump with B/],
    [["MOVV r0,#1"], 1, /"MOVV" is not an instruction/, /Did you mean MOV/],
    [[" MOV r0,#$FF"], 10, /Expected a value/, /&FF or 0xFF/],
    [[" MOV r0,#%101"], 10, /"%101" is not defined/, /0b101/],
    [[" B %F20"], 4, /"%F20" is not defined/, /No local label/],
    [[" SWI OS_Writec"], 6, /"OS_Writec" is not defined/, /Did you mean OS_WriteC/],
    [[' SWI "XOS_Wrte0"'], 6, /is not known/, /Did you mean XOS_Write0/],
    [[" MOV r0,#r1"], 10, /"r1" is not defined/, /That is a register/],
    [[" .wrod 1"], 2, /not an instruction/, /Did you mean .word/],
    [[" .equ 5", ".text"], 7, /Expected a name/, /.equ size, 10/],
    [[" GET missing"], 6, /"missing" was not found/, /-I/],
  ])("%j points at column %i", (lines, column, message, remedy) => {
    const { diagnostics } = failure(lines);
    expect(diagnostics).toEqual([
      expect.objectContaining({
        line: 1,
        column,
        message: expect.stringMatching(message),
        remedy: expect.stringMatching(remedy),
      }),
    ]);
  });

  it.each([
    [["a", "a"], 2, /already defined, at test.s:1/],
    [["a * 1", "a * 2"], 2, /another value/],
    [["a * b", "b * a"], 1, /in terms of itself/],
    [[" DCB 256"], 1, /256 does not fit in 8 bits/],
    [[" DCD 1/0"], 1, /Division by zero/],
    [[" MOV r0,r0,LSL #32"], 1, /must be 0 to 31/],
    [[" NOP", " IF {TRUE}"], 2, /no ENDIF/],
    [[" ENDIF"], 1, /no IF before it/],
    [[" MACRO", " m"], 1, /no MEND/],
    [[" ASSERT later = 1", "later * 2"], 1, /Assertion failed: later = 1/],
    [[' ! 1,"No good"'], 1, /^No good$/],
    [["\x1b[32m NOP"], 1, /found control character 27/],
    [[' DCD :FLOAD:"a"'], 1, /:FLOAD: is not supported/],
    [["x0 RN 4", " MOV x0,#1", " MOV r0,#1", " B away"], 4, /"away" is not defined/],
    [[" PUSH {}"], 1, /no registers/],
    [[".equiv a,1", ".equiv a,2", ".text"], 2, /another value/],
    [[".macro m a:req", ".endm", "m"], 3, /needs a value for "a"/],
    [[".text", ".popsection"], 2, /no section to go back to/],
    [[" THUMB"], 1, /Thumb code is not supported/],
  ])("%j is refused", (lines, line, message) => {
    expect(failure(lines).diagnostics[0]).toMatchObject({ line, message: expect.stringMatching(message) });
  });

  it("name the included file, and the use of a macro", () => {
    const files = { macros: " MACRO\n Load $value\n MOV r0,#$value\n MEND" };
    const [diagnostic] = failure([" GET macros", " Load 1", " Load 257"], { files }).diagnostics;
    expect(diagnostic).toMatchObject({
      file: "macros",
      line: 3,
      text: " MOV r0,#257",
      callers: [{ macro: "Load", file: "test.s", line: 3 }],
    });
  });

  it("name the line of an included file that has a character which cannot be used", () => {
    expect(() => build(" GET text", { files: { text: " NOP\n DCB “a”" } })).toThrow(/^text:2:6: A curly quote/);
  });

  it("pass no control character on to a terminal", () => {
    expect(failure(' ! 1,"\\x1b[2J" ; \x1b[2J\x9b').message).not.toMatch(/[\x1b\x9b]/);
  });
});
